package phase

import (
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// workPerRoot times the square root of a table's length is the default budget.
	workPerRoot = 4e5
	// overtime multiplies the budget once the table has shown structure.
	overtime = 6
	// smallTable is the length up to which noise and structure cannot be told
	// apart, and every gain is pursued.
	smallTable = 256
	// mediumTable is the length up to which a whole function is searched for
	// longer than a sample.
	mediumTable = 4096
	// tolerance is the least difference of scores that is not rounding error.
	tolerance = 1e-6
)

// A task is a table of mean square 1 to decode, within a budget of work.
type task struct {
	values               []complex64
	k, degree, rotations int
	budget               float64
	// preliminary says that a search among non-classical phases follows, whose
	// tensor seed finds classical ones too.
	preliminary bool
	Settings
}

// A candidate is a polynomial, whose constant does not matter, with its merit.
type candidate struct {
	poly        []uint8
	mean        complex128 // of values·e(-poly), turned by the best rotation
	score       float64    // what the task maximises
	significant bool
}

// variance returns that of the mean, were the rest of the table noise.
func (c candidate) variance() float64 {
	return max(1-real(c.mean*cmplx.Conj(c.mean)), 0) / float64(len(c.poly))
}

// aligned reports whether the score falls short of the mean's modulus by no
// more than noise explains.
func (c candidate) aligned() bool {
	return math.Abs(imag(c.mean)) <= 4*math.Sqrt(c.variance())+100*tolerance
}

// A multistart restarts the recursion until its best candidate is clear, has stood
// for long enough, or the budget is spent.
type multistart struct {
	*solver
	task
	start float64 // the solver's work when the search began
	real  bool    // the table is real, and the binary decoder has had its turn
	best  candidate
	// confirmations counts the attempts that have about matched the best.
	confirmations int
	clear         bool // nothing in the table hints at a better phase
}

func (s *solver) newMultistart(t task) *multistart {
	return &multistart{solver: s, task: t, start: s.work}
}

func (s *multistart) spent() float64 { return s.work - s.start }

func (s *multistart) small() bool { return len(s.values) <= smallTable }

// assess scores a polynomial.
func (s *multistart) assess(poly []uint8) candidate {
	s.spend(float64(len(poly) + 8*s.den))
	c := candidate{poly: poly, mean: s.correlate(s.values, poly)}
	c.score = cmplx.Abs(c.mean)
	if s.rotations > 0 {
		c.mean *= field.Root(int(poly[0]), s.den)
		c.mean *= field.Root(-phasor.NearestRoot(c.mean, s.rotations), s.rotations)
		c.score = real(c.mean)
	}
	c.significant = s.beatsChance(oneChannel(s.k, s.values), s.degree, c.score*c.score)
	return c
}

// offer keeps c if it is the best so far, and reports whether it gains more
// than fitting noise would. One that is about as good confirms the best.
func (s *multistart) offer(c candidate) (progress bool) {
	if s.best.poly == nil {
		s.best = c
		return true
	}
	gain, slack := c.score-s.best.score, tolerance
	if !s.small() && !s.Whole {
		slack += 2 * math.Sqrt(c.variance())
	}
	if gain > tolerance {
		s.best = c
	}
	switch {
	case gain > slack:
		s.confirmations = 0
	case gain >= -slack:
		s.confirmations++
	}
	return gain > slack
}

// run returns the best candidate that the search finds.
func (s *multistart) run() candidate {
	if s.degree <= 1 || s.k == 0 {
		poly := make([]uint8, len(s.values))
		s.solve(poly, oneChannel(s.k, append([]complex64(nil), s.values...)), s.degree, s.rotations)
		return s.assess(poly)
	}
	if s.exhaustiveCost() < trivialWork {
		return s.exhaust()
	}
	if s.best.poly == nil {
		s.offer(s.pass(0))
	}
	if s.settled() {
		return s.best
	}
	if s.exhaustible() {
		return s.exhaust()
	}
	if s.best.significant || s.small() {
		progress := s.offer(s.polish(s.best))
		s.confirmations = 0 // that was no independent attempt
		if progress && s.settled() {
			return s.best
		}
	}
	// Passes can agree on a wrong answer when the right one is non-classical:
	// on a table that is real up to a phase they never leave the real line.
	tensorFirst := s.nonClassical || s.Structured || !s.best.significant
	if tensorFirst && s.seedFromTensor() && s.settled() {
		return s.best
	}
	s.restart()
	if !tensorFirst && !s.clear && !s.confirmed() {
		s.seedFromTensor()
	}
	return s.best
}

