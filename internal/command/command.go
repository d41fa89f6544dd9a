// Package command reads the command line of an external program.
package command

import (
	"runtime"
	"strings"

	"github.com/kballard/go-shellquote"
)

// MaxCopies is the most copies of one program that an oracle runs.
const MaxCopies = 1024

// Split splits a command into words, as users of this system expect.
func Split(line string) ([]string, error) {
	if runtime.GOOS == "windows" {
		return splitWindows(line)
	}
	return shellquote.Split(line)
}

// splitWindows keeps the backslashes of paths. As in Windows's own rule, they
// escape only before a double quote. Single quotes group too, but only at the
// start of a word or after "=", since a path may hold an apostrophe.
func splitWindows(line string) (words []string, err error) {
	var word strings.Builder
	inWord, quoted := false, false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case !quoted && strings.IndexByte(" \t\r\n", c) >= 0:
			if inWord {
				words = append(words, word.String())
			}
			word.Reset()
			inWord = false
			continue
		case c == '"':
			quoted = !quoted
		case c == '\'' && !quoted && (!inWord || line[i-1] == '='):
			text, _, closed := strings.Cut(line[i+1:], "'")
			if !closed {
				return nil, shellquote.UnterminatedSingleQuoteError
			}
			word.WriteString(text)
			i += len(text) + 1
		case c == '\\':
			rest := strings.TrimLeft(line[i:], `\`)
			count := len(line) - i - len(rest)
			i += count - 1
			if !strings.HasPrefix(rest, `"`) {
				word.WriteString(strings.Repeat(`\`, count))
				break
			}
			word.WriteString(strings.Repeat(`\`, count/2))
			if count%2 == 1 {
				word.WriteByte('"')
				i++
			}
		default:
			word.WriteByte(c)
		}
		inWord = true
	}
	if quoted {
		return nil, shellquote.UnterminatedDoubleQuoteError
	}
	if inWord {
		words = append(words, word.String())
	}
	return words, nil
}
