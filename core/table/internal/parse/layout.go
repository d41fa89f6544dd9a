package parse

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// layout returns the functions that a sheet holds.
func (r *reader) layout(s *sheet) ([]*Function, error) {
	switch {
	case r.Format == List:
		return r.list(s, List)
	case r.Format == Matrix, r.Format == "" && r.ext == ".tt" && r.isMatrix(s):
		return single(r.matrix(s))
	case s.shape == flat:
		return r.list(s, List)
	}
	if s.shape == bare {
		s = r.withoutHeading(s)
	}
	if grid, err := r.withoutGridLabels(s); grid != nil || err != nil {
		if err != nil {
			return nil, err
		}
		return r.gridBody(grid)
	}
	if s.columns() == 1 && s.shape == bare {
		return r.oneALine(s)
	}
	if functions, err := r.byLabels(s); functions != nil || err != nil {
		return functions, err
	}
	return r.unlabelled(s)
}

// unlabelled reads a sheet that has no column labels, but may have an index.
func (r *reader) unlabelled(s *sheet) ([]*Function, error) {
	for _, rule := range []func(*sheet) ([]*Function, error){r.byPoints, r.byIndexRows, r.byIndexColumns, r.byRowNumbers} {
		if functions, err := rule(s); functions != nil || err != nil {
			return functions, err
		}
	}
	return r.entriesOnly(s, List)
}

// entriesOnly reads a sheet whose every cell is an entry, or part of one.
func (r *reader) entriesOnly(s *sheet, format string) ([]*Function, error) {
	for _, rule := range []func(*sheet) ([]*Function, error){r.byParts, r.byChunks, r.byDigitRows} {
		if functions, err := rule(s); functions != nil || err != nil {
			return functions, err
		}
	}
	if err := r.checkOneTable(s); err != nil {
		return nil, err
	}
	return r.list(s, format)
}

// list reads a sheet row by row, as one table.
func (r *reader) list(s *sheet, format string) ([]*Function, error) {
	if f, err := r.byGroups(s); f != nil || err != nil {
		return single(f, err)
	}
	notes := s.notes
	if r.p == 2 && s.rows() == 4 && s.columns() == 16 && r.eachPermutes(s.cells, 16) {
		notes = with(notes, "read row by row, where DES would pick the row by the outer input bits")
	}
	f, err := r.entries(s.cells, format, notes)
	if errors.Is(err, errCount) {
		err = fmt.Errorf("%w%s%s", err, r.oddRow(s), r.countHint(s))
	}
	return single(f, err)
}

// countHint suggests what else may be behind a wrong count.
func (r *reader) countHint(s *sheet) string {
	if s.rows() > 1 && s.columns() > r.p && r.isPower(s.columns()) {
		return fmt.Sprintf("; if each row is a function, give --n %d", r.dim(s.columns()))
	}
	if len(s.row(0)) == 1 && r.fits(len(s.cells)-1) {
		return fmt.Sprintf("; if %s on line %d is a header, as pandas writes one, remove it", r.quote(s.cells[0]), r.line(s.cells[0]))
	}
	for _, c := range slices.Backward(r.skipped) {
		if strings.ContainsAny(r.text(c), "0123456789") || c.end-c.start < 3 {
			return fmt.Sprintf("; line %d, %s, was skipped as text", r.line(c), r.quote(c))
		}
	}
	return ""
}

// withoutHeading drops a first line that only looks like entries: names such
// as "a b f", or the size of the table.
func (r *reader) withoutHeading(s *sheet) *sheet {
	if s.labels != nil {
		return s
	}
	if s.rows() < 2 {
		return r.withoutName(s)
	}
	first, rest := s.row(0), s.cells[s.ends[0]:]
	hasDigit := func(c cell) bool { return strings.ContainsAny(r.text(c), "0123456789") }
	if s.rows() > 2 && !slices.ContainsFunc(first, hasDigit) && len(r.text(first[0])) == 1 &&
		!slices.ContainsFunc(rest, func(c cell) bool { return classify(r.text(c)) == letters }) &&
		classify(r.text(first[0])) == letters {
		return s.without(1, 0, "the first line is a header")
	}
	size, ok := r.natural(first[0], 10)
	n := r.dim(len(rest) + len(rest)/4) // even if a few entries are missing
	if ok && len(first) <= 2 && len(s.row(1)) > 3 && !r.countsUp(first[:min(len(first), 2)]) && (size == uint64(n) || size == uint64(power(r.p, n))) {
		return s.without(1, 0, "the first line gives the size")
	}
	if ok && len(first) == 1 && r.isSizeOf(size, rest) {
		return s.without(1, 0, "the first line gives the size")
	}
	return s
}

