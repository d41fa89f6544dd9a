package fourier

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// For up to K terms there are about labelsPerPair·K² labels, so that two
	// seldom share one, but no more than enoughLabels need.
	labelsPerPair, enoughLabels = 8, 1 << 20
	// maxLabelWork bounds p times the number of labels: the cost of a transform.
	maxLabelWork = 1 << 24
	// maxTerms is the most terms of one fit, whose work grows as their square.
	maxTerms = 1 << 10
	// A fit starts from firstPoints, and takes growth times as many until it has
	// pointsPerTerm for each term of the threshold's size that may be left, or maxPoints.
	firstPoints, growth, pointsPerTerm, maxPoints = 64, 1.5, 48, 1 << 15
	// A term is admitted if noise would give about one peak as high, and stays
	// in the end if it hardly would.
	admitRisk, keepRisk = 1, 0.01
	// Least squares stops when a sweep leaves more than stalled of the energy.
	stalled = 0.99
	// A share of the energy below exactFit is rounding.
	exactFit = 1e-26
)

// A labelFit is a sparse approximation to the rest on one flat z + yA, from its
// values at random points of the flat.
//
// There a frequency r shows as its label Ar, which is so short that one transform
// correlates the values with every label. The fit admits those that stand out,
// solves least squares, and looks again: stagewise orthogonal matching pursuit.
type labelFit struct {
	*search
	flat     field.Flat
	mapper   *field.Mapper
	plan     *Plan
	table    []complex128 // scratch, with an entry a label
	points   field.Points // the y
	values   []complex128
	residual []complex128 // the values less the terms
	terms    []labelledTerm
}

// A labelledTerm is value·e(label·y/p).
type labelledTerm struct {
	label  field.Vector
	value  complex128
	phases []uint8 // label·y at each point
}

// newLabelFit returns an empty fit with room for so many terms.
func (s *search) newLabelFit(terms float64) (*labelFit, error) {
	p := s.space.P()
	dim, size := dims.AtLeast(p, min(labelsPerPair*terms*terms, enoughLabels), maxLabelWork/p)
	plan, err := NewPlan(p, dim)
	flat := field.Flat{Offset: s.space.Random(s.random), Basis: field.RandomMatrix(s.space, dim, s.random)}
	return &labelFit{
		search: s, flat: flat, mapper: flat.Mapper(), plan: plan, table: make([]complex128, size), points: field.NewMatrix(flat.Domain(), 0),
	}, err
}

func energyOf(values []complex128) (sum float64) {
	for _, z := range values {
		sum += phasor.Energy(z)
	}
	return sum
}

// noise returns the mean energy that the terms leave unexplained.
func (l *labelFit) noise() float64 {
	return energyOf(l.residual) / float64(max(1, len(l.values)-len(l.terms)))
}

// coveringPoints returns how many random points tell K characters apart even if
// they are all those of a function of K values: enough to meet every value.
func coveringPoints(terms float64) float64 {
	const spareNats = 4
	return terms * (math.Log1p(terms) + spareNats)
}

// grow fits ever more points, up to limit, until a term of the threshold's size
// would have shown.
func (l *labelFit) grow(ctx context.Context, threshold float64, limit int) error {
	for count := firstPoints; len(l.values) < limit && len(l.terms) < maxTerms; count = int(growth * float64(count)) {
		if err := l.ask(ctx, min(count, limit)-len(l.values)); err != nil {
			return err
		}
		if err := l.pursue(ctx); err != nil {
			return err
		}
		points := float64(len(l.values))
		if points*threshold*threshold >= pointsPerTerm*l.noise() && points >= coveringPoints(float64(len(l.terms))) {
			break
		}
	}
	l.prune(keepRisk)
	return l.solve(ctx)
}

// ask adds so many points.
func (l *labelFit) ask(ctx context.Context, count int) error {
	fresh := field.RandomMatrix(l.flat.Domain(), count, l.random)
	values, err := l.restOnFlat(ctx, fresh, unmoved)
	if err != nil {
		return err
	}
	l.points, l.values = l.points.Stack(fresh), append(l.values, values...)
	for j := range l.terms {
		t := &l.terms[j]
		phases := phasesAt(t.label, fresh)
		t.phases = append(t.phases, phases...)
		l.addTo(values, phases, -t.value)
	}
	l.residual = append(l.residual, values...)
	return nil
}

