package field

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Matrix is a matrix over F_p, stored as its rows one after another, each laid
// out as a Vector. Like a slice it refers to its storage.
type Matrix struct {
	space Space // of the rows
	rows  int
	w     []uint64
}

// Points is a batch of points, one in each row.
type Points = Matrix

// NewMatrix returns a zero matrix whose rows lie in s.
func NewMatrix(s Space, rows int) Matrix {
	return Matrix{s, rows, make([]uint64, rows*s.words())}
}

// MatrixOf returns the matrix with copies of the given rows, which must lie in s.
func MatrixOf(s Space, rows ...Vector) (Matrix, error) {
	for i, row := range rows {
		if row.space != s {
			return Matrix{}, fmt.Errorf("row %d lies in %v, not in %v", i+1, row.space, s)
		}
	}
	m := NewMatrix(s, len(rows))
	for i, row := range rows {
		m.Row(i).CopyFrom(row)
	}
	return m, nil
}

// Identity returns the identity matrix on s.
func Identity(s Space) Matrix {
	m := NewMatrix(s, s.n)
	for i := range s.n {
		m.Row(i).Set(i, 1)
	}
	return m
}

// RandomMatrix returns a matrix whose rows are uniformly random points of s.
func RandomMatrix(s Space, rows int, r *rand.Rand) Matrix {
	m := NewMatrix(s, rows)
	for i := range rows {
		m.Row(i).Randomize(r)
	}
	return m
}

// RandomBasis returns k <= n uniformly random independent rows.
func RandomBasis(s Space, k int, r *rand.Rand) Matrix {
	if k > s.n {
		panic("field: more independent vectors than dimensions")
	}
	for {
		if m := RandomMatrix(s, k, r); m.Rank() == k {
			return m
		}
	}
}

// Space returns the space that the rows lie in.
func (m Matrix) Space() Space { return m.space }

// Rows returns the number of rows.
func (m Matrix) Rows() int { return m.rows }

// Cols returns the number of columns.
func (m Matrix) Cols() int { return m.space.n }

// Words returns m's storage, in the layout described at Matrix.
func (m Matrix) Words() []uint64 { return m.w }

// Row returns row i, sharing m's storage.
func (m Matrix) Row(i int) Vector {
	stride := m.space.words()
	return Vector{m.space, m.w[i*stride : (i+1)*stride : len(m.w)]}
}

// Slice returns rows lo..hi-1, sharing m's storage.
func (m Matrix) Slice(lo, hi int) Matrix {
	stride := m.space.words()
	return Matrix{m.space, hi - lo, m.w[lo*stride : hi*stride : len(m.w)]}
}

// Append returns m with a copy of v as one more row. As with the built-in
// append, the result may share m's storage.
func (m Matrix) Append(v Vector) Matrix {
	m.space.mustEqual(v.space)
	return Matrix{m.space, m.rows + 1, append(m.w, v.w...)}
}

// Stack returns a new matrix with the rows of m above those of o.
func (m Matrix) Stack(o Matrix) Matrix {
	m.space.mustEqual(o.space)
	return Matrix{m.space, m.rows + o.rows, slices.Concat(m.w, o.w)}
}

// Clone returns a copy of m with its own storage.
func (m Matrix) Clone() Matrix { return Matrix{m.space, m.rows, slices.Clone(m.w)} }

// Equal reports whether m and o have the same shape and entries.
func (m Matrix) Equal(o Matrix) bool {
	return m.space == o.space && m.rows == o.rows && slices.Equal(m.w, o.w)
}

// AddScaled adds c*o to m, in place.
func (m Matrix) AddScaled(c int, o Matrix) {
	m.space.WithDim(m.rows).mustEqual(o.space.WithDim(o.rows))
	for i := range m.rows {
		m.Row(i).AddScaled(c, o.Row(i))
	}
}

// T returns the transpose.
func (m Matrix) T() Matrix {
	t := NewMatrix(m.space.WithDim(m.rows), m.space.n)
	for i := range m.rows {
		for j, c := range m.Row(i).nonZero {
			t.Row(j).Set(i, c)
		}
	}
	return t
}

// MulVec returns the column vector m·v.
func (m Matrix) MulVec(v Vector) Vector {
	product := m.space.WithDim(m.rows).Zero()
	for i := range m.rows {
		product.Set(i, m.Row(i).Dot(v))
	}
	return product
}

// VecMul returns the row vector v·m: the combination of m's rows that v gives.
func (m Matrix) VecMul(v Vector) Vector {
	m.space.WithDim(m.rows).mustEqual(v.space)
	product := m.space.Zero()
	for i, c := range v.nonZero {
		product.AddScaled(c, m.Row(i))
	}
	return product
}

// Mul returns the product m·o.
func (m Matrix) Mul(o Matrix) Matrix {
	product := NewMatrix(o.space, m.rows)
	newMapper(Flat{o.space.Zero(), o}, m.rows).Apply(product, m)
	return product
}

// String writes a row on each line.
func (m Matrix) String() string {
	lines := make([]string, m.rows)
	for i := range lines {
		lines[i] = m.Row(i).String()
	}
	return strings.Join(lines, "\n")
}
