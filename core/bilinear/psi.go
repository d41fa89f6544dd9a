package bilinear

import (
	"context"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

// PsiSettings control the search for a parallelogram in a sampled set. In a
// tabulated one a draw is exact, and needs no search.
type PsiSettings struct {
	// Tries bounds the parallelograms tried for one draw (automatic: 1024).
	Tries int
	// Reuse is how often in a row one corner may fall outside the set before
	// another pair of rows is tried (16). With 1 the parallelogram is exactly
	// uniform, but each try may fit two new rows.
	Reuse int
	Seed  uint64
}

// Psi returns the paper's ψ: at (w, h), the law of phi(P) for a uniform
// vertical parallelogram P of that shape in phi's domain. One draw is the
// paper's box-dist. Where phi has ties, a draw intersects several such values.
func Psi(ctx context.Context, phi *Map, s PsiSettings) (psi *Distribution, err error) {
	defer lazy.Catch(&err)
	psi, before := phi.psi(s), phi.Queries()
	share := collision(ctx, psi, psi, CollisionSettings{Seed: s.Seed})
	if math.IsNaN(share) {
		lazy.FailOn(phi.Base, "psi", "lower a_prime.target, or raise psi.tries", "the set holds no parallelograms")
	}
	lazy.Note(&psi.Base, "psi", before, lazy.Figure("collision", share))
	return psi, nil
}

func (m *Map) psi(s PsiSettings) *Distribution {
	certain := &Distribution{Base: m.Base, g: m.g, mass: m.Domain().Indicator(),
		draw: func(ctx context.Context, x, y point, _ int) lazy.Value { return m.at(ctx, x, y) }}
	return certain.box(nil, s)
}

// PsiPrime returns the paper's ψ': at (w, h), the signed sum of draws from psi
// at the corners of a parallelogram of that shape in b. A nil b is all of G × G.
func PsiPrime(psi *Distribution, b *BohrSet, s PsiSettings) (d *Distribution, err error) {
	defer lazy.Catch(&err)
	if b != nil {
		lazy.Check(psi.g.Same(b.Space()))
	}
	return psi.box(b, s), nil
}

// A parallelograms draws the signed sum of inner over parallelograms.
type parallelograms struct {
	PsiSettings
	g     *packed.Group
	inner *Distribution
	cell  *BohrSet // may be nil
	pool  pool

	weight *Function // of a corner, if tabulated
	// The largest weight in each column, and of an edge at each height.
	heaviestCorner, heaviestEdge []float64
}

func (d *Distribution) box(cell *BohrSet, s PsiSettings) *Distribution {
	s.Tries, s.Reuse = lazy.Setting("tries", s.Tries, 1024, lazy.Most), lazy.Setting("reuse", s.Reuse, 16, lazy.Most)
	p := &parallelograms{PsiSettings: s, g: d.g, inner: d, cell: cell, pool: newPool(d.g, s.Seed)}
	p.Seed = packed.Salt(s.Seed+uint64(d.depth), "parallelograms")
	box := &Distribution{Base: lazy.Derive(d.Base), g: d.g, depth: d.depth + 1, draw: p.draw}
	if d.g.Tabulated {
		p.weight = newFunction(d.Base, func(ctx context.Context, x, y point) complex128 {
			if !p.allows(x, y) {
				return 0
			}
			return d.mass.at(ctx, x, y)
		})
		box.mass = p.weight.box(0, 0)
	}
	return box
}

// allows reports whether (x, y) may be a corner. Of a parallelogram of
// parallelograms none lies on an axis, where they are flat.
func (p *parallelograms) allows(x, y point) bool {
	isFlat := p.inner.depth != 0 && (x == 0 || y == 0)
	return !isFlat && (p.cell == nil || p.cell.has(x, y))
}

// mostParts bounds the parallelograms of one draw.
const mostParts = 8

// A signedSum is the value of one parallelogram.
type signedSum struct {
	lazy.Value
	// corners counts those that were defined before one was not.
	corners int
	// cornerTies is the fewest ties at a corner.
	cornerTies int
}

// draw returns the value of one parallelogram. The ties of its four corners add
// up, but most depend on where it lies. So the values of further ones of the
// same shape are intersected, until no more ties are left than a corner has.
func (p *parallelograms) draw(ctx context.Context, w, h point, k int) lazy.Value {
	find := p.search
	if p.g.Tabulated {
		find = p.pick
	}
	g, first := p.g, find(ctx, w, h, k, 0)
	value := first.Coset
	for part := 1; len(value.Ties) > first.cornerTies && part < mostParts; part++ {
		next := find(ctx, w, h, k, part)
		if !next.Defined {
			break
		}
		both, meet := g.Intersect(value, next.Coset)
		if !meet { // one of them is wrong, so this draw is
			coins := packed.Toss(p.Seed, w, h, point(k))
			return lazy.Some(g.Random(&coins))
		}
		if len(both.Ties) == len(value.Ties) {
			break
		}
		value = both
	}
	value.Point = g.Least(value.Point, value.Ties) // so that equal cosets have equal points
	return lazy.Value{Coset: value, Defined: first.Defined && len(value.Ties) < g.N}
}

// sum returns the signed sum of the inner draws at the corners.
func (p *parallelograms) sum(ctx context.Context, x, y, y2, w, h point, k, part int) (s signedSum) {
	g, x2 := p.g, p.g.Add(x, w)
	// The earlier a corner, the more shapes share it.
	corners := [4][2]point{{x, y}, {x, g.Add(y, h)}, {x2, y2}, {x2, g.Add(y2, h)}}
	var values [4]packed.Coset
	for i, c := range corners {
		v := p.inner.draw(ctx, c[0], c[1], 4*(k+part*lazy.Most)+i)
		if !v.Defined {
			return signedSum{corners: i}
		}
		values[i] = v.Coset
	}
	return signedSum{lazy.Tied(g.Minus(g.Plus(values[0], values[3]), g.Plus(values[1], values[2]))), 4,
		min(len(values[0].Ties), len(values[1].Ties), len(values[2].Ties), len(values[3].Ties))}
}

// search draws by rejection. Like its rows, the columns that it tries do not
// depend on the shape.
func (p *parallelograms) search(ctx context.Context, w, h point, k, part int) signedSum {
	g := p.g
	if p.cell != nil && !p.cell.hasShape(w, h) {
		return signedSum{}
	}
	// A corner outside the cell costs no query, so such tries are cheap; and
	// one that fails inside a nested search has had its tries already.
	tries, nested := p.Tries, p.inner.depth > 0
	if nested {
		tries = side(tries)
	}
	for turn := 0; tries > 0 && turn < 64*p.Tries; turn++ {
		lazy.Poll(ctx)
		y, y2 := p.pool.pair(p.inner.depth+1, k, turn*mostParts+part)
		coins := packed.Toss(p.Seed, y, y2, point(k), point(turn))
		var misses [4]int // of each corner, since it last lay in the set
		for outside := 0; tries > 0 && max(outside, slices.Max(misses[:])) < p.Reuse; {
			x := g.Random(&coins)
			if x2 := g.Add(x, w); !p.allows(x, y) || !p.allows(x2, y2) || !p.allows(x, g.Add(y, h)) || !p.allows(x2, g.Add(y2, h)) {
				outside++
				continue
			}
			s := p.sum(ctx, x, y, y2, w, h, k, part)
			if s.Defined {
				return s
			}
			clear(misses[:s.corners])
			misses[s.corners]++
			if tries--; nested {
				break // the fault is likely to be in the rows
			}
		}
	}
	return signedSum{}
}

// pick draws from the tables: a pair of columns, then an edge in each.
func (p *parallelograms) pick(ctx context.Context, w, h point, k, part int) signedSum {
	g, t := p.g, p.weight.tabulate(ctx)
	if p.heaviestCorner == nil {
		p.heaviestCorner, p.heaviestEdge = heaviest(t.values), heaviest(t.vertical)
	}
	height, coins := g.Index(h), packed.Toss(p.Seed, w, h, point(k+part*lazy.Most))
	if real(t.box[height][g.Index(w)]) <= 0 {
		return signedSum{}
	}
	x, ok := p.pair(t.vertical[height], p.heaviestEdge[height], w, &coins)
	left, right := g.Index(x), g.Index(g.Add(x, w))
	y, ok1 := p.pair(t.values[left], p.heaviestCorner[left], h, &coins)
	y2, ok2 := p.pair(t.values[right], p.heaviestCorner[right], h, &coins)
	if !ok || !ok1 || !ok2 {
		return signedSum{}
	}
	return p.sum(ctx, x, y, y2, w, h, k, part)
}

func heaviest(rows [][]complex128) []float64 {
	tops := make([]float64, len(rows))
	for i, row := range rows {
		for _, v := range row {
			tops[i] = max(tops[i], real(v))
		}
	}
	return tops
}

// pair draws x with probability proportional to line(x)·line(x+step): by
// rejection, and if that is slow by one pass over the line.
func (p *parallelograms) pair(line []complex128, top float64, step point, coins *packed.Coins) (point, bool) {
	g := p.g
	weight := func(i int) float64 { return real(line[i]) * real(line[g.Index(g.Add(g.Points[i], step))]) }
	for range len(line) / 2 {
		if i := coins.Below(len(line)); line[i] != 0 && coins.Float()*top*top < weight(i) {
			return g.Points[i], true
		}
	}
	chosen, total := 0, 0.0
	for i := range line {
		if w := weight(i); w > 0 {
			if total += w; coins.Float()*total < w {
				chosen = i
			}
		}
	}
	return g.Points[chosen], total > 0
}
