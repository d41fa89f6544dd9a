package bindings

import (
	"fmt"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/field"
)

var dimOption = decl.Param{Name: "dim", Type: convert.N.Type, Required: true, Doc: "the dimension, at most n"}

func init() {
	decl.Register(
		&decl.Module{Name: "gl.flat", Summary: "Affine flats, which are also affine maps."},
		&decl.Class[field.Flat]{
			Name:    "Flat",
			Summary: "The points offset + y1*basis[1] + ... + yk*basis[k], with y as their coordinates.",
			Doc:     "A flat of dimension n is a change of basis.",
			Properties: spaceProperties(
				decl.Property[field.Flat]{Name: "dim", Type: "integer", Doc: "k", Get: func(f field.Flat) any { return f.Dim() }},
				decl.Property[field.Flat]{Name: "offset", Type: "gl.Vector", Doc: "the point at y = 0", Get: func(f field.Flat) any { return f.Offset }},
				decl.Property[field.Flat]{Name: "basis", Type: "gl.Matrix", Doc: "a direction a row", Get: func(f field.Flat) any { return f.Basis }},
			),
			Equal: func(a, b field.Flat) bool { return a.Offset.Equal(b.Offset) && a.Basis.Equal(b.Basis) },
		},
		&decl.Func{
			Name: "gl.flat.new", Summary: "Makes a flat from its directions and one of its points.",
			Example: `local F = gl.flat.new({{1, 1, 0}, {0, 0, 1}}, {offset = {1, 0, 0}})
assert(tostring(F:point{1, 1}) == "011")`,
			Params:  []decl.Param{rowsParam("the directions")},
			Options: append([]decl.Param{pointParam("offset", "the point at y = 0; the origin if absent")}, rowSpaceOptions...),
			Returns: "gl.Flat", Run: newFlat,
		},
		&decl.Func{
			Name: "gl.flat.random", Summary: "Draws a uniformly random flat.",
			Options: []decl.Param{convert.P, convert.N, dimOption, decl.Seed}, Returns: "gl.Flat",
			Run: inSpace(func(c *decl.Call, s field.Space) (any, error) {
				if err := checkDim(c, s); err != nil {
					return nil, err
				}
				r := convert.Rand(c)
				return await(c, func() any { return field.RandomFlat(s, c.Int("dim"), r) })
			}),
		},
		&decl.Func{
			Name: "Flat:point", Summary: "Gives the point with coordinates y.",
			Params: []decl.Param{pointParam("y", "k coordinates")}, Returns: "gl.Vector",
			Run: func(c *decl.Call) (any, error) {
				f := decl.Self[field.Flat](c)
				y, err := convert.Vector(c, "y", f.Domain())
				if err != nil {
					return nil, err
				}
				return f.Point(y), nil
			},
		},
		&decl.Func{
			Name: "Flat:points", Summary: "Gives all p^k points, a row each, in the order of a table.", Returns: "gl.Matrix",
			Run: func(c *decl.Call) (any, error) {
				f := decl.Self[field.Flat](c)
				if !f.Domain().SizeAtMost(convert.MaxEntries / max(f.Space().N(), 64)) {
					return nil, fmt.Errorf("the points of %v are past the limit of 2^28 coordinates", f)
				}
				return f.Points(), nil
			},
		},
		&decl.Func{
			Name: "Flat:contains", Summary: "Tells whether a point lies on the flat.",
			Params: []decl.Param{pointParam("x", "the point")}, Returns: "boolean",
			Run: atPoint(func(f field.Flat, x field.Vector) (any, error) {
				return field.Span(f.Basis).Contains(x.Sub(f.Offset)), nil
			}),
		},
		slowGetter("Flat:inverse", "Gives the change of basis that undoes this one, or nil if there is none.", "gl.Flat?",
			func(f field.Flat) any { return orNil(f.Inverse()) }),
	)
}

