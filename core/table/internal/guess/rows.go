package guess

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// factor matches the common factor that MATLAB prints above an array.
var factor = text.Lazily(`^\s*(\d\.\d+[eE][-+]?\d+) \*\s*$`)

// lineFormat returns the format with a function or an output in each line that the request names, or nothing.
func (r *reader) lineFormat() string {
	switch {
	case r.Format == "" && r.Ext == ".truth":
		return reading.Truth
	case r.Allows(reading.Bits, reading.Hex, reading.VBF, reading.Truth):
		return r.Format
	}
	return ""
}

func (r *reader) isLineFormat() bool { return r.lineFormat() != "" }

// findRows returns the tables that stand in lines outside the claimed spans, and
// the lines that they account for. A label or a title starts a table, and a line
// with neither goes on from the one above.
func (r *reader) findRows(claimed []span) (tables []*table, used []span, err error) {
	lines, cells, err := r.scanLines(claimed)
	if err != nil {
		return nil, nil, err
	}
	r.markData(lines, cells, claimed != nil)
	if err := r.checkSlips(lines, cells); err != nil {
		return nil, nil, err
	}
	var t *table
	var title *line
	var scale float64
	for i := range lines {
		l := &lines[i]
		if !l.data {
			if m := factor().FindStringSubmatch(r.At(l.span)); m != nil {
				scale, _ = strconv.ParseFloat(m[1], 64)
				used = append(used, l.span)
			} else {
				title = l
			}
			continue
		}
		name := r.rowName(l, title, cells)
		switch {
		case t != nil && !l.labelled() && title != nil && !r.Program && r.interrupts(title, t):
			return nil, nil, r.NotEntry(cmp.Or(title.stray, title.label))
		case t == nil, scale != 0, name != "" && (name != t.name || l.assigned || r.Program):
			t = &table{name: name, at: l.span, titled: !l.labelled(), factor: scale, sheet: new(sheet.Sheet)}
			if tables = append(tables, t); len(tables) > reading.MaxFunctions {
				return nil, nil, reading.ErrTooMany
			}
			t.quoted = l.labelled() && !r.isCalledTable(l, cells[l.body]) && (r.Program || len(strings.Fields(r.At(l.label))) > 2)
			if t.minor = t.quoted && l.entries() < 16; t.titled && title != nil && (len(tables) > 1 || scale != 0) {
				used = append(used, title.span)
			}
		case l.gap:
			t.sheet.Parts = append(t.sheet.Parts, len(t.sheet.Cells))
		}
		for _, c := range cells[l.body:l.hi] {
			if around := text.Between(max(c.Start, 1)-1, min(c.End+1, l.End)); l.wording == 0 && r.isInParentheses(around) {
				return nil, nil, r.NotEntry(around)
			}
		}
		t.sheet.AddRow(cells[l.body:l.hi])
		if title == nil && i > 0 && len(used) > 0 && used[len(used)-1].End == lines[i-1].End {
			used[len(used)-1].End = l.End
		} else {
			used = append(used, l.span)
		}
		title, scale = nil, 0
	}
	if tables == nil && len(lines) > 0 && !r.Program {
		last := lines[len(lines)-1].span
		if logic().MatchString(r.At(last)) {
			return nil, nil, r.Errorf(last, "%s has OR or NOT: write it as a sum (XOR) of products or as minterms, since %w", r.Quote(last), errNoEntries)
		}
		return nil, nil, r.Errorf(last, "%s is neither a table nor a polynomial, and %w", r.Quote(last), errNoEntries)
	}
	return tables, used, nil
}

// logic matches a formula with OR or NOT.
var logic = text.Lazily(`[a-zA-Z]\d*(?:'|\s*[|∨]).*[+&*]|[+&*].*(?:\w'|[|∨~¬])|[~¬]\w`)

var errNoEntries = errors.New("the file holds no other entries")

// rowName returns what a line of data is called: by its label, or by the title above it.
func (r *reader) rowName(l, title *line, cells []span) string {
	switch label := r.At(l.label); {
	case l.labelled() && (r.Program || strings.ContainsAny(label, "=:") || len(label) > 24):
		return r.nameBefore(cells[l.body]).name
	case l.labelled():
		return label + strings.Repeat(")", max(0, strings.Count(label, "(")-strings.Count(label, ")"))) + strings.Repeat("]", max(0, strings.Count(label, "[")-strings.Count(label, "]")))
	case title != nil:
		return prompt().ReplaceAllString(r.At(r.Trim(title.span, " \t:,;=\"\\")), "")
	}
	return ""
}

var prompt = text.Lazily(`^(?:sage:|>>>?|#define) *`)

// interrupts reports whether a line amid the rows of a table is a slip, and not the title of another.
func (r *reader) interrupts(title *line, t *table) bool {
	s := strings.TrimSpace(r.At(title.span))
	return t.name == "" || !text.IsLetter(s[0]) && !strings.Contains(s, " ") || title.entries() > int(title.strays) && (!title.labelled() || title.entries() > 2)
}

// isInParentheses reports whether c is like "(0.5)", which an accountant's format writes for -0.5.
func (r *reader) isInParentheses(c span) bool {
	return r.Source[c.Start] == '(' && r.Source[c.End-1] == ')' && !strings.ContainsAny(r.At(c), "ij")
}
