// Package stats gives confidence intervals that hold at every sample size.
package stats

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cubicgl/cubicgl/internal/phasor"
)

// Moments accumulates independent complex samples. The zero value is empty.
type Moments struct {
	N       int
	Sum     complex128
	Squares float64 // the sum of the squared moduli
}

// Add takes in one sample.
func (m *Moments) Add(z complex128) {
	m.N++
	m.Sum += z
	m.Squares += phasor.Energy(z)
}

// Mean returns the sample mean, or 0 without samples.
func (m Moments) Mean() complex128 {
	return m.Sum / complex(float64(max(m.N, 1)), 0)
}

// Variance returns the unbiased estimate of E|z - Ez|^2.
func (m Moments) Variance() float64 {
	if m.N < 2 {
		return 0
	}
	n, sum := float64(m.N), cmplx.Abs(m.Sum)
	return max(0, m.Squares-sum*sum/n) / (n - 1)
}

// Radius returns r such that the true mean lies within r of the sample mean,
// except with probability delta, for samples of modulus at most bound.
//
// It applies the empirical Bernstein inequality (Maurer and Pontil, 2009) to
// both sides of the real and of the imaginary part.
func (m Moments) Radius(bound, delta float64) float64 {
	if m.N < 2 {
		return 2 * bound
	}
	n, l := float64(m.N), math.Log(8/delta)
	return math.Sqrt(2*m.Variance()*l/n) + math.Sqrt2*14*bound*l/(3*(n-1))
}

// Binomial returns the Clopper-Pearson interval for a probability, given
// hits in n trials. It misses with probability at most delta.
func Binomial(hits, n int, delta float64) (low, high float64) {
	k, misses := float64(hits), float64(n-hits)
	low, high = 0, 1
	if hits > 0 {
		low = distuv.Beta{Alpha: k, Beta: misses + 1}.Quantile(delta / 2)
	}
	if hits < n {
		high = 1 - distuv.Beta{Alpha: misses, Beta: k + 1}.Quantile(delta/2)
	}
	return low, high
}
