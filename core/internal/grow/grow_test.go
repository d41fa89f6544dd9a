package grow

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A window's cells come from the spectrum; here they are summed point by point.
func TestCellsAreTheResidualsMeans(t *testing.T) {
	for _, c := range []struct{ p, n, k int }{{2, 30, 9}, {3, 12, 6}, {5, 8, 4}} {
		s, r := field.MustSpace(c.p, c.n), rng.New(uint64(c.p))
		poly := must.Get(field.RandomPoly(s, 2, r))
		f, flat := must.Get(oracle.FromPoly(poly).Noisy(0.3, 1)), field.RandomFlat(s, c.k, r)
		sp := newSpectrum(must.Get(query(t.Context(), f, flat)), flat)
		if err := sp.transform(poly); err != nil {
			t.Fatal(err)
		}
		forms, w := field.RandomMatrix(s, 2, r), emptyWindow()
		for i := range forms.Rows() {
			w = w.with(form{fit: keyOn(flat, forms.Row(i))}, c.p)
		}
		phases, want := make([]complex128, sp.size), make([]complex128, c.p*c.p)
		if err := f.FlatPhases(t.Context(), phases, flat); err != nil {
			t.Fatal(err)
		}
		for i, z := range phases {
			want[forms.MulVec(flat.At(i)).Index()] += z / poly.Phase(flat.At(i)) * sp.turn * complex(float64(len(want))/float64(sp.size), 0)
		}
		for cell, got := range must.Get(sp.cells(w.fit, 2)) {
			if cmplx.Abs(complex128(got)-want[cell]) > 1e-5 {
				t.Errorf("%+v, cell %d: got %v, want %v", c, cell, got, want[cell])
			}
		}
	}
}

func TestALeadVariesAsItSays(t *testing.T) {
	s, r := field.MustSpace(2, 30), rng.New(1)
	f := must.Get(oracle.FromPoly(must.Get(field.ParsePoly("x1*x2*x3*x4", 2, 30))).Noisy(0.2, 1))
	tied := must.Get(field.ParsePoly("x1*x2*x3", 2, 30))
	squares := 0.0
	const samples = 400
	for range samples {
		lead := must.Get(must.Get(query(t.Context(), f, field.RandomFlat(s, 12, r))).Lead(tied, field.ZeroPoly(s), false))
		// On a rare flat the four variables are dependent, and the lead is far out.
		squares += min(math.Pow(lead.Sigmas(), 2), 16) / samples
	}
	if squares < 0.5 || squares > 1.3 {
		t.Errorf("the lead of a tied polynomial has a mean square of %v standard errors", squares)
	}
}

func TestDenseFormsAreLearnt(t *testing.T) {
	for _, c := range []struct{ p, n, k int }{{2, 70, 13}, {3, 30, 8}} {
		s, r := field.MustSpace(c.p, c.n), rng.New(2)
		hidden := must.Get(must.Get(field.ParsePoly("x1*x2*x3 + x4", c.p, c.n)).Restrict(t.Context(), field.RandomFlat(s, c.n, r)))
		f := must.Get(oracle.FromPoly(hidden).Noisy(0.1, 1))
		g := New(f, 1)
		g.Use(must.Get(query(t.Context(), f, field.RandomFlat(s, c.k, r))), must.Get(query(t.Context(), f, field.RandomFlat(s, c.k, r))))
		must.Get(g.Grow(t.Context(), nil, Settings{Family: Family{1, true}, Queries: 1e5}))
		if got := must.Get(g.Grow(t.Context(), nil, Settings{Family: Family{3, true}, Work: 1e8})); got.Sub(hidden).Degree() > 0 {
			t.Errorf("%+v: the answer is off by a polynomial of degree %d", c, got.Sub(hidden).Degree())
		}
	}
}
