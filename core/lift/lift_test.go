package lift

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"reflect"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func planted(p, n, degree int, rate float64) testfn.Planted {
	return testfn.Planted{P: p, N: n, Degree: degree, Rate: rate}
}

func TestPlantedPolynomialsComeBackExactly(t *testing.T) {
	for i, c := range []testfn.Planted{
		planted(2, 1, 3, 0), planted(2, 3, 3, 0), planted(2, 9, 3, 0.05), planted(2, 13, 3, 0.2), planted(2, 15, 3, 0.2),
		planted(2, 33, 3, 0.25), planted(2, 20, 4, 0.05), planted(2, 65, 2, 0.3), planted(2, 300, 1, 0.4), planted(2, 40, 3, 0),
		planted(3, 1, 3, 0), planted(3, 13, 3, 0.3), planted(3, 30, 2, 0.4), planted(5, 8, 3, 0.3), planted(11, 6, 3, 0.3),
		planted(7, 50, 1, 0.6), planted(251, 1, 2, 0.3), planted(251, 4, 3, 0.3), planted(101, 6, 2, 0.3),
	} {
		f := must.Get(c.New(uint64(i)))
		for name, search := range map[string]func(context.Context, *oracle.Oracle, Settings) (Result, error){"Decode": Decode, "Find": Find} {
			before := f.Oracle.Queries()
			r := must.Get(search(t.Context(), f.Oracle, Settings{Degree: c.Degree, Seed: uint64(i)}))
			// Over a large field a correlation hardly depends on the constant.
			if r.Status != Found || !r.Poly.Equal(f.Reference) && (name == "Decode" || c.P < 100 || r.Poly.Sub(f.Reference).Degree() > 0) {
				t.Errorf("%s, %v: wrong answer, status %s %s", name, c, r.Status, r.Message)
			}
			if r.Queries != f.Oracle.Queries()-before {
				t.Errorf("%s, %v: reported %d queries of %d", name, c, r.Queries, f.Oracle.Queries()-before)
			}
			if !r.Exact && (r.Interval[0] > f.Correlation+0.02 || r.Interval[1] < f.Correlation-0.02) {
				t.Errorf("%s, %v: the interval %v misses %v", name, c, r.Interval, f.Correlation)
			}
		}
	}
}

func TestQueriesStayNearTheShannonLimit(t *testing.T) {
	c := planted(2, 64, 3, 0.25)
	f := must.Get(c.New(1))
	r := must.Get(Decode(t.Context(), f.Oracle, Settings{Degree: 3, Seed: 1}))
	if limit := c.ShannonLimit(); math.Abs(limit-231800) > 100 || float64(r.Queries) > 2.5*limit || !r.Poly.Equal(f.Reference) {
		t.Errorf("%d queries, against a limit of %.0f", r.Queries, limit)
	}
}

func TestFiguresMatchACountByHand(t *testing.T) {
	f := must.Get(planted(2, 18, 2, 0.3).New(2))
	table := must.Get(f.Oracle.Tabulate(t.Context()))
	distance := 0
	for i, v := range must.Get(f.Reference.Table()) {
		distance += int(v) ^ int(table.Value(i))
	}
	correlation := 1 - 2*float64(distance)/float64(table.Len())
	whole := must.Get(Decode(t.Context(), oracle.FromTable(table), Settings{Degree: 2}))
	if !whole.Exact || whole.Distance != int64(distance) || whole.Correlation != correlation || whole.Optimal {
		t.Errorf("on the table: %+v, want distance %d", whole, distance)
	}
	asked := 0
	box := oracle.FromFunc(table.Space(), func(x field.Vector) int { asked++; return int(table.Value(x.Index())) })
	sampled := must.Get(Decode(t.Context(), box, Settings{Degree: 2}))
	if sampled.Exact || sampled.Queries != int64(asked) || sampled.Interval[0] > correlation || sampled.Interval[1] < correlation {
		t.Errorf("on the black box: %+v after %d calls, want correlation %v", sampled, asked, correlation)
	}
}

