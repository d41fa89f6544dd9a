package lift

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// quick keeps the searches of these tests short.
func quick(degree int, budget int64) Settings {
	return Settings{Degree: degree, Classical: true, MaxQueries: budget, Effort: 0.03, Seed: 1}
}

func parsed(text string, p, n int) *field.Poly { return must.Get(field.ParsePoly(text, p, n)) }

func variablesOf(poly *field.Poly) (vars []int) {
	for term := range poly.Terms() {
		vars = append(vars, term.Vars...)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

func inRandomBasis(f *oracle.Oracle) *oracle.Oracle {
	return must.Get(f.Restrict(field.RandomFlat(f.Space(), f.Space().N(), rng.New(5))))
}

// No seed of these sizes shows a cubic at such a correlation: it has to be grown.
func TestASparseCubicIsGrownThroughHeavyNoise(t *testing.T) {
	for _, c := range []struct {
		p, n, terms int
		rate        float64
	}{{2, 40, 3, 0.4}, {3, 20, 2, 0.5}, {5, 12, 1, 0.6}} {
		hidden := testfn.FewTerms(c.p, c.n, c.terms, 2)
		noisy := must.Get(oracle.FromPoly(hidden).Noisy(c.rate, 3))
		if r := must.Get(Decode(t.Context(), noisy, quick(3, 5e5))); r.Poly == nil || !r.Poly.Equal(hidden) {
			t.Errorf("%+v: got %v, want %v", c, r.Poly, hidden)
		}
		want := 1 - c.rate*float64(c.p)/float64(c.p-1)
		turned := must.Get(inRandomBasis(noisy).Scale(cmplx.Rect(0.5, 1)))
		if r := must.Get(Find(t.Context(), turned, quick(3, 1e6))); r.Interval[1] < want/2 || r.Interval[0] > want/2 {
			t.Errorf("%+v, in another basis and scaled: the interval %v misses %v", c, r.Interval, want/2)
		}
	}
}

func TestACipherClimbsThroughTheDegrees(t *testing.T) {
	f := testfn.Simon(4, 1)
	var results [2]Result
	for i := range results {
		results[i] = must.Get(Find(run.WithThreads(t.Context(), 1+2*i), f, quick(3, 5e5)))
	}
	r := results[0]
	if !r.Poly.Equal(results[1].Poly) || r.Queries != results[1].Queries {
		t.Errorf("the threads changed the result: %d and %d queries", r.Queries, results[1].Queries)
	}
	for degree, least := range map[int]float64{1: 0.04, 2: 0.15, 3: 0.3} {
		best := r.AtDegree(degree)
		own := must.Get(Correlate(t.Context(), f, best.Poly, Settings{Seed: 9}))
		if best.Poly.Degree() != degree || own.Correlation < least || own.Correlation < best.Interval[0] || own.Correlation > best.Interval[1] {
			t.Errorf("degree %d: correlation %v, reported as %v", degree, own.Correlation, best.Interval)
		}
	}
}

func TestAHigherDegreeNeverGivesLess(t *testing.T) {
	for name, f := range map[string]*oracle.Oracle{
		"majority": testfn.Majority(21), "dense quadratic": must.Get(planted(2, 30, 2, 0.1).New(1)).Oracle,
		"too many coefficients": oracle.FromPoly(must.Get(testfn.FewTerms(2, 100, 2, 1).Restrict(t.Context(), field.RandomFlat(field.MustSpace(2, 100), 100, rng.New(1))))),
	} {
		for _, budget := range []int64{3000, 30000} {
			var lower Result
			for degree := 1; degree <= 3; degree++ {
				r := must.Get(Find(t.Context(), f, quick(degree, budget)))
				if r.Interval[1] < lower.Interval[0] || r.Queries > budget {
					t.Errorf("%s, budget %d: degree %d gives %v, and the one below %v", name, budget, degree, r.Interval, lower.Interval)
				}
				lower = r
			}
		}
	}
}

// A lift through the ties of the quartic term would take the whole of some of these budgets.
func TestALargerBudgetDoesNotLoseTheAnswer(t *testing.T) {
	terms := []field.Term{{Vars: []int{10, 23, 32, 42}, Num: 1}}
	for v := range 64 {
		terms = append(terms, field.Term{Vars: []int{v, v + 64}, Num: 1})
	}
	s := field.MustSpace(2, 128)
	f, want := oracle.FromPoly(must.Get(field.NewPoly(s, terms...))), must.Get(field.NewPoly(s, terms[1:]...))
	for _, budget := range []int64{1e5, 2e5, 3e5} {
		if r := must.Get(Find(t.Context(), f, quick(2, budget))); r.Poly == nil || !r.Poly.Equal(want) {
			t.Errorf("budget %d: %s, with correlation %v", budget, r.Status, r.Correlation)
		}
	}
}

func TestADoubtfulCandidateIsDroppedEarlyOnlyIfItShowsNothing(t *testing.T) {
	hidden := parsed("x1 + x7", 2, 40)
	f := must.Get(oracle.FromPoly(hidden).Noisy(0.35, 1))
	for poly, isReal := range map[*field.Poly]bool{hidden: true, parsed("x2", 2, 40): false} {
		v := verifier{f: f.Limit(1e6), confidence: 0.999, r: rng.New(1)}
		size := v.sizeFor(0.3, 1)
		size.doubtful = true
		r, _, err := v.measure(t.Context(), poly, size)
		if isCheap := float64(v.f.Queries()) <= size.least; err != nil || r.Significant != isReal || isCheap == isReal {
			t.Errorf("%v: significant is %v after %d queries (%v)", poly, r.Significant, v.f.Queries(), err)
		}
	}
}

func TestCostFollowsTheAnswer(t *testing.T) {
	linear := must.Get(field.RandomPoly(field.MustSpace(2, 80), 1, rng.New(1)))
	for _, c := range []struct {
		hidden *field.Poly
		rate   float64
		most   int64
	}{{linear, 0, 500}, {testfn.FewTerms(2, 2000, 8, 1), 0, 6e4}, {testfn.FewTerms(2, 600, 6, 2), 0.1, 3e5}, {testfn.FewTerms(3, 300, 4, 3), 0, 6e4}} {
		r := must.Get(Decode(t.Context(), must.Get(oracle.FromPoly(c.hidden).Noisy(c.rate, 1)), quick(3, 0)))
		if r.Poly == nil || !r.Poly.Equal(c.hidden) || r.Queries > c.most {
			t.Errorf("%v under noise %v: %s after %d queries", c.hidden.Space(), c.rate, r.Status, r.Queries)
		}
	}
}

func TestAJuntaGetsWhatItsTableWould(t *testing.T) {
	for _, c := range []struct{ p, n, k, degree int }{{2, 100, 7, 2}, {2, 13, 6, 3}, {3, 40, 3, 2}} {
		f, variables := testfn.Junta(c.p, c.n, c.k, 4)
		r := must.Get(Decode(t.Context(), f, quick(c.degree, 0)))
		flat := field.Flat{Offset: f.Space().Zero(), Basis: field.NewMatrix(f.Space(), c.k)}
		for i, v := range variables {
			flat.Basis.Row(i).Set(v, 1)
		}
		small := must.Get(f.Restrict(flat))
		best := must.Get(Decode(t.Context(), small, Settings{Degree: c.degree}))
		got := must.Get(Correlate(t.Context(), small, must.Get(r.Poly.Restrict(t.Context(), flat)), Settings{}))
		isForeign := func(v int) bool { return !slices.Contains(variables, v) }
		if !best.Optimal || got.Distance != best.Distance || slices.ContainsFunc(variablesOf(r.Poly), isForeign) {
			t.Errorf("%+v: %v is at distance %d, want %d in the variables %v", c, r.Poly, got.Distance, best.Distance, variables)
		}
	}
}

func TestTiesGoToTheLowerDegreeAndThenToFewerTerms(t *testing.T) {
	// The product of four ties with 0, and with the product of any three of them.
	for _, n := range []int{9, 30} {
		want := parsed("x1*x5 + x2*x6 + x7*x8 + x9", 2, n)
		r := must.Get(Find(t.Context(), oracle.FromPoly(want.Add(parsed("x1*x2*x3*x4", 2, n))), quick(3, 0)))
		if !r.Poly.Equal(want) {
			t.Errorf("n = %d: got %v", n, r.Poly)
		}
	}
	// The hidden weighted bit is as near to one variable as to the sum of all the others.
	hidden := oracle.FromFunc(field.MustSpace(2, 32), func(x field.Vector) int { return x.At(max(bits.OnesCount64(x.Words()[0]), 1) - 1) })
	for seed := range uint64(5) {
		if r := must.Get(Find(t.Context(), hidden, Settings{Degree: 1, Seed: seed})); len(variablesOf(r.Poly)) != 1 {
			t.Errorf("seed %d: got %v", seed, r.Poly)
		}
	}
}

// A dense cubic under so many long terms casts no shadow, and is too weak for a seed.
func TestShortTermsAreInterpolated(t *testing.T) {
	s, r := field.MustSpace(2, 40), rng.New(6)
	short, long := must.Get(field.RandomPoly(s, 3, r)), make([]field.Term, 26)
	for i := range long {
		long[i] = field.Term{Vars: r.Perm(40)[:4], Num: 1}
	}
	f := oracle.FromPoly(short.Add(must.Get(field.NewPoly(s, long...))))
	want := must.Get(Correlate(t.Context(), f, short, Settings{})).Correlation
	if got := must.Get(Find(t.Context(), f, quick(3, 3e5))); want > 0.17 || got.Interval[1] < want {
		t.Errorf("%s with the interval %v, want at least %v", got.Status, got.Interval, want)
	}
}

func TestAClassicalAnswerStandsBesideANonClassicalOne(t *testing.T) {
	for _, n := range []int{8, 24} {
		hidden := must.Get(field.RandomPoly(field.MustSpace(2, n), 2, rng.New(7))).Add(parsed("x1/4 + x2/4", 2, n))
		r := must.Get(Find(t.Context(), oracle.FromPoly(hidden), Settings{Degree: 2, Effort: 0.1}))
		if classical := r.Classical(); r.Correlation < 0.999 || classical.Poly == nil || !classical.Poly.IsClassical() || math.Abs(classical.Correlation-math.Sqrt(0.5)) > 0.02 {
			t.Errorf("n = %d: correlation %v, and %v for %v", n, r.Correlation, classical.Correlation, classical.Poly)
		}
	}
}

func TestASearchThatIsCutShortKeepsItsBestAnswer(t *testing.T) {
	f := testfn.Majority(41)
	// onCubics calls stop when the search turns to the cubics, with a quadratic in hand.
	onCubics := func(ctx context.Context, stop func()) context.Context {
		return run.WithProgress(ctx, func(p run.Progress) {
			if strings.HasPrefix(p.Stage, "growing degree 3") && strings.HasSuffix(p.Stage, " 65536 points") {
				stop()
			}
		})
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := Find(onCubics(ctx, cancel), f, quick(3, 0))
	if !errors.Is(err, context.Canceled) || r.Status != Interrupted || r.Interval[0] < 0.12 {
		t.Errorf("interrupted: %s with the interval %v (%v)", r.Status, r.Interval, err)
	}
	// An oracle that never answers stands for one that is slower than the limit.
	stalled := must.Get(oracle.New(oracle.Func{Space: f.Space(), Values: func(ctx context.Context, _ []uint8, _ field.Points) error {
		<-ctx.Done()
		return ctx.Err()
	}}))
	if r, err = Find(t.Context(), stalled, Settings{Degree: 3, TimeLimit: time.Millisecond}); err != nil || r.Status != TimeLimit || r.Poly != nil {
		t.Errorf("out of time: %s (%v)", r.Status, err)
	}
}

// Growing fits its samples well even where nothing is there; only fresh points may judge.
func TestGrowingAddsNothingToAFunctionThatIsNoiseBeyondItsPeaks(t *testing.T) {
	s := field.MustSpace(2, 40)
	for seed := range uint64(3) {
		noise := oracle.Random(s, seed)
		// x1 shows through where x2 = x3 = 0, so the best correlation of all is 1/4.
		f := must.Get(oracle.Sum(oracle.FromPoly(parsed("x1", 2, 40)), must.Get(oracle.Product(noise, oracle.FromPoly(parsed("x2*x3 + x2 + x3", 2, 40))))))
		settings := quick(3, 2e5)
		settings.Seed = seed
		if r := must.Get(Find(t.Context(), f, settings)); r.Poly.String() != "x1" || r.Interval[0] > 0.25 {
			t.Errorf("seed %d: %v, with the interval %v", seed, r.Poly, r.Interval)
		}
	}
}

func TestRealValuesMayHaveAnySize(t *testing.T) {
	for _, n := range []int{6, 24} {
		hidden := parsed("x1*x2 + x4", 2, n)
		for _, size := range []float64{1e-70, 3, 1e80} {
			f := must.Get(oracle.New(oracle.Func{Space: hidden.Space(), Reals: func(_ context.Context, dst []float64, points field.Points) error {
				for i := range dst {
					dst[i] = size * real(hidden.Phase(points.Row(i)))
				}
				return nil
			}}))
			r := must.Get(Find(t.Context(), f, Settings{Degree: 2, MinCorrelation: size / 2}))
			if !r.Poly.Equal(hidden) || math.Abs(r.Correlation/size-1) > 1e-9 || r.Interval[0] < size/2 || r.Queries != f.Queries() {
				t.Errorf("n = %d, size %g: %v with correlation %g, in %d queries of %d", n, size, r.Poly, r.Correlation, r.Queries, f.Queries())
			}
		}
	}
}
