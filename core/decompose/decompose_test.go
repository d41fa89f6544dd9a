package decompose

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

var methods = []Method{Greedy, WeakRegularity, Truncated}

// mixture returns 0.5·e(A/p) + 0.3i·e(B/p) - 0.2·e(C/p) and its terms.
func mixture(p, n, degree int, seed uint64) (*oracle.Oracle, []Term) {
	space, r := field.MustSpace(p, n), rng.New(seed)
	var terms []Term
	for _, weight := range []complex128{0.5, 0.3i, -0.2} {
		poly := must.Get(field.RandomPoly(space, degree, r))
		terms = append(terms, Term{weight, poly.Sub(must.Get(field.NewPoly(space, field.Term{Num: poly.Eval(space.Zero())})))})
	}
	return must.Get(sumOf(space, terms)), terms
}

func sameTerms(got, want []Term, within float64) bool {
	return slices.EqualFunc(got, want, func(a, b Term) bool {
		return a.Poly.Equal(b.Poly) && cmplx.Abs(a.Weight-b.Weight) <= within
	})
}

func valuesAt(t *testing.T, o *oracle.Oracle, points field.Points) []complex128 {
	values := make([]complex128, points.Rows())
	if o == nil {
		return values
	}
	if err := o.Phases(t.Context(), values, points); err != nil {
		t.Fatal(err)
	}
	return values
}

// checked runs Decompose and checks what every result promises.
func checked(t *testing.T, f *oracle.Oracle, s Settings) Result {
	t.Helper()
	before := f.Queries()
	r, err := Decompose(t.Context(), f, s)
	if err != nil {
		t.Fatal(err)
	}
	if asked := f.Queries() - before; r.Queries != asked || s.MaxQueries > 0 && asked > s.MaxQueries {
		t.Errorf("%d queries reported, %d made, %d allowed", r.Queries, asked, s.MaxQueries)
	}
	if certified := r.Residual.NormInterval[1] <= s.Epsilon; certified != (r.Status == Certified) || !certified && r.Message == "" {
		t.Errorf("status %s (%q) with a norm in %v", r.Status, r.Message, r.Residual.NormInterval)
	}
	points := field.RandomMatrix(f.Space(), 200, rng.New(99))
	structured, rest, excess := valuesAt(t, r.Structured, points), valuesAt(t, r.Rest, points), valuesAt(t, r.Excess, points)
	for i, want := range valuesAt(t, f, points) {
		var sum complex128
		for _, term := range r.Terms {
			sum += term.Weight * term.Poly.Phase(points.Row(i))
		}
		if cmplx.Abs(sum-structured[i]) > 1e-9 || cmplx.Abs(sum+rest[i]+excess[i]-want) > 1e-9 {
			t.Fatalf("%s: terms %v, structured %v, rest %v and excess %v do not make %v", s.Method, sum, structured[i], rest[i], excess[i], want)
		}
	}
	for i, term := range r.Terms {
		if term.Poly.Degree() > s.Degree || slices.ContainsFunc(r.Terms[:i], func(u Term) bool { return u.Poly.Equal(term.Poly) }) {
			t.Errorf("%v is of too high a degree, or repeated", term.Poly)
		}
	}
	return r
}

// naiveNorm returns the U^k norm of a table by its recursive definition.
func naiveNorm(space field.Space, values []complex128, k int) float64 {
	if k == 1 {
		var sum complex128
		for _, z := range values {
			sum += z
		}
		return cmplx.Abs(sum) / float64(len(values))
	}
	power, derivative := 0.0, make([]complex128, len(values))
	for h := range values {
		for x, z := range values {
			derivative[x] = values[space.At(x).Add(space.At(h)).Index()] * cmplx.Conj(z)
		}
		power += math.Pow(naiveNorm(space, derivative, k-1), math.Ldexp(1, k-1)) / float64(len(values))
	}
	return math.Pow(power, math.Ldexp(1, -k))
}

func randomTable(t *testing.T, p, n int, seed uint64) *oracle.Oracle {
	return oracle.FromTable(must.Get(oracle.Random(field.MustSpace(p, n), seed).Tabulate(t.Context())))
}

func everywhere(t *testing.T, o *oracle.Oracle) []complex128 {
	return valuesAt(t, o, field.Whole(o.Space()).Points())
}

