// Package bilinear holds the middle stages of the paper "Cubic
// Goldreich-Levin", which turn a map G × G → G with a little bi-affine
// structure into a bilinear map. G is F_p^n. In order they are Phi, RowFit,
// Select, Psi, Bogolyubov, BohrForms, Decompose, ChooseCell, Vote, Repair and
// Extend.
//
// A row fixes the second coordinate, a column the first. The vertical
// parallelograms of width w and height h are the quadruples (x,y), (x,y+h),
// (x+w,y'), (x+w,y'+h), and a map φ takes one to the sum of its values there
// with signs +, -, -, +. For a bi-affine φ that is its bilinear part at (w,h).
//
// With the pick stage.Coset, a value is a coset of tied points. Cosets add as
// sets, two of them agree if they meet, and several that stand for one value
// are intersected. A point is the coset with no ties.
//
// Package stage describes how the values behave. A zero setting is automatic;
// where two automatic values are given, the first is for a tabulated value and
// the second for a sampled one. Stages that are given the same seed sample
// the same rows, which saves most of their queries.
package bilinear

import (
	"context"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/field"
)

type point = packed.Point

// A Map is a partial map G × G → G.
type Map struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	g  *packed.Group
	at func(ctx context.Context, x, y point) lazy.Value
}

func newMap(from lazy.Base, at func(ctx context.Context, x, y point) lazy.Value) *Map {
	return &Map{lazy.Derive(from), lazy.Group(from), at}
}

// sourceMap returns a map at which queries are counted.
func sourceMap(g *packed.Group, memo *lazy.Memo[lazy.Value]) *Map {
	return newMap(lazy.NewBase(g, &memo.Count), memo.At)
}

// NewMap returns the map that f describes; f reports false outside the domain,
// and is asked once about each point. With sampled, it is never tabulated.
func NewMap(space field.Space, sampled bool, f func(ctx context.Context, x, y field.Vector) (field.Vector, bool, error)) (*Map, error) {
	g, err := packed.NewGroup(space, sampled)
	if err != nil {
		return nil, err
	}
	return sourceMap(g, lazy.NewRecord(g, func(ctx context.Context, x, y point) lazy.Value {
		z, ok, err := f(ctx, g.Vector(x), g.Vector(y))
		return lazy.Answer(g, z, ok, err)
	})), nil
}

// ask answers a caller's query about a point of G × G.
func ask[V any](ctx context.Context, g *packed.Group, at func(context.Context, point, point) V, x, y field.Vector) (value V, err error) {
	defer lazy.Catch(&err)
	return at(ctx, lazy.Must(g.Pack(x)), lazy.Must(g.Pack(y))), nil
}

// Ties returns the directions along which the value at (x, y) is open, as rows.
func (m *Map) Ties(ctx context.Context, x, y field.Vector) (field.Matrix, error) {
	v, err := ask(ctx, m.g, m.at, x, y)
	return m.g.Rows(v.Ties), err
}

// At returns the value at (x, y), or false outside the domain. Of tied values
// it returns one.
func (m *Map) At(ctx context.Context, x, y field.Vector) (field.Vector, bool, error) {
	v, err := ask(ctx, m.g, m.at, x, y)
	return m.g.Vector(v.Point), v.Defined, err
}

// Domain returns the set on which m is defined.
func (m *Map) Domain() *Set {
	return newSet(m.Base, func(ctx context.Context, x, y point) bool { return m.at(ctx, x, y).Defined })
}

// Restrict returns m on the part of its domain that lies in a.
func (m *Map) Restrict(a *Set) (*Map, error) {
	if err := m.g.Same(a.Space()); err != nil {
		return nil, err
	}
	return m.on(a), nil
}

func (m *Map) on(a *Set) *Map {
	return newMap(lazy.Derive(m.Base, a.Base), func(ctx context.Context, x, y point) lazy.Value {
		if !a.has(ctx, x, y) {
			return lazy.Value{}
		}
		return m.at(ctx, x, y)
	})
}

// A Set is a subset of G × G.
type Set struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	g         *packed.Group
	has       func(ctx context.Context, x, y point) bool
	indicator *Function
}

func newSet(from lazy.Base, has func(ctx context.Context, x, y point) bool) *Set {
	return &Set{Base: lazy.Derive(from), g: lazy.Group(from), has: has}
}

// cheapSet is newSet for a test that is worth remembering only in a table.
func cheapSet(from lazy.Base, has func(ctx context.Context, x, y point) bool) *Set {
	if from.Tabulated() {
		has = lazy.NewMemo(lazy.Group(from), has).At
	}
	return newSet(from, has)
}

// NewSet returns the set that f describes, which is asked once about each
// point. With sampled, it is never tabulated.
func NewSet(space field.Space, sampled bool, f func(ctx context.Context, x, y field.Vector) (bool, error)) (*Set, error) {
	g, err := packed.NewGroup(space, sampled)
	if err != nil {
		return nil, err
	}
	memo := lazy.NewRecord(g, func(ctx context.Context, x, y point) bool { return lazy.Must(f(ctx, g.Vector(x), g.Vector(y))) })
	return newSet(lazy.NewBase(g, &memo.Count), memo.At), nil
}

// Contains reports whether (x, y) lies in the set.
func (a *Set) Contains(ctx context.Context, x, y field.Vector) (bool, error) {
	return ask(ctx, a.g, a.has, x, y)
}

// Sample returns a uniform member by rejection, the paper's sampler, or false
// if 65536 tries meet none.
func (a *Set) Sample(ctx context.Context, seed uint64) (x, y field.Vector, ok bool, err error) {
	defer lazy.Catch(&err)
	coins := packed.Toss(seed)
	for range 1 << 16 {
		if u, v := a.g.Random(&coins), a.g.Random(&coins); a.has(ctx, u, v) {
			return a.g.Vector(u), a.g.Vector(v), true, nil
		}
	}
	return x, y, false, nil
}

// Indicator returns the function that is 1 on the set and 0 off it.
func (a *Set) Indicator() *Function {
	if a.indicator == nil {
		a.indicator = newFunction(a.Base, func(ctx context.Context, x, y point) complex128 {
			if a.has(ctx, x, y) {
				return 1
			}
			return 0
		})
	}
	return a.indicator
}

// density is exact on a table, and else rough: it only goes into reports.
func (a *Set) density(ctx context.Context, seed uint64) float64 {
	members, count := 0, 0
	for x, y := range newPool(a.g, seed).grid(8, 16) {
		if count++; a.has(ctx, x, y) {
			members++
		}
	}
	return float64(members) / float64(count)
}
