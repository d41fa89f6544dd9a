package compile

import (
	"github.com/cubicgl/cubicgl/lua/internal/number"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// foldDepth is how deep an expression is searched for what is known of its value.
const foldDepth = 8

var (
	length, concat = vm.Operator(vm.Length), vm.Operator(vm.Concat)
	calledOps      = map[string]*glua.LFunction{"%": vm.Operator(vm.Operators["%"].Call), "^": vm.Operator(vm.Operators["^"].Call)}
	nativeOps      = map[string]int{"+": glua.OP_ADD, "-": glua.OP_SUB, "*": glua.OP_MUL, "/": glua.OP_DIV}
)

// Operators returns the Go functions that code calls for operators, by their symbols.
func Operators() map[string]*glua.LFunction {
	return map[string]*glua.LFunction{"#": length, "..": concat, "%": calledOps["%"], "^": calledOps["^"]}
}

// fold returns the value of a short expression made of numbers alone.
func (f *function) fold(e ast.Expr, depth int) (float64, bool) {
	if depth == 0 {
		return 0, false
	}
	switch e := e.(type) {
	case *ast.NumberExpr:
		x, ok := number.Parse(e.Value)
		if !ok {
			f.fail("malformed number near '%s'", e.Value)
		}
		return x, true
	case *ast.UnaryMinusOpExpr:
		x, ok := f.fold(e.Expr, depth-1)
		return -x, ok
	case *ast.ArithmeticOpExpr:
		if b, ok := f.fold(e.Rhs, depth-1); ok {
			if a, ok := f.fold(e.Lhs, depth-1); ok {
				return vm.Operators[e.Operator].Apply(a, b), true
			}
		}
	}
	return 0, false
}

// literal returns the value of a constant string or number, or nil.
func (f *function) literal(e ast.Expr) glua.LValue {
	if s, ok := e.(*ast.StringExpr); ok {
		return glua.LString(s.Value)
	}
	if x, ok := f.fold(e, foldDepth); ok {
		return glua.LNumber(x)
	}
	return nil
}

// origin names the variable or field that e reads, for error messages.
func (f *function) origin(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.IdentExpr:
		kind := "local"
		if v, upvalue := f.lookup(e.Value); v == nil {
			kind = "global"
		} else if upvalue >= 0 {
			kind = "upvalue"
		}
		return kind + " '" + e.Value + "'"
	case *ast.AttrGetExpr:
		if key, ok := e.Key.(*ast.StringExpr); ok {
			return "field '" + key.Value + "'"
		}
		return "field '?'"
	}
	return ""
}

// An operand is an evaluated expression: a register or a constant. Lua reads a
// local only when the instruction runs, after any calls to its right, so for a
// boxed local the register is filled by use.
type operand struct {
	at     int
	box    *variable
	origin string
}

// operand evaluates e, taking a register if it must.
func (f *function) operand(e ast.Expr) operand {
	if v := f.literal(e); v != nil {
		return operand{at: f.constant(v)}
	}
	return f.inRegister(e)
}

func (f *function) inRegister(e ast.Expr) operand {
	if id, ok := e.(*ast.IdentExpr); ok {
		if v, upvalue := f.lookup(id.Value); v != nil && upvalue < 0 {
			if v.boxed {
				return operand{f.reserve(1), v, f.origin(e)}
			}
			return operand{v.register, nil, f.origin(e)}
		}
	}
	return operand{f.push(e), nil, f.origin(e)}
}

func (f *function) use(o operand) int {
	if o.box != nil {
		f.unbox(o.at, o.box.register)
	}
	return o.at
}

func (f *function) unbox(dst, box int) {
	free := f.free
	f.emit(glua.OP_GETTABLE, dst, box, f.constant(boxKey))
	f.free = free
}

// note records the operands of the instruction pc.
func (f *function) note(pc int, operands ...operand) {
	var n vm.Note
	for _, o := range operands {
		if o.at >= constantBit {
			o.at = -1
		}
		n.Operands = append(n.Operands, vm.Operand{Register: o.at, Origin: o.origin})
	}
	f.notes[pc] = n
}

// push evaluates e into a new register.
func (f *function) push(e ast.Expr) int {
	r := f.reserve(1)
	f.expr(r, e)
	return r
}

// expr evaluates e into dst, which is a local or the last register taken. A
// local is written only once nothing more can read it or fail.
func (f *function) expr(dst int, e ast.Expr) {
	defer f.leave(f.enter(e))
	free := f.free
	if dst >= len(f.locals) {
		f.free = dst
	}
	if v := f.literal(e); v != nil {
		f.load(dst, v)
	} else {
		f.compute(dst, e)
	}
	f.free = free
}

