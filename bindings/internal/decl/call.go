package decl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/suggest"
)

// A Call is one call of a Func, with its arguments checked. Parameters and
// options are read by name; one that is absent and has no default reads as zero.
type Call struct {
	L *lua.LState

	fn       *Func
	values   []lua.LValue  // self, then Params, then Options
	room     [6]lua.LValue // holds values, if they are few
	ctx      context.Context
	seed     *uint64
	cleanups []func()
}

const partialKey = "gl.partial"

// Partial returns the record that the last interrupted function handed back
// beside context.Canceled, or nil.
func Partial(L *lua.LState) lua.LValue { return L.G.Registry.RawGetString(partialKey) }

// invoke is the Lua function that stands for f.
func (f *Func) invoke(L *lua.LState) int {
	n, err := f.run(L)
	if err != nil {
		Raise(L, f.title(), err)
	}
	return n
}

// run unpacks the arguments, calls Run and pushes its results. A Go panic
// becomes an error; a Lua error passes through.
func (f *Func) run(L *lua.LState) (n int, err error) {
	c := &Call{L: L, fn: f}
	defer func() {
		for _, cleanup := range c.cleanups {
			cleanup()
		}
		switch r := recover().(type) {
		case nil:
		case *lua.ApiError:
			panic(r)
		default:
			err = internalError(r)
		}
	}()
	if err := c.unpack(); err != nil {
		return 0, err
	}
	out, err := f.runNotingBound(c)
	switch out.(type) {
	case Record, *lua.LTable:
		if errors.Is(err, context.Canceled) {
			L.G.Registry.RawSetString(partialKey, ToLua(L, out))
		}
	}
	if err != nil || out == nil && f.Returns == "" {
		return 0, err
	}
	many, ok := out.(Multi)
	if !ok {
		L.Push(ToLua(L, out))
		return 1, nil
	}
	for _, v := range many {
		L.Push(ToLua(L, v))
	}
	return len(many), nil
}

func internalError(panicked any) error {
	return fmt.Errorf("internal error, please report it: %v", panicked)
}

func (c *Call) unpack() error {
	f, L := c.fn, c.L
	c.values = c.room[:1]
	next := 1
	if f.isMethod() {
		owner, member := splitName(f.Name)
		c.values[0] = L.Get(1)
		if k, _ := objectOf(c.values[0]); k == nil || k.name != owner {
			return fmt.Errorf("want %s before the colon, got %s; write value:%s(...)", withArticle(owner), Describe(L.Get(1)), member)
		}
		next++
	} else if f.isOperator() {
		if owner, _ := splitName(f.Name); TypeName(L.Get(1)) != owner && TypeName(L.Get(2)) != owner {
			return fmt.Errorf("neither operand is %s", withArticle(owner))
		}
	}
	known := paramNames(f.Options)
	for i, p := range f.Params {
		v := L.Get(next)
		if options, ok := v.(*lua.LTable); ok && p.Named {
			v, known = options.RawGetString(p.Name), append(known, p.Name)
			if err := CheckKeys(options, "option", known); err != nil {
				return err
			}
			next--
		}
		v, err := p.resolve(v, !p.Optional)
		if err != nil {
			return fmt.Errorf("argument %d (%s): %w", i+1, p.Name, err)
		}
		c.values = append(c.values, v)
		next++
	}
	if len(f.Options) > 0 {
		if err := c.unpackOptions(L.Get(next), known); err != nil {
			return err
		}
		next++
	}
	for ; next <= L.GetTop() && !f.isOperator(); next++ {
		if L.Get(next) != lua.LNil {
			return fmt.Errorf("too many arguments; the form is %s", f.signature())
		}
	}
	return nil
}

func (c *Call) unpackOptions(arg lua.LValue, known []string) error {
	table, given := arg.(*lua.LTable)
	if !given && arg != lua.LNil {
		return fmt.Errorf("want a table of options, got %s; the form is %s", Describe(arg), c.fn.signature())
	}
	if given {
		if err := CheckKeys(table, "option", known); err != nil {
			return err
		}
	}
	for _, p := range c.fn.Options {
		v := lua.LNil
		if given {
			v = table.RawGetString(p.Name)
		}
		v, err := p.resolve(v, p.Required)
		if err != nil {
			return fmt.Errorf("option '%s': %w", p.Name, err)
		}
		c.values = append(c.values, v)
	}
	return nil
}

