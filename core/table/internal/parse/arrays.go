package parse

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// An array is the content of a pair of brackets.
type array struct {
	sheet
	open, close cell
	name        cell   // what it is assigned to, or the word before it
	declared    int    // the size in "s[256] =", or 0
	keys        []cell // of a dictionary; its values are keyed
	keyed       []cell
	records     []*array // dictionaries that it lists
	words       int
	stray       cell // the first word that is neither a key nor a call
	assigned    bool // it is the value of a key
	inner       bool // it has brackets inside
}

// An arrayScanner finds the array literals in code.
type arrayScanner struct {
	*reader
	lexer    lexer
	found    []*array
	name     cell
	declared int
	cells    int
}

// scan reads up to the bracket that closes open.
func (s *arrayScanner) scan(open token, depth int) (*array, error) {
	if depth > maxNesting {
		return nil, s.errorf(open.cell, "brackets are nested past the limit of %d", maxNesting)
	}
	a := &array{open: open.cell, name: s.name, declared: s.declared}
	var children []*array
	var key cell
	var lineEnds []uint32
	for t := s.lexer.next(); t.mark != closer && t.mark != end; t = s.lexer.next() {
		switch t.mark {
		case opener:
			child, err := s.scan(t, depth+1)
			if err != nil {
				return nil, err
			}
			child.assigned, key = key.end > 0, cell{}
			children = append(children, child)
		case atom:
			if err := s.count(); err != nil {
				return nil, err
			}
			key, children = s.take(a, t, key, children)
		case semicolon:
			a.endRow()
		case newline:
			if size := uint32(len(a.cells)); size > 0 && (len(lineEnds) == 0 || lineEnds[len(lineEnds)-1] < size) {
				lineEnds = append(lineEnds, size)
			}
		case comma:
			key = cell{}
		}
	}
	a.close = cell{uint32(s.lexer.at), uint32(s.lexer.at)}
	if s.lexer.at == len(s.src) && marks[s.src[len(s.src)-1]] != closer && len(a.cells)+len(children) >= 4 {
		return nil, s.errorf(open.cell, "the bracket is never closed: is the file cut short?")
	}
	a.settleRows(lineEnds)
	return a, s.adopt(a, children)
}

func (s *arrayScanner) count() error {
	if s.cells++; s.cells > MaxCells {
		return errTooManyCells
	}
	return s.cancelled(s.cells)
}

// take adds the atom t to a, and returns the key that now waits for its value.
func (s *arrayScanner) take(a *array, t token, key cell, children []*array) (cell, []*array) {
	switch next := s.lexer.peek(); {
	case next.mark == assign:
		if classify(s.text(t.cell)) == word {
			s.name = t.cell
		}
		return t.cell, children
	case s.isWord(t, s.lexer):
		if next.mark != opener && key.end == 0 {
			if a.words++; a.words == 1 {
				a.stray = t.cell
			}
		}
		return key, children
	case key.end > 0:
		a.keys, a.keyed = append(a.keys, key), append(a.keyed, t.cell)
	case len(children) > 0 && len(a.cells) == 0 && s.isPoint(children[len(children)-1]):
		// A point and its value, as in {(0, 1): 1} or ((0, 1), 1).
		point := children[len(children)-1]
		point.cells, point.close = append(point.cells, t.cell), cell{}
		point.ends[0]++
	default:
		a.cells = append(a.cells, t.cell)
	}
	return cell{}, children
}

// isPoint reports whether a is a tuple of digits that is no call's arguments.
func (s *arrayScanner) isPoint(a *array) bool {
	return s.text(a.open) == "(" && a.rows() == 1 && a.close.end > 0 && len(a.cells) > 1 && len(a.cells) <= 32 &&
		!s.isCall(a) && s.allDigits(a.cells)
}

// isCall reports whether a is the arguments of a function.
func (s *arrayScanner) isCall(a *array) bool {
	return s.text(a.open) == "(" && a.open.start > 0 && marks[s.src[a.open.start-1]] == atom
}

// settleRows decides what parts the rows of a: MATLAB's semicolons, or only line breaks.
func (a *array) settleRows(lineEnds []uint32) {
	a.endRow()
	a.shape, a.depth = nested, 2
	if a.rows() < 2 || a.rows() == len(a.cells) {
		a.shape, a.depth, a.ends = flat, 1, lineEnds
		a.endRow()
	}
}

// isData reports whether a is mostly numbers.
func (a *array) isData() bool { return len(a.cells) > a.words }

func (a *array) isRecord() bool { return len(a.keys) > 0 && len(a.cells) == 0 }

