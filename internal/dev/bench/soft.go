package main

import (
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/channel"
	"github.com/cubicgl/cubicgl/internal/rng"
	"github.com/cubicgl/cubicgl/internal/stats"
)

func init() {
	register(row{name: "soft", about: "decoding of log-likelihood ratios under Gaussian noise, one thread", peer: "ecclab", args: ecclabArgs, measure: measureSoft})
	register(row{name: "soft-effort", about: "what effort buys where the default is short of maximum likelihood", measure: measureSoftEffort})
	register(row{name: "erasures", about: "decoding of erasures alone, one thread", measure: measureErasures})
}

// A softRun is a number of random words of one code, under Gaussian noise or erasures.
type softRun struct {
	degree, k int
	ebN0      float64 // in decibels
	erased    float64 // if not 0, there is no other noise
	words     int
	effort    float64
}

// A softTally is the outcome of a softRun.
type softTally struct {
	seconds   float64 // a word
	wrong     int
	likelier  int // wrong answers that are likelier than the word sent
	ambiguous int // words that were said not to determine the answer
	unwarned  int // wrong answers to other words
}

func (s softRun) String() string { return fmt.Sprintf("RM(%d,%d) at %g dB", s.degree, s.k, s.ebN0) }

func (s softRun) decode(ctx context.Context) (tally softTally, err error) {
	ctx = run.WithThreads(ctx, 1)
	for seed := range uint64(s.words) {
		r := rng.New(seed, 1)
		sent, err := field.RandomPoly(field.MustSpace(2, s.k), s.degree, r)
		if err != nil {
			return tally, err
		}
		word, err := channel.Encode(sent)
		if err != nil {
			return tally, err
		}
		if s.erased > 0 {
			channel.Erase(word, s.erased, r)
		} else {
			channel.Gaussian(word, channel.Sigma(s.k, s.degree, s.ebN0), r)
		}
		var got reedmuller.SoftResult
		took, err := elapsed(func() (err error) {
			got, err = reedmuller.DecodeSoft(ctx, word, reedmuller.Settings{Degree: s.degree, Seed: seed, Effort: s.effort})
			return err
		})
		if err != nil {
			return tally, err
		}
		tally.seconds += took / float64(s.words)
		if err := tally.add(word, sent, got); err != nil {
			return tally, err
		}
	}
	return tally, nil
}

func (t *softTally) add(word []float64, sent *field.Poly, got reedmuller.SoftResult) error {
	if got.Free != 0 {
		t.ambiguous++
	}
	if got.Poly.Equal(sent) {
		return nil
	}
	if t.wrong++; got.Free == 0 {
		t.unwarned++
	}
	ofSent, err := reedmuller.Discrepancy(word, sent)
	if got.Discrepancy < ofSent {
		t.likelier++
	}
	return err
}

func errorRate(v float64) string { return fmt.Sprintf("%.2e", v) }

// blockErrors returns a rate, and a label with its counts and 95% interval.
func blockErrors(wrong, words int) (label string, rate float64) {
	low, high := stats.Binomial(wrong, words, 0.05)
	return fmt.Sprintf("  wrong: %d of %d, %s to %s", wrong, words, errorRate(low), errorRate(high)), float64(wrong) / float64(words)
}

func measureSoft(ctx context.Context, t *table) error {
	const peerList, peerWords = 256, 1000
	for _, c := range []struct {
		softRun
		errors, limit float64 // a limit of 0 means half of the peer's time
	}{
		{softRun{degree: 3, k: 7, ebN0: 3, words: 500_000}, 8.7e-4, 1e-4},
		{softRun{degree: 3, k: 8, ebN0: 1, words: 40_000}, 2.7e-2, 0},
		{softRun{degree: 3, k: 9, ebN0: 1, words: 15_000}, 5e-3, 0},
		{softRun{degree: 4, k: 9, ebN0: 2, words: 15_000}, 4e-3, 0},
	} {
		tally, err := c.decode(ctx)
		if err != nil {
			return err
		}
		if c.limit > 0 {
			t.atMost(c.String(), tally.seconds, c.limit, seconds)
		} else if err := t.againstEcclab(ctx, c.String(), tally.seconds, c.degree, c.k, peerList, "gaussian", c.ebN0, peerWords); err != nil {
			return err
		}
		label, rate := blockErrors(tally.wrong, c.words)
		t.atMost(label, rate, c.errors, errorRate)
		t.note("  maximum-likelihood bound", float64(tally.likelier)/float64(c.words), errorRate)
	}
	return nil
}

func measureSoftEffort(ctx context.Context, t *table) error {
	for _, effort := range []float64{0.125, 1, 8} {
		s := softRun{degree: 4, k: 9, ebN0: 1.25, words: 300, effort: effort}
		tally, err := s.decode(ctx)
		if err != nil {
			return err
		}
		t.note(fmt.Sprintf("%v, effort %g", s, effort), tally.seconds, seconds)
		label, rate := blockErrors(tally.wrong, s.words)
		t.note(label, rate, errorRate)
		t.note("  maximum-likelihood bound", float64(tally.likelier)/float64(s.words), errorRate)
	}
	return nil
}

func measureErasures(ctx context.Context, t *table) error {
	for _, s := range []softRun{{degree: 3, k: 9, erased: 0.7, words: 10_000}, {degree: 4, k: 16, erased: 0.95, words: 20}} {
		tally, err := s.decode(ctx)
		if err != nil {
			return err
		}
		t.note(fmt.Sprintf("RM(%d,%d), %g erased", s.degree, s.k, s.erased), tally.seconds, seconds)
		t.note(fmt.Sprintf("  ambiguous in %d", s.words), float64(tally.ambiguous), count)
		t.atMost("  wrong among the others", float64(tally.unwarned), 0, count)
	}
	return nil
}
