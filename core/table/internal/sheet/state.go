package sheet

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// state reads a sheet of amplitudes. Any numbers make a state, so unlike a table
// they give no evidence for a layout, and a matrix is never flattened unasked.
func (r Reader) state(s *Sheet) (functions, error) {
	if r.Base == 0 {
		r.Base = 10
	}
	rows, columns := s.Rows(), s.Columns()
	density := r.densityMatrix(s)
	isTensor := s.Shape == Nested && columns == 2 && len(s.Parts) == 1
	switch {
	case r.Format == reading.Density && density.Read == nil:
		return nil, errors.New("the entries are no density matrix, which is square and Hermitian, with a positive trace")
	case r.Format == reading.Density:
		return density.Read()
	case r.Format == reading.List, isTensor:
		return r.list(s, reading.List)
	case rows == 1, columns == 1, s.Shape == Flat && density.Read == nil:
		return r.body(s, reading.List)
	case columns == 0:
		return reading.Choose("the numbers", r.gridLabels(s), reading.Propose(reading.Usual, "", "", func() (functions, error) { return r.list(s, reading.List) }))
	}
	what := fmt.Sprintf("%d rows of %d numbers", rows, columns)
	several := r.several(s)
	several.Evidence = min(several.Evidence, max(reading.Remote, reading.Stated.If(r.N > 0 && r.Fits(columns))))
	flat := max(reading.Remote, reading.Usual.If(density.Evidence == reading.Usual), reading.Evident.If(r.N > 0 && r.Fits(len(s.Cells))))
	proposals := []reading.Proposal{density, r.stateColumns(s), several,
		reading.Propose(flat, "the amplitudes of one state, row by row", "--format list", func() (functions, error) { return r.list(s, reading.List) }),
		reading.Fault(reading.Possible, fmt.Errorf("found %s, but a state is one row or column, or the two columns re and im", what))}
	if rows != columns {
		proposals = append(proposals, r.points(s))
	}
	return reading.Choose(what, proposals...)
}

// stateColumns proposes a row for each amplitude: perhaps an index, and then the number or its two parts.
func (r *Reader) stateColumns(s *Sheet) reading.Proposal {
	if s.Columns() > 3 || s.Shape == Nested && s.Parts != nil {
		return reading.Proposal{}
	}
	columns := s.allColumns()
	if keys := columns[0]; r.areKeys(keys) && (len(keys) > 2 || len(columns) == 3) {
		c := byRole{index: {{Cells: keys}}, value: {{Cells: columns[1]}}}
		if len(columns) == 3 {
			c[value], c[realPart], c[imaginaryPart] = nil, c[value], []Column{{Cells: columns[2]}}
		}
		return reading.Propose(reading.Evident, "amplitudes after an index", "--format csv", Noted("the first column is an index", func() (functions, error) {
			return r.readColumns(c, reading.CSV)
		}))
	}
	if len(columns) == 3 || r.survey(s.Cells).count[text.Imaginary] > 0 {
		return reading.Proposal{}
	}
	// Two rows of two may also be an index and its amplitudes, a gate, or a state with an axis for each qubit.
	e := reading.Usual
	if s.Rows() == 2 && (s.Shape != Bare || r.areKeys(columns[0])) {
		e = reading.Remote
	}
	p := r.realAndImaginary(s)
	p.Evidence, p.Flag = max(e, reading.Stated.If(r.Format == reading.CSV)), "--format csv"
	return p
}

// areKeys reports whether the cells are different natural numbers.
func (r *Reader) areKeys(cells []Span) bool {
	var keys []uint64
	for _, c := range cells {
		v, ok := r.natural(c, 10)
		if keys = append(keys, v); !ok {
			return false
		}
	}
	slices.Sort(keys)
	return len(slices.Compact(keys)) == len(cells)
}

// densityMatrix proposes that a Hermitian matrix is |ψ⟩⟨ψ|, and reads ψ. Without
// brackets around its rows it may as well be the state ψ ⊗ ψ, wrapped.
func (r *Reader) densityMatrix(s *Sheet) reading.Proposal {
	const (
		printed = 1e-3 // the error of an entry that has been rounded for print
		single  = 1e-6 // and of a whole matrix of trace 1 in single precision
	)
	side := s.Rows()
	if side != s.Columns() || !r.IsPower(side) {
		return reading.Proposal{}
	}
	at := func(i, j int) complex128 {
		v, _ := text.ParseNumber(r.At(s.Row(i)[j]), 10)
		return v.Z
	}
	trace, largest := 0.0, 0
	for i := range side {
		if trace += real(at(i, i)); real(at(i, i)) > real(at(largest, largest)) {
			largest = i
		}
		for j := range i + 1 {
			if cmplx.Abs(at(i, j)-cmplx.Conj(at(j, i))) > printed {
				return reading.Proposal{}
			}
		}
	}
	if trace <= 0 {
		return reading.Proposal{}
	}
	e := max(reading.Usual, reading.Evident.If(s.Shape != Bare && s.Shape != Flat && side > 2))
	return reading.Propose(e, "a density matrix", "--format density", func() (functions, error) {
		if _, err := r.entries(s.Cells, reading.Density); err != nil && r.N == 0 {
			return nil, err
		}
		// Each column of |ψ⟩⟨ψ| is a multiple of ψ.
		f, err := r.entries(s.column(largest), reading.Density)
		if err != nil {
			return nil, err
		}
		psi, distance := f.Phases, 0.0
		for i := range psi {
			psi[i] = at(i, largest) / complex(math.Sqrt(trace*real(at(largest, largest))), 0)
		}
		for k := range s.Cells {
			distance = math.Hypot(distance, cmplx.Abs(at(k/side, k%side)/complex(trace, 0)-psi[k/side]*cmplx.Conj(psi[k%side])))
		}
		if distance > single {
			return nil, fmt.Errorf("the density matrix is not that of a pure state, from which it differs by %.2g: "+
				"if only rounding did that, save it with more digits, or save its column %d alone", distance, largest+1)
		}
		return functions{f}, nil
	})
}