func TestMixturesInBlackBoxes(t *testing.T) {
	for i, c := range []struct{ p, n, degree int }{{2, 18, 3}, {2, 20, 2}, {5, 9, 1}} {
		f, want := mixture(c.p, c.n, c.degree, 1)
		r := checked(t, f, Settings{Degree: c.degree, Epsilon: 0.1, Method: methods[i]})
		if r.Status != Certified || r.Exact || !sameTerms(r.Terms, want, 0.01) {
			t.Errorf("%v, %s: status %s, %d terms", c, methods[i], r.Status, len(r.Terms))
		}
	}
}

// Phases that tie here differ freely wherever the rest is zero.
func TestTermsLeaveOutVariablesThatDoNotMatter(t *testing.T) {
	for _, n := range []int{13, 20} {
		r := checked(t, oracle.FromPoly(must.Get(field.ParsePoly("x1*x2*x3", 2, n))), Settings{Degree: 2, Epsilon: 0.3, Effort: 0.1})
		if r.Status != Certified || len(r.Terms) != 4 {
			t.Errorf("n = %d: status %s, %d terms", n, r.Status, len(r.Terms))
		}
		for _, term := range r.Terms {
			if _, err := term.Poly.WithDim(3); err != nil {
				t.Errorf("n = %d: the term %v", n, term.Poly)
			}
		}
	}
}

func TestGreedyStopsAtEpsilon(t *testing.T) {
	f, want := mixture(2, 40, 1, 1)
	r := checked(t, f, Settings{Degree: 1, Epsilon: 0.25})
	if r.Status != Certified || !sameTerms(r.Terms, want[:2], 0.01) || r.Residual.NormInterval[1] < 0.2 {
		t.Errorf("status %s, %d terms, norm in %v", r.Status, len(r.Terms), r.Residual.NormInterval)
	}
}

func TestTablesReachEpsilonAndReportTheTrueNorm(t *testing.T) {
	for _, c := range []struct{ p, n, degree int }{{2, 5, 1}, {2, 5, 2}, {2, 4, 3}, {3, 3, 2}, {5, 2, 1}} {
		for _, method := range methods {
			f := randomTable(t, c.p, c.n, 3)
			r := checked(t, f, Settings{Degree: c.degree, Epsilon: 0.25, Method: method, Effort: 0.01})
			want := naiveNorm(f.Space(), everywhere(t, r.Rest), c.degree+1)
			if r.Status != Certified || !r.Exact || math.Abs(r.Residual.Norm-want) > 1e-6 || r.Queries != int64(f.Table().Len()) {
				t.Errorf("%v, %s: status %s, norm %v, true norm %v, %d queries", c, method, r.Status, r.Residual.Norm, want, r.Queries)
			}
		}
	}
}

func TestGreedyRestIsOrthogonalToItsPhases(t *testing.T) {
	r := checked(t, randomTable(t, 3, 4, 1), Settings{Degree: 2, Epsilon: 0.01, MaxPhases: 6, Effort: 0.01})
	if r.Status != PhaseLimit || len(r.Terms) != 6 || !strings.Contains(r.Message, "random table") {
		t.Fatalf("status %s, %d terms: %s", r.Status, len(r.Terms), r.Message)
	}
	rest := everywhere(t, r.Rest)
	for _, term := range r.Terms {
		var sum complex128
		for i, z := range everywhere(t, oracle.FromPoly(term.Poly)) {
			sum += rest[i] * cmplx.Conj(z)
		}
		if cmplx.Abs(sum) > 1e-9 {
			t.Errorf("the rest has the sum %v against %v", sum, term.Poly)
		}
	}
}

// build gives a model on all of a table the polynomials of some texts.
func build(t *testing.T, f *oracle.Oracle, method Method, texts ...string) *pursuit {
	p := newPursuit(f, nil, Settings{Degree: 3, Method: method})
	if err := p.read(t.Context()); err != nil {
		t.Fatal(err)
	}
	for _, text := range texts {
		c, err := p.fit.column(t.Context(), must.Get(field.ParsePoly(text, f.Space().P(), f.Space().N())))
		if err == nil {
			err = p.model.add(t.Context(), c)
		}
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
	}
	return p
}

func TestGreedyDropsAPhaseThatLaterOnesReplace(t *testing.T) {
	space := field.MustSpace(2, 4)
	want := []Term{{0.6, must.Get(field.ParsePoly("x1", 2, 4))}, {0.4i, must.Get(field.ParsePoly("x2", 2, 4))}}
	got := build(t, must.Get(sumOf(space, want)), Greedy, "x1*x2", "x1", "x2").model.terms()
	if !sameTerms(got, want, 1e-12) {
		t.Errorf("terms %v", got)
	}
}

