package fourier

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"reflect"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/phasor"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// planted is a function whose spectrum is known, up to terms that are far below
// any threshold.
type planted struct {
	f      *oracle.Oracle
	values map[string]complex128 // by the key of the frequency
}

// mixture is a sum of random characters.
func mixture(s field.Space, seed uint64, weights ...complex128) planted {
	frequencies, roots := field.RandomBasis(s, len(weights), rng.New(seed)), field.Roots(s.P())
	values := map[string]complex128{}
	for i, w := range weights {
		values[frequencies.Row(i).Key()] = w
	}
	return planted{oracle.FromComplexFunc(s, func(x field.Vector) (sum complex128) {
		for i, w := range weights {
			sum += w * roots[frequencies.Row(i).Dot(x)]
		}
		return sum
	}), values}
}

// junta is a table applied to a few random linear forms.
func junta(s field.Space, seed uint64, table *oracle.Table) planted {
	forms := field.RandomBasis(s, table.Space().N(), rng.New(seed))
	values := map[string]complex128{}
	for i, v := range byDefinition(table) {
		values[forms.VecMul(table.Space().At(i)).Key()] = v
	}
	return planted{must.Get(oracle.FromTable(table).Restrict(field.Flat{Offset: table.Space().Zero(), Basis: forms.T()})), values}
}

// noisyLinear has one coefficient of the given size.
func noisyLinear(s field.Space, seed uint64, size float64) planted {
	r := s.Random(rng.New(seed))
	var terms []field.Term
	for i, c := range r.Ints() {
		terms = append(terms, field.Term{Vars: []int{i}, Num: c})
	}
	rate := (1 - size) * (1 - 1/float64(s.P()))
	f := must.Get(oracle.FromPoly(must.Get(field.NewPoly(s, terms...))).Noisy(rate, seed))
	return planted{f, map[string]complex128{r.Key(): complex(size, 0)}}
}

func polyTable(text string, p, n int) *oracle.Table {
	return must.Get(oracle.FromPoly(must.Get(field.ParsePoly(text, p, n))).Tabulate(context.Background()))
}

// check holds a result to everything that it claims.
func (p planted) check(t testing.TB, got Result, threshold float64) {
	t.Helper()
	listed := map[string]bool{}
	for i, c := range got.Coefficients {
		key := c.Frequency.Key()
		if listed[key] || cmplx.Abs(c.Value-p.values[key]) > got.Radius || cmplx.Abs(c.Value)+got.Radius < threshold {
			t.Errorf("listed %v ± %v, but the coefficient is %v", c.Value, got.Radius, p.values[key])
		}
		if i > 0 && phasor.Energy(c.Value) > phasor.Energy(got.Coefficients[i-1].Value) {
			t.Errorf("coefficient %d is out of order", i)
		}
		listed[key] = true
	}
	for key, v := range p.values {
		if cmplx.Abs(v) >= got.CompleteAbove*(1-1e-12) && !listed[key] {
			t.Errorf("missed a coefficient of %v", v)
		}
	}
}

const bent = "x1*x2 + x3*x4 + x5*x6"

func TestGoldreichLevinIsComplete(t *testing.T) {
	space := field.MustSpace
	for name, c := range map[string]struct {
		planted
		threshold float64
	}{
		"noisy linear":        {noisyLinear(space(2, 300), 1, 0.2), 0.2},
		"noisy linear, p = 3": {noisyLinear(space(3, 40), 2, 0.3), 0.25},
		"noisy linear, p = 7": {noisyLinear(space(7, 20), 3, 0.3), 0.3},
		"large p":             {noisyLinear(space(251, 6), 4, 0.6), 0.5},
		"complex weights":     {mixture(space(2, 70), 5, 0.4, -0.25i, 0.2+0.1i, 0.05), 0.2},
		"complex, p = 11":     {mixture(space(11, 12), 6, 0.5i, -0.3, 0.15), 0.25},
		"64 ties":             {junta(space(2, 40), 7, polyTable(bent, 2, 6)), 0.125},
		"64 ties below":       {junta(space(2, 40), 8, polyTable(bent, 2, 6)), 0.22},
		"27 ties":             {junta(space(3, 20), 9, polyTable("x1*x2 + x3^2", 3, 3)), 0.19},
		"every size":          {junta(space(2, 40), 10, must.Get(oracle.Random(space(2, 6), 1).Tabulate(t.Context()))), 0.18},
		"constant":            {junta(space(5, 30), 11, polyTable("2", 5, 1)), 1},
		"random":              {planted{f: oracle.Random(space(2, 64), 12)}, 0.1},
	} {
		t.Run(name, func(t *testing.T) {
			got := must.Get(Spectrum(t.Context(), c.f, c.threshold, Settings{Seed: 1}))
			t.Log(got.Queries, "queries")
			if got.Status != Complete || got.CompleteAbove != c.threshold || got.Radius > c.threshold/8 || got.Queries != c.f.Queries() {
				t.Errorf("%s above %v, radius %v, %d of %d queries", got.Status, got.CompleteAbove, got.Radius, got.Queries, c.f.Queries())
			}
			c.check(t, got, c.threshold)
		})
	}
}

