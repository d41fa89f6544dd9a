package lift

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/core/internal/grow"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/memory"
)

// A climb is a search of a black box. It grows one table, and on each size tries
// every degree from the lowest up, so that a higher degree starts from all that
// the lower ones found, and asks no point again.
type climb struct {
	*search
	tracks []*track // one for each degree, and perhaps then a classical one
	growth growth
	// Whether the variables that matter have been sought, and the search made on those alone.
	probed, narrowed bool
	// The table ends at lastDim, for the reason given.
	lastDim int
	reason  error
}

// structuredPoints bounds the table once f has shown structure, unless the user
// has raised the budget. A larger one would reveal only dense cubics of correlation
// 0.2 to 0.25 that hide behind that structure, at four times the cost.
const structuredPoints = 1 << 22

func (s *search) climb(ctx context.Context) error {
	space := s.f.Space()
	s.table = newSeedTable(s.f, field.RandomFlat(space, space.N(), s.r))
	c := climb{search: s, probed: s.projection != nil}
	for degree := 1; degree <= s.Degree; degree++ {
		c.tracks = append(c.tracks, c.newTrack(s.family(degree)))
	}
	// The table leaves half of the budget to what follows, unless it can hold all of f.
	c.lastDim, c.reason = dimAtMost(space, float64(s.f.Remaining())/2), oracle.ErrBudget
	if space.SizeAtMost(int(min(s.f.Remaining(), maxSeedPoints))) {
		c.lastDim = space.N()
	}
	if largest := c.largestDim(); largest <= c.lastDim {
		c.lastDim, c.reason = largest, errNoSeed
	}
	for k := min(c.tracks[0].from, c.lastDim); ; k = c.nextDim() {
		if k > binary.MaxVars {
			if err := memory.Check(fmt.Sprintf("a seed of dimension %d", k), binary.FaintBytes(k, s.Degree)); err != nil {
				s.refusal = err
				return errNoSeed
			}
		}
		if err := s.table.grow(ctx, k); err != nil {
			return err
		}
		s.power = max(s.table.power(), tinyPower)
		if k == space.N() {
			return s.solveWholeSeed(ctx)
		}
		done, err := c.round(ctx)
		// What else the search asked may have used up the next size, and then this one gets the last effort.
		if err == nil && !done && !c.isLast() && !c.affords(c.nextDim()) {
			c.lastDim, c.reason = k, oracle.ErrBudget
			done, err = c.round(ctx)
		}
		switch {
		case err != nil || c.narrowed:
			return err
		case done:
			return c.finish(ctx)
		case c.isLast():
			return cmp.Or(c.finish(ctx), c.reason)
		}
	}
}

func (c *climb) finish(ctx context.Context) error {
	if err := c.liftHopeful(ctx); err != nil {
		return err
	}
	if err := c.growClassical(ctx); err != nil || c.grower == nil {
		return err
	}
	return c.measureAgain()
}

// isBudgetRaised reports whether the user has asked for more than the default search.
func (s *search) isBudgetRaised() bool {
	return s.MaxQueries > DefaultBudget(s.user.Space(), s.Degree)
}

// largestDim returns the dimension past which no budget takes the table.
func (c *climb) largestDim() int {
	if n := c.f.Space().N(); c.table.isBits() && c.Degree > 1 && c.isBudgetRaised() && n > binary.MaxVars {
		return min(n-1, binary.MaxFaintVars)
	}
	return c.table.maxDim()
}

// tinyPower keeps a function that is 0 on the table from dividing by it.
const tinyPower = 1e-300

func (c *climb) top() *track { return c.tracks[c.Degree-1] }

// hasShownStructure reports whether f is known to be more than one polynomial under noise.
func (c *climb) hasShownStructure() bool { return c.growth.isActive() || c.top().model >= ties }

// isLast reports whether the table will not grow again.
func (c *climb) isLast() bool { return c.table.dim >= c.lastDim }

// affords reports whether the budget covers a table of dimension k, and a verification after it.
func (c *climb) affords(k int) bool {
	points := int64(sizeAt(c.f.Space(), k))
	if k < c.f.Space().N() {
		points += points / 8
	}
	return points-int64(c.table.len()) <= c.f.Remaining()
}

// nextDim returns the next size at which there is something to do.
func (c *climb) nextDim() int {
	space, k := c.f.Space(), c.table.dim+1
	// Growing takes two samples, and is exact on all of f.
	if c.growth.isActive() && c.lastDim == space.N() && space.SizeAtMost(max(4*c.table.len(), maxPhasePoints)) {
		return space.N()
	}
	if top := c.top(); top.model >= ties && !top.closed && !c.growth.isActive() {
		k = max(k, top.from)
	}
	return min(k, c.lastDim)
}

