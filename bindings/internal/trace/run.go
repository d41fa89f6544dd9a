package trace

import (
	"maps"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

// A thread is one way through a call.
type thread struct {
	world
	pc        int
	registers []value
	top       int // past the last result of a call that gave them all
}

// An activation is one call of a Lua function. Of its threads the one that is
// furthest back always runs, so that two meet wherever their ways do.
type activation struct {
	fn       *closure
	extra    []value // the arguments for "..."
	want     int
	entry    *path
	waiting  []*thread // by falling pc
	returned *thread   // whose registers are the results
	forked   bool
	loops    map[int]*loop // by the instruction that jumps back
}

// call returns want results of calling fn.
func (t *tracer) call(fn value, args []value, want int) []value {
	switch f := fn.(type) {
	case *closure:
		return t.callLua(f, args, want)
	case *lua.LFunction:
		return t.callGo(f, args, want)
	}
	if isMixed(fn) {
		return t.split(fn, func(fn value) []value { return t.call(fn, args, want) })
	}
	method := t.metamethod(fn, "__call")
	if !isFunction(method) {
		t.fail()
	}
	return t.call(method, append([]value{fn}, args...), want)
}

func isFunction(v value) bool {
	switch v.(type) {
	case *closure, *lua.LFunction:
		return true
	}
	return false
}

func (t *tracer) callLua(fn *closure, args []value, want int) []value {
	t.open(fn)
	t.descend()
	at, proto := t.at, fn.proto
	a := &activation{fn: fn, want: want, entry: t.path}
	registers := slices.Repeat([]value{lua.LNil}, int(proto.NumUsedRegisters))
	named := copy(registers[:proto.NumParameters], args)
	if proto.IsVarArg != 0 {
		a.extra = slices.Clone(args[named:])
	}
	if proto.IsVarArg&lua.VarArgNeedsArg != 0 {
		list := t.list(a.extra)
		t.rawSet(list, lua.LString("n"), lua.LNumber(len(a.extra)))
		registers[proto.NumParameters] = list
	}
	for th := (&thread{registers: registers}); th != nil; th = t.nextThread(a) {
		t.attempt(func() { t.run(a, th) })
	}
	t.depth--
	if a.forked {
		if a.returned != nil {
			t.enter(a.returned.world)
		}
		t.forks--
	}
	if t.path = a.entry; a.returned == nil {
		t.ending = true // the points have been declined where each way ended
		panic("every way has ended")
	}
	if at.proto != nil {
		t.at = at
	}
	return a.returned.registers
}

func (t *tracer) nextThread(a *activation) *thread {
	last := len(a.waiting) - 1
	if last < 0 {
		return nil
	}
	th := a.waiting[last]
	a.waiting = a.waiting[:last]
	t.enter(th.world)
	return th
}

// others returns the paths of the threads that are not running, but for one.
func (a *activation) others(but *thread) (paths []*path) {
	for _, th := range append(slices.Clip(a.waiting), a.returned) {
		if th != nil && th != but {
			paths = append(paths, th.path)
		}
	}
	return paths
}

// absorb joins th to a thread that waits at the same place. It may leave the present world for another.
func (t *tracer) absorb(a *activation, into, th *thread) {
	inNew := t.join(th.world, into.world, a.others(into))
	into.world, into.registers = t.world, t.mergeLists(inNew, th.registers, into.registers)
	t.spend(len(th.registers) / 4)
}

// wait sets a thread aside.
func (t *tracer) wait(a *activation, th *thread) {
	i, found := slices.BinarySearchFunc(a.waiting, th.pc, func(w *thread, pc int) int { return pc - w.pc })
	if !found {
		a.waiting = slices.Insert(a.waiting, i, th)
		return
	}
	size := a.fn.proto.NumUsedRegisters
	th.registers, a.waiting[i].registers = th.registers[:size], a.waiting[i].registers[:size]
	t.absorb(a, a.waiting[i], th)
}

// finish ends a thread with its results.
func (t *tracer) finish(a *activation, results []value) {
	th := &thread{world: t.world, registers: fitted(results, a.want)}
	if a.returned == nil {
		a.returned = th
	} else {
		t.absorb(a, a.returned, th)
	}
}

// branch sends th on to yes where cond holds, and to no elsewhere. If both
// happen it returns the two threads, and the caller must hand them to fork.
func (t *tracer) branch(th *thread, cond *batch.Node, yes, no int) (ways []*thread) {
	switch cond = t.settled(cond); {
	case cond.Is(1):
		th.pc = yes
	case cond.Is(0):
		th.pc = no
	default:
		return []*thread{
			{world{t.narrowed(t.path, cond), t.log}, yes, slices.Clone(th.registers), 0},
			{world{t.narrowed(t.path, t.g.Not(cond)), t.log}, no, th.registers, 0},
		}
	}
	return nil
}

// fork sets both ways of a branch aside.
func (t *tracer) fork(a *activation, ways []*thread) {
	if !a.forked {
		a.forked = true
		t.forks++
	}
	// The second stands in the list while the first is joined, so that its points are not counted in.
	a.waiting = slices.Insert(a.waiting, 0, &thread{world: ways[1].world, pc: math.MaxInt})
	t.wait(a, ways[0])
	a.waiting = a.waiting[1:]
	t.wait(a, ways[1])
}

// A loop counts the rounds in which some points left it.
type loop struct {
	path          *path
	rounds, alive int // all, and until the last sample point left
}

// Loops and recursions whose end depends on x are followed twice as far as any
// sample point goes, and this much further. Points that go on are declined.
const spareRounds = 16

// again is called when a thread jumps back from one instruction to another.
// A counted loop has a constant limit, and so ends by itself.
func (t *tracer) again(a *activation, from, to int, counted bool) {
	if !a.forked {
		return
	}
	maps.DeleteFunc(a.loops, func(pc int, _ *loop) bool { return to <= pc && pc < from })
	if counted {
		return
	}
	if a.loops == nil {
		a.loops = map[int]*loop{}
	}
	l := a.loops[from]
	if l == nil {
		l = new(loop)
		a.loops[from] = l
	}
	if l.path == t.path {
		return
	}
	l.path = t.path
	if l.rounds++; l.rounds%(spareRounds/2) == 0 {
		t.follow(l.rounds, &l.alive)
	}
}

// descend is called on entering a function.
func (t *tracer) descend() {
	if t.depth++; t.depth > maxDepth {
		t.refuse("its calls nest more than %d deep", maxDepth)
	}
	if t.depth >= spareRounds && t.forks >= t.depth/2 {
		t.follow(t.depth, &t.seenAtDepth)
	}
}

func (t *tracer) follow(rounds int, alive *int) {
	always := t.g.Bool(true)
	if t.seen(always) {
		*alive = max(*alive, rounds)
	} else if rounds >= 2**alive+spareRounds {
		t.declineWhere(always)
	}
}
