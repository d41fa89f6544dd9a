package lua

import (
	"fmt"
	"math"
	"strings"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

// These read a library function's arguments with Lua 5.1's conversions and messages.

func argError(L *glua.LState, i int, problem string) {
	kind, name, ok := strings.Cut(vm.NoteAt(L, 1).Origin(0), " ")
	if !ok {
		name = "'?'"
	}
	if kind == "method" {
		if i--; i == 0 {
			vm.Raise(L, "calling %s on bad self (%s)", name, problem)
		}
	}
	vm.Raise(L, "bad argument #%d to %s (%s)", i, name, problem)
}

func typeError(L *glua.LState, i int, want string) {
	got := "no value"
	if i <= L.GetTop() {
		got = L.Get(i).Type().String()
	}
	argError(L, i, fmt.Sprintf("%s expected, got %s", want, got))
}

func anyArg(L *glua.LState, i int) glua.LValue {
	if i > L.GetTop() {
		argError(L, i, "value expected")
	}
	return L.Get(i)
}

func numberArg(L *glua.LState, i int) float64 {
	x, ok := vm.ToNumber(L.Get(i))
	if !ok {
		typeError(L, i, "number")
	}
	return x
}

// intArg truncates, and saturates where adding two results cannot overflow.
func intArg(L *glua.LState, i int) int {
	const limit = math.MaxInt / 4
	x := numberArg(L, i)
	if math.IsNaN(x) {
		return -limit
	}
	return int(max(-limit, min(limit, x)))
}

func stringArg(L *glua.LState, i int) string {
	s, ok := vm.ToString(L.Get(i))
	if !ok {
		typeError(L, i, "string")
	}
	return s
}

func tableArg(L *glua.LState, i int) *glua.LTable {
	t, ok := L.Get(i).(*glua.LTable)
	if !ok {
		typeError(L, i, "table")
	}
	return t
}

func functionArg(L *glua.LState, i int) *glua.LFunction {
	fn, ok := L.Get(i).(*glua.LFunction)
	if !ok {
		typeError(L, i, "function")
	}
	return fn
}

// optional reads argument i if it is there and not nil.
func optional[T any](L *glua.LState, i int, read func(*glua.LState, int) T, fallback T) T {
	if L.Get(i) == glua.LNil {
		return fallback
	}
	return read(L, i)
}

// arguments returns the values on the stack from position first.
func arguments(L *glua.LState, first int) []glua.LValue {
	values := make([]glua.LValue, max(L.GetTop()-first+1, 0))
	for i := range values {
		values[i] = L.Get(first + i)
	}
	return values
}

// push pushes values and returns their number.
func push(L *glua.LState, values ...glua.LValue) int {
	for _, v := range values {
		L.Push(v)
	}
	return len(values)
}

func integer(i int) glua.LValue { return vm.Number(float64(i)) }

// checkResults raises an error if n values would not fit on the stack.
func checkResults(L *glua.LState, n int, message string) {
	if n > maxValues/4 {
		vm.Raise(L, "%s", message)
	}
}
