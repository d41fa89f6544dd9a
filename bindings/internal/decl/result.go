package decl

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// A Result declares a kind of record, annotated as gl.<Name>. In Lua it is a
// plain table that prints a line a field, and is written to JSON in the order
// of Fields, followed by any fields that a script has added.
type Result struct {
	Name    string
	Summary string
	Fields  []Field
}

// A Field is one field of a Result.
type Field struct {
	Name      string
	Type      string // a LuaLS type
	Doc       string
	Scale     string // printed after the value: which scale the figure is on
	Optional  bool   // when nil it is left out of JSON; other fields are written as null
	Quiet     bool   // never printed, since another field says the same more readably
	Transient bool   // never written to JSON: an oracle, say
}

// Values holds the fields of a Record, as Go values that ToLua converts.
type Values map[string]any

// A Record is a value of a Result, on its way to Lua.
type Record struct {
	kind   *Result
	Values Values
}

// Multi is what Run returns to give Lua several values.
type Multi []any

// New returns a record with the given fields, each of which must be declared.
func (r *Result) New(values Values) Record { return Record{r, values} }

func (r *Result) field(name string) (Field, bool) {
	i := slices.IndexFunc(r.Fields, func(f Field) bool { return f.Name == name })
	if i < 0 {
		return Field{Name: name}, false
	}
	return r.Fields[i], true
}

// resultOf returns the Result that t is a record of, or nil.
func resultOf(t *lua.LTable) *Result {
	meta, ok := t.Metatable.(*lua.LTable)
	if !ok {
		return nil
	}
	name, _ := meta.RawGetString("__name").(lua.LString)
	return results[string(name)]
}

func (r Record) toLua(L *lua.LState) lua.LValue {
	for name := range r.Values {
		if _, ok := r.kind.field(name); !ok {
			panic(fmt.Sprintf("%s has no field %s", r.kind.Name, name))
		}
	}
	t := L.CreateTable(0, len(r.Values))
	for _, f := range r.kind.Fields {
		if v := ToLua(L, r.Values[f.Name]); v != lua.LNil {
			t.RawSetString(f.Name, v)
		}
	}
	t.Metatable = resultMetatable(L, r.kind)
	return t
}

// ToLua converts a Go value: nil, a nil pointer, a lua.LValue, a Record, a value
// of a registered Class, a Boolean, number or string (named types too), or a
// slice, array or string-keyed map of these. It panics on anything else.
func ToLua(L *lua.LState, value any) lua.LValue {
	v := reflect.ValueOf(value)
	if value == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return lua.LNil
	}
	switch value := value.(type) {
	case lua.LValue:
		return value
	case Record:
		return value.toLua(L)
	case int:
		return lua.LNumber(value)
	case uint8:
		return lua.LNumber(value)
	case float64:
		return lua.LNumber(value)
	}
	if k := classFor(value); k != nil {
		return &lua.LUserData{Value: value, Env: L.G.Global, Metatable: classMetatable(L, k)}
	}
	return reflectToLua(L, v)
}

func reflectToLua(L *lua.LState, v reflect.Value) lua.LValue {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		return lua.LBool(v.Bool())
	case kind == reflect.String:
		return lua.LString(v.String())
	case v.CanInt():
		return lua.LNumber(v.Int())
	case v.CanUint():
		return lua.LNumber(v.Uint())
	case v.CanFloat():
		return lua.LNumber(v.Float())
	case kind == reflect.Slice || kind == reflect.Array:
		t := L.CreateTable(v.Len(), 0)
		for i := range v.Len() {
			t.RawSetInt(i+1, ToLua(L, v.Index(i).Interface()))
		}
		return t
	case kind == reflect.Map && v.Type().Key().Kind() == reflect.String:
		keys := v.MapKeys()
		slices.SortFunc(keys, compareStrings)
		t := L.CreateTable(0, len(keys))
		for _, key := range keys {
			t.RawSetString(key.String(), ToLua(L, v.MapIndex(key).Interface()))
		}
		return t
	}
	panic(fmt.Sprintf("no Lua form for %s", v.Type()))
}

func compareStrings(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) }

// fieldsOf lists the fields of a table that is not a list: the declared ones in
// their order, present or not, and then the others by name. It fails on a key
// that is not a string.
func fieldsOf(t *lua.LTable) ([]Field, error) {
	kind := resultOf(t)
	if kind == nil {
		kind = &Result{}
	}
	var extra []Field
	var err error
	t.ForEach(func(key, _ lua.LValue) {
		name, ok := key.(lua.LString)
		if !ok {
			err = fmt.Errorf("a table must be a list or have only string keys, got the key %s", Describe(key))
		} else if f, declared := kind.field(string(name)); !declared {
			extra = append(extra, f)
		}
	})
	slices.SortFunc(extra, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	return slices.Concat(kind.Fields, extra), err
}

// listOf returns the entries of a table that is a list. An empty table is one,
// unless it is a record.
func listOf(t *lua.LTable) ([]lua.LValue, bool) {
	if resultOf(t) != nil {
		return nil, false
	}
	return Entries(t)
}
