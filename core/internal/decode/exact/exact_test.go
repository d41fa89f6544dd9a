package exact

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A code is the set of polynomials of at most some degree, by its monomials' tables.
type code struct{ p, n, degree int }

func (c code) String() string { return fmt.Sprintf("p=%d,n=%d,degree=%d", c.p, c.n, c.degree) }

func (c code) monomials() (tables [][]uint8) {
	size := power(c.p, c.n)
	for exponents := range size {
		total := 0
		for e := exponents; e > 0; e /= c.p {
			total += e % c.p
		}
		if total > c.degree {
			continue
		}
		table := make([]uint8, size)
		for i := range table {
			value := 1
			for e, x := exponents, i; e > 0; e, x = e/c.p, x/c.p {
				value = value * power(x%c.p, e%c.p) % c.p
			}
			table[i] = uint8(value)
		}
		tables = append(tables, table)
	}
	return tables
}

func (c code) addTo(word, table []uint8, times int) {
	for i, v := range table {
		word[i] = uint8((int(word[i]) + times*int(v)) % c.p)
	}
}

func (c code) random(r *rand.Rand, density float64) []uint8 {
	word := make([]uint8, power(c.p, c.n))
	for _, m := range c.monomials() {
		if r.Float64() < density {
			c.addTo(word, m, r.IntN(c.p))
		}
	}
	return word
}

func (c code) corrupt(r *rand.Rand, word []uint8, errors int) []uint8 {
	word = slices.Clone(word)
	for _, i := range r.Perm(len(word))[:errors] {
		word[i] = uint8((int(word[i]) + 1 + r.IntN(c.p-1)) % c.p)
	}
	return word
}

// word returns, in turn, a random table, a noisy codeword, and a dense and a
// sparse polynomial of slightly too high a degree.
func (c code) word(r *rand.Rand, kind int) []uint8 {
	switch kind % 4 {
	case 0:
		return code{c.p, c.n, c.n * c.p}.random(r, 1)
	case 1:
		return c.corrupt(r, c.random(r, 1), r.IntN(power(c.p, c.n)/2))
	case 2:
		return code{c.p, c.n, c.degree + 1}.random(r, 1)
	}
	return code{c.p, c.n, c.degree + 1 + r.IntN(2)}.random(r, 0.25)
}

// bruteForce returns the least distance to each word, trying every codeword.
func (c code) bruteForce(words [][]uint8) []int {
	monomials, codeword := c.monomials(), make([]uint8, len(words[0]))
	least := slices.Repeat([]int{len(codeword)}, len(words))
	for count := 1; count <= power(c.p, len(monomials)); count++ {
		digit := 0
		for rest := count; rest%c.p == 0 && digit < len(monomials)-1; rest /= c.p {
			digit++
		}
		c.addTo(codeword, monomials[digit], 1) // the p-ary Gray code
		for i, word := range words {
			least[i] = min(least[i], distance(word, codeword))
		}
	}
	return least
}

func (c code) problem(values []uint8) Problem { return Problem{c.p, c.n, c.degree, values} }

// check fails unless the result's codeword is one, at the stated distance.
func (c code) check(t testing.TB, values []uint8, got Result) {
	t.Helper()
	coefficients, _ := differences(t.Context(), c.p, got.Codeword)
	if degree, d := degreeOf(c.p, coefficients), distance(values, got.Codeword); degree > c.degree || d != got.Distance {
		t.Fatalf("%v: codeword of degree %d at distance %d, stated as %d, for %v", c, degree, d, got.Distance, values)
	}
}

func (c code) prove(ctx context.Context, t testing.TB, values, start []uint8) Result {
	t.Helper()
	got, err := Nearest(ctx, c.problem(values), Settings{Start: start})
	if err != nil || got.LowerBound != got.Distance {
		t.Fatalf("%v: distance %d to %d, error %v", c, got.LowerBound, got.Distance, err)
	}
	c.check(t, values, got)
	return got
}

