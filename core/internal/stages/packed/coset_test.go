package packed_test

import (
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

func TestCosetsMatchTheirPoints(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 5), field.MustSpace(3, 4), field.MustSpace(5, 3)} {
		g, coins := must.Get(packed.NewGroup(space, false)), packed.Toss(1)
		random := func() packed.Coset {
			ties := []packed.Point{g.Random(&coins), g.Random(&coins), g.Random(&coins)}
			return packed.Coset{Point: g.Random(&coins), Ties: g.Span(ties[:coins.Below(4)]...).Basis}
		}
		points := func(c packed.Coset) []packed.Point { return slices.Sorted(slices.Values(g.Flat(c.Point, c.Ties))) }
		for range 100 {
			a, b := random(), random()
			var differences, common []packed.Point
			for _, x := range points(a) {
				for _, y := range points(b) {
					if differences = append(differences, g.Sub(x, y)); x == y {
						common = append(common, x)
					}
				}
				if g.Least(x, a.Ties) != g.Least(a.Point, a.Ties) || slices.ContainsFunc(g.Certain(a), func(z packed.Point) bool { return g.Dot(z, x) != g.Dot(z, a.Point) }) {
					t.Fatalf("%v: %v is told apart from its coset %v", space, x, a)
				}
			}
			if slices.Sort(differences); !slices.Equal(points(g.Minus(a, b)), slices.Compact(differences)) {
				t.Fatalf("%v: %v - %v is not %v", space, a, b, g.Minus(a, b))
			}
			both, meet := g.Intersect(a, b)
			if meet != (common != nil) || meet != g.Meets(a, b) || meet && !slices.Equal(points(both), common) {
				t.Fatalf("%v: %v and %v share %v, not %v, %v", space, a, b, common, both, meet)
			}
		}
	}
}