// The polynomials are dependent: twice the second is the first.
func TestWeakRegularityIsTheMeanOnLevelSets(t *testing.T) {
	f, texts := randomTable(t, 2, 7, 1), []string{"x1*x2 + x3", "x1*x2/4 + x3/4 + x4*x5/2", "x6/8 + x1*x5*x7/2"}
	p := build(t, f, WeakRegularity, texts...)
	keys, values := make([][3]int, 128), everywhere(t, f)
	sums, counts := map[[3]int]complex128{}, map[[3]int]complex128{}
	for i := range keys {
		for j, text := range texts {
			keys[i][j] = must.Get(field.ParsePoly(text, 2, 7)).Eval(f.Space().At(i))
		}
		sums[keys[i]] += values[i]
		counts[keys[i]]++
	}
	byLookup, byTerms := everywhere(t, must.Get(p.model.structured(f.Space()))), everywhere(t, must.Get(sumOf(f.Space(), p.model.terms())))
	for i, key := range keys {
		if want := sums[key] / counts[key]; cmplx.Abs(byLookup[i]-want) > 1e-9 || cmplx.Abs(byTerms[i]-want) > 1e-9 {
			t.Fatalf("point %d: %v and %v, want %v", i, byLookup[i], byTerms[i], want)
		}
	}
	if got := len(p.model.terms()); got > 4*8 {
		t.Errorf("%d terms, but the polynomials generate a group of 32", got)
	}
}

func TestWeakRegularityStopsAtItsLimitOfCells(t *testing.T) {
	f, _ := mixture(101, 2, 1, 1)
	if r := checked(t, f, Settings{Degree: 1, Epsilon: 0.01, Method: WeakRegularity}); r.Status != PhaseLimit || len(r.Terms) != 1 {
		t.Errorf("status %s, %d terms", r.Status, len(r.Terms))
	}
}

func TestTruncatedKeepsItsBounds(t *testing.T) {
	const bound = 1.05
	r := checked(t, randomTable(t, 2, 6, 1), Settings{Degree: 2, Epsilon: 0.01, Method: Truncated, Bound: bound, MaxPhases: 2, Effort: 0.01})
	for _, z := range everywhere(t, r.Rest) {
		if cmplx.Abs(z) > bound+1e-12 {
			t.Fatalf("the rest has the value %v", z)
		}
	}
	if mean := norm(everywhere(t, r.Excess), 1); mean == 0 || mean > 1/(2*bound) || math.Abs(mean-r.ExcessMean) > 1e-9 {
		t.Errorf("the excess has mean modulus %v, reported as %v", mean, r.ExcessMean)
	}
}

// The rest here has modulus 1.8 where a value is flipped, and a norm that
// sampling cannot show to be small.
func TestNoiseIsNotCertifiedAndNotDecomposed(t *testing.T) {
	_, terms := mixture(2, 24, 2, 1)
	f := must.Get(oracle.FromPoly(terms[0].Poly).Noisy(0.1, 1))
	r := checked(t, f, Settings{Degree: 2, Epsilon: 0.2, MinCorrelation: 0.2})
	if r.Status != NoFurtherPhase || !sameTerms(r.Terms, []Term{{0.8, terms[0].Poly}}, 0.01) || !strings.Contains(r.Message, "not certified") {
		t.Errorf("status %s, %d terms: %s", r.Status, len(r.Terms), r.Message)
	}
	table := oracle.FromTable(must.Get(must.Get(f.Restrict(field.Whole(f.Space()).Part(10, 0))).Tabulate(t.Context())))
	if r := checked(t, table, Settings{Degree: 2, Epsilon: 0.01, Effort: 0.1}); r.Status != NoFurtherPhase || len(r.Terms) != 1 {
		t.Errorf("on a table: status %s, %d terms", r.Status, len(r.Terms))
	}
}

func TestEdgeCases(t *testing.T) {
	for _, method := range methods {
		for _, n := range []int{0, 1, 30} {
			space := field.MustSpace(2, n)
			if r := checked(t, must.Get(sumOf(space, nil)), Settings{Degree: 3, Epsilon: 0.1, Method: method}); r.Status != Certified || len(r.Terms) != 0 {
				t.Errorf("zero on %v: status %s, %d terms", space, r.Status, len(r.Terms))
			}
		}
		large := []Term{{-5i, must.Get(field.ParsePoly("x1*x2/4", 2, 3))}}
		if r := checked(t, must.Get(sumOf(large[0].Poly.Space(), large)), Settings{Degree: 3, Epsilon: 1e-6, Method: method}); !sameTerms(r.Terms, large, 1e-9) {
			t.Errorf("%s, beyond the unit disc: terms %v", method, r.Terms)
		}
	}
}