func TestAgainstBruteForce(t *testing.T) {
	for _, c := range []code{
		{2, 1, 0}, {2, 1, 1}, {2, 2, 1}, {2, 3, 2}, {2, 3, 5}, {2, 4, 2}, {2, 4, 3}, {2, 5, 0}, {2, 5, 2}, {2, 7, 1},
		{3, 1, 1}, {3, 2, 0}, {3, 2, 2}, {3, 2, 3}, {3, 3, 2}, {3, 4, 1},
		{5, 1, 3}, {5, 2, 2}, {5, 3, 1}, {7, 1, 4}, {7, 2, 1}, {13, 1, 3},
	} {
		r := rng.New(1, uint64(c.p), uint64(c.n))
		words := make([][]uint8, 24)
		for i := range words {
			words[i] = c.word(r, i)
		}
		for i, want := range c.bruteForce(words) {
			for _, start := range [][]uint8{nil, c.random(r, 1)} {
				if got := c.prove(t.Context(), t, words[i], start); got.Distance != want {
					t.Fatalf("%v: distance %d, want %d, for %v", c, got.Distance, want, words[i])
				}
			}
		}
	}
}

func TestMinDistance(t *testing.T) {
	for _, c := range []code{{2, 4, 2}, {2, 3, 3}, {3, 2, 1}, {3, 2, 3}, {5, 2, 2}, {7, 1, 3}} {
		lightest := power(c.p, c.n)
		r, zero := rng.New(2), make([]uint8, lightest)
		for range 3000 {
			if weight := distance(c.random(r, 1), zero); weight > 0 {
				lightest = min(lightest, weight)
			}
		}
		if got := MinDistance(c.p, c.n, c.degree); got != lightest {
			t.Errorf("%v: minimum distance %d, want %d", c, got, lightest)
		}
	}
}

// Beyond brute force each tree is checked by another that shares no bound with
// it, and that knows neither the step nor the symmetries. The radius is the
// tightest that holds the answer, so any bound that is too bold loses it.
func TestTreesAgree(t *testing.T) {
	for c, trials := range map[code]int{{2, 6, 2}: 100, {2, 7, 2}: 40, {2, 8, 2}: 4, {2, 6, 3}: 40, {2, 7, 3}: 12, {2, 6, 4}: 12} {
		r := rng.New(4, uint64(c.n), uint64(c.degree))
		for i := range trials {
			values := c.word(r, i)
			want := c.prove(t.Context(), t, values, nil).Distance
			var other tree = sliceTree{c.problem(values)}
			if c.degree == 2 {
				other = plotkinTree{c.problem(values)}
			}
			reference := newTraversal(want+1, 1)
			if reference.run(t.Context(), other, 2); reference.distance != want {
				t.Fatalf("%v: distances %d and %d for %v", c, want, reference.distance, values)
			}
			c.check(t, values, Result{Codeword: reference.codeword, Distance: want})
		}
	}
}

// An affine change of variables and an added codeword keep the distance, but
// move the answer to another part of the tree.
func TestTightRadiusUnderEquivalence(t *testing.T) {
	for _, c := range []code{{2, 8, 2}, {2, 9, 2}, {2, 7, 3}, {3, 4, 2}, {3, 4, 3}, {5, 2, 3}, {5, 3, 2}, {7, 2, 2}} {
		r := rng.New(5, uint64(c.p), uint64(c.n))
		for kind := range 3 {
			values := c.word(r, kind)
			want := c.prove(t.Context(), t, values, nil).Distance
			for range 4 {
				values = c.shear(r, values)
				c.addTo(values, c.random(r, 1), 1)
				pr := newProof(c.problem(values), nil)
				if err := pr.prepare(t.Context()); err != nil {
					t.Fatal(err)
				}
				if pr.searchBelow(t.Context(), want+1); pr.Distance != want || !pr.complete() {
					t.Fatalf("%v: distance %d to %d, want %d, for %v", c, pr.LowerBound, pr.Distance, want, values)
				}
			}
		}
	}
}

// shear substitutes x_i + x_j + constant for x_i, for many random i and j.
func (c code) shear(r *rand.Rand, values []uint8) []uint8 {
	for range c.n * c.n {
		order, constant := r.Perm(c.n), r.IntN(c.p)
		i, j, moved := power(c.p, order[0]), power(c.p, order[1]), make([]uint8, len(values))
		for x := range moved {
			moved[x] = values[x+((x/i+x/j+constant)%c.p-x/i%c.p)*i]
		}
		values = moved
	}
	return values
}

