package guess

import (
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// commentedHeader matches the header that numpy.savetxt writes.
var commentedHeader = text.Lazily(`(?im)^[ \t]*(#) *((?:(?:[xy]_?\d+|x|i|index|value|f|re|im|real|imag)[ ,;\t]+)+(?:[xy]_?\d+|value|f|re|im|real|imag))[ \t]*$`)

// uncommentHeader makes a line such as "# x1,x2,value" a header again.
func uncommentHeader(s string) string {
	head := s[:strings.LastIndexByte(s[:min(len(s), 2048)], '\n')+1]
	if m := commentedHeader().FindStringSubmatchIndex(head); m != nil {
		return s[:m[2]] + " " + s[m[3]:]
	}
	return s
}

// signsToDigits rewrites a table such as "+--+", below any title, as "+1 -1 -1 +1".
func (r *reader) signsToDigits() text.Source {
	title := strings.TrimRight(string(r.Source), "+- \t\n,;[]()")
	signs := r.After(text.Between(0, len(title)))
	if r.Prime != 2 || r.Program || len(title) > 200 || !strings.Contains(signs, "+") || strings.ContainsAny(title, "|") {
		return r.Source
	}
	for c := range text.Source(title).Lines(0) {
		if r.isMostlyNumbers(c) {
			return r.Source
		}
	}
	return text.Source(title + strings.NewReplacer("+", " +1", "-", " -1").Replace(signs))
}

var (
	withComma = text.Lazily(`^[-+]?\d+,\d+(?:[eE][-+]?\d+)?$`)
	// inDisc matches what is a whole number or a value in the unit disc, if its comma is a decimal one.
	inDisc      = text.Lazily(`^[-+]?(?:\d+,0+|0,\d+|\d,\d+[eE][-+]?\d+)$`)
	quotedComma = text.Lazily(`"[-+]?\d+,\d[-+\deE]*"`)
)

// hasDecimalCommas reports whether every comma between digits is a decimal one.
// Where they could as well part two digits, they do.
func (r *reader) hasDecimalCommas(s string) bool {
	found, sure, zeros, indexed, small, negative := 0, false, true, true, true, false
	for token := range strings.FieldsFuncSeq(s, func(c rune) bool { return c < 128 && !text.InAtom(byte(c)) && c != ',' }) {
		whole, part, ok := strings.Cut(token, ",")
		if !ok || whole == "" || part == "" || !text.IsDigit(whole[len(whole)-1]) || text.IsLetter(whole[0]) {
			if ok && part == "" && whole != "" && text.IsDigit(whole[0]) {
				return false
			}
			continue
		}
		if !withComma().MatchString(token) {
			return false
		}
		v, _ := text.ParseNumber(whole, 10)
		indexed, zeros = indexed && v.Size == uint64(found), zeros && part == "0"
		small, negative = small && inDisc().MatchString(token), negative || whole[0] == '-'
		found, sure = found+1, sure || len(part) > 1 || int(text.DigitValue[part[0]]) >= r.Prime
	}
	if !small {
		// Larger values pass for pairs of entries, unless a sign, a semicolon or the options speak for them.
		return !indexed && (negative || strings.Contains(s, ";") || r.Values == "real")
	}
	return found > 0 && (sure && !(indexed && found > 2) || zeros && !indexed)
}

// decimalPoints rewrites decimal commas as points, keeping every offset.
func (r *reader) decimalPoints(s string) string {
	if !strings.Contains(s, ",") {
		return s
	}
	if s = quotedPoints(s); strings.ContainsAny(s, "[{") || !r.hasDecimalCommas(s) {
		return s
	}
	points := []byte(s)
	for i := 1; i < len(s)-1; i++ {
		if s[i] == ',' && text.IsDigit(s[i-1]) && text.IsDigit(s[i+1]) {
			points[i] = '.'
		}
	}
	return string(points)
}

// quotedPoints rewrites the decimal commas that stand in quotes.
func quotedPoints(s string) string {
	if !strings.Contains(s, `"`) {
		return s
	}
	return quotedComma().ReplaceAllStringFunc(s, func(field string) string { return strings.Replace(field, ",", ".", 1) })
}