func TestBudgets(t *testing.T) {
	for _, budget := range []int64{1, 7, 100, 5000} {
		for _, method := range methods {
			f, _ := mixture(2, 40, 2, 1)
			if r := checked(t, f, Settings{Degree: 2, Epsilon: 0.1, Method: method, MaxQueries: budget}); r.Status != BudgetExhausted {
				t.Errorf("%s within %d queries: status %s", method, budget, r.Status)
			}
		}
	}
	f, _ := mixture(2, 40, 2, 1)
	if r, err := Decompose(t.Context(), f.Limit(3000), Settings{Degree: 2, Epsilon: 0.1}); err != nil || r.Status != BudgetExhausted {
		t.Errorf("under the oracle's own limit: status %s, error %v", r.Status, err)
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	f, _ := mixture(3, 20, 1, 1)
	var results [2]Result
	for i := range results {
		var err error
		if results[i], err = Decompose(run.WithThreads(t.Context(), i+1), f, Settings{Degree: 1, Epsilon: 0.25, Seed: 4}); err != nil {
			t.Fatal(err)
		}
	}
	if a, b := results[0], results[1]; !sameTerms(a.Terms, b.Terms, 0) || a.Queries != b.Queries || a.Residual != b.Residual {
		t.Errorf("%+v and %+v differ", a, b)
	}
}

func TestInterruptionKeepsTheTermsSoFar(t *testing.T) {
	f, want := mixture(2, 40, 1, 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx = run.WithProgress(ctx, func(p run.Progress) {
		if p.Stage == "searching for phase 2" {
			cancel()
		}
	})
	r, err := Decompose(ctx, f, Settings{Degree: 1, Epsilon: 0.1})
	if !errors.Is(err, context.Canceled) || r.Status != Interrupted || !sameTerms(r.Terms, want[:1], 0.01) || r.Residual.NormInterval[1] < 0.5 {
		t.Errorf("error %v, status %s, %d terms, norm in %v", err, r.Status, len(r.Terms), r.Residual.NormInterval)
	}
}

func TestBadInput(t *testing.T) {
	f := oracle.Random(field.MustSpace(2, 30), 1)
	for want, s := range map[string]Settings{
		"degree 4":    {Degree: 4, Epsilon: 0.1},
		"epsilon":     {Degree: 2, Epsilon: math.NaN()},
		"no method":   {Degree: 2, Epsilon: 0.1, Method: "best"},
		"negative":    {Degree: 2, Epsilon: 0.1, MaxQueries: -1},
		"phases":      {Degree: 2, Epsilon: 0.1, MaxPhases: 1 << 20},
		"applies":     {Degree: 2, Epsilon: 0.1, Bound: 3},
		"above 1":     {Degree: 2, Epsilon: 0.1, Method: Truncated, Bound: 1},
		"confidence":  {Degree: 2, Epsilon: 0.1, Confidence: 1},
		"effort":      {Degree: 2, Epsilon: 0.1, Effort: -1},
		"correlation": {Degree: 2, Epsilon: 0.1, MinCorrelation: -1},
	} {
		if _, err := Decompose(t.Context(), f, s); err == nil || !strings.Contains(err.Error(), want) || f.Queries() > 0 {
			t.Errorf("got %v after %d queries, want an error about %q", err, f.Queries(), want)
		}
	}
	broken := oracle.FromComplexFunc(f.Space(), func(field.Vector) complex128 { return 2 })
	if _, err := Decompose(t.Context(), broken, Settings{Degree: 1, Epsilon: 0.1}); err == nil {
		t.Error("an oracle's error was lost")
	}
}

func BenchmarkMixture(b *testing.B) {
	for _, method := range methods {
		b.Run(string(method), func(b *testing.B) {
			b.ReportAllocs()
			var seed uint64
			var successes, queries float64
			for ; b.Loop(); seed++ {
				f, want := mixture(2, 32, 3, seed)
				r, err := Decompose(b.Context(), f, Settings{Degree: 3, Epsilon: 0.1, Method: method, Seed: seed})
				if err != nil {
					b.Fatal(err)
				}
				if r.Status == Certified && sameTerms(r.Terms, want, 0.02) {
					successes++
				}
				queries += float64(r.Queries)
			}
			b.ReportMetric(successes/float64(seed), "success")
			b.ReportMetric(queries/float64(seed), "queries/op")
		})
	}
}
