package bilinear

import (
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/internal/stages/affine"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/internal/stages/peaks"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
)

// Phi returns the paper's φ: the map that takes (a, b) to a large Fourier
// coefficient of the second derivative of f along a and b. Its domain is the
// set A. For f = e(P) it is φ(a,b)·c = d³P(a,b,c).
//
// Up to p^n = 2^18 it reads f once, and a value costs one transform. Beyond,
// a value costs O(n/threshold²) queries.
func Phi(ctx context.Context, f *oracle.Oracle, s stage.PeakSettings) (phi *Map, err error) {
	defer lazy.Catch(&err)
	function := peaks.Load(ctx, f, s.Sampled)
	g, chooser := function.G, function.Chooser(ctx, 2, s)
	if chooser.Threshold == 0 {
		lazy.Fail("phi", "set a lower phi.threshold", "no second derivative that was tried has a large Fourier coefficient")
	}
	memo := lazy.NewMemo(g, func(ctx context.Context, a, b point) lazy.Value { return chooser.Choose(ctx, b, a) })
	phi = sourceMap(g, memo)
	phi.at = func(ctx context.Context, a, b point) lazy.Value { return memo.At(ctx, max(a, b), min(a, b)) }
	density := phi.Domain().density(ctx, s.Seed)
	if density == 0 {
		lazy.Fail("phi", "set a lower phi.threshold", "no second derivative has a Fourier coefficient of %.3g", chooser.Threshold)
	}
	figures := []stage.Figure{lazy.Figure("threshold", chooser.Threshold), lazy.Figure("density", density)}
	if chooser.Ties > 0 {
		figures = append(figures, lazy.Figure("ties", chooser.Ties))
	}
	lazy.Note(&phi.Base, "phi", 0, figures...)
	return phi, nil
}

// Survey tells whether a space of at most 2^18 points is large enough for Phi,
// from 200 second derivatives of f. Its figures are the "share" of those whose
// top peak stands above noise; and of these the median "height", its median
// ratio to the least that would stand ("margin"), and the dimension of their "ties".
func Survey(ctx context.Context, f *oracle.Oracle, seed uint64) (report stage.Report, err error) {
	defer lazy.Catch(&err)
	if !f.Space().SizeAtMost(peaks.TableLimit) {
		return report, fmt.Errorf("%v has more than the %d points that a survey reads: restrict f to a flat", f.Space(), peaks.TableLimit)
	}
	function := peaks.Load(ctx, f, false)
	if !function.Exact() {
		return report, oracle.ErrBudget
	}
	s := function.Survey(ctx, 2, seed)
	ties, _ := s.Ties(s.Usual / 2)
	return stage.Report{Stage: "survey"}.With("share", s.Share).With("height", s.Height).With("margin", s.Margin).
		With("ties", float64(ties)), nil
}

// rowChecks is the number of fresh points that score the fit of a sampled row.
const rowChecks = 12

// RowSettings control RowFit.
type RowSettings struct {
	// Restarts bounds the starts of each row's fit (automatic: 64 or 32). One
	// is good with the square of the row's affine share as its probability.
	Restarts int
	Seed     uint64
}

// RowFit returns the paper's Ã: the points at which phi agrees with an affine
// map fitted to their row. A row is fitted when it is first asked about, with
// O(n) queries if phi is sampled.
func RowFit(ctx context.Context, phi *Map, s RowSettings) (a *Set, err error) {
	defer lazy.Catch(&err)
	g, before, seed := phi.g, phi.Queries(), packed.Salt(s.Seed, "row fit")
	restarts := lazy.Setting("restarts", s.Restarts, lazy.Either(g, 64, 32), lazy.Most)
	fits := lazy.NewMemo(g, func(ctx context.Context, y, _ point) packed.Affine {
		row := func(ctx context.Context, x point) lazy.Value { return phi.at(ctx, x, y) }
		coins := packed.Toss(seed, y)
		return affine.Find(ctx, g, row, affine.Settings{Seed: coins.Next(), Restarts: restarts, Checks: rowChecks}).Map
	})
	a = cheapSet(phi.Base, func(ctx context.Context, x, y point) bool {
		v := phi.at(ctx, x, y)
		if !v.Defined {
			return false
		}
		fit := fits.At(ctx, y, 0)
		return fit.Linear != nil && v.Allows(g, g.At(fit, x))
	})
	density := a.density(ctx, s.Seed)
	if density == 0 {
		lazy.Fail("a_tilde", "raise a_tilde.restarts, or change phi.threshold", "phi is not near an affine map on any row that was tried")
	}
	lazy.Note(&a.Base, "a_tilde", before, lazy.Figure("density", density))
	return a, nil
}
