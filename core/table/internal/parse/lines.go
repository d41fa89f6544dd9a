package parse

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// readLines reads a form that has one function, or one output, in each line.
func (r *reader) readLines(format string) ([]*Function, error) {
	lines, cells, err := r.scanLines()
	if err != nil {
		return nil, err
	}
	var functions []*Function
	for i, l := range lines {
		row := cells[l.lo:l.hi]
		if r.isTitle(l, row, format) && len(lines) > 1 && (functions == nil || i == len(lines)-1 && len(strings.Fields(r.text(l.cell))) > 1) {
			continue
		}
		f, err := r.lineFunction(l, row, format)
		if err != nil {
			return nil, err
		}
		if functions = append(functions, f); len(functions) > maxFunctions {
			return nil, errTooMany
		}
	}
	if functions == nil {
		return nil, errNoLines
	}
	if format == Truth {
		return single(r.stack(functions))
	}
	return functions, r.checkOutputs(functions[0])
}

// isTitle reports whether a line is prose, and not a function with a slip in it.
func (r *reader) isTitle(l line, row []cell, format string) bool {
	if !l.labelled() && l.words == 0 {
		return false
	}
	if l.words == 0 && len(row) > 0 && strings.ContainsAny(r.src[l.label.end:row[0].start], "=:,(\t") {
		// A named function, unless it is a setting such as "n = 3".
		size := length(row)
		return size < 2 || format != Hex && format != VBF && len(row) == 1 && int(topDigit(r.text(row[0]))) >= r.p && size < 8
	}
	// Prose has a word of letters that are not hex digits.
	prose := func(word string) bool {
		return strings.Count(strings.Map(func(c rune) rune {
			if c > 127 || digitValue[c] >= 16 && digitValue[c] < 36 {
				return 'z'
			}
			return c
		}, word), "z")*3 > len(word) && len(word) > 2
	}
	return length(row) < 8+8*int(l.words) && slices.ContainsFunc(strings.Fields(r.text(l.cell)), prose)
}

func (r *reader) lineFunction(l line, row []cell, format string) (*Function, error) {
	isHex, base := format == Hex || format == VBF, r.p
	if isHex {
		base = 16
	}
	switch {
	case l.words > 0:
		return nil, r.badDigit(l.stray, base)
	case len(row) == 0 || l.labelled() && (isDigit(r.src[l.label.start]) || isMistyped(r.text(l.label))):
		return nil, r.badDigit(l.label, base)
	case isHex && len(row) > 1 && r.isHexList(row):
		return nil, r.errorf(l.cell, "found %d numbers where one should be; for a list of hex entries give --format list --base 16", len(row))
	}
	var f *Function
	var err error
	if _, plain := r.spell(row); isHex || format == Truth || len(row) == 1 || plain && r.p < 10 {
		f, err = r.joined(row, format)
	} else {
		// Entries such as -1, True, 1.0, or 10 over F_11.
		one := *r
		one.Outputs, one.Base = 1, 10
		if f, err = one.entries(row, format, nil); err != nil && !strings.Contains(err.Error(), "line ") {
			err = r.errorf(l.cell, "%w", err)
		}
	}
	if err == nil {
		f.Name = r.text(l.label)
	}
	return f, err
}

// isHexList reports whether a line is entries, and not one number printed in groups.
func (r *reader) isHexList(row []cell) bool {
	sp, ok := r.spell(row)
	return ok && (sp.prefixed || !sp.even || sp.width < 4 || strings.Contains(r.src[row[0].end:row[1].start], ","))
}

// stack returns the S-box whose outputs, the lowest first, are the given functions.
func (r *reader) stack(outputs []*Function) (*Function, error) {
	if err := r.checkWidth(len(outputs)); err != nil {
		return nil, err
	}
	f := outputs[0]
	for j, g := range outputs[1:] {
		if g.Space != f.Space {
			return nil, fmt.Errorf("output %d has %d entries, but the first has %d", j+2, power(r.p, g.Space.N()), power(r.p, f.Space.N()))
		}
		f.addOutputs(g)
	}
	f.Name = ""
	return f, r.checkOutputs(f)
}

// peigenName matches the name and the separator that start a line "name,hex".
var peigenName = regexp.MustCompile(`^[ "]*([^,;\t"]*[^,;\t" ])[ "]*[,;\t][ "]*`)

// peigenLine splits a line "name,hex". The digits are empty if it is not one.
func (r *reader) peigenLine(line cell) (name, digits cell) {
	m := peigenName.FindStringSubmatchIndex(r.src[line.start:min(line.end, line.start+200)])
	if m == nil {
		return cell{}, cell{}
	}
	name = cell{line.start + uint32(m[2]), line.start + uint32(m[3])}
	digits = r.trim(cell{line.start + uint32(m[1]), line.end}, " \t\",;")
	s, label := r.text(digits), r.text(name)
	if r.Format != Peigen && (topDigit(label) < 10 || len(label) == len(s) && topDigit(label) < 16) {
		return cell{}, cell{} // an index, or the first of two entries
	}
	if len(s) < 8 || topDigit(s) >= 16 && !isMistyped(s) || strings.ContainsAny(s, ".,; \t") {
		return cell{}, cell{}
	}
	return name, digits
}

