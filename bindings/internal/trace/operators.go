package trace

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

var events = map[int]string{
	lua.OP_ADD: "__add", lua.OP_SUB: "__sub", lua.OP_MUL: "__mul", lua.OP_DIV: "__div", lua.OP_MOD: "__mod", lua.OP_POW: "__pow",
}

// splitPair does something to each pair of options. It returns nil if neither value is mixed.
func (t *tracer) splitPair(a, b value, do func(a, b value) value) value {
	switch {
	case isMixed(a):
		return t.splitOne(a, func(a value) value { return do(a, b) })
	case isMixed(b):
		return t.splitOne(b, func(b value) value { return do(a, b) })
	}
	return nil
}

func isString(v value) bool {
	switch v.(type) {
	case lua.LString, *text, word:
		return true
	}
	return false
}

// toNumber returns a number, or the one that a string spells, or else nil.
func (t *tracer) toNumber(v value) value {
	switch v := v.(type) {
	case lua.LNumber, *batch.Node:
		return v
	case lua.LString:
		if x, ok := t.machine.ToNumber(v); ok {
			return lua.LNumber(x)
		}
	case *text:
		return t.parse(v, 10)
	}
	return nil
}

// arithmetic is one of the six binary operators.
func (t *tracer) arithmetic(op int, a, b value) value {
	if x, ok := a.(lua.LNumber); ok {
		if y, ok := b.(lua.LNumber); ok {
			return lua.LNumber(t.apply(op, float64(x), float64(y)))
		}
	}
	if isNumber(a) && isNumber(b) {
		return number(t.applyToNodes(op, t.node(a), t.node(b)))
	}
	if v := t.splitPair(a, b, func(a, b value) value { return t.arithmetic(op, a, b) }); v != nil {
		return v
	}
	isNative := op != lua.OP_MOD && op != lua.OP_POW
	if isNative {
		t.checkCoercion(op, a)
		t.checkCoercion(op, b)
	}
	if x, y := t.toNumber(a), t.toNumber(b); x != nil && y != nil {
		result := t.arithmetic(op, x, y)
		lo, hi := t.node(result).Range()
		if mayBeZero := lo <= 0 && hi >= 0; isNative && mayBeZero && (t.node(x).MayBeSigned() || t.node(y).MayBeSigned()) {
			t.refuse("it mixes strings and negative numbers in arithmetic") // which, unlike other arithmetic, can give -0
		}
		return result
	}
	for _, v := range []value{a, b} {
		if method := t.metamethod(v, events[op]); !isNil(method) && !isString(v) {
			return t.callMetamethod(method, a, b)
		}
	}
	t.fail()
	return nil
}

// checkCoercion checks that numbers have no metamethod for an operator, and strings the one that converts them.
func (t *tracer) checkCoercion(op int, v value) {
	if !isString(v) && !isNumber(v) {
		return
	}
	method := t.metamethod(v, events[op])
	fn, ok := method.(*lua.LFunction)
	converts := ok && t.nameOf(fn) == "string"+events[op]
	if isNumber(v) && !isNil(method) || isString(v) && !converts {
		t.refuse("the arithmetic of strings or numbers has been changed")
	}
}

func (t *tracer) callMetamethod(method value, args ...value) value {
	if !isFunction(method) {
		t.refuse("a metamethod is not a function")
	}
	return t.call(method, args, 1)[0]
}

// apply is arithmetic on constants. The machine's own four operators never give -0.
func (t *tracer) apply(op int, a, b float64) float64 {
	switch op {
	case lua.OP_ADD:
		return a + b + 0
	case lua.OP_SUB:
		return a - b + 0
	case lua.OP_MUL:
		return float64(a*b) + 0
	case lua.OP_DIV:
		return a/b + 0
	case lua.OP_MOD:
		return t.machine.Mod(a, b)
	}
	return t.machine.Binary["pow"](a, b)
}

func (t *tracer) applyToNodes(op int, a, b *batch.Node) *batch.Node {
	switch op {
	case lua.OP_ADD:
		return t.g.Add(a, b)
	case lua.OP_SUB:
		return t.g.Sub(a, b)
	case lua.OP_MUL:
		return t.g.Mul(a, b)
	case lua.OP_DIV:
		return t.g.Div(a, b)
	case lua.OP_MOD:
		return t.g.Mod(a, b)
	}
	return t.g.Pow(t.mathFunc("pow"), a, b)
}

