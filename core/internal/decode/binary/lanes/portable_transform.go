package lanes

import (
	"math"
	"unsafe"

	"github.com/cubicgl/cubicgl/core/internal/decode/swar"
)

// These are the plain twins of the kernels that transform.
//
// A transform of n biased quads leaves n·signBits in its first output and sums
// in the others, and what is added to its first input reaches every output. So
// two corrections turn biased inputs into biased outputs.

const (
	biasOf4 = 4 * signBits & math.MaxUint64
	biasOf8 = 8 * signBits & math.MaxUint64
)

// shiftRows sets dst to x divided by 2^shift, with rounding.
func shiftRows(dst, x []Row, shift int) {
	half, mask := uint64(everyLane)<<shift>>1, uint64(math.MaxUint16)>>shift*everyLane
	bias := signBits - uint64(signBits)>>shift
	for i := range x {
		shiftRow(quads(&dst[i]), quads(&x[i]), shift, half, mask, bias)
	}
}

func shiftRow(out, in *[rowQuads]uint64, shift int, half, mask, bias uint64) {
	one := func(quad uint64) uint64 { return ((quad^signBits+half)>>(shift&15)&mask + bias) ^ signBits }
	out[0], out[1], out[2], out[3] = one(in[0]), one(in[1]), one(in[2]), one(in[3])
	out[4], out[5], out[6], out[7] = one(in[4]), one(in[5]), one(in[6]), one(in[7])
}

func butterfliesGo(x []Row, p Pass) {
	for size := p.Stride << p.Stages; len(x) > 0; x = x[size:] {
		if p.Shift > 0 {
			shiftRows(x, x[:size], p.Shift)
		}
		switch block, stride := unsafe.Pointer(&x[0]), p.Stride*rowBytes; p.Stages {
		case 1:
			oneStage(block, stride)
		case 2:
			twoStages(block, stride)
		default:
			threeStages(block, stride)
		}
	}
}

// biasedAt reads the stored quad that lies so many bytes after p.
func biasedAt(p unsafe.Pointer, bytes int) uint64 { return *quadAt(p, bytes) ^ signBits }

func oneStage(block unsafe.Pointer, stride int) {
	for at := 0; at < stride; at += 2 * quadBytes {
		p, q := (*[2]uint64)(unsafe.Add(block, at)), (*[2]uint64)(unsafe.Add(block, at+stride))
		a, b, c, d := p[0]^signBits, swar.ToSum(q[0]), p[1]^signBits, swar.ToSum(q[1])
		p[0], q[0], p[1], q[1] = (a+b)^signBits, (a-b)^signBits, (c+d)^signBits, (c-d)^signBits
	}
}

func twoStages(block unsafe.Pointer, stride int) {
	for at := 0; at < stride; at += quadBytes {
		p := unsafe.Add(block, at)
		a, b, c, d := wht4(biasedAt(p, 0)+laneSigns, biasedAt(p, stride), biasedAt(p, 2*stride), biasedAt(p, 3*stride))
		*quadAt(p, 0), *quadAt(p, stride) = (a-biasOf4)^signBits, b^signBits
		*quadAt(p, 2*stride), *quadAt(p, 3*stride) = c^signBits, d^signBits
	}
}

func threeStages(block unsafe.Pointer, stride int) {
	for at := 0; at < stride; at += quadBytes {
		p := unsafe.Add(block, at)
		q := unsafe.Add(p, 4*stride)
		a, b, c, d := wht4(biasedAt(p, 0)+laneSigns, biasedAt(p, stride), biasedAt(p, 2*stride), biasedAt(p, 3*stride))
		e, f, g, h := wht4(biasedAt(q, 0), biasedAt(q, stride), biasedAt(q, 2*stride), biasedAt(q, 3*stride))
		*quadAt(p, 0), *quadAt(q, 0) = (a+e-biasOf8)^signBits, (a-e)^signBits
		*quadAt(p, stride), *quadAt(q, stride) = (b+f)^signBits, (b-f)^signBits
		*quadAt(p, 2*stride), *quadAt(q, 2*stride) = (c+g)^signBits, (c-g)^signBits
		*quadAt(p, 3*stride), *quadAt(q, 3*stride) = (d+h)^signBits, (d-h)^signBits
	}
}