func TestSameCodewordOnAnyThreads(t *testing.T) {
	for _, c := range []code{{2, 8, 2}, {2, 7, 3}, {3, 4, 3}, {5, 2, 3}} {
		r := rng.New(6)
		for i := range 8 {
			values := c.word(r, i)
			want := c.prove(run.WithThreads(t.Context(), 1), t, values, nil)
			for _, threads := range []int{2, 7} {
				if got := c.prove(run.WithThreads(t.Context(), threads), t, values, nil); !slices.Equal(got.Codeword, want.Codeword) {
					t.Fatalf("%v: %d threads give another codeword for %v", c, threads, values)
				}
			}
		}
	}
}

func TestHalfTheMinimumDistanceNeedsNoStart(t *testing.T) {
	for _, c := range []code{{2, 11, 2}, {2, 10, 3}, {2, 10, 6}, {3, 6, 3}, {3, 5, 5}, {5, 4, 2}} {
		r := rng.New(7)
		planted := c.random(r, 1)
		values := c.corrupt(r, planted, (MinDistance(c.p, c.n, c.degree)-1)/2)
		pr := newProof(c.problem(values), nil)
		if err := pr.prepare(t.Context()); err != nil {
			t.Fatal(err)
		}
		if pr.search(t.Context()); !pr.complete() || !slices.Equal(pr.Codeword, planted) {
			t.Errorf("%v: distance %d to %d, and not the planted codeword", c, pr.LowerBound, pr.Distance)
		}
	}
}

func TestDerivativeBound(t *testing.T) {
	c, r := code{2, 7, 2}, rng.New(8)
	for i := range 40 {
		values := c.word(r, i)
		bound, want := derivativeBound(t.Context(), values), c.prove(t.Context(), t, values, nil).Distance
		if bound > want || 2*bound < want {
			t.Fatalf("bound %d on the distance %d of %v", bound, want, values)
		}
	}
}

func TestInterruptedSearchKeepsItsBounds(t *testing.T) {
	c := code{2, 8, 3}
	values := c.word(rng.New(9), 0)
	want := c.prove(t.Context(), t, values, nil).Distance

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx = run.WithProgress(ctx, func(p run.Progress) {
		if p.Done > 0 {
			cancel()
		}
	})
	got, err := Nearest(ctx, c.problem(values), Settings{})
	c.check(t, values, got)
	if got.LowerBound > want || got.LowerBound < 16 || got.LowerBound < got.Distance && !errors.Is(err, context.Canceled) {
		t.Errorf("distance %d to %d, error %v; the true distance is %d", got.LowerBound, got.Distance, err, want)
	}
}

func TestOutOfReach(t *testing.T) {
	c := code{2, 10, 3}
	values := code{2, 10, 5}.random(rng.New(10), 1)
	ctx := run.WithThreads(t.Context(), 1)
	got, err := Nearest(ctx, c.problem(values), Settings{Deadline: time.Now().Add(200 * time.Millisecond)})
	c.check(t, values, got)
	if err != nil || got.LowerBound < 1 || got.LowerBound >= got.Distance {
		t.Errorf("under a deadline: distance %d to %d, error %v", got.LowerBound, got.Distance, err)
	}
	if _, err := Nearest(ctx, c.problem(values), Settings{}); !errors.Is(err, ErrOutOfReach) {
		t.Errorf("without a deadline: error %v", err)
	}
	huge := Problem{251, 2, 4, code{251, 2, 1}.random(rng.New(11), 1)}
	if _, err := Nearest(ctx, huge, Settings{Deadline: time.Now().Add(time.Hour)}); !errors.Is(err, ErrOutOfReach) {
		t.Errorf("beyond memory: error %v", err)
	}
}

func TestPolishComesNearTheOptimum(t *testing.T) {
	for _, c := range []code{{5, 3, 2}, {7, 2, 3}, {11, 2, 1}} {
		values := c.word(rng.New(12), 0)
		want := c.prove(t.Context(), t, values, nil).Distance
		word := Polish(t.Context(), c.problem(values), make([]uint8, len(values)), 0.2, rng.New(13))
		got := Result{Codeword: word, Distance: distance(word, values)}
		if c.check(t, values, got); got.Distance > want+len(values)/12 || c.degree == 1 && got.Distance != want {
			t.Errorf("%v: distance %d, and the least is %d", c, got.Distance, want)
		}
	}
}
