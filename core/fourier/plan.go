// Package fourier computes Fourier transforms and large Fourier coefficients of
// functions on F_p^n.
package fourier

import (
	"fmt"
	"math"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

// A Plan transforms tables on F_p^k. Entry i of a table is the value at the
// point whose coordinates are the base-p digits of i, least significant first.
// A Plan is immutable, so goroutines may share one, and its transforms do not
// allocate.
type Plan struct {
	size             int
	forward, inverse *kernel.DFT // nil for p = 2
}

// NewPlan returns the plan for F_p^k, where p is a prime up to 251, k ≥ 0 and
// p^k < 2^31. It costs O(p).
func NewPlan(p, k int) (*Plan, error) {
	if _, err := field.NewSpace(p, 0); err != nil {
		return nil, fmt.Errorf("p = %d is not a prime up to 251", p)
	}
	size := math.Pow(float64(p), float64(k))
	if k < 0 || size > math.MaxInt32 {
		return nil, fmt.Errorf("cannot transform a table of %d^%d entries: it must have at least 1 and fewer than 2^31", p, k)
	}
	t := &Plan{size: int(math.Round(size))}
	if p > 2 {
		t.forward, t.inverse = kernel.NewDFT(p, -1), kernel.NewDFT(p, 1)
	}
	return t, nil
}

// Len returns p^k, the length that every table must have.
func (t *Plan) Len() int { return t.size }

// Forward replaces x by its unnormalised transform, x[r] = Σ_y x[y]·e(-r·y/p).
// Divide by Len for the Fourier coefficients. It costs O(k·p·p^k), and panics
// unless len(x) is Len.
func (t *Plan) Forward(x []complex128) { t.apply128(t.forward, x) }

// Inverse replaces x by x[y] = Σ_r x[r]·e(r·y/p), so that Forward and then
// Inverse multiply a table by Len.
func (t *Plan) Inverse(x []complex128) { t.apply128(t.inverse, x) }

// Forward64 is Forward in single precision.
func (t *Plan) Forward64(x []complex64) { t.apply64(t.forward, x) }

// Inverse64 is Inverse in single precision.
func (t *Plan) Inverse64(x []complex64) { t.apply64(t.inverse, x) }

func (t *Plan) apply128(odd *kernel.DFT, x []complex128) {
	t.check(len(x))
	if odd == nil {
		kernel.WHTComplex128(x)
	} else {
		odd.Complex128(x)
	}
}

func (t *Plan) apply64(odd *kernel.DFT, x []complex64) {
	t.check(len(x))
	if odd == nil {
		kernel.WHTComplex64(x)
	} else {
		odd.Complex64(x)
	}
}

func (t *Plan) check(n int) {
	if n != t.size {
		panic(fmt.Sprintf("fourier: table of %d entries given to a plan for %d", n, t.size))
	}
}
