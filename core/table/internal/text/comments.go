package text

import (
	"regexp"
	"slices"
	"strings"
)

// A Language is what the reader must know of a file's syntax.
type Language struct {
	Program  bool   // tables stand among statements, whose numbers are no data
	Hardware bool   // a literal's digits give its width
	comments string // the characters that can start a comment
	quotes   string // those that can start a string
	octal    bool   // a leading zero means base 8
}

// anyComment covers C, Python, MATLAB, LaTeX, Lua, VHDL, Fortran, Mathematica,
// HTML and Markdown's code fences, for a text of no known language.
const anyComment = "#/%-!(<`~"

// languages are known by an extension, or else by a line that only they have.
var languages = []struct {
	Language
	extensions string
	sign       func() *regexp.Regexp
}{
	{Language{true, true, "#/`~", `"`, false}, ".v .sv .vh .svh", Lazily(`\bend(?:module|case)\b`)},
	{Language{true, true, "#-`~", "", false}, ".vhd .vhdl", Lazily(`(?i)\bstd_u?logic`)},
	{Language{true, false, "#/`~", `"'`, false}, ".rs .kt .swift .cs .scala", Lazily(`(?m)^\s*(?:pub )?fn \w+[(<]`)},
	{Language{true, false, "#/`~", `"'`, true}, ".c .h .cc .cpp .cxx .hpp .cu .ino .java .go .js .ts .php",
		Lazily(`(?m)^\s*(?:#include\b|package [\w.]+;?\s*$|(?:public |final )*class \w+.*\{|(?:for|if|while) ?\(.*\) *\{?\s*$|return\b.*;\s*$)`)},
	{Language{true, false, "#`~", `"'`, false}, ".py .sage .pyx .r .rb .pl",
		Lazily(`(?m)^\s*(?:def \w+\(|import [\w.]+|from [\w.]+ import |sage: |>>> |In \[\d+\]: )`)},
	{Language{true, false, anyComment, "", false}, ".m .lua .jl .gap .magma", Lazily(`(?m)^(?:function .*\(|>> \w|octave:\d+> |julia> )`)},
}

// LanguageOf returns the language of a text, given its file's extension.
func LanguageOf(ext, s string) Language {
	for _, l := range languages {
		if slices.Contains(strings.Fields(l.extensions), ext) {
			return l.Language
		}
	}
	head := s[:min(len(s), 1<<14)]
	for _, l := range languages {
		if ext != ".csv" && strings.ContainsAny(head, "(=:;>") && l.sign().MatchString(head) {
			return l.Language
		}
	}
	return Language{comments: anyComment}
}

var (
	errorCell = Lazily(`(?i)^#(?:N/A|NV\b|DIV/0|(?:VALUE|WERT|REF|NUM|NULL|SPILL)!|NAME\?|(?-i:[A-Z/0]+[!?]))`)
	// directive matches the lines of C's preprocessor that hold an array, or choose among its entries.
	directive = Lazily(`^#\s*(?:define[^\n]*[{\\]|(?:ifn?def|endif)\b|if [A-Z(!\d]|if defined)`)
	// dataString matches a string that is one word, numbers, a formula or bytes, and no message.
	dataString = Lazily(`^(?:\w*|[[:xdigit:]xX\s,;.\\\[\]-]*|[\w *]+\+[\w *+]+|.*\\x.*)$`)
	character  = Lazily(`^'(?:\\.\w{0,2}|[^\\])'`)
	octal      = Lazily(`([\s,{]0)([0-7]+\s*[,}])`)
)

// IsErrorCell reports whether s starts with what a spreadsheet writes in place of a number, which is no comment.
func IsErrorCell(s string) bool { return errorCell().MatchString(s) }

// blocks are the comments that have an end mark.
var blocks = [...]struct{ open, close string }{{"/*", "*/"}, {"(* ", "*)"}, {"<!--", "-->"}, {"--[[", "]]"}, {"%{\n", "%}"}}

