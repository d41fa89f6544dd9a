package channel

import (
	"math"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestZeroIsSentAsPositive(t *testing.T) {
	inf := math.Inf(1)
	if got := must.Get(Encode(must.Get(field.ParsePoly("x1", 2, 2)))); !slices.Equal(got, []float64{inf, -inf, inf, -inf}) {
		t.Errorf("x1 is sent as %v", got)
	}
}

// A true log-likelihood ratio L says that its sign is wrong with probability 1/(1+e^|L|).
func TestRatiosForetellTheErrors(t *testing.T) {
	const n = 200_000
	r := rng.New(1)
	for name, c := range map[string]struct {
		send func([]float64)
		rate float64
	}{
		// RM(3,7) has rate 1/2, so at 3 dB a bit is wrong with probability Q(10^0.15).
		"Gaussian": {func(w []float64) { Gaussian(w, Sigma(7, 3, 3), r) }, math.Erfc(math.Pow(10, 0.15)/math.Sqrt2) / 2},
		"flips":    {func(w []float64) { Flip(w, 0.1, r) }, 0.1},
		"erasures": {func(w []float64) { Erase(w, 0.3, r) }, 0.15},
	} {
		word := slices.Repeat([]float64{math.Inf(1)}, n)
		c.send(word)
		var wrong, foretold float64
		for _, v := range word {
			if foretold += 1 / (1 + math.Exp(math.Abs(v))) / n; v < 0 {
				wrong += 1.0 / n
			} else if v == 0 {
				wrong += 0.5 / n
			}
		}
		if math.Abs(wrong-c.rate) > 0.003 || math.Abs(foretold-c.rate) > 0.003 {
			t.Errorf("%s: %.4f are wrong and the ratios foretell %.4f, want %.4f", name, wrong, foretold, c.rate)
		}
	}
}
