package decompose

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// truncated subtracts from f each phase times its correlation with the cut-off
// rest. That is gradient descent on the Huber loss of what is left, which starts
// below E|f|²/2 and is at least bound·|excess|: so E|excess| ≤ E|f|²/(2·bound).
type truncated struct {
	*fitSet
	bound float64
	list  []Term
	left  []complex128 // f less the terms: the rest plus the excess
}

// cutOff returns the nearest point to z of modulus at most bound.
func cutOff(z complex128, bound float64) complex128 {
	if phasor.Energy(z) <= bound*bound {
		return z
	}
	return z * complex(bound/cmplx.Abs(z), 0)
}

func (t *truncated) add(_ context.Context, c column) error {
	rest := t.rest()
	weight, rms := c.correlation(rest), norm(rest, 2)
	if cmplx.Abs(weight) <= t.negligible(rms*rms/float64(len(rest))) {
		return errNothingNew
	}
	c.addTo(t.left, -weight)
	t.list = withTerm(t.list, Term{weight, c.poly})
	return nil
}

func (t *truncated) terms() []Term { return slices.Clone(t.list) }

func (t *truncated) structured(s field.Space) (*oracle.Oracle, error) { return sumOf(s, t.list) }

func (t *truncated) rest() []complex128 {
	rest := make([]complex128, len(t.left))
	for i, z := range t.left {
		rest[i] = cutOff(z, t.bound)
	}
	return rest
}

// excessMean returns the mean modulus of the excess on the fitSet.
func (t *truncated) excessMean() float64 {
	mean := 0.0
	for _, z := range t.left {
		mean += max(cmplx.Abs(z)-t.bound, 0) / float64(len(t.left))
	}
	return mean
}

// split divides an oracle into its part within the bound and the excess.
func split(left *oracle.Oracle, bound float64) (rest, excess *oracle.Oracle, err error) {
	part := func(label string, bound float64, of func(complex128) complex128) (*oracle.Oracle, error) {
		return oracle.New(oracle.Func{Space: left.Space(), Bound: bound, Concurrent: left.Concurrent(), Label: label,
			Phases: func(ctx context.Context, dst []complex128, points field.Points) error {
				err := left.Phases(ctx, dst, points)
				for i, z := range dst[:points.Rows()] {
					dst[i] = of(z)
				}
				return err
			}})
	}
	excessBound := left.Bound()
	if left.Unbounded() {
		excessBound = math.Inf(1)
	}
	if excessBound <= bound || bound == 0 { // the latter if f was 0 wherever it was read
		excess, err = sumOf(left.Space(), nil)
		return left, excess, err
	}
	if rest, err = part("a cut-off rest", bound, func(z complex128) complex128 { return cutOff(z, bound) }); err != nil {
		return nil, nil, err
	}
	excess, err = part("an excess", excessBound, func(z complex128) complex128 { return z - cutOff(z, bound) })
	return rest, excess, err
}