func TestAnswersThatAreRightOnlyOnAverage(t *testing.T) {
	// The space is small enough to read whole, which would list its noise.
	p, coins := mixture(field.MustSpace(2, 4), 1, 0.5, -0.3), rng.New(2)
	exact := must.Get(p.f.Tabulate(t.Context()))
	signs := oracle.FromComplexFunc(exact.Space(), func(x field.Vector) complex128 {
		return complex(math.Copysign(1, real(exact.Phase(x.Index()))+1-2*coins.Float64()), 0)
	})
	got := must.Get(Spectrum(t.Context(), signs, 0.2, Settings{Noisy: true}))
	if p.check(t, got, 0.2); got.Status != Complete || len(got.Coefficients) != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestAnswersThatAreBiased(t *testing.T) {
	// Every answer leans against the coefficient, as far as it is allowed to.
	s, coins := field.MustSpace(2, 30), rng.New(2)
	f := oracle.FromComplexFunc(s, func(x field.Vector) complex128 {
		size := 0.5 - 0.1
		if coins.Float64() < 0.05 {
			size = -1
		}
		return complex(size*float64(1-2*x.At(3)), 0)
	})
	got := must.Get(Spectrum(t.Context(), f, 0.5, Settings{Error: 0.1, Failure: 0.05}))
	if (planted{f, map[string]complex128{s.Unit(3).Key(): 0.5}}).check(t, got, 0.5); got.Status != Complete {
		t.Errorf("got %+v", got)
	}
}

func TestABudgetKeepsTheLargestCoefficients(t *testing.T) {
	for _, threshold := range []float64{0.01, 1e-300} {
		for _, budget := range []int64{1, 9, 100, 5000, 300000} {
			p := noisyLinear(field.MustSpace(2, 64), 1, 0.7)
			got := must.Get(Spectrum(t.Context(), p.f, threshold, Settings{MaxQueries: budget}))
			if got.Status != Incomplete || got.Queries > budget || got.Queries != p.f.Queries() || budget > 5000 && got.CompleteAbove > 0.7 {
				t.Errorf("budget %d: %+v", budget, got)
			}
			if budget >= 5000 && (len(got.Coefficients) == 0 || real(got.Coefficients[0].Value) < 0.5) {
				t.Errorf("budget %d: %+v", budget, got)
			}
			p.check(t, got, threshold)
		}
	}
}

// Locating a frequency of 200 coordinates would take more queries than these.
func TestAFewQueriesEstimateFrequenciesOfLowWeight(t *testing.T) {
	s := field.MustSpace(2, 200)
	f := must.Get(oracle.FromPoly(must.Get(field.ParsePoly("x77", 2, 200))).Noisy(0.35, 1))
	got := must.Get(Spectrum(t.Context(), f, 0.05, Settings{MaxQueries: 3000}))
	(planted{f, map[string]complex128{s.Unit(76).Key(): 0.3}}).check(t, got, 0.05)
	if len(got.Coefficients) == 0 || !got.Coefficients[0].Frequency.Equal(s.Unit(76)) || got.Radius > 0.2 {
		t.Errorf("got %+v", got)
	}
}

func TestSmallBlackBoxesAreReadWhole(t *testing.T) {
	p := mixture(field.MustSpace(3, 6), 1, 0.5, 0.25i)
	if got := must.Get(Spectrum(t.Context(), p.f, 0.25, Settings{})); got.Status != Exact || got.Queries != 729 || len(got.Coefficients) != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestScaledOracles(t *testing.T) {
	p := noisyLinear(field.MustSpace(2, 50), 1, 0.5)
	for scale, want := range map[complex128]int{0: 0, 0.1: 0, 4i: 1} {
		got := must.Get(Spectrum(t.Context(), must.Get(p.f.Scale(scale)), 0.9, Settings{Accuracy: 0.1}))
		if got.Status != Complete || len(got.Coefficients) != want || want > 0 && cmplx.Abs(got.Coefficients[0].Value-scale/2) > got.Radius {
			t.Errorf("scale %v: %+v", scale, got)
		}
	}
}

func TestThreadsDoNotChangeASpectrum(t *testing.T) {
	p := noisyLinear(field.MustSpace(2, 100), 1, 0.2)
	one := must.Get(Spectrum(run.WithThreads(t.Context(), 1), p.f, 0.2, Settings{Seed: 5}))
	many := must.Get(Spectrum(run.WithThreads(t.Context(), 300), p.f, 0.2, Settings{Seed: 5}))
	if !reflect.DeepEqual(one, many) {
		t.Errorf("%+v, then %+v", one, many)
	}
}

func TestSpectrumStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx = run.WithProgress(ctx, func(run.Progress) { cancel() })
	if _, err := Spectrum(ctx, oracle.Random(field.MustSpace(2, 64), 1), 0.01, Settings{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSpectrumRefusesBadSettings(t *testing.T) {
	f := oracle.Random(field.MustSpace(2, 64), 1)
	for _, threshold := range []float64{-1, 0, 16, math.NaN()} {
		if _, err := Spectrum(t.Context(), f, threshold, Settings{}); err == nil {
			t.Errorf("threshold %v was accepted", threshold)
		}
	}
	for _, s := range []Settings{{MaxQueries: -1}, {Confidence: 1}, {Accuracy: math.NaN()}, {Error: -1}, {Error: 0.5}, {Failure: 2}} {
		if _, err := Spectrum(t.Context(), f, 0.5, s); err == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
}

func BenchmarkGoldreichLevin(b *testing.B) {
	for _, c := range []struct {
		p, n      int
		threshold float64
	}{{2, 64, 0.1}, {2, 1024, 0.1}, {2, 1024, 0.04}, {3, 100, 0.1}, {251, 10, 0.1}} {
		b.Run(fmt.Sprintf("p=%d/n=%d/%v", c.p, c.n, c.threshold), func(b *testing.B) {
			p, seed := noisyLinear(field.MustSpace(c.p, c.n), 1, c.threshold), uint64(0)
			for b.Loop() {
				seed++
				got := must.Get(Spectrum(b.Context(), p.f, c.threshold, Settings{Seed: seed}))
				if p.check(b, got, c.threshold); got.Status != Complete {
					b.Error(got.Status)
				}
			}
			b.ReportMetric(float64(p.f.Queries())/float64(b.N), "queries/op")
		})
	}
}
