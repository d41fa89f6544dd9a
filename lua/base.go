package lua

import (
	"runtime"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/lua/internal/number"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

// openBase replaces those of gopher-lua's basic functions that depart from Lua 5.1.
func openBase(L *glua.LState) {
	library{
		"assert": assert, "error": raiseError, "pcall": pcall, "xpcall": xpcall,
		"print": printValues, "tostring": toString, "tonumber": toNumber,
		"pairs": pairs, "ipairs": ipairs, "select": selectValues, "unpack": unpack,
		"rawget": rawGet, "rawset": rawSet, "getmetatable": getMetatable, "setmetatable": setMetatable,
		"collectgarbage": collectGarbage,
		"gcinfo":         func(L *glua.LState) int { return push(L, integer(int(heapKilobytes()))) },
	}.fill(L.G.Global)
	L.SetGlobal("next", nextFunction)
	L.SetGlobal("_printregs", glua.LNil)
	L.SetGlobal("_GOPHER_LUA_VERSION", glua.LNil)
}

func assert(L *glua.LState) int {
	if glua.LVIsFalse(anyArg(L, 1)) {
		vm.Raise(L, "%s", optional(L, 2, stringArg, "assertion failed!"))
	}
	return L.GetTop()
}

func raiseError(L *glua.LState) int {
	v, level := L.Get(1), optional(L, 2, intArg, 1)
	if text, ok := vm.ToString(v); ok && level > 0 {
		v = glua.LString(vm.Where(L, vm.Level(L, level)) + text)
	}
	vm.Throw(v)
	return 0
}

// callArguments calls its first argument with the others.
func callArguments(L *glua.LState) int {
	if fn := L.Get(1); fn.Type() != glua.LTFunction && L.GetMetaField(fn, "__call") == glua.LNil {
		vm.Throw(glua.LString("attempt to call a " + fn.Type().String() + " value"))
	}
	L.Call(L.GetTop()-1, glua.MultRet)
	return L.GetTop()
}

// caught returns an error value to Lua code, unless it must not be caught.
func caught(L *glua.LState, failure glua.LValue) glua.LValue {
	if halted(L) {
		vm.Throw(failure)
	}
	return failure
}

func protectedResults(L *glua.LState, failure glua.LValue) int {
	if failure != nil {
		return push(L, glua.LFalse, caught(L, failure))
	}
	L.Insert(glua.LTrue, 1)
	return L.GetTop()
}

func pcall(L *glua.LState) int {
	anyArg(L, 1)
	return protectedResults(L, try(L, L.GetTop(), callArguments, nil))
}

func xpcall(L *glua.LState) int {
	handler, handled, overflow := anyArg(L, 2), false, ""
	handle := func(v glua.LValue) glua.LValue {
		if halted(L) {
			return v
		}
		if vm.Depth(L) > maxCalls-spareCalls {
			overflow = traceback(L, 0)
			return v
		}
		handled = true
		if try(L, 0, func(L *glua.LState) int { v = vm.Call1(L, handler, v); return 0 }, nil) != nil {
			return glua.LString("error in error handling")
		}
		return v
	}
	L.SetTop(1)
	failure := try(L, 1, callArguments, handle)
	if failure != nil && !handled { // the stack was too full to run it there
		h := hostOf(L)
		defer func(outer string) { h.overflow = outer }(h.overflow)
		h.overflow = overflow
		failure = handle(failure)
	}
	return protectedResults(L, failure)
}

// text returns tostring(v).
func text(L *glua.LState, v glua.LValue) glua.LValue {
	if method := L.GetMetaField(v, "__tostring"); method != glua.LNil {
		return vm.Call1(L, method, v)
	}
	if s, ok := vm.ToString(v); ok {
		return glua.LString(s)
	}
	return glua.LString(v.String())
}

func toString(L *glua.LState) int { return push(L, text(L, anyArg(L, 1))) }

func printValues(L *glua.LState) int {
	convert := L.GetGlobal("tostring")
	parts := make([]string, L.GetTop())
	for i := range parts {
		var ok bool
		if parts[i], ok = vm.ToString(vm.Call1(L, convert, L.Get(i+1))); !ok {
			vm.Raise(L, "'tostring' must return a string to 'print'")
		}
	}
	if err := hostOf(L).stdout.write(strings.Join(parts, "\t") + "\n"); err != nil {
		vm.Raise(L, "cannot print: %v", cause(err))
	}
	return 0
}

func toNumber(L *glua.LState) int {
	base := optional(L, 2, intArg, 10)
	if base == 10 {
		if x, ok := vm.ToNumber(anyArg(L, 1)); ok {
			return push(L, vm.Number(x))
		}
		return push(L, glua.LNil)
	}
	digits := strings.ToLower(strings.Trim(stringArg(L, 1), number.Space))
	if base < 2 || base > 36 {
		argError(L, 2, "base out of range")
	}
	digits, negative := strings.CutPrefix(digits, "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	if base == 16 {
		digits = strings.TrimPrefix(digits, "0x")
	}
	// As in C, a number that is too large saturates, and a negative one wraps.
	u, err := strconv.ParseUint(digits, base, 64)
	if err != nil && (u == 0 || strings.Trim(digits, "0123456789abcdefghijklmnopqrstuvwxyz"[:base]) != "") {
		return push(L, glua.LNil)
	}
	if negative && err == nil {
		u = -u
	}
	return push(L, vm.Number(float64(u)))
}

var nextFunction, ipairsStep = builtin(next), builtin(func(L *glua.LState) int {
	i := intArg(L, 2) + 1
	if v := Index(tableArg(L, 1), i); v != glua.LNil {
		return push(L, integer(i), v)
	}
	return 0
})

func next(L *glua.LState) int {
	if k, v := vm.Next(tableArg(L, 1), L.Get(2)); k != glua.LNil {
		return push(L, k, v)
	}
	return push(L, glua.LNil)
}

func pairs(L *glua.LState) int  { return push(L, nextFunction, tableArg(L, 1), glua.LNil) }
func ipairs(L *glua.LState) int { return push(L, ipairsStep, tableArg(L, 1), integer(0)) }

func selectValues(L *glua.LState) int {
	count := L.GetTop() - 1
	if s, ok := L.Get(1).(glua.LString); ok && strings.HasPrefix(string(s), "#") {
		return push(L, integer(count))
	}
	i := intArg(L, 1)
	if i < 0 {
		i += count + 1
	}
	if i < 1 {
		argError(L, 1, "index out of range")
	}
	return max(count-i+1, 0)
}

func unpack(L *glua.LState) int {
	t := tableArg(L, 1)
	first, last := optional(L, 2, intArg, 1), optional(L, 3, intArg, Len(t))
	checkResults(L, last-first+1, "too many results to unpack")
	for i := first; i <= last; i++ {
		L.Push(Index(t, i))
	}
	return max(last-first+1, 0)
}

func rawGet(L *glua.LState) int { return push(L, vm.Get(tableArg(L, 1), anyArg(L, 2))) }

func rawSet(L *glua.LState) int {
	t, key, value := tableArg(L, 1), anyArg(L, 2), anyArg(L, 3)
	vm.CheckKey(L, key)
	vm.Set(t, key, value)
	return push(L, t)
}

// rawMetatable returns the metatable of any value, even if it is protected.
func rawMetatable(L *glua.LState, v glua.LValue) glua.LValue {
	switch v := v.(type) {
	case *glua.LTable:
		return vm.Metatable(v)
	case *glua.LUserData:
		return v.Metatable
	}
	return L.GetMetatable(v)
}

func getMetatable(L *glua.LState) int {
	if shown := L.GetMetaField(anyArg(L, 1), "__metatable"); shown != glua.LNil {
		return push(L, shown)
	}
	return push(L, rawMetatable(L, L.Get(1)))
}

func setMetatable(L *glua.LState) int {
	t, meta := tableArg(L, 1), L.Get(2)
	if L.GetTop() < 2 || meta != glua.LNil && meta.Type() != glua.LTTable {
		argError(L, 2, "nil or table expected")
	}
	if L.GetMetaField(t, "__metatable") != glua.LNil {
		vm.Raise(L, "cannot change a protected metatable")
	}
	vm.SetMetatable(t, meta)
	return push(L, t)
}

func heapKilobytes() float64 {
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return float64(m.HeapAlloc) / 1024
}

func collectGarbage(L *glua.LState) int {
	switch option := optional(L, 1, stringArg, "collect"); option {
	case "count":
		return push(L, glua.LNumber(heapKilobytes()))
	case "step":
		return push(L, glua.LTrue)
	case "collect":
		runtime.GC()
	case "stop", "restart", "setpause", "setstepmul":
	default:
		argError(L, 1, "invalid option '"+option+"'")
	}
	return push(L, integer(0))
}
