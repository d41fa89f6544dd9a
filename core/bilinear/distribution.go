package bilinear

import (
	"context"
	"sort"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/field"
)

// A Distribution assigns to each point of G × G a probability law on G, or
// nothing. It is known by a fixed sequence of independent draws at each point.
type Distribution struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	g    *packed.Group
	draw func(ctx context.Context, x, y point, k int) lazy.Value
	// mass weighs the points of a tabulated distribution; for ψ it is μ.
	mass *Function
	// depth counts the boxes that were taken of a map to get here.
	depth int
}

// NewDistribution returns the distribution from which f draws; f reports
// false at a point without a law. It is asked once for each point and k, the
// number of the draw. With sampled, it is never tabulated.
func NewDistribution(space field.Space, sampled bool, f func(ctx context.Context, x, y field.Vector, k int) (field.Vector, bool, error)) (*Distribution, error) {
	g, err := packed.NewGroup(space, sampled)
	if err != nil {
		return nil, err
	}
	var calls int64
	draws := lazy.NewRecord(g, func(context.Context, point, point) map[int]lazy.Value { return map[int]lazy.Value{} })
	d := &Distribution{Base: lazy.NewBase(g, &calls), g: g, depth: 1}
	d.draw = func(ctx context.Context, x, y point, k int) lazy.Value {
		known := draws.At(ctx, x, y)
		if _, ok := known[k]; !ok {
			lazy.Poll(ctx)
			calls++
			z, ok, err := f(ctx, g.Vector(x), g.Vector(y), k)
			known[k] = lazy.Answer(g, z, ok, err)
		}
		return known[k]
	}
	d.mass = newSet(d.Base, func(ctx context.Context, x, y point) bool { return d.draw(ctx, x, y, 0).Defined }).Indicator()
	return d, nil
}

// Draw returns draw number k ≥ 0 at (x, y), or false if there is no law there.
func (d *Distribution) Draw(ctx context.Context, x, y field.Vector, k int) (field.Vector, bool, error) {
	v, err := ask(ctx, d.g, func(ctx context.Context, x, y point) lazy.Value { return d.draw(ctx, x, y, k) }, x, y)
	return d.g.Vector(v.Point), v.Defined, err
}

func (d *Distribution) firstDraw(ctx context.Context, x, y point) lazy.Value {
	return d.draw(ctx, x, y, 0)
}

// unanimousPairs equal pairs are unlikely, at 1 in 200, if the share is below 0.8.
const unanimousPairs = 24

// CollisionSettings control an estimate of how often two draws are equal.
type CollisionSettings struct {
	// Samples is the number of pairs of draws (automatic: 2000; or 64, and
	// only 24 if all of those are equal).
	Samples int
	Seed    uint64
}

// Collision returns the probability that independent draws from a and b at a
// shared point are equal: the paper's inner-product-dist, and for a = b its
// sq-brac-dist, normalised. It is NaN if no point has both laws.
//
// Points on the axes are left out. The others are weighed by their numbers of
// parallelograms if a is tabulated, and else equally.
func Collision(ctx context.Context, a, b *Distribution, s CollisionSettings) (share float64, err error) {
	defer lazy.Catch(&err)
	lazy.Check(a.g.Same(b.Space()))
	return collision(ctx, a, b, s), nil
}

func collision(ctx context.Context, a, b *Distribution, s CollisionSettings) float64 {
	samples := lazy.Setting("samples", s.Samples, lazy.Either(a.g, 2000, 64), lazy.Most)
	next, heights := a.shapes(ctx, b, side(samples), s.Seed), side(samples)
	equal, pairs := 0, 0
	for i := 0; next != nil && pairs < samples && i < 8*samples; i++ {
		if lazy.Poll(ctx); s.Samples == 0 && !a.g.Tabulated && pairs == unanimousPairs && equal == pairs {
			break
		}
		w, h := next(i)
		k := 2 * lazy.Either(a.g, i, i/heights%heights)
		if u := a.draw(ctx, w, h, k); u.Defined {
			if v := b.draw(ctx, w, h, k+1); v.Defined {
				if pairs++; a.g.Meets(u.Coset, v.Coset) {
					equal++
				}
			}
		}
	}
	return float64(equal) / float64(pairs)
}

// shapes returns a source of points off the axes, or nil if there are none.
// Tabulated, they are weighed by the masses of d and other; sampled, they
// cycle through so many heights.
func (d *Distribution) shapes(ctx context.Context, other *Distribution, heights int, seed uint64) func(i int) (w, h point) {
	g, pool, coins := d.g, newPool(d.g, seed), packed.Toss(packed.Salt(seed, "shapes"))
	if !g.Tabulated || !other.g.Tabulated {
		return func(i int) (point, point) { return g.NonZero(&coins), pool.height(i % heights) }
	}
	points, total := g.Points[1:], 0.0
	sums := make([]float64, 0, len(points)*len(points))
	for _, h := range points {
		for _, w := range points {
			total += real(d.mass.at(ctx, w, h)) * real(other.mass.at(ctx, w, h))
			sums = append(sums, total)
		}
	}
	if total <= 0 {
		return nil
	}
	return func(int) (point, point) {
		i := sort.SearchFloat64s(sums, (1-coins.Float())*total)
		return points[i%len(points)], points[i/len(points)]
	}
}

// Respected returns the share of the 4-arrangements in phi's domain that phi
// respects: pairs of parallelograms of one shape, with equal values. With
// order 2 it takes the second-order arrangements, of 32 points. Shapes with
// w or h = 0 are left out, as they would dominate a sparse set. The share is
// NaN if there are no arrangements.
func Respected(ctx context.Context, phi *Map, order int, s CollisionSettings) (share float64, err error) {
	defer lazy.Catch(&err)
	d := phi.psi(PsiSettings{Seed: s.Seed})
	if lazy.Setting("order", order, 1, 2) == 2 {
		d = d.box(nil, PsiSettings{Seed: s.Seed})
	}
	return collision(ctx, d, d, s), nil
}
