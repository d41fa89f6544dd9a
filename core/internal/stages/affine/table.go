package affine

import (
	"context"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

// A class is a set of graph points that are equal modulo the known span.
type class struct {
	x, y packed.Point
	size int
}

func graph(ctx context.Context, g *packed.Group, f Func) []class {
	var points []class
	for _, x := range g.Points {
		if v := f(ctx, x); v.Defined {
			points = append(points, class{x, v.Point, 1})
		}
	}
	return points
}

func findInTable(ctx context.Context, g *packed.Group, f Func, s Settings) Fit {
	points := graph(ctx, g, f)
	return search(ctx, g, points, s, func(start int, best Fit) bool {
		// By now a fit better than the best would have had a good start 8
		// times, on average.
		share := best.Agreement()
		return share == 1 || float64(start)*share*share > 8
	})
}

// mostValues bounds the values at a point that FindAmong reads.
const mostValues = 16

// FindAmong is Find for a map with several values at a point, of which any one
// may be hit. Near fits abound in a table, so it makes every start unless it
// hits all the points. A sampled map must have a right value at most points.
func FindAmong(ctx context.Context, g *packed.Group, values func(x packed.Point) []packed.Point, s Settings) Fit {
	if !g.Tabulated {
		return findByQuadruples(ctx, g, values, s)
	}
	var points []class
	domain := 0
	for _, x := range g.Points {
		list := values(x)
		for _, y := range list[:min(len(list), mostValues)] {
			points = append(points, class{x, y, 1})
		}
		domain += min(len(list), 1)
	}
	return search(ctx, g, points, s, func(_ int, best Fit) bool { return best.Hits == domain })
}

func search(ctx context.Context, g *packed.Group, points []class, s Settings, done func(start int, best Fit) bool) Fit {
	best, coins := Fit{Tried: len(points)}, packed.Toss(s.Seed)
	m := merger{g: g, classes: make([]class, len(points)), slots: make([]uint16, 2<<bits.Len(uint(len(points))))}
	for start := 0; start < s.Restarts && len(points) > 0 && !done(start, best); start++ {
		lazy.Poll(ctx)
		base := points[coins.Below(len(points))]
		if span, hits := m.grow(points, base, &coins); hits > best.Hits {
			best.Map, best.Hits = Through(g, span, base.x, base.y), hits
		}
	}
	return best
}

// A merger holds the classes of one start, and a hash table to merge them.
type merger struct {
	g       *packed.Group
	classes []class
	slots   []uint16 // 1 + a position in classes; the length is a power of 2
}

// grow adds the largest class to the span until only single points are left,
// and returns how many points the result covers.
func (m *merger) grow(points []class, base class, coins *packed.Coins) (span *packed.Span, hits int) {
	g := m.g
	m.classes = m.classes[:0]
	for _, q := range points {
		if q.x != base.x {
			m.classes = append(m.classes, class{g.Sub(q.x, base.x), g.Sub(q.y, base.y), 1})
		}
	}
	span, hits = g.Span(), 1
	for len(m.classes) > 0 {
		next := m.largest(coins)
		if next.size == 1 && span.Dim() > 0 {
			break
		}
		span.Add(next.x, next.y)
		last := span.Dim() - 1
		hits += m.reduce(span.Basis[last], span.Images[last])
	}
	return span, hits
}

// largest returns a class of the greatest size, searching from a random place.
func (m *merger) largest(coins *packed.Coins) class {
	from := coins.Below(len(m.classes))
	best := m.classes[from]
	for _, part := range [2][]class{m.classes[from:], m.classes[:from]} {
		if len(part) > 0 {
			if top := slices.MaxFunc(part, func(a, b class) int { return a.size - b.size }); top.size > best.size {
				best = top
			}
		}
	}
	return best
}

// reduce takes the classes modulo (d, v), drops those that fall over 0, and
// returns the number of points that fall on the span.
func (m *merger) reduce(d, v packed.Point) (hits int) {
	g, lead := m.g, m.g.Lead(d)
	clear(m.slots)
	mask, merged := uint64(len(m.slots)-1), m.classes[:0]
	for _, q := range m.classes {
		c := g.P - g.Digit(q.x, lead)
		q.x, q.y = g.AddScaled(q.x, c, d), g.AddScaled(q.y, c, v)
		if q.x == 0 {
			if q.y == 0 {
				hits += q.size
			}
			continue
		}
		for i := uint64(q.x<<24^q.y) * 0x9e3779b97f4a7c15 >> 48; ; i++ {
			slot := &m.slots[i&mask]
			if *slot == 0 {
				merged = append(merged, q)
				*slot = uint16(len(merged))
				break
			}
			if other := &merged[*slot-1]; other.x == q.x && other.y == q.y {
				other.size += q.size
				break
			}
		}
	}
	m.classes = merged
	return hits
}
