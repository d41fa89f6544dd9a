package lift

import (
	"context"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// A stream cipher's normal form is often a polynomial of low degree plus a few
// long terms, which are seldom 1. The short terms then correlate with it, though
// they may cast no shadow and be too weak for a seed. They cost a query each.

// Interpolation waits until it costs no more than a share of the table: a small
// one unless f has shown structure, since it fails under any noise.
const (
	blindInterpolationShare      = 1. / 16
	structuredInterpolationShare = 2
)

// interpolate returns f's terms of each degree that has become affordable, if
// they correlate with it.
func (c *climb) interpolate(ctx context.Context) (starts []*field.Poly, _ error) {
	space, share := c.f.Space(), blindInterpolationShare
	if c.hasShownStructure() || c.isLast() && c.best() == nil {
		share = structuredInterpolationShare
	}
	fit := c.table.sample()
	if fit == nil {
		return nil, nil
	}
	for degree := c.growth.interpolated + 1; degree <= c.Degree; degree++ {
		if space.Monomials(degree) > min(share*float64(fit.Len()), float64(c.f.Remaining())/2, maxCoefficients/4) {
			break
		}
		run.Report(ctx, run.Progress{Stage: "interpolating"})
		poly, err := c.nearOrigin(ctx, degree)
		if err != nil {
			return nil, err
		}
		c.growth.interpolated, c.growth.interpolants = degree, append(c.growth.interpolants, poly)
	}
	// An interpolant that this table does not show may show on a larger one.
	var hidden []*field.Poly
	for _, poly := range c.growth.interpolants {
		correlation, err := fit.Correlation(poly)
		switch {
		case err != nil:
			return nil, err
		case !fit.Shows(correlation):
			hidden = append(hidden, poly)
		case correlation > c.best().correlation()/4:
			starts = append(starts, poly)
		}
	}
	c.growth.interpolants = hidden
	return starts, nil
}

// nearOrigin returns the polynomial that equals f, rounded to F_p, near 0.
func (s *search) nearOrigin(ctx context.Context, degree int) (*field.Poly, error) {
	p := s.f.Space().P()
	return field.InterpolateNear(s.f.Context(ctx), field.Whole(s.f.Space()), degree, p, func(nums []uint32, points field.Points) error {
		phases := make([]complex128, len(nums))
		err := s.f.Phases(s.f.Context(ctx), phases, points)
		for i, z := range phases {
			nums[i] = uint32(phasor.NearestRoot(z, p))
		}
		return err
	})
}
