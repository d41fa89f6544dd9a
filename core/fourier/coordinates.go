package fourier

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// readSignal is the squared number of standard errors by which a term should
	// lie from the boundary between two values of a coordinate.
	readSignal = 25
	// Each row rules out at least about half of the near misses, so the first
	// rows are the bits of their number, and spareRows more.
	spareRows = 6
	// The relaxation is tried from relaxedRows rows a term on: it is exact from
	// about 1/2 (Mangasarian and Recht, 2011).
	// From genericRows on, more do not help unless the characters are related.
	relaxedRows, genericRows = 0.6, 1.25
	// It runs for up to maxSweeps, and is rounded after every roundingSweeps.
	maxSweeps, roundingSweeps = 96, 12
)

// A reader finds the frequencies of the terms of a labelFit.
//
// Moving the flat along coordinate i turns each term by e(r_i/p), and changes
// nothing else. So the values at a few of the fit's points, moved (the rows), are
// linear equations in those turns. Frequencies of low weight turn few terms, and
// need far fewer rows than there are terms; any need about as many.
type reader struct {
	*labelFit
	noise       float64 // in one row
	first, last int     // the least and the most rows for a coordinate
	grams       map[int][]complex128
}

// rowsToRead returns the rows that a term needs to stand out from the noise.
func (l *labelFit) rowsToRead(t labelledTerm, noise float64) float64 {
	return readSignal * noise / (phasor.Energy(t.value) * math.Pow(math.Sin(math.Pi/float64(l.space.P())), 2))
}

func newReader(fit *labelFit) *reader {
	terms := float64(len(fit.terms))
	r := &reader{labelFit: fit, noise: fit.noise() * (1 + terms/float64(len(fit.values))), grams: map[int][]complex128{}}
	first := math.Log2(terms*float64(fit.space.N()+1)) + spareRows
	for _, t := range fit.terms {
		first = max(first, fit.rowsToRead(t, r.noise))
	}
	last := min(2*first+genericRows*terms, float64(len(fit.values)))
	r.first, r.last = int(min(first, last)), int(last)
	return r
}

// An equations holds the rows of one coordinate, less what they would be if no
// term turned: their energy, and their inner product with each term's character.
type equations struct {
	coordinate int
	energy     float64
	inner      []complex128
	turns      []int // the best solution so far
	solved     bool
}

// read returns the terms whose frequencies come out with the right label.
func (r *reader) read(ctx context.Context) (terms []Coefficient, err error) {
	frequencies, err := r.frequencies(ctx)
	for j := 0; j < len(r.terms) && err == nil; j++ {
		if t, frequency := r.terms[j], frequencies.Row(j); bucket(r.flat.Basis, frequency) == t.label.Index() {
			terms = append(terms, Coefficient{frequency, tidy(t.value * cmplx.Conj(r.roots[frequency.Dot(r.flat.Offset)]))})
		}
	}
	return terms, err
}

// frequencies returns one for each term.
func (r *reader) frequencies(ctx context.Context) (field.Matrix, error) {
	n, frequencies := r.space.N(), field.NewMatrix(r.space, len(r.terms))
	if float64(n*r.first) > r.available() {
		return frequencies, oracle.ErrBudget
	}
	for lo := 0; lo < n; lo += blockCoordinates {
		var open []*equations
		for i := lo; i < min(lo+blockCoordinates, n); i++ {
			open = append(open, &equations{coordinate: i, inner: make([]complex128, len(r.terms))})
		}
		for asked, rows := 0, r.first; len(open) > 0 && asked < r.last; asked, rows = rows, min(r.last, int(growth*float64(rows))) {
			if err := r.extend(ctx, open, asked, rows); err != nil {
				return frequencies, err
			}
			for _, e := range open {
				for j, turn := range e.turns {
					frequencies.Row(j).Set(e.coordinate, turn)
				}
			}
			open = slices.DeleteFunc(open, func(e *equations) bool { return e.solved })
		}
		run.Report(ctx, run.Progress{Stage: "reading frequencies", Done: int64(min(lo+blockCoordinates, n)), Total: int64(n)})
	}
	return frequencies, nil
}

// extend asks rows lo to hi of some coordinates, and solves each anew.
func (r *reader) extend(ctx context.Context, open []*equations, lo, hi int) error {
	for _, e := range open {
		rows, err := r.restOnFlat(ctx, r.points.Slice(lo, hi), e.coordinate)
		if err != nil {
			return err
		}
		for k := range rows {
			rows[k] -= r.values[lo+k] - r.residual[lo+k]
		}
		e.energy += energyOf(rows)
		for j, t := range r.terms {
			e.inner[j] += r.inner(rows, t.phases[lo:hi])
		}
	}
	gram, err := r.gram(ctx, hi)
	if err != nil {
		return err
	}
	return par.For(ctx, len(open), func(_ context.Context, i int) error {
		r.solve(open[i], gram, hi)
		return nil
	})
}

