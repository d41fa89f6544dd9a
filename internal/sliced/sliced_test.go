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
	for rows := uint32(1); rows < 6; rows++ {
		tile := len(program)
		for range TileOuters {
			program = append(program, r.Uint32N(64))
		}
		program = append(program, rows)
		for range rows {
			row := [RowWords]uint32{r.Uint32N(64)}
			for i, outer := range program[tile:][:TileOuters] {
				for range 3 {
					last := r.IntN(8)
					AddToRow(row[:], i, 1<<last)
					for w := range want {
						want[w] ^= slots[outer][w] & slots[row[0]][w] & slots[last][w]
					}
				}
			}
			program = append(program, row[:]...)
		}
	}
	for _, level := range isa.Supported() {
		sum, turned := slots[0], slots
		var table [256]Lane
		subsetSums(level, &table, (*[8]Lane)(slots[:]))
		sumOfProducts(level, &sum, slots[:], &table, program)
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
