package lift

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/internal/decode/phase"
	"github.com/cubicgl/cubicgl/core/internal/grow"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// An errorModel is what a lift assumes of the points where f differs from its
// polynomial. A track goes through them in order until an answer holds up.
type errorModel int

const (
	// independent errors let a lift ask as little as it can.
	independent errorModel = iota
	// ties call for larger seeds, one variable at a time, and strict checks.
	ties
	// closeTies call for the same, on larger seeds still.
	closeTies
)

// A track is how far seed and lift has come in one family.
type track struct {
	grow.Family
	model errorModel
	from  int // the least dimension of its next seed
	// A closed track has succeeded, found a seed too costly to lift, or failed under every model.
	closed, succeeded, unaffordable bool
	// hopeful is its latest seed, if that led the record by less than ties could explain.
	hopeful seed
}

const (
	// minSeedEvidence is the least that a seed ever needs.
	minSeedEvidence = 50
	// minSeedPoints is the least size of a seed, and tiedSeedPoints the least at
	// which near ties can be told apart.
	minSeedPoints  = 1 << 8
	tiedSeedPoints = 1 << 14
)

// preciseEvidence returns the evidence at which a seed's correlation is known
// well enough to reveal one wrong coefficient, which costs less of it the
// higher the degree.
func preciseEvidence(degree int) float64 {
	return minSeedEvidence * min(math.Pow(4, float64(degree-1)), 32)
}

func (c *climb) newTrack(family grow.Family) *track {
	space, t := c.f.Space(), &track{Family: family}
	switch {
	case c.SeedDim > 0:
		t.from = c.SeedDim
	case c.Correlation > 0:
		t.from = dimAtLeast(space, max(minSeedPoints, pointsFor(space.P(), c.Degree, c.Correlation*c.Correlation)/4))
	default:
		// On fewer points not even an error-free table would give the evidence.
		t.from = dimAtLeast(space, 2*preciseEvidence(family.Degree)/float64(min(space.P()-1, 2)))
	}
	return t
}

// escalate moves a track on to the next error model, and to the seed that it needs.
func (c *climb) escalate(t *track) {
	space := c.f.Space()
	t.model++
	// Over a large field one more dimension would overshoot by far.
	points := max(tiedSeedPoints, 4*float64(c.table.len()))
	t.from = max(dimAtLeast(space, tiedSeedPoints/4), dimAtMost(space, 2*points-1), c.table.dim+int(t.model-ties))
	if space.SizeAtMost(2 * wholeTablePoints) {
		t.from = space.N()
	}
	t.closed = t.model > closeTies
}

// isLastFor reports whether a track will get no larger table. Only the search's
// own goes on to faint seeds.
func (c *climb) isLastFor(t *track) bool {
	return c.isLast() || t != c.top() && c.table.len() == maxSeedPoints
}

// tryTrack decodes the table in a track's family, and lifts the seed if it is
// better than the record.
func (c *climb) tryTrack(ctx context.Context, t *track) error {
	for !t.closed && (t.from <= c.table.dim || c.isLastFor(t)) && (t == c.top() || c.table.len() <= maxSeedPoints) {
		found, err := c.nextSeed(ctx, t)
		if err != nil || found.poly == nil {
			return err
		}
		if better, err := c.improves(t, found); err != nil || !better {
			return err
		}
		if t.model == independent {
			if hasTies, err := c.hasTies(ctx, found); err != nil {
				return err
			} else if hasTies {
				c.escalate(t)
				continue
			}
		}
		before := c.record[t.Family]
		switch err = c.liftSeed(ctx, found, t.model, c.liftBudget(t, found)); {
		case errors.Is(err, errLost) && c.isGrown() && c.record[t.Family] == before:
			t.closed = true // the flats fit better than the whole does, and larger ones would too
		case errors.Is(err, errLost):
			c.escalate(t)
		case errors.Is(err, oracle.ErrBudget):
			t.closed, t.unaffordable = true, true
		case err == nil && found.degree == t.Degree:
			t.closed, t.succeeded = true, true
		default:
			return err
		}
	}
	return nil
}

