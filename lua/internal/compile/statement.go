package compile

import (
	"slices"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// A mark is a label, or a goto that waits for one.
type mark struct {
	name             string
	pc, locals, line int
}

// A block is a scope.
type block struct {
	outer         *block
	locals        int // how many were in scope before it
	loop          bool
	breaks        []int
	labels, gotos []mark
}

func (f *function) open(loop bool) {
	f.block = &block{outer: f.block, locals: len(f.locals), loop: loop}
}

// close ends the scope; its breaks land on the next instruction.
func (f *function) close() {
	b := f.block
	for _, v := range f.locals[b.locals:] {
		v.debug.EndPc = f.pc()
	}
	f.block, f.locals, f.free = b.outer, f.locals[:b.locals], b.locals
	f.aim(f.pc(), b.breaks...)
	for _, g := range b.gotos {
		f.resolve(b, g)
	}
}

// resolve aims a goto at a label of b, or hands it to the enclosing block.
func (f *function) resolve(b *block, g mark) {
	i := slices.IndexFunc(b.labels, func(l mark) bool { return l.name == g.name })
	switch {
	case i >= 0 && b.labels[i].locals <= g.locals:
		f.aim(b.labels[i].pc, g.pc)
	case i >= 0:
		f.line = g.line
		f.fail("goto %s jumps into the scope of a local", g.name)
	case b.outer == nil:
		f.line = g.line
		f.fail("no visible label '%s' for goto", g.name)
	default:
		g.locals = b.locals
		b.outer.gotos = append(b.outer.gotos, g)
	}
}

func (f *function) scope(body []ast.Stmt) {
	f.open(false)
	f.statements(body, true)
	f.close()
}

// statements compiles a list; closing says that the scope ends with it.
func (f *function) statements(body []ast.Stmt, closing bool) {
	for i, s := range body {
		line := f.enter(s)
		if label, ok := s.(*ast.LabelStmt); ok {
			f.label(label.Name, closing && !slices.ContainsFunc(body[i:], doesWork))
		} else {
			f.statement(s)
		}
		f.free = len(f.locals)
		f.leave(line)
	}
}

func doesWork(s ast.Stmt) bool {
	_, isLabel := s.(*ast.LabelStmt)
	return !isLabel
}

func (f *function) label(name string, last bool) {
	if slices.ContainsFunc(f.block.labels, func(l mark) bool { return l.name == name }) {
		f.fail("label '%s' is already defined", name)
	}
	l := mark{name: name, pc: f.pc(), locals: len(f.locals)}
	if last {
		l.locals = f.block.locals
	}
	f.block.labels = append(f.block.labels, l)
}

func (f *function) statement(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.AssignStmt:
		f.assign(s)
	case *ast.LocalAssignStmt:
		f.local(s)
	case *ast.FuncDefStmt:
		f.define(s)
	case *ast.FuncCallStmt:
		if !isOpen(s.Expr) {
			f.fail("syntax error: a call in parentheses is no statement")
		}
		f.results(s.Expr, 0)
	case *ast.ReturnStmt:
		f.returns(s.Exprs)
	case *ast.DoBlockStmt:
		f.scope(s.Stmts)
	case *ast.IfStmt:
		f.conditional(s)
	case *ast.WhileStmt:
		start := f.pc()
		f.open(true)
		f.block.breaks = f.branch(s.Condition, false)
		f.scope(s.Stmts)
		f.aim(start, f.jump())
		f.close()
	case *ast.RepeatStmt:
		start := f.pc()
		f.open(true)
		f.statements(s.Stmts, false)
		f.aim(start, f.branch(s.Condition, false)...)
		f.close()
	case *ast.NumberForStmt:
		f.numericFor(s)
	case *ast.GenericForStmt:
		f.genericFor(s)
	case *ast.BreakStmt:
		b := f.block
		for ; !b.loop; b = b.outer {
			if b.outer == nil {
				f.fail("no loop to break")
			}
		}
		b.breaks = append(b.breaks, f.jump())
	case *ast.GotoStmt:
		f.block.gotos = append(f.block.gotos, mark{s.Label, f.jump(), len(f.locals), f.line})
	}
}

// isLocalFunction relies on the parser, which sets a last line for "local function" alone.
func isLocalFunction(s *ast.LocalAssignStmt) bool { return s.LastLine() != 0 }

func (f *function) local(s *ast.LocalAssignStmt) {
	if f.inScope && f.isMain && f.block.outer == nil {
		f.scopeLocal(s)
		return
	}
	if !isLocalFunction(s) {
		f.fixedList(s.Exprs, len(s.Names))
		f.declare(s.Names...)
		return
	}
	r := f.fixedList(nil, 1)
	f.declare(s.Names...)
	if v := f.locals[r]; v.boxed {
		f.store(target{variable: v, upvalue: -1}, f.push(s.Exprs[0]))
	} else {
		f.closure(r, s.Exprs[0].(*ast.FunctionExpr), false)
	}
}

func (f *function) define(s *ast.FuncDefStmt) {
	place := s.Name.Func
	if place == nil {
		place = &ast.AttrGetExpr{Object: s.Name.Receiver, Key: &ast.StringExpr{Value: s.Name.Method}}
	}
	t, r := f.target(place), f.reserve(1)
	f.closure(r, s.Func, s.Name.Func == nil)
	f.store(t, r)
}

// A target is the evaluated left side of an assignment: a variable, a global
// or a table's entry.
type target struct {
	variable    *variable
	upvalue     int
	global      string
	object, key operand
	route       route
}

