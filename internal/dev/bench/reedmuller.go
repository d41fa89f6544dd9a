package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

const ecclabArgs = "DEGREE K LIST flips|gaussian LEVEL WORDS, the level a flip rate or Eb/N0 in dB; it also prints its errors"

// againstEcclab prints our mean time for a word, which should be at most half of
// the peer's mean, and the peer's block errors.
func (t *table) againstEcclab(ctx context.Context, work string, ours float64, degree, k, list int, noise string, level float64, words int) error {
	peer, err := t.askPeer(ctx, strings.Fields(fmt.Sprintln(degree, k, list, noise, level, words))...)
	if err != nil {
		return err
	}
	t.compare(work, ours, peer["seconds"], 0.5)
	if wrong, given := peer["errors"]; given {
		t.note(fmt.Sprintf("  ecclab's block errors in %d, list %d", words, list), wrong, count)
	}
	return nil
}

func init() {
	register(row{
		name:    "rm",
		about:   "Reed-Muller decoding of random codewords with independent flips, one thread",
		peer:    "ecclab",
		args:    ecclabArgs,
		measure: measureRM,
	})
	register(row{name: "rm-limit", about: "Reed-Muller decoding near the most noise it takes, one thread", measure: measureRMLimit})
	register(row{name: "rm-large", about: "Reed-Muller decoding of the largest tables", measure: measureRMLarge})
}

// A flipRun is a number of words of one code, sent at one flip rate.
type flipRun struct {
	degree, k int
	flips     float64
	words     int
}

func (c flipRun) String() string { return fmt.Sprintf("RM(%d,%d) at %g", c.degree, c.k, c.flips) }

// receive returns a random polynomial and its noisy table.
func (c flipRun) receive(ctx context.Context, seed uint64) (*field.Poly, *oracle.Table, error) {
	sent, err := field.RandomPoly(field.MustSpace(2, c.k), c.degree, rng.New(seed, 1))
	if err != nil {
		return nil, nil, err
	}
	noisy, err := oracle.FromPoly(sent).Noisy(c.flips, rng.Derive(seed, 2))
	if err != nil {
		return nil, nil, err
	}
	received, err := noisy.Tabulate(ctx)
	return sent, received, err
}

// decode returns the mean time of decoding a word, and the number of block errors.
func (c flipRun) decode(ctx context.Context, threads int) (mean, wrong float64, err error) {
	for seed := range uint64(c.words) {
		sent, received, err := c.receive(ctx, seed)
		if err != nil {
			return 0, 0, err
		}
		var got reedmuller.Result
		took, err := elapsed(func() (err error) {
			got, err = reedmuller.Decode(run.WithThreads(ctx, threads), received, reedmuller.Settings{Degree: c.degree, Seed: seed})
			return err
		})
		if err != nil {
			return 0, 0, err
		}
		if mean += took / float64(c.words); !got.Poly.Equal(sent) {
			wrong++
		}
	}
	return mean, wrong, nil
}

func (c flipRun) errorsLabel() string { return fmt.Sprintf("  block errors in %d", c.words) }

func measureRM(ctx context.Context, t *table) error {
	for _, c := range []struct {
		flipRun
		list  int     // the peer's list size
		limit float64 // seconds a word; 0 means half of the peer's
	}{
		{flipRun{2, 10, 0.316, 2000}, 64, 0}, {flipRun{3, 10, 0.203, 300}, 1024, 0}, {flipRun{3, 12, 0.219, 500}, 32, 0}, {flipRun{3, 16, 0.273, 200}, 32, 0},
		{flipRun{3, 12, 0.24, 500}, 0, 0.05}, {flipRun{3, 16, 0.31, 200}, 0, 0.5},
	} {
		mean, wrong, err := c.decode(ctx, 1)
		if err != nil {
			return err
		}
		if c.limit > 0 {
			t.atMost(c.String(), mean, c.limit, seconds)
		} else if err := t.againstEcclab(ctx, c.String(), mean, c.degree, c.k, c.list, "flips", c.flips, c.words); err != nil {
			return err
		}
		t.atMost(c.errorsLabel(), wrong, float64(c.words/10), count)
	}
	return nil
}

func measureRMLimit(ctx context.Context, t *table) error {
	for _, c := range []flipRun{
		{2, 10, 0.345, 200}, {2, 16, 0.45, 50}, {3, 8, 0.13, 500}, {3, 10, 0.235, 200}, {3, 12, 0.285, 100}, {3, 16, 0.335, 50}, {4, 12, 0.16, 100},
	} {
		mean, wrong, err := c.decode(ctx, 1)
		if err != nil {
			return err
		}
		t.note(c.String(), mean, seconds)
		t.note(c.errorsLabel(), wrong, count)
	}
	return nil
}

func measureRMLarge(ctx context.Context, t *table) error {
	for _, c := range []flipRun{{3, 23, 0.4, 10}, {3, 24, 0.4, 10}} {
		mean, wrong, err := c.decode(ctx, 2)
		if err != nil {
			return err
		}
		t.note(c.String()+", two threads", mean, seconds)
		t.note(c.errorsLabel(), wrong, count)
	}
	var took [2]float64
	for i := range took {
		var err error
		if took[i], _, err = (flipRun{3, 23, 0.5, 1}).decode(ctx, i+1); err != nil {
			return err
		}
	}
	t.note("a random word of RM(3,23), two threads", took[1], seconds)
	t.atLeast("two threads against one", took[0]/took[1], 1.7, times)
	return nil
}
