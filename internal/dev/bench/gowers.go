package main

import (
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/gowers"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
)

func init() {
	register(row{name: "gowers", about: "exact Gowers norms of a random Boolean table", measure: measureGowers})
}

func measureGowers(ctx context.Context, t *table) error {
	for _, c := range []struct {
		k, n  int
		limit float64
	}{{3, 16, 1}, {4, 12, 3}} {
		values, err := oracle.Random(field.MustSpace(2, c.n), 1).Tabulate(ctx)
		if err != nil {
			return err
		}
		var took [2]float64
		for i := range took {
			took[i], err = elapsed(func() error {
				_, err := gowers.Norm(run.WithThreads(ctx, i+1), oracle.FromTable(values), c.k, gowers.Settings{Method: gowers.Exhaustive})
				return err
			})
			if err != nil {
				return err
			}
		}
		t.note(fmt.Sprintf("U^%d at n = %d, one thread", c.k, c.n), took[0], seconds)
		t.atMost(fmt.Sprintf("U^%d at n = %d, two threads", c.k, c.n), took[1], c.limit, seconds)
		t.atLeast("two threads against one", took[0]/took[1], 1.7, times)
	}
	return nil
}
