package scripts

import (
	"context"
	"errors"
	"os"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/core/table"
	"github.com/cubicgl/cubicgl/field"
)

// samePath is the Lua function (a, b) that tells whether two paths name one regular file.
func samePath(L *lua.LState) int {
	a, errA := os.Stat(L.CheckString(1))
	b, errB := os.Stat(L.CheckString(2))
	L.Push(lua.LBool(errA == nil && errB == nil && a.Mode().IsRegular() && os.SameFile(a, b)))
	return 1
}

// checkOut is the Lua function (path) that returns why polynomials cannot be saved
// there, or nothing. It starts a save that is already cancelled: the replacement
// is atomic, so that goes through every check and changes nothing.
func checkOut(L *lua.LState) int {
	path := L.CheckString(1)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return 0 // to open a pipe would end its reader's input
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	err := table.SavePolys(ctx, path, "", field.ZeroPoly(field.MustSpace(2, 1)))
	if err == nil || errors.Is(err, context.Canceled) {
		return 0
	}
	L.Push(lua.LString(err.Error()))
	return 1
}
