// Package chance is the one test of whether a fit beats chance.
//
// A search returns the best of many candidates, and the best of many fits even
// pure noise fairly well. Two numbers, both in nats, say how well:
//
//   - the evidence E of a fit: noise gives one fixed candidate so good a fit
//     with probability at most e^-E;
//   - the entropy H of the family searched: it has e^H candidates.
//
// By the union bound, noise gives some candidate so good a fit with probability
// at most e^(H-E). So a fit beats chance, at a risk r of being wrong, if
//
//	E ≥ H + ln(1/r).
//
// For example, there are 2^37 quadratics in 8 variables, so H = 25.6. One that
// agrees with a table of bits at 200 of its 256 points has E = 43, and beats
// chance at a risk of e^-17. One that agrees at 180 has E = 22, and does not.
//
// The bound covers every member of the family, so it holds however the search
// chose among them, and on the very points that it searched.
package chance

import (
	"math"

	"github.com/cubicgl/cubicgl/field"
)

// ClaimRisk is the risk at which a result is called significant. A test that
// only steers a search may take a larger one.
const ClaimRisk = 1e-4

// Beats reports whether noise, except with probability risk, gives none of
// e^entropy candidates a fit with this much evidence.
func Beats(evidence, entropy, risk float64) bool { return evidence >= Needed(entropy, risk) }

// Needed returns the least evidence that Beats accepts.
func Needed(entropy, risk float64) float64 { return entropy - math.Log(risk) }

// Polynomials returns the entropy of the polynomials of at most the given
// degree on s, constants included. Over F_2, a non-classical polynomial has one
// binary digit more in a coefficient for each degree that its monomial lacks.
func Polynomials(s field.Space, degree int, nonClassical bool) float64 {
	digits := s.Monomials(degree)
	for lower := 1; nonClassical && s.P() == 2 && lower < degree; lower++ {
		digits += s.Monomials(lower)
	}
	return digits * math.Log(float64(s.P()))
}

// Hits returns the evidence of so many hits in independent trials, each of
// which hits by chance at the given rate. It is Chernoff's bound: the trials
// times the relative entropy of the two rates.
func Hits(hits, trials, rate float64) float64 {
	if hits <= rate*trials {
		return 0
	}
	evidence := hits * math.Log(hits/(trials*rate))
	if misses := trials - hits; misses > 0 {
		evidence += misses * math.Log(misses/(trials*(1-rate)))
	}
	return evidence
}

// Sum returns the evidence of a sum of independent terms, which chance turns by
// random roots of unity. Both the sum and its variance are taken along one
// direction of the complex plane: see Variance. It is Hoeffding's bound.
func Sum(sum, variance float64) float64 {
	if variance == 0 {
		return 0
	}
	return sum * sum / (2 * variance)
}

// Variance returns what Sum takes for terms that chance turns by p-th roots of
// unity, given the sum of their squared moduli. Cube roots are skewed, so their
// tail is heavier than their variance of 1/2 allows: the factor for p = 3 is
// the least that bounds it (Kearns and Saul, 1998).
func Variance(energy float64, p int) float64 {
	switch p {
	case 2:
		return energy
	case 3:
		return energy * 3 / (8 * math.Ln2)
	}
	return energy / 2
}

// Share returns the evidence of a fit that explains the given share of the
// power of Gaussian noise in so many real dimensions: one for each real value,
// and two for each complex one. It is the logarithm of the likelihood ratio,
// which passes the true evidence by up to two dimensions' worth: it may steer a
// search, but not make a claim.
func Share(share float64, dimensions int) float64 {
	const nearlyAll = 1 - 1e-9 // keeps a perfect fit finite
	return -float64(dimensions) / 2 * math.Log1p(-min(share, nearlyAll))
}
