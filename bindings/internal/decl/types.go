package decl

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	host "github.com/cubicgl/cubicgl/lua"
)

// MaxExact is the largest integer that survives as a Lua or JSON number.
const MaxExact = 1<<53 - 1

// A Type says which Lua values a parameter takes. Nothing is converted
// silently: "3" is no number and 2.7 is no integer.
type Type struct {
	Lua    string // the LuaLS annotation
	Want   string // for errors: "an integer from 1 to 4"
	Accept func(v lua.LValue) bool
	// Explain, if not nil, describes a refused value better than Describe does.
	Explain func(v lua.LValue) string
}

// Check returns an error that says what was wanted and what came, or nil.
func (t Type) Check(v lua.LValue) error {
	if t.Accept(v) {
		return nil
	}
	return fmt.Errorf("want %s, got %s", t.Want, t.explain(v))
}

func (t Type) explain(v lua.LValue) string {
	if t.Explain != nil {
		return t.Explain(v)
	}
	return Describe(v)
}

func plain(kind lua.LValueType, want string) Type {
	return Type{Lua: kind.String(), Want: want, Accept: func(v lua.LValue) bool { return v.Type() == kind }}
}

// The types that take no arguments.
var (
	Bool     = plain(lua.LTBool, "true or false")
	String   = plain(lua.LTString, "a string")
	Table    = plain(lua.LTTable, "a table")
	Function = plain(lua.LTFunction, "a function")
	Any      = Type{Lua: "any", Want: "a value", Accept: func(lua.LValue) bool { return true }}
	Integer  = Int(-MaxExact, MaxExact)
	Real     = Number(math.Inf(-1), math.Inf(1))
	Positive = Type{Lua: "number", Want: "a number above 0", Accept: func(v lua.LValue) bool {
		return Real.Accept(v) && v.(lua.LNumber) > 0
	}}
)

// Int takes the integers from low to high. Use MaxExact for no bound.
func Int(low, high int64) Type {
	high = min(high, MaxExact)
	t := Type{Lua: "integer", Want: fmt.Sprintf("an integer from %d to %d", low, high)}
	switch {
	case low <= -MaxExact && high == MaxExact:
		t.Want = "an integer"
	case high == MaxExact:
		t.Want = fmt.Sprintf("an integer from %d to 2^53 - 1", low)
	}
	t.Accept = func(v lua.LValue) bool {
		n, ok := v.(lua.LNumber)
		x := float64(n)
		return ok && x == math.Trunc(x) && x >= float64(low) && x <= float64(high)
	}
	return t
}

// Number takes the finite numbers from low to high. Use an infinity for no bound.
func Number(low, high float64) Type {
	t := Type{Lua: "number", Want: fmt.Sprintf("a number from %g to %g", low, high)}
	switch {
	case math.IsInf(low, -1) && math.IsInf(high, 1):
		t.Want = "a finite number"
	case math.IsInf(high, 1):
		t.Want = fmt.Sprintf("a finite number of at least %g", low)
	}
	t.Accept = func(v lua.LValue) bool {
		n, ok := v.(lua.LNumber)
		x := float64(n)
		return ok && x >= low && x <= high && !math.IsInf(x, 0)
	}
	return t
}

// Enum takes one of the given strings.
func Enum(choices ...string) Type {
	quoted := make([]string, len(choices))
	for i, c := range choices {
		quoted[i] = strconv.Quote(c)
	}
	return Type{Lua: strings.Join(quoted, "|"), Want: "one of " + strings.Join(quoted, ", "),
		Accept: func(v lua.LValue) bool {
			s, ok := v.(lua.LString)
			return ok && slices.Contains(choices, string(s))
		}}
}

// Object takes the objects of the named Class.
func Object(name string) Type {
	return Type{Lua: "gl." + name, Want: withArticle(name), Accept: func(v lua.LValue) bool {
		k, _ := objectOf(v)
		return k != nil && k.name == name
	}}
}

// OneOf takes what any of the given types takes.
func OneOf(types ...Type) Type {
	var names, wants []string
	var explain func(lua.LValue) string
	for _, t := range types {
		names, wants = append(names, t.Lua), append(wants, t.Want)
		if t.Explain != nil {
			explain = t.Explain
		}
	}
	return Type{Lua: strings.Join(names, "|"), Want: strings.Join(wants, " or "), Explain: explain,
		Accept: func(v lua.LValue) bool {
			return slices.ContainsFunc(types, func(t Type) bool { return t.Accept(v) })
		}}
}

// List takes a table with the keys 1..n and no others, whose entries are of the given type.
func List(entry Type) Type {
	name := entry.Lua
	if strings.Contains(name, "|") {
		name = "(" + name + ")"
	}
	fault := func(v lua.LValue) string {
		t, ok := v.(*lua.LTable)
		if !ok {
			return Describe(v)
		}
		entries, ok := Entries(t)
		if !ok {
			return "a table with gaps, or with keys other than 1, 2, 3..."
		}
		for i, e := range entries {
			if !entry.Accept(e) {
				return fmt.Sprintf("a list whose entry %d is %s", i+1, entry.explain(e))
			}
		}
		return ""
	}
	return Type{Lua: name + "[]", Want: "a list (each entry " + entry.Want + ")", Explain: fault,
		Accept: func(v lua.LValue) bool { return fault(v) == "" }}
}

// Entries returns t[1], ..., t[n], and whether these are all that t holds.
func Entries(t *lua.LTable) ([]lua.LValue, bool) {
	count := 0
	t.ForEach(func(_, _ lua.LValue) { count++ })
	entries := make([]lua.LValue, 0, count)
	for i := 1; i <= count; i++ {
		v := host.Index(t, i)
		if v == lua.LNil {
			return entries, false
		}
		entries = append(entries, v)
	}
	return entries, true
}

// Describe names a Lua value for an error message: `2.7`, `the string "3"`, `a Poly`.
func Describe(v lua.LValue) string {
	switch v := v.(type) {
	case *lua.LNilType, lua.LBool:
		return v.String()
	case lua.LNumber:
		return formatNumber(float64(v), -1)
	case lua.LString:
		if len(v) > 40 {
			return fmt.Sprintf("the string %.40q...", string(v))
		}
		return fmt.Sprintf("the string %q", string(v))
	case *lua.LTable:
		if r := resultOf(v); r != nil {
			return withArticle(r.Name)
		}
	}
	if k, _ := objectOf(v); k != nil {
		return withArticle(k.name)
	}
	return "a " + v.Type().String()
}

// TypeName returns the class of an object or record, or else the Lua type.
func TypeName(v lua.LValue) string {
	if k, _ := objectOf(v); k != nil {
		return k.name
	}
	if t, ok := v.(*lua.LTable); ok && resultOf(t) != nil {
		return resultOf(t).Name
	}
	return v.Type().String()
}

func withArticle(noun string) string {
	if strings.ContainsRune("AEIO", rune(noun[0])) {
		return "an " + noun
	}
	return "a " + noun
}

// formatNumber writes an integer in full, and any other number to the given
// significant digits (-1 for as many as tell it from its neighbours).
func formatNumber(x float64, digits int) string {
	if x == math.Trunc(x) && math.Abs(x) <= MaxExact+1 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}
