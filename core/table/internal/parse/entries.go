package parse

import (
	"fmt"
	"regexp"
	"strings"
)

// A survey sums up how the entries of a table are written.
type survey struct {
	count    [kinds]int
	first    [kinds]cell
	top      uint8 // the largest bare digit
	shortest int   // the lengths of the bare entries
	longest  int
	padded   bool // some bare entry has a leading zero
	signed   bool
	longText int // the length of the longest entry with a letter
}

func (s *survey) bare() int { return s.count[digits] + s.count[letters] + s.count[exponent] }

func (r *reader) survey(cells []cell) *survey {
	s := &survey{shortest: len(r.src)}
	for _, c := range cells {
		token := r.text(c)
		k := classify(token)
		if s.count[k]++; s.count[k] == 1 {
			s.first[k] = c
		}
		if k != digits && k != letters && k != exponent {
			continue
		}
		body, _ := cutSign(token)
		s.signed = s.signed || body != token
		s.top = max(s.top, topDigit(body))
		s.shortest, s.longest = min(s.shortest, len(body)), max(s.longest, len(body))
		s.padded = s.padded || len(body) > 1 && body[0] == '0'
		if k == letters {
			s.longText = max(s.longText, len(body))
		}
	}
	return s
}

// permutes reports whether the cells, read in a base, are 0 to len(cells)-1 in some order.
func (r *reader) permutes(cells []cell, base int) bool {
	return isPermutation(len(cells), func(i int) (uint64, bool) { return r.natural(cells[i], base) })
}

// isBijection reports whether the cells are a permutation in some usual base.
func (r *reader) isBijection(cells []cell) bool {
	return r.permutes(cells, 10) || r.permutes(cells, 16) || r.permutes(cells, r.p)
}

// baseOf decides, from all the entries together, the base of those that do not state one.
func (r *reader) baseOf(cells []cell, s *survey) (int, error) {
	switch {
	case s.count[word] > 0:
		return 0, r.notEntry(s.first[word])
	case s.count[missing] > 0:
		return 0, r.notEntry(s.first[missing])
	case r.Base > 0:
		return r.Base, nil
	case s.count[boolean]+s.count[fraction]+s.count[imaginary] > 0 || s.signed || r.ext == ".dec":
		return 10, nil
	case s.count[letters] > 0:
		return 16, r.checkBareHex(cells, s)
	case s.count[exponent] > 0 || s.longest < 2:
		return 10, nil
	case s.count[marked] > 0 && !s.padded:
		return 10, nil
	}
	return r.baseOfDigits(cells, s)
}

// checkBareHex guards against a decimal list with a slip in it passing for hex.
func (r *reader) checkBareHex(cells []cell, s *survey) error {
	rare := 8*s.count[letters] <= s.bare() && s.longest > 1 && !(s.padded && s.shortest == s.longest)
	mixed := s.longText < s.longest // as in C 5 6 B 10
	if (rare || mixed || s.count[marked] > s.bare()) && !r.permutes(cells, 16) {
		return r.errorf(s.first[letters], "%w", ambiguous(r.quote(s.first[letters]),
			"a slip among the other entries", "a sign that all of them are hex (--base 16)"))
	}
	return nil
}

// baseOfDigits decides the base of entries that are all decimal digits.
func (r *reader) baseOfDigits(cells []cell, s *survey) (int, error) {
	fixed := s.shortest == s.longest
	doubt := func(base int) error {
		return r.errorf(cells[0], "%w", ambiguous("the entries", "decimal (--base 10)", fmt.Sprintf("in base %d (--base %d)", base, base)))
	}
	switch ofField := r.p < 10 && int(s.top) < r.p; {
	case ofField && (fixed && s.padded || r.permutes(cells, r.p)):
		return r.p, nil
	case ofField && s.longest > 2:
		return 0, doubt(r.p)
	case r.permutes(cells, 10):
		return 10, nil
	case r.ext == ".hex":
		return 16, nil
	case !s.padded || s.top >= 8:
		return 10, nil
	case r.permutes(cells, 8):
		return 8, nil
	}
	// Zero-padded and without an 8 or 9: only small values read the same in every base.
	for _, c := range cells {
		if v, _ := r.natural(c, 10); v >= 10 && classify(r.text(c)) == digits {
			return 0, doubt(16)
		}
	}
	return 10, nil
}

var inParentheses = regexp.MustCompile(`^\([\d.,]+\)$`)

// notEntry returns the error for a cell that should hold a number.
func (r *reader) notEntry(c cell) error {
	switch token := r.text(c); {
	case token == "":
		return r.errorf(c, "a value is missing: the cell is empty")
	case strings.Contains(token, ".."):
		return r.errorf(c, "%s stands for entries that were left out: print or save the whole table", r.quote(c))
	case inParentheses.MatchString(token):
		return r.errorf(c, "%s may be a spreadsheet's negative number: write it with a minus sign, or without parentheses", r.quote(c))
	case classify(token) == missing:
		return r.errorf(c, "a value is missing: found %s", r.quote(c))
	}
	return r.errorf(c, "%s is not a number", r.quote(c))
}

