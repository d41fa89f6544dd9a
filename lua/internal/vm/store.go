package vm

import (
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"
)

const (
	// A whole key up to smallKey always goes in the array: S-boxes and
	// permutations are filled in any order, and read often.
	smallKey = 256
	// A hashed entry takes the memory of about this many places of an array.
	hashedCost = 8
	// An array shorter than this is not worth shrinking.
	longArray = 4 * smallKey
	// slack is how many deleted keys are tolerated whatever a table's size.
	slack = 16
)

// A ledger is what this package has to remember of one table. It stands first
// in keys, where gopher-lua takes it for a deleted key. Most tables need none.
type ledger struct {
	*glua.LNilType
	sparse  int // how many keys are sparse
	weighAt int // when there are this many, see whether the array should take them
	cleared int // places of a long array set to nil since it was last weighed
	dropped int // places of keys, after the ledger's, that Next has passed for good

	standIn   *glua.LTable // for this table as a metatable
	standsFor glua.LValue  // if this table is a stand-in
}

func (t *table) ledger() *ledger {
	if len(t.keys) == 0 {
		return nil
	}
	l, _ := t.keys[0].(*ledger)
	return l
}

// openLedger returns the table's ledger, which it makes if there is none.
func (t *table) openLedger() *ledger {
	if t.ledger() == nil {
		t.setKeys(new(ledger), t.keys)
	}
	return t.ledger()
}

func (t *table) setKeys(l *ledger, keys []glua.LValue) {
	t.keys, t.k2i = slices.Concat([]glua.LValue{l}, keys), make(map[glua.LValue]int, len(keys))
	for i, key := range keys {
		t.k2i[key] = i + 1
	}
	l.dropped = 0
}

// dropKeys forgets keys[start:end], which have been deleted, like all before them.
func (t *table) dropKeys(start, end int) {
	for i := start; i < end; i++ {
		delete(t.k2i, t.keys[i])
		t.keys[i] = glua.LNil
	}
	if t.ledger() == nil {
		t.keys[0] = new(ledger)
	}
	t.ledger().dropped = end - 1
}

// Set makes t[key] = value, without metamethods. The key is neither nil nor NaN.
// As in Lua, only a new key may disturb a traversal.
func Set(lt *glua.LTable, key, value glua.LValue) {
	t := inside(lt)
	if i := arrayIndex(key); i > 0 {
		SetIndex(lt, i, value)
		return
	}
	t.setHashed(key, value)
	if name, ok := key.(glua.LString); ok && IsEvent(string(name)) {
		t.updateStandIn()
	}
}

// IsEvent reports whether a key of a metatable may name a metamethod.
func IsEvent(name string) bool { return strings.HasPrefix(name, "__") }

// SetIndex is Set for a whole key.
func SetIndex(lt *glua.LTable, i int, value glua.LValue) {
	t := inside(lt)
	if i < 1 || i >= glua.MaxArrayIndex {
		t.setHashed(glua.LNumber(i), value)
		return
	}
	if t.isMostlyCleared() && value != glua.LNil && Index(lt, i) == glua.LNil { // a new key
		t.weighArray()
	}
	switch {
	case i <= len(t.array):
		if value == glua.LNil && len(t.array) >= longArray && t.array[i-1] != glua.LNil {
			t.openLedger().cleared++
		}
		t.array[i-1] = value
	case value != glua.LNil && i <= max(smallKey, len(t.array)+hashedCost) && !t.isSparse(i):
		t.extend(i)
		t.array[i-1] = value
	default:
		change := t.setHashed(glua.LNumber(i), value)
		if change != 0 {
			t.countSparse(change)
		}
		if change > 0 {
			t.weighSparseKeys()
		}
	}
}

func (t *table) isMostlyCleared() bool {
	return t.ledger() != nil && t.ledger().cleared > len(t.array)/2
}

func (t *table) isSparse(i int) bool { return t.ledger() != nil && t.dict[glua.LNumber(i)] != nil }

