package trace

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

// An instruction is one of gopher-lua's.
type instruction uint32

func (i instruction) op() int    { return int(i >> 26) }
func (i instruction) a() int     { return int(i>>18) & 0xff }
func (i instruction) b() int     { return int(i) & 0x1ff }
func (i instruction) c() int     { return int(i>>9) & 0x1ff }
func (i instruction) index() int { return int(i) & 0x3ffff }
func (i instruction) jump() int  { return i.index() - 0x1ffff }

const constantBit = 1 << 8 // marks an operand as a constant

// run follows a thread until it returns, branches on x, or passes one that is waiting.
func (t *tracer) run(act *activation, th *thread) {
	fn, proto := act.fn, act.fn.proto
	operand := func(at int) value {
		if at >= constantBit {
			return proto.Constants[at-constantBit]
		}
		return th.registers[at]
	}
	for {
		if last := len(act.waiting) - 1; last >= 0 && act.waiting[last].pc <= th.pc {
			th.world = t.world
			t.wait(act, th)
			return
		}
		t.at = position{proto, th.pc}
		t.spend(1)
		i, r := instruction(proto.Code[th.pc]), th.registers
		th.pc++
		var ways []*thread
		switch a := i.a(); i.op() {
		case lua.OP_MOVE:
			r[a] = r[i.b()]
		case lua.OP_LOADK:
			r[a] = proto.Constants[i.index()]
		case lua.OP_LOADBOOL:
			r[a] = lua.LBool(i.b() != 0)
			th.pc += min(i.c(), 1)
		case lua.OP_LOADNIL:
			for j := a; j <= i.b(); j++ {
				r[j] = lua.LNil
			}
		case lua.OP_GETUPVAL:
			r[a] = t.upvalue(fn, i.b())
		case lua.OP_GETGLOBAL:
			r[a] = t.get(fn.env, proto.Constants[i.index()])
		case lua.OP_SETGLOBAL:
			t.set(fn.env, proto.Constants[i.index()], r[a])
		case lua.OP_GETTABLE, lua.OP_GETTABLEKS:
			r[a] = t.get(r[i.b()], operand(i.c()))
		case lua.OP_SETTABLE, lua.OP_SETTABLEKS:
			t.set(r[a], operand(i.b()), operand(i.c()))
		case lua.OP_NEWTABLE:
			r[a] = t.newTable()
		case lua.OP_SELF:
			r[a], r[a+1] = t.get(r[i.b()], operand(i.c())), r[i.b()]
		case lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV:
			r[a] = t.arithmetic(i.op(), operand(i.b()), operand(i.c()))
		case lua.OP_UNM:
			r[a] = t.negate(operand(i.b()))
		case lua.OP_NOT:
			r[a] = boolean(t.g.Not(t.isTrue(r[i.b()])))
		case lua.OP_JMP:
			if th.pc += i.jump(); i.jump() < 0 {
				t.again(act, t.at.pc, th.pc, instruction(proto.Code[max(t.at.pc-1, 0)]).op() == lua.OP_TFORLOOP)
			}
		case lua.OP_EQ, lua.OP_LT, lua.OP_LE:
			ways = t.skipUnless(th, t.isTrue(t.compare(i.op(), operand(i.b()), operand(i.c()))), a == 1)
		case lua.OP_TEST:
			if ways = t.skipUnless(th, t.isTrue(r[a]), i.c() != 0); ways != nil {
				ways[0].registers[a], ways[1].registers[a] = given(r[a], true), given(r[a], false)
			}
		case lua.OP_CALL:
			th.place(a, t.call(r[a], th.list(a+1, i.b()), i.c()-1))
		case lua.OP_TAILCALL:
			t.finish(act, t.call(r[a], th.list(a+1, i.b()), act.want))
			return
		case lua.OP_RETURN:
			t.finish(act, th.list(a, i.b()))
			return
		case lua.OP_FORPREP:
			r[a] = t.arithmetic(lua.OP_SUB, t.counter(r[a]), t.counter(r[a+2]))
			th.pc += i.jump()
		case lua.OP_FORLOOP:
			ways = t.count(act, th, r[a:a+4], i.jump())
		case lua.OP_TFORLOOP:
			th.place(a+3, t.call(r[a], []value{r[a+1], r[a+2]}, i.c()))
			control := th.registers[a+3]
			th.registers[a+2] = control
			if ways = t.skipUnless(th, t.where(control, isNil), false); ways != nil {
				th.registers[a+2], th.registers[a+3] = withoutNil(control), withoutNil(control)
			}
		case lua.OP_SETLIST:
			t.setList(th, proto, i)
		case lua.OP_CLOSURE:
			t.makeClosure(fn, th, i)
		case lua.OP_CLOSE:
		case lua.OP_VARARG:
			th.place(a, fitted(act.extra, i.b()-1))
		default:
			t.refuse("it has an instruction, number %d, that the compiler does not know", i.op())
		}
		if ways != nil {
			t.fork(act, ways)
			return
		}
	}
}

