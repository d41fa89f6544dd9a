// Package formula reads the functions that a text gives by formulas: algebraic
// normal forms, polynomials over GF(2^n), and lists of minterms.
package formula

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

type functions = []*reading.Function

// A Claim is a proposal, and the lines that it accounts for.
type Claim struct {
	reading.Proposal
	Lines []text.Span
}

// A reader holds a text without its comments.
type reader struct {
	reading.Request
	text.Source
	program bool
}

// Find returns the readings of a text as formulas. raw is the text with its comments.
func Find(request reading.Request, language text.Language, raw string, src text.Source) []Claim {
	r := reader{request, src, language.Program}
	declared := r.Format == reading.ANF || r.Format == "" && slices.Contains([]string{".anf", ".pol", ".poly"}, r.Ext) ||
		r.Allows(reading.ANF) && heading().MatchString(raw[:min(len(raw), 1024)])
	// A long table is spared the search.
	const headSize = 1 << 16
	head := reader{request, src[:min(len(src), headSize)], r.program}
	if !declared && len(src) > headSize && !slices.ContainsFunc(head.statements(), func(s statement) bool { return isFormula(s.right) || isMinterms(s) }) {
		return nil
	}
	all := r.statements()
	claims := []Claim{r.minterms(all), r.univariate(all), r.normalForms(all, raw, declared)}
	return slices.DeleteFunc(claims, func(c Claim) bool { return c.Evidence == reading.None })
}

// notations turn LaTeX and code into what field.ParsePoly reads.
var notations = []text.Rule{
	text.NewRule(`\\[dt]?frac\{(\d+)\}\{(\d+)\}`, " $1/$2 ", `frac`),
	text.NewRule(`\\oplus|\b(?:xor|XOR)\b`, "+", `\oplus`, "xor ", "XOR "),
	text.NewRule(`\\(?:cdot|times|wedge|land)\b|\b(?:and|AND)\b`, "*", `\`, "and ", "AND"),
	text.NewRule(`& *([=+])|([=+]) *&`, "$1$2", "&"),
	text.NewRule(`^[ \t]*&`, "", "&"),
	text.NewRule(`\\(?:begin|end|label|tag)\{[^}\n]*\}|\\(?:left|right|q?quad|nonumber|allowbreak)\b|\\[\\,;! \[\]()]|\$|\{\}`, " ", `\`, "$", "{}"),
	text.NewRule(`\\[pb]?mod *\{?(\d+)\}?`, " mod $1", `mod`),
	text.NewRule(`\bx\((\d+)\)`, "x$1", "x("),
	// The number of an equation.
	text.NewRule(`([\w.,)}])[ \t]+\(\d[\d.]*\)[ \t]*$`, "$1", " (", "\t("),
	text.NewRule(`\b(?:R|B|P)\((-?\d+)\)`, "$1", "R(", "B(", "P("),
}

// A statement is a line, with those that go on from it, cut at its last "=" or ":".
type statement struct {
	text.Span
	left, right string
	colon       bool // the cut is at a colon
	ended       bool // a semicolon ends it
}

func (s statement) whole() string { return s.left + "=" + s.right }

// statements returns those of the text. A line that starts or ends with an operator goes on from its neighbour.
func (r reader) statements() (all []statement) {
	var parts []string // of the last statement's right side
	finish := func() {
		if len(parts) > 1 {
			all[len(all)-1].right = strings.TrimSpace(strings.Join(parts, " "))
		}
	}
	for line := range r.Lines(0) {
		whole := strings.TrimSpace(text.Rewrite(r.At(line), notations))
		if strings.Trim(whole, "[]{};, ") == "" || len(all) > reading.MaxFunctions {
			continue
		}
		at := strings.LastIndexAny(whole, "=:")
		left, right := strings.TrimSpace(whole[:max(at, 0)]), strings.TrimSpace(whole[at+1:])
		if len(all) == 0 || !goesOn(all[len(all)-1], parts, left, right) {
			finish()
			all, parts = append(all, statement{line, left, strings.TrimSuffix(right, `\`), at >= 0 && whole[at] == ':', strings.HasSuffix(right, ";")}), parts[:0]
		} else if all[len(all)-1].End = line.End; left != "" {
			right = "+ " + right
		}
		if strings.HasSuffix(right, `\`) {
			right = right[:len(right)-1] + " "
		}
		parts = append(parts, right)
	}
	finish()
	return all
}

// goesOn reports whether a line, cut into left and right, continues a statement that has these parts so far.
func goesOn(s statement, parts []string, left, right string) bool {
	last := parts[len(parts)-1]
	isTitle := len(parts) == 1 && s.left == "" && strings.Contains(last, " ") && !strings.ContainsAny(last, "+*") && !isFormula(last)
	switch {
	case left != "":
		return strings.HasSuffix(left, "+") // "y += x1"
	case last == "" && !s.colon, !text.IsRule(last) && strings.IndexByte("+-*^&( ", last[len(last)-1]) >= 0:
		return true
	case isTitle, isDigitMonomials(right), right != "" && !strings.ContainsFunc(right, unicode.IsLetter) && len(parts) == 1 && !isFormula(last):
		return false
	}
	// A new polynomial has no space after its minus.
	return right == "" || strings.IndexByte("+*^", right[0]) >= 0 || strings.HasPrefix(right, "- ")
}

// A name is a variable as a text writes it: letters, and perhaps a number.
type name struct {
	letters, number string
	start, end      int
}

// names yields the names in a formula, among them x_{12}, x[3] and key_bit.
func names(s string) iter.Seq[name] {
	return func(yield func(name) bool) {
		for at := 0; at < len(s); at++ {
			if !text.IsLetter(s[at]) {
				continue
			}
			v := name{start: at}
			for at < len(s) && (text.IsLetter(s[at]) || s[at] == '_' && at+1 < len(s) && text.IsLetter(s[at+1])) {
				at++
			}
			rest := strings.TrimLeft(s[at:], "_[{")
			v.letters, v.number = s[v.start:at], rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789"))]
			if opened := s[at : len(s)-len(rest)]; v.number != "" {
				if at += len(opened) + len(v.number); strings.ContainsAny(opened, "[{") && at < len(s) && strings.IndexByte("]}", s[at]) >= 0 {
					at++
				}
			}
			if v.end, at = at, at-1; !yield(v) {
				return
			}
		}
	}
}

var (
	modulo    = text.Lazily(`\(?\bmod +(\d+)\)?[\s.,;]*$`)
	operators = text.Lazily(`^[\w\s+\-*/^&().,;\[\]{}\\"]*$`)
	// numeric matches what only a list of numbers has: 1e-3, 0x12, 0.5, "3, -4" or 2i.
	numeric     = text.Lazily(`\^\^|\b\d+[eE][-+]?\d|\b0[xb]\d|\b0x[[:xdigit:]]|\d\.\d|(?:^|[\s,;])[-+]?\d+\.?(?:\s*[,;&]\s*[-+]?|\s+|\s+-)\d|\w\s+\d|(?:\s\+\d+){2}|\b\d+\.? ?[ijI]\b`)
	digitTerms  = text.Lazily(`^\+? ?\d+(?:\s*\+\s*\d+)+[.;]?$`)
	signedList  = text.Lazily(`\d\s+\+\d`)
	arguments   = text.Lazily(`[(<]([^()<>]*,[^()<>]*)[)>]`)
	lastInteger = text.Lazily(`(\d+)\D*$`)
)

