package trace

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

// A text is a string of one length whose bytes depend on the point, such as table.concat(x).
type text struct{ bytes []*batch.Node }

const maxText = 1 << 14

func (t *tracer) textValue(bytes []*batch.Node) value {
	t.spend(len(bytes))
	plain := make([]byte, len(bytes))
	for i, n := range bytes {
		b, isConstant := n.Constant()
		if !isConstant {
			return &text{bytes}
		}
		plain[i] = byte(b)
	}
	return lua.LString(plain)
}

// bytesOf returns the bytes of a string, or of a number as it is written, if there are equally many at each point.
func (t *tracer) bytesOf(v value) (bytes []*batch.Node, ok bool) {
	switch v := v.(type) {
	case *text:
		return v.bytes, len(v.bytes) <= maxText
	case *batch.Node:
		_, hi := v.Range()
		return []*batch.Node{t.g.Add(v, t.g.Const('0'))}, isNatural(v) && hi <= 9
	case *choice:
		for i, o := range v.options {
			its, ok := t.bytesOf(o.value)
			if !ok || i > 0 && len(its) != len(bytes) {
				return nil, false
			}
			if i > 0 {
				its = t.selectBytes(o.when, its, bytes)
			}
			bytes = its
		}
		return bytes, true
	case lua.LValue:
		s, ok := t.machine.ToString(v)
		if !ok || len(s) > maxText {
			return nil, false
		}
		t.spend(len(s))
		for i := range len(s) {
			bytes = append(bytes, t.constant(int(s[i])))
		}
		return bytes, true
	}
	return nil, false
}

func (t *tracer) selectBytes(s *batch.Node, a, b []*batch.Node) []*batch.Node {
	t.spend(len(a))
	selected := make([]*batch.Node, len(a))
	for i := range a {
		selected[i] = t.g.Select(s, a[i], b[i])
	}
	return selected
}

func (t *tracer) blendTexts(s *batch.Node, a, b value) value {
	_, aVaries := a.(*text)
	_, bVaries := b.(*text)
	if !aVaries && !bVaries || !isString(a) || !isString(b) {
		return nil
	}
	x, aOK := t.bytesOf(a)
	y, bOK := t.bytesOf(b)
	if !aOK || !bOK || len(x) != len(y) {
		return nil
	}
	return t.textValue(t.selectBytes(s, x, y))
}

func (t *tracer) compareStrings(op int, a, b value) value {
	x, aIsPlain := a.(lua.LString)
	y, bIsPlain := b.(lua.LString)
	if aIsPlain && bIsPlain {
		return lua.LBool(op != lua.OP_LT && x == y || op != lua.OP_EQ && x < y)
	}
	u, aIsWord := t.asWord(a)
	v, bIsWord := t.asWord(b)
	switch {
	case aIsWord && bIsWord:
		return t.compareWords(op, u, v)
	case op == lua.OP_EQ && (aIsWord && !aIsPlain && bIsPlain || bIsWord && !bIsPlain && aIsPlain):
		return lua.LFalse
	}
	left, aOK := t.bytesOf(a)
	right, bOK := t.bytesOf(b)
	if op != lua.OP_EQ || !aOK || !bOK {
		t.refuse("it compares strings that depend on x")
	}
	same := t.g.Bool(len(left) == len(right))
	for i := 0; i < len(left) && !same.Is(0); i++ {
		same = t.g.And(same, t.g.Equal(left[i], right[i]))
	}
	return boolean(same)
}

// parse reads a text that is all digits.
func (t *tracer) parse(s *text, base int) value {
	x := t.g.Const(0)
	for _, b := range s.bytes {
		if lo, hi := b.Range(); lo < '0' || hi >= float64('0'+min(base, 10)) {
			t.refuse("it reads a number from a string that depends on x")
		}
		x = t.g.Add(t.g.Mul(x, t.constant(base)), t.g.Sub(b, t.g.Const('0')))
	}
	if !x.IsInteger() {
		t.refuse("it reads a number beyond 2^53 from a string")
	}
	return number(x)
}

// concat is the operator .., from the right.
func (t *tracer) concat(args arguments) []value {
	joined := args[len(args)-1]
	for _, v := range slices.Backward(args[:len(args)-1]) {
		joined = t.concatPair(v, joined)
	}
	return results(joined)
}

func (t *tracer) concatPair(a, b value) value {
	isWritten := func(v value) bool { return isString(v) || isNumber(v) }
	if isWritten(a) && isWritten(b) && !varies(a) && !varies(b) {
		x, _ := t.machine.ToString(a.(lua.LValue))
		y, _ := t.machine.ToString(b.(lua.LValue))
		t.spend((len(x) + len(y)) / 4)
		return lua.LString(x + y)
	}
	if x, ok := t.bytesOf(a); ok {
		if y, ok := t.bytesOf(b); ok {
			return t.textValue(slices.Concat(x, y))
		}
	}
	if v := t.splitPair(a, b, t.concatPair); v != nil {
		return v
	}
	if isWritten(a) && isWritten(b) {
		t.refuse("it builds a string whose length depends on x")
	}
	for _, v := range []value{a, b} {
		if method := t.metamethod(v, "__concat"); !isNil(method) {
			return t.callMetamethod(method, a, b)
		}
	}
	t.fail()
	return nil
}

