package formula

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/internal/gf2n"
	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
)

const (
	maxFieldDim  = 20
	maxFieldWork = 1 << 30 // the characters of a file's polynomials, times the size of the field
)

var (
	fieldSize    = text.Lazily(`(?:GF|FiniteField|F\}?_?)[({]+\s*(?:2\s*(?:\^|\*\*|,)\s*\{?(\d+)|(\d+)\s*[)},])`)
	modulusLabel = text.Lazily(`(?i)mod|irreducible|primitive|minimal|defin`)
	// modulusIn matches a modulus that a longer statement gives.
	modulusIn = text.Lazily(`\(?(?:\\p?|\b)mod(?:ulo|ulus)?[ ={]+([a-zA-Z]\s*\^[\w\s^+{}]*1|0x\w+)[)}]*`)
	overField = text.Lazily(`,?\s+(?:over|on|in)\s.*$`)
	power     = text.Lazily(`\b[xXz]\s*\^\s*[-\d{(]`)
	anyPower  = text.Lazily(`^(?:[a-zA-Z](?:\^\{?(\d{1,2})\}?)?|1)$`)
	greek     = strings.NewReplacer(`\alpha`, " a", "α", " a", `\omega`, " w", "ω", " w", `\zeta`, " u", "ζ", " u", `\xi`, " u", "ξ", " u", "alpha", " a",
		`\mathrm{Tr}`, "Tr", `\operatorname{Tr}`, "Tr", `\Tr`, "Tr", "tr(", "Tr(", "**", "^")
	longWord = text.Lazily(`[a-zA-Z]{3}|[^\w\s+\-*^(){},;.\[\]]|(?:^|[^0])[a-zA-Z]_?\d`)
)

// isUnivariate reports whether s has powers of x, and no words or numbered variables.
func isUnivariate(s string) bool {
	s = anyHex().ReplaceAllString(greek.Replace(s[:min(len(s), 400)]), "1 ")
	return power().MatchString(strings.ReplaceAll(s, "x", " x")) && !longWord().MatchString(s)
}

var anyHex = text.Lazily(`\b0x[[:xdigit:]]+`)

// univariate proposes an S-box for each polynomial over GF(2^n).
func (r reader) univariate(all []statement) (c Claim) {
	var polys []statement
	n, modulus := 0, ""
	for _, s := range all {
		stated, size, inner := s.isSetting("n"), fieldSize().FindStringSubmatch(s.whole()), modulusIn().FindStringSubmatch(s.whole())
		if stated {
			n, _ = strconv.Atoi(s.right)
		} else if size != nil {
			exponent, _ := strconv.Atoi(size[1])
			elements, _ := strconv.Atoi(size[2])
			n = cmp.Or(exponent, max(bits.Len(uint(elements))-1, 0))
		}
		if inner != nil {
			modulus, s.right = inner[1], strings.Replace(s.right, inner[0], "", 1)
		}
		switch s.right = overField().ReplaceAllString(s.right, ""); {
		case modulusLabel().MatchString(s.left):
			modulus = cmp.Or(modulus, s.right)
		case strings.Trim(s.right, " .") == "0" && strings.Contains(s.left, "^"): // g^6 + g + 1 = 0
			modulus = s.left[strings.LastIndexAny(s.left[:strings.Index(s.left, "^")], " :")+1:]
		case isUnivariate(s.right):
			polys = append(polys, s)
		case !stated && size == nil && inner == nil:
			continue
		}
		c.Lines = append(c.Lines, s.Span)
	}
	e := reading.Usual.If(r.Format == "" && polys != nil && r.Prime == 2 && (!r.program || n > 1))
	c.Proposal = reading.Propose(max(e, reading.Stated.If(r.Format == reading.Univariate)), "a polynomial over GF(2^n)", "--format univariate", func() (functions, error) {
		if n > 1 && r.N > 0 && n != r.N {
			return nil, fmt.Errorf("the file is over GF(2^%d), but --n is %d", n, r.N)
		}
		k, err := newField(cmp.Or(r.N, n), cmp.Or(r.Modulus, modulus))
		if err != nil {
			return nil, err
		}
		return r.readUnivariate(k, polys)
	})
	return c
}

