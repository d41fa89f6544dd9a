package trace

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

const (
	fewKeys  = 1 << 12 // so many are simply tried in turn
	mostKeys = 1 << 21 // in the range of one lookup
)

// A lookup is a list of values that are the same at every point, ready to be indexed.
type lookup struct {
	version          int
	numbers, classes *batch.Table
	others           []value // entry i is others[classes[i]], or numbers[i] if that is Go's nil
	rows             map[[2]int]*lookup
}

// lookUp is rawGet for a key that depends on x.
func (t *tracer) lookUp(tb *table, key value) value {
	if isMixed(key) {
		return t.splitOne(key, func(key value) value { return t.rawGet(tb, key) })
	}
	if is, ok := key.(truth); ok {
		return t.merge(is.Node, t.rawGet(tb, lua.LTrue), t.rawGet(tb, lua.LFalse))
	}
	index, isNumber := key.(*batch.Node)
	if isNumber {
		if first, last, ok := wholeRange(index, fewKeys); ok {
			return t.lookUpBetween(tb, index, first, last)
		}
	}
	t.survey(tb)
	t.spend(len(tb.cells))
	var candidates []*cell
	first, last, whole := math.Inf(1), math.Inf(-1), isNumber
	for _, c := range tb.cells {
		if representative(c.key).Type() != representative(key).Type() || t.absence(c).Is(1) {
			continue
		}
		candidates = append(candidates, c)
		if x, ok := c.key.(lua.LNumber); ok {
			first, last = min(first, float64(x)), max(last, float64(x))
			whole = whole && x == lua.LNumber(int32(x))
		}
	}
	isDense := last-first < float64(8*len(candidates)) || len(candidates) > fewKeys && last-first < mostKeys
	if whole && len(candidates) > 0 && isDense {
		inside, ok := t.g.Within(index, first, last)
		lo, hi := inside.Range()
		return t.merge(ok, t.lookUpBetween(tb, inside, int(lo), int(hi)), lua.LNil)
	}
	if len(candidates) > fewKeys {
		t.refuse("it looks among more than %d scattered keys for one that depends on x", fewKeys)
	}
	var found value = lua.LNil
	for _, c := range candidates {
		found = t.merge(t.isTrue(t.compare(lua.OP_EQ, key, c.key)), t.read(c), found)
	}
	return found
}

// wholeRange returns the range of an integer that has at most so many values.
func wholeRange(n *batch.Node, most int) (first, last int, ok bool) {
	lo, hi := n.Range()
	if !n.IsInteger() || hi-lo >= float64(most) || max(-lo, hi) > math.MaxInt32 {
		return 0, 0, false
	}
	return int(lo), int(hi), true
}

// lookUpBetween returns tb[index], for an integer from first to last.
func (t *tracer) lookUpBetween(tb *table, index *batch.Node, first, last int) value {
	index = t.g.Sub(index, t.constant(first))
	l := tb.lookups[[2]int{first, last}]
	if l == nil || l.version != tb.version {
		entries := t.entries(tb, first, last)
		if l = t.newLookup(entries); l == nil {
			return t.selectAmong(index, entries)
		}
		if tb.lookups == nil {
			tb.lookups = map[[2]int]*lookup{}
		}
		if l.version = tb.version; !slices.ContainsFunc(tb.cells, holdsChoice) {
			tb.lookups[[2]int{first, last}] = l
		}
	}
	return t.indexInto(l, index)
}

func (t *tracer) entries(tb *table, first, last int) []value {
	t.spend(last - first)
	entries := make([]value, last-first+1)
	for i := range entries {
		if key := lua.LNumber(first + i); tb.surveyed && tb.find(key) == nil {
			entries[i] = lua.LNil
		} else {
			entries[i] = t.rawGet(tb, key)
		}
	}
	return entries
}

// pick returns entries[index].
func (t *tracer) pick(index *batch.Node, entries []value) value {
	if l := t.newLookup(entries); l != nil {
		return t.indexInto(l, index)
	}
	return t.selectAmong(index, entries)
}

