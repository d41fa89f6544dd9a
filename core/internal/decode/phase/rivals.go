package phase

import (
	"math/bits"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/internal/rng"
)

// isClear reports whether nothing in the table hints at a better phase than c.
func (s *solver) isClear(t task, c candidate, nonClassical bool) bool {
	if t.degree <= 1 || t.k == 0 {
		return true
	}
	s.nonClassical = nonClassical
	search := s.newMultistart(t)
	search.best = c
	return search.settled()
}

// againstRivals returns the best of c and of what the searches among fewer
// phases find: those of lower degree, which show through more noise, and the
// classical ones. Each starts from the task's seed, so the result is no worse
// than if it had been asked for.
func (s *solver) againstRivals(t task, c candidate, nonClassical bool) candidate {
	_, isReal := realAxis(t.values)
	for rival := t; rival.degree >= 1 && s.err == nil; rival.degree-- {
		if rival.degree < t.degree {
			c = s.challenge(c, rival, nonClassical)
		}
		// On a real table the search among all phases starts with the classical ones.
		if nonClassical && !isReal && rival.degree > 1 {
			c = s.challenge(c, rival, false)
		}
	}
	if nonClassical && s.err == nil {
		s.nonClassical = true
		search := s.newMultistart(t)
		if symmetric := search.assess(search.bestSymmetric()); symmetric.score > c.score+tolerance {
			c = search.polish(symmetric)
		}
	}
	return c
}

// challenge returns the better of c and what a fresh search finds for t. A tie
// goes to a classical phase.
func (s *solver) challenge(c candidate, t task, nonClassical bool) candidate {
	s.rng = rng.New(t.Seed)
	rival := s.searchKind(t, nonClassical)
	gain := rival.score - c.score
	if winsTie := gain >= -tolerance && s.isClassical(rival.poly) && !s.isClassical(c.poly); gain > tolerance || winsTie {
		return rival
	}
	return c
}

// bestSymmetric returns the best phase over F_2 that depends only on the weight
// w of a point: a sum of multiples of C(w, j)/2^(degree-j+1). On a symmetric
// table a great many phases nearly tie with it, and no local change leads to it.
func (s *multistart) bestSymmetric() []uint8 {
	sums := make([]complex128, s.k+1)
	for x, z := range s.values {
		sums[bits.OnesCount(uint(x))] += complex128(z)
	}
	var best []uint8
	most := -1.0
	for _, profile := range symmetricProfiles(s.k, s.degree) {
		var total complex128
		for w, v := range profile {
			total += sums[w] * complex128(s.undo[v])
		}
		if size := cmplx.Abs(total); size > most {
			best, most = profile, size
		}
	}
	poly := make([]uint8, len(s.values))
	for x := range poly {
		poly[x] = best[bits.OnesCount(uint(x))]
	}
	return poly
}

// symmetricProfiles returns the values, by weight, of each symmetric polynomial
// of the degree in k variables that has no constant term.
func symmetricProfiles(k, degree int) [][]uint8 {
	profiles := [][]uint8{make([]uint8, k+1)}
	choose := make([]int, k+1) // C(w, j)
	for w := range choose {
		choose[w] = 1
	}
	for j := 1; j <= degree; j++ {
		for w := range choose {
			choose[w] = choose[w] * (w - j + 1) / j
		}
		step, fewer := binaryDen>>(degree-j+1), profiles
		for multiple := step; multiple < binaryDen; multiple += step {
			for _, base := range fewer {
				profile := make([]uint8, k+1)
				for w, v := range base {
					profile[w] = uint8((int(v) + multiple*choose[w]) % binaryDen)
				}
				profiles = append(profiles, profile)
			}
		}
	}
	return profiles
}
