package binary

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// The word walks from zero to a codeword of least weight. Zero is a nearest
// codeword up to half way, and no further.
func TestProvedEndsAtHalfTheMinimumDistance(t *testing.T) {
	for k := lanes.Vars; k <= 9; k++ {
		for degree := 2; degree < k; degree++ {
			zero, least := make(codeword, 1<<k/lanes.Width), 1<<(k-degree)
			received := slices.Clone(zero)
			for distance := range least + 1 {
				d := newDecoder(t.Context(), newHardWord(received), degree, Settings{})
				if got, want := d.proved(d.rate(zero)), distance <= least-distance; got != want {
					t.Errorf("RM(%d,%d) at distance %d: proved is %t", degree, k, distance, got)
				}
				received.add(distance, 1)
			}
		}
	}
}

// One heavy entry outweighs many light ones, so few wrong signs prove nothing.
func TestASoftWordIsNeverProved(t *testing.T) {
	soft := slices.Repeat([]float32{1}, 256)
	soft[0] = 2
	d := newDecoder(t.Context(), newSoftWord(soft, 2), 2, Settings{})
	if d.proved(d.rate(make(codeword, 8))) {
		t.Error("a score of 1 was taken for a distance of 0")
	}
}

func TestHardEvidenceBoundsTheBinomialTail(t *testing.T) {
	const n = 128
	received, fair := make(codeword, n/lanes.Width), distuv.Binomial{N: n, P: 0.5}
	zero, tail := slices.Clone(received), 0.0
	for distance := range n / 2 {
		w := newHardWord(received)
		tail += fair.Prob(float64(distance))
		if got, exact := w.evidence(zero, w.score(zero)), -math.Log(tail); got > exact+1e-9 || got < exact-3 {
			t.Errorf("distance %d: evidence %g, and the exact tail gives %g", distance, got, exact)
		}
		received.add(distance, 1)
	}
}

func TestSoftEvidenceIsRareOnNoise(t *testing.T) {
	const words, nats = 4000, 3.0
	r, soft, zero, passed := rng.New(8), make([]float32, 256), make(codeword, 8), 0
	for range words {
		for x := range soft {
			soft[x] = float32(r.NormFloat64())
		}
		if newSoftWord(soft, 5).evidence(zero, 0) >= nats {
			passed++
		}
	}
	if most := words * math.Exp(-nats); float64(passed) > most {
		t.Errorf("%d of %d words of noise give %g nats, want at most %.0f", passed, words, nats, most)
	}
}

func TestClearNeedsOneCodewordAndNoiseBesideIt(t *testing.T) {
	const k = 11
	r := rng.New(9)
	a, b := randomCodeword(r, k, 2), randomCodeword(r, k, 2)
	for _, c := range []struct {
		name    string
		channel func(x int, v float64) float64
		clear   bool
	}{
		{"flips", flips(r, 0.2), true},
		{"noise", flips(r, 0.5), false},
		{"a rival", func(x int, v float64) float64 { return []float64{v, sign(b, x)}[r.IntN(2)] }, false},
		{"a product of three variables", func(x int, v float64) float64 { return v * float64(1-2*(x%8/7)) }, false},
	} {
		if got := decode(t, send(a, k, c.channel), 2, Settings{Effort: 0.2}); got.Clear != c.clear {
			t.Errorf("%s: clear is %t at score %g", c.name, got.Clear, got.Score)
		}
	}
}
