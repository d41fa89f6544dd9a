package bilinear

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/internal/stages/peaks"
	"github.com/cubicgl/cubicgl/field"
)

// A form is x·My + a·x + b·y. A constant would not change its level sets.
type form struct {
	m    packed.Linear
	a, b point
}

func (f form) at(g *packed.Group, x, y point) int {
	return (g.Dot(x, g.Add(g.Apply(f.m, y), f.a)) + g.Dot(f.b, y)) % g.P
}

// plus returns f + c·other.
func (f form) plus(g *packed.Group, c int, other form) form {
	return form{g.Combine(f.m, c, other.m), g.AddScaled(f.a, c, other.a), g.AddScaled(f.b, c, other.b)}
}

func (f form) rank(g *packed.Group) int { return g.Span(f.m...).Dim() }

// Forms is a bi-affine map β: G × G → F_p^k, as k forms x·My + a·x + b·y.
type Forms struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	g    *packed.Group
	list []form
}

// NewForms reads a bi-affine map from its values where x and y are 0 or basis
// vectors, leaving out its constant. f must always give the same number of values.
func NewForms(ctx context.Context, space field.Space, f func(ctx context.Context, x, y field.Vector) ([]int, error)) (beta *Forms, err error) {
	defer lazy.Catch(&err)
	g := lazy.Must(packed.NewGroup(space, false))
	constant := lazy.Must(f(ctx, space.Zero(), space.Zero()))
	if len(constant) > maxForms {
		return nil, fmt.Errorf("%d forms are more than the limit of %d", len(constant), maxForms)
	}
	values := lazy.NewRecord(g, func(ctx context.Context, x, y point) []int {
		list := lazy.Must(f(ctx, g.Vector(x), g.Vector(y)))
		if len(list) != len(constant) {
			lazy.Check(fmt.Errorf("%d values at (%v, %v), but %d at (0, 0)", len(list), g.Vector(x), g.Vector(y), len(constant)))
		}
		return list
	})
	beta = &Forms{lazy.NewBase(g, nil), g, make([]form, len(constant))}
	for k := range beta.list {
		at := func(x, y point) int { return space.Mod(values.At(ctx, x, y)[k]) - space.Mod(constant[k]) }
		one := form{m: make(packed.Linear, g.N)}
		for i, e := range g.Identity() {
			one.a += point(space.Mod(at(e, 0))) * e
			one.b += point(space.Mod(at(0, e))) * e
			for _, x := range g.Identity() {
				one.m[i] += point(space.Mod(at(x, e)-at(x, 0)-at(0, e))) * x
			}
		}
		beta.list[k] = one
	}
	return beta, nil
}

// maxForms bounds k.
const maxForms = 256

// Len returns k.
func (beta *Forms) Len() int { return len(beta.list) }

// At returns the k values at (x, y).
func (beta *Forms) At(x, y field.Vector) ([]int, error) {
	return ask(context.Background(), beta.g, func(_ context.Context, x, y point) []int {
		values := make([]int, len(beta.list))
		for k, f := range beta.list {
			values[k] = f.at(beta.g, x, y)
		}
		return values
	}, x, y)
}

// FormSettings control BohrForms.
type FormSettings struct {
	// Original takes the paper's first version, with a form x·T_i(y) + v·y for
	// each large coefficient v. The improved one of section 6 takes x·T_i(y)
	// and v·y apart, and adds forms that tell where T_i = T_j.
	Original bool
	// Threshold is the least coefficient v of y ↦ Coefficient(i, y) that
	// counts, as a multiple of the mean of box f (automatic: 0.25).
	Threshold float64
	// Overlap is the largest rank of T_i - T_j that gets forms (1).
	Overlap int
}

