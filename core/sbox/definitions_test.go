package sbox

import (
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

// naive computes each figure straight from its definition.
type naive struct {
	in, out field.Space
	xs, ys  []field.Vector // all inputs, and all outputs
	s       func(x field.Vector) field.Vector
}

func allOf(s field.Space) (points []field.Vector) {
	for size, _ := s.Size(); len(points) < size; {
		points = append(points, s.At(len(points)))
	}
	return points
}

func newNaive(b Box) naive {
	d := naive{in: b.Inputs, out: b.Inputs.WithDim(b.Outputs)}
	d.xs, d.ys = allOf(d.in), allOf(d.out)
	d.s = func(x field.Vector) field.Vector { return d.ys[b.Entries[x.Index()]] }
	return d
}

func hamming(v field.Vector) int {
	return len(slices.DeleteFunc(v.Ints(), func(c int) bool { return c == 0 }))
}

func (d naive) count(holds func(x field.Vector) bool) (count int) {
	for _, x := range d.xs {
		if holds(x) {
			count++
		}
	}
	return count
}

func (d naive) cell(kind TableKind, a, b field.Vector) int {
	inverse := func(y field.Vector) field.Vector {
		return d.xs[slices.IndexFunc(d.xs, func(x field.Vector) bool { return d.s(x).Equal(y) })]
	}
	switch kind {
	case DDT:
		return d.count(func(x field.Vector) bool { return d.s(x.Add(a)).Sub(d.s(x)).Equal(b) })
	case LAT:
		return d.count(func(x field.Vector) bool { return a.Dot(x) == b.Dot(d.s(x)) }) - len(d.xs)/2
	}
	return d.count(func(x field.Vector) bool { return inverse(d.s(x.Add(a)).Add(b)).Sub(inverse(d.s(x).Add(b))).Equal(a) })
}

func (d naive) uniformity(kind TableKind, columns []field.Vector) (largest int) {
	for _, a := range d.xs[1:] {
		for _, b := range columns {
			largest = max(largest, d.cell(kind, a, b))
		}
	}
	return largest
}

func (d naive) balanced() bool {
	return !slices.ContainsFunc(d.ys, func(y field.Vector) bool {
		return d.count(func(x field.Vector) bool { return d.s(x).Equal(y) })*len(d.ys) != len(d.xs)
	})
}

func (d naive) branchNumbers() (differential, linear int) {
	differential, linear = math.MaxInt, math.MaxInt
	for i, x := range d.xs {
		for _, other := range d.xs[:i] {
			differential = min(differential, hamming(x.Sub(other))+hamming(d.s(x).Sub(d.s(other))))
		}
		for _, b := range d.ys[1:] {
			counts := make([]int, d.in.P())
			for _, point := range d.xs {
				counts[d.in.Mod(b.Dot(d.s(point))-x.Dot(point))]++
			}
			if slices.Min(counts) != slices.Max(counts) {
				linear = min(linear, hamming(x)+hamming(b))
			}
		}
	}
	return differential, linear
}

// correlationImmunity is the most inputs that can be fixed, in any way, without
// changing the distribution of the output.
func (d naive) correlationImmunity() int {
	immunity := d.in.N()
	for _, pattern := range d.xs { // its non-zero places are the inputs to fix
		for _, at := range d.xs {
			agrees := func(x field.Vector) bool {
				for i, fixed := range pattern.Ints() {
					if fixed != 0 && x.At(i) != at.At(i) {
						return false
					}
				}
				return true
			}
			y := d.s(at)
			overall := d.count(func(x field.Vector) bool { return d.s(x).Equal(y) })
			within := d.count(func(x field.Vector) bool { return agrees(x) && d.s(x).Equal(y) })
			if within*len(d.xs) != overall*d.count(agrees) {
				immunity = min(immunity, hamming(pattern)-1)
			}
		}
	}
	return immunity
}

// monomialValues returns a row for each monomial of at most the degree, with its value at each point.
func monomialValues(s field.Space, points []field.Vector, degree int) field.Matrix {
	rows := field.NewMatrix(s.WithDim(len(points)), 0)
	for _, powers := range allOf(s) {
		row, total := rows.Space().Zero(), 0
		for _, e := range powers.Ints() {
			total += e
		}
		if total > degree {
			continue
		}
		for i, x := range points {
			value := 1
			for v, e := range powers.Ints() {
				for range e {
					value = value * x.At(v) % s.P()
				}
			}
			row.Set(i, value)
		}
		rows = rows.Append(row)
	}
	return rows
}

// nonlinearity tries every polynomial, or returns -1 if they are too many.
func (d naive) nonlinearity(order int) int {
	code := monomialValues(d.in, d.xs, order)
	messages := d.in.WithDim(code.Rows())
	if !messages.SizeAtMost(1 << 11) {
		return -1
	}
	least := len(d.xs)
	for _, b := range d.ys[1:] {
		component := code.Space().Zero()
		for i, x := range d.xs {
			component.Set(i, b.Dot(d.s(x)))
		}
		for _, message := range allOf(messages) {
			least = min(least, hamming(code.VecMul(message).Sub(component)))
		}
	}
	return least
}

// equations returns the least degree of a non-zero polynomial that vanishes on the points, and how many do.
func equations(s field.Space, points []field.Vector) (degree, count int) {
	for ; len(points) > 0; degree++ {
		if values := monomialValues(s, points, degree); values.Rank() < values.Rows() {
			return degree, values.Rows() - values.Rank()
		}
		if degree == s.N() {
			return math.MaxInt, 0
		}
	}
	return 0, 1
}

func (d naive) algebraicImmunity() int {
	least := math.MaxInt
	for _, b := range d.ys[1:] {
		for value := range 2 {
			degree, _ := equations(d.in, slices.DeleteFunc(slices.Clone(d.xs), func(x field.Vector) bool { return b.Dot(d.s(x)) != value }))
			least = min(least, degree)
		}
	}
	return least
}

func (d naive) graphEquations() (degree, count int) {
	both := d.in.WithDim(d.in.N() + d.out.N())
	var graph []field.Vector
	for _, x := range d.xs {
		point, _ := both.Vector(append(x.Ints(), d.s(x).Ints()...)...)
		graph = append(graph, point)
	}
	return equations(both, graph)
}
