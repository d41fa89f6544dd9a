package bilinear_test

import (
	"errors"
	"testing"

	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// Most single draws are wrong, and phi has affine terms that must cancel.
func TestVoteFindsTheBilinearPart(t *testing.T) {
	for _, c := range []struct {
		space field.Space
		junk  float64
		order int
	}{{field.MustSpace(2, 6), 0.08, 2}, {field.MustSpace(3, 4), 0.3, 1}, {field.MustSpace(2, 14), 0.06, 2}} {
		truth, r := randomTensor(c.space, 1), rng.New(2)
		phi := newMap(c.space, false, everywhere, func(x, y vector) vector { return truth.noisy(c.junk)(x, y).Add(x).Sub(y) })
		cell := must.Get(cellAtZero(c.space, dot).Cells().Cell(c.space.Unit(0), c.space.Unit(0)))
		m := must.Get(bilinear.Vote(ctx, must.Get(bilinear.Psi(ctx, phi, bilinear.PsiSettings{})), cell, bilinear.VoteSettings{Order: c.order}))
		for range 40 {
			if w, h := c.space.Random(r), c.space.Random(r); has(m, w, h, truth.at(w, h)) != orthogonal(w, h) {
				t.Errorf("%v: wrong at %v, %v", c.space, w, h)
			}
		}
		if share := m.Report().Get("plurality"); share > 0.5 {
			t.Errorf("%v: the vote had no work, with %g for the winner", c.space, share)
		}
	}
}

func TestTesterAndRepair(t *testing.T) {
	space := field.MustSpace(2, 6)
	truth, column, row := randomTensor(space, 1), space.At(9), space.At(22)
	f := func(w, h vector) vector {
		if w.Equal(column) || h.Equal(row) {
			return truth.noisy(1)(w, h)
		}
		return truth.noisy(0.05)(w, h)
	}
	tester := must.Get(bilinear.NewTester(newMap(space, false, orthogonal, f), cellAtZero(space, dot), bilinear.TesterSettings{Points: 32}))
	for _, x := range points(space)[1:] {
		if must.Get(tester.LineGood(ctx, bilinear.Column, x)) == x.Equal(column) || must.Get(tester.LineGood(ctx, bilinear.Row, x)) == x.Equal(row) {
			t.Errorf("the lines through %v are misjudged", x)
		}
	}
	repaired, good, right := must.Get(tester.Repair(ctx)), 0.0, 0.0
	for w, h := range pairs(space) {
		if w.IsZero() || h.IsZero() || !orthogonal(w, h) {
			continue
		}
		isRight, isGood := f(w, h).Equal(truth.at(w, h)), must.Get(tester.CellGood(ctx, w, h))
		if !isRight && (isGood || must.Get(tester.Additive(ctx, bilinear.Column, w, h)) || must.Get(tester.Additive(ctx, bilinear.Row, w, h))) {
			t.Errorf("the wrong value at %v, %v passes a test", w, h)
		}
		if isRight {
			if right++; isGood {
				good++
			}
		}
		if !has(repaired, w, h, truth.at(w, h)) {
			t.Errorf("not repaired at %v, %v", w, h)
		}
	}
	near(t, "right values that pass", good/right, 1, 0.05)
}

func TestExtendAgreesUpToItsFreedom(t *testing.T) {
	mixed := func(x, y vector) []int { return []int{x.Dot(y), x.At(0), y.At(1)} }
	for _, c := range []struct {
		p, n, free int
		forms      func(x, y vector) []int
	}{{2, 6, 1, dot}, {3, 4, 1, dot}, {5, 3, 1, dot}, {2, 16, 1, dot}, {2, 8, 16, mixed}, {3, 3, 0, noForms}} {
		for _, arrangements := range []bool{false, true} {
			space := field.MustSpace(c.p, c.n)
			truth, cell := randomTensor(space, 1), cellAtZero(space, c.forms)
			in := func(x, y vector) bool { return must.Get(cell.Shapes().Contains(ctx, x, y)) }
			junk := 0.2 / float64(c.n*c.n)
			got := must.Get(bilinear.Extend(ctx, newMap(space, false, in, truth.noisy(junk)), cell, bilinear.ExtendSettings{Arrangements: arrangements}))
			// Flatten each form to a row, and compare spans.
			flat := space.WithDim(c.n * c.n)
			row := func(entry func(i, j int) int) vector {
				v := flat.Zero()
				for index := range flat.N() {
					v.Set(index, entry(index%c.n, index/c.n))
				}
				return v
			}
			free := field.NewMatrix(flat, 0)
			for _, k := range got.Freedom() {
				free = free.Append(row(func(i, j int) int { return k.Row(i).At(j) }))
			}
			for k := range c.n {
				miss := row(func(i, j int) int {
					return must.Get(got.At(space.Unit(i), space.Unit(j))).At(k) - truth.slices[j].Row(i).At(k)
				})
				if !field.Span(free).Contains(miss) {
					t.Errorf("%v, arrangements %v: coordinate %d is wrong", space, arrangements, k)
				}
			}
			if free.Rank() != c.free {
				t.Errorf("%v, arrangements %v: %d free forms, want %d", space, arrangements, free.Rank(), c.free)
			}
		}
	}
}

func TestStagesFailOnJunk(t *testing.T) {
	space := field.MustSpace(2, 12)
	junk, cell := newMap(space, false, everywhere, randomTensor(space, 1).noisy(1)), cellAtZero(space, noForms)
	_, rows := bilinear.RowFit(ctx, junk, bilinear.RowSettings{Restarts: 4})
	_, selection := bilinear.Select(ctx, junk, bilinear.SelectSettings{Method: bilinear.Level, Draws: 1})
	_, vote := bilinear.Vote(ctx, must.Get(bilinear.Psi(ctx, junk, bilinear.PsiSettings{})), cell, bilinear.VoteSettings{Votes: 4})
	_, repair := must.Get(bilinear.NewTester(junk, cell, bilinear.TesterSettings{})).Repair(ctx)
	_, extension := bilinear.Extend(ctx, junk, cell, bilinear.ExtendSettings{})
	for name, err := range map[string]error{"a_tilde": rows, "a_prime": selection, "vote": vote, "repair": repair, "bi_affine": extension} {
		if failure, ok := errors.AsType[*stage.Failure](err); !ok || failure.Stage != name {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
