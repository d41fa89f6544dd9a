package bindings

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/trace"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/interp"
	"github.com/cubicgl/cubicgl/internal/par"
)

// An instance is an oracle's function in one Lua state. It decides when to compile
// and when to interpret. That choice changes nothing but the time.
type instance struct {
	callback
	oracle *luaOracle

	mu       sync.Mutex // never held while Lua runs
	trace    *trace.Trace
	validAt  interp.Moment
	took     time.Duration // to make the trace
	refusals int           // in a row
	points   int           // interpreted since the trace was made,
	spent    time.Duration // and their time

	// The lock of the pause guards these.
	answered int64
	owed     map[int]owedCall // by the condition under which the call writes
	owedCtx  context.Context
}

// An owedCall is a query that the program answered, and whose writes to the Lua state have yet to be done.
type owedCall struct {
	number int64
	point  field.Vector
}

const (
	// Compiling takes about as long as interpreting this many points.
	fewPoints  = 32
	manyPoints = 1 << 12
	// Rough times of an interpreted instruction, and of checking a value that a trace has read.
	perStep, perRead = 30 * time.Nanosecond, 10 * time.Nanosecond
)

func (o *luaOracle) newInstance(L *lua.LState, fn lua.LValue) *instance {
	return &instance{callback: callback{home: L, fn: fn}, oracle: o, owed: map[int]owedCall{}}
}

// current returns a trace that is valid now.
func (f *instance) current(ctx context.Context) (*trace.Trace, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	err := f.refresh(ctx)
	return f.trace, err
}

func (f *instance) refresh(ctx context.Context) error {
	if f.trace != nil && f.trace.Valid() {
		return nil
	}
	start := time.Now()
	t, err := trace.Compile(ctx, f.home, f.fn, f.oracle.space, f.oracle.isField)
	if err != nil {
		return err
	}
	f.trace, f.validAt, f.took, f.points, f.spent = t, interp.Moment{}, time.Since(start), 0, 0
	if f.refusals++; t.Program != nil {
		f.refusals = 0
	}
	return nil
}

// worthChecking reports whether count points could repay bringing the trace up to date.
func (f *instance) worthChecking(count int) bool {
	switch t := f.trace; {
	case f.oracle.compile != lua.LNil:
		return f.oracle.compile == lua.LTrue
	case t == nil:
		return f.points+count >= fewPoints
	case t.Program == nil: // the first call may have built a table that the others only read
		return f.spent >= f.took<<min(f.refusals-1, 16) || f.refusals == 1 && f.points > 0
	default:
		saved := time.Duration(count*t.Steps) * perStep
		return saved > time.Duration(t.Reads())*perRead+time.Duration(t.Program.Cost()) && (f.spent+saved >= f.took || t.Valid())
	}
}

// choose returns the program for the next count points, or else how many of them to interpret.
func (f *instance) choose(ctx context.Context, count int) (_ *trace.Program, interpret int, err error) {
	pause := interp.PauseOf(ctx)
	pause.Lock()
	defer pause.Unlock()
	now := pause.Now(f)
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.validAt != now && f.worthChecking(count) {
		if err := f.refresh(ctx); err != nil {
			return nil, 0, err
		}
		f.validAt = now
	}
	if f.validAt == now {
		f.oracle.wasCompiled.Store(f.trace.Program != nil)
		if err := f.oracle.insist(f.trace); err != nil || f.trace.Program != nil {
			return f.trace.Program, 0, err
		}
	}
	return nil, min(count, max(f.points, fewPoints), manyPoints/4), nil
}

// answer runs under a context that has a pause.
func (f *instance) answer(ctx context.Context, points field.Points, to trace.Answers) error {
	for done, end := 0, points.Rows(); done < end; {
		program, count, err := f.choose(ctx, end-done)
		if err == nil && program != nil {
			var answered int
			answered, count, err = f.run(ctx, program, points.Slice(done, end), to.Slice(done, end))
			done += answered
		}
		if err == nil && count > 0 {
			err = f.call(ctx, points.Slice(done, done+count), to.Slice(done, done+count))
		}
		if err != nil {
			return err
		}
		done += count
	}
	return nil
}

// run has the program answer as many points as it can. The interpreter must answer the next few.
func (f *instance) run(ctx context.Context, program *trace.Program, points field.Points, to trace.Answers) (answered, next int, err error) {
	outcome, err := program.Run(par.Spare(ctx), points, to)
	if err != nil {
		return 0, 0, err
	}
	if to.Values != nil && f.oracle.hidesSigns(program, to.Values[:outcome.Answered]) {
		return 0, min(outcome.Answered+1, points.Rows()), nil
	}
	if len(outcome.Writers) > 0 {
		f.owe(ctx, points, outcome)
	}
	return outcome.Answered, min(1, points.Rows()-outcome.Answered), nil
}

// call interprets the function.
func (f *instance) call(ctx context.Context, points field.Points, to trace.Answers) error {
	pause := interp.PauseOf(ctx)
	pause.Lock()
	defer pause.Unlock()
	pause.Interrupt()
	start := time.Now()
	err := f.interpret(interp.Outside(ctx), points, to)
	took := time.Since(start)
	f.mu.Lock()
	defer f.mu.Unlock()
	f.points, f.spent = f.points+points.Rows(), f.spent+took
	if err == nil && f.trace != nil && f.trace.Refusal != nil {
		f.oracle.noteSlow(f.home, f.trace.Refusal, took)
	}
	return err
}

// owe notes the last queries that wrote to the Lua state.
func (f *instance) owe(ctx context.Context, points field.Points, outcome trace.Outcome) {
	pause := interp.PauseOf(ctx)
	pause.Lock()
	defer pause.Unlock()
	for condition, i := range outcome.Writers {
		if i >= 0 {
			f.owed[condition] = owedCall{f.answered + int64(i), points.Row(i).Clone()}
		}
	}
	f.answered, f.owedCtx = f.answered+int64(outcome.Answered), ctx
	pause.Owe(f)
}

// Settle interprets the owed calls in their order. That leaves the state as all the calls would have.
func (f *instance) Settle() {
	calls := slices.SortedFunc(maps.Values(f.owed), func(a, b owedCall) int { return cmp.Compare(a.number, b.number) })
	points := field.NewMatrix(f.oracle.space, 0)
	for _, c := range slices.CompactFunc(calls, func(a, b owedCall) bool { return a.number == b.number }) {
		points = points.Append(c.point)
	}
	ctx := context.WithoutCancel(interp.Outside(f.owedCtx))
	clear(f.owed)
	f.owedCtx = nil
	// The trace has shown that these calls end, and without an error.
	_ = f.each(ctx, points, func(int, lua.LValue, lua.LValue) error { return nil })
}
