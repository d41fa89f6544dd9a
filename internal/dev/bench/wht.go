package main

import (
	"context"
	"fmt"
	"strconv"

	"github.com/cubicgl/cubicgl/internal/kernel"
)

func init() {
	register(row{
		name:    "wht",
		about:   "Walsh-Hadamard transform, float32, one thread",
		peer:    "ffht",
		args:    "K, and transforms 2^K floats in place",
		measure: measureWHT,
	})
}

func measureWHT(ctx context.Context, t *table) error {
	for k := 10; k <= 24; k++ {
		// Zeros stay finite however often they are transformed, and are no
		// faster to add than other numbers.
		x := make([]float32, 1<<k)
		transform := func() { kernel.WHT32(x) }
		if err := t.besidePeer(ctx, fmt.Sprintf("2^%d entries", k), transform, 0.8, strconv.Itoa(k)); err != nil {
			return err
		}
	}
	return nil
}
