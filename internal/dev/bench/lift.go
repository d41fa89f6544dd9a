package main

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"time"

	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
)

func init() {
	register(row{name: "queries", about: "a cubic on F_2^64 under 25% flips, 100 seeds", measure: measureQueries})
	register(row{name: "noise", about: "a cubic on F_2^64 under 40% flips", measure: longRecovery(cubic(2, 64, 0.4), 10)})
	register(row{name: "wide", about: "a cubic on F_2^256 under 10% flips", measure: longRecovery(cubic(2, 256, 0.1), 30)})
	register(row{name: "weak", about: "a cubic on F_2^64 under 42.5% flips, on a raised budget", measure: weakRecovery(0.425, 60)})
	register(row{name: "weaker", about: "the same under 44% flips, which takes 5 GB", measure: weakRecovery(0.44, 600)})
	register(row{name: "growth", about: "queries for a cubic under 10% flips as n grows", measure: measureGrowth})
	register(row{name: "ternary", about: "a cubic on F_3^40 with 30% of values replaced", measure: longRecovery(cubic(3, 40, 0.3), 5)})
}

func cubic(p, n int, rate float64) testfn.Planted {
	return testfn.Planted{P: p, N: n, Degree: 3, Rate: rate}
}

// recovery is one decoding of a planted polynomial.
type recovery struct {
	exact                   bool
	queries, seconds, bytes float64
}

func recoverPlanted(ctx context.Context, c testfn.Planted, seed uint64, budget int64) (r recovery, err error) {
	stop := watchMemory()
	defer func() { r.bytes = stop() }()
	f, err := c.New(seed)
	if err != nil {
		return r, err
	}
	r.seconds, err = elapsed(func() error {
		found, err := lift.Decode(ctx, f.Oracle, lift.Settings{Degree: c.Degree, Seed: seed, MaxQueries: budget})
		r.exact, r.queries = found.Status == lift.Found && found.Poly.Equal(f.Reference), float64(found.Queries)
		return err
	})
	return r, err
}

// watchMemory returns a function that gives the most memory that the process
// has held since, sampled every few milliseconds.
func watchMemory() (stop func() float64) {
	debug.FreeOSMemory()
	done, peak := make(chan struct{}), make(chan float64)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		for most := 0.0; ; {
			metrics.Read(samples)
			most = max(most, float64(samples[0].Value.Uint64()-samples[1].Value.Uint64()))
			select {
			case <-done:
				peak <- most
				return
			case <-time.After(10 * time.Millisecond):
			}
		}
	}()
	return func() float64 {
		close(done)
		return <-peak
	}
}

func megabytes(bytes float64) string { return fmt.Sprintf("%.0f MB", bytes/1e6) }

// recoverSeeds decodes the instances of seeds 0..n-1, and sorts each figure.
func recoverSeeds(ctx context.Context, c testfn.Planted, n int) (exact float64, queries, secs, bytes []float64, err error) {
	for seed := range uint64(n) {
		r, err := recoverPlanted(ctx, c, seed, 0)
		if err != nil {
			return 0, nil, nil, nil, err
		}
		if r.exact {
			exact++
		}
		queries, secs, bytes = append(queries, r.queries), append(secs, r.seconds), append(bytes, r.bytes)
	}
	slices.Sort(queries)
	slices.Sort(secs)
	slices.Sort(bytes)
	return exact, queries, secs, bytes, nil
}

func measureQueries(ctx context.Context, t *table) error {
	c := cubic(2, 64, 0.25)
	exact, queries, secs, bytes, err := recoverSeeds(ctx, c, 100)
	if err != nil {
		return err
	}
	t.atLeast("recovered exactly", exact, 99, count)
	t.note("queries, median", queries[50], count)
	t.note("queries over the Shannon limit, median", queries[50]/c.ShannonLimit(), times)
	t.atMost("queries, 99th of 100", queries[98], 927000, count)
	t.atMost("time, median", secs[50], 1, seconds)
	t.atMost("memory, most", bytes[99], 100e6, megabytes)
	return nil
}

// longRecovery measures a few seeds on two threads, and again on one.
func longRecovery(c testfn.Planted, limit float64) func(context.Context, *table) error {
	const seeds = 3
	return func(ctx context.Context, t *table) error {
		exact, queries, two, bytes, err := recoverSeeds(run.WithThreads(ctx, 2), c, seeds)
		if err != nil {
			return err
		}
		t.atLeast("recovered exactly", exact, seeds, count)
		t.note("queries, median", queries[seeds/2], count)
		t.atMost("time on two threads, most", two[seeds-1], limit, seconds)
		t.atMost("memory, most", bytes[seeds-1], 1e9, megabytes)
		if two[seeds/2] < 1 {
			return nil
		}
		_, _, one, _, err := recoverSeeds(run.WithThreads(ctx, 1), c, seeds)
		if err == nil {
			t.atLeast("two threads against one, medians", one[seeds/2]/two[seeds/2], 1.7, times)
		}
		return err
	}
}

// weakRecovery measures three seeds on a budget that lets a seed have 2^30 points.
func weakRecovery(rate, limit float64) func(context.Context, *table) error {
	const budget = 3e9
	return func(ctx context.Context, t *table) error {
		for seed := range uint64(3) {
			r, err := recoverPlanted(ctx, cubic(2, 64, rate), seed, budget)
			if err != nil {
				return err
			}
			t.line(fmt.Sprintf("seed %d: recovered exactly", seed), fmt.Sprint(r.exact), "on two seeds of three", r.exact)
			t.note("  queries", r.queries, count)
			t.atMost("  time", r.seconds, limit, seconds)
			t.atMost("  memory", r.bytes, 8e9, megabytes)
		}
		return nil
	}
}

func measureGrowth(ctx context.Context, t *table) error {
	var queries []float64
	for _, n := range []int{64, 128, 256} {
		r, err := recoverPlanted(ctx, cubic(2, n, 0.1), 0, 0)
		if err != nil {
			return err
		}
		if !r.exact {
			return fmt.Errorf("the cubic at n = %d was not recovered", n)
		}
		t.note(fmt.Sprintf("queries at n = %d", n), r.queries, count)
		queries = append(queries, r.queries)
	}
	t.atMost("exponent of n", math.Log(queries[2]/queries[0])/math.Log(4), 3, func(v float64) string { return fmt.Sprintf("%.2f", v) })
	return nil
}
