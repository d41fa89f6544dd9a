package bindings

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/trace"
)

func init() {
	exponent := decl.Type{Lua: "integer|string", Want: `an integer, in a string such as "0x20000000000001" if it is 2^53 or more`,
		Accept: func(v lua.LValue) bool { return bigInteger(v) != nil }}
	element := decl.Type{Lua: "integer|string", Want: `a polynomial over F_2, such as 0x11b, "0x11b" or "t^8 + t^4 + t^3 + t + 1"`,
		Accept: func(v lua.LValue) bool { return binaryPolynomial(v) != nil }}
	decl.Register(&decl.Func{
		Name: "gl.oracle.trace", Summary: "Makes the Boolean function Tr(a·x^d) on GF(2^n).",
		Doc: "The point (x1, ..., xn) is the element x1 + x2·t + ... + xn·t^(n-1), and bit i of an integer is the\n" +
			"coefficient of t^i. Zero to a negative power is 0. Printing the oracle shows the modulus. Up to n = 20 it is a table.",
		Example: "local f = gl.oracle.trace{n = 8, d = -1}\nassert(f:poly().degree == 7)",
		Options: []decl.Param{
			{Name: "n", Type: decl.Int(1, 64), Required: true, Doc: "the number of variables"},
			{Name: "d", Type: exponent, Required: true, Doc: "the exponent, which may be negative; from 2^53 on, a decimal or hex string"},
			{Name: "a", Type: element, Default: lua.LNumber(1), Doc: "the coefficient, written like the modulus"},
			{Name: "modulus", Type: element,
				Doc: "irreducible of degree n, such as 0x11b or `\"t^8 + t^4 + t^3 + t + 1\"`; the least primitive polynomial if absent"},
		},
		Returns: "gl.Oracle",
		Run: func(c *decl.Call) (any, error) {
			return trace.New(trace.Function{N: c.Int("n"), Exponent: bigInteger(c.Value("d")),
				Coefficient: binaryPolynomial(c.Value("a")), Modulus: binaryPolynomial(c.Value("modulus"))})
		},
	})
}

var (
	integerText  = regexp.MustCompile(`^(-?)(?:0[xX]([[:xdigit:]]{1,100})|(\d{1,100}))$`)
	monomialText = regexp.MustCompile(`^(?:1|([a-z])(?:\^(\d{1,2}))?)$`)
)

// bigInteger reads a number that is exact, or a decimal or hex string. It gives
// nil for anything else.
func bigInteger(v lua.LValue) *big.Int {
	if decl.Integer.Accept(v) {
		return big.NewInt(int64(v.(lua.LNumber)))
	}
	text, _ := v.(lua.LString)
	match := integerText.FindStringSubmatch(string(text))
	if match == nil {
		return nil
	}
	base := 10
	if match[2] != "" {
		base = 16
	}
	value, _ := new(big.Int).SetString(match[1]+match[2]+match[3], base)
	return value
}

// binaryPolynomial reads what bigInteger does, or a sum of powers of one letter.
func binaryPolynomial(v lua.LValue) *big.Int {
	text, isText := v.(lua.LString)
	if value := bigInteger(v); value != nil || !isText {
		return value
	}
	value, letter := new(big.Int), ""
	for term := range strings.SplitSeq(string(text), "+") {
		match := monomialText.FindStringSubmatch(strings.TrimSpace(term))
		if match == nil || match[1] != "" && letter != "" && match[1] != letter {
			return nil
		}
		power := 0
		if match[1] != "" {
			letter, power = match[1], 1
		}
		if match[2] != "" {
			power, _ = strconv.Atoi(match[2])
		}
		value.SetBit(value, power, value.Bit(power)^1)
	}
	return value
}
