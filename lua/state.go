// Package lua hosts Lua 5.1 on gopher-lua: states whose language and libraries
// behave as the reference implementation's do, a bit library, worker states
// and a REPL.
//
// Load code only through [Load] and [LoadFile]; gopher-lua's own DoString,
// DoFile and Load skip the corrections. Importing the package lowers
// gopher-lua's MaxArrayIndex for the whole program, so read a list that may
// pass a million entries with [Len] and [Index].
package lua

import (
	"cmp"
	"context"
	"io"
	"os"

	glua "github.com/yuin/gopher-lua"
)

// Settings name a state's standard streams. A nil stream is the process's own.
type Settings struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// NewState returns a state with the standard libraries and bit. End it with [Close].
func NewState(s Settings) *glua.LState {
	L := glua.NewState(glua.Options{CallStackSize: 20000, RegistryMaxSize: 1 << 22, RegistryGrowStep: 1 << 14})
	L.G.Registry.RawSetString("host", &glua.LUserData{Value: s, Metatable: glua.LNil})
	return L
}

// Close flushes and closes the state's files and frees the state.
func Close(L *glua.LState) error { L.Close(); return nil }

func settings(L *glua.LState) (s Settings) {
	if ud, ok := L.G.Registry.RawGetString("host").(*glua.LUserData); ok {
		s = ud.Value.(Settings)
	}
	return s
}

// Stdout returns the stream that print writes to.
func Stdout(L *glua.LState) io.Writer { return cmp.Or(settings(L).Stdout, io.Writer(os.Stdout)) }

// Stderr returns the stream behind io.stderr.
func Stderr(L *glua.LState) io.Writer { return cmp.Or(settings(L).Stderr, io.Writer(os.Stderr)) }

// Context returns the context of the running call. It is never nil.
func Context(L *glua.LState) context.Context { return cmp.Or(L.Context(), context.Background()) }

// Len returns the length of a list, as the operator # does.
func Len(t *glua.LTable) int { return t.Len() }

// Index returns t[i], without metamethods.
func Index(t *glua.LTable, i int) glua.LValue { return t.RawGet(glua.LNumber(i)) }
