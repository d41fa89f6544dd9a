package trace

import (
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
	wordAndPlainText := aIsWord && bIsPlain || bIsWord && aIsPlain // unless both are words
	switch {
	case aIsWord && bIsWord:
		return t.compareWords(op, u, v)
	case op == lua.OP_EQ && wordAndPlainText:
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

// isDigits reports whether every byte is surely a decimal digit below the base.
func (s *text) isDigits(base int) bool {
	return !slices.ContainsFunc(s.bytes, func(b *batch.Node) bool {
		lo, hi := b.Range()
		return lo < '0' || hi >= float64('0'+min(base, 10))
	})
}

// parse reads a text that is all digits.
func (t *tracer) parse(s *text, base int) value {
	if !s.isDigits(base) {
		t.refuse("it reads a number from a string that depends on x")
	}
	x := t.g.Const(0)
	for _, b := range s.bytes {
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
