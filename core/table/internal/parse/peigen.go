package parse

import (
	"slices"
	"strings"
)

// peigenLine splits a line "name,hex", which may have further fields. The digits
// are empty if it is not one.
func (r *reader) peigenLine(line cell) (name, digits cell) {
	start := r.src[line.start:min(line.end, line.start+1<<10)]
	if count := strings.Count(start, ",") + strings.Count(start, ";") + strings.Count(start, "\t"); count == 0 || count > 100 {
		return cell{}, cell{}
	}
	isDigits := func(c cell) bool {
		s := r.text(c)
		return len(s) >= 8 && (topDigit(s) < 16 || isMistyped(s) && !strings.ContainsAny(s, ".,; \t"))
	}
	for _, delimiter := range []byte(",;\t") {
		fields := r.fields(nil, line, delimiter)
		if len(fields) < 2 || len(fields) > 2 && isDigits(fields[2]) && topDigit(r.text(fields[2])) < 16 || isDigits(fields[0]) == isDigits(fields[1]) {
			continue
		}
		if name, digits = fields[0], fields[1]; isDigits(name) {
			name, digits = digits, name
		}
		// A number for a name is rather an index or a value.
		if k := classify(r.text(name)); r.Format == Peigen || k == word || k == letters && (len(fields) == 2 || len(r.text(digits)) > 16) {
			return name, digits
		}
	}
	return cell{}, cell{}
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
			// A title has no digits after its comma.
			if at := strings.LastIndexByte(r.text(line), ','); at > 0 && at+1 < len(r.text(line)) {
				if last := r.text(line)[at+1:]; classify(last) == missing || len(last) > 4 && topDigit(last) < 16 {
					stray = line
				}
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
	case r.Format != Peigen && topDigit(s) < 10 && s[0] != '0' && len(s) <= 14: // a date, in a title
		return nil, nil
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