// The effort on a seed is cut to a share, since one more dimension gains more
// than a long search would. A lower degree gets less still.
const (
	largeSeedShare   = 1. / 4
	lowerDegreeShare = 1. / 32
	largeSeedPoints  = 1 << 16
)

// nextSeed returns a significant seed on the table, or none.
func (c *climb) nextSeed(ctx context.Context, t *track) (seed, error) {
	run.Report(ctx, run.Progress{Stage: c.table.stage()})
	least, effort := preciseEvidence(t.Degree), c.Effort
	isPlainBits := c.table.isBits() && t.Classical && t.model == independent
	switch {
	case c.table.len() > maxSeedPoints: // which gets one beam, of the width that the effort sets
	case c.isLastFor(t):
		least = minSeedEvidence
	case t != c.top() && t.model == independent:
		effort *= lowerDegreeShare
	case c.table.len() > largeSeedPoints || isPlainBits || c.isGrown():
		effort *= largeSeedShare
	}
	return c.decodeSeed(ctx, t.Family, phase.Settings{Seed: c.r.Uint64(), Effort: effort, Structured: t.model >= ties && !c.isGrown()}, least)
}

// improves reports whether a seed fits the table better than the record does,
// and by more than choosing among tied polynomials would. Those differ by
// multiples of a linear form, so they are as many as there are of a lower degree.
func (c *climb) improves(t *track, found seed) (bool, error) {
	t.hopeful = seed{}
	rival := c.record[t.Family]
	if rival == nil {
		return true, nil
	}
	fit := c.table.sample()
	if fit == nil {
		return found.signal.correlation > rival.Interval[1], nil
	}
	lead, err := fit.LeadOnFlat(found.poly.Scale(c.f.Space().Inv(found.multiplier)), rival.poly, c.verifier.decoding)
	entropy := chance.Polynomials(c.table.space(), found.degree-1, found.nonClassical())
	isSure := lead.Gain > 0 && chance.Beats(chance.Sum(lead.Gain, lead.Variance), entropy, chance.ClaimRisk)
	if !isSure && lead.Sigmas() > termSigmas {
		t.hopeful = found
	}
	return isSure, err
}

// liftHopeful gives the last seed a chance to beat a grown answer, which may be
// a local optimum. Such a lift seldom wins, so a search makes only one.
func (c *climb) liftHopeful(ctx context.Context) error {
	t, before := c.top(), c.best()
	if t.hopeful.poly == nil || !c.isGrown() {
		return nil
	}
	t.model = max(t.model, ties)
	if err := c.liftSeed(ctx, t.hopeful, t.model, c.liftBudget(t, t.hopeful)); err != nil && !foundNothing(err) {
		return err
	}
	if c.best() == before {
		return nil
	}
	return c.grow(ctx)
}

// isGrown reports whether the best answer is one that growing can work on.
func (c *climb) isGrown() bool { return c.best() != nil && c.growth.isActive() }

// hasTies reports whether other phases compete with a seed. The peaks that are grown on do.
func (c *climb) hasTies(ctx context.Context, found seed) (bool, error) {
	if c.isGrown() {
		return true, nil
	}
	return c.hasRival(ctx, found)
}

const (
	// A seed that is not promisingRatio times as good as a grown answer is seldom
	// better once lifted, and gets at most hopefulQueries.
	promisingRatio = 1.5
	hopefulQueries = 1 << 21
	// tiedCost is the least that lifts for ties have taken, in queries for each
	// coefficient and unit of 1/snr.
	tiedCost = 8
)

