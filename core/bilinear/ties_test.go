package bilinear_test

import (
	"testing"

	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// third returns the third derivative of a cubic.
func third(cubic *field.Poly, a, b, c vector) int {
	return must.Get(must.Get(must.Get(cubic.Derivative(a)).Derivative(b)).Derivative(c)).Eval(c)
}

// On a quadric, phi and the draws of psi are cosets of dimension 2 that hold
// the third derivative, although a single parallelogram has dimension 5.
func TestCosetsHoldTheThirdDerivative(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 12), field.MustSpace(3, 8)} {
		f, r := must.Get(testfn.New("quadric", space.P(), space.N(), 1)), rng.New(2)
		phi := must.Get(bilinear.Phi(ctx, f.Oracle, stage.PeakSettings{Pick: stage.Coset}))
		psi := must.Get(bilinear.Psi(ctx, phi, bilinear.PsiSettings{}))
		for met := 0; met < 10; {
			a, b := space.Random(r), space.Random(r)
			peak, ok, _ := phi.At(ctx, a, b)
			if !ok {
				continue
			}
			met++
			ties := must.Get(phi.Ties(ctx, a, b))
			draw, ok, _ := psi.Draw(ctx, a, b, 0)
			z := ties.Kernel().Random(r)
			if want := third(f.Reference, a, b, z); ties.Rows() != 2 || peak.Dot(z) != want || !ok || draw.Dot(z) != want {
				t.Errorf("%v at %v, %v: %d ties, peak %v and draw %v", space, a, b, ties.Rows(), peak, draw)
			}
		}
	}
}

// A survey must not send the engine to a flat of pure noise, nor see ties in it.
func TestSurveySeesNothingInNoise(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 8), field.MustSpace(2, 11), field.MustSpace(3, 5), field.MustSpace(7, 3)} {
		for seed := range uint64(5) {
			if report := must.Get(bilinear.Survey(ctx, oracle.Random(space, seed), seed)); report.Get("share") >= 0.05 && report.Get("margin") >= 1.15 || report.Get("ties") > 0 {
				t.Errorf("%v: %v", space, report)
			}
		}
	}
}

// Where values are dear and a sample looks clean, a lone wrong one is still mended.
func TestLightRepairMendsALoneValue(t *testing.T) {
	space := field.MustSpace(2, 12)
	truth, w, h := randomTensor(space, 1), space.At(1234), space.At(567)
	m := newMap(space, false, everywhere, func(x, y vector) vector {
		if x.Equal(w) && y.Equal(h) {
			return truth.at(x, y).Add(x)
		}
		return truth.at(x, y)
	})
	repaired := must.Get(must.Get(bilinear.NewTester(m, cellAtZero(space, noForms), bilinear.TesterSettings{})).Repair(ctx))
	if repaired.Report().Get("queries") > 100 || !has(repaired, w, h, truth.at(w, h)) {
		t.Errorf("not mended, or not cheaply: %v", repaired.Report())
	}
}
