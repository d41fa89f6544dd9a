// Package interp is what the Lua interpreter and the compiler of oracles know of
// each other. Package lua describes its machine here, so that it need not export it.
package interp

import lua "github.com/yuin/gopher-lua"

// A Machine is the interpreter's own means of reading code and tables, and its arithmetic.
type Machine struct {
	// Plain returns the byte code to read for a function, or nil if package lua did not compile it.
	Plain func(*lua.FunctionProto) *lua.FunctionProto
	// These three ignore metamethods, and change nothing.
	Get       func(t *lua.LTable, key lua.LValue) lua.LValue
	Each      func(t *lua.LTable, visit func(key, value lua.LValue))
	Metatable func(*lua.LTable) lua.LValue

	ToNumber func(lua.LValue) (float64, bool)
	ToString func(lua.LValue) (string, bool)
	Mod      func(a, b float64) float64
	// Unary and Binary hold the functions of the library math that take numbers and give one.
	Unary  map[string]func(float64) float64
	Binary map[string]func(x, y float64) float64
}

// Both are kept in the registry, where a worker's copy of the state finds them too.
const machineKey, namesKey = "cubicgl.machine", "cubicgl.builtins"

// Install records the machine of a new state, and the names of its Go functions, by function.
func Install(L *lua.LState, m *Machine, names *lua.LTable) {
	L.G.Registry.RawSetString(machineKey, &lua.LUserData{Value: m, Metatable: lua.LNil})
	L.G.Registry.RawSetString(namesKey, names)
}

// Of returns what was installed, or nil for a state that package lua did not make.
func Of(L *lua.LState) (m *Machine, names *lua.LTable) {
	if holder, ok := L.G.Registry.RawGetString(machineKey).(*lua.LUserData); ok {
		m, _ = holder.Value.(*Machine)
	}
	if names, _ = L.G.Registry.RawGetString(namesKey).(*lua.LTable); names == nil {
		return nil, nil
	}
	return m, names
}
