package trace

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

// mostCalls bounds the table of one call of a pure function.
const mostCalls = 1 << 16

// tabulate calls a pure function at each value of the one integer that its
// arguments depend on, as in digits:sub(i, i + 1). It returns nil if it cannot.
func (t *tracer) tabulate(fn *lua.LFunction, args arguments, want int) []value {
	at := slices.IndexFunc(args, isNotPlain)
	var source *batch.Node
	switch v := args[at].(type) {
	case truth:
		either := &choice{options: []option{{v.Node, lua.LTrue}, {t.g.Not(v.Node), lua.LFalse}}}
		return t.split(either, func(v value) []value { return t.callGo(fn, args.with(at, v), want) })
	case *batch.Node:
		source = v
	case *text:
		source = v.bytes[slices.IndexFunc(v.bytes, func(b *batch.Node) bool { return varies(number(b)) })]
	default:
		return nil
	}
	first, last, ok := wholeRange(source, mostCalls)
	if !ok {
		return nil
	}
	rows := make([][]value, last-first+1) // nil where the call fails
	for i := range rows {
		plain := slices.Clone(args)
		for j, arg := range args {
			if plain[j] = substitute(arg, source, float64(first+i)); plain[j] == nil {
				return nil
			}
		}
		if values, ok := t.callReal(fn, plain); ok {
			rows[i] = results(fitted(values, want)...)
		}
	}
	return t.pickRow(t.g.Sub(source, t.constant(first)), rows)
}

// substitute returns the plain value that v has where source is x, or nil if that does not settle it.
func substitute(v value, source *batch.Node, x float64) value {
	switch v := v.(type) {
	case *batch.Node:
		if offset, ok := v.OffsetFrom(source); ok {
			return lua.LNumber(x + offset)
		}
	case *text:
		plain := make([]byte, len(v.bytes))
		for i, n := range v.bytes {
			b, ok := substitute(number(n), source, x).(lua.LNumber)
			if !ok {
				return nil
			}
			plain[i] = byte(b)
		}
		return lua.LString(plain)
	}
	if isNotPlain(v) {
		return nil
	}
	return v
}

// pickRow returns rows[index], and fails where that is nil.
func (t *tracer) pickRow(index *batch.Node, rows [][]value) []value {
	var some []value
	fails := make([]value, len(rows))
	for i, row := range rows {
		if fails[i] = lua.LBool(row == nil); row == nil {
			continue
		}
		if some != nil && len(row) != len(some) {
			t.refuse("the number of results depends on x")
		}
		some = row
	}
	t.failWhere(t.isTrue(t.pick(index, fails)))
	values := results(some...)
	for j := range values {
		column := slices.Repeat(some[j:j+1], len(rows))
		for i, row := range rows {
			if row != nil {
				column[i] = row[j]
			}
		}
		values[j] = t.pick(index, column)
	}
	return values
}
