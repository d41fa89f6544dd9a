package trace

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

// reads are what a trace has learnt of the Lua state. Each check reports that one thing is still so.
type reads struct {
	checks []func() bool
	count  int
}

func (r *reads) add(values int, check func() bool) {
	r.checks, r.count = append(r.checks, check), r.count+values
}

func (r *reads) unchanged() bool {
	for _, check := range r.checks {
		if !check() {
			return false
		}
	}
	return true
}

// watch returns a value of the Lua state, and notes that it was read.
func (t *tracer) watch(get func() lua.LValue) value {
	v := get()
	t.reads.add(1, func() bool { return identical(get(), v) })
	return t.load(v)
}

func (t *tracer) outerTable(real *lua.LTable) *table {
	tb := &table{real: real, length: -1}
	tb.meta = &cell{table: tb, value: untouched{}, original: t.machine.Metatable(real)}
	t.outer = append(t.outer, tb)
	return tb
}

// current returns a function that gets what the Lua state has in an outer cell. It keeps nothing of the tracer alive.
func (t *tracer) current(c *cell) func() lua.LValue {
	m, real, key := t.machine, c.table.real, export(c.key)
	if c == c.table.meta {
		return func() lua.LValue { return m.Metatable(real) }
	}
	return func() lua.LValue { return m.Get(real, key) }
}

func (t *tracer) readOriginal(c *cell) {
	if !c.valueRead {
		c.valueRead = true
		t.watch(t.current(c))
	}
}

func (t *tracer) askNil(c *cell) {
	if !c.nilAsked && !c.table.surveyed {
		get, wasNil := t.current(c), c.original == lua.LNil
		t.reads.add(1, func() bool { return (get() == lua.LNil) == wasNil })
	}
	c.nilAsked = true
}

// survey gives an outer table a cell for each of its keys, so that it is known to have no others.
func (t *tracer) survey(tb *table) {
	if tb.real == nil || tb.surveyed {
		return
	}
	each, real := t.machine.Each, tb.real
	var keys []lua.LValue
	each(real, func(key, _ lua.LValue) {
		c := t.cellOf(tb, t.load(key))
		c.rank = len(keys)
		keys, tb.order = append(keys, key), append(tb.order, c)
	})
	tb.surveyed = true
	t.reads.add(4*len(keys), func() bool {
		count, same := 0, true
		each(real, func(key, _ lua.LValue) {
			same = same && count < len(keys) && keys[count] == key
			count++
		})
		return same && count == len(keys)
	})
}

// open reads the code and the globals of a function of the Lua state.
func (t *tracer) open(fn *closure) {
	if fn.proto != nil {
		return
	}
	real := fn.real
	if fn.proto = t.machine.Plain(real.Proto); fn.proto == nil {
		t.refuse("the function at %s:%d was not loaded by cubicgl's package lua", real.Proto.SourceName, real.Proto.LineDefined)
	}
	fn.env = t.watch(func() lua.LValue { return real.Env }).(*table)
	fn.env.name = globalsName
}

func (t *tracer) upvalue(fn *closure, i int) value {
	if fn.upvalues[i] == nil {
		fn.upvalues[i] = t.watch(fn.real.Upvalues[i].Value)
		label(fn.upvalues[i], fn.proto.DbgUpvalues[i])
	}
	return fn.upvalues[i]
}

const globalsName = "_G"

func label(v value, name string) {
	if tb, ok := v.(*table); ok && tb.name == "" {
		tb.name = name
	}
}

func (tb *table) describe() string {
	if tb.name == "" {
		return "a table outside the function"
	}
	return "'" + tb.name + "'"
}

func (c *cell) describe() string {
	if name, ok := c.key.(lua.LString); ok && c.table.name == globalsName {
		return fmt.Sprintf("the global '%s'", string(name))
	}
	return c.table.describe()
}

// writes checks that no call changes what the next one reads. It returns the
// conditions under which the outer cells are written, each once.
func (t *tracer) writes() (conditions []*batch.Node) {
	known := map[*batch.Node]bool{}
	for i := 0; i < len(t.outer); i++ {
		tb := t.outer[i]
		for _, c := range append(tb.cells, tb.meta) {
			written, when := c.value, t.g.Bool(true)
			if v, ok := written.(*choice); ok {
				if rest, untouchedAt := apart(v); untouchedAt != nil {
					written, when = rest, t.g.Not(untouchedAt)
				}
			}
			if written == (untouched{}) || c.valueRead && identical(written, t.load(c.original)) {
				continue
			}
			t.at = c.written
			presenceShows, orderShows := c.nilAsked && !samePresence(written, c.original), tb.traversed && tb.disordered
			if c.valueRead || presenceShows || orderShows {
				t.refuse("%s keeps state from one call to the next", c.describe())
			}
			if t.usable(written); !known[when] {
				known[when], conditions = true, append(conditions, when)
			}
		}
	}
	return conditions
}

func samePresence(v value, original lua.LValue) bool {
	if original == lua.LNil {
		return isNil(v)
	}
	return isPresent(v)
}
