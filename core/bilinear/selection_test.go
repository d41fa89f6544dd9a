package bilinear_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestPhiMatchesNaiveTransform(t *testing.T) {
	space := field.MustSpace(3, 2)
	f := func(x vector) complex128 { return cmplx.Rect(0.6+0.4*coin(1, x), 7*coin(2, x)) }
	height := func(a, b, r vector) float64 {
		var sum complex128
		for _, x := range points(space) {
			sum += f(x.Add(a).Add(b)) * f(x) * cmplx.Conj(f(x.Add(a))*f(x.Add(b))*field.Root(r.Dot(x), 3))
		}
		return cmplx.Abs(sum) / 9
	}
	for pick, threshold := range map[stage.Pick]float64{stage.Largest: 0.33, stage.Weighted: 0.2} {
		phi := must.Get(bilinear.Phi(ctx, oracle.FromComplexFunc(space, f), stage.PeakSettings{Threshold: threshold, Pick: pick}))
		members, lesser := 0, 0
		for a, b := range pairs(space) {
			top := 0.0
			for _, r := range points(space) {
				top = max(top, height(a, b, r))
			}
			r, ok, _ := phi.At(ctx, a, b)
			if ok != (top >= threshold) || ok && height(a, b, r) < threshold {
				t.Fatalf("at %v, %v: got %v, %v; the peak is %g", a, b, r, ok, top)
			}
			if ok {
				if members++; height(a, b, r) < 0.998*top {
					lesser++
				}
			}
		}
		if members == 0 || members == 81 && pick == stage.Largest || (lesser > 0) != (pick == stage.Weighted) {
			t.Errorf("rule %d: %d members, %d not at the largest peak", pick, members, lesser)
		}
	}
}

func TestPhiIsTheThirdDerivative(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 24), field.MustSpace(11, 2), field.MustSpace(3, 10)} {
		r := rng.New(1)
		cubic := must.Get(field.RandomPoly(space, 3, r))
		phi := must.Get(bilinear.Phi(ctx, must.Get(oracle.FromPoly(cubic).Noisy(0.02, 2)), stage.PeakSettings{Threshold: 0.6}))
		for range 10 {
			a, b, c := space.Random(r), space.Random(r), space.Random(r)
			want := must.Get(must.Get(must.Get(cubic.Derivative(a)).Derivative(b)).Derivative(c)).Eval(c)
			if peak, ok, _ := phi.At(ctx, a, b); !ok || peak.Dot(c) != want {
				t.Errorf("%v: wrong at %v, %v", space, a, b)
			}
		}
	}
}

func TestRowFitKeepsExactlyTheGoodPoints(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 6), field.MustSpace(3, 4), field.MustSpace(2, 16), field.MustSpace(5, 6)} {
		truth, r := randomTensor(space, 1), rng.New(2)
		noisy := truth.noisy(0.3)
		a := must.Get(bilinear.RowFit(ctx, newMap(space, false, everywhere, noisy), bilinear.RowSettings{}))
		for range 40 {
			if x, y := space.Random(r), space.Random(r); must.Get(a.Contains(ctx, x, y)) != noisy(x, y).Equal(truth.at(x, y)) {
				t.Errorf("%v: wrong at %v, %v", space, x, y)
			}
		}
	}
}

func TestBoxMatchesDefinition(t *testing.T) {
	space := field.MustSpace(3, 2)
	f := func(x, y vector) complex128 { return cmplx.Rect(1, 2*coin(1, x, y)+float64(x.Dot(y))*2*math.Pi/3) }
	for _, sampled := range []bool{false, true} {
		function := must.Get(bilinear.NewFunction(space, sampled, func(_ context.Context, x, y vector) (complex128, error) { return f(x, y), nil }))
		settings, tolerance := bilinear.BoxSettings{Samples: 4000}, map[bool]float64{false: 1e-12, true: 0.1}[sampled]
		box, bracket := must.Get(bilinear.Box(ctx, function, settings)), 0.0
		for w, h := range pairs(space) {
			var want complex128
			for x, y := range pairs(space) {
				for _, y2 := range points(space) {
					want += f(x, y) * cmplx.Conj(f(x, y.Add(h))*f(x.Add(w), y2)) * f(x.Add(w), y2.Add(h)) / 729
				}
			}
			near(t, "error of box", cmplx.Abs(must.Get(box.At(ctx, w, h))-want), 0, tolerance)
			bracket += real(want*cmplx.Conj(want)) / 81
		}
		near(t, "[f]^8", real(must.Get(bilinear.BoxProduct(ctx, function, function, settings))), bracket, tolerance)
	}
}

