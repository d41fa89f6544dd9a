package text

import (
	"fmt"
	"strconv"
	"strings"
)

const (
	hexString = `["'][[:xdigit:]]+["']`
	anyString = `b?(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')`
	// decoder matches the names of the functions that turn hex digits into bytes.
	decoder = `(?:\w+(?:\.|::))*(?:fromhex|unhexlify|hex!|(?i:\w*decode\w*|parsehex\w*|\w*(?:to_?|2)byte\w*))`
)

var (
	oneString = Lazily(anyString)
	notHex    = Lazily(`[^[:xdigit:]]+`)
	hexByte   = Lazily(`[[:xdigit:]]{2}`)
)

// literalRules write each number of a program in one piece, in C's notation,
// and each literal of bytes as their list.
var literalRules = []Rule{
	// Strings that Python or C joins, and sums of strings.
	newFuncRule(`([(=][\s\\]*)(`+hexString+`(?:[\s\\+]+`+hexString+`)+)`, func(m []string) string {
		return m[1] + `"` + notHex().ReplaceAllString(m[2], "") + `"`
	}, `("`, `('`, "(\n", "=\n", `= "`, `= '`, `="`, "\\\n"),
	// Magma, GAP and bc break a long line anywhere, even inside a number.
	newFuncRule(`(?:[[:xdigit:]]+\\(?:[ \t]*\n)+)+[[:xdigit:]]+`, func(m []string) string { return notHex().ReplaceAllString(m[0], "") }, "\\\n", `\ `, "\\\t"),
	newFuncRule(`(?:0x|'[hH])[[:xdigit:]]+(?:_[[:xdigit:]]{4,})+`, func(m []string) string { return strings.ReplaceAll(m[0], "_", "") }, "_"),
	newFuncRule(decoder+`\(\s*b?(["'][[:xdigit:]\s"']+["'])\s*\)`, func(m []string) string {
		return "[" + hexByte().ReplaceAllString(strings.Trim(m[1], `"'`), "0x$0,") + "]"
	}, "hex", "Hex", "ecode", "yte"),
	newFuncRule(anyString+`(?:[\s\\+]*`+anyString+`)*`, escapedBytes, `\x`),
	newFuncRule(`\b(\d{1,2})'([hHbBdD])([[:xdigit:]_]+)\b([?]?)`, sizedLiteral, "'h", "'H", "'b", "'B", "'d", "'D"),
	NewRule(`\b\d*'[hH]([[:xdigit:]]+)\b`, "0x$1", "'h", "'H"),
	NewRule(`(0x[[:xdigit:]]{8,})(?:[uU][lL]{0,2}|LL|ll|_?u(?:32|64|128))\b`, "$1", "U", "u", "LL", "ll"),
	NewRule(`(^|[\s(,>=])[xX]"([[:xdigit:]]+)"`, "$1 0x$2", `x"`, `X"`),
	NewRule(`(^|[\s(,>=])[bB]("[01]+"\s*(?:when|else|[;|)]|=>))`, "$1$2", `b"`, `B"`),
	NewRule(`\b16\^\^`, "0x", "^^"),
	NewRule(`\b2\^\^`, "0b", "^^"),
	// The assembler's db is also a hex number.
	NewRule(`(?m)(^|:)[ \t]*(?:db|DB)[ \t]+(\d\w*[hH]\b|0x|\$)`, "$1 $2", "db ", "DB ", "db\t", "DB\t"),
	// Casts, and the way NumPy prints a scalar.
	NewRule(`\( ?(?i:byte|char|short|long|word\d*|[us]\d+|u?int\d*(?:_t)?|unsigned(?: \w+)?) ?\) *([-\d])`, "$1", ")"),
	NewRule(`\b(?:(?:np|numpy)\.[a-z]+\d+|Integer|byte|uint8|UInt8|CONST64|U?INT\d+_C)\(([-+.\w]+)\)`, "$1", "np.", "numpy.", "r(", "e(", "8(", "64(", "_C("),
	NewRule(`\bhex2dec\(["']([[:xdigit:]]{1,2})["']\)`, "0x$1", "hex2dec("),
	NewRule(`\b(?:np|numpy)\.(True|False)_`, "$1", "e_"),
	NewRule(`\.toU?Byte\(\)| as [ui]\d+\b`, "", "Byte(", " as "),
}

// escapedBytes lists the bytes of strings such as b"c|\xf2".
func escapedBytes(m []string) string {
	if !strings.Contains(m[0], `\x`) {
		return m[0]
	}
	var list strings.Builder
	for _, s := range oneString().FindAllString(m[0], -1) {
		s = strings.TrimPrefix(s, "b")
		for rest := s[1 : len(s)-1]; rest != ""; {
			v, _, tail, err := strconv.UnquoteChar(rest, s[0])
			if err != nil {
				return "text"
			}
			fmt.Fprintf(&list, "%#02x,", v)
			rest = tail
		}
	}
	return "[" + list.String() + "]"
}

// sizedLiteral writes Verilog's 4'd9 with as many digits as its width.
func sizedLiteral(m []string) string {
	width, _ := strconv.Atoi(m[1])
	base := map[string]int{"h": 16, "d": 10, "b": 2}[strings.ToLower(m[2])]
	v, err := strconv.ParseUint(strings.ReplaceAll(m[3], "_", ""), base, 64)
	switch {
	case err != nil || m[4] != "":
		return m[0]
	case base == 2 || width%4 != 0:
		return fmt.Sprintf("0b%0*b", width, v)
	}
	return fmt.Sprintf("0x%0*x", width/4, v)
}
