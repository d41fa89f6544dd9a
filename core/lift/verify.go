package lift

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cubicgl/cubicgl/core/internal/decode/exact"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
	"github.com/cubicgl/cubicgl/internal/stats"
)

// A verifier measures polynomials against the user's function, on points that
// serve nothing else. All of its intervals hold at once, with the confidence
// given, however a search chooses among them.
type verifier struct {
	f          *oracle.Oracle // under the budget
	whole      *oracle.Table  // all of f, once it has been read
	degree     int            // that Optimal speaks of
	decoding   bool           // agreement counts, not correlation
	confidence float64
	r          *rand.Rand
	intervals  int       // given so far
	deadline   time.Time // if set, when a measurement makes do with the points that it needs
}

// A sampleSize is the points that a measurement needs, and those that it takes
// if the budget allows.
type sampleSize struct {
	least, wanted float64
	// doubtful says that the candidate may be an accident of small samples, and
	// gets no more than the least points unless those show something.
	doubtful bool
}

const (
	// A correlation must be measured to leastSigmas standard errors, and should be
	// to wantedSigmas, if that takes at most maxWantedSamples.
	leastSigmas      = 8
	wantedSigmas     = 20
	maxWantedSamples = 1 << 20
	// Any answer with errors gets usualSamples, or tiedSamples where others come near.
	usualSamples = 1 << 14
	tiedSamples  = 1 << 16
	// An answer with no error on its first points is not measured further. Those
	// are at least firstSamples, and more after a long search.
	firstSamples = 200
	// promisingEvidence is two standard errors, where leastSigmas are expected.
	promisingEvidence = 2
)

// sizeFor returns the sample that suits a correlation, where |f|² has the given mean.
func (v *verifier) sizeFor(correlation, power float64) sampleSize {
	snr := correlation * correlation / power
	least := leastSigmas * leastSigmas / snr
	if !v.f.IsField() || v.f.Space().P() != 2 {
		// However little the values vary, rare large ones might cancel their mean.
		least = max(least, 20*v.f.Bound()*math.Log(8/v.missRate(v.intervals+1))/correlation)
	}
	return sampleSize{least: least, wanted: max(least, min(wantedSigmas*wantedSigmas/snr, maxWantedSamples), usualSamples)}
}

func (s sampleSize) atLeast(wanted float64) sampleSize {
	s.wanted = max(s.wanted, wanted)
	return s
}

// missRate returns the chance that the i-th interval, from 0, may miss. The
// rates sum to 1 - confidence.
func (v *verifier) missRate(i int) float64 {
	return (1 - v.confidence) / float64((i+1)*(i+2))
}

// measure returns poly's result: from fresh points or, where that is nearly as
// cheap, from all. It leaves half of the budget unless it needs more.
func (v *verifier) measure(ctx context.Context, poly *field.Poly, size sampleSize) (Result, *tally, error) {
	space, left := v.f.Space(), float64(v.f.Remaining())
	cheap := v.f.Table() != nil || space.SizeAtMost(int(2*size.wanted))
	if v.whole == nil && cheap && space.SizeAtMost(int(v.f.Remaining())) {
		var err error
		if v.whole, err = v.f.Tabulate(ctx); err != nil {
			return Result{}, nil, err
		}
	}
	if v.whole != nil {
		t, err := tallyWhole(context.WithoutCancel(ctx), oracle.FromTable(v.whole), poly)
		if err != nil {
			return Result{}, nil, err
		}
		return v.exactly(poly, t), t, nil
	}
	if left < size.least {
		return Result{}, nil, oracle.ErrBudget
	}
	count := min(size.wanted, max(size.least, left/2, min(left, firstSamples)))
	t, err := newTally(v.f, poly)
	if err == nil && size.doubtful {
		// Giving up makes no claim, so it takes nothing from the confidence.
		if err = v.sample(ctx, t, size.least, size.least); err == nil && t.evidence(v.decoding) < promisingEvidence {
			return Result{}, t, nil
		}
	}
	if err == nil {
		err = v.sample(ctx, t, size.least, min(count, max(firstSamples, float64(v.f.Queries())/2)))
	}
	if err == nil && !t.isUnanimous() && t.moments.N < int(count) {
		v.intervals++ // the one that the first points would have given
		err = v.sample(ctx, t, size.least, count)
	}
	if err != nil {
		return Result{}, nil, err
	}
	v.intervals++
	return v.estimated(poly, t, v.missRate(v.intervals-1)), t, nil
}

