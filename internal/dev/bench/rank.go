package main

import (
	"context"
	"math/rand/v2"
	"strconv"

	"github.com/cubicgl/cubicgl/internal/kernel"
)

func init() {
	register(row{
		name:    "rank",
		about:   "elimination over F_2 on a random square matrix, one thread",
		peer:    "m4ri",
		args:    "N and rank or reduced, and copies and eliminates an N×N matrix",
		measure: measureRank,
	})
}

func measureRank(ctx context.Context, t *table) error {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1024, 4096} {
		matrix, work := make([]uint64, n*n/64), make([]uint64, n*n/64)
		for i := range matrix {
			matrix[i] = random.Uint64()
		}
		for _, form := range []string{"rank", "reduced"} {
			eliminate := func() {
				copy(work, matrix)
				kernel.Echelon(work, n, n, n/64, form == "reduced")
			}
			if err := t.besidePeer(ctx, form+", n = "+strconv.Itoa(n), eliminate, 1, strconv.Itoa(n), form); err != nil {
				return err
			}
		}
	}
	return nil
}