// unmoved is no coordinate.
const unmoved = -1

// restOnFlat returns the rest at some y of the flat, moved by 1 along a coordinate.
func (l *labelFit) restOnFlat(ctx context.Context, ys field.Points, coordinate int) (values []complex128, err error) {
	for lo := 0; lo < ys.Rows(); lo += l.restBatch() {
		points := field.NewMatrix(l.space, min(l.restBatch(), ys.Rows()-lo))
		l.mapper.Apply(points, ys.Slice(lo, lo+points.Rows()))
		for k := 0; k < points.Rows() && coordinate != unmoved; k++ {
			points.Row(k).Set(coordinate, points.Row(k).At(coordinate)+1)
		}
		batch, err := l.restAt(ctx, points)
		if err != nil {
			return nil, err
		}
		values = append(values, batch...)
	}
	return values, nil
}

func phasesAt(label field.Vector, points field.Points) []uint8 {
	phases := make([]uint8, points.Rows())
	for i := range phases {
		phases[i] = uint8(label.Dot(points.Row(i)))
	}
	return phases
}

// addTo adds value times a character to dst.
func (l *labelFit) addTo(dst []complex128, phases []uint8, value complex128) {
	var turned [256]complex128
	for j, root := range l.roots {
		turned[j] = value * root
	}
	for i := range dst {
		dst[i] += turned[phases[i]]
	}
}

// inner returns the sum of the values times the conjugate of a character.
func (l *labelFit) inner(values []complex128, phases []uint8) (sum complex128) {
	for i, z := range values {
		root := l.roots[phases[i]]
		sum += z * complex(real(root), -imag(root))
	}
	return sum
}

// transform sets the table to the inner product of some values, at the first
// points, with every character.
func (l *labelFit) transform(ctx context.Context, values []complex128) error {
	clear(l.table)
	for i, z := range values {
		l.table[l.points.Row(i).Index()] += z
	}
	return l.plan.parallel(ctx, l.table)
}

// peakBar returns the squared inner product from which a label beats chance.
func (l *labelFit) peakBar(risk float64) float64 {
	energy := max(energyOf(l.residual), exactFit*energyOf(l.values))
	return 2 * chance.Variance(energy, l.space.P()) * chance.Needed(math.Log(float64(len(l.table))), risk)
}

// pursue admits terms until none stands out.
func (l *labelFit) pursue(ctx context.Context) error {
	for {
		if err := l.solve(ctx); err != nil {
			return err
		}
		if err := l.transform(ctx, l.residual); err != nil {
			return err
		}
		for _, t := range l.terms {
			l.table[t.label.Index()] = 0
		}
		// Least squares needs several points a term.
		before, room, bar := len(l.terms), min(maxTerms, len(l.values)/4), l.peakBar(admitRisk)
		for i, z := range l.table {
			if phasor.Energy(z) > bar && len(l.terms) < room {
				label := l.flat.Domain().At(i)
				l.terms = append(l.terms, labelledTerm{label: label, phases: phasesAt(label, l.points)})
			}
		}
		if len(l.terms) == before {
			return nil
		}
	}
}

// solve sets the values of the terms by least squares, one term at a time.
func (l *labelFit) solve(ctx context.Context) error {
	for last := math.Inf(1); energyOf(l.residual) < stalled*last; {
		if err := ctx.Err(); err != nil {
			return err
		}
		last = energyOf(l.residual)
		for j := range l.terms {
			t := &l.terms[j]
			step := phasor.Divide(l.inner(l.residual, t.phases), float64(len(l.residual)))
			t.value += step
			l.addTo(l.residual, t.phases, -step)
		}
	}
	return nil
}

// prune drops the terms that do not beat chance.
func (l *labelFit) prune(risk float64) {
	least := math.Sqrt(l.peakBar(risk)) / float64(len(l.values))
	l.drop(func(t labelledTerm) bool { return cmplx.Abs(t.value) <= least })
}

// drop returns some terms to the residual.
func (l *labelFit) drop(unwanted func(labelledTerm) bool) {
	l.terms = slices.DeleteFunc(l.terms, func(t labelledTerm) bool {
		if !unwanted(t) {
			return false
		}
		l.addTo(l.residual, t.phases, t.value)
		return true
	})
}
