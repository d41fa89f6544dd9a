package phase

import (
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

const (
	// maxPeaks is the number of peaks of a residual that polishing looks at.
	maxPeaks = 16
	// maxSweeps bounds the rounds of improvements to one candidate.
	maxSweeps = 12
)

// polish improves c by local changes until none of those tried gains. The
// changes follow the peaks of the residual's spectrum, which show the linear
// forms along which the fit is uneven.
func (s *multistart) polish(c candidate) candidate {
	for range maxSweeps {
		if c.score > 1-tolerance || s.err != nil {
			break
		}
		next := s.improve(c)
		gain := next.score - c.score
		if gain <= tolerance {
			break
		}
		c = next
		if !s.small() && !s.Whole && gain < math.Sqrt(c.variance()) {
			break
		}
	}
	return c
}

// improve returns the best of c and of its neighbours that are tried.
func (s *multistart) improve(c candidate) candidate {
	rest := s.residual(c)
	forms, strong := s.peaks(rest)
	best := c
	try := func(change []uint8) {
		s.addTable(change, c.poly)
		if next := s.assess(change); next.score > best.score+tolerance {
			best = next
		}
	}
	if strong > 0 && s.k > 1 {
		try(s.refitJunta(rest, forms[:strong]))
	}
	s.breadth = s.breadthFor(0)
	for _, form := range forms[:min(len(forms), max(min(strong, 3), 1))] {
		basis := s.randomBasis(form)
		sliced := basis.push(rest, len(rest))
		for _, fixed := range s.rng.Perm(s.p)[:min(s.p, 3)] {
			step := 1 + s.rng.IntN(s.p-1)
			try(basis.pull(s.refitOffHyperplane(sliced, fixed, step)))
			if s.p > 2 {
				try(basis.pull(s.refitOffHyperplane(sliced, fixed, s.p-step)))
			}
		}
	}
	return best
}

// peaks returns the largest non-zero frequencies of a residual, largest first,
// and how many of them stand above its noise.
func (s *multistart) peaks(rest []complex64) (forms []int, strong int) {
	spectrum := slices.Clone(rest)
	s.transform(s.k, spectrum)
	s.spend(2 * float64(len(rest)))
	spectrum[0] = 0
	energies, total := s.energies(oneChannel(s.k, spectrum))
	forms = slices.DeleteFunc(kernel.Largest(energies, 1, maxPeaks), func(form int) bool { return energies[form] == 0 })
	n := float64(len(rest))
	bar := max(chance.Needed(2*math.Log(n), fitRisk)*total/n, tolerance*n*n) // twice ln n, as the noise may be real
	if s.small() {                                                           // a few peaks may hold most of the total
		bar = min(bar, 4*total/n)
	}
	for strong < len(forms) && float64(energies[forms[strong]]) > bar {
		strong++
	}
	return forms, strong
}

// refitJunta returns the polynomial in the first few of the given forms that
// fits the residual best. Averaging over everything else leaves a small table
// with little noise.
func (s *multistart) refitJunta(rest []complex64, forms []int) []uint8 {
	space := field.MustSpace(s.p, s.k)
	independent := &system{}
	var chosen []int
	for _, form := range forms {
		if len(chosen) < s.k-1 && s.size(len(chosen)+1) <= smallTable && independent.insert(space.At(form)) {
			chosen = append(chosen, form)
		}
	}
	s.spend(float64(len(rest) * (2 + len(chosen))))
	onto := s.newLinearMap(s.k, chosen)
	sums := onto.push(rest, s.size(len(chosen)))
	return onto.pull(s.subsearch(sums, len(chosen), s.degree, s.rotations, min(s.budget/32, 16*float64(len(rest))+trivialWork)))
}

// subsearch returns the best polynomial that a short search finds for another
// table, which it rescales.
func (s *multistart) subsearch(values []complex64, k, degree, rotations int, budget float64) []uint8 {
	power := meanSquare(values)
	if power == 0 {
		return make([]uint8, len(values))
	}
	scale(values, values, complex(1/math.Sqrt(power), 0))
	t := task{values: values, k: k, degree: degree, rotations: rotations, budget: budget, Settings: Settings{Effort: 0.5}}
	return s.newMultistart(t).run().poly
}

// refitOffHyperplane returns a polynomial that fits a residual well and is 0
// where the last coordinate is fixed. With that coordinate at fixed + t·step,
// it is t·Q + t(t-1)/2·L, where Q is one degree lower and comes from the slice
// t = 1, and L is two degrees lower and comes from the slice t = 2.
func (s *multistart) refitOffHyperplane(rest []complex64, fixed, step int) []uint8 {
	size := len(rest) / s.p
	change := make([]uint8, len(rest))
	start := func(t int) int { return (fixed + t*step) % s.p * size }
	slope, bend := make([]uint8, size), make([]uint8, size)
	w := oneChannel(s.k-1, make([]complex64, size))
	s.spend(3 * float64(len(rest)))
	for t := 1; t < s.p; t++ {
		next := change[start(t):][:size]
		copy(next, change[start(t-1):])
		s.addTable(slope, bend)
		s.addTable(next, slope)
		if t > 2 {
			continue
		}
		s.untwist(w.channels[0], rest[start(t):], next)
		if s.p == 2 && !s.nonClassical {
			for y, z := range w.channels[0] {
				w.channels[0][y] = complex(real(z), 0)
			}
		}
		found := make([]uint8, size)
		s.solve(found, w, s.degree-t, s.slopeRotations(s.degree))
		s.addTable(next, found)
		s.addTable(slope, found)
		if t == 2 {
			bend = found
		}
	}
	return change
}
