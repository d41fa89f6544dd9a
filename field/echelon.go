package field

import "github.com/cubicgl/cubicgl/internal/kernel"

// eliminate brings m to row echelon form, in place, and returns the column of
// each non-zero row's leading 1.
func (m Matrix) eliminate(reduced bool) (pivots []int) {
	if len(m.w) == 0 {
		return nil
	}
	if m.space.p == 2 {
		return kernel.Echelon(m.w, m.rows, m.space.n, m.space.words(), reduced)
	}
	for col := 0; col < m.space.n && len(pivots) < m.rows; col++ {
		top := len(pivots)
		source := top
		for source < m.rows && m.Row(source).At(col) == 0 {
			source++
		}
		if source == m.rows {
			continue
		}
		pivot := m.Row(source).Scale(m.space.Inv(m.Row(source).At(col)))
		m.Row(source).CopyFrom(m.Row(top))
		m.Row(top).CopyFrom(pivot)
		for i := range m.rows {
			if c := m.Row(i).At(col); c != 0 && (i > top || i < top && reduced) {
				m.Row(i).AddScaled(-c, pivot)
			}
		}
		pivots = append(pivots, col)
	}
	return pivots
}

// Echelon returns the non-zero rows of m's reduced row echelon form, and the
// column of each one's leading 1.
func (m Matrix) Echelon() (Matrix, []int) {
	e := m.Clone()
	pivots := e.eliminate(true)
	return e.Slice(0, len(pivots)), pivots
}

// Rank returns the rank of m.
func (m Matrix) Rank() int { return len(m.Clone().eliminate(false)) }

// solveAll returns X with m·X = b and every free unknown 0, and the rank of m.
func (m Matrix) solveAll(b Matrix) (x Matrix, rank int, ok bool) {
	m.space.WithDim(m.rows).mustEqual(b.space.WithDim(b.rows))
	// The right side starts on a word boundary, so rows are moved whole.
	left, perWord := m.space.words(), 8
	if m.space.p == 2 {
		perWord = 64
	}
	both := NewMatrix(m.space.WithDim(left*perWord+b.space.n), m.rows)
	for i := range m.rows {
		copy(both.Row(i).w, m.Row(i).w)
		copy(both.Row(i).w[left:], b.Row(i).w)
	}
	x = NewMatrix(b.space, m.space.n)
	pivots := both.eliminate(true)
	for i, col := range pivots {
		if col >= m.space.n {
			return Matrix{}, i, false
		}
		copy(x.Row(col).w, both.Row(i).w[left:])
	}
	return x, len(pivots), true
}

// Solve returns an x with m·x = b, or false if there is none. All solutions
// are x plus Kernel.
func (m Matrix) Solve(b Vector) (Vector, bool) {
	x, _, ok := m.solveAll(Matrix{b.space, 1, b.w}.T())
	if !ok {
		return Vector{}, false
	}
	return x.T().Row(0), true
}

// Inverse returns the inverse of m, or false if m is not square or is singular.
func (m Matrix) Inverse() (Matrix, bool) {
	if m.rows != m.space.n {
		return Matrix{}, false
	}
	x, rank, ok := m.solveAll(Identity(m.space))
	return x, ok && rank == m.rows
}

// Kernel returns the subspace of all x with m·x = 0.
func (m Matrix) Kernel() Subspace { return Span(m).Orthogonal() }
