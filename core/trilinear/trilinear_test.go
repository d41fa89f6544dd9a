package trilinear_test

import (
	"context"
	"math"
	"testing"

	"github.com/cubicgl/cubicgl/core/additive"
	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/core/trilinear"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

type vector = field.Vector

var ctx = context.Background()

func randomCubic(space field.Space, seed uint64) *field.Poly {
	if space.P() == 2 {
		return must.Get(field.RandomNonClassical(space, 3, rng.New(seed)))
	}
	return must.Get(field.RandomPoly(space, 3, rng.New(seed)))
}

func newForm(space field.Space, f func(x, y, z vector) int) *trilinear.Form {
	return must.Get(trilinear.NewForm(space, func(i, j, k int) (int, error) { return f(space.Unit(i), space.Unit(j), space.Unit(k)), nil }))
}

// third returns p times the third derivative, from the 8 corners of a cube.
func third(cubic *field.Poly) func(x, y, z vector) int {
	return func(x, y, z vector) int {
		at, den := cubic.Eval, cubic.Den()
		sum := at(x.Add(y).Add(z)) - at(x.Add(y)) - at(x.Add(z)) - at(y.Add(z)) + at(x) + at(y) + at(z) - at(x.Sub(x))
		return (sum%den + den) % den * x.Space().P() / den
	}
}

// At p = 11, neither a missing factor 6 nor a wrong sign goes unseen.
func TestIntegrateUndoesTheThirdDerivative(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 5), field.MustSpace(3, 4), field.MustSpace(5, 4), field.MustSpace(11, 3)} {
		for seed := range uint64(5) {
			cubic, r := randomCubic(space, seed), rng.New(seed, 1)
			sigma := newForm(space, third(cubic))
			integral := must.Get(trilinear.Integrate(sigma))
			if cubic.Sub(integral).Degree() > 2 || !sigma.Equal(must.Get(trilinear.Derivative(cubic))) {
				t.Fatalf("%v: %v integrates to %v", space, cubic, integral)
			}
			for range 20 {
				if x, y, z := space.Random(r), space.Random(r), space.Random(r); third(integral)(x, y, z) != must.Get(sigma.At(x, y, z)) {
					t.Fatalf("%v: wrong at %v, %v, %v", space, x, y, z)
				}
			}
		}
	}
}

func TestIntegrateRefusesOtherForms(t *testing.T) {
	for p, f := range map[int]func(x, y, z vector) int{
		5: func(x, y, z vector) int { return x.At(0) * y.At(0) * z.At(1) },
		3: func(x, y, z vector) int { return x.At(0) * y.At(0) * z.At(0) },
		2: func(x, y, z vector) int {
			return x.At(0)*y.At(0)*z.At(1) + x.At(0)*y.At(1)*z.At(0) + x.At(1)*y.At(0)*z.At(0)
		},
	} {
		if _, err := trilinear.Integrate(newForm(field.MustSpace(p, 2), f)); err == nil {
			t.Errorf("p = %d: no error", p)
		}
	}
}

// bias returns the share of the (x, y) at which the forms are equal for all z:
// p to minus the analytic rank of their difference.
func bias(a, b *trilinear.Form) float64 {
	const samples = 1500
	space, r, equal := a.Space(), rng.New(1), 0.0
	s, t := must.Get(a.BiAffine(ctx)), must.Get(b.BiAffine(ctx))
	for range samples {
		if x, y := space.Random(r), space.Random(r); must.Get(s.At(x, y)).Equal(must.Get(t.At(x, y))) {
			equal++
		}
	}
	return equal / samples
}

