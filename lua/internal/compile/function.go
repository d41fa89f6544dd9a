// Package compile turns gopher-lua's syntax tree into its byte code.
//
// It stands in for gopher-lua's own code generator, which miscompiles multiple
// assignments, generic loops, long table constructors, logical operators and
// more. It also steers round faults of the virtual machine:
//
//   - Any error detaches open upvalues, so none is ever left open. A closure
//     copies what it captures, and a captured variable that is assigned lives
//     in a box, a table of one entry.
//   - The operators %, ^, # and .. are calls to package vm.
//   - So is an assignment to a table, if its key might be large or deleted.
package compile

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// Limits of the instruction format, and of the compiler's own recursion.
const (
	maxRegisters = 250
	maxUpvalues  = 255
	maxOperand   = 1<<9 - 1
	maxIndex     = 1<<18 - 1
	maxJump      = maxIndex >> 1
	constantBit  = 1 << 8 // marks an operand as a constant
	maxDepth     = 200_000
)

type failure struct{ error }

// usage is what the whole chunk does with one variable.
type usage struct{ captured, assigned, boxed bool }

type variable struct {
	*usage
	name     string
	register int
	used     bool
	counter  bool // of a numeric for loop
	debug    *glua.DbgLocalInfo
}

// unit is the state of one pass over a chunk.
type unit struct {
	name      string
	usages    []*usage // in order of declaration, kept from the first pass
	declared  int
	line      int
	depth     int
	hasRoutes bool // some assignment should not be direct

	inScope   bool      // the chunk is compiled within a Scope
	inherited []string  // the locals that it has from there
	main      *function // of the last pass that succeeded
}

// function is the state of one function being compiled.
type function struct {
	*unit
	parent   *function
	proto    glua.FunctionProto
	plain    *glua.FunctionProto // in the last pass, what the one before made of this function
	notes    vm.Notes
	locals   []*variable // local i is in register i
	upvalues []*variable
	free     int // the first unused register
	block    *block
	usesDots bool
	isMain   bool

	// near holds the constants that operands and global names refer to. far
	// holds those that are only loaded; they are numbered after near.
	near, far pool
	farLoads  []int
}

// Chunk compiles a parsed chunk. Messages give name as its position.
func Chunk(body []ast.Stmt, name string) (*glua.FunctionProto, error) {
	return (&unit{name: name}).chunk(body)
}

// chunk takes up to three passes. The first learns which variables need a box,
// the second gives them one, and the last routes assignments to tables.
func (u *unit) chunk(body []ast.Stmt) (*glua.FunctionProto, error) {
	main := &ast.FunctionExpr{ParList: &ast.ParList{HasVargs: true}, Stmts: body}
	plain, err := u.pass(main, nil)
	hasBoxes := false
	for _, v := range u.usages {
		v.boxed = v.captured && v.assigned
		hasBoxes = hasBoxes || v.boxed
	}
	if err == nil && hasBoxes {
		plain, err = u.pass(main, nil)
	}
	if err == nil && u.hasRoutes {
		// This fails only on a function that is at a limit, which then keeps the plain code.
		if routed, err := u.pass(main, plain); err == nil {
			return routed, nil
		}
	}
	return plain, err
}

func (u *unit) pass(main *ast.FunctionExpr, plain *glua.FunctionProto) (proto *glua.FunctionProto, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			err = r.error
		default:
			err = fmt.Errorf("%s: internal error in the compiler: %v", u.name, r)
		}
	}()
	u.declared = 0
	outer := &function{unit: u}
	outer.inherit(u.inherited...)
	f := &function{unit: u, parent: outer, plain: plain, isMain: true}
	proto = f.compile(main, false)
	u.main = f
	return proto, nil
}

func (u *unit) fail(format string, args ...any) {
	panic(failure{fmt.Errorf("%s:%d: %s", u.name, u.line, fmt.Sprintf(format, args...))})
}

// enter starts on a node, and returns the line to give back to leave.
func (u *unit) enter(node ast.PositionHolder) int {
	if u.depth++; u.depth > maxDepth {
		u.fail("chunk has too many syntax levels")
	}
	outer := u.line
	u.line = max(node.Line(), 1)
	return outer
}

