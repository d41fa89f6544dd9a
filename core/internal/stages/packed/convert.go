package packed

import (
	"fmt"

	"github.com/cubicgl/cubicgl/field"
)

// Pack returns v as a Point.
func (g *Group) Pack(v field.Vector) (Point, error) {
	if v.Space() != g.Space {
		return 0, fmt.Errorf("a vector of %v where one of %v is needed", v.Space(), g.Space)
	}
	if g.P == 2 {
		return Point(v.Words()[0]), nil
	}
	var x Point
	for i := range g.N {
		x += Point(v.At(i)) * g.Unit(i)
	}
	return x, nil
}

// Vector returns x as a new vector.
func (g *Group) Vector(x Point) field.Vector {
	v := g.Space.Zero()
	g.store(v, x)
	return v
}

func (g *Group) store(v field.Vector, x Point) {
	if g.P == 2 {
		v.Words()[0] = uint64(x)
		return
	}
	for i := range g.N {
		v.Set(i, g.Digit(x, i))
	}
}

// Rows returns the matrix with the given rows.
func (g *Group) Rows(rows []Point) field.Matrix {
	m := field.NewMatrix(g.Space, len(rows))
	for i, x := range rows {
		g.store(m.Row(i), x)
	}
	return m
}

// Matrix returns the matrix M with M·x = l(x).
func (g *Group) Matrix(l Linear) field.Matrix { return g.Rows(g.Transpose(l)) }

// PackMatrix undoes Matrix.
func (g *Group) PackMatrix(m field.Matrix) (Linear, error) {
	if m.Space() != g.Space || m.Rows() != g.N {
		return nil, fmt.Errorf("a matrix with %d rows in %v where a square one on %v is needed", m.Rows(), m.Space(), g.Space)
	}
	rows := make(Linear, g.N)
	for i := range rows {
		rows[i], _ = g.Pack(m.Row(i)) // the space was checked above
	}
	return g.Transpose(rows), nil
}

// Same returns an error unless other is the same space.
func (g *Group) Same(other field.Space) error {
	if other != g.Space {
		return fmt.Errorf("the arguments are on different spaces, %v and %v", g.Space, other)
	}
	return nil
}