// round takes candidates from the table as it stands, and reports whether the
// search is over.
func (c *climb) round(ctx context.Context) (done bool, err error) {
	if err := c.growth.survey(c.search); err != nil {
		return false, err
	}
	c.limitTable()
	topGoesFirst := c.isLastResort()
	if topGoesFirst {
		if err := c.tryTrack(ctx, c.top()); err != nil || c.top().succeeded {
			return true, err
		}
	}
	// Where f has a single peak, lifting it is the cheapest thing to try.
	if !c.growth.isActive() && (c.growth.sawPeak || c.isLast()) {
		if err := c.tryTrack(ctx, c.tracks[0]); err != nil || c.isPerfect() {
			return true, err
		}
	}
	if c.isWorthProbing() {
		c.probed = true
		if c.narrowed, err = c.narrow(ctx); c.narrowed || err != nil {
			return true, err
		}
	}
	if err := c.grow(ctx); err != nil || c.isPerfect() {
		return true, err
	}
	// A non-classical answer would hide the classical seeds from the search's own track.
	if a := c.best(); a != nil && !grow.IsClassical(a.poly) && c.growth.isActive() && len(c.tracks) == c.Degree {
		c.tracks = append(c.tracks, c.newTrack(grow.Family{Degree: c.Degree, Classical: true}))
	}
	for _, t := range c.tracks {
		// While the record grows, seeds are only its second source: every other size will do.
		isBetween := !c.growth.isDone(c.search) && c.best() != nil && c.growth.points < c.table.len() && !c.isLast()
		isTried := t.Degree == 1 && !c.growth.isActive() && t.model == independent || topGoesFirst && t == c.top()
		if isBetween || isTried {
			continue
		}
		if err := c.tryTrack(ctx, t); err != nil || c.isPerfect() {
			return true, err
		}
	}
	// A lift may have given something new to grow.
	if err := c.grow(ctx); err != nil {
		return true, err
	}
	return c.seedsAreDone() && c.growth.isDone(c.search), nil
}

// isLastResort reports whether the table is large and the last, and nothing has
// shown yet. Each degree then gets a long search, which the lower ones can be
// spared if f is one polynomial of the full degree under noise.
func (c *climb) isLastResort() bool {
	isBlank := !c.growth.sawPeak && !c.hasShownStructure() && c.best() == nil
	return c.Degree > 1 && c.isLast() && c.table.len() > explorePoints && isBlank
}

// limitTable brings the table's end forward, where a larger one would add little.
func (c *climb) limitTable() {
	isPlain := !c.hasShownStructure()
	switch {
	case c.isLast():
	case isPlain && c.reachesFloor() && !c.top().unaffordable, c.best() != nil && c.hasStructuredPoints():
		c.lastDim, c.reason = c.table.dim, errNoSeed
	case c.top().unaffordable && (c.hasStructuredPoints() || isPlain && c.reachesFloor()):
		c.lastDim, c.reason = c.table.dim, oracle.ErrBudget
	}
}

// hasStructuredPoints reports whether the table has reached structuredPoints, where those apply.
func (c *climb) hasStructuredPoints() bool {
	points := float64(c.table.len())
	isFaint := c.best() != nil && points*c.snr(c.best()) < faintEvidence
	return !isFaint && !c.isBudgetRaised() && c.f.Table() == nil && points*float64(c.f.Space().P()) > structuredPoints*c.Effort
}

// reachesFloor reports whether the table would show a phase of MinCorrelation.
func (c *climb) reachesFloor() bool {
	const leastPoints = 1 << 12
	if c.MinCorrelation == 0 || c.table.len() < leastPoints {
		return false
	}
	snr := c.MinCorrelation * c.MinCorrelation / c.power
	needed := max(2*pointsFor(c.f.Space().P(), c.Degree, snr), 3*preciseEvidence(c.Degree)/snr)
	return snr > 2 || float64(c.table.len()) >= needed
}

// seedsAreDone reports whether larger seeds are unlikely to beat the best answer.
func (c *climb) seedsAreDone() bool {
	pending := slices.ContainsFunc(c.tracks, func(t *track) bool { return !t.closed && t.from > c.table.dim })
	switch {
	case c.top().succeeded:
		return true
	case pending:
		return false
	case c.reachesFloor():
		return true
	}
	// A lower degree is easier to see, and may hide a better phase of the full one.
	return c.best() != nil && 4*float64(c.table.len()) >= pointsFor(c.f.Space().P(), c.Degree, c.snr(c.best()))
}

// ignoreBudget lets a search go on to cheaper things when one ran out of queries.
func ignoreBudget(err error) error {
	if errors.Is(err, oracle.ErrBudget) {
		return nil
	}
	return err
}
