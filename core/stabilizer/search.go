package stabilizer

import (
	"context"
	"math"
	"math/bits"

	"github.com/cubicgl/cubicgl/core/internal/decode/phase"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// The tuning of the search, from trials on random states, products of T and CCZ
// states, and faint stabilizer states in noise.
const (
	// roundWork is the steps times amplitudes that the walks of one round should take.
	roundWork = 1 << 22
	// maxWalks bounds the walks of a round, on a small state.
	maxWalks = 64
	// The patience of a walk is the work of patientWork, within these bounds.
	minPatience, maxPatience, patientWork = 8, 100, 1 << 20
	// decoderEffort is low because new bases help more than long searches in one.
	decoderEffort = 0.2

	// At effort 1 there are at most maxRounds rounds, and fewer beyond fullQubits.
	maxRounds, minRounds, fullQubits = 96, 8, 16
	// The search ends once so many rounds, at effort 1, have reached the best fidelity.
	confirmations = 8
	// batch rounds run at a time, however many threads there are, so that a seed fixes the result.
	batch = 8
	// batchEntries bounds the amplitudes of the rounds that are in memory at once.
	batchEntries = 1 << 24
)

// search returns the best of independent rounds. If ctx ends, that is the best so far.
func search(ctx context.Context, state []complex128, seed uint64, effort float64) (candidate, error) {
	// The user's own basis is where a sparse state shows best.
	best := newView(state).walk(ctx, minPatience)
	ctx = run.WithThreads(ctx, min(run.Threads(ctx), max(batchEntries/len(state), 1)))
	rounds := math.Ceil(effort * max(min(maxRounds, maxRounds<<fullQubits/float64(len(state))), minRounds))
	for done, reached := 0, 0; float64(done) < rounds && float64(reached) < confirmations*effort && !best.unrivalled(); done += batch {
		run.Report(ctx, run.Progress{Stage: "searching", Done: int64(done), Total: int64(min(rounds, 1<<53))})
		found := make([]candidate, int(min(batch, rounds-float64(done))))
		err := par.For(ctx, len(found), func(ctx context.Context, i int) (err error) {
			found[i], err = round(ctx, state, rng.Derive(seed, uint64(done+i)))
			return err
		})
		for _, c := range found {
			if c.beats(best) {
				best, reached = c, 0
			}
			if !best.beats(c) {
				reached++
			}
		}
		if err != nil {
			return best, err
		}
	}
	return best, ctx.Err()
}

// round walks from the decoder's answer in a random basis, and then from random states.
//
// Walks are the quicker way to the best of many near rivals. The decoder finds a
// state that is too faint to attract them. It sees only states of full support, but
// in a random basis five in six have that, or are a step from one that has.
func round(ctx context.Context, state []complex128, seed uint64) (best candidate, err error) {
	r := rng.New(seed)
	patience := min(max(patientWork/len(state), minPatience), maxPatience)
	walks := min(max(roundWork/(patience*len(state)), 2), maxWalks)
	v := newView(state)
	for i := 0; i < walks && !best.unrivalled() && ctx.Err() == nil; i++ {
		v.gates = v.gates[:0]
		copy(v.amplitudes, state)
		if v.scramble(r); i == 0 {
			if err := v.includeDecoded(ctx, r.Uint64()); err != nil {
				return best, err
			}
		}
		if c := v.walk(ctx, patience); c.beats(best) {
			best = c
		}
	}
	return best, ctx.Err()
}

// includeDecoded moves to a basis that holds the best quadratic phase that the table decoder finds.
func (v *view) includeDecoded(ctx context.Context, seed uint64) error {
	space := qubitSpace(v.amplitudes)
	problem := phase.Problem{Space: space, Values: make([]complex64, len(v.amplitudes)), Degree: 2, NonClassical: true}
	for u, z := range v.amplitudes {
		problem.Values[u] = complex64(z)
	}
	fit, err := phase.Decode(ctx, problem, phase.Settings{Seed: seed, Effort: decoderEffort})
	if err != nil {
		return err
	}
	target, err := State{field.Whole(space), fit.Poly}.Amplitudes()
	if err == nil {
		v.include(target)
	}
	return err
}

func qubitSpace(amplitudes []complex128) field.Space {
	return field.MustSpace(2, bits.Len(uint(len(amplitudes)))-1)
}
