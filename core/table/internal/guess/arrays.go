package guess

import (
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// maxNesting bounds the depth of brackets.
const maxNesting = 64

// A literal is the content of a pair of brackets. It is data if it is mostly
// numbers; anything else is code, and only the literals inside it are kept.
type literal struct {
	span
	sheet.Sheet
	callee  span   // the word that the bracket is attached to
	keys    []span // of a dictionary, whose values are keyed
	keyed   []span
	records []*literal // the dictionaries that it lists
	words   int        // and operators: what makes an expression
	stray   span       // the first of those
	isValue bool       // of a key
	fault   error
	row     []span // the cells since the last semicolon
}

func (a *literal) size() int { return max(len(a.Cells), len(a.keys), len(a.records)) }

func (a *literal) isData() bool { return a.size() > a.words }

func (a *literal) addWord(c span) {
	if a.words++; a.words == 1 {
		a.stray = c
	}
}

// A literalScanner finds the literals of a text. Brackets need not match outside them.
type literalScanner struct {
	*reader
	lexer text.Lexer
	found []*literal
	count int
}

// constructor matches the words whose brackets list entries.
var constructor = text.Lazily(`(?i)box|array|vec|list|matrix|table|tuple|byte|u?int\d*$|(?:^|\.)(?:c|of|seq|cat|[rc]bind|hex2dec|char)$`)

// scan reads up to the bracket that closes open, or at depth 0 to the end.
func (s *literalScanner) scan(open, previous text.Token, depth int) (*literal, error) {
	if depth > maxNesting {
		return nil, s.Errorf(open.Span, "brackets are nested past the limit of %d", maxNesting)
	}
	a := &literal{span: open.Span}
	if previous.End == open.Start && (previous.Mark == text.Atom || previous.Mark == text.Closer && s.Program) {
		a.callee = previous.Span
	}
	var children []*literal
	var key span
	t := s.lexer.Next()
	for previous = open; t.Mark != text.End && (t.Mark != text.Closer || depth == 0); previous, t = t, s.lexer.Next() {
		if s.count++; s.Cancelled(s.count) != nil {
			return nil, s.Ctx.Err()
		}
		switch {
		case t.Mark == text.Opener:
			child, err := s.scan(t, previous, depth+1)
			if err != nil {
				return nil, err
			}
			t = text.Token{Span: text.Between(child.End-1, child.End), Mark: text.Closer}
			if child.isValue, key = key.Len() > 0, (span{}); s.isRow(child) || child.size() >= fewest && child.isData() {
				children = append(children, child)
			} else if child.End-child.Start > 2 && !child.isValue && !strings.HasPrefix(s.After(child.span), " |") {
				a.addWord(s.withCallee(child))
			}
		case depth == 0:
		case t.Mark == text.Atom:
			key = s.take(a, t.Span, previous, key, children)
		case t.Mark == text.Bar && (len(a.row) > 0 || len(a.Cells) > 0):
			a.addWord(t.Span)
		case t.Mark == text.Semicolon:
			a.AddRow(a.row)
			a.row, key = a.row[:0], span{}
		case t.Mark == text.Comma:
			key = span{}
		}
	}
	if a.End = t.End; t.Mark == text.End {
		a.fault = s.Errorf(open.Span, "the bracket is never closed: is the file cut short?")
	}
	s.settleRows(a)
	if depth == 0 || !s.adopt(a, children) {
		for _, c := range children {
			if a.addWord(c.span); c.isData() {
				s.found = append(s.found, c)
			}
		}
	}
	return a, nil
}

func (s *literalScanner) withCallee(a *literal) span {
	return text.Between(a.Start-uint32(a.callee.Len()), a.End)
}

// take adds an atom to a, and returns the key that now waits for its value.
func (s *literalScanner) take(a *literal, t span, previous text.Token, key span, children []*literal) span {
	next := s.lexer.Peek()
	isIdentifier := s.Program && text.IsLetter(s.Source[t.Start]) && !s.IsQuoted(t) && text.Classify(s.At(t)) == text.Letters && s.At(t) != "F"
	switch last := len(children) - 1; {
	case next.Mark == text.Assign:
		return t
	case isIdentifier || s.isWord(t) || len(children) > 0 && len(a.row) == 0 && text.Classify(s.At(t)) == text.Missing:
		if (next.Mark != text.Opener || next.Start > t.End) && (key.Len() == 0 || text.IsDigit(s.Source[key.Start])) && s.At(t) != "new" {
			a.addWord(t)
		}
	case key.Len() > 0:
		a.keys, a.keyed = append(a.keys, key), append(a.keyed, t)
	case last >= 0 && len(a.row) == 0 && previous.Mark != text.Atom && s.isPoint(children[last]):
		// A point and its value, as in {(0, 1): 1} or ((0, 1), 1).
		point := children[last]
		row := append(point.Cells, t)
		point.Sheet, point.isValue = sheet.Sheet{Shape: sheet.Flat}, false
		point.AddRow(row)
		point.End = t.End
	default:
		a.row = append(a.row, t)
	}
	return span{}
}

// isPoint reports whether a is a tuple of digits that still lacks its value.
func (s *literalScanner) isPoint(a *literal) bool {
	isTuple := s.Source[a.Start] == '(' && s.Source[a.End-1] == ')' && a.callee.Len() == 0
	return isTuple && a.Rows() == 1 && len(a.Cells) > 1 && len(a.Cells) <= 32 && s.Below(a.Cells, s.Prime)
}

// isRow reports whether a can be a row of a larger literal: a subscript and the arguments of a call cannot.
func (s *literalScanner) isRow(a *literal) bool {
	hasEntries := a.isData() || len(a.Cells) > 0 && s.Source[a.Start] == '[' // among slips
	listsEntries := a.callee.Len() == 0 || s.Source[a.Start] == '{' || a.size() > 1 && constructor().MatchString(s.At(a.callee))
	return hasEntries && listsEntries
}

// settleRows decides what parts the rows of a: MATLAB's semicolons, or only line breaks.
func (s *literalScanner) settleRows(a *literal) {
	a.AddRow(a.row)
	if a.Shape = sheet.Nested; a.Rows() > 1 && a.Rows() < len(a.Cells) {
		return
	}
	cells, from := a.Cells, 0
	a.Sheet = sheet.Sheet{Shape: sheet.Flat}
	for i := 1; i <= len(cells); i++ {
		if i == len(cells) || strings.Contains(s.At(text.Between(cells[i-1].End, cells[i].Start)), "\n") {
			a.AddRow(cells[from:i])
			from = i
		}
	}
}

// adopt makes the children of a its rows or its records, if it holds nothing else.
func (s *literalScanner) adopt(a *literal, children []*literal) bool {
	isCall := s.Source[a.Start] == '(' && a.callee.Len() > 0
	isRecord := func(c *literal) bool { return len(c.keys) > 0 && len(c.Cells) == 0 }
	switch {
	case len(children) == 0 || slices.ContainsFunc(children, func(c *literal) bool { return c.isValue || !s.isRow(c) }):
		return false
	case len(a.Cells) >= fewest && !isCall && a.isData():
		a.addWord(children[0].span)
	case len(children) > 1 && !slices.ContainsFunc(children, func(c *literal) bool { return !isRecord(c) }):
		a.records = children
	case len(a.Cells) > 0, slices.ContainsFunc(children, isRecord), a.words >= len(children)+len(children[0].Cells)/2:
		return false
	case isCall && (a.words > 0 || len(children) == 1 || !constructor().MatchString(s.At(a.callee))): // the arguments are no rows
		return false
	case len(children) == 1 && (a.words > 0 || strings.ContainsAny(s.At(text.Between(a.Start, children[0].Start)), "=;")): // a block of code
		return false
	case len(children) == 1:
		a.Sheet, a.words, a.stray, a.records = children[0].Sheet, children[0].words, children[0].stray, children[0].records
	default:
		a.Sheet = sheet.Sheet{Shape: sheet.Nested}
		for i, c := range children {
			for range c.words {
				a.addWord(c.stray)
			}
			if c.Shape == sheet.Flat {
				a.AddRow(c.Cells)
				continue
			}
			if i > 0 {
				a.Parts = append(a.Parts, len(a.Cells))
			}
			for j := range c.Rows() {
				a.AddRow(c.Row(j))
			}
		}
	}
	return a.isData()
}

// findLiterals returns the tables that stand in brackets, in order.
func (r *reader) findLiterals() (tables []*table, err error) {
	if !strings.ContainsAny(string(r.Source), "([{") {
		return nil, nil
	}
	s := &literalScanner{reader: r, lexer: r.Lex(text.Between(0, len(r.Source)))}
	if _, err := s.scan(text.Token{}, text.Token{Mark: text.End}, 0); err != nil {
		return nil, err
	}
	slices.SortFunc(s.found, func(a, b *literal) int { return int(a.Start) - int(b.Start) })
	for _, a := range s.found {
		if !r.isTable(a) {
			continue
		}
		// SageMath prints each row of a matrix in brackets of its own.
		if last := len(tables) - 1; last >= 0 && tables[last].takesRow(r, a) {
			continue
		}
		if tables = append(tables, r.literalTable(a)); len(tables) > reading.MaxFunctions {
			return nil, reading.ErrTooMany
		}
	}
	return tables, nil
}

var rowNumber = text.Lazily(`^[\s|]*\d\w*[\s:|,=>-]*$`)

// isTable reports whether a literal is large enough for a table, and is neither
// code, nor the point in "f(0,1,1,0) = 1", nor the row in "3: [0 1 1 0]".
func (r *reader) isTable(a *literal) bool {
	least := fewest
	switch isCall := r.Source[a.Start] == '(' && a.callee.Len() > 0 && !constructor().MatchString(r.At(a.callee)); {
	case isCall && r.Program:
		least = 4 * fewest
	case isCall, r.Program && a.words > 0 && a.Shape == sheet.Nested:
		least = 2 * fewest
	case len(a.Cells) > 1 && r.IsQuoted(a.Cells[0]): // strings, which hold many entries each
		least = 2
	case !r.Program && a.keys != nil && a.Cells == nil && r.Source[a.Start] == '{': // else its keys would pass for entries
		least = 1
	}
	isLetters := func(c span) bool {
		return text.IsLetter(r.Source[c.Start]) && !r.IsQuoted(c) && text.Classify(r.At(c)) != text.Boolean
	}
	switch {
	case a.size() < least, a.Cells != nil && len(slices.DeleteFunc(slices.Clone(a.Cells[:min(len(a.Cells), 256)]), isLetters)) == 0:
		return false
	case len(a.keys) > len(a.Cells) && 2*len(slices.DeleteFunc(slices.Clone(a.keys), r.isWord)) < len(a.keys): // settings
		return false
	case r.Program:
		return 2*a.words < a.size()
	}
	t := r.Following(a.span)
	for t.Mark == text.Assign || t.Mark == text.Comma || t.Mark == text.Bar {
		t = r.Following(t.Span)
	}
	hasValue := t.Mark == text.Atom && !r.isWord(t.Span) && !strings.ContainsAny(r.At(t.Span)[:1], "+-")
	return !hasValue && !rowNumber().MatchString(r.At(r.lineBefore(a.span)))
}

// takesRow adds a literal as a row, if only blanks or a comma part it from a table that has no name.
func (t *table) takesRow(r *reader, a *literal) bool {
	isBetween := t.at.End <= a.Start && strings.Trim(r.At(text.Between(t.at.End, a.Start)), " \t\n,") == ""
	takesRows := t.sheet != nil && t.fault == nil && t.sheet.Shape != sheet.Nested
	isRow := a.Shape == sheet.Flat && a.words == 0 && a.Cells != nil && (!r.Program || r.Source[a.Start] == '[')
	if !isBetween || !takesRows || !isRow {
		return false
	}
	if first := t.sheet.Cells; t.sheet.Shape == sheet.Flat {
		t.sheet = &sheet.Sheet{Shape: sheet.Separate}
		t.sheet.AddRow(first)
	}
	t.sheet.AddRow(a.Cells)
	t.at.End, t.size = a.End, len(t.sheet.Cells)
	t.minor = t.minor && t.size < 16
	return true
}
