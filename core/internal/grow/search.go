package grow

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// growth is one call of Grow: an iterated local search. Each climber has a walk.
// It kicks the polynomial where its walk stands, climbs from there, and moves
// the walk if it gets about as high again.
type growth struct {
	*Grower
	Settings
	starts  []*field.Poly // not yet climbed from
	shadows []form        // the peaks of f
	walks   [climbsAtOnce]walk

	leader summit
	ties   []*field.Poly // the shortest of those that tie with the leader
	// The climbs since the leader last rose, and those from a shadow that fell
	// short of it or reached it.
	stale, missed, reached int
	spent                  float64
}

// A summit is where a climb ended, with its correlation on the second sample.
type summit struct {
	poly   *field.Poly
	height float64
	peaks  int  // of its residual
	fresh  bool // the climb began at a shadow
}

type walk struct {
	summit
	stale int // the climbs since it last rose
}

const (
	// A walk ends after staleWalk climbs that gain nothing. The search ends after
	// stalePerPeak for each peak that the leader's residual has: those are its ways on.
	staleWalk    = 24
	stalePerPeak = 6
	// It also ends once easyReached climbs from shadows have reached the leader,
	// and easyOdds times as many as have not.
	easyReached = 6
	easyOdds    = 3
	// climbsPerTurn is how many a climber makes between two looks at the others.
	climbsPerTurn = 4
	// maxTies bounds the tied polynomials that are simplified in the end.
	maxTies = 2
)

// tie returns the difference of heights that may well be chance.
func (run *growth) tie() float64 {
	return 1.5*math.Sqrt(run.check.variance()) + rounding*math.Sqrt(run.check.power)
}

func (run *growth) search(ctx context.Context) error {
	if err := run.findShadows(ctx); err != nil || run.Degree == 1 {
		return err
	}
	for located := false; !run.isOver(); {
		if err := run.takeTurn(ctx); err != nil {
			return err
		}
		if len(run.starts) == 0 && !located {
			located = true
			if found, err := run.learnForms(ctx, run.leader.poly); err != nil {
				return err
			} else if found {
				run.starts, run.reached = append(run.starts, run.leader.poly), 0
			}
		}
	}
	return nil
}

func (run *growth) isOver() bool {
	isEasy := run.reached >= max(easyReached, easyOdds*run.missed)
	return len(run.starts) == 0 && (isEasy || run.stale >= staleWalk/2+int(stalePerPeak*float64(run.leader.peaks)) || run.spent >= run.Work)
}

// learnForms makes features of the dense peaks of poly's residual, and leaves
// the first climber at poly.
func (run *growth) learnForms(ctx context.Context, poly *field.Poly) (found bool, err error) {
	if err := run.climbers[0].moveTo(poly); err != nil {
		return false, err
	}
	before := run.f.Queries()
	found, err = run.locate(ctx, run.climbers[0], run.Queries)
	if run.Queries -= run.f.Queries() - before; err != nil || !found {
		return false, err
	}
	run.Use(run.fit, run.check)
	return true, run.climbers[0].moveTo(poly)
}

// findShadows lists the peaks of f, and takes the best as the leader: of those
// that tie, the one with the fewest variables.
func (run *growth) findShadows(ctx context.Context) error {
	zero := field.ZeroPoly(run.features.space)
	err := run.climbers[0].moveTo(zero)
	if err == nil && run.Degree == 1 {
		_, err = run.learnForms(ctx, zero)
	}
	if err != nil {
		return err
	}
	c := run.climbers[0]
	run.shadows = append(slices.Clip(c.peaks), form{})
	heights := make([]float64, len(run.shadows))
	for i, a := range run.shadows {
		heights[i] = (math.Sqrt(float64(squared(c.fit.at(a.fit)))) + math.Sqrt(float64(squared(c.check.at(a.check))))) / 2
	}
	least, fewest := slices.Max(heights)-2*run.tie(), math.MaxInt
	for i, a := range run.shadows {
		if heights[i] < least {
			continue
		}
		poly, err := run.dict.linear(a)
		if err != nil {
			return err
		}
		plain, err := run.features.expand(poly)
		if err != nil {
			return err
		}
		if terms := plain.NumTerms(); terms < fewest || terms == fewest && heights[i] > run.leader.height {
			run.leader, fewest = summit{poly: poly, height: heights[i], peaks: len(c.peaks)}, terms
		}
	}
	// The constant is a shadow only if it correlates.
	if last := len(heights) - 1; last > 0 && heights[last] < heights[last-1] {
		run.shadows = run.shadows[:last]
	}
	return nil
}

