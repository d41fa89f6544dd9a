package lua

import (
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

func openDebug(L *glua.LState) {
	library{
		"traceback": debugTraceback, "getinfo": debugGetinfo, "getfenv": debugGetfenv, "setfenv": debugSetfenv,
		"getmetatable": debugGetmetatable, "setmetatable": debugSetmetatable, "sethook": debugSethook,
		"gethook":     func(L *glua.LState) int { return push(L, glua.LNil, glua.LString(""), integer(0)) },
		"getregistry": func(L *glua.LState) int { return push(L, L.G.Registry) },
	}.fill(L.GetGlobal("debug").(*glua.LTable))
}

// debugSethook can only remove the hook, as sandboxes do before they run a chunk.
func debugSethook(L *glua.LState) int {
	if threadArg(L); L.Get(1) != glua.LNil {
		vm.Raise(L, "hooks are not supported")
	}
	return 0
}

// threadArg takes away an optional first argument that is a coroutine, and
// returns the thread meant: nil for a coroutine that has no calls.
func threadArg(L *glua.LState) *glua.LState {
	if L.Get(1).Type() != glua.LTThread {
		return L
	}
	defer L.Remove(1)
	return coroutineArg(L, 1).thread
}

// debugGetinfo gives every field, whichever are asked for, but activelines only for "L".
func debugGetinfo(L *glua.LState) int {
	thread := threadArg(L)
	options := optional(L, 2, stringArg, "")
	if strings.Trim(options, "SlunfL") != "" {
		argError(L, 2, "invalid option")
	}
	info := L.NewTable()
	set := func(name, value string) { info.RawSetString(name, glua.LString(value)) }
	set("namewhat", "")
	line := -1
	fn, isFunction := L.Get(1).(*glua.LFunction)
	if !isFunction {
		level := intArg(L, 1)
		if thread == nil || level < 0 {
			return push(L, glua.LNil)
		}
		level = vm.Level(thread, level)
		var d *glua.Debug
		if d, fn = vm.Frame(thread, level); fn == nil {
			return push(L, glua.LNil)
		}
		if line = d.CurrentLine; calledAs(thread, d) != "" {
			kind, _, _ := strings.Cut(vm.NoteAt(thread, level+1).Origin(0), " ")
			set("name", d.Name)
			set("namewhat", kind)
		}
	}
	what, short, source, first, last := "C", "[C]", "=[C]", -1, -1
	if p := fn.Proto; !fn.IsG {
		what, short, source, first, last = "Lua", p.SourceName, "@"+p.SourceName, p.LineDefined, p.LastLineDefined
		if first == 0 {
			what = "main"
		}
		if strings.HasPrefix(short, `[string "`) {
			source = "=" + short
		}
		if strings.Contains(options, "L") {
			info.RawSetString("activelines", activeLines(L, p))
		}
	}
	set("what", what)
	set("short_src", short)
	set("source", source)
	info.RawSetString("currentline", integer(line))
	info.RawSetString("linedefined", integer(first))
	info.RawSetString("lastlinedefined", integer(last))
	info.RawSetString("nups", integer(len(fn.Upvalues)))
	info.RawSetString("func", fn)
	return push(L, info)
}

func activeLines(L *glua.LState, p *glua.FunctionProto) *glua.LTable {
	lines := L.NewTable()
	// The last instruction is the return that stands for "end".
	for _, line := range append(slices.Clone(p.DbgSourcePositions[:len(p.Code)-1]), p.LastLineDefined) {
		if line > 0 {
			vm.SetIndex(lines, line, glua.LTrue)
		}
	}
	return lines
}

func debugSetfenv(L *glua.LState) int {
	if fn, ok := anyArg(L, 1).(*glua.LFunction); !ok || fn.Env != nil { // a builtin has none, and is shared between states
		L.SetFEnv(L.Get(1), tableArg(L, 2))
	}
	return push(L, L.Get(1))
}

func debugGetfenv(L *glua.LState) int {
	if fn, ok := anyArg(L, 1).(*glua.LFunction); ok && fn.Env == nil {
		return push(L, L.G.Global)
	}
	return push(L, L.GetFEnv(L.Get(1)))
}

func debugGetmetatable(L *glua.LState) int { return push(L, rawMetatable(L, anyArg(L, 1))) }

func debugSetmetatable(L *glua.LState) int {
	meta := anyArg(L, 2)
	if meta != glua.LNil && meta.Type() != glua.LTTable {
		argError(L, 2, "nil or table expected")
	}
	if t, ok := L.Get(1).(*glua.LTable); ok {
		vm.SetMetatable(t, meta)
	} else {
		L.SetMetatable(L.Get(1), meta)
	}
	return push(L, L.Get(1))
}

func debugTraceback(L *glua.LState) int {
	thread, level := threadArg(L), 1
	if thread != L {
		level = 0
	}
	message, ok := vm.ToString(L.Get(1))
	if ok {
		message += "\n"
	} else if L.GetTop() > 0 {
		return push(L, L.Get(1))
	}
	if overflow := hostOf(L).overflow; thread == L && overflow != "" {
		return push(L, glua.LString(message+overflow))
	}
	if thread == nil {
		return push(L, glua.LString(message+"stack traceback:"))
	}
	return push(L, glua.LString(message+traceback(thread, max(optional(L, 2, intArg, level), 0))))
}
