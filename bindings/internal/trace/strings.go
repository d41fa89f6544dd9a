package trace

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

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
	s, isText := v.(*text)
	if isText && base >= 2 && base <= 36 && s.isDigits(base) {
		return results(t.parse(s, base))
	}
	if isText || base != 10 {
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
