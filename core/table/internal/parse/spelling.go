package parse

import (
	"regexp"
	"strings"
)

// commentedHeader matches the header that numpy.savetxt writes.
var commentedHeader = regexp.MustCompile(`(?im)^[ \t]*(#) *((?:(?:[xy]_?\d+|x|i|index|value|f|re|im|real|imag)[ ,;\t]+)+(?:[xy]_?\d+|value|f|re|im|real|imag))[ \t]*$`)

// uncommentHeader makes a line such as "# x1,x2,value" a header again.
func uncommentHeader(s string) string {
	head := s[:strings.LastIndexByte(s[:min(len(s), 2048)], '\n')+1]
	if m := commentedHeader.FindStringSubmatchIndex(head); m != nil {
		return s[:m[2]] + " " + s[m[3]:]
	}
	return s
}

// signsToDigits rewrites a table such as "+--+" as "+1 -1 -1 +1".
func (r *reader) signsToDigits(s string) string {
	title := strings.TrimRight(s, "+- \t\n,;[]()")
	signs := s[len(title):]
	if r.p != 2 || len(title) > 200 || !strings.Contains(signs, "+") || r.hasEntries(cell{0, uint32(len(title))}) {
		return s
	}
	return title + strings.NewReplacer("+", " +1", "-", " -1").Replace(signs)
}

// hasEntries reports whether some line that starts within c is mostly numbers.
func (r *reader) hasEntries(c cell) bool {
	for line := range r.lines(c.start) {
		if line.start >= c.end {
			break
		}
		if r.hasNumbers(line) || strings.ContainsAny(r.text(line), "|=") {
			return true
		}
	}
	return false
}

// decimalComma matches what can only be a whole number or a value in the unit
// disc, if its comma is a decimal one.
var decimalComma = regexp.MustCompile(`^[-+]?(?:\d+,0+|0,\d+|\d,\d+[eE][-+]?\d+)$`)

// hasDecimalCommas reports whether every comma between digits is a decimal one.
// Where they could as well part two digits, they do.
func (r *reader) hasDecimalCommas(s string) bool {
	sure, found, zeros, indexed := false, 0, true, true
	for token := range strings.FieldsFuncSeq(s, func(c rune) bool { return c < 128 && marks[c] != atom && c != ',' }) {
		whole, part, ok := strings.Cut(token, ",")
		if !ok || whole == "" || !isDigit(whole[len(whole)-1]) || isLetter(whole[0]) {
			continue
		}
		if !decimalComma.MatchString(token) {
			return false
		}
		v, _ := parseNumber(whole, 10)
		indexed = indexed && v.size == uint64(found)
		zeros = zeros && part == "0"
		sure = sure || len(part) > 1 || int(digitValue[part[0]]) >= r.p
		found++
	}
	return found > 0 && (sure && !(indexed && found > 2) || zeros && !indexed)
}

// decimalPoints rewrites decimal commas as points, keeping every offset.
func (r *reader) decimalPoints(s string) string {
	if !strings.Contains(s, ",") {
		return s
	}
	s = quotedPoints(s)
	if strings.ContainsAny(s, "[{") || !r.hasDecimalCommas(s) {
		return s
	}
	points := []byte(s)
	for i := 1; i < len(s)-1; i++ {
		if s[i] == ',' && isDigit(s[i-1]) && isDigit(s[i+1]) {
			points[i] = '.'
		}
	}
	return string(points)
}

var quotedComma = regexp.MustCompile(`"[-+]?\d+,[-+\deE]+"`)

// quotedPoints rewrites the decimal commas that stand in quotes.
func quotedPoints(s string) string {
	if !strings.Contains(s, `"`) {
		return s
	}
	return quotedComma.ReplaceAllStringFunc(s, func(field string) string {
		if decimalComma.MatchString(strings.Trim(field, `"`)) {
			return strings.Replace(field, ",", ".", 1)
		}
		return field
	})
}
