package trilinear

import (
	"context"
	"errors"

	"github.com/cubicgl/cubicgl/core/additive"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
)

// Integrate returns a polynomial whose Derivative is sigma, which must be
// integrable: the paper's integrate-cubic and integrate-nclassCubic, and for
// p ≥ 5 its κ, which is σ(x,x,x)/6.
func Integrate(sigma *Form) (*field.Poly, error) {
	if !sigma.IsIntegrable(false) {
		return nil, errors.New("the form is not integrable: it must be symmetric, with σ(x,x,x) = 0 at p = 3 and σ(x,x,y) = σ(x,y,y) at p = 2")
	}
	return sigma.g.Integrate(3, func(at []int) int { return sigma.entry(at[0], at[1], at[2]) })
}

// FindCubic integrates sigma to κ, and adds the quadratic that FindQuadratic
// finds for f·e(-κ): the paper's find-cubic and find-NCcubic. It sets s.Known.
func FindCubic(ctx context.Context, f *oracle.Oracle, sigma *Form, s additive.QuadraticSettings) (phase stage.Phase, err error) {
	if s.Known, err = Integrate(sigma); err != nil {
		return phase, err
	}
	if s.Classical && !s.Known.IsClassical() {
		return phase, errors.New("the form has no classical integral: σ(x,x,y) is not 0")
	}
	phase, err = additive.FindQuadratic(ctx, f, s)
	phase.Report.Stage = "find_cubic"
	return phase, err
}
