package formula

import (
	"maps"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

var (
	// ringLine matches the lines that set up a ring in SageMath, Magma, Singular or Python.
	ringLine = text.Lazily(`Ring\b|=\s*GF\(|^\s*(?:ring|from|import|var)\b|\.gens\(|inject_variables|\.<`)
	ringSize = text.Lazily(`(?:GF|FiniteField|Zmod|Integers)\((\d+)\)`)
	// heading matches the comment above a stored polynomial.
	heading  = text.Lazily(`(?m)^\s*[#%] *polynomial: p = (\d{1,3}), n = (\d{1,7})(, variables from 0)?[ \t]*$`)
	constant = text.Lazily(`^\s*-?(?:\d{1,3}|\d+/\d+)[\s,;]*$`)
	caretXor = text.Lazily(`\^\s*[(a-zA-Z]|&`)
)

// The families of labels without a number.
const unlabelled, named, remark = "", "=", ":"

func isNumbered(family string) bool { return strings.HasSuffix(family, "#") }

// family returns what the labels of one function's outputs share: "y#" for y0 and y1. It reports false for a remark.
func (s statement) family() (_ string, ok bool) {
	label, _, _ := strings.Cut(s.left, "(x")
	words := len(strings.Fields(arguments().ReplaceAllString(label, "")))
	switch m := lastInteger().FindStringSubmatchIndex(label); {
	case strings.HasPrefix(label, "c "), words > 4: // a comment to SAT solvers, or a sentence
		return remark, false
	case m != nil:
		return label[:m[2]] + "#", true
	case s.left == "":
		return unlabelled, true
	case s.colon && words > 1:
		return remark, false
	}
	return named, true
}

func isConstant(s statement) bool {
	return len(s.right) < 40 && constant().MatchString(modulo().ReplaceAllString(s.right, ""))
}

func (s statement) isSetting(of string) bool {
	return s.left == of && text.TopDigit(s.right) < 10 && s.right != ""
}

func (s statement) isRing() bool {
	return ringLine().MatchString(s.left[:min(len(s.left), 200)] + "=" + s.right[:min(len(s.right), 200)])
}

// A census sums up the statements of a text.
type census struct {
	weights             map[string]int // of the best formula of each family
	ring                []name         // all the names in the lines that set up a ring
	formulas, constants int
	numbered            bool // some variable has a number
	hasOperator         bool // some formula has an operator or a label
	hasRows             bool // some line starts as a row of numbers does
	hasRing, otherCode  bool
}

// isPolynomial is isFormula, but in a program a name without a number must be the ring's.
func (r reader) isPolynomial(s statement, ring []name) bool {
	return isFormula(s.right) && (!r.program || usesOnly(s.right, ring))
}

func (r reader) count(all []statement) census {
	c := census{weights: map[string]int{}}
	for _, s := range all {
		switch family, ok := s.family(); {
		case s.isRing():
			c.hasRing, c.ring = c.hasRing || strings.Contains(s.whole(), "Ring"), append(c.ring, slices.Collect(names(s.whole()))...)
		case r.isPolynomial(s, c.ring):
			c.formulas, c.weights[family] = c.formulas+1, max(c.weights[family], weightOf(s, ok))
			c.hasOperator = c.hasOperator || s.left != "" || strings.ContainsAny(s.right, "+*^")
			c.numbered = c.numbered || lastInteger().MatchString(s.right[:min(len(s.right), 400)])
		case isConstant(s) && s.left == "":
			c.constants++
		case s.left == "" && s.right != "" && text.IsDigit(s.right[0]):
			c.hasRows = true
		case !isConstant(s) && s.left != "" && !s.colon:
			c.otherCode = true
		}
	}
	return c
}

// evidence weighs the formulas of a text that does not declare them.
func (r reader) evidence(c census, statements int) reading.Evidence {
	switch {
	case c.formulas == 0, !r.Allows(reading.ANF):
		return reading.None
	case c.constants > 0 && !c.hasOperator, c.constants > 4*c.formulas: // a column of digits under a header
		return reading.None
	case r.program && c.hasRing: // arithmetic is no polynomial, unless a ring says so or the program has nothing else
		return reading.Usual.If(c.numbered || !c.otherCode)
	case r.program:
		return reading.Usual.If(c.numbered && !c.otherCode)
	case !c.hasOperator && c.formulas < statements-1, !c.numbered && c.hasRows: // a title such as S1, or the row "b +1"
		return reading.Possible
	}
	return max(reading.Usual, reading.Evident.If(c.numbered))
}

// normalForms proposes a polynomial for each output. It accounts for the
// formulas, and for every statement whose label is like theirs: a slip there is an
// error, while the rest of a report is only skipped.
func (r reader) normalForms(all []statement, raw string, declared bool) Claim {
	c := r.count(all)
	best := slices.Max(append(slices.Collect(maps.Values(c.weights)), 0))
	// Below the heading of a stored polynomial nothing is prose.
	stored := uint32(len(r.Source))
	if at := heading().FindStringIndex(raw[:min(len(raw), 1024)]); at != nil {
		stored = 0
		for range strings.Count(raw[:at[1]], "\n") {
			stored += uint32(strings.IndexByte(string(r.Source[stored:]), '\n') + 1)
		}
	}
	var own []statement
	var lines []text.Span
	for _, s := range all {
		var isOutput bool
		switch family, ok := s.family(); {
		case s.Start >= stored:
			isOutput = true
		case c.weights[family] != best, best == 0 && !ok:
		case r.isPolynomial(s, c.ring):
			isOutput = true
		case isConstant(s):
			isOutput = family != named || !r.program && c.formulas > 0 && len(s.left) <= 2 || best == 0
		default:
			isOutput = (!r.program || declared) && s.isSlip(len(own) > 0)
		}
		if isOutput || s.isRing() || s.isSetting("p") || s.isSetting("n") {
			own, lines = append(own, s), append(lines, s.Span)
		}
	}
	e := max(r.evidence(c, len(all)), reading.Stated.If(declared))
	return Claim{reading.Propose(e, "polynomials", "--format anf", func() (functions, error) { return r.readSystems(own, raw) }), lines}
}

// usesOnly reports whether every name of a formula has a number, or is among those given.
func usesOnly(formula string, known []name) bool {
	for v := range names(formula) {
		if v.number == "" && !slices.ContainsFunc(known, func(k name) bool { return k.letters == v.letters }) {
			return false
		}
	}
	return true
}

// weightOf ranks a formula: one with an operator is above a lone name, as in
// "cipher = AES128", and either is above one in a remark.
func weightOf(s statement, isLabelled bool) int {
	switch hasOperator := strings.ContainsAny(s.right, "+*^ "); {
	case isLabelled && hasOperator:
		return 4
	case hasOperator:
		return 3
	case isLabelled:
		return 2
	}
	return 1
}

// isSlip reports whether a statement that is no formula is still meant for one, and not for prose or a table.
func (s statement) isSlip(amidFormulas bool) bool {
	isNumbers := !strings.ContainsAny(s.right, "+*^") && numeric().MatchString(s.right) || text.TopDigit(s.right) < 10
	hasDigit := strings.ContainsAny(s.right, "0123456789")
	switch {
	case isNumbers, s.left != "" && isUnivariate(s.right), strings.HasPrefix(s.right, "c ") && s.left == "":
		return false
	case s.left != "":
		return !s.colon || strings.ContainsAny(s.right, "+*")
	}
	if strings.ContainsAny(s.right, "+*") {
		return hasDigit || amidFormulas
	}
	const longestName = 12 // a lone variable such as e5 looks like hex
	return hasDigit && !strings.Contains(s.right, " ") && (amidFormulas || len(s.right) < longestName && text.IsLetter(s.right[0]))
}
