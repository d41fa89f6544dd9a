package syntax

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cubicgl/cubicgl/lua/internal/number"
)

// Keywords are the reserved words: those of Lua 5.1, and goto.
var Keywords = strings.Fields(`and break do else elseif end false for function goto if in local nil not or
	repeat return then true until while`)

// The kinds of token that are not their own text.
const (
	name    = "<name>"
	numeral = "<number>"
	literal = "<string>"
	eof     = "<eof>"
)

// A scanner holds one token. Its line is that of the token's end.
type scanner struct {
	source     string
	kind       string
	start, end int
	line       int
}

var (
	word     = regexp.MustCompile(`^[A-Za-z_]\w*`)
	digits   = regexp.MustCompile(`^(\.?\d[\d.]*(?:[eE][+-]?)?)(\w*)`)
	symbol   = regexp.MustCompile(`^(\.\.\.?|[=<>~]=|::)`)
	longOpen = regexp.MustCompile(`^\[(=*)(\[?)`)
	lineEnd  = regexp.MustCompile(`\r\n|\n\r|\r|\n`)
)

func (s *scanner) rest() string { return s.source[s.end:] }

// take adds n bytes to the token.
func (s *scanner) take(n int) {
	s.line += len(lineEnd.FindAllStringIndex(s.rest()[:n], -1))
	s.end += n
}

// text returns the token as a message shows it.
func (s *scanner) text() string {
	if s.kind == eof {
		return eof
	}
	if c := s.source[s.start]; c < ' ' || c == 0x7f {
		return fmt.Sprintf("char(%d)", c)
	}
	return s.source[s.start:s.end]
}

func (s *scanner) fail(format string, args ...any) {
	panic(&Error{Line: s.line, Offset: s.start, Problem: fmt.Sprintf(format, args...), Near: s.text(), AtEnd: s.kind == eof})
}

func (s *scanner) failAtEnd(problem string) {
	s.take(len(s.rest()))
	s.kind, s.start = eof, s.end
	s.fail("%s", problem)
}

func (s *scanner) skipSpace() {
	for {
		s.take(len(s.rest()) - len(strings.TrimLeft(s.rest(), number.Space)))
		if !strings.HasPrefix(s.rest(), "--") {
			return
		}
		if s.take(2); !s.takeLong("comment") {
			s.take(lineLength(s.rest()))
		}
	}
}

func lineLength(text string) int {
	if n := strings.IndexAny(text, "\r\n"); n >= 0 {
		return n
	}
	return len(text)
}

// takeLong takes a long string, if one starts here.
func (s *scanner) takeLong(what string) bool {
	open := longOpen.FindStringSubmatch(s.rest())
	if open == nil || open[2] == "" {
		return false
	}
	_, after, closed := strings.Cut(s.rest(), "]"+open[1]+"]")
	if !closed {
		s.failAtEnd("unfinished long " + what)
	}
	s.take(len(s.rest()) - len(after))
	return true
}

func (s *scanner) takeQuoted() {
	text := s.rest()
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case text[0]:
			s.take(i + 1)
			return
		case '\n', '\r':
			s.take(i)
			s.fail("unfinished string")
		case '\\':
			if i++; strings.HasPrefix(text[i:], "\r\n") || strings.HasPrefix(text[i:], "\n\r") {
				i++
			}
		}
	}
	s.failAtEnd("unfinished string")
}

func (s *scanner) next() {
	s.skipSpace()
	s.start, s.kind = s.end, literal
	switch rest := s.rest(); {
	case rest == "":
		s.kind = eof
	case word.MatchString(rest):
		s.take(len(word.FindString(rest)))
		if s.kind = name; slices.Contains(Keywords, s.text()) {
			s.kind = s.text()
		}
	case digits.MatchString(rest):
		parts := digits.FindStringSubmatch(rest)
		if s.kind = numeral; slices.Contains(Keywords, parts[2]) { // gopher-lua reads "1then" as two tokens
			parts[0] = parts[1]
		}
		s.take(len(parts[0]))
		if _, ok := number.Parse(parts[0]); !ok {
			s.fail("malformed number")
		}
	case rest[0] == '"' || rest[0] == '\'':
		s.takeQuoted()
	case s.takeLong("string"):
	case strings.HasPrefix(rest, "[="):
		s.take(len(longOpen.FindString(rest)))
		s.fail("invalid long string delimiter")
	default:
		_, size := utf8.DecodeRuneInString(rest)
		s.take(max(size, len(symbol.FindString(rest))))
		s.kind = s.source[s.start:s.end]
	}
}
