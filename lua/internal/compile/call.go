package compile

import (
	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// all stands for every result of a call or of "...".
const all = -1

func isOpen(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.FuncCallExpr:
		return !e.AdjustRet
	case *ast.Comma3Expr:
		return !e.AdjustRet
	}
	return false
}

// results evaluates a call or "..." into want new registers, and returns the first.
func (f *function) results(e ast.Expr, want int) int {
	defer f.leave(f.enter(e))
	base := f.free
	if call, ok := e.(*ast.FuncCallExpr); ok {
		f.call(glua.OP_CALL, call, want)
	} else {
		if f.proto.IsVarArg == 0 {
			f.fail("cannot use '...' outside a vararg function")
		}
		f.usesDots = true
		f.emit(glua.OP_VARARG, base, want+1, 0)
	}
	f.free = base
	return f.reserve(max(want, 0))
}

func (f *function) call(op int, e *ast.FuncCallExpr, want int) {
	callee, name := operand{at: f.free}, "?"
	if e.Func == nil {
		object := f.inRegister(e.Receiver)
		f.use(object)
		f.free = callee.at
		f.reserve(2)
		f.note(f.emit(glua.OP_SELF, callee.at, object.at, f.constant(glua.LString(e.Method))), object)
		f.free = callee.at + 2
		callee.origin, name = "method '"+e.Method+"'", e.Method
	} else {
		f.push(e.Func)
		callee.origin, name = f.origin(e.Func), calleeName(e.Func)
	}
	count := 0
	if !f.openList(e.Args) {
		count = f.free - callee.at
	}
	pc := f.emit(op, callee.at, count, want+1)
	f.note(pc, callee)
	f.proto.DbgCalls = append(f.proto.DbgCalls, glua.DbgCall{Name: name, Pc: pc})
}

func calleeName(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.IdentExpr:
		return e.Value
	case *ast.AttrGetExpr:
		if key, ok := e.Key.(*ast.StringExpr); ok && key.Value != "" {
			return key.Value
		}
	}
	return "?"
}

// openList pushes every value of a list, and reports whether their number is
// known only at run time.
func (f *function) openList(list []ast.Expr) bool {
	for i, e := range list {
		if i == len(list)-1 && isOpen(e) {
			f.results(e, all)
			return true
		}
		f.push(e)
	}
	return false
}

// fixedList evaluates a list into exactly want new registers, and returns the first.
func (f *function) fixedList(list []ast.Expr, want int) int {
	base := f.free
	for i, e := range list {
		if i == len(list)-1 && isOpen(e) {
			f.results(e, max(want-i, 0))
		} else {
			f.push(e)
		}
	}
	if missing := base + want - f.free; missing > 0 {
		f.emit(glua.OP_LOADNIL, f.reserve(missing), base+want-1, 0)
	}
	f.free = base + want
	return base
}