func TestFindSymmetricRemovesTermsOfLowRank(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 8), field.MustSpace(2, 14), field.MustSpace(3, 6), field.MustSpace(5, 5)} {
		for terms := 1; terms <= 2; terms++ {
			r, cubic := rng.New(uint64(terms)), randomCubic(space, 1)
			l, m := field.RandomBasis(space, 2, r), field.RandomBasis(space, space.N(), r)
			tau := newForm(space, func(x, y, z vector) int {
				return third(cubic)(x, y, z) + l.Row(0).Dot(x)*y.Dot(m.MulVec(z)) + (terms-1)*l.Row(1).Dot(z)*y.Dot(m.MulVec(x))
			})
			sigma := must.Get(trilinear.FindSymmetric(ctx, tau, trilinear.SymSettings{}))
			if tau.IsSymmetric() || !sigma.IsSymmetric() || sigma.Report().Get("codimension") > float64(terms) {
				t.Fatalf("%v, %d terms: %v", space, terms, sigma.Report())
			}
			u := l.Slice(0, terms).Kernel()
			for range 20 {
				if x, y, z := u.Random(r), u.Random(r), u.Random(r); must.Get(sigma.At(x, y, z)) != third(cubic)(x, y, z) {
					t.Fatalf("%v, %d terms: changed where the terms vanish", space, terms)
				}
			}
		}
	}
}

func TestAverageKeepsTheDiagonal(t *testing.T) {
	space, r := field.MustSpace(11, 3), rng.New(1)
	tau := must.Get(trilinear.NewForm(space, func(_, _, _ int) (int, error) { return r.IntN(11), nil }))
	sigma := must.Get(trilinear.FindSymmetric(ctx, tau, trilinear.SymSettings{Average: true}))
	for range 20 {
		if x := space.Random(r); !sigma.IsSymmetric() || must.Get(sigma.At(x, x, x)) != must.Get(tau.At(x, x, x)) {
			t.Fatalf("wrong at %v", x)
		}
	}
}

func TestMakeIntegrableStaysNear(t *testing.T) {
	for _, c := range []struct {
		p, n      int
		classical bool
	}{{3, 7, false}, {2, 12, false}, {2, 12, true}} {
		space := field.MustSpace(c.p, c.n)
		cubic, r := must.Get(field.RandomPoly(space, 3, rng.New(1))), rng.New(2)
		u, v := space.Unit(0).Add(space.Unit(3)), space.Unit(1).Add(space.Unit(3))
		sigma := newForm(space, func(x, y, z vector) int {
			a, b, c := u.Dot(x), u.Dot(y), u.Dot(z)
			return third(cubic)(x, y, z) + a*b*c + a*b*v.Dot(z) + a*c*v.Dot(y) + b*c*v.Dot(x)
		})
		got := must.Get(trilinear.MakeIntegrable(sigma, c.classical, 3))
		integral := must.Get(trilinear.Integrate(got))
		if sigma.IsIntegrable(false) || c.classical && !integral.IsClassical() || got.Report().Get("codimension") > 2 {
			t.Fatalf("%+v: %v", c, got.Report())
		}
		if x, y, z := space.Random(r), space.Random(r), space.Random(r); third(integral)(x, y, z) != must.Get(got.At(x, y, z)) {
			t.Errorf("%+v: not integrable", c)
		}
		if b := bias(sigma, got); b < math.Pow(float64(c.p), -3*got.Report().Get("codimension"))/2 {
			t.Errorf("%+v: the difference has bias %g", c, b)
		}
	}
}

// extension returns the extension of a map from the set B″ of some forms.
func extension(space field.Space, forms func(x, y vector) []int, tau *trilinear.Form) (*bilinear.BiAffine, *bilinear.Map) {
	beta := must.Get(bilinear.NewForms(ctx, space, func(_ context.Context, x, y vector) ([]int, error) { return forms(x, y), nil }))
	cell, t := must.Get(must.Get(bilinear.Decompose(ctx, beta, 0)).Cell(space.Zero(), space.Zero())), must.Get(tau.BiAffine(ctx))
	m := must.Get(bilinear.NewMap(space, false, func(_ context.Context, x, y vector) (vector, bool, error) { return must.Get(t.At(x, y)), true, nil }))
	return must.Get(bilinear.Extend(ctx, must.Get(m.Restrict(cell.Shapes())), cell, bilinear.ExtendSettings{})), m
}

