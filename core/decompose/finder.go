package decompose

import (
	"context"
	"errors"
	"fmt"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
)

// A Finder returns a phase that correlates with rest: the inverse theorem that
// the paper's decomposition assumes. It must keep to s.Degree and s.Classical,
// and may use the other settings. If it finds nothing it returns nil, a
// stage.Failure, or oracle.ErrBudget.
//
// Its answer is measured, not trusted, and rest refuses what the budget cannot spare.
type Finder func(ctx context.Context, rest *oracle.Oracle, s lift.Settings) (*field.Poly, error)

// find makes one search. The Message of one that fails is a clause to append.
func (p *pursuit) find(ctx context.Context, rest *oracle.Oracle, s lift.Settings) (lift.Result, error) {
	if p.finder == nil {
		return lift.Find(ctx, rest, s)
	}
	if !p.fit.whole {
		rest = rest.Limit(p.counted.Remaining() - p.reserve())
	}
	poly, err := p.finder(ctx, rest, s)
	failure, failed := errors.AsType[*stage.Failure](err)
	switch {
	case failed:
		return lift.Result{Status: lift.NotFound, Message: fmt.Sprintf(" (%s: %s)", failure.Stage, failure.Reason)}, nil
	case errors.Is(err, oracle.ErrBudget):
		return lift.Result{Status: lift.BudgetExhausted}, nil
	case err != nil || poly == nil:
		return lift.Result{Status: lift.NotFound}, err
	case poly.Space() != rest.Space():
		return lift.Result{}, fmt.Errorf("the finder returned a polynomial on %v, but f is on %v", poly.Space(), rest.Space())
	case poly.Degree() > s.Degree:
		return lift.Result{}, fmt.Errorf("the finder returned a polynomial of degree %d, above %d", poly.Degree(), s.Degree)
	case s.Classical && !poly.IsClassical():
		return lift.Result{}, errors.New("the finder returned a non-classical polynomial, where classical ones were asked for")
	}
	return p.judge(ctx, poly)
}

// judge measures a finder's phase on the fitSet. If that is a sample, the
// finder has not seen it, and so had only one candidate.
func (p *pursuit) judge(ctx context.Context, poly *field.Poly) (lift.Result, error) {
	c, err := p.fit.columnWithout(ctx, poly, make([]bool, poly.Space().N()))
	if err != nil {
		return lift.Result{}, err
	}
	rest, entropy := p.model.rest(), 0.0
	if p.fit.whole {
		entropy = chance.Polynomials(poly.Space(), p.Degree, !poly.IsClassical())
	}
	correlation, count := cmplx.Abs(c.correlation(rest)), float64(len(rest))
	variance := chance.Variance(count, poly.Space().P()) // in units of the rest's mean square
	significant := chance.Beats(chance.Sum(count*correlation/norm(rest, 2), variance), entropy, chance.ClaimRisk)
	if !significant && !p.fit.whole {
		return lift.Result{Status: lift.NotFound, Message: fmt.Sprintf(" (the finder's last has a correlation of %.2g, which may be chance)", correlation)}, nil
	}
	return lift.Result{Status: lift.Found, Poly: poly, Correlation: correlation, Significant: significant}, nil
}
