package lua

import (
	"context"
	"sync"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

// A Worker is a copy of a state, for use on another goroutine. Tables and Lua
// functions are copied deeply, with their upvalues and environments; compiled
// code, Go functions and open files are shared. Its writes do not reach the
// original. Coroutines cannot be copied, and are dead in the copy.
type Worker struct {
	State *glua.LState // end it with [Close]

	mu           sync.Mutex
	parent       *Worker // set if the original is itself a worker
	copyUserData func(value any) any
	copies       map[glua.LValue]glua.LValue
	upvalues     map[*glua.Upvalue]*glua.Upvalue
	pending      []func() // fills in copies; a queue, since data may nest deeper than the stack
}

// NewWorker copies L's globals and registry, in time proportional to their
// size. L must not run until the worker is closed. copyUserData gives the Go
// value for each userdata's copy: the same one if it can be shared.
func NewWorker(L *glua.LState, copyUserData func(value any) any) *Worker {
	W := emptyState(hostOf(L).streams)
	w := &Worker{
		State: W, copyUserData: copyUserData,
		copies: map[glua.LValue]glua.LValue{}, upvalues: map[*glua.Upvalue]*glua.Upvalue{},
	}
	w.parent = hostOf(L).worker
	hostOf(W).worker = w
	w.copies[L.G.Registry.RawGetString(hostKey)] = W.G.Registry.RawGetString(hostKey)
	W.G.Global, W.G.Registry = w.Copy(L.G.Global).(*glua.LTable), w.Copy(L.G.Registry).(*glua.LTable)
	W.Env = w.Copy(L.Env).(*glua.LTable)
	for _, v := range []glua.LValue{glua.LNil, glua.LTrue, glua.LNumber(0), glua.LString(""), nextFunction, L} {
		W.SetMetatable(v, w.Copy(L.GetMetatable(v)))
	}
	return w
}

// Copy returns the worker's copy of a value of the original state. A value
// has one copy, however often it is asked for.
func (w *Worker) Copy(v glua.LValue) glua.LValue {
	c := w.shell(v)
	for len(w.pending) > 0 {
		fill := w.pending[len(w.pending)-1]
		w.pending = w.pending[:len(w.pending)-1]
		fill()
	}
	return c
}

// shell returns the copy of v, whose contents may still be pending.
func (w *Worker) shell(v glua.LValue) glua.LValue {
	switch v.(type) {
	case *glua.LTable, *glua.LFunction, *glua.LUserData, *glua.LState:
	default:
		return v
	}
	c, ok := w.copies[v]
	if ok {
		return c
	}
	switch v := v.(type) {
	case *glua.LTable:
		c = w.table(v)
	case *glua.LFunction:
		c = w.function(v)
	case *glua.LUserData:
		ud := &glua.LUserData{Value: w.copyUserData(v.Value)}
		w.pending = append(w.pending, func() { ud.Env, ud.Metatable = w.env(v.Env), w.shell(v.Metatable) })
		c = ud
	case *glua.LState:
		c = newHandle(w.State, &coroutine{status: "dead"})
	}
	w.copies[v] = c
	return c
}

func (w *Worker) env(t *glua.LTable) *glua.LTable {
	if t == nil {
		return nil
	}
	return w.shell(t).(*glua.LTable)
}

func (w *Worker) table(t *glua.LTable) *glua.LTable {
	c := w.State.CreateTable(0, 1)
	w.pending = append(w.pending, func() {
		vm.Each(t, func(k, v glua.LValue) { vm.Set(c, w.shell(k), w.shell(v)) })
		vm.SetMetatable(c, w.shell(vm.Metatable(t)))
	})
	return c
}

func (w *Worker) function(fn *glua.LFunction) *glua.LFunction {
	if fn.IsG && fn.Env == nil && len(fn.Upvalues) == 0 {
		return fn
	}
	c := *fn
	c.Upvalues = make([]*glua.Upvalue, len(fn.Upvalues))
	w.pending = append(w.pending, func() {
		c.Env = w.env(fn.Env)
		for i, u := range fn.Upvalues {
			if w.upvalues[u] == nil {
				w.upvalues[u] = &glua.Upvalue{}
				w.upvalues[u].SetValue(w.shell(u.Value()))
			}
			c.Upvalues[i] = w.upvalues[u]
		}
	})
	return &c
}

type workerKey struct{}

// Context returns ctx marked as the worker's, for [Resolve]. Run the worker's calls under it.
func (w *Worker) Context(ctx context.Context) context.Context {
	return context.WithValue(ctx, workerKey{}, w)
}

// Resolve lets Go code that keeps fn, a value of L, call it for work under
// ctx. It returns the thread to call on and the value to call: the coroutine
// that is running now, or a worker's thread and its copy of fn.
func Resolve(ctx context.Context, L *glua.LState, fn glua.LValue) (*glua.LState, glua.LValue) {
	if w, ok := ctx.Value(workerKey{}).(*Worker); ok {
		fn = w.from(L, fn)
		L = w.State
	}
	if running := hostOf(L).running; running != nil {
		return running, fn
	}
	return L, fn
}

// from returns the worker's copy of v, a value of L, which is the worker's state or one of its originals.
func (w *Worker) from(L *glua.LState, v glua.LValue) glua.LValue {
	if L.G == w.State.G {
		return v
	}
	if w.parent != nil && L.G != w.parent.State.G {
		w.parent.mu.Lock() // its other workers may be asking too
		v = w.parent.from(L, v)
		w.parent.mu.Unlock()
	}
	return w.Copy(v)
}
