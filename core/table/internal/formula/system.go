package formula

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/labels"
)

// maxExpansion is how many terms a file may imply without listing them.
const maxExpansion = 1 << 19

// A system is the formulas for the outputs of one function, and what the text says of their ring.
type system struct {
	reader
	formulas []statement
	n        int // stated by the file or the options; -1 if by neither
	names    field.Names
	labels   []string
	declared []name
}

// readSystems sorts statements into functions. Each heading of a stored
// polynomial starts another, as does a label of another family, or one that repeats.
func (r reader) readSystems(statements []statement, raw string) (all functions, err error) {
	ring := system{reader: r, n: cmp.Or(r.N, -1)}
	var systems []*system
	open, labels, at := map[string]*system{}, map[string]bool{}, 0
	for _, s := range statements {
		for range strings.Count(r.Before(s.Span)[at:], "\n") {
			var comment string
			comment, raw, _ = strings.Cut(raw, "\n")
			if m := heading().FindStringSubmatch(comment[:min(len(comment), 100)]); m != nil && err == nil {
				ring, open = system{reader: r, n: cmp.Or(r.N, -1), names: field.Names{FromZero: m[3] != ""}}, map[string]*system{}
				err = ring.state(m[1], m[2])
			}
		}
		at = int(s.Start)
		switch family, _ := s.family(); {
		case err != nil:
		case s.isRing():
			err = ring.declare(s.whole())
		case s.isSetting("p"):
			err = ring.state(s.right, "")
		case s.isSetting("n"):
			err = ring.state("", s.right)
		default:
			if open[family] == nil || isNumbered(family) && labels[s.left] {
				open[family], systems, labels = new(ring), append(systems, nil), map[string]bool{}
				systems[len(systems)-1] = open[family]
			}
			labels[s.left], err = true, open[family].add(s)
		}
		if err != nil {
			return nil, r.Errorf(s.Span, "%w", err)
		}
	}
	// Parentheses can multiply out to far more terms than the text has characters.
	budget := min(len(r.Source)+maxExpansion, field.MaxTerms)
	defined := definitions(statements)
	for _, s := range systems {
		found, err := s.functions(&budget, defined)
		if err != nil {
			return nil, err
		}
		if family, _ := s.formulas[0].family(); len(open) > 1 && len(found) == 1 {
			found[0].Name = strings.Trim(cmp.Or(strings.Trim(family, "=:#"), s.formulas[0].left), " _[{")
		}
		all = append(all, found...)
	}
	if all == nil {
		return nil, errNoPolynomial
	}
	return all, nil
}

var errNoPolynomial = errors.New("the file holds no polynomial; if it is a table of values, and not of coefficients as in VBF's .anf, give --format")

// state takes p and n from the file; either may be empty.
func (s *system) state(prime, size string) error {
	if s.n < 0 && size != "" {
		s.n, _ = strconv.Atoi(size)
	}
	if prime == "" {
		return nil
	}
	p, _ := strconv.Atoi(prime)
	if s.P > 0 && p != s.P {
		return fmt.Errorf("the file is over F_%s, not F_%d", prime, s.P)
	}
	s.Prime, s.P = p, p
	_, err := field.NewSpace(p, 0)
	return err
}

// declare takes the field and the variables from a line that sets up a ring.
func (s *system) declare(line string) error {
	if _, list, ok := strings.Cut(line, "<"); ok {
		list, _, _ = strings.Cut(list, ">")
		s.declared = slices.Collect(names(list))
		s.names.FromZero = s.names.FromZero || slices.ContainsFunc(s.declared, func(v name) bool { return v.number == "0" })
	}
	if m := ringSize().FindStringSubmatch(line); m != nil {
		return s.state(m[1], "")
	}
	return nil
}

