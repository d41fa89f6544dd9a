package lift

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/internal/decode/exact"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/sample"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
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

// tallySample sums over fresh uniform points.
func (s *search) tallySample(ctx context.Context, poly *field.Poly, count int) (*tally, error) {
	t, err := newTally(s.f, poly)
	for ; err == nil && count > 0; count -= verifyBatch {
		points := sample.Points(s.f.Space(), min(count, verifyBatch), s.r)
		err = t.add(ctx, points.Rows(), nil, points)
	}
	return t, err
}

// measure returns poly's result, from about count fresh points or, where that is
// nearly as cheap, from all.
func (s *search) measure(ctx context.Context, poly *field.Poly, count float64) (Result, *tally, error) {
	space, left := s.f.Space(), s.f.Remaining()
	whole := space.SizeAtMost(int(left)) && (s.f.Table() != nil || space.SizeAtMost(int(2*count)))
	var t *tally
	var err error
	if whole {
		t, err = tallyWhole(ctx, s.f, poly)
	} else {
		t, err = s.tallySample(ctx, poly, int(min(count, float64(left))))
	}
	if err != nil {
		return Result{}, nil, err
	}
	return s.describe(poly, t, whole), t, nil
}

// verify measures a lifted polynomial. It holds if, with the multiple of f that
// the seed followed, it correlates about as well as the seed did.
func (s *search) verify(ctx context.Context, poly *field.Poly, from seed, model errorModel) (result Result, holds bool, err error) {
	share := (1 + damage(s.f.Space().P(), from.degree)) / 2
	if model >= ties {
		share = 0.8 // where phases tie, a seed's correlation includes some overfitting
	}
	// Four standard errors should separate that share from the whole.
	least := max(16/((1-share)*(1-share)*from.signal.snr()), s.samplesToBound(from.signal.correlation))
	count := max(least, 400/from.signal.snr(), 1<<14)
	if model >= ties || !s.f.IsField() {
		count = max(count, 1<<16)
	}
	if left := s.f.Remaining(); float64(left) < least && !s.f.Space().SizeAtMost(int(left)) {
		return Result{}, false, oracle.ErrBudget
	}
	result, t, err := s.measure(ctx, poly, count)
	if err != nil {
		return Result{}, false, err
	}
	if !result.Significant {
		return Result{}, false, errLost
	}
	return result, cmplx.Abs(t.sum(from.multiplier)) >= share*from.signal.correlation*float64(t.moments.N), nil
}

// missRate returns the chance that one interval may miss: a search can choose
// among an answer for each error model.
func (s *search) missRate() float64 { return (1 - s.Confidence) / float64(closeTies+1) }

// samplesToBound returns the samples that it takes, however little they vary,
// to rule out that rare large values cancel a correlation.
func (s *search) samplesToBound(correlation float64) float64 {
	return 20 * s.f.Bound() * math.Log(8/s.missRate()) / correlation
}

// describe gives poly its best constant, and the evidence that the tally holds.
func (s *search) describe(poly *field.Poly, t *tally, whole bool) Result {
	space, mean, delta := poly.Space(), t.moments.Mean(), s.missRate()
	den := space.P()
	if !poly.IsClassical() {
		den = withoutConstant(poly).Den()
	}
	// The constant that poly has may be finer than its other terms.
	own := poly.Eval(space.Zero())
	shift := constant(space, phasor.NearestRoot(mean*field.Root(own, poly.Den()), den), den).Sub(constant(space, own, poly.Den()))
	r := Result{Exact: whole, Correlation: min(cmplx.Abs(mean), s.f.Bound())}
	if s.decoding {
		hits := slices.Max(t.counts)
		shift = constant(space, slices.Index(t.counts, hits), space.P())
		r.Agreement = float64(hits) / float64(t.moments.N)
		if whole {
			r.Distance = int64(t.moments.N - hits)
		} else {
			low, _ := stats.Binomial(hits, t.moments.N, delta/float64(space.P()))
			r.Significant = low > 1/float64(space.P())
		}
	}
	r.Poly, r.Mean = poly.Add(shift), mean*cmplx.Conj(shift.Phase(space.Zero()))
	r.Interval = [2]float64{r.Correlation, r.Correlation}
	if !whole {
		radius := t.moments.Radius(s.f.Bound(), delta)
		r.Interval = [2]float64{max(0, r.Correlation-radius), min(s.f.Bound(), r.Correlation+radius)}
		r.Significant = r.Significant || !s.decoding && r.Interval[0] > 0
		return r
	}
	r.Significant = beatsChance(t.evidence(s.decoding), space, s.Degree, !r.Poly.IsClassical())
	if s.decoding {
		r.Optimal = 2*r.Distance <= int64(exact.MinDistance(space.P(), space.N(), s.Degree))
	}
	return r
}

// evidence returns that of a tally over the whole domain: of its agreement, or else of its correlation.
func (t *tally) evidence(agreement bool) float64 {
	n, p := float64(t.moments.N), len(t.counts)
	if t.rest.IsField() && (agreement || p == 2) {
		return chance.Hits(float64(slices.Max(t.counts)), n, 1/float64(p))
	}
	return chance.Sum(cmplx.Abs(t.moments.Sum), chance.Variance(t.moments.Squares, p))
}
