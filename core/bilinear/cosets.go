package bilinear

import (
	"context"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/field"
)

// The largest n at which n³ unknowns are solved: over F_2, and else.
const mostTiedBinary, mostTiedOdd = 26, 13

// extendThroughCosets is extend for tied values. Each z that is orthogonal to
// the ties at (w, h) gives an equation z·T(w,h) = z·m(w,h) for the n³ entries of
// T. It returns nil if they contradict one another.
func extendThroughCosets(ctx context.Context, m *Map, c *Cells, seed uint64) (*BiAffine, int) {
	g, n := m.g, m.g.N
	if n > mostTiedBinary || g.P > 2 && n > mostTiedOdd {
		lazy.Fail("bi_affine", "restrict f to a flat, or set phi.pick = \"largest\"", "tied values on %v are too many unknowns", g.Space)
	}
	unknowns := n * n * n
	system, pivots := field.NewMatrix(g.Space.WithDim(unknowns+1), 0), []int(nil)
	pool, coins, heights := newPool(g, seed), packed.Toss(seed), c.heights(0)
	// Heights come in batches, until a batch adds nothing. A small space needs larger ones.
	batch := lazy.Either(g, idleHeights/4, 3)
	for j, rank := 0, -1; len(pivots) > rank; {
		rank = len(pivots)
		for end := max(j+batch, n); j < end; j++ {
			h := pool.within(heights, j)
			widths := c.widths(h)
			for range n {
				lazy.Poll(ctx)
				w := g.RandomIn(widths, &coins)
				if v := m.at(ctx, w, h); v.Defined {
					system = appendEquations(g, system, w, h, v.Coset)
				}
			}
		}
		if system, pivots = system.Echelon(); slices.Contains(pivots, unknowns) {
			return nil, 0
		}
	}
	// column returns the map whose entries at the pivots are a column of the system.
	column := func(index int) packed.Bilinear {
		t := g.NewBilinear(func(_, _ int) point { return 0 })
		for row, pivot := range pivots {
			addEntry(g, t, pivot, system.Row(row).At(index))
		}
		return t
	}
	t := &BiAffine{g: g, t: column(unknowns)}
	for index := range unknowns {
		if _, bound := slices.BinarySearch(pivots, index); !bound {
			open := column(index)
			addEntry(g, open, index, g.P-1)
			t.ties = append(t.ties, open)
		}
	}
	return t, len(pivots)
}

// addEntry adds c to coordinate k of t(e_i, e_j), for the index k + n·i + n²·j.
func addEntry(g *packed.Group, t packed.Bilinear, index, c int) {
	value := &t[index/g.N/g.N][index/g.N%g.N]
	*value = g.AddScaled(*value, c, g.Unit(index%g.N))
}

// appendEquations adds the equations of one value; the last column is their right side.
func appendEquations(g *packed.Group, system field.Matrix, w, h point, value packed.Coset) field.Matrix {
	for _, z := range g.Certain(value) {
		row := system.Space().Zero()
		for pair := range g.N * g.N {
			c := g.Digit(w, pair%g.N) * g.Digit(h, pair/g.N) % g.P
			for rest := g.Scale(c, z); rest != 0; {
				k := g.Lead(rest)
				row.Set(pair*g.N+k, g.Digit(rest, k))
				rest -= point(g.Digit(rest, k)) * g.Unit(k)
			}
		}
		row.Set(system.Cols()-1, g.Dot(z, value.Point))
		system = system.Append(row)
	}
	return system
}
