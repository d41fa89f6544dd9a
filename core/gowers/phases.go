package gowers

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"strconv"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
	"github.com/cubicgl/cubicgl/internal/phasor"
	"gonum.org/v1/gonum/floats"
)

// phasePower returns the largest modulus in a table, and the power of the U^k norm
// of the table divided by that, to the 13 digits that rounding leaves intact.
func phasePower(ctx context.Context, t *oracle.Table, k int) (scale, power float64, err error) {
	if scale = largestModulus(t); scale == 0 {
		return 0, 0, nil
	}
	if k <= 2 {
		power, err = lowPower(ctx, t, k, scale)
	} else {
		power, err = highPower(ctx, t, k, scale)
	}
	power, _ = strconv.ParseFloat(strconv.FormatFloat(power, 'g', 13, 64), 64)
	return scale, power, err
}

// A modulus within unitRounding of 1 is 1, and a mean below zeroRounding is 0.
const unitRounding, zeroRounding = 1e-14, 1e-15

func largestModulus(t *oracle.Table) (largest float64) {
	if t.IsField() {
		return 1
	}
	for _, v := range t.Phases() {
		largest = max(largest, cmplx.Abs(v))
	}
	if math.Abs(largest-1) < unitRounding {
		return 1
	}
	return largest
}

func lowPower(ctx context.Context, t *oracle.Table, k int, scale float64) (float64, error) {
	coefficients, err := fourier.Transform(ctx, t)
	if err != nil {
		return 0, err
	}
	if k == 1 {
		if mean := cmplx.Abs(coefficients[0]) / scale; mean > zeroRounding {
			return mean * mean, nil
		}
		return 0, nil
	}
	return sumOfFourths(coefficients, 1/scale), nil
}

// sumOfFourths returns Σ |by·x|⁴, adding by halves to keep the rounding small.
func sumOfFourths(x []complex128, by float64) (sum float64) {
	if len(x) > 256 {
		return sumOfFourths(x[:len(x)/2], by) + sumOfFourths(x[len(x)/2:], by)
	}
	for _, v := range x {
		e := phasor.Energy(scaled(v, by))
		sum += e * e
	}
	return sum
}

// highPower averages the U^2 power of the derivatives in k-2 directions.
func highPower(ctx context.Context, t *oracle.Table, k int, scale float64) (float64, error) {
	s := t.Space()
	plan, err := fourier.NewPlan(s.P(), s.N())
	if err != nil {
		return 0, err
	}
	values := make([]complex128, t.Len())
	var directions []int
	for i, x := 0, s.Zero(); i < len(values); i++ {
		values[i] = scaled(t.Phase(i), 1/scale)
		if x.SetIndex(i); i == 0 || 2*x.At(x.Leading()) <= s.P() {
			directions = append(directions, i)
		}
	}
	sums, err := overDirections(ctx, len(directions), func(ctx context.Context, lo, hi int) (float64, error) {
		w := directionWalk{space: s, plan: plan, directions: directions, moved: make([]int, len(values))}
		for range k - 2 {
			w.tables = append(w.tables, make([]complex128, len(values)))
		}
		return w.visit(ctx, values, lo, hi, 0, -1, 0)
	})
	return floats.SumCompensated(sums), err
}

// phaseSeconds models the time of highPower.
func phaseSeconds(s field.Space, k int) float64 {
	p, n := float64(s.P()), float64(s.N())
	size := math.Pow(p, n)
	directions, perEntry := (size+1)/2, 3+0.5*n*math.Log2(p)
	if p == 2 {
		directions, perEntry = size, 2
	} else if p > 13 {
		perEntry = n * p / 2
	}
	multisets := 1.0
	for i := range k - 2 {
		multisets *= (directions + float64(i)) / float64(i+1)
	}
	return multisets * (100 + size*perEntry) * 1e-9
}

// A directionWalk visits each multiset of directions once, and only one of h and
// -h, since neither their order nor their signs change the norm of a derivative.
type directionWalk struct {
	space      field.Space
	plan       *fourier.Plan
	directions []int          // indices of points
	tables     [][]complex128 // the derivative at each depth
	moved      []int          // scratch: the index of x + h
}

// visit returns the share of the power that comes from going on with directions
// lo to hi. The direction before was last, and had been taken repeats times.
func (w *directionWalk) visit(ctx context.Context, table []complex128, lo, hi, depth, last, repeats int) (sum float64, err error) {
	for i := lo; i < hi; i++ {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		h, taken := w.directions[i], 1
		if i == last {
			taken += repeats
		}
		var value float64
		if derived := w.tables[depth]; depth == len(w.tables)-1 {
			value = w.derivativePower(derived, table, h)
		} else {
			w.derive(derived, table, h)
			if value, err = w.visit(ctx, derived, i, len(w.directions), depth+1, i, taken); err != nil {
				return 0, err
			}
		}
		if h != 0 && w.space.P() > 2 {
			value *= 2
		}
		sum += value * float64(depth+1) / float64(taken) // builds the multinomial coefficient
	}
	return sum / float64(len(table)), nil
}

// derive writes the derivative of f in the direction with index h.
func (w *directionWalk) derive(dst, f []complex128, h int) {
	p := w.space.P()
	w.moved[0] = 0
	for size := 1; size < len(f); size, h = size*p, h/p {
		for digit := p - 1; digit >= 0; digit-- {
			block, shift := w.moved[digit*size:][:size], (digit+h)%p*size
			for i, low := range w.moved[:size] {
				block[i] = low + shift
			}
		}
	}
	for x, y := range w.moved {
		dst[x] = f[y] * cmplx.Conj(f[x])
	}
}

// derivativePower returns the U^2 power of the derivative of f in direction h.
func (w *directionWalk) derivativePower(scratch, f []complex128, h int) (sum float64) {
	if w.space.P() > 2 || h == 0 {
		w.derive(scratch, f, h)
		w.plan.Forward(scratch)
		return sumOfFourths(scratch, 1/float64(len(f)))
	}
	// Over F_2 moving by h conjugates the derivative. So half of it is enough,
	// and its real and imaginary parts have disjoint spectra.
	half, below := scratch[:len(f)/2], 1<<(bits.Len(uint(h))-1)-1
	for i := range half {
		x := i&below | i&^below<<1
		half[i] = f[x^h] * cmplx.Conj(f[x])
	}
	kernel.WHTComplex128(half)
	for _, v := range half {
		re, im := real(v)*real(v), imag(v)*imag(v)
		sum += re*re + im*im
	}
	return sum / raise(float64(len(half)), 2)
}
