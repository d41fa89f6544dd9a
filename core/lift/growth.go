package lift

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/grow"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
)

// growth decides when the record is grown. That pays only where what the best
// answer leaves over has Fourier peaks, which a planted polynomial's does not.
type growth struct {
	peaks   int  // of the best answer's residual, or of f, apart from the largest
	sawPeak bool // there is a largest
	// What peaks was counted for.
	surveyed    *answer
	surveyedDim int
	// The size of the last growing, the best answer after it, and whether it rose then.
	points   int
	grown    *answer
	rose     bool
	explored bool // the table that gets most of the work has had it
	// The degree to which f has been interpolated, and the interpolants that have not yet correlated.
	interpolated int
	interpolants []*field.Poly
}

func (g *growth) isActive() bool { return g.peaks > 0 }

// denseTerms is a length at which no one reads a polynomial, so its ties need no breaking.
const denseTerms = 200

// survey counts the peaks on the table.
func (g *growth) survey(s *search) error {
	if g.surveyedDim == s.table.dim && g.surveyed == s.best() {
		return nil
	}
	g.surveyed, g.surveyedDim = s.best(), s.table.dim
	fit := s.table.sample()
	if fit == nil {
		g.peaks, g.sawPeak = 0, true
		return nil
	}
	poly := s.polyOf(s.family(s.Degree))
	count, err := fit.Peaks(poly)
	g.peaks, g.sawPeak = max(0, count-1), count > 0
	// The multiples of one form mark where a dense answer fits, and cannot improve it.
	if g.peaks < s.f.Space().P() && poly.NumTerms() > denseTerms {
		g.peaks = 0
	}
	return err
}

// polyOf returns the record of a family, or 0.
func (s *search) polyOf(family grow.Family) *field.Poly {
	if a := s.record[family]; a != nil {
		return a.poly
	}
	return field.ZeroPoly(s.f.Space())
}

// The points times the snr that growing needs. From faintEvidence on it sees the
// large steps. Beyond fairEvidence a step is seldom worth more points than
// explorePoints, and beyond the fullEvidence of a degree not even those. At
// polishEvidence it sees a step of half a percent.
const (
	faintEvidence  = 1e3
	fairEvidence   = 1e4
	polishEvidence = 3e5
)

var fullEvidence = [maxDegree + 1]float64{1: 4e3, 2: 2e4, 3: 1e5, 4: 1e5}

// fewPeaks is a residual whose structure is all in sight.
const fewPeaks = 32

// isDone reports whether a larger table is unlikely to let the record grow.
func (g *growth) isDone(s *search) bool {
	if !g.isActive() {
		return true
	}
	if s.best() == nil || g.grown != s.best() {
		return false
	}
	evidence := float64(g.points) * s.snr(s.best())
	// Where exploring still gained, small steps are likely to be left for one larger table.
	isPolished := !g.rose || g.points > explorePoints || evidence >= polishEvidence || s.Degree < 3
	return g.explored && isPolished && evidence >= min(fullEvidence[s.Degree], fairEvidence) || g.peaks < fewPeaks && !g.rose && evidence >= judgeEvidence
}

const (
	// minGrowPoints is the least table that is grown on, unless it is the last.
	minGrowPoints = 1 << 10
	// Most of the work goes to one table: the first to have explorePoints and
	// judgeEvidence, or the last. Smaller ones miss small steps, and on larger
	// ones each step takes long.
	explorePoints = 1 << 20
	// growWork is the most that is spent there on the cubics, in nanoseconds or so.
	growWork = 8e9
	// The shares of that work for any other table, for the quadratics, and for
	// non-classical polynomials.
	otherTableShare   = 0.08
	quadraticShare    = 0.1
	nonClassicalShare = 0.15
)

// grow interpolates and grows, whichever is due.
func (c *climb) grow(ctx context.Context) error {
	g := &c.growth
	starts, err := c.interpolate(ctx)
	if err = cmp.Or(err, g.survey(c.search)); err != nil {
		return err
	}
	points, evidence := c.table.len(), 0.0
	if c.best() != nil {
		evidence = float64(points) * c.snr(c.best())
	}
	isFinal := c.isLast() || evidence >= fullEvidence[c.Degree]
	explores := !g.explored && c.best() != nil && (isFinal || points*c.f.Space().P() > explorePoints && evidence >= judgeEvidence)
	// Each growing has four times the points of the last, or something new to start from.
	isLarger := points >= max(4*g.points, minGrowPoints) || points > g.points && c.isLast()
	isNew := g.grown != c.best() && (g.points > 0 || points >= minGrowPoints)
	isDue := len(starts) > 0 || !g.isDone(c.search) && (explores || isLarger || isNew)
	if !isDue || c.table.dim > maxSampleDim(c.f) {
		return nil
	}
	before, share := c.best(), otherTableShare*min(1, 2*float64(points)/explorePoints)
	if explores {
		g.explored, share = true, 1
	}
	if err := ignoreBudget(c.growAll(ctx, starts, c.families(), share)); err != nil {
		return err
	}
	g.points, g.grown, g.rose = points, c.best(), c.best() != before
	return g.survey(c.search)
}

