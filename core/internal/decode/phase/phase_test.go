package phase

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// onFlat returns the table of an oracle on a flat.
func onFlat(t testing.TB, o *oracle.Oracle, flat field.Flat) []complex64 {
	size, _ := flat.Domain().Size()
	phases := make([]complex128, size)
	if err := o.FlatPhases(t.Context(), phases, flat); err != nil {
		t.Fatal(err)
	}
	values := make([]complex64, size)
	for i, z := range phases {
		values[i] = complex64(z)
	}
	return values
}

func phasesOf(t testing.TB, f *field.Poly) []complex64 {
	return onFlat(t, oracle.FromPoly(f), field.Whole(f.Space()))
}

// naiveMean returns the mean of values·e(-f).
func naiveMean(t testing.TB, values []complex64, f *field.Poly) (mean complex128) {
	for i, z := range phasesOf(t, f) {
		mean += complex128(values[i]) * cmplx.Conj(complex128(z)) / complex(float64(len(values)), 0)
	}
	return mean
}

// decode runs Decode and checks what every result promises.
func decode(t testing.TB, problem Problem, settings Settings) Fit {
	t.Helper()
	before := slices.Clone(problem.Values)
	fit, err := Decode(t.Context(), problem, settings)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(before, problem.Values) {
		t.Error("the values were changed")
	}
	if fit.Poly.Degree() > problem.Degree || !problem.NonClassical && problem.Rotations <= 2 && !fit.Poly.IsClassical() {
		t.Errorf("%v is not of the kind asked for", fit.Poly)
	}
	if want := naiveMean(t, before, fit.Poly); cmplx.Abs(want-fit.Mean) > 1e-5*math.Sqrt(meanSquare(before)) {
		t.Errorf("mean %v, but the polynomial has %v", fit.Mean, want)
	}
	if turns := max(problem.Rotations, problem.Space.P()); math.Abs(cmplx.Phase(fit.Mean)) > math.Pi/float64(turns)+1e-6 {
		t.Errorf("another constant would turn %v nearer to the positive reals", fit.Mean)
	}
	return fit
}

// A shape names a kind of problem.
type shape struct {
	p, k, degree int
	nonClassical bool
	rotations    int
}

func (s shape) String() string {
	return fmt.Sprintf("p=%d,k=%d,degree=%d,nonclassical=%t,rotations=%d", s.p, s.k, s.degree, s.nonClassical, s.rotations)
}

func (s shape) problem(values []complex64) Problem {
	return Problem{field.MustSpace(s.p, s.k), values, s.degree, s.nonClassical, s.rotations}
}

func (s shape) random(r *rand.Rand) *field.Poly {
	if s.nonClassical {
		return must.Get(field.RandomNonClassical(field.MustSpace(s.p, s.k), s.degree, r))
	}
	return must.Get(field.RandomPoly(field.MustSpace(s.p, s.k), s.degree, r))
}

// planted returns a random phase with a share of its values replaced, under a
// random global phase unless the shape has rotations.
func (s shape) planted(t testing.TB, rate float64, seed uint64) (Problem, *field.Poly) {
	r := rng.New(seed, 1)
	f := s.random(r)
	values := onFlat(t, must.Get(oracle.FromPoly(f).Noisy(rate, seed)), field.Whole(f.Space()))
	if s.rotations == 0 {
		scale(values, values, cmplx.Rect(1, 7*r.Float64()))
	}
	return s.problem(values), f
}

func (s shape) score(mean complex128) float64 {
	if s.rotations > 0 {
		return real(mean)
	}
	return cmplx.Abs(mean)
}

var noisyCases = []struct {
	shape
	rate float64
}{
	{shape{2, 12, 3, false, 0}, 0.2}, {shape{2, 12, 3, true, 0}, 0.2}, {shape{2, 11, 2, true, 8}, 0.3},
	{shape{2, 11, 2, false, 2}, 0.3}, {shape{2, 11, 4, false, 0}, 0.05}, {shape{2, 10, 4, true, 0}, 0.02},
	{shape{2, 10, 1, true, 4}, 0.35}, {shape{3, 7, 3, false, 0}, 0.3}, {shape{3, 7, 2, false, 3}, 0.5},
	{shape{5, 4, 3, false, 0}, 0.3}, {shape{7, 3, 3, false, 7}, 0.3}, {shape{11, 2, 3, false, 0}, 0.3},
	{shape{11, 3, 2, false, 11}, 0.7}, {shape{17, 2, 3, false, 0}, 0.4}, {shape{61, 2, 3, false, 0}, 0.6},
	{shape{251, 1, 3, false, 0}, 0.3}, {shape{251, 1, 2, false, 0}, 0.5},
}

