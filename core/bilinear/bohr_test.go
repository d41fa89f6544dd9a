package bilinear_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/core/additive"
	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// The rows of box 1{x·My = 0} peak at the multiples of Mh.
func TestBogolyubovCoversABohrSet(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 6), field.MustSpace(3, 4), field.MustSpace(2, 12)} {
		r := rng.New(1)
		m := field.RandomBasis(space, space.N(), r)
		a := newSet(space, false, func(x, y vector) bool { return x.Dot(m.MulVec(y)) == 0 && coin(2, x, y) < 0.8 })
		cover := must.Get(bilinear.Bogolyubov(ctx, a.Indicator(), bilinear.CoverSettings{}))
		maps := cover.Maps()
		for c := range space.P() {
			want := field.NewMatrix(space, space.N())
			want.AddScaled(c, m)
			if len(maps) != space.P() || !slices.ContainsFunc(maps, func(t *additive.Affine) bool { return t.Linear().Equal(want) && t.Offset().IsZero() }) {
				t.Fatalf("%v: %d·M is missing; %v", space, c, cover.Report())
			}
		}
		h, partial := space.Unit(1), must.Get(bilinear.NewCover(ctx, a.Indicator(), maps[:space.P()-1], bilinear.CoverSettings{}))
		if peak, ok, _ := must.Get(partial.Uncovered()).At(ctx, h); !ok || !peak.Equal(must.Get(maps[space.P()-1].At(h))) {
			t.Errorf("%v: the uncovered peak is %v", space, peak)
		}
		near(t, "uncovered share", partial.Report().Get("uncovered"), 1, 0.1)
		if beta := must.Get(bilinear.BohrForms(ctx, cover, bilinear.FormSettings{})); beta.Len() != 1 {
			t.Errorf("%v: %d forms, want 1", space, beta.Len())
		}
	}
}

func TestCoefficientIsThatOfBox(t *testing.T) {
	space := field.MustSpace(3, 3)
	f := newSet(space, false, func(x, y vector) bool { return orthogonal(x, y) && coin(1, x, y) < 0.9 }).Indicator()
	identity := must.Get(additive.NewAffine(space, func(x vector) (vector, error) { return x, nil }))
	cover := must.Get(bilinear.NewCover(ctx, f, []*additive.Affine{identity, identity}, bilinear.CoverSettings{}))
	box, y := must.Get(bilinear.Box(ctx, f, bilinear.BoxSettings{})), space.At(5)
	var want complex128
	for _, x := range points(space) {
		want += must.Get(box.At(ctx, x, y)) * field.Root(3-x.Dot(y), 3) / 27
	}
	near(t, "mod-bogo-u", must.Get(cover.Coefficient(ctx, 1, y, false)), real(want), 1e-12)
	near(t, "bogo-u", must.Get(cover.Coefficient(ctx, 0, y, true)), real(want), 1e-12)
	near(t, "bogo-u of a repeat", must.Get(cover.Coefficient(ctx, 1, y, true)), 0, 0)
}

// spread returns the share of mu's variance off the axes that a labelling leaves.
func spread(mu *bilinear.Function, label func(x, y vector) any) float64 {
	within := func(label func(x, y vector) any) (total float64) {
		moments := map[string][3]float64{}
		for x, y := range pairs(mu.Space()) {
			if !x.IsZero() && !y.IsZero() {
				key, v := fmt.Sprint(label(x, y)), real(must.Get(mu.At(ctx, x, y)))
				m := moments[key]
				moments[key] = [3]float64{m[0] + 1, m[1] + v, m[2] + v*v}
			}
		}
		for _, m := range moments {
			total += m[2] - m[1]*m[1]/m[0]
		}
		return total
	}
	return within(label) / within(func(_, _ vector) any { return 0 })
}

func TestBohrFormsExplainBox(t *testing.T) {
	space := field.MustSpace(2, 6)
	f := newSet(space, false, func(x, y vector) bool { return orthogonal(x, y) && y.At(0) == y.At(3) && x.At(1) == 0 }).Indicator()
	mu, cover := must.Get(bilinear.Box(ctx, f, bilinear.BoxSettings{})), must.Get(bilinear.Bogolyubov(ctx, f, bilinear.CoverSettings{}))
	for _, original := range []bool{false, true} {
		beta := must.Get(bilinear.BohrForms(ctx, cover, bilinear.FormSettings{Original: original}))
		if left := spread(mu, func(x, y vector) any { return must.Get(beta.At(x, y)) }); left > 0.25 || beta.Len() > 5 {
			t.Errorf("original %v: %d forms leave %g of the variance", original, beta.Len(), left)
		}
	}
}

