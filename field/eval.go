package field

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
)

// evaluator is a polynomial compiled for evaluation at many points.
type evaluator interface {
	// eval writes the numerator at each point to dst.
	eval(dst []uint32, points Points)
}

// Eval returns the numerator of f(x) over Den: for a classical polynomial, its
// value in F_p.
func (f *Poly) Eval(x Vector) int {
	var num [1]uint32
	f.EvalPoints(num[:], Matrix{x.space, 1, x.w})
	return int(num[0])
}

// Phase returns e(f(x)).
func (f *Poly) Phase(x Vector) complex128 { return Root(f.Eval(x), f.Den()) }

// EvalPoints writes to dst the numerator over Den at each point. A dense
// polynomial costs about the same for one point as for 64, or over F_2 for 512.
func (f *Poly) EvalPoints(dst []uint32, points Points) {
	f.space.mustEqual(points.space)
	f.evaluator().eval(dst[:points.rows], points)
}

func compile(t *terms, den uint32, s Space) evaluator {
	if s.p == 2 {
		return compileBinary(t, den, s)
	}
	return compileOdd(t, s.p)
}

// Root returns e(num/den) = exp(2πi·num/den), exactly at multiples of 1/4.
func Root(num, den int) complex128 {
	num = (num%den + den) % den
	if 4*num%den == 0 {
		return [4]complex128{1, 1i, -1, -1i}[4*num/den]
	}
	return cmplx.Rect(1, 2*math.Pi*float64(num)/float64(den))
}

// Roots returns e(j/den) for j = 0..den-1.
func Roots(den int) []complex128 {
	roots := make([]complex128, den)
	for j := range roots {
		roots[j] = Root(j, den)
	}
	return roots
}

// split returns the last variable of a monomial, and those before it.
func split(monomial []int32) (prefix []int32, last int32) {
	return monomial[:len(monomial)-1], monomial[len(monomial)-1]
}

// oneSlot is the slot in which an evaluator keeps the constant 1.
const oneSlot = 0

// products gives a slot to each product of two slots that an evaluator needs.
type products struct {
	first   uint32
	factors [][2]uint32
	known   map[[2]uint32]uint32
}

// of returns the slot of a·b.
func (p *products) of(a, b uint32) uint32 {
	if a == oneSlot {
		return b
	}
	pair := [2]uint32{a, b}
	slot, ok := p.known[pair]
	if !ok {
		if p.known == nil {
			p.known = map[[2]uint32]uint32{}
		}
		slot = p.first + uint32(len(p.factors))
		p.known[pair], p.factors = slot, append(p.factors, pair)
	}
	return slot
}

// seal ends the adding of products, and returns the number of slots in all.
func (p *products) seal() int {
	p.known = nil
	return int(p.first) + len(p.factors)
}

// binaryEvaluator evaluates a polynomial over F_2. Multiples of 1/2 need only
// a parity, and go to a bit-sliced circuit when there are many; the other
// terms are counted point by point.
type binaryEvaluator struct {
	den, constant uint32
	counted       []countedForm
	circuit       *circuit
}

// countedForm is 2^shift times a monomial times the number of ones that one
// word of the point has under a mask.
type countedForm struct {
	prefix      []int32
	word, shift int32
	mask        uint64
}

func (f countedForm) differsOnlyInMask(g countedForm) bool {
	return f.word == g.word && f.shift == g.shift && slices.Equal(f.prefix, g.prefix)
}

func compileBinary(t *terms, den uint32, s Space) *binaryEvaluator {
	e := &binaryEvaluator{den: den}
	top := bits.TrailingZeros32(den) - 1
	for shift := range top {
		e.count(t, shift, math.MaxInt)
	}
	// The circuit pays for transposing the points, so a few forms beat it.
	fewForms := 8 + 3*s.words()
	if lower := len(e.counted); !e.count(t, top, lower+fewForms) {
		e.counted = e.counted[:lower]
		e.circuit = compileCircuit(t, den/2, s)
	}
	if last := t.len() - 1; last >= 0 && len(t.monomial(last)) == 0 {
		e.constant = t.nums[last]
	}
	return e
}

// count adds forms for one bit of the non-constant terms' numerators, and gives
// up once there are more than limit.
func (e *binaryEvaluator) count(t *terms, shift, limit int) bool {
	for i, num := range t.nums {
		if num>>shift&1 == 0 || len(t.monomial(i)) == 0 {
			continue
		}
		prefix, v := split(t.monomial(i))
		form, last := countedForm{prefix, v >> 6, int32(shift), 1 << (v & 63)}, len(e.counted)-1
		if last >= 0 && e.counted[last].differsOnlyInMask(form) {
			e.counted[last].mask |= form.mask
		} else if e.counted = append(e.counted, form); len(e.counted) > limit {
			return false
		}
	}
	return true
}

func (e *binaryEvaluator) eval(dst []uint32, points Points) {
	for i := range dst {
		x, sum := points.Row(i).w, e.constant
		for j := range e.counted {
			form := &e.counted[j]
			ones := x[form.word] & form.mask
			for _, v := range form.prefix {
				ones &= -(x[v>>6] >> (v & 63) & 1)
			}
			sum += uint32(bits.OnesCount64(ones)) << form.shift
		}
		dst[i] = sum & (e.den - 1)
	}
	if e.circuit != nil {
		e.circuit.flip(dst, e.den/2, points)
	}
}