// gram returns, at j·K + k, the inner product of character j with character k on
// the first rows. It depends only on the difference of their labels.
func (r *reader) gram(ctx context.Context, rows int) ([]complex128, error) {
	if r.grams[rows] != nil {
		return r.grams[rows], nil
	}
	if err := r.transform(ctx, slices.Repeat([]complex128{1}, rows)); err != nil {
		return nil, err
	}
	gram, difference := make([]complex128, 0, len(r.terms)*len(r.terms)), r.flat.Domain().Zero()
	for _, t := range r.terms {
		for _, u := range r.terms {
			difference.CopyFrom(u.label)
			difference.AddScaled(-1, t.label)
			gram = append(gram, r.table[difference.Index()])
		}
	}
	r.grams[rows] = gram
	return gram, nil
}

// solve looks for turns that explain the rows down to the noise: greedily, which
// serves if few terms turn, and else by rounding a convex relaxation.
func (r *reader) solve(e *equations, gram []complex128, rows int) {
	// The energy of noise may pass its mean by this many standard deviations.
	const deviations = 5
	count := float64(rows)
	tolerance := r.noise*(count+deviations*math.Sqrt(2*count)) + cancelled*e.energy + exactFit*energyOf(r.values)
	start := descent{r, gram, count, slices.Repeat([]complex128{1}, len(r.terms)), e.inner, e.energy}
	best := start.rounded()
	if count >= relaxedRows*float64(len(r.terms)) {
		relaxed := start.clone()
		for sweeps := 1; sweeps <= maxSweeps && best.energy > tolerance; sweeps++ {
			if relaxed.sweep(); sweeps%roundingSweeps == 0 {
				if next := relaxed.rounded(); next.energy < best.energy {
					best = next
				}
			}
		}
	}
	e.turns, e.solved = e.turns[:0], best.energy <= tolerance
	for _, turn := range best.turns {
		e.turns = append(e.turns, phasor.NearestRoot(turn, r.space.P()))
	}
}

// A descent lowers the energy that some turns leave in the rows, a term at a time.
type descent struct {
	*reader
	gram   []complex128
	rows   float64
	turns  []complex128 // roots of unity, or in the relaxation points of their disc
	inner  []complex128 // of what is left, with each character
	energy float64      // of what is left
}

func (d descent) clone() descent {
	d.turns, d.inner = slices.Clone(d.turns), slices.Clone(d.inner)
	return d
}

// wanted returns the complex factor for term j that would leave the least.
func (d *descent) wanted(j int) complex128 {
	value := d.terms[j].value
	return d.turns[j] + phasor.Divide(d.inner[j]*cmplx.Conj(value), d.rows*phasor.Energy(value))
}

// gain returns by how much another turn of term j lowers the energy.
func (d *descent) gain(j int, turn complex128) float64 {
	step := (turn - d.turns[j]) * d.terms[j].value
	return 2*real(d.inner[j]*cmplx.Conj(step)) - d.rows*phasor.Energy(step)
}

func (d *descent) set(j int, turn complex128) {
	step := (turn - d.turns[j]) * d.terms[j].value
	if step == 0 {
		return
	}
	d.energy -= d.gain(j, turn)
	d.turns[j] = turn
	for k, overlap := range d.gram[j*len(d.inner):][:len(d.inner)] {
		d.inner[k] -= step * overlap
	}
}

func (d *descent) nearestRoot(z complex128) complex128 {
	if len(d.roots) == 2 {
		return complex(math.Copysign(1, real(z)), 0)
	}
	return d.roots[phasor.NearestRoot(z, len(d.roots))]
}

// sweep gives each term in turn its best factor in the unit disc, or over F_2 in [-1, 1].
func (d *descent) sweep() {
	for j := range d.turns {
		z := d.wanted(j)
		if len(d.roots) == 2 {
			z = complex(real(z), 0)
		}
		d.set(j, phasor.Divide(z, max(1, math.Sqrt(phasor.Energy(z)))))
	}
}

// rounded returns the nearest roots of unity, improved by the best single change
// for as long as there is one.
func (d descent) rounded() descent {
	d = d.clone()
	for j, turn := range d.turns {
		d.set(j, d.nearestRoot(turn))
	}
	for range int(d.rows) {
		best, bestTurn, most := -1, complex128(0), 0.0
		for j := range d.turns {
			if turn := d.nearestRoot(d.wanted(j)); d.gain(j, turn) > most {
				best, bestTurn, most = j, turn, d.gain(j, turn)
			}
		}
		if best < 0 {
			break
		}
		d.set(best, bestTurn)
	}
	return d
}
