package parse

import (
	"iter"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// A cell is a stretch of the text: a word, a number, a field or a line.
type cell struct{ start, end uint32 }

// A mark says what a token is.
type mark uint8

const (
	atom mark = iota // a word or a number
	blank
	newline
	opener
	closer
	comma
	semicolon
	assign // ":", "=", "->", "=>" or "<-"
	end
)

var marks = func() (m [256]mark) {
	for k, chars := range map[mark]string{
		blank: " \t|&\"'`<>\\", newline: "\n" + string(text.RowBreak), opener: "([{", closer: ")]}",
		comma: ",", semicolon: ";", assign: ":=",
	} {
		for i := range len(chars) {
			m[chars[i]] = k
		}
	}
	return m
}()

type token struct {
	cell
	mark mark
}

// A lexer yields the tokens of src from at on.
type lexer struct {
	src string
	at  int
}

// lex returns a lexer over one cell.
func (r *reader) lex(c cell) lexer { return lexer{r.src[:c.end], int(c.start)} }

func (l *lexer) next() token {
	for l.at < len(l.src) && marks[l.src[l.at]] == blank && (l.src[l.at] != '<' || !strings.HasPrefix(l.src[l.at:], "<- ")) {
		l.at++
	}
	start, m := l.at, atom
	switch {
	case l.at == len(l.src):
		m = end
	case l.atArrow(), strings.HasPrefix(l.src[l.at:], "<- "):
		l.at, m = l.at+2, assign
	case marks[l.src[l.at]] != atom:
		l.at, m = l.at+1, marks[l.src[l.at]]
	default:
		for l.at < len(l.src) && marks[l.src[l.at]] == atom && !l.atArrow() {
			l.at++
		}
	}
	return token{cell{uint32(start), uint32(l.at)}, m}
}

func (l *lexer) atArrow() bool { return l.src[l.at] == '-' && strings.HasPrefix(l.src[l.at:], "->") }

func (l lexer) peek() token { return l.next() }

// lines yields the rows of the text from offset start on, blank ones too.
func (r *reader) lines(start uint32) iter.Seq[cell] {
	return func(yield func(cell) bool) {
		for at := int(start); at < len(r.src); at++ {
			from := at
			for at < len(r.src) && marks[r.src[at]] != newline {
				at++
			}
			if !yield(cell{uint32(from), uint32(at)}) {
				return
			}
		}
	}
}

func (r *reader) text(c cell) string { return r.src[c.start:c.end] }

func (r *reader) quote(c cell) string { return text.Quote(r.text(c)) }

func (r *reader) line(c cell) int { return text.Line(r.src, int(c.start)) }

// trim returns c without the given characters at its ends.
func (r *reader) trim(c cell, chars string) cell {
	left := strings.TrimLeft(r.text(c), chars)
	c.start = c.end - uint32(len(left))
	c.end = c.start + uint32(len(strings.TrimRight(left, chars)))
	return c
}

// isRule reports whether s is blank, a ruled line or bare separators.
func isRule(s string) bool { return strings.Trim(s, " \t-+=_|:,;&\"'*[](){}") == "" }

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }
