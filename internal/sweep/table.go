package sweep

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
)

// A Table is a summary. Each row has every column; a figure that is not defined is null.
type Table struct {
	Columns []string
	Rows    []Row
	keys    int // how many columns name the group
}

// Groups returns the columns that name a row's group.
func (t *Table) Groups() []string { return t.Columns[:t.keys] }

// Label returns a value as a reader would write it, on one line.
func (v Value) Label() string {
	if s, ok := v.Text(); ok && !strings.ContainsFunc(s, unicode.IsControl) {
		return s
	}
	if x, ok := v.Number(); ok && x != math.Trunc(x) {
		return strconv.FormatFloat(x, 'g', 12, 64) // 0.1 * 3 reads as 0.3
	}
	return string(v)
}

// detail matches the columns that only the rows and the CSV give.
var detail = regexp.MustCompile(`_(count|sd|min|max|low|high)$`)

// String aligns the main columns, and gives each rate with its interval.
func (t *Table) String() string {
	var out strings.Builder
	w := tabwriter.NewWriter(&out, 0, 0, 2, ' ', tabwriter.AlignRight)
	line := func(cell func(column int) string) {
		for i, name := range t.Columns {
			if i < t.keys || !detail.MatchString(name) {
				_, _ = w.Write([]byte(cell(i) + "\t")) // a Builder cannot fail
			}
		}
		_, _ = w.Write([]byte("\n"))
	}
	line(func(i int) string { return Scalar(t.Columns[i]).Label() })
	for _, row := range t.Rows {
		line(func(i int) string {
			switch {
			case i < t.keys:
				return row[i].Value.Label()
			case strings.HasSuffix(t.Columns[i], "_rate"):
				return fixed(row[i].Value) + " [" + fixed(row[i+1].Value) + ", " + fixed(row[i+2].Value) + "]"
			}
			return short(row[i].Value)
		})
	}
	_ = w.Flush()
	return strings.TrimSuffix(out.String(), "\n")
}

func fixed(v Value) string {
	if x, ok := v.Number(); ok {
		return strconv.FormatFloat(x, 'f', 3, 64)
	}
	return "-"
}

func short(v Value) string {
	x, ok := v.Number()
	switch {
	case !ok:
		return "-"
	case math.Abs(x) >= 1000 && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}

// CSV returns every column, with numbers in full and all text in quotes. Text
// that a spreadsheet would take for a formula gets an apostrophe before it.
func (t *Table) CSV() string {
	var out strings.Builder
	line := func(cell func(column int) Value) {
		for i := range t.Columns {
			if i > 0 {
				out.WriteByte(',')
			}
			out.WriteString(csvCell(cell(i)))
		}
		out.WriteByte('\n')
	}
	line(func(i int) Value { return Scalar(t.Columns[i]) })
	for _, row := range t.Rows {
		line(func(i int) Value { return row[i].Value })
	}
	return out.String()
}

var formula = regexp.MustCompile(`^(\s*[=+\-@]|[\t\r])`)

func csvCell(v Value) string {
	if _, isNumber := v.Number(); isNumber || v == "true" || v == "false" {
		return string(v)
	}
	if v == null {
		return ""
	}
	s, ok := v.Text()
	if !ok {
		s = string(v)
	}
	if formula.MatchString(s) {
		s = "'" + s
	}
	return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
}