// sample takes in points up to count, or past the deadline only up to least.
func (v *verifier) sample(ctx context.Context, t *tally, least, count float64) (err error) {
	if v.deadline.IsZero() {
		return t.sampleUpTo(ctx, int(count), v.r)
	}
	for err == nil && t.moments.N < int(count) && (t.moments.N < int(least) || time.Now().Before(v.deadline)) {
		err = t.sampleUpTo(ctx, min(int(count), t.moments.N+max(firstSamples, t.moments.N/8)), v.r)
	}
	return err
}

// describe gives poly its best constant, and the figures that the tally holds.
func (v *verifier) describe(poly *field.Poly, t *tally) Result {
	space, mean := poly.Space(), t.moments.Mean()
	den := space.P()
	if !poly.IsClassical() {
		den = withoutConstant(poly).Den()
	}
	// The constant that poly has may be finer than its other terms.
	own := poly.Eval(space.Zero())
	shift := constant(space, phasor.NearestRoot(mean*field.Root(own, poly.Den()), den), den).Sub(constant(space, own, poly.Den()))
	r := Result{Status: Found, Correlation: t.correlation(v.f.Bound())}
	if v.decoding {
		hits := slices.Max(t.counts)
		shift = constant(space, slices.Index(t.counts, hits), space.P())
		r.Agreement = float64(hits) / float64(t.moments.N)
	}
	r.Poly, r.Mean = poly.Add(shift).WithNames(v.f.Names()), mean*cmplx.Conj(shift.Phase(space.Zero()))
	return r
}

// exactly describes a tally over the whole domain.
func (v *verifier) exactly(poly *field.Poly, t *tally) Result {
	r, space := v.describe(poly, t), poly.Space()
	r.Exact, r.Interval = true, [2]float64{r.Correlation, r.Correlation}
	r.Significant = beatsChance(t.evidence(v.decoding), space, max(1, r.Poly.Degree()), !r.Poly.IsClassical())
	if v.decoding {
		r.Distance = int64(t.moments.N - slices.Max(t.counts))
		r.Optimal = 2*r.Distance <= int64(exact.MinDistance(space.P(), space.N(), v.degree))
	}
	return r
}

// estimated describes a tally over random points.
func (v *verifier) estimated(poly *field.Poly, t *tally, missRate float64) Result {
	r := v.describe(poly, t)
	var leastAgreement float64
	r.Interval, leastAgreement = t.bounds(v.f.Bound(), missRate)
	if r.Significant = r.Interval[0] > 0; v.decoding {
		r.Significant = leastAgreement > 1/float64(poly.Space().P())
	}
	return r
}

// bounds returns an interval for the correlation and, for values in F_p, a lower
// bound on the agreement under the best constant. Both hold, except with
// probability missRate.
func (t *tally) bounds(modulus, missRate float64) (interval [2]float64, leastAgreement float64) {
	p, hits := float64(len(t.counts)), slices.Max(t.counts)
	if t.rest.IsField() && p == 2 {
		low, high := stats.Binomial(hits, t.moments.N, missRate)
		return [2]float64{max(0, 2*low-1), 2*high - 1}, low
	}
	if t.rest.IsField() {
		missRate /= 2
		leastAgreement, _ = stats.Binomial(hits, t.moments.N, missRate/p)
	}
	correlation, radius := t.correlation(modulus), t.moments.Radius(modulus, missRate)
	return [2]float64{max(0, correlation-radius, 2*leastAgreement-1), min(modulus, correlation+radius)}, leastAgreement
}
