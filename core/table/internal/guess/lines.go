package guess

import (
	"hash/crc32"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// A line is what the scanner learns of one line of text.
type line struct {
	span
	label        span   // what stands before the entries, as in "S(x) 12 5 6 11" or "box 2: 12 5 6 11"
	stray        span   // the first word among or after the entries
	lo, body, hi uint32 // its numbers among those of all lines, and where the entries start after the label
	wording      uint32 // a hash of all its words, to recognise lines of one pattern
	strays       uint16
	assigned     bool // the label ends in "=" or ":"
	gap          bool // a blank line comes before it
	data         bool
}

func (l *line) entries() int { return int(l.hi - l.body) }

func (l *line) labelled() bool { return l.label.Len() > 0 }

func (l *line) plain() bool { return !l.labelled() && l.strays == 0 }

// fewest is the number of entries that make a row, or a pair of brackets, look like a table.
const fewest = 4

// isWord reports whether an atom is no number. Hex digits can spell a name, as in "f(x)" or "a = ".
func (r *reader) isWord(t span) bool {
	switch text.Classify(r.At(t)) {
	case text.Word:
		return true
	case text.Letters, text.Boolean:
		next := r.Following(t)
		return text.IsLetter(r.Source[t.Start]) && (next.Mark == text.Opener && next.Start == t.End || r.At(next.Span) == "=" || r.At(next.Span) == "<-")
	}
	return false
}

// assigns reports whether a mark gives a label its value, as an arrow does not, nor the colon of "3:7".
func (r *reader) assigns(mark span, afterNumber bool) bool {
	return r.At(mark) != "->" && (r.At(mark) != ":" || !afterNumber || strings.HasPrefix(r.After(mark), " "))
}

// isShortName reports whether an atom is like the f of "f: 0x43".
func (r *reader) isShortName(t span) bool {
	return text.IsLetter(r.Source[t.Start]) && t.Len() <= 2 && r.Following(t).Mark == text.Assign
}

// scanLine appends a line's numbers to cells. A line that starts over with a
// second label, as "x 0 1 2 3 S(x) 3 1 0 2" does, is cut short before it.
// Unless the lines are indexed, the f of "f: 0x43" is a name.
func (r *reader) scanLine(c span, cells []span, indexed bool) (line, []span) {
	const labelTokens = 4 // as in "S 1 (x)"
	l := line{span: c, lo: uint32(len(cells)), body: uint32(len(cells))}
	lex, start := r.Lex(c), r.Trim(c, " \t|&\"'`[{(").Start
	for t, atoms := lex.Next(), 0; t.Mark != text.End; t = lex.Next() {
		run := cells[l.body:]
		endsLabel := t.Mark == text.Assign && !l.plain() && len(run) < fewest && r.assigns(t.Span, len(run) > 0)
		if t.Mark == text.Atom {
			atoms++
		}
		switch {
		case endsLabel:
			l.label, l.body, l.strays, l.assigned = r.Trim(text.Between(start, t.Start), " \t\"'"), uint32(len(cells)), 0, true
		case t.Mark != text.Atom:
		case !r.isWord(t.Span) && (indexed || atoms > 1 || !r.isShortName(t.Span)):
			cells = append(cells, t.Span)
		case l.labelled() && l.strays == 0 && len(run) >= fewest && r.CountsUp(run):
			l.End, l.hi = t.Start, uint32(len(cells))
			return l, cells
		default:
			l.wording = crc32.Update(l.wording+1, crc32.IEEETable, []byte(r.At(t.Span)))
			if len(run) == 0 && l.strays == 0 || l.labelled() && atoms <= labelTokens && r.At(t.Span) == "x" {
				l.label, l.body = text.Between(min(start, t.Start), t.End), uint32(len(cells))
			} else if l.strays = min(l.strays+1, 1000); l.strays == 1 {
				l.stray = t.Span
			}
		}
	}
	l.hi = uint32(len(cells))
	return l, cells
}

// isMostlyNumbers reports whether a line starts as a row of a table does.
func (r *reader) isMostlyNumbers(c span) bool {
	l, _ := r.scanLine(text.Between(c.Start, min(c.End, c.Start+200)), nil, true)
	return l.strays == 0 && (l.entries() >= fewest || l.entries() > 0 && !l.labelled())
}

var firstIndex = text.Lazily(`(?m)^[\s\[{"']*0+["']?\s*(?::|[-=]>)`)

// scanLines returns the lines that are neither blank nor ruled, nor touch the claimed spans.
func (r *reader) scanLines(claimed []span) (lines []line, cells []span, err error) {
	gap, indexed := false, firstIndex().MatchString(string(r.Source[:min(len(r.Source), 1<<12)]))
	for c := range r.Lines(0) {
		for len(claimed) > 0 && claimed[0].End <= c.Start {
			claimed = claimed[1:]
		}
		if text.IsRule(r.At(c)) || len(claimed) > 0 && claimed[0].Start < c.End {
			gap = gap || strings.TrimSpace(r.At(c)) == ""
			continue
		}
		for c.Start < c.End {
			var l line
			l, cells = r.scanLine(c, cells, indexed)
			l.gap, gap, c.Start = gap, false, l.End
			if lines = append(lines, l); len(cells) > reading.MaxCells {
				return nil, nil, reading.ErrTooManyCells
			}
			if err := r.Cancelled(len(lines)); err != nil {
				return nil, nil, err
			}
		}
	}
	return lines, cells, nil
}

// rowLabel matches a label that only numbers or starts a row of one table.
var rowLabel = text.Lazily(`^(?i:row|\d\w*$|\.?(?:byte|word|db|dw|dc\.b|data)$)`)

// markData tells data from prose. Words may stand in a line of data as its label,
// or as the same pattern in every line ("f(0, 1) = 1") of a text that has no other table.
func (r *reader) markData(lines []line, cells []span, hasTable bool) {
	alike := func(i, j int) bool {
		return j >= 0 && j < len(lines) && lines[j].wording == lines[i].wording && lines[j].hi-lines[j].lo == lines[i].hi-lines[i].lo
	}
	for i := range lines {
		l, count := &lines[i], lines[i].entries()
		// In "input 0 output 1100", three or more times over, the numbers of the label are data too.
		isPattern := l.lo < l.body && (alike(i, i-1) && alike(i, i+1) || alike(i, i-2) || alike(i, i+2))
		next := &lines[min(i+1, len(lines)-1)]
		goesOn := l.assigned && !r.Program && !next.gap && next.plain() && next.entries() == count
		switch {
		case count == 0 || l.strays > 0:
		case l.plain():
			l.data = !r.Program || r.standsFree(lines, i)
			// Below a labelled row, an f is a label and no hex digit.
			belowLabelled := i > 0 && lines[i-1].labelled() && lines[i-1].data
			if belowLabelled && count > 2 && count == lines[i-1].entries()+1 && text.IsLetter(r.Source[cells[l.lo].Start]) {
				l.label, l.body = cells[l.lo], l.lo+1
			}
		case count == 1 && goesOn && tableName().MatchString(r.At(l.label)): // the top of a column
			l.data = true
		case count == 1:
			l.data = (!isPattern || strings.HasPrefix(strings.ToLower(r.At(l.label)), "func")) && r.isNamedString(l, cells[l.body])
		case r.Program:
			l.data = count >= 2*fewest && l.assigned && !strings.ContainsAny(r.At(text.Between(l.label.End, l.End)), "([{")
		default:
			l.data = goesOn || count >= max(fewest, r.Prime) || count == r.Prime && r.Prime > 2 || r.isLineFormat() && l.lo == l.body
		}
		if l.data && l.labelled() && rowLabel().MatchString(r.At(l.label)) {
			l.label, l.body = span{}, l.lo
		}
		hasTable = hasTable || l.data && l.entries() >= fewest
	}
	for i := 0; i < len(lines) && !hasTable && !r.Program; i++ {
		if l := &lines[i]; !l.data && l.hi-l.lo >= 2 && (alike(i, i-1) || alike(i, i+1)) {
			l.data, l.label, l.strays, l.body = true, span{}, 0, l.lo
		}
	}
}

// standsFree reports whether a line of numbers in a program is no part of a statement.
func (r *reader) standsFree(lines []line, i int) bool {
	s, above := r.At(lines[i].span), strings.TrimRight(r.Before(lines[i].span), " \t\n")
	goesOn := above != "" && strings.IndexByte(",([{+-*|&^", above[len(above)-1]) >= 0 && (i == 0 || !lines[i-1].data) && !factor().MatchString(r.At(lines[max(i, 1)-1].span))
	return !goesOn && !strings.ContainsAny(s, "(){};:>")
}

const truthNames = `(?i)^(?:[fg]|tt|lut|init)[_\d]*$|truth|table`

// These match the names that people give to truth tables, and to tables of any kind.
var (
	truthName = text.Lazily(truthNames)
	tableName = text.Lazily(truthNames + `|^s[_\d]*$|box|boolean|func|bent|subst`)
)

// isCalledTable reports whether a line's label names a table, or passes its first entry c to the like of BooleanFunction.
func (r *reader) isCalledTable(l *line, c span) bool {
	return tableName().MatchString(r.nameBefore(c).name) || r.IsQuoted(c) && tableName().MatchString(r.At(l.label))
}

// isNamedString reports whether the only number of a labelled line is a truth table, and not a setting such as "n = 3".
func (r *reader) isNamedString(l *line, c span) bool {
	s, kind := r.At(c), text.Classify(r.At(c))
	isLong := len(s) >= 8 && (kind == text.Digits || kind == text.Letters) || len(s) > 2 && strings.HasPrefix(s, "0x")
	isDigits := len(s) > 1 && kind == text.Letters || len(s) >= fewest && int(text.TopDigit(s)) < r.Prime
	isGiven := l.assigned || strings.ContainsAny(r.At(text.Between(l.label.End, c.Start)), ",(\t")
	isCalled := r.isCalledTable(l, c) && len(s) > 1 && kind != text.Fraction
	switch before := strings.TrimRight(r.At(text.Between(l.Start, c.Start)), " \t"); {
	case r.IsQuoted(c):
		return isLong || isCalled || !r.Program && len(s) > 1
	case strings.Count(before, "(") > strings.Count(before, ")") && strings.HasSuffix(before, ","): // some argument of a call
		return false
	case r.Program:
		return isLong && strings.HasSuffix(before, "=") && truthName().MatchString(r.nameBefore(c).name) && strings.Trim(s, "0x") != ""
	}
	return isLong || isGiven && (isDigits || isCalled) || r.isLineFormat() && isDigits
}

// checkSlips refuses a line that is not data only for a slip in it, and would pass for a title.
func (r *reader) checkSlips(lines []line, cells []span) error {
	// stringAt returns the length of the string that line j holds alone, or 0.
	stringAt := func(j int) int {
		if j < 0 || j >= len(lines) || !lines[j].data || lines[j].entries() != 1 {
			return 0
		}
		return cells[lines[j].body].Len()
	}
	for i := range lines {
		l := &lines[i]
		if l.data || r.Program || l.plain() {
			continue
		}
		whole := r.Trim(l.span, " \t,;\"')")
		last := text.Between(whole.Start+uint32(strings.LastIndexAny(r.At(whole), " \t=:,(\"'")+1), whole.End)
		word, count := r.At(last), l.entries()
		// A word as long as the string of digits next to it is meant for another; a title comes first, and differs more.
		followsString := last == whole && stringAt(i-1) == len(word) && (stringAt(i+1) == 0 || digitsPast(word, 16) == 1 && len(word) != 2)
		precedesString := last == whole && stringAt(i+1) == len(word) && digitsPast(word, 16) == 1
		startsWithString := count > 0 && !l.labelled() && cells[l.lo].Len() >= fewest && l.strays == 1
		switch {
		case count >= fewest && count > 2*int(l.strays), startsWithString && r.isLineFormat():
			return r.NotEntry(l.stray)
		case word == "" || text.Classify(word) != text.Word:
		case isMistyped(word) && (last == whole || l.assigned && count == 0), strings.HasPrefix(word, "0x") && len(word) > 2, followsString:
			return r.BadDigit(last, 16)
		case precedesString && (r.isLineFormat() || text.IsDigit(word[0]) || len(word) >= fewest && text.TopDigit(r.At(cells[lines[i+1].body])) >= 10):
			return r.BadDigit(last, 16)
		}
	}
	return nil
}

// digitsPast counts the characters that are no digits of a base.
func digitsPast(s string, base uint8) (count int) {
	for i := range len(s) {
		if text.DigitValue[s[i]] >= base {
			count++
		}
	}
	return count
}

// isMistyped reports whether s is hex digits but for a slip or two, and no word or date.
func isMistyped(s string) bool {
	s = strings.TrimPrefix(s, "0x")
	wrong, decimal := digitsPast(s, 16), len(s)-digitsPast(s, 10)
	if len(s) == 4 {
		return wrong == 1 && decimal == 3 && text.IsDigit(s[0]) && !strings.ContainsAny(s, "-/")
	}
	return wrong > 0 && len(s) >= 8*wrong && 3*decimal > len(s) && !strings.ContainsAny(s, "-/")
}
