package trace

import (
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

// baseLibrary has the basic functions, the operators that are calls, and the library table.
func baseLibrary() map[string]builtin {
	operator := func(op int) builtin {
		return builtin{run: func(t *tracer, args arguments) []value { return results(t.arithmetic(op, args[0], args[1])) }}
	}
	return map[string]builtin{
		"%": operator(lua.OP_MOD), "^": operator(lua.OP_POW), "..": {run: (*tracer).concat},
		"#": {inspects: 1, run: func(t *tracer, args arguments) []value { return results(t.lengthOf(args[0])) }},

		"error": {run: func(t *tracer, _ arguments) []value { t.fail(); return nil }},
		"assert": {run: func(t *tracer, args arguments) []value {
			t.require(t.isTrue(t.anyArg(args, 1)))
			return args.with(0, given(args[0], true))
		}},
		"type": {inspects: 1, run: func(t *tracer, args arguments) []value {
			return results(lua.LString(representative(t.anyArg(args, 1)).Type().String()))
		}},
		"require":       {inspects: 1, run: (*tracer).loadedModule},
		"string.gmatch": {inspects: 2, run: (*tracer).gmatch},
		"select":        {inspects: 1, run: (*tracer).selectValues},
		"unpack":        {inspects: 3, run: (*tracer).unpack},

		"pairs": {inspects: 1, run: func(t *tracer, args arguments) []value {
			return results(t.named("next"), t.tableArg(args, 1), lua.LNil)
		}},
		"next": {inspects: 2, run: func(t *tracer, args arguments) []value { return t.next(t.tableArg(args, 1), args.at(2)) }},
		"ipairs": {inspects: 1, run: func(t *tracer, args arguments) []value {
			return results(t.named("ipairs step"), t.tableArg(args, 1), lua.LNumber(0))
		}},
		"ipairs step": {inspects: 2}, // callGo has it, since it needs to know how many results are wanted

		"rawget": {inspects: 1, run: func(t *tracer, args arguments) []value {
			return results(t.rawGet(t.tableArg(args, 1), t.anyArg(args, 2)))
		}},
		"rawset": {inspects: 1, run: func(t *tracer, args arguments) []value {
			t.rawSet(t.tableArg(args, 1), t.anyArg(args, 2), t.anyArg(args, 3))
			return args[:1]
		}},
		"rawequal": {inspects: 2, run: func(t *tracer, args arguments) []value {
			return results(t.rawEqual(t.anyArg(args, 1), t.anyArg(args, 2)))
		}},
		"getmetatable": {inspects: 1, run: (*tracer).getMetatable},
		"setmetatable": {inspects: 2, run: (*tracer).setMetatable},

		"table.getn":   {inspects: 1, run: func(t *tracer, args arguments) []value { return results(t.length(t.tableArg(args, 1))) }},
		"table.insert": {inspects: 1, run: (*tracer).insert},
		"table.remove": {inspects: 2, run: (*tracer).remove},
		"table.sort":   {inspects: 2, run: (*tracer).sort},
		"table.concat": {inspects: 4, run: (*tracer).concatList},
	}
}

// truncated returns a whole argument as the libraries read it, or else something as far out of range.
func truncated(x float64) int {
	const limit = math.MaxInt32
	if math.IsNaN(x) {
		return -limit
	}
	return int(max(-limit, min(limit, x)))
}

func (t *tracer) selectValues(args arguments) []value {
	count := len(args) - 1
	if s, ok := args.at(1).(lua.LString); ok && strings.HasPrefix(string(s), "#") {
		return results(lua.LNumber(count))
	}
	i := t.intArg(args, 1)
	if i < 0 {
		i += count + 1
	}
	if i < 1 {
		t.fail()
	}
	return args[min(i, len(args)):]
}

// loadedModule is require, for a module that is a table and has been loaded.
func (t *tracer) loadedModule(args arguments) []value {
	loaded, ok := t.load(t.L.G.Registry.RawGetString("_LOADED")).(*table)
	if name, isName := args.at(1).(lua.LString); ok && isName {
		if module, ok := t.rawGet(loaded, name).(*table); ok {
			return results(module)
		}
	}
	return nil
}

func (t *tracer) unpack(args arguments) []value {
	tb := t.tableArg(args, 1)
	first, last := t.optionalInt(args, 2, one), t.optionalInt(args, 3, t.fixedLength(tb))
	return t.slice(tb, first, last)
}

// slice returns the entries from first to last.
func (t *tracer) slice(tb *table, first, last int) []value {
	if last < first {
		return results()
	}
	if last-first >= maxNodes/2 || max(-first, last) == math.MaxInt32 {
		t.refuse("it reads too long a list")
	}
	return t.entries(tb, first, last)
}

// ipairsStep is the function that ipairs gives.
func (t *tracer) ipairsStep(args arguments, want int) []value {
	i := lua.LNumber(t.intArg(args, 2) + 1)
	entry := func(v value) []value {
		if isNil(v) {
			return fitted(results(), want)
		}
		return fitted(results(i, v), want)
	}
	v := t.rawGet(t.tableArg(args, 1), i)
	if isNil(v) || isPresent(v) {
		return entry(v)
	}
	return t.split(v, entry)
}

func (t *tracer) getMetatable(args arguments) []value {
	tb, ok := t.anyArg(args, 1).(*table)
	if !ok || tb.isPoint {
		return nil
	}
	if shown := t.metamethod(tb, "__metatable"); !isNil(shown) {
		return results(shown)
	}
	return results(t.read(tb.meta))
}

func (t *tracer) setMetatable(args arguments) []value {
	tb, meta := t.tableArg(args, 1), t.anyArg(args, 2)
	if tb.isPoint {
		return nil
	}
	if _, isTable := meta.(*table); !isTable && !isNil(meta) || !isNil(t.metamethod(tb, "__metatable")) {
		t.fail()
	}
	tb.meta.written = t.at
	t.write(tb.meta, meta)
	return args[:1]
}

func (t *tracer) insert(args arguments) []value {
	tb := t.tableArg(args, 1)
	switch len(args) {
	case 2:
		t.rawSet(tb, t.arithmetic(lua.OP_ADD, t.length(tb), lua.LNumber(1)), args[1])
	case 3:
		if varies(args[1]) {
			return nil
		}
		at, end := t.intArg(args, 2), t.fixedLength(tb)()+1
		for i, v := range t.slice(tb, at, end-1) {
			t.rawSet(tb, lua.LNumber(at+i+1), v)
		}
		if at > end { // which may be beyond the range of intArg
			return nil
		}
		t.rawSet(tb, lua.LNumber(at), args[2])
	default:
		t.fail()
	}
	return results()
}

func (t *tracer) remove(args arguments) []value {
	tb := t.tableArg(args, 1)
	n := t.fixedLength(tb)()
	at := t.optionalInt(args, 2, func() int { return n })
	if at < 1 || at > n {
		return results()
	}
	entries := t.slice(tb, at, n)
	for i, v := range append(entries[1:], lua.LNil) {
		t.rawSet(tb, lua.LNumber(at+i), v)
	}
	return entries[:1]
}

// sort handles numbers in their usual order, where it does not matter how they are sorted.
func (t *tracer) sort(args arguments) []value {
	tb := t.tableArg(args, 1)
	var sorted []*batch.Node
	for _, v := range t.slice(tb, 1, t.fixedLength(tb)()) {
		if !isNumber(v) || !t.node(v).IsFinite() || t.node(v).MayBeNegativeZero() {
			return nil
		}
		rest := t.node(v)
		for i, n := range sorted {
			t.spend(8)
			less := t.g.Less(rest, n)
			sorted[i], rest = t.g.Select(less, rest, n), t.g.Select(less, n, rest)
		}
		sorted = append(sorted, rest)
	}
	if !isNil(args.at(2)) {
		return nil
	}
	for i, n := range sorted {
		t.rawSet(tb, lua.LNumber(i+1), number(n))
	}
	return results()
}
