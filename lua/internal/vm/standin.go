package vm

import (
	glua "github.com/yuin/gopher-lua"
)

// Metatable returns the metatable that t was given, and never its stand-in.
func Metatable(t *glua.LTable) glua.LValue {
	if meta, ok := t.Metatable.(*glua.LTable); ok {
		if l := inside(meta).ledger(); l != nil && l.standsFor != nil {
			return l.standsFor
		}
	}
	return t.Metatable
}

// SetMetatable gives t a metatable, or none for Lua's nil.
func SetMetatable(t *glua.LTable, meta glua.LValue) {
	given, isTable := meta.(*glua.LTable)
	switch l := inside(t).ledger(); {
	case l == nil || l.sparse == 0:
		t.Metatable = meta
	case !isTable:
		t.Metatable = standInForNone
	default:
		if l := inside(given).openLedger(); l.standIn == nil {
			l.standIn = newStandIn(meta)
			inside(given).updateStandIn()
		}
		t.Metatable = inside(given).ledger().standIn
	}
}

var (
	// Store is the assignment object[key] = value, as a function of those three.
	Store *glua.LFunction
	// Settle ends a constructor that has both a list and keys given to Store.
	Settle = Operator(func(L *glua.LState) int { inside(L.ToTable(1)).settle(); return 0 })

	fetchSparse    = Operator(fetch)
	standInForNone *glua.LTable // which nothing writes, so that all states share it
)

func init() {
	Store = Operator(store)
	standInForNone = newStandIn(glua.LNil)
}

func newStandIn(meta glua.LValue) *glua.LTable {
	s := &table{Metatable: glua.LNil, strdict: map[string]glua.LValue{"__index": fetchSparse, "__newindex": Store}}
	s.openLedger().standsFor = meta
	return s.outside()
}

// updateStandIn copies t's other metamethods to its stand-in, if it has one.
func (t *table) updateStandIn() {
	l := t.ledger()
	if l == nil || l.standIn == nil {
		return
	}
	events := map[string]glua.LValue{}
	for name, method := range t.strdict {
		if IsEvent(name) {
			events[name] = method
		}
	}
	events["__index"], events["__newindex"] = fetchSparse, Store
	inside(l.standIn).strdict = events
}

// Metamethod returns what the metatable that object was given has for an event.
func Metamethod(L *glua.LState, object glua.LValue, event string) glua.LValue {
	t, isTable := object.(*glua.LTable)
	if !isTable {
		return L.GetMetaField(object, event)
	}
	if meta, ok := Metatable(t).(*glua.LTable); ok {
		return meta.RawGetString(event)
	}
	return glua.LNil
}

// fetch is a stand-in's __index.
func fetch(L *glua.LState) int {
	t, key := L.ToTable(1), L.Get(2)
	value := Get(t, key)
	if value == glua.LNil {
		if method := Metamethod(L, t, "__index"); method.Type() == glua.LTFunction {
			value = Call1(L, method, t, key)
		} else if method != glua.LNil {
			value = L.GetTable(method, key)
		}
	}
	L.Push(value)
	return 1
}

func store(L *glua.LState) int {
	object, key, value := L.Get(1), L.Get(2), L.Get(3)
	if t, ok := object.(*glua.LTable); ok && inside(t).storeInList(key, value) {
		return 0
	}
	for step := range glua.MaxTableGetLoop {
		t, isTable := object.(*glua.LTable)
		switch method := Metamethod(L, object, "__newindex"); {
		case isTable && (method == glua.LNil || Get(t, key) != glua.LNil):
			CheckKey(L, key)
			Set(t, key, value)
			return 0
		case method == glua.LNil && step == 0:
			Raise(L, "%s", attempt("index", NoteAt(L, 1).Origin(0), object))
		case method == glua.LNil:
			Raise(L, "%s", attempt("index", "", object))
		case method.Type() == glua.LTFunction:
			Call1(L, method, object, key, value)
			return 0
		default:
			object = method
		}
	}
	Raise(L, "loop in settable")
	return 0
}

// storeInList is the quick way of the commonest assignment: one that changes or
// lengthens a list, and leaves nothing to account for.
func (t *table) storeInList(key, value glua.LValue) bool {
	x, _ := key.(glua.LNumber)
	_, deletes := value.(*glua.LNilType)
	_, hasMetatable := t.Metatable.(*glua.LTable)
	switch i := int(x); {
	case glua.LNumber(i) != x || i < 1:
		return false
	case deletes || hasMetatable || t.ledger() != nil:
		return false
	case i <= len(t.array):
		t.array[i-1] = value
	case i == len(t.array)+1 && i < glua.MaxArrayIndex:
		t.array = append(t.array, value)
	default:
		return false
	}
	return true
}

// CheckKey raises an error for a value that cannot be a table's key.
func CheckKey(L *glua.LState, key glua.LValue) {
	if x, isNumber := key.(glua.LNumber); isNumber && x != x {
		Raise(L, "table index is NaN")
	} else if !isNumber && key == glua.LNil {
		Raise(L, "table index is nil")
	}
}

// Plain returns a function's prototype as it is compiled without calls of
// [Store]. It computes the same, on tables that have no sparse keys.
func Plain(p *glua.FunctionProto) *glua.FunctionProto {
	if n := len(p.Constants); n >= 2 {
		if holder, ok := p.Constants[n-2].(*glua.LUserData); ok {
			return holder.Value.(*glua.FunctionProto)
		}
	}
	return p
}
