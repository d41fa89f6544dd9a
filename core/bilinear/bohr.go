package bilinear

import (
	"context"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/field"
)

// Cells is a bilinear Bohr decomposition of G × G. A cell fixes the forms X0
// of x, the forms Y0 of y, and some bi-affine forms of high rank.
type Cells struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	g      *packed.Group
	x0, y0 []point
	forms  []form
}

// Decompose returns cells that refine the level sets of beta, and whose
// bi-affine forms have rank at least t in every combination (automatic: 3, or
// n if that is less). It is the paper's bohr-decomp: a combination of low rank
// is traded for linear forms that determine it.
func Decompose(ctx context.Context, beta *Forms, t int) (c *Cells, err error) {
	defer lazy.Catch(&err)
	g := beta.g
	t = lazy.Setting("rank", t, min(3, g.N), lazy.Most)
	x0, y0, forms := g.Span(), g.Span(), slices.Clone(beta.list)
	for u, low := lowRank(ctx, g, forms, t); u != nil; u, low = lowRank(ctx, g, forms, t) {
		x0 = g.Span(slices.Concat(x0.Basis, low.m, []point{low.a})...)
		y0 = g.Span(slices.Concat(y0.Basis, g.Transpose(low.m), []point{low.b})...)
		j := slices.IndexFunc(u, func(c int) bool { return c != 0 })
		forms = slices.Delete(forms, j, j+1)
	}
	c = &Cells{lazy.NewBase(g, nil), g, x0.Basis, y0.Basis, forms}
	lazy.Note(&c.Base, "bohr_decomp", 0, lazy.Figure("forms", len(forms)), lazy.Figure("x_forms", x0.Dim()),
		lazy.Figure("y_forms", y0.Dim()), lazy.Figure("cells", c.count()))
	return c, nil
}

// count returns the number of labels; in a small space some have no points.
func (c *Cells) count() float64 {
	return math.Pow(float64(c.g.P), float64(len(c.x0)+len(c.y0)+len(c.forms)))
}

// X0 returns a basis of the linear forms of x, as rows.
func (c *Cells) X0() field.Matrix { return c.g.Rows(c.x0) }

// Y0 returns a basis of the linear forms of y, as rows.
func (c *Cells) Y0() field.Matrix { return c.g.Rows(c.y0) }

// Forms returns the bi-affine forms.
func (c *Cells) Forms() *Forms { return &Forms{lazy.Derive(c.Base), c.g, c.forms} }

// A label holds the values that a cell fixes.
type label struct {
	x, y  point
	forms string
}

func (c *Cells) label(x, y point) label {
	values := make([]byte, len(c.forms))
	for k, f := range c.forms {
		values[k] = byte(f.at(c.g, x, y))
	}
	return label{c.g.Dots(c.x0, x), c.g.Dots(c.y0, y), string(values)}
}

// Cell returns the cell that holds (x, y).
func (c *Cells) Cell(x, y field.Vector) (*BohrSet, error) {
	return ask(context.Background(), c.g, func(_ context.Context, x, y point) *BohrSet {
		return &BohrSet{lazy.Derive(c.Base), c, c.label(x, y)}
	}, x, y)
}

// A BohrSet is one cell B of a decomposition.
type BohrSet struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	cells *Cells
	label label
}

// Cells returns the decomposition.
func (b *BohrSet) Cells() *Cells { return b.cells }

func (b *BohrSet) has(x, y point) bool {
	c := b.cells
	if c.g.Dots(c.x0, x) != b.label.x || c.g.Dots(c.y0, y) != b.label.y {
		return false
	}
	for k, f := range c.forms {
		if f.at(c.g, x, y) != int(b.label.forms[k]) {
			return false
		}
	}
	return true
}

// Set returns the cell as a set.
func (b *BohrSet) Set() *Set {
	return newSet(b.Base, func(_ context.Context, x, y point) bool { return b.has(x, y) })
}

// Shapes returns the paper's B″, which holds the width and height of every
// parallelogram in B: w ⊥ X0, h ⊥ Y0, and the forms' bilinear parts vanish.
func (b *BohrSet) Shapes() *Set {
	return newSet(b.Base, func(_ context.Context, w, h point) bool { return b.hasShape(w, h) })
}

func (b *BohrSet) hasShape(w, h point) bool {
	c := b.cells
	return c.g.Dots(c.x0, w) == 0 && c.g.Dots(c.y0, h) == 0 &&
		!slices.ContainsFunc(c.forms, func(f form) bool { return c.g.Dot(w, c.g.Apply(f.m, h)) != 0 })
}

// widths returns a basis of row h of B″, for h ⊥ Y0.
func (c *Cells) widths(h point) []point {
	forms := slices.Clone(c.x0)
	for _, f := range c.forms {
		forms = append(forms, c.g.Apply(f.m, h))
	}
	return c.g.Annihilator(c.g.Identity(), forms...)
}

// heights returns a basis of column w of B″, for w ⊥ X0.
func (c *Cells) heights(w point) []point {
	forms := slices.Clone(c.y0)
	for _, f := range c.forms {
		forms = append(forms, c.g.Dots(f.m, w))
	}
	return c.g.Annihilator(c.g.Identity(), forms...)
}
