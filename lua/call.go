package lua

import (
	"context"
	"fmt"
	"os"
	"strings"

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

// Load compiles source. Messages give name as its position.
func Load(L *glua.LState, source, name string) (*glua.LFunction, error) {
	return L.Load(strings.NewReader(source), name)
}

// LoadFile compiles a file.
func LoadFile(L *glua.LState, path string) (*glua.LFunction, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Load(L, string(source), path)
}

// Protect runs body, which may call Lua and raise errors on L, under ctx.
func Protect(ctx context.Context, L *glua.LState, body func()) error {
	outer := L.Context()
	L.SetContext(ctx)
	defer func() {
		if L.RemoveContext(); outer != nil {
			L.SetContext(outer)
		}
	}()
	L.Push(L.NewFunction(func(*glua.LState) int { body(); return 0 }))
	err := L.PCall(0, 0, nil)
	if e, ok := err.(*glua.ApiError); ok {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return &Error{e.Object.String(), e.StackTrace, e.Object}
	}
	return err
}

// Call calls fn under ctx and returns its results.
func Call(ctx context.Context, L *glua.LState, fn glua.LValue, args ...glua.LValue) (results []glua.LValue, err error) {
	err = Protect(ctx, L, func() {
		L.Push(fn)
		for _, a := range args {
			L.Push(a)
		}
		L.Call(len(args), glua.MultRet)
		for i := 1; i <= L.GetTop(); i++ {
			results = append(results, L.Get(i))
		}
	})
	return results, err
}

// Resolve returns the thread on which to call fn, a value of L, for work under ctx.
func Resolve(ctx context.Context, L *glua.LState, fn glua.LValue) (*glua.LState, glua.LValue) {
	return L, fn
}

// Inspect returns a readable form of v.
func Inspect(L *glua.LState, v glua.LValue) string { return L.ToStringMeta(v).String() }

// REPL is an interactive prompt.
type REPL struct {
	Banner      string                                       // printed once
	HistoryFile string                                       // empty keeps no history between sessions
	Complete    func(L *glua.LState, v glua.LValue) []string // further member names of v
	Format      func(L *glua.LState, v glua.LValue) string   // nil means Inspect
}

// Run reads and runs lines until the input ends.
func (r REPL) Run(ctx context.Context, L *glua.LState) error {
	fn, err := L.Load(os.Stdin, "stdin")
	if err == nil {
		_, err = Call(ctx, L, fn)
	}
	return err
}
