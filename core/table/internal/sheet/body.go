package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// body reads a sheet whose every cell is an entry, or part of one.
func (r *Reader) body(s *Sheet, format string) (functions, error) {
	list := reading.Propose(max(reading.Possible, reading.Usual.If(r.Fits(len(s.Cells)))), "one table", "--format list",
		func() (functions, error) { return r.list(s, format) })
	if r.IsPower(len(s.Cells)) {
		list.Flag += fmt.Sprintf(", or --n %d", r.Dim(len(s.Cells)))
	}
	if sp, ok := r.spell(s.Cells); ok && r.areStrings(s, sp) {
		return r.strings(s, sp, list)
	}
	if r.Format == reading.List {
		return list.Read()
	}
	if s.Shape == Flat || s.Rows() == 1 || s.Columns() == 1 {
		return reading.Choose("the entries", list, r.several(s))
	}
	what := fmt.Sprintf("%d rows of %d numbers", s.Rows(), len(s.Row(0)))
	return reading.Choose(what, list, r.digitRows(s), r.several(s), r.realAndImaginary(s))
}

// list reads a sheet row by row, as one table.
func (r *Reader) list(s *Sheet, format string) (functions, error) {
	f, err := r.entries(s.Cells, format)
	switch count := len(s.Cells); {
	case err != nil && !r.IsPower(count) && len(s.Row(0)) == 1 && r.Fits(count-1):
		err = fmt.Errorf("%w; if %s is a header, as pandas writes one, remove it", err, r.Where(s.Cells[0]))
	case err != nil && !r.IsPower(count):
		err = fmt.Errorf("%w%s", err, r.OddRow(s))
	case err != nil:
	case count == desSize && r.Prime == 2 && r.permutationSize(s.Cells) == desColumns:
		f.Note("read row by row, where DES would pick the row by the outer input bits")
	case s.Rows() > 1 && s.Columns() > 1 && s.Shape != Flat && (s.Shape != Bare || f.Outputs() == 1):
		f.Note("%d rows read as one table", s.Rows())
	}
	return reading.Single(f, err)
}

// DES has eight S-boxes, and each is four rows that are permutations.
const desBoxes, desSize, desColumns = 8, 64, 16

// permutationSize returns the size of the runs into which cells fall if each is a permutation, and else 0.
func (r *Reader) permutationSize(cells []Span) int {
	for size := r.Prime; size <= len(cells) && len(cells)%size == 0; size *= r.Prime {
		if size >= 4 && !slices.ContainsFunc(slices.Collect(slices.Chunk(cells, size)), func(run []Span) bool { return !r.IsBijection(run) }) {
			return size
		}
	}
	return 0
}

// several proposes a function for each row or part, for each permutation, or for as many rows as --n asks.
func (r *Reader) several(s *Sheet) reading.Proposal {
	count, unit, permuted := len(s.Cells), s.unit(), r.permutationSize(s.Cells)
	size := unit
	if permuted > 0 && permuted < count {
		size = permuted
	}
	// One table of DES is four permutations, and all eight are often one array.
	isOneDES := count == desSize && permuted == desColumns && s.Parts == nil
	isAllDES := count == desBoxes*desSize && (permuted == desColumns || unit == desSize && r.Below(s.Cells, desColumns))
	isDES := s.Shape != Separate && (isOneDES || isAllDES)
	if asked := reading.Power(r.Prime, r.N); r.N > 0 && count%asked == 0 && (s.Rows() > 1 || permuted > 0) {
		size = asked
	} else if isDES {
		size = desSize
	}
	if !r.Fits(size) || size == count {
		return reading.Proposal{}
	}
	parts := count / size
	e := reading.Remote
	switch {
	case r.N > 0 && (size == unit || size == s.Columns()):
		e = reading.Stated
	case r.N > 0:
		e = reading.Usual
	case size == permuted && size >= 8, isDES:
		// Only a name, or a count that no one table has, sets them apart for sure.
		e = max(reading.Usual, reading.Evident.If(s.Name != "" && (isDES || s.Parts == nil) || !r.IsPower(count)))
	case s.Shape == Flat, size < 4, s.Shape == Nested && s.Columns() == r.Prime: // the last has an axis for each variable
		e = reading.None
	case !r.IsPower(count):
		// Without more evidence, a table that lost a row would pass for several.
		e = max(e, reading.Evident.If(size == permuted || s.Shape == Separate && !r.IsPower(parts+1) && r.Below(s.Cells, size)))
	case r.digits(s.Cells).all(s.Cells):
		// Long rows of digits, and those in brackets, are as likely functions as one table wrapped.
		e = max(e, reading.Usual.If(!r.goesOn(s) && s.Columns() > 1 && (parts <= 4 || size > 64 || s.Shape != Bare)))
	case s.Shape != Bare && size >= 8 && (r.Below(s.Cells, size) || size >= 256 && permuted == 0):
		e = reading.Usual
	}
	return reading.Propose(e, fmt.Sprintf("%d functions", parts), fmt.Sprintf("--n %d", r.Dim(size)), func() (functions, error) { return r.chunks(s, size) })
}

// goesOn reports whether a comma ends the first row, as when a long list is wrapped.
func (r *Reader) goesOn(s *Sheet) bool {
	return s.Shape == Bare && r.Ext != ".csv" && r.Following(s.Cells[len(s.Row(0))-1]).Mark == text.Comma
}