// restart runs further passes while they promise anything.
func (s *multistart) restart() {
	if !s.restartsHelp() {
		return
	}
	for round, stale := 1, 0; s.worthAnotherPass(stale); round, stale = round+1, stale+1 {
		c := s.pass(round)
		if c.score > s.best.score || c.significant || s.small() {
			c = s.polish(c)
		}
		if s.offer(c) {
			stale = -1
			if s.settled() {
				return
			}
		}
	}
}

// pass runs the recursion once, in a random basis.
func (s *multistart) pass(round int) candidate {
	s.breadth = s.breadthFor(round)
	basis := s.randomBasis()
	poly := make([]uint8, len(basis))
	values := basis.push(s.values, len(basis))
	if mayBeStuck := s.real || s.small() && round%2 == 0; s.nonClassical && round > 0 && mayBeStuck {
		s.perturb(values)
	}
	s.solve(poly, oneChannel(s.k, values), s.degree, s.rotations)
	return s.assess(basis.pull(poly))
}

// perturb adds complex noise to values, so that a pass can leave the real line.
func (s *multistart) perturb(values []complex64) {
	s.spend(8 * float64(len(values)))
	size := 0.6 * s.rng.Float64()
	for i := range values {
		values[i] += complex64(complex(size*s.rng.NormFloat64(), size*s.rng.NormFloat64()))
	}
}

// breadthFor returns the breadth of a pass: thrifty at first, and never so wide
// that one pass on noise overruns the budget.
func (s *multistart) breadthFor(round int) breadth {
	st := breadth{width: 4, channelWork: 1 << 17}
	if round > 0 {
		st.channelWork, st.tryAll = s.budget/64, s.best.significant
		switch {
		case s.small(): // greed misleads on few entries
			st.width = 1 + s.rng.IntN(4)
		case !st.tryAll:
			st.width = 8 << (1 - round%2)
		}
	}
	step := float64(len(s.values)) * (5 + 2*s.transformCost(s.k))
	for st.width > 1 && step*math.Pow(float64(st.width), float64(s.degree-1)) > s.budget {
		st.width--
	}
	return st
}

// randomBasis returns a random change of basis whose last coordinates are the
// given independent forms.
func (s *multistart) randomBasis(last ...int) linearMap {
	space := field.MustSpace(s.p, s.k)
	independent := &system{}
	for _, form := range last {
		independent.insert(space.At(form))
	}
	forms := make([]int, 0, s.k)
	for len(forms)+len(last) < s.k {
		if form := s.rng.IntN(len(s.values)); independent.insert(space.At(form)) {
			forms = append(forms, form)
		}
	}
	perEntry := 3
	if s.p > 2 {
		perEntry += s.k
	}
	s.spend(float64(perEntry*len(s.values) + 8*stepCost*s.k))
	return s.newLinearMap(s.k, append(forms, last...))
}

// residual returns the values with c undone, turned so that their mean is c.mean
// or, if the global phase is free, positive.
func (s *multistart) residual(c candidate) []complex64 {
	s.spend(3 * float64(len(s.values)))
	rest := make([]complex64, len(s.values))
	s.untwist(rest, s.values, c.poly)
	angle := -cmplx.Phase(s.correlate(s.values, c.poly))
	if s.rotations > 0 {
		angle += cmplx.Phase(c.mean)
	}
	scale(rest, rest, cmplx.Rect(1, angle))
	return rest
}
