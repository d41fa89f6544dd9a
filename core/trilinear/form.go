// Package trilinear holds the last stages of the paper "Cubic
// Goldreich-Levin": it makes a trilinear form symmetric, integrates it to a
// cubic, and completes that by a quadratic.
//
// Package stage gives the limits on n. A zero setting is automatic.
package trilinear

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
)

// A Form is a trilinear form τ on F_p^n. It never changes once made.
type Form struct {
	g      *packed.Group
	t      packed.Bilinear // τ(x,y,z) = t(x,y)·z
	report stage.Report
}

// NewForm returns the form with τ(e_i, e_j, e_k) = entry(i, j, k) modulo p.
func NewForm(space field.Space, entry func(i, j, k int) (int, error)) (tau *Form, err error) {
	defer lazy.Catch(&err)
	return fromEntries(lazy.Must(packed.NewGroup(space, true)), func(i, j, k int) int { return lazy.Must(entry(i, j, k)) }), nil
}

func fromEntries(g *packed.Group, entry func(i, j, k int) int) *Form {
	return &Form{g: g, t: g.NewBilinear(func(i, j int) (z packed.Point) {
		for k := range g.N {
			z += packed.Point(g.Space.Mod(entry(i, j, k))) * g.Unit(k)
		}
		return z
	})}
}

// FromBiAffine returns τ(x,y,z) = T(x,y)·z.
func FromBiAffine(t *bilinear.BiAffine) (tau *Form, err error) {
	defer lazy.Catch(&err)
	space := t.Space()
	g := lazy.Must(packed.NewGroup(space, true))
	return &Form{g: g, t: g.NewBilinear(func(i, j int) packed.Point {
		return lazy.Must(g.Pack(lazy.Must(t.At(space.Unit(i), space.Unit(j)))))
	})}, nil
}

// Derivative returns the σ for which the third additive derivative of a
// polynomial of degree at most 3 is σ/p.
func Derivative(cubic *field.Poly) (sigma *Form, err error) {
	defer lazy.Catch(&err)
	if cubic.Degree() > 3 {
		return nil, fmt.Errorf("the polynomial has degree %d, not at most 3", cubic.Degree())
	}
	g, entries := lazy.Must(packed.NewGroup(cubic.Space(), true)), map[[3]int]int{}
	for term := range cubic.Terms() {
		// Over F_2, x·y/4 stands for both x²y and xy², and x/8 for x³.
		switch v := term.Vars; {
		case len(v) == 3:
			entries[sorted(v[0], v[1], v[2])] = term.Num * packed.Symmetries(v)
		case len(v) == 2 && term.Den == 4:
			entries[sorted(v[0], v[0], v[1])], entries[sorted(v[0], v[1], v[1])] = 1, 1
		case len(v) == 1 && term.Den == 8:
			entries[sorted(v[0], v[0], v[0])] = 1
		}
	}
	return fromEntries(g, func(i, j, k int) int { return entries[sorted(i, j, k)] }), nil
}

func sorted(i, j, k int) [3]int {
	low, high := min(i, j, k), max(i, j, k)
	return [3]int{low, i + j + k - low - high, high}
}

// Space returns the space of each argument.
func (tau *Form) Space() field.Space { return tau.g.Space }

// Report returns the diagnostics of the stage that made the form.
func (tau *Form) Report() stage.Report { return tau.report }

// At returns τ(x, y, z).
func (tau *Form) At(x, y, z field.Vector) (value int, err error) {
	defer lazy.Catch(&err)
	g := tau.g
	return g.Dot(g.Apply2(tau.t, lazy.Must(g.Pack(x)), lazy.Must(g.Pack(y))), lazy.Must(g.Pack(z))), nil
}

// BiAffine returns the map T with τ(x,y,z) = T(x,y)·z.
func (tau *Form) BiAffine(ctx context.Context) (t *bilinear.BiAffine, err error) {
	defer lazy.Catch(&err)
	g := tau.g
	m := lazy.Must(bilinear.NewMap(g.Space, true, func(_ context.Context, x, y field.Vector) (field.Vector, bool, error) {
		return g.Vector(g.Apply2(tau.t, lazy.Must(g.Pack(x)), lazy.Must(g.Pack(y)))), true, nil
	}))
	return bilinear.NewBiAffine(ctx, m)
}

// Equal reports whether the forms are the same.
func (tau *Form) Equal(other *Form) bool {
	return tau.Space() == other.Space() && slices.EqualFunc(tau.t, other.t, slices.Equal)
}

func (tau *Form) entry(i, j, k int) int { return tau.g.Digit(tau.t[j][i], k) }

// IsSymmetric reports whether the order of the arguments never matters.
func (tau *Form) IsSymmetric() bool {
	return tau.Equal(fromEntries(tau.g, func(i, j, k int) int {
		s := sorted(i, j, k)
		return tau.entry(s[0], s[1], s[2])
	}))
}

// IsIntegrable reports whether the form is the Derivative of a polynomial, or
// of a classical one. It must be symmetric; and for p = 3, σ(x,x,x) = 0; and
// for p = 2, σ(x,x,y) = σ(x,y,y), which for a classical cubic is 0.
func (tau *Form) IsIntegrable(classical bool) bool {
	for condition := range conditions(tau.g, classical) {
		if condition.at(tau) != 0 {
			return false
		}
	}
	return true
}

// A condition is an entry of a form, minus another unless it stands alone.
type condition struct {
	plus, minus [3]int
	alone       bool
}

func (c condition) at(tau *Form) int {
	value := tau.entry(c.plus[0], c.plus[1], c.plus[2])
	if !c.alone {
		value -= tau.entry(c.minus[0], c.minus[1], c.minus[2])
	}
	return tau.g.Space.Mod(value)
}

// conditions yields what must vanish for a form to be integrable.
func conditions(g *packed.Group, classical bool) iter.Seq[condition] {
	return func(yield func(condition) bool) {
		for index := range g.N * g.N * g.N {
			at := [3]int{index % g.N, index / g.N % g.N, index / g.N / g.N}
			c := condition{plus: at, minus: sorted(at[0], at[1], at[2])}
			if i, j, k := at[0], at[1], at[2]; c.minus == at && (i == j || j == k) {
				c.alone = g.P == 2 && classical || g.P == 3 && i == k
				if g.P == 2 {
					c.minus = [3]int{i, i, k}
				}
			}
			if (c.alone || c.plus != c.minus) && !yield(c) {
				return
			}
		}
	}
}

// project returns the form composed with a projection onto span(basis).
func (tau *Form) project(basis []packed.Point) *Form {
	g, onto := tau.g, tau.g.Projection(basis)
	rows := make([]packed.Linear, g.N)
	for j, y := range onto {
		rows[j] = g.Row(tau.t, y)
	}
	return &Form{g: g, t: g.NewBilinear(func(i, j int) packed.Point { return g.Dots(onto, g.Apply(rows[j], onto[i])) })}
}
