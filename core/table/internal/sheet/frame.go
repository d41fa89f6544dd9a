package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// Read returns the functions that a sheet holds.
func (r *Reader) Read(s *Sheet) (functions, error) {
	switch {
	case r.Values == reading.Amplitudes:
		return r.state(s)
	case r.Format == reading.Matrix, r.Format == "" && r.Ext == ".tt" && r.isMatrix(s):
		return reading.Single(r.matrix(s))
	case r.Format == reading.List, s.Shape == Flat:
		return r.body(s, reading.List)
	}
	return reading.Choose("the numbers", append(r.frames(s, reading.List), r.heading(s), r.columnLabels(s), r.gridLabels(s))...)
}

// frames proposes the frames that can stand below a row of labels, too.
func (r *Reader) frames(s *Sheet, format string) []reading.Proposal {
	count := len(s.Cells)
	plain := reading.Possible
	if r.Fits(count) && r.Format != reading.Grid {
		plain = max(reading.Usual, reading.Evident.If(count > 4 && r.IsBijection(s.Cells)))
	}
	return []reading.Proposal{
		r.points(s), r.indexRows(s), r.indexColumns(s), r.indexHalf(s), r.rowNumbers(s),
		reading.Propose(plain, "entries alone", "--format list", func() (functions, error) { return r.body(s, format) }),
	}
}

// sized lowers the evidence for a table of count entries if --n asks for another size.
func (r *Reader) sized(e reading.Evidence, count int) reading.Evidence {
	if r.N > 0 && r.IsPower(count) && !r.Fits(count) {
		return min(e, reading.Possible)
	}
	return e
}

// heading proposes that the first line only looks like entries: it has names
// such as "a b f", or the size of the table. In a lone row, the first cell may be a name.
func (r *Reader) heading(s *Sheet) reading.Proposal {
	isName := func(c Span) bool { return text.Classify(r.At(c)) == text.Letters }
	first, rest := s.Row(0), s.Cells[len(s.Row(0)):]
	rows, columns, what := 1, 0, "the first line gives the size"
	switch {
	case s.Shape != Bare:
		return reading.Proposal{}
	case s.Rows() == 1 && len(first) > 4 && r.Fits(len(first)-1) && isName(first[0]) && !slices.ContainsFunc(first[1:], isName):
		rows, columns, what = 0, 1, "the first cell is a name"
	case s.Rows() > 2 && first[0].Len() == 1 && !slices.ContainsFunc(first, func(c Span) bool { return !isName(c) }) && !slices.ContainsFunc(rest, isName):
		what = "the first line is a header"
	case s.Rows() == 1 || !r.givesSize(s):
		return reading.Proposal{}
	}
	e := max(reading.Usual, reading.Evident.If(!r.Fits(len(s.Cells)) || len(rest) == 1))
	return reading.Propose(e, "a table in which "+what, "", Noted(what, func() (functions, error) {
		body := s.without(rows, columns)
		return reading.Choose("the numbers", append(r.frames(body, reading.List), r.gridLabels(body))...)
	}))
}

// givesSize reports whether the first line is the n or the p^n of the rest, and perhaps the outputs.
func (r *Reader) givesSize(s *Sheet) bool {
	first, rest := s.Row(0), s.Cells[len(s.Row(0)):]
	v, ok := r.natural(first[0], 10)
	switch size := int(min(v, reading.MaxImplied)); {
	case !ok || len(first) > 2:
		return false
	case len(s.Row(1)) > 3:
		n := r.NearestDim(len(rest))
		return !r.CountsUp(first) && (size == n || size == reading.Power(r.Prime, n))
	case len(rest) > 1:
		return len(first) == 1 && size == len(rest) && size >= 8 && r.Fits(size)
	default:
		sp, ok := r.spell(rest)
		return ok && len(first) == 1 && sp.total >= 32 && r.Fits(sp.total) && size == r.Dim(sp.total)
	}
}

// labelledBody reads what is left of a sheet without its labels.
func (r *Reader) labelledBody(s *Sheet) (functions, error) {
	rows, columns := s.Rows(), s.Columns()
	switch isGrid := columns > 2 && r.IsPower(columns) && r.IsPower(rows); {
	case r.Values == reading.Amplitudes:
		return r.state(s)
	case columns <= 1, rows == 1, isGrid && rows <= columns && r.digits(s.Cells).all(s.Cells):
		return r.list(s, reading.Grid)
	case isGrid && !r.allDigits(s.column(1)):
		return r.body(s, reading.Grid)
	}
	// A data frame with numbered columns.
	return reading.Choose("the numbers", r.frames(s, reading.Grid)...)
}

