package parse

import (
	"fmt"
	"slices"
)

// isMatrix reports whether s has a row of digits for each input.
func (r *reader) isMatrix(s *sheet) bool {
	return r.isPower(s.rows()) && s.columns() > 1 && s.columns() <= MaxOutputs(r.p) && r.allDigits(s.cells) ||
		s.columns() == 1 && s.rows() > len(r.text(s.cells[0])) && int(r.survey(s.cells).top) < r.p
}

// matrix reads a row for each input, the first column being the highest output.
func (r *reader) matrix(s *sheet) (*Function, error) {
	if s.columns() == 1 && r.p < 10 {
		s = splitDigits(s)
	}
	if s.columns() == 0 {
		for i := range s.rows() {
			if row := s.row(i); len(row) != len(s.row(0)) {
				return nil, r.errorf(row[0], "found %d digits in a row of the matrix, and %d in the first", len(row), len(s.row(0)))
			}
		}
	}
	if err := r.checkWidth(s.columns()); err != nil {
		return nil, err
	}
	columns := s.columnsFrom(0)
	slices.Reverse(columns)
	return r.outputColumns(columns, Matrix, s.notes)
}

// splitDigits makes a cell of each character.
func splitDigits(s *sheet) *sheet {
	split := &sheet{notes: s.notes}
	for _, c := range s.cells {
		for at := c.start; at < c.end && at <= c.start+64; at++ {
			split.cells = append(split.cells, cell{at, at + 1})
		}
		split.endRow()
	}
	return split
}

// byDigitRows decides what rows of digits are: one table wrapped over lines, a
// row for each input, or a function in each row.
func (r *reader) byDigitRows(s *sheet) ([]*Function, error) {
	rows, columns := s.rows(), s.columns()
	if rows < 2 || columns < 2 || !r.isPower(rows) || s.depth > 2 {
		return nil, nil
	}
	isDigits := r.allDigits(s.cells)
	if isDigits && s.shape == bare && columns == r.dim(rows) && r.inCountingOrder(s, columns) && r.N+r.Outputs == 0 {
		return nil, ambiguous("the rows", "points that have lost their values", "the outputs of an S-box (--format matrix)")
	}
	asMatrix := isDigits && r.fits(rows) && columns <= MaxOutputs(r.p) && (r.Outputs == 0 || r.Outputs == columns)
	asList := r.fits(len(s.cells)) && r.Outputs <= 1
	switch {
	case asMatrix && !asList && (r.isPower(columns) || r.N > 0 || columns <= max(8, 2*r.dim(rows))):
		return single(r.matrix(s))
	case !asList || r.N > 0 || r.Outputs == 1 && rows > 4 || rows == r.p && columns == r.p || !isDigits && !r.allSigns(s.cells):
		return nil, nil
	}
	// With no more columns than inputs, as an S-box has, brackets or distinct rows settle it.
	if asMatrix && columns <= r.dim(rows) && (s.shape != bare || r.rowsDistinct(s)) {
		return single(r.matrix(s))
	}
	if s.shape == bare && r.goesOn(s.row(0)) {
		return nil, nil
	}
	readings := []string{"one table (--format list)"}
	if asMatrix && columns <= min(8, 2*r.dim(rows)) {
		readings = append(readings, "a row for each input (--format matrix)")
	}
	if columns >= 4 && (rows <= 4 || columns > 64 || s.shape != bare) {
		readings = append(readings, fmt.Sprintf("a function in each row (--n %d)", r.dim(columns)))
	}
	if columns == 2 && len(readings) > 1 {
		readings = append(readings, "real and imaginary parts (--values complex)")
	}
	if len(readings) > 1 {
		return nil, ambiguous(fmt.Sprintf("%d rows of %d digits", rows, columns), readings...)
	}
	s.notes = with(s.notes, fmt.Sprintf("%d rows read as one table", rows))
	return nil, nil
}

// allSigns reports whether every cell is 1, -1 or a truth value.
func (r *reader) allSigns(cells []cell) bool {
	return !slices.ContainsFunc(cells, func(c cell) bool {
		v, ok := parseNumber(r.text(c), 10)
		return !ok || !v.whole || v.size != 1
	})
}

// goesOn reports whether a comma ends the row, as when a long list is wrapped.
func (r *reader) goesOn(row []cell) bool {
	lex := lexer{r.src, int(row[len(row)-1].end)}
	return lex.next().mark == comma && r.ext != ".csv"
}

func (r *reader) rowsDistinct(s *sheet) bool {
	return isPermutation(s.rows(), func(i int) (uint64, bool) {
		place, _ := r.place(s.row(i))
		return uint64(place), true
	})
}

