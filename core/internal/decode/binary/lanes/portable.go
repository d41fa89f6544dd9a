package lanes

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/cubicgl/cubicgl/core/internal/decode/swar"
)

// These are the plain twins of the kernels that work entry by entry.

func mul(a, b int16) int16 { return int16(wideMul(a, b)) }

func wideMul(a, b int16) int64 { return (int64(a)*int64(b) + 1<<14) >> 15 }

// A pairing walks the pairs of rows of a table in one direction. Its offsets are in bytes.
type pairing struct {
	y       unsafe.Pointer
	at      int // in the table of pairs
	above   int // the mask of the direction's highest bit and beyond
	row     int // the part of the direction that picks a row,
	quad    int // a quad in it,
	turn    int // and a half of the quad, as a rotation
	swapped bool
}

func newPairing(y []Row, dir, from int) pairing {
	return pairing{
		y: unsafe.Pointer(&y[0]), at: from * rowBytes, above: ^below(2 * dir),
		row: 2 * dir &^ (rowBytes - 1), quad: 2 * dir & (rowBytes - quadBytes), turn: 16 * (dir & 2), swapped: dir&1 != 0,
	}
}

// next returns the next row y[x], and sets partners to y[x^dir].
func (p *pairing) next(partners *Row) *Row {
	x := p.at + p.at&p.above
	p.at += rowBytes
	out, in, far, turn := quads(partners), unsafe.Add(p.y, x^p.row), p.quad, p.turn
	moved := func(j int) uint64 { return bits.RotateLeft64(*quadAt(in, j*quadBytes^far), turn) }
	if p.swapped {
		swapped := func(j int) uint64 { return swar.SwapNeighbours(moved(j)) }
		out[0], out[1], out[2], out[3] = swapped(0), swapped(1), swapped(2), swapped(3)
		out[4], out[5], out[6], out[7] = swapped(4), swapped(5), swapped(6), swapped(7)
	} else {
		out[0], out[1], out[2], out[3] = moved(0), moved(1), moved(2), moved(3)
		out[4], out[5], out[6], out[7] = moved(4), moved(5), moved(6), moved(7)
	}
	return (*Row)(unsafe.Add(p.y, x))
}

// A quadScaling is a Scaling of biased quads.
type quadScaling struct {
	factor, offset uint64 // the offset rounds, and takes out the bias times the factor
	safe           uint64 // in every lane, a magnitude that needs no clipping
	clip           uint64 // in every lane
}

func (s Scaling) onQuads() quadScaling {
	factor := 2 * uint64(s.whole) * uint64(s.fraction)
	return quadScaling{
		factor: factor,
		offset: roundHalves - 0x8000*everyHalf*factor,
		safe:   uint64(min(s.clip, 1<<14)) * everyLane,
		clip:   uint64(s.clip) * everyLane,
	}
}

// halves reports whether all that s does to the sum of two entries is to halve it.
func (s Scaling) halves() bool { return s.whole == 1 && s.fraction == 1<<14 && s.clip >= 2*Limit }

// isSafe reports whether every lane lies from -safe to safe-1.
func (s *quadScaling) isSafe(biased uint64) bool {
	return (^(biased+s.safe)|(biased-s.safe))&signBits == 0
}

func (s *quadScaling) clipped(biased uint64) uint64 {
	beyond := swar.Excess(swar.Magnitudes(biased^signBits), s.clip)
	return biased - beyond + 2*(beyond&^(biased>>15&everyLane*math.MaxUint16))
}

// times returns the stored quad of the scaled lanes, which need no clipping.
func (s *quadScaling) times(biased uint64) uint64 {
	return joinProducts(biased&evenLanes*s.factor+s.offset, biased>>16&evenLanes*s.factor+s.offset) ^ signBits
}

func rescaleGo(x []Row, scaling Scaling) {
	s := scaling.onQuads()
	all := unsafe.Slice(&quads(&x[0])[0], len(x)*rowQuads)
	for i, quad := range all {
		if quad ^= signBits; !s.isSafe(quad) {
			quad = s.clipped(quad)
		}
		all[i] = s.times(quad)
	}
}

// A negation turns a stored quad into a sum, with some lanes negated.
type negation struct{ flip, carry uint64 }

// negations is indexed by the set of lanes.
var negations = func() (table [16]negation) {
	for set := range int16(len(table)) {
		ones := swar.Of([4]int16{set & 1, set >> 1 & 1, set >> 2 & 1, set >> 3})
		table[set] = negation{ones*math.MaxUint16 ^ signBits, ones - signBits}
	}
	return table
}()

// signedSum returns the biased a ± b, with minus in the lanes of the four low bits of signs.
func signedSum(a, b uint64, signs uint32) uint64 {
	n := &negations[signs&15]
	return (a ^ signBits) + (b ^ n.flip) + n.carry
}