// A galoisField is GF(2^n), with a table of logarithms.
type galoisField struct {
	gf2n.Ring
	exp, log []uint32
	note     string
}

// newField returns the field of a modulus, or else that of the Conway polynomial of degree n.
func newField(n int, modulus string) (*galoisField, error) {
	modulus = strings.Trim(strings.ReplaceAll(greek.Replace(modulus), " ", ""), ".,;")
	m, err := strconv.ParseUint(modulus, 0, 64)
	for term := range strings.SplitSeq(modulus, "+") {
		if parts := anyPower().FindStringSubmatch(term); err != nil && parts != nil {
			exponent, _ := strconv.Atoi(cmp.Or(parts[1], "1"))
			if term == "1" {
				exponent = 0
			}
			m ^= 1 << min(exponent, 63)
		} else if err != nil && modulus != "" {
			return nil, fmt.Errorf("the modulus %.40q is neither like x^6+x+1 nor like 0x43", modulus)
		}
	}
	k, degree := new(galoisField), bits.Len64(m)-1
	switch n = cmp.Or(n, max(degree, 0)); {
	case n == 0:
		return nil, errors.New("a polynomial in one variable needs its field GF(2^n): give --n, or --modulus as in x^6+x+1")
	case n > maxFieldDim:
		return nil, fmt.Errorf("GF(2^%d) is past the limit of 2^%d elements", n, maxFieldDim)
	case modulus == "":
		k.Ring, k.note = gf2n.Conway(n), ", the Conway polynomial (--modulus gives another)"
	case degree != n:
		return nil, fmt.Errorf("the modulus %.40s has degree %d, but the field is GF(2^%d)", modulus, degree, n)
	default:
		if k.Ring = gf2n.NewRing(n, m^1<<n); !k.IsField() {
			return nil, fmt.Errorf("the modulus %v is not irreducible", k.Ring)
		}
	}
	k.exp, k.log = make([]uint32, k.Units()), make([]uint32, 1<<n)
	for i, x, g := 0, uint64(1), k.Generator(); i < len(k.exp); i, x = i+1, k.Mul(x, g) {
		k.exp[i], k.log[x] = uint32(x), uint32(i)
	}
	return k, nil
}

func (r reader) readUnivariate(k *galoisField, polys []statement) (all functions, err error) {
	work := 0
	for _, s := range polys {
		for item := range strings.FieldsFuncSeq(greek.Replace(s.right), func(c rune) bool { return c == ',' || c == ';' }) {
			if work += len(item) << k.N; work > maxFieldWork || len(all) >= reading.MaxFunctions {
				return nil, fmt.Errorf("the polynomials are past the limit of %d characters over GF(2^%d)", maxFieldWork>>k.N, k.N)
			}
			p := expression{galoisField: k, rest: strings.Trim(item, " .[]"), base: r.Base}
			value, outputs := p.whole()
			if p.err != nil {
				return nil, r.Errorf(s.Span, "%w", p.err)
			}
			f := reading.NewFunction(field.MustSpace(2, k.N), outputs)
			for x := range uint32(1) << k.N {
				f.Set(int(x), uint64(value(x)))
			}
			f.Format, f.Name = reading.Univariate, strings.TrimSpace(strings.SplitN(s.left, "(", 2)[0])
			if f.Note("over GF(2^%d) with the modulus %v%s", k.N, k.Ring, k.note); p.root != 0 {
				f.Note("%c is its root t", p.root)
			}
			if all = append(all, f); r.Ctx.Err() != nil {
				return nil, r.Ctx.Err()
			}
		}
	}
	if all == nil {
		return nil, errors.New("the file holds no polynomial in x alone, such as x^3 + g*x^10")
	}
	return all, r.CheckOutputs(all[0])
}