// drawn returns the distance in total variation of many draws from a law.
func drawn(d *bilinear.Distribution, w, h vector, want law) float64 {
	const draws = 3000
	got, distance := law{}, 0.0
	for k := range draws {
		if z, ok, _ := d.Draw(ctx, w, h, k); ok {
			got[z.Index()]++
		}
	}
	for _, z := range points(w.Space()) {
		distance += math.Abs(got[z.Index()]/draws-want[z.Index()]/want.mass()) / 2
	}
	return distance
}

func TestParallelogramsMatchEnumeration(t *testing.T) {
	space := field.MustSpace(3, 2)
	in, f := func(x, y vector) bool { return coin(3, x, y) < 0.3+0.08*float64(x.Index()) }, randomTensor(space, 1).noisy(0.1)
	first := certain(space, in, f).box(space)
	second := first.box(space)
	w, h := space.At(4), space.At(2)
	for _, sampled := range []bool{false, true} {
		psi := must.Get(bilinear.Psi(ctx, newMap(space, sampled, in, f), bilinear.PsiSettings{Reuse: 1}))
		near(t, "distance of psi", drawn(psi, w, h, first[[2]int{4, 2}]), 0, 0.04)
	}
	phi := newMap(space, false, in, f)
	psi, settings := must.Get(bilinear.Psi(ctx, phi, bilinear.PsiSettings{})), bilinear.CollisionSettings{Samples: 5000}
	near(t, "distance of psi'", drawn(must.Get(bilinear.PsiPrime(psi, nil, bilinear.PsiSettings{})), w, h, second[[2]int{4, 2}]), 0, 0.04)
	near(t, "respected", must.Get(bilinear.Respected(ctx, phi, 1, settings)), first.respected(), 0.025)
	near(t, "respected, second order", must.Get(bilinear.Respected(ctx, phi, 2, settings)), second.respected(), 0.025)
	near(t, "collision", must.Get(bilinear.Collision(ctx, psi, psi, settings)), first.respected(), 0.025)
}

// Flat parallelograms dominate a sparse set, and would make any map look good.
func TestThinningDoesNotFakeRespect(t *testing.T) {
	space := field.MustSpace(2, 6)
	phi := newMap(space, false, func(x, y vector) bool { return coin(3, x, y) < 0.13 }, randomTensor(space, 1).noisy(1))
	near(t, "respected", must.Get(bilinear.Respected(ctx, phi, 1, bilinear.CollisionSettings{})), 0, 0.15)
}

func TestSelectionUndoesTies(t *testing.T) {
	for _, c := range []struct {
		p, n   int
		method bilinear.Method
	}{{2, 4, bilinear.Riesz}, {3, 3, bilinear.Level}, {2, 4, bilinear.Best}} {
		space := field.MustSpace(c.p, c.n)
		truth := randomTensor(space, 1)
		f := func(x, y vector) vector {
			return truth.at(x, y).Add(space.Unit(0).Scale(int(coin(2, x, y) * float64(c.p))))
		}
		a := must.Get(bilinear.Select(ctx, newMap(space, false, everywhere, f), bilinear.SelectSettings{Method: c.method, Rounds: 2}))
		exact := certain(space, func(x, y vector) bool { return must.Get(a.Contains(ctx, x, y)) }, f).box(space).respected()
		near(t, "share before", a.Report().Get("initially"), 1/float64(c.p), 0.05)
		if near(t, "reported share", a.Report().Get("respected"), exact, 0.05); exact < 0.95 {
			t.Errorf("%+v: only %g is respected", c, exact)
		}
	}
}