// nextAbove returns the first quad from byte at on, before end, whose transform
// may exceed the heights in some lane. A lane v lies within ±h if v+h is not
// negative and v-h-1 is, which is a test of two sign bits. An overflow only
// raises a false alarm.
func nextAbove(heights *[rowQuads]uint64, x unsafe.Pointer, at, end, stride, stages int) int {
	switch stages {
	case 2:
		for ; at < end; at += quadBytes {
			p, height := unsafe.Add(x, at), *quadAt(unsafe.Pointer(heights), at&(rowBytes-1))
			a, b, c, d := wht4(biasedAt(p, 0)+height+laneSigns, biasedAt(p, stride), biasedAt(p, 2*stride), biasedAt(p, 3*stride))
			a -= biasOf4
			span := -(2*height | everyLane)
			if a&b&c&d&^((a+span)|(b+span)|(c+span)|(d+span))&signBits != signBits {
				break
			}
		}
	case 3:
		for ; at < end; at += quadBytes {
			p, height := unsafe.Add(x, at), *quadAt(unsafe.Pointer(heights), at&(rowBytes-1))
			q := unsafe.Add(p, 4*stride)
			a, b, c, d := wht4(biasedAt(p, 0)+height+laneSigns, biasedAt(p, stride), biasedAt(p, 2*stride), biasedAt(p, 3*stride))
			e, f, g, h := wht4(biasedAt(q, 0), biasedAt(q, stride), biasedAt(q, 2*stride), biasedAt(q, 3*stride))
			a, b, c, d, e, f, g, h = a+e-biasOf8, b+f, c+g, d+h, a-e, b-f, c-g, d-h
			span := -(2*height | everyLane)
			beyond := (a + span) | (b + span) | (c + span) | (d + span) | (e + span) | (f + span) | (g + span) | (h + span)
			if a&b&c&d&e&f&g&h&^beyond&signBits != signBits {
				break
			}
		}
	}
	return at
}

// tallest returns the largest magnitudes in the transform of a column of quads.
// It leaves out the last stage, as the larger of |a+b| and |a-b| is |a|+|b|.
func tallest(p unsafe.Pointer, stride, stages int) uint64 {
	both := func(a, b uint64) uint64 { return swar.Magnitudes(a^signBits) + swar.Magnitudes(b^signBits) }
	switch stages {
	case 1:
		return both(biasedAt(p, 0), biasedAt(p, stride))
	case 2:
		a, b, c, d := biasedAt(p, 0), swar.ToSum(*quadAt(p, stride)), biasedAt(p, 2*stride), swar.ToSum(*quadAt(p, 3*stride))
		return swar.Larger(both(a+b, c+d), both(a-b, c-d))
	}
	q := unsafe.Add(p, 4*stride)
	a, b, c, d := wht4(biasedAt(p, 0)+laneSigns, biasedAt(p, stride), biasedAt(p, 2*stride), biasedAt(p, 3*stride))
	e, f, g, h := wht4(biasedAt(q, 0)+laneSigns, biasedAt(q, stride), biasedAt(q, 2*stride), biasedAt(q, 3*stride))
	return swar.Larger(swar.Larger(both(a-biasOf4, e-biasOf4), both(b, f)), swar.Larger(both(c, g), both(d, h)))
}

func peaksGo(dst *Peaks, x []Row, columns int, p Pass, floor int16) (above uint32) {
	if p.Shift > 0 { // the decoder's last passes never shift
		shifted := make([]Row, columns+p.Stride*(1<<p.Stages-1))
		shiftRows(shifted, x[:len(shifted)], p.Shift)
		x = shifted
	}
	heights, places := quads(&dst.Height), quads(&dst.Column)
	for j := range heights {
		heights[j], places[j] = uint64(floor)*everyLane, 0
	}
	first, stride, end := unsafe.Pointer(&x[0]), p.Stride*rowBytes, columns*rowBytes
	for at := 0; ; at += quadBytes {
		if at = nextAbove(heights, first, at, end, stride, p.Stages); at == end {
			break
		}
		j := at >> 3 & (rowQuads - 1)
		rise := swar.Excess(tallest(unsafe.Add(first, at), stride, p.Stages), heights[j])
		risen := (rise + math.MaxInt16*everyLane) >> 15 & everyLane
		heights[j] += rise
		places[j] = places[j]&^(risen*math.MaxUint16) | risen*uint64(at/rowBytes)
	}
	for j, quad := range heights {
		above |= uint32(swar.Negatives(quad+uint64(math.MaxInt16-floor)*everyLane)) << (4 * j)
	}
	return above
}