// newLookup returns nil if an entry depends on x, or is a word, whose halves are better selected.
func (t *tracer) newLookup(entries []value) *lookup {
	l, classOf := new(lookup), map[value]int{}
	numbers, classes := make([]float64, len(entries)), make([]float64, len(entries))
	filler := slices.IndexFunc(entries, isNumber)
	for i, v := range entries {
		if varies(v) || isLargeWord(v) {
			return nil
		}
		if x, ok := v.(lua.LNumber); ok {
			numbers[i], v = float64(x), nil
		} else if filler >= 0 && !varies(entries[filler]) {
			numbers[i] = float64(entries[filler].(lua.LNumber)) // so as not to widen the range
		}
		if i > 0 && v == nil && l.others[int(classes[i-1])] == nil {
			classes[i] = classes[i-1]
			continue
		}
		class, known := classOf[v]
		if !known {
			class, classOf[v], l.others = len(l.others), len(l.others), append(l.others, v)
		}
		classes[i] = float64(class)
	}
	l.numbers, l.classes = t.g.Table(numbers), t.g.Table(classes)
	return l
}

func (t *tracer) indexInto(l *lookup, index *batch.Node) value {
	t.spend(len(l.others))
	c := &choice{from: l, class: t.g.Lookup(l.classes, index)}
	for class, v := range l.others {
		if v == nil {
			v = number(t.g.Lookup(l.numbers, index))
		}
		if when := t.g.Equal(c.class, t.constant(class)); !when.Is(0) {
			c.options = append(c.options, option{when, v})
		}
	}
	switch {
	case len(c.options) == 1:
		return c.options[0].value
	case len(c.options) == 2 && isBoolean(c.options[0].value) && isBoolean(c.options[1].value):
		return t.merge(c.options[0].when, c.options[0].value, c.options[1].value)
	}
	return c
}

// selectAmong returns entries[index], by a tree of selections on the bits of the index.
func (t *tracer) selectAmong(index *batch.Node, entries []value) value {
	t.spend(4 * len(entries))
	for bit := 0; len(entries) > 1; bit++ {
		odd, half := t.g.Bits(index, bit, 1), (len(entries)+1)/2
		for i := range half {
			entries[i] = t.merge(odd, entries[min(2*i+1, len(entries)-1)], entries[2*i])
		}
		entries = entries[:half]
	}
	return entries[0]
}

// lookUpInRows makes one lookup of T[i][j], where both indices depend on x. It returns nil if it cannot.
func (t *tracer) lookUpInRows(object, key value) value {
	c, isChoice := object.(*choice)
	index, isNumber := key.(*batch.Node)
	if !isChoice || !isNumber || c.from == nil {
		return nil
	}
	first, last, ok := wholeRange(index, mostKeys/len(c.from.others))
	version := 0
	for _, v := range c.from.others {
		switch tb, isTable := v.(*table); {
		case ok && isTable && isNil(t.read(tb.meta)):
			version += tb.version
		case !ok || !isNil(v) || !isNil(t.metamethod(v, "__index")):
			return nil
		}
	}
	l := c.from.rows[[2]int{first, last}]
	if l == nil || l.version != version {
		var entries []value
		for _, v := range c.from.others {
			switch tb, isTable := v.(*table); {
			case !isTable:
				entries = append(entries, slices.Repeat([]value{lua.LNumber(0)}, last-first+1)...)
			case slices.ContainsFunc(tb.cells, holdsChoice):
				return nil
			default:
				entries = append(entries, t.entries(tb, first, last)...)
			}
		}
		if l = t.newLookup(entries); l == nil {
			return nil
		}
		l.version, c.from.rows = version, map[[2]int]*lookup{{first, last}: l}
	}
	t.failWhere(t.where(c, isNil))
	row := t.g.Mul(c.class, t.constant(last-first+1))
	return t.indexInto(l, t.g.Add(row, t.g.Sub(index, t.constant(first))))
}

// scatter is rawSet for a key that depends on x.
func (t *tracer) scatter(tb *table, key, v value) {
	if isMixed(key) {
		t.split(key, func(key value) []value { t.rawSet(tb, key, v); return nil })
		return
	}
	var keys []value
	switch key := key.(type) {
	case truth:
		keys = []value{lua.LTrue, lua.LFalse}
	case *batch.Node:
		first, last, ok := wholeRange(key, fewKeys)
		for k := first; ok && k <= last; k++ {
			keys = append(keys, lua.LNumber(k))
		}
	}
	switch {
	case keys == nil && tb.real != nil:
		t.refuse("it stores in %s under a key that depends on x, as a cache does", tb.describe())
	case keys == nil:
		t.refuse("it stores under a key that depends on x, and has more than %d possible values", fewKeys)
	}
	t.spend(4 * len(keys))
	for _, k := range keys {
		t.rawSet(tb, k, t.merge(t.isTrue(t.compare(lua.OP_EQ, key, k)), v, t.cellOf(tb, k).value))
	}
}
