package lua

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cubicgl/cubicgl/lua/internal/syntax"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

// How much of a table Inspect shows.
const (
	lineWidth   = 100
	mostEntries = 100 // of one table
	mostInAll   = 2000
	mostLevels  = 6
)

var namePattern = regexp.MustCompile(`^[A-Za-z_]\w*$`)

func isName(s string) bool { return namePattern.MatchString(s) && !slices.Contains(syntax.Keywords, s) }

// Inspect returns a readable form of v: a table as a constructor with sorted
// keys, cut short if it is large. It honours __tostring, and within a table
// prefers the metamethod __brief; either may raise an error.
func Inspect(L *glua.LState, v glua.LValue) string {
	return (&inspector{L: L}).value(v, "")
}

type inspector struct {
	L     *glua.LState
	open  []*glua.LTable
	shown int
}

func (in *inspector) value(v glua.LValue, indent string) string {
	if method := in.L.GetMetaField(v, "__brief"); method != glua.LNil && len(in.open) > 0 {
		return vm.Call1(in.L, method, v).String()
	}
	switch v := v.(type) {
	case glua.LString:
		return quote(string(v))
	case glua.LNumber:
		if x := float64(v); x == math.Trunc(x) && math.Abs(x) <= 1<<53 {
			return strconv.FormatFloat(x, 'f', 0, 64) // every digit of a seed or an index
		}
	case *glua.LTable:
		if in.L.GetMetaField(v, "__tostring") == glua.LNil {
			return in.table(v, indent)
		}
	}
	return strings.ReplaceAll(text(in.L, v).String(), "\n", "\n"+indent)
}

// quote returns a Lua literal for s.
func quote(s string) string {
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if i := strings.IndexRune("\"\\\n\r\t", r); i >= 0 {
			out.WriteString(`\` + `"\nrt`[i:i+1])
		} else if r != utf8.RuneError && strconv.IsPrint(r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, `\%03d`, s[0])
			size = 1
		}
		s = s[size:]
	}
	return `"` + out.String() + `"`
}

func (in *inspector) table(t *glua.LTable, indent string) string {
	if slices.Contains(in.open, t) {
		return "<cycle>"
	}
	if len(in.open) == mostLevels || in.shown > mostInAll {
		return "{...}"
	}
	in.open = append(in.open, t)
	defer func() { in.open = in.open[:len(in.open)-1] }()

	inner := indent + "  "
	length, keys := layout(t)
	var items []string
	for i := range min(length+len(keys), mostEntries) {
		if in.shown++; i < length {
			items = append(items, in.value(Index(t, i+1), inner))
		} else {
			key := keys[i-length]
			items = append(items, in.key(key, inner)+" = "+in.value(vm.Get(t, key), inner))
		}
	}
	if more := length + len(keys) - len(items); more > 0 {
		items = append(items, fmt.Sprintf("... %d more", more))
	}
	if line := strings.Join(items, ", "); len(indent)+len(line) < lineWidth-20 && !strings.Contains(line, "\n") {
		return "{" + line + "}"
	}
	if len(keys) == 0 {
		items = fillLines(items, lineWidth-len(inner))
	}
	return "{\n" + inner + strings.Join(items, ",\n"+inner) + "\n" + indent + "}"
}

// layout returns the length of t's list part, and its other keys in order.
func layout(t *glua.LTable) (length int, keys []glua.LValue) {
	for Index(t, length+1) != glua.LNil {
		length++
	}
	vm.Each(t, func(k, _ glua.LValue) {
		x, _ := k.(glua.LNumber)
		if inList := x >= 1 && x <= glua.LNumber(length) && x == glua.LNumber(int(x)); !inList {
			keys = append(keys, k)
		}
	})
	slices.SortStableFunc(keys, func(a, b glua.LValue) int {
		x, _ := a.(glua.LNumber)
		y, _ := b.(glua.LNumber)
		s, _ := a.(glua.LString)
		t, _ := b.(glua.LString)
		return cmp.Or(cmp.Compare(a.Type(), b.Type()), cmp.Compare(x, y), cmp.Compare(s, t))
	})
	return length, keys
}

func (in *inspector) key(k glua.LValue, indent string) string {
	if s, ok := k.(glua.LString); ok && isName(string(s)) {
		return string(s)
	}
	return "[" + in.value(k, indent) + "]"
}

// fillLines joins short items into lines.
func fillLines(items []string, width int) (lines []string) {
	for _, item := range items {
		last := len(lines) - 1
		if last >= 0 && len(lines[last])+len(item)+3 <= width && !strings.ContainsAny(lines[last]+item, "{\n") {
			lines[last] += ", " + item
		} else {
			lines = append(lines, item)
		}
	}
	return lines
}
