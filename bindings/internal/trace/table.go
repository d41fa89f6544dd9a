package trace

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

// A table is one that the traced call makes, or the tracer's copy of an outer
// table, which is one of the Lua state. The copy is filled in as it is read.
type table struct {
	real    *lua.LTable // nil unless it is outer
	name    string      // of a variable that holds it, for messages
	isPoint bool

	meta   *cell
	list   []*cell // by small whole key
	hashed map[value]*cell
	cells  []*cell // all but meta, oldest first

	version int // counts writes
	length  int // or -1 if it has to be worked out
	lookups map[[2]int]*lookup

	// The order of pairs is known for an outer table whose keys stay the same,
	// and for a new one that is filled in order.
	disordered bool
	order      []*cell // of an outer table's keys, once it has been surveyed
	surveyed   bool
	traversed  bool
}

// A cell is the place of one key in a table.
type cell struct {
	table *table
	key   value
	index int // the key, if that is a whole number from 1 up, and else 0
	value value
	rank  int // in the table's order

	// For a cell of an outer table:
	original            lua.LValue
	valueRead, nilAsked bool // what the call has learnt of the original
	written             position
}

// untouched is the value of an outer cell where the call has not written it.
type untouched struct{}

// smallKey is the greatest key that the interpreter always keeps in a table's array.
const smallKey = 256

func (t *tracer) newTable() *table {
	tb := new(table)
	tb.meta = &cell{table: tb, value: lua.LNil}
	t.record(change{made: tb})
	return tb
}

func (t *tracer) list(values []value) *table {
	tb := t.newTable()
	for i, v := range values {
		t.rawSet(tb, lua.LNumber(i+1), v)
	}
	return tb
}

// wholeKey returns a key that is a whole number from 0 up, or else -1.
func wholeKey(key value) int {
	if x, ok := key.(lua.LNumber); ok && x >= 0 && x <= math.MaxInt32 && x == lua.LNumber(int(x)) {
		return int(x)
	}
	return -1
}

func isNaN(key value) bool {
	x, ok := key.(lua.LNumber)
	return ok && math.IsNaN(float64(x))
}

func (tb *table) find(key value) *cell {
	if i := wholeKey(key); i >= 0 && i < len(tb.list) && tb.list[i] != nil {
		return tb.list[i]
	}
	return tb.hashed[key]
}

// cellOf returns the cell for a key that is the same at every point.
func (t *tracer) cellOf(tb *table, key value) *cell {
	if c := tb.find(key); c != nil {
		return c
	}
	t.spend(8)
	i := wholeKey(key)
	c := &cell{table: tb, key: key, index: max(i, 0), value: lua.LNil, rank: -1}
	if tb.real != nil {
		c.value, c.original = untouched{}, t.machine.Get(tb.real, export(key))
		c.nilAsked = tb.surveyed
	}
	tb.cells = append(tb.cells, c)
	switch {
	case i >= 0 && i < 2*len(tb.list)+smallKey:
		tb.list = append(tb.list, make([]*cell, max(i+1-len(tb.list), 0))...)
		tb.list[i] = c
	case tb.hashed == nil:
		tb.hashed = map[value]*cell{key: c}
	default:
		tb.hashed[key] = c
	}
	return c
}

// isPresent reports whether a cell's value is nil at no point.
func isPresent(v value) bool {
	switch v := v.(type) {
	case *lua.LNilType, untouched, lost:
		return false
	case *choice:
		for _, o := range v.options {
			if !isPresent(o.value) {
				return false
			}
		}
	}
	return true
}

func (c *cell) set(v value) {
	tb := c.table
	tb.version++
	c.value = v
	switch present := isPresent(v); {
	case c.index == 0, tb.length < 0:
	case present && c.index <= tb.length, isNil(v) && c.index > tb.length:
	case present && c.index == tb.length+1:
		tb.length++
	case isNil(v) && c.index == tb.length:
		tb.length--
	default:
		tb.length = -1
	}
}

// read returns the value of a cell.
func (t *tracer) read(c *cell) value {
	return t.resolve(c, func() value {
		t.readOriginal(c)
		v := t.load(c.original)
		if name, ok := c.key.(lua.LString); ok {
			label(v, string(name))
		}
		return v
	})
}

