package kernel

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/internal/isa"
)

func bit(words []uint64, stride, i, j int) uint64 { return words[i*stride+j/64] >> (j % 64) & 1 }

// randomMatrix has zeros past its last column.
func randomMatrix(r *rand.Rand, rows, cols int) (words []uint64, stride int) {
	stride = (cols + 63) / 64
	words = filled(rows*stride, r.Uint64)
	for i := range rows {
		words[(i+1)*stride-1] >>= 64*stride - cols
	}
	return words, stride
}

// mulAdd adds the product a·b to c over F_2. The matrices are laid out as for
// Echelon: a has rows rows of aStride words and inner columns, with zeros past
// them; b has inner rows and c has rows rows, both of stride words. c must not
// overlap a or b.
func mulAdd(l isa.Level, c, a, b []uint64, rows, inner, aStride, stride int) {
	if rows < fewRows/2 || stride == 0 {
		for i := range rows {
			for w, word := range a[i*aStride:][:aStride] {
				for ; word != 0; word &= word - 1 {
					xor(l, c[i*stride:][:stride], b[(64*w+bits.TrailingZeros64(word))*stride:])
				}
			}
		}
		return
	}
	p, picks := product{l, new(subsetSums), stride, stride}, make([]uint64, rows)
	for k := 0; k < inner; k += 64 {
		for i := range picks {
			picks[i] = a[i*aStride+k/64]
		}
		p.add(c, picks, b[k*stride:], min(64, inner-k))
	}
}

func TestMulAddMatchesItsDefinition(t *testing.T) {
	eachLevel(t, func(t *testing.T, l isa.Level, r *rand.Rand) {
		for _, size := range [][3]int{{1, 1, 1}, {5, 130, 700}, {65, 65, 65}, {70, 3, 330}, {100, 200, 1025}, {64, 64, 512}} {
			rows, inner := size[0], size[1]
			a, aStride := randomMatrix(r, rows, inner)
			b, stride := randomMatrix(r, inner, size[2])
			got := filled(rows*stride, r.Uint64)
			want := slices.Clone(got)
			for at := range want {
				for k := range inner {
					want[at] ^= bit(a, aStride, at/stride, k) * b[k*stride+at%stride]
				}
			}
			if mulAdd(l, got, a, b, rows, inner, aStride, stride); !slices.Equal(got, want) {
				t.Errorf("wrong product at sizes %v", size)
			}
		}
	})
}

func TestPanelsMatchPlainElimination(t *testing.T) {
	eachLevel(t, func(t *testing.T, l isa.Level, r *rand.Rand) {
		sizes := []int{1, 2, 63, 64, 65, 130, 512, 600, 1025}
		for trial := range 120 {
			rows, width, rank := sizes[r.IntN(9)], sizes[r.IntN(9)], sizes[r.IntN(9)]
			a, aStride := randomMatrix(r, rows, rank)
			b, stride := randomMatrix(r, rank, width)
			input := make([]uint64, rows*stride)
			mulAdd(isa.Best, input, a, b, rows, rank, aStride, stride)
			if trial%3 == 0 { // empty columns, and empty words
				masks := filled(stride, func() uint64 { return r.Uint64() * r.Uint64N(2) })
				for i := range input {
					input[i] &= masks[i%stride]
				}
			}
			checkEchelon(t, l, input, rows, width-trial%2*r.IntN(width), stride)
		}
	})
}

func checkEchelon(t *testing.T, l isa.Level, input []uint64, rows, cols, stride int) {
	want := echelonByRows(slices.Clone(input), rows, cols, stride, false)
	span := slices.Clone(input)
	echelonByRows(span, rows, 64*stride, stride, true)
	for _, reduced := range []bool{false, true} {
		got := slices.Clone(input)
		if pivots := echelonByPanels(l, got, rows, cols, stride, reduced); !slices.Equal(pivots, want) {
			t.Fatalf("%d×%d: pivots %v, want %v", rows, cols, pivots, want)
		}
		for i := range rows {
			lead := 0
			for lead < cols && bit(got, stride, i, lead) == 0 {
				lead++
			}
			if i < len(want) && lead != want[i] || i >= len(want) && lead != cols {
				t.Fatalf("%d×%d: row %d starts at column %d", rows, cols, i, lead)
			}
			for above := 0; reduced && lead < cols && above < i; above++ {
				if bit(got, stride, above, lead) != 0 {
					t.Fatalf("%d×%d: column %d is not reduced", rows, cols, lead)
				}
			}
		}
		if echelonByRows(got, rows, 64*stride, stride, true); !slices.Equal(got, span) {
			t.Fatalf("%d×%d: the row space changed", rows, cols)
		}
	}
}

func TestXor(t *testing.T) {
	eachLevel(t, func(t *testing.T, l isa.Level, r *rand.Rand) {
		for n := range 40 {
			got, src := filled(n+1, r.Uint64), filled(n+1, r.Uint64)
			want := slices.Clone(got)
			for i := range n {
				want[i] ^= src[i]
			}
			if xor(l, got[:n], src); !slices.Equal(got, want) {
				t.Errorf("wrong at length %d", n)
			}
		}
	})
}
