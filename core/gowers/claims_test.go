package gowers

import (
	"context"
	"math"
	"reflect"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// everMisses returns the exact probability that a bound fails at some time in
// a run of samples that are rare at the given rate, and else usual.
func everMisses(usual, rare, rate float64, samples int, fails func(mean) bool) (chance float64) {
	alive := []float64{1} // by the number of rare samples
	for n := 1; n <= samples; n++ {
		alive = append(alive, 0)
		for hits := n; hits >= 0; hits-- {
			if alive[hits] *= 1 - rate; hits > 0 {
				alive[hits] += rate * alive[hits-1]
			}
			k, others := float64(hits), float64(n-hits)
			if n%10 == 0 && alive[hits] > 1e-15 && fails(mean{float64(n), k*rare + others*usual, k*rare*rare + others*usual*usual}) {
				chance, alive[hits] = chance+alive[hits], 0
			}
		}
	}
	return chance
}

func TestBoundsFailNoMoreOftenThanDelta(t *testing.T) {
	for _, c := range [][3]float64{{0, 1, 0.01}, {1, -1, 0.01}, {1, -1, 0.5}, {1, -1, 0.2}, {1, 0, 0.5}} {
		for _, delta := range []float64{0.05, 1e-6} {
			want := c[0] + c[2]*(c[1]-c[0])
			low := everMisses(c[0], c[1], c[2], 1000, func(m mean) bool { return m.low(delta) > want })
			high := everMisses(c[0], c[1], c[2], 1000, func(m mean) bool { return m.high(delta) < want })
			if low > delta || high > delta {
				t.Errorf("%v: the bounds fail with probabilities %v and %v, above %v", c, low, high, delta)
			}
		}
	}
}

// Changing the values on a set of density q escapes Q queries with probability
// at least 1 - qQ, and about e^(-qQ) for random ones. So however regular the
// answers, an interval must allow for the norm of the function so changed.
func TestIntervalsAllowForWhatNoQueryMet(t *testing.T) {
	const queries, delta = 4096, 1e-9
	s, settings := field.MustSpace(2, 40), Settings{MaxQueries: queries, Confidence: 1 - delta, Precision: 1e-9}
	q := -math.Log(delta) / queries * 0.9
	constant := func(c complex128) *oracle.Oracle {
		return oracle.FromComplexFunc(s, func(field.Vector) complex128 { return c })
	}
	for k := 1; k <= 3; k++ {
		for _, one := range []*oracle.Oracle{constant(1), oracle.FromPoly(field.ZeroPoly(s))} {
			// A random set of flipped signs multiplies the norm by 1 - 2q.
			if got := must.Get(Norm(t.Context(), one, k, settings)); got.NormInterval[0] > 1-2*q {
				t.Errorf("U^%d of 1 is said to be in %v", k, got.NormInterval)
			}
		}
		// The indicator of a subspace of density q has this norm.
		hidden := math.Pow(q, 1/exponent(k))
		norm, bound := must.Get(Norm(t.Context(), constant(0), k, settings)), must.Get(UpperBound(t.Context(), constant(0), k, settings))
		if norm.NormInterval[1] < hidden || bound.Norm < hidden {
			t.Errorf("U^%d of 0 is said to be at most %v and %v, but may be %v", k, norm.NormInterval[1], bound.Norm, hidden)
		}
	}
}

// realBox is the black box of a table, with no bound given, on a few of 30 variables.
func realBox(table *oracle.Table) *oracle.Oracle {
	f := spread(table, 30)
	return must.Get(oracle.New(oracle.Func{Space: f.Space(), Concurrent: true, Reals: func(ctx context.Context, dst []float64, points field.Points) error {
		phases := make([]complex128, len(dst))
		err := f.Phases(ctx, phases, points)
		for i, z := range phases {
			dst[i] = real(z)
		}
		return err
	}}))
}

func TestRealValuesKeepTheirUnits(t *testing.T) {
	s, r := field.MustSpace(2, 12), rng.New(1)
	values := make([]float64, 1<<12)
	for i := range values {
		values[i] = 2 + r.NormFloat64()
	}
	unit := must.Get(Norm(t.Context(), oracle.FromTable(must.Get(oracle.NewRealTable(s, values))), 2, Settings{})).Norm
	for _, scale := range []float64{1e-40, 1e30} {
		scaledValues := make([]float64, len(values))
		for i, x := range values {
			scaledValues[i] = scale * x
		}
		table := must.Get(oracle.NewRealTable(s, scaledValues))
		if got := must.Get(Norm(t.Context(), oracle.FromTable(table), 2, Settings{})); math.Abs(got.Norm/scale-unit) > 1e-9 {
			t.Errorf("scaled by %v, the norm %v became %v", scale, unit, got.Norm)
		}
		f, settings := realBox(table), Settings{MaxQueries: 200000}
		got := must.Get(Norm(run.WithThreads(t.Context(), 1), f, 2, settings))
		if low, high := got.NormInterval[0]/scale, got.NormInterval[1]/scale; low > unit || high < unit || high > 1.2*low || math.Abs(got.Norm/scale-unit) > 0.02 {
			t.Errorf("scaled by %v, the norm %v is estimated as %+v", scale, unit, got)
		}
		if again := must.Get(Norm(run.WithThreads(t.Context(), 3), f, 2, settings)); !reflect.DeepEqual(got, again) {
			t.Errorf("%+v, then %+v", got, again)
		}
		if bound := must.Get(UpperBound(t.Context(), f, 2, settings)).Norm / scale; bound < unit || bound > 1.2*unit {
			t.Errorf("scaled by %v, the norm %v is bounded by %v", scale, unit, bound)
		}
	}
}
