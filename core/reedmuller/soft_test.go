package reedmuller

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/channel"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// encode returns a random polynomial, and its table as certain bits.
func encode(n, degree int, r *rand.Rand) (*field.Poly, []float64) {
	poly := must.Get(field.RandomPoly(field.MustSpace(2, n), degree, r))
	return poly, must.Get(channel.Encode(poly))
}

// decodeSoft runs DecodeSoft, and counts again what its result says.
func decodeSoft(t *testing.T, word []float64, s Settings) SoftResult {
	t.Helper()
	before := slices.Clone(word)
	got, err := DecodeSoft(t.Context(), word, s)
	if err != nil {
		t.Fatal(err)
	}
	var want SoftResult
	for x, bit := range must.Get(got.Poly.Table()) {
		if word[x] == 0 {
			want.Erasures++
		} else if word[x] < 0 != (bit == 1) {
			want.Distance, want.Discrepancy = want.Distance+1, want.Discrepancy+math.Abs(word[x])
		}
	}
	if got.Distance != want.Distance || got.Discrepancy != want.Discrepancy || got.Erasures != want.Erasures {
		t.Fatalf("got %+v, and counting gives %+v", got, want)
	}
	if got.Poly.Degree() > s.Degree || !slices.Equal(word, before) {
		t.Fatalf("degree %d for %d, or the word was changed", got.Poly.Degree(), s.Degree)
	}
	return got
}

// codewords lists RM(degree, n), for n up to 6.
func codewords(n, degree int) []uint64 {
	all := []uint64{0}
	for monomial := range 1 << n {
		if bits.OnesCount(uint(monomial)) > degree {
			continue
		}
		var table uint64
		for x := monomial; x < 1<<n; x = (x + 1) | monomial {
			table |= 1 << x
		}
		for _, c := range all {
			all = append(all, c^table)
		}
	}
	return all
}

// bruteForce returns the least discrepancy of the codewords, and the number of
// them that vanish outside the erasures.
func bruteForce(word []float64, all []uint64) (least float64, hidden int) {
	var signs, known uint64
	for x, v := range word {
		if v != 0 {
			signs, known = signs|math.Float64bits(v)>>63<<x, known|1<<x
		}
	}
	least = math.Inf(1)
	for _, c := range all {
		sum := 0.0
		for wrong := (c ^ signs) & known; wrong != 0 && sum < least; wrong &= wrong - 1 {
			sum += math.Abs(word[bits.TrailingZeros64(wrong)])
		}
		if least = min(least, sum); c&known == 0 {
			hidden++
		}
	}
	return least, hidden
}

func TestSmallSoftWordsMatchBruteForce(t *testing.T) {
	r, proved, contradictory := rng.New(1), 0, 0
	for _, c := range [][2]int{{0, 0}, {1, 0}, {2, 1}, {3, 3}, {4, 2}, {4, 3}, {5, 0}, {5, 2}, {6, 1}} {
		n, degree := c[0], c[1]
		all := codewords(n, degree)
		for trial := range 120 {
			_, word := encode(n, degree, r)
			channel.Gaussian(word, 0.4+r.Float64(), r)
			channel.Erase(word, float64(trial%4)/4, r)
			for x, v := range word {
				if known := []float64{1, 1e12, math.Inf(1)}[trial%3]; v != 0 && r.IntN(4) == 0 {
					word[x] *= known
				}
			}
			least, hidden := bruteForce(word, all)
			if math.IsInf(least, 1) {
				if _, err := DecodeSoft(t.Context(), word, Settings{Degree: degree}); !errors.Is(err, ErrContradiction) {
					t.Fatalf("RM(%d,%d): error %v for %v", degree, n, err, word)
				}
				contradictory++
				continue
			}
			got := decodeSoft(t, word, Settings{Degree: degree})
			if got.Optimal {
				proved++
			}
			if 1<<got.Free != hidden || got.Optimal && (got.Discrepancy > least || hidden > 1) || got.Discrepancy > 1.01*least+0.1 {
				t.Errorf("RM(%d,%d): %+v, but the least discrepancy is %g and %d codewords tie, for %v", degree, n, got, least, hidden, word)
			}
		}
	}
	if proved < 200 || contradictory < 20 {
		t.Errorf("only %d words were proved, and %d contradictory", proved, contradictory)
	}
}

