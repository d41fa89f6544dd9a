// Package convert turns Lua arguments into the values of package field.
package convert

import (
	"errors"
	"fmt"
	"math/rand/v2"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
	host "github.com/cubicgl/cubicgl/lua"
)

// The options that name a space. Space reads them.
var (
	P = decl.Param{Name: "p", Type: decl.Integer, Default: lua.LNumber(2), Doc: "the prime, at most 251"}
	N = decl.Param{Name: "n", Type: decl.Int(0, field.MaxDim), Required: true, Doc: "the number of variables"}
)

// Space returns the space that the options p and n name.
func Space(c *decl.Call) (field.Space, error) { return field.NewSpace(c.Int("p"), c.Int("n")) }

// Rand returns a generator for the call's seed. Its stream depends on the
// function too, so that one seed may be given to several functions without
// their results being related.
func Rand(c *decl.Call) *rand.Rand {
	var path []uint64
	for _, b := range []byte(c.Name()) {
		path = append(path, uint64(b))
	}
	return rng.New(c.Seed(), path...)
}

// Point is the type of a parameter that takes a Vector or a list of its
// coordinates. Vector reads it.
var Point = decl.Type{Lua: "gl.Vector|integer[]", Want: "a Vector or a list of integers",
	Accept: func(v lua.LValue) bool {
		_, isVector := decl.As[field.Vector](v)
		return isVector || v.Type() == lua.LTTable
	}}

// Vector returns an argument of the type Point, which must lie in s.
func Vector(c *decl.Call, name string, s field.Space) (field.Vector, error) {
	x, err := ToVector(c.Value(name), s)
	if err != nil {
		return x, c.Errorf(name, "%w", err)
	}
	return x, nil
}

// ToVector returns the point of s that a Vector or a list of integers stands
// for, the integers being taken modulo p. The caller must not change it.
func ToVector(v lua.LValue, s field.Space) (field.Vector, error) {
	if x, ok := decl.As[field.Vector](v); ok {
		if x.Space() != s {
			return x, fmt.Errorf("want a point of %v, got one of %v", s, x.Space())
		}
		return x, nil
	}
	list, ok := v.(*lua.LTable)
	if !ok {
		return field.Vector{}, Point.Check(v)
	}
	if n := host.Len(list); n != s.N() {
		return field.Vector{}, fmt.Errorf("want a point of %v, got a list of %d coordinates", s, n)
	}
	if list.RawGet(lua.LNumber(0)) != lua.LNil {
		return field.Vector{}, fmt.Errorf("got a list with an entry 0, but coordinates count from 1")
	}
	x := s.Zero()
	for i := range s.N() {
		entry := host.Index(list, i+1)
		if err := decl.Integer.Check(entry); err != nil {
			return x, fmt.Errorf("coordinate %d: %w", i+1, err)
		}
		x.Set(i, int(entry.(lua.LNumber)))
	}
	return x, nil
}

// Len returns the number of coordinates of a value of the type Point.
func Len(v lua.LValue) int {
	if list, ok := v.(*lua.LTable); ok {
		return host.Len(list)
	}
	if x, ok := decl.As[field.Vector](v); ok {
		return x.Space().N()
	}
	return 0
}

// Rows is the type of a parameter that takes a Matrix or a list of its rows.
// Matrix reads it.
var Rows = decl.OneOf(decl.Object("Matrix"), decl.List(Point))

// Matrix returns an argument of the type Rows, whose rows must lie in s.
func Matrix(c *decl.Call, name string, s field.Space) (field.Matrix, error) {
	if m, ok := decl.As[field.Matrix](c.Value(name)); ok {
		if m.Space() != s {
			return m, c.Errorf(name, "want rows in %v, got rows in %v", s, m.Space())
		}
		return m, nil
	}
	list := c.List(name)
	if err := CheckSize(len(list), s.N()); err != nil {
		return field.Matrix{}, c.Errorf(name, "%w", err)
	}
	m := field.NewMatrix(s, len(list))
	for i, row := range list {
		x, err := ToVector(row, s)
		if err != nil {
			return m, c.Errorf(name, "row %d: %w", i+1, err)
		}
		m.Row(i).CopyFrom(x)
	}
	return m, nil
}

// Limits on what is built for Lua.
const (
	MaxEntries = 1 << 28 // of a matrix
	MaxList    = 1 << 24 // of a list that a function returns
)

// CheckSize refuses a matrix of more than MaxEntries entries.
func CheckSize(rows, cols int) error {
	if rows > MaxEntries/max(cols, 64) {
		return fmt.Errorf("a matrix of %d by %d is past the limit of 2^28 entries", rows, cols)
	}
	return nil
}

// CheckListable refuses a space whose points are too many for a Lua list.
func CheckListable(s field.Space) error {
	if !s.SizeAtMost(MaxList) {
		return fmt.Errorf("%v has too many points for a list; the limit is 2^24", s)
	}
	return nil
}

// SameSpace refuses two operands that lie in different spaces.
func SameSpace(a, b field.Space) error {
	if a != b {
		return fmt.Errorf("the spaces differ: %v and %v", a, b)
	}
	return nil
}

// Complex is the type of a parameter that ToComplex reads.
var Complex = decl.Type{Lua: "number|number[]", Want: "a number, or a pair {re, im}",
	Accept: func(v lua.LValue) bool {
		_, err := ToComplex(v, lua.LNil)
		return err == nil
	}}

// ToComplex reads a real and perhaps an imaginary part, {re, im} or {re = , im = }.
func ToComplex(re, im lua.LValue) (complex128, error) {
	if t, ok := re.(*lua.LTable); ok && im == lua.LNil {
		if re, im = t.RawGetString("re"), t.RawGetString("im"); re == lua.LNil && im == lua.LNil && host.Len(t) <= 2 {
			re, im = t.RawGetInt(1), t.RawGetInt(2)
		}
		if re == lua.LNil {
			return 0, errors.New("a table that is no pair {re, im}")
		}
	}
	x, ok := re.(lua.LNumber)
	if !ok {
		return 0, fmt.Errorf("%s, not a number", decl.Describe(re))
	}
	y, ok := im.(lua.LNumber)
	if !ok && im != lua.LNil {
		return 0, fmt.Errorf("%s as the imaginary part, not a number", decl.Describe(im))
	}
	return complex(float64(x), float64(y)), nil
}
