package sliced

import (
	"math"
	"testing"

	"github.com/cubicgl/cubicgl/internal/isa"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestEveryLevelMatchesTheDefinitions(t *testing.T) {
	r := rng.New(1)
	var slots [64]Lane
	for i := range 64 * len(Lane{}) {
		slots[i%64][i/64] = r.Uint64()
	}
	var program []uint32
	want := slots[0]
	for pairs := uint32(1); pairs < 12; pairs++ {
		outer := r.Uint32N(64)
		program = append(program, outer, pairs)
		for range pairs {
			a, b := r.Uint32N(64), r.Uint32N(64)
			program = append(program, a, b)
			for w := range want {
				want[w] ^= slots[outer][w] & slots[a][w] & slots[b][w]
			}
		}
	}
	for _, level := range isa.Supported() {
		sum, turned := slots[0], slots
		var table [256]Lane
		sumOfProducts(level, &sum, slots[:], program)
		subsetSums(level, &table, (*[8]Lane)(slots[:]))
		transpose(level, &turned)
		if sum != want {
			t.Errorf("%v: wrong sum of products", level)
		}
		for w := range want {
			for set := range table {
				var total uint64
				for j := range 8 {
					total ^= slots[j][w] * uint64(set>>j&1)
				}
				if table[set][w] != total {
					t.Fatalf("%v: wrong sum of subset %d", level, set)
				}
			}
			for i := range 64 * 64 {
				if turned[i/64][w]>>(i%64)&1 != slots[i%64][w]>>(i/64)&1 {
					t.Fatalf("%v: wrong transpose at (%d, %d)", level, i/64, i%64)
				}
			}
		}
	}
}

func TestSumOfFormsIsExactAtTheLargestValues(t *testing.T) {
	r := rng.New(2)
	for _, p := range []int{3, 7, 251} {
		// Most values are p-1, which brings the sums nearest to overflow.
		draw := func() int { return min(p-1, r.IntN(8*p)) }
		var slots [8]Residues
		for i := range len(slots) * ResidueWidth {
			slots[i%8][i/8] = float32(draw())
		}
		var program []uint32
		var want [ResidueWidth]int
		for _, pairs := range []uint32{1, MaxRun, 5, MaxRun, MaxRun} {
			a, b := r.Uint32N(8), r.Uint32N(8)
			program = append(program, a, b, pairs)
			for range pairs {
				x, c := r.Uint32N(8), draw()
				program = append(program, x, math.Float32bits(float32(c)))
				for i := range want {
					want[i] += int(slots[a][i]) * int(slots[b][i]) * int(slots[x][i]) * c
				}
			}
		}
		for _, level := range isa.Supported() {
			var sum Residues
			sumOfForms(level, &sum, slots[:], program, p, ResidueWidth)
			for i, got := range sum {
				if (want[i]-int(got))%p != 0 || math.Abs(float64(got)) >= float64(p) {
					t.Fatalf("%v, p = %d, point %d: got %v, want %d", level, p, i, got, want[i]%p)
				}
			}
		}
	}
}