// adopt makes the children of a its rows if it holds nothing else, and otherwise
// reports them as arrays in their own right.
func (s *arrayScanner) adopt(a *array, children []*array) error {
	a.inner = len(children) > 0
	isRow := func(c *array) bool { return c.isData() && !c.assigned }
	isCall := s.isCall(a)
	switch rows := len(children); {
	case rows > 1 && len(a.cells) == 0 && !slices.ContainsFunc(children, func(c *array) bool { return !c.isRecord() || c.assigned }):
		a.records = children
	case rows > 0 && len(a.cells)+a.words == 0 && !slices.ContainsFunc(children, func(c *array) bool { return !isRow(c) }) &&
		(!isCall || rows == 1 || len(children[0].cells) == len(children[1].cells)):
		return s.nest(a, children)
	case len(a.cells) >= 4 && !isCall && a.isData() && slices.ContainsFunc(children, func(c *array) bool { return isRow(c) && !s.isCall(c) }):
		return s.errorf(children[0].open, "brackets stand among the entries of a list")
	default:
		if len(a.cells)+a.words == 0 && !isCall && slices.ContainsFunc(children, isRow) {
			// One of the rows has too many slips to look like data.
			if i := slices.IndexFunc(children, func(c *array) bool { return !c.isData() && c.words > 0 && !c.assigned && !s.isCall(c) }); i >= 0 {
				return s.notEntry(children[i].stray)
			}
		}
		for _, c := range children {
			s.report(c)
		}
	}
	return nil
}

func (s *arrayScanner) nest(a *array, children []*array) error {
	if len(children) == 1 {
		a.sheet, a.words, a.stray = children[0].sheet, children[0].words, children[0].stray
		return nil
	}
	a.sheet = sheet{shape: nested, depth: children[0].depth + 1}
	for _, c := range children {
		if c.words > 0 {
			return s.notEntry(c.stray)
		}
		if c.shape == flat {
			a.addRow(c.cells)
			continue
		}
		for i := range c.rows() {
			a.addRow(c.row(i))
		}
	}
	return nil
}

// report keeps a if it can be a table, and takes note of a size such as [256].
func (s *arrayScanner) report(a *array) {
	switch {
	case len(a.records) > 0, a.isData() && len(a.cells) > 1:
		s.found, s.declared = append(s.found, a), 0
	case len(a.keys) >= 4 && !slices.ContainsFunc(a.keys, func(c cell) bool { return classify(s.text(c)) == word }):
		s.found = append(s.found, a)
	case len(a.cells) == 1 && s.text(a.open) == "[":
		size, _ := s.natural(a.cells[0], 10)
		const most = 1 << 62
		s.declared = max(s.declared, 1)
		s.declared *= int(min(size, most/uint64(s.declared)))
	}
}

func (a *array) size() int { return max(len(a.cells), len(a.keys), len(a.records)) }

// findArrays returns the arrays of the text, and the first run of numbers
// outside them. It returns none if the brackets only decorate rows of numbers.
func (r *reader) findArrays() (found []*array, outside []cell, err error) {
	s := &arrayScanner{reader: r, lexer: lexer{src: r.src}}
	var run []cell
	wordless, previous, last := true, token{}, cell{}
	for t := s.lexer.next(); ; previous, t = t, s.lexer.next() {
		isNumber := t.mark == atom && !r.isWord(t, s.lexer)
		switch {
		case t.mark == opener:
			if s.name.end == 0 {
				s.name = last
			}
			a, err := s.scan(t, 1)
			if err != nil {
				return nil, nil, err
			}
			if decorates, err := s.checkAfter(a, wordless && len(run) > 0); decorates || err != nil {
				return nil, nil, err
			}
			before := len(s.found)
			if s.report(a); len(s.found) > before || a.inner {
				s.name, last = cell{}, cell{}
			}
		case isNumber:
			if err := s.count(); err != nil {
				return nil, nil, err
			}
			run = append(run, t.cell)
		case t.mark == assign && last.end > 0 && r.text(t.cell) != "=" || r.text(t.cell) == "=" && previous.mark == atom:
			s.name = last
		case t.mark == atom, t.mark == newline, t.mark == end:
			isName := len(run) == 1 && isLetter(r.src[run[0].start])
			if len(run) >= 4 || wordless && t.mark != atom && !isName {
				outside = append(outside, run...)
			}
			run, wordless = run[:0], t.mark != atom
			if t.mark == atom {
				last, s.name, s.declared = t.cell, cell{}, s.declared*boolInt(previous.mark != newline)
			}
		}
		if t.mark == end {
			return s.found, outside, nil
		}
	}
}

// checkAfter looks at what stands around an array. It reports true if numbers
// do, as in "f(0,1,1,0) = 1" or "3: [0 1 1 0]".
func (s *arrayScanner) checkAfter(a *array, afterNumber bool) (decorates bool, err error) {
	if !a.isData() || len(a.cells) < 2 {
		return false, nil
	}
	lex := s.lexer
	t := lex.next()
	if after := s.src[t.start:]; len(a.cells) >= 4 && (strings.HasPrefix(after, "[:") || strings.HasPrefix(after, ".T") ||
		t.mark == atom && strings.IndexByte("*+-/^", after[0]) >= 0) {
		return false, s.errorf(t.cell, "the array is part of an expression: write its entries out")
	}
	if t.mark == closer {
		return false, s.errorf(t.cell, "the bracket was never opened: is the start of the file lost?")
	}
	for t.mark == assign || t.mark == comma {
		t = lex.next()
	}
	return afterNumber || t.mark == atom && !s.isWord(t, lex), nil
}

