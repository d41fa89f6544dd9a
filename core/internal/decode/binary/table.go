package binary

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
)

// A table is a soft word on at least five variables, in 16-bit integers.
type table []lanes.Row

func (y table) size() int { return len(y) * lanes.Width }

func (y table) vars() int { return bits.Len(uint(y.size())) - 1 }

func (y table) at(x int) int16 { return y[x>>lanes.Vars][x&(lanes.Width-1)] }

func (y table) magnitude(x int) int32 { return magnitude(y.at(x)) }

func (y table) set(x int, v int16) { y[x>>lanes.Vars][x&(lanes.Width-1)] = v }

func (y table) rms() float64 { return math.Sqrt(float64(lanes.Energy(y)) / float64(y.size())) }

// correlation returns the sum of y times (-1)^c.
func (y table) correlation(c codeword) (sum int64) {
	for i, row := range c {
		for j, v := range &y[i] {
			sum += int64(v) * (1 - 2*int64(row>>j&1))
		}
	}
	return sum
}

// halve is the scaling of a fold that averages.
var halve = lanes.NewScaling(0.5, lanes.Limit)

// slabs keeps spare memory, by the logarithm of its number of rows.
var slabs [bits.UintSize]sync.Pool

// A slab is borrowed memory, which tables are cut from. They start unset.
type slab struct {
	rows table
	used int
}

func borrow(rows int) *slab {
	class := bits.Len(uint(max(rows, 8) - 1))
	if s, ok := slabs[class].Get().(*slab); ok {
		s.used = 0
		return s
	}
	return &slab{rows: make(table, 1<<class)}
}

func (s *slab) cut(rows int) table {
	s.used += rows
	return s.rows[s.used-rows : s.used]
}

func (s *slab) release() { slabs[bits.Len(uint(len(s.rows)-1))].Put(s) }

// A codeword is a truth table, with a word for each row of a table.
type codeword []uint32

func (c codeword) at(x int) uint32 { return c[x>>lanes.Vars] >> (x & (lanes.Width - 1)) & 1 }

func (c codeword) add(x int, bit uint32) { c[x>>lanes.Vars] ^= bit << (x & (lanes.Width - 1)) }

// variables are the truth tables of the variables within a row.
var variables = [lanes.Vars]uint32{0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000}

// An affine is the function x ↦ freq·x, plus 1 if minus is set.
type affine struct {
	freq  int
	minus bool
}

// firstRow returns the values of a on the first row.
func (a affine) firstRow() (row uint32) {
	if a.minus {
		row = ^row
	}
	for i, v := range variables {
		row ^= v & -uint32(a.freq>>i&1)
	}
	return row
}

// tabulate writes the truth table of a to c, and returns c.
func (a affine) tabulate(c codeword) codeword {
	c[0] = a.firstRow()
	for h := 1; h < len(c); h *= 2 {
		var flip uint32
		if a.freq>>lanes.Vars&h != 0 {
			flip = ^flip
		}
		for i, row := range c[:h] {
			c[h+i] = row ^ flip
		}
	}
	return c
}

// swapBits exchanges the bits of row that mask picks with those shift above them.
func swapBits(row, mask uint32, shift uint) uint32 {
	differ := (row ^ row>>shift) & mask
	return row ^ differ ^ differ<<shift
}

// unfold undoes a fold. It returns the function that is c on the first member of
// each pair in direction dir, and has the given derivative along dir. Like
// append, it works in place if c has the capacity.
func unfold(c, derivative codeword, dir int) codeword {
	var masks [lanes.Vars]uint32
	for i, v := range variables {
		masks[i] = ^v & -uint32(dir>>i&1)
	}
	whole := append(c, c...)
	for i, row := range slices.Backward(c) {
		other := swapBits(swapBits(swapBits(row^derivative[i], masks[0], 1), masks[1], 2), masks[2], 4)
		x := lanes.Spread(i, dir>>lanes.Vars)
		whole[x], whole[x^dir>>lanes.Vars] = row, swapBits(swapBits(other, masks[3], 8), masks[4], 16)
	}
	return whole
}

// An echelon is a growing basis, each vector reduced by those before it. A vector
// here is one integer, for which the matrices of package field would be slow.
type echelon []int

// insert adds x, unless it is in the span already.
func (e *echelon) insert(x int) bool {
	for _, v := range *e {
		x = min(x, x^v)
	}
	if x != 0 {
		*e = append(*e, x)
	}
	return x != 0
}

// span lists the sums of the vectors, in the order of their binary coefficients.
func span(vectors []int) []int {
	points := []int{0}
	for _, u := range vectors {
		for _, v := range points {
			points = append(points, u^v)
		}
	}
	return points
}

func magnitude(v int16) int32 { return max(int32(v), -int32(v)) }

func parity(x int) int { return bits.OnesCount(uint(x)) & 1 }
