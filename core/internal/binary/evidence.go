package binary

import (
	"math"

	"github.com/cubicgl/cubicgl/core/internal/binary/lanes"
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
// well as c does. The best of 2^d codewords reaches d bits on pure noise.
func (w *word) evidence(c code, score float64) float64 {
	n := float64(w.table.size())
	if w.soft == nil {
		return n * capacity(score)
	}
	// Entries of about one magnitude form a binary symmetric channel.
	const classes = 8
	var counts, sums [classes]float64
	step := classes / (4 * math.Sqrt(float64(lanes.Energy(w.table))/n+1))
	var count, agree [classes]int32
	scale := int32(min(step, 1) * (1 << 16))
	for i, row := range c {
		for j, v := range &w.table[i] {
			if v != 0 {
				class := min(classes-1, int32(max(v, -v))*scale>>16)
				count[class]++
				agree[class] += 1 - 2*int32((row>>j^uint32(v)>>31)&1)
			}
		}
	}
	bits := 0.0
	for i := range classes {
		counts[i], sums[i] = float64(count[i]), float64(agree[i])
		if counts[i] > 0 {
			bits += counts[i]*capacity(sums[i]/counts[i]) - 0.5
		}
	}
	return bits
}

// capacity returns the bits a symbol that a channel of that correlation carries.
func capacity(correlation float64) float64 {
	if correlation >= 1 {
		return 1
	}
	c := max(0, correlation)
	return ((1+c)*math.Log1p(c) + (1-c)*math.Log1p(-c)) / (2 * math.Ln2)
}