// isSizeOf reports whether size is the count of a column of entries, or the
// number of variables of one long string.
func (r *reader) isSizeOf(size uint64, rest []cell) bool {
	if len(rest) > 1 {
		return size == uint64(len(rest)) && size >= 8 && r.fits(len(rest))
	}
	sp, ok := r.spell(rest)
	return ok && sp.total >= 32 && r.fits(sp.total) && size == uint64(r.dim(sp.total))
}

// withoutName drops the f of a lone row such as "f,0,1,1,0", which could be a hex entry.
func (r *reader) withoutName(s *sheet) *sheet {
	isName := func(c cell) bool { return classify(r.text(c)) == letters }
	if len(s.cells) > 4 && r.fits(len(s.cells)-1) && !r.isPower(len(s.cells)) && isName(s.cells[0]) && !slices.ContainsFunc(s.cells[1:], isName) {
		return s.without(0, 1, "the first cell is a name")
	}
	return s
}

// progression returns the step of cells that count up evenly from 0 or 1 in
// some usual base, and 0 if they do not.
func (r *reader) progression(cells []cell) int {
bases:
	for _, base := range []int{10, 16, r.p} {
		start, ok := r.natural(cells[0], base)
		if !ok || start > 1 {
			continue
		}
		step := uint64(1)
		for i := 1; i < len(cells); i++ {
			v, ok := r.natural(cells[i], base)
			if i == 1 {
				step = v - start
			}
			if !ok || v != start+uint64(i)*step || step == 0 || step > MaxCells {
				continue bases
			}
		}
		return int(step)
	}
	return 0
}

// countsUp reports whether the cells are 0, 1, 2, ... or 1, 2, 3, ...
func (r *reader) countsUp(cells []cell) bool { return r.progression(cells) == 1 }

// withoutGridLabels returns the body of a sheet whose first row labels its
// columns, and nil for any other sheet.
func (r *reader) withoutGridLabels(s *sheet) (*sheet, error) {
	if s.rows() < 2 {
		return nil, nil
	}
	head, below := s.row(0), len(s.row(1))
	// The corner may hold a number, or a letter that passes for one.
	if len(head) == below && below > 4 && !r.countsUp(head) && r.countsUp(head[1:]) && r.fits((s.rows()-1)*(below-1)) {
		head = head[1:]
	}
	switch {
	case !r.countsUp(head), s.rows() == 2 && len(head) < 3:
		return nil, nil
	case below == len(head) && s.rows() > 2 && s.labels == nil && !r.fits(len(s.cells)) && s.columns() > 2 && !r.countsUp(s.column(0)):
		return s.without(1, 0, "the first row labels the columns"), nil
	case below != len(head)+1 || r.fits(len(s.cells)) && s.rows() > 2 && !r.fits((s.rows()-1)*len(head)):
		return nil, nil
	}
	// Above a single row stands its index, and the row may simply be too long.
	if name := r.text(s.row(1)[0]); s.rows() == 2 && (s.labels != nil && s.labels[1].end > 0 || name != "f" && name != "F") {
		return nil, r.errorf(s.row(1)[0], "found %d entries below %d inputs", below, len(head))
	}
	for i := 2; i < s.rows(); i++ {
		if row := s.row(i); len(row) != below {
			return nil, r.errorf(row[0], "found %d entries in a row of the grid, which has %d columns", len(row)-1, len(head))
		}
	}
	if labels := s.column(0)[1:]; len(labels) > 1 {
		if step := r.progression(labels); step != 1 && step != len(head) && !r.countsInTens(labels) {
			return nil, r.errorf(labels[0], "the row labels of the grid do not count up from %s without a gap", r.quote(labels[0]))
		}
	}
	return s.without(1, 1, "the first row and column are labels"), nil
}