func TestSolveSymmetricRecoversTheForm(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 6), field.MustSpace(3, 4), field.MustSpace(5, 3)} {
		sigma := must.Get(trilinear.Derivative(randomCubic(space, 1)))
		extended, _ := extension(space, func(x, y vector) []int { return []int{x.Dot(y)} }, sigma)
		if must.Get(trilinear.FromBiAffine(extended)).Equal(sigma) {
			t.Fatalf("%v: the arbitrary extension is right already", space)
		}
		if got := must.Get(trilinear.SolveSymmetric(ctx, extended, trilinear.SolveSettings{})); got == nil || !got.Equal(sigma) {
			t.Errorf("%v: not recovered", space)
		}
		if got := must.Get(trilinear.SolveSymmetric(ctx, extended, trilinear.SolveSettings{Classical: true})); (got == nil) != (space.P() == 2) {
			t.Errorf("%v: classical solution %v", space, got)
		}
	}
}

func TestSolveSymmetricConsultsPsi(t *testing.T) {
	space := field.MustSpace(3, 4)
	sigma := must.Get(trilinear.Derivative(randomCubic(space, 2)))
	extended, phi := extension(space, func(x, y vector) []int { return []int{x.At(0), y.At(0)} }, sigma)
	psi := must.Get(bilinear.Psi(ctx, phi, bilinear.PsiSettings{}))
	if must.Get(trilinear.SolveSymmetric(ctx, extended, trilinear.SolveSettings{})).Equal(sigma) ||
		!must.Get(trilinear.SolveSymmetric(ctx, extended, trilinear.SolveSettings{Psi: psi})).Equal(sigma) {
		t.Error("want the form with psi, and only with it")
	}
}

func TestFindCubicCompletesTheForm(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 8), field.MustSpace(3, 5), field.MustSpace(5, 3), field.MustSpace(11, 3), field.MustSpace(2, 20)} {
		cubic := randomCubic(space, 1)
		found, err := trilinear.FindCubic(ctx, must.Get(oracle.FromPoly(cubic).Noisy(0.05, 2)), newForm(space, third(cubic)), additive.QuadraticSettings{})
		if err != nil || !found.Poly.Equal(cubic) {
			t.Errorf("%v: correlation %g, %v", space, found.Correlation, err)
		}
	}
}

// The search answers only for t = 2, with the wrong constant.
func TestSelfCorrectSearchesMultiplierAndConstant(t *testing.T) {
	space := field.MustSpace(7, 3)
	cubic := randomCubic(space, 1)
	word, calls, agree := must.Get(oracle.FromPoly(cubic).Noisy(0.3, 2)), 0, 0.0
	table := must.Get(word.Tabulate(ctx))
	for i := range table.Len() {
		if int(table.Value(i)) == cubic.Eval(space.At(i)) {
			agree++
		}
	}
	best := must.Get(trilinear.SelfCorrect(ctx, word, 3, func(_ context.Context, f *oracle.Oracle) (*field.Poly, error) {
		if calls++; int(must.Get(f.Tabulate(ctx)).Value(5)) != calls*int(table.Value(5))%7 {
			t.Errorf("call %d is not about that multiple", calls)
		}
		return [...]*field.Poly{nil, cubic.Scale(2).Add(must.Get(field.NewPoly(space, field.Term{Num: 3}))), randomCubic(space, 4)}[calls-1],
			[...]error{&stage.Failure{}, nil, nil}[calls-1]
	}))
	if !best.Poly.Equal(cubic) || best.Multiplier != 2 || best.Agreement != agree/343 || calls != 3 {
		t.Errorf("got %+v", best)
	}
}
