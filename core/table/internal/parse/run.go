package parse

import (
	"fmt"
	"strings"
)

// longRun is the size of text from which readRun takes over from the general scanners.
const longRun = 1 << 16

// readRun reads a long list of digits, signs or real values without keeping a
// cell for each, if they stand in one line, one column or one pair of brackets.
// For any other text it returns nil.
func (r *reader) readRun() (*Function, error) {
	if len(r.src) < longRun || r.Base > 0 || r.Outputs > 1 || r.Format != "" && r.Format != List {
		return nil, nil
	}
	body := r.trim(cell{0, uint32(len(r.src))}, " \t\n;")
	// One word above a column is its header.
	if name, _, _ := strings.Cut(r.src[body.start:min(body.end, body.start+100)], "\n"); len(name) < 100 && name != "" && isLetter(name[0]) &&
		!strings.ContainsAny(name, delimiters+"=([{") && (classify(name) == word || name == "f") {
		body.start += uint32(len(name))
	}
	inner := r.trim(body, "[](){}")
	brackets := int(inner.start - body.start)
	if brackets > maxNesting || brackets != int(body.end-inner.end) {
		return nil, nil
	}
	count, err := r.countRun(inner, brackets > 0 || r.Format == List)
	if count < 2 || err != nil || brackets == 0 && r.hasDecimalCommas(r.src) {
		return nil, err
	}
	// The entries are asked for in order, so one lexer serves until they start over.
	lex, next, current := r.lex(inner), 0, token{}
	seek := func(i int) cell {
		if i < next-1 {
			lex, next = r.lex(inner), 0
		}
		for next <= i {
			current = lex.next()
			next += boolInt(current.mark == atom)
		}
		return current.cell
	}
	f, err := r.tabulate(numbers{count,
		func(i int) (number, error) {
			v, _ := parseNumber(r.text(seek(i)), 10)
			return v, nil
		},
		func(i int) string { return fmt.Sprintf("%s on line %d", r.quote(seek(i)), r.line(seek(i))) },
	})
	if err == nil {
		f.Format = List
	}
	return f, err
}

// countRun returns the number of entries, or 0 if the text is no plain run.
// With anyRows, the line breaks may fall anywhere.
func (r *reader) countRun(c cell, anyRows bool) (int, error) {
	lex := r.lex(c)
	count, inLine, wide, lines := 0, 0, false, 0
	for t := lex.next(); t.mark != end; t = lex.next() {
		switch s := r.text(t.cell); t.mark {
		case newline:
			inLine = 0
		case comma:
		case atom:
			if len(s) > 3 && !strings.Contains(s[:3], ".") || len(s) > 1 && s[0] == '0' && s[1] != '.' {
				return 0, nil
			}
			if v, ok := parseNumber(s, 10); !ok || v.size >= uint64(r.p) {
				return 0, nil
			}
			count, inLine = count+1, inLine+1
			wide, lines = wide || inLine > 1, lines+boolInt(inLine == 1)
			if err := r.cancelled(count); err != nil || wide && lines > 1 && !anyRows {
				return 0, err
			}
		default:
			return 0, nil
		}
	}
	return count, nil
}
