package text

import (
	"regexp"
	"strings"
)

// RowBreak ends a row of a table without ending a line of the file.
const RowBreak = '\v'

// A Rule rewrites one notation as a commoner one.
type Rule struct {
	signs   []string // the text has one of these if the rule applies; far cheaper to look for
	pattern *regexp.Regexp
	by      string
}

// NewRule returns the rule that replaces pattern by the template by, in a
// text that holds one of the signs.
func NewRule(pattern, by string, signs ...string) Rule {
	return Rule{signs, regexp.MustCompile(pattern), by}
}

// Rewrite applies the rules in turn.
func Rewrite(s string, rules []Rule) string {
	for _, r := range rules {
		for _, sign := range r.signs {
			if strings.Contains(s, sign) {
				s = r.pattern.ReplaceAllString(s, r.by)
				break
			}
		}
	}
	return s
}

const (
	argument = `\{(?:[^{}\n]|\{(?:[^{}\n]|\{[^{}\n]*\})*\})*\}` // a LaTeX argument, nested up to three deep
	unsigned = `[\d.]+(?:[eE][-+]?\d+)?`
)

// markup finds LaTeX's commands and row ends. Go's and C's escapes are shorter.
var markup = regexp.MustCompile(`\\(?:\\|(?:begin|hline|[a-z]+rule|math[a-z]+|text[a-z]*|tt)\b)|\$[ \t]*&`)

var latexRules = []Rule{
	NewRule(`\\begin\{(?:tabular|array|longtable|tabu)[x*]?\}(?:\[\w*\])?(?:`+argument+`)+`, " ", `\begin`),
	NewRule(`\\(?:begin|end|caption|label|cline|cmidrule(?:\(\w*\))?|hhline|[hv]space\*?|rowcolor|cellcolor|`+
		`multicolumn|multirow|renewcommand|setlength|resizebox|scalebox|usepackage|documentclass)`+
		`(?:\[[^\]\n]*\])?(?:`+argument+`)*(?:\[[^\]\n]*\])?`, " ", `\`),
	NewRule(`\\\\(?:\[[^\]\n]*\])?|\\tabularnewline`, string(RowBreak), `\`),
	NewRule(`\\[lc]?dots`, " ..., ", `dots`),
	NewRule(`\\(pi|sigma|gamma|chi|rho|phi|psi)\b`, "$1", `\`),
	NewRule(`\\(?:[a-zA-Z]+|[,;! ])|~`, " ", `\`, "~"),
	NewRule(`\\?[{}$]`, "", "{", "$"),
}

var codeRules = []Rule{
	NewRule(`\bb["'](\\x)`, `"$1`, `\x`),
	NewRule(`\\x([[:xdigit:]]{2})`, " 0x$1", `\x`),
	NewRule(`(?i)</tr>`, string(RowBreak), "</"),
	NewRule(`(?i)</?(?:table|tbody|thead|tr|td|th|b|i|code|pre)\b[^<>\n]*>`, " ", "</"),
	NewRule(`\*\*`, " ", "**"),
	// Verilog, VHDL and Mathematica.
	NewRule(`\b\d+'[hH]([[:xdigit:]])`, "0x$1", "'h", "'H"),
	NewRule(`\b\d+'[bB]([01])`, "0b$1", "'b", "'B"),
	NewRule(`\b\d+'[dD](\d)`, "$1", "'d", "'D"),
	NewRule(`(^|[\s(,>=])[xX]"([[:xdigit:]]+)"`, "$1 0x$2", `x"`, `X"`),
	NewRule(`\b16\^\^`, "0x", "^^"),
	NewRule(`\b2\^\^`, "0b", "^^"),
	// The assembler's db is also a hex number.
	NewRule(`(?m)(^|:)[ \t]*(?:db|DB)[ \t]+(\d\w*[hH]\b|0x|\$)`, "$1 $2", "db ", "DB ", "db\t", "DB\t"),
	// Casts, and the way NumPy prints a scalar.
	NewRule(`\((?:byte|char|short|int|long|u8|u?int\d+_t|unsigned(?: \w+)?)\) *([-\d])`, "$1", "e)", "r)", "t)", "g)", "8)", "d)"),
	NewRule(`\b(?:(?:np|numpy)\.[a-z]+\d+|Integer|byte|uint8|UInt8)\(([-+.\w]+)\)`, "$1", "np.", "numpy.", "r(", "e(", "8("),
	NewRule(`\b(?:np|numpy)\.(True|False)_`, "$1", "e_"),
	NewRule(`\.toU?Byte\(\)| as [ui]\d+\b`, "", "Byte(", " as "),
	// MATLAB's continued lines and page headings, and Excel's first line.
	NewRule(`(?m)([\w,;\[] *)\.\.\.[ \t]*$`, "$1", "..."),
	NewRule(`(?m)^ *Columns? \d+(?: (?:through|and) \d+)?:?[ \t]*$`, "", " Column"),
	NewRule(`^"?sep=.`, "", "sep="),
	// Complex numbers with spaces inside.
	NewRule(`([\d.]) *([-+]) +(`+unsigned+`)[ *]?(?:im|[ijI])\b`, "$1$2${3}i", "+ ", "- "),
	NewRule(`(\.\d*) +([-+][\d.]*\.\d*) *j\b`, "$1${2}j", "j"),
	NewRule(`(\d)[ *]I\b`, "${1}i", " I", "*I"),
}

// nibbleLabels finds a grid's column labels written with a place holder, as in
// ".9 .a .b" or "x9 xA xB". Its row labels are then "9." or "9x".
var nibbleLabels = regexp.MustCompile(`([._x*-])9[ \t|&,;]+[._x*-][aA][ \t|&,;]+[._x*-][bB]\b`)

// yamlList finds a key and the first item of its list.
var yamlList = regexp.MustCompile(`\w:\s*\n *- +\w`)

// Simplify rewrites the markup and the notations for numbers of other
// languages, so that what remains is words, numbers and punctuation. The
// comments must be gone.
func Simplify(s string) string {
	if strings.ContainsAny(s, `\&`) && markup.MatchString(s) {
		s = Rewrite(s, latexRules)
	}
	s = Rewrite(joinLiterals(s), codeRules)
	// The full stop of a sentence that ends in a table.
	if body, ok := strings.CutSuffix(strings.TrimRight(s, " \t\n"), "."); ok && !strings.Contains(body[strings.LastIndexByte(body, '\n')+1:], ".") {
		s = body
	}
	if yamlList.MatchString(s[:min(len(s), 4096)]) {
		s = strings.ReplaceAll(s, "- ", "  ")
	}
	if m := nibbleLabels.FindStringSubmatch(s[:min(len(s), 4096)]); m != nil {
		holder := regexp.QuoteMeta(m[1])
		label := regexp.MustCompile(`(^|[\s|&,;\v])(?:` + holder + `([[:xdigit:]])\b|([[:xdigit:]])` + holder + `([ \t|&,;:]))`)
		s = label.ReplaceAllString(s, "$1$2$3$4")
	}
	return s
}
