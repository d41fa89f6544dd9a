package guess

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// maxProgram bounds the text that is searched for statements.
const maxProgram = 1 << 24

const (
	aValue  = `["']?(?P<value>-?\d\w*)["']?`
	aKey    = `["']?\b(?:\d\w*|default|others)["']?`
	aTarget = `(?P<name>[a-z_]\w*(?:\[[\d: ]+\])?)`
)

// arms match the statements that give one entry of a table, each with a sign that is cheaper to look for.
var arms = []struct {
	sign    string
	pattern func() *regexp.Regexp
}{
	// case 0: return 12;    4'h0: y = 4'hc;    when "0000" => y <= x"c";
	{";", text.Lazily(`(?i)(?:\bcase\s+|\bwhen\s+)?(?P<keys>` + aKey + `(?:\s*(?:,|\||:\s*case\s)\s*` + aKey + `)*)\s*(?::|=>)\s*(?:begin\s+)?(?:return\s+|` + aTarget + `\s*[<:]?=\s*)` +
		aValue + `\s*;(?:\s*break\s*;|\s*end\b(?: *$)?)?`)},
	// x"c" when "0000",    x"c" when a = "0000" else
	{"when", text.Lazily(`(?i)` + aValue + `\s+when\s+\(?(?:\w+(?:\([\w ]+\))?\s*=\s*)?(?P<keys>` + aKey + `(?:\s*\|\s*` + aKey + `)*)\)?\s*(?:,|;|else\b)`)},
	// (a == 4'h0) ? 4'hc :
	{"?", text.Lazily(`\(?\s*\w+\s*==\s*(?P<keys>\d\w*)\s*\)?\s*\?\s*` + aValue + `\s*:`)},
	// assign s[8'h00] = 8'h63;    [0] = 0x63,
	{"=", text.Lazily(`(?m)(?:\bassign\s+)?(?P<name>[a-zA-Z_][\w.]*)?[\[(]\s*(?P<keys>\d\w*)\s*[\])]\s*[<:]?=\s*` + aValue + `[ \t]*(?:[;,]|$|\})`)},
}

var (
	keyToken = text.Lazily(`(?i)\b(?:\d\w*|default|others)`)
	// otherArm matches an arm that the patterns do not cover, such as one with a wildcard.
	otherArm = text.Lazily(`(?i)^\s*(?:(?:case\s|when\s)?\s*["']?\d[^;\n=]*(?::|=>)|.*\bwhen\b[^=]*$|.*==.*\?)`)
	// outerArm matches the end of a text that opens a choice within an arm of another.
	outerArm = text.Lazily(`(?i)\d\w*"?\s*(?::|=>)\s*(?:begin\s+)?(?:case|switch)\b[^;]*$`)
	lastElse = text.Lazily(`^\s*` + aValue + `\s*;`)
)

// findCases returns the tables that are given an entry a statement.
func (r *reader) findCases() (tables []*table) {
	src := string(r.Source)
	for form, arm := range arms {
		isChoice := form < len(arms)-1 // outside a program, assignments are rows like any others
		if len(src) > maxProgram || !isChoice && !r.Program || !strings.Contains(strings.ToLower(src), arm.sign) {
			continue
		}
		pattern := arm.pattern()
		var t *table
		var keys, values []span
		finish := func() {
			if len(keys) >= fewest {
				tables = append(tables, r.caseTable(t, keys, values, isChoice))
			}
		}
		for _, m := range pattern.FindAllStringSubmatchIndex(src, -1) {
			group := func(name string) span {
				if i := pattern.SubexpIndex(name); i >= 0 && m[2*i] >= 0 {
					return text.Between(m[2*i], m[2*i+1])
				}
				return span{}
			}
			if t == nil || r.At(group("name")) != t.name || strings.TrimSpace(src[t.at.End:m[0]]) != "" {
				finish()
				t, keys, values = &table{name: r.At(group("name")), at: text.Between(m[0], m[0])}, nil, nil
			}
			t.at.End = uint32(m[1])
			for _, k := range keyToken().FindAllStringIndex(r.At(group("keys")), -1) {
				from := int(group("keys").Start)
				keys, values = append(keys, text.Between(from+k[0], from+k[1])), append(values, group("value"))
			}
		}
		finish()
	}
	return tables
}

// caseTable completes a table of statements. If they are the arms of a choice, all of them must have been read.
func (r *reader) caseTable(t *table, keys, values []span, isChoice bool) *table {
	if t.size, t.bracketed = len(keys), true; t.name == "" {
		t.name = cmp.Or(r.nameBefore(t.at).name, "cases")
	}
	above := r.Trim(text.Between(max(0, int(t.at.Start)-200), int(t.at.Start)), " \t\n")
	below := r.Trim(text.Between(int(t.at.End), min(int(t.at.End)+200, len(r.Source))), " \t\n")
	next, _, _ := strings.Cut(r.At(below), "\n")
	otherwise := span{}
	if m := lastElse().FindStringSubmatchIndex(r.After(t.at)[:below.End-t.at.End]); m != nil && strings.ContainsAny(r.At(t.at)[t.at.Len()-1:], "eE:") {
		otherwise, t.at.End = text.Between(int(t.at.End)+m[2], int(t.at.End)+m[3]), t.at.End+uint32(m[1])
	}
	isDefault := strings.Contains(strings.ToLower(next), "others") || strings.HasPrefix(next, "default")
	if isChoice && otherwise.Len() == 0 && !isDefault && otherArm().MatchString(next) {
		t.fault = r.Errorf(below, "the case is not of the form of those above it, a number for a number")
	} else if last := r.lineBefore(text.Between(above.End, above.End)); isChoice && !outerArm().MatchString(r.At(above)) && otherArm().MatchString(r.At(last)) {
		t.fault = r.Errorf(last, "the case is not of the form of those below it, a number for a number")
	}
	t.read = func() (functions, error) { return r.readCases(keys, values, otherwise, "") }
	if isChoice && t.fault == nil && outerArm().MatchString(r.At(above)) {
		t.minor, t.read = true, sheet.Noted("the case is nested in another, and may be only a part of a table", t.read)
	}
	return t
}