func (f *function) target(e ast.Expr) target {
	if e, ok := e.(*ast.AttrGetExpr); ok {
		return target{object: f.inRegister(e.Object), key: f.operand(e.Key), route: f.routeFor(e.Key)}
	}
	name := e.(*ast.IdentExpr).Value
	v, upvalue := f.lookup(name)
	if v == nil {
		return target{global: name}
	}
	v.assigned = true
	return target{variable: v, upvalue: upvalue}
}

// store assigns value, which may be a constant only if t is a table's entry.
func (f *function) store(t target, value int) {
	defer func(free int) { f.free = free }(f.free)
	switch v := t.variable; {
	case t.global != "":
		f.emit(glua.OP_SETGLOBAL, value, f.near.add(glua.LString(t.global)), 0)
	case v == nil:
		f.setEntry(t.route, t.object, t.key, value)
	case t.upvalue >= 0:
		box := f.reserve(1)
		f.emit(glua.OP_GETUPVAL, box, t.upvalue, 0)
		f.emit(glua.OP_SETTABLE, box, f.constant(boxKey), value)
	case v.boxed:
		f.emit(glua.OP_SETTABLE, v.register, f.constant(boxKey), value)
	default:
		f.move(v.register, value)
	}
}

func (f *function) assign(s *ast.AssignStmt) {
	if len(s.Lhs) == 1 && len(s.Rhs) == 1 {
		switch t := f.target(s.Lhs[0]); {
		case t.variable != nil && t.upvalue < 0 && !t.variable.boxed:
			f.expr(t.variable.register, s.Rhs[0])
		case t.variable == nil && t.global == "":
			f.store(t, f.use(f.operand(s.Rhs[0])))
		default:
			f.store(t, f.use(f.inRegister(s.Rhs[0])))
		}
		return
	}
	targets := make([]target, len(s.Lhs))
	for i, e := range s.Lhs {
		t := f.target(e)
		if t.variable != nil && t.upvalue < 0 {
			for j := range targets[:i] {
				f.pin(&targets[j].object, t.variable)
				f.pin(&targets[j].key, t.variable)
			}
		}
		targets[i] = t
	}
	base := f.fixedList(s.Rhs, len(targets))
	for i, t := range slices.Backward(targets) {
		f.store(t, base+i)
	}
}

// pin makes o keep its present value if it is the local v, which is about to change.
func (f *function) pin(o *operand, v *variable) {
	switch {
	case o.box == v:
		f.use(*o)
		o.box = nil
	case o.at == v.register && o.origin != "":
		o.at = f.reserve(1)
		f.move(o.at, v.register)
	}
}

func (f *function) returns(list []ast.Expr) {
	base := f.free
	if len(list) == 1 {
		if call, ok := list[0].(*ast.FuncCallExpr); ok && isOpen(call) {
			f.call(glua.OP_TAILCALL, call, all)
			f.emit(glua.OP_RETURN, base, 0, 0)
			return
		}
		if !isOpen(list[0]) {
			f.emit(glua.OP_RETURN, f.use(f.inRegister(list[0])), 2, 0)
			return
		}
	}
	if f.openList(list) {
		f.emit(glua.OP_RETURN, base, 0, 0)
	} else {
		f.emit(glua.OP_RETURN, base, len(list)+1, 0)
	}
}

func (f *function) conditional(s *ast.IfStmt) {
	skip := f.branch(s.Condition, false)
	f.scope(s.Then)
	if len(s.Else) > 0 {
		done := f.jump()
		f.aim(f.pc(), skip...)
		f.scope(s.Else)
		skip = []int{done}
	}
	f.aim(f.pc(), skip...)
}

func (f *function) numericFor(s *ast.NumberForStmt) {
	bounds := []ast.Expr{s.Init, s.Limit, s.Step}
	if s.Step == nil {
		bounds[2] = &ast.NumberExpr{Value: "1"}
	}
	f.open(true)
	base := f.free
	for i, role := range []string{"initial value", "limit", "step"} {
		r := f.push(bounds[i])
		if _, ok := f.literal(bounds[i]).(glua.LNumber); !ok { // adding 0 converts a string
			pc := f.emit(glua.OP_ADD, r, r, f.constant(glua.LNumber(0)))
			f.notes[pc] = vm.Note{Message: "'for' " + role + " must be a number"}
			f.free = r + 1
		}
	}
	f.declare("(for index)", "(for limit)", "(for step)")
	enter := f.emit(glua.OP_FORPREP, base, 0, 0)
	f.loopBody(enter, []string{s.Name}, true, s.Stmts)
	f.aim(enter+1, f.emit(glua.OP_FORLOOP, base, 0, 0))
	f.close()
}

func (f *function) genericFor(s *ast.GenericForStmt) {
	f.open(true)
	base := f.fixedList(s.Exprs, 3)
	f.declare("(for generator)", "(for state)", "(for control)")
	enter := f.jump()
	f.loopBody(enter, s.Names, false, s.Stmts)
	f.note(f.emit(glua.OP_TFORLOOP, base, 0, len(s.Names)), operand{at: base})
	f.aim(enter+1, f.jump())
	f.close()
}

// loopBody compiles the body of a for loop, and aims the jump enter past it.
func (f *function) loopBody(enter int, names []string, numeric bool, body []ast.Stmt) {
	f.open(false)
	f.reserve(len(names))
	f.declare(names...)
	f.locals[len(f.locals)-1].counter = numeric
	f.statements(body, true)
	f.close()
	f.aim(f.pc(), enter)
}