// Strip removes the comments, and puts a word in the place of each string that holds no data.
func (l Language) Strip(s string) (Source, error) {
	var out strings.Builder
	kept, starts := 0, l.comments+l.quotes+`"`
	for at := 0; ; {
		next := strings.IndexAny(s[at:], starts)
		if next < 0 {
			break
		}
		at += next
		var size int
		standIn := " "
		if s[at] == '"' || s[at] == '\'' {
			size, standIn = l.stringAt(s, at)
		} else if size = l.commentSize(s, at); size < 0 {
			return "", Source(s).Errorf(Between(at, at), "the comment that starts here is never closed")
		}
		if size > 0 && standIn != "" {
			out.WriteString(s[kept:at])
			out.WriteString(keepLines(s[at:at+size], standIn))
			kept = at + size
		}
		at += max(size, 1)
	}
	if kept > 0 {
		s = out.String() + s[kept:]
	}
	// A match takes the comma that the next would start with, so twice.
	for i := 0; l.octal && i < 2; i++ {
		s = octal().ReplaceAllString(s, "${1}o$2")
	}
	return Source(s), nil
}

// stringAt returns the length of the string at s[at:], or 0, and what stands in
// for it: nothing if it is to be kept.
func (l Language) stringAt(s string, at int) (size int, standIn string) {
	rest, quote := s[at:], s[at:at+1]
	if body, ok := strings.CutPrefix(rest, strings.Repeat(quote, 3)); ok {
		if body, _, closed := strings.Cut(body, rest[:3]); closed && !dataString().MatchString(body) && (l.Program || strings.ContainsAny(body, "ghiklmnopqrstuvwy")) {
			return len(body) + 6, " "
		} else if closed {
			return len(body) + 6, ""
		}
	}
	if !strings.Contains(l.quotes, quote) {
		return 0, ""
	}
	if quote == "'" && strings.Contains(l.comments, "/") {
		// In C's family it opens a character, or in Rust a lifetime.
		return len(character().FindString(rest[:min(len(rest), 8)])), "char"
	}
	i := 1
	for ; i < len(rest) && rest[i] != '\n'; i++ {
		switch {
		case rest[i] == '\\':
			i++
		case rest[i] == quote[0] && dataString().MatchString(rest[1:min(i, 1<<10)]):
			return i + 1, ""
		case rest[i] == quote[0]:
			return i + 1, `"text"`
		}
	}
	return min(i, len(rest)), "" // it is never closed
}

// commentSize returns the length of the comment at s[at:]: 0 if there is none,
// and -1 if it has no end.
func (l Language) commentSize(s string, at int) int {
	rest := s[at:]
	for _, b := range blocks {
		if body, ok := strings.CutPrefix(rest, b.open); ok {
			end := strings.Index(body, b.close)
			if end < 0 {
				return -1
			}
			return len(b.open) + end + len(b.close)
		}
	}
	isVHDL := l.Hardware && strings.HasPrefix(rest, "--")
	if !isVHDL && !startsLineComment(rest, at == 0 || strings.IndexByte(" \t\n,;]})\\", s[at-1]) >= 0) {
		return 0
	}
	comment, _, _ := strings.Cut(rest, "\n")
	return len(comment)
}

// startsLineComment reports whether s starts a comment that runs to the end of
// the line. apart says that s does not go on from a word or number.
func startsLineComment(s string, apart bool) bool {
	switch head := s[:min(len(s), 200)]; s[0] {
	case '#':
		return !errorCell().MatchString(head) && !directive().MatchString(head)
	case '%', '!':
		return apart
	case '-':
		// A comment has a word or a number; a ruled line and a table of signs do not.
		return apart && strings.HasPrefix(s, "--") && dashComment().MatchString(head)
	}
	return strings.HasPrefix(s, "//") || strings.HasPrefix(s, "```") || strings.HasPrefix(s, "~~~")
}

var dashComment = Lazily(`^--(?:[a-zA-Z!(]| [^-+|\n])`)

// keepLines returns the text that replaces old, followed by the line breaks that it lacks.
func keepLines(old, by string) string {
	return by + strings.Repeat("\n", max(0, strings.Count(old, "\n")-strings.Count(by, "\n")))
}
