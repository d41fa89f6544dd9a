// Package stages declares gl.stage: the stages of the paper "Cubic
// Goldreich-Levin" and their values.
package stages

import (
	"errors"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
)

func init() {
	decl.Register(&decl.Module{Name: "gl.stage", Summary: "The stages of the paper \"Cubic Goldreich-Levin\", and their values."})
}

// A value is what a stage takes or returns.
type value interface {
	Space() field.Space
	Report() stage.Report
}

// An object is a value in Lua.
type object[T value] struct {
	value T
	origin
}

// An origin says where an object was made.
type origin struct {
	// home is the only state that may use it, since a query changes it.
	home *lua.Global
	// seed is the default for the stages that take it: with one seed, they
	// sample the same rows.
	seed uint64
}

func (o origin) made() origin { return o }

// A call is a call of a stage. Its methods raise a Lua error on bad arguments.
type call struct {
	*decl.Call
	params []decl.Param
}

// A function is a decl.Func under gl.stage, or a method if its name has a colon.
type function struct {
	name, summary, doc, example string
	params, options             []decl.Param
	returns                     string
	run                         func(c call) any
}

func register(functions ...function) {
	for _, f := range functions {
		if !strings.Contains(f.name, ":") {
			f.name = "gl.stage." + f.name
		}
		decl.Register(&decl.Func{Name: f.name, Summary: f.summary, Doc: f.doc, Example: f.example,
			Params: f.params, Options: f.options, Returns: f.returns,
			Run: func(c *decl.Call) (any, error) { return f.run(call{c, f.params}), nil }})
	}
}

// class declares the objects that hold a T. The noun begins their text.
func class[T value](name, summary string, noun func(T) string, more ...decl.Property[object[T]]) {
	type property = decl.Property[object[T]]
	decl.Register(&decl.Class[object[T]]{
		Name: name, Summary: summary,
		Properties: append([]property{
			{Name: "p", Type: "integer", Doc: "the prime", Get: func(o object[T]) any { return o.value.Space().P() }},
			{Name: "n", Type: "integer", Doc: "the dimension of G", Get: func(o object[T]) any { return o.value.Space().N() }},
			{Name: "report", Type: "table<string, number>", Doc: "the diagnostics of the stage that made it",
				Get: func(o object[T]) any { return figures(o.value.Report()) }},
		}, more...),
		Text: func(o object[T]) string {
			text := fmt.Sprintf("%s, G = %v", noun(o.value), o.value.Space())
			if report := o.value.Report().String(); report != "" {
				return text + ": " + report
			}
			return text
		},
	})
}

// A lazyValue computes its answers on demand.
type lazyValue interface {
	value
	Tabulated() bool
	Queries() int64
}

func lazyClass[T lazyValue](name, summary, noun string) {
	type property = decl.Property[object[T]]
	class(name, summary, func(v T) string {
		if v.Tabulated() {
			return "tabulated " + noun
		}
		return "sampled " + noun
	},
		property{Name: "tabulated", Type: "boolean", Doc: "whether its means are exact sums, and not samples",
			Get: func(o object[T]) any { return o.value.Tabulated() }},
		property{Name: "queries", Type: "integer", Doc: "how many values have been computed so far of the map, set or function that it descends from",
			Get: func(o object[T]) any { return o.value.Queries() }})
}

func figures(r stage.Report) map[string]float64 {
	byName := map[string]float64{}
	for _, f := range r.Figures {
		byName[f.Name] = f.Value
	}
	return byName
}

// check raises err in Lua, unless it is nil.
func (c call) check(err error) {
	if err != nil {
		decl.Raise(c.L, c.Name(), err)
	}
}

// must returns a function that checks a pair of results and gives the first.
func must[T any](v T, err error) func(call) T {
	return func(c call) T {
		c.check(err)
		return v
	}
}

// made is must for a result that goes back to Lua as an object.
func made[T value](v T, err error) func(call) any {
	return func(c call) any {
		c.check(err)
		return wrap(c, v)
	}
}

func wrap[T value](c call, v T) object[T] { return object[T]{v, origin{c.L.G, c.seed()}} }

// get returns the value of an object that the unpacker has checked.
func get[T value](c call, name string) T {
	v, _ := find[T](c, c.Value(name))
	return v
}

func self[T value](c call) T { return get[T](c, "self") }

// find returns the value of v, if it is an object that holds a T.
func find[T value](c call, v lua.LValue) (T, bool) {
	o, ok := decl.As[object[T]](v)
	if ok && o.home != c.L.G {
		c.check(errors.New("a stage's value serves only the Lua state that made it: make it inside the trial or the parallel function"))
	}
	return o.value, ok
}

// seed returns the option seed, else that of the first object among the
// arguments, else a new one.
func (c call) seed() uint64 {
	if !c.Has("seed") {
		for _, p := range append([]decl.Param{{Name: "self"}}, c.params...) {
			if !c.Has(p.Name) {
				continue
			}
			if o, ok := decl.As[interface{ made() origin }](c.Value(p.Name)); ok {
				return o.made().seed
			}
		}
	}
	return c.Seed()
}

func (c call) vector(name string, s field.Space) field.Vector {
	return must(convert.Vector(c.Call, name, s))(c)
}

func (c call) oracle(name string) *oracle.Oracle { return decl.Get[*oracle.Oracle](c.Call, name) }

// optional returns v, or nil unless ok.
func optional[T any](v T, ok bool, err error) func(call) any {
	return func(c call) any {
		if c.check(err); !ok {
			return nil
		}
		return v
	}
}

func params(list ...decl.Param) []decl.Param { return list }

func param(name, class, doc string) decl.Param {
	return decl.Param{Name: name, Type: decl.Object(class), Doc: doc}
}

func point(name, doc string) decl.Param { return decl.Param{Name: name, Type: convert.Point, Doc: doc} }

// The kinds of option. One that is absent reads as 0, which core takes as automatic.

func count(name, doc string) decl.Param {
	return decl.Param{Name: name, Type: decl.Int(1, 1<<20), Doc: doc}
}

func share(name, doc string) decl.Param {
	return decl.Param{Name: name, Doc: doc, Type: decl.Type{Lua: "number", Want: "a number above 0 and at most 1",
		Accept: func(v lua.LValue) bool { return decl.Positive.Accept(v) && v.(lua.LNumber) <= 1 }}}
}

func flag(name, doc string) decl.Param {
	return decl.Param{Name: name, Type: decl.Bool, Default: lua.LFalse, Doc: doc}
}

// choice is an option whose first word is the default.
func choice(name, doc string, words ...string) decl.Param {
	return decl.Param{Name: name, Type: decl.Enum(words...), Default: lua.LString(words[0]), Doc: doc}
}

var (
	seedOption     = decl.Param{Name: "seed", Type: decl.Seed.Type, Doc: "fixes the result; if absent, that of the first argument, or else drawn"}
	tabulateOption = decl.Param{Name: "tabulate", Type: decl.Bool, Default: lua.LTrue, Doc: "false samples even where p^n is at most 1024"}
)
