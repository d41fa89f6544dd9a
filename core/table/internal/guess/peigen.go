package guess

import (
	"errors"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// peigenLine splits a line "name,hex", which may have further fields. The digits are empty if it is not one.
func (r *reader) peigenLine(line span) (name, digits span) {
	const mostFields = 100
	isDigits := func(c span) bool {
		s := r.At(c)
		return len(s) >= 8 && (text.TopDigit(s) < 16 || isMistyped(s) && !strings.ContainsAny(s, ".,; \tx"))
	}
	for _, delimiter := range []byte(",;\t") {
		if count := strings.Count(r.At(line), string(delimiter)); count == 0 || count > mostFields {
			continue
		}
		fields := r.fields(nil, line, delimiter)
		if len(fields) < 2 || len(fields) > 2 && isDigits(fields[2]) && text.TopDigit(r.At(fields[2])) < 16 || isDigits(fields[0]) == isDigits(fields[1]) {
			continue
		}
		if name, digits = fields[0], fields[1]; isDigits(name) {
			name, digits = digits, name
		}
		// A number for a name is rather an index or a value, and few decimal digits are a date.
		k, s := text.Classify(r.At(name)), r.At(digits)
		isName := k == text.Word && !strings.ContainsAny(r.At(name), "=[{") || k == text.Letters && (len(fields) == 2 || len(s) > 16)
		isDate := text.TopDigit(s) < 10 && s[0] != '0' && len(s) <= 14
		isBits := text.TopDigit(s) < 2 && strings.Contains(strings.NewReplacer("00", "", "01", "").Replace(s), "1")
		if r.Format == reading.Peigen || isName && !isDate && !isBits {
			return name, digits
		}
	}
	return span{}, span{}
}

// peigen proposes lines "name,hex" with two hex digits for each entry, among titles.
func (r *reader) peigen() reading.Proposal {
	if r.Format != reading.Peigen && (!r.Allows(reading.CSV) || r.Prime != 2 || r.Outputs == 1 || r.Program) {
		return reading.Proposal{}
	}
	var lines, names, boxes []span
	var stray span
	titles := 0
	for line := range r.Lines(0) {
		name, digits := r.peigenLine(line)
		hasFields := strings.ContainsAny(r.At(line), ",;\t")
		switch {
		case text.IsRule(r.At(line)):
		case digits.End > 0:
			lines, names, boxes = append(lines, line), append(names, name), append(boxes, digits)
		case lines == nil && (titles > headerLines || r.isMostlyNumbers(line)):
			return reading.Fault(reading.Stated.If(r.Format == reading.Peigen), r.Errorf(line, "%w", errNotPeigen))
		case lines == nil && !mistypedField().MatchString(r.At(line)):
			titles++
		case stray.End == 0 && (hasFields || r.isMostlyNumbers(line) || isMistyped(strings.TrimSpace(r.At(line)))):
			stray = line
		}
	}
	return r.accounting(reading.Propose(reading.Stated.If(lines != nil || r.Format == reading.Peigen), "a name and an S-box a line", "--format peigen", func() (all functions, err error) {
		switch {
		case stray.End > 0:
			return nil, r.Errorf(stray, "%s is not a name, a comma and hex digits, as the other lines are", r.Quote(stray))
		case lines == nil:
			return nil, errNotPeigen
		case len(lines) > reading.MaxFunctions:
			return nil, reading.ErrTooMany
		}
		for i, digits := range boxes {
			f, err := r.HexBytes(digits)
			if err != nil {
				return nil, err
			}
			if f.Format, f.Name, f.Notes = reading.Peigen, r.At(names[i]), nil; f.Outputs() > f.Space.N() && r.Format != reading.Peigen {
				f.Note("more outputs than inputs: if the digits are a truth table, give --format hex")
			}
			all = append(all, f)
		}
		return all, nil
	}), slices.Clip(lines))
}

var (
	errNotPeigen = errors.New("found no line that is a name, a comma and hex digits")
	// mistypedField matches a line that ends as a box would, and so is no title.
	mistypedField = text.Lazily(`,(?:[[:xdigit:]]{5,}|(?i:nan|null|n/a|#.*))$`)
)
