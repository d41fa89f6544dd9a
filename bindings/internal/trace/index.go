package trace

import (
	"cmp"
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// metamethod returns what the metatable of a value, which is not mixed, has for an event.
func (t *tracer) metamethod(v value, event string) value {
	var meta value
	switch v := v.(type) {
	case *table:
		meta = t.read(v.meta)
	case *lua.LUserData:
		meta = t.watchOnce(v, func() lua.LValue { return v.Metatable })
	default:
		L, kind := t.L, representative(v)
		return t.watchOnce(lua.LString(kind.Type().String()+event), func() lua.LValue { return L.GetMetaField(kind, event) })
	}
	var method value = lua.LNil
	if tb, ok := meta.(*table); ok {
		method = t.rawGet(tb, lua.LString(event))
	}
	if varies(meta) || varies(method) {
		t.refuse("a metatable depends on x")
	}
	return method
}

func (t *tracer) watchOnce(key lua.LValue, get func() lua.LValue) value {
	if t.imported[key] == nil {
		t.imported[key] = t.watch(get)
	}
	return t.imported[key]
}

// representative returns a value of the same type as v, which is not mixed.
func representative(v value) lua.LValue {
	switch v := v.(type) {
	case lua.LValue:
		return v
	case *table:
		return new(lua.LTable)
	case *closure:
		return new(lua.LFunction)
	case truth:
		return lua.LTrue
	case *text, word:
		return lua.LString("")
	}
	return lua.LNumber(0)
}

// get is object[key].
func (t *tracer) get(object, key value) value { return t.getVia(object, key, 0) }

func (t *tracer) getVia(object, key value, hops int) value {
	if isMixed(object) {
		if v := t.lookUpInRows(object, key); v != nil {
			return v
		}
		return t.splitOne(object, func(object value) value { return t.getVia(object, key, hops) })
	}
	var raw value = lua.LNil
	tb, isTable := object.(*table)
	if isTable {
		if raw = t.rawGet(tb, key); isPresent(raw) {
			return raw
		}
	}
	method := t.metamethod(object, "__index")
	if isNil(method) && isTable {
		return raw
	}
	inherit := func(raw value) value {
		switch {
		case !isNil(raw):
			return raw
		case isNil(method), hops+1 >= lua.MaxTableGetLoop:
			t.fail()
		case isConstantObject(object) && isGo(method):
			return t.member(method.(*lua.LFunction), object, key)
		case isFunction(method):
			return t.call(method, []value{object, key}, 1)[0]
		}
		return t.getVia(method, key, hops+1)
	}
	if isMixed(raw) {
		return t.splitOne(raw, inherit)
	}
	return inherit(raw)
}

func isGo(v value) bool {
	_, ok := v.(*lua.LFunction)
	return ok
}

// set is object[key] = v.
func (t *tracer) set(object, key, v value) { t.setVia(object, key, v, 0) }

func (t *tracer) setVia(object, key, v value, hops int) {
	if isMixed(object) {
		t.split(object, func(object value) []value { t.setVia(object, key, v, hops); return nil })
		return
	}
	tb, isTable := object.(*table)
	method := t.metamethod(object, "__newindex")
	assign := func(old value) []value {
		switch {
		case isTable && (isNil(method) || !isNil(old)):
			t.rawSet(tb, key, v)
		case isNil(method), hops+1 >= lua.MaxTableGetLoop:
			t.fail()
		case isFunction(method):
			t.call(method, []value{object, key, v}, 0)
		default:
			t.setVia(method, key, v, hops+1)
		}
		return nil
	}
	var old value = lua.LNil
	if isTable && !isNil(method) {
		old = t.rawGet(tb, key)
	}
	if isMixed(old) {
		t.split(old, assign)
	} else {
		assign(old)
	}
}

// next returns the entry after key in the order of pairs, or nil.
func (t *tracer) next(tb *table, key value) []value {
	t.survey(tb)
	if tb.traversed = true; tb.disordered {
		t.refuse("it traverses a table whose order depends on how it was filled")
	}
	if varies(key) {
		t.refuse("it traverses a table from a key that depends on x")
	}
	if tb.real == nil && len(tb.order) != len(tb.cells) {
		tb.sortCells()
		t.spend(len(tb.cells))
	}
	rest := tb.order
	if !isNil(key) {
		c := tb.find(key)
		if c == nil || c.rank < 0 {
			t.refuse("it calls next on a key that the table lacks")
		}
		rest = rest[c.rank+1:]
	}
	for _, c := range rest {
		t.spend(1)
		switch absent := t.absence(c); {
		case absent.Is(0):
			return []value{c.key, t.read(c)}
		case !absent.Is(1):
			t.refuse("it traverses a table whose keys depend on x")
		}
	}
	return []value{lua.LNil}
}

// sortCells puts a new table's list first, and its other keys in the order in which they came.
func (tb *table) sortCells() {
	tb.order = slices.Clone(tb.cells)
	slices.SortStableFunc(tb.order, func(a, b *cell) int { return cmp.Compare(uint(a.index-1), uint(b.index-1)) })
	for i, c := range tb.order {
		c.rank = i
	}
}
