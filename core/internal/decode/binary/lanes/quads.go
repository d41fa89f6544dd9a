package lanes

import (
	"math"
	"unsafe"
)

// Without vector instructions the transforms work on four lanes in a uint64. Such
// a quad, read as the sum of its signed lanes times 2^0, 2^16, 2^32 and 2^48, can
// be added and subtracted whole.

const (
	everyLane = 0x0001_0001_0001_0001
	signBits  = 0x8000 * everyLane
	rowQuads  = Width / 4
)

func quads(r *Row) *[rowQuads]uint64 { return (*[rowQuads]uint64)(unsafe.Pointer(r)) }

func toSum(quad uint64) uint64 { return quad ^ signBits - signBits }

func toQuad(sum uint64) uint64 { return (sum + signBits) ^ signBits }

func wht4[T int16 | uint64](a, b, c, d T) (_, _, _, _ T) {
	a, b, c, d = a+b, a-b, c+d, c-d
	return a + c, b + d, a - c, b - d
}

func wht8(a, b, c, d, e, f, g, h int16) (_, _, _, _, _, _, _, _ int16) {
	a, b, c, d = wht4(a, b, c, d)
	e, f, g, h = wht4(e, f, g, h)
	return a + e, b + f, c + g, d + h, a - e, b - f, c - g, d - h
}

// shiftRow sets dst to x divided by 2^shift, with rounding.
func shiftRow(dst, x *Row, shift int) {
	half, mask := uint64(everyLane)<<shift>>1, uint64(math.MaxUint16)>>shift*everyLane
	out, bias := quads(dst), uint64(signBits)>>shift
	for j, quad := range quads(x) {
		out[j] = toQuad((quad^signBits+half)>>(shift&15)&mask - bias)
	}
}

// transformColumn sets the first column of dst to the transform of that of x.
func (p Pass) transformColumn(dst []Row, dstStride int, x []Row) {
	stride := p.Stride
	if p.Shift > 0 {
		for i := range 1 << p.Stages {
			shiftRow(&dst[i*dstStride], &x[i*stride], p.Shift)
		}
		x, stride = dst, dstStride
	}
	var in, out [1 << MaxStages]*[rowQuads]uint64
	for i := range 1 << p.Stages {
		in[i], out[i] = quads(&x[i*stride]), quads(&dst[i*dstStride])
	}
	for j := range rowQuads {
		a, b := toSum(in[0][j]), toSum(in[1][j])
		if p.Stages == 1 {
			out[0][j], out[1][j] = toQuad(a+b), toQuad(a-b)
			continue
		}
		a, b, c, d := wht4(a, b, toSum(in[2][j]), toSum(in[3][j]))
		if p.Stages == 3 {
			e, f, g, h := wht4(toSum(in[4][j]), toSum(in[5][j]), toSum(in[6][j]), toSum(in[7][j]))
			out[4][j], out[5][j], out[6][j], out[7][j] = toQuad(a-e), toQuad(b-f), toQuad(c-g), toQuad(d-h)
			a, b, c, d = a+e, b+f, c+g, d+h
		}
		out[0][j], out[1][j], out[2][j], out[3][j] = toQuad(a), toQuad(b), toQuad(c), toQuad(d)
	}
}

func butterfliesGo(x []Row, p Pass) {
	for block := 0; block < len(x); block += p.Stride << p.Stages {
		for i := range p.Stride {
			p.transformColumn(x[block+i:], p.Stride, x[block+i:])
		}
	}
}

// derivePair sets dst to the products of a[j] and b[j^dir], transformed.
func derivePair(dst, a, b *Row, dir int) {
	for j := 0; j < Width; j += 4 {
		v, out, k := (*[4]int16)(a[j:]), (*[4]int16)(dst[j:]), (j^dir)&(Width-1)
		out[0], out[1], out[2], out[3] = wht4(mul(v[0], b[k]), mul(v[1], b[k^1]), mul(v[2], b[k^2]), mul(v[3], b[k^3]))
	}
	q := quads(dst)
	a0, a1, a2, a3 := wht4(toSum(q[0]), toSum(q[1]), toSum(q[2]), toSum(q[3]))
	b0, b1, b2, b3 := wht4(toSum(q[4]), toSum(q[5]), toSum(q[6]), toSum(q[7]))
	q[0], q[1], q[2], q[3] = toQuad(a0+b0), toQuad(a1+b1), toQuad(a2+b2), toQuad(a3+b3)
	q[4], q[5], q[6], q[7] = toQuad(a0-b0), toQuad(a1-b1), toQuad(a2-b2), toQuad(a3-b3)
}

func deriveOneGo(dst, y []Row, dir, from int) {
	for i := range dst {
		a, b := pair(y, dir, from+i)
		derivePair(&dst[i], a, b, dir)
	}
	butterfliesGo(dst, Pass{Stride: 1, Stages: MaxStages})
}

// scaleRow sets dst[j] to the product of v and x[j^by].
func scaleRow(dst, x *Row, v int16, by int) {
	for j := 0; j < Width; j += 4 {
		out, k := (*[4]int16)(dst[j:]), (j^by)&(Width-1)
		out[0], out[1], out[2], out[3] = mul(v, x[k]), mul(v, x[k^1]), mul(v, x[k^2]), mul(v, x[k^3])
	}
}

func deriveAllGo(dst, y []Row, dir int) {
	for i := range len(y) / 2 {
		a, b := pair(y, dir, i)
		for x, v := range a {
			scaleRow(&dst[i*Width+x], b, v, x)
		}
	}
	butterfliesGo(dst, Pass{Stride: 1, Stages: MaxStages})
}

// raise records the lanes of a row that are higher than any before.
func (p *Peaks) raise(r *Row, column int) {
	heights := quads(&p.Height)
	for j, quad := range quads(r) {
		negative := quad & signBits >> 15
		magnitudes := quad ^ negative*math.MaxUint16 + negative
		if (heights[j]|signBits-magnitudes)&signBits == signBits {
			continue
		}
		for lane := 4 * j; lane < 4*j+4; lane++ {
			if height := abs(r[lane]); height > p.Height[lane] {
				p.Height[lane], p.Column[lane] = height, int16(column)
			}
		}
	}
}

func peaksGo(dst *Peaks, x []Row, columns int, p Pass, floor int16) (above uint32) {
	for lane := range Width {
		dst.Height[lane], dst.Column[lane] = floor, 0
	}
	var column [1 << MaxStages]Row
	for i := range columns {
		p.transformColumn(column[:], 1, x[i:])
		for j := range 1 << p.Stages {
			dst.raise(&column[j], i)
		}
	}
	for lane, height := range &dst.Height {
		if height > floor {
			above |= 1 << lane
		}
	}
	return above
}

func fitFormsGo(dst *[Forms]uint16, y *Row) (best uint16) {
	*dst = [Forms]uint16{}
	var rows [16]Row
	for first := 0; first < Forms; first += Width {
		for half := 0; half < Width; half += len(rows) {
			for x := range rows {
				scaleRow(&rows[x], (*Row)(formSigns[x][first:]), y[half+x], 0)
			}
			butterfliesGo(rows[:], Pass{Stride: 1, Stages: 3})
			for j := range Width {
				var height int16
				for x := range 8 {
					height = max(height, abs(rows[x][j])+abs(rows[x+8][j]))
				}
				dst[first+j] += uint16(height)
				best = max(best, dst[first+j])
			}
		}
	}
	return best
}
