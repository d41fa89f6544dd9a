package formula

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// A mapping is a function from a field to itself.
type mapping func(x uint32) uint32

// An expression is the state of reading sums, products, powers and traces in a
// variable and the root of the field's modulus. After an error it reads no more.
type expression struct {
	*galoisField
	rest           string
	base, depth    int
	variable, root byte
	err            error
}

func (p *expression) fail(format string, args ...any) {
	p.err, p.rest = cmp.Or(p.err, fmt.Errorf(format, args...)), ""
}

// take consumes the next character if it is one of those given.
func (p *expression) take(chars string) bool {
	p.rest = strings.TrimLeft(p.rest, " \t")
	if p.rest == "" || strings.IndexByte(chars, p.rest[0]) < 0 {
		return false
	}
	p.rest = p.rest[1:]
	return true
}

// whole reads all the text. A sum of traces is a Boolean function.
func (p *expression) whole() (_ mapping, outputs int) {
	startsWithTrace := strings.HasPrefix(p.rest, "Tr")
	p.variable = "xXz"[max(0, strings.IndexFunc("xXz", func(c rune) bool { return strings.ContainsRune(anyHex().ReplaceAllString(p.rest, ""), c) }))]
	f := p.sum()
	if p.rest != "" {
		p.fail("found %.20q where + or the end should be", p.rest)
	}
	for x := range uint32(len(p.log)) {
		if p.err != nil || !startsWithTrace || f(x) > 1 {
			return f, p.N
		}
	}
	return f, 1
}

func (p *expression) sum() mapping {
	if p.depth++; p.depth > 200 {
		p.fail("parentheses are nested past the limit of 200")
	}
	terms := []mapping{p.product()}
	for p.take("+-") {
		terms = append(terms, p.product())
	}
	p.depth--
	return func(x uint32) (y uint32) {
		for _, term := range terms {
			y ^= term(x)
		}
		return y
	}
}

func (p *expression) product() mapping {
	factors := []mapping{p.power()}
	for p.take("*") || p.rest != "" && (text.IsLetter(p.rest[0]) || p.rest[0] == '(') {
		factors = append(factors, p.power())
	}
	return func(x uint32) uint32 {
		var log uint64
		for _, factor := range factors {
			y := factor(x)
			if y == 0 {
				return 0
			}
			log += uint64(p.log[y])
		}
		return p.exp[log%p.Units()]
	}
}

func (p *expression) power() mapping {
	base := p.atom()
	if !p.take("^") {
		return base
	}
	exponent := p.exponent()
	reduced := uint64(exponent%int64(p.Units()) + int64(p.Units()))
	return func(x uint32) uint32 {
		if y := base(x); y != 0 || exponent == 0 {
			return p.exp[uint64(p.log[y])*reduced%p.Units()]
		}
		return 0
	}
}

// exponent reads 3, -1, or a bracketed sum such as {2^3 + 1}.
func (p *expression) exponent() (total int64) {
	bracketed := p.take("{(")
	for sign := int64(1); p.err == nil; sign = 1 {
		if p.take("-") {
			sign = -1
		}
		term := p.integer(10)
		if bracketed && term == 2 && p.take("^") {
			braced := p.take("{")
			if term = 1 << p.integer(10); term <= 0 || term > 1<<40 || braced && !p.take("}") {
				p.fail("an exponent is a sum of numbers and of powers of 2 up to 2^40")
			}
		}
		if total += sign * term; !bracketed || p.take("})") {
			break
		} else if !p.take("+") && !strings.HasPrefix(p.rest, "-") {
			p.fail("found %.20q in an exponent, which is a sum of numbers and powers of 2", p.rest)
		}
	}
	return total
}

func (p *expression) integer(base int) int64 {
	p.take("")
	digits := p.rest[:len(p.rest)-len(strings.TrimLeftFunc(p.rest, func(c rune) bool { return c < 128 && int(text.DigitValue[c]) < base }))]
	v, err := strconv.ParseUint(digits, base, 40)
	if p.rest = p.rest[len(digits):]; err != nil {
		p.fail("found %.20q where a number should be", digits+p.rest)
	}
	return int64(v)
}

func (p *expression) atom() mapping {
	constant := func(v int64) mapping {
		if v >= int64(len(p.log)) {
			p.fail("the coefficient %#x is not in GF(2^%d)", v, p.N)
		}
		return func(uint32) uint32 { return uint32(v) }
	}
	switch p.take(""); {
	case p.rest == "":
		p.fail("the polynomial ends where a term should be")
		return constant(0)
	case p.take("("):
		inner := p.sum()
		if !p.take(")") {
			p.fail("found %.20q where ) should be", p.rest)
		}
		return inner
	case strings.HasPrefix(p.rest, "Tr("):
		p.rest = p.rest[2:]
		return p.trace(p.atom())
	case strings.HasPrefix(p.rest, "0x"):
		p.rest = p.rest[2:]
		return constant(p.integer(16))
	case p.take(string(p.variable)):
		return func(x uint32) uint32 { return x }
	case text.IsLetter(p.rest[0]) && int(text.DigitValue[p.rest[0]]) >= p.base:
		if p.root = cmp.Or(p.root, p.rest[0]); !p.take(string(p.root)) {
			p.fail("found both %c and %c beside the variable: write each coefficient as a power of one root of the modulus", p.root, p.rest[0])
		}
		return constant(int64(p.TimesT(1)))
	}
	v := p.integer(cmp.Or(p.base, 10))
	if v > 1 && p.base == 0 {
		p.fail("ambiguous: the coefficient %d could be an element's bits in decimal (--base 10), or in hex (--base 16)", v)
	}
	return constant(v)
}

// trace returns the sum of the conjugates of a mapping's values.
func (p *expression) trace(inner mapping) mapping {
	return func(x uint32) (sum uint32) {
		y := inner(x)
		for k := 0; k < p.N && y != 0; k++ {
			sum ^= p.exp[uint64(p.log[y])<<k%p.Units()]
		}
		return sum
	}
}
