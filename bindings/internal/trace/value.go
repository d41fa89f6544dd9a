package trace

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

// A value is what a Lua variable holds, at all the points of the present way.
//
// If that is the same at each, it is nil, a Boolean, number, string, Go function
// or userdata of gopher-lua, or a *table or a *closure. If not, it is a number as a
// *batch.Node, a truth, a *text, a word or a *choice, or else it is lost.
type value interface{}

// A truth is a Boolean that depends on the point.
type truth struct{ *batch.Node }

// A closure is a Lua function. Its upvalues never change, since a variable that does lives in a table.
type closure struct {
	proto    *lua.FunctionProto
	upvalues []value
	env      *table
	real     *lua.LFunction // nil if the traced call made it
}

// A choice is one of several values of different types or identities. On the
// way that made it, exactly one of their conditions holds at each point.
type choice struct {
	options []option
	// A choice that a lookup made remembers it, and the place of the value among its others.
	from  *lookup
	class *batch.Node
}

type option struct {
	when  *batch.Node
	value value
}

// lost stands for a choice of too many options. It is often in a register that is never read again.
type lost struct{}

const maxOptions = 300

// load returns the value for one of the Lua state.
func (t *tracer) load(v lua.LValue) value {
	switch v := v.(type) {
	case *lua.LTable:
		if t.imported[v] == nil {
			t.imported[v] = t.outerTable(v)
		}
	case *lua.LFunction:
		if v.IsG {
			return v
		}
		if t.imported[v] == nil {
			t.imported[v] = &closure{real: v, upvalues: make([]value, len(v.Upvalues))}
		}
	default:
		return v
	}
	return t.imported[v]
}

// export returns the value that the Lua state has for v, or nil if it has none.
func export(v value) lua.LValue {
	switch v := v.(type) {
	case *table:
		if v.real != nil {
			return v.real
		}
	case *closure:
		if v.real != nil {
			return v.real
		}
	case lua.LValue:
		return v
	}
	return nil
}

// varies reports whether v depends on the point.
func varies(v value) bool {
	switch v.(type) {
	case lua.LNumber, *table, *closure, lua.LValue:
		return false
	}
	return true
}

// identical is ==, but that it tells 0 from -0 and takes NaN for itself.
func identical(a, b value) bool {
	if x, ok := a.(lua.LNumber); ok {
		y, ok := b.(lua.LNumber)
		return ok && math.Float64bits(float64(x)) == math.Float64bits(float64(y))
	}
	return a == b
}

func isNumber(v value) bool {
	switch v.(type) {
	case lua.LNumber, *batch.Node:
		return true
	}
	return false
}

func isBoolean(v value) bool {
	switch v.(type) {
	case lua.LBool, truth:
		return true
	}
	return false
}

// node returns the node of a number.
func (t *tracer) node(v value) *batch.Node {
	if x, ok := v.(lua.LNumber); ok {
		return t.g.Const(float64(x))
	}
	return v.(*batch.Node)
}

func (t *tracer) constant(k int) *batch.Node { return t.g.Const(float64(k)) }

func number(n *batch.Node) value {
	if x, ok := n.Constant(); ok {
		return lua.LNumber(x)
	}
	return n
}

func boolean(n *batch.Node) value {
	if x, ok := n.Constant(); ok {
		return lua.LBool(x == 1)
	}
	return truth{n}
}

// where returns the points at which v passes a test, which must not depend on the point itself.
func (t *tracer) where(v value, test func(value) bool) *batch.Node {
	c, ok := v.(*choice)
	if !ok {
		return t.g.Bool(test(t.usable(v)))
	}
	if !slices.ContainsFunc(c.options, func(o option) bool { return !test(o.value) }) {
		return t.g.Bool(true)
	}
	passes := t.g.Bool(false)
	for _, o := range c.options {
		if test(o.value) {
			passes = t.g.Or(passes, o.when)
		}
	}
	return passes
}

