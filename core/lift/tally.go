package lift

import (
	"context"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/sample"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/stats"
)

// verifyBatch is the most points that are drawn at once.
const verifyBatch = 1 << 15

// tally sums f·e(-poly) over points. If f is field-valued and poly classical,
// it also counts each value of their difference.
type tally struct {
	rest    *oracle.Oracle
	moments stats.Moments
	counts  []int
}

func newTally(f *oracle.Oracle, poly *field.Poly) (*tally, error) {
	rest, err := subtract(f, poly)
	if err != nil {
		return nil, err
	}
	return &tally{rest: rest, counts: make([]int, f.Space().P())}, nil
}

// add takes in count points: those of flat, if it is not nil, and else those listed.
func (t *tally) add(ctx context.Context, count int, flat *field.Flat, listed field.Points) (err error) {
	if !t.rest.IsField() {
		phases := make([]complex128, count)
		if flat != nil {
			err = t.rest.FlatPhases(ctx, phases, *flat)
		} else {
			err = t.rest.Phases(ctx, phases, listed)
		}
		for _, z := range phases {
			t.moments.Add(z)
		}
		return err
	}
	values := make([]uint8, count)
	if flat != nil {
		err = t.rest.FlatValues(ctx, values, *flat)
	} else {
		err = t.rest.Values(ctx, values, listed)
	}
	for _, v := range values {
		t.counts[v]++
	}
	t.counted(count)
	return err
}

// counted brings the moments up to date once more points are in the counts.
func (t *tally) counted(points int) {
	t.moments.N += points
	t.moments.Sum, t.moments.Squares = t.sum(1), float64(t.moments.N)
}

// addBits takes in all of f, a table of bits, a word at a time.
func (t *tally) addBits(ctx context.Context, f *oracle.Oracle, poly *field.Poly) error {
	table, err := f.Tabulate(ctx)
	if err != nil {
		return err
	}
	codeword, err := poly.Bits()
	for i, w := range codeword {
		t.counts[1] += bits.OnesCount64(w ^ table.Bits()[i])
	}
	t.counts[0] = table.Len() - t.counts[1]
	t.counted(table.Len())
	return err
}

// sum returns the sum of the phases of multiplier times the difference.
func (t *tally) sum(multiplier int) (sum complex128) {
	if !t.rest.IsField() {
		return t.moments.Sum
	}
	for v, count := range t.counts {
		sum += complex(float64(count), 0) * field.Root(v*multiplier, len(t.counts))
	}
	return sum
}

// tallyWhole sums over every point of f.
func tallyWhole(ctx context.Context, f *oracle.Oracle, poly *field.Poly) (*tally, error) {
	t, err := newTally(f, poly)
	if err == nil && poly.IsClassical() && f.Table() != nil && f.Table().Bits() != nil {
		return t, t.addBits(ctx, f, poly)
	}
	s := f.Space()
	k, whole := dimAtMost(s, slabPoints), field.Whole(s)
	for i := 0; err == nil && i < sizeAt(s, s.N()-k); i++ {
		slab := whole.Part(k, i)
		err = t.add(ctx, sizeAt(s, k), &slab, field.Points{})
	}
	return t, err
}

// sampleUpTo takes in fresh uniform points until there are count in all.
func (t *tally) sampleUpTo(ctx context.Context, count int, r *rand.Rand) (err error) {
	for err == nil && t.moments.N < count {
		points := sample.Points(t.rest.Space(), min(count-t.moments.N, verifyBatch), r)
		err = t.add(ctx, points.Rows(), nil, points)
	}
	return err
}

// isUnanimous reports whether f and the polynomial differed by one constant at every point.
func (t *tally) isUnanimous() bool { return t.rest.IsField() && slices.Max(t.counts) == t.moments.N }

// evidence returns that of its agreement, or else of its correlation.
func (t *tally) evidence(agreement bool) float64 {
	n, p := float64(t.moments.N), len(t.counts)
	if t.rest.IsField() && (agreement || p == 2) {
		return chance.Hits(float64(slices.Max(t.counts)), n, 1/float64(p))
	}
	return chance.Sum(cmplx.Abs(t.moments.Sum), chance.Variance(t.moments.Squares, p))
}

// correlation returns the modulus of the mean, which rounding must not take past that of the values.
func (t *tally) correlation(modulus float64) float64 {
	return min(cmplx.Abs(t.moments.Mean()), modulus)
}
