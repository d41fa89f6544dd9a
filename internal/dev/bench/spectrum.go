package main

import (
	"context"
	"fmt"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
)

func init() {
	register(row{name: "sparse", about: "spectra of 100 coefficients of 0.01, at the threshold 0.005", measure: measureSparse})
	register(row{name: "spectrum", about: "bit 21 of three rounds of PRESENT at the threshold 0.03, 5 keys", measure: measurePresentSpectrum})
}

func measureSparse(ctx context.Context, t *table) error {
	for _, c := range []struct {
		testfn.Sparse
		seeds uint64
		peer  float64 // the queries of qsft
	}{
		{testfn.Sparse{P: 2, N: 100, Weight: 4}, 20, 19392},
		{testfn.Sparse{P: 2, N: 1000, Weight: 4}, 20, 192192},
		{testfn.Sparse{P: 2, N: 100}, 5, 0},
		{testfn.Sparse{P: 2, N: 1000}, 5, 0},
		{testfn.Sparse{P: 3, N: 100}, 5, 0},
		{testfn.Sparse{P: 2, N: 100, Weight: 4, Noise: 0.001}, 5, 0},
		{testfn.Sparse{P: 2, N: 100, Weight: 4, Noise: 0.01}, 5, 0},
	} {
		c.Terms = 100
		var queries []float64
		for seed := range c.seeds {
			f, want := c.New(seed)
			r, err := fourier.Spectrum(ctx, f, 0.005, fourier.Settings{Seed: seed})
			if err != nil {
				return err
			}
			if r.Status != fourier.Complete || !spectrumHolds(r, want) {
				return fmt.Errorf("%+v, seed %d: %s, with %d coefficients", c.Sparse, seed, r.Status, len(r.Coefficients))
			}
			queries = append(queries, float64(r.Queries))
		}
		slices.Sort(queries)
		t.note(fmt.Sprintf("p %d, n %d, weight %d, noise %v: median", c.P, c.N, c.Weight, c.Noise), queries[len(queries)/2], count)
		if work := fmt.Sprintf("most of %d seeds", c.seeds); c.peer > 0 {
			t.atMost(work, slices.Max(queries), c.peer, count)
		} else {
			t.note(work, slices.Max(queries), count)
		}
	}
	return nil
}

// spectrumHolds checks the claims of a result against the true coefficients.
func spectrumHolds(r fourier.Result, want map[string]complex128) bool {
	listed := map[string]bool{}
	for _, c := range r.Coefficients {
		if listed[c.Frequency.Key()] = true; cmplx.Abs(c.Value-want[c.Frequency.Key()]) > r.Radius+1e-12 {
			return false
		}
	}
	for key, value := range want {
		if cmplx.Abs(value) >= r.CompleteAbove && !listed[key] {
			return false
		}
	}
	return true
}

func measurePresentSpectrum(ctx context.Context, t *table) error {
	var queries []float64
	for seed := range uint64(5) {
		r, err := fourier.Spectrum(ctx, testfn.Present(3, 21, seed), 0.03, fourier.Settings{Seed: seed})
		if err != nil || r.Status != fourier.Complete {
			return fmt.Errorf("seed %d: %s: %w", seed, r.Status, err)
		}
		queries = append(queries, float64(r.Queries))
	}
	slices.Sort(queries)
	t.note("median queries", queries[2], count)
	t.atMost("most queries", queries[4], 25e6, count)
	r, err := fourier.Spectrum(ctx, testfn.Present(3, 21, 0), 0.03, fourier.Settings{MaxQueries: 1e6})
	t.note("listed within a million queries", float64(len(r.Coefficients)), count)
	t.note("their radius", r.Radius, func(v float64) string { return fmt.Sprintf("%.2g", v) })
	return err
}
