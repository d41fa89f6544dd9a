package main

import (
	"context"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/decompose"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
)

func init() {
	register(row{
		name:    "decompose",
		about:   "0.5 e(A/2) + 0.3i e(B/2) - 0.2 e(C/2) at n = 32 into its three terms, 20 seeds",
		measure: measureDecompose,
	})
}

func measureDecompose(ctx context.Context, t *table) error {
	var successes, slowest, queries float64
	for seed := range uint64(20) {
		f, err := testfn.New("mixture", 2, 32, seed)
		if err != nil {
			return err
		}
		var r decompose.Result
		took, err := elapsed(func() (err error) {
			r, err = decompose.Decompose(ctx, f.Oracle, decompose.Settings{Degree: 3, Epsilon: 0.1, Seed: seed})
			return err
		})
		if err != nil {
			return err
		}
		if slices.EqualFunc(r.Terms, f.Terms, sameTerm) {
			successes++
		}
		slowest, queries = max(slowest, took), max(queries, float64(r.Queries))
	}
	t.atLeast("seeds with the terms, weights within 0.02", successes, 19, count)
	t.atMost("slowest", slowest, 5, seconds)
	t.note("most queries", queries, count)
	return nil
}

// sameTerm compares two weighted phases, whose constants may differ.
func sameTerm(got decompose.Term, want testfn.Term) bool {
	difference := want.Poly.Sub(got.Poly)
	return difference.Degree() == 0 && cmplx.Abs(got.Weight-want.Weight*difference.Phase(difference.Space().Zero())) <= 0.02
}