func TestRecoversPlantedPhases(t *testing.T) {
	for _, c := range noisyCases {
		for seed := range uint64(3) {
			problem, want := c.planted(t, c.rate, seed)
			fit := decode(t, problem, Settings{Seed: seed})
			if difference := fit.Poly.Sub(want); difference.Degree() > 0 || c.rotations > 0 && difference.NumTerms() > 0 {
				t.Errorf("%v, seed %d: not recovered, mean %v", c.shape, seed, fit.Mean)
			}
			if !fit.Significant {
				t.Errorf("%v, seed %d: not significant", c.shape, seed)
			}
		}
	}
}

func TestNoiselessAtEverySmallSize(t *testing.T) {
	for p, top := range map[int]int{2: 7, 3: 4, 5: 3, 13: 2, 251: 1} {
		for k := range top + 1 {
			for degree := range 4 {
				s := shape{p, k, degree, p == 2 && degree > 0, 0}
				problem, _ := s.planted(t, 0, uint64(k))
				if fit := decode(t, problem, Settings{}); cmplx.Abs(fit.Mean) < 1-1e-5 {
					t.Errorf("%v: mean %v", s, fit.Mean)
				}
			}
		}
	}
}

// bruteForce returns the best score over all functions to Z/den whose
// interpolation has the shape's degree.
func bruteForce(t *testing.T, s shape, tables [][]complex64) []float64 {
	space, den := field.MustSpace(s.p, s.k), s.p
	if s.nonClassical {
		den = 1 << s.degree
	}
	best := make([]float64, len(tables))
	roots, function := field.Roots(den), make([]uint32, len(tables[0]))
	for done := false; !done; {
		if must.Get(field.Interpolate(space, function, den)).Degree() <= s.degree {
			for j, values := range tables {
				var mean complex128
				for i, v := range function {
					mean += complex128(values[i]) * cmplx.Conj(roots[v]) / complex(float64(len(values)), 0)
				}
				for turn := range max(s.rotations, 1) {
					best[j] = max(best[j], s.score(mean*field.Root(turn, max(s.rotations, 1))))
				}
			}
		}
		done = true
		for i := 1; i < len(function) && done; i++ { // the constant is left to the rotations
			function[i] = (function[i] + 1) % uint32(den)
			done = function[i] == 0
		}
	}
	return best
}

func gaussian(n int, r *rand.Rand) []complex64 {
	values := make([]complex64, n)
	for i := range values {
		values[i] = complex64(complex(r.NormFloat64(), r.NormFloat64()))
	}
	return values
}

func TestSmallTablesMatchBruteForce(t *testing.T) {
	for _, s := range []shape{
		{2, 2, 3, true, 0}, {2, 2, 4, true, 16}, {2, 3, 2, true, 8}, {2, 4, 2, false, 0}, {2, 4, 3, false, 2},
		{2, 3, 1, false, 4}, {3, 2, 3, false, 0}, {3, 2, 2, false, 3}, {5, 1, 3, false, 5}, {5, 1, 2, false, 0},
	} {
		size, _ := field.MustSpace(s.p, s.k).Size()
		var tables [][]complex64
		for seed := range uint64(8) {
			tables = append(tables, gaussian(size, rng.New(seed)))
		}
		for i, want := range bruteForce(t, s, tables) {
			if got := s.score(decode(t, s.problem(tables[i]), Settings{}).Mean); math.Abs(got-want) > 1e-5 {
				t.Errorf("%v, table %d: score %v, the optimum is %v", s, i, got, want)
			}
		}
	}
}

func TestRestartsReachTheExhaustiveOptimum(t *testing.T) {
	for _, s := range []shape{{2, 6, 2, false, 0}, {5, 2, 3, false, 0}} {
		size, _ := field.MustSpace(s.p, s.k).Size()
		for seed := range uint64(3) {
			values := gaussian(size, rng.New(seed))
			scale(values, values, complex(1/math.Sqrt(meanSquare(values)), 0))
			solver := must.Get(newSolver(t.Context(), newCode(s.p, false), s.k, rng.New(seed)))
			task := task{values: values, k: s.k, degree: s.degree, budget: 1e7, Settings: Settings{Effort: 1}}
			search := solver.newMultistart(task)
			search.restart()
			if want := solver.newMultistart(task).exhaust().score; math.Abs(search.best.score-want) > 1e-5 {
				t.Errorf("%v, seed %d: score %v, the optimum is %v", s, seed, search.best.score, want)
			}
		}
	}
}

func TestNoiseIsNotSignificant(t *testing.T) {
	for _, s := range []shape{{2, 10, 3, true, 0}, {2, 10, 2, false, 2}, {3, 6, 3, false, 0}, {31, 2, 3, false, 0}} {
		size, _ := field.MustSpace(s.p, s.k).Size()
		if fit := decode(t, s.problem(gaussian(size, rng.New(1))), Settings{}); fit.Significant {
			t.Errorf("%v: noise gave a significant mean %v", s, fit.Mean)
		}
	}
}