// CheckKeys refuses a table with a key that is not known, and suggests the right
// one. The noun, such as "option", says what a key is.
func CheckKeys(t *lua.LTable, noun string, known []string) error {
	for key, _ := t.Next(lua.LNil); key != lua.LNil; key, _ = t.Next(key) {
		name, ok := key.(lua.LString)
		if !ok {
			return fmt.Errorf("each %s needs a name, got the key %s; the names are %s", noun, Describe(key), strings.Join(known, ", "))
		}
		if slices.Contains(known, string(name)) {
			continue
		}
		if near := suggest.Name(string(name), known); near != "" {
			return fmt.Errorf("unknown %s '%s'; did you mean '%s'?", noun, string(name), near)
		}
		return fmt.Errorf("unknown %s '%s'; the names are %s", noun, string(name), strings.Join(known, ", "))
	}
	return nil
}

// resolve checks a given value, or supplies the default.
func (p *Param) resolve(v lua.LValue, required bool) (lua.LValue, error) {
	switch {
	case v != lua.LNil:
		return v, p.Type.Check(v)
	case p.Default != nil:
		return p.Default, nil
	case required:
		return v, fmt.Errorf("want %s, got nothing", p.Type.Want)
	}
	return v, nil
}

func paramNames(params []Param) []string {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	return names
}

// Name returns the name of the function that was called.
func (c *Call) Name() string { return c.fn.Name }

// index returns the place of a name in c.values, or -1.
func (c *Call) index(name string) int {
	if name == "self" && c.fn.isMethod() {
		return 0
	}
	for i := range c.fn.Params {
		if c.fn.Params[i].Name == name {
			return 1 + i
		}
	}
	for i := range c.fn.Options {
		if c.fn.Options[i].Name == name {
			return 1 + len(c.fn.Params) + i
		}
	}
	return -1
}

// Value returns an argument as Lua gave it. The name must be declared.
func (c *Call) Value(name string) lua.LValue {
	i := c.index(name)
	if i < 0 {
		panic("undeclared parameter " + name)
	}
	return c.values[i]
}

// Replace gives an argument another value, which ToLua converts.
func (c *Call) Replace(name string, value any) { c.values[c.index(name)] = ToLua(c.L, value) }

// Has reports whether the argument is declared, and was given or has a default.
func (c *Call) Has(name string) bool {
	i := c.index(name)
	return i >= 0 && c.values[i] != lua.LNil
}

// Float returns a numeric argument.
func (c *Call) Float(name string) float64 {
	n, _ := c.Value(name).(lua.LNumber)
	return float64(n)
}

// Int returns an integer argument.
func (c *Call) Int(name string) int { return int(c.Float(name)) }

// Int64 returns an integer argument.
func (c *Call) Int64(name string) int64 { return int64(c.Float(name)) }

// Bool returns a Boolean argument.
func (c *Call) Bool(name string) bool { return c.Value(name) == lua.LTrue }

// String returns a string argument.
func (c *Call) String(name string) string {
	s, _ := c.Value(name).(lua.LString)
	return string(s)
}

// Table returns a table argument, or nil.
func (c *Call) Table(name string) *lua.LTable {
	t, _ := c.Value(name).(*lua.LTable)
	return t
}

// Function returns a function argument, or nil.
func (c *Call) Function(name string) *lua.LFunction {
	f, _ := c.Value(name).(*lua.LFunction)
	return f
}

// List returns the entries of an argument of a List type.
func (c *Call) List(name string) []lua.LValue {
	t := c.Table(name)
	if t == nil {
		return nil
	}
	entries, _ := Entries(t)
	return entries
}

// Errorf returns an error about one argument, worded like those of the unpacker.
func (c *Call) Errorf(name, format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	if i := c.index(name); i >= 1 && i <= len(c.fn.Params) {
		return fmt.Errorf("argument %d (%s): %w", i, name, err)
	}
	return fmt.Errorf("option '%s': %w", name, err)
}

// Get returns the Go value of an Object argument, or the zero T.
func Get[T any](c *Call, name string) T {
	v, _ := As[T](c.Value(name))
	return v
}

// Self returns the receiver of a method.
func Self[T any](c *Call) T { return Get[T](c, "self") }

// As returns the Go value of a Lua object, and whether it is a T.
func As[T any](v lua.LValue) (value T, ok bool) {
	if ud, isObject := v.(*lua.LUserData); isObject {
		value, ok = ud.Value.(T)
	}
	return value, ok
}
