package parse

import "fmt"

// A shape says what, beside its line breaks, tells a sheet's rows apart.
type shape uint8

const (
	bare     shape = iota // nothing
	flat                  // one pair of brackets holds all: the line breaks mean nothing
	nested                // brackets hold each row, and others hold all
	separate              // brackets hold each row
)

// A sheet is rows of cells that hold numbers.
type sheet struct {
	cells  []cell
	ends   []uint32 // where each row ends in cells
	shape  shape
	depth  int    // of the brackets
	gaps   []int  // the cells that follow a blank line
	labels []cell // the words before each row; nil if no row has any
	notes  []string
}

func (s *sheet) rows() int { return len(s.ends) }

func (s *sheet) row(i int) []cell {
	if i == 0 {
		return s.cells[:s.ends[0]]
	}
	return s.cells[s.ends[i-1]:s.ends[i]]
}

// endRow makes a row of the cells that are in none yet, if there are any.
func (s *sheet) endRow() {
	if size := uint32(len(s.cells)); size > 0 && (len(s.ends) == 0 || s.ends[len(s.ends)-1] < size) {
		s.ends = append(s.ends, size)
	}
}

func (s *sheet) addRow(row []cell) {
	s.cells = append(s.cells, row...)
	s.endRow()
}

// columns returns the common length of the rows, or 0 if they differ.
func (s *sheet) columns() int {
	first := s.ends[0]
	for i, end := range s.ends {
		if int(end) != (i+1)*int(first) {
			return 0
		}
	}
	return int(first)
}

// column returns cell j of each row.
func (s *sheet) column(j int) []cell {
	column := make([]cell, s.rows())
	for i := range column {
		column[i] = s.row(i)[j]
	}
	return column
}

// columnsFrom returns columns j and up of a sheet whose rows have one length.
func (s *sheet) columnsFrom(j int) (columns [][]cell) {
	for ; j < len(s.row(0)); j++ {
		columns = append(columns, s.column(j))
	}
	return columns
}

// without returns s less its first rows and columns, and notes why.
func (s *sheet) without(rows, columns int, note string) *sheet {
	rest := &sheet{shape: s.shape, notes: with(s.notes, note)}
	for i := rows; i < s.rows(); i++ {
		rest.addRow(s.row(i)[columns:])
	}
	return rest
}

// oddRow returns a remark on the first row, other than the last, whose length
// is not the usual one.
func (r *reader) oddRow(s *sheet) string {
	if s.rows() < 3 {
		return ""
	}
	usual := len(s.row(1))
	if len(s.row(0)) == len(s.row(2)) {
		usual = len(s.row(0))
	}
	for i := range s.rows() - 1 {
		if row := s.row(i); len(row) != usual {
			return fmt.Sprintf("; line %d has %d where others have %d", r.line(row[0]), len(row), usual)
		}
	}
	return ""
}
