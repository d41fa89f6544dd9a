package lua

import (
	"github.com/cubicgl/cubicgl/internal/interp"
	"github.com/cubicgl/cubicgl/lua/internal/compile"
	"github.com/cubicgl/cubicgl/lua/internal/number"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

var machine = &interp.Machine{
	Plain: plainCode, Get: vm.Get, Each: vm.Each, Metatable: vm.Metatable,
	ToNumber: vm.ToNumber, ToString: vm.ToString, Mod: number.Mod, Unary: unaryMath, Binary: binaryMath,
}

// plainCode is vm.Plain, or nil for code from gopher-lua's own generator, which leaves no notes.
func plainCode(p *glua.FunctionProto) *glua.FunctionProto {
	if n := len(p.Constants); n == 0 || p.Constants[n-1].Type() != glua.LTUserData {
		return nil
	}
	return vm.Plain(p)
}

// describeMachine tells the compiler of oracles how a new state works, and which
// Go function is which, before any script can move them.
func describeMachine(L *glua.LState) {
	names := L.NewTable()
	name := func(fn glua.LValue, name string) {
		if fn.Type() == glua.LTFunction {
			names.RawSetH(fn, glua.LString(name))
		}
	}
	nameAll := func(prefix string, library glua.LValue) {
		if t, ok := library.(*glua.LTable); ok {
			vm.Each(t, func(key, fn glua.LValue) { name(fn, prefix+key.String()) })
		}
	}
	vm.Each(L.G.Global, func(key, library glua.LValue) { nameAll(key.String()+".", library) })
	nameAll("", L.G.Global)
	nameAll("string", L.GetMetatable(glua.LString("")))
	name(ipairsStep, "ipairs step")
	for symbol, fn := range compile.Operators() {
		name(fn, symbol)
	}
	interp.Install(L, machine, names)
}
