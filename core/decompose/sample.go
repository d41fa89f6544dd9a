package decompose

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// A fitSet is the points on which weights are fitted, with f's values there.
type fitSet struct {
	whole  bool         // it is every point, in table order
	points field.Points // unless whole
	values []complex128
}

// drawFitSet asks f about count random points.
func drawFitSet(ctx context.Context, f *oracle.Oracle, count int, r *rand.Rand) (*fitSet, error) {
	s := &fitSet{points: field.RandomMatrix(f.Space(), count, r), values: make([]complex128, count)}
	return s, f.Phases(ctx, s.values, s.points)
}

// A column is a polynomial with its values on a fitSet.
type column struct {
	poly  *field.Poly
	nums  []uint8      // over poly.Den
	roots []complex128 // the phase of each numerator
}

// columnBatch is the number of points evaluated between looks at the context.
const columnBatch = 1 << 12

func newColumn(poly *field.Poly, nums []uint32) column {
	c := column{poly, make([]uint8, len(nums)), field.Roots(poly.Den())}
	for i, num := range nums {
		c.nums[i] = uint8(num)
	}
	return c
}

// evaluate returns the column of poly on a few points.
func evaluate(poly *field.Poly, points field.Points) column {
	nums := make([]uint32, points.Rows())
	poly.EvalPoints(nums, points)
	return newColumn(poly, nums)
}

func (s *fitSet) column(ctx context.Context, poly *field.Poly) (column, error) {
	if s.whole {
		nums, err := poly.Table()
		return newColumn(poly, nums), err
	}
	nums := make([]uint32, len(s.values))
	for lo := 0; lo < len(nums) && ctx.Err() == nil; lo += columnBatch {
		hi := min(lo+columnBatch, len(nums))
		poly.EvalPoints(nums[lo:hi], s.points.Slice(lo, hi))
	}
	return newColumn(poly, nums), ctx.Err()
}

// correlation returns the mean of values times the conjugate of c's phase.
func (c column) correlation(values []complex128) complex128 {
	var sum complex128
	for i, num := range c.nums {
		sum += values[i] * cmplx.Conj(c.roots[num])
	}
	return sum / complex(float64(len(values)), 0)
}

// addTo adds weight times c's phase to dst.
func (c column) addTo(dst []complex128, weight complex128) {
	for i, num := range c.nums {
		dst[i] += weight * c.roots[num]
	}
}

// A weight counts as zero below roundingError times the size of f, or, on a
// sample, within standardErrors of zero.
const roundingError, standardErrors = 1e-9, 4

// negligible returns the size below which a weight cannot be told from zero,
// given the variance that its estimate would have on a sample.
func (s *fitSet) negligible(variance float64) float64 {
	floor := roundingError * norm(s.values, 2)
	if s.whole {
		return floor
	}
	return floor + standardErrors*math.Sqrt(variance)
}

// norm returns the L^q norm of values, under the uniform measure.
func norm(values []complex128, q float64) float64 {
	var largest, sum float64
	for _, z := range values {
		largest = max(largest, math.Abs(real(z)), math.Abs(imag(z)))
	}
	if largest == 0 {
		return 0
	}
	for _, z := range values {
		re, im := real(z)/largest, imag(z)/largest
		sum += math.Pow(re*re+im*im, q/2)
	}
	return largest * math.Pow(sum/float64(len(values)), 1/q)
}
