package kernel

// Echelon brings a matrix over F_2 to row echelon form in place, or to the
// reduced form if reduced is set, and returns the pivot column of each non-zero
// row in increasing order; their number is the rank.
//
// Row i is words[i*stride:(i+1)*stride], and its entry j is bit j%64 of word
// j/64. Pivots are sought in the first cols columns only, but row operations
// act on the whole stride, so further columns can carry right-hand sides.
func Echelon(words []uint64, rows, cols, stride int, reduced bool) (pivots []int) {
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
