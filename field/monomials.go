package field

import (
	"iter"
	"math"
)

// capDegree returns degree, or the degree of the longest monomial on s if less.
func (s Space) capDegree(degree int) int { return min(degree, s.n*(s.p-1)) }

// Monomials returns the number of monomials of at most the given degree: the
// dimension of the Reed-Muller code. It is exact below 2^53, and may be +Inf above.
func (s Space) Monomials(degree int) float64 {
	degree = s.capDegree(degree)
	if degree < 0 {
		return 0
	}
	if min(degree, s.n) > 64 {
		return math.Inf(1)
	}
	// ways[d] counts the monomials of degree d in one variable after another.
	ways := make([]float64, degree+1)
	ways[0] = 1
	for range s.n {
		for d := degree; d > 0; d-- {
			for power := 1; power < s.p && power <= d; power++ {
				ways[d] += ways[d-power]
			}
		}
	}
	total := 0.0
	for _, w := range ways {
		total += w
	}
	return total
}

// monomials yields those of at most the given degree in normal order, in a
// slice that it reuses.
func (s Space) monomials(degree int) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for length := s.capDegree(degree); length >= 0; length-- {
			if !s.extendMonomial(make([]int32, 0, length), length, 0, s.p-1, yield) {
				return
			}
		}
	}
}

// extendMonomial yields each way to extend prefix to the given length with
// variables from v on, v itself at most spare more times.
func (s Space) extendMonomial(prefix []int32, length, v, spare int, yield func([]int32) bool) bool {
	if len(prefix) == length {
		return yield(prefix)
	}
	for ; v < s.n && spare+(s.n-1-v)*(s.p-1) >= length-len(prefix); v, spare = v+1, s.p-1 {
		if spare > 0 && !s.extendMonomial(append(prefix, int32(v)), length, v, spare-1, yield) {
			return false
		}
	}
	return true
}

// ranker numbers the monomials of bounded degree by the combinatorial number
// system. For odd p it also keeps a number for each unreduced power.
type ranker struct {
	choose  [][]int // choose[j][v] is the contribution of variable v at position j
	offsets []int   // the first number of each length, and last the total
}

// rankerSize returns how many numbers newRanker(s, degree) uses.
func rankerSize(s Space, degree int) float64 {
	if s.p == 2 {
		return s.Monomials(degree)
	}
	return binomial(s.n+degree, degree)
}

func binomial(n, k int) float64 {
	c := 1.0
	for i := range min(k, n-k) {
		c = c * float64(n-i) / float64(i+1)
	}
	return c
}

func newRanker(s Space, degree int) ranker {
	r := ranker{offsets: []int{0, 1}}
	previous := make([]int, s.n+1)
	for v := range previous {
		previous[v] = 1
	}
	for range degree {
		// row[v] counts the monomials of this length in the variables below v.
		row := make([]int, s.n+1)
		for v := 1; v <= s.n; v++ {
			if s.p == 2 {
				row[v] = row[v-1] + previous[v-1]
			} else {
				row[v] = row[v-1] + previous[v]
			}
		}
		r.choose = append(r.choose, row)
		r.offsets = append(r.offsets, r.size()+row[s.n])
		previous = row
	}
	return r
}

func (r ranker) size() int { return r.offsets[len(r.offsets)-1] }

func (r ranker) rank(monomial []int32) int {
	rank := r.offsets[len(monomial)]
	for j, v := range monomial {
		rank += r.choose[j][v]
	}
	return rank
}