// concatList is table.concat.
func (t *tracer) concatList(args arguments) []value {
	tb, separator := t.tableArg(args, 1), args.at(2)
	if isNil(separator) {
		separator = lua.LString("")
	}
	between, ok := t.bytesOf(separator)
	var bytes []*batch.Node
	for i, v := range t.slice(tb, t.optionalInt(args, 3, one), t.optionalInt(args, 4, t.fixedLength(tb))) {
		its, isWritten := t.bytesOf(v)
		if ok = ok && isWritten && len(bytes) <= maxText; !ok {
			break
		}
		if i > 0 {
			bytes = append(bytes, between...)
		}
		bytes = append(bytes, its...)
	}
	if !ok {
		return nil
	}
	return results(t.textValue(bytes))
}

// part returns the bytes of the first argument between two positions, which count from the end if negative.
func (t *tracer) part(args arguments, first func() int, last func(first int) int) ([]*batch.Node, bool) {
	bytes, ok := t.bytesOf(args.at(1))
	if !ok || varies(args.at(2)) || varies(args.at(3)) {
		return nil, false
	}
	position := func(i int) int {
		if i < 0 {
			return max(i+len(bytes)+1, 0)
		}
		return i
	}
	i := t.optionalInt(args, 2, first)
	from, to := max(position(i), 1), min(position(t.optionalInt(args, 3, func() int { return last(i) })), len(bytes))
	return bytes[min(from-1, to):to], true
}

func textLibrary() runs {
	return runs{
		"tostring": func(t *tracer, args arguments) []value {
			if bytes, ok := t.bytesOf(args.at(1)); ok {
				return results(t.textValue(bytes))
			}
			return nil
		},
		"tonumber": (*tracer).toNumberIn,
		"string.len": func(t *tracer, args arguments) []value {
			if bytes, ok := t.bytesOf(args.at(1)); ok {
				return results(lua.LNumber(len(bytes)))
			}
			return nil
		},
		"string.reverse": func(t *tracer, args arguments) []value {
			bytes, ok := t.bytesOf(args.at(1))
			if !ok {
				return nil
			}
			bytes = slices.Clone(bytes)
			slices.Reverse(bytes)
			return results(t.textValue(bytes))
		},
		"string.sub": (*tracer).sub, "string.byte": (*tracer).byteValues,
		"string.char": func(t *tracer, args arguments) []value {
			var bytes []*batch.Node
			for i := range args {
				x := t.numberArg(args, i+1)
				if !x.IsInteger() {
					return nil
				}
				bytes = append(bytes, t.within(x, 0, math.MaxUint8))
			}
			return results(t.textValue(bytes))
		},
	}
}

func (t *tracer) toNumberIn(args arguments) []value {
	v, base := t.anyArg(args, 1), t.optionalInt(args, 2, func() int { return 10 })
	if s, ok := v.(*text); ok && base >= 2 && base <= 36 {
		return results(t.parse(s, base))
	}
	if base != 10 {
		return nil
	}
	if x := t.toNumber(v); x != nil {
		return results(x)
	}
	return results(lua.LNil)
}

func (t *tracer) sub(args arguments) []value {
	if at, ok := args.at(2).(*batch.Node); ok && args.at(3) == at { // one character, as in digits:sub(i, i)
		bytes, isWritten := t.bytesOf(args.at(1))
		if first, last, few := wholeRange(at, fewKeys); isWritten && few && first >= 1 && last <= len(bytes) {
			var entries []value
			for _, b := range bytes[first-1 : last] {
				entries = append(entries, number(b))
			}
			return results(t.textValue([]*batch.Node{t.node(t.pick(t.g.Sub(at, t.constant(first)), entries))}))
		}
	}
	bytes, ok := t.part(args, func() int { t.fail(); return 0 }, func(int) int { return -1 })
	if !ok {
		return nil
	}
	return results(t.textValue(bytes))
}

func (t *tracer) byteValues(args arguments) []value {
	bytes, ok := t.part(args, one, func(first int) int { return first })
	if !ok {
		return nil
	}
	values := results()
	for _, b := range bytes {
		values = append(values, number(b))
	}
	return values
}

// matches are all the results of an iterator over a constant string.
type matches struct {
	rows  [][]value
	given *cell // how many so far
}

func (t *tracer) gmatch(args arguments) []value {
	if slices.ContainsFunc(args, isNotPlain) {
		return nil
	}
	made, ok := t.callReal(t.named("string.gmatch").(*lua.LFunction), args)
	if !ok {
		t.fail()
	}
	iterator, m := made[0].(*lua.LFunction), &matches{given: t.list(results(lua.LNumber(0))).cells[0]}
	for {
		row, ok := t.callReal(iterator, nil)
		if !ok {
			return nil
		}
		if len(row) == 0 || isNil(row[0]) {
			t.matches[iterator], m.rows = m, append(m.rows, row)
			return made
		}
		m.rows = append(m.rows, row)
	}
}

func (t *tracer) nextMatch(m *matches, want int) []value {
	i := t.intArg(arguments{m.given.value}, 1)
	t.write(m.given, lua.LNumber(min(i+1, len(m.rows)-1)))
	return fitted(m.rows[i], want)
}