func foldGo(dst, y []Row, dir int, signs []uint32, scaling Scaling) {
	p, s, halves := newPairing(y, dir, 0), scaling.onQuads(), scaling.halves()
	for i, minus := range signs {
		if row := &dst[i]; halves {
			halveRow(quads(row), quads(p.next(row)), minus)
		} else if !s.foldSafeRow(quads(row), quads(p.next(row)), minus) {
			p.at -= rowBytes
			s.foldRow(quads(row), quads(p.next(row)), minus)
		}
	}
}

// foldRow sets b to a ± b, scaled.
func (s *quadScaling) foldRow(b, a *[rowQuads]uint64, signs uint32) {
	for j := range b {
		b[j] = s.times(s.clipped(signedSum(a[j], b[j], signs>>(4*j&31))))
	}
}

// foldSafeRow is foldRow without the clipping. It reports whether none was needed.
func (s *quadScaling) foldSafeRow(b, a *[rowQuads]uint64, signs uint32) bool {
	factor, offset, safe := s.factor, s.offset, s.safe
	atLeast, atMost := uint64(signBits), uint64(signBits)
	sum := func(j int) uint64 { return signedSum(a[j], b[j], signs>>(4*j)) }
	scaled := func(quad uint64) uint64 {
		atLeast, atMost = atLeast&(quad+safe), atMost&^(quad-safe)
		return joinProducts(quad&evenLanes*factor+offset, quad>>16&evenLanes*factor+offset) ^ signBits
	}
	b[0] = scaled(sum(0))
	b[1] = scaled(sum(1))
	b[2] = scaled(sum(2))
	b[3] = scaled(sum(3))
	b[4] = scaled(sum(4))
	b[5] = scaled(sum(5))
	b[6] = scaled(sum(6))
	b[7] = scaled(sum(7))
	return atLeast&atMost == signBits
}

// halveRow is foldRow for a Scaling that halves.
func halveRow(b, a *[rowQuads]uint64, signs uint32) {
	half := func(j int) uint64 {
		return ((signedSum(a[j], b[j], signs>>(4*j))+everyLane)>>1&^signBits + signBits/2) ^ signBits
	}
	b[0], b[1] = half(0), half(1)
	b[2], b[3] = half(2), half(3)
	b[4], b[5] = half(4), half(5)
	b[6], b[7] = half(6), half(7)
}

func minSumGo(dst, y []Row, dir int) {
	p := newPairing(y, dir, 0)
	for i := range dst {
		minSumRow(quads(&dst[i]), quads(p.next(&dst[i])))
	}
}

func minSumRow(b, a *[rowQuads]uint64) {
	smaller := func(v, w uint64) uint64 {
		negative, size := (v^w)>>15&everyLane, swar.Magnitudes(v)
		size -= swar.Excess(size, swar.Magnitudes(w))
		return (size ^ signBits ^ negative*math.MaxUint16 + negative) ^ signBits
	}
	b[0], b[1] = smaller(a[0], b[0]), smaller(a[1], b[1])
	b[2], b[3] = smaller(a[2], b[2]), smaller(a[3], b[3])
	b[4], b[5] = smaller(a[4], b[4]), smaller(a[5], b[5])
	b[6], b[7] = smaller(a[6], b[6]), smaller(a[7], b[7])
}

func productGo(dst, y []Row, dir int) {
	p := newPairing(y, dir, 0)
	for i := range dst {
		productRow(&dst[i], p.next(&dst[i]))
	}
}

func productRow(b, a *Row) {
	four := func(j int) {
		b[j], b[j+1], b[j+2], b[j+3] = mul(a[j], b[j]), mul(a[j+1], b[j+1]), mul(a[j+2], b[j+2]), mul(a[j+3], b[j+3])
	}
	four(0)
	four(4)
	four(8)
	four(12)
	four(16)
	four(20)
	four(24)
	four(28)
}

func massGo(x []Row) (sum int64) {
	for i := range x {
		q := quads(&x[i])
		two := func(j int) uint64 {
			lanes := swar.Magnitudes(q[j]) + swar.Magnitudes(q[j+1])
			return lanes&evenLanes + lanes>>16&evenLanes
		}
		sum += int64((two(0) + two(2) + two(4) + two(6)) * everyHalf >> 32)
	}
	return sum
}

func energyGo(x []Row) (sum int64) {
	square := func(v int16) int64 { return int64(v) * int64(v) }
	for v := unsafe.Slice(&x[0][0], len(x)*Width); len(v) >= 8; v = v[8:] {
		sum += square(v[0]) + square(v[1]) + square(v[2]) + square(v[3]) + square(v[4]) + square(v[5]) + square(v[6]) + square(v[7])
	}
	return sum
}
