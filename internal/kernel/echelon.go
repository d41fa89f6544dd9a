package kernel

import (
	"math/bits"

	"github.com/cubicgl/cubicgl/internal/isa"
)

// fewRows is the height below which tables of sums cost more than they save.
const fewRows = 96

// Echelon brings a matrix over F_2 to row echelon form in place, or to the
// reduced form if reduced is set, and returns the pivot column of each non-zero
// row in increasing order; their number is the rank.
//
// Row i is words[i*stride:(i+1)*stride], and its entry j is bit j%64 of word
// j/64. Pivots are sought in the first cols columns only, but row operations
// act on the whole stride, so further columns can carry right-hand sides.
// It costs O(rows·cols·stride) word operations, divided by 32 or so with vectors.
func Echelon(words []uint64, rows, cols, stride int, reduced bool) (pivots []int) {
	if rows < fewRows {
		return echelonByRows(words, rows, cols, stride, reduced)
	}
	return echelonByPanels(isa.Best, words, rows, cols, stride, reduced)
}

// echelonByRows is Gaussian elimination as it is taught.
func echelonByRows(words []uint64, rows, cols, stride int, reduced bool) (pivots []int) {
	row := func(i int) []uint64 { return words[i*stride : (i+1)*stride] }
	for c := 0; c < cols && len(pivots) < rows; c++ {
		r, w, bit := len(pivots), c/64, uint64(1)<<(c%64)
		found := r
		for found < rows && words[found*stride+w]&bit == 0 {
			found++
		}
		if found == rows {
			continue
		}
		pivot := row(r)[w:]
		if found != r {
			Xor(pivot, row(found)[w:])
		}
		first := found
		if reduced {
			first = 0
		}
		for i := first; i < rows; i++ {
			if i != r && words[i*stride+w]&bit != 0 {
				Xor(row(i)[w:], pivot)
			}
		}
		pivots = append(pivots, c)
	}
	return pivots
}

// A panel is the reduced echelon form of 64 columns of a matrix.
type panel struct {
	pivots uint64     // the columns that have one
	rows   [64]uint64 // by pivot column
	recipe [64]uint64 // which of the rows taken add up to each of those
}

// take adds a row to the panel if it is independent of those taken so far.
func (p *panel) take(row uint64) bool {
	recipe := uint64(1) << bits.OnesCount64(p.pivots)
	for hit := row & p.pivots; hit != 0; hit &= hit - 1 {
		c := bits.TrailingZeros64(hit)
		row, recipe = row^p.rows[c], recipe^p.recipe[c]
	}
	if row == 0 {
		return false
	}
	pivot := bits.TrailingZeros64(row)
	for c := range pivot {
		has := -(p.rows[c] >> pivot & 1)
		p.rows[c] ^= row & has
		p.recipe[c] ^= recipe & has
	}
	p.rows[pivot], p.recipe[pivot] = row, recipe
	p.pivots |= 1 << pivot
	return true
}

// choose takes independent rows of a matrix, judged by the given columns of word
// w, and moves them to its top. It returns their number.
func (p *panel) choose(words []uint64, stride, w int, columns uint64) (taken int) {
	for at := 0; at < len(words) && p.pivots != columns; at += stride {
		if !p.take(words[at+w] & columns) {
			continue
		}
		if top := taken * stride; top != at {
			for j := w; j < stride; j++ {
				words[top+j], words[at+j] = words[at+j], words[top+j]
			}
		}
		taken++
	}
	return taken
}

// echelonByPanels eliminates 64 columns at a time: it finds their pivot rows
// from one word of each row, and clears the rest by a matrix product.
func echelonByPanels(l isa.Level, words []uint64, rows, cols, stride int, reduced bool) (pivots []int) {
	words = words[:rows*stride]
	pivots = make([]int, 0, min(rows, cols))
	picks := make([]uint64, max(rows, 64))
	pivotRows := make([]uint64, 64*stride) // by pivot column
	sums := new(subsetSums)
	for w := 0; 64*w < cols && len(pivots) < rows; w++ {
		var p panel
		rank := len(pivots)
		taken := p.choose(words[rank*stride:], stride, w, ^uint64(0)>>max(0, 64*(w+1)-cols))
		if taken == 0 {
			continue
		}
		// The words before w are zero in the pivot rows; taking some of them
		// along keeps the strips aligned and whole.
		from := max(0, min(w&^(stripWords-1), stride-stripWords))
		product := product{l, sums, stride, stride - from}
		clear(pivotRows)
		product.add(pivotRows[from:], p.recipe[:], words[rank*stride+from:], taken)

		first := rank + taken
		if reduced {
			first = 0
		}
		for i := first; i < rows; i++ {
			picks[i] = words[i*stride+w] & p.pivots
		}
		if first < rows {
			product.add(words[first*stride+from:], picks[first:rows], pivotRows[from:], 64)
		}
		for rest := p.pivots; rest != 0; rest &= rest - 1 {
			c := bits.TrailingZeros64(rest)
			copy(words[len(pivots)*stride:][:stride], pivotRows[c*stride:])
			pivots = append(pivots, 64*w+c)
		}
	}
	return pivots
}