// setHashed stores an entry in the maps, and returns by how much their size changed.
func (t *table) setHashed(key, value glua.LValue) int {
	before := t.hashed()
	name, isString := key.(glua.LString)
	if value == glua.LNil {
		if isString {
			delete(t.strdict, string(name))
		} else {
			delete(t.dict, key)
		}
		if before == 1 && t.hashed() == 0 && len(t.keys) > slack {
			t.compact() // a traversal has nothing left to miss
		}
		return t.hashed() - before
	}
	if _, known := t.k2i[key]; !known {
		if x, ok := key.(glua.LNumber); ok {
			key = Number(float64(x)) // the machine's own numbers keep a whole page of others alive
		}
		if len(t.keys) > 2*before+slack {
			t.compact()
		}
		put(&t.k2i, key, len(t.keys))
		t.keys = append(t.keys, key)
	}
	t.putHashed(key, value)
	return t.hashed() - before
}

func (t *table) hashed() int { return len(t.dict) + len(t.strdict) }

func (t *table) putHashed(key, value glua.LValue) {
	if name, ok := key.(glua.LString); ok {
		put(&t.strdict, string(name), value)
	} else {
		put(&t.dict, key, value)
	}
}

func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

// compact forgets the deleted keys. It makes new maps, since Go's never shrink.
func (t *table) compact() {
	old, l := *t, t.openLedger()
	t.dict, t.strdict = nil, nil
	var live []glua.LValue
	for _, key := range old.keys {
		if value := old.outside().RawGetH(key); value != glua.LNil {
			live = append(live, key)
			t.putHashed(key, value)
		}
	}
	t.setKeys(l, live)
	l.weighAt = min(l.weighAt, 2*l.sparse)
}

// extend lengthens the array to n places, and moves in the sparse keys that it then covers or touches.
func (t *table) extend(n int) {
	if t.array == nil {
		t.array = make([]glua.LValue, 0, max(n, hashedCost))
	}
	for next := len(t.array) + 1; next <= n || next < glua.MaxArrayIndex && t.isSparse(next); next++ {
		t.array = append(t.array, t.takeSparse(next))
	}
	if t.hashed() == 0 && len(t.keys) > slack {
		t.compact()
	}
}

// takeSparse removes a sparse key, and returns its value.
func (t *table) takeSparse(i int) glua.LValue {
	if !t.isSparse(i) {
		return glua.LNil
	}
	value := t.dict[glua.LNumber(i)]
	delete(t.dict, glua.LNumber(i))
	t.countSparse(-1)
	return value
}

// countSparse keeps the count of sparse keys, and with it the stand-in.
func (t *table) countSparse(change int) {
	if t.array == nil {
		t.array = []glua.LValue{} // or gopher-lua's Next would start again at each sparse key
	}
	l := t.openLedger()
	if l.sparse += change; l.sparse == 0 || l.sparse == change {
		SetMetatable(t.outside(), Metatable(t.outside()))
	}
}

// weighSparseKeys extends the array as far as that saves memory. It looks each
// time that the sparse keys have doubled.
func (t *table) weighSparseKeys() {
	l := t.ledger()
	if l.sparse < max(l.weighAt, slack) {
		return
	}
	var sparse []int
	for key := range t.dict {
		if i := arrayIndex(key); i > 0 {
			sparse = append(sparse, i)
		}
	}
	slices.Sort(sparse)
	for count := len(sparse); count > 0; count-- {
		if last := sparse[count-1]; last-len(t.array) <= count*hashedCost {
			t.extend(last)
			break
		}
	}
	l.weighAt = 2 * l.sparse
}

// weighArray hashes the entries of an array that deletions have left nearly
// empty, such as a queue's, but for the list that it starts with.
func (t *table) weighArray() {
	l, live := t.ledger(), 0
	l.cleared = 0
	for _, value := range t.array {
		if value != glua.LNil {
			live++
		}
	}
	if 2*live*hashedCost >= len(t.array) { // twice, so that keys do not move to and fro
		return
	}
	t.compact()
	list := slices.Index(t.array, glua.LValue(glua.LNil))
	var moved []glua.LValue
	for i := list; i < len(t.array); i++ {
		if t.array[i] != glua.LNil {
			moved = append(moved, glua.LNumber(i+1))
			t.putHashed(moved[len(moved)-1], t.array[i])
		}
	}
	t.array = append([]glua.LValue{}, t.array[:list]...)
	t.setKeys(l, append(moved, t.keys[1:]...))
	t.countSparse(len(moved))
}

// settle restores order after a constructor has written its list straight into
// the array, perhaps over sparse keys.
func (t *table) settle() {
	for i := 1; i <= len(t.array); i++ {
		t.takeSparse(i)
	}
	t.extend(len(t.array))
}
