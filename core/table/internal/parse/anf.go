package parse

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
)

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
	budget   *int // the terms that the file may yet have
}

// readANF reads polynomials, one for each output. raw is the text with its
// comments: each "# polynomial: p = 2, n = 8" there starts another function.
func (r *reader) readANF(raw string) ([]*Function, error) {
	r.src = text.Rewrite(r.src, formulaRules)
	// Parentheses can multiply out to far more terms than the text has characters.
	budget := min(len(r.src)+maxExpansion, field.MaxTerms)
	newANF := func() *anf {
		own := *r
		return &anf{reader: &own, n: cmp.Or(r.N, -1), budget: &budget}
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
	var all []*Function
	for _, a := range parts {
		functions, err := a.functions()
		if err != nil {
			return nil, err
		}
		all = append(all, functions...)
	}
	return all, nil
}

// functions returns one function with an output for each formula or, under
// --outputs 1, a function for each.
func (a *anf) functions() ([]*Function, error) {
	if err := a.gather(); err != nil {
		return nil, err
	}
	if len(a.formulas) == 0 {
		return nil, errors.New("the file holds no polynomial; if it is a table of values, and not of coefficients as in VBF's .anf, give --format")
	}
	if err := a.sortByLabel(); err != nil {
		return nil, err
	}
	a.nameLetters()
	polys, err := a.parseAll()
	if err != nil {
		return nil, err
	}
	each := len(polys)
	if a.Outputs == 1 {
		each = 1
	} else if a.Order == MSB {
		slices.Reverse(polys)
	}
	var functions []*Function
	for outputs := range slices.Chunk(polys, each) {
		functions = append(functions, &Function{Format: ANF, Space: polys[0].Space(), Polys: outputs, Named: true, Names: a.names, Notes: a.notes})
	}
	return functions, a.checkOutputs(functions[0])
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
			if len(items) > maxFunctions {
				return errTooMany
			}
			if a.Outputs != 1 && len(items) > MaxOutputs(a.p) {
				return fmt.Errorf("%w; --outputs 1 reads each polynomial as a function", a.checkWidth(len(items)))
			}
		}
	}
	a.formulas = items
	return nil
}

// sortByLabel puts outputs such as y3, y2, y1, y0 in the order of their numbers.
func (a *anf) sortByLabel() error {
	if a.Outputs == 1 {
		return nil
	}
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
	n, budget := max(a.n, 0), *a.budget
	for i := 0; i < len(polys); i++ {
		f := a.formulas[i]
		g, err := field.ParsePolyNamed(f.text[0], a.p, a.n, a.names)
		if err = errors.Join(err, a.ctx.Err()); err != nil {
			return nil, a.errorf(f.at, "%w", err)
		}
		if *a.budget -= g.NumTerms(); *a.budget < 0 {
			return nil, a.errorf(f.at, "the polynomials are past the limit of %d terms, or %d more than the file has characters", field.MaxTerms, maxExpansion)
		}
		polys[i], n = g, max(n, g.Space().N())
		if g.Space().N() > 0 && aName.MatchString(f.text[0]) {
			a.names.Prefix = cmp.Or(g.Names().Prefix, "x")
		}
		// A later line that mentions x0 changes what x1 means in the earlier ones.
		if g.Names().FromZero && !a.names.FromZero {
			if a.names.FromZero = true; i > 0 {
				i, *a.budget = -1, budget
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