// columnLabels proposes that the first row numbers the columns of rows like it.
func (r *Reader) columnLabels(s *Sheet) reading.Proposal {
	if s.Rows() < 3 || s.Columns() < 3 || !r.CountsUp(s.Row(0)) || r.CountsUp(s.column(0)) {
		return reading.Proposal{}
	}
	e := reading.Evident
	if r.Fits(len(s.Cells)) {
		e = reading.Usual.If(s.Columns() >= 8 && r.N == 0)
	}
	return reading.Propose(e, "entries below a row of labels", "--format grid", Noted("the first row labels the columns", func() (functions, error) {
		all, err := r.labelledBody(s.without(1, 0))
		if err != nil && e == reading.Usual {
			err = fmt.Errorf("if the first row labels the columns, the grid has lost a row: %w", err)
		}
		return all, err
	}))
}

// gridLabels proposes that the first row and the first column are labels.
func (r *Reader) gridLabels(s *Sheet) reading.Proposal {
	if s.Rows() < 2 {
		return reading.Proposal{}
	}
	head, rows, below := s.Row(0), s.Rows()-1, len(s.Row(1))
	// The corner may hold a number, or a letter that passes for one.
	if len(head) == below && below > 4 && !r.CountsUp(head) && r.Fits(rows*(below-1)) {
		head = head[1:]
	}
	onlyPlainFits := r.Fits(len(s.Cells)) && rows > 1 && !r.Fits(rows*len(head))
	if !r.CountsUp(head) || below != len(head)+1 || rows == 1 && len(head) < 3 || onlyPlainFits {
		return reading.Proposal{}
	}
	return reading.Propose(reading.Stated, "a grid with labels", "--format grid", Noted("the first row and column are labels", func() (functions, error) {
		// Above a single row stands its index, and the row may simply be too long.
		if rows == 1 && !strings.EqualFold(r.At(s.Row(1)[0]), "f") {
			return nil, r.Errorf(s.Row(1)[0], "found %d entries below %d inputs", below, len(head))
		}
		for i := 2; i <= rows; i++ {
			if row := s.Row(i); len(row) != below {
				return nil, r.Errorf(row[0], "found %d entries in a row of the grid, which has %d columns", len(row)-1, len(head))
			}
		}
		if labels := s.column(0)[1:]; rows > 1 && !r.numbersRows(labels, len(head)) {
			return nil, r.Errorf(labels[0], "the row labels of the grid do not count up from %s without a gap", r.Quote(labels[0]))
		}
		return r.labelledBody(s.without(1, 1))
	}))
}

// numbersRows reports whether labels count rows, or entries, or go 00, 10, 20 in hex.
func (r *Reader) numbersRows(labels []Span, perRow int) bool {
	return slices.Contains([]int{1, perRow, 10}, r.progression(labels, 0))
}

// rowNumbers proposes that each row starts with its number or its offset.
func (r *Reader) rowNumbers(s *Sheet) reading.Proposal {
	labels, perRow := s.column(0), len(s.Row(0))-1
	printedByR := labels[0].Start > 0 && strings.HasPrefix(string(r.Source[labels[0].Start-1:]), "[1] ")
	hasRows := s.Rows() > 1 && perRow > 1 && len(s.Row(1)) <= perRow+1 && (s.Rows() > 2 || !r.CountsUp(s.Row(0))) // else it is an index, or a grid
	if perRow == 0 || !hasRows && !printedByR || !r.numbersRows(labels, perRow) {
		return reading.Proposal{}
	}
	body, countsRows := s.without(0, 1), s.Rows() > 1 && r.CountsUp(labels)
	// A grid counts its rows from 0, and a list of functions from 1.
	if countsRows && r.At(labels[0]) == "1" && len(body.Cells) != desSize {
		body.Shape = Separate
	}
	e := reading.Evident
	if r.Fits(len(s.Cells)) && r.Format != reading.Grid && !printedByR {
		e = max(reading.Usual, reading.Evident.If(r.allDigits(body.Cells))).If(countsRows && s.Rows() > r.Prime)
	}
	return reading.Propose(e.If(body.Rows() == s.Rows()), "entries after row numbers", "--format grid", Noted("the first column numbers the rows", func() (functions, error) {
		if !countsRows {
			return r.list(body, reading.Grid)
		}
		return reading.Choose("the numbers", r.points(body), reading.Propose(reading.Usual, "", "", func() (functions, error) { return r.body(body, reading.Grid) }))
	}))
}