// isFormula reports whether s is made of variables and operators, and is neither prose nor numbers.
func isFormula(s string) bool {
	const enough = 400
	if len(s) > enough {
		s = strings.TrimRight(s[:strings.LastIndexAny(s[:enough], "+-^ ")+1], "+ ")
	}
	if s = strings.Trim(modulo().ReplaceAllString(s, ""), " '"); isDigitMonomials(s) {
		return true
	}
	all := slices.Collect(names(s))
	numbered := slices.ContainsFunc(all, func(v name) bool { return v.number != "" })
	switch {
	case len(all) == 0, !operators().MatchString(s), numeric().MatchString(s), strings.HasPrefix(s, "*"):
		return false
	case slices.ContainsFunc(all, func(v name) bool { return v.number == "" && !v.standsAsVariable(s, numbered) }):
		return false
	case strings.ContainsAny(s, "+*^"):
		return numbered || strings.Contains(s, "+") || len(all) > 1
	}
	return isMonomial(s, all)
}

// standsAsVariable reports whether a name without a number is used as a variable, and not as a
// word of a sentence, a function, or the x of a polynomial over a larger field.
func (v name) standsAsVariable(s string, amidNumbered bool) bool {
	after := strings.TrimLeft(s[v.end:], " ") + " "
	switch c := after[0]; {
	case c == '^':
		isPower := strings.IndexByte("0123456789{-", after[1]) >= 0
		xorsOne := after[1] == '1' && !text.IsDigit(after[2]) && !amidNumbered
		return !isPower || xorsOne
	case c == '(':
		return !amidNumbered && inOrder(v.letters)
	case text.IsLetter(c), text.IsDigit(c), c == '[', c == '{', c == '.' && after != ". ":
		return !amidNumbered && len(v.letters) == 1
	}
	return true
}

// isMonomial reports whether names side by side are a product, and neither hex entries such as a7 d3 nor a title such as Table1.
func isMonomial(s string, all []name) bool {
	first := all[0]
	isLabel := first.start == 0 && strings.HasPrefix(s[first.end:], ",") && !strings.Contains(s, " ") // as in "g1,a419"
	if strings.Trim(s[:first.start], "[{(- ") != "" || isLabel || slices.ContainsFunc(all, func(v name) bool { return v.number == "" || len(v.letters) > 3 }) {
		return false
	}
	isHex := !slices.ContainsFunc(all, func(v name) bool { return text.TopDigit(s[v.start:v.end]) >= 16 })
	areApart := len(all) > 1 && len(all) == len(strings.Fields(s)) && all[1].start > first.end
	isOneBlock := areApart && !slices.ContainsFunc(all, func(v name) bool { return v.letters != first.letters })
	return !isHex || isOneBlock && !strings.Contains(s, ",")
}

// inOrder reports whether the characters of s ascend, as those of a monomial do.
func inOrder(s string) bool {
	return len(slices.Compact([]byte(s))) == len(s) && slices.IsSorted([]byte(s))
}

// isDigitMonomials reports whether s is a sum such as 123 + 145, with a digit for each variable.
func isDigitMonomials(s string) bool {
	terms := strings.FieldsFunc(s, func(c rune) bool { return c < '0' || c > '9' })
	return digitTerms().MatchString(s) && !signedList().MatchString(s) && !slices.ContainsFunc(terms, func(t string) bool { return !inOrder(t) }) &&
		slices.ContainsFunc(terms, func(t string) bool { return len(t) > 1 })
}

// argumentsOf returns the variables that a text such as "f(a, b, c)" or "R.<x0,x1>" lists.
func argumentsOf(s string) []name {
	m := arguments().FindStringSubmatch(s[:min(len(s), 1<<12)])
	if m == nil {
		return nil
	}
	listed := slices.Collect(names(m[1]))
	if len(listed) != strings.Count(m[1], ",")+1 || strings.Contains(m[1], "dots") {
		return nil
	}
	return listed
}