// liftBudget returns the queries that a lift may take. One that expects ties may
// well fail, so it leaves enough for the other sources.
func (c *climb) liftBudget(t *track, found seed) int64 {
	switch left := c.f.Remaining(); {
	case t.model == independent:
		return left
	case c.best() == nil:
		return left / 4 * 3
	case !c.isGrown() || found.signal.correlation >= promisingRatio*c.record[t.Family].correlation():
		return left / 2
	case tiedCost*c.f.Space().Monomials(found.degree)/found.signal.snr() > hopefulQueries*c.Effort:
		return 0
	default:
		return min(left/3, int64(hopefulQueries*c.Effort))
	}
}

// liftSeed extends a seed to all of the variables, and verifies the result. It
// returns errLost unless that is about as good as the seed. An answer for
// independent errors that fell short is likely to have a wrong coefficient, so it
// is not kept.
func (s *search) liftSeed(ctx context.Context, seed seed, model errorModel, budget int64) (err error) {
	space := s.f.Space()
	s.seen = seed.signal.correlation
	if err := checkCoefficients(space, seed.degree); err != nil {
		s.refusal = err
		return oracle.ErrBudget
	}
	// Each query gives at most a digit, and at most about the capacity that the seed showed.
	missing := space.Monomials(seed.degree) - seed.poly.Space().Monomials(seed.degree)
	if float64(budget) < missing*max(1, math.Log(float64(space.P()))/seed.signal.capacity/2) {
		return oracle.ErrBudget
	}
	g := s.f.Limit(budget)
	if seed.multiplier != 1 {
		if g, err = g.Multiple(seed.multiplier); err != nil {
			return err
		}
	}
	l := lifter{
		Settings: s.Settings, signal: seed.signal, model: model, top: true,
		nonClassical: seed.nonClassical(), r: rng.New(s.r.Uint64()),
	}
	l.Degree = seed.degree
	poly, err := l.extend(ctx, g, s.table.frame, seed.poly)
	if err != nil {
		return err
	}
	run.Report(ctx, run.Progress{Stage: "verifying"})
	if seed.multiplier != 1 {
		poly = poly.Scale(space.Inv(seed.multiplier))
	}
	share, size := s.checkOfLift(seed, model)
	a, t, err := s.verify(poly, size)
	if err != nil {
		return err
	}
	holds := a.Significant && cmplx.Abs(t.sum(seed.multiplier)) >= share*seed.signal.correlation*float64(t.moments.N)
	if holds || model >= ties {
		won, err := s.wins(s.untimed, poly)
		if s.enter(a, won); err != nil {
			return err
		}
	}
	if !holds {
		return errLost
	}
	return nil
}

// tiedSeedShare is what a lift must keep of a seed that chose among tied phases,
// whose correlation includes some overfitting.
const tiedSeedShare = 0.8

// checkOfLift returns the share of the seed's correlation that its lift must
// keep, and the sample that tells that share from the whole by four standard errors.
func (s *search) checkOfLift(from seed, model errorModel) (share float64, size sampleSize) {
	share, size = (1+damage(s.f.Space().P(), from.degree))/2, s.verifier.sizeFor(from.signal.correlation, from.signal.power)
	if model >= ties {
		share = tiedSeedShare
	}
	if model >= ties || !s.f.IsField() {
		size = size.atLeast(tiedSamples)
	}
	telling := 16 / ((1 - share) * (1 - share) * from.signal.snr())
	if model >= ties { // its answer is kept even if it falls short, so the check yields to the budget
		telling = min(telling, float64(s.f.Remaining())/2)
	}
	size.least = max(size.least, telling)
	return share, size.atLeast(size.least)
}

// damage returns the most of its correlation that a polynomial can keep, under
// independent errors, when a polynomial of the given degree is added to it.
func damage(p, degree int) float64 {
	if p == 2 {
		return max(0, 1-math.Pow(2, float64(1-degree)))
	}
	return 1 - math.Pow(1-1/float64(p), float64(max(0, degree-1)))
}