// Each factor is 1 or 0 over F_2, and 1 or 1/4 over F_3.
func TestRieszProductWeights(t *testing.T) {
	for space, want := range map[field.Space][]float64{field.MustSpace(2, 5): {0, 1}, field.MustSpace(3, 3): {1, 0.25, 0.0625}} {
		weight := must.Get(bilinear.RieszProduct(newMap(space, false, everywhere, randomTensor(space, 1).noisy(1)), 2, 1))
		for x, y := range pairs(space) {
			w := real(must.Get(weight.At(ctx, x, y)))
			if !slices.ContainsFunc(want, func(v float64) bool { return math.Abs(v-w) < 1e-12 }) {
				t.Fatalf("the weight at %v, %v is %v", x, y, w)
			}
		}
		near(t, "mean weight", real(must.Get(weight.Mean(ctx, 0, 0))), 0.25, 0.05)
	}
}

func TestPruningDropsTheSecondMap(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 6), field.MustSpace(2, 11)} {
		first, second, r := randomTensor(space, 1), randomTensor(space, 2), rng.New(3)
		phi := newMap(space, false, everywhere, func(x, y vector) vector {
			if coin(4, y) < 0.3 {
				return second.at(x, y)
			}
			return first.at(x, y)
		})
		a := must.Get(bilinear.Select(ctx, phi, bilinear.SelectSettings{Method: bilinear.Prune, Samples: 36}))
		var kept [2]int
		for range 200 {
			if x, y := space.Random(r), space.Random(r); must.Get(a.Contains(ctx, x, y)) {
				if has(phi, x, y, first.at(x, y)) {
					kept[0]++
				} else {
					kept[1]++
				}
			}
		}
		if kept[0] < 80 || kept[1] > 2 {
			t.Errorf("%v: kept %v; %v", space, kept, a.Report())
		}
	}
}

func TestAnswersDoNotDependOnOrder(t *testing.T) {
	space := field.MustSpace(2, 12)
	at := field.RandomMatrix(space, 12, rng.New(1))
	answers := func(order []int) []string {
		phi := newMap(space, false, everywhere, randomTensor(space, 1).noisy(0.4))
		psi := must.Get(bilinear.Psi(ctx, phi, bilinear.PsiSettings{Seed: 5}))
		list := make([]string, len(order))
		for _, i := range order {
			z, _, _ := psi.Draw(ctx, at.Row(i), at.Row(i+6), i)
			list[i] = z.String()
		}
		return list
	}
	if a, b := answers([]int{0, 1, 2, 3, 4, 5}), answers([]int{5, 3, 1, 4, 2, 0}); !slices.Equal(a, b) {
		t.Errorf("%v, then %v", a, b)
	}
}

func TestErrorsUnwindAndAreNotRemembered(t *testing.T) {
	space, broken := field.MustSpace(2, 4), errors.New("broken")
	fault := broken
	phi := must.Get(bilinear.NewMap(space, false, func(_ context.Context, x, _ vector) (vector, bool, error) { return x, true, fault }))
	if _, err := bilinear.RowFit(ctx, phi, bilinear.RowSettings{}); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	fault = nil
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := bilinear.RowFit(cancelled, phi, bilinear.RowSettings{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	near(t, "density", must.Get(bilinear.RowFit(ctx, phi, bilinear.RowSettings{})).Report().Get("density"), 1, 0)
	if _, err := bilinear.RowFit(ctx, phi, bilinear.RowSettings{Restarts: -1}); err == nil {
		t.Error("a negative setting was accepted")
	}
	if _, _, err := phi.At(ctx, field.MustSpace(3, 4).Zero(), space.Zero()); err == nil {
		t.Error("a point of another space was accepted")
	}
}