func (t *tracer) negate(v value) value {
	switch v := v.(type) {
	case lua.LNumber:
		return -v
	case *batch.Node:
		return number(t.g.Neg(v))
	}
	if isMixed(v) {
		return t.splitOne(v, t.negate)
	}
	method := t.metamethod(v, "__unm")
	switch {
	case isString(v):
		t.refuse("it negates a string")
	case isNil(method):
		t.fail()
	}
	return t.callMetamethod(method, v)
}

// compare is ==, < or <=, and returns a Boolean.
func (t *tracer) compare(op int, a, b value) value {
	if x, ok := a.(lua.LNumber); ok {
		if y, ok := b.(lua.LNumber); ok {
			return lua.LBool(op != lua.OP_LT && x == y || op != lua.OP_EQ && x < y)
		}
	}
	switch {
	case !isNumber(a) || !isNumber(b):
	case op == lua.OP_EQ:
		return boolean(t.g.Equal(t.node(a), t.node(b)))
	case op == lua.OP_LT:
		return boolean(t.g.Less(t.node(a), t.node(b)))
	default:
		return boolean(t.g.AtMost(t.node(a), t.node(b)))
	}
	if op == lua.OP_EQ && isNil(b) {
		return boolean(t.where(a, isNil))
	}
	if v := t.splitPair(a, b, func(a, b value) value { return t.compare(op, a, b) }); v != nil {
		return v
	}
	kind := representative(a).Type()
	if op == lua.OP_EQ {
		if same := t.rawEqual(a, b); same != lua.LFalse || kind != lua.LTTable && kind != lua.LTUserData {
			return same
		}
	}
	switch {
	case kind != representative(b).Type() && op == lua.OP_EQ:
		return lua.LFalse
	case kind != representative(b).Type():
		t.fail()
	case kind == lua.LTString:
		return t.compareStrings(op, a, b)
	}
	return t.compareObjects(op, a, b)
}

// rawEqual compares two values that are not mixed.
func (t *tracer) rawEqual(a, b value) value {
	switch {
	case isNumber(a) && isNumber(b):
		return t.compare(lua.OP_EQ, a, b)
	case isBoolean(a) && isBoolean(b):
		return boolean(t.g.Equal(t.isTrue(a), t.isTrue(b)))
	case isString(a) && isString(b):
		return t.compareStrings(lua.OP_EQ, a, b)
	}
	return lua.LBool(a == b)
}

func (t *tracer) compareObjects(op int, a, b value) value {
	by := func(event string, a, b value) *batch.Node {
		if method := t.metamethod(a, event); isFunction(method) && method == t.metamethod(b, event) {
			return t.isTrue(t.callMetamethod(method, a, b))
		}
		return nil
	}
	var result *batch.Node
	switch op {
	case lua.OP_EQ:
		if result = by("__eq", a, b); result == nil {
			return lua.LFalse
		}
	case lua.OP_LT:
		result = by("__lt", a, b)
	default:
		if result = by("__le", a, b); result != nil {
			break
		}
		if result = by("__lt", b, a); result != nil {
			result = t.g.Not(result)
		}
	}
	if result == nil {
		t.fail()
	}
	return boolean(result)
}

// lengthOf is the operator #.
func (t *tracer) lengthOf(v value) value {
	switch v := v.(type) {
	case *table:
		return t.length(v)
	case lua.LString:
		return lua.LNumber(len(v))
	case *text:
		return lua.LNumber(len(v.bytes))
	}
	if isString(v) {
		t.refuse("it uses a 64-bit word as a string")
	}
	method := t.metamethod(v, "__len")
	if isNil(method) {
		t.fail()
	}
	return t.callMetamethod(method, v)
}

// mathFunc returns a function of the library math, the same pointer each time.
func (t *tracer) mathFunc(name string) *batch.Func {
	if t.funcs[name] == nil {
		f := batch.Func(t.machine.Binary[name])
		if unary := t.machine.Unary[name]; unary != nil {
			f = func(x, _ float64) float64 { return unary(x) }
		}
		t.funcs[name] = &f
	}
	return t.funcs[name]
}
