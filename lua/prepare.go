package lua

import (
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// prepare returns source in a form that gopher-lua's scanner reads as Lua 5.1's
// would. Lines keep their numbers.
func prepare(source, name string) (string, error) {
	source, _, err := transform.String(unicode.BOMOverride(encoding.Nop.NewDecoder()), strings.TrimPrefix(source, "\uFEFF"))
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	if strings.HasPrefix(source, "#!") {
		source = "--" + source
	}
	text := []byte(source)
	for i := 0; i < len(source); i++ {
		switch c, rest := source[i], source[i:]; {
		case c == '\f' || c == '\v':
			text[i] = ' '
		case c == '"' || c == '\'':
			length, ok := quotedLength(rest)
			if i += length - 1; !ok {
				return "", fmt.Errorf("%s:%d: escape sequence too large", name, 1+strings.Count(source[:i], "\n"))
			}
		case c == '[':
			i += max(longLength(rest)-1, 0)
		case strings.HasPrefix(rest, "--") && longLength(rest[2:]) > 0:
			i += 1 + longLength(rest[2:])
		case strings.HasPrefix(rest, "--"):
			for i += 2; i < len(source) && source[i] != '\n' && source[i] != '\r'; i++ {
				text[i] = ' ' // or "--[=" would start a long comment
			}
		}
	}
	return string(text), nil
}

// longLength returns the length of the long string that s starts with, or 0.
func longLength(s string) int {
	inside, opened := strings.CutPrefix(s, "[")
	level := len(inside) - len(strings.TrimLeft(inside, "="))
	if !opened || !strings.HasPrefix(inside[level:], "[") {
		return 0
	}
	_, after, _ := strings.Cut(s, "]"+inside[:level]+"]")
	return len(s) - len(after)
}

var largeEscape = regexp.MustCompile(`^(25[6-9]|2[6-9]\d|[3-9]\d\d)`)

// quotedLength returns the length of the quoted string that s starts with. It
// stops, not ok, at an escape above \255, which the scanner would wrap round.
func quotedLength(s string) (n int, ok bool) {
	for n = 1; n < len(s) && s[n] != s[0]; n++ {
		if s[n] == '\\' {
			if n++; largeEscape.MatchString(s[n:min(n+3, len(s))]) {
				return n, false
			}
		}
	}
	return n + 1, true
}