// place returns the index of the point whose coordinates, x1 first, are the
// cells; or -1 and the cell that is no coordinate.
func (r *reader) place(point []cell) (int, cell) {
	place := 0
	for _, c := range slices.Backward(point) {
		v, ok := r.digit(c)
		if !ok {
			return -1, c
		}
		place = place*r.p + v
	}
	return place, cell{}
}

// byPoints reads rows that hold x1..xn and then the value, in any order.
func (r *reader) byPoints(s *sheet) ([]*Function, error) {
	n := r.pointColumns(s)
	if n == 0 {
		return nil, nil
	}
	columns := s.columnsFrom(0)
	places, err := r.pointPlaces(columns[:n], nil)
	if err != nil {
		return nil, fmt.Errorf("%w; if the rows are not x1..x%d and a value, give --format list or matrix", err, n)
	}
	values := columns[n:]
	for j := range values {
		values[j] = arrange(values[j], places)
	}
	notes := with(s.notes, "the first column is x1")
	var f *Function
	switch {
	case len(values) == 1:
		f, err = r.entries(values[0], CSV, notes)
	case len(values) == 2 && !(r.allDigits(values[0]) && r.allDigits(values[1])):
		f, err = r.complexEntries(values[0], values[1], notes)
	default:
		f, err = r.listedOutputs(values, CSV, notes)
	}
	if err == nil {
		f.Named = true
	}
	return single(f, err)
}

// pointColumns returns how many of the first columns are coordinates, or 0.
func (r *reader) pointColumns(s *sheet) int {
	rows, columns := s.rows(), s.columns()
	if rows < 2 || columns < 2 {
		return 0
	}
	n := r.dim(rows)
	if rows-power(r.p, n) > power(r.p, n+1)-rows || n+2 == columns && !r.isPower(rows) {
		n++ // a few rows are missing
	}
	if n == 0 || n >= columns || r.N > 0 && n != r.N {
		return 0
	}
	seen := make([]bool, power(r.p, n))
	distinct := 0
	for i := range rows {
		if place, _ := r.place(s.row(i)[:n]); place >= 0 && !seen[place] {
			seen[place], distinct = true, distinct+1
		}
	}
	// Random digits would give about 63% of the points.
	complete, nearly := distinct == len(seen) && rows == distinct, 4*distinct >= 3*rows && 4*distinct >= 3*len(seen)
	isTable := r.Format == CSV || r.ext == ".csv" || r.ext == ".tsv"
	switch digits := r.allDigits(s.row(0)[n:]) && r.allDigits(s.column(columns-1)); {
	case n == 1 && r.p == 2:
		// Two rows of two digits are as likely a whole table.
		return boolInt(complete && columns == 2 && (isTable || r.N == 1))
	case n == 1:
		return boolInt(complete && columns == 2)
	case columns == n+1 && (complete || nearly && (isTable || !r.isPower(rows) || !digits || rows >= 32 && 8*distinct >= 7*rows)),
		columns == n+2 && !digits && nearly,
		complete && n >= 3 && r.inCountingOrder(s, n):
		return n
	}
	return 0
}

func boolInt(b bool) int {
	if b {
		return 1
	}
	return 0
}

// inCountingOrder reports whether the first n columns list the points in
// order, with either end of a row as the lowest digit.
func (r *reader) inCountingOrder(s *sheet, n int) bool {
	forward, backward := true, true
	for i := range s.rows() {
		point := slices.Clone(s.row(i)[:n])
		place, _ := r.place(point)
		slices.Reverse(point)
		reversed, _ := r.place(point)
		forward, backward = forward && place == i, backward && reversed == i
	}
	return forward || backward
}

// byParts reads two columns as real and imaginary parts, unless they are whole numbers.
func (r *reader) byParts(s *sheet) ([]*Function, error) {
	if s.columns() != 2 || s.rows() < 2 {
		return nil, nil
	}
	isPart := func(c cell) bool {
		v, ok := parseNumber(r.text(c), 10)
		return ok && imag(v.z) == 0 && (!v.whole || v.negative) && classify(r.text(c)) != imaginary
	}
	if r.Values == Real || r.Values != Complex && (!slices.ContainsFunc(s.cells, isPart) || r.allSigns(s.cells)) {
		return nil, nil
	}
	return single(r.complexEntries(s.column(0), s.column(1), with(s.notes, "the two columns are re and im")))
}

// listedOutputs is outputColumns for outputs in the file's order, which
// starts from the lowest unless the order is msb.
func (r *reader) listedOutputs(columns [][]cell, format string, notes []string) (*Function, error) {
	if r.Order == MSB {
		slices.Reverse(columns)
	}
	return r.outputColumns(columns, format, notes)
}
