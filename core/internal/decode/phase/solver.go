package phase

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/core/fourier"
)

// fitRisk is the chance that noise passes for a fit, or for a peak of a residual.
var fitRisk = math.Exp(-8)

const (
	// stepCost is the work charged for any step, however small its table.
	stepCost = 40
	// pollEvery is the work between two looks at the context.
	pollEvery = 1 << 20
)

// A solver runs the greedy recursion, and counts its work. A unit of work is
// about one complex product; budgets are in work, not time, so that a seed
// fixes the result. Once the context has ended, err is set and every step
// returns at once with a meaningless result.
type solver struct {
	*code
	ctx   context.Context
	rng   *rand.Rand
	plans []*fourier.Plan // by dimension
	breadth

	work, nextPoll float64
	err            error

	frames        [maxDegree + 1][]frame // by degree, then dimension
	sums          []complex128
	scratch       []complex64
	squares       []float32
	ahead, behind []int32
}

// A breadth says how much one run of the recursion spends on each split.
type breadth struct {
	width       int     // directions tried, at most
	tryAll      bool    // try them all, even after a convincing one
	channelWork float64 // work that the channels of one derivative may cost
}

// A frame holds the storage of one level of the recursion.
type frame struct {
	derivative, folded harmonics
	slope, trial, base []uint8
	lines              []int32
}

// A grade says how well a polynomial fits a table.
type grade struct {
	score float64 // as rate gives, for one entry
	power float64 // mean square of the table
}

// share returns the part of the table's power that the polynomial explains.
func (g grade) share() float64 {
	if g.power == 0 {
		return 0
	}
	return g.score * g.score / g.power
}

func newSolver(ctx context.Context, c *code, k int, rng *rand.Rand) (*solver, error) {
	s := &solver{code: c, ctx: ctx, rng: rng, sums: make([]complex128, len(c.multipliers))}
	for j := range k + 1 {
		plan, err := fourier.NewPlan(c.p, j)
		if err != nil {
			return nil, err
		}
		s.plans = append(s.plans, plan)
	}
	for degree := 2; degree <= maxDegree; degree++ {
		s.frames[degree] = make([]frame, k+1)
	}
	return s, nil
}

// spend counts work, and reports whether the context is still alive.
func (s *solver) spend(work float64) bool {
	s.work += work + stepCost
	if s.work >= s.nextPoll && s.err == nil {
		s.nextPoll = s.work + pollEvery
		s.err = s.ctx.Err()
	}
	return s.err == nil
}

// solve writes to dst a polynomial of the given degree that fits w well, under
// the score of rate. It overwrites w.
//
// It splits the space into lines along a direction. The derivative of w along
// them follows a polynomial one degree lower, the slope; with the slope undone
// the entries of a line agree, and their sums make a table in one variable fewer
// with less noise. The cost is about width^(degree-1) transforms of w.
func (s *solver) solve(dst []uint8, w harmonics, degree, rotations int) grade {
	if degree == 1 && w.k > 0 {
		return s.solveLinear(dst, w, rotations)
	}
	power, gain := w.keepInRange()
	if !s.spend(float64(w.entries())) {
		return grade{}
	}
	if degree == 0 || w.k == 0 {
		return grade{s.solveConstant(dst, w, rotations) / gain, power}
	}
	f := &s.frames[degree][w.k]
	direction := s.chooseSplit(f, w, degree)
	if s.err != nil {
		return grade{}
	}
	s.fold(f, w, direction)
	f.base = resize(f.base, f.folded.size())
	g := s.solve(f.base, f.folded, degree, rotations)
	s.unfold(dst, f, direction)
	return grade{g.score / float64(s.p) / gain, power}
}

// chooseSplit returns the direction whose derivative decodes best of those
// tried, and leaves its slope in f.slope.
func (s *solver) chooseSplit(f *frame, w harmonics, degree int) (direction int) {
	lines := w.size() / s.p
	first := s.rng.IntN(lines)
	best := -1.0
	for try := range min(s.width, lines) {
		a := (first + try) % lines
		if lines > 2*s.width {
			a = s.rng.IntN(lines)
		}
		g := s.solveSlope(f, w, a, degree)
		if g.score > best {
			best, direction = g.score, a
			f.slope, f.trial = f.trial, f.slope
			if !s.tryAll && s.beatsChance(f.derivative, degree-1, g.share()) {
				break
			}
		}
		if s.err != nil {
			break
		}
	}
	return direction
}

// solveSlope decodes the derivative of w along a direction into f.trial.
func (s *solver) solveSlope(f *frame, w harmonics, direction, degree int) grade {
	s.derive(&f.derivative, w, direction, s.affordableChannels(w))
	f.trial = resize(f.trial, f.derivative.size())
	rotations := s.slopeRotations(degree)
	if degree == 3 && len(f.derivative.channels) > 1 {
		rotations = 0 // the constant of channel m has a term in m³
	}
	return s.solve(f.trial, f.derivative, degree-1, rotations)
}

// affordableChannels returns how many channels a derivative of w should have.
func (s *solver) affordableChannels(w harmonics) int {
	n := 1
	for n < len(s.multipliers) &&
		float64((n+1)*w.size())*(float64(2*(n+1))+s.transformCost(w.k)) <= s.channelWork {
		n++
	}
	return n
}
