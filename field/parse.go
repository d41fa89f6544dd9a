package field

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// ParsePoly reads a polynomial over F_p in n variables, or, when n is negative,
// in as many as the text needs.
//
// A variable is letters and a number: x1, a0, x_1, x_{12}, x[3]. Text that
// mentions variable 0 counts from zero, and the result keeps the text's names.
// Factors stand side by side or are joined by * or ·; ^ and ** give powers;
// there are +, - and parentheses, and ⊕ for p = 2. A term is a value in F_p,
// unless it is divided, as in 3*x1*x2/4: then it is that fraction of a turn.
func ParsePoly(text string, p, n int) (*Poly, error) { return ParsePolyNamed(text, p, n, Names{}) }

// ParsePolyNamed is ParsePoly for one of several texts that share their names:
// with names.FromZero it counts from zero even if it never mentions variable 0.
func ParsePolyNamed(text string, p, n int, names Names) (*Poly, error) {
	s, err := NewSpace(p, max(n, 0))
	if err != nil {
		return nil, err
	}
	ps := parser{text: text, space: s, den: s.fullDen(), names: names, last: -1, work: maxParseWork}
	t, err := ps.sum(0)
	if err != nil {
		return nil, err
	}
	if ps.peek() != endOfText {
		return nil, ps.unexpected("+, - or the end")
	}
	needed := ps.last + 1
	if !ps.names.FromZero {
		needed = max(ps.last, 0)
		for i := range t.vars {
			t.vars[i]--
		}
	}
	if n >= 0 && needed > n {
		ps.at = ps.lastAt
		return nil, ps.errorf("%s is past the last of the n = %d variables%s", ps.names.Name(needed-1), n, ps.countingNote())
	}
	if s, err = NewSpace(p, max(n, needed)); err != nil {
		return nil, err
	}
	if ps.names.Prefix == "x" {
		ps.names.Prefix = ""
	}
	return newPoly(s, t, ps.den, naming{names: ps.names}), nil
}

const (
	endOfText  = -1
	maxNesting = 200
	// maxParseWork bounds the variables written while multiplying out parentheses.
	maxParseWork = 1 << 24
)

// parser reads expressions as polynomials with integer coefficients modulo den.
type parser struct {
	text         string
	at           int
	space        Space
	den          uint32
	names        Names
	last, lastAt int // the highest variable number so far, and its place
	work         int
	xors         int // how many ⊕ have been read
}

func (ps *parser) countingNote() string {
	if ps.names.FromZero {
		return ", which count from 0"
	}
	return ""
}

func (ps *parser) errorf(format string, args ...any) error {
	before := ps.text[:ps.at]
	place := fmt.Sprintf("column %d", utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])+1)
	if line := strings.Count(before, "\n"); line > 0 {
		place = fmt.Sprintf("line %d, %s", line+1, place)
	}
	return fmt.Errorf("polynomial, %s: %s", place, fmt.Sprintf(format, args...))
}

func (ps *parser) unexpected(wanted string) error {
	if r := ps.peek(); r != endOfText {
		return ps.errorf("found %q where %s should be", r, wanted)
	}
	return ps.errorf("the text ends where %s should be", wanted)
}

// peek skips white space and returns the next character.
func (ps *parser) peek() rune {
	for ps.at < len(ps.text) {
		r, size := utf8.DecodeRuneInString(ps.text[ps.at:])
		if !unicode.IsSpace(r) {
			return r
		}
		ps.at += size
	}
	return endOfText
}

// take consumes the next token if it is one of those given.
func (ps *parser) take(tokens ...string) bool {
	ps.peek()
	for _, token := range tokens {
		if strings.HasPrefix(ps.text[ps.at:], token) {
			ps.at += len(token)
			return true
		}
	}
	return false
}

func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

// span consumes the characters that pass a test.
func (ps *parser) span(test func(rune) bool) string {
	start := ps.at
	for ps.at < len(ps.text) && test(rune(ps.text[ps.at])) {
		ps.at++
	}
	return ps.text[start:ps.at]
}

func (ps *parser) number(wanted string) (int, error) {
	if !isDigit(ps.peek()) {
		return 0, ps.unexpected(wanted)
	}
	digits := ps.span(isDigit)
	value, err := strconv.Atoi(digits)
	if err != nil {
		ps.at -= len(digits)
		return 0, ps.errorf("the number is too large")
	}
	return value, nil
}

// sum reads terms joined by signs. At depth 0 it scales each to a fraction of a turn.
func (ps *parser) sum(depth int) (*terms, error) {
	if depth > maxNesting {
		return nil, ps.errorf("parentheses are nested past the limit of %d", maxNesting)
	}
	total := new(terms)
	for first := true; ; first = false {
		xor := !first && ps.space.p == 2 && ps.take("⊕")
		if xor {
			ps.xors++
		} else if joined := ps.take("+"); !joined && !first && ps.peek() != '-' && ps.peek() != '−' {
			return total.normal(ps.den), nil
		}
		scale := uint32(1)
		if ps.take("-", "−") {
			scale = ps.den - 1
		}
		xors := ps.xors
		term, divisor, err := ps.product(depth)
		if err != nil {
			return nil, err
		}
		if divisor > ps.space.p && (xor || ps.xors > xors) {
			return nil, ps.errorf("⊕ cannot join fractions; use +")
		}
		if depth == 0 {
			scale = mulMod(scale, ps.den/uint32(max(divisor, ps.space.p)), ps.den)
		}
		if total.pushScaled(term, scale, ps.den); total.tooLarge() {
			return nil, errTooManyTerms
		}
	}
}

