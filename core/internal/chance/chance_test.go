package chance

import (
	"math"
	"math/bits"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cubicgl/cubicgl/field"
)

// binomialEvidence returns -ln P(at least so many hits), summed term by term.
func binomialEvidence(hits, trials int, rate float64) float64 {
	term := func(k int) float64 {
		return combin.LogGeneralizedBinomial(float64(trials), float64(k)) + float64(k)*math.Log(rate) + float64(trials-k)*math.Log1p(-rate)
	}
	sum := 0.0
	for k := hits; k <= trials; k++ {
		sum += math.Exp(term(k) - term(hits))
	}
	return -term(hits) - math.Log(sum)
}

func TestHitsIsJustBelowTheExactTail(t *testing.T) {
	for _, rate := range []float64{0.5, 1.0 / 3, 1.0 / 251} {
		for _, trials := range []int{1, 7, 64, 500} {
			for hits := range trials + 1 {
				got, exact := Hits(float64(hits), float64(trials), rate), binomialEvidence(hits, trials, rate)
				if got > exact+1e-9 || got < exact-math.Log(float64(trials+1)) {
					t.Fatalf("%d of %d at the rate %v: evidence %v, exactly %v", hits, trials, rate, got, exact)
				}
			}
		}
	}
}

// The real part of a square or cube root of unity takes two values, so the sum is binomial.
func TestSumOfRootsIsBelowTheExactTail(t *testing.T) {
	const terms = 2000
	for p, low := range map[int]float64{2: -1, 3: -0.5} {
		tightest := 0.0
		for ones := terms/p + 1; ones <= terms; ones += 7 {
			got := Sum(float64(ones)+low*float64(terms-ones), Variance(terms, p))
			tightest = max(tightest, got/binomialEvidence(ones, terms, 1/float64(p)))
		}
		if tightest > 1 || tightest < 0.95 {
			t.Errorf("p = %d: the evidence reaches %v of the exact one", p, tightest)
		}
	}
}

// Hoeffding's bound needs E exp(λx) ≤ exp(λ²·variance/2), along every direction.
func TestVarianceBoundsTheMomentsOfEveryRoot(t *testing.T) {
	for _, p := range []int{2, 3, 4, 5, 7, 8, 251} {
		for turn := 0.0; turn < 1; turn += 1.0 / 24 {
			for lambda := 0.05; lambda < 30; lambda *= 1.1 {
				moment := 0.0
				for j := range p {
					moment += math.Exp(lambda*math.Cos(2*math.Pi*(float64(j)+turn)/float64(p))) / float64(p)
				}
				if math.Log(moment) > lambda*lambda*Variance(1, p)/2+1e-12 {
					t.Fatalf("p = %d, turned by %v: too heavy a tail at λ = %v", p, turn, lambda)
				}
			}
		}
	}
}

// The share of Gaussian noise in a fixed subspace has a beta distribution.
func TestShareIsWithinTwoDimensionsOfTheExactTail(t *testing.T) {
	for _, dimensions := range []int{4, 16, 100} {
		for _, fitted := range []float64{1, 2} {
			for share := 0.05; share < 1; share += 0.1 {
				exact := -math.Log(distuv.Beta{Alpha: (float64(dimensions) - fitted) / 2, Beta: fitted / 2}.CDF(1 - share))
				if Share(share, dimensions-2) > exact+1e-9 || Share(share, dimensions) < exact-math.Log(float64(dimensions)) {
					t.Errorf("%v of %d dimensions: evidence %v, exactly %v", share, dimensions, Share(share, dimensions), exact)
				}
			}
		}
	}
	if perfect := Share(1, 8); math.IsInf(perfect, 0) || perfect < Share(0.999, 8) {
		t.Errorf("a perfect fit has the evidence %v", perfect)
	}
}

func TestPolynomialsCountsTheFunctionsOfLowDegree(t *testing.T) {
	s := field.MustSpace(2, 2)
	for degree := 1; degree <= 3; degree++ {
		den, classical, all := 1<<degree, 0.0, 0.0
		for table := range 1 << (4 * degree) {
			values := make([]uint32, 4)
			for i := range values {
				values[i] = uint32(table >> (i * degree) % den)
			}
			poly, err := field.Interpolate(s, values, den)
			if err != nil {
				t.Fatal(err)
			}
			if poly.Degree() <= degree {
				if all++; poly.IsClassical() {
					classical++
				}
			}
		}
		if math.Abs(Polynomials(s, degree, false)-math.Log(classical)) > 1e-9 || math.Abs(Polynomials(s, degree, true)-math.Log(all)) > 1e-9 {
			t.Errorf("degree %d has %v classical polynomials, and %v in all", degree, classical, all)
		}
	}
	if got := Polynomials(field.MustSpace(3, 2), 2, true); math.Abs(got-6*math.Log(3)) > 1e-9 {
		t.Errorf("the quadratics on F_3^2 have the entropy %v", got)
	}
}

// Every table on F_2^4 is tried against every affine function.
func TestNoiseBeatsChanceNoMoreOftenThanTheRisk(t *testing.T) {
	const risk = 0.2
	s, passed := field.MustSpace(2, 4), 0
	var codewords []int
	for r := range 16 {
		word := 0
		for x := range 16 {
			word |= s.At(r).Dot(s.At(x)) << x
		}
		codewords = append(codewords, word, word^0xffff)
	}
	for table := range 1 << 16 {
		best := 0
		for _, word := range codewords {
			best = max(best, 16-bits.OnesCount(uint(table^word)))
		}
		if Beats(Hits(float64(best), 16, 0.5), Polynomials(s, 1, false), risk) {
			passed++
		}
	}
	if passed == 0 || float64(passed) > risk*(1<<16) {
		t.Errorf("%d of 65536 tables beat chance", passed)
	}
}

func TestTheExampleOfThePackageComment(t *testing.T) {
	entropy := Polynomials(field.MustSpace(2, 8), 2, false)
	good, poor := Hits(200, 256, 0.5), Hits(180, 256, 0.5)
	if math.Abs(entropy-25.6) > 0.05 || math.Round(good) != 43 || math.Round(poor) != 22 {
		t.Errorf("H = %v, and E = %v and %v", entropy, good, poor)
	}
	if !Beats(good, entropy, math.Exp(-17)) || Beats(good, entropy, math.Exp(-18)) || Beats(poor, entropy, 1) {
		t.Error("the verdicts differ")
	}
}