// BohrForms returns a β on whose level sets box f is nearly constant, for the
// f that the cover covers: the paper's mod-bohr-aff-map, or its bohr-aff-map.
// Forms that depend linearly on others are left out.
func BohrForms(ctx context.Context, c *Cover, s FormSettings) (beta *Forms, err error) {
	defer lazy.Catch(&err)
	g, before := c.g, c.Queries()
	threshold, overlap := lazy.Setting("threshold", s.Threshold, 0.25, 1), lazy.Setting("overlap", s.Overlap, 1, 64)
	beta = &Forms{Base: lazy.Derive(c.Base), g: g}
	independent, zero := g.NewSystem(g.N+2), make(packed.Linear, g.N)
	add := func(f form) {
		if independent.Offer(append(slices.Clone(f.m), f.a, f.b), func() (point, bool) { return 0, true }) {
			beta.list = append(beta.list, f)
		}
	}
	for i, t := range c.maps {
		add(form{m: t.Linear, a: t.Offset})
		for _, peak := range c.heightSpectrum(ctx, i, threshold, s.Original) {
			if s.Original {
				add(form{t.Linear, t.Offset, peak.Frequency})
			} else {
				add(form{m: zero, b: peak.Frequency})
			}
		}
		for _, other := range c.maps[:i] {
			rows := g.Span(g.Transpose(g.Combine(t.Linear, g.P-1, other.Linear))...)
			for j := 0; !s.Original && rows.Dim() <= overlap && j < rows.Dim(); j++ {
				add(form{m: zero, b: rows.Basis[j]})
			}
		}
	}
	lazy.Note(&beta.Base, "bohr_forms", before, lazy.Figure("forms", len(beta.list)))
	return beta, nil
}

// heightSpectrum returns the peaks of y ↦ coefficient(i, y), other than 0.
func (c *Cover) heightSpectrum(ctx context.Context, i int, threshold float64, distinct bool) []peaks.Peak {
	if !c.g.Tabulated && c.steady(ctx, i, threshold, distinct) {
		return nil
	}
	u := peaks.Pointwise(c.g, func(ctx context.Context, y point) complex128 {
		if y == 0 {
			y = c.pool.height(0) // row 0 is far larger than the others
		}
		return complex(c.coefficient(ctx, i, y, distinct, fewColumns), 0)
	})
	return peaks.Find(ctx, c.g, u, peaks.Search{Threshold: threshold * c.scale, Centred: true, AboveNoise: true, Coins: packed.Toss(c.settings.Seed)})
}

// steady reports whether coefficient(i, y) varies too little to have a peak,
// by Parseval. A few precise values cost far less than a search for one.
func (c *Cover) steady(ctx context.Context, i int, threshold float64, distinct bool) bool {
	// The relative variance of a value is about 4·spread/columns. A fifth of
	// threshold² leaves room for the error of the variance itself.
	const mostColumns, heights = 1 << 12, 12
	const steadyShare = 0.6 // of threshold²: midway between that fifth and the variance of a peak
	spread := c.energy/c.scale - 1
	columns := int(min(max(20*spread/(threshold*threshold), 8), mostColumns))
	var values []float64
	for _, y := range c.pool.someHeights(heights) {
		values = append(values, c.coefficient(ctx, i, y, distinct, columns)/c.scale)
	}
	return stat.Variance(values, nil) < steadyShare*threshold*threshold
}

// LowRank returns a non-zero u for which u·β has rank below t, or nil: the
// paper's linear-translates. It tries up to p^k combinations.
func (beta *Forms) LowRank(ctx context.Context, t int) (u []int, err error) {
	defer lazy.Catch(&err)
	u, _ = lowRank(ctx, beta.g, beta.list, t)
	return u, nil
}

// lowRank also returns the form u·β. The last non-zero entry of u is 1.
func lowRank(ctx context.Context, g *packed.Group, list []form, t int) ([]int, form) {
	for last, f := range list { // single forms first, at no cost
		if f.rank(g) < t {
			u := make([]int, len(list))
			u[last] = 1
			return u, f
		}
	}
	tried := 0
	for last, sum := range list {
		u := make([]int, len(list))
		u[last] = 1
		// Count in base p; each step adds one form for each digit that moves.
		for digit := 0; digit < last; {
			sum = sum.plus(g, 1, list[digit])
			if u[digit] = (u[digit] + 1) % g.P; u[digit] == 0 {
				digit++
				continue
			}
			if digit = 0; sum.rank(g) < t {
				return u, sum
			}
			if lazy.Poll(ctx); tried > 1<<22 {
				lazy.Fail("bohr_decomp", "lower bogolyubov.max_maps", "%d forms have too many combinations to try", len(list))
			}
			tried++
		}
	}
	return nil, form{}
}
