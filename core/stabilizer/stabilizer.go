// Package stabilizer measures how far a state of qubits is from the stabilizer
// states: [Nearest] gives its stabilizer fidelity with a witness, and [Renyi2] its
// stabilizer Rényi entropy.
//
// A state is its 2^n amplitudes, where qubit x1 is the lowest bit of an index. They
// may have any scale, and are never changed.
package stabilizer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"time"

	"github.com/cubicgl/cubicgl/core/gowers"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/internal/limit"
	"github.com/cubicgl/cubicgl/internal/phasor"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// MaxQubits is the size of the largest state.
const MaxQubits = 24

const (
	// tolerance is the least relative difference of fidelities that is not put down to rounding.
	tolerance = 1e-12

	// instantQubits is the size up to which every answer is proved, asked or not.
	instantQubits = 7

	// reachSeconds is the longest proof, on one core, that starts without a time limit.
	reachSeconds = 24 * 3600
)

// Settings steer Nearest. The zero value is the default.
type Settings struct {
	// Seed fixes the result, whatever the number of threads, unless the search is cut short.
	Seed uint64

	// Effort scales the time of the heuristic search; 0 means 1.
	Effort float64

	// Exact asks for a proof, by branch and bound from the heuristic answer. Without
	// a TimeLimit, one that would take over a day of one core is an error.
	Exact bool

	// TimeLimit, if positive, cuts the search and the proof short.
	TimeLimit time.Duration
}

// Result is the nearest stabilizer state found.
type Result struct {
	State State

	// Fidelity is the squared overlap of State with the normalised input, and so a
	// lower bound on the stabilizer fidelity.
	Fidelity float64

	// Optimal says that no stabilizer state is nearer, beyond rounding of a few parts in 10^12.
	Optimal bool

	Norm     float64 // of the input, which was divided by it
	TimedOut bool
}

// Nearest returns the nearest stabilizer state that it finds, of any support, on
// run.Threads(ctx) goroutines. Even without Exact the answer is proved up to 7
// qubits, and at a fidelity of cos²(π/8) or more.
//
// Reaching the time limit is not an error. If ctx is cancelled, the best result so
// far comes back beside the context's error.
func Nearest(ctx context.Context, amplitudes []complex128, s Settings) (Result, error) {
	if err := limit.Check(s.Effort, s.TimeLimit); err != nil {
		return Result{}, err
	}
	state, norm, err := normalise(amplitudes)
	if err != nil {
		return Result{}, err
	}
	limited, cancel := limit.Time(ctx, s.TimeLimit)
	defer cancel()
	best, proved, stopped := s.find(limited, state)
	if stopped != nil && !errors.Is(stopped, limited.Err()) {
		return Result{}, stopped
	}
	result := Result{Optimal: proved, Norm: norm, TimedOut: stopped != nil && ctx.Err() == nil}
	if result.State, err = describe(best.amplitudes(len(state))); err != nil {
		return Result{}, err
	}
	witness, err := result.State.Amplitudes()
	if err != nil {
		return Result{}, err
	}
	result.Fidelity = min(rounded(phasor.Energy(inner(witness, state)), 14), 1)
	return result, ctx.Err()
}

// find runs the search and, if one is wanted, the proof.
func (s Settings) find(ctx context.Context, state []complex128) (best candidate, proved bool, err error) {
	instant := len(state) <= 1<<instantQubits
	if instant { // the proof finds the optimum too, from any fair start
		best = newView(state).walk(ctx, maxPatience)
	} else {
		best, err = search(ctx, state, s.Seed, cmp.Or(s.Effort, 1))
	}
	if best.unrivalled() {
		return best, true, nil
	}
	if err != nil || !s.Exact && !instant {
		return best, false, err
	}
	if !instant && s.TimeLimit == 0 && proofSeconds(ctx, state, best, reachSeconds, rng.New(s.Seed)) > reachSeconds {
		return best, false, fmt.Errorf("a proof for %d qubits at the fidelity found, %.6g, would take over a day of one core: "+
			"search without it, or set a time limit", qubitSpace(state).N(), best.fidelity)
	}
	best, err = prove(ctx, state, best)
	return best, err == nil, err
}

// normalise checks a state, and returns a copy of norm 1 and the norm that it had.
func normalise(amplitudes []complex128) (state []complex128, norm float64, err error) {
	size := len(amplitudes)
	if size < 2 || size&(size-1) != 0 || size > 1<<MaxQubits {
		return nil, 0, fmt.Errorf("a state of 1 to %d qubits has 2^n amplitudes, not %d", MaxQubits, size)
	}
	scale := 0.0 // dividing by this first keeps the squares within range
	for i, z := range amplitudes {
		part := max(math.Abs(real(z)), math.Abs(imag(z)))
		if math.IsNaN(part) || math.IsInf(part, 0) {
			return nil, 0, fmt.Errorf("the amplitude at index %d is %v, which is not finite", i, z)
		}
		scale = max(scale, part)
	}
	if scale == 0 {
		return nil, 0, errors.New("every amplitude is 0, which is no state")
	}
	state = make([]complex128, size)
	for i, z := range amplitudes {
		state[i] = phasor.Divide(z, scale)
	}
	norm = math.Sqrt(real(inner(state, state)))
	for i, z := range state {
		state[i] = phasor.Divide(z, norm)
	}
	return state, norm * scale, nil
}

// inner returns ⟨a|b⟩, adding by halves to keep the rounding small.
func inner(a, b []complex128) (sum complex128) {
	if half := len(a) / 2; half > 32 {
		return inner(a[:half], b[:half]) + inner(a[half:], b[half:])
	}
	for i, z := range a {
		sum += cmplx.Conj(z) * b[i]
	}
	return sum
}

// Renyi2 returns the stabilizer Rényi entropy of order 2, in bits: -log2 of the sum
// of ⟨P⟩⁴/2^n over the Pauli operators P. That sum is the eighth power of the Gowers
// U^3 norm of the amplitudes, scaled to a mean square of 1. It takes about n·4^n steps.
func Renyi2(ctx context.Context, amplitudes []complex128) (float64, error) {
	state, _, err := normalise(amplitudes)
	if err != nil {
		return 0, err
	}
	peak := cmplx.Abs(state[largest(state)])
	for i, z := range state {
		state[i] = phasor.Divide(z, peak) // a table lies in the unit disc
	}
	table, err := oracle.NewComplexTable(qubitSpace(state), state)
	if err != nil {
		return 0, err
	}
	norm, err := gowers.Norm(ctx, oracle.FromTable(table), 3, gowers.Settings{Method: gowers.Exhaustive})
	if err != nil {
		return 0, err
	}
	entropy := -math.Log2(norm.Power) - 4*math.Log2(peak*peak*float64(len(state)))
	return max(rounded(entropy, 11), 0), nil // the power is good to 13 digits
}

// rounded drops the decimal places that are rounding error, so that 3/4 prints as 0.75.
func rounded(x float64, places int) float64 {
	return math.Round(x*math.Pow10(places)) / math.Pow10(places)
}
