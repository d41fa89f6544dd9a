package parse

import (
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
