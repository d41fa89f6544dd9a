package parse

import (
	"slices"
	"strings"
)

// headerLines is how many lines may stand above a header.
const headerLines = 64

// delimiters are tried in turn; a space stands for any run of the others.
const delimiters = "\t;,|& "

// fields appends the fields of a line to dst, without their quotes and padding.
// A delimiter within quotes, or within the parentheses of f(x1,x2), is text.
func (r *reader) fields(dst []cell, line cell, delimiter byte) []cell {
	const padding = " \t\"'"
	if delimiter == '|' || delimiter == ' ' {
		line = r.trim(line, " \t|")
	}
	start, quoted, depth := line.start, false, 0
	for at := line.start; at <= line.end; at++ {
		c := delimiter
		if at < line.end {
			c = r.src[at]
		}
		switch {
		case at < line.end && c == '"':
			quoted = !quoted
		case at < line.end && (c == '(' || c == ')' && depth > 0):
			depth += 2*boolInt(c == '(') - 1
		case at < line.end && (quoted || depth > 0):
		case c == delimiter || delimiter == ' ' && strings.IndexByte(delimiters, c) >= 0:
			if f := r.trim(cell{start, at}, padding); delimiter != ' ' || at > start {
				dst = append(dst, r.unwrap(f))
			}
			start = at + 1
		}
	}
	return dst
}

// unwrap drops the parentheses in which Python writes a complex number.
func (r *reader) unwrap(c cell) cell {
	if s := r.text(c); strings.HasPrefix(s, "(") && strings.HasSuffix(s, "j)") {
		return cell{c.start + 1, c.end - 1}
	}
	return c
}

// A header is a line that names columns.
type header struct {
	cell
	delimiter byte
	names     []string
	numeric   bool // some name is a number
	known     int  // how many of the names have a role
}

// findHeader returns the line above the data with the most names that have roles.
func (r *reader) findHeader() (best header) {
	seen := 0
	for line := range r.lines(0) {
		if seen++; seen > headerLines || line.end-line.start > 1<<12 || strings.Contains(r.text(line), "=") {
			break
		}
		for _, delimiter := range []byte(delimiters) {
			h, numbers, filled := header{cell: line, delimiter: delimiter}, 0, 0
			for _, f := range r.fields(nil, line, delimiter) {
				name := r.text(f)
				h.names = append(h.names, name)
				k, _, _ := roleOf(name)
				h.known += boolInt(k > rowNumber)
				h.numeric = h.numeric || name != "" && (isDigit(name[0]) || name[0] == '-' && !isRule(name))
				numbers += boolInt(classify(name) > missing && (len(name) > 1 || !isLetter(name[0])))
				filled += boolInt(name != "")
			}
			if numbers > 0 && numbers == filled {
				return best
			}
			if !h.numeric && slices.ContainsFunc(h.names[min(1, len(h.names)):], func(s string) bool { return s != "" }) && h.known > best.known {
				best = h
			}
		}
	}
	return best
}

// readFields reads a table whose header names its columns.
func (r *reader) readFields() ([]*Function, error) {
	if r.Format == List || r.Format == Matrix {
		return nil, nil
	}
	h := r.findHeader()
	if h.known == 0 {
		return nil, nil
	}
	withPoints := *r
	r = &withPoints
	if h.delimiter == ';' || h.delimiter == '\t' {
		r.src = r.src[:h.end] + strings.ReplaceAll(r.src[h.end:], ",", ".")
	} else {
		r.src = r.decimalPointsBelow(h)
	}
	columns, err := r.scanFields(h)
	if columns == nil || err != nil {
		return nil, err
	}
	c, ok := r.settleRoles(columns)
	if !ok {
		return nil, r.checkHasValues(h, c)
	}
	return r.readColumns(c, CSV, nil)
}

// decimalPointsBelow is decimalPoints for the rows below a header. Where commas
// part the columns, only a quoted one can be a decimal comma.
func (r *reader) decimalPointsBelow(h header) string {
	if h.delimiter == ',' {
		return quotedPoints(r.src)
	}
	return r.src[:h.end] + r.decimalPoints(r.src[h.end:])
}

// checkHasValues refuses a table that lists the points and nothing else.
func (r *reader) checkHasValues(h header, c byRole) error {
	if n := len(c[variable]); n > 1 && len(c[variable][0].cells) == power(r.p, n) {
		return r.errorf(h.cell, "the table lists the points, but has no column of values")
	}
	return nil
}

// scanFields returns the columns below a header, or nil if the rows there do not match it.
func (r *reader) scanFields(h header) ([]column, error) {
	var columns []column
	var row []cell
	var prose cell
	for line := range r.lines(h.end) {
		if isRule(r.text(line)) || r.text(line) == r.text(h.cell) {
			continue
		}
		row = r.fields(row[:0], line, h.delimiter)
		if !slices.ContainsFunc(row, func(c cell) bool { return classify(r.text(c)) > missing }) {
			if columns != nil && prose.end == 0 {
				prose = line
			}
			continue
		}
		if columns == nil {
			if columns = r.startColumns(h, row); columns == nil {
				return nil, r.checkNoHeader(h, line, len(row))
			}
		}
		if err := r.checkRow(line, prose, row, columns); err != nil {
			return nil, err
		}
		for j := range columns {
			c := cell{line.end, line.end}
			if j < len(row) {
				c = row[j]
			}
			columns[j].cells = append(columns[j].cells, c)
		}
	}
	return columns, nil
}

// checkNoHeader refuses to pass over a line that names variables, since it may give their order.
func (r *reader) checkNoHeader(h header, line cell, fields int) error {
	variables := 0
	for _, name := range h.names {
		k, _, _ := roleOf(name)
		variables += boolInt(k == variable)
	}
	if variables < 2 || h.known < len(h.names)-1 || fields < 2 && !strings.ContainsAny(strings.TrimSpace(r.text(line)), delimiters) {
		return nil
	}
	return r.errorf(line, "found %s, but the header has %d", plural(fields, "field", "fields"), len(h.names))
}

// startColumns returns empty columns if the first row matches the header.
func (r *reader) startColumns(h header, row []cell) []column {
	filled := func(count int, empty func(j int) bool) int {
		for count > 0 && empty(count-1) {
			count--
		}
		return count
	}
	names := h.names[:filled(len(h.names), func(j int) bool { return h.names[j] == "" })]
	switch count := filled(len(row), func(j int) bool { return row[j].start == row[j].end }); {
	case count == len(names)+1 && r.countsUp(row[:1]):
		// R and pandas print no name above the row numbers.
		names = append([]string{""}, names...)
	case count > len(names) || len(row) < len(names):
		return nil
	}
	columns := make([]column, len(names))
	for j := range columns {
		columns[j].name = names[j]
	}
	return columns
}

func (r *reader) checkRow(line, prose cell, row []cell, columns []column) error {
	rows := len(columns[0].cells)
	switch {
	case prose.end > 0:
		return r.errorf(prose, "%s holds no number", r.quote(prose))
	case rows > MaxCells/len(columns):
		return errTooManyCells
	case len(row) > len(columns) && !isRule(r.src[row[len(columns)].start:line.end]):
		return r.errorf(line, "found %d fields, but the header has %d", len(row), len(columns))
	}
	return r.cancelled(rows)
}
