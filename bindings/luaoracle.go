package bindings

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/bindings/internal/trace"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/interp"
	"github.com/cubicgl/cubicgl/internal/live"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/signs"
	host "github.com/cubicgl/cubicgl/lua"
)

// A luaOracle answers queries by a Lua function, compiled or interpreted.
type luaOracle struct {
	space   field.Space
	isField bool
	compile lua.LValue // the option: true, false or nil

	own     *instance   // the function in the state that made the oracle
	workers chan worker // if not nil, queries go to whichever of these is idle
	signs   signs.Watch

	wasCompiled atomic.Bool  // at the last query
	interpreted atomic.Int64 // nanoseconds for which it could not be compiled
}

// A worker is a copy of the state, with its copy of the function. Lua runs there
// only to answer queries, so its pause never ends.
type worker struct {
	*host.Worker
	*instance
	pause *interp.Pause
}

func newLuaOracle(c *decl.Call, s field.Space) (any, error) {
	o := &luaOracle{space: s, isField: c.String("values") == "field", compile: c.Value("compile")}
	o.own = o.newInstance(c.L, c.Value("fn"))
	if c.Bool("parallel") {
		o.workers = make(chan worker, par.Threads(c.Context()))
		for range cap(o.workers) {
			w := host.NewWorker(c.L, func(value any) any { return value })
			o.workers <- worker{w, o.newInstance(w.State, w.Copy(o.own.fn)), new(interp.Pause)}
		}
	}
	if o.compile == lua.LTrue {
		t, err := o.trace(c.Context())
		if err == nil {
			err = o.insist(t)
		}
		if err != nil {
			return nil, err
		}
	}
	f := oracle.Func{Space: s, Label: "a Lua function", Bound: c.Float("bound"), Concurrent: o.workers != nil}
	switch c.String("values") {
	case "field":
		f.Values = o.values
	case "real":
		f.Reals = o.reals
	default:
		f.Phases = o.phases
	}
	made, err := oracle.New(f)
	if err != nil {
		return nil, err
	}
	*live.Of(made) = live.Hooks{Concurrent: o.concurrentNow, Status: o.status}
	return made, nil
}

// insist returns an error if the function must be compiled and is not. One that
// always fails is let through, since its own error says more.
func (o *luaOracle) insist(t *trace.Trace) error {
	if o.compile == lua.LTrue && t.Refusal != nil && !t.Refusal.AlwaysFails {
		return fmt.Errorf("compile = true, but the Lua function cannot be compiled: %w", t.Refusal)
	}
	return nil
}

// trace compiles the function as it is now.
func (o *luaOracle) trace(ctx context.Context) (*trace.Trace, error) {
	if o.workers == nil {
		return o.own.current(ctx)
	}
	w := <-o.workers
	defer func() { o.workers <- w }()
	return w.current(ctx)
}

func (o *luaOracle) status() string {
	if o.compile == lua.LFalse {
		return "interpreted (compile = false)"
	}
	if t, _ := o.trace(context.Background()); t.Refusal != nil {
		return fmt.Sprintf("interpreted (%v)", t.Refusal)
	}
	return "compiled"
}

// concurrentNow reports whether the function is compiled, and Lua cannot tell in which order it is asked.
func (o *luaOracle) concurrentNow(ctx context.Context) bool {
	if o.compile == lua.LFalse || interp.PauseOf(ctx) == nil {
		return false
	}
	program, _, _ := o.instanceFor(ctx).choose(ctx, manyPoints)
	return program != nil && !program.InOrder
}

func (o *luaOracle) values(ctx context.Context, dst []uint8, points field.Points) error {
	if err := o.answer(ctx, points, trace.Answers{Values: dst}); err != nil {
		return err
	}
	if o.signs.Reduce(o.space, dst) {
		return errors.New(`the Lua function returns only 1 and -1, which are equal in F_2; for signs, say values = "complex"`)
	}
	return nil
}

// hidesSigns reports whether a program's residues could be of 1 and -1 alone, which only the interpreter tells apart.
func (o *luaOracle) hidesSigns(p *trace.Program, residues []uint8) bool {
	return p.MayBeSigns && !o.signs.Settled() && !slices.Contains(residues, 0)
}

func (o *luaOracle) phases(ctx context.Context, dst []complex128, points field.Points) error {
	return o.answer(ctx, points, trace.Answers{Phases: dst})
}

func (o *luaOracle) answer(ctx context.Context, points field.Points, to trace.Answers) error {
	if o.workers == nil {
		if interp.PauseOf(ctx) == nil {
			paused, end := interp.WithPause(ctx)
			defer end()
			ctx = paused
		}
		return o.instanceFor(ctx).answer(ctx, points, to)
	}
	const sharesPerWorker = 4 // so that none waits long for the last
	share := points.Rows()
	if !o.wasCompiled.Load() {
		share /= sharesPerWorker * cap(o.workers)
	}
	return par.Chunks(par.Spare(ctx), points.Rows(), max(share, 1), func(ctx context.Context, lo, hi int) error {
		w := <-o.workers
		defer func() { o.workers <- w }()
		return w.answer(w.pause.Context(w.Context(ctx)), points.Slice(lo, hi), to.Slice(lo, hi))
	})
}

// instances are those that a sweep's worker has of oracles made outside it. They are kept in its registry.
type instances struct {
	state *lua.Global
	of    map[*luaOracle]*instance
}

const instancesKey = "gl.instances"

// instanceFor returns the function in the state that works under ctx, which has a pause.
func (o *luaOracle) instanceFor(ctx context.Context) *instance {
	pause := interp.PauseOf(ctx)
	pause.Lock()
	defer pause.Unlock()
	L, fn := host.Resolve(ctx, o.own.home, o.own.fn)
	if L.G == o.own.home.G {
		return o.own
	}
	known, _ := decl.As[*instances](L.G.Registry.RawGetString(instancesKey))
	if known == nil || known.state != L.G { // a worker's worker starts with a copy of the registry
		known = &instances{L.G, map[*luaOracle]*instance{}}
		L.G.Registry.RawSetString(instancesKey, &lua.LUserData{Value: known, Metatable: lua.LNil})
	}
	if known.of[o] == nil {
		known.of[o] = o.newInstance(L, fn)
	}
	return known.of[o]
}

// slowSearch is how long the interpreter may run before the user is told why.
const slowSearch = 2 * time.Second

// noteSlow adds to the time that the interpreter has taken, and says so once when that has become long.
func (o *luaOracle) noteSlow(L *lua.LState, why *trace.Refusal, took time.Duration) {
	if total := time.Duration(o.interpreted.Add(int64(took))); total >= slowSearch && total-took < slowSearch {
		// A note that cannot be written is no reason to stop.
		_, _ = fmt.Fprintf(host.Stderr(L), "Note: the oracle's Lua function is slow because it is interpreted, not compiled (%v)\n", why)
	}
}
