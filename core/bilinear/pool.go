package bilinear

import (
	"iter"

	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

// A pool is a fixed list of random rows and heights.
//
// A new row costs an affine fit, so estimates at different points all draw
// their rows from the head of the same list. Each estimate is still made of
// uniform rows; they are just not independent of one another.
type pool struct {
	g                      *packed.Group
	rows, heights, columns uint64 // seeds
}

func newPool(g *packed.Group, seed uint64) pool {
	return pool{g, packed.Salt(seed, "rows"), packed.Salt(seed, "heights"), packed.Salt(seed, "columns")}
}

// pair returns the rows y and y' of a parallelogram: for a given depth of
// nesting, the turn-th pair that its k-th draw may use.
func (p pool) pair(depth, k, turn int) (y, y2 point) {
	coins := packed.Toss(p.rows, point(depth), point(k), point(turn))
	return p.g.Random(&coins), p.g.Random(&coins)
}

// row returns the k-th row, one of those that first-order parallelograms use.
func (p pool) row(k int) point {
	y, _ := p.pair(1, k, 0)
	return y
}

// height returns the j-th height, which is not 0.
func (p pool) height(j int) point {
	coins := packed.Toss(p.heights, point(j))
	return p.g.NonZero(&coins)
}

// within returns the j-th height in a subspace, or its j-th column. Subspaces
// that differ little get the same few points.
func (p pool) within(basis []point, j int) point {
	coins := packed.Toss(p.heights, point(j))
	return p.g.RandomIn(basis, &coins)
}

// someHeights yields all non-zero heights of a tabulated group, else count.
func (p pool) someHeights(count int) []point {
	if p.g.Tabulated {
		return p.g.Points[1:]
	}
	list := make([]point, count)
	for j := range list {
		list[j] = p.height(j)
	}
	return list
}

// grid yields all of a tabulated G × G, else some points in each of some rows.
func (p pool) grid(rows, each int) iter.Seq2[point, point] {
	ys := p.g.Points
	if !p.g.Tabulated {
		ys = make([]point, rows)
		for k := range ys {
			ys[k] = p.row(k)
		}
	}
	return p.across(ys, each)
}

// across yields the points of the given rows: all on a tabulated group, else
// each random ones.
func (p pool) across(ys []point, each int) iter.Seq2[point, point] {
	return func(yield func(x, y point) bool) {
		xs, coins := p.g.Points, packed.Toss(p.columns)
		for _, y := range ys {
			if !p.g.Tabulated {
				xs = make([]point, each)
				for i := range xs {
					xs[i] = p.g.Random(&coins)
				}
			}
			for _, x := range xs {
				if !yield(x, y) {
					return
				}
			}
		}
	}
}
