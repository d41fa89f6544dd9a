// Package number gives Lua's numbers the text forms and rounding that they
// have in C.
package number

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Space holds the characters that may surround a number.
const Space = " \t\n\v\f\r"

// Format returns x as C's "%.14g" does.
func Format(x float64) string {
	if s, ok := Special(x); ok {
		return s
	}
	if x != 0 && math.Abs(x) < 1e14 && x == math.Trunc(x) {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', 14, 64)
}

// Special returns the name of x if it is infinite or NaN.
func Special(x float64) (string, bool) {
	switch {
	case math.IsNaN(x):
		return "nan", true
	case math.IsInf(x, 1):
		return "inf", true
	case math.IsInf(x, -1):
		return "-inf", true
	}
	return "", false
}

// Parse reads a decimal or hexadecimal number as C's strtod does.
func Parse(s string) (float64, bool) {
	s = strings.ToLower(strings.Trim(s, Space))
	if strings.Contains(s, "_") {
		return 0, false
	}
	if strings.Contains(s, "0x") && !strings.Contains(s, "p") {
		s += "p0"
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}