// skipUnless skips the next instruction unless cond is as wanted. Of two ways, cond holds on the first.
func (t *tracer) skipUnless(th *thread, cond *batch.Node, wanted bool) []*thread {
	if wanted {
		return t.branch(th, cond, th.pc, th.pc+1)
	}
	return t.branch(th, cond, th.pc+1, th.pc)
}

func withoutNil(v value) value {
	return oneOf(slices.DeleteFunc(slices.Clone(v.(*choice).options), func(o option) bool { return isNil(o.value) }))
}

// list returns count - 1 registers, or for a count of 0 all up to the last result.
func (th *thread) list(first, count int) []value {
	if count == 0 {
		return th.registers[first:th.top]
	}
	return th.registers[first : first+count-1]
}

func (th *thread) place(first int, values []value) {
	th.top = first + len(values)
	th.registers = append(th.registers, make([]value, max(th.top-len(th.registers), 0))...)
	copy(th.registers[first:], values)
}

// counter returns a bound of a numeric for loop.
func (t *tracer) counter(v value) value {
	switch {
	case isMixed(v):
		return t.splitOne(v, t.counter)
	case !isNumber(v):
		t.fail()
	}
	return v
}

// count is the end of a numeric for loop, whose registers are the index, limit, step and variable.
func (t *tracer) count(act *activation, th *thread, r []value, jump int) []*thread {
	limit, step := t.counter(r[1]), t.counter(r[2])
	r[0] = t.arithmetic(lua.OP_ADD, t.counter(r[0]), step)
	r[3] = r[0]
	var goesOn value
	switch rising := t.compare(lua.OP_LT, lua.LNumber(0), step); {
	case rising == lua.LTrue:
		goesOn = t.compare(lua.OP_LE, r[0], limit)
	default:
		falling := t.g.And(t.isTrue(t.compare(lua.OP_LE, step, lua.LNumber(0))), t.isTrue(t.compare(lua.OP_LE, limit, r[0])))
		goesOn = t.merge(t.isTrue(rising), t.compare(lua.OP_LE, r[0], limit), boolean(falling))
	}
	t.again(act, th.pc-1, th.pc+jump, !varies(goesOn))
	return t.branch(th, t.isTrue(goesOn), th.pc+jump, th.pc)
}

func (t *tracer) setList(th *thread, proto *lua.FunctionProto, i instruction) {
	block, count := i.c(), i.b()
	if block == 0 {
		block = int(proto.Code[th.pc])
		th.pc++
	}
	if count > 0 {
		count++
	}
	for j, v := range th.list(i.a()+1, count) {
		t.rawSet(th.registers[i.a()].(*table), lua.LNumber((block-1)*lua.FieldsPerFlush+j+1), v)
	}
}

// makeClosure copies what the closure captures, as the code generator means it to.
func (t *tracer) makeClosure(parent *closure, th *thread, i instruction) {
	fn := &closure{proto: parent.proto.FunctionPrototypes[i.index()], env: parent.env}
	th.registers[i.a()] = fn
	for range fn.proto.NumUpvalues {
		from := instruction(parent.proto.Code[th.pc])
		if th.pc++; from.op() == lua.OP_MOVE {
			fn.upvalues = append(fn.upvalues, th.registers[from.b()])
		} else {
			fn.upvalues = append(fn.upvalues, t.upvalue(parent, from.b()))
		}
	}
}
