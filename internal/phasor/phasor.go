// Package phasor holds the arithmetic on complex numbers that math/cmplx lacks.
package phasor

import (
	"math"
	"math/cmplx"
)

// Energy returns |z|².
func Energy(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// Divide returns z/by, at less cost than a complex division.
func Divide(z complex128, by float64) complex128 { return complex(real(z)/by, imag(z)/by) }

// NearestRoot returns the j in 0..den-1 for which e(j/den) is nearest to z.
func NearestRoot(z complex128, den int) int {
	return (int(math.Round(cmplx.Phase(z)/(2*math.Pi)*float64(den))) + den) % den
}
