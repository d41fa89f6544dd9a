package binary

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

func randomCodeword(r *rand.Rand, k, degree int) []uint64 {
	return must.Get(must.Get(field.RandomPoly(field.MustSpace(2, k), degree, r)).Bits())
}

func sign(packed []uint64, x int) float64 { return 1 - 2*float64(packed[x/64]>>(x%64)&1) }

// send returns what a channel makes of the signs of a codeword.
func send(codeword []uint64, k int, channel func(x int, sign float64) float64) []float32 {
	soft := make([]float32, 1<<k)
	for x := range soft {
		soft[x] = float32(channel(x, sign(codeword, x)))
	}
	return soft
}

func flips(r *rand.Rand, rate float64) func(int, float64) float64 {
	return func(_ int, v float64) float64 {
		if r.Float64() < rate {
			return -v
		}
		return v
	}
}

func correlation(soft []float32, codeword []uint64) (sum float64) {
	for x, v := range soft {
		sum += float64(v) * sign(codeword, x)
	}
	return sum / float64(len(soft))
}

// verify checks that r is a codeword of at most that degree, with its true score.
func verify(t *testing.T, soft []float32, degree int, r Result) {
	t.Helper()
	k := int(math.Log2(float64(len(soft))))
	if k < 6 && r.Codeword[0]>>len(soft) != 0 {
		t.Fatalf("%x has bits beyond a table of %d", r.Codeword, len(soft))
	}
	if k > 0 {
		if got := must.Get(field.InterpolateBits(field.MustSpace(2, k), r.Codeword)).Degree(); got > degree {
			t.Fatalf("k = %d: the codeword has degree %d, want at most %d", k, got, degree)
		}
	}
	if want := correlation(soft, r.Codeword); math.Abs(r.Score-want) > 1e-9*math.Abs(want) {
		t.Fatalf("k = %d, degree %d: the score is %g, and the correlation %g", k, degree, r.Score, want)
	}
}

// decode is Decode, verified.
func decode(t *testing.T, soft []float32, degree int, s Settings) Result {
	t.Helper()
	r := must.Get(Decode(t.Context(), soft, degree, s))
	verify(t, soft, degree, r)
	return r
}
