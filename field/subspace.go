package field

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// Subspace is a linear subspace of F_p^n. It never changes once made.
type Subspace struct {
	basis  Matrix // in reduced row echelon form
	pivots []int
}

// Span returns the subspace that the rows of m span.
func Span(m Matrix) Subspace {
	basis, pivots := m.Echelon()
	return Subspace{basis, pivots}
}

// Space returns the space that u lies in.
func (u Subspace) Space() Space { return u.basis.space }

// Dim returns the dimension.
func (u Subspace) Dim() int { return u.basis.rows }

// Basis returns a copy of the basis in reduced row echelon form.
func (u Subspace) Basis() Matrix { return u.basis.Clone() }

// Reduce returns the member of the coset v + u that is 0 wherever a row of
// Basis has its leading 1.
func (u Subspace) Reduce(v Vector) Vector {
	u.Space().mustEqual(v.space)
	v = v.Clone()
	for i, col := range u.pivots {
		if c := v.At(col); c != 0 {
			v.AddScaled(-c, u.basis.Row(i))
		}
	}
	return v
}

// Contains reports whether v lies in u.
func (u Subspace) Contains(v Vector) bool { return u.Reduce(v).IsZero() }

// Equal reports whether u and w are the same subspace.
func (u Subspace) Equal(w Subspace) bool { return u.basis.Equal(w.basis) }

// Random returns a uniformly random member.
func (u Subspace) Random(r *rand.Rand) Vector {
	return u.basis.VecMul(u.Space().WithDim(u.Dim()).Random(r))
}

// Sum returns the smallest subspace that contains u and w.
func (u Subspace) Sum(w Subspace) Subspace { return Span(u.basis.Stack(w.basis)) }

// Intersect returns the vectors common to u and w.
func (u Subspace) Intersect(w Subspace) Subspace {
	return u.Orthogonal().Sum(w.Orthogonal()).Orthogonal()
}

// Complement returns the standard basis vectors that extend Basis to a basis
// of the whole space.
func (u Subspace) Complement() Matrix {
	rest := NewMatrix(u.Space(), u.Space().n-u.Dim())
	row := 0
	for col := range u.Space().n {
		if _, isPivot := slices.BinarySearch(u.pivots, col); !isPivot {
			rest.Row(row).Set(col, 1)
			row++
		}
	}
	return rest
}

// Orthogonal returns the vectors whose inner product with all of u is 0.
func (u Subspace) Orthogonal() Subspace {
	normals := u.Complement()
	for j := range normals.rows {
		normal := normals.Row(j)
		free := normal.Leading()
		for i, col := range u.pivots {
			normal.Set(col, -u.basis.Row(i).At(free))
		}
	}
	return Span(normals)
}

// String describes u by its dimension.
func (u Subspace) String() string {
	return fmt.Sprintf("subspace of dimension %d in %v", u.Dim(), u.Space())
}
