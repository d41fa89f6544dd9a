package parse

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
)

// formulaRules turn LaTeX and code into what field.ParsePoly reads.
var formulaRules = []text.Rule{
	text.NewRule(`\\[dt]?frac\{(\d+)\}\{(\d+)\}`, " $1/$2 ", `frac`),
	text.NewRule(`\\oplus|\b(?:xor|XOR)\b`, "+", `\oplus`, "xor", "XOR"),
	text.NewRule(`\\(?:cdot|times|wedge|land)\b|\b(?:and|AND)\b`, "*", `\`, "and ", "AND"),
	text.NewRule(`& *([=+])|([=+]) *&`, "$1$2", "&"),
	text.NewRule(`(?m)^[ \t]*&`, "", "&"),
	text.NewRule(`\\(?:begin|end|label)\{[^}\n]*\}|\\(?:left|right|q?quad|nonumber|allowbreak)\b|\\[\\,;! \[\]()]|\$|\{\}`, " ", `\`, "$", "{}"),
	text.NewRule(`\\[pb]?mod *\{?(\d+)\}?`, " mod $1", `mod`),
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
	return isLetter(strings.TrimLeft(s, "[{(- \t")[0]) && !number0.MatchString(s) &&
		strings.ContainsFunc(s, func(c rune) bool { return c == '_' || c < 128 && isLetter(byte(c)) && digitValue[c] >= 16 })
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
		case isFormula(s):
			formulas, joined = formulas+1, joined || left != "" || strings.ContainsAny(s, "+*^")
		case err == nil && len(strings.TrimSpace(s)) <= 3:
			constants += boolInt(left == "")
		case head.hasNumbers(line) && !strings.ContainsAny(s, "+*") || strings.Count(s, ",") > 2 && !ringLine.MatchString(head.text(line)) && !strings.ContainsAny(s, "+*"):
			return false
		}
	}
	return formulas > 0 && (constants == 0 || joined && constants <= 4*formulas)
}

// A formula is the text of one output.
type formula struct {
	at    cell
	label string
	text  []string // its lines
}

// An anf is the state of reading formulas.
type anf struct {
	*reader
	own      []cell // its lines
	stored   bool   // a heading says that they are a polynomial
	formulas []formula
	n        int // stated by the file or the options; -1 if by neither
	names    field.Names
	notes    []string
}

// readANF reads polynomials, one for each output. raw is the text with its
// comments: each "# polynomial: p = 2, n = 8" there starts another function.
func (r *reader) readANF(raw string) ([]*Function, error) {
	r.src = text.Rewrite(r.src, formulaRules)
	newANF := func() *anf {
		own := *r
		return &anf{reader: &own, n: cmp.Or(r.N, -1)}
	}
	parts := []*anf{newANF()}
	for line := range r.lines(0) {
		var comment string
		comment, raw, _ = strings.Cut(raw, "\n")
		a := parts[len(parts)-1]
		m := stated.FindStringSubmatch(comment)
		if m == nil {
			if strings.TrimSpace(r.text(line)) != "" {
				a.own = append(a.own, line)
			}
			continue
		}
		if a.own != nil {
			a = newANF()
			parts = append(parts, a)
		}
		if len(parts) > maxFunctions {
			return nil, errTooMany
		}
		if err := a.stateField(m[1]); err != nil {
			return nil, r.errorf(line, "%w", err)
		}
		a.stateSize(m[2])
		a.stored, a.names.FromZero = true, m[3] != ""
	}
	functions := make([]*Function, len(parts))
	for i, a := range parts {
		var err error
		if functions[i], err = a.function(); err != nil {
			return nil, err
		}
	}
	return functions, nil
}

func (a *anf) function() (*Function, error) {
	if err := a.gather(); err != nil {
		return nil, err
	}
	if len(a.formulas) == 0 {
		return nil, errors.New("the file holds no polynomial")
	}
	if err := a.checkWidth(len(a.formulas)); err != nil {
		return nil, err
	}
	if err := a.sortByLabel(); err != nil {
		return nil, err
	}
	a.nameLetters()
	polys, err := a.parseAll()
	if err != nil {
		return nil, err
	}
	if a.Order == MSB {
		slices.Reverse(polys)
	}
	f := &Function{Format: ANF, Space: polys[0].Space(), Polys: polys, Named: true, Names: polys[0].Names(), Notes: a.notes}
	return f, a.checkOutputs(f)
}

// stateField takes p from the file.
func (a *anf) stateField(digits string) error {
	p, _ := strconv.Atoi(digits)
	if a.P > 0 && p != a.P {
		return fmt.Errorf("the file is over F_%s, not F_%d", digits, a.P)
	}
	if _, err := field.NewSpace(p, 0); err != nil {
		return err
	}
	a.p, a.P = p, p
	return nil
}

func (a *anf) stateSize(digits string) {
	if a.n < 0 {
		a.n, _ = strconv.Atoi(digits)
	}
}

// gather collects the formulas, joining the lines of each.
func (a *anf) gather() error {
	open := false // the last formula ended in an operator
	for _, line := range a.own {
		whole := strings.TrimSpace(a.text(line))
		left, s := rightSide(whole)
		s = strings.TrimSpace(s)
		var err error
		switch {
		case strings.Trim(whole, "[]{};, ") == "":
		case ringLine.MatchString(whole[:min(len(whole), 200)]):
			err = a.declare(whole)
		case strings.TrimSpace(left) == "p" && topDigit(s) < 10 && len(a.formulas) == 0:
			err = a.stateField(s)
		case strings.TrimSpace(left) == "n" && topDigit(s) < 10 && len(a.formulas) == 0:
			a.stateSize(s)
		case len(a.formulas) > 0 && (strings.HasSuffix(left, "+") || left == "" && (open || startsOpen(s))):
			f := &a.formulas[len(a.formulas)-1]
			if left != "" {
				s = "+ " + s
			}
			f.text, open = append(f.text, strings.TrimSuffix(s, `\`)), endsOpen(s)
		case len(a.formulas) == 0 && !a.stored && isProse(whole):
		default:
			a.formulas = append(a.formulas, formula{line, left, []string{strings.TrimSuffix(s, `\`)}})
			open = endsOpen(s)
		}
		if err != nil {
			return a.errorf(line, "%w", err)
		}
	}
	return a.splitLists()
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

// declare takes the field and the variables from a line that sets up a ring.
func (a *anf) declare(line string) error {
	if m := ringVars.FindStringSubmatch(line); m != nil && aName.MatchString(m[1]) {
		a.stateSize(strconv.Itoa(strings.Count(m[1], ",") + 1))
		for name := range strings.SplitSeq(m[1], ",") {
			a.names.FromZero = a.names.FromZero || lastNum.FindString(name) == "0"
		}
	}
	if m := ringSize.FindStringSubmatch(line); m != nil {
		return a.stateField(m[1])
	}
	return nil
}

// splitLists makes a formula of each item of "[x1*x2, x3]", and tidies each.
func (a *anf) splitLists() error {
	var items []formula
	for _, f := range a.formulas {
		joined := strings.Join(f.text, " ")
		if m := modulus.FindStringSubmatch(joined[max(0, len(joined)-40):]); m != nil {
			joined = joined[:len(joined)-len(m[0])]
			if m[1] != "1" {
				if err := a.stateField(m[1]); err != nil {
					return a.errorf(f.at, "%w", err)
				}
			}
		}
		for item := range strings.FieldsFuncSeq(joined, func(c rune) bool { return c == ',' || c == ';' }) {
			if item = trimItem(item); item != "" {
				items = append(items, formula{f.at, f.label, []string{item}})
			}
			if err := a.checkWidth(len(items)); err != nil {
				return err
			}
		}
	}
	a.formulas = items
	return nil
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

// sortByLabel puts outputs such as y3, y2, y1, y0 in the order of their numbers.
func (a *anf) sortByLabel() error {
	numbers := map[string]int{}
	for _, f := range a.formulas {
		name, _, _ := strings.Cut(f.label, "(x")
		found := lastNum.FindAllString(name, -1)
		if _, twice := numbers[f.label]; len(found) == 0 || twice {
			return nil
		}
		numbers[f.label], _ = strconv.Atoi(found[len(found)-1])
	}
	slices.SortStableFunc(a.formulas, func(f, g formula) int { return numbers[f.label] - numbers[g.label] })
	for i, f := range a.formulas[1:] {
		if previous := a.formulas[i]; numbers[f.label] != numbers[previous.label]+1 {
			return a.errorf(f.at, "the output %s does not follow on from %s: is one missing?", text.Quote(f.label), text.Quote(previous.label))
		}
	}
	return nil
}

// nameLetters numbers variables that are single letters, in alphabetical order.
func (a *anf) nameLetters() {
	var used [26]bool
	for _, f := range a.formulas {
		if !lettered.MatchString(f.text[0][:min(len(f.text[0]), 400)]) || aName.MatchString(f.text[0]) {
			return
		}
		for _, c := range []byte(f.text[0]) {
			if c >= 'a' && c <= 'z' {
				used[c-'a'] = true
			}
		}
	}
	var letters, pairs []string
	for c, isUsed := range used {
		if isUsed {
			letters = append(letters, string(rune('a'+c)))
			pairs = append(pairs, letters[len(letters)-1], fmt.Sprintf(" x%d ", len(letters)))
		}
	}
	if len(letters) == 0 {
		return
	}
	rename := strings.NewReplacer(pairs...)
	for _, f := range a.formulas {
		f.text[0] = rename.Replace(f.text[0])
	}
	a.notes = with(a.notes, "x1, x2, ... are "+strings.Join(letters, ", "))
}

// parseAll returns the polynomials, with the same names and number of variables.
func (a *anf) parseAll() ([]*field.Poly, error) {
	polys := make([]*field.Poly, len(a.formulas))
	n, terms := max(a.n, 0), 0
	for i := 0; i < len(polys); i++ {
		f := a.formulas[i]
		g, err := field.ParsePolyNamed(f.text[0], a.p, a.n, a.names)
		if err = errors.Join(err, a.ctx.Err()); err != nil {
			return nil, a.errorf(f.at, "%w", err)
		}
		if terms += g.NumTerms(); terms > field.MaxTerms {
			return nil, fmt.Errorf("the polynomials are past the limit of %d terms", field.MaxTerms)
		}
		polys[i], n = g, max(n, g.Space().N())
		if g.Space().N() > 0 && aName.MatchString(f.text[0]) {
			a.names.Prefix = cmp.Or(g.Names().Prefix, "x")
		}
		// A later line that mentions x0 changes what x1 means in the earlier ones.
		if g.Names().FromZero && !a.names.FromZero {
			if a.names.FromZero = true; i > 0 {
				i, terms = -1, 0
			}
		}
	}
	if a.names.Prefix == "x" {
		a.names.Prefix = ""
	}
	for i, g := range polys {
		g, err := g.WithDim(n)
		if err != nil {
			return nil, err
		}
		polys[i] = g.WithNames(a.names)
	}
	return polys, nil
}
