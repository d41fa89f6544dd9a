package fourier

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"runtime"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
	"github.com/cubicgl/cubicgl/internal/memory"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// MaxWalsh is the most entries of a Boolean table that can be transformed.
	MaxWalsh = 1 << 30
	// MaxTransform is the most entries of any other table that can be.
	MaxTransform = 1 << 26

	// maxListed bounds the length of a spectrum read from a table.
	maxListed = 1 << 22
	// hugeTable is the length from which a transform takes hundreds of megabytes.
	hugeTable = 1 << 26
	// chunk is the number of entries that a thread takes at a time.
	chunk = 1 << 18
	// rounding is what floating point may add to or take from a coefficient of
	// a function bounded by 1.
	rounding = 1e-14
)

// A Coefficient is the Fourier coefficient E f(x)·e(-r·x/p) at the frequency r.
type Coefficient struct {
	Frequency field.Vector
	Value     complex128
}

// Walsh returns the Walsh values Σ_x (-1)^(f(x)+r·x) of a Boolean table, in the
// order of a table over r. They are 2^n times the Fourier coefficients. It takes
// O(n·2^n) steps and four bytes an entry.
func Walsh(ctx context.Context, t *oracle.Table) ([]int32, error) {
	if t.Bits() == nil {
		return nil, errors.New("only a function from F_2^n to F_2 has Walsh values")
	}
	if t.Len() > MaxWalsh {
		return nil, tooLarge(t, MaxWalsh)
	}
	if err := memory.Check("the Walsh transform", 4*int64(t.Len())); err != nil {
		return nil, err
	}
	values := make([]int32, t.Len())
	err := par.Chunks(ctx, len(values), chunk, func(_ context.Context, lo, hi int) error {
		kernel.Signs(values[lo:hi], t.Bits()[lo/64:])
		return nil
	})
	if err != nil {
		return nil, err
	}
	return values, kernel.WHTParallel(ctx, values)
}

// Transform returns every Fourier coefficient of a table's phases, in the order
// of a table over the frequencies. It takes O(n·p·p^n) steps and 16 bytes an
// entry.
func Transform(ctx context.Context, t *oracle.Table) ([]complex128, error) {
	if t.Len() > MaxTransform {
		return nil, tooLarge(t, MaxTransform)
	}
	if err := memory.Check("the Fourier transform", 16*int64(t.Len())); err != nil {
		return nil, err
	}
	values, size := make([]complex128, t.Len()), float64(t.Len())
	err := par.Chunks(ctx, len(values), chunk, func(_ context.Context, lo, hi int) error {
		for i := lo; i < hi; i++ {
			values[i] = phasor.Divide(t.Phase(i), size)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if p := t.Space().P(); p > 2 {
		return values, kernel.NewDFT(p, -1).Parallel(ctx, values)
	}
	return values, kernel.WHTParallel(ctx, values)
}

func tooLarge(t *oracle.Table, limit int) error {
	return fmt.Errorf("cannot transform a table of %d entries: the limit is %d", t.Len(), limit)
}

// Largest returns a coefficient of the greatest modulus; for a Boolean table,
// exactly, and the first in table order. It costs what Walsh or Transform does.
func Largest(ctx context.Context, t *oracle.Table) (Coefficient, error) {
	if t.Len() >= hugeTable {
		// Else the heap would grow to twice the transform before it was collected.
		defer runtime.GC()
	}
	if t.Bits() != nil {
		return largestWalsh(ctx, t)
	}
	values, err := Transform(ctx, t)
	if err != nil {
		return Coefficient{}, err
	}
	best := 0
	for i, v := range values {
		if phasor.Energy(v) > phasor.Energy(values[best]) {
			best = i
		}
	}
	return Coefficient{t.Space().At(best), tidy(values[best])}, nil
}

func largestWalsh(ctx context.Context, t *oracle.Table) (Coefficient, error) {
	values, err := Walsh(ctx, t)
	if err != nil {
		return Coefficient{}, err
	}
	best, peak := 0, int32(0)
	for i, v := range values {
		if v = max(v, -v); v > peak {
			best, peak = i, v
		}
	}
	return walshCoefficient(t, best, values[best]), nil
}

func walshCoefficient(t *oracle.Table, i int, walsh int32) Coefficient {
	return Coefficient{t.Space().At(i), complex(float64(walsh)/float64(t.Len()), 0)}
}

// tableSpectrum returns the coefficients that reach the threshold, in table order.
func tableSpectrum(ctx context.Context, t *oracle.Table, threshold float64) ([]Coefficient, error) {
	if t.Bits() != nil {
		values, err := Walsh(ctx, t)
		if err != nil {
			return nil, err
		}
		bar := int32(math.Ceil(min(threshold*float64(t.Len()), math.MaxInt32)))
		return collect(values, func(v int32) bool { return max(v, -v) >= bar },
			func(i int) Coefficient { return walshCoefficient(t, i, values[i]) })
	}
	values, err := Transform(ctx, t)
	if err != nil {
		return nil, err
	}
	bar := max(threshold-rounding*oracle.FromTable(t).Bound(), threshold/2)
	return collect(values, func(v complex128) bool { return phasor.Energy(v) >= bar*bar },
		func(i int) Coefficient { return Coefficient{t.Space().At(i), tidy(values[i])} })
}

func collect[T any](values []T, wanted func(T) bool, coefficient func(i int) Coefficient) ([]Coefficient, error) {
	var indices []int
	for i, v := range values {
		if !wanted(v) {
			continue
		}
		if len(indices) == maxListed {
			return nil, fmt.Errorf("more than %d coefficients reach the threshold: raise it", maxListed)
		}
		indices = append(indices, i)
	}
	list := make([]Coefficient, len(indices))
	for j, i := range indices {
		list[j] = coefficient(i)
	}
	return list, nil
}

// tidy drops a real or imaginary part that is only the rounding of the other.
func tidy(z complex128) complex128 {
	switch noise := rounding * cmplx.Abs(z); {
	case math.Abs(imag(z)) <= noise:
		return complex(real(z), 0)
	case math.Abs(real(z)) <= noise:
		return complex(0, imag(z))
	}
	return z
}