// countsInTens reports whether the labels are 00, 10, 20, ... in hex.
func (r *reader) countsInTens(labels []cell) bool { return r.progression(labels) == 10 }

// gridBody reads what is left of a sheet without its labels.
func (r *reader) gridBody(s *sheet) ([]*Function, error) {
	isSquare := s.columns() > 2 && r.isPower(s.columns()) && r.isPower(s.rows()) && (s.rows() <= s.columns() || !r.allDigits(s.column(1)))
	if isSquare || s.columns() == 1 || s.rows() == 1 {
		return r.list(s, Grid)
	}
	// A data frame with numbered columns.
	return r.unlabelled(s)
}

// byLabels reads a sheet whose rows have names: x and S(x), or a name for each S-box.
func (r *reader) byLabels(s *sheet) ([]*Function, error) {
	if s.labels == nil {
		return nil, nil
	}
	named := r.labelledRows(s)
	if len(named) < 2 {
		return nil, nil
	}
	if functions, err := r.byColumns(named, s.notes); functions != nil || err != nil {
		return functions, err
	}
	// Names such as 0x, 1x or row0, row1 only number the rows of one table.
	first := strings.ToLower(named[0].name)
	if strings.HasPrefix(first, "row") || isDigit(first[0]) || len(named) == s.rows() && r.fits(len(s.cells)) && r.isBijection(s.cells) {
		return r.list(s, Grid)
	}
	if len(named) > maxFunctions {
		return nil, errTooMany
	}
	var functions []*Function
	for _, c := range named {
		f, err := r.entries(c.cells, List, s.notes)
		if err != nil {
			return nil, r.errorf(c.cells[0], "%s: %w", c.name, err)
		}
		if f.Outputs() > f.Space.N() && r.N == 0 && r.isPower(len(s.cells)) {
			return nil, r.severalOrOne(s, len(c.cells))
		}
		f.Name, functions = c.name, append(functions, f)
	}
	return functions, nil
}

// labelledRows gathers the rows by label. A row with none goes on from the one above.
func (r *reader) labelledRows(s *sheet) []column {
	var named []column
	places := map[string]int{}
	at := -1
	for i, label := range s.labels {
		row := s.row(i)
		// A label such as f is also a hex digit.
		if label.end == 0 && i > 0 && len(row) > 1 && isLetter(r.src[row[0].start]) && (len(row) == len(s.row(0))+1 || s.rows() == 2 && r.allDigits(row[1:])) {
			label, row = row[0], row[1:]
		}
		if label.end > 0 || at < 0 {
			name := r.text(label)
			if i == 0 && label.end == 0 {
				name = "index"
			}
			if strings.Count(name, "(") > strings.Count(name, ")") {
				name += ")"
			}
			var ok bool
			if at, ok = places[name]; !ok {
				at, places[name], named = len(named), len(named), append(named, column{name: name})
			}
		}
		named[at].cells = append(named[at].cells, row...)
	}
	return named
}

// byIndexRows reads a sheet in which a row of inputs stands above each row of entries.
func (r *reader) byIndexRows(s *sheet) ([]*Function, error) {
	if s.rows()%2 == 1 || s.columns() < 3 {
		return nil, nil
	}
	var halves [2][]cell
	for i := range s.rows() {
		halves[i%2] = append(halves[i%2], s.row(i)...)
	}
	return r.byIndex(s, halves[0], halves[1], "row")
}

// byIndexColumns reads a sheet in which a column of inputs stands before each column of entries.
func (r *reader) byIndexColumns(s *sheet) ([]*Function, error) {
	columns := s.columns()
	if columns%2 == 1 || columns == 0 || s.rows() < 3 {
		return nil, nil
	}
	var halves [2][]cell
	for j := range columns {
		halves[j%2] = append(halves[j%2], s.column(j)...)
	}
	if columns == 2 && r.countsUp(halves[1]) && !r.countsUp(halves[0]) {
		return nil, ambiguous("the index", "the first column or the second: name them in a header line, as x,value or value,x")
	}
	functions, err := r.byIndex(s, halves[0], halves[1], "column")
	if functions != nil || err != nil || columns > 2 || r.isBijection(s.cells) {
		return functions, err
	}
	// Hardly any list is written two entries a line: this is an index with a fault.
	if first := r.survey(halves[0]); first.bare()+first.count[marked] == s.rows() && !first.signed && !r.allDigits(halves[0]) {
		if _, err := r.indexPlaces(halves[0]); err != nil {
			return nil, fmt.Errorf("%w; if the first column is no index, give --format list", err)
		}
	}
	return nil, nil
}

