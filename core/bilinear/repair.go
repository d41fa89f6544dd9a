package bilinear

import (
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/field"
)

// TesterSettings control the tests of additivity.
type TesterSettings struct {
	// Epsilon sets the bars: a point needs 1 - 3·Epsilon of its triples to be
	// additive, and a line 1 - 2·Epsilon of its points (automatic: 0.2).
	Epsilon float64
	// Triples is the number tried at a point (12 or 4).
	Triples int
	// Points is the number tried on a line (8 or 4).
	Points int
	// Tries bounds the ways to split a point that is being repaired (32 or 8).
	Tries int
	Seed  uint64
}

// A Line is a column or a row of B″. Each is a subspace.
type Line int

const (
	// Column fixes the width w.
	Column Line = iota
	// Row fixes the height h.
	Row
)

// A Tester tests where a map on B″ is additive in each variable.
type Tester struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	g        *packed.Group
	m        *Map
	b        *BohrSet
	settings TesterSettings
	// Each of these is indexed by Line, and takes first the coordinate that
	// the line fixes.
	bases    [2]*lazy.Memo[[]point]
	additive [2]*lazy.Memo[bool]
	good     [2]*lazy.Memo[bool]
	// Of the steps of triples, the points of lines, and the splits.
	steps, points, splits pool
}

// NewTester returns the tests that come before the paper's bi-affine
// extension, for a map m on the set B″ of b.
func NewTester(m *Map, b *BohrSet, s TesterSettings) (t *Tester, err error) {
	defer lazy.Catch(&err)
	g := m.g
	lazy.Check(g.Same(b.Space()))
	s.Epsilon = lazy.Setting("epsilon", s.Epsilon, 0.2, 1)
	s.Triples = lazy.Setting("triples", s.Triples, lazy.Either(g, 12, 4), lazy.Most)
	s.Points = lazy.Setting("points", s.Points, lazy.Either(g, 8, 4), lazy.Most)
	s.Tries = lazy.Setting("tries", s.Tries, lazy.Either(g, 32, 8), lazy.Most)
	t = &Tester{Base: lazy.Derive(m.Base), g: g, m: m, b: b, settings: s, steps: newPool(g, packed.Salt(s.Seed, "steps")),
		points: newPool(g, packed.Salt(s.Seed, "points")), splits: newPool(g, packed.Salt(s.Seed, "splits"))}
	for line, basis := range [2]func(point) []point{Column: b.cells.heights, Row: b.cells.widths} {
		t.bases[line] = lazy.NewMemo(g, func(_ context.Context, fixed, _ point) []point { return basis(fixed) })
		t.additive[line] = lazy.NewMemo(g, func(ctx context.Context, fixed, x point) bool { return t.manyTriples(ctx, Line(line), fixed, x) })
		t.good[line] = lazy.NewMemo(g, func(ctx context.Context, fixed, _ point) bool { return t.manyPoints(ctx, Line(line), fixed) })
	}
	return t, nil
}

// on returns the map at the point x of a line.
func (t *Tester) on(ctx context.Context, line Line, fixed, x point) lazy.Value {
	if line == Row {
		return t.m.at(ctx, x, fixed)
	}
	return t.m.at(ctx, fixed, x)
}

// triples tries so many triples through the point x of a line. It skips those
// with a missing value, and those that hold trivially.
func (t *Tester) triples(ctx context.Context, line Line, fixed, x point, count int) (held, tried int) {
	here, basis := t.on(ctx, line, fixed, x), t.bases[line].At(ctx, fixed, 0)
	for i := 0; here.Defined && i < count; i++ {
		step := t.steps.within(basis, i)
		if step == 0 || step == x {
			continue
		}
		if u, v := t.on(ctx, line, fixed, step), t.on(ctx, line, fixed, t.g.Sub(x, step)); u.Defined && v.Defined {
			if tried++; t.g.Meets(t.g.Plus(u.Coset, v.Coset), here.Coset) {
				held++
			}
		}
	}
	return held, tried
}

func (t *Tester) manyTriples(ctx context.Context, line Line, fixed, x point) bool {
	held, tried := t.triples(ctx, line, fixed, x, t.settings.Triples)
	return t.on(ctx, line, fixed, x).Defined && float64(held) >= (1-3*t.settings.Epsilon)*float64(tried)
}

// firstHolds reports whether the first triple through a point of a line holds,
// and else whether it fails. It may do neither.
func (t *Tester) firstHolds(ctx context.Context, line Line, fixed, x point) (holds, fails bool) {
	held, tried := t.triples(ctx, line, fixed, x, 1)
	return held > 0, held < tried || !t.on(ctx, line, fixed, x).Defined
}

func (t *Tester) manyPoints(ctx context.Context, line Line, fixed point) bool {
	basis, held, tried := t.bases[line].At(ctx, fixed, 0), 0, 0
	for i := range t.settings.Points {
		if x := t.points.within(basis, i); x != 0 && t.on(ctx, line, fixed, x).Defined {
			if tried++; t.additive[line].At(ctx, fixed, x) {
				held++
			}
		}
	}
	return float64(held) >= (1-2*t.settings.Epsilon)*float64(tried)
}

func (t *Tester) cellGood(ctx context.Context, w, h point) bool {
	return t.b.hasShape(w, h) && t.good[Column].At(ctx, w, 0) && t.good[Row].At(ctx, h, 0) &&
		t.additive[Column].At(ctx, w, h) && t.additive[Row].At(ctx, h, w)
}