// rankAt returns the rank of the monomials' values at the points that are not erased.
func rankAt(word []float64, degree int) (rank, monomials int) {
	rows := field.NewMatrix(field.MustSpace(2, len(word)), 0)
	for monomial := range word {
		if bits.OnesCount(uint(monomial)) <= degree {
			row := rows.Space().Zero()
			for x, v := range word {
				if v != 0 && x&monomial == monomial {
					row.Set(x, 1)
				}
			}
			rows = rows.Append(row)
		}
	}
	return rows.Rank(), rows.Rows()
}

func TestErasuresAreFilledWheneverTheyCanBe(t *testing.T) {
	r, determined, ambiguous := rng.New(2), 0, 0
	for _, c := range []struct {
		n, degree int
		erased    func(x int) bool
	}{
		{9, 3, func(int) bool { return r.Float64() < 0.73 }},
		{8, 5, func(int) bool { return r.Float64() < 0.1 }},
		{9, 6, func(int) bool { return r.Float64() < 0.06 }},
		{11, 2, func(x int) bool { return x%4 == 3 && r.IntN(512) > 0 }}, // a lightest codeword, or all but a point of it
		{11, 3, func(x int) bool { return x%2 == 1 && r.IntN(17) > 0 }},  // the few points that matter come in many batches
		{10, 3, func(x int) bool { return bits.OnesCount(uint(x)) > 3 }},
		{7, 2, func(int) bool { return true }},
	} {
		for seed := range uint64(12) {
			sent, word := encode(c.n, c.degree, r)
			for x := range word {
				if c.erased(x) {
					word[x] = 0
				} else if seed%2 == 0 {
					word[x] = math.Copysign(1, word[x])
				}
			}
			rank, monomials := rankAt(word, c.degree)
			got := decodeSoft(t, word, Settings{Degree: c.degree, Seed: seed})
			if got.Free != monomials-rank || got.Distance != 0 || got.Optimal != (got.Free == 0) || got.Optimal && !got.Poly.Equal(sent) {
				t.Errorf("RM(%d,%d), rank %d of %d: free %d, distance %d, optimal %t", c.degree, c.n, rank, monomials, got.Free, got.Distance, got.Optimal)
			}
			if got.Optimal {
				determined++
			} else {
				ambiguous++
			}
		}
	}
	if determined < 20 || ambiguous < 20 {
		t.Errorf("%d words were determined and %d were not; want many of both", determined, ambiguous)
	}
}

// A simulation that sends only the zero codeword must not be flattered.
func TestAnAmbiguousAnswerIsNotAlwaysZero(t *testing.T) {
	word, zeros := []float64{1, 1, 1, 1, 1, 1, 0, 0}, 0
	for seed := range uint64(100) {
		if decodeSoft(t, word, Settings{Degree: 2, Seed: seed}).Poly.NumTerms() == 0 {
			zeros++
		}
	}
	if zeros < 30 || zeros > 70 {
		t.Errorf("zero in %d of 100 seeds, of two answers", zeros)
	}
}

// misses counts the words for which the one sent is likelier than the answer.
func misses(t *testing.T, n int, ebN0 float64, words int, s Settings) (count int) {
	for seed := range uint64(words) {
		r := rng.New(seed, 3)
		sent, word := encode(n, s.Degree, r)
		channel.Gaussian(word, channel.Sigma(n, s.Degree, ebN0), r)
		if s.Seed = seed; decodeSoft(t, word, s).Discrepancy > must.Get(Discrepancy(word, sent)) {
			count++
		}
	}
	return count
}

