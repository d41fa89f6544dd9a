package parse

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// formulaRules turn LaTeX and code into what field.ParsePoly reads.
var formulaRules = []text.Rule{
	text.NewRule(`\\[dt]?frac\{(\d+)\}\{(\d+)\}`, " $1/$2 ", `frac`),
	text.NewRule(`\\oplus|\b(?:xor|XOR)\b`, "+", `\oplus`, "xor", "XOR"),
	text.NewRule(`\\(?:cdot|times|wedge|land)\b|\b(?:and|AND)\b`, "*", `\`, "and ", "AND"),
	text.NewRule(`& *([=+])|([=+]) *&`, "$1$2", "&"),
	text.NewRule(`(?m)^[ \t]*&`, "", "&"),
	text.NewRule(`\\(?:begin|end|label|tag)\{[^}\n]*\}|\\(?:left|right|q?quad|nonumber|allowbreak)\b|\\[\\,;! \[\]()]|\$|\{\}`, " ", `\`, "$", "{}"),
	text.NewRule(`\\[pb]?mod *\{?(\d+)\}?`, " mod $1", `mod`),
	text.NewRule(`\bx\((\d+)\)`, "x$1", "x("),
	// The number of an equation.
	text.NewRule(`(?m)([\w.,)}])[ \t]+\(\d[\d.]*\)[ \t]*$`, "$1", " (", "\t("),
	text.NewRule(`\b(?:R|B|P)\((-?\d+)\)`, "$1", "R(", "B(", "P("),
}

var (
	// ringLine matches the lines that set up a ring in SageMath, Magma, Singular or Python.
	ringLine = regexp.MustCompile(`Ring\b|\bGF\(|^\s*(?:ring|from|import|var)\b|\.gens\(|inject_variables|\.<`)
	ringSize = regexp.MustCompile(`(?:GF|FiniteField|Zmod|Integers)\((\d+)\)`)
	ringVars = regexp.MustCompile(`<([^<>]*)>`)
	// stated matches the comment above a stored polynomial.
	stated   = regexp.MustCompile(`(?m)^\s*[#%] *polynomial: p = (\d{1,3}), n = (\d{1,7})(, variables from 0)?[ \t]*$`)
	modulus  = regexp.MustCompile(`\(?\bmod +(\d+)\)?[\s.,;]*$`)
	monomial = regexp.MustCompile(`^(?:[\d\s+\-*/^&().,;\[\]{}\\"]|[a-zA-Z]{1,3}_?[\[{]?\d)*$`)
	aName    = regexp.MustCompile(`[a-zA-Z]{1,3}_?[\[{]?\d+`)
	lettered = regexp.MustCompile(`^(?:[\s*&()]*(?:[a-z]+|[01])[\s*&()]*[+^]?)+$`)
	number0  = regexp.MustCompile(`\b\d+[eExXbB]\d|\d\.\d|\d[ ,;]+\d`)
	caretXor = regexp.MustCompile(`\^\s*[(a-zA-Z]|&`)
	lastNum  = regexp.MustCompile(`\d+`)
)

// rightSide returns what follows the last "=" or ":" of a line, and what precedes it.
func rightSide(line string) (left, right string) {
	at := strings.LastIndexAny(line, "=:")
	return line[:max(at, 0)], line[at+1:]
}

// isFormula reports whether s, the right side of a line, is made of variables and operators.
func isFormula(s string) bool {
	if len(s) > 400 {
		s = s[:strings.LastIndexAny(s[:400], "+-^ ")+1]
	}
	s = strings.Trim(modulus.ReplaceAllString(s, ""), " '")
	if lettered.MatchString(s) && strings.Contains(s, "+") && strings.ContainsFunc(s, func(c rune) bool { return c >= 'a' }) &&
		!slices.ContainsFunc(strings.FieldsFunc(s, func(c rune) bool { return c < 'a' }), func(w string) bool { return !slices.IsSorted([]byte(w)) }) {
		return true
	}
	if !monomial.MatchString(s) || !aName.MatchString(s) {
		return false
	}
	// Hex entries such as a7 d3 look like variables; and so do 1e+3 and 0x12.
	if strings.ContainsAny(s, "+*^") {
		return !strings.Contains(s, "0x") && !strings.Contains(s, "e+") || !number0.MatchString(s)
	}
	return isOneMonomial(s) || isLetter(strings.TrimLeft(s, "[{(- \t")[0]) && !number0.MatchString(s) &&
		strings.ContainsFunc(s, func(c rune) bool { return c == '_' || c < 128 && isLetter(byte(c)) && digitValue[c] >= 16 })
}

// isOneMonomial reports whether s is several names with one letter, as "a0 a1" is.
func isOneMonomial(s string) bool {
	words := strings.Fields(s)
	return len(words) > 1 && !slices.ContainsFunc(words, func(w string) bool {
		return len(w) < 2 || !isLetter(w[0]) || w[0] != s[0] || topDigit(w[1:]) >= 10
	})
}

// isANF reports whether the text has formulas, and no lines of entries.
func (r *reader) isANF(raw string) bool {
	if r.ext == ".anf" || r.ext == ".pol" || r.ext == ".poly" || stated.MatchString(raw[:min(len(raw), 1024)]) {
		return true
	}
	head := *r
	head.src = text.Rewrite(r.src[:min(len(r.src), 1<<14)], formulaRules)
	formulas, joined, constants := 0, false, 0
	for line := range head.lines(0) {
		left, s := rightSide(head.text(line))
		_, err := strconv.Atoi(strings.Trim(s, " \t,;"))
		switch {
		case ringLine.MatchString(head.text(line)) && strings.Contains(head.text(line), "Ring"):
			formulas, joined = formulas+1, true
		case isFormula(s), strings.HasPrefix(left, "y") && monomial.MatchString(s) && strings.HasPrefix(strings.TrimSpace(s), "a"):
			formulas, joined = formulas+1, joined || left != "" || strings.ContainsAny(s, "+*^")
		case err == nil && len(strings.TrimSpace(s)) <= 3:
			constants += boolInt(left == "")
		case head.hasNumbers(line) && !strings.ContainsAny(s, "+*") || strings.Count(s, ",") > 2 && !ringLine.MatchString(head.text(line)) && !strings.ContainsAny(s, "+*"):
			return false
		}
	}
	return formulas > 0 && (constants == 0 || joined && constants <= 4*formulas)
}

// startsOpen reports whether a line goes on from the one above. A new polynomial has no space after its minus.
func startsOpen(s string) bool {
	return s == "" || s[0] == '+' || s[0] == '*' || s[0] == '^' || strings.HasPrefix(s, "- ")
}

func endsOpen(s string) bool { return s == "" || strings.IndexByte(`+-*^&(\`, s[len(s)-1]) >= 0 }

// isProse reports whether a line is a title: it has no operator, and is no formula.
func isProse(line string) bool {
	_, s := rightSide(line)
	return !strings.ContainsAny(line, "+*^=") && (!isFormula(s) && topDigit(strings.Trim(s, " ,;-")) >= 10 || strings.Contains(line, ":") && !isFormula(s))
}

// trimItem drops a list's brackets and quotes, and reads ^ and & as code means them.
func trimItem(s string) string {
	s = strings.Trim(strings.TrimLeft(s, " \t[{"), " \t.\"'")
	for _, pair := range []string{"[]", "{}"} {
		for extra := strings.Count(s, pair[1:]) - strings.Count(s, pair[:1]); extra > 0 && strings.HasSuffix(s, pair[1:]); extra-- {
			s = strings.TrimRight(s[:len(s)-1], " \t\"'")
		}
	}
	if strings.ContainsAny(s, "^&") && caretXor.MatchString(s) {
		s = strings.NewReplacer("^", "+", "&", "*").Replace(s)
	}
	return s
}