func init() {
	subspace := decl.Object("Subspace")
	decl.Register(
		&decl.Module{Name: "gl.subspace", Summary: "Linear subspaces of F_p^n."},
		&decl.Class[field.Subspace]{
			Name:    "Subspace",
			Summary: "A linear subspace of F_p^n. Two are equal when they hold the same vectors.",
			Properties: spaceProperties(
				decl.Property[field.Subspace]{Name: "dim", Type: "integer", Doc: "the dimension", Get: func(u field.Subspace) any { return u.Dim() }},
				decl.Property[field.Subspace]{Name: "basis", Type: "gl.Matrix", Doc: "in reduced row echelon form", Get: func(u field.Subspace) any { return u.Basis() }},
			),
			Equal: field.Subspace.Equal,
		},
		&decl.Func{
			Name: "gl.subspace.span", Summary: "Makes the subspace that vectors span.",
			Example: "local U = gl.subspace.span{{1, 1, 0}, {0, 1, 1}, {1, 0, 1}}\nassert(U.dim == 2 and U:orthogonal():contains{1, 1, 1})",
			Params:  []decl.Param{rowsParam("the vectors")}, Options: rowSpaceOptions, Returns: "gl.Subspace",
			Run: func(c *decl.Call) (any, error) {
				m, err := rowsArgument(c)
				if err != nil {
					return nil, err
				}
				return await(c, func() any { return field.Span(m) })
			},
		},
		&decl.Func{
			Name: "gl.subspace.random", Summary: "Draws a uniformly random subspace.",
			Options: []decl.Param{convert.P, convert.N, dimOption, decl.Seed}, Returns: "gl.Subspace",
			Run: inSpace(func(c *decl.Call, s field.Space) (any, error) {
				if err := checkDim(c, s); err != nil {
					return nil, err
				}
				r := convert.Rand(c)
				return await(c, func() any { return field.Span(field.RandomBasis(s, c.Int("dim"), r)) })
			}),
		},
		&decl.Func{
			Name: "Subspace:contains", Summary: "Tells whether a vector lies in the subspace.",
			Params: []decl.Param{pointParam("x", "the vector")}, Returns: "boolean",
			Run: atPoint(func(u field.Subspace, x field.Vector) (any, error) { return u.Contains(x), nil }),
		},
		&decl.Func{
			Name: "Subspace:reduce", Summary: "Gives a vector that depends only on the coset of x, and lies in it.",
			Params: []decl.Param{pointParam("x", "the vector")}, Returns: "gl.Vector",
			Run: atPoint(func(u field.Subspace, x field.Vector) (any, error) { return u.Reduce(x), nil }),
		},
		&decl.Func{
			Name: "Subspace:orthogonal", Summary: "Gives the vectors whose inner product with all of the subspace is 0.",
			Returns: "gl.Subspace", Run: squareSized(func(u field.Subspace) any { return u.Orthogonal() }),
		},
		&decl.Func{
			Name: "Subspace.__add", Summary: "Gives the smallest subspace that contains both.",
			Params: operands(subspace, subspace), Returns: "gl.Subspace",
			Run: inOneSpace("left", "right", func(u, w field.Subspace) (any, error) { return u.Sum(w), nil }),
		},
		&decl.Func{
			Name: "Subspace:intersect", Summary: "Gives the vectors that lie in both.",
			Params: []decl.Param{{Name: "other", Type: subspace, Doc: "another subspace"}}, Returns: "gl.Subspace",
			Run: inOneSpace("self", "other", func(u, w field.Subspace) (any, error) {
				if err := convert.CheckSize(u.Space().N(), u.Space().N()); err != nil {
					return nil, err
				}
				return u.Intersect(w), nil
			}),
		},
	)
}

// inOneSpace adapts a function of two objects that must have the same space.
func inOneSpace[T interface{ Space() field.Space }](first, second string, run func(a, b T) (any, error)) func(*decl.Call) (any, error) {
	return func(c *decl.Call) (any, error) {
		a, b := decl.Get[T](c, first), decl.Get[T](c, second)
		if err := convert.SameSpace(a.Space(), b.Space()); err != nil {
			return nil, err
		}
		return decl.Await(c, func() (any, error) { return run(a, b) })
	}
}

// checkDim checks the option dim.
func checkDim(c *decl.Call, s field.Space) error {
	if c.Int("dim") > s.N() {
		return c.Errorf("dim", "want at most n = %d, got %d", s.N(), c.Int("dim"))
	}
	return convert.CheckSize(c.Int("dim"), s.N())
}

func newFlat(c *decl.Call) (any, error) {
	basis, err := rowsArgument(c)
	if err != nil {
		return nil, err
	}
	if _, err := columnSpace(basis); err != nil {
		return nil, err
	}
	if !c.Has("offset") {
		return field.Flat{Offset: basis.Space().Zero(), Basis: basis}, nil
	}
	offset, err := convert.Vector(c, "offset", basis.Space())
	return field.Flat{Offset: offset, Basis: basis}, err
}

var flatParam = decl.Param{Name: "flat", Type: decl.Object("Flat"), Doc: "a flat of the same space"}

// flatArgument returns flatParam, which must lie in s.
func flatArgument(c *decl.Call, s field.Space) (field.Flat, error) {
	flat := decl.Get[field.Flat](c, "flat")
	if flat.Space() != s {
		return flat, c.Errorf("flat", "want a flat of %v, got one of %v", s, flat.Space())
	}
	return flat, nil
}
