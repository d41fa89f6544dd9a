package trace

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/batch"
)

// placeOf returns the bit of a point's row at which coordinate i starts.
func placeOf(s field.Space, i int) int {
	if s.P() == 2 {
		return i
	}
	if isBigEndian := binary.NativeEndian.Uint16([]byte{0, 1}) == 1; isBigEndian {
		i ^= 7
	}
	return 8 * i
}

// glName returns the name of a function of gl, or "".
func glName(fn *lua.LFunction) string {
	if name := decl.TopicOf(fn); strings.HasPrefix(name, "gl.") || strings.Contains(name, ":") {
		return name
	}
	return ""
}

// isConstantObject reports whether v is an object of gl that never changes, and that reading does not count.
func isConstantObject(v value) bool {
	if object, ok := v.(*lua.LUserData); ok {
		switch object.Value.(type) {
		case field.Vector, field.Matrix, *field.Poly:
			return true
		}
	}
	return false
}

// member reads a coordinate, field or method of a constant object, by its __index.
func (t *tracer) member(index *lua.LFunction, object, key value) value {
	args := arguments{object, key}
	if isMixed(key) {
		return t.splitOne(key, func(key value) value { return t.member(index, object, key) })
	}
	values, ok := []value(nil), true
	if _, isNumber := key.(*batch.Node); isNumber {
		values = t.tabulate(index, args, 1)
	} else if !isNotPlain(key) {
		values, ok = t.callReal(index, args)
	}
	if !ok {
		t.fail()
	}
	if values == nil {
		t.refuse("it indexes an object of gl by a value that the compiler cannot follow")
	}
	return fitted(values, 1)[0]
}

func init() {
	define(builtin{pure: true, inspects: everyArgument}, runs{
		"Vector:__len": nil, "Vector:weight": nil, "Vector:index": nil,
		"gl.vector.to_word": (*tracer).toWord, "Vector:dot": (*tracer).dot, "Poly:__call": (*tracer).evaluate,
	})
}

// glInt returns an argument that gl would take as a whole number from 1 to most.
func glInt(v value, most int) (int, bool) {
	i := wholeKey(v)
	return i, i >= 1 && i <= most
}

func (t *tracer) toWord(args arguments) []value {
	x, isTable := args.at(1).(*table)
	if !isTable || len(args) > 3 || slices.ContainsFunc(args[1:], varies) {
		return nil
	}
	n, first, firstOK := t.fixedLength(x)(), 1, true
	if !isNil(args.at(2)) {
		first, firstOK = glInt(args.at(2), field.MaxDim)
	}
	width, widthOK := glInt(lua.LNumber(n-first+1), 32)
	if !isNil(args.at(3)) {
		width, widthOK = glInt(args.at(3), 32)
	}
	if !firstOK || !widthOK || first+width-1 > n {
		t.fail()
	}
	return results(t.packBits(width, func(i int) value { return t.rawGet(x, lua.LNumber(first+i)) }))
}

// coordinates returns the point of s that the only argument of a method lists, or nil.
func (t *tracer) coordinates(args arguments, s field.Space) []*batch.Node {
	x, isTable := args.at(2).(*table)
	if !isTable || len(args) != 2 {
		return nil
	}
	if t.fixedLength(x)() != s.N() {
		t.fail()
	}
	t.require(t.where(t.rawGet(x, lua.LNumber(0)), isNil))
	point := make([]*batch.Node, s.N())
	for i, v := range t.slice(x, 1, s.N()) {
		if !isNumber(v) || !t.node(v).IsInteger() {
			return nil
		}
		point[i] = t.residue(t.node(v), s.P())
	}
	return point
}

// residue returns an integer below 2^53 modulo p. Lua's own % may round near that limit.
func (t *tracer) residue(x *batch.Node, p int) *batch.Node {
	if lo, hi := x.Range(); max(-lo, hi) >= 1<<48 && p != 2 {
		return t.wordResidue(word{hi: t.g.Floor(t.g.Scale(x, -32)), lo: t.g.Bits(x, 0, 32)}, p)
	}
	return t.g.Mod(x, t.constant(p))
}

func (t *tracer) wordResidue(w word, p int) *batch.Node {
	return t.residue(t.g.Add(t.g.Mul(w.hi, t.g.Const(math.Mod(1<<32, float64(p)))), w.lo), p)
}

func receiver[T any](args arguments) (object T, ok bool) {
	self, _ := args.at(1).(lua.LValue)
	return decl.As[T](self)
}

func (t *tracer) dot(args arguments) []value {
	v, ok := receiver[field.Vector](args)
	if !ok {
		return nil
	}
	x, sum := t.coordinates(args, v.Space()), t.g.Const(0)
	if x == nil {
		return nil
	}
	for i, c := range x {
		sum = t.g.Add(sum, t.g.Mul(c, t.constant(v.At(i))))
	}
	return results(number(t.residue(sum, v.Space().P())))
}

func (t *tracer) evaluate(args arguments) []value {
	f, ok := receiver[*field.Poly](args)
	if !ok || !f.IsClassical() {
		return nil
	}
	x, sum, p := t.coordinates(args, f.Space()), t.g.Const(0), f.Space().P()
	if x == nil {
		return nil
	}
	for term := range f.Terms() {
		t.spend(4 * len(term.Vars))
		monomial := t.g.Const(1)
		for _, i := range term.Vars {
			monomial = t.residue(t.g.Mul(monomial, x[i]), p)
		}
		sum = t.g.Add(sum, t.g.Mul(monomial, t.constant(term.Num*p/term.Den)))
	}
	return results(number(t.residue(sum, p)))
}
