package fourier

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
)

func sparse(c testfn.Sparse, seed uint64) planted {
	f, values := c.New(seed)
	return planted{f, values}
}

func TestASparseSpectrumCostsFewQueries(t *testing.T) {
	for c, most := range map[testfn.Sparse]int64{
		{P: 2, N: 100, Terms: 100, Weight: 4}:             19391,
		{P: 2, N: 600, Terms: 30, Weight: 4}:              25000,
		{P: 2, N: 100, Terms: 100}:                        22000,
		{P: 3, N: 40, Terms: 30}:                          12000,
		{P: 251, N: 12, Terms: 10}:                        8000,
		{P: 2, N: 60, Terms: 30, Weight: 3, Noise: 0.003}: 12000,
		{P: 5, N: 20, Terms: 10, Noise: 0.1}:              60000,
		{P: 2, N: 22, Terms: 50}:                          12000,
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			p, threshold := sparse(c, 1), 0.5/float64(c.Terms)
			got := must.Get(Spectrum(t.Context(), p.f, threshold, Settings{Seed: 2}))
			if got.Status != Complete || len(got.Coefficients) != c.Terms || got.Queries > most || got.Radius >= threshold {
				t.Errorf("%s: %d coefficients within %v after %d queries", got.Status, len(got.Coefficients), got.Radius, got.Queries)
			}
			p.check(t, got, threshold)
		})
	}
}

// The frequencies of these fill a subspace, so that terms cancel on most points.
func TestSparseSpectraWithStructure(t *testing.T) {
	for _, text := range []string{"x1*x2*x3*x4*x5", bent, "x1*x2*x3 + x1*x4 + x5*x6*x7"} {
		for seed := range uint64(3) {
			p := junta(field.MustSpace(2, 50), seed, polyTable(text, 2, 7))
			got := must.Get(Spectrum(t.Context(), p.f, 0.03, Settings{Seed: seed}))
			if p.check(t, got, 0.03); got.Status != Complete || got.Queries > 60000 {
				t.Errorf("%s, seed %d: %s after %d queries", text, seed, got.Status, got.Queries)
			}
		}
	}
}

func TestCoefficientsOfVeryDifferentSizes(t *testing.T) {
	var weights []complex128
	for i := range 12 {
		weights = append(weights, complex(math.Ldexp(0.5, -i), 0))
	}
	p := mixture(field.MustSpace(2, 80), 1, weights...)
	got := must.Get(Spectrum(t.Context(), p.f, 2e-4, Settings{}))
	if p.check(t, got, 2e-4); got.Status != Complete || got.Queries > 120000 {
		t.Errorf("%s after %d queries", got.Status, got.Queries)
	}
}

func TestASparseSpectrumHonoursAccuracyBudgetAndThreads(t *testing.T) {
	p := sparse(testfn.Sparse{P: 2, N: 50, Terms: 40, Weight: 3}, 1)
	fine := must.Get(Spectrum(run.WithThreads(t.Context(), 1), p.f, 0.01, Settings{Accuracy: 1.2e-3}))
	if p.check(t, fine, 0.01); fine.Status != Complete || fine.Radius > 1.2e-3 {
		t.Errorf("%s within %v", fine.Status, fine.Radius)
	}
	if again := must.Get(Spectrum(run.WithThreads(t.Context(), 5), p.f, 0.01, Settings{Accuracy: 1.2e-3})); !reflect.DeepEqual(fine, again) {
		t.Error("the threads changed the result")
	}
	short := must.Get(Spectrum(t.Context(), p.f, 1e-4, Settings{MaxQueries: 6000}))
	if p.check(t, short, 1e-4); short.Status != Incomplete || len(short.Coefficients) != 40 || short.CompleteAbove > 0.01 {
		t.Errorf("%s above %v, with %d coefficients", short.Status, short.CompleteAbove, len(short.Coefficients))
	}
}

// inUnits returns the real part of p's function times scale, with no bound given.
func inUnits(p planted, scale float64) planted {
	values := map[string]complex128{}
	for key, v := range p.values {
		values[key] = v * complex(scale, 0)
	}
	return planted{must.Get(oracle.New(oracle.Func{Space: p.f.Space(), Reals: func(ctx context.Context, dst []float64, points field.Points) error {
		phases := make([]complex128, len(dst))
		err := p.f.Phases(ctx, phases, points)
		for i, z := range phases {
			dst[i] = scale * real(z)
		}
		return err
	}})), values}
}

func TestRealValuesKeepTheirUnits(t *testing.T) {
	for threshold, p := range map[float64]planted{
		0.02: sparse(testfn.Sparse{P: 2, N: 40, Terms: 20}, 1),
		0.05: sparse(testfn.Sparse{P: 2, N: 40, Terms: 10, Noise: 0.4}, 1),
		0.2:  noisyLinear(field.MustSpace(2, 40), 1, 0.3),
		0.1:  mixture(field.MustSpace(2, 9), 1, 0.5, -0.1),
		7:    mixture(field.MustSpace(2, 40), 1, 0.5),
	} {
		var results []Result
		for _, scale := range []float64{0x1p-200, 0x1p200} {
			scaled := inUnits(p, scale)
			got := must.Get(Spectrum(t.Context(), scaled.f, threshold*scale, Settings{}))
			if got.Status == Exact {
				got.Radius = 1e-12 * scale
			}
			if scaled.check(t, got, threshold*scale); got.Status == Incomplete {
				t.Errorf("threshold %v, scale %v: %+v", threshold, scale, got)
			}
			results = append(results, got)
		}
		if a, b := results[0], results[1]; a.Queries != b.Queries || len(a.Coefficients) != len(b.Coefficients) {
			t.Errorf("threshold %v: the scale turned %+v into %+v", threshold, a, b)
		}
	}
	if _, err := Spectrum(t.Context(), inUnits(mixture(field.MustSpace(2, 40), 1, 0.5), 1e-200).f, 1e-201, Settings{}); err == nil {
		t.Error("values whose squares underflow were accepted")
	}
}

// The first samples see only small values, so their bound is soon out of date.
func TestARareLargeValueRaisesTheBound(t *testing.T) {
	values := make([]float64, 1<<9)
	values[0], values[1] = 512, 0.5
	table := must.Get(oracle.NewRealTable(field.MustSpace(2, 9), values))
	p := inUnits(junta(field.MustSpace(2, 40), 1, table), 1)
	p.check(t, must.Get(Spectrum(t.Context(), p.f, 0.9, Settings{MaxQueries: 60000})), 0.9)
}