func TestRandomFunctionsGiveNothing(t *testing.T) {
	for _, c := range []struct {
		p, n, degree int
		want         Status
	}{{2, 64, 3, BudgetExhausted}, {2, 200, 1, BudgetExhausted}, {5, 20, 2, BudgetExhausted}, {2, 11, 2, NotFound}, {3, 7, 3, NotFound}} {
		f := oracle.Random(field.MustSpace(c.p, c.n), 3)
		r := must.Get(Find(t.Context(), f, Settings{Degree: c.degree, MaxQueries: 10000, Effort: 0.2}))
		if r.Status != c.want || r.Poly != nil || r.Queries > 10000 || !strings.Contains(r.Message, "--max-queries") {
			t.Errorf("%+v: got %+v", c, r)
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, c := range []struct {
		planted testfn.Planted
		budget  int64
		want    Status
	}{{planted(2, 36, 3, 0.2), 0, Found}, {planted(2, 36, 3, 0.2), 40000, BudgetExhausted}, {planted(3, 14, 3, 0.2), 0, Found}, {planted(2, 90, 2, 0.3), 0, Found}} {
		var results [2]Result
		for i := range results {
			r := must.Get(Decode(run.WithThreads(t.Context(), 1+2*i), must.Get(c.planted.New(4)).Oracle, Settings{Degree: c.planted.Degree, Seed: 5, MaxQueries: c.budget}))
			if r.Status == Found {
				r.Message, r.Poly, r.others = r.Poly.String(), nil, nil
			}
			results[i] = r
		}
		if results[0].Status != c.want || !reflect.DeepEqual(results[0], results[1]) {
			t.Errorf("%v: %s after %d queries, and %s after %d", c.planted, results[0].Status, results[0].Queries, results[1].Status, results[1].Queries)
		}
	}
}

func TestStructuredFunctionsReachTheirCorrelation(t *testing.T) {
	for _, c := range []struct {
		family string
		p, n   int
	}{{"majority", 2, 22}, {"product", 2, 22}, {"half", 2, 22}, {"quadric", 2, 22}, {"s4", 2, 22}, {"eighth", 2, 22}, {"quadric", 3, 12}, {"quadratic-cosine", 3, 14}} {
		f := must.Get(testfn.New(c.family, c.p, c.n, 6))
		r := must.Get(Find(t.Context(), f.Oracle, Settings{Degree: 3, Seed: 6}))
		if r.Status != Found || r.Correlation < f.Correlation-0.02 || r.Poly.IsClassical() != f.Reference.IsClassical() {
			t.Errorf("%+v: %s with correlation %v, want %v", c, r.Status, r.Correlation, f.Correlation)
		}
	}
}

func TestNonClassicalPhasesUnderAnyGlobalPhase(t *testing.T) {
	for degree := 2; degree <= 3; degree++ {
		hidden := must.Get(field.RandomNonClassical(field.MustSpace(2, 26), degree, rng.New(7)))
		f := must.Get(must.Get(oracle.FromPoly(hidden).Noisy(0.15, 7)).Scale(cmplx.Rect(0.6, 1)))
		r := must.Get(Find(t.Context(), f, Settings{Degree: degree}))
		if r.Status != Found || r.Poly.Sub(hidden).Degree() > 0 || math.Abs(r.Correlation-0.42) > 0.01 {
			t.Fatalf("degree %d: %s with correlation %v", degree, r.Status, r.Correlation)
		}
		origin := hidden.Space().Zero()
		if want := cmplx.Rect(0.42, 1) * hidden.Phase(origin) / r.Poly.Phase(origin); cmplx.Abs(r.Mean-want) > 0.01 {
			t.Errorf("degree %d: mean %v, want %v", degree, r.Mean, want)
		}
	}
}

// Errors of 0, 2 and 3 in these shares cancel in e(f/5), so only 2f shows the cubic.
func TestDecodeSearchesMultiplierAndConstant(t *testing.T) {
	s := field.MustSpace(5, 9)
	hidden := must.Get(field.RandomPoly(s, 3, rng.New(8)))
	errs := oracle.FromFunc(s, func(x field.Vector) int {
		if u := rng.Derive(1, x.Words()...) % 1000; u >= 447 {
			return 2 + int(u%2)
		}
		return 0
	})
	r := must.Get(Decode(t.Context(), must.Get(oracle.Sum(oracle.FromPoly(hidden), errs)), Settings{Degree: 3}))
	if r.Status != Found || !r.Poly.Equal(hidden) || math.Abs(r.Agreement-0.447) > 0.03 {
		t.Errorf("%s with agreement %v", r.Status, r.Agreement)
	}
}

func TestListGivesEveryTermAboveTheThreshold(t *testing.T) {
	s, r := field.MustSpace(2, 24), rng.New(9)
	var hidden []*field.Poly
	var terms []*oracle.Oracle
	for _, weight := range []complex128{0.5, 0.35i, -0.1} {
		hidden = append(hidden, must.Get(field.RandomPoly(s, 2, r)))
		terms = append(terms, must.Get(oracle.FromPoly(hidden[len(hidden)-1]).Scale(weight)))
	}
	list := must.Get(List(t.Context(), must.Get(oracle.Sum(terms...)), 0.25, 0, Settings{Degree: 2}))
	if list.Status != Found || len(list.Phases) != 2 {
		t.Fatalf("%s with %d phases: %s", list.Status, len(list.Phases), list.Message)
	}
	for i, want := range []float64{0.5, 0.35} {
		if got := list.Phases[i]; got.Poly.Sub(hidden[i]).Degree() > 0 || math.Abs(got.Correlation-want) > 0.01 {
			t.Errorf("phase %d has correlation %v", i, got.Correlation)
		}
	}
}

func TestFromLiftsOnlyARightSeed(t *testing.T) {
	f, r := must.Get(planted(2, 24, 3, 0.02).New(10)), rng.New(10)
	flat := field.RandomFlat(f.Oracle.Space(), 7, r)
	right := must.Get(From(t.Context(), f.Oracle, flat, must.Get(f.Reference.Restrict(t.Context(), flat)), Settings{Degree: 3}))
	wrong := must.Get(From(t.Context(), f.Oracle, flat, must.Get(field.RandomPoly(flat.Domain(), 3, r)), Settings{Degree: 3}))
	if right.Status != Found || !right.Poly.Equal(f.Reference) || wrong.Status == Found {
		t.Errorf("the right seed gave %s, and a wrong one %s", right.Status, wrong.Status)
	}
}

func TestSizesCanBeSetByHand(t *testing.T) {
	f := must.Get(planted(2, 30, 3, 0.2).New(11))
	for _, s := range []Settings{{SeedDim: 15, SliceDim: 11, BlockDim: 5}, {SeedDim: 1, SliceDim: 1, BlockDim: 1}, {Correlation: 0.6}} {
		s.Degree = 3
		if r := must.Get(Decode(t.Context(), f.Oracle, s)); r.Status != Found || !r.Poly.Equal(f.Reference) {
			t.Errorf("%+v: %s", s, r.Status)
		}
	}
}

func TestBadSettingsAndCancellation(t *testing.T) {
	f := oracle.Random(field.MustSpace(2, 600), 1)
	for want, s := range map[string]Settings{
		"degree 0": {}, "degree 5": {Degree: 5}, "time limit": {Degree: 3, TimeLimit: -1}, "effort": {Degree: 1, Effort: math.NaN()},
		"negative": {Degree: 1, MaxQueries: -1}, "seed of dimension": {Degree: 1, SeedDim: 40}, "confidence": {Degree: 1, Confidence: 1},
	} {
		if _, err := Find(t.Context(), f, s); err == nil || !strings.Contains(err.Error(), want) || f.Queries() > 0 {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	stopper := oracle.FromFunc(f.Space(), func(field.Vector) int { cancel(); return 0 })
	if _, err := Find(ctx, stopper, Settings{Degree: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAWeakLinearPhaseIsFoundAtAnyDegree(t *testing.T) {
	f := must.Get(planted(2, 50, 1, 0.44).New(12))
	r := must.Get(Decode(t.Context(), f.Oracle, Settings{Degree: 3, MaxQueries: 100000, Effort: 0.1}))
	if r.Status != Found || !r.Poly.Equal(f.Reference) {
		t.Errorf("%s: %s", r.Status, r.Message)
	}
}

func TestALowThresholdLosesNoPhase(t *testing.T) {
	s, r := field.MustSpace(2, 30), rng.New(13)
	term := func(weight complex128) *oracle.Oracle {
		return must.Get(oracle.FromPoly(must.Get(field.RandomPoly(s, 2, r))).Scale(weight))
	}
	f := must.Get(oracle.Sum(term(0.6), term(0.4)))
	list := must.Get(List(t.Context(), f, 0.01, math.MaxInt, Settings{Degree: 2, MaxQueries: 2e6}))
	if list.Status != Found || len(list.Phases) != 2 {
		t.Errorf("%s with %d phases", list.Status, len(list.Phases))
	}
}

func TestAFaintFunctionIsVerified(t *testing.T) {
	hidden := must.Get(field.ParsePoly("x1*x2 + x7*x30 + x3", 2, 30))
	f := oracle.FromComplexFunc(hidden.Space(), func(x field.Vector) complex128 { return 0.0005 * hidden.Phase(x) })
	if r := must.Get(Find(t.Context(), f, Settings{Degree: 2})); r.Status != Found || !r.Poly.Equal(hidden) || r.Interval[0] <= 0 {
		t.Errorf("%s, with the interval %v", r.Status, r.Interval)
	}
}

func TestAListOnATableHoldsEveryLargeCoefficient(t *testing.T) {
	s := field.MustSpace(2, 10)
	table := must.Get(oracle.Random(s, 14).Tabulate(t.Context()))
	want := 0
	for frequency := range table.Len() {
		sum := 0
		for x, v := range table.Values() {
			sum += 1 - 2*(int(v)^s.At(x).Dot(s.At(frequency)))
		}
		if max(sum, -sum) >= 82 {
			want++
		}
	}
	list := must.Get(List(t.Context(), oracle.FromTable(table), 82.0/1024, 0, Settings{Degree: 1}))
	if len(list.Phases) != want || want < 5 || list.Queries != 1024 {
		t.Errorf("%d phases in %d queries, want %d", len(list.Phases), list.Queries, want)
	}
}
