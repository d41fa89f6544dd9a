package decompose

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

// probePoints is the number of points on which each variable is tried.
const probePoints = 1 << 12

// simplest returns the column of poly without its constant and, if that keeps
// its correlation with the rest, without the variables that seem idle. Where a
// rest is zero, a search fills in its polynomial arbitrarily.
func (s *fitSet) simplest(ctx context.Context, poly *field.Poly, rest []complex128, r *rand.Rand) (column, error) {
	idle := make([]bool, poly.Space().N())
	full, err := s.columnWithout(ctx, poly, idle)
	if err != nil || poly.Degree() < 2 {
		return full, err
	}
	points, values := s.probe(poly.Space(), rest, r)
	before, saved := evaluate(full.poly, points), make([]int, points.Rows())
	for v := range idle {
		if err := ctx.Err(); err != nil {
			return column{}, err
		}
		for i := range saved {
			saved[i] = points.Row(i).At(v)
			points.Row(i).Set(v, 0)
		}
		lost, stdErr := loss(values, before, evaluate(full.poly, points))
		idle[v] = lost <= standardErrors*stdErr
		for i, x := range saved {
			points.Row(i).Set(v, x)
		}
	}
	if !slices.Contains(idle, true) {
		return full, nil
	}
	short, err := s.columnWithout(ctx, poly, idle)
	if err != nil {
		return column{}, err
	}
	if lost, stdErr := loss(rest, full, short); lost > s.negligible(stdErr*stdErr) {
		return full, nil
	}
	return short, nil
}

// columnWithout returns the column of poly less its constant, with the marked
// variables set to 0.
func (s *fitSet) columnWithout(ctx context.Context, poly *field.Poly, marked []bool) (column, error) {
	var terms []field.Term
	for t := range poly.Terms() {
		if len(t.Vars) > 0 && !slices.ContainsFunc(t.Vars, func(v int) bool { return marked[v] }) {
			terms = append(terms, t)
		}
	}
	short, err := field.NewPoly(poly.Space(), terms...)
	if err != nil {
		return column{}, err
	}
	return s.column(ctx, short)
}

// probe returns random points of the fitSet, and the rest at each.
func (s *fitSet) probe(space field.Space, rest []complex128, r *rand.Rand) (field.Points, []complex128) {
	if !s.whole {
		count := min(probePoints, len(rest))
		return s.points.Slice(0, count).Clone(), rest[:count]
	}
	points, values := field.NewMatrix(space, probePoints), make([]complex128, probePoints)
	for i := range values {
		index := r.IntN(len(rest))
		points.Row(i).SetIndex(index)
		values[i] = rest[index]
	}
	return points, values
}

// loss returns by how much after correlates less with values than before does,
// along the latter's direction, and the standard error of that.
func loss(values []complex128, before, after column) (lost, stdErr float64) {
	turn := cmplx.Rect(1, -cmplx.Phase(before.correlation(values)))
	var squares float64
	for i, z := range values {
		d := real(turn * z * cmplx.Conj(before.roots[before.nums[i]]-after.roots[after.nums[i]]))
		lost, squares = lost+d, squares+d*d
	}
	n := float64(len(values))
	return lost / n, math.Sqrt(squares) / n
}