func (u *unit) leave(line int) { u.depth, u.line = u.depth-1, line }

func (f *function) compile(e *ast.FunctionExpr, method bool) *glua.FunctionProto {
	f.notes = vm.Notes{}
	f.proto = glua.FunctionProto{SourceName: f.name, LineDefined: e.Line(), LastLineDefined: e.LastLine()}
	names := slices.Clone(e.ParList.Names)
	if method {
		names = slices.Insert(names, 0, "self")
	}
	f.proto.NumParameters = uint8(len(names))
	hasArg := e.ParList.HasVargs && !f.isMain // Lua 5.0's table of extra arguments
	if hasArg {
		names = append(names, "arg")
	}
	if e.ParList.HasVargs {
		f.proto.IsVarArg = glua.VarArgIsVarArg
	}
	f.open(false)
	f.reserve(len(names))
	f.declare(names...)
	f.statements(e.Stmts, true)
	if hasArg && f.locals[len(names)-1].used && !f.usesDots {
		f.proto.IsVarArg |= glua.VarArgNeedsArg
	}
	f.emit(glua.OP_RETURN, 0, 1, 0)
	f.close()
	return f.finish()
}

// finish builds the prototype. Only gopher-lua's compiler can fill in a
// prototype's private table of names, so it is given a chunk that has the same
// strings at the same places, and the rest is put in afterwards.
func (f *function) finish() *glua.FunctionProto {
	var decoy []ast.Stmt
	for i, v := range f.near.values {
		var e ast.Expr = &ast.NumberExpr{Value: strconv.Itoa(i)}
		if s, ok := v.(glua.LString); ok {
			e = &ast.StringExpr{Value: string(s)}
		}
		decoy = append(decoy, &ast.DoBlockStmt{Stmts: []ast.Stmt{&ast.ReturnStmt{Exprs: []ast.Expr{e}}}})
	}
	p, err := glua.Compile(decoy, f.name)
	if err != nil || len(f.near.values)+len(f.far.values) > maxIndex {
		f.fail("function has more than %d constants", maxIndex)
	}
	for _, pc := range f.farLoads {
		f.proto.Code[pc] += uint32(len(f.near.values))
	}
	for _, v := range f.upvalues {
		p.DbgUpvalues = append(p.DbgUpvalues, v.name)
	}
	q := &f.proto
	p.LineDefined, p.LastLineDefined = q.LineDefined, q.LastLineDefined
	p.NumParameters, p.IsVarArg, p.NumUpvalues = q.NumParameters, q.IsVarArg, uint8(len(f.upvalues))
	p.NumUsedRegisters = q.NumUsedRegisters + 2 // a tail call drops the last register
	p.Code, p.FunctionPrototypes = q.Code, q.FunctionPrototypes
	p.DbgSourcePositions, p.DbgLocals, p.DbgCalls = q.DbgSourcePositions, q.DbgLocals, q.DbgCalls
	p.Constants = slices.Concat(f.near.values, f.far.values, f.lastConstants())
	return p
}

func (f *function) pc() int { return len(f.proto.Code) }

func (f *function) word(w uint32) int {
	f.proto.Code = append(f.proto.Code, w)
	f.proto.DbgSourcePositions = append(f.proto.DbgSourcePositions, f.line)
	return f.pc() - 1
}

// emit appends an instruction and returns its number. With c = 0, b may be 18 bits wide.
func (f *function) emit(op, a, b, c int) int {
	return f.word(uint32(op)<<26 | uint32(a<<18|c<<9|b))
}

func (f *function) move(dst, src int) {
	if dst != src {
		f.emit(glua.OP_MOVE, dst, src, 0)
	}
}

func (f *function) jump() int { return f.emit(glua.OP_JMP, 0, 0, 0) }

// aim points jumps, which have no target yet, at the instruction target.
func (f *function) aim(target int, jumps ...int) {
	for _, pc := range jumps {
		offset := target - pc - 1
		if offset > maxJump || offset < -maxJump {
			f.fail("control structure too long")
		}
		f.proto.Code[pc] |= uint32(offset + maxJump)
	}
}

