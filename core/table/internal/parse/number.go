package parse

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A kind is what a token looks like, before the rest of the file is considered.
type kind uint8

const (
	word     kind = iota
	missing       // NaN, null, "...": stands where an entry should
	digits        // 71 or -1: of any base
	letters       // 7c: hexadecimal
	exponent      // 1e3: hexadecimal or floating-point
	marked        // 0x7c, 0b101, 12u: states its base
	boolean
	fraction // 0.5, 1.0, 1/2
	imaginary
	kinds
)

// digitValue is the value of a digit in base 36, and 255 for other bytes.
var digitValue = func() (v [256]uint8) {
	for c := range v {
		switch {
		case isDigit(byte(c)):
			v[c] = uint8(c - '0')
		case isLetter(byte(c)):
			v[c] = uint8(c|0x20-'a') + 10
		default:
			v[c] = 255
		}
	}
	return v
}()

// topDigit returns the largest digit of s, and 255 if s has other characters.
func topDigit(s string) uint8 {
	top := 0 // a maximum of bytes would branch on each, and mispredict
	for i := range len(s) {
		top = max(top, int(digitValue[s[i]]))
	}
	return uint8(top)
}

func cutSign(s string) (rest string, negative bool) {
	if len(s) > 1 && (s[0] == '-' || s[0] == '+') {
		return s[1:], s[0] == '-'
	}
	return s, false
}

func classify(s string) kind {
	if s == "" {
		return missing
	}
	body, _ := cutSign(s)
	switch top := topDigit(body); {
	case top < 10:
		return digits
	case top < 16 && isExponent(body):
		return exponent
	case top < 16 && body == s && !(top == 11 && len(s) > 2 && s[:2] == "0b" && topDigit(s[2:]) < 2):
		return letters
	}
	if _, base := cutBase(body); base != 0 {
		return marked
	}
	if isDigit(body[0]) || body[0] == '.' {
		if _, ok := parseReal(s); ok {
			return fraction
		}
		if _, ok := parseComplex(s); ok {
			return imaginary
		}
	}
	return classifyWord(strings.ToLower(body))
}

func classifyWord(s string) kind {
	switch s {
	case "true", "false", "t", ".true.", ".false.":
		return boolean
	case "nan", "na", "n/a", "inf", "infinity", "null", "none", "nil", "missing", "undefined", "?", "..", "...":
		return missing
	}
	if s[0] == '#' && s != "#define" {
		return missing
	}
	return word
}

func isExponent(s string) bool {
	e := strings.IndexAny(s, "eE")
	return e > 0 && e < len(s)-1 && topDigit(s[:e]) < 10 && topDigit(s[e+1:]) < 10
}

// typeSuffix matches the end of 12u, 12UL, 12u8, 12_i32 and 12n.
var typeSuffix = regexp.MustCompile(`(?:_?[ui](?:8|16|32|64|size)|[uU][lL]{0,2}|[lL]{1,2}|n)$`)

// cutBase returns the digits and the base of an unsigned integer that has a
// prefix or suffix. The base is 0 if s is no such number.
func cutBase(s string) (body string, base int) {
	if len(s) < 2 {
		return "", 0
	}
	switch prefix := strings.ToLower(s[:2]); {
	case s[len(s)-1]|0x20 == 'h' && (isDigit(s[0]) || len(s) == 3):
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
	case isDigit(s[0]) && strings.ContainsAny(s, "uUlLin") && !strings.Contains(s, "_"):
		body, base = s, 10
	case isDigit(s[0]) && (strings.Contains(s, "_u") || strings.Contains(s, "_i")):
		body, base = s, 10
	default:
		return "", 0
	}
	if int(topDigit(body)) >= base {
		tail := max(0, len(body)-8)
		body = body[:tail] + typeSuffix.ReplaceAllString(body[tail:], "")
		body = strings.ReplaceAll(body, "_", "")
	}
	if body == "" || int(topDigit(body)) >= base {
		return "", 0
	}
	return body, base
}

// parseReal reads a finite decimal number, with a point or a comma, or a fraction.
func parseReal(s string) (float64, bool) {
	if top, bottom, ok := strings.Cut(s, "/"); ok {
		a, errA := strconv.Atoi(top)
		b, errB := strconv.Atoi(bottom)
		return float64(a) / float64(b), errA == nil && errB == nil && b > 0
	}
	if strings.Contains(s, ".") {
		s = strings.TrimSuffix(s, "f")
	}
	if strings.Trim(s, "0123456789.eE+-") != "" || strings.ContainsAny(s, "xX_") {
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

// A number is the value of an entry.
type number struct {
	z        complex128
	whole    bool // an integer, whose absolute value is size
	negative bool
	size     uint64
}

func wholeNumber(size uint64, negative bool) number {
	x := float64(size)
	if negative {
		x = -x
	}
	return number{complex(x, 0), true, x < 0, size}
}

func realNumber(x float64) number {
	if size := math.Abs(x); size == math.Trunc(size) && size <= 1<<53 {
		return wholeNumber(uint64(size), x < 0)
	}
	return number{z: complex(x, 0)}
}

// parseNumber reads a token, taking bare digits in the given base.
func parseNumber(s string, base int) (number, bool) {
	if len(s) == 1 && int(digitValue[s[0]]) < base {
		return wholeNumber(uint64(digitValue[s[0]]), false), true
	}
	body, negative := cutSign(s)
	if int(topDigit(body)) >= base {
		if bare, stated := cutBase(body); stated != 0 {
			body, base = bare, stated
		}
	}
	if int(topDigit(body)) < base {
		size, err := strconv.ParseUint(body, base, 64)
		return wholeNumber(size, negative), err == nil
	}
	switch k := classify(s); {
	case k == boolean && strings.ContainsAny(s, "tT"):
		return wholeNumber(1, false), true
	case k == boolean:
		return wholeNumber(0, false), true
	case k == fraction, k == exponent:
		x, ok := parseReal(s)
		return realNumber(x), ok
	case k == imaginary:
		z, ok := parseComplex(s)
		return number{z: z}, ok
	}
	return number{}, false
}

// natural returns the value of a cell if it is an integer from 0 up.
func (r *reader) natural(c cell, base int) (uint64, bool) {
	v, ok := parseNumber(r.text(c), base)
	return v.size, ok && v.whole && !v.negative
}