// numbersOf returns the values of cells.
func (r *reader) numbersOf(cells []cell, s *survey, base int) numbers {
	at := func(i int) (number, error) {
		token := r.text(cells[i])
		v, ok := parseNumber(token, base)
		switch {
		case ok:
			return v, nil
		case token == "F" && s.count[boolean] > 0:
			return wholeNumber(0, false), nil
		case v.whole:
			return v, r.errorf(cells[i], "%s is past the limit of 64 bits", r.quote(cells[i]))
		}
		return v, r.errorf(cells[i], "%s is not a number in base %d", r.quote(cells[i]), base)
	}
	where := func(i int) string { return fmt.Sprintf("%s on line %d", r.quote(cells[i]), r.line(cells[i])) }
	return numbers{len(cells), at, where}
}

// entries returns the function whose entries are the cells, f(0) first.
func (r *reader) entries(cells []cell, format string, notes []string) (*Function, error) {
	s := r.survey(cells)
	base, err := r.baseOf(cells, s)
	if err != nil && s.count[word]+s.count[missing] == 0 && !r.fits(len(cells)) {
		err = r.countError(len(cells))
	}
	if err != nil {
		return nil, err
	}
	f, err := r.tabulate(r.numbersOf(cells, s, base))
	if err != nil {
		return nil, err
	}
	if s.bare() > 0 && (base != 10 || s.longest > 1 && len(f.Bits) > 1) {
		notes = with(notes, fmt.Sprintf("entries in base %d", base))
	}
	f.Format, f.Notes = format, append(notes[:len(notes):len(notes)], f.Notes...)
	return f, r.checkOutputs(f)
}

// complexEntries returns the function with the given real and imaginary parts.
func (r *reader) complexEntries(re, im []cell, notes []string) (*Function, error) {
	part := func(c cell) (float64, error) {
		v, ok := parseNumber(r.text(c), 10)
		if !ok || imag(v.z) != 0 {
			return 0, r.notEntry(c)
		}
		return real(v.z), nil
	}
	at := func(i int) (number, error) {
		x, err := part(re[i])
		if err != nil {
			return number{}, err
		}
		y, err := part(im[i])
		return number{z: complex(x, y)}, err
	}
	where := func(i int) string {
		return fmt.Sprintf("%s, %s on line %d", r.quote(re[i]), r.quote(im[i]), r.line(re[i]))
	}
	f, err := r.tabulate(numbers{len(re), at, where})
	if err != nil {
		return nil, err
	}
	f.Format, f.Notes = CSV, append(f.Notes, notes...)
	return f, r.checkOutputs(f)
}

// digit returns the value of a cell if it is an element of F_p.
func (r *reader) digit(c cell) (int, bool) {
	v, ok := r.natural(c, 10)
	return int(v), ok && v < uint64(r.p)
}

// allDigits reports whether every cell is an element of F_p.
func (r *reader) allDigits(cells []cell) bool {
	for _, c := range cells {
		if _, ok := r.digit(c); !ok {
			return false
		}
	}
	return true
}

// outputColumns returns the function that has a list of digits for each
// output, the lowest first.
func (r *reader) outputColumns(columns [][]cell, format string, notes []string) (*Function, error) {
	space, err := r.space(len(columns[0]))
	if err != nil {
		return nil, err
	}
	if err := r.checkWidth(len(columns)); err != nil {
		return nil, err
	}
	f := &Function{Space: space, Format: format, Notes: notes}
	for _, column := range columns {
		output := newFunction(space, 1)
		for i, c := range column {
			v, ok := r.digit(c)
			if !ok {
				return nil, r.notDigit(c)
			}
			output.set(i, uint64(v))
		}
		f.addOutputs(output)
	}
	return f, r.checkOutputs(f)
}

func (r *reader) notDigit(c cell) error {
	if classify(r.text(c)) == missing {
		return r.notEntry(c)
	}
	return r.errorf(c, "%s is not a value in F_%d, from 0 to %d; --p sets the field", r.quote(c), r.p, r.p-1)
}

// MaxOutputs returns the most base-p digits that an entry of 64 bits can have.
func MaxOutputs(p int) int {
	if p == 2 {
		return 64
	}
	return width(p, 1<<64-1) - 1
}

func (r *reader) checkWidth(outputs int) error {
	if outputs > MaxOutputs(r.p) {
		return fmt.Errorf("%d outputs are past the limit of %d over F_%d", outputs, MaxOutputs(r.p), r.p)
	}
	return nil
}
