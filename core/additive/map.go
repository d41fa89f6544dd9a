// Package additive finds affine structure in maps G → G, where G = F_p^n. It
// holds the tools of section 4 of the paper "Cubic Goldreich-Levin": the
// Balog-Szemerédi-Gowers test, the affine fit, and the quadratic
// Goldreich-Levin algorithm of Tulsiani and Wolf.
//
// Package stage describes how its values behave. A zero setting is automatic.
package additive

import (
	"context"

	"github.com/cubicgl/cubicgl/core/internal/stages/affine"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/internal/stages/peaks"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
)

// A Map is a partial map G → G. It also stands for its graph, a subset of
// G × G; a subset of G is the map that is 0 on it.
type Map struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	at affine.Func
}

func newMap(g *packed.Group, memo *lazy.Memo[lazy.Value]) *Map {
	return &Map{lazy.NewBase(g, &memo.Count), func(ctx context.Context, x packed.Point) lazy.Value { return memo.At(ctx, x, 0) }}
}

// NewMap returns the map that f describes; f reports false outside the domain,
// and is asked once about each point. With sampled, it is never tabulated.
func NewMap(space field.Space, sampled bool, f func(ctx context.Context, x field.Vector) (field.Vector, bool, error)) (*Map, error) {
	g, err := packed.NewGroup(space, sampled)
	if err != nil {
		return nil, err
	}
	return newMap(g, lazy.NewRecord(g, func(ctx context.Context, x, _ packed.Point) lazy.Value {
		y, ok, err := f(ctx, g.Vector(x))
		return lazy.Answer(g, y, ok, err)
	})), nil
}

// At returns the value at x, or false outside the domain.
func (m *Map) At(ctx context.Context, x field.Vector) (y field.Vector, ok bool, err error) {
	defer lazy.Catch(&err)
	g := lazy.Group(m.Base)
	v := m.at(ctx, lazy.Must(g.Pack(x)))
	return g.Vector(v.Point), v.Defined, nil
}

// Sample returns a uniform point of the domain, by rejection, or false if the
// domain is too sparse to meet.
func (m *Map) Sample(ctx context.Context, seed uint64) (x field.Vector, ok bool, err error) {
	defer lazy.Catch(&err)
	g, coins := lazy.Group(m.Base), packed.Toss(seed)
	for range 64 {
		if point, _, ok := affine.Sample(ctx, g, m.at, &coins); ok {
			return g.Vector(point), true, nil
		}
	}
	return x, false, nil
}

// density returns the share of G in the domain.
func (m *Map) density(ctx context.Context, seed uint64, samples int) float64 {
	g, coins, count := lazy.Group(m.Base), packed.Toss(seed), 0
	points := g.Points
	if !g.Tabulated {
		points = make([]packed.Point, samples)
		for i := range points {
			points[i] = g.Random(&coins)
		}
	}
	for _, x := range points {
		if m.at(ctx, x).Defined {
			count++
		}
	}
	return float64(count) / float64(len(points))
}

// DerivativePeaks returns the map that takes a to a large Fourier coefficient
// of the derivative f(x+a)·conj f(x). For f = e(Q) it is the linear map d²Q.
// On a large space each value costs O(n/threshold²) queries.
func DerivativePeaks(ctx context.Context, f *oracle.Oracle, s stage.PeakSettings) (m *Map, err error) {
	defer lazy.Catch(&err)
	return derivativePeaks(ctx, peaks.Load(ctx, f, s.Sampled), s), nil
}

func derivativePeaks(ctx context.Context, f *peaks.Function, s stage.PeakSettings) *Map {
	chooser := f.Chooser(ctx, 1, s)
	if chooser.Threshold == 0 {
		lazy.Fail("derivative_peaks", "set a lower derivative_peaks.threshold", "no derivative that was tried has a large Fourier coefficient")
	}
	m := newMap(f.G, lazy.NewMemo(f.G, func(ctx context.Context, a, _ packed.Point) lazy.Value { return chooser.Choose(ctx, a) }))
	lazy.Note(&m.Base, "derivative_peaks", 0, lazy.Figure("threshold", chooser.Threshold), lazy.Figure("density", m.density(ctx, s.Seed, 16)))
	return m
}

