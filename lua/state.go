// Package lua hosts Lua 5.1 on gopher-lua: states whose language and libraries
// behave as the reference implementation's do, a bit library, worker states
// and a REPL.
//
// In a state from [NewState], load code through [Load] and [LoadFile] and run
// it through [Call] or [Protect]; gopher-lua's own DoString, Load and PCall skip
// the corrections. Such code keeps a whole key that lies far beyond a table's list
// where gopher-lua's RawGet and RawGetInt do not look: read it with [Index].
package lua

import (
	"cmp"
	"context"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"sync"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

const (
	maxCalls  = 20_000  // nested calls on one thread
	maxValues = 1 << 22 // values on one thread's stack
)

// Settings name a state's standard streams. A nil stream is the process's own.
type Settings struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// streams are the standard files, which a state shares with its workers.
type streams struct{ stdin, stdout, stderr *file }

// host is what the package keeps for a state and its coroutines.
type host struct {
	streams
	running    *glua.LState // the thread that is running
	random     *rand.PCG
	exit       *ExitError // set from os.exit until the outermost call returns
	calls      int        // active calls of Protect
	coroutines coroutines
	pipes      []*file // from io.popen
	overflow   string  // the traceback of a stack overflow, while xpcall's handler runs
	worker     *Worker // nil unless the state is a worker
}

const hostKey = "cubicgl.host"

// hostOf returns L's host, making one if the state is not from NewState.
func hostOf(L *glua.LState) *host {
	if ud, ok := L.G.Registry.RawGetString(hostKey).(*glua.LUserData); ok {
		return ud.Value.(*host)
	}
	return attach(L, Settings{}.streams())
}

func attach(L *glua.LState, s streams) *host {
	h := &host{streams: s, random: rand.NewPCG(0, 0)}
	L.G.Registry.RawSetString(hostKey, &glua.LUserData{Value: h, Metatable: glua.LNil})
	return h
}

func (s Settings) streams() streams {
	output := new(sync.Mutex) // the two may be the same writer
	return streams{
		standardFile(cmp.Or(s.Stdin, io.Reader(os.Stdin)), nil, new(sync.Mutex)),
		standardFile(nil, cmp.Or(s.Stdout, io.Writer(os.Stdout)), output),
		standardFile(nil, cmp.Or(s.Stderr, io.Writer(os.Stderr)), output),
	}
}

func emptyState(s streams) *glua.LState {
	L := glua.NewState(glua.Options{
		CallStackSize: maxCalls, RegistryMaxSize: maxValues, RegistryGrowStep: 1 << 15, SkipOpenLibs: true,
	})
	attach(L, s).running = L
	return L
}

// NewState returns a state with the standard libraries and bit. End it with [Close].
func NewState(s Settings) *glua.LState {
	L := emptyState(s.streams())
	for _, open := range []glua.LGFunction{glua.OpenPackage, glua.OpenBase, glua.OpenDebug} {
		open(L)
	}
	for _, open := range []func(*glua.LState){
		openBase, openDebug, openLoaders, openString, openTable, openMath, openBit, openCoroutine, openIO, openOS,
		describeMachine,
	} {
		open(L)
	}
	L.SetTop(0)
	return L
}

// Close ends the state's coroutines, waits for the commands that io.popen
// started for writing, ends the others, and frees the state.
func Close(L *glua.LState) error {
	h := hostOf(L)
	h.coroutines.stopAll()
	err := h.closePipes()
	L.Close()
	return err
}

// Stdout returns the stream that print writes to.
func Stdout(L *glua.LState) io.Writer { return hostOf(L).stdout.writer }

// Stderr returns the stream behind io.stderr.
func Stderr(L *glua.LState) io.Writer { return hostOf(L).stderr.writer }

// Context returns the context of the running call. It is never nil.
func Context(L *glua.LState) context.Context { return cmp.Or(L.Context(), context.Background()) }

// Len returns the length of a list, as the operator # does.
func Len(t *glua.LTable) int { return vm.Len(t) }

// Index returns t[i], without metamethods.
func Index(t *glua.LTable, i int) glua.LValue { return vm.Index(t, i) }

// A library is a set of Go functions by name.
type library map[string]glua.LGFunction

// fill puts the functions in t, in a fixed order.
func (lib library) fill(t *glua.LTable) *glua.LTable {
	for _, name := range slices.Sorted(maps.Keys(lib)) {
		t.RawSetString(name, builtin(lib[name]))
	}
	return t
}

// install makes the functions a global module.
func (lib library) install(L *glua.LState, name string) *glua.LTable {
	t := lib.fill(L.NewTable())
	L.SetGlobal(name, t)
	L.SetField(L.GetField(L.G.Registry, "_LOADED"), name, t)
	return t
}

// builtin wraps a Go function so that any number of states can share it.
func builtin(fn glua.LGFunction) *glua.LFunction { return &glua.LFunction{IsG: true, GFunction: fn} }
