package text

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// rowBreak ends a row of a table without ending a line of the file.
const rowBreak = "\v"

// A Rule rewrites one notation as a commoner one.
type Rule struct {
	signs []string // the text has one of these if the rule applies; far cheaper to look for
	apply func(s string) string
}

// NewRule returns the rule that replaces pattern by the template by, in a
// text that holds one of the signs.
func NewRule(pattern, by string, signs ...string) Rule {
	compiled := Lazily(pattern)
	return Rule{signs, func(s string) string { return compiled().ReplaceAllString(s, by) }}
}

// newFuncRule is NewRule with a function of the match and its groups.
func newFuncRule(pattern string, by func(groups []string) string, signs ...string) Rule {
	compiled := Lazily(pattern)
	replace := func(m string) string { return keepLines(m, by(compiled().FindStringSubmatch(m))) }
	return Rule{signs, func(s string) string { return compiled().ReplaceAllStringFunc(s, replace) }}
}

// Lazily puts off compiling a pattern, since most runs of the program need none.
func Lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// Rewrite applies the rules in turn.
func Rewrite(s string, rules []Rule) string {
	for _, r := range rules {
		if slices.ContainsFunc(r.signs, func(sign string) bool { return strings.Contains(s, sign) }) {
			s = r.apply(s)
		}
	}
	return s
}

const (
	argument = `\{(?:[^{}\n]|\{(?:[^{}\n]|\{[^{}\n]*\})*\})*\}` // a LaTeX argument, nested up to three deep
	unsigned = `[\d.]+(?:[eE][-+]?\d+)?`
)

// markup finds LaTeX's commands and row ends. Go's and C's escapes are shorter.
var markup = Lazily(`\\(?:\\|(?:begin|hline|[a-z]+rule|math[a-z]+|text[a-z]*|tt)\b)|\$[ \t]*&`)

var latexRules = []Rule{
	NewRule(`\\begin\{(?:tabular|array|longtable|tabu)[x*]?\}(?:\[\w*\])?(?:`+argument+`)+`, " ", `\begin`),
	NewRule(`\\(?:begin|end|caption|label|cline|cmidrule(?:\(\w*\))?|hhline|[hv]space\*?|rowcolor|cellcolor|`+
		`multicolumn|multirow|renewcommand|setlength|resizebox|scalebox|usepackage|documentclass)`+
		`(?:\[[^\]\n]*\])?(?:`+argument+`)*(?:\[[^\]\n]*\])?`, " ", `\`),
	NewRule(`\\\\(?:\[[^\]\n]*\])?|\\tabularnewline`, rowBreak, `\`),
	NewRule(`\\[lc]?dots`, " ..., ", `dots`),
	NewRule(`\\(pi|sigma|gamma|chi|rho|phi|psi)\b`, "$1", `\`),
	NewRule(`\\(?:[a-zA-Z]+|[,;! ])|~`, " ", `\`, "~"),
	NewRule(`\\?[{}$]`, "", "{", "$"),
}

// documentRules remove the markup of HTML and Markdown.
var documentRules = []Rule{
	NewRule(`(?i)</tr>`, rowBreak, "</"),
	NewRule(`(?i)</?(?:table|tbody|thead|tr|td|th|b|i|code|pre)\b[^<>\n]*>`, " ", "</"),
	NewRule(`\*\*`, " ", "**"),
}

// printRules undo what programs do when they print.
var printRules = []Rule{
	// A log's time of day.
	NewRule(`(?m)(^\[?|\d{4}[-/]\d\d[-/]\d\d[ T])\d\d:\d\d:\d\d(?:[.,]\d+)?([ \]]|$)`, "${1}time$2", ":"),
	// MATLAB's continued lines and page headings, and Excel's first line.
	NewRule(`(?m)([\w,;\[')] *)\.\.\.[ \t]*$`, "$1", "..."),
	newFuncRule(`(?m)(?:`+pageHeading+`(?:[ \t]*(?:[-\d][^\n]*)?(?:\n|\z))+)+`, joinPages, " Column"),
	NewRule(`^"?sep=.`, "", "sep="),
	// Python's parentheses around a complex number.
	NewRule(`(^|[^\w)\]])\(([-+]?`+unsigned+`[-+]`+unsigned+`[ij])\)`, "$1$2", "j)", "i)"),
}

// NumberRules write each real or complex number in one piece.
var NumberRules = []Rule{
	// Mathematica's exponent, and the sign that NumPy once wrote as +-.
	NewRule(`([\d.])\*\^(-?\d)`, "${1}e$2", "*^"),
	NewRule(`([\d.])\+(-`+unsigned+`j)`, "$1$2", "+-"),
	// Complex numbers with spaces inside.
	NewRule(`([\d.]) *([-+]) +(`+unsigned+`)[ *]?(?:im|[ijI])\b`, "$1$2${3}i", "+ ", "- "),
	NewRule(`(\.\d*) +([-+][\d.]*\.\d*) *j\b`, "$1${2}j", "j"),
	NewRule(`([\d.])[ *]I\b`, "${1}i", " I", "*I"),
}

// nibbleLabels finds a grid's column labels written with a place holder, as in
// ".9 .a .b" or "x9 xA xB". Its row labels are then "9." or "9x".
var nibbleLabels = Lazily(`([._x*-])9[ \t|&,;]+[._x*-][aA][ \t|&,;]+[._x*-][bB]\b`)

// yamlList finds a key and the first item of its list.
var yamlList = Lazily(`\w:\s*\n *- +\w`)

// Simplify rewrites markup and the notations for numbers, so that what remains
// is words, numbers and punctuation. The comments must be gone.
func (l Language) Simplify(src Source) Source {
	s := string(src)
	if !l.Program && strings.ContainsAny(s, `\&`) && markup().MatchString(s) {
		s = Rewrite(s, latexRules)
	}
	if s = Rewrite(s, slices.Concat(literalRules, NumberRules, printRules)); l.Program {
		return Source(s)
	}
	s = Rewrite(s, documentRules)
	// The full stop of a sentence that ends in a table.
	if body, ok := strings.CutSuffix(strings.TrimRight(s, " \t\n"), "."); ok && !strings.Contains(body[strings.LastIndexByte(body, '\n')+1:], ".") {
		s = body
	}
	if yamlList().MatchString(s[:min(len(s), 4096)]) {
		s = strings.ReplaceAll(s, "- ", "  ")
	}
	if m := nibbleLabels().FindStringSubmatch(s[:min(len(s), 4096)]); m != nil {
		holder := regexp.QuoteMeta(m[1])
		label := regexp.MustCompile(`(^|[\s|&,;\v])(?:` + holder + `([[:xdigit:]])\b|([[:xdigit:]])` + holder + `([ \t|&,;:]))`)
		s = label.ReplaceAllString(s, "$1$2$3$4")
	}
	return Source(s)
}

// pageHeading stands above each page of columns, when MATLAB prints a wide matrix.
const pageHeading = `^ *Columns? \d+(?: (?:through|and) \d+)?:?[ \t]*\n`

var pageBreak = Lazily(`(?m)` + pageHeading)

// joinPages puts the pages of a matrix side by side.
func joinPages(m []string) string {
	var rows []string
	for _, page := range pageBreak().Split(m[0], -1) {
		for i, row := range slices.DeleteFunc(strings.Split(page, "\n"), IsRule) {
			if i == len(rows) {
				rows = append(rows, "")
			}
			rows[i] += " " + row
		}
	}
	return strings.Join(rows, "\n")
}