// readPeigen reads lines "name,hex" with two hex digits for each entry.
func (r *reader) readPeigen() ([]*Function, error) {
	if r.Format != Peigen && (r.Format != "" && r.Format != CSV || r.p != 2 || r.Outputs == 1) {
		return nil, nil
	}
	var functions []*Function
	var stray cell
	titles := 0
	for line := range r.lines(0) {
		name, digits := r.peigenLine(line)
		switch {
		case isRule(r.text(line)):
			continue
		case digits.end == 0 && functions == nil:
			if titles++; titles > headerLines || r.hasNumbers(line) {
				return nil, r.notPeigen(line)
			}
			continue
		case digits.end == 0:
			stray = line
			if r.hasNumbers(line) || strings.ContainsAny(r.text(line), ",;\t") {
				return nil, r.errorf(line, "%s is not a name, a comma and hex digits, as the other lines are", r.quote(line))
			}
			continue
		case stray.end > 0:
			return nil, r.errorf(stray, "%s is not a name, a comma and hex digits, as the other lines are", r.quote(stray))
		}
		f, err := r.peigenEntries(digits)
		if f == nil && functions == nil || err != nil {
			return nil, err
		}
		if f == nil {
			return nil, r.errorf(line, "%s is not two hex digits for each entry, as the other lines are", r.quote(digits))
		}
		if f.Name, functions = r.text(name), append(functions, f); len(functions) > maxFunctions {
			return nil, errTooMany
		}
	}
	if functions == nil {
		return nil, r.notPeigen(cell{})
	}
	return functions, nil
}

func (r *reader) notPeigen(line cell) error {
	if r.Format != Peigen {
		return nil
	}
	return r.errorf(line, "found no line that is a name, a comma and hex digits")
}

// hasNumbers reports whether a line is mostly numbers.
func (r *reader) hasNumbers(c cell) bool {
	c.end = min(c.end, c.start+200)
	l, _ := r.scanLine(c, nil)
	return l.words == 0 && (l.numbers() >= 4 || l.numbers() > 0 && !l.labelled())
}

// peigenEntries returns nil if the digits are rather a truth table or a date.
func (r *reader) peigenEntries(digits cell) (*Function, error) {
	s := r.text(digits)
	switch {
	case topDigit(s) >= 16:
		return nil, r.badDigit(digits, 16)
	case len(s) > 2*MaxCells:
		return nil, errTooManyCells
	case r.Format != Peigen && topDigit(s) < 2 && slices.ContainsFunc(split(digits, 2), func(c cell) bool { return r.src[c.start] == '1' }):
		return nil, nil
	case len(s)%2 == 1:
		return nil, r.errorf(digits, "found %d hex digits, but each entry takes two", len(s))
	}
	hex := *r
	hex.Base = 16
	f, err := hex.entries(split(digits, 2), Peigen, nil)
	if err != nil {
		return nil, r.errorf(digits, "%w", err)
	}
	if f.Notes = nil; f.Outputs() > f.Space.N() && r.Format != Peigen {
		f.Notes = []string{"more outputs than inputs: if the digits are a truth table, give --format hex"}
	}
	return f, nil
}

// longRun is the size from which readDigitRun takes over from the general scanner.
const longRun = 1 << 16

// readDigitRun reads a long list of single digits without a cell for each, if
// they stand in one line, in one column, or in one pair of brackets.
func (r *reader) readDigitRun() (*Function, error) {
	if len(r.src) < longRun || r.p > 10 || r.Outputs > 1 || r.Values == Complex || r.Format != "" && r.Format != List {
		return nil, nil
	}
	body := strings.TrimSpace(r.src)
	inner := strings.TrimRight(strings.TrimLeft(body, "[({"), "])};")
	if len(body)-len(inner) > maxNesting {
		return nil, nil
	}
	count, breaks := 0, 0
	for i := range len(inner) {
		switch c := inner[i]; {
		case int(digitValue[c]) < r.p && (i == 0 || !isDigit(inner[i-1])):
			count++
		case c == '\n':
			breaks++
		case c != ' ' && c != ',' && c != '\t':
			return nil, nil
		}
	}
	bracketed := marks[body[0]] == opener && marks[body[len(body)-1]] != atom
	if !r.fits(count) || !bracketed && breaks > 0 && breaks != count-1 && r.Format != List {
		return nil, nil
	}
	space, err := r.space(count)
	if err != nil {
		return nil, err
	}
	f, at := newFunction(space, 1), 0
	for i := range len(inner) {
		if isDigit(inner[i]) {
			f.setDigit(at, inner[i]-'0')
			at++
		}
	}
	f.Format = List
	return f, nil
}
