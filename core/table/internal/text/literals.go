package text

import (
	"regexp"
	"slices"
	"strings"
)

var literalRules = []Rule{
	// Magma, GAP and bc break a long line anywhere, even inside a number.
	NewRule(`([[:xdigit:]])\\(?:[ \t]*\n)+([[:xdigit:]])`, "$1$2", "\\\n", `\ `, "\\\t"),
	NewRule(`(0x[[:xdigit:]]{8,})(?:[uU][lL]{0,2}|LL|ll|_?u(?:32|64|128))\b`, "$1", "U", "u", "LL", "ll"),
}

const hexString = `["'][[:xdigit:]]+["']`

var (
	// joinedStrings finds strings that Python or C joins, and sums of strings.
	joinedStrings = regexp.MustCompile(`[(=][\s\\]*` + hexString + `(?:[\s\\+]+` + hexString + `)+`)
	stringSeam    = regexp.MustCompile(`["'][\s\\+]+["']`)
	groupedHex    = regexp.MustCompile(`(?:0x|'[hH])[[:xdigit:]]+(?:_[[:xdigit:]]{4,})+`)
	hexBytes      = regexp.MustCompile(`(?:\w+\.)?(?:fromhex|unhexlify)\(\s*b?["']+[[:xdigit:]\s]+["']+\s*\)`)
	hexByte       = regexp.MustCompile(`[[:xdigit:]]{1,2}`)
)

// joinLiterals writes each long literal of a program in one piece, and a
// literal of bytes as their list.
func joinLiterals(s string) string {
	has := func(sign string) bool { return strings.Contains(s, sign) }
	if strings.ContainsAny(s, `"'`) && strings.ContainsAny(s, "(=") {
		s = joinedStrings.ReplaceAllStringFunc(s, func(m string) string { return stringSeam.ReplaceAllString(m, "") })
	}
	if has("_") && slices.ContainsFunc([]string{"0x", "'h", "'H"}, has) {
		s = groupedHex.ReplaceAllStringFunc(s, func(m string) string { return strings.ReplaceAll(m, "_", "") })
	}
	if has("fromhex") || has("unhexlify") {
		s = hexBytes.ReplaceAllStringFunc(s, func(m string) string {
			digits := strings.Trim(m[strings.IndexAny(m, `"'`):], "\"') \t\n")
			return "[" + hexByte.ReplaceAllString(digits, "0x$0,") + "]"
		})
	}
	return Rewrite(s, literalRules)
}
