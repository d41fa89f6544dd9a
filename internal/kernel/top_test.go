package kernel

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/internal/isa"
)

func TestTop2MatchesAStableSort(t *testing.T) {
	eachLevel(t, func(t *testing.T, l isa.Level, r *rand.Rand) {
		for trial := range 2000 {
			spread, keep := 1+r.IntN(400), keptBits(trial%2 == 0)
			x := filled(trial/8, func() float32 { return float32(r.IntN(spread) - 2*spread/3) })
			order := make([]int, len(x))
			for i := range order {
				order[i] = i
			}
			slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(masked(x[j], keep), masked(x[i], keep)) })
			order = append(order, -1, -1)
			if i1, i2 := top2(l, x, keep); i1 != order[0] || i2 != order[1] {
				t.Fatalf("got %d and %d, want %v, for %v", i1, i2, order[:2], x)
			}
			if i := firstAtLeast(l, x, keep, 1000); i != len(x) {
				t.Fatalf("found an entry above all others at %d of %d", i, len(x))
			}
		}
	})
}

func TestSigns(t *testing.T) {
	eachLevel(t, func(t *testing.T, l isa.Level, r *rand.Rand) {
		for _, n := range []int{0, 1, 63, 64, 65, 1025} {
			packed, floats, ints := filled((n+63)/64, r.Uint64), make([]float32, n), make([]int32, n)
			signs(l, floats, packed)
			signs(l, ints, packed)
			for i := range n {
				if want := 1 - 2*int32(packed[i/64]>>(i%64)&1); ints[i] != want || floats[i] != float32(want) {
					t.Fatalf("entry %d of %d is %d and %v, want %d", i, n, ints[i], floats[i], want)
				}
			}
		}
	})
}

func TestMomentsAreExact(t *testing.T) {
	eachLevel(t, func(t *testing.T, l isa.Level, r *rand.Rand) {
		// Nearly constant tables have the largest values, and overflow 64 bits.
		sparse := func() uint64 { return 1 << r.IntN(2000) }
		for _, k := range []int{0, 2, 3, 4, 9, 15, 16, 17} {
			for _, draw := range []func() uint64{r.Uint64, sparse, func() uint64 { return 0 }} {
				x := make([]float32, 2<<k)
				Signs(x, filled(len(x)/64+1, draw))
				a, b := x[:1<<k], x[1<<k:]
				WHT32(a)
				WHT32(b)
				var fourths, mixed, u, v, product big.Int
				for i := range a {
					u.SetInt64(int64(a[i]) * int64(a[i]))
					v.SetInt64(int64(b[i]) * int64(b[i]))
					fourths.Add(&fourths, product.Mul(&u, &u)).Add(&fourths, product.Mul(&v, &v))
					mixed.Add(&mixed, product.Mul(&u, &v))
				}
				if f, m := moments(l, a, b); f.Int().Cmp(&fourths) != 0 || m.Int().Cmp(&mixed) != 0 {
					t.Errorf("2^%d entries: got %v and %v, want %v and %v", k, f.Int(), m.Int(), &fourths, &mixed)
				}
			}
		}
	})
}

func BenchmarkTop2(b *testing.B) {
	for _, k := range []int{8, 12, 16} {
		x := filled(1<<k, rand.New(rand.NewPCG(1, 2)).Float32)
		b.Run(fmt.Sprint("2^", k), func(b *testing.B) {
			for b.Loop() {
				Top2(x, true)
			}
		})
	}
}
