package decompose

import (
	"context"
	"math"
	"math/cmplx"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

// With no phase to take in, the rest is f, and its norm is known by brute force.
func TestCertifiedJustAboveTheNormAndNotJustBelow(t *testing.T) {
	for _, c := range []struct{ p, n, degree int }{{2, 5, 1}, {2, 4, 2}, {3, 2, 2}} {
		f := must.Get(randomTable(t, c.p, c.n, 5).Scale(0.5))
		norm := naiveNorm(f.Space(), everywhere(t, f), c.degree+1)
		for _, share := range []float64{0.999, 1.001} {
			r := checked(t, f, Settings{Degree: c.degree, Epsilon: share * norm, MinCorrelation: 0.9, Effort: 0.01})
			if len(r.Terms) > 0 || (r.Status == Certified) != (share > 1) {
				t.Errorf("%v, epsilon %v of the norm: %s with %d terms", c, share, r.Status, len(r.Terms))
			}
		}
	}
}

// The indicator of a subspace of density q has the U^k norm q^((k+1)/2^k), which
// meets the bound by an L^q norm: a sample is all that keeps a certificate honest.
func TestASampledCertificateIsNeverBelowTheNorm(t *testing.T) {
	const degree, norm = 2, 0.25
	corner := must.Get(field.ParsePoly("x1*x2*x3*x4", 2, 30))
	f := oracle.FromComplexFunc(corner.Space(), func(x field.Vector) complex128 { return complex(float64(corner.Eval(x)), 0) })
	for seed := range uint64(8) {
		for _, share := range []float64{0.995, 1.15} {
			r := checked(t, f, Settings{Degree: degree, Epsilon: share * norm, MinCorrelation: 0.9, MaxQueries: 30000, Seed: seed})
			if (r.Status == Certified) != (share > 1) || r.Residual.NormInterval[0] > norm || r.Residual.NormInterval[1] < norm {
				t.Errorf("seed %d, epsilon %v of the norm: %s, in %v", seed, share, r.Status, r.Residual.NormInterval)
			}
		}
	}
}

// Values of 1 on a set of density q escape Q queries with probability e^(-qQ).
func TestACertificateTakesTheQueriesThatItsConfidenceNeeds(t *testing.T) {
	const epsilon, delta = 0.01, 1e-12
	zero := oracle.FromComplexFunc(field.MustSpace(2, 30), func(field.Vector) complex128 { return 0 })
	r := checked(t, zero, Settings{Degree: 2, Epsilon: epsilon, Confidence: 1 - delta, MaxQueries: 600000})
	unseen := -math.Log(delta) / float64(r.Residual.Queries)
	if r.Status != Certified || r.Residual.NormInterval[1] < math.Sqrt(unseen) {
		t.Errorf("%s: at most %v after %d queries", r.Status, r.Residual.NormInterval[1], r.Residual.Queries)
	}
}

func TestRealValuesKeepTheirUnits(t *testing.T) {
	for i, c := range []struct {
		n     int
		scale float64
	}{{10, 1e12}, {24, 1e-12}, {24, 300}} {
		polys := []*field.Poly{must.Get(field.ParsePoly("x1*x2 + x3*x4 + x5*x6", 2, c.n)), must.Get(field.ParsePoly("x2*x7 + x8*x9 + x10", 2, c.n))}
		f := must.Get(oracle.New(oracle.Func{Space: polys[0].Space(), Reals: func(_ context.Context, dst []float64, points field.Points) error {
			first, second := evaluate(polys[0], points), evaluate(polys[1], points)
			for i := range dst {
				dst[i] = c.scale * real(7*first.roots[first.nums[i]]-3*second.roots[second.nums[i]])
			}
			return nil
		}}))
		r := must.Get(Decompose(t.Context(), f, Settings{Degree: 2, Epsilon: c.scale, Method: methods[i], Classical: true}))
		want := []Term{{complex(7*c.scale, 0), polys[0]}, {complex(-3*c.scale, 0), polys[1]}}
		if r.Status != Certified || !sameTerms(r.Terms, want, 0.2*c.scale) || cmplx.Abs(valuesAt(t, r.Rest, field.NewMatrix(f.Space(), 1))[0]) > c.scale {
			t.Errorf("%v, %s: %s, %v: %s", c, methods[i], r.Status, r.Terms, r.Message)
		}
	}
}

func TestAFewSmallValuesCertifyNothingWithoutABound(t *testing.T) {
	f := must.Get(oracle.New(oracle.Func{Space: field.MustSpace(2, 30), Reals: func(context.Context, []float64, field.Points) error { return nil }}))
	if r := checked(t, f, Settings{Degree: 2, Epsilon: 0.1, MaxQueries: 1}); r.Status == Certified {
		t.Errorf("certified after %d queries", r.Queries)
	}
}
