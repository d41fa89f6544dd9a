package lua

import (
	"context"
	"fmt"
	"strings"

	"github.com/cubicgl/cubicgl/internal/interp"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

// Error is an error raised by Lua code.
type Error struct {
	Message   string      // with its position, as "file.lua:3: boom"
	Traceback string      // the Lua calls that led to it
	Value     glua.LValue // what was raised
}

func (e *Error) Error() string { return e.Message }

// ExitError reports that the code called os.exit.
type ExitError struct{ Code int }

func (e *ExitError) Error() string { return fmt.Sprintf("os.exit(%d) was called", e.Code) }

// Call calls fn under ctx and returns its results. Its errors are those of [Protect].
func Call(ctx context.Context, L *glua.LState, fn glua.LValue, args ...glua.LValue) (results []glua.LValue, err error) {
	err = Protect(ctx, L, func() {
		L.Call(push(L, append([]glua.LValue{fn}, args...)...)-1, glua.MultRet)
		results = arguments(L, 1)
	})
	return results, err
}

// Protect runs body, which may call Lua and raise errors on L, under ctx. The
// error is an [*Error], an [*ExitError], or that of ctx, which no pcall can
// catch. A Go panic becomes an [*Error]. Calls may nest.
func Protect(ctx context.Context, L *glua.LState, body func()) error {
	ctx = interp.Resume(ctx)
	h := hostOf(L)
	defer setContext(L, L.Context())
	L.SetContext(ctx)
	h.calls++
	var failure Error
	value := try(L, 0, func(*glua.LState) int { body(); return 0 }, func(v glua.LValue) glua.LValue {
		failure.Traceback = traceback(L, 0)
		return v
	})
	if value != nil && h.exit == nil && ctx.Err() == nil {
		failure.Value, failure.Message = value, errorText(L, value)
	}
	exit := h.exit
	if h.calls--; h.calls == 0 {
		h.exit = nil
	}
	switch {
	case exit != nil:
		return exit
	case value == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return &failure
}

func setContext(L *glua.LState, ctx context.Context) {
	if ctx == nil {
		L.RemoveContext()
	} else {
		L.SetContext(ctx)
	}
}

// errorText returns the message for a raised value.
func errorText(L *glua.LState, v glua.LValue) string {
	text, ok := vm.ToString(v)
	if !ok {
		text = fmt.Sprintf("(error object is a %s value)", v.Type())
		try(L, 0, func(*glua.LState) int { text = "error: " + Inspect(L, v); return 0 }, nil)
	}
	return text
}

// spareCalls is the room that an error handler needs on the call stack.
const spareCalls = 50

// try calls body with the top nargs values as its arguments, and leaves its
// results in their place. It returns the value raised, or Go's nil if none was.
// A handler may replace that value, and sees the stack as it was at the error.
func try(L *glua.LState, nargs int, body glua.LGFunction, handler func(glua.LValue) glua.LValue) glua.LValue {
	if L.Options.MinimizeStackMemory && vm.Depth(L) >= L.Options.CallStackSize-1 {
		vm.Raise(L, "stack overflow") // a full stack of this kind is unwound wrongly
	}
	L.Insert(builtin(func(L *glua.LState) int {
		defer func() {
			if r := recover(); r != nil {
				v := raised(L, r)
				if handler != nil {
					v = handler(v)
				}
				// Given no traceback, gopher-lua builds one in quadratic time.
				panic(&glua.ApiError{Type: glua.ApiErrorRun, Object: v, StackTrace: " "})
			}
		}()
		return body(L)
	}), L.GetTop()-nargs+1)
	if err := L.PCall(nargs, glua.MultRet, nil); err != nil {
		return err.(*glua.ApiError).Object
	}
	return nil
}

// raised turns what a panic carried into a Lua error value.
func raised(L *glua.LState, r any) glua.LValue {
	if e, ok := r.(*glua.ApiError); ok {
		return vm.Explain(L, e.Object)
	}
	where := vm.Where(L, 0)
	if where == "" {
		where = vm.Where(L, 1)
	}
	if r == "lua callstack overflow" {
		return glua.LString(where + "stack overflow")
	}
	return glua.LString(fmt.Sprintf("%sinternal error: %v", where, r))
}

// halted reports whether the error in flight must not be caught: the context
// has ended, os.exit was called, or the coroutine is being discarded.
func halted(L *glua.LState) bool {
	h := hostOf(L)
	return h.exit != nil || h.coroutines.stopping || Context(L).Err() != nil
}

// checkContext raises an error if the running call has been cancelled.
func checkContext(L *glua.LState) {
	if err := Context(L).Err(); err != nil {
		vm.Raise(L, "%v", err)
	}
}

// traceback lists the innermost Lua calls from that level outwards.
func traceback(L *glua.LState, level int) string {
	const most, deepest = 16, 1000 // lines shown, and calls searched for them
	lines := []string{"stack traceback:"}
	for ; ; level++ {
		d, fn := vm.Frame(L, level)
		if fn == nil {
			break
		}
		if len(lines) > most || level > deepest {
			lines = append(lines, "...")
			break
		}
		if !fn.IsG {
			lines = append(lines, vm.Where(L, level)+"in "+frameName(L, d, fn))
		}
	}
	return strings.Join(lines, "\n\t")
}

func frameName(L *glua.LState, d *glua.Debug, fn *glua.LFunction) string {
	if fn.Proto.LineDefined == 0 {
		return "main chunk"
	}
	if name := calledAs(L, d); name != "" {
		return "function '" + name + "'"
	}
	return fmt.Sprintf("function <%s:%d>", d.Source, d.LineDefined)
}

// calledAs returns the name by which a call was made, or "".
func calledAs(L *glua.LState, d *glua.Debug) string {
	if _, err := L.GetInfo("n", d, glua.LNil); err != nil || !isName(d.Name) {
		return ""
	}
	return d.Name
}