func (line Line) check() {
	if line != Column && line != Row {
		lazy.Check(fmt.Errorf("unknown kind of line %d", line))
	}
}

// Additive reports whether most triples through (w, h) in its column or row
// are additive: the paper's many-additive-triples-col and -row.
func (t *Tester) Additive(ctx context.Context, line Line, w, h field.Vector) (bool, error) {
	return ask(ctx, t.g, func(ctx context.Context, w, h point) bool {
		line.check()
		at := [2]point{Column: w, Row: h}
		return t.b.hasShape(w, h) && t.additive[line].At(ctx, at[line], at[1-line])
	}, w, h)
}

// LineGood reports whether most points of the column or row through a given
// coordinate are Additive in it: the paper's is-col-good and is-row-good.
func (t *Tester) LineGood(ctx context.Context, line Line, fixed field.Vector) (bool, error) {
	return ask(ctx, t.g, func(ctx context.Context, fixed, _ point) bool {
		line.check()
		var at [2]point
		at[line] = fixed
		return t.b.hasShape(at[Column], at[Row]) && t.good[line].At(ctx, fixed, 0)
	}, fixed, fixed)
}

// CellGood reports whether (w, h) passes all four tests: the paper's is-cell-good.
func (t *Tester) CellGood(ctx context.Context, w, h field.Vector) (bool, error) {
	return ask(ctx, t.g, t.cellGood, w, h)
}

// Repair returns the paper's T on B″. It keeps the map at good cells. Another
// point is a sum of two good cells of its column or, failing that, of two
// repaired points of its row; it is undefined if no such pair is met.
//
// The tests multiply the queries by ten or more. So where values are dear, being
// sampled or tied, it first tries two triples at each of a few dozen points. If
// none fails, one triple in its row is enough to keep a value.
func (t *Tester) Repair(ctx context.Context) (m *Map, err error) {
	defer lazy.Catch(&err)
	before := t.Queries()
	share := func(test func(w, h point) bool) float64 { return t.b.cells.share(t.g, t.settings.Seed, test) }
	flawed := func(w, h point) bool {
		_, inRow := t.firstHolds(ctx, Row, h, w)
		_, inColumn := t.firstHolds(ctx, Column, w, h)
		return inRow || inColumn
	}
	if dear := !t.g.Tabulated || t.b.cells.mostlyTied(ctx, t.g, t.settings.Seed, t.m.at); dear && share(flawed) == 0 {
		m = newMap(t.Base, lazy.NewMemo(t.g, t.lightlyRepaired).At)
		lazy.Note(&m.Base, "repair", before, lazy.Figure("good", 1), lazy.Figure("changed", 0), lazy.Figure("defined", 1))
		return m, nil
	}
	m = newMap(t.Base, lazy.NewMemo(t.g, t.repaired).At)
	good := share(func(w, h point) bool { return t.cellGood(ctx, w, h) })
	if !(good > 0) {
		lazy.FailOn(t.Base, "repair", "raise repair.epsilon or vote.lead", "no cell of B'' that was tried is good")
	}
	defined := share(func(w, h point) bool { return m.at(ctx, w, h).Defined })
	changed := share(func(w, h point) bool {
		old, now := t.m.at(ctx, w, h), m.at(ctx, w, h)
		return old.Defined != now.Defined || now.Defined && !t.g.Meets(old.Coset, now.Coset)
	})
	lazy.Note(&m.Base, "repair", before, lazy.Figure("good", good), lazy.Figure("changed", changed), lazy.Figure("defined", defined))
	return m, nil
}

func (t *Tester) lightlyRepaired(ctx context.Context, w, h point) lazy.Value {
	if holds, _ := t.firstHolds(ctx, Row, h, w); holds && t.b.hasShape(w, h) {
		return t.m.at(ctx, w, h)
	}
	return t.repaired(ctx, w, h)
}

func (t *Tester) repaired(ctx context.Context, w, h point) lazy.Value {
	if !t.b.hasShape(w, h) || w == 0 || h == 0 {
		return lazy.Value{Defined: t.b.hasShape(w, h)}
	}
	if v := t.inColumn(ctx, w, h); v.Defined {
		return v
	}
	return t.split(t.bases[Row].At(ctx, h, 0), w, func(x point) lazy.Value { return t.inColumn(ctx, x, h) })
}

func (t *Tester) inColumn(ctx context.Context, w, h point) lazy.Value {
	trusted := func(y point) lazy.Value {
		if !t.cellGood(ctx, w, y) {
			return lazy.Value{}
		}
		return t.m.at(ctx, w, y)
	}
	if v := trusted(h); v.Defined || !t.good[Column].At(ctx, w, 0) {
		return v
	}
	return t.split(t.bases[Column].At(ctx, w, 0), h, trusted)
}

// split returns f(step) + f(x - step) for the first step at which both exist.
func (t *Tester) split(basis []point, x point, f func(point) lazy.Value) lazy.Value {
	for i := range t.settings.Tries {
		step := t.splits.within(basis, i)
		if u := f(step); u.Defined {
			if v := f(t.g.Sub(x, step)); v.Defined {
				return lazy.Tied(t.g.Plus(u.Coset, v.Coset))
			}
		}
	}
	return lazy.Value{}
}
