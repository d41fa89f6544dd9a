// Package trace compiles the Lua function of an oracle, by running its byte code
// once on a point whose coordinates are unknown.
//
// Whatever does not depend on the point is simply computed, so loops unroll and
// calls and tables vanish. Whatever does is recorded in a graph of package batch.
// At a branch on the point both ways are run, and where they meet each variable
// becomes a selection between its two values.
//
// Three rules keep the result equal to that of the interpreter:
//
//   - A way that ends in an error only marks its points. The interpreter is
//     called at those, and so the message and the side effects are its own.
//   - The Lua state is never changed. What was read from it is noted, and the program
//     is valid while that stays the same. What is written to it must not be read by
//     the next call; then calling the interpreter at the last point leaves it right.
//   - Anything else is a [Refusal].
package trace

import (
	"context"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/batch"
	"github.com/cubicgl/cubicgl/internal/interp"
)

// Limits on the work of compiling, each about a second's.
const (
	maxSteps = 30_000_000
	maxNodes = 1 << 20
	maxDepth = 2000 // of calls
)

// A Refusal says why a function cannot be compiled.
type Refusal struct {
	Where, Why string
	// AlwaysFails says that the reason is an error at every point.
	AlwaysFails bool
}

func (r *Refusal) Error() string {
	if r.Where == "" {
		return r.Why
	}
	return r.Where + ": " + r.Why
}

// A Trace is the outcome of compiling. Either Program or Refusal is set.
type Trace struct {
	Program *Program
	Refusal *Refusal
	// Steps counts the instructions that were followed.
	Steps int
	reads *reads
}

// Valid reports whether all that was read from the Lua state is still the same.
func (t *Trace) Valid() bool { return t.reads.unchanged() }

// Reads returns about how many values Valid looks at.
func (t *Trace) Reads() int { return t.reads.count }

// A position is an instruction.
type position struct {
	proto *lua.FunctionProto
	pc    int
}

func (p position) String() string {
	if p.proto == nil {
		return ""
	}
	return fmt.Sprintf("%s:%d", p.proto.SourceName, p.proto.DbgSourcePositions[p.pc])
}

type tracer struct {
	ctx     context.Context
	L       *lua.LState // only read
	machine *interp.Machine
	names   *lua.LTable
	scratch *lua.LState // for calls of pure Go functions
	g       *batch.Graph
	funcs   map[string]*batch.Func
	matches map[*lua.LFunction]*matches // of the iterators that string.gmatch has given

	imported map[lua.LValue]value
	outer    []*table // those of the Lua state
	reads    *reads

	world
	forks     int         // branches whose ways have not all met again
	declined  *batch.Node // the points left to the interpreter
	unbounded bool        // some of those may not be errors
	ending    bool        // the panic in flight ends only the present way
	protected int         // calls of pcall under way

	at          position
	lastFailure position
	steps       int
	checkAt     int // steps
	depth       int
	seenAtDepth int // the deepest call that a sample point is known to make
}

// Compile traces fn, a function of L on the given space, whose values lie in F_p
// or else in C. It fails only if ctx ends.
func Compile(ctx context.Context, L *lua.LState, fn lua.LValue, s field.Space, isField bool) (result *Trace, err error) {
	t := &tracer{ctx: ctx, L: L, g: batch.NewGraph(), funcs: map[string]*batch.Func{},
		matches: map[*lua.LFunction]*matches{}, imported: map[lua.LValue]value{}, reads: new(reads)}
	t.machine, t.names = interp.Of(L)
	t.path, t.declined = &path{all: t.g.Bool(true)}, t.g.Bool(false)
	result = &Trace{reads: t.reads}
	defer func() {
		result.Steps = t.steps
		switch r := recover().(type) {
		case nil:
		case *Refusal:
			result.Refusal, err = r, ctx.Err()
		default:
			result.Refusal = &Refusal{Where: t.at.String(), Why: fmt.Sprint("internal error in the compiler, please report it: ", r)}
		}
	}()
	if t.machine == nil {
		t.refuse("the Lua state was not made by cubicgl's package lua")
	}
	var answer answer
	if !t.attempt(func() { answer = t.answerOf(t.call(t.load(fn), []value{t.point(s)}, 2), s, isField) }) || t.declined.Is(1) {
		panic(&Refusal{Where: t.lastFailure.String(), Why: "it fails at every point", AlwaysFails: true})
	}
	result.Program = t.program(answer)
	return result, nil
}

// point returns the table x.
func (t *tracer) point(s field.Space) *table {
	x := t.newTable()
	x.isPoint = true
	for i := range s.N() {
		t.spend(1)
		t.rawSet(x, lua.LNumber(i+1), t.g.Input(placeOf(s, i), s.P()-1))
	}
	return x
}

// refuse gives up on the whole function.
func (t *tracer) refuse(format string, args ...any) {
	panic(&Refusal{Where: t.at.String(), Why: fmt.Sprintf(format, args...)})
}

// spend counts work, and now and then checks the limits.
func (t *tracer) spend(steps int) {
	if t.steps += steps; t.steps < t.checkAt {
		return
	}
	t.checkAt = t.steps + 1024
	switch {
	case t.ctx.Err() != nil:
		t.refuse("compiling was interrupted")
	case t.steps > maxSteps:
		t.refuse("it runs too long to unroll")
	case t.g.Size() > maxNodes:
		t.refuse("it unrolls into more than %d operations", maxNodes)
	}
}

// failWhere notes that the interpreter raises an error at the points of the present way where bad holds.
func (t *tracer) failWhere(bad *batch.Node) {
	if bad.Is(0) {
		return
	}
	if t.protected > 0 {
		t.refuse("pcall may catch an error here")
	}
	t.declined, t.lastFailure = t.g.Or(t.declined, t.g.And(t.path.all, bad)), t.at
	if bad.Is(1) {
		t.ending = true
		panic("a way has ended")
	}
}

// fail ends the present way, on which the interpreter raises an error.
func (t *tracer) fail() { t.failWhere(t.g.Bool(true)) }

// require is failWhere for the points where ok does not hold.
func (t *tracer) require(ok *batch.Node) { t.failWhere(t.g.Not(ok)) }

// declineWhere leaves rare points to the interpreter, which may do anything there.
func (t *tracer) declineWhere(rare *batch.Node) {
	t.unbounded = t.unbounded || !rare.Is(0)
	t.failWhere(rare)
}

// seen reports whether a sample point takes the present way, and makes cond hold.
func (t *tracer) seen(cond *batch.Node) bool {
	return t.g.Seen(t.g.And(t.g.And(t.path.all, t.g.Not(t.declined)), cond))
}

// attempt runs the present way, and reports whether that got to its end.
func (t *tracer) attempt(run func()) (survived bool) {
	depth, forks := t.depth, t.forks
	defer func() {
		if t.ending {
			_ = recover()
			t.ending, t.depth, t.forks = false, depth, forks
		}
	}()
	run()
	return true
}
