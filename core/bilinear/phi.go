package bilinear

import (
	"context"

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
// Up to p^n = 8192 it reads f once, and a value costs one transform. Beyond,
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
	lazy.Note(&phi.Base, "phi", 0, lazy.Figure("threshold", chooser.Threshold), lazy.Figure("density", density))
	return phi, nil
}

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
		return affine.Find(ctx, g, row, affine.Settings{Seed: coins.Next(), Restarts: restarts, Checks: 12}).Map
	})
	a = cheapSet(phi.Base, func(ctx context.Context, x, y point) bool {
		v := phi.at(ctx, x, y)
		if !v.Defined {
			return false
		}
		fit := fits.At(ctx, y, 0)
		return fit.Linear != nil && g.At(fit, x) == v.Point
	})
	density := a.density(ctx, s.Seed)
	if density == 0 {
		lazy.Fail("a_tilde", "raise a_tilde.restarts, or change phi.threshold", "phi is not near an affine map on any row that was tried")
	}
	lazy.Note(&a.Base, "a_tilde", before, lazy.Figure("density", density))
	return a, nil
}