// takeTurn lets each climber make a few climbs, and takes in where they ended.
func (run *growth) takeTurn(ctx context.Context) error {
	var summits [climbsAtOnce][]summit
	given := run.starts[:min(len(run.starts), climbsAtOnce)]
	run.starts = run.starts[len(given):]
	for _, c := range run.climbers {
		c.r, c.spent = rng.New(run.r.Uint64()), 0
	}
	stopped := par.For(ctx, climbsAtOnce, func(ctx context.Context, i int) error {
		c, w := run.climbers[i], &run.walks[i]
		for climb := 0; climb < climbsPerTurn && c.spent < run.Work/climbsAtOnce; climb++ {
			c.Family, c.kickedFrom, c.widest = run.Family, -1, windowLimits[c.r.IntN(len(windowLimits))]
			fresh, err := false, error(nil)
			switch {
			case climb == 0 && i < len(given):
				c.widest, err = maxCells, c.moveTo(given[i])
			case w.poly == nil || w.stale >= staleWalk || climb == 1 || climb == 3 && run.reached >= run.missed:
				fresh, err = true, c.startAfresh(ctx, run.shadows, run.Work)
			default:
				err = c.kick(w.poly)
			}
			if err != nil {
				return err
			}
			err = c.climb(ctx, run.Work)
			top := summit{c.poly, c.check.mean, len(c.peaks) + len(c.unknown), fresh}
			if summits[i] = append(summits[i], top); err != nil {
				return err
			}
			w.moveOn(top, run.tie())
		}
		return nil
	})
	for i, c := range run.climbers {
		run.spent += c.spent
		for _, top := range summits[i] {
			run.record(top)
		}
	}
	return stopped
}

// windowLimits are the sizes to which a climb keeps its windows. Small windows
// are cheap, and most steps need no more.
var windowLimits = []int{1 << 5, 1 << 7, 1 << 7, 1 << 8, 1 << 10, maxCells}

func (w *walk) moveOn(top summit, tie float64) {
	switch {
	case w.poly == nil || w.stale >= staleWalk || top.height > w.height+tie:
		*w = walk{summit: top}
	case top.height >= w.height-tie:
		w.poly, w.stale = top.poly, w.stale+1
	default:
		w.stale++
	}
}

func (run *growth) record(top summit) {
	switch lead := top.height - run.leader.height; {
	case lead > run.tie():
		run.leader, run.ties, run.stale = top, nil, 0
		run.reached, run.missed = 0, run.missed+run.reached
		return
	case lead >= -run.tie() && top.fresh:
		run.reached++
	case top.fresh:
		run.missed++
	}
	run.stale++
	if top.height > run.leader.height {
		top, run.leader = run.leader, top
	}
	// Only a close tie is given the leader's place for being shorter.
	if top.height >= run.leader.height-run.tie()/2 && !slices.ContainsFunc(run.ties, top.poly.Equal) {
		run.ties = append(run.ties, top.poly)
		slices.SortStableFunc(run.ties, func(a, b *field.Poly) int { return cmp.Compare(a.NumTerms(), b.NumTerms()) })
		run.ties = run.ties[:min(len(run.ties), maxTies)]
	}
}

// among returns an index below n, and favours the first.
func (c *climber) among(n int) int { return int(math.Pow(c.r.Float64(), 3) * float64(n)) }

// startAfresh moves to one of f's peaks, and climbs through the lower degrees.
func (c *climber) startAfresh(ctx context.Context, shadows []form, work float64) error {
	start, err := c.dict.linear(shadows[c.among(len(shadows))])
	if err == nil {
		err = c.moveTo(start)
	}
	degree := c.Degree
	for c.Degree = 2; c.Degree < degree && err == nil; c.Degree++ {
		err = c.climb(ctx, work)
	}
	c.Degree = degree
	return err
}

// kick moves to a polynomial that is worse than poly, but still correlates.
// Mostly it adds one of the residual's peaks, everywhere or on a hyperplane: that
// is the shadow of another summit. Or else it holds a few variables, which undoes
// the choices that they took part in.
func (c *climber) kick(poly *field.Poly) (err error) {
	const (
		holdShare, hyperplaneShare = 0.2, 0.3
		mostHeld                   = 4
	)
	if poly != c.poly {
		if err := c.moveTo(poly); err != nil {
			return err
		}
	}
	c.kickedFrom = c.check.mean
	if c.r.Float64() < holdShare || len(c.peaks) == 0 {
		vars := nonlinearVariables(poly)
		for held := min(len(vars), 1+c.r.IntN(mostHeld)); held > 0 && err == nil; held-- {
			poly, err = fixed(poly, vars[c.r.IntN(len(vars))], c.r.IntN(c.fit.p))
		}
		if err != nil {
			return err
		}
		return c.moveTo(poly)
	}
	factors := []form{c.peaks[c.r.IntN(len(c.peaks))]}
	if c.r.Float64() < hyperplaneShare {
		factors = append(factors, c.peaks[c.among(len(c.peaks))])
	}
	step, err := c.dict.product(c.r, factors...)
	if err != nil {
		return err
	}
	return c.moveTo(poly.Add(step))
}
