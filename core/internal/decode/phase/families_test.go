package phase

import (
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A sample is a structured function and its reference phase on a random flat.
type sample struct {
	space             field.Space
	values, reference []complex64
	classical         bool
	want              float64 // the reference's correlation, less a little
}

func newSample(t testing.TB, name string, p, k int, seed uint64) sample {
	n := 14
	if p == 2 {
		n = 40
	}
	f, err := testfn.New(name, p, n, seed)
	if err != nil {
		t.Fatal(err)
	}
	flat := field.RandomFlat(f.Oracle.Space(), k, rng.New(seed, 1))
	s := sample{space: flat.Domain(), classical: f.Reference.IsClassical()}
	s.values, s.reference = onFlat(t, f.Oracle, flat), onFlat(t, oracle.FromPoly(f.Reference), flat)
	s.want = min(f.Correlation, cmplx.Abs(s.mean())) - 0.02
	return s
}

func (s sample) mean() complex128 {
	return complex128(inner(s.values, s.reference)) / complex(float64(len(s.values)), 0)
}

func (s sample) cubic() Problem {
	return Problem{Space: s.space, Values: s.values, Degree: 3, NonClassical: true}
}

// slice returns the problem left when the right cubic and global phase are
// known up to a random quadratic.
func (s sample) slice(t testing.TB, seed uint64) Problem {
	kind := shape{s.space.P(), s.space.N(), 2, !s.classical, s.space.P()}
	if kind.nonClassical {
		kind.rotations = 8
	}
	values := phasesOf(t, kind.random(rng.New(seed, 2)))
	for i := range values {
		values[i] = mul(values[i], mulConj(s.values[i], s.reference[i]))
	}
	scale(values, values, cmplx.Rect(1, -cmplx.Phase(s.mean())))
	return kind.problem(values)
}

// dimensionFor returns a dimension at which a family's structure stands well
// above what overfitting gives.
func dimensionFor(name string, p int) int {
	switch {
	case p > 2:
		return map[int]int{3: 8, 5: 6}[p]
	case name == "weight-mod-3":
		return 16
	case name == "majority" || name == "s4-noisy":
		return 14
	}
	return 12
}

func TestFamilies(t *testing.T) {
	for _, p := range []int{2, 3, 5} {
		for _, name := range testfn.Names(p) {
			s := newSample(t, name, p, min(dimensionFor(name, p), 14), 1)
			if fit := decode(t, s.slice(t, 1), Settings{}); real(fit.Mean) < s.want {
				t.Errorf("a slice of %s, p = %d: mean %.3f, want %.3f", name, p, fit.Mean, s.want)
			}
			if dimensionFor(name, p) > 14 {
				continue // left to the benchmark
			}
			fit := decode(t, s.cubic(), Settings{})
			if cmplx.Abs(fit.Mean) < s.want || fit.Poly.IsClassical() != s.classical || !fit.Significant {
				t.Errorf("%s, p = %d: mean %.3f, want %.3f; classical: %t", name, p, fit.Mean, s.want, fit.Poly.IsClassical())
			}
		}
	}
}

// Bit 2 of the weight, in its own coordinates. At 8 variables the best classical
// cubic has 0.64.
func TestWholeSymmetricQuartic(t *testing.T) {
	for _, k := range []int{8, 9, 12} {
		values := make([]complex64, 1<<k)
		for i := range values {
			values[i] = complex(float32(1-bits.OnesCount(uint(i))/4%2*2), 0)
		}
		fit := decode(t, shape{2, k, 3, true, 0}.problem(values), Settings{Whole: true})
		if cmplx.Abs(fit.Mean) < math.Sqrt(0.5)-1e-5 {
			t.Errorf("k = %d: mean %v", k, fit.Mean)
		}
	}
}

func TestClassicalIsPreferredOnlyWhenAsGood(t *testing.T) {
	kind := shape{2, 12, 3, true, 0}
	r := rng.New(1)
	cubic := shape{2, 12, 3, false, 0}.random(r)

	// Any phase fits half a table of noise a little; a non-classical one a little more.
	values, noise := phasesOf(t, cubic), gaussian(1<<11, r)
	scale(values[1<<11:], noise, 0.7)
	if fit := decode(t, kind.problem(values), Settings{}); !fit.Poly.IsClassical() || cmplx.Abs(fit.Mean) < 0.5 {
		t.Errorf("half noise: mean %v, classical: %t", fit.Mean, fit.Poly.IsClassical())
	}

	// The nearest classical phase has 0.92 of the correlation here.
	eighth := cubic.Add(must.Get(field.ParsePoly("x1/8", 2, 12)))
	values = onFlat(t, must.Get(oracle.FromPoly(eighth).Noisy(0.1, 1)), field.Whole(cubic.Space()))
	if fit := decode(t, kind.problem(values), Settings{Structured: true}); fit.Poly.Sub(eighth).Degree() > 0 {
		t.Errorf("an eighth was lost: mean %v", fit.Mean)
	}
}

// bareSearch returns a search on a sample that has no candidate but zero.
func bareSearch(t *testing.T, s sample) *multistart {
	solver := must.Get(newSolver(t.Context(), newCode(s.space.P(), !s.classical), s.space.N(), rng.New(1)))
	search := solver.newMultistart(task{values: s.values, k: s.space.N(), degree: 3, budget: 1e8, Settings: Settings{Effort: 1, Structured: true}})
	search.offer(search.assess(make([]uint8, len(s.values))))
	return search
}

func TestTensorSeedAlone(t *testing.T) {
	for _, c := range []struct {
		name string
		p, k int
	}{{"quadric", 2, 10}, {"eighth", 2, 10}, {"half", 3, 6}, {"hyperplane", 3, 6}, {"half", 5, 4}, {"half", 7, 4}} {
		s := newSample(t, c.name, c.p, c.k, 1)
		search := bareSearch(t, s)
		if search.seedFromTensor(); search.best.score < s.want {
			t.Errorf("%v: score %.3f, want %.3f", c, search.best.score, s.want)
		}
	}
}

func TestConsensusWithstandsWrongBlocks(t *testing.T) {
	const unknowns, count, each = 60, 40, 8
	for _, p := range []int{2, 3, 11} {
		r, space := rng.New(uint64(p)), field.MustSpace(p, unknowns+1)
		truth := space.Random(r)
		truth.Set(unknowns, 1)
		blocks := make([]block, count)
		for i := range blocks {
			for range each {
				equation := space.Random(r)
				if i%5 != 0 {
					equation.Set(unknowns, equation.At(unknowns)-equation.Dot(truth))
				}
				blocks[i] = append(blocks[i], equation)
			}
		}
		solver := must.Get(newSolver(t.Context(), newCode(p, false), 0, r))
		if _, equations := solver.consensus(blocks, maxOrders); !equations.solution(space, r).Equal(truth) {
			t.Errorf("p = %d: a fifth of the blocks were wrong, and so is the solution", p)
		}
	}
}

func TestPolishMendsAnErrorOffAHyperplane(t *testing.T) {
	for p, k := range map[int]int{2: 10, 3: 6, 5: 4} {
		r := rng.New(1)
		problem, right := shape{p, k, 3, false, p}.planted(t, 0.1, 1)
		slip := must.Get(shape{p, k, 2, false, 0}.random(r).Mul(must.Get(field.ParsePoly("x1 + x3", p, k))))
		search := bareSearch(t, sample{space: problem.Space, values: problem.Values, classical: true})
		var terms []field.Term
		for term := range right.Add(slip).Terms() {
			terms = append(terms, term)
		}
		got := search.polish(search.assess(search.tabulate(k, terms...)))
		if want := cmplx.Abs(naiveMean(t, problem.Values, right)); got.score < want-1e-5 {
			t.Errorf("p = %d: score %.3f, want %.3f", p, got.score, want)
		}
	}
}

func BenchmarkFamilies(b *testing.B) {
	for _, p := range []int{2, 3, 5} {
		for _, name := range testfn.Names(p) {
			k := dimensionFor(name, p)
			var s sample
			good := func(fit Fit) bool { return cmplx.Abs(fit.Mean) >= s.want }
			b.Run(fmt.Sprintf("cubic/p=%d/%s", p, name), func(b *testing.B) {
				measure(b, func(seed uint64) Problem {
					s = newSample(b, name, p, k, seed)
					return s.cubic()
				}, func(fit Fit) bool { return good(fit) && fit.Poly.IsClassical() == s.classical })
			})
			b.Run(fmt.Sprintf("slice/p=%d/%s", p, name), func(b *testing.B) {
				measure(b, func(seed uint64) Problem {
					s = newSample(b, name, p, k, seed)
					return s.slice(b, seed)
				}, good)
			})
		}
	}
}
