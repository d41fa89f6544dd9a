package binary

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func noise(k int) []float32 {
	return send(make([]uint64, (1<<k+63)/64), k, flips(rng.New(uint64(k)), 0.5))
}

func TestEverySizeGivesACodeword(t *testing.T) {
	for k := range 14 {
		for degree := range MaxDegree + 1 {
			soft := noise(k)
			hard := decode(t, soft, degree, Settings{Effort: 0.002})
			packed := slices.Repeat([]uint64{math.MaxUint64}, len(hard.Codeword))
			for x, v := range soft {
				if v > 0 {
					packed[x/64] ^= 1 << (x % 64)
				}
			}
			if got := must.Get(DecodeBits(t.Context(), packed, k, degree, Settings{Effort: 0.002})); !slices.Equal(got.Codeword, hard.Codeword) || got.Score != hard.Score {
				t.Errorf("k = %d, degree %d: bits score %g, and signs %g", k, degree, got.Score, hard.Score)
			}
			soft[0] = 0.5
			decode(t, soft, degree, Settings{Effort: 0.002})
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, c := range []struct{ k, degree int }{{10, 2}, {14, 2}, {15, 3}, {12, 4}} {
		var results []Result
		for _, threads := range []int{1, 3} {
			results = append(results, must.Get(Decode(par.WithThreads(t.Context(), threads), noise(c.k), c.degree, Settings{Seed: 9, Effort: 0.05})))
		}
		if !slices.Equal(results[0].Codeword, results[1].Codeword) {
			t.Errorf("%+v: scores %g and %g", c, results[0].Score, results[1].Score)
		}
	}
}

func TestWorkAdaptsAndIsBounded(t *testing.T) {
	const budget = 5e6
	for _, c := range []struct{ rate, least, most float64 }{{0.3, 0, 0.05}, {0.5, 0.5, 1.5}} {
		w, _ := noisyQuadratic(14, c.rate)
		d := newDecoder(t.Context(), w, 2, Settings{Seed: 1})
		d.budget = budget
		if err := d.run(); err != nil || d.spent < c.least*budget || d.spent > c.most*budget {
			t.Errorf("%+v: spent %g of the budget, error %v", c, d.spent/budget, err)
		}
	}
}

// A fuse is a context that is cancelled once it has been asked often enough.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingKeepsTheBestSoFar(t *testing.T) {
	soft := noise(15)
	for asks := int64(0); asks < 5000; asks += 1 + asks/2 {
		ctx := &fuse{Context: t.Context()}
		ctx.left.Store(asks)
		got, err := Decode(ctx, soft, 3, Settings{Effort: 1e9})
		if !errors.Is(err, context.Canceled) || asks > 1000 && got.Codeword == nil {
			t.Fatalf("after %d looks: error %v, score %g", asks, err, got.Score)
		}
		if got.Codeword != nil {
			verify(t, soft, 3, got)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	ctx, nan, inf := t.Context(), float32(math.NaN()), float32(math.Inf(-1))
	failure := func(_ Result, err error) error { return err }
	for want, err := range map[string]error{
		"0 entries":    failure(Decode(ctx, nil, 2, Settings{})),
		"3 entries":    failure(Decode(ctx, make([]float32, 3), 2, Settings{})),
		"entry 1":      failure(Decode(ctx, []float32{1, nan}, 1, Settings{})),
		"-Inf":         failure(Decode(ctx, []float32{inf}, 0, Settings{})),
		"degree is -1": failure(Decode(ctx, noise(3), -1, Settings{})),
		"degree is 7":  failure(Decode(ctx, noise(9), 7, Settings{})),
		"effort is -1": failure(Decode(ctx, noise(3), 2, Settings{Effort: -1})),
		"is NaN":       failure(Decode(ctx, noise(3), 2, Settings{Effort: math.NaN()})),
		"27 variables": failure(DecodeBits(ctx, nil, 27, 2, Settings{})),
		"takes 4":      failure(DecodeBits(ctx, make([]uint64, 3), 8, 2, Settings{})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
