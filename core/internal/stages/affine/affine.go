// Package affine fits an affine map to a partial map G → G of which only a
// share is affine.
//
// A fit starts from two random points of the graph and grows a subspace on
// which the map is known. Modulo what is known, the good points of any coset
// fall together while the others scatter, so a vote gives the next direction.
// Values that are cosets of tied points allow no such vote, and are fitted by
// a linear system.
package affine

import (
	"context"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

// A Func is a partial map that answers alike every time.
type Func func(ctx context.Context, x packed.Point) lazy.Value

// Settings control a fit. None may be 0 but the seed.
type Settings struct {
	Seed uint64
	// Restarts bounds the starts. A start is good with the square of the
	// affine share as its probability.
	Restarts int
	// Checks is the number of fresh points that score a fit on a sampled group.
	Checks int
}

// A Fit is an affine map and its evidence.
type Fit struct {
	Map packed.Affine
	// Of Tried points of the domain, the map agreed at Hits. They are the
	// whole domain on a tabulated group. No hits means that there is no fit.
	Hits, Tried int
}

// Agreement returns the share of the domain on which the fit holds.
func (f Fit) Agreement() float64 { return float64(f.Hits) / float64(max(f.Tried, 1)) }

// Find returns the best fit that it meets. It reads the whole map on a
// tabulated group, and otherwise makes O(n/δ + 1/δ⁴) queries when a share δ
// of G is affine.
func Find(ctx context.Context, g *packed.Group, f Func, s Settings) Fit {
	if mostlyTied(ctx, g, f, s.Seed) {
		return findThroughCosets(ctx, g, f, s)
	}
	if g.Tabulated {
		return findInTable(ctx, g, f, s)
	}
	return findBySampling(ctx, g, f, s)
}

// Through returns the affine map through (x, y) whose linear part extends span.
func Through(g *packed.Group, span *packed.Span, x, y packed.Point) packed.Affine {
	l := span.Linear()
	return packed.Affine{Linear: l, Offset: g.Sub(y, g.Apply(l, x))}
}

// sampleTries bounds the search for one point of a domain.
const sampleTries = 256

// Sample returns a random point of the graph of f, unless the domain is too
// sparse.
func Sample(ctx context.Context, g *packed.Group, f Func, c *packed.Coins) (x, y packed.Point, ok bool) {
	for range sampleTries {
		x = g.Random(c)
		if v := f(ctx, x); v.Defined {
			return x, v.Point, true
		}
	}
	return 0, 0, false
}

// Score measures t against f: on the whole domain of a tabulated group, else
// at some random points. It also returns an error that occurred twice, or 0:
// that shows a second map, which differs from t by one of low rank.
func Score(ctx context.Context, g *packed.Group, f Func, t packed.Affine, checks int, c *packed.Coins) (fit Fit, tie packed.Point) {
	fit.Map = t
	misses := map[packed.Point]bool{}
	score := func(x, y packed.Point) {
		fit.Tried++
		if miss := g.Sub(y, g.At(t, x)); miss == 0 || f(ctx, x).Allows(g, g.At(t, x)) {
			fit.Hits++
		} else if misses[miss] {
			tie = miss
		} else {
			misses[miss] = true
		}
	}
	if g.Tabulated {
		for _, q := range graph(ctx, g, f) {
			score(q.x, q.y)
		}
		return fit, tie
	}
	for range checks {
		x, y, ok := Sample(ctx, g, f, c)
		if !ok {
			break
		}
		score(x, y)
	}
	return fit, tie
}