// alternate returns the cells of the even groups, and those of the odd.
func alternate(groups [][]Span) (halves [2][]Span) {
	for i, cells := range groups {
		halves[i%2] = append(halves[i%2], cells...)
	}
	return halves
}

// indexRows proposes that a row of inputs stands above each row of entries.
func (r *Reader) indexRows(s *Sheet) reading.Proposal {
	if s.Rows()%2 == 1 || s.Columns() < 3 {
		return reading.Proposal{}
	}
	return r.indexed(s, alternate(slices.Collect(slices.Chunk(s.Cells, s.Columns()))), "the first row", r.Format == reading.Grid)
}

// indexColumns proposes that a column of inputs stands before each column of entries.
func (r *Reader) indexColumns(s *Sheet) reading.Proposal {
	columns := s.Columns()
	if columns%2 == 1 || columns == 0 || s.Rows() < 3 && (columns < 8 || len(s.Cells) < 16) {
		return reading.Proposal{}
	}
	halves := alternate(s.allColumns())
	if columns == 2 && r.CountsUp(halves[1]) && !r.CountsUp(halves[0]) {
		return reading.Fault(reading.Evident, reading.Ambiguous("the index", "the first column or the second: name them in a header line, as x,value or value,x"))
	}
	// The index may run along the rows, and not down the columns.
	if columns > 2 && !r.mostlyCountsUp(halves[0][:min(s.Rows(), 4)]) || s.Rows() < 3 {
		halves = alternate(slices.Collect(slices.Chunk(s.Cells, 1)))
	}
	p := r.indexed(s, halves, "the first column", columns == 2)
	// Hardly any list is written two entries a line, so that is an index with a fault.
	if first := r.survey(halves[0]); columns == 2 && first.bare()+first.count[text.Marked] == s.Rows() && !first.signed && !r.allDigits(halves[0]) {
		p.Evidence = max(p.Evidence, reading.Usual.If(r.Values == "" && r.survey(halves[1]).count[text.Fraction] == 0))
	}
	return p
}

// indexHalf proposes that the whole index precedes the entries, with no row of its own.
func (r *Reader) indexHalf(s *Sheet) reading.Proposal {
	half := len(s.Cells) / 2
	if r.Prime != 2 || half < 8 || s.Rows() == 2 || !r.IsPower(len(s.Cells)) || !r.CountsUp(s.Cells[:half]) {
		return reading.Proposal{}
	}
	p := r.indexed(s, [2][]Span{s.Cells[:half], s.Cells[half:]}, "the first half", false)
	p.Evidence = min(p.Evidence, reading.Usual)
	return p
}

// indexed proposes that halves[0] is an index, which places the entries halves[1].
// An index that starts over gives several functions.
func (r *Reader) indexed(s *Sheet, halves [2][]Span, what string, anyOrder bool) reading.Proposal {
	index, entries := halves[0], halves[1]
	size := 1 + slices.IndexFunc(index[1:], func(c Span) bool { return r.At(c) == r.At(index[0]) })
	if size < 4 || !r.IsPower(size) || len(index)%size != 0 || !r.CountsUp(index[:size]) || !r.CountsUp(index[len(index)-size:]) {
		size = len(index)
	}
	read := func() (all functions, err error) {
		for at := 0; at < len(index); at += size {
			f, err := r.Keyed(index[at:at+size], entries[at:at+size])
			if err != nil {
				return nil, err
			}
			all = append(all, f)
		}
		return all, nil
	}
	var e reading.Evidence
	_, err := r.indexPlaces(index[:size])
	switch ordered := r.mostlyCountsUp(index[:size]); {
	case size > r.Prime && r.allDigits(index):
	case s.Rows() > 2 && r.Format != reading.Grid && r.IsBijection(s.Cells):
	case err == nil && (ordered || anyOrder):
		e = reading.Evident
	case ordered:
		e = reading.Usual
	}
	return reading.Propose(r.sized(e, size), "entries for which "+what+" is an index", "--format grid", Noted(what+" is an index", read))
}
