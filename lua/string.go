package lua

import (
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/lua/internal/pattern"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

func openString(L *glua.LState) {
	lib := library{
		"len":  func(L *glua.LState) int { return push(L, integer(len(stringArg(L, 1)))) },
		"sub":  func(L *glua.LState) int { return push(L, glua.LString(slice(L, intArg(L, 2), -1))) },
		"byte": stringByte, "char": stringChar, "rep": stringRep, "reverse": stringReverse, "format": stringFormat,
		"lower": changeCase('A', 'Z'), "upper": changeCase('a', 'z'),
		"find": stringFind, "match": stringMatch, "gmatch": stringGmatch, "gfind": stringGmatch, "gsub": stringGsub,
	}.install(L, "string")
	arithmetic := library{vm.Negate.Event: vm.Negate.Call}
	for _, op := range vm.Operators {
		arithmetic[op.Event] = op.Call
	}
	meta := arithmetic.fill(L.NewTable())
	meta.RawSetString("__index", lib)
	L.SetMetatable(glua.LString(""), meta)
}

// position counts a negative index from the end of s.
func position(s string, i int) int {
	if i < 0 {
		return max(i+len(s)+1, 0)
	}
	return i
}

// slice returns the first argument from first to the third argument, or to fallback.
func slice(L *glua.LState, first, fallback int) string {
	s := stringArg(L, 1)
	first, last := max(position(s, first), 1), min(position(s, optional(L, 3, intArg, fallback)), len(s))
	if first > last {
		return ""
	}
	return s[first-1 : last]
}

func stringByte(L *glua.LState) int {
	first := optional(L, 2, intArg, 1)
	s := slice(L, first, first)
	checkResults(L, len(s), "string slice too long")
	for i := range len(s) {
		L.Push(integer(int(s[i])))
	}
	return len(s)
}

func stringChar(L *glua.LState) int {
	b := make([]byte, L.GetTop())
	for i := range b {
		c := intArg(L, i+1)
		if b[i] = byte(c); int(b[i]) != c {
			argError(L, i+1, "invalid value")
		}
	}
	return push(L, glua.LString(b))
}

func stringRep(L *glua.LState) int {
	s, n := stringArg(L, 1), max(intArg(L, 2), 0)
	vm.CheckLength(L, float64(len(s))*float64(n))
	return push(L, glua.LString(strings.Repeat(s, n)))
}

func stringReverse(L *glua.LState) int {
	b := []byte(stringArg(L, 1))
	slices.Reverse(b)
	return push(L, glua.LString(b))
}

func changeCase(low, high byte) glua.LGFunction {
	return func(L *glua.LState) int {
		b := []byte(stringArg(L, 1))
		for i, c := range b {
			if low <= c && c <= high {
				b[i] ^= 'a' - 'A'
			}
		}
		return push(L, glua.LString(b))
	}
}

func search(L *glua.LState, s, p string, from int, anchored bool) *pattern.Match {
	m, err := pattern.Find(Context(L), s, p, from, anchored)
	if err != nil {
		vm.Raise(L, "%v", err)
	}
	return m
}

// captures returns the values that a match captured, or the whole match if it has none.
func captures(s string, m *pattern.Match) []glua.LValue {
	if len(m.Captures) == 0 {
		return []glua.LValue{glua.LString(s[m.Start:m.End])}
	}
	values := make([]glua.LValue, len(m.Captures))
	for i, c := range m.Captures {
		if c.End == pattern.Position {
			values[i] = integer(c.Start + 1)
		} else {
			values[i] = glua.LString(s[c.Start:c.End])
		}
	}
	return values
}

// searchArgs reads the arguments of find and match.
func searchArgs(L *glua.LState) (s, p string, from int) {
	s, p = stringArg(L, 1), stringArg(L, 2)
	return s, p, min(max(position(s, optional(L, 3, intArg, 1))-1, 0), len(s))
}

func stringFind(L *glua.LState) int {
	s, p, from := searchArgs(L)
	if L.ToBool(4) || !strings.ContainsAny(p, "^$*+?.([%-") {
		if i := strings.Index(s[from:], p); i >= 0 {
			return push(L, integer(from+i+1), integer(from+i+len(p)))
		}
		return push(L, glua.LNil)
	}
	p, anchored := strings.CutPrefix(p, "^")
	m := search(L, s, p, from, anchored)
	if m == nil {
		return push(L, glua.LNil)
	}
	return push(L, integer(m.Start+1), integer(m.End)) + push(L, captures(s, m)[:len(m.Captures)]...)
}

func stringMatch(L *glua.LState) int {
	s, p, from := searchArgs(L)
	p, anchored := strings.CutPrefix(p, "^")
	if m := search(L, s, p, from, anchored); m != nil {
		return push(L, captures(s, m)...)
	}
	return push(L, glua.LNil)
}

func stringGmatch(L *glua.LState) int {
	s, p := stringArg(L, 1), stringArg(L, 2)
	return push(L, L.NewClosure(func(L *glua.LState) int {
		from := glua.UpvalueIndex(1) // an upvalue, so that each worker has its own
		m := search(L, s, p, L.ToInt(from), false)
		if m == nil {
			return 0
		}
		L.Replace(from, integer(max(m.End, m.Start+1)))
		return push(L, captures(s, m)...)
	}, integer(0)))
}

func stringGsub(L *glua.LState) int {
	s, with := stringArg(L, 1), L.Get(3)
	p, anchored := strings.CutPrefix(stringArg(L, 2), "^")
	most := optional(L, 4, intArg, len(s)+1)
	if t := with.Type(); t != glua.LTFunction && t != glua.LTTable && !glua.LVCanConvToString(with) {
		argError(L, 3, "string/function/table expected")
	}
	if anchored {
		most = min(most, 1)
	}
	var out strings.Builder
	copied, count := 0, 0
	for from := 0; count < most; count++ {
		m := search(L, s, p, from, anchored)
		if m == nil {
			break
		}
		checkContext(L)
		out.WriteString(s[copied:m.Start])
		replace(L, &out, with, s[m.Start:m.End], captures(s, m))
		copied, from = m.End, max(m.End, m.Start+1)
	}
	out.WriteString(s[copied:])
	return push(L, glua.LString(out.String()), integer(count))
}

// replace writes what gsub puts in place of one match.
func replace(L *glua.LState, out *strings.Builder, with glua.LValue, whole string, values []glua.LValue) {
	write := func(v glua.LValue) {
		s, ok := vm.ToString(v)
		if !ok {
			vm.Raise(L, "invalid replacement value (a %s)", v.Type())
		}
		vm.CheckLength(L, float64(out.Len()+len(s)))
		out.WriteString(s)
	}
	template, isText := vm.ToString(with)
	if !isText {
		var v glua.LValue
		if with.Type() == glua.LTTable {
			v = L.GetTable(with, values[0])
		} else {
			v = vm.Call1(L, with, values...)
		}
		if glua.LVIsFalse(v) {
			v = glua.LString(whole)
		}
		write(v)
		return
	}
	for {
		plain, rest, found := strings.Cut(template, "%")
		if write(glua.LString(plain)); !found {
			return
		}
		switch {
		case rest == "":
			vm.Raise(L, "invalid use of '%%' in replacement string")
		case rest[0] < '0' || rest[0] > '9':
			out.WriteByte(rest[0])
		case rest[0] == '0':
			write(glua.LString(whole))
		case int(rest[0]-'0') > len(values):
			vm.Raise(L, "invalid capture index")
		default:
			write(values[rest[0]-'1'])
		}
		template = rest[1:]
	}
}
