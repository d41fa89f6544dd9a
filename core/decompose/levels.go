package decompose

import (
	"context"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// maxCells bounds the level sets, and so the terms, of the method WeakRegularity.
const maxCells = 1 << 12

// levels is the projection of f on the functions of its polynomials q_1..q_r.
//
// A cell is a list of their numerators, named by its mixed-radix number with
// q_1 least significant. The means of f on the cells make a function on a
// product of cyclic groups, whose Fourier coefficient at j is the weight of
// e(j_1·q_1 + ... + j_r·q_r).
type levels struct {
	*fitSet
	polys    []*field.Poly
	cellOf   []uint16     // for each point of the fitSet
	means    []complex128 // for each cell
	list     []Term
	residual []complex128
}

func newLevels(s *fitSet) *levels {
	return &levels{fitSet: s, cellOf: make([]uint16, len(s.values)), means: []complex128{0}, residual: s.values}
}

func (l *levels) add(ctx context.Context, c column) error {
	cells := len(l.means) * c.poly.Den()
	if cells > maxCells {
		return errFull
	}
	next := levels{fitSet: l.fitSet, polys: append(slices.Clone(l.polys), c.poly), cellOf: slices.Clone(l.cellOf)}
	for i, num := range c.nums {
		next.cellOf[i] += uint16(int(num) * len(l.means))
	}
	// An empty cell may have any mean. The one that the new phase alone would
	// give it makes no terms of its own.
	weight := c.correlation(l.residual)
	for cell := range cells {
		next.means = append(next.means, l.means[cell%len(l.means)]+weight*c.roots[cell/len(l.means)])
	}
	floor := next.average()
	weights := next.transform(next.means, -1)
	for j := range weights {
		if weights[j] /= complex(float64(cells), 0); cmplx.Abs(weights[j]) <= floor {
			weights[j] = 0
		}
	}
	next.means = next.transform(weights, 1)
	next.subtractMeans()
	if norm(next.residual, 2) >= (1-roundingError)*norm(l.residual, 2) {
		return errNothingNew
	}
	if err := next.listTerms(ctx, weights); err != nil {
		return err
	}
	*l = next
	return nil
}

// average sets the means of the cells that have a point, and returns the size
// below which a Fourier coefficient of the means cannot be told from zero.
func (l *levels) average() float64 {
	cells := len(l.means)
	sums, counts := make([]complex128, cells), make([]float64, cells)
	for i, cell := range l.cellOf {
		sums[cell] += l.values[i]
		counts[cell]++
	}
	spread := 0.0
	for cell, count := range counts {
		if count > 0 {
			l.means[cell] = sums[cell] / complex(count, 0)
			spread += 1 / count
		}
	}
	l.subtractMeans()
	noise := norm(l.residual, 2) / float64(cells)
	return l.negligible(noise * noise * spread)
}

func (l *levels) subtractMeans() {
	l.residual = slices.Clone(l.values)
	for i, cell := range l.cellOf {
		l.residual[i] -= l.means[cell]
	}
}

// transform returns the unnormalised Fourier transform of a function of the
// cell, with the given sign in the exponent.
func (l *levels) transform(x []complex128, sign int) []complex128 {
	stride := 1
	for _, poly := range l.polys {
		den, roots := poly.Den(), field.Roots(poly.Den())
		y := make([]complex128, len(x))
		for cell := range y {
			j := cell / stride % den
			for a := range den {
				y[cell] += x[cell+(a-j)*stride] * roots[(den+sign)*j*a%den]
			}
		}
		x, stride = y, stride*den
	}
	return x
}

// listTerms sets the list of terms. Combinations that give the same polynomial,
// as when 2·q_2 = q_1, make one term.
func (l *levels) listTerms(ctx context.Context, weights []complex128) error {
	for j, weight := range weights {
		if weight == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		sum, digits := field.ZeroPoly(l.polys[0].Space()), j
		for _, poly := range l.polys {
			sum = sum.Add(poly.Scale(digits % poly.Den()))
			digits /= poly.Den()
		}
		l.list = withTerm(l.list, Term{weight, sum})
	}
	return nil
}

func (l *levels) terms() []Term { return slices.Clone(l.list) }

// structured looks up the cell's mean, which takes r evaluations and not one a term.
func (l *levels) structured(s field.Space) (*oracle.Oracle, error) {
	if len(l.list) == 0 {
		return sumOf(s, nil)
	}
	polys, means, bound := l.polys, l.means, 0.0
	for _, z := range means {
		bound = max(bound, cmplx.Abs(z))
	}
	return oracle.New(oracle.Func{Space: s, Bound: bound, Concurrent: true, Label: "means on level sets",
		Phases: func(_ context.Context, dst []complex128, points field.Points) error {
			cells, nums := make([]uint32, points.Rows()), make([]uint32, points.Rows())
			for _, poly := range slices.Backward(polys) {
				poly.EvalPoints(nums, points)
				den := uint32(poly.Den())
				for i, num := range nums {
					cells[i] = cells[i]*den + num
				}
			}
			for i, cell := range cells {
				dst[i] = means[cell]
			}
			return nil
		}})
}

func (l *levels) rest() []complex128 { return l.residual }