// The maps 0 and h ↦ h_0·e_1 agree where h_0 = 0, and only the improved version says so.
func TestImprovedFormsTellWhereMapsAgree(t *testing.T) {
	space := field.MustSpace(3, 3)
	var maps []*additive.Affine
	for c := range 2 {
		maps = append(maps, must.Get(additive.NewAffine(space, func(h vector) (vector, error) { return space.Unit(1).Scale(c * h.At(0)), nil })))
	}
	cover := must.Get(bilinear.NewCover(ctx, newSet(space, false, everywhere).Indicator(), maps, bilinear.CoverSettings{}))
	for original, want := range map[bool]bool{false: true, true: false} {
		beta := must.Get(bilinear.BohrForms(ctx, cover, bilinear.FormSettings{Original: original, Threshold: 0.9}))
		if got := slices.Max(must.Get(beta.At(space.Zero(), space.Unit(0)))) > 0; got != want {
			t.Errorf("original %v: a form sees h_0: %v", original, got)
		}
	}
}

// Over F_2 the combination (1, 1) has low rank and is orthogonal to itself,
// where the paper's projection does not exist.
func TestDecomposeRefinesIntoHighRank(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 5), field.MustSpace(3, 3)} {
		p := space.P()
		f := func(x, y vector) []int { return []int{x.Dot(y) + y.At(2), x.Dot(y) + x.At(0)*y.At(1) + x.At(2) + 1} }
		beta := newForms(space, f)
		if u := must.Get(beta.LowRank(ctx, 3)); !slices.Equal(u, []int{p - 1, 1}) || must.Get(beta.LowRank(ctx, 1)) != nil {
			t.Errorf("%v: the combination of low rank is %v", space, u)
		}
		cells := must.Get(bilinear.Decompose(ctx, beta, 3))
		if cells.Forms().Len() != 1 || cells.X0().Rows() != 2 || cells.Y0().Rows() != 2 || must.Get(cells.Forms().LowRank(ctx, 3)) != nil {
			t.Fatalf("%v: %v", space, cells.Report())
		}
		x0, y0 := space.At(7), space.At(11)
		cell, want := must.Get(cells.Cell(x0, y0)).Set(), must.Get(beta.At(x0, y0))
		for x, y := range pairs(space) {
			got := must.Get(beta.At(x, y))
			if got[0] != f(x, y)[0]%p || got[1] != (f(x, y)[1]-1)%p || must.Get(cell.Contains(ctx, x, y)) && !slices.Equal(got, want) {
				t.Fatalf("%v: beta is %v at %v, %v", space, got, x, y)
			}
		}
	}
}

func TestShapesAreThoseOfParallelograms(t *testing.T) {
	space := field.MustSpace(2, 4)
	cells := must.Get(bilinear.Decompose(ctx, newForms(space, func(x, y vector) []int { return []int{x.Dot(y) + x.At(1), y.At(0)} }), 0))
	cell := must.Get(cells.Cell(space.At(3), space.At(5)))
	in := func(x, y vector) bool { return must.Get(cell.Set().Contains(ctx, x, y)) }
	met := 0
	for at, l := range certain(space, in, func(x, _ vector) vector { return x }).box(space) {
		if l.mass() > 0 {
			if met++; !must.Get(cell.Shapes().Contains(ctx, space.At(at[0]), space.At(at[1]))) {
				t.Errorf("the shape %v is missing", at)
			}
		}
	}
	near(t, "shapes", real(must.Get(cell.Shapes().Indicator().Mean(ctx, 0, 0)))*256, float64(met+16+8-1), 0)
}

func TestChooseCellAppliesItsTests(t *testing.T) {
	space := field.MustSpace(2, 5)
	cells := cellAtZero(space, dot).Cells()
	psi := func(junk float64) *bilinear.Distribution {
		return must.Get(bilinear.Psi(ctx, newMap(space, false, everywhere, randomTensor(space, 1).noisy(junk)), bilinear.PsiSettings{}))
	}
	// mu is larger where x·y = 1, and varies there by the given amount.
	mu := func(variation float64) *bilinear.Function {
		return must.Get(bilinear.NewFunction(space, false, func(_ context.Context, x, y vector) (complex128, error) {
			return complex(0.3+float64(x.Dot(y))*(0.3+variation*(coin(1, x, y)-0.5)), 0), nil
		}))
	}
	holdsOrigin := func(variation, gamma float64) bool {
		cell := must.Get(bilinear.ChooseCell(ctx, psi(0), mu(variation), cells, bilinear.CellSettings{Gamma: gamma, Strict: true}))
		return must.Get(cell.Set().Contains(ctx, space.Zero(), space.Zero()))
	}
	if holdsOrigin(0, 0.9) || !holdsOrigin(0.5, 0.9) {
		t.Error("want the cell of larger mu, unless it fails Test C")
	}
	if _, err := bilinear.ChooseCell(ctx, psi(0.2), mu(0), cells, bilinear.CellSettings{Strict: true}); err == nil {
		t.Error("a noisy psi passed Test A")
	}
	xi := must.Get(bilinear.Variance(ctx, mu(0.5), cells, bilinear.CellSettings{}))
	near(t, "xi", real(must.Get(xi.At(ctx, space.At(1), space.At(1)))), math.Pow(0.5, 2)/12, 0.003)
	near(t, "xi where mu is constant", real(must.Get(xi.At(ctx, space.At(1), space.At(2)))), 0, 1e-12)
}
