// Package pattern matches Lua 5.1's string patterns.
package pattern

import (
	"context"
	"errors"
	"strings"
)

const (
	maxCaptures = 32
	maxDepth    = 100_000
	noMatch     = -1
	unfinished  = -2

	// Position is the End of a capture of a position, "()".
	Position = -1
)

// A Capture is the part [Start, End) of the subject.
type Capture struct{ Start, End int }

// A Match is the place of a match and of its captures.
type Match struct {
	Capture
	Captures []Capture
}

type failure struct{ error }

func fail(message string) { panic(failure{errors.New(message)}) }

type matcher struct {
	ctx          context.Context
	subject      string
	captures     []Capture
	depth, steps int
}

// Find returns the first match that starts at or after from, or nil; if
// anchored, it must start at from. A leading ^ in pattern is an ordinary
// character. Backtracking can take exponential time, so it heeds ctx.
func Find(ctx context.Context, subject, pattern string, from int, anchored bool) (found *Match, err error) {
	defer func() {
		if r := recover(); r != nil {
			f, ok := r.(failure)
			if !ok {
				panic(r)
			}
			found, err = nil, f.error
		}
	}()
	m := matcher{ctx: ctx, subject: subject}
	for start := from; start <= len(subject) && (start == from || !anchored); start++ {
		if end := m.match(start, pattern); end != noMatch {
			for _, c := range m.captures {
				if c.End == unfinished {
					fail("unfinished capture")
				}
			}
			return &Match{Capture{start, end}, m.captures}, nil
		}
	}
	return nil, nil
}

// match returns the end of a match of p at position i, or noMatch.
func (m *matcher) match(i int, p string) int {
	if m.depth++; m.depth > maxDepth {
		fail("pattern too complex")
	}
	if m.steps++; m.steps%1024 == 0 && m.ctx.Err() != nil {
		panic(failure{m.ctx.Err()})
	}
	end := m.sequence(i, p)
	m.depth--
	return end
}

func (m *matcher) sequence(i int, p string) int {
	for p != "" && i != noMatch {
		switch {
		case strings.HasPrefix(p, "()"):
			return m.open(i, p[2:], Position)
		case p[0] == '(':
			return m.open(i, p[1:], unfinished)
		case p[0] == ')':
			return m.close(i, p[1:])
		case p == "$":
			if i != len(m.subject) {
				return noMatch
			}
			return i
		case strings.HasPrefix(p, "%b"):
			i, p = m.balanced(i, p[2:])
		case strings.HasPrefix(p, "%f"):
			i, p = m.frontier(i, p[2:])
		case len(p) > 1 && p[0] == '%' && isDigit(p[1]):
			i, p = m.again(i, int(p[1]-'0')), p[2:]
		default:
			item, rest := cutItem(p)
			if rest != "" && strings.IndexByte("?*+-", rest[0]) >= 0 {
				return m.repeated(i, item, rest[0], rest[1:])
			}
			if !m.accepts(i, item) {
				return noMatch
			}
			i, p = i+1, rest
		}
	}
	return i
}

func (m *matcher) repeated(i int, item string, how byte, rest string) int {
	if how == '-' {
		for ; ; i++ {
			if end := m.match(i, rest); end != noMatch || !m.accepts(i, item) {
				return end
			}
		}
	}
	count, least := 0, 0
	for m.accepts(i+count, item) && (how != '?' || count == 0) {
		count++
	}
	if how == '+' {
		least = 1
	}
	for ; count >= least; count-- {
		if end := m.match(i+count, rest); end != noMatch {
			return end
		}
	}
	return noMatch
}

func (m *matcher) open(i int, rest string, end int) int {
	if len(m.captures) == maxCaptures {
		fail("too many captures")
	}
	m.captures = append(m.captures, Capture{i, end})
	if end = m.match(i, rest); end == noMatch {
		m.captures = m.captures[:len(m.captures)-1]
	}
	return end
}