// readArrays reads the array literals of a program, or of what one printed.
func (r *reader) readArrays() ([]*Function, error) {
	if !strings.ContainsAny(r.src, "([{") {
		return nil, nil
	}
	found, outside, err := r.findArrays()
	if err != nil {
		return nil, err
	}
	inside, largest := 0, 0
	for _, a := range found {
		inside, largest = inside+a.size(), max(largest, a.size())
	}
	switch {
	case largest < 4 || len(outside) >= inside:
		return nil, nil
	case len(outside) > 0:
		return nil, r.errorf(outside[0], "%s stands outside the brackets that hold the other entries", r.quote(outside[0]))
	}
	found = slices.DeleteFunc(found, func(a *array) bool { return a.size() < 4 && a.name.end > 0 })
	if len(found) > 1 && !slices.ContainsFunc(found[1:], func(a *array) bool { return a.name.end > 0 || a.shape != flat || !a.isData() }) {
		found = r.joinRows(found)
	}
	return r.arrayFunctions(found, largest)
}

// joinRows makes one array of rows that each have their own brackets, as SageMath prints a matrix.
func (r *reader) joinRows(rows []*array) []*array {
	all := &array{sheet: sheet{shape: separate, depth: 2}}
	for _, row := range rows {
		if row.words > 0 || !row.isData() {
			return rows
		}
		all.addRow(row.cells)
	}
	return []*array{all}
}

func (r *reader) arrayFunctions(found []*array, largest int) ([]*Function, error) {
	if len(found) == 1 {
		return r.readArray(found[0])
	}
	if len(found) > maxFunctions {
		return nil, errTooMany
	}
	var named []column
	for _, a := range found {
		if a.isData() && a.words == 0 && len(a.cells) == largest {
			named = append(named, column{r.text(a.name), a.cells})
		}
	}
	if len(named) == len(found) {
		if functions, err := r.byColumns(named, nil); functions != nil || err != nil {
			return functions, err
		}
	}
	var all []*Function
	var ignored []string
	for _, a := range found {
		// Round constants and the like stand beside an S-box.
		if !r.fits(a.size()) && (2*a.size() < largest || r.N > 0 && r.isPower(a.size())) {
			ignored = append(ignored, fmt.Sprintf("%s (%d entries)", r.quote(a.name), a.size()))
			continue
		}
		functions, err := r.readArray(a)
		if err != nil {
			return nil, r.errorf(a.open, "the array %s: %w", r.quote(a.name), err)
		}
		for _, f := range functions {
			f.Name = r.text(a.name)
		}
		all = append(all, functions...)
	}
	if len(all) == 0 {
		return nil, r.countError(largest)
	}
	if len(ignored) > 0 {
		note := "not read: " + strings.Join(ignored[:min(len(ignored), 8)], ", ")
		for _, f := range all {
			f.Notes = with(f.Notes, note)
		}
	}
	return all, nil
}

func (r *reader) readArray(a *array) ([]*Function, error) {
	switch {
	case len(a.records) > 0:
		return r.readRecords(a.records)
	case a.isRecord():
		return r.readColumns(byRole{index: {{cells: a.keys}}, value: {{cells: a.keyed}}}, Grid, nil)
	case len(a.keys) > len(a.cells):
		return nil, r.errorf(a.cells[0], "%s has no key, as the other entries have", r.quote(a.cells[0]))
	case a.words > 0:
		return nil, r.notEntry(a.stray)
	case a.declared > len(a.cells) && r.text(a.open) == "{" && r.isPower(a.declared):
		return nil, r.errorf(a.open, "found %d entries in an array that is declared with %d%s", len(a.cells), a.declared, r.oddRow(&a.sheet))
	}
	return r.layout(&a.sheet)
}

// readRecords reads a list such as [{"x": 0, "y": 12}, {"x": 1, "y": 5}, ...].
func (r *reader) readRecords(records []*array) ([]*Function, error) {
	var columns []column
	for _, key := range records[0].keys {
		columns = append(columns, column{name: r.text(key)})
	}
	for _, record := range records {
		if !slices.EqualFunc(record.keys, columns, func(key cell, c column) bool { return r.text(key) == c.name }) {
			return nil, r.errorf(record.open, "the record does not have a number for each of %s, in that order", strings.Join(namesOf(columns), ", "))
		}
		for j := range columns {
			columns[j].cells = append(columns[j].cells, record.keyed[j])
		}
	}
	c, ok := r.settleRoles(columns)
	if !ok {
		return nil, errors.New("the records have no key that names a value, such as value, y or re")
	}
	return r.readColumns(c, CSV, nil)
}
