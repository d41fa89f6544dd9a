// Package channel simulates noisy channels on words of log-likelihood ratios,
// ln(P(0)/P(1)). A codeword enters as certain bits, which are infinite ratios.
package channel

import (
	"math"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/field"
)

// Encode returns the truth table of a polynomial over F_2 as certain bits.
func Encode(poly *field.Poly) ([]float64, error) {
	table, err := poly.Bits()
	if err != nil {
		return nil, err
	}
	word := make([]float64, 1<<poly.Space().N())
	for x := range word {
		word[x] = math.Inf(-int(table[x/64] >> (x % 64) & 1))
	}
	return word, nil
}

// Sigma returns the deviation of the noise at which RM(degree, n) has the given
// Eb/N0, in decibels, when its bits are sent as +1 and -1.
func Sigma(n, degree int, ebN0 float64) float64 {
	rate := math.Ldexp(field.MustSpace(2, n).Monomials(degree), -n)
	return 1 / math.Sqrt(2*rate*math.Pow(10, ebN0/10))
}

// Gaussian sends certain bits as +1 and -1, adds noise of deviation sigma, and
// leaves the ratios of what arrives.
func Gaussian(word []float64, sigma float64, r *rand.Rand) {
	for x, v := range word {
		word[x] = 2 * (math.Copysign(1, v) + sigma*r.NormFloat64()) / (sigma * sigma)
	}
}

// Flip turns each of the certain bits with a probability below 1/2, and leaves
// the ratios of what arrives.
func Flip(word []float64, rate float64, r *rand.Rand) {
	ratio := math.Log((1 - rate) / rate)
	for x, v := range word {
		if r.Float64() < rate {
			v = -v
		}
		word[x] = math.Copysign(ratio, v)
	}
}

// Erase erases each entry with the given probability.
func Erase(word []float64, rate float64, r *rand.Rand) {
	for x := range word {
		if r.Float64() < rate {
			word[x] = 0
		}
	}
}
