package guess

import (
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// headerLines is how many lines may stand above a header.
const headerLines = 64

// delimiters are tried in turn; a space stands for any run of the others.
const delimiters = "\t;,|& "

// fields appends the fields of a line to dst, without their quotes and padding.
// A delimiter within quotes, or within the parentheses of f(x1,x2), is text.
func (r *reader) fields(dst []span, line span, delimiter byte) []span {
	if delimiter == '|' || delimiter == ' ' {
		line = r.Trim(line, " \t|")
	}
	start, quoted, depth := line.Start, false, 0
	for at := line.Start; at <= line.End; at++ {
		c := delimiter
		if at < line.End {
			c = r.Source[at]
		}
		switch {
		case c == '"':
			quoted = !quoted
		case c == '(':
			depth++
		case c == ')' && depth > 0:
			depth--
		case at < line.End && (quoted || depth > 0):
		case c == delimiter || delimiter == ' ' && strings.IndexByte(delimiters, c) >= 0:
			if delimiter != ' ' || at > start {
				dst = append(dst, r.Trim(text.Between(start, at), " \t\"'"))
			}
			start = at + 1
		}
	}
	return dst
}

// A header is a line that names columns.
type header struct {
	span
	delimiter        byte
	names            []string
	known, variables int  // how many of the names have a role, and that of a variable
	hex              bool // every name is a hex digit too
}

// isBetter prefers more names with roles; without any, the later line; and in one line, more names.
func (h header) isBetter(other header, filled int) bool {
	switch {
	case h.span == other.span && len(other.names) > 2 && (other.delimiter == ',' || other.delimiter == ';'):
		return false // its spaces are within names
	case h.known != other.known:
		return h.known > other.known
	case h.span != other.span:
		return h.known == 0
	}
	return h.known < 2 && filled > len(other.names)
}

// findHeader returns the best header among the lines above the data.
func (r *reader) findHeader() (best header) {
	seen := 0
	for line := range r.Lines(0) {
		if seen++; seen > headerLines || line.Len() > 1<<12 {
			break
		}
		for _, delimiter := range []byte(delimiters) {
			h, numeric, numbers, filled := header{span: line, delimiter: delimiter, hex: true}, false, 0, 0
			for _, f := range r.fields(nil, line, delimiter) {
				name := r.At(f)
				if h.names = append(h.names, name); name == "" || text.IsRule(name) {
					continue
				}
				k := text.Classify(strings.Trim(name, "[](){}"))
				filled, numeric, h.hex = filled+1, numeric || text.IsDigit(name[0]) || name[0] == '-', h.hex && k > text.Missing
				if k > text.Missing && (len(name) > 1 || strings.IndexByte("abcdeABCDE", name[0]) < 0) {
					numbers++
				}
			}
			if numbers > 0 && numbers == filled {
				return best
			}
			h.known, h.variables = sheet.KnownNames(h.names)
			hasSecond := slices.ContainsFunc(h.names[min(1, len(h.names)):], func(s string) bool { return !text.IsRule(s) })
			if hasSecond && !numeric && !strings.Contains(r.At(line), "=") && h.isBetter(best, filled) {
				best = h
			}
		}
	}
	return best
}

// header proposes a table whose first line names its columns.
func (r *reader) header() reading.Proposal {
	if r.Program || !r.Allows(reading.CSV, reading.Grid) {
		return reading.Proposal{}
	}
	h := r.findHeader()
	if h.names == nil {
		return reading.Proposal{}
	}
	r = new(*r)
	// Where commas part the columns, only a quoted one can be a decimal comma.
	rows := r.After(h.span)
	switch h.delimiter {
	case ';', '\t':
		rows = strings.ReplaceAll(rows, ",", ".")
	case ',':
		rows = quotedPoints(rows)
	default:
		rows = r.decimalPoints(rows)
	}
	r.Source = r.Source[:h.End] + text.Source(rows)
	columns, table, err := r.scanFields(h)
	if err != nil {
		// Without a known name, the line was only perhaps a header.
		return reading.Fault(reading.Evident.If(h.known > 0 && !h.hex), err)
	}
	if columns == nil {
		return reading.Proposal{}
	}
	// Words that are parted otherwise than the numbers below them may be a title.
	isParted := h.delimiter == ' ' && !strings.ContainsAny(r.At(h.span), "\t;,|&") && strings.ContainsAny(r.At(table), ";,|&")
	p := r.ByNames(columns, reading.CSV, h.hex || isParted && h.known < len(h.names))
	return r.accounting(p, []span{table})
}

// scanFields returns the columns below a header and where they stand, or nil if the rows there do not match it.
func (r *reader) scanFields(h header) (columns []sheet.Column, table span, err error) {
	var row []span
	var prose span
	for line := range r.Lines(h.End) {
		if text.IsRule(r.At(line)) || r.At(line) == r.At(h.span) {
			continue
		}
		row = r.fields(row[:0], line, h.delimiter)
		if !slices.ContainsFunc(row, func(c span) bool { return text.Classify(r.At(c)) > text.Missing }) {
			if columns != nil && prose.End == 0 {
				prose = line
			}
			continue
		}
		if columns == nil && !strings.Contains(r.At(line), "->") {
			columns = r.startColumns(h, row)
		}
		// A line that names variables may give their order, so it cannot be passed over.
		namesVariables := h.variables >= 2 && h.known >= len(h.names)-1 && strings.ContainsAny(strings.TrimSpace(r.At(line)), delimiters)
		switch {
		case columns == nil && !namesVariables:
			return nil, table, nil
		case columns == nil, len(row) > len(columns) && !text.IsRule(r.At(text.Between(row[len(columns)].Start, line.End))):
			return nil, table, r.Errorf(line, "found %s, but the header has %d", reading.Plural(len(row), "field", "fields"), len(h.names))
		case prose.End > 0:
			return nil, table, r.Errorf(prose, "%s holds no number", r.Quote(prose))
		}
		for j := range columns {
			c := text.Between(line.End, line.End)
			if j < len(row) {
				c = row[j]
			}
			columns[j].Cells = append(columns[j].Cells, c)
		}
		if table, err = text.Between(h.Start, line.End), r.Cancelled(len(columns[0].Cells)); err != nil {
			return nil, table, err
		}
	}
	return columns, table, nil
}

// startColumns returns empty columns if the first row matches the header.
func (r *reader) startColumns(h header, row []span) (columns []sheet.Column) {
	names, count := h.names, len(row)
	for len(names) > 0 && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	for count > 0 && row[count-1].Len() == 0 {
		count--
	}
	switch {
	case count == len(names)+1 && r.CountsUp(row[:1]) && h.known > 0:
		// R and pandas print no name above the row numbers.
		names = append([]string{""}, names...)
	case count > len(names) || len(row) < len(names):
		return nil
	}
	for _, name := range names {
		columns = append(columns, sheet.Column{Name: name})
	}
	return columns
}
