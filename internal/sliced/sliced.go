// Package sliced holds the kernels that evaluate a polynomial at many points at
// once: 512 over F_2, one in each bit position, and 64 over an odd prime.
package sliced

import "github.com/cubicgl/cubicgl/internal/isa"

//go:generate go run ./gen -level avx2 -pkg sliced -out avx2_amd64.s -stubs avx2_amd64.go
//go:generate go run ./gen -level avx512 -pkg sliced -out avx512_amd64.s -stubs avx512_amd64.go
//go:generate go run ./genneon

// Width is the number of points in a Lane.
const Width = 512

// Lane holds one bit for each of Width points.
type Lane [Width / 64]uint64

// TileOuters is the number of outer factors in a tile, and RowWords the length
// of one of its rows.
const (
	TileOuters = 8
	RowWords   = 1 + TileOuters/2
)

// AddToRow adds a set of variables to the one that a row has for outer factor i.
// A row stores each set as the byte offset of its Lane in the table, in 16 bits.
func AddToRow(row []uint32, i int, set uint8) { row[1+i/2] ^= uint32(set) << (6 + 16*(i%2)) }

// SumOfProducts runs a program, and adds its value to sum. A program is a list
// of tiles. A tile is TileOuters slots c_i, a count k > 0, and k rows; a row is
// a slot m and sets s_i. The tile's value is the sum of c_i·m·table[s_i] over
// its rows and i. Every slot must be in range.
func SumOfProducts(sum *Lane, slots []Lane, table *[256]Lane, program []uint32) {
	sumOfProducts(isa.Best, sum, slots, table, program)
}

// sumOfProductsGo is the plain twin of SumOfProducts.
func sumOfProductsGo(sum *Lane, slots []Lane, table *[256]Lane, program []uint32) {
	for len(program) > 0 {
		end := TileOuters + 1 + RowWords*program[TileOuters]
		for i, outer := range program[:TileOuters] {
			var s0, s1, s2, s3, s4, s5, s6, s7 uint64
			word, shift := 1+i/2, 6+16*(i%2)
			for rows := program[TileOuters+1 : end]; len(rows) >= RowWords; rows = rows[RowWords:] {
				a, b := &slots[rows[0]], &table[uint8(rows[word]>>shift)]
				s0, s1, s2, s3 = s0^a[0]&b[0], s1^a[1]&b[1], s2^a[2]&b[2], s3^a[3]&b[3]
				s4, s5, s6, s7 = s4^a[4]&b[4], s5^a[5]&b[5], s6^a[6]&b[6], s7^a[7]&b[7]
			}
			for w, s := range (Lane{s0, s1, s2, s3, s4, s5, s6, s7}) {
				sum[w] ^= slots[outer][w] & s
			}
		}
		program = program[end:]
	}
}

// subsetSumsGo is the plain twin of SubsetSums.
func subsetSumsGo(table *[256]Lane, vars *[8]Lane) {
	table[0] = Lane{}
	for j := range vars {
		v := &vars[j]
		for i := range 1 << j {
			from, to := &table[i], &table[1<<j|i]
			for w := range to {
				to[w] = from[w] ^ v[w]
			}
		}
	}
}

// SubsetSums sets table[i] to the sum of the vars that the bits of i select.
func SubsetSums(table *[256]Lane, vars *[8]Lane) { subsetSums(isa.Best, table, vars) }

// Transpose transposes eight 64×64 bit matrices, one in each word of the lanes:
// bit j of lane i changes places with bit i of lane j.
func Transpose(lanes *[64]Lane) { transpose(isa.Best, lanes) }

func transpose(l isa.Level, lanes *[64]Lane) {
	mask := uint64(1)<<32 - 1
	for half := 32; half > 0; half, mask = half/2, mask^mask<<(half/2) {
		transposeStep(l, lanes, half, mask)
	}
}

// transposeStepGo swaps the masked bits of each lane i+half with the bits half
// places higher in lane i.
func transposeStepGo(lanes *[64]Lane, half int, mask uint64) {
	for i := 0; i < 64; i = (i + half + 1) &^ half {
		low, high := &lanes[i], &lanes[i+half]
		for w := range low {
			moved := (low[w]>>half ^ high[w]) & mask
			low[w] ^= moved << half
			high[w] ^= moved
		}
	}
}
