package sheet

import (
	"fmt"
	"slices"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// A spelling sums up cells that are strings of digits.
type spelling struct {
	base     int  // 16, or else p
	width    int  // of the first
	shortest int  // of those before the last
	even     bool // all have one width, but for a shorter last one
	prefixed bool
	total    int // entries of a truth table, if they are joined
	each     int // entries in the first
}

// spell reports false unless every cell is a string of digits.
func (r *Reader) spell(cells []Span) (spelling, bool) {
	s := spelling{base: r.Prime, even: true}
	for i, c := range cells {
		c, stated := r.digitsOf(c, "")
		top, size := text.TopDigit(r.At(c)), c.Len()
		if int(top) >= max(16, min(r.Prime, 36)) {
			return s, false
		}
		if i == 0 {
			s.width, s.shortest = size, size
		} else if i < len(cells)-1 {
			s.shortest = min(s.shortest, size)
		}
		if r.Prime == 2 && (top > 1 || stated == 16 || r.Ext == ".hex") {
			s.base = 16
		}
		s.even = s.even && (size == s.width || size < s.width && i == len(cells)-1)
		s.prefixed, s.total = s.prefixed || stated > 0, s.total+size
	}
	if s.each = s.width; s.base == 16 {
		s.total, s.each = 4*s.total, 4*s.each
	}
	return s, true
}

// maxEntryDigits is the length past which a string of hex digits is no entry.
const maxEntryDigits = 16

// areStrings reports whether cells may hold several entries each.
func (r *Reader) areStrings(s *Sheet, sp spelling) bool {
	count := len(s.Cells)
	sizedAsAsked := r.N > 0 && sp.even && r.Fits(sp.each) && !r.Fits(count)
	switch {
	case count == 1, sp.base == 16 && sp.shortest > maxEntryDigits:
		return true
	case r.Base > 0 || r.Outputs > 1:
		return false
	case sizedAsAsked && (s.Columns() == 1 || r.IsQuoted(s.Cells[0])), sp.shortest >= 4, sp.base != 16 && sp.shortest > r.Prime:
		return true
	}
	// Lines such as 43 and e8 are functions only if they are few, and clearly hex.
	fewBytes := s.isLines() && sp.width == 2 && sp.total == 8*count && count < 7
	return fewBytes && !r.Below(s.Cells, count) && (sp.prefixed || r.Ext == ".hex" || r.survey(s.Cells).count[text.Letters] > 0)
}

func (s *Sheet) isLines() bool { return s.Shape == Bare && s.Columns() == 1 }

// strings reads strings of digits: as entries (the proposal list), as a function each, joined
// into one truth table, or joined and cut into the entries of an S-box.
func (r *Reader) strings(s *Sheet, sp spelling, list reading.Proposal) (functions, error) {
	count, format := len(s.Cells), reading.Bits
	if sp.base == 16 {
		format = reading.Hex
	}
	list.As, list.Flag = "the entries of an S-box", fmt.Sprintf("--format list --base %d", sp.base)
	each := reading.Propose(reading.None, fmt.Sprintf("%d functions", count), "--format "+format, func() (functions, error) { return r.eachString(s.Cells) })
	joined := reading.Propose(reading.None, "one truth table", fmt.Sprintf("--n %d", r.Dim(sp.total)), func() (functions, error) { return r.oneString(s.Cells) })
	truth := reading.Propose(reading.None, "the outputs of an S-box, f(0) last", "--format truth", func() (functions, error) { return r.stacked(s.Cells) })
	switch {
	case count == 1:
		list.Evidence, joined.Evidence = reading.None, reading.Usual
	case s.isLines() && r.Format != reading.List:
		list.Evidence, each.Evidence, joined.Evidence = r.weighLines(s, sp, format)
		truth.Evidence = each.Evidence.If(r.SBox && sp.base == 2 && sp.even && each.Evidence == reading.Usual && r.N == 0)
	default:
		list.Evidence, each.Evidence, joined.Evidence = r.weighGroups(s, sp)
		each.Flag = fmt.Sprintf("--n %d", r.Dim(sp.each))
	}
	what := fmt.Sprintf("%s of %d digits", reading.Plural(count, "string", "strings"), sp.width)
	return reading.Choose(what, each, joined, list, truth, r.cut(s, sp))
}

// weighLines gives the evidence for each reading of strings that stand one in a line.
func (r *Reader) weighLines(s *Sheet, sp spelling, format string) (entries, each, joined reading.Evidence) {
	count, isTable := len(s.Cells), r.IsPower(sp.each)
	wraps := sp.even && !sp.prefixed && r.Fits(sp.total) && sp.width >= 8
	if sp.width > 20 && sp.base == 16 || sp.width > 64 {
		count = 0 // too long for entries
	}
	isPermutation := count > r.Prime && r.IsBijection(s.Cells) && !r.CountsUp(s.Cells)
	areWords := sp.prefixed && sp.width <= maxEntryDigits && count >= 16 && r.IsPower(count)
	isOffByOne := count > 14 && sp.width <= 8 && (r.IsPower(count+1) || r.IsPower(count-1))
	switch {
	case r.N > 0 && r.Fits(sp.each), r.N == 0 && r.Ext == "."+format && isTable && sp.width > maxEntryDigits:
		each = reading.Stated
	case r.N > 0 && r.Fits(count):
		entries = reading.Stated
	case isPermutation, areWords:
		entries = reading.Evident
	case wraps && (r.N > 0 || !isTable):
		joined = reading.Evident
	case isOffByOne, !isTable && r.N == 0 && sp.width < 20:
		entries = reading.Usual
	case r.Ext == "."+format:
		each = reading.Evident
	default:
		// Editors and printers wrap at 32 to 128 columns, and a list has many short lines.
		each = reading.Usual
		joined = reading.Usual.If(wraps && (sp.width >= 32 && sp.width <= 128 || sp.width < 32 && count >= 8))
		entries = reading.Usual.If(r.Fits(count) && (count >= 8 && sp.width <= maxEntryDigits || count == 4 && sp.width == 2))
	}
	return entries, each, joined
}

// weighGroups gives the evidence for each reading of strings that stand side by side, or in brackets.
func (r *Reader) weighGroups(s *Sheet, sp spelling) (entries, each, joined reading.Evidence) {
	count, isLong := len(s.Cells), sp.width > 64 || sp.base == 16 && sp.width > maxEntryDigits
	listed := r.Following(s.Cells[0]).Mark == text.Comma
	joins := sp.even && !sp.prefixed && r.Fits(sp.total) && r.Prime < 10 && int(r.survey(s.Cells).top) < sp.base
	switch {
	case r.N > 0 && r.Fits(sp.each) && !r.Fits(count):
		each = reading.Evident
	case isLong:
		each, joined = reading.Usual.If(listed && r.Fits(sp.each)), reading.Usual.If(joins)
	case !joins:
	case !r.Fits(count) || r.Outputs == 1:
		joined = reading.Usual
	case listed || r.IsBijection(s.Cells) || sp.base == 16 && r.survey(s.Cells).top < 10:
	default:
		// Fewer groups than there are strings of their width would make an unlikely S-box.
		entries, joined = reading.Usual.If(sp.base == 16 || count >= reading.Power(r.Prime, sp.width)), reading.Usual
	}
	return max(entries, reading.Possible), each, joined
}

// cut proposes that every entry of an S-box takes the same number of digits.
func (r *Reader) cut(s *Sheet, sp spelling) reading.Proposal {
	cutAt := func(each int) (cells []Span) {
		for _, c := range s.Cells {
			digits, _ := r.digitsOf(c, "")
			cells = append(cells, split(digits, each)...)
		}
		return cells
	}
	box, e, size := *r, reading.None, length(s.Cells)
	const largestBox = 1 << 16
	switch {
	case r.Outputs > 1:
		e = reading.Stated
	case sp.base != 16, r.Outputs == 1, size > largestBox:
	case sp.width < 8, len(s.Cells) > 1 && sp.width <= maxEntryDigits: // the strings may be entries themselves
	case r.IsPower(len(cutAt(1))) && r.permutes(cutAt(1), 16), r.IsPower(len(cutAt(2))) && r.permutes(cutAt(2), 16):
		box.Outputs = r.Dim(len(cutAt(1 + min(1, sp.total/128))))
		e = reading.Evident.If(r.N == box.Outputs || r.N == 0 && (r.SBox || len(s.Cells) > 1))
	case len(s.Cells) > 1:
		box.Outputs, e = 8, reading.Usual.If(r.Fits(sp.total/8) && (r.SBox || r.N > 0 || s.Shape != Bare))
	}
	return reading.Propose(e, "the entries of an S-box", fmt.Sprintf("--outputs %d", box.Outputs), func() (functions, error) {
		each := box.Outputs
		if box.Base = r.Prime; sp.base == 16 || r.Prime == 2 && r.Base == 16 {
			box.Base, each = 16, (box.Outputs+3)/4
		}
		if size/each > reading.MaxCells {
			return nil, reading.ErrTooManyCells
		}
		// Entries below 16 may yet be written as bytes.
		if each == 1 && size > 4 && !slices.ContainsFunc(cutAt(2), func(c Span) bool { return r.Source[c.Start] != '0' }) && !(r.N > 0 && r.Fits(size)) {
			each = 2
		}
		cells := cutAt(each)
		if i := slices.IndexFunc(cells, func(c Span) bool { return c.Len() < each }); i >= 0 {
			return nil, r.Errorf(cells[i], "%d digits do not make entries of %d digits each", size, each)
		}
		return Noted(reading.Plural(each, "digit", "digits")+" for each entry", func() (functions, error) {
			return reading.Single(box.entries(cells, reading.List))
		})()
	})
}

// split cuts c into cells of the given length.
func split(c Span, each int) []Span {
	cells := make([]Span, 0, c.Len()/each)
	for at := c.Start; at < c.End; at += uint32(each) {
		cells = append(cells, text.Between(at, min(at+uint32(each), c.End)))
	}
	return cells
}

// oneString reads the truth table that the cells spell together.
func (r *Reader) oneString(cells []Span) (functions, error) {
	format, err := r.stringFormat(cells)
	if err != nil {
		return nil, err
	}
	f, err := r.joined(cells, format)
	if err != nil {
		return nil, err
	}
	digits, _ := r.digitsOf(cells[0], format)
	switch size := digits.Len(); {
	case len(cells) > 1:
		f.Note("%d strings of digits joined", len(cells))
	case format != reading.Hex || size < 8 || size > 512:
	case r.permutes(split(digits, 1), 16), r.permutes(split(digits, 2), 16):
		f.Note("the digits are also a permutation: --outputs %d reads them as an S-box", r.Dim(size/(1+min(1, size/32))))
	case r.SBox && size >= 32:
		f.Note("for an S-box with two digits an entry give --outputs 8")
	}
	return functions{f}, r.CheckOutputs(f)
}

// eachString reads each cell as a truth table.
func (r *Reader) eachString(cells []Span) (all functions, err error) {
	if len(cells) > reading.MaxFunctions {
		return nil, reading.ErrTooMany
	}
	format, err := r.stringFormat(cells)
	for i := 0; i < len(cells) && err == nil; i++ {
		var f *reading.Function
		if f, err = r.joined(cells[i:i+1], format); err == nil && format == reading.Bits && r.Prime == 2 && r.Ext != ".bits" {
			f.Note("a function a line: for the outputs of an ABC file give --format truth")
		}
		all = append(all, f)
	}
	return all, err
}

// stacked returns the S-box that has a string for each output, the lowest first, with f(0) last.
func (r *Reader) stacked(cells []Span) (functions, error) {
	if err := r.CheckWidth(len(cells)); err != nil {
		return nil, err
	}
	var f *reading.Function
	for j, c := range cells {
		g, err := r.joined([]Span{c}, reading.Truth)
		switch {
		case err != nil:
			return nil, err
		case j == 0:
			f = g
		case g.Space != f.Space:
			return nil, r.Errorf(c, "output %d has %d entries, but the first has %d", j+1, c.Len(), cells[0].Len())
		default:
			f.Bits, f.Digits = append(f.Bits, g.Bits...), append(f.Digits, g.Digits...)
		}
	}
	return functions{f}, r.CheckOutputs(f)
}

// ReadLines reads a sheet in a format that has one function, or one output, in each row.
func (r *Reader) ReadLines(s *Sheet, format string) (all functions, err error) {
	if format == reading.Truth {
		return r.stacked(s.Cells)
	}
	if s.Rows() > reading.MaxFunctions {
		return nil, reading.ErrTooMany
	}
	for i := range s.Rows() {
		var f *reading.Function
		row := s.Row(i)
		sp, spelled := r.spell(row)
		isGrouped := spelled && sp.even && !sp.prefixed && sp.width >= 4 && r.Following(row[0]).Mark != text.Comma
		switch isHex := format != reading.Bits; {
		case isHex && len(row) > 1 && !isGrouped:
			err = r.Errorf(row[0], "found %d numbers where one should be; for a list of hex entries give --format list --base 16", len(row))
		case isHex || len(row) == 1 || spelled && r.Prime < 10:
			f, err = r.joined(row, format)
		default: // entries such as -1, True, 1.0, or 10 over F_11
			one := *r
			one.Outputs, one.Base = 1, 10
			if f, err = one.entries(row, format); err != nil && !r.Fits(len(row)) {
				err = r.Errorf(row[0], "%w", r.CountError(len(row)))
			}
		}
		if err != nil {
			return nil, err
		}
		all = append(all, f)
	}
	return all, r.CheckOutputs(all[0])
}
