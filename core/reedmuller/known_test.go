package reedmuller

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/trace"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/aesbox"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

func tabulate(f *oracle.Oracle) *oracle.Table { return must.Get(f.Tabulate(context.Background())) }

func powerTrace(n int, d int64) *oracle.Oracle {
	return must.Get(trace.New(trace.Function{N: n, Exponent: big.NewInt(d)}))
}

func polynomial(n int, text string) *oracle.Oracle {
	return oracle.FromPoly(must.Get(field.ParsePoly(text, 2, n))).WithLabel(text)
}

func boolean(n int, label string, f func(x uint) int) *oracle.Oracle {
	return oracle.FromFunc(field.MustSpace(2, n), func(x field.Vector) int { return f(uint(x.Index())) }).WithLabel(label)
}

func symmetricQuartic(n int) *oracle.Oracle {
	return boolean(n, "S_4", func(x uint) int { return bits.OnesCount(x) >> 2 })
}

func aesComponent(mask uint64) *oracle.Oracle {
	entries := aesbox.Entries()
	return boolean(8, fmt.Sprint("AES component ", mask), func(x uint) int { return bits.OnesCount64(entries[x] & mask) })
}

// tripleProduct is Tr(xyz) over GF(2^k), for k = 2 or 3.
func tripleProduct(k int) *oracle.Oracle {
	mul := func(a, b uint) (product uint) {
		for ; b != 0; b >>= 1 {
			product ^= b & 1 * a
			a = a<<1 ^ a>>(k-1)*(1<<k|0b11)
		}
		return product
	}
	tr, mask := powerTrace(k, 1).Table(), uint(1)<<k-1
	return boolean(3*k, "Tr(xyz)", func(x uint) int { return int(tr.Value(int(mul(mul(x&mask, x>>k&mask), x>>(2*k))))) })
}

// known lists distances to the polynomials of degree 1, 2 and so on, from
// exhaustive programs and from the literature.
var known = []struct {
	f         *oracle.Oracle
	distances []int64
}{
	{powerTrace(4, -1), []int64{4, 2}},
	{powerTrace(5, -1), []int64{10, 6}},
	{powerTrace(7, -1), []int64{54, 36}},
	{powerTrace(8, -1), []int64{112, 82}},
	{powerTrace(4, 7), []int64{4, 2}},
	{powerTrace(5, 7), []int64{12, 6}},
	{powerTrace(7, 7), []int64{44, 36}},
	{powerTrace(8, 7), []int64{96, 84}},
	{powerTrace(5, 13), []int64{12, 6}},
	{powerTrace(6, 13), []int64{24, 16, 0}},
	{powerTrace(8, 13), []int64{96, 80}},
	{powerTrace(9, 13), []int64{240, 184}},
	{powerTrace(9, 19), []int64{240, 184}},
	{powerTrace(7, 57), []int64{56, 32}},
	{powerTrace(6, 15), []int64{24, 12, 6}},
	{powerTrace(7, 15), []int64{56, 32}},
	{powerTrace(7, 3), []int64{56, 0}},
	{powerTrace(9, 73), []int64{220, 196}},
	{polynomial(6, "x1x2x3 + x4x5x6"), []int64{14, 14, 0}},
	{polynomial(6, "x2x3x6 + x2x4x6 + x3x5x6 + x1x2x3 + x1x4x5"), []int64{18, 18, 0}},
	{polynomial(8, "x1x2x3 + x4x5x6 + x1x4x7 + x2x5x7 + x1x6x8 + x1x7x8 + x2x4x8 + x3x5x8"), []int64{92, 88}},
	{polynomial(9, "x1x2x3 + x4x5x6 + x1x4x7 + x2x5x7 + x3x4x8 + x2x6x8 + x2x7x8 + x3x5x9 + x1x6x9 + x5x6x9 + x7x8x9"), []int64{196, 196}},
	{polynomial(6, "x1x2x3x4"), []int64{4, 4, 4}},
	{polynomial(6, "x1x2x4x5 + x1x2x3x6"), []int64{6, 6, 6}},
	{polynomial(6, "x1x2x3x4x5"), []int64{2, 2, 2}},
	{polynomial(6, "x1x2x3x4x5 + x1x2x3x6"), []int64{4, 4, 4}},
	{polynomial(6, "x1x2x3x4x5x6"), []int64{1, 1, 1}},
	{polynomial(6, "x1x2x3x4x5x6 + x1x2x3x4"), []int64{3, 3, 3}},
	{polynomial(6, "x1x2x3x4x5x6 + x2x3x4x5 + x1x3x4x6 + x1x2x5x6"), []int64{9, 9, 7}},
	{symmetricQuartic(4), []int64{1, 1}},
	{symmetricQuartic(6), []int64{22, 8, 8}},
	{symmetricQuartic(7), []int64{44, 16}},
	{tripleProduct(2), []int64{18, 18, 0}},
	{tripleProduct(3), []int64{196, 196}},
	{aesComponent(128), []int64{112, 82}},
	{aesComponent(255), []int64{112, 82}},
}

func TestKnownDistancesAreProved(t *testing.T) {
	for _, c := range known {
		for i, want := range c.distances {
			table := tabulate(c.f)
			got := decode(t, table, Settings{Degree: i + 1, Exact: true})
			if got.Distance != want || !got.Optimal {
				t.Errorf("%v, degree %d: distance %d to %d, want %d", c.f, i+1, got.LowerBound, got.Distance, want)
			}
		}
	}
}

// The first is a published value. The second guards against change, in a table
// that has no symmetry for the search to use.
func TestTenVariables(t *testing.T) {
	for d, want := range map[int64]int64{7: 400, -1: 392} {
		if got := decode(t, powerTrace(10, d).Table(), Settings{Degree: 2, Exact: true}); got.Distance != want || !got.Optimal {
			t.Errorf("Tr(x^%d): distance %d to %d, want %d", d, got.LowerBound, got.Distance, want)
		}
	}
}

// Khoruzhii, Gelß and Pokutta (arXiv 2607.02365) give 408 as the greatest distance
// from a cubic in ten variables to the quadratics. This cubic is that far.
func TestTheFarthestCubicInTenVariables(t *testing.T) {
	sum := make([]uint64, 1<<10/64)
	for _, d := range []int64{11, 19, 69} {
		kernel.Xor(sum, powerTrace(10, d).Table().Bits())
	}
	table := must.Get(oracle.NewBitTable(field.MustSpace(2, 10), sum))
	if got := decode(t, table, Settings{Degree: 2, Exact: true}); got.Distance != 408 || !got.Optimal {
		t.Errorf("distance %d to %d, want 408", got.LowerBound, got.Distance)
	}
}

// Decode would prove most of these, being so small, so this calls the heuristic.
func TestHeuristicReachesKnownDistances(t *testing.T) {
	reached, total := 0, 0
	for _, c := range known {
		for degree := 2; degree <= len(c.distances); degree++ {
			got := must.Get(guess(t.Context(), tabulate(c.f), Settings{Degree: degree, Seed: 1}, 1))
			if total++; int64(got.distance) == c.distances[degree-1] {
				reached++
			}
		}
	}
	t.Logf("the heuristic alone reaches %d of the %d distances above degree 1", reached, total)
	if 10*reached < 9*total {
		t.Fail()
	}
}
