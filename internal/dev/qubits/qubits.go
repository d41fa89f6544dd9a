// Package qubits makes states of qubits for tests and benchmarks, with the textbook
// gates and nothing of package stabilizer. Qubit 0 is the lowest bit of an index.
package qubits

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// A State is 2^n amplitudes.
type State []complex128

// Random returns a state drawn from the Haar measure.
func Random(n int, r *rand.Rand) State {
	s, energy := make(State, 1<<n), 0.0
	for x := range s {
		s[x] = complex(r.NormFloat64(), r.NormFloat64())
		energy += real(s[x] * cmplx.Conj(s[x]))
	}
	for x := range s {
		s[x] /= complex(math.Sqrt(energy), 0)
	}
	return s
}

// T returns the T-state (|0⟩ + e(1/8)|1⟩)/√2.
func T() State { return State{1 / math.Sqrt2, 0.5 + 0.5i} }

// TFidelity returns the stabilizer fidelity of n T-states, which is cos²(π/8)^n.
func TFidelity(n int) float64 { return math.Pow((2+math.Sqrt2)/4, float64(n)) }

// Power returns the tensor product of copies of s.
func (s State) Power(copies int) State {
	product := State{1}
	for range copies {
		var next State
		for _, high := range s {
			for _, low := range product {
				next = append(next, high*low)
			}
		}
		product = next
	}
	return product
}

// H applies the Hadamard gate, in place.
func (s State) H(q int) {
	for x := range s {
		if y := x | 1<<q; y != x {
			s[x], s[y] = (s[x]+s[y])*(1/math.Sqrt2), (s[x]-s[y])*(1/math.Sqrt2)
		}
	}
}

// S applies the phase gate, in place.
func (s State) S(q int) {
	for x := range s {
		if x>>q&1 == 1 {
			s[x] *= 1i
		}
	}
}

// CNOT applies the controlled not, in place.
func (s State) CNOT(control, target int) {
	for x := range s {
		if y := x | 1<<target; y != x && x>>control&1 == 1 {
			s[x], s[y] = s[y], s[x]
		}
	}
}

// Scramble applies a random Clifford circuit of 2n layers to n qubits, in place, and returns s.
func (s State) Scramble(n int, r *rand.Rand) State {
	for range 2 * n {
		order := r.Perm(n)
		for i, q := range order {
			if r.IntN(2) == 0 {
				s.H(q)
			}
			if r.IntN(2) == 0 {
				s.S(q)
			}
			if i%2 == 1 {
				s.CNOT(order[i-1], q)
			}
		}
	}
	return s
}
