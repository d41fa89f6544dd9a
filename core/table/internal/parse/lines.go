package parse

import (
	"errors"
	"fmt"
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
	titles := 0
	for i, l := range lines {
		row := cells[l.lo:l.hi]
		if r.isTitle(l, row, format) && len(lines) > 1 && (functions == nil || i == len(lines)-1 && len(strings.Fields(r.text(l.cell))) > 1) {
			titles++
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
		return nil, errors.New("the file holds no line of digits")
	}
	if titles > 0 {
		functions[0].Notes = with(functions[0].Notes, plural(titles, "line", "lines")+" of text skipped")
	}
	if format == Truth {
		return single(r.stack(functions))
	}
	return functions, r.checkOutputs(functions[0])
}

// isTitle reports whether a line is prose, and not a named function or one with a slip in it.
func (r *reader) isTitle(l line, row []cell, format string) bool {
	isHex := format == Hex || format == VBF
	size, top := length(row), r.survey(row).top
	switch named := l.labelled() && l.words == 0 && len(row) > 0; {
	case !l.labelled() && (l.words == 0 || len(r.text(row[0])) > 1 || len(row) > 2):
		return false
	case named && strings.ContainsAny(r.src[l.label.end:row[0].start], "=:,(\t"):
		// A setting such as "n = 3" is no function.
		return size < 2 || !isHex && len(row) == 1 && int(top) >= r.p && size < 8
	case named && (isHex && size > 1 && top >= 10 || !isHex && size > 2 && int(top) < r.p):
		return false
	}
	return size < 8+8*int(l.words) && slices.ContainsFunc(strings.Fields(r.text(l.cell)), isProseWord)
}

// isProseWord reports whether over a third of a word is letters that are not hex digits.
func isProseWord(word string) bool {
	count := 0
	for _, c := range []byte(word) {
		count += boolInt(c > 127 || isLetter(c) && digitValue[c] >= 16)
	}
	return len(word) > 2 && 3*count > len(word)
}

func (r *reader) lineFunction(l line, row []cell, format string) (*Function, error) {
	isHex, base := format == Hex || format == VBF, r.p
	if isHex {
		base = 16
	}
	switch {
	case len(row) == 0 && !l.labelled():
		return nil, r.notEntry(l.cell)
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