// add appends a formula, or each item of a list such as "[x1*x2, x3]".
func (s *system) add(f statement) error {
	if m := modulo().FindStringSubmatch(f.right[max(0, len(f.right)-40):]); m != nil {
		if f.right = f.right[:len(f.right)-len(m[0])]; m[1] != "1" {
			if err := s.state(m[1], ""); err != nil {
				return err
			}
		}
	}
	for item := range strings.FieldsFuncSeq(f.right, func(c rune) bool { return c == ',' || c == ';' }) {
		if item = trimItem(item); item != "" {
			s.formulas = append(s.formulas, statement{f.Span, f.left, item, f.colon, f.ended})
		}
		switch err := s.CheckWidth(len(s.formulas)); {
		case len(s.formulas) > reading.MaxFunctions:
			return reading.ErrTooMany
		case err != nil && s.Outputs != 1:
			return fmt.Errorf("%w; --outputs 1 reads each polynomial as a function", err)
		}
	}
	if s.formulas == nil {
		return errors.New("the formula is empty")
	}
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
	if strings.ContainsAny(s, "^&") && caretXor().MatchString(s) {
		s = strings.NewReplacer("^", "+", "&", "*").Replace(s)
	}
	return s
}

// functions returns one function with an output for each formula or, under
// --outputs 1, a function for each.
func (s *system) functions(budget *int, defined map[string]text.Span) (found functions, err error) {
	if err := cmp.Or(s.checkNoSteps(defined), s.sortByLabel()); err != nil {
		return nil, err
	}
	notes, err := s.numberVariables()
	if err != nil {
		return nil, err
	}
	polys, err := s.parse(budget)
	if err != nil {
		return nil, err
	}
	each := len(polys)
	if s.Outputs == 1 {
		each = 1
	} else if s.Order == reading.MSB {
		slices.Reverse(polys)
	}
	for outputs := range slices.Chunk(polys, each) {
		found = append(found, &reading.Function{Format: reading.ANF, Space: polys[0].Space(), Polys: outputs, Named: true, Names: s.names, Labels: s.labels, Notes: notes})
	}
	return found, s.CheckOutputs(found[0])
}

// sortByLabel puts outputs such as y3, y2, y1, y0 in the order of their numbers.
func (s *system) sortByLabel() error {
	number := func(f statement) int {
		label, _, _ := strings.Cut(f.left, "(x")
		v, _ := strconv.Atoi(lastInteger().FindStringSubmatch(label)[1])
		return v
	}
	if family, _ := s.formulas[0].family(); s.Outputs == 1 || !isNumbered(family) {
		return nil
	}
	slices.SortStableFunc(s.formulas, func(f, g statement) int { return number(f) - number(g) })
	for i, f := range s.formulas[1:] {
		if previous := s.formulas[i]; f.Span != previous.Span && number(f) != number(previous)+1 {
			return s.Errorf(f.Span, "the output %.40q does not follow on from %.40q: is one missing?", f.left, previous.left)
		}
	}
	return nil
}

// parse returns the polynomials, with the same names and number of variables.
func (s *system) parse(budget *int) ([]*field.Poly, error) {
	polys, n := make([]*field.Poly, len(s.formulas)), max(s.n, 0)
	for i, f := range s.formulas {
		g, err := field.ParsePolyNamed(f.right, s.Prime, s.n, s.names)
		if err = cmp.Or(s.Ctx.Err(), err); err != nil {
			return nil, s.Errorf(f.Span, "%w", err)
		}
		if *budget -= g.NumTerms(); *budget < 0 {
			return nil, s.Errorf(f.Span, "the polynomials are past the limit of %d terms, or %d more than the file has characters", field.MaxTerms, maxExpansion)
		}
		polys[i], n = g, max(n, g.Space().N())
	}
	for i, g := range polys {
		g, err := g.WithDim(n)
		if err != nil {
			return nil, err
		}
		polys[i] = labels.With(g.WithNames(s.names), s.labels)
	}
	return polys, nil
}
