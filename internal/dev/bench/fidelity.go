package main

import (
	"context"
	"fmt"
	"math"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/core/stabilizer"
	"github.com/cubicgl/cubicgl/internal/dev/qubits"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func init() {
	register(row{name: "fidelity", about: "the nearest stabilizer state on 20 seeds, and the entropy, on one thread", measure: measureFidelity})
	register(row{name: "fidelity-9", about: "a proof for a random state of 9 qubits, and the search against it, on one thread", measure: measureFidelity9})
}

func measureFidelity(ctx context.Context, t *table) error {
	const n = 16
	ctx = run.WithThreads(ctx, 1)
	for _, size := range []int{7, 8} {
		if _, err := provedFidelity(ctx, t, size); err != nil {
			return err
		}
	}
	hidden := func(seed uint64) qubits.State { return qubits.T().Power(n).Scramble(n, rng.New(seed)) }
	if err := searchSeeds(ctx, t, "16 T-states behind a Clifford circuit", hidden, qubits.TFidelity(n), 30); err != nil {
		return err
	}
	state := hidden(0)
	took, err := elapsed(func() error {
		_, err := stabilizer.Renyi2(ctx, state)
		return err
	})
	t.note("their entropy", took, seconds)
	return err
}

func measureFidelity9(ctx context.Context, t *table) error {
	ctx = run.WithThreads(ctx, 1)
	optimum, err := provedFidelity(ctx, t, 9)
	if err != nil {
		return err
	}
	return searchSeeds(ctx, t, "the search alone", func(uint64) qubits.State { return randomState(9) }, optimum, 5)
}

func randomState(n int) qubits.State { return qubits.Random(n, rng.New(1)) }

func provedFidelity(ctx context.Context, t *table, n int) (float64, error) {
	var r stabilizer.Result
	took, err := elapsed(func() (err error) {
		r, err = stabilizer.Nearest(ctx, randomState(n), stabilizer.Settings{Exact: true})
		return err
	})
	t.note(fmt.Sprintf("a random state of %d qubits, proved", n), took, seconds)
	return r.Fidelity, err
}

// searchSeeds prints how many of 20 searches reach the optimum, and the time of the slowest.
func searchSeeds(ctx context.Context, t *table, work string, state func(seed uint64) qubits.State, optimum, limit float64) error {
	reached, slowest := 0.0, 0.0
	for seed := range uint64(20) {
		amplitudes := state(100 + seed)
		took, err := elapsed(func() error {
			r, err := stabilizer.Nearest(ctx, amplitudes, stabilizer.Settings{Seed: seed})
			if math.Abs(r.Fidelity-optimum) < 1e-10 {
				reached++
			}
			return err
		})
		if err != nil {
			return err
		}
		slowest = max(slowest, took)
	}
	t.atLeast(work, reached, 19, count)
	t.atMost("the slowest", slowest, limit, seconds)
	return nil
}
