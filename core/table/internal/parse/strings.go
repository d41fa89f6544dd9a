package parse

import (
	"fmt"
	"slices"
)

// A spelling sums up cells that are strings of digits.
type spelling struct {
	format   string // Bits or Hex
	width    int    // of the first
	shortest int    // of those before the last
	even     bool   // all have one width, but for a shorter last one
	prefixed bool
	total    int // entries, if they are joined
	each     int // entries in the first
}

// spell reports false unless every cell is a string of digits.
func (r *reader) spell(cells []cell) (spelling, bool) {
	s := spelling{format: Bits, even: true, shortest: len(r.src)}
	for i, c := range cells {
		c, base := r.digitsOf(c, "")
		top, size := topDigit(r.text(c)), int(c.end-c.start)
		if int(top) >= max(16, min(r.p, 36)) {
			return s, false
		}
		if i == 0 {
			s.width = size
		}
		if i == 0 || i < len(cells)-1 {
			s.shortest = min(s.shortest, size)
		}
		if r.p == 2 && (top > 1 || base == 16 || r.ext == ".hex") {
			s.format = Hex
		}
		s.even = s.even && (size == s.width || size < s.width && i == len(cells)-1)
		s.prefixed, s.total = s.prefixed || base > 0, s.total+size
	}
	if s.each = s.width; s.format == Hex {
		s.total, s.each = 4*s.total, 4*s.each
	}
	return s, true
}

// oneALine reads a sheet with one cell in each line: the entries of a table,
// a function in each line, or one string wrapped over lines.
func (r *reader) oneALine(s *sheet) ([]*Function, error) {
	count := len(s.cells)
	sp, ok := r.spell(s.cells)
	switch {
	case ok && count == 1:
		return single(r.oneString(s.cells[0]))
	case !ok || r.Base > 0 || r.Outputs > 1 || r.areEntries(s, sp):
		return r.entriesOnly(s, List)
	}
	format, err := r.stringFormat(s.cells)
	if err != nil {
		return nil, err
	}
	wraps := sp.even && !sp.prefixed && s.labels == nil && r.fits(sp.total) && sp.width >= 8
	if wraps && (r.N > 0 || !r.isPower(sp.each)) {
		f, err := r.joined(s.cells, format)
		if err == nil {
			f.Notes = []string{fmt.Sprintf("%d lines joined", count)}
		}
		return single(f, err)
	}
	if r.N == 0 && s.labels == nil && r.ext != "."+format {
		if err := r.checkSeveralStrings(count, sp, wraps); err != nil {
			return nil, err
		}
	}
	functions, err := r.eachString(s, format)
	if format == Bits && r.p == 2 && sp.total == count*sp.each && s.labels == nil && r.ext != ".bits" {
		for _, f := range functions {
			f.Notes = []string{"a function a line: for the outputs of an ABC file give --format truth"}
		}
	}
	return functions, err
}

// areEntries reports whether strings, one in each line, are the entries of one table.
func (r *reader) areEntries(s *sheet, sp spelling) bool {
	count := len(s.cells)
	switch {
	case r.N > 0 && r.fits(sp.each) && sp.even && !r.fits(count), s.labels != nil:
		return false
	case sp.shortest < min(4, r.p+1) || sp.shortest < 4 && sp.format == Hex:
		// Lines such as 43 and e8 are functions only if they are few, and clearly hex.
		return !(sp.even && sp.width == 2 && sp.total == 8*count && count < 7 && !r.selfContained(s, count) &&
			(sp.prefixed || r.ext == ".hex" || r.survey(s.cells).count[letters] > 0))
	case r.N > 0 && r.fits(count) && !r.fits(sp.each):
		return true
	case !r.isPower(count):
		// A list that is short of an entry, unless the lines could be functions.
		return sp.width < 20 && (!r.isPower(sp.each) && !r.isPower(sp.total) || count > 14 && sp.width <= 8 && (r.isPower(count+1) || r.isPower(count-1)))
	}
	return sp.width <= 20 && !r.isPower(sp.each) && !(sp.width >= 8 && r.isPower(sp.total)) || sp.prefixed && sp.width <= 16 && count >= 16 ||
		count > r.p && r.isBijection(s.cells) && !r.countsUp(s.cells)
}

// checkSeveralStrings refuses lines that are as likely one function as several.
func (r *reader) checkSeveralStrings(count int, sp spelling, wraps bool) error {
	readings := []string{fmt.Sprintf("%d functions (--format %s)", count, sp.format)}
	if wraps && (sp.width >= 32 && sp.width <= 128 || sp.width < 32 && count >= 8) {
		readings = append(readings, fmt.Sprintf("one table wrapped over lines (--n %d)", r.dim(sp.total)))
	}
	if r.isPower(count) && (count >= 8 && sp.width <= 16 || count == 4 && sp.width == 2) {
		readings = append(readings, fmt.Sprintf("the entries of an S-box (--format list --base %d)", max(r.p, 16*boolInt(sp.format == Hex))))
	}
	if r.SBox && sp.format == Bits && sp.even && r.p == 2 {
		readings = append(readings, "the outputs of an S-box, f(0) last (--format truth)")
	}
	if len(readings) == 1 {
		return nil
	}
	return ambiguous(fmt.Sprintf("%d lines of %d digits", count, sp.width), readings...)
}

func (r *reader) eachString(s *sheet, format string) ([]*Function, error) {
	if len(s.cells) > maxFunctions {
		return nil, errTooMany
	}
	functions := make([]*Function, len(s.cells))
	for i := range s.cells {
		f, err := r.joined(s.cells[i:i+1], format)
		if err != nil {
			return nil, err
		}
		if functions[i] = f; s.labels != nil {
			f.Name = r.text(s.labels[i])
		}
	}
	return functions, nil
}

// oneString reads a file's only string: a truth table, or an S-box if the options say so.
func (r *reader) oneString(c cell) (*Function, error) {
	digits, _ := r.digitsOf(c, "")
	if r.Outputs > 1 {
		return r.stringEntries(digits)
	}
	format, err := r.stringFormat([]cell{c})
	if err != nil {
		return nil, err
	}
	outputs := 0
	if size := int(digits.end - digits.start); format == Hex && r.Outputs == 0 && size >= 8 && size <= 512 {
		for _, each := range []int{1, 2} {
			if entries := split(digits, each); r.permutes(entries, 16) && r.isPower(len(entries)) && size%each == 0 {
				outputs = r.dim(len(entries))
			}
		}
	}
	if outputs > 0 && (r.SBox && r.N == 0 || r.N == outputs) {
		box := *r
		box.Outputs = outputs
		return box.stringEntries(digits)
	}
	f, err := r.joined([]cell{c}, format)
	if err == nil && outputs > 0 {
		f.Notes = []string{fmt.Sprintf("the digits are also a permutation: --outputs %d reads them as an S-box", outputs)}
	}
	return f, err
}

// split cuts c into cells of the given length.
func split(c cell, each int) []cell {
	cells := make([]cell, 0, int(c.end-c.start)/each)
	for at := c.start; at < c.end; at += uint32(each) {
		cells = append(cells, cell{at, min(at+uint32(each), c.end)})
	}
	return cells
}

// stringEntries reads a string in which each entry of an S-box takes the same number of digits.
func (r *reader) stringEntries(c cell) (*Function, error) {
	fixed := *r
	each, s := r.Outputs, r.text(c)
	if fixed.Base = r.p; r.p == 2 && (topDigit(s) > 1 || r.Base == 16) {
		fixed.Base, each = 16, (r.Outputs+3)/4
	}
	if len(s)/each > MaxCells {
		return nil, errTooManyCells
	}
	// Entries below 16 may yet be written as bytes.
	if each == 1 && len(s) > 4 && !slices.ContainsFunc(split(c, 2), func(c cell) bool { return r.src[c.start] != '0' }) && !(r.N > 0 && r.fits(len(s))) {
		each = 2
	}
	if len(s)%each != 0 {
		return nil, r.errorf(c, "%d digits do not make entries of %d digits each", len(s), each)
	}
	return fixed.entries(split(c, each), List, []string{plural(each, "digit", "digits") + " for each entry"})
}

// byGroups reads a string that is printed in groups, such as "0110 1001" or
// "6996 c33c". It returns nil if the groups are entries.
func (r *reader) byGroups(s *sheet) (*Function, error) {
	count := len(s.cells)
	sp, ok := r.spell(s.cells)
	if ok && count == 1 {
		return r.oneString(s.cells[0])
	}
	if !ok || !sp.even || sp.prefixed || sp.width < min(4, r.p+1) || sp.format == Hex && sp.width < 4 || !r.fits(sp.total) ||
		r.Base > 0 || r.Outputs > 1 || r.p > 10 || r.p > 2 && int(r.survey(s.cells).top) >= r.p {
		return nil, nil
	}
	if r.fits(count) && r.Outputs == 0 && sp.width <= 64 {
		lex := lexer{r.src, int(s.cells[0].end)}
		switch {
		case r.isBijection(s.cells) || lex.next().mark == comma || sp.format == Hex && r.survey(s.cells).top < 10:
			return nil, nil
		case sp.format == Hex && sp.width <= 16 || sp.format == Bits && count >= power(r.p, sp.width):
			return nil, ambiguous(fmt.Sprintf("%d groups of %d digits", count, sp.width),
				fmt.Sprintf("one truth table (--n %d)", r.dim(sp.total)),
				fmt.Sprintf("the entries of an S-box (--base %d)", max(r.p, 16*boolInt(sp.format == Hex))))
		}
	}
	format, err := r.stringFormat(s.cells)
	if err != nil {
		return nil, err
	}
	f, err := r.joined(s.cells, format)
	if err == nil {
		f.Notes = with(s.notes, fmt.Sprintf("%d groups of digits joined", count))
	}
	return f, err
}
