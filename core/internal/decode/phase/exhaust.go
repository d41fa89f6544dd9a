package phase

import (
	"math"
	"slices"
)

const (
	// trivialWork is the cost below which an exhaustive search comes first.
	trivialWork = 2e4
	// wholeWork is the cost up to which a whole function is searched exhaustively.
	wholeWork = 1.2e9
)

// exhaustiveCost returns the work of exhaust.
func (s *multistart) exhaustiveCost() float64 {
	cosets := math.Exp(s.entropy(s.k, s.degree) - s.entropy(s.k, 1))
	return cosets * (float64(len(s.values))*(4+s.transformCost(s.k)) + 3*stepCost)
}

// exhaustible reports whether exhaust is worth its cost.
func (s *multistart) exhaustible() bool {
	if s.Whole && (s.nonClassical || !s.real) {
		return s.exhaustiveCost() < s.Effort*wholeWork
	}
	return s.exhaustiveCost() < s.budget
}

// exhaust returns the optimum, by one transform for each choice of the terms of
// degree 2 and above.
func (s *multistart) exhaust() candidate {
	n := len(s.values)
	var generators, sums [][]uint8
	for degree := 2; degree <= s.degree; degree++ {
		for _, term := range s.monomials(s.k, degree) {
			generators, sums = append(generators, s.tabulate(s.k, term)), append(sums, make([]uint8, n))
		}
	}
	w := oneChannel(s.k, make([]complex64, n))
	linear, best, top := make([]uint8, n), make([]uint8, n), -1.0
	var visit func(poly []uint8, level int)
	visit = func(poly []uint8, level int) {
		if level < len(generators) {
			copy(sums[level], poly)
			for c := 0; c < s.p && s.err == nil; c++ {
				visit(sums[level], level+1)
				s.addTable(sums[level], generators[level])
			}
			return
		}
		s.untwist(w.channels[0], s.values, poly)
		if g := s.solveLinear(linear, w, s.rotations); g.score > top+tolerance {
			top, best = g.score, slices.Clone(linear)
			s.addTable(best, poly)
		}
	}
	visit(make([]uint8, n), 0)
	return s.assess(best)
}
