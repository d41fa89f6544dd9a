package stabilizer

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/internal/phasor"
)

// A gate is the Clifford operator that leads from a basis of stabilizer states to a
// neighbouring one. It pairs each basis state u with u + shift, and replaces the two
// by (|u⟩ ± w|u + shift⟩)/√2, where w is 1 or i, and u lacks the top bit of shift.
// Every search here is a path of gates from the computational basis.
type gate struct {
	shift     int
	imaginary bool // w is i
}

func (g gate) topBit() int { return 1 << (bits.Len(uint(g.shift)) - 1) }

// apply writes to dst, which may be src, the amplitudes of src in the new basis.
func (g gate) apply(dst, src []complex128) {
	top := g.topBit()
	for block := 0; block < len(src); block += 2 * top {
		for u := block; u < block+top; u++ {
			a, b := src[u], src[u^g.shift]
			if g.imaginary {
				b = complex(imag(b), -real(b))
			}
			dst[u], dst[u^g.shift] = overRootTwo(a+b), overRootTwo(a-b)
		}
	}
}

// undo returns amplitudes to the old basis, in place.
func (g gate) undo(v []complex128) {
	gate{shift: g.shift}.apply(v, v)
	for u, top := 0, g.topBit(); g.imaginary && u < len(v); u++ {
		if u&top != 0 {
			v[u] *= 1i
		}
	}
}

func overRootTwo(z complex128) complex128 {
	return complex(real(z)*(1/math.Sqrt2), imag(z)*(1/math.Sqrt2))
}

// joining returns the gate that gathers most of the amplitudes at u and w into one.
func joining(v []complex128, u, w int) gate {
	z := v[u] * cmplx.Conj(v[w])
	return gate{u ^ w, math.Abs(imag(z)) > math.Abs(real(z))}
}

// A view is the user's state in the basis that some gates lead to.
type view struct {
	gates      []gate
	amplitudes []complex128
}

func newView(state []complex128) *view { return &view{amplitudes: slices.Clone(state)} }

func (v *view) turn(g gate) {
	g.apply(v.amplitudes, v.amplitudes)
	v.gates = append(v.gates, g)
}

// scramble moves to a nearly uniform basis. Any two lie within n gates, and each
// random gate leads farther away with a probability that falls only near the end.
func (v *view) scramble(r *rand.Rand) {
	const extraGates = 4
	for range bits.Len(uint(len(v.amplitudes))) + extraGates {
		v.turn(gate{1 + r.IntN(len(v.amplitudes)-1), r.IntN(2) == 1})
	}
}

// include moves to a basis that holds a stabilizer state, given in the present basis
// and overwritten. Each gate that joins two points of its support halves that support.
func (v *view) include(target []complex128) {
	for points := support(target); len(points) > 1; points = support(target) {
		g := joining(target, points[0], points[1])
		g.apply(target, target)
		v.turn(g)
	}
}

// support lists the points at which a stabilizer state is not zero.
func support(state []complex128) (points []int) {
	floor := phasor.Energy(state[largest(state)]) / 2
	for u, z := range state {
		if phasor.Energy(z) > floor {
			points = append(points, u)
		}
	}
	return points
}

// largest returns the place of the first amplitude of greatest modulus.
func largest(v []complex128) (at int) {
	most := 0.0
	for u, z := range v {
		if e := phasor.Energy(z); e > most {
			most, at = e, u
		}
	}
	return at
}

// A candidate is a stabilizer state: one member of the basis that its gates lead to.
type candidate struct {
	gates    []gate
	member   int
	fidelity float64
}

// candidate returns a member of the present basis.
func (v *view) candidate(member int) candidate {
	return candidate{slices.Clone(v.gates), member, phasor.Energy(v.amplitudes[member])}
}

// beats reports whether c is nearer than other by more than rounding.
func (c candidate) beats(other candidate) bool { return c.fidelity > other.fidelity*(1+tolerance) }

// amplitudes returns c in the computational basis.
func (c candidate) amplitudes(size int) []complex128 {
	state := make([]complex128, size)
	state[c.member] = 1
	for _, g := range slices.Backward(c.gates) {
		g.undo(state)
	}
	return state
}

// unrivalled reports whether c is so near that no other can be nearer: two
// stabilizer states are at an angle of π/4 or more, and cos²(π/8) is half way.
func (c candidate) unrivalled() bool { return c.fidelity*(1+tolerance) >= (2+math.Sqrt2)/4 }
