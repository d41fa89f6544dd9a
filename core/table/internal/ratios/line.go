package ratios

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// erasure is the entry that speaks for neither value.
const erasure = "?"

// A line is the entries of a line that is neither empty nor a comment.
type line struct {
	number        int
	fields        []string
	last          bool // only white space follows
	decimalCommas bool
}

// linesOf yields the lines of s. Their fields are valid until the next is yielded.
func linesOf(s string) iter.Seq[line] {
	return func(yield func(line) bool) {
		var l line
		for rest := strings.TrimRight(s, " \t\n"); rest != ""; {
			var whole string
			whole, rest, _ = strings.Cut(rest, "\n")
			l.number, l.last = l.number+1, rest == ""
			if l.split(whole); len(l.fields) > 0 && !yield(l) {
				return
			}
		}
	}
}

// split sets the fields to the entries of s, without its comment, brackets and quotes.
// Commas part the entries, unless something else does: then they are decimal commas.
func (l *line) split(s string) {
	fields := l.fields[:0]
	s = unwrap(withoutComment(s))
	isGap := func(c byte) bool { return c <= ' ' || strings.IndexByte(`;[]{}"'|`, c) >= 0 }
	for at := 0; at < len(s); at++ {
		start := at
		for at < len(s) && (s[at] >= '+' && s[at] <= '9' || !isGap(s[at])) {
			at++
		}
		if field := strings.Trim(s[start:at], ","); field != "" {
			fields = append(fields, field)
		}
	}
	if l.fields, l.decimalCommas = fields, false; !strings.Contains(s, ",") {
		return
	}
	var parted []string
	for _, field := range fields {
		if isDecimal := len(fields) > 1 && strings.Count(field, ",") == 1 && !strings.Contains(field, "."); isDecimal {
			parted, l.decimalCommas = append(parted, strings.Replace(field, ",", ".", 1)), true
		} else {
			parted = append(parted, strings.Split(field, ",")...)
		}
	}
	l.fields = parted
}

func withoutComment(s string) string {
	for _, mark := range []string{"#", "%", "//", "```"} {
		if at := strings.Index(s, mark); at >= 0 && !text.IsErrorCell(s[at:]) {
			s = s[:at]
		}
	}
	return s
}

// unwrap takes the parentheses off a tuple. Around one number they may mean a
// minus sign, so there they stay, to be refused.
func unwrap(s string) string {
	inside, opens := strings.CutPrefix(strings.Trim(s, " \t,;[]"), "(")
	if inside, closes := strings.CutSuffix(inside, ")"); opens && closes && strings.ContainsAny(inside, " \t,") {
		return inside
	}
	return s
}

// ratio reads one entry. A number too large for floating point is infinite.
func ratio(field string) (v float64, ok bool) {
	switch field {
	case erasure:
		return 0, true
	case "∞", "+∞":
		return math.Inf(1), true
	case "-∞":
		return math.Inf(-1), true
	case "-nan", "-NaN": // as C prints it
		return math.NaN(), true
	}
	v, err := strconv.ParseFloat(field, 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}

// ratios reads the entries as numbers, NaN among them.
func (l line) ratios() ([]float64, error) {
	values := make([]float64, len(l.fields))
	for i, field := range l.fields {
		var ok bool
		if values[i], ok = ratio(field); !ok {
			return nil, l.errorAt(i, fmt.Sprintf("is %.40q, but must be a number, inf, -inf or ?", field))
		}
	}
	return values, nil
}

// bits reads each character as a bit, which becomes +1 or -1, or as an erasure.
func (l line) bits() ([]float64, error) {
	var values []float64
	for _, c := range strings.Join(l.fields, "") {
		i := strings.IndexRune("1?0", c)
		if i < 0 {
			return nil, l.errorAt(len(values), fmt.Sprintf("is %q, but a bit must be 0, 1 or ?", c))
		}
		values = append(values, float64(i-1))
	}
	return values, nil
}

func (l line) errorAt(entry int, complaint string) error {
	return fmt.Errorf("line %d: entry %d %s", l.number, entry+1, complaint)
}

// isErasureOrInfinity goes by the spelling, since a long string of bits overflows too.
func isErasureOrInfinity(field string) bool {
	return field == erasure || strings.ContainsAny(field, "fF∞") && !strings.ContainsAny(field, "xX")
}

// isPattern reports whether the line is bits and erasures run together, as in 01?1.
func (l line) isPattern() bool {
	first := l.fields[0]
	return len(l.fields) == 1 && strings.Contains(first, erasure) && strings.ContainsAny(first, "01") && strings.Trim(first, "01?") == ""
}

// isHeading reports whether the line is mostly text, or numbers the columns. A word
// with a few bad entries is no heading, so that it is refused and not skipped.
func (l line) isHeading() bool {
	numbers := 0
	for _, field := range l.fields {
		if _, ok := ratio(field); ok || strings.IndexAny(field, "+-.?(#0123456789") == 0 {
			numbers++
		}
	}
	_, startsWithNumber := ratio(l.fields[0])
	return !startsWithNumber && 2*numbers <= len(l.fields) || l.numbersColumns()
}

// numbersColumns reports whether the line counts from 0 or 1, above other lines.
func (l line) numbersColumns() bool {
	const fewest = 4
	from := 0
	if l.fields[0] == "1" {
		from = 1
	}
	for i, field := range l.fields {
		if field != strconv.Itoa(from+i) {
			return false
		}
	}
	return len(l.fields) >= fewest && !l.last
}
