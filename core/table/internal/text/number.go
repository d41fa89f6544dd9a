package text

import (
	"math"
	"strconv"
	"strings"
)

// A Kind is what a token looks like, before the rest of the file is considered.
type Kind uint8

// The kinds.
const (
	Word     Kind = iota
	Missing       // NaN, null, "...": stands where an entry should
	Digits        // 71 or -1: of any base
	Letters       // 7c: hexadecimal
	Exponent      // 1e3: hexadecimal or floating-point
	Marked        // 0x7c, 0b101, 12u: states its base
	Boolean
	Fraction // 0.5, 1.0, 1/2
	Imaginary
	Kinds
)

// DecimalCommas is the note on a file in which they could have parted entries.
const DecimalCommas = "commas between digits are decimal commas"

// DigitValue is the value of a digit in base 36, and 255 for other bytes.
var DigitValue = func() (v [256]uint8) {
	for c := range v {
		switch {
		case IsDigit(byte(c)):
			v[c] = uint8(c - '0')
		case IsLetter(byte(c)):
			v[c] = uint8(c|0x20-'a') + 10
		default:
			v[c] = 255
		}
	}
	return v
}()

// TopDigit returns the largest digit of s, and 255 if s has other characters.
func TopDigit(s string) uint8 {
	top := 0 // a maximum of bytes would branch on each, and mispredict
	for i := range len(s) {
		top = max(top, int(DigitValue[s[i]]))
	}
	return uint8(top)
}

// CutSign returns s without its sign.
func CutSign(s string) (rest string, negative bool) {
	if len(s) > 1 && (s[0] == '-' || s[0] == '+') {
		return s[1:], s[0] == '-'
	}
	return s, false
}

// Classify returns the kind of a token.
func Classify(s string) Kind {
	if s == "" {
		return Missing
	}
	body, _ := CutSign(s)
	switch top := TopDigit(body); {
	case top < 10:
		return Digits
	case top < 16 && isExponent(body):
		return Exponent
	case top < 16 && body == s && !(top == 11 && len(s) > 2 && s[:2] == "0b" && TopDigit(s[2:]) < 2):
		return Letters
	}
	if _, base := cutBase(body); base != 0 {
		return Marked
	}
	if IsDigit(body[0]) || body[0] == '.' {
		if _, ok := parseReal(s); ok {
			return Fraction
		}
		if _, ok := parseComplex(s); ok {
			return Imaginary
		}
	}
	return classifyWord(strings.ToLower(body))
}

func classifyWord(s string) Kind {
	switch s {
	case "true", "false", "t", ".true.", ".false.":
		return Boolean
	case "nan", "na", "n/a", "inf", "infinity", "null", "none", "nil", "missing", "undefined", "?", "..", "...":
		return Missing
	}
	if s[0] == '#' && errorCell().MatchString(s) {
		return Missing
	}
	return Word
}

func isExponent(s string) bool {
	e := strings.IndexAny(s, "eE")
	return e > 0 && e < len(s)-1 && TopDigit(s[:e]) < 10 && TopDigit(s[e+1:]) < 10
}

// typeSuffix matches the end of 12u, 12UL, 12u8, 12_i32 and 12n.
var typeSuffix = Lazily(`(?:_?[ui](?:8|16|32|64|size)|[uU][lL]{0,2}|[lL]{1,2}|n)$`)

// cutBase returns the digits and the base of an unsigned integer that has a
// prefix or suffix. The base is 0 if s is no such number.
func cutBase(s string) (body string, base int) {
	if len(s) < 2 {
		return "", 0
	}
	switch prefix := strings.ToLower(s[:2]); {
	case s[len(s)-1]|0x20 == 'h' && (IsDigit(s[0]) || len(s) == 3):
		body, base = s[:len(s)-1], 16
	case prefix == "0x":
		body, base = s[2:], 16
	case prefix == "0b":
		body, base = s[2:], 2
	case s[:2] == "0o" && len(s) < 8: // longer, it is bits with a slip
		body, base = s[2:], 8
	case s[0] == '$':
		body, base = s[1:], 16
	case strings.HasSuffix(s, "_x"), strings.HasSuffix(s, "_16"):
		body, base = s[:strings.LastIndexByte(s, '_')], 16
	case IsDigit(s[0]) && strings.ContainsAny(s, "uUlLin") && !strings.Contains(s, "_"):
		body, base = s, 10
	case IsDigit(s[0]) && (strings.Contains(s, "_u") || strings.Contains(s, "_i")):
		body, base = s, 10
	default:
		return "", 0
	}
	if int(TopDigit(body)) >= base {
		tail := max(0, len(body)-8)
		body = body[:tail] + typeSuffix().ReplaceAllString(body[tail:], "")
		body = strings.ReplaceAll(body, "_", "")
	}
	if body == "" || int(TopDigit(body)) >= base {
		return "", 0
	}
	return body, base
}

// parseReal reads a finite decimal number or a fraction.
func parseReal(s string) (float64, bool) {
	if top, bottom, ok := strings.Cut(s, "/"); ok {
		a, errA := strconv.Atoi(top)
		b, errB := strconv.Atoi(bottom)
		return float64(a) / float64(b), errA == nil && errB == nil && b > 0
	}
	if strings.Contains(s, ".") {
		s = strings.TrimSuffix(s, "f")
	}
	if strings.ContainsAny(s, "xX_nN") { // which Go would take for hex, Inf or NaN
		return 0, false
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil
}

// parseComplex reads 0.6+0.8i, 0.6+0.8j or -1i.
func parseComplex(s string) (complex128, bool) {
	last := len(s) - 1
	if s[last]|0x20 != 'i' && s[last]|0x20 != 'j' || strings.ContainsAny(s, "nNxX_") {
		return 0, false
	}
	z, err := strconv.ParseComplex(s[:last]+"i", 128)
	return z, err == nil
}

// A Number is the value of an entry.
type Number struct {
	Z        complex128
	Whole    bool // an integer, whose absolute value is Size
	Negative bool
	Size     uint64
}

// Whole returns the integer of a size and a sign.
func Whole(size uint64, negative bool) Number {
	x := float64(size)
	if negative {
		x = -x
	}
	return Number{complex(x, 0), true, x < 0, size}
}

// Real returns a real number, which may be whole.
func Real(x float64) Number {
	if size := math.Abs(x); size == math.Trunc(size) && size <= 1<<53 {
		return Whole(uint64(size), x < 0)
	}
	return Number{Z: complex(x, 0)}
}

// ParseNumber reads a token, taking bare digits in the given base.
func ParseNumber(s string, base int) (Number, bool) {
	if len(s) == 1 && int(DigitValue[s[0]]) < base {
		return Whole(uint64(DigitValue[s[0]]), false), true
	}
	body, negative := CutSign(s)
	if int(TopDigit(body)) >= base {
		if bare, stated := cutBase(body); stated != 0 {
			body, base = bare, stated
		}
	}
	if int(TopDigit(body)) < base {
		size, err := strconv.ParseUint(body, base, 64)
		return Whole(size, negative), err == nil
	}
	switch k := Classify(s); {
	case k == Boolean && strings.ContainsAny(s, "tT"):
		return Whole(1, false), true
	case k == Boolean:
		return Whole(0, false), true
	case k == Fraction, k == Exponent:
		x, ok := parseReal(s)
		return Real(x), ok
	case k == Imaginary:
		z, ok := parseComplex(s)
		return Number{Z: z}, ok
	}
	return Number{}, false
}