// reserve takes n registers and returns the first.
func (f *function) reserve(n int) int {
	if f.free += n; f.free > maxRegisters {
		f.fail("function or expression needs more than %d local variables and temporaries", maxRegisters)
	}
	f.proto.NumUsedRegisters = max(f.proto.NumUsedRegisters, uint8(f.free))
	return f.free - n
}

// A pool numbers distinct constants.
type pool struct {
	values []glua.LValue
	index  map[glua.LValue]int
}

func (p *pool) add(v glua.LValue) int {
	key := v
	if x, ok := v.(glua.LNumber); ok && x == 0 && math.Signbit(float64(x)) {
		key = glua.LNil // -0 equals 0 as a map key
	}
	i, ok := p.index[key]
	if !ok {
		if p.index == nil {
			p.index = map[glua.LValue]int{}
		}
		i, p.index[key] = len(p.values), len(p.values)
		p.values = append(p.values, v)
	}
	return i
}

func (f *function) load(dst int, v glua.LValue) {
	f.farLoads = append(f.farLoads, f.emit(glua.OP_LOADK, dst, f.far.add(v)&maxIndex, 0))
}

// constant returns an operand for v, in a new register if it cannot be named directly.
func (f *function) constant(v glua.LValue) int {
	if _, ok := f.near.index[v]; ok || len(f.near.values) < constantBit {
		if i := f.near.add(v); i < constantBit {
			return i | constantBit
		}
	}
	r := f.reserve(1)
	f.load(r, v)
	return r
}

// declare names the registers just above the locals, which hold the first values.
func (f *function) declare(names ...string) {
	for _, name := range names {
		if f.declared == len(f.usages) {
			f.usages = append(f.usages, &usage{})
		}
		v := &variable{usage: f.usages[f.declared], name: name, register: len(f.locals)}
		v.debug = &glua.DbgLocalInfo{Name: name, StartPc: f.pc() - 1}
		f.declared++
		f.locals = append(f.locals, v)
		f.proto.DbgLocals = append(f.proto.DbgLocals, v.debug)
		if v.boxed {
			box := f.reserve(1)
			f.emit(glua.OP_NEWTABLE, box, 1, 0)
			f.emit(glua.OP_SETTABLE, box, f.constant(boxKey), v.register)
			f.move(v.register, box)
			f.free = box
		}
	}
}

var boxKey glua.LValue = glua.LNumber(1)

// lookup finds a name. It returns nil for a global, and the index -1 for a
// local of this function; any other variable becomes the upvalue of that index.
func (f *function) lookup(name string) (v *variable, upvalue int) {
	for _, v := range slices.Backward(f.locals) {
		if v.name == name {
			v.used = true
			return v, -1
		}
	}
	if f.parent == nil {
		return nil, -1
	}
	if v, _ = f.parent.lookup(name); v == nil {
		return nil, -1
	}
	v.captured = true
	if !slices.Contains(f.upvalues, v) {
		if f.upvalues = append(f.upvalues, v); len(f.upvalues) > maxUpvalues {
			f.fail("function has more than %d upvalues", maxUpvalues)
		}
	}
	return v, slices.Index(f.upvalues, v)
}

func (f *function) closure(dst int, e *ast.FunctionExpr, method bool) {
	child := &function{unit: f.unit, parent: f}
	if f.plain != nil {
		child.plain = f.plain.FunctionPrototypes[len(f.proto.FunctionPrototypes)]
	}
	f.proto.FunctionPrototypes = append(f.proto.FunctionPrototypes, child.compile(e, method))
	f.emit(glua.OP_CLOSURE, dst, len(f.proto.FunctionPrototypes)-1, 0)
	for _, v := range child.upvalues {
		if i := slices.Index(f.upvalues, v); i >= 0 {
			f.emit(glua.OP_GETUPVAL, 0, i, 0)
		} else {
			f.emit(glua.OP_MOVE, 0, v.register, 0)
		}
	}
	if len(child.upvalues) > 0 {
		f.emit(glua.OP_CLOSE, 0, 0, 0)
	}
}
