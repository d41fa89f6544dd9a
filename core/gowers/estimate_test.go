package gowers

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// spread applies a table to a few linear forms in n variables, which keeps its norms.
func spread(t *oracle.Table, n int) *oracle.Oracle {
	forms := field.RandomBasis(t.Space().WithDim(n), t.Space().N(), rng.New(1))
	return must.Get(oracle.FromTable(t).Restrict(field.Flat{Offset: t.Space().Zero(), Basis: forms.T()}))
}

func TestIntervalsHoldTheExactPower(t *testing.T) {
	for _, c := range [][3]int{{2, 5, 1}, {2, 6, 2}, {2, 6, 3}, {2, 5, 4}, {2, 5, 5}, {3, 3, 2}, {3, 3, 3}, {5, 2, 3}, {31, 1, 2}} {
		s, k := field.MustSpace(c[0], c[1]), c[2]
		for _, table := range []*oracle.Table{randomTable(s, 1), randomComplexTable(s, 1)} {
			want, f := must.Get(Norm(t.Context(), oracle.FromTable(table), k, Settings{})), spread(table, 30)
			got := must.Get(Norm(t.Context(), f, k, Settings{MaxQueries: 100000}))
			if low, high := got.Interval[0], got.Interval[1]; want.Power < low || want.Power > high || high-low > 0.1 {
				t.Errorf("%v: got %+v, want %v", c, got, want.Power)
			}
			if got.Status == Exact || got.Queries > 100000 || got.Queries != f.Queries() {
				t.Errorf("%v: got %+v after %d queries", c, got, f.Queries())
			}
		}
	}
}

// Counting the degenerate cubes of a flat would make the norm look large.
func TestARandomFunctionGetsOnlyAnUpperBound(t *testing.T) {
	for k := 1; k <= 4; k++ {
		got := must.Get(Norm(t.Context(), oracle.Random(field.MustSpace(2, 64), 1), k, Settings{MaxQueries: 1 << 18}))
		if got.Status != BoundOnly || got.Interval[0] != 0 || got.Interval[1] > 0.02 {
			t.Errorf("got %+v", got)
		}
	}
}

func noisyCubic(n int, rate float64) *oracle.Oracle {
	return must.Get(oracle.FromPoly(must.Get(field.RandomPoly(field.MustSpace(2, n), 3, rng.New(1)))).Noisy(rate, 2))
}

func TestSamplingStopsAtThePrecisionOnAnyThreads(t *testing.T) {
	f, s := noisyCubic(32, 0.02), Settings{Seed: 3, Precision: 0.05}
	got, want := must.Get(Norm(run.WithThreads(t.Context(), 1), f, 4, s)), raise(0.96, 4)
	if math.Abs(got.Power-want) > 0.05*want || got.Status != Estimated || got.Queries > DefaultMaxQueries/4 {
		t.Errorf("got %+v, want %v", got, want)
	}
	if again := must.Get(Norm(run.WithThreads(t.Context(), 3), f, 4, s)); !reflect.DeepEqual(got, again) {
		t.Errorf("%+v, then %+v", got, again)
	}
}

// Rare large samples are what an interval from the sample variance alone misses.
func TestCoverageWhenStoppingAtWill(t *testing.T) {
	const delta, trials = 0.1, 200
	r := rng.New(1)
	for _, c := range []struct{ usual, rare, share float64 }{{0, 1, 0.01}, {1, -1, 0.01}, {1, -1, 0.5}} {
		expectation, misses := c.usual+c.share*(c.rare-c.usual), 0
		for range trials {
			var m mean
			for i := range 600 {
				x := c.usual
				if r.Float64() < c.share {
					x = c.rare
				}
				if m.add(x); i%20 == 0 && (m.low(delta/2) > expectation || m.high(delta/2) < expectation) {
					misses++
					break
				}
			}
		}
		if misses > delta*trials {
			t.Errorf("%+v: missed %d times in %d", c, misses, trials)
		}
	}
}

func TestUpperBound(t *testing.T) {
	table := randomComplexTable(field.MustSpace(3, 3), 1)
	for k := 1; k <= 4; k++ {
		norm := must.Get(Norm(t.Context(), oracle.FromTable(table), k, Settings{})).Norm
		whole := must.Get(UpperBound(t.Context(), oracle.FromTable(table), k, Settings{}))
		sampled := must.Get(UpperBound(t.Context(), spread(table, 30), k, Settings{}))
		if whole.Norm < norm || whole.Confidence != 1 || sampled.Norm < whole.Norm || sampled.Norm > 1.03*whole.Norm {
			t.Errorf("U^%d is %v, bounded by %+v and %+v", k, norm, whole, sampled)
		}
	}
	// The indicator of a subspace meets the bound.
	corner := oracle.FromComplexFunc(field.MustSpace(2, 4), func(x field.Vector) complex128 { return complex(float64(x.At(0)*x.At(1)), 0) })
	norm, bound := must.Get(Norm(t.Context(), corner, 3, Settings{})), must.Get(UpperBound(t.Context(), corner, 3, Settings{}))
	if norm.Norm != 0.5 || bound.Norm != 0.5 {
		t.Errorf("got %v and %v, want 0.5", norm.Norm, bound.Norm)
	}
}

func TestASmallRestIsCertified(t *testing.T) {
	f := oracle.FromComplexFunc(field.MustSpace(2, 40), func(field.Vector) complex128 { return 0.05 })
	if got := must.Get(UpperBound(t.Context(), f, 4, Settings{MaxQueries: 50000})); got.Norm < 0.05 || got.Norm > 0.1 || got.Queries != 50000 {
		t.Errorf("got %+v", got)
	}
}

func BenchmarkEstimate(b *testing.B) {
	for k := 2; k <= 4; k++ {
		b.Run(fmt.Sprint("k=", k), func(b *testing.B) {
			f := noisyCubic(64, 0.1)
			var got Result
			for b.Loop() {
				got = must.Get(Norm(b.Context(), f, k, Settings{}))
			}
			b.ReportMetric(float64(got.Queries), "queries/op")
			b.ReportMetric(got.Interval[1]-got.Interval[0], "width")
		})
	}
}
