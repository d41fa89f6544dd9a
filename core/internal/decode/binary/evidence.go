package binary

import (
	"math"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
)

// dimension returns the number of monomials of at most that degree in m variables.
func dimension(m, degree int) float64 {
	sum, term := 0.0, 1.0
	for j := range min(degree, m) + 1 {
		sum += term
		term = term * float64(m-j) / float64(j+1)
	}
	return sum
}

// evidence returns about -log2 of the chance that random signs fit the word as
// well as c does, whose score is given. The best of 2^d codewords reaches d bits
// on pure noise.
func (w *word) evidence(c code, score float64) (bits float64) {
	if w.soft == nil {
		return float64(w.table.size()) * capacity(score)
	}
	// The entries of one class of magnitudes form a binary symmetric channel.
	const classes = 8
	var counts [classes + 1][2]int // zeros first; agreeing, disagreeing
	scale := int32(math.Ceil((1 << 16) / max(1, w.table.rms()*4/classes)))
	for i, row := range c {
		for j, v := range &w.table[i] {
			class := min(classes, (magnitude(v)*scale+1<<16-1)>>16)
			counts[class][(row>>j^uint32(v)>>31)&1]++
		}
	}
	for _, count := range counts[1:] {
		if n := float64(count[0] + count[1]); n > 0 {
			bits += n*capacity(float64(count[0]-count[1])/n) - 0.5 // half a bit for the fitted rate
		}
	}
	return bits
}

// share returns the correlation of c with the word as a part of the word's mass.
func (w *word) share(c code, score float64) float64 {
	if w.soft == nil {
		return score
	}
	return float64(w.table.correlation(c)) / float64(max(1, lanes.Mass(w.table)))
}

// capacity returns the bits a symbol that a channel of that correlation carries.
func capacity(correlation float64) float64 {
	if correlation >= 1 {
		return 1
	}
	c := max(0, correlation)
	return ((1+c)*math.Log1p(c) + (1-c)*math.Log1p(-c)) / (2 * math.Ln2)
}
