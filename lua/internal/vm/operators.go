package vm

import (
	"math"
	"strings"

	"github.com/cubicgl/cubicgl/lua/internal/number"
	glua "github.com/yuin/gopher-lua"
)

// MaxString bounds a string's length, since Go cannot recover from running out of memory.
const MaxString = 1 << 30

// CheckLength raises an error if a string of n bytes would be too long.
func CheckLength(L *glua.LState, n float64) {
	if n > MaxString {
		Raise(L, "not enough memory: a string holds at most %d bytes", MaxString)
	}
}

var smallNumbers = func() (s [256]glua.LValue) {
	for i := range s {
		s[i] = glua.LNumber(i)
	}
	return s
}()

// Number returns x as a value, without allocating if it is a small integer.
func Number(x float64) glua.LValue {
	if i := uint8(int64(x)); math.Float64bits(float64(i)) == math.Float64bits(x) {
		return smallNumbers[i]
	}
	return glua.LNumber(x)
}

// ToNumber converts a number, or a string that spells one.
func ToNumber(v glua.LValue) (float64, bool) {
	switch v := v.(type) {
	case glua.LNumber:
		return float64(v), true
	case glua.LString:
		return number.Parse(string(v))
	}
	return 0, false
}

// ToString converts a string or a number.
func ToString(v glua.LValue) (string, bool) {
	switch v := v.(type) {
	case glua.LString:
		return string(v), true
	case glua.LNumber:
		return number.Format(float64(v)), true
	}
	return "", false
}

// Call1 calls fn and returns its first result.
func Call1(L *glua.LState, fn glua.LValue, args ...glua.LValue) glua.LValue {
	L.Push(fn)
	for _, a := range args {
		L.Push(a)
	}
	L.Call(len(args), 1)
	result := L.Get(-1)
	L.Pop(1)
	return result
}

// An Arithmetic is an operator on two numbers.
type Arithmetic struct {
	Event string
	Apply func(a, b float64) float64
}

// Operators holds the arithmetic operators by their symbols.
var Operators = map[string]Arithmetic{
	"+": {"__add", func(a, b float64) float64 { return a + b }},
	"-": {"__sub", func(a, b float64) float64 { return a - b }},
	"*": {"__mul", func(a, b float64) float64 { return a * b }},
	"/": {"__div", func(a, b float64) float64 { return a / b }},
	"%": {"__mod", number.Mod},
	"^": {"__pow", number.Pow},
}

// Negate is the unary minus.
var Negate = Arithmetic{"__unm", func(a, _ float64) float64 { return -a }}

// Call applies the operator to the arguments of a Lua call. It also serves as
// the metamethod of strings, where gopher-lua would read "010" as octal.
func (op Arithmetic) Call(L *glua.LState) int {
	operands := [2]glua.LValue{L.Get(1), L.Get(L.GetTop())}
	a, aOK := ToNumber(operands[0])
	b, bOK := ToNumber(operands[1])
	if aOK && bOK {
		L.Push(Number(op.Apply(a, b)))
		return 1
	}
	for _, v := range operands {
		if method := L.GetMetaField(v, op.Event); method != glua.LNil && v.Type() != glua.LTString {
			L.Push(Call1(L, method, operands[0], operands[1]))
			return 1
		}
	}
	bad, note := 0, NoteAt(L, 1)
	if aOK {
		bad = 1
	}
	if note.Message == "" {
		note.Message = attempt(arithmetic, note.Origin(bad), operands[bad])
	}
	Raise(L, "%s", note.Message)
	return 0
}

// Length is the operator #.
func Length(L *glua.LState) int {
	switch v := L.Get(1).(type) {
	case glua.LString:
		L.Push(Number(float64(len(v))))
	case *glua.LTable:
		L.Push(Number(float64(Len(v))))
	default:
		method := L.GetMetaField(v, "__len")
		if method == glua.LNil {
			Raise(L, "%s", attempt("get length of", NoteAt(L, 1).Origin(0), v))
		}
		L.Push(Call1(L, method, v))
	}
	return 1
}

// Concat is the operator .. on all its arguments, from the right.
func Concat(L *glua.LState) int {
	for top := L.GetTop(); top > 1; top = L.GetTop() {
		first := top + 1
		for first > 1 && glua.LVCanConvToString(L.Get(first-1)) {
			first--
		}
		var result glua.LValue
		if first < top {
			result = join(L, first, top)
		} else {
			first = top - 1
			result = concatByMethod(L, first)
		}
		L.SetTop(first - 1)
		L.Push(result)
	}
	return 1
}

func join(L *glua.LState, first, last int) glua.LValue {
	parts, size := make([]string, 0, 8), 0
	for i := first; i <= last; i++ {
		s, _ := ToString(L.Get(i))
		parts, size = append(parts, s), size+len(s)
	}
	CheckLength(L, float64(size))
	return glua.LString(strings.Join(parts, ""))
}

func concatByMethod(L *glua.LState, i int) glua.LValue {
	a, b := L.Get(i), L.Get(i+1)
	for _, v := range []glua.LValue{a, b} {
		if method := L.GetMetaField(v, "__concat"); method != glua.LNil {
			return Call1(L, method, a, b)
		}
	}
	if glua.LVCanConvToString(a) {
		i++
	}
	Raise(L, "%s", attempt("concatenate", NoteAt(L, 1).Origin(i-1), L.Get(i)))
	return nil
}
