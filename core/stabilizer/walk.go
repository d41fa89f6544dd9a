package stabilizer

import (
	"context"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/internal/phasor"
)

// tabuLength is the number of recent fidelities to which a walk may not return.
const tabuLength = 16

// walk moves from the member of the basis that is nearest the state to its best
// neighbour, again and again, and returns the best that it has met once that many
// steps bring no gain.
//
// The neighbours of |u⟩, the stabilizer states at the least angle from it, are the
// (|u⟩ + i^k|w⟩)/√2. So one pass over the amplitudes scores them all, and one gate
// makes the chosen one a member. The walk goes on downhill, as a tabu search; it
// knows a state by its fidelity, which also keeps it from circling among ties.
func (v *view) walk(ctx context.Context, patience int) candidate {
	at := largest(v.amplitudes)
	best, lastShift := v.candidate(at), 0
	var recent [tabuLength]float64
	for step, stale := 0, 0; stale < patience && ctx.Err() == nil; step, stale = step+1, stale+1 {
		recent[step%tabuLength] = phasor.Energy(v.amplitudes[at])
		partner := v.bestPartner(at, lastShift, recent[:])
		if partner < 0 {
			break
		}
		g := joining(v.amplitudes, at, partner)
		v.turn(g)
		if lastShift = g.shift; phasor.Energy(v.amplitudes[partner]) > phasor.Energy(v.amplitudes[at]) {
			at = partner
		}
		if (candidate{fidelity: phasor.Energy(v.amplitudes[at])}).beats(best) {
			best, stale = v.candidate(at), -1
		}
	}
	return best
}

// joinedEnergy returns the greatest energy of a ± b over √2, and of a ± i·b over √2.
func joinedEnergy(a, b complex128) (plain, imaginary float64) {
	mean := (phasor.Energy(a) + phasor.Energy(b)) / 2
	return mean + math.Abs(real(a)*real(b)+imag(a)*imag(b)), mean + math.Abs(real(a)*imag(b)-imag(a)*real(b))
}

// bestPartner returns the member with which at makes its best neighbour, or -1 if
// all are barred. The last gate's shift leads only to states that were just scored.
func (v *view) bestPartner(at, lastShift int, tabu []float64) int {
	a, partner, best := v.amplitudes[at], -1, -1.0
	for u, b := range v.amplitudes {
		plain, imaginary := joinedEnergy(a, b)
		if plain <= best && imaginary <= best || u == at || u^at == lastShift {
			continue
		}
		fidelity := max(plain, imaginary)
		if !slices.ContainsFunc(tabu, func(f float64) bool { return math.Abs(fidelity-f) < tolerance*f }) {
			partner, best = u, fidelity
		}
	}
	return partner
}
