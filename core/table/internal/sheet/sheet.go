// Package sheet reads rows of numbers, wherever they were found.
//
// The same rows can be many tables, so each layout proposes a reading with its
// evidence, and reading.Choose decides. That happens twice. The frame (frame.go,
// points.go) says which cells are labels, an index or coordinates; the body
// (body.go, strings.go) says how the rest make functions. Where names give the
// columns their roles, columns.go takes the place of both; for amplitudes, state.go does.
package sheet

import (
	"fmt"
	"slices"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

type (
	// A Span is a cell of a sheet.
	Span      = text.Span
	functions = []*reading.Function
)

// A Reader reads the sheets of one text.
type Reader struct {
	reading.Request
	text.Source
	Factor float64 // by which every entry is multiplied, unless it is 0
}

// A Shape says what, beside its line breaks, tells a sheet's rows apart.
type Shape uint8

const (
	Bare     Shape = iota // nothing
	Flat                  // one pair of brackets holds all: the line breaks mean nothing
	Nested                // brackets hold each row, and others hold all
	Separate              // brackets hold each row
)

// A Sheet is rows of cells that hold numbers.
type Sheet struct {
	Cells []Span
	Shape Shape
	Parts []int  // where a blank line, or a bracket around several rows, starts another part
	Name  string // of an array in code
	ends  []uint32
}

// Rows returns the number of rows.
func (s *Sheet) Rows() int { return len(s.ends) }

// Row returns the cells of a row.
func (s *Sheet) Row(i int) []Span {
	if i == 0 {
		return s.Cells[:s.ends[0]]
	}
	return s.Cells[s.ends[i-1]:s.ends[i]]
}

// AddRow appends a row, unless it is empty.
func (s *Sheet) AddRow(row []Span) {
	if len(row) > 0 {
		s.Cells = append(s.Cells, row...)
		s.ends = append(s.ends, uint32(len(s.Cells)))
	}
}

// Columns returns the common length of the rows, or 0 if they differ.
func (s *Sheet) Columns() int {
	for i, end := range s.ends {
		if int(end) != (i+1)*int(s.ends[0]) {
			return 0
		}
	}
	return int(s.ends[0])
}

// column returns cell j of each row.
func (s *Sheet) column(j int) []Span {
	column := make([]Span, s.Rows())
	for i := range column {
		column[i] = s.Row(i)[j]
	}
	return column
}

// allColumns returns the columns of a sheet whose rows have one length.
func (s *Sheet) allColumns() (columns [][]Span) {
	for j := range s.Columns() {
		columns = append(columns, s.column(j))
	}
	return columns
}

// without returns s less its first rows and columns.
func (s *Sheet) without(rows, columns int) *Sheet {
	rest := &Sheet{Shape: s.Shape}
	for i := rows; i < s.Rows(); i++ {
		rest.AddRow(s.Row(i)[columns:])
	}
	return rest
}

// unit returns the size of a sheet's parts if they are all of one size, and else that of its rows.
func (s *Sheet) unit() int {
	for i, start := range append(slices.Clip(s.Parts), len(s.Cells)) {
		if len(s.Parts) == 0 || start != (i+1)*s.Parts[0] {
			return s.Columns()
		}
	}
	return s.Parts[0]
}

// OddRow returns a remark on the first row, other than the last, whose length
// is not the usual one.
func (r *Reader) OddRow(s *Sheet) string {
	if s.Rows() < 3 {
		return ""
	}
	usual := len(s.Row(1))
	if len(s.Row(0)) == len(s.Row(2)) {
		usual = len(s.Row(0))
	}
	for i := range s.Rows() - 1 {
		if row := s.Row(i); len(row) != usual {
			return fmt.Sprintf("; line %d has %d where others have %d", r.Line(row[0]), len(row), usual)
		}
	}
	return ""
}

// Noted returns a reading that adds a note to each function of another.
func Noted(note string, read func() (functions, error)) func() (functions, error) {
	return func() (functions, error) {
		all, err := read()
		for _, f := range all {
			f.Notes = append([]string{note}, f.Notes...)
		}
		return all, err
	}
}

// natural returns the value of a cell if it is an integer from 0 up.
func (r *Reader) natural(c Span, base int) (uint64, bool) {
	v, ok := text.ParseNumber(r.At(c), base)
	return v.Size, ok && v.Whole && !v.Negative
}

func (r *Reader) usualBases() []int { return []int{10, 16, r.Prime} }

// permutes reports whether the cells, read in a base, are 0 to len(cells)-1 in some order.
func (r *Reader) permutes(cells []Span, base int) bool {
	return reading.IsPermutation(len(cells), func(i int) (uint64, bool) { return r.natural(cells[i], base) })
}

// IsBijection reports whether the cells are a permutation in some usual base.
func (r *Reader) IsBijection(cells []Span) bool {
	return slices.ContainsFunc(r.usualBases(), func(base int) bool { return r.permutes(cells, base) })
}

// Below reports whether every entry is a whole number below a bound.
func (r *Reader) Below(cells []Span, bound int) bool {
	base, err := r.baseOf(cells, r.survey(cells))
	return err == nil && !slices.ContainsFunc(cells, func(c Span) bool {
		v, ok := r.natural(c, base)
		return !ok || v >= uint64(bound)
	})
}

// progression returns the step of cells that count up evenly from 0 or 1 in
// some usual base, but for at most the given number of wrong steps; or else 0.
func (r *Reader) progression(cells []Span, slips int) int {
	for _, base := range r.usualBases() {
		previous, ok := r.natural(cells[0], base)
		step, wrong := uint64(1), 0
		for i := 1; ok && i < len(cells) && wrong <= slips; i++ {
			v, isNumber := r.natural(cells[i], base)
			if i == 1 && slips == 0 {
				step = v - previous
			}
			if !isNumber || v != previous+step {
				wrong++
			}
			previous = v
		}
		if first, _ := r.natural(cells[0], base); ok && first <= 1 && wrong <= slips && step > 0 && step <= reading.MaxCells {
			return int(step)
		}
	}
	return 0
}

// CountsUp reports whether the cells are 0, 1, 2, ... or 1, 2, 3, ...
func (r *Reader) CountsUp(cells []Span) bool { return r.progression(cells, 0) == 1 }

// mostlyCountsUp reports whether at least three in four cells are one more than the one before.
func (r *Reader) mostlyCountsUp(cells []Span) bool {
	return r.progression(cells, (len(cells)-1)/4) == 1
}
