package binary

import (
	"math"
	"math/bits"
	"testing"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// bruteForce returns the best score, by trying every polynomial without affine
// part and transforming what is left.
func bruteForce(soft []float32, degree int) (best float64) {
	var monomials []int
	values, spectrum := make([]float64, len(soft)), make([]float64, len(soft))
	for x, v := range soft {
		values[x] = float64(v)
		if weight := bits.OnesCount(uint(x)); weight > 1 && weight <= degree {
			monomials = append(monomials, x)
		}
	}
	for i := range 1 << len(monomials) {
		if i > 0 {
			monomial := monomials[bits.TrailingZeros(uint(i))]
			for x := monomial; x < len(values); x = (x + 1) | monomial {
				values[x] = -values[x]
			}
		}
		copy(spectrum, values)
		kernel.WHT64(spectrum)
		for _, v := range spectrum[:1+min(degree, 1)*(len(soft)-1)] {
			if math.Abs(v) > best {
				best = math.Abs(v)
			}
		}
	}
	return best / float64(len(soft))
}

func TestSmallWordsMatchBruteForce(t *testing.T) {
	r := rng.New(1)
	for k := range 8 {
		for degree := range 5 {
			cost := field.MustSpace(2, k).Monomials(degree) - field.MustSpace(2, k).Monomials(min(degree, 1))
			if cost > 21 {
				continue
			}
			for trial := range max(2, min(30, 1<<16>>int(cost))) {
				soft, slack := make([]float32, 1<<k), 0.0
				for x := range soft {
					soft[x] = float32(1 - 2*r.IntN(2))
					if trial%2 == 1 {
						soft[x], slack = float32(r.NormFloat64()*float64(r.IntN(4))), 2e-3
					}
				}
				if got, want := decode(t, soft, degree, Settings{}).Score, bruteForce(soft, degree); got < want*(1-slack) {
					t.Errorf("k = %d, degree %d: score %g, want %g for %v", k, degree, got, want, soft)
				}
			}
		}
	}
}

// The decoder's two exact methods for cubics know nothing of each other. A word
// on six variables that repeats one on five has the same best score.
func TestExactCubicMethodsAgree(t *testing.T) {
	r := rng.New(2)
	for range 20 {
		y := make(table, 2)
		for x := range lanes.Width {
			v := int16(r.IntN(201)-100) * lanes.FitUnit
			y[0][x], y[1][x] = v, v
		}
		c, score := fitHighRate(y[:1], 3)
		if got := y.correlation(fitCubic6(y)); got != 2*score || y[:1].correlation(c) != score {
			t.Errorf("correlations %d and %d, want twice and once %d", got, y[:1].correlation(c), score)
		}
	}
}

func TestHighRateCodesCorrectWeakErrors(t *testing.T) {
	r := rng.New(3)
	for k := 5; k <= MaxDegree+2; k++ {
		for range 20 {
			codeword := randomCodeword(r, k, k-2)
			soft := send(codeword, k, func(_ int, v float64) float64 { return v })
			for range 5 {
				soft[r.IntN(len(soft))] *= -0.05
			}
			if got, want := decode(t, soft, k-2, Settings{}).Score, correlation(soft, codeword); got < want-1e-5 {
				t.Errorf("k = %d: score %g, want %g", k, got, want)
			}
		}
	}
}