func (f *function) compute(dst int, e ast.Expr) {
	switch e := e.(type) {
	case *ast.NilExpr:
		f.emit(glua.OP_LOADNIL, dst, dst, 0)
	case *ast.TrueExpr:
		f.emit(glua.OP_LOADBOOL, dst, 1, 0)
	case *ast.FalseExpr:
		f.emit(glua.OP_LOADBOOL, dst, 0, 0)
	case *ast.IdentExpr:
		f.read(dst, e.Value)
	case *ast.AttrGetExpr:
		object, key := f.inRegister(e.Object), f.operand(e.Key)
		op := f.keyed(key, glua.OP_GETTABLE, glua.OP_GETTABLEKS)
		f.note(f.emit(op, dst, f.use(object), f.use(key)), object)
	case *ast.FunctionExpr:
		f.closure(dst, e, false)
	case *ast.TableExpr:
		f.move(dst, f.table(e))
	case *ast.FuncCallExpr, *ast.Comma3Expr:
		f.move(dst, f.results(e, 1))
	case *ast.ArithmeticOpExpr:
		f.arithmetic(dst, e)
	case *ast.StringConcatOpExpr:
		parts := []ast.Expr{e.Lhs}
		for next, ok := e.Rhs.(*ast.StringConcatOpExpr); ok; next, ok = e.Rhs.(*ast.StringConcatOpExpr) {
			e, parts = next, append(parts, next.Lhs)
		}
		f.callBuiltin(dst, concat, append(parts, e.Rhs)...)
	case *ast.UnaryLenOpExpr:
		f.callBuiltin(dst, length, e.Expr)
	case *ast.UnaryMinusOpExpr:
		o := f.inRegister(e.Expr)
		f.note(f.emit(glua.OP_UNM, dst, f.use(o), 0), o)
	case *ast.UnaryNotOpExpr:
		f.emit(glua.OP_NOT, dst, f.use(f.inRegister(e.Expr)), 0)
	case *ast.RelationalOpExpr:
		isTrue := f.branch(e, true)
		f.emit(glua.OP_LOADBOOL, dst, 0, 1)
		f.aim(f.emit(glua.OP_LOADBOOL, dst, 1, 0), isTrue...)
	case *ast.LogicalOpExpr:
		r := f.push(e.Lhs)
		done := f.test(r, e.Operator == "or")
		f.expr(r, e.Rhs)
		f.aim(f.pc(), done)
		f.move(dst, r)
	}
}

// keyed picks the faster form of a table instruction if key is a constant string.
func (f *function) keyed(key operand, general, byName int) int {
	if key.at >= constantBit && f.near.values[key.at-constantBit].Type() == glua.LTString {
		return byName
	}
	return general
}

func (f *function) read(dst int, name string) {
	switch v, upvalue := f.lookup(name); {
	case v == nil:
		f.emit(glua.OP_GETGLOBAL, dst, f.near.add(glua.LString(name)), 0)
	case upvalue >= 0 && v.boxed:
		box := f.reserve(1)
		f.emit(glua.OP_GETUPVAL, box, upvalue, 0)
		f.unbox(dst, box)
	case upvalue >= 0:
		f.emit(glua.OP_GETUPVAL, dst, upvalue, 0)
	case v.boxed:
		f.unbox(dst, v.register)
	default:
		f.move(dst, v.register)
	}
}

func (f *function) arithmetic(dst int, e *ast.ArithmeticOpExpr) {
	if op, ok := nativeOps[e.Operator]; ok {
		a, b := f.operand(e.Lhs), f.operand(e.Rhs)
		f.note(f.emit(op, dst, f.use(a), f.use(b)), a, b)
		return
	}
	base := f.reserve(1)
	a := operand{origin: f.origin(e.Lhs)}
	if _, ok := e.Lhs.(*ast.IdentExpr); ok {
		a = f.inRegister(e.Lhs)
	} else {
		a.at = f.push(e.Lhs)
	}
	f.free = base + 2
	b := operand{at: f.push(e.Rhs), origin: f.origin(e.Rhs)}
	f.move(base+1, f.use(a))
	f.load(base, calledOps[e.Operator])
	f.note(f.emit(glua.OP_CALL, base, 3, 2), a, b)
	f.move(dst, base)
}

func (f *function) callBuiltin(dst int, fn *glua.LFunction, args ...ast.Expr) {
	base := f.reserve(1)
	f.load(base, fn)
	operands := make([]operand, len(args))
	for i, e := range args {
		operands[i] = operand{at: f.push(e), origin: f.origin(e)}
	}
	f.note(f.emit(glua.OP_CALL, base, len(args)+1, 2), operands...)
	f.move(dst, base)
}
