package compile

import (
	"slices"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// A route says how an assignment reaches a table's entry. Every route is right
// for every key. The machine's own instruction is the fastest, but it fills the
// array up to a whole key and never forgets a deleted one, which vm.Store does not.
type route int

const (
	direct        route = iota // the instruction
	directIfSmall              // the instruction below directLimit, and else vm.Store
	indirect                   // vm.Store
)

// directLimit bounds the array that the instruction may fill for one key.
const directLimit glua.LNumber = 1024

// routeFor picks the route for a key, and notes that the chunk needs a pass
// that follows it. Until that pass every route is direct.
func (f *function) routeFor(key ast.Expr) (r route) {
	switch v := f.literal(key).(type) {
	case glua.LString:
		if vm.IsEvent(string(v)) { // a stand-in metatable may have to follow
			r = indirect
		}
	case glua.LNumber:
		if v >= directLimit {
			r = indirect
		}
	default:
		if f.isAppend(key) {
			r = direct
		} else if r = indirect; f.isSurelyNumber(key, foldDepth) {
			r = directIfSmall
		}
	}
	if f.hasRoutes = f.hasRoutes || r != direct; f.plain == nil {
		return direct
	}
	return r
}

// isAppend recognises the key #list + 1.
func (f *function) isAppend(key ast.Expr) bool {
	sum, ok := key.(*ast.ArithmeticOpExpr)
	if !ok || sum.Operator != "+" || f.literal(sum.Rhs) != glua.LNumber(1) {
		return false
	}
	_, ok = sum.Lhs.(*ast.UnaryLenOpExpr)
	return ok
}

// isSurelyNumber recognises arithmetic on numbers and the counters of for loops.
func (f *function) isSurelyNumber(e ast.Expr, depth int) bool {
	switch e := e.(type) {
	case *ast.NumberExpr:
		return true
	case *ast.IdentExpr:
		v, _ := f.lookup(e.Value)
		return v != nil && v.counter && !v.assigned
	case *ast.ArithmeticOpExpr:
		return depth > 0 && f.isSurelyNumber(e.Lhs, depth-1) && f.isSurelyNumber(e.Rhs, depth-1)
	}
	return false
}

// setEntry emits object[key] = value. The value is a register or a constant.
func (f *function) setEntry(r route, object, key operand, value int) {
	defer func(free int) { f.free = free }(f.free)
	object.at, key.at = f.use(object), f.use(key)
	instruction := func() {
		f.note(f.emit(f.keyed(key, glua.OP_SETTABLE, glua.OP_SETTABLEKS), object.at, key.at, value), object)
	}
	switch r {
	case direct:
		instruction()
	case indirect:
		f.note(f.callWith(vm.Store, object.at, key.at, value), object)
	case directIfSmall:
		f.emit(glua.OP_LT, 1, key.at, f.constant(directLimit))
		small := f.jump()
		f.note(f.callWith(vm.Store, object.at, key.at, value), object)
		done := f.jump()
		f.aim(f.pc(), small)
		instruction()
		f.aim(f.pc(), done)
	}
}

// callWith calls fn on registers and constants, for no result, and returns the instruction's number.
func (f *function) callWith(fn *glua.LFunction, args ...int) int {
	base := f.reserve(1 + len(args))
	f.load(base, fn)
	for i, at := range args {
		if at >= constantBit {
			f.load(base+1+i, f.near.values[at-constantBit])
		} else {
			f.move(base+1+i, at)
		}
	}
	f.free = base
	return f.emit(glua.OP_CALL, base, 1+len(args), 1)
}

// lastConstants returns what rides at the end of a function's constants, for vm.Plain and vm.NoteAt.
func (f *function) lastConstants() []glua.LValue {
	last := []glua.LValue{&glua.LUserData{Value: f.notes}}
	if f.plain != nil {
		return slices.Insert(last, 0, glua.LValue(&glua.LUserData{Value: f.plain}))
	}
	return last
}

// table compiles a constructor into a new register.
func (f *function) table(e *ast.TableExpr) int {
	items := 0
	for _, field := range e.Fields {
		if field.Key == nil {
			items++
		}
	}
	t, batch, routed := f.reserve(1), 0, false
	f.emit(glua.OP_NEWTABLE, t, min(items, maxOperand), min(len(e.Fields)-items, maxOperand))
	flush := func(count int) {
		if batch++; batch <= maxOperand {
			f.emit(glua.OP_SETLIST, t, count, batch)
		} else {
			f.emit(glua.OP_SETLIST, t, count, 0)
			f.word(uint32(batch))
		}
		f.free = t + 1
	}
	for i, field := range e.Fields {
		if f.free-t-1 == glua.FieldsPerFlush {
			flush(glua.FieldsPerFlush)
		}
		switch free := f.free; {
		case field.Key != nil:
			key, value := f.operand(field.Key), f.operand(field.Value)
			r := direct
			if _, named := field.Key.(*ast.StringExpr); !named { // a new table is nobody's metatable
				r = f.routeFor(field.Key)
			}
			key = operand{at: f.use(key)}
			f.setEntry(r, operand{at: t}, key, f.use(value))
			routed = routed || r != direct
			f.free = free
		case i == len(e.Fields)-1 && isOpen(field.Value):
			f.results(field.Value, all)
			flush(0)
		default:
			f.push(field.Value)
		}
	}
	if pending := f.free - t - 1; pending > 0 {
		flush(pending)
	}
	if routed && items > 0 {
		f.callWith(vm.Settle, t)
	}
	return t
}
