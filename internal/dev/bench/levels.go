package main

import (
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/isa"
)

func init() {
	register(row{name: "levels", about: "hard decodings in plain Go and with each set of vector kernels, one thread", measure: measureLevels})
}

func measureLevels(ctx context.Context, t *table) error {
	// These are the first words of the row rm-limit.
	for _, c := range []flipRun{{2, 10, 0.345, 20}, {3, 8, 0.13, 50}, {3, 10, 0.235, 10}, {3, 12, 0.285, 5}, {3, 16, 0.335, 2}, {4, 12, 0.16, 5}} {
		for level := range isa.AsEachLevel {
			mean, _, err := c.decode(ctx, 1)
			if err != nil {
				return err
			}
			t.note(fmt.Sprintf("%v, %v", c, level), mean, seconds)
		}
	}
	for level := range isa.AsEachLevel {
		proof, err := randomJob(2, 10, 2).prove(run.WithThreads(ctx, 1))
		if err != nil {
			return err
		}
		t.note(fmt.Sprintf("%s, %v", proof.work, level), proof.seconds, seconds)
	}
	return nil
}