// resolve returns the value of a cell, with original() where it is untouched.
func (t *tracer) resolve(c *cell, original func() value) value {
	switch v := c.value.(type) {
	case untouched:
		return original()
	case *choice:
		written, where := apart(v)
		switch {
		case where == nil:
		case t.settled(where).Is(0):
			return written
		default:
			return t.merge(where, original(), written)
		}
	}
	return c.value
}

// apart returns what has been written to a cell, and the points where nothing has, which is nil for none.
func apart(v *choice) (written value, untouchedAt *batch.Node) {
	for i, o := range v.options {
		if o.value == (untouched{}) {
			return oneOf(append(v.options[:i:i], v.options[i+1:]...)), o.when
		}
	}
	return v, nil
}

// absence returns the points at which a cell is nil. That tells less of an outer cell than reading it.
func (t *tracer) absence(c *cell) *batch.Node {
	return t.where(t.resolve(c, func() value {
		t.askNil(c)
		if c.original == lua.LNil {
			return lua.LNil
		}
		return lua.LTrue
	}), isNil)
}

// rawGet returns tb[key], without metamethods.
func (t *tracer) rawGet(tb *table, key value) value {
	if varies(key) {
		return t.lookUp(tb, key)
	}
	if c := tb.find(key); c != nil {
		return t.read(c)
	}
	if tb.real == nil || export(key) == nil || isNil(key) || isNaN(key) {
		return lua.LNil
	}
	return t.read(t.cellOf(tb, key))
}

// rawSet is tb[key] = v, without metamethods.
func (t *tracer) rawSet(tb *table, key, v value) {
	switch {
	case varies(key):
		t.scatter(tb, key, v)
		return
	case isNil(key), isNaN(key):
		t.fail()
	case tb.real != nil && mayBeNew(key):
		t.refuse("it adds a new key to %s in each call", tb.describe())
	}
	c := t.cellOf(tb, key)
	t.noteOrder(c, v)
	c.written = t.at
	t.write(c, v)
}

// mayBeNew reports whether a key may be an object that the call itself has made.
func mayBeNew(key value) bool {
	_, isObject := key.(*lua.LUserData)
	return export(key) == nil || isObject || isGo(key)
}

// noteOrder notes a write after which the order of pairs is no longer known.
func (t *tracer) noteOrder(c *cell, v value) {
	tb := c.table
	wasPresent := isPresent(c.value) || tb.real != nil && c.original != lua.LNil
	switch {
	case wasPresent && isPresent(v):
	case tb.real != nil:
		tb.disordered = true
	case c.index >= 1 && c.index <= smallKey, c.index == tb.length+1 && c.index > 0 && isPresent(v):
	case c.index > 0, !isPresent(v), c != tb.cells[len(tb.cells)-1]:
		tb.disordered = true
	}
}

// length is #tb, where that has only one possible meaning.
func (t *tracer) length(tb *table) value {
	if tb.length >= 0 {
		return lua.LNumber(tb.length)
	}
	t.survey(tb)
	t.spend(len(tb.cells))
	g := t.g
	length, hole := g.Const(0), g.Bool(false)
	sure := 0
	for _, c := range tb.cells {
		if c.index == 0 {
			continue
		}
		present := g.Not(t.absence(c))
		if present.Is(1) {
			sure++
		} else {
			length = g.Add(length, present)
		}
		if before := tb.find(lua.LNumber(c.index - 1)); c.index > 1 && before == nil {
			hole = g.Or(hole, present)
		} else if c.index > 1 {
			hole = g.Or(hole, g.And(present, t.absence(before)))
		}
	}
	if hole.Is(1) || !hole.Is(0) && t.seen(hole) {
		t.refuse("it takes the length of a list with holes")
	}
	if t.declineWhere(hole); length.Is(0) && !slices.ContainsFunc(tb.cells, holdsChoice) {
		tb.length = sure
	}
	return number(g.Add(length, t.constant(sure)))
}

// holdsChoice reports whether what a cell is found to hold may depend on the way.
func holdsChoice(c *cell) bool {
	_, ok := c.value.(*choice)
	return ok
}
