package decompose

import (
	"context"
	"math/cmplx"
	"testing"

	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
)

func TestWithWeighsWhatAFinderReturns(t *testing.T) {
	for _, n := range []int{10, 24} { // read whole, and sampled
		f, calls := must.Get(testfn.New("mixture", 2, n, 1)), 0
		inTurn := func(context.Context, *oracle.Oracle, lift.Settings) (*field.Poly, error) {
			if calls++; calls > len(f.Terms) {
				return nil, nil
			}
			return f.Terms[calls-1].Poly, nil
		}
		r := must.Get(With(t.Context(), f.Oracle, inTurn, Settings{Degree: 3, Epsilon: 0.1, MaxQueries: 1 << 17}))
		if len(r.Terms) != len(f.Terms) {
			t.Fatalf("n = %d: %d terms; %s", n, len(r.Terms), r.Message)
		}
		for i, want := range f.Terms {
			if got := r.Terms[i].Weight; cmplx.Abs(got-want.Weight*want.Poly.Phase(want.Poly.Space().Zero())) > 1e-6 {
				t.Errorf("n = %d: the weight %v became %v", n, want.Weight, got)
			}
		}
	}
}

func TestAFinderCannotPassTheBudget(t *testing.T) {
	const budget = 50000
	f := oracle.Random(field.MustSpace(2, 30), 1)
	greedy := func(ctx context.Context, rest *oracle.Oracle, _ lift.Settings) (*field.Poly, error) {
		for values := make([]complex128, 100); ; {
			if err := rest.Phases(ctx, values, field.NewMatrix(rest.Space(), len(values))); err != nil {
				return nil, err
			}
		}
	}
	r := must.Get(With(t.Context(), f, greedy, Settings{Degree: 3, Epsilon: 0.1, MaxQueries: budget}))
	if r.Status != BudgetExhausted || f.Queries() > budget {
		t.Errorf("%s after %d queries", r.Status, f.Queries())
	}
}
