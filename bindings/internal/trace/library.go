package trace

import (
	"maps"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

// A builtin says how to trace a Go function.
type builtin struct {
	// run gives the results, or Go's nil if it cannot for these arguments. It may be absent.
	run func(t *tracer, args arguments) []value
	// A pure function of constants is simply called, and is tabulated for one argument with few values.
	pure bool
	// inspects is how many of the first arguments must not be mixed.
	inspects   int
	takesWords bool // a word that may or may not be a number need not be split
}

const everyArgument = 1 << 30

// builtins are those that the tracer knows, by name. Its files add to it.
var builtins = map[string]builtin{}

type runs = map[string]func(*tracer, arguments) []value

func define(kind builtin, functions runs) {
	for name, run := range functions {
		kind.run = run
		builtins[name] = kind
	}
}

// arguments are those of a call of a Go function.
type arguments []value

// at returns argument i, counted from 1.
func (a arguments) at(i int) value {
	if i > len(a) {
		return lua.LNil
	}
	return a[i-1]
}

func results(values ...value) []value { return append([]value{}, values...) }

// nameOf returns the name of a Go function, or "".
func (t *tracer) nameOf(fn *lua.LFunction) string {
	if name, ok := t.names.RawGetH(fn).(lua.LString); ok {
		return string(name)
	}
	return glName(fn)
}

func (t *tracer) callGo(fn *lua.LFunction, args arguments, want int) []value {
	name := t.nameOf(fn)
	if name == "pcall" && len(args) > 0 {
		t.protected++
		defer func() { t.protected-- }()
		return fitted(append([]value{lua.LTrue}, t.call(args[0], args[1:], max(want-1, min(want, 0)))...), want)
	}
	if matches := t.matches[fn]; matches != nil {
		return t.nextMatch(matches, want)
	}
	b, known := builtins[name]
	switch {
	case name == "":
		t.refuse("it calls a Go function")
	case !known:
		t.refuse("it calls %s", name)
	}
	for i, arg := range args[:min(b.inspects, len(args))] {
		if _, isWord := arg.(word); isMixed(arg) && !(isWord && b.takesWords) {
			return t.split(arg, func(arg value) []value { return t.callGo(fn, args.with(i, arg), want) })
		}
	}
	if name == "ipairs step" {
		return t.ipairsStep(args, want)
	}
	if b.pure && !slices.ContainsFunc(args, isNotPlain) {
		values, ok := t.callReal(fn, args)
		if !ok {
			t.fail()
		}
		return fitted(values, want)
	}
	if b.run != nil {
		if values := b.run(t, args); values != nil {
			return fitted(values, want)
		}
	}
	if b.pure {
		if values := t.tabulate(fn, args, want); values != nil {
			return values
		}
	}
	t.refuse("it calls %s on values that the compiler cannot follow", name)
	return nil
}

// with returns a copy with one argument, counted from 0, replaced.
func (a arguments) with(i int, v value) arguments {
	a = slices.Clone(a)
	a[i] = v
	return a
}

// isNotPlain reports whether a pure function cannot simply be given v.
func isNotPlain(v value) bool {
	switch v.(type) {
	case lua.LNumber, lua.LString, lua.LBool, *lua.LNilType:
		return false
	}
	return !isConstantObject(v)
}

// callReal calls a pure function on plain values. It is not ok if that raises an error.
func (t *tracer) callReal(fn *lua.LFunction, args arguments) (values []value, ok bool) {
	if t.scratch == nil {
		t.scratch = lua.NewState(lua.Options{SkipOpenLibs: true, CallStackSize: 64, RegistrySize: 256, RegistryMaxSize: 1 << 22})
		t.scratch.SetContext(t.ctx)
	}
	S := t.scratch
	defer S.SetTop(0)
	S.Push(fn)
	for _, arg := range args {
		S.Push(arg.(lua.LValue))
	}
	t.spend(8)
	if S.PCall(len(args), lua.MultRet, nil) != nil {
		t.spend(1024) // which notices if the context has ended
		return nil, false
	}
	values = make([]value, S.GetTop())
	for i := range values {
		values[i] = S.Get(i + 1)
		if s, ok := values[i].(lua.LString); ok {
			t.spend(len(s) / 4)
		} else if S.Get(i+1).Type() == lua.LTTable {
			t.refuse("it calls %s", t.nameOf(fn))
		}
	}
	return values, true
}

// numberArg returns an argument that is a number, or a string that spells one.
func (t *tracer) numberArg(args arguments, i int) *batch.Node {
	x := t.toNumber(args.at(i))
	if x == nil {
		t.fail()
	}
	return t.node(x)
}

// intArg returns a whole argument that does not depend on x.
func (t *tracer) intArg(args arguments, i int) int {
	x, isConstant := t.numberArg(args, i).Constant()
	if !isConstant {
		t.refuse("a position or count depends on x")
	}
	return truncated(x)
}

func (t *tracer) optionalInt(args arguments, i int, fallback func() int) int {
	if isNil(args.at(i)) {
		return fallback()
	}
	return t.intArg(args, i)
}

func one() int { return 1 }

func (t *tracer) tableArg(args arguments, i int) *table {
	tb, ok := args.at(i).(*table)
	if !ok {
		t.fail()
	}
	return tb
}

func (t *tracer) anyArg(args arguments, i int) value {
	if i > len(args) {
		t.fail()
	}
	return args[i-1]
}

// fixedLength returns a function that gives a length that does not depend on x.
func (t *tracer) fixedLength(tb *table) func() int {
	return func() int {
		n, ok := t.length(tb).(lua.LNumber)
		if !ok {
			t.refuse("the length of a list depends on x")
		}
		return int(n)
	}
}

// named returns the Go function of that name.
func (t *tracer) named(name string) (found value) {
	if found = t.imported[lua.LString(name)]; found == nil {
		t.machine.Each(t.names, func(fn, its lua.LValue) {
			if its == lua.LString(name) {
				found = fn
			}
		})
		t.imported[lua.LString(name)] = found
	}
	return found
}

func init() {
	pure := builtin{pure: true, inspects: everyArgument}
	for name := range strings.FieldsSeq(`math.frexp math.ldexp bit.tohex bit64.tohex string.rep string.format
		string.lower string.upper string.find string.match string.gsub`) {
		builtins[name] = pure
	}
	for _, library := range []runs{mathLibrary(), bitLibrary(), textLibrary()} {
		define(pure, library)
	}
	pure.takesWords = true
	define(pure, wordLibrary())
	maps.Copy(builtins, baseLibrary())
}
