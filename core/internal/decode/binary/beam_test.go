package binary

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/core/trace"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
	"github.com/cubicgl/cubicgl/internal/kernel"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestDecodesRandomFlips(t *testing.T) {
	for _, c := range []struct {
		degree, k int
		rate      float64
	}{
		{1, 12, 0.45}, {2, 9, 0.25}, {2, 10, 0.316}, {2, 14, 0.41}, {2, 17, 0.44}, {2, 20, 0.45},
		{3, 8, 0.1}, {3, 10, 0.203}, {3, 12, 0.24}, {3, 16, 0.31}, {4, 9, 0.06}, {4, 12, 0.1}, {5, 12, 0.03}, {6, 12, 0.01},
	} {
		for seed := range uint64(4) {
			r := rng.New(seed)
			codeword := randomCodeword(r, c.k, c.degree)
			soft := send(codeword, c.k, flips(r, c.rate))
			if got, want := decode(t, soft, c.degree, Settings{Seed: seed}).Score, correlation(soft, codeword); got < want {
				t.Errorf("%+v, seed %d: score %g, want %g", c, seed, got, want)
			}
		}
	}
}

func TestDecodesSoftWords(t *testing.T) {
	const k = 13
	r := rng.New(4)
	gaussian := func(scale float64) func(int, float64) float64 {
		return func(_ int, v float64) float64 { return scale * (v + 1.6*r.NormFloat64()) }
	}
	rarely := func(chance float64, rare, common func(int, float64) float64) func(int, float64) float64 {
		return func(x int, v float64) float64 {
			if r.Float64() < chance {
				return rare(x, v)
			}
			return common(x, v)
		}
	}
	for name, channel := range []func(int, float64) float64{
		gaussian(1), gaussian(1e-40), gaussian(3e37),
		rarely(0.25, flips(r, 0), gaussian(0)),
		rarely(0.25, flips(r, 0), gaussian(1e-8)),
		rarely(0.002, func(_ int, v float64) float64 { return 1e5 * v }, gaussian(1)),
	} {
		for degree := 1; degree <= 3; degree++ {
			codeword := randomCodeword(r, k, degree)
			soft := send(codeword, k, channel)
			before := slices.Clone(soft)
			if got := decode(t, soft, degree, Settings{}); !slices.Equal(got.Codeword, codeword) || !slices.Equal(soft, before) {
				t.Errorf("channel %d, degree %d: score %g, want %g and the word unchanged", name, degree, got.Score, correlation(before, codeword))
			}
		}
	}
}

func TestWordsOnSmallSupports(t *testing.T) {
	const k = 14
	for name, inside := range map[string]func(x int) bool{
		"nothing":     func(int) bool { return false },
		"a point":     func(x int) bool { return x == 77 },
		"a first row": func(x int) bool { return x < lanes.Width },
		"low flat":    func(x int) bool { return x < 1<<10 },
		"high flat":   func(x int) bool { return x%16 == 5 },
		"a ball":      func(x int) bool { return bits.OnesCount(uint(x)) <= 5 },
	} {
		for degree := 2; degree <= 3; degree++ {
			codeword := randomCodeword(rng.New(5), k, degree)
			soft := send(codeword, k, func(x int, v float64) float64 {
				if inside(x) {
					return v
				}
				return 0
			})
			if got, want := decode(t, soft, degree, Settings{Effort: 0.03}).Score, correlation(soft, codeword); got < want {
				t.Errorf("%s, degree %d: score %g, want %g", name, degree, got, want)
			}
		}
	}
}

func TestStructuredWords(t *testing.T) {
	const k = 12
	for _, name := range []string{"majority", "product", "half", "half-coordinate", "half-quadric", "quadric", "hyperplane", "two-quadrics"} {
		f := must.Get(testfn.New(name, 2, k, 1))
		values := must.Get(f.Oracle.Tabulate(t.Context()))
		soft := make([]float32, values.Len())
		for x := range soft {
			soft[x] = float32(real(values.Phase(x)))
		}
		if got, want := decode(t, soft, 3, Settings{Effort: 0.3}).Score, math.Abs(correlation(soft, must.Get(f.Reference.Bits()))); got < want {
			t.Errorf("%s: score %g, want at least %g", name, got, want)
		}
	}
}

