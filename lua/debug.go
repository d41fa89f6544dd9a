package lua

import (
	"strings"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

func openDebug(L *glua.LState) {
	lib := L.GetGlobal("debug").(*glua.LTable)
	library{"traceback": debugTraceback, "getfenv": debugGetfenv, "getmetatable": debugGetmetatable, "setmetatable": debugSetmetatable}.fill(lib)
	stockInfo := lib.RawGetString("getinfo").(*glua.LFunction).GFunction
	lib.RawSetString("getinfo", builtin(func(L *glua.LState) int {
		n := stockInfo(L)
		if info, ok := L.Get(-1).(*glua.LTable); ok {
			nameSource(info)
		}
		return n
	}))
}

// nameSource gives a result of getinfo the fields from which scripts learn their own path.
func nameSource(info *glua.LTable) {
	name := info.RawGetString("source").String()
	short, source := name, "@"+name
	if name == "" {
		short, source = "[C]", "=[C]"
	} else if strings.HasPrefix(name, `[string "`) {
		source = "=" + name
	}
	info.RawSetString("short_src", glua.LString(short))
	info.RawSetString("source", glua.LString(source))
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
	thread, level := L, 1
	if L.Get(1).Type() == glua.LTThread {
		thread, level = coroutineArg(L, 1).thread, 0
		L.Remove(1)
	}
	message, ok := vm.ToString(L.Get(1))
	if ok {
		message += "\n"
	} else if L.GetTop() > 0 {
		return push(L, L.Get(1))
	}
	if thread == nil {
		return push(L, glua.LString(message+"stack traceback:"))
	}
	return push(L, glua.LString(message+traceback(thread, max(optional(L, 2, intArg, level), 0))))
}