// chunks reads each run of size cells as a function.
func (r *Reader) chunks(s *Sheet, size int) (all functions, err error) {
	if len(s.Cells)/size > reading.MaxFunctions {
		return nil, reading.ErrTooMany
	}
	each := *r // the whole sheet decides the base
	if each.Base, err = r.baseOf(s.Cells, r.survey(s.Cells)); err != nil {
		return nil, err
	}
	for chunk := range slices.Chunk(s.Cells, size) {
		part := new(Sheet)
		part.AddRow(chunk)
		one, err := each.list(part, reading.List)
		if err != nil {
			return nil, r.Errorf(chunk[0], "%w", err)
		}
		if s.Name != "" {
			one[0].Name = fmt.Sprintf("%s[%d]", s.Name, len(all))
		}
		all = append(all, one...)
	}
	return all, nil
}

// isMatrix reports whether s has a row of digits for each input, with or without spaces.
func (r *Reader) isMatrix(s *Sheet) bool {
	if s.Columns() == 1 {
		return s.Rows() > s.Cells[0].Len() && int(r.survey(s.Cells).top) < r.Prime
	}
	return r.IsPower(s.Rows()) && s.Columns() > 1 && s.Columns() <= reading.MaxOutputs(r.Prime) && r.allDigits(s.Cells)
}

// digitRows proposes a row of output digits for each input.
func (r *Reader) digitRows(s *Sheet) reading.Proposal {
	rows, outputs := s.Rows(), s.Columns()
	hasThreeAxes, otherOutputs := s.Shape == Nested && s.Parts != nil, r.Outputs > 0 && r.Outputs != outputs
	areNumbers := r.Values != "" && r.Values != reading.Field
	if outputs < 2 || areNumbers || hasThreeAxes || otherOutputs || !r.Fits(rows) || !r.isMatrix(s) {
		return reading.Proposal{}
	}
	n, listFits, columns := r.Dim(rows), r.Fits(len(s.Cells)) && r.Outputs <= 1, s.allColumns()
	read := func() (functions, error) { return reading.Single(r.matrix(s)) }
	e := reading.Remote
	switch {
	case r.N+r.Outputs > 0:
		e = reading.Evident
	case outputs == n && s.Shape == Bare && r.inCountingOrder(columns):
		return reading.Fault(reading.Evident, reading.Ambiguous("the rows", "points that have lost their values", "the outputs of an S-box (--format matrix)"))
	case listFits && rows == r.Prime && outputs == r.Prime:
	case outputs <= n && (r.inVectors(s) || r.distinctPoints(columns) == rows):
		// An S-box has no more outputs than inputs, and a wrapped list has neither vectors nor distinct rows.
		e = reading.Evident
	case listFits:
		e = max(e, reading.Usual.If(outputs <= min(8, 2*n) && !r.goesOn(s)))
	case outputs <= max(8, 2*n):
		e = reading.Usual
	}
	return reading.Propose(e, "a row for each input", "--format matrix", read)
}

// inVectors reports whether rows are bracketed as vectors of digits are, and not as the rows of an array in C.
func (r *Reader) inVectors(s *Sheet) bool {
	last := s.Row(0)[len(s.Row(0))-1]
	return s.Shape != Bare && r.At(r.Following(last).Span) != "}" && text.Classify(r.At(last)) != text.Marked
}

// matrix reads a row for each input, the first column being the highest output.
func (r *Reader) matrix(s *Sheet) (*reading.Function, error) {
	if s.Columns() == 1 && r.Prime < 10 {
		whole := s
		s = new(Sheet)
		for _, c := range whole.Cells {
			s.AddRow(split(text.Between(c.Start, min(c.End, c.Start+65)), 1))
		}
	}
	for i := range s.Rows() {
		if row := s.Row(i); len(row) != len(s.Row(0)) {
			return nil, r.Errorf(row[0], "found %d digits in a row of the matrix, and %d in the first", len(row), len(s.Row(0)))
		}
	}
	if err := r.CheckWidth(s.Columns()); err != nil {
		return nil, err
	}
	columns := s.allColumns()
	slices.Reverse(columns)
	return r.outputColumns(columns, r.digits(s.Cells), reading.Matrix)
}

// realAndImaginary proposes that two columns are the parts of complex values, unless they are natural numbers or signs.
func (r *Reader) realAndImaginary(s *Sheet) reading.Proposal {
	switch {
	case s.Columns() != 2, r.Values == reading.Field:
		return reading.Proposal{}
	case r.Values == reading.Real:
		// Hardly any list is written two entries a line, but times beside their values often are.
		isTensor := s.Shape == Nested && s.Parts != nil
		return reading.Fault(reading.Evident.If(s.Rows() > 2 && !isTensor && (r.N == 0 || !r.Fits(len(s.Cells)))),
			errors.New("of two columns of real values, the first is no index with each input once: keep the column of values alone"))
	}
	isPart := func(c Span) bool {
		return strings.HasPrefix(r.At(c), "-") || text.Classify(r.At(c)) == text.Fraction && !r.Below([]Span{c}, reading.MaxImplied)
	}
	e := reading.Remote.If(r.allDigits(s.Cells))
	if r.Values != "" || slices.ContainsFunc(s.Cells, isPart) && !r.digits(s.Cells).all(s.Cells) && r.survey(s.Cells).count[text.Imaginary] == 0 {
		e = reading.Evident
	}
	return reading.Propose(e, "real and imaginary parts", "--values complex", Noted("the two columns are re and im", func() (functions, error) {
		return reading.Single(r.complexEntries(s.column(0), s.column(1)))
	}))
}
