// Package vm supplies what gopher-lua's virtual machine lacks or gets wrong:
// some operators, the length and traversal of tables, and error messages.
package vm

import (
	"reflect"

	glua "github.com/yuin/gopher-lua"
)

// arrayLimit bounds a table's array part. gopher-lua fills the array up to any
// integer key below its limit, which by default lets t[6e7] = 1 take gigabytes.
const arrayLimit = 1<<20 + 1

func init() { glua.MaxArrayIndex = arrayLimit + 1 }

// field returns the index of a field of T, for reading what gopher-lua does not export.
func field[T any](name string) int {
	f, ok := reflect.TypeFor[T]().FieldByName(name)
	if !ok {
		panic("gopher-lua has no field " + name)
	}
	return f.Index[0]
}

var arrayField = field[glua.LTable]("array")

func arrayLen(t *glua.LTable) int { return reflect.ValueOf(t).Elem().Field(arrayField).Len() }

// Index returns t[i], without metamethods.
func Index(t *glua.LTable, i int) glua.LValue {
	if i >= 1 && i <= arrayLimit {
		return t.RawGetInt(i)
	}
	return t.RawGetH(glua.LNumber(i))
}

// Len returns a border of t, in logarithmic time.
func Len(t *glua.LTable) int {
	low, high := 0, arrayLen(t) // t[low] is set, or low is 0; t[high] is nil
	if high == 0 || Index(t, high) != glua.LNil {
		if high < arrayLimit {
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

// Each calls visit on every entry of t, in the order of pairs.
func Each(t *glua.LTable, visit func(k, v glua.LValue)) {
	for k, v := t.Next(glua.LNil); k != glua.LNil; k, v = t.Next(k) {
		visit(k, v)
	}
}
