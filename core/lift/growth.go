package lift

import (
	"cmp"
	"context"

	"github.com/cubicgl/cubicgl/core/internal/grow"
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
	if !g.isActive() || s.best() == nil || g.grown != s.best() {
		return !g.isActive()
	}
	switch evidence := float64(g.points) * s.snr(s.best()); {
	case !g.rose && g.peaks < fewPeaks && evidence >= judgeEvidence:
		return true // all of the structure is in sight, and gave nothing
	case !g.explored || evidence < min(fullEvidence[s.Degree], fairEvidence):
		return false
	default:
		// Where exploring the cubics gained, small steps may be left for one larger table.
		return !g.rose || s.Degree < 3 || g.points > explorePoints || evidence >= polishEvidence
	}
}

const (
	// minGrowPoints is the least table that is grown on, unless it is the last.
	minGrowPoints = 1 << 10
	// Most of the work goes to one table: the first to have explorePoints and
	// judgeEvidence, or the last. Smaller ones miss small steps, and on larger
	// ones each step takes long.
	explorePoints = 1 << 20
	// otherTableShare is the share of the work that any other table gets, at most.
	otherTableShare = 0.08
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