// growAll grows the record of each family, from it, from those within it and from
// the starts, with a share of the work.
func (s *search) growAll(ctx context.Context, starts []*field.Poly, families []grow.Family, share float64) error {
	grower, err := s.readyGrower(ctx)
	if err != nil {
		return err
	}
	points := s.table.len()
	for _, family := range families {
		if !family.Classical && points > explorePoints {
			continue
		}
		run.Report(ctx, run.Progress{Stage: fmt.Sprintf("growing degree %d on %d points", family.Degree, points)})
		settings := grow.Settings{Family: family, Work: s.workFor(family, share), Queries: min(s.f.Remaining()/2, int64(points))}
		poly, stopped := grower.Grow(ctx, s.startsFor(family, starts), settings)
		// What the time limit cut short is still worth verifying.
		if poly != nil && s.untimed.Err() == nil {
			err = s.offer(s.untimed, poly)
		}
		if err = cmp.Or(stopped, err); err != nil {
			return err
		}
		if s.isPerfect() {
			break
		}
	}
	return nil
}

// readyGrower returns the grower, on the table and a second one of its size.
func (s *search) readyGrower(ctx context.Context) (*grow.Grower, error) {
	check, err := s.checkSample(ctx, math.Inf(1))
	if err != nil {
		return nil, err
	}
	if s.grower == nil {
		s.grower = grow.New(s.f, s.r.Uint64())
	}
	s.grower.Use(s.table.sample(), check)
	return s.grower, nil
}

// growClassical seeks a classical answer to show beside a non-classical one whose
// residual has no peaks: its classical part may still have some.
func (c *climb) growClassical(ctx context.Context) error {
	fit := c.table.sample()
	if fit == nil || c.best() == nil || c.growth.grown == c.best() || grow.IsClassical(c.best().poly) {
		return nil
	}
	if peaks, err := fit.Peaks(classicalPart(c.best().poly)); err != nil || peaks == 0 {
		return err
	}
	if k := min(dimAtLeast(c.f.Space(), tiedSeedPoints/2), c.lastDim); k > c.table.dim {
		if err := c.table.grow(ctx, k); err != nil {
			return ignoreBudget(err)
		}
	}
	return ignoreBudget(c.growAll(ctx, nil, []grow.Family{{Degree: c.Degree, Classical: true}}, otherTableShare/4))
}

func (s *search) workFor(family grow.Family, share float64) float64 {
	work := s.Effort * growWork * share
	if family.Degree == 2 {
		work *= quadraticShare
	}
	if !family.Classical {
		work *= nonClassicalShare
	}
	return work
}

// startsFor returns the records and the given polynomials that lie in a family.
func (s *search) startsFor(family grow.Family, given []*field.Poly) (starts []*field.Poly) {
	all := slices.Clone(given)
	for _, other := range slices.Backward(s.families()) {
		if a := s.record[other]; a != nil && family.Classical && !grow.IsClassical(a.poly) {
			all = append(all, classicalPart(a.poly))
		} else if a != nil {
			all = append(all, a.poly)
		}
	}
	for _, poly := range all {
		if family.Contains(poly) && !slices.Contains(starts, poly) {
			starts = append(starts, poly)
		}
	}
	return starts
}

// classicalPart rounds each coefficient of a polynomial over F_2 to 0 or 1/2.
func classicalPart(poly *field.Poly) *field.Poly {
	var terms []field.Term
	for term := range poly.Terms() {
		terms = append(terms, field.Term{Vars: term.Vars, Num: (4*term.Num + term.Den - 1) / (2 * term.Den)})
	}
	rounded, _ := field.NewPoly(poly.Space(), terms...)
	return rounded
}

// checkSample returns the sample on which candidates are compared. It has the
// given points if the first table has, and if half of the budget allows.
func (s *search) checkSample(ctx context.Context, points float64) (*grow.Sample, error) {
	space := s.f.Space()
	if s.table.dim == space.N() && s.table.sample() != nil {
		return s.table.sample(), nil
	}
	most := min(s.table.dim, maxSampleDim(s.f))
	if s.check == nil {
		s.check = newSeedTable(s.f, field.RandomFlat(space, maxSampleDim(s.f), s.r))
	}
	affordable := dimAtMost(space, float64(s.check.len())+float64(s.f.Remaining())/2)
	if err := s.check.grow(ctx, min(dimAtLeast(space, points), most, affordable)); err != nil {
		return nil, err
	}
	return s.check.sample(), nil
}
