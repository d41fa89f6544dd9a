// Package sample draws random points, cubes and members of sets in F_p^n.
// A random flat is field.RandomFlat.
package sample

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/field"
)

// Points returns independent uniform points of s.
func Points(s field.Space, count int, r *rand.Rand) field.Points {
	return field.RandomMatrix(s, count, r)
}

// OnFlat returns independent uniform points of a flat.
func OnFlat(flat field.Flat, count int, r *rand.Rand) field.Points {
	points := field.NewMatrix(flat.Space(), count)
	flat.Mapper().Apply(points, Points(flat.Domain(), count, r))
	return points
}

// MaxCubeDim is the largest dimension of a Cube.
const MaxCubeDim = 20

// Cube returns the 2^k vertices x + ω·h of a random cube, as in the definition
// of the U^k norm: x and the k directions h are independent and uniform, and
// the bits of a vertex's index are ω.
func Cube(s field.Space, k int, r *rand.Rand) (field.Points, error) {
	if k < 0 || k > MaxCubeDim || s.N()<<k > 1<<30 {
		return field.Points{}, fmt.Errorf("a cube's dimension runs from 0 to %d, with at most 2^30 coordinates in all, not %d", MaxCubeDim, k)
	}
	vertices := field.NewMatrix(s, 1<<k)
	vertices.Row(0).Randomize(r)
	for j := range k {
		h := s.Random(r)
		for i := range 1 << j {
			vertex := vertices.Row(1<<j | i)
			vertex.CopyFrom(vertices.Row(i))
			vertex.AddScaled(1, h)
		}
	}
	return vertices, nil
}

// Set tests points for membership, writing an answer for each to dst.
type Set func(ctx context.Context, dst []bool, points field.Points) error

// ErrSparse means that rejection sampling ran out of tries.
var ErrSparse = errors.New("the set is too sparse to sample")

// Members returns count independent uniform members of a set in s, by
// rejection, and the number of points that it tested. It never tests a point
// after the last member, so count/tested estimates the set's density. After
// maxTries tests it returns the members so far, and ErrSparse.
func Members(ctx context.Context, s field.Space, set Set, count, maxTries int, r *rand.Rand) (members field.Points, tested int, err error) {
	members = field.NewMatrix(s, 0)
	for members.Rows() < count {
		if err := ctx.Err(); err != nil {
			return members, tested, err
		}
		batch := min(count-members.Rows(), maxTries-tested, 4096)
		if batch <= 0 {
			return members, tested, fmt.Errorf("%w: %d of %d members found in %d tries", ErrSparse, members.Rows(), count, tested)
		}
		points, inside := Points(s, batch, r), make([]bool, batch)
		if err := set(ctx, inside, points); err != nil {
			return members, tested, err
		}
		tested += batch
		for i, ok := range inside {
			if ok {
				members = members.Append(points.Row(i))
			}
		}
	}
	return members, tested, nil
}
