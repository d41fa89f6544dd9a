package lua

import (
	"context"
	"iter"
	"runtime"
	"sync"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

// A coroutine is a Go coroutine that runs a Lua thread of its own. gopher-lua's
// coroutines lose values when a yield crosses pcall or a metamethod, and keep
// the context under which they were made.
type coroutine struct {
	status  string
	body    *glua.LFunction
	thread  *glua.LState  // nil unless it has started and not ended
	values  []glua.LValue // on their way in or out
	failure glua.LValue
	calls   int // those of Protect when it was resumed; a yield cannot leave one
	resume  func() (struct{}, bool)
	yield   func(struct{}) bool
	stop    func()
}

// coroutines is a state's record of its coroutines.
type coroutines struct {
	active   []*glua.LState // the handles of those being resumed, innermost last
	started  map[*coroutine]bool
	stopping bool

	mu          sync.Mutex
	unreachable []*coroutine // found by the collector, and ended on the state's own goroutine
}

const maxResumes = 200

func openCoroutine(L *glua.LState) {
	library{
		"create": func(L *glua.LState) int { return push(L, create(L)) },
		"wrap":   func(L *glua.LState) int { return push(L, L.NewClosure(resumeWrapped, create(L))) },
		"status": func(L *glua.LState) int { return push(L, glua.LString(coroutineArg(L, 1).status)) },
		"resume": resumeProtected, "yield": yield, "running": running,
	}.install(L, "coroutine")
}

type coroutineKey struct{}

// newHandle returns the Lua value for c. It is not the thread that runs c, so
// that it can become garbage while c is suspended.
func newHandle(L *glua.LState, c *coroutine) *glua.LState {
	handle := &glua.LState{Env: L.Env}
	handle.SetContext(context.WithValue(context.Background(), coroutineKey{}, c))
	return handle
}

func coroutineArg(L *glua.LState, i int) *coroutine {
	if handle, ok := L.Get(i).(*glua.LState); ok {
		if c, ok := Context(handle).Value(coroutineKey{}).(*coroutine); ok {
			return c
		}
	}
	argError(L, i, "coroutine expected")
	return nil
}

func create(L *glua.LState) *glua.LState {
	return newHandle(L, &coroutine{status: "suspended", body: functionArg(L, 1)})
}

func (all *coroutines) start(L, handle *glua.LState, c *coroutine) {
	all.mu.Lock()
	garbage := all.unreachable
	all.unreachable = nil
	all.mu.Unlock()
	for _, c := range garbage {
		all.end(c)
	}

	defer setContext(L, L.RemoveContext()) // or the thread would derive a context, and leak it
	defer func(o glua.Options) { L.Options = o }(L.Options)
	L.Options.MinimizeStackMemory, L.Options.RegistrySize, L.Options.RegistryGrowStep = true, 128, 1<<11
	c.thread, _ = L.NewThread()
	c.resume, c.stop = iter.Pull(func(yield func(struct{}) bool) {
		c.yield = yield
		c.thread.Push(c.body)
		c.failure = try(c.thread, 1+push(c.thread, c.values...), callArguments, nil)
		c.values = arguments(c.thread, 1)
	})
	if all.started == nil {
		all.started = map[*coroutine]bool{}
	}
	all.started[c] = true
	runtime.AddCleanup(handle, func(c *coroutine) {
		all.mu.Lock()
		defer all.mu.Unlock()
		all.unreachable = append(all.unreachable, c)
	}, c)
}

// end unwinds c if it is suspended, and frees its thread.
func (all *coroutines) end(c *coroutine) {
	if all.started[c] {
		all.stopping = true
		c.stop()
		all.stopping = false
		delete(all.started, c)
		*c = coroutine{status: "dead"}
	}
}

func (all *coroutines) stopAll() {
	for c := range all.started {
		all.end(c)
	}
}

// resume runs the coroutine that is the first argument until it yields or ends.
func resume(L *glua.LState) (values []glua.LValue, failure glua.LValue) {
	c, h := coroutineArg(L, 1), hostOf(L)
	handle, all := L.Get(1).(*glua.LState), &h.coroutines
	if c.status != "suspended" {
		return nil, glua.LString("cannot resume " + c.status + " coroutine")
	}
	if len(all.active) == maxResumes {
		return nil, glua.LString("stack overflow: too many nested coroutines")
	}
	if c.thread == nil {
		all.start(L, handle, c)
	}
	if outer := all.current(); outer != nil {
		outer.status = "normal"
		defer func() { outer.status = "running" }()
	}
	setContext(c.thread, L.Context())
	c.status, c.values, c.calls = "running", arguments(L, 2), h.calls
	all.active, h.running = append(all.active, handle), c.thread
	c.thread.Env = handle.Env
	_, suspended := c.resume()
	handle.Env = c.thread.Env
	all.active[len(all.active)-1] = nil
	all.active, h.running = all.active[:len(all.active)-1], L
	values, failure, c.status = c.values, c.failure, "suspended"
	if !suspended {
		all.end(c)
	}
	return values, failure
}

func (all *coroutines) current() *coroutine {
	if len(all.active) == 0 {
		return nil
	}
	return all.active[len(all.active)-1].Context().Value(coroutineKey{}).(*coroutine)
}

func resumeProtected(L *glua.LState) int {
	values, failure := resume(L)
	L.SetTop(0)
	push(L, values...)
	return protectedResults(L, failure)
}

func resumeWrapped(L *glua.LState) int {
	L.Insert(L.Get(glua.UpvalueIndex(1)), 1)
	values, failure := resume(L)
	if failure == nil {
		return push(L, values...)
	}
	if message, ok := vm.ToString(failure); ok {
		vm.Raise(L, "%s", message)
	}
	vm.Throw(failure)
	return 0
}

func yield(L *glua.LState) int {
	h := hostOf(L)
	c := h.coroutines.current()
	if c == nil || c.calls != h.calls {
		vm.Raise(L, "attempt to yield across metamethod/C-call boundary")
	}
	c.values = arguments(L, 1)
	if !c.yield(struct{}{}) {
		vm.Throw(glua.LString("the coroutine was discarded"))
	}
	return push(L, c.values...)
}

func running(L *glua.LState) int {
	if active := hostOf(L).coroutines.active; len(active) > 0 {
		return push(L, active[len(active)-1])
	}
	return push(L, glua.LNil)
}