func isNil(v value) bool { return v == lua.LNil }

// isTrue returns the points at which v is neither nil nor false.
func (t *tracer) isTrue(v value) *batch.Node {
	switch v := v.(type) {
	case truth:
		return v.Node
	case *choice:
		isFalse := t.g.Bool(false)
		for _, o := range v.options {
			isFalse = t.g.Or(isFalse, t.g.And(o.when, t.g.Not(t.isTrue(o.value))))
		}
		return t.g.Not(isFalse)
	}
	return t.g.Bool(t.usable(v) != lua.LNil && v != lua.LFalse)
}

// given returns what v is on a way where it has been found true, or false.
func given(v value, isTrue bool) value {
	switch v := v.(type) {
	case truth:
		return lua.LBool(isTrue)
	case *choice:
		var options []option
		for _, o := range v.options {
			if o.value = given(o.value, isTrue); (o.value != lua.LNil && o.value != lua.LFalse) == isTrue {
				options = append(options, o)
			}
		}
		if len(options) > 0 {
			return oneOf(options)
		}
	}
	return v
}

func oneOf(options []option) value {
	switch {
	case len(options) == 1:
		return options[0].value
	case len(options) > maxOptions:
		return lost{}
	}
	return &choice{options: options}
}

func (t *tracer) usable(v value) value {
	if v == (lost{}) {
		t.refuse("a value is one of more than %d tables, functions or strings, depending on x", maxOptions)
	}
	return v
}

func (t *tracer) optionsOf(v value) []option {
	if c, ok := v.(*choice); ok {
		return c.options
	}
	return []option{{t.g.Bool(true), v}}
}

// blend is merge for two values of one type, if a single value can hold both. If not it returns nil.
func (t *tracer) blend(s *batch.Node, a, b value) value {
	switch {
	case identical(a, b):
		return a
	case isNumber(a) && isNumber(b):
		return number(t.g.Select(s, t.node(a), t.node(b)))
	case isBoolean(a) && isBoolean(b):
		return boolean(t.g.Select(s, t.isTrue(a), t.isTrue(b)))
	}
	if v := t.blendWords(s, a, b); v != nil {
		return v
	}
	return t.blendTexts(s, a, b)
}

// merge returns the value that is a where s holds, and b elsewhere.
func (t *tracer) merge(s *batch.Node, a, b value) value {
	switch {
	case s.Is(1):
		return a
	case s.Is(0):
		return b
	case a == (lost{}) || b == (lost{}):
		return lost{}
	}
	if v := t.blend(s, a, b); v != nil {
		return v
	}
	var options []option
	rest := slices.Clone(t.optionsOf(b))
	for _, o := range t.optionsOf(a) {
		t.spend(1 + len(rest)/4)
		merged := option{t.g.And(s, o.when), o.value}
		for i, other := range rest {
			if v := t.blend(s, o.value, other.value); v != nil {
				merged, rest = option{t.g.Select(s, o.when, other.when), v}, slices.Delete(rest, i, i+1)
				break
			}
		}
		options = append(options, merged)
	}
	for _, o := range rest {
		options = append(options, option{t.g.And(t.g.Not(s), o.when), o.value})
	}
	return oneOf(options)
}

// mergeLists merges the results of two ways through a call.
func (t *tracer) mergeLists(s *batch.Node, a, b []value) []value {
	if len(a) != len(b) {
		t.refuse("the number of results depends on x")
	}
	merged := make([]value, len(a))
	for i := range merged {
		merged[i] = t.merge(s, a[i], b[i])
	}
	return merged
}

// all asks a call for every result.
const all = -1

// fitted returns want values, with nils for those that are missing.
func fitted(values []value, want int) []value {
	if want == all {
		return values
	}
	values = slices.Clip(values[:min(want, len(values))])
	for len(values) < want {
		values = append(values, lua.LNil)
	}
	return values
}
