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

// EvalPoints writes to dst the numerator over Den at each point. Over F_2 a
// dense polynomial costs the same for 512 points as for one.
func (f *Poly) EvalPoints(dst []uint32, points Points) {
	f.space.mustEqual(points.space)
	f.compile.Do(func() {
		if f.space.p == 2 {
			f.evaluator = compileBinary(f)
		} else {
			f.evaluator = compileOdd(f)
		}
	})
	f.evaluator.eval(dst[:points.rows], points)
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

// oddEvaluator writes a polynomial over an odd prime as a constant plus a sum
// of monomials times linear forms.
type oddEvaluator struct {
	constant uint32
	forms    []oddForm
}

// oddForm is a monomial times a linear form, of which some words are stored.
type oddForm struct {
	prefix []int32
	first  int
	words  []uint64
}

func compileOdd(f *Poly) *oddEvaluator {
	e := new(oddEvaluator)
	for i, num := range f.terms.nums {
		if len(f.terms.monomial(i)) == 0 {
			e.constant = num
			continue
		}
		prefix, v := split(f.terms.monomial(i))
		word, last := int(v/8), len(e.forms)-1
		if last < 0 || !slices.Equal(e.forms[last].prefix, prefix) || word > e.forms[last].first+len(e.forms[last].words) {
			e.forms = append(e.forms, oddForm{prefix: prefix, first: word})
		}
		form := &e.forms[len(e.forms)-1]
		if word == form.first+len(form.words) {
			form.words = append(form.words, 0)
		}
		asBytes(form.words)[int(v)-8*form.first] = uint8(num)
	}
	return e
}

func (e *oddEvaluator) eval(dst []uint32, points Points) {
	sum, linear := newAccumulator(points.space), points.space.Zero()
	for i := range dst {
		x := points.Row(i)
		digits := x.digits()
		for j := range e.forms {
			form, c := &e.forms[j], uint32(1)
			for _, v := range form.prefix {
				c = sum.m.reduce(c * uint32(digits[v]))
			}
			if c != 0 {
				sum.add(c, form.first, form.words)
			}
		}
		sum.drain(linear)
		dst[i] = sum.m.reduce(uint32(linear.Dot(x)) + e.constant)
	}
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

func compileBinary(f *Poly) *binaryEvaluator {
	e := &binaryEvaluator{den: f.den}
	top := bits.TrailingZeros32(f.den) - 1
	for shift := range top {
		e.count(f.terms, shift, math.MaxInt)
	}
	// The circuit pays for transposing the points, so a few forms beat it.
	if lower := len(e.counted); !e.count(f.terms, top, lower+8+3*f.space.words()) {
		e.counted = e.counted[:lower]
		e.circuit = compileCircuit(f.terms, f.den/2, f.space)
	}
	if last := f.terms.len() - 1; last >= 0 && len(f.terms.monomial(last)) == 0 {
		e.constant = f.terms.nums[last]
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
		if last >= 0 && e.counted[last].word == form.word && e.counted[last].shift == form.shift &&
			slices.Equal(e.counted[last].prefix, prefix) {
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
