package bilinear_test

import (
	"context"
	"iter"
	"math"
	"testing"

	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

type vector = field.Vector

var ctx = context.Background()

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %g, want %g", what, got, want)
	}
}

func points(space field.Space) []vector {
	size, _ := space.Size()
	list := make([]vector, size)
	for i := range list {
		list[i] = space.At(i)
	}
	return list
}

func pairs(space field.Space) iter.Seq2[vector, vector] {
	return func(yield func(x, y vector) bool) {
		list := points(space)
		for i := range len(list) * len(list) {
			if !yield(list[i%len(list)], list[i/len(list)]) {
				return
			}
		}
	}
}

// coin returns a number in [0, 1) that depends only on its arguments.
func coin(seed uint64, at ...vector) float64 {
	for _, v := range at {
		seed = rng.Derive(seed, v.Words()...)
	}
	return float64(seed>>11) / (1 << 53)
}

// A tensor is a bilinear map: its value is x·Σ y_j M_j.
type tensor struct {
	slices []field.Matrix
	rows   map[string]field.Matrix // the sums, by y
}

func randomTensor(space field.Space, seed uint64) tensor {
	t := tensor{rows: map[string]field.Matrix{}}
	for j := range uint64(space.N()) {
		t.slices = append(t.slices, field.RandomMatrix(space, space.N(), rng.New(seed, j)))
	}
	return t
}

func (t tensor) at(x, y vector) vector {
	row, ok := t.rows[y.Key()]
	if !ok {
		row = field.NewMatrix(y.Space(), len(t.slices))
		for j, m := range t.slices {
			row.AddScaled(y.At(j), m)
		}
		t.rows[y.Key()] = row
	}
	return row.VecMul(x)
}

// noisy returns the map with a share of its values changed.
func (t tensor) noisy(share float64) func(x, y vector) vector {
	return func(x, y vector) vector {
		z := t.at(x, y)
		if c := coin(7, x, y); c < share {
			size, _ := x.Space().Size()
			return z.Add(x.Space().At(1 + int(c/share*float64(size-1))))
		}
		return z
	}
}

func everywhere(_, _ vector) bool { return true }

func newMap(space field.Space, sampled bool, in func(x, y vector) bool, f func(x, y vector) vector) *bilinear.Map {
	return must.Get(bilinear.NewMap(space, sampled, func(_ context.Context, x, y vector) (vector, bool, error) {
		if !in(x, y) {
			return vector{}, false, nil
		}
		return f(x, y), true, nil
	}))
}

func newSet(space field.Space, sampled bool, in func(x, y vector) bool) *bilinear.Set {
	return must.Get(bilinear.NewSet(space, sampled, func(_ context.Context, x, y vector) (bool, error) { return in(x, y), nil }))
}

func newForms(space field.Space, f func(x, y vector) []int) *bilinear.Forms {
	return must.Get(bilinear.NewForms(ctx, space, func(_ context.Context, x, y vector) ([]int, error) { return f(x, y), nil }))
}

// cellAtZero returns the cell of the origin in the decomposition by f.
func cellAtZero(space field.Space, f func(x, y vector) []int) *bilinear.BohrSet {
	return must.Get(must.Get(bilinear.Decompose(ctx, newForms(space, f), 0)).Cell(space.Zero(), space.Zero()))
}

func noForms(_, _ vector) []int { return nil }
func dot(x, y vector) []int     { return []int{x.Dot(y)} }

func orthogonal(x, y vector) bool { return x.Dot(y) == 0 }

// has reports whether m has the value want at (x, y).
func has(m *bilinear.Map, x, y, want vector) bool {
	z, ok, err := m.At(ctx, x, y)
	return must.Get(ok, err) && z.Equal(want)
}

// A law weighs the points of G, by their indices.
type law map[int]float64

// A lawField is a law at each point of G × G, by the indices of x and y.
type lawField map[[2]int]law

func certain(space field.Space, in func(x, y vector) bool, f func(x, y vector) vector) lawField {
	laws := lawField{}
	for x, y := range pairs(space) {
		if in(x, y) {
			laws[[2]int{x.Index(), y.Index()}] = law{f(x, y).Index(): 1}
		}
	}
	return laws
}

// box sums over all vertical parallelograms, and leaves out the axes.
func (f lawField) box(space field.Space) lawField {
	all, result := points(space), lawField{}
	add := func(sum, a, b law) {
		for i, u := range a {
			for j, v := range b {
				sum[all[i].Sub(all[j]).Index()] += u * v
			}
		}
	}
	for _, h := range all[1:] {
		edges := make([]law, len(all))
		for i := range all {
			edges[i] = law{}
			for j, y := range all {
				add(edges[i], f[[2]int{i, j}], f[[2]int{i, y.Add(h).Index()}])
			}
		}
		for _, w := range all[1:] {
			sum := law{}
			for i, x := range all {
				add(sum, edges[i], edges[x.Add(w).Index()])
			}
			result[[2]int{w.Index(), h.Index()}] = sum
		}
	}
	return result
}

func (l law) mass() (sum float64) {
	for _, v := range l {
		sum += v
	}
	return sum
}

// respected returns the share of the pairs of parallelograms with equal values.
func (f lawField) respected() float64 {
	var equal, all float64
	for _, l := range f {
		for _, v := range l {
			equal += v * v
		}
		all += l.mass() * l.mass()
	}
	return equal / all
}