func TestScaleAndSeedDoNotChangeAClearAnswer(t *testing.T) {
	for _, s := range []shape{{2, 9, 4, true, 0}, {3, 6, 3, false, 0}} {
		problem, want := s.planted(t, 0.02, 1)
		for i, factor := range []complex128{1e-30, 1e60} {
			scale(problem.Values, problem.Values, factor)
			if fit := decode(t, problem, Settings{Seed: uint64(i)}); fit.Poly.Sub(want).Degree() > 0 {
				t.Errorf("%v: lost at mean %v", s, fit.Mean)
			}
		}
	}
}

func TestSeedFixesTheResult(t *testing.T) {
	problem := shape{2, 9, 3, true, 0}.problem(gaussian(512, rng.New(1)))
	if a, b := decode(t, problem, Settings{Seed: 5}), decode(t, problem, Settings{Seed: 5}); !a.Poly.Equal(b.Poly) {
		t.Error("two runs with one seed differ")
	}
}

func TestSparseTables(t *testing.T) {
	for _, s := range []shape{{2, 9, 3, true, 0}, {2, 9, 4, false, 0}, {3, 6, 3, false, 0}} {
		size, _ := field.MustSpace(s.p, s.k).Size()
		values := make([]complex64, size)
		if fit := decode(t, s.problem(values), Settings{}); fit.Mean != 0 {
			t.Errorf("%v: zeros have mean %v", s, fit.Mean)
		}
		values[77] = 1i
		if fit := decode(t, s.problem(values), Settings{}); math.Abs(cmplx.Abs(fit.Mean)*float64(size)-1) > 1e-5 {
			t.Errorf("%v: one point has mean %v", s, fit.Mean)
		}
	}
}

func TestBadInput(t *testing.T) {
	two, three, four := field.MustSpace(2, 2), field.MustSpace(3, 1), make([]complex64, 4)
	for _, c := range []struct {
		problem Problem
		effort  float64
		want    string
	}{
		{Problem{Space: two, Values: four[:3]}, 0, "4 entries, not 3"},
		{Problem{Space: field.MustSpace(2, 70)}, 0, "limit"},
		{Problem{Space: two, Values: four, Degree: 5}, 0, "degree"},
		{Problem{Space: three, Values: four[:3], Degree: 4}, 0, "degree"},
		{Problem{Space: three, Values: four[:3], Rotations: 2}, 0, "rotations"},
		{Problem{Space: two, Values: []complex64{1, 1, 1, complex64(cmplx.NaN())}}, 0, "not finite"},
		{Problem{Space: two, Values: four}, -1, "effort"},
	} {
		if _, err := Decode(t.Context(), c.problem, Settings{Effort: c.effort}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error about %q", err, c.want)
		}
	}
}

// expiring is a context that ends after a number of looks at it.
type expiring struct {
	context.Context
	looks int
}

func (c *expiring) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellation(t *testing.T) {
	for _, s := range []shape{{2, 12, 3, true, 0}, {3, 7, 3, false, 0}, {101, 1, 3, false, 0}} {
		size, _ := field.MustSpace(s.p, s.k).Size()
		for looks := range 6 {
			ctx := &expiring{t.Context(), looks}
			if _, err := Decode(ctx, s.problem(gaussian(size, rng.New(1))), Settings{Effort: 1e6}); !errors.Is(err, context.Canceled) {
				t.Errorf("%v: got %v", s, err)
			}
		}
	}
}

func BenchmarkPlanted(b *testing.B) {
	for _, c := range noisyCases {
		b.Run(c.shape.String(), func(b *testing.B) {
			problem, _ := c.planted(b, c.rate, 1)
			measure(b, func(uint64) Problem { return problem }, func(fit Fit) bool { return fit.Significant })
		})
	}
}

func BenchmarkNoise(b *testing.B) {
	for _, s := range []shape{{2, 14, 3, true, 0}, {3, 9, 3, false, 0}, {2, 22, 3, true, 0}, {3, 14, 3, false, 0}} {
		b.Run(s.String(), func(b *testing.B) {
			size, _ := field.MustSpace(s.p, s.k).Size()
			problem := s.problem(gaussian(size, rng.New(1)))
			measure(b, func(uint64) Problem { return problem }, func(fit Fit) bool { return !fit.Significant })
		})
	}
}

// measure times Decode on one problem a seed, and reports the share of good fits.
func measure(b *testing.B, problemFor func(seed uint64) Problem, good func(Fit) bool) {
	var seed, successes uint64
	for ; b.Loop(); seed++ {
		b.StopTimer()
		problem := problemFor(seed)
		b.StartTimer()
		fit, err := Decode(b.Context(), problem, Settings{Seed: seed})
		if err != nil {
			b.Fatal(err)
		}
		if good(fit) {
			successes++
		}
	}
	b.ReportMetric(float64(successes)/float64(seed), "success")
}
