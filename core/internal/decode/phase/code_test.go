package phase

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// Each of the generators that an exhaustive search goes through is one digit.
func TestEntropyCountsTheGenerators(t *testing.T) {
	for _, s := range []shape{{2, 6, 4, false, 0}, {2, 5, 3, true, 0}, {2, 2, 4, true, 0}, {3, 4, 3, false, 0}, {7, 3, 3, false, 0}} {
		c, digits := newCode(s.p, s.nonClassical), 0
		for degree := 1; degree <= s.degree; degree++ {
			digits += len(c.monomials(s.k, degree))
		}
		if got, want := c.entropy(s.k, s.degree), float64(digits)*math.Log(float64(s.p)); math.Abs(got-want) > 1e-9 {
			t.Errorf("%v: entropy %g, want %g", s, got, want)
		}
	}
}

// The share of Gaussian noise that a fixed phase explains has a beta distribution.
// At the least share that passes, its tail times the number of phases is the risk.
func TestSignificanceMatchesTheExactTail(t *testing.T) {
	for _, s := range []shape{{2, 10, 2, false, 0}, {2, 12, 3, true, 0}, {3, 6, 2, false, 0}, {11, 3, 3, false, 0}} {
		c := newCode(s.p, s.nonClassical)
		w := oneChannel(s.k, make([]complex64, c.size(s.k)))
		share := 0.0
		for !c.beatsChance(w, s.degree, share) {
			share += 1e-5
		}
		n := float64(w.size())
		rest := distuv.Beta{Alpha: n - 1, Beta: 1} // 1 - share
		if s.p == 2 {
			rest = distuv.Beta{Alpha: (n - 1) / 2, Beta: 0.5} // real noise
		}
		risk := rest.CDF(1-share) * math.Exp(c.entropy(s.k, s.degree))
		if risk > 1.2*fitRisk || risk < fitRisk/100 {
			t.Errorf("%v: a share of %.4f passes, at a risk of %.2g; want about %.2g", s, share, risk, fitRisk)
		}
	}
}
