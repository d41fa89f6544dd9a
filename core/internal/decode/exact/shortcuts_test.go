package exact

import (
	"context"
	"math/big"
	"testing"

	"github.com/cubicgl/cubicgl/core/trace"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// plainSearch returns the least distance below limit from a Boolean table to the
// quadratics, or else limit. It uses neither of the two shortcuts: the symmetry
// of a cubic, and the steps of Ax and McEliece.
func plainSearch(ctx context.Context, problem Problem, limit int) int {
	r := newTraversal(limit, 1)
	r.run(ctx, quadraticTree{n: problem.N, values: problem.Values, pinned: make([]int, problem.N)}, 1)
	return r.distance
}

// confirm proves a table's distance with the shortcuts, counts that distance at
// the codeword, and fails if the plain search finds a nearer one.
func confirm(t testing.TB, n int, values []uint8) int {
	c := code{2, n, 2}
	proved := c.prove(t.Context(), t, values, nil).Distance
	if plain := plainSearch(t.Context(), c.problem(values), proved); plain != proved {
		t.Fatalf("distance %d with the shortcuts and %d without, for %v", proved, plain, values)
	}
	return proved
}

// confirmCubics goes from sparse cubics, whose symmetry is small, to dense ones.
func confirmCubics(t testing.TB, n, count int) {
	r := rng.New(14, uint64(n))
	for i := range count {
		values := code{2, n, 3}.random(r, []float64{0.04, 0.1, 0.25, 1}[i%4])
		code{2, n, 2}.addTo(values, code{2, n, 2}.random(r, 1), 1)
		confirm(t, n, values)
	}
}

func TestShortcutsKeepTheDistanceOfCubics(t *testing.T) {
	confirmCubics(t, 8, 40)
	confirmCubics(t, 9, 4)
}

// Tables of a higher degree have no such symmetry, though their cubic terms would give one.
func TestQuarticsGetNoSymmetry(t *testing.T) {
	r := rng.New(18)
	for range 20 {
		confirm(t, 7, code{2, 7, 4}.random(r, 1))
	}
}

// BenchmarkShortcuts is the test of cubics at length. It takes half a minute.
func BenchmarkShortcuts(b *testing.B) {
	for b.Loop() {
		confirmCubics(b, 8, 2000)
		confirmCubics(b, 9, 400)
		confirmCubics(b, 10, 100)
	}
}

// BenchmarkPlainTrace confirms a distance that has no published value.
func BenchmarkPlainTrace(b *testing.B) {
	values := must.Get(trace.New(trace.Function{N: 11, Exponent: big.NewInt(7)})).Table().Values()
	for b.Loop() {
		if got := confirm(b, 11, values); got != 856 {
			b.Fatalf("Tr(x^7) is at %d from the quadratics, want 856", got)
		}
	}
}
