package decl

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/suggest"
)

// Open builds the table gl for L, from everything that has been registered.
func Open(L *lua.LState) *lua.LTable {
	tables := map[string]*lua.LTable{}
	var table func(name string) *lua.LTable
	table = func(name string) *lua.LTable {
		if tables[name] == nil {
			t := L.NewTable()
			t.Metatable = L.SetFuncs(L.NewTable(), map[string]lua.LGFunction{"__index": missingMember(name)})
			t.Metatable.(*lua.LTable).RawSetString("__name", lua.LString(name))
			tables[name] = t
			if owner, member := splitName(name); owner != "" {
				table(owner).RawSetString(member, t)
			}
		}
		return tables[name]
	}
	for _, name := range sortedNames(funcs) {
		if owner, member := splitName(name); classes[owner] == nil {
			table(owner).RawSetString(member, funcs[name].closure(L))
		}
	}
	return table("gl")
}

// closure returns f as a Lua function. Its upvalue is its name, which help reads.
func (f *Func) closure(L *lua.LState) *lua.LFunction {
	fn := L.NewClosure(f.invoke, lua.LString(f.Name))
	fn.Env = L.G.Global
	return fn
}

// members returns the functions of a module or class, by name.
func members(owner string) []*Func {
	var found []*Func
	for _, name := range sortedNames(funcs) {
		if o, _ := splitName(name); o == owner {
			found = append(found, funcs[name])
		}
	}
	return found
}

// memberNames lists what may follow a dot or colon after a module or an object.
func memberNames(owner string) []string {
	var names []string
	for _, f := range members(owner) {
		if _, member := splitName(f.Name); !f.isOperator() {
			names = append(names, member)
		}
	}
	for name := range modules {
		if o, member := splitName(name); o == owner {
			names = append(names, member)
		}
	}
	if k := classes[owner]; k != nil {
		names = slices.AppendSeq(names, maps.Keys(k.get))
	}
	slices.Sort(names)
	return names
}

// missingMember answers for a name that owner lacks: an error if it is a slip
// for one that it has, and otherwise nil, as any Lua table would.
func missingMember(owner string) lua.LGFunction {
	return func(L *lua.LState) int {
		key, _ := L.Get(2).(lua.LString)
		if near := suggest.Slip(string(key), memberNames(owner)); near != "" && near != string(key) {
			L.RaiseError("%s has no '%s'; did you mean '%s'?", owner, string(key), near)
		}
		L.Push(lua.LNil)
		return 1
	}
}

// metatable returns the named metatable of L, which fill completes on first use.
func metatable(L *lua.LState, name string, fill func(meta *lua.LTable)) *lua.LTable {
	key := "gl." + name
	meta, ok := L.G.Registry.RawGetString(key).(*lua.LTable)
	if !ok {
		meta = L.NewTable()
		meta.RawSetString("__name", lua.LString(name))
		fill(meta)
		L.G.Registry.RawSetString(key, meta)
	}
	return meta
}

func resultMetatable(L *lua.LState, r *Result) *lua.LTable {
	return metatable(L, r.Name, func(meta *lua.LTable) {
		meta.RawSetString("__tostring", L.NewFunction(func(L *lua.LState) int {
			L.Push(lua.LString(Show(L.Get(1))))
			return 1
		}))
	})
}

// sharedEqual is the __eq of every class in every state. Lua compares two
// objects only if they have the very same function, and objects travel between
// worker states.
var sharedEqual = &lua.LFunction{IsG: true}

func init() {
	sharedEqual.GFunction = func(L *lua.LState) int {
		ka, a := objectOf(L.Get(1))
		kb, b := objectOf(L.Get(2))
		L.Push(lua.LBool(ka != nil && ka == kb && ka.equal != nil && ka.equal(a, b)))
		return 1
	}
}

// classMetatable holds a class's operators, and for the REPL: __names, the list
// of its members, and __brief, which prints an object in a few lines.
func classMetatable(L *lua.LState, k *class) *lua.LTable {
	return metatable(L, k.name, func(meta *lua.LTable) {
		methods := L.NewTable()
		for _, f := range members(k.name) {
			into := methods
			if f.isOperator() {
				into = meta
			}
			_, member := splitName(f.Name)
			into.RawSetString(member, f.closure(L))
		}
		meta.RawSetString("__methods", methods)
		meta.RawSetString("__names", ToLua(L, memberNames(k.name)))
		meta.RawSetString("__eq", sharedEqual)
		L.SetFuncs(meta, map[string]lua.LGFunction{
			"__index":    k.index,
			"__newindex": k.refuseWrite,
			"__concat":   concatenate,
			"__tostring": k.printer(k.text),
			"__brief":    k.printer(k.brief),
		})
	})
}

func (k *class) receiver(L *lua.LState) any {
	got, value := objectOf(L.Get(1))
	if got != k {
		L.RaiseError("want %s, got %s", withArticle(k.name), Describe(L.Get(1)))
	}
	return value
}

func (k *class) index(L *lua.LState) int {
	self := k.receiver(L)
	key, isName := L.Get(2).(lua.LString)
	if !isName {
		if f := funcs[k.name+":__index"]; f != nil {
			return f.invoke(L)
		}
	} else if get := k.get[string(key)]; get != nil {
		L.Push(ToLua(L, get(self)))
		return 1
	} else if m := L.GetField(classMetatable(L, k).RawGetString("__methods"), string(key)); m != lua.LNil {
		L.Push(m)
		return 1
	}
	return missingMember(k.name)(L)
}

func (k *class) refuseWrite(L *lua.LState) int {
	L.RaiseError("%s cannot be changed; make a new one", withArticle(k.name))
	return 0
}

func (k *class) printer(text func(any) string) lua.LGFunction {
	return func(L *lua.LState) int {
		L.Push(lua.LString(text(k.receiver(L))))
		return 1
	}
}

// concatenate lets an object stand beside a string in "a" .. b.
func concatenate(L *lua.LState) int {
	L.Push(lua.LString(L.ToStringMeta(L.Get(1)).String() + L.ToStringMeta(L.Get(2)).String()))
	return 1
}
