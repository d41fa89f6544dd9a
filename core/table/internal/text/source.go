package text

import (
	"fmt"
	"iter"
	"strings"
)

// A Source is the text of a file.
type Source string

// A Span is a stretch of a Source: a word, a number, a field or a line.
type Span struct{ Start, End uint32 }

// Between returns the span from one offset up to another.
func Between[T int | uint32](start, end T) Span { return Span{uint32(start), uint32(end)} }

// Len returns the number of bytes.
func (c Span) Len() int { return int(c.End - c.Start) }

// At returns the text of a span.
func (s Source) At(c Span) string { return string(s[c.Start:c.End]) }

// Before returns the text that precedes a span, and After the text that follows it.
func (s Source) Before(c Span) string { return string(s[:c.Start]) }
func (s Source) After(c Span) string  { return string(s[c.End:]) }

// Line returns the number, from 1, of the line in which c starts. It costs a pass over the text.
func (s Source) Line(c Span) int { return 1 + strings.Count(s.Before(c), "\n") }

// Quote returns the text of a span in quotes for a message, cut short if it is long.
func (s Source) Quote(c Span) string {
	const most = 40
	t := strings.TrimSpace(s.At(c))
	if len(t) > most {
		t = strings.ToValidUTF8(t[:most], "") + "..."
	}
	return fmt.Sprintf("%q", t)
}

// Errorf returns an error about the line in which c starts.
func (s Source) Errorf(c Span, format string, args ...any) error {
	return lineError{s, c, fmt.Errorf(format, args...)}
}

// A lineError counts lines only when it is printed, since most errors are those of readings that lose.
type lineError struct {
	src Source
	at  Span
	err error
}

func (e lineError) Error() string { return fmt.Sprintf("line %d: %v", e.src.Line(e.at), e.err) }
func (e lineError) Unwrap() error { return e.err }

// Trim returns c without the given characters at its ends.
func (s Source) Trim(c Span, chars string) Span {
	left := strings.TrimLeft(s.At(c), chars)
	c.Start = c.End - uint32(len(left))
	c.End = c.Start + uint32(len(strings.TrimRight(left, chars)))
	return c
}

// Lines yields the rows of the text from an offset on, blank ones too.
func (s Source) Lines(start uint32) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for at := int(start); at < len(s); at++ {
			from := at
			for at < len(s) && marks[s[at]] != Newline {
				at++
			}
			if !yield(Between(from, at)) {
				return
			}
		}
	}
}

// IsQuoted reports whether a quotation mark opens c.
func (s Source) IsQuoted(c Span) bool {
	return c.Start > 0 && (s[c.Start-1] == '"' || s[c.Start-1] == '\'')
}

// IsRule reports whether s is blank, a ruled line or bare separators.
func IsRule(s string) bool { return strings.Trim(s, " \t-+=_|:,;&\"'*[](){}") == "" }

// IsDigit and IsLetter are about ASCII.
func IsDigit(c byte) bool  { return c >= '0' && c <= '9' }
func IsLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

// A Mark says what a token is.
type Mark uint8

// The marks. Quotation marks count as blank.
const (
	Atom Mark = iota // a word or a number
	blank
	Newline
	Opener
	Closer
	Comma
	Semicolon
	Bar    // | & < >, which part the cells of a table, but are operators in code
	Assign // : = := <= => -> <-
	End
)

var marks = func() (m [256]Mark) {
	for k, chars := range map[Mark]string{
		blank: " \t\"'`\\", Newline: "\n" + rowBreak, Opener: "([{", Closer: ")]}", Comma: ",", Semicolon: ";", Bar: "|&<>", Assign: ":=",
	} {
		for i := range len(chars) {
			m[chars[i]] = k
		}
	}
	return m
}()

// InAtom reports whether a byte can be part of a word or a number.
func InAtom(c byte) bool { return marks[c] == Atom }

// A Token is a word, a number or a punctuation mark.
type Token struct {
	Span
	Mark Mark
}

// A Lexer yields the tokens of a span. A copy goes on from the same place.
type Lexer struct {
	src string
	at  int
}

// Lex returns a lexer over a span.
func (s Source) Lex(c Span) Lexer { return Lexer{string(s[:c.End]), int(c.Start)} }

// Following returns the token after a span.
func (s Source) Following(c Span) Token { return Lexer{string(s), int(c.End)}.Peek() }

// Next returns the next token.
func (l *Lexer) Next() Token {
	for l.at < len(l.src) && marks[l.src[l.at]] == blank {
		l.at++
	}
	start, m := l.at, Atom
	switch {
	case l.at == len(l.src):
		m = End
	case l.atArrow():
		l.at, m = l.at+2, Assign
	case !InAtom(l.src[l.at]):
		l.at, m = l.at+1, marks[l.src[l.at]]
	default:
		for l.at < len(l.src) && InAtom(l.src[l.at]) && (l.src[l.at] != '-' || !l.atArrow()) {
			l.at++
		}
	}
	return Token{Between(start, l.at), m}
}

// Peek returns the next token without passing it.
func (l Lexer) Peek() Token { return l.Next() }

func (l *Lexer) atArrow() bool {
	switch l.src[l.at:min(l.at+2, len(l.src))] {
	case "->", "=>", "<=", ":=":
		return true
	case "<-":
		return strings.HasPrefix(l.src[l.at:], "<- ")
	}
	return false
}