// An Affine is an affine map G → G. It never changes once made.
type Affine struct {
	g      *packed.Group
	t      packed.Affine
	report stage.Report
}

// NewAffine reads an affine map from its values at 0 and the standard basis.
func NewAffine(space field.Space, f func(x field.Vector) (field.Vector, error)) (t *Affine, err error) {
	defer lazy.Catch(&err)
	g := lazy.Must(packed.NewGroup(space, true))
	at := func(x packed.Point) packed.Point { return lazy.Must(g.Pack(lazy.Must(f(g.Vector(x))))) }
	t = &Affine{g: g, t: packed.Affine{Linear: g.Identity(), Offset: at(0)}}
	for i, unit := range t.t.Linear {
		t.t.Linear[i] = g.Sub(at(unit), t.t.Offset)
	}
	return t, nil
}

// Space returns G.
func (t *Affine) Space() field.Space { return t.g.Space }

// Report returns the diagnostics of the stage that made the map.
func (t *Affine) Report() stage.Report { return t.report }

// Linear returns the matrix M of the map x ↦ M·x + c.
func (t *Affine) Linear() field.Matrix { return t.g.Matrix(t.t.Linear) }

// Offset returns c.
func (t *Affine) Offset() field.Vector { return t.g.Vector(t.t.Offset) }

// At returns the value at x.
func (t *Affine) At(x field.Vector) (field.Vector, error) {
	point, err := t.g.Pack(x)
	return t.g.Vector(t.g.At(t.t, point)), err
}

// FitSettings control FindAffineMap.
type FitSettings struct {
	// BSG, if not nil, takes the paper's route: points that pass the test from
	// a random centre span the graph of the result. Otherwise the fit grows a
	// subspace by votes in its cosets, with far fewer queries.
	BSG *BSGSettings
	// Restarts bounds the starts (automatic: 256), or the centres (32). One is
	// good with the square of the affine share as its probability, or with
	// that share.
	Restarts int
	// Checks is the size of the sample that measures the agreement (128).
	Checks int
	Seed   uint64
}

// FindAffineMap returns an affine map that agrees with phi on much of its
// domain: the paper's find-affine-map. With a share δ of affine values it
// makes O(n/δ + 1/δ⁴) queries, or reads the whole of a tabulated map.
func FindAffineMap(ctx context.Context, phi *Map, s FitSettings) (t *Affine, err error) {
	defer lazy.Catch(&err)
	g, before := lazy.Group(phi.Base), phi.Queries()
	fit := findAffine(ctx, phi, s)
	report := stage.Report{Stage: "find_affine_map"}.With("agreement", fit.Agreement()).
		With("rank", float64(g.Span(fit.Map.Linear...).Dim())).With("queries", float64(phi.Queries()-before))
	return &Affine{g, fit.Map, report}, nil
}

func findAffine(ctx context.Context, phi *Map, s FitSettings) affine.Fit {
	settings := affine.Settings{Seed: packed.Salt(s.Seed, "fit"), Checks: lazy.Setting("checks", s.Checks, 128, lazy.Most)}
	var fit affine.Fit
	if s.BSG == nil {
		settings.Restarts = lazy.Setting("restarts", s.Restarts, 256, lazy.Most)
		fit = affine.Find(ctx, lazy.Group(phi.Base), phi.at, settings)
	} else {
		settings.Restarts = lazy.Setting("restarts", s.Restarts, 32, lazy.Most)
		fit = newBSG(ctx, phi, *s.BSG).fit(ctx, settings)
	}
	if fit.Hits == 0 {
		lazy.Fail("find_affine_map", "raise find_affine_map.restarts", "no affine map was found that agrees with the map at fresh points")
	}
	return fit
}