func (m *matcher) close(i int, rest string) int {
	k := len(m.captures) - 1
	for k >= 0 && m.captures[k].End != unfinished {
		k--
	}
	if k < 0 {
		fail("invalid pattern capture")
	}
	m.captures[k].End = i
	end := m.match(i, rest)
	if end == noMatch {
		m.captures[k].End = unfinished
	}
	return end
}

// again matches a second copy of capture k.
func (m *matcher) again(i, k int) int {
	if k < 1 || k > len(m.captures) || m.captures[k-1].End == unfinished {
		fail("invalid capture index")
	}
	c := m.captures[k-1]
	if c.End == Position || !strings.HasPrefix(m.subject[i:], m.subject[c.Start:c.End]) {
		return noMatch
	}
	return i + c.End - c.Start
}

func (m *matcher) balanced(i int, p string) (int, string) {
	if len(p) < 2 {
		fail("unbalanced pattern")
	}
	if i == len(m.subject) || m.subject[i] != p[0] {
		return noMatch, ""
	}
	for depth := 1; i+1 < len(m.subject); {
		switch i++; m.subject[i] {
		case p[1]:
			if depth--; depth == 0 {
				return i + 1, p[2:]
			}
		case p[0]:
			depth++
		}
	}
	return noMatch, ""
}

func (m *matcher) frontier(i int, p string) (int, string) {
	if !strings.HasPrefix(p, "[") {
		fail("missing '[' after '%f' in pattern")
	}
	set, rest := cutItem(p)
	var before, after byte
	if i > 0 {
		before = m.subject[i-1]
	}
	if i < len(m.subject) {
		after = m.subject[i]
	}
	if inSet(before, set) || !inSet(after, set) {
		return noMatch, ""
	}
	return i, rest
}

// cutItem splits off the part of p that stands for one character.
func cutItem(p string) (item, rest string) {
	n := 1
	switch p[0] {
	case '%':
		if n = 2; len(p) < n {
			fail("malformed pattern (ends with '%')")
		}
	case '[':
		if strings.HasPrefix(p, "[^") {
			n++
		}
		for first := n; n < len(p) && (n == first || p[n] != ']'); n++ {
			if p[n] == '%' {
				n++
			}
		}
		if n++; n > len(p) {
			fail("malformed pattern (missing ']')")
		}
	}
	return p[:n], p[n:]
}

func (m *matcher) accepts(i int, item string) bool {
	if i >= len(m.subject) {
		return false
	}
	switch c := m.subject[i]; item[0] {
	case '.':
		return true
	case '%':
		return inClass(c, item[1])
	case '[':
		return inSet(c, item)
	default:
		return c == item[0]
	}
}

func inSet(c byte, set string) bool {
	set, negated := strings.CutPrefix(set[1:len(set)-1], "^")
	for set != "" {
		found, n := c == set[0], 1
		if set[0] == '%' && len(set) > 1 {
			found, n = inClass(c, set[1]), 2
		} else if len(set) > 2 && set[1] == '-' {
			found, n = set[0] <= c && c <= set[2], 3
		}
		if found {
			return !negated
		}
		set = set[n:]
	}
	return negated
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLower(c byte) bool  { return 'a' <= c && c <= 'z' }
func isUpper(c byte) bool  { return 'A' <= c && c <= 'Z' }
func isLetter(c byte) bool { return isLower(c) || isUpper(c) }

func inClass(c, class byte) bool {
	if !isLetter(class) {
		return c == class
	}
	var in bool
	switch class | 0x20 {
	case 'a':
		in = isLetter(c)
	case 'c':
		in = c < ' ' || c == 0x7f
	case 'd':
		in = isDigit(c)
	case 'l':
		in = isLower(c)
	case 'p':
		in = ' ' < c && c < 0x7f && !isLetter(c) && !isDigit(c)
	case 's':
		in = c == ' ' || '\t' <= c && c <= '\r'
	case 'u':
		in = isUpper(c)
	case 'w':
		in = isLetter(c) || isDigit(c)
	case 'x':
		in = isDigit(c) || isLetter(c) && c|0x20 <= 'f'
	case 'z':
		in = c == 0
	default:
		return c == class
	}
	return in != isUpper(class)
}
