package field

import (
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/cubicgl/cubicgl/internal/labels"
)

// MaxDen is the largest denominator of a non-classical polynomial.
const MaxDen = 1 << 30

// Poly is a polynomial function from F_p^n to R/Z: a sum of terms
// num/den · Π vars, modulo 1, with each variable read as an integer in 0..p-1.
//
// It is classical when every denominator is p, and then also stands for the
// function to F_p that its numerators give. Over F_2 a denominator may be any
// power of two. Powers are reduced by x^p = x, so two polynomials are Equal
// exactly when they are the same function.
//
// A Poly never changes once made, and is safe for concurrent use.
type Poly struct {
	space Space
	den   uint32 // the least common denominator, at least p
	terms *terms // normal, with numerators over den
	naming
	// evaluator compiles the terms on first use. It serves any number of variables.
	evaluator func() evaluator
}

// naming is how a polynomial's variables are called. Arithmetic passes it on.
type naming struct {
	names Names
	labelSlot
}

type labelSlot = labels.Slot

// Term is Num/Den times the product of the variables Vars, which count from 0
// and are repeated for a power.
type Term struct {
	Vars     []int
	Num, Den int
}

// newPoly takes over the normal list t, and brings it to lowest terms.
func newPoly(s Space, t *terms, den uint32, names naming) *Poly {
	if s.p == 2 && den > 2 {
		all := den / 2
		for _, num := range t.nums {
			all |= num
		}
		if shift := bits.TrailingZeros32(all); shift > 0 {
			t = &terms{t.vars, t.ends, slices.Clone(t.nums)}
			for i := range t.nums {
				t.nums[i] >>= shift
			}
			den >>= shift
		}
	}
	return &Poly{s, den, t, names, sync.OnceValue(func() evaluator { return compile(t, den, s) })}
}

// ZeroPoly returns the zero polynomial on s.
func ZeroPoly(s Space) *Poly { return newPoly(s, new(terms), uint32(s.p), naming{}) }

// fullDen returns a multiple of every denominator that s allows.
func (s Space) fullDen() uint32 {
	if s.p == 2 {
		return MaxDen
	}
	return uint32(s.p)
}

func (s Space) checkDen(den int) error {
	isPowerOfTwo := den >= 2 && den&(den-1) == 0
	switch {
	case den == s.p, s.p == 2 && isPowerOfTwo && den <= MaxDen:
		return nil
	case s.p == 2:
		return fmt.Errorf("the denominator %d is not a power of two from 2 to 2^30", den)
	}
	return fmt.Errorf("the denominator %d is not p = %d: non-classical polynomials need p = 2", den, s.p)
}

// NewPoly returns the sum of the given terms, in any order. A Den of 0 means p.
func NewPoly(s Space, list ...Term) (*Poly, error) {
	t, full := new(terms), int(s.fullDen())
	var vars []int32
	for i, term := range list {
		den := term.Den
		if den == 0 {
			den = s.p
		}
		if err := s.checkDen(den); err != nil {
			return nil, fmt.Errorf("term %d: %w", i+1, err)
		}
		vars = vars[:0]
		for _, v := range term.Vars {
			if v < 0 || v >= s.n {
				return nil, fmt.Errorf("term %d: variable %d is not among the %d variables, counted from 1", i+1, v+1, s.n)
			}
			vars = append(vars, int32(v))
		}
		t.push(reducePowers(vars, s.p), uint32((term.Num%den+den)%den*(full/den)))
		if t.tooLarge() {
			return nil, errTooManyTerms
		}
	}
	return newPoly(s, t.normal(uint32(full)), uint32(full), naming{}), nil
}

// RandomPoly returns a uniformly random classical polynomial of at most the
// given degree.
func RandomPoly(s Space, degree int, r *rand.Rand) (*Poly, error) {
	return randomPoly(s, degree, r, func(int) uint32 { return uint32(s.p) })
}

// RandomNonClassical returns a uniformly random polynomial over F_2 of at most
// the given degree, non-classical terms included. Its constant is a multiple
// of 2^-degree.
func RandomNonClassical(s Space, degree int, r *rand.Rand) (*Poly, error) {
	if s.p != 2 {
		return nil, errors.New("non-classical polynomials need p = 2")
	}
	if degree > bits.TrailingZeros(MaxDen) {
		return nil, fmt.Errorf("degree %d is past the limit of 30 for a random non-classical polynomial", degree)
	}
	return randomPoly(s, degree, r, func(length int) uint32 { return 2 << max(0, degree-max(length, 1)) })
}

// randomPoly gives each monomial a random multiple of 1/denOf(its length).
func randomPoly(s Space, degree int, r *rand.Rand, denOf func(length int) uint32) (*Poly, error) {
	if degree < 0 {
		return nil, fmt.Errorf("degree %d is negative", degree)
	}
	if count := s.Monomials(degree); count > MaxTerms || count*float64(s.capDegree(degree)) > maxFactors {
		return nil, fmt.Errorf("a dense polynomial of degree %d on %v has too many terms: the limit is %d", degree, s, MaxTerms)
	}
	t, den := new(terms), denOf(0)
	for monomial := range s.monomials(degree) {
		own := denOf(len(monomial))
		t.push(monomial, r.Uint32N(own)*(den/own))
	}
	return newPoly(s, t, den, naming{}), nil
}

// Space returns the domain.
func (f *Poly) Space() Space { return f.space }

// Den returns the least common denominator of the coefficients, at least p.
func (f *Poly) Den() int { return int(f.den) }

// IsClassical reports whether every coefficient is a multiple of 1/p.
func (f *Poly) IsClassical() bool { return int(f.den) == f.space.p }

// NumTerms returns the number of non-zero terms.
func (f *Poly) NumTerms() int { return f.terms.len() }

// lowest returns num/f.den in lowest terms, for num > 0.
func (f *Poly) lowest(num uint32) (n, d int) {
	if f.space.p != 2 {
		return int(num), int(f.den)
	}
	shift := bits.TrailingZeros32(num)
	return int(num >> shift), int(f.den >> shift)
}

// Degree returns the least d such that every derivative of order d+1 vanishes;
// constants have degree 0. A term with k > 0 variables and denominator 2^j has
// degree k + j - 1.
func (f *Poly) Degree() int {
	degree := 0
	for i, num := range f.terms.nums {
		length := len(f.terms.monomial(i))
		if f.IsClassical() {
			return length
		}
		if _, den := f.lowest(num); length > 0 {
			degree = max(degree, length+bits.TrailingZeros(uint(den))-1)
		}
	}
	return degree
}

// Terms yields the non-zero terms in lowest terms, those with most variables
// first and then lexicographically. The caller may keep them.
func (f *Poly) Terms() iter.Seq[Term] {
	return func(yield func(Term) bool) {
		all := make([]int, 0, len(f.terms.vars))
		for i, num := range f.terms.nums {
			start := len(all)
			for _, v := range f.terms.monomial(i) {
				all = append(all, int(v))
			}
			n, d := f.lowest(num)
			if !yield(Term{slices.Clip(all[start:]), n, d}) {
				return
			}
		}
	}
}

// Equal reports whether f and g are the same function on the same space.
func (f *Poly) Equal(g *Poly) bool {
	return f.space == g.space && f.den == g.den && slices.Equal(f.terms.nums, g.terms.nums) &&
		slices.Equal(f.terms.ends, g.terms.ends) && slices.Equal(f.terms.vars, g.terms.vars)
}

// Add returns f + g. They must have the same space.
func (f *Poly) Add(g *Poly) *Poly { return f.plus(1, g) }

// Sub returns f - g. They must have the same space.
func (f *Poly) Sub(g *Poly) *Poly { return f.plus(-1, g) }

// Scale returns c*f.
func (f *Poly) Scale(c int) *Poly { return ZeroPoly(f.space).named(f.naming).plus(c, f) }

func (f *Poly) plus(c int, g *Poly) *Poly {
	f.space.mustEqual(g.space)
	den := max(f.den, g.den)
	scale := uint32((c%int(den) + int(den)) % int(den))
	return newPoly(f.space, combine(f.terms, den/f.den, g.terms, mulMod(scale, den/g.den, den), den), den, f.naming)
}

// Mul returns the product of two classical polynomials, as functions to F_p.
func (f *Poly) Mul(g *Poly) (*Poly, error) {
	if f.space != g.space {
		return nil, fmt.Errorf("cannot multiply polynomials on %v and %v", f.space, g.space)
	}
	if !f.IsClassical() || !g.IsClassical() {
		return nil, errors.New("only classical polynomials can be multiplied")
	}
	t, err := multiply(f.terms, g.terms, f.space.p, f.den)
	if err != nil {
		return nil, err
	}
	return newPoly(f.space, t, f.den, f.naming), nil
}

// WithDim returns f as a polynomial in n variables. It is an error if f uses a
// later variable.
func (f *Poly) WithDim(n int) (*Poly, error) {
	s, err := NewSpace(f.space.p, n)
	if err != nil {
		return nil, err
	}
	if n < f.space.n && f.usedDim() > n {
		return nil, fmt.Errorf("the polynomial uses %s, but n = %d", f.names.Name(f.usedDim()-1), n)
	}
	return &Poly{s, f.den, f.terms, f.naming, f.evaluator}, nil
}

// usedDim returns 1 plus the last variable that occurs.
func (f *Poly) usedDim() int {
	if len(f.terms.vars) == 0 {
		return 0
	}
	return int(slices.Max(f.terms.vars)) + 1
}
