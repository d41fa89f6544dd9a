// Package bindings is cubicgl as the Lua module gl. It loads into any
// gopher-lua state:
//
//	L := lua.NewState()
//	defer L.Close()
//	defer bindings.Open(L).Close()
//	err := L.DoString(`print(gl.poly.parse("x1*x2 + x3"))`)
//
// Long computations stop when the state's context is cancelled. The functions
// are listed in docs/reference.md.
package bindings

import (
	"context"
	"fmt"
	"io"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	host "github.com/cubicgl/cubicgl/lua"
)

// Open loads gl into L, as a global and for require. Closing the result, from
// any goroutine, ends the programs that gl.oracle.exec has started.
func Open(L *lua.LState) io.Closer {
	gl := decl.Open(L)
	L.SetGlobal("gl", gl)
	if loaded, ok := L.G.Registry.RawGetString("_LOADED").(*lua.LTable); ok {
		loaded.RawSetString("gl", gl)
	}
	return newSession(L)
}

// WithSeed returns a context under which the functions that are given no seed
// draw theirs from one stream, so that a whole script can be repeated.
func WithSeed(ctx context.Context, seed uint64) context.Context { return decl.WithSeeds(ctx, seed) }

// Partial returns the best result that the last interrupted search had reached, or lua.LNil.
func Partial(L *lua.LState) lua.LValue { return decl.Partial(L) }

// Options returns the option names of a function such as "gl.decode", for completion.
func Options(function string) []string { return decl.OptionNames(function) }

func init() {
	decl.Register(
		&decl.Module{Name: "gl", Summary: "Higher-order Fourier analysis. help(name) tells more of any name below, and help(bit) of operations on words."},
		&decl.Func{
			Name:    "gl.help",
			Summary: "Prints what a function, module or object is for.",
			Doc:     "In glrepl it is also the global `help`.",
			Params:  []decl.Param{{Name: "topic", Type: decl.Any, Default: lua.LString("gl"), Doc: "a name, or the thing itself"}},
			Run:     help,
		},
		&decl.Func{
			Name:    "gl.partial",
			Summary: "Returns the best result that a search had reached when Ctrl-C stopped it.",
			Doc:     "Exact decoding leaves one. It is nil if no such search has been stopped.",
			Returns: "table?",
			Run:     func(c *decl.Call) (any, error) { return decl.Partial(c.L), nil },
		},
		&decl.Func{
			Name:    "gl.seed",
			Summary: "Draws a seed, as a function that is given none does.",
			Doc:     "Any integer from 0 to 2^53 - 1 is a seed. Those that are drawn lie below 2^46, so that `tostring` keeps every digit.",
			Returns: "integer",
			Run:     func(c *decl.Call) (any, error) { return c.Seed(), nil },
		},
		&decl.Func{
			Name:    "gl.type",
			Summary: "Names the kind of a value: a class of gl such as \"Oracle\", or else what type() gives.",
			Params:  []decl.Param{{Name: "value", Type: decl.Any, Optional: true, Doc: "anything"}},
			Returns: "string",
			Run:     func(c *decl.Call) (any, error) { return decl.TypeName(c.Value("value")), nil },
		},
		&decl.Func{
			Name:    "gl.json",
			Summary: "Writes a value as one line of JSON.",
			Doc:     "A result's fields come in their documented order, and any others by name. An empty table is `[]`.",
			Params:  []decl.Param{{Name: "value", Type: decl.Any, Doc: "a result, polynomial, table, string, number or Boolean"}},
			Returns: "string",
			Run: func(c *decl.Call) (any, error) {
				text, err := decl.AppendJSON(nil, c.Value("value"))
				return string(text), err
			},
		},
	)
}

func help(c *decl.Call) (any, error) {
	text, err := "", fmt.Errorf("there is no help on %s that is not part of gl or bit", decl.Describe(c.Value("topic")))
	if topic := decl.TopicOf(c.Value("topic")); topic != "" {
		text, err = decl.Help(topic)
	}
	if other := hostHelp(c.L, c.Value("topic")); err != nil && other != "" {
		text, err = other, nil
	}
	if err != nil {
		return nil, err
	}
	_, err = io.WriteString(host.Stdout(c.L), text)
	return nil, err
}
