package decl

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// A Declaration is a *Module, *Func, *Class or *Result.
type Declaration interface{ register() }

// A Module is a table of functions, such as gl.poly.
type Module struct {
	Name    string
	Summary string
}

// A Func is a Lua function or method.
//
// Its Name is "gl.poly.parse" for a function and "Poly:derivative" for a
// method, whose receiver is the parameter "self". "Poly:__call" is a metamethod
// with a receiver; "Poly.__add" is one that declares both of its operands.
// "Vector:__index" is asked for keys that are not strings.
type Func struct {
	Name    string
	Summary string // one sentence
	Doc     string // further paragraphs, in Markdown
	Example string // Lua that runs by itself; the tests run it
	Params  []Param
	Options []Param
	Returns string // a LuaLS type such as "gl.Poly" or "integer[]"; several are separated by commas
	Run     func(c *Call) (any, error)
}

// A Param is a positional parameter or an option.
type Param struct {
	Name     string
	Type     Type
	Doc      string
	Default  lua.LValue
	Optional bool // a positional parameter that may be left out
	Required bool // an option that must be given
	Named    bool // a last positional parameter that may stand among the options instead
}

// A Class makes the Go type T a Lua object, annotated as gl.<Name>. An object
// prints by Text or else as a fmt.Stringer, and is written to JSON if it is a
// json.Marshaler. Objects are shared between worker states.
type Class[T any] struct {
	Name       string
	Summary    string
	Doc        string
	Properties []Property[T]
	Text       func(T) string          // what tostring gives
	Brief      func(T) string          // what a result shows, when Text can be very long
	Equal      func(a, b T) bool       // what == gives; identity when nil
	JSON       func(T) ([]byte, error) // for a T that is no json.Marshaler
}

// A Property is a read-only field of an object.
type Property[T any] struct {
	Name string
	Type string // a LuaLS type
	Doc  string
	Get  func(T) any
}

// class is a Class without its type parameter.
type class struct {
	name, summary, doc string
	properties         []Field
	get                map[string]func(any) any
	text, brief        func(any) string
	equal              func(a, b any) bool
	json               func(any) ([]byte, error)
}

// The registry is filled by init functions and only read afterwards.
var (
	modules     = map[string]*Module{}
	funcs       = map[string]*Func{}
	results     = map[string]*Result{}
	classes     = map[string]*class{}
	classOfType = map[reflect.Type]*class{}
	extensions  []*Extension
)

// Register adds declarations to gl. Call it from an init function. It panics if
// a name is declared twice.
func Register(declarations ...Declaration) {
	for _, d := range declarations {
		d.register()
	}
}

func add[T any](to map[string]T, name string, value T) {
	if _, taken := to[name]; taken {
		panic(fmt.Sprintf("decl: %s is declared twice", name))
	}
	to[name] = value
}

func (m *Module) register() { add(modules, m.Name, m) }
func (r *Result) register() { add(results, r.Name, r) }

func (f *Func) register() {
	add(funcs, f.Name, f)
	for _, e := range extensions {
		e.extend(f)
	}
}

// An Extension gives several functions one more option. A call that has it goes
// through Run, which is given the function's own. Without an Option, every call does.
type Extension struct {
	Funcs  []string
	Option Param
	Run    func(c *Call, own func(*Call) (any, error)) (any, error)
}

func (e *Extension) register() {
	extensions = append(extensions, e)
	for _, f := range funcs {
		e.extend(f)
	}
}

func (e *Extension) extend(f *Func) {
	if !slices.Contains(e.Funcs, f.Name) {
		return
	}
	own, always := f.Run, e.Option.Name == ""
	if !always {
		f.Options = append(slices.Clip(f.Options), e.Option)
	}
	f.Run = func(c *Call) (any, error) {
		if always || c.Has(e.Option.Name) {
			return e.Run(c, own)
		}
		return own(c)
	}
}

func (c *Class[T]) register() {
	k := &class{name: c.Name, summary: c.Summary, doc: c.Doc, get: map[string]func(any) any{}}
	for _, p := range c.Properties {
		k.properties = append(k.properties, Field{Name: p.Name, Type: p.Type, Doc: p.Doc})
		k.get[p.Name] = func(v any) any { return p.Get(v.(T)) }
	}
	k.text = func(v any) string {
		if c.Text != nil {
			return c.Text(v.(T))
		}
		if s, ok := v.(fmt.Stringer); ok {
			return s.String()
		}
		return c.Name
	}
	k.brief = k.text
	if c.Brief != nil {
		k.brief = func(v any) string { return c.Brief(v.(T)) }
	}
	if c.Equal != nil {
		k.equal = func(a, b any) bool { return c.Equal(a.(T), b.(T)) }
	}
	if c.JSON != nil {
		k.json = func(v any) ([]byte, error) { return c.JSON(v.(T)) }
	}
	add(classes, c.Name, k)
	classOfType[reflect.TypeFor[T]()] = k
}

// classFor returns the class of a Go value, or nil. A class may be declared
// for an interface type.
func classFor(value any) *class {
	t := reflect.TypeOf(value)
	if k := classOfType[t]; k != nil || t == nil {
		return k
	}
	var found *class
	for declared, k := range classOfType {
		if declared.Kind() == reflect.Interface && t.Implements(declared) && (found == nil || k.name < found.name) {
			found = k
		}
	}
	return found
}

// objectOf returns the class and Go value of a Lua object, or nil, nil.
func objectOf(v lua.LValue) (*class, any) {
	if ud, ok := v.(*lua.LUserData); ok {
		if k := classFor(ud.Value); k != nil {
			return k, ud.Value
		}
	}
	return nil, nil
}

// splitName cuts "gl.poly.parse" into "gl.poly" and "parse", and "Poly:eval"
// into "Poly" and "eval".
func splitName(name string) (owner, member string) {
	i := strings.LastIndexAny(name, ".:")
	return name[:max(i, 0)], name[i+1:]
}

func (f *Func) isMethod() bool { return strings.Contains(f.Name, ":") }

func (f *Func) isOperator() bool {
	return strings.Contains(f.Name, "__")
}
