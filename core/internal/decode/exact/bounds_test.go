package exact

import (
	"context"
	"testing"

	"github.com/cubicgl/cubicgl/internal/rng"
)

// lightest returns a codeword of least weight: a product of as many distinct
// linear factors as the degree allows.
func (c code) lightest() []uint8 {
	word := make([]uint8, power(c.p, c.n))
	for x := range word {
		value := 1
		for i := range c.degree {
			digit, root := x/power(c.p, i/(c.p-1))%c.p, i%(c.p-1)
			value = value * (digit + c.p - root) % c.p
		}
		word[x] = uint8(value)
	}
	return word
}

// The table walks from zero to a codeword of least weight, so the bound that zero
// gives is met at every step: one more would be false.
func TestTriangleBoundIsTight(t *testing.T) {
	for _, c := range []code{{2, 4, 1}, {2, 5, 2}, {2, 4, 3}, {3, 3, 1}, {3, 2, 2}, {3, 2, 3}, {5, 2, 2}, {7, 1, 3}} {
		values := make([]uint8, power(c.p, c.n))
		var tables [][]uint8
		for x, v := range c.lightest() {
			if values[x] = v; v != 0 {
				tables = append(tables, append([]uint8{}, values...))
			}
		}
		for i, want := range c.bruteForce(tables) {
			if got := newProof(c.problem(tables[i]), nil).LowerBound; got != want || TriangleBound(c.p, c.n, c.degree, i+1) != want {
				t.Errorf("%v, %d steps from zero: bound %d, and the distance is %d", c, i+1, got, want)
			}
		}
	}
}

// The step divides every difference of distances. Unless the table's degree
// divides n, no greater number does.
func TestDistanceStepIsTight(t *testing.T) {
	r := rng.New(15)
	for _, c := range []code{{2, 6, 2}, {2, 7, 2}, {2, 9, 2}, {2, 10, 2}, {2, 8, 3}, {2, 9, 3}, {3, 4, 1}, {3, 5, 1}, {3, 3, 2}, {5, 3, 1}} {
		divisor := 0
		for range 4 {
			word := code{c.p, c.n, c.degree + 1}.random(r, 1)
			first := distance(word, c.random(r, 1))
			for range 8 {
				for d := distance(word, c.random(r, 1)) - first; d != 0; {
					divisor, d = d, divisor%d
				}
			}
		}
		step, divisor := distanceStep(c.p, c.n, c.degree+1), max(divisor, -divisor)
		if tight := c.n%(c.degree+1) != 0; divisor%step != 0 || tight && step != divisor {
			t.Errorf("%v: step %d, and the distances differ by multiples of %d", c, step, divisor)
		}
	}
}

// One flip from a quadratic, Carlet's bound is the distance itself.
func TestDerivativeBoundIsTight(t *testing.T) {
	c, r := code{2, 7, 2}, rng.New(16)
	for flips := range 3 {
		if got := derivativeBound(t.Context(), c.corrupt(r, c.random(r, 1), flips)); got != flips {
			t.Errorf("bound %d at distance %d", got, flips)
		}
	}
}

func TestAStoppedSearchProvesNothing(t *testing.T) {
	c := code{2, 8, 2}
	pr := newProof(c.problem(c.word(rng.New(17), 0)), nil)
	if err := pr.prepare(t.Context()); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	before := pr.LowerBound
	if pr.searchBelow(ctx, pr.Distance) || pr.LowerBound != before {
		t.Errorf("the bound went from %d to %d", before, pr.LowerBound)
	}
	if bound := derivativeBound(ctx, pr.Values); bound != 0 {
		t.Errorf("no derivative gave the bound %d", bound)
	}
}
