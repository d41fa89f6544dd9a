package oracle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// maxModulus keeps the sums of squares that the algorithms take within floating point.
const maxModulus = 1e100

// NewRealTable returns the table with the given real values, in any units. It
// copies them, and its bound is the largest of their moduli.
func NewRealTable(s field.Space, values []float64) (*Table, error) {
	t, err := sizedTable(s, len(values))
	if err != nil {
		return nil, err
	}
	t.isReal, t.bound, t.phases = true, 0, make([]complex128, len(values))
	for i, x := range values {
		if err := CheckReal(x); err != nil {
			return nil, fmt.Errorf("entry %d of the table, counting from 0: %w", i, err)
		}
		t.phases[i], t.bound = complex(x, 0), max(t.bound, math.Abs(x))
	}
	return t, nil
}

// CheckReal returns an error unless x is a number of modulus at most 1e100.
func CheckReal(x float64) error {
	switch {
	case math.IsNaN(x):
		return errors.New("the value is NaN")
	case math.IsInf(x, 0):
		return fmt.Errorf("the value is infinite (%v)", x)
	case math.Abs(x) > maxModulus:
		return fmt.Errorf("the value is %g, past the limit of %g", x, maxModulus)
	}
	return nil
}

// IsReal reports whether the table was made from real values, in any units.
func (t *Table) IsReal() bool { return t.isReal }

// Reals returns the values of a real or complex table, if none has an imaginary part.
func (t *Table) Reals() (values []float64, ok bool) {
	if t.IsField() {
		return nil, false
	}
	values = make([]float64, len(t.phases))
	for i, z := range t.phases {
		if values[i] = real(z); imag(z) != 0 {
			return nil, false
		}
	}
	return values, true
}

// IsReal reports whether o was made from real values, in any units. Its phases
// are those values.
func (o *Oracle) IsReal() bool { return o.isReal }

// Bound returns an upper bound on the modulus of the phases: 1, unless the
// oracle has real values, was scaled or is a sum. See also Unbounded.
func (o *Oracle) Bound() float64 { return max(o.bound, math.Float64frombits(o.largest.Load())) }

// Unbounded reports whether o is a black box for whose values no bound was
// given. Bound then grows to the largest modulus that o has answered, and a
// guarantee from a sample assumes that no value is larger. Like the count of
// queries, that record starts afresh in the result of Limit.
func (o *Oracle) Unbounded() bool { return o.unbounded }

// observe raises the record of the largest modulus to cover some answers.
func (o *Oracle) observe(phases []complex128) {
	largest := 0.0
	for _, z := range phases {
		if imag(z) == 0 {
			largest = max(largest, math.Abs(real(z)))
		} else {
			largest = max(largest, math.Hypot(real(z), imag(z)))
		}
	}
	for { // numbers that are not negative are ordered as their bits are
		known := o.largest.Load()
		if math.Float64bits(largest) <= known || o.largest.CompareAndSwap(known, math.Float64bits(largest)) {
			return
		}
	}
}

// withBound returns t with the bound that a caller gave for its complex or real
// values, as Func.Bound describes it.
func (t traits) withBound(bound float64) (traits, error) {
	switch {
	case !(bound >= 0) || bound > maxModulus && !math.IsInf(bound, 1):
		return t, fmt.Errorf("the bound on the values is %v, but must be positive and at most %g", bound, maxModulus)
	case t.isField && bound != 0:
		return t, errors.New("a bound applies to real or complex values, not to values in F_p")
	case math.IsInf(bound, 1), bound == 0 && t.isReal:
		t.bound, t.unbounded = 0, true
	case bound == 0:
		t.bound = 1
	default:
		t.bound = bound
	}
	return t, nil
}

// checkValue returns an error unless z is a value that a function with these
// traits may take.
func (t traits) checkValue(z complex128) error {
	if !t.isReal && t.bound == 1 {
		return CheckComplex(z)
	}
	if err := cmp.Or(CheckReal(real(z)), CheckReal(imag(z))); err != nil {
		return err
	}
	if !t.unbounded && phasor.Energy(complex(real(z)/t.bound, imag(z)/t.bound)) > 1+2*roundingTolerance {
		return fmt.Errorf("the value has modulus %g, above the bound of %g that was given", math.Hypot(real(z), imag(z)), t.bound)
	}
	return nil
}

// asPhases adapts Func.Reals to Func.Phases.
func asPhases(reals func(context.Context, []float64, field.Points) error) func(context.Context, []complex128, field.Points) error {
	return func(ctx context.Context, dst []complex128, points field.Points) error {
		values := make([]float64, len(dst))
		err := reals(ctx, values, points)
		for i, x := range values {
			dst[i] = complex(x, 0)
		}
		return err
	}
}
