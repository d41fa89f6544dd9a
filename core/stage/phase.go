package stage

import "github.com/cubicgl/cubicgl/field"

// A Pick is a rule that chooses one of the large Fourier coefficients of a
// derivative.
type Pick int

const (
	// Largest takes the largest, and of equals the first in table order. That
	// choice is linear when the ties fill a coset of a fixed subspace.
	Largest Pick = iota
	// Random takes the largest, and of equals one at random.
	Random
	// Weighted takes any with probability proportional to its squared
	// modulus, as section 8 of the paper does after linear-decomposition.
	Weighted
	// Coset keeps the largest together with its rivals, if they fill a coset,
	// and the later stages use only what holds all over that coset. Where the
	// cosets are too large for the space, it is Largest.
	Coset
)

// PeakSettings say which Fourier coefficients of derivatives count as large.
type PeakSettings struct {
	// Threshold is the least modulus. The automatic one is half the peak that
	// a tenth of some random derivatives reach; 0.7 of it if f is sampled.
	Threshold float64
	Pick      Pick
	// Sampled forbids tabulating, even on a small space.
	Sampled bool
	Seed    uint64
}

// A Phase is a polynomial that a stage found for a function f.
type Phase struct {
	Poly *field.Poly
	// Correlation is |E f·e(-Poly)|. Unless Exact, it is a mean over 4096
	// fresh points, with a standard error of at most 1/64.
	Correlation float64
	Exact       bool
	Report      Report
}
