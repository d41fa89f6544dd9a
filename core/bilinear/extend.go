package bilinear

import (
	"context"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

const (
	// settledAgreement ends the tries: a wrong equation would spoil far more of B″.
	settledAgreement = 0.98
	// idleHeights is the number of heights in a row that may add no equation.
	idleHeights = 24
)

// ExtendSettings control Extend.
type ExtendSettings struct {
	// Arrangements takes the paper's route: it extends one column at will,
	// and reaches each other point by a 4-arrangement. Otherwise the values on
	// B″ are solved as a linear system, which also works at low rank.
	Arrangements bool
	// Tries bounds the solutions, each from other points (automatic: 20 or 3).
	Tries int
	// Agreement is the least share of B″ on which the result must agree (0.5).
	Agreement float64
	Seed      uint64
}

// Extend returns a bilinear map that agrees with m on most of the set B″ of
// b: the paper's bi-affine. It asks m for about n² values a try. Tied values
// are always solved as a linear system.
func Extend(ctx context.Context, m *Map, b *BohrSet, s ExtendSettings) (t *BiAffine, err error) {
	defer lazy.Catch(&err)
	g, before := m.g, m.Queries()
	lazy.Check(g.Same(b.Space()))
	least, best, rank := lazy.Setting("agreement", s.Agreement, 0.5, 1), 0.0, 0
	share := func(test func(v lazy.Value, w, h point) bool) float64 {
		return b.cells.share(g, s.Seed, func(w, h point) bool { return test(m.at(ctx, w, h), w, h) })
	}
	defined := share(func(v lazy.Value, _, _ point) bool { return v.Defined })
	tied := b.cells.mostlyTied(ctx, g, s.Seed, m.at)
	unknowns := g.N * g.N // vectors; or numbers, if values are tied
	if tied {
		unknowns *= g.N
	}
	for try := range lazy.Setting("tries", s.Tries, lazy.Either(g, 20, 3), lazy.Most) {
		seed := packed.Salt(s.Seed+uint64(try), "extension")
		var next *BiAffine
		var equations int
		if tied {
			next, equations = extendThroughCosets(ctx, m, b.cells, seed)
		} else {
			next, equations = extend(ctx, m, b.cells, s.Arrangements, seed)
		}
		if next == nil {
			continue
		}
		agreement := share(func(v lazy.Value, w, h point) bool { return v.Allows(g, g.Apply2(next.t, w, h)) }) / defined
		if agreement > best {
			t, best, rank = next, agreement, equations
		}
		if best > settledAgreement || math.IsNaN(agreement) {
			break
		}
	}
	if best < least || rank == 0 {
		lazy.FailOn(m.Base, "bi_affine", "raise bi_affine.tries or vote.lead", "the best bilinear map agrees on %.3g of B''", best)
	}
	t.Base = lazy.Derive(m.Base)
	lazy.Note(&t.Base, "bi_affine", before, lazy.Figure("rank", rank), lazy.Figure("unknowns", unknowns), lazy.Figure("agreement", best))
	return t, nil
}

// extend makes one try, and returns the rank of its equations.
func extend(ctx context.Context, m *Map, c *Cells, arrangements bool, seed uint64) (*BiAffine, int) {
	g := m.g
	t := &BiAffine{g: g}
	value, widths := m.at, c.widths
	if arrangements && len(c.forms) > 0 {
		value, widths = newArrangements(ctx, m, c, seed).at, func(point) []point { return c.widths(0) }
		for _, f := range c.forms {
			t.free = append(t.free, f.m)
		}
	}
	system, pool, coins, heights := g.NewSystem(g.N), newPool(g, seed), packed.Toss(seed), c.heights(0)
	for j, idle := 0, 0; idle < idleHeights && system.Rank() < g.N*g.N; j, idle = j+1, idle+1 {
		h := pool.within(heights, j)
		// The same basis serves many rows; random widths fill its gaps.
		basis := widths(h)
		for _, w := range append(slices.Clone(basis), g.RandomIn(basis, &coins), g.RandomIn(basis, &coins)) {
			lazy.Poll(ctx)
			rank := system.Rank()
			system.Offer(g.Outer(w, h), func() (point, bool) {
				v := value(ctx, w, h)
				return v.Point, v.Defined && v.Ties == nil
			})
			if system.Rank() > rank {
				idle = 0
			}
		}
	}
	t.t = system.Solve()
	for _, k := range system.Kernel() {
		t.free = append(t.free, k)
	}
	return t, system.Rank()
}

// arrangements extends a map from B″ to the pairs w ⊥ X0, h ⊥ Y0.
type arrangements struct {
	m      *Map
	cells  *Cells
	x1     point         // a column on which the forms are independent
	column packed.Linear // the extension to it
	coins  packed.Coins
}

func newArrangements(ctx context.Context, m *Map, c *Cells, seed uint64) *arrangements {
	g := m.g
	a := &arrangements{m: m, cells: c, coins: packed.Toss(packed.Salt(seed, "arrangements"))}
	for range 64 {
		a.x1 = g.RandomIn(c.widths(0), &a.coins)
		basis, span := c.heights(a.x1), g.Span()
		if len(basis)+len(c.forms)+len(c.y0) != g.N {
			continue
		}
		for _, h := range basis {
			if v := m.at(ctx, a.x1, h); v.Defined {
				span.Add(h, v.Point)
			}
		}
		if span.Dim() == len(basis) {
			a.column = span.Linear()
			return a
		}
	}
	lazy.Fail("bi_affine", "use bi_affine.method = \"system\", or raise bohr_decomp.rank", "no column of full rank was met")
	return nil
}

// at returns T(x,y-h) + T(x+x1,h) - T(x1,h), for an h that puts the first two
// points in B″: β(x,h) = β(x,y) and β(x1,h) = -β(x,y).
func (a *arrangements) at(ctx context.Context, x, y point) lazy.Value {
	g := a.m.g
	system, solvable := g.NewSystem(1), true
	for _, form := range a.cells.y0 {
		system.Add([]point{form}, 0)
	}
	for _, f := range a.cells.forms {
		value := point(g.Dot(x, g.Apply(f.m, y)))
		solvable = solvable && system.Add([]point{g.Dots(f.m, x)}, value) && system.Add([]point{g.Dots(f.m, a.x1)}, g.Sub(0, value))
	}
	if !solvable {
		return lazy.Value{}
	}
	h := system.SolveNumbers()[0]
	u, v := a.m.at(ctx, x, g.Sub(y, h)), a.m.at(ctx, g.Add(x, a.x1), h)
	sum := g.Minus(g.Plus(u.Coset, v.Coset), packed.Coset{Point: g.Apply(a.column, h)})
	return lazy.Value{Coset: sum, Defined: u.Defined && v.Defined}
}
