package relevance

import (
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestTheVariablesOfAJuntaAreFound(t *testing.T) {
	for i, c := range []struct {
		p, n, k int
		rate    float64
	}{{2, 500, 9, 0}, {2, 200, 6, 0.1}, {2, 200, 6, 0.005}, {3, 60, 4, 0.2}, {2, 20, 19, 0}, {7, 30, 2, 0}} {
		junta, want := testfn.Junta(c.p, c.n, c.k, uint64(i))
		f := must.Get(junta.Noisy(c.rate, 1))
		for _, f := range []*oracle.Oracle{f, must.Get(f.Scale(0.01i))} {
			split := must.Get(Probe(t.Context(), f, 1e6, rng.New(1)))
			if !slices.Equal(split.Relevant, want) || len(split.Ignored) != c.n-c.k || split.Noisy != (c.rate > 0) {
				t.Errorf("%+v: got %v, want %v", c, split.Relevant, want)
			}
		}
	}
}

func TestAVariableThatSeldomMattersIsKept(t *testing.T) {
	f := oracle.FromPoly(must.Get(field.ParsePoly("x1*x2*x3*x4*x5*x6*x7 + x20", 2, 60)))
	for seed := range uint64(10) {
		if split := must.Get(Probe(t.Context(), f, 1e6, rng.New(seed))); !slices.Equal(split.Relevant, []int{0, 1, 2, 3, 4, 5, 6, 19}) {
			t.Errorf("seed %d: got %v", seed, split.Relevant)
		}
	}
}

func TestARandomFunctionIsGivenUpCheaply(t *testing.T) {
	f := oracle.Random(field.MustSpace(2, 64), 1)
	if split := must.Get(Probe(t.Context(), f, 3e5, rng.New(1))); len(split.Ignored) > 0 || f.Queries() > 3000 {
		t.Errorf("ignored %v after %d queries", split.Ignored, f.Queries())
	}
}

func TestATableIsSplitExactly(t *testing.T) {
	table := must.Get(oracle.FromPoly(must.Get(field.ParsePoly("x2^2*x4^2*x5^2 + x2*x4^2*x5^2", 3, 6))).Tabulate(t.Context()))
	if split := OfTable(table); !slices.Equal(split.Relevant, []int{1, 3, 4}) || !slices.Equal(split.Ignored, []int{0, 2, 5}) {
		t.Errorf("got %+v", split)
	}
}
