package lua

import (
	"strings"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

func openTable(L *glua.LState) {
	library{
		"getn":   func(L *glua.LState) int { return push(L, integer(Len(tableArg(L, 1)))) },
		"concat": tableConcat, "insert": tableInsert, "remove": tableRemove, "sort": tableSort,
		"maxn": tableMaxn, "foreach": tableForeach, "foreachi": tableForeachi,
	}.install(L, "table")
}

func tableConcat(L *glua.LState) int {
	t, separator := tableArg(L, 1), optional(L, 2, stringArg, "")
	var out strings.Builder
	for i, last := optional(L, 3, intArg, 1), optional(L, 4, intArg, Len(t)); i <= last; i++ {
		s, ok := vm.ToString(Index(t, i))
		if !ok {
			vm.Raise(L, "invalid value (%s) at index %d in table for 'concat'", Index(t, i).Type(), i)
		}
		vm.CheckLength(L, float64(out.Len()+len(s)+len(separator)))
		if out.WriteString(s); i < last {
			out.WriteString(separator)
		}
	}
	return push(L, glua.LString(out.String()))
}

func tableInsert(L *glua.LState) int {
	t := tableArg(L, 1)
	at := Len(t) + 1
	switch L.GetTop() {
	case 2:
	case 3:
		end := at
		at = intArg(L, 2)
		for i := end; i > at; i-- {
			if vm.SetIndex(t, i, Index(t, i-1)); i < 0 {
				checkContext(L)
			}
		}
	default:
		vm.Raise(L, "wrong number of arguments to 'insert'")
	}
	vm.SetIndex(t, at, L.Get(-1))
	return 0
}

func tableRemove(L *glua.LState) int {
	t := tableArg(L, 1)
	n := Len(t)
	at := optional(L, 2, intArg, n)
	if at < 1 || at > n {
		return 0
	}
	removed := Index(t, at)
	for ; at < n; at++ {
		vm.SetIndex(t, at, Index(t, at+1))
	}
	vm.SetIndex(t, n, glua.LNil)
	return push(L, removed)
}

func tableMaxn(L *glua.LState) int {
	var largest glua.LNumber
	tableArg(L, 1).ForEach(func(k, _ glua.LValue) {
		if x, ok := k.(glua.LNumber); ok {
			largest = max(largest, x)
		}
	})
	return push(L, largest)
}

func tableForeach(L *glua.LState) int {
	t, fn := tableArg(L, 1), functionArg(L, 2)
	for k, v := vm.Next(t, glua.LNil); k != glua.LNil; k, v = vm.Next(t, k) {
		if result := vm.Call1(L, fn, k, v); result != glua.LNil {
			return push(L, result)
		}
	}
	return 0
}

func tableForeachi(L *glua.LState) int {
	t, fn := tableArg(L, 1), functionArg(L, 2)
	for i := range Len(t) {
		if result := vm.Call1(L, fn, integer(i+1), Index(t, i+1)); result != glua.LNil {
			return push(L, result)
		}
	}
	return 0
}

// A sorter is a quicksort that picks the pivots which the reference
// implementation picks, so that ties end in the same order.
type sorter struct {
	L     *glua.LState
	t     *glua.LTable
	order *glua.LFunction // nil for the operator <
	steps int
}

func tableSort(L *glua.LState) int {
	s := sorter{L: L, t: tableArg(L, 1), order: optional(L, 2, functionArg, nil)}
	s.sort(1, Len(s.t))
	return 0
}

func (s *sorter) at(i int) glua.LValue { return Index(s.t, i) }

func (s *sorter) swap(i, j int) {
	a, b := s.at(i), s.at(j)
	vm.SetIndex(s.t, i, b)
	vm.SetIndex(s.t, j, a)
}

func (s *sorter) less(a, b glua.LValue) bool {
	if s.steps++; s.steps%4096 == 0 {
		checkContext(s.L)
	}
	if s.order == nil {
		return s.L.LessThan(a, b)
	}
	return glua.LVAsBool(vm.Call1(s.L, s.order, a, b))
}

// arrange swaps entries i and j if the second is less, and reports whether it was.
func (s *sorter) arrange(i, j int) bool {
	less := s.less(s.at(j), s.at(i))
	if less {
		s.swap(i, j)
	}
	return less
}

func (s *sorter) sort(low, high int) {
	for low < high {
		if s.arrange(low, high); high-low == 1 {
			return
		}
		middle := (low + high) / 2
		if !s.arrange(low, middle) {
			s.arrange(middle, high)
		}
		if high-low == 2 {
			return
		}
		s.swap(middle, high-1)
		if split := s.partition(low, high); split-low < high-split {
			s.sort(low, split-1)
			low = split + 1
		} else {
			s.sort(split+1, high)
			high = split - 1
		}
	}
}

// partition moves the pivot from high-1 to its place, and returns that.
func (s *sorter) partition(low, high int) int {
	pivot, i, j := s.at(high-1), low, high-1
	for {
		for i++; i <= high+1 && s.less(s.at(i), pivot); i++ {
		}
		for j--; j >= low-1 && s.less(pivot, s.at(j)); j-- {
		}
		if i > high+1 || j < low-1 {
			vm.Raise(s.L, "invalid order function for sorting")
		}
		if j < i {
			s.swap(high-1, i)
			return i
		}
		s.swap(i, j)
	}
}