func TestReachesKnownNonlinearities(t *testing.T) {
	for _, c := range []struct{ k, exponent, degree, distance int }{
		{7, -1, 2, 36}, {8, -1, 2, 82}, {8, 7, 2, 84}, {8, 13, 2, 80}, {9, 13, 2, 184}, {9, 73, 2, 196}, {10, 7, 2, 400}, {6, 15, 3, 6},
	} {
		f := must.Get(trace.New(trace.Function{N: c.k, Exponent: big.NewInt(int64(c.exponent))}))
		got := must.Get(DecodeBits(t.Context(), must.Get(f.Tabulate(t.Context())).Bits(), c.k, c.degree, Settings{}))
		if distance := math.Ldexp(1-got.Score, c.k-1); distance != float64(c.distance) {
			t.Errorf("%+v: distance %v", c, distance)
		}
	}
}

func noisyQuadratic(k int, rate float64) (*word, []uint64) {
	r := rng.New(6)
	codeword := randomCodeword(r, k, 2)
	return newHardWord(signsOf(send(codeword, k, flips(r, rate)))), codeword
}

// A clean word puts the whole of a spectrum into one peak, the most that the
// scaling has to allow for.
func TestScannerFindsTheHighestPeak(t *testing.T) {
	for k := lanes.Vars + 1; k <= 19; k++ {
		for _, rate := range []float64{0, 0.5} {
			w, _ := noisyQuadratic(k, rate)
			y, dir := w.table, newTour(k, scanDirections(k), 1).at(0)
			lanes.Rescale(y, scanScaling(k, float64(lanes.Energy(y))))
			s := scanner{searcher: newSearcher(t.Context(), 0), vars: k, spectra: make(table, scanRows(k))}
			s.derive(y, dir)
			var top peak
			s.eachPeak(0, lanes.MaxColumns, func(p peak) {
				if p.height > top.height {
					top = p
				}
			})
			dir, derivative := s.locate(top, dir)
			want := make([]float64, y.size()/2)
			for i := range want {
				x := lanes.Spread(i, dir)
				want[i] = float64(y.at(x)) * float64(y.at(x^dir)) / s.peakUnit(k)
			}
			kernel.WHT64(want)
			height, found := math.Abs(want[bestAffine(want).freq]), want[derivative.freq]
			if derivative.minus {
				found = -found
			}
			if found < 0.98*height || math.Abs(float64(top.height)-found) > 0.02*found {
				t.Errorf("k = %d, rate %g: a peak of %d where the spectrum has %g, and at most %g", k, rate, top.height, found, height)
			}
		}
	}
}

func TestTrianglesFoldTrueDerivatives(t *testing.T) {
	const k = 14
	w, _ := noisyQuadratic(k, 0)
	lanes.Rescale(w.table, scanScaling(k, float64(lanes.Energy(w.table))))
	s := newSearcher(t.Context(), 1)
	paths := must.Get(s.openTriangles([]path{{unit: 1, table: w.table}}, 64, 50))
	if len(paths) != 50 {
		t.Fatalf("%d paths, want 50", len(paths))
	}
	for _, p := range paths {
		folded := s.workers[0].fold(make(table, len(w.table)/4), &p)
		if got, want := folded.rms()*p.unit, 4*w.table.rms(); math.Abs(got-want) > 0.01*want {
			t.Errorf("four entries add up to %g, want %g", got, want)
		}
	}
}

func TestPolishMendsPartlyRightCodewords(t *testing.T) {
	const k = 12
	r := rng.New(7)
	for name, degrees := range map[string][]int{"on a flat": {1, 1, 1}, "on a half-space": {1, 2}} {
		codeword := randomCodeword(r, k, 3)
		soft := send(codeword, k, flips(r, 0.2))
		wrong := slices.Repeat([]uint64{math.MaxUint64}, len(codeword))
		for _, degree := range degrees {
			for i, factor := range randomCodeword(r, k, degree) {
				wrong[i] &= factor
			}
		}
		kernel.Xor(wrong, codeword)
		d := newDecoder(t.Context(), newHardWord(signsOf(soft)), 3, Settings{Seed: 1})
		got := must.Get(d.polish(d.rate(signsOf(send(wrong, k, flips(r, 0)))), 32, polishHyperplanes, false))
		if want := correlation(soft, codeword); got.score != want || !got.flatResidual {
			t.Errorf("wrong %s: score %g, want %g; flat residual %v", name, got.score, want, got.flatResidual)
		}
	}
}
