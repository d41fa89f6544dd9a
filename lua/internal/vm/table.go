// Package vm supplies what gopher-lua's virtual machine lacks or gets wrong:
// some operators, the storage and traversal of tables, and error messages.
//
// # Tables
//
// gopher-lua puts every whole key from 1 to 2^26 in an array, which it fills up
// to that key, and never forgets a key that it has hashed. A set of a few words
// would take hundreds of megabytes. So tables are written through [Set], which
// hashes a whole key that lies far past the array's end, a sparse key, and
// clears away deleted keys. A list 1..n is always in the array.
//
// The virtual machine does not look for a sparse key. A table that has one
// therefore gets a stand-in metatable, whose __index and __newindex do. Go code
// that may meet such a table uses [Get], [Set] and [Metatable], and code that
// reads byte code uses [Plain].
package vm

import (
	"reflect"
	"unsafe"

	glua "github.com/yuin/gopher-lua"
)

// field returns the index of a field of T, for reading what gopher-lua does not export.
func field[T any](name string) int {
	f, ok := reflect.TypeFor[T]().FieldByName(name)
	if !ok {
		panic("gopher-lua has no field " + name)
	}
	return f.Index[0]
}

// table is gopher-lua's LTable, with its fields in reach.
type table struct {
	Metatable glua.LValue
	array     []glua.LValue
	dict      map[glua.LValue]glua.LValue
	strdict   map[string]glua.LValue
	keys      []glua.LValue       // of both maps, deleted ones too, in the order of pairs
	k2i       map[glua.LValue]int // the places in keys
}

func init() {
	ours, theirs := reflect.TypeFor[table](), reflect.TypeFor[glua.LTable]()
	for f := range ours.Fields() {
		if g := theirs.Field(field[glua.LTable](f.Name)); g.Type != f.Type || g.Offset != f.Offset || ours.Size() != theirs.Size() {
			panic("gopher-lua has changed the layout of its tables")
		}
	}
}

func inside(t *glua.LTable) *table     { return (*table)(unsafe.Pointer(t)) }
func (t *table) outside() *glua.LTable { return (*glua.LTable)(unsafe.Pointer(t)) }

// arrayIndex returns a key that gopher-lua would look for in the array, or else 0.
func arrayIndex(key glua.LValue) int {
	if x, ok := key.(glua.LNumber); ok && x >= 1 && x < glua.LNumber(glua.MaxArrayIndex) && x == glua.LNumber(int(x)) {
		return int(x)
	}
	return 0
}

// Get returns t[key], without metamethods.
func Get(t *glua.LTable, key glua.LValue) glua.LValue {
	if i, array := arrayIndex(key), inside(t).array; i >= 1 && i <= len(array) {
		return array[i-1]
	}
	return t.RawGetH(key)
}

// Index is Get for a whole key.
func Index(t *glua.LTable, i int) glua.LValue {
	if array := inside(t).array; i >= 1 && i <= len(array) {
		return array[i-1]
	}
	if v, ok := inside(t).dict[glua.LNumber(i)]; ok {
		return v
	}
	return glua.LNil
}

// Len returns a border of t, in logarithmic time.
func Len(t *glua.LTable) int {
	low, high := 0, len(inside(t).array) // t[low] is set, or low is 0; t[high] is nil
	if high == 0 || Index(t, high) != glua.LNil {
		if high+1 < glua.MaxArrayIndex {
			return high
		}
		for Index(t, high) != glua.LNil {
			if low, high = high, 2*high; high > 1<<53 {
				return low
			}
		}
	}
	for high-low > 1 {
		if mid := (low + high) / 2; Index(t, mid) == glua.LNil {
			high = mid
		} else {
			low = mid
		}
	}
	return low
}

// Next is Lua's next. Starting a traversal drops the deleted keys that it has
// to pass, so that taking any key until none is left takes linear time.
func Next(lt *glua.LTable, key glua.LValue) (glua.LValue, glua.LValue) {
	t := inside(lt)
	if i := arrayIndex(key); key == glua.LNil || i >= 1 && i <= len(t.array) {
		for ; i < len(t.array); i++ {
			if t.array[i] != glua.LNil {
				return Number(float64(i + 1)), t.array[i]
			}
		}
	} else if place, known := t.k2i[key]; known {
		_, key, value := t.hashedFrom(place + 1)
		return key, value
	}
	// A key that has been dropped had only deleted keys before it, so it too leads here.
	start := 0
	if l := t.ledger(); l != nil {
		start = l.dropped + 1
	}
	place, key, value := t.hashedFrom(start)
	if place-start > slack {
		t.dropKeys(start, place)
	}
	return key, value
}

// hashedFrom returns the first entry from that place in keys on, or else nils.
func (t *table) hashedFrom(place int) (_ int, key, value glua.LValue) {
	for ; place < len(t.keys); place++ {
		if v := t.outside().RawGetH(t.keys[place]); v != glua.LNil {
			return place, t.keys[place], v
		}
	}
	return place, glua.LNil, glua.LNil
}

// Each calls visit on every entry of t, in the order of pairs. It only reads t,
// so several goroutines may call it at once.
func Each(t *glua.LTable, visit func(k, v glua.LValue)) {
	for k, v := t.Next(glua.LNil); k != glua.LNil; k, v = t.Next(k) {
		visit(k, v)
	}
}