func TestGaussianNoiseIsDecodedNearMaximumLikelihood(t *testing.T) {
	for _, c := range []struct {
		n, degree   int
		ebN0        float64
		words, most int
	}{{7, 3, 2, 1000, 0}, {8, 2, 1, 100, 0}, {8, 3, 1, 200, 1}, {9, 4, 2, 100, 1}, {9, 5, 4, 20, 0}, {9, 6, 5, 20, 0}, {13, 2, 3, 3, 0}} {
		if got := misses(t, c.n, c.ebN0, c.words, Settings{Degree: c.degree}); got > c.most {
			t.Errorf("%+v: %d answers are less likely than the word sent", c, got)
		}
	}
}

func TestEffortBuysAccuracy(t *testing.T) {
	little, more := misses(t, 9, 1.5, 60, Settings{Degree: 4, Effort: 0.01}), misses(t, 9, 1.5, 60, Settings{Degree: 4, Effort: 0.16})
	if 2*more >= little {
		t.Errorf("%d words are missed with little effort, and %d with 16 times as much", little, more)
	}
}

// Neither the known bits nor the others would do alone.
func TestKnownBitsOfAnySizeHelp(t *testing.T) {
	for _, known := range []float64{1e3, 1e40, math.MaxFloat64, math.Inf(1)} {
		for _, unit := range []float64{1, 1e-200} {
			r := rng.New(4)
			sent, word := encode(8, 3, r)
			exact := slices.Clone(word)
			channel.Gaussian(word, 1.2, r)
			for x := range word {
				if word[x] *= unit; r.IntN(4) == 0 {
					word[x] = math.Copysign(known, exact[x])
				}
			}
			if got := decodeSoft(t, word, Settings{Degree: 3, Effort: 0.1}); !got.Poly.Equal(sent) {
				t.Errorf("known bits at %g, the others in units of %g: discrepancy %g", known, unit, got.Discrepancy)
			}
		}
	}
}

func noiseWord(n int) []float64 {
	word := make([]float64, 1<<n)
	channel.Gaussian(word, 100, rng.New(5))
	return word
}

func TestASeedFixesASoftResult(t *testing.T) {
	s := Settings{Degree: 3, Seed: 6, Effort: 0.02}
	one, many := must.Get(DecodeSoft(run.WithThreads(t.Context(), 1), noiseWord(11), s)), must.Get(DecodeSoft(run.WithThreads(t.Context(), 3), noiseWord(11), s))
	if !one.Poly.Equal(many.Poly) {
		t.Errorf("discrepancies %g and %g", one.Discrepancy, many.Discrepancy)
	}
}

func TestASoftSearchCanBeCutShort(t *testing.T) {
	got, err := DecodeSoft(t.Context(), noiseWord(10), Settings{Degree: 3, Effort: 1e9, TimeLimit: 50 * time.Millisecond})
	if err != nil || !got.CutShort || got.Optimal {
		t.Errorf("at the time limit: %+v, error %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := DecodeSoft(ctx, noiseWord(10), Settings{Degree: 3}); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: error %v", err)
	}
}

func TestSoftRefusals(t *testing.T) {
	for _, c := range []struct {
		word []float64
		s    Settings
		want string
	}{
		{nil, Settings{}, "0 entries"},
		{make([]float64, 6), Settings{}, "6 entries"},
		{[]float64{1, math.NaN()}, Settings{}, "entry 1"},
		{make([]float64, 4), Settings{Degree: -1}, "negative"},
		{make([]float64, 512), Settings{Degree: 7}, "at most 6"},
		{make([]float64, 4), Settings{Exact: true}, "exact"},
		{make([]float64, 4), Settings{Effort: math.Inf(1)}, "effort"},
	} {
		if _, err := DecodeSoft(t.Context(), c.word, c.s); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: error %v, want one with %q", c.s, err, c.want)
		}
	}
}