// byIndex reads entries at the places that index gives, if that is an index.
func (r *reader) byIndex(s *sheet, index, entries []cell, direction string) ([]*Function, error) {
	if len(index) < 3 || r.allDigits(index) && len(index) > r.p {
		return nil, nil
	}
	if r.mostlyCountsUp(index) && r.isBijection(s.cells) && r.Format != Grid && r.fits(len(s.cells)) {
		if r.N > 0 || s.rows() > 2 {
			return nil, nil
		}
		return nil, ambiguous("the first "+direction, "an index (--format grid)", "entries (--format list)")
	}
	places, err := r.indexPlaces(index)
	// Only two columns are likely to be sorted in some other order.
	if !r.mostlyCountsUp(index) && (err != nil || direction == "row" && r.Format != Grid || s.columns() > 2 && direction == "column" && !r.countsUpByRows(s)) {
		return nil, nil
	}
	if err != nil {
		if r.N > 0 && r.fits(len(s.cells)) {
			return nil, nil
		}
		return nil, fmt.Errorf("%w; if the first %s is no index, give --format list", err, direction)
	}
	note := "the first " + direction + " is an index"
	if base, _ := r.indexBase(index); base == r.p {
		note += ", its last digit the lowest"
	}
	return single(r.entries(arrange(entries, places), Grid, with(s.notes, note)))
}

// countsUpByRows reports whether every second cell, from the first, counts up.
func (r *reader) countsUpByRows(s *sheet) bool {
	var index []cell
	for i := 0; i < len(s.cells); i += 2 {
		index = append(index, s.cells[i])
	}
	return r.countsUp(index)
}

// mostlyCountsUp reports whether at least three in four cells are one more than the one before.
func (r *reader) mostlyCountsUp(cells []cell) bool {
	for _, base := range []int{10, 16, r.p} {
		steps := 0
		previous, _ := r.natural(cells[0], base)
		if previous > 1 {
			continue
		}
		for _, c := range cells[1:] {
			v, ok := r.natural(c, base)
			if ok && v == previous+1 {
				steps++
			}
			previous = v
		}
		if 4*steps >= 3*(len(cells)-1) {
			return true
		}
	}
	return false
}

// byRowNumbers reads a sheet whose rows start with their number or offset.
func (r *reader) byRowNumbers(s *sheet) ([]*Function, error) {
	if len(s.row(0)) < 2 {
		return nil, nil
	}
	labels, perRow := s.column(0), len(s.row(0))-1
	step := r.progression(labels)
	if step != 1 && step != perRow && step != 10 || s.rows() == 1 && !r.isRPrint(labels[0]) {
		return nil, nil
	}
	body := s.without(0, 1, "the first column numbers the rows")
	if body.rows() != s.rows() {
		return nil, nil
	}
	if r.fits(len(s.cells)) && r.Format != Grid && !r.isRPrint(labels[0]) {
		switch {
		case step != 1 || s.rows() <= r.p || r.isBijection(s.cells):
			return nil, nil
		case !r.allDigits(body.cells):
			return nil, ambiguous("the first column", "row numbers (--format grid)", "entries (--format list)")
		}
	}
	if step != 1 || s.rows() == 1 {
		return r.list(body, Grid)
	}
	if functions, err := r.byPoints(body); functions != nil || err != nil {
		return functions, err
	}
	return r.entriesOnly(body, Grid)
}

// isRPrint reports whether c is the "[1]" with which R starts a vector.
func (r *reader) isRPrint(c cell) bool {
	return c.start > 0 && strings.HasPrefix(r.src[c.start-1:], "[1]")
}
