package text

import (
	"fmt"
	"regexp"
	"strings"
)

// notComment matches what starts with '#' and is data: a spreadsheet's error
// cell, or a C macro that holds an array.
var notComment = regexp.MustCompile(`^#(N/A|NV\b|DIV/0|(VALUE|WERT|REF|NUM|NULL|SPILL)!|NAME\?|define[^\n]*[{\\])`)

// blocks are the comments that have an end mark.
var blocks = [...]struct{ open, close string }{
	{"/*", "*/"}, {"(* ", "*)"}, {"<!--", "-->"}, {"--[[", "]]"}, {"%{\n", "%}"},
}

// StripComments removes the comments of C, Python, MATLAB, LaTeX, Lua, VHDL,
// Fortran, Mathematica and HTML, and Markdown's code fences.
func StripComments(s string) (string, error) {
	var out strings.Builder
	kept := 0
	for at := 0; ; {
		next := strings.IndexAny(s[at:], "#/%-!(<`~\"")
		if next < 0 {
			break
		}
		at += next
		size := commentSize(s, at)
		switch {
		case size < 0:
			return "", fmt.Errorf("line %d: the comment that starts here is never closed", Line(s, at))
		case size == 0:
			at++
			continue
		}
		out.WriteString(s[kept:at])
		out.WriteString(" " + lineBreaks(s[at:at+size]))
		at += size
		kept = at
	}
	if kept == 0 {
		return s, nil
	}
	out.WriteString(s[kept:])
	return out.String(), nil
}

// commentSize returns the length of the comment at s[at:]: 0 if there is none,
// and -1 if it has no end.
func commentSize(s string, at int) int {
	rest := s[at:]
	if rest[0] == '"' {
		return docstringSize(s, at)
	}
	for _, b := range blocks {
		if body, ok := strings.CutPrefix(rest, b.open); ok {
			end := strings.Index(body, b.close)
			if end < 0 {
				return -1
			}
			return len(b.open) + end + len(b.close)
		}
	}
	apart := at == 0 || strings.IndexByte(" \t\n,;]})\\", s[at-1]) >= 0
	if !startsLineComment(rest, apart) {
		return 0
	}
	if end := strings.IndexByte(rest, '\n'); end >= 0 {
		return end
	}
	return len(rest)
}

// docstringSize returns the length of the Python docstring at s[at:], or 0. It
// starts a line, and has a letter that no number has.
func docstringSize(s string, at int) int {
	const quotes = `"""`
	rest, ok := strings.CutPrefix(s[at:], quotes)
	if !ok {
		return 0
	}
	if before := strings.TrimRight(s[:at], " \t"); before != "" && !strings.HasSuffix(before, "\n") {
		return 0
	}
	body, _, closed := strings.Cut(rest, quotes)
	if !closed || !strings.ContainsAny(body, "ghiklmnopqrstuvwy") {
		return 0
	}
	return len(body) + 2*len(quotes)
}

// startsLineComment reports whether s starts a comment that runs to the end of
// the line. apart says that s does not go on from a word or number.
func startsLineComment(s string, apart bool) bool {
	switch s[0] {
	case '#':
		return !notComment.MatchString(s[:min(len(s), 200)])
	case '%', '!':
		return apart
	case '-':
		// Not a ruled line, nor a table of signs.
		return apart && len(s) > 3 && s[1] == '-' && (isLetter(s[2]) || s[2] == ' ' && strings.IndexByte("+-|\n", s[3]) < 0)
	}
	return strings.HasPrefix(s, "//") || strings.HasPrefix(s, "```") || strings.HasPrefix(s, "~~~")
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

// lineBreaks returns the line breaks of s and nothing else.
func lineBreaks(s string) string { return strings.Repeat("\n", strings.Count(s, "\n")) }