// product reads one term, and its divisor or 0.
func (ps *parser) product(depth int) (product *terms, divisor int, err error) {
	coefficient := uint32(1)
	var vars []int32
	var sums []*terms
	for more := true; more; {
		factor, err := ps.power(depth)
		switch {
		case err != nil:
			return nil, 0, err
		case factor.len() == 1:
			coefficient, vars = mulMod(coefficient, factor.nums[0], ps.den), append(vars, factor.vars...)
		default:
			sums = append(sums, factor)
		}
		if divisor == 0 && ps.take("/") {
			if divisor, err = ps.divisor(depth); err != nil {
				return nil, 0, err
			}
		}
		more = ps.take("*", "·", "⋅", "×") || isLetter(ps.peek()) || ps.peek() == '('
	}
	product = single(coefficient, reducePowers(vars, ps.space.p)...)
	for i := 0; i < len(sums) && err == nil; i++ {
		product, err = ps.multiply(product, sums[i])
	}
	return product, divisor, err
}

func (ps *parser) divisor(depth int) (int, error) {
	if depth > 0 {
		return 0, ps.errorf("a division cannot stand inside parentheses")
	}
	divisor, err := ps.number("a denominator")
	if err != nil {
		return 0, err
	}
	if err := ps.space.checkDen(divisor); err != nil {
		return 0, ps.errorf("%v", err)
	}
	return divisor, nil
}

func (ps *parser) multiply(a, b *terms) (*terms, error) {
	if ps.work -= (len(a.vars)+a.len())*b.len() + len(b.vars)*a.len(); ps.work < 0 {
		return nil, ps.errorf("multiplying out the parentheses passes the limit of %d steps", maxParseWork)
	}
	return multiply(a, b, ps.space.p, ps.den)
}

func (ps *parser) power(depth int) (*terms, error) {
	base, err := ps.atom(depth)
	if err != nil || !ps.take("^", "**") {
		return base, err
	}
	braced := ps.take("{")
	exponent, err := ps.number("an exponent")
	if err != nil {
		return nil, err
	}
	if braced && !ps.take("}") {
		return nil, ps.unexpected("}")
	}
	// Over F_2 a power changes nothing, so x1^1 is more likely a mistaken XOR.
	if ps.space.p == 2 && exponent < 2 {
		return nil, ps.errorf("^ is a power, not XOR: write + for a sum")
	}
	if base.len() == 1 && base.nums[0] == 1 && exponent > 0 {
		var vars []int32
		for range (exponent-1)%(ps.space.p-1) + 1 {
			vars = append(vars, base.vars...)
		}
		return single(1, reducePowers(vars, ps.space.p)...), nil
	}
	result := single(1)
	for ; exponent > 0 && err == nil; exponent >>= 1 {
		if exponent&1 == 1 {
			result, err = ps.multiply(result, base)
		}
		if exponent > 1 && err == nil {
			base, err = ps.multiply(base, base)
		}
	}
	return result, err
}

func (ps *parser) atom(depth int) (*terms, error) {
	switch r := ps.peek(); {
	case isLetter(r):
		return ps.variable()
	case ps.take("("):
		inner, err := ps.sum(depth + 1)
		if err == nil && !ps.take(")") {
			err = ps.unexpected(")")
		}
		return inner, err
	}
	value, err := ps.number("a variable, a number or (")
	return single(uint32(value % int(ps.den))), err
}

func (ps *parser) variable() (*terms, error) {
	start := ps.at
	prefix := ps.span(isLetter)
	if strings.HasPrefix(ps.text[ps.at:], "_") {
		ps.at, prefix = ps.at+1, ps.text[start:ps.at+1]
	}
	closer := ""
	if rest := ps.text[ps.at:]; strings.HasPrefix(rest, "{") {
		ps.at, closer = ps.at+1, "}"
	} else if strings.HasPrefix(rest, "[") {
		ps.at, closer = ps.at+1, "]"
	}
	number, err := strconv.Atoi(ps.span(isDigit))
	if end := ps.at; err != nil || number > MaxDim {
		ps.at = start
		return nil, ps.errorf("%.40q is not a variable: write letters and a number up to %d, as in x1", ps.text[start:end], MaxDim)
	}
	if !ps.take(closer) {
		return nil, ps.unexpected(closer)
	}
	if ps.names.Prefix == "" {
		ps.names.Prefix = prefix
	}
	if strings.TrimSuffix(prefix, "_") != strings.TrimSuffix(ps.names.Prefix, "_") {
		ps.at = start
		return nil, ps.errorf("variables are named both %.40s and %.40s: use one name, with different numbers", ps.names.Prefix, prefix)
	}
	ps.names.FromZero = ps.names.FromZero || number == 0
	if number > ps.last {
		ps.last, ps.lastAt = number, start
	}
	return single(1, int32(number)), nil
}
