package lift

import (
	"math"
	"math/cmplx"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A word on the way from 0 to a codeword of least weight is nearest to 0 up to the midpoint.
func TestOptimalEndsAtHalfTheMinimumDistance(t *testing.T) {
	for _, c := range []struct {
		p, n     int
		lightest string
	}{{2, 8, "x1*x2*x3"}, {2, 9, "x1"}, {3, 4, "x1^2 + x1"}, {5, 3, "x1^3 + 2*x1^2 + 2*x1"}} {
		lightest := must.Get(field.ParsePoly(c.lightest, c.p, c.n))
		s, nums := lightest.Space(), must.Get(lightest.Table())
		weight := 0
		for _, v := range nums {
			weight += int(min(v, 1))
		}
		word, distance := make([]uint8, len(nums)), 0
		for i, v := range nums {
			if word[i] = uint8(v); v == 0 {
				continue
			}
			distance++
			f := oracle.FromTable(must.Get(oracle.NewTable(s, word)))
			v := verifier{f: f, degree: lightest.Degree(), decoding: true}
			r, _, err := v.measure(t.Context(), field.ZeroPoly(s), sampleSize{})
			if isNearest := distance <= weight-distance; err != nil || r.Poly.NumTerms() == 0 && r.Optimal != isNearest {
				t.Fatalf("%+v: optimal is %v at distance %d of %d (%v)", c, r.Optimal, distance, weight, err)
			}
		}
	}
}

func TestADecodingThatCouldBeBeatenIsNotOptimal(t *testing.T) {
	s := field.MustSpace(2, 13)
	for seed := range uint64(3) {
		f := must.Get(oracle.FromPoly(must.Get(field.RandomPoly(s, 3, rng.New(seed)))).Noisy(0.09, seed))
		r := must.Get(Decode(t.Context(), oracle.FromTable(must.Get(f.Tabulate(t.Context()))), Settings{Degree: 3}))
		if r.Distance <= 1<<13/16 || r.Distance >= 1<<13/8 || r.Optimal {
			t.Errorf("optimal is %v at distance %d", r.Optimal, r.Distance)
		}
	}
}

func TestIntervalsOverF2MissAsOftenAsStated(t *testing.T) {
	const samples, missRate = 300, 0.05
	s := field.MustSpace(2, 20)
	for _, agreement := range []float64{0.5, 0.55, 0.7, 0.9, 0.98} {
		missed := 0.0
		for hits := range samples + 1 {
			tally := must.Get(newTally(oracle.Random(s, 0), field.ZeroPoly(s)))
			tally.counts = []int{hits, samples - hits}
			tally.counted(samples)
			if in, _ := tally.bounds(1, missRate); in[0] > 2*agreement-1 || in[1] < 2*agreement-1 {
				missed += distuv.Binomial{N: samples, P: agreement}.Prob(float64(hits))
			}
		}
		if missed > missRate || missed < missRate/5 {
			t.Errorf("at agreement %v the interval misses with probability %v", agreement, missed)
		}
	}
}

func TestAllIntervalsOfASearchHoldTogether(t *testing.T) {
	// One error in 128 often hides among the first points, and the verifier then stops early.
	hidden := must.Get(field.ParsePoly("x1*x2*x3*x4*x5*x6*x7", 2, 40))
	const searches, each, confidence = 150, 6, 0.7
	failed := 0
	for seed := range uint64(searches) {
		v := verifier{f: oracle.FromPoly(hidden), confidence: confidence, r: rng.New(seed)}
		missed := false
		for range each {
			r, _, err := v.measure(t.Context(), field.ZeroPoly(hidden.Space()), sampleSize{least: 200, wanted: 2000})
			missed = missed || err != nil || r.Interval[0] > 63./64 || r.Interval[1] < 63./64
		}
		if missed {
			failed++
		}
	}
	if failed > searches*(1-confidence) {
		t.Errorf("an interval missed in %d searches of %d", failed, searches)
	}
}

func TestAWrongPolynomialIsNeverSignificant(t *testing.T) {
	for _, p := range []int{2, 3, 7} {
		s := field.MustSpace(p, 30)
		for seed := range uint64(200) {
			v := verifier{f: oracle.Random(s, seed), decoding: seed%2 == 0, confidence: 0.999, r: rng.New(seed)}
			if r, _, err := v.measure(t.Context(), field.ZeroPoly(s), sampleSize{least: 200, wanted: 500}); err != nil || r.Significant {
				t.Fatalf("p = %d, seed %d: significant, with the interval %v (%v)", p, seed, r.Interval, err)
			}
		}
	}
}

func TestTheBestFitToARandomTableIsNotSignificant(t *testing.T) {
	for _, c := range []struct{ p, n, degree int }{{2, 8, 1}, {2, 7, 2}, {2, 6, 3}, {3, 4, 2}, {5, 3, 1}} {
		for seed := range uint64(10) {
			f := oracle.Random(field.MustSpace(c.p, c.n), seed)
			if r := must.Get(Find(t.Context(), f, Settings{Degree: c.degree, Effort: 0.05})); !r.Exact || r.Significant {
				t.Errorf("%+v, seed %d: correlation %v is called significant", c, seed, r.Correlation)
			}
		}
	}
}

// While the first answer is verified, the function differs from it by one cubic term.
func TestALiftThatFallsShortOfItsSeedIsRedone(t *testing.T) {
	f := must.Get(planted(2, 22, 3, 0.02).New(3)) // noisy, or it would be interpolated
	hidden := f.Reference
	var verifications, spoilt atomic.Int64
	ctx := run.WithProgress(t.Context(), func(p run.Progress) {
		if spoilt.Store(0); p.Stage == "verifying" && verifications.Add(1) == 1 {
			spoilt.Store(1)
		}
	})
	spoiler := oracle.FromFunc(hidden.Space(), func(x field.Vector) int { return int(spoilt.Load()) & x.At(0) & x.At(1) & x.At(2) })
	r := must.Get(Decode(ctx, must.Get(oracle.Sum(f.Oracle, spoiler)), Settings{Degree: 3}))
	if !r.Poly.Equal(hidden) || verifications.Load() != 2 {
		t.Errorf("correlation %v after %d verifications", r.Correlation, verifications.Load())
	}
}

func TestCorrelateMatchesACountByHand(t *testing.T) {
	for _, c := range []struct {
		p, n int
		poly string
	}{{2, 11, "x1*x2 + x3 + 1"}, {2, 11, "x1*x2/2 + x3/4"}, {5, 5, "x1*x2 + 2"}} {
		poly := must.Get(field.ParsePoly(c.poly, c.p, c.n))
		f := must.Get(oracle.FromPoly(must.Get(field.ParsePoly("x1*x2", c.p, c.n))).Noisy(0.2, 1))
		table := must.Get(f.Tabulate(t.Context()))
		var mean complex128
		agreement := 0.0
		for i := range table.Len() {
			x := poly.Space().At(i)
			mean += table.Phase(i) / poly.Phase(x) / complex(float64(table.Len()), 0)
			if poly.IsClassical() && poly.Eval(x) == int(table.Value(i)) {
				agreement += 1 / float64(table.Len())
			}
		}
		whole := must.Get(Correlate(t.Context(), f, poly, Settings{}))
		if !whole.Exact || cmplx.Abs(whole.Mean-mean) > 1e-9 || math.Abs(whole.Agreement-agreement) > 1e-9 {
			t.Errorf("%+v: mean %v and agreement %v, want %v and %v", c, whole.Mean, whole.Agreement, mean, agreement)
		}
		part := must.Get(Correlate(t.Context(), f, poly, Settings{MaxQueries: 2000}))
		if part.Exact || part.Queries != 2000 || part.Interval[0] > cmplx.Abs(mean) || part.Interval[1] < cmplx.Abs(mean) {
			t.Errorf("%+v: the interval %v misses %v", c, part.Interval, cmplx.Abs(mean))
		}
	}
}
