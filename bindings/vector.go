package bindings

import (
	"encoding/json"
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/field"
	host "github.com/cubicgl/cubicgl/lua"
)

// spaceProperties are the fields p and n of anything that has a space.
func spaceProperties[T interface{ Space() field.Space }](more ...decl.Property[T]) []decl.Property[T] {
	return append([]decl.Property[T]{
		{Name: "p", Type: "integer", Doc: "the prime", Get: func(v T) any { return v.Space().P() }},
		{Name: "n", Type: "integer", Doc: "the dimension of the space F_p^n", Get: func(v T) any { return v.Space().N() }},
	}, more...)
}

func pointParam(name, doc string) decl.Param {
	return decl.Param{Name: name, Type: convert.Point, Doc: doc}
}

// operands declares the two sides of an operator.
func operands(left, right decl.Type) []decl.Param {
	return []decl.Param{{Name: "left", Type: left, Doc: "the left operand"}, {Name: "right", Type: right, Doc: "the right operand"}}
}

// objectAndOther returns the operand that is a T, and the name of the other one.
func objectAndOther[T any](c *decl.Call) (object T, other string) {
	if object, ok := decl.As[T](c.Value("left")); ok {
		return object, "right"
	}
	return decl.Get[T](c, "right"), "left"
}

func init() {
	vector := decl.Object("Vector")
	decl.Register(
		&decl.Module{Name: "gl.vector", Summary: "Points of F_p^n, and the 32-bit words that hold them."},
		&decl.Class[field.Vector]{
			Name:       "Vector",
			Summary:    "A point of F_p^n. It never changes, and prints with x1 first.",
			Doc:        "Wherever a Vector is wanted, a list of its coordinates will do.",
			Properties: spaceProperties[field.Vector](),
			Equal:      field.Vector.Equal,
			JSON:       func(v field.Vector) ([]byte, error) { return json.Marshal(v.Ints()) },
		},
		&decl.Func{
			Name: "gl.vector.new", Summary: "Makes a vector from its coordinates, each taken modulo p.",
			Example: "local v = gl.vector.new({1, 2, 0}, {p = 3})\nassert(v + v == -v and v[2] == 2 and #v == 3)",
			Params:  []decl.Param{pointParam("coordinates", "x1 first")}, Options: []decl.Param{convert.P}, Returns: "gl.Vector",
			Run: func(c *decl.Call) (any, error) {
				s, err := field.NewSpace(c.Int("p"), convert.Len(c.Value("coordinates")))
				if err != nil {
					return nil, err
				}
				return convert.Vector(c, "coordinates", s)
			},
		},
		&decl.Func{
			Name: "gl.vector.zero", Summary: "Makes the zero vector.",
			Options: []decl.Param{convert.P, convert.N}, Returns: "gl.Vector",
			Run: inSpace(func(_ *decl.Call, s field.Space) (any, error) { return s.Zero(), nil }),
		},
		&decl.Func{
			Name: "gl.vector.unit", Summary: "Makes the vector whose coordinate i is 1, and the others 0.",
			Params:  []decl.Param{{Name: "i", Type: decl.Integer, Doc: "from 1 to n"}},
			Options: []decl.Param{convert.P, convert.N}, Returns: "gl.Vector",
			Run: inSpace(func(c *decl.Call, s field.Space) (any, error) {
				i, err := position(c, "i", s.N())
				if err != nil {
					return nil, err
				}
				return s.Unit(i), nil
			}),
		},
		&decl.Func{
			Name: "gl.vector.random", Summary: "Draws a uniformly random vector.",
			Options: []decl.Param{convert.P, convert.N, decl.Seed}, Returns: "gl.Vector",
			Run: inSpace(func(c *decl.Call, s field.Space) (any, error) { return s.Random(convert.Rand(c)), nil }),
		},
		&decl.Func{
			Name: "gl.vector.at", Summary: "Makes the point at an index of a table: x1 is its lowest base-p digit.",
			Params:  []decl.Param{{Name: "index", Type: decl.Int(0, decl.MaxExact), Doc: "from 0 to p^n - 1"}},
			Options: []decl.Param{convert.P, convert.N}, Returns: "gl.Vector",
			Run: inSpace(func(c *decl.Call, s field.Space) (any, error) { return pointAt(c, s) }),
		},
		&decl.Func{
			Name: "gl.vector.to_word", Summary: "Packs up to 32 coordinates of a point of F_2^n into an integer from 0 to 2^32 - 1.",
			Doc:     "Coordinate `first` becomes the lowest bit. It is quick enough for the `x` of an oracle.",
			Example: "assert(gl.vector.to_word({1, 0, 1, 1}, 2, 3) == 6)",
			Params: []decl.Param{
				pointParam("x", "the point"),
				{Name: "first", Type: decl.Int(1, field.MaxDim), Default: lua.LNumber(1), Doc: "the first coordinate"},
				{Name: "width", Type: decl.Int(1, 32), Optional: true, Doc: "how many; all the rest if absent"},
			},
			Returns: "integer", Run: toWord,
		},
		&decl.Func{
			Name: "gl.vector.from_words", Summary: "Unpacks words into a point of F_2^n, lowest bit of the first word first.",
			Example: `assert(tostring(gl.vector.from_words({1, 6}, 4)) == "10000110")`,
			Params: []decl.Param{
				{Name: "words", Type: decl.List(decl.Int(-1<<31, 1<<32-1)), Doc: "unsigned, or signed as the library bit returns them"},
				{Name: "width", Type: decl.Int(1, 32), Default: lua.LNumber(32), Doc: "the bits in a word"},
			},
			Returns: "gl.Vector", Run: fromWords,
		},
		&decl.Func{
			Name: "Vector:__index", Summary: "Gives coordinate i, or nil past either end.",
			Params: []decl.Param{{Name: "i", Type: decl.Integer, Doc: "from 1 to n"}}, Returns: "integer",
			Run: func(c *decl.Call) (any, error) {
				if v, i := decl.Self[field.Vector](c), c.Int("i"); i >= 1 && i <= v.Space().N() {
					return v.At(i - 1), nil
				}
				return nil, nil
			},
		},
		getter("Vector:__len", "Gives n.", "integer", func(v field.Vector) any { return v.Space().N() }),
		getter("Vector:__unm", "Negates the vector.", "gl.Vector", func(v field.Vector) any { return v.Scale(-1) }),
		getter("Vector:list", "Lists the coordinates.", "integer[]", func(v field.Vector) any { return v.Ints() }),
		getter("Vector:weight", "Counts the coordinates that are not 0.", "integer", weight),
		vectorOperator("Vector.__add", "Adds two vectors.", field.Vector.Add),
		vectorOperator("Vector.__sub", "Subtracts two vectors.", field.Vector.Sub),
		&decl.Func{
			Name: "Vector.__mul", Summary: "Multiplies by an integer, on either side, or as a row by a matrix.",
			Params:  operands(decl.OneOf(vector, decl.Integer), decl.OneOf(vector, decl.Integer, decl.Object("Matrix"))),
			Returns: "gl.Vector",
			Run: func(c *decl.Call) (any, error) {
				v, other := objectAndOther[field.Vector](c)
				if m, ok := decl.As[field.Matrix](c.Value(other)); ok {
					return rowTimesMatrix(c, m)
				}
				if c.Value(other).Type() != lua.LTNumber {
					return nil, errors.New("two vectors have no product; u:dot(v) is their inner product")
				}
				return v.Scale(v.Space().Mod(c.Int(other))), nil
			},
		},
		&decl.Func{
			Name: "Vector:dot", Summary: "Gives the inner product, from 0 to p - 1.",
			Params: []decl.Param{pointParam("x", "the other vector")}, Returns: "integer",
			Run: atPoint(func(v, x field.Vector) (any, error) { return v.Dot(x), nil }),
		},
		&decl.Func{
			Name: "Vector:index", Summary: "Gives the point's index in a table, from 0. It needs p^n <= 2^53.", Returns: "integer",
			Run: func(c *decl.Call) (any, error) {
				v := decl.Self[field.Vector](c)
				if !v.Space().SizeAtMost(decl.MaxExact + 1) {
					return nil, fmt.Errorf("the indices of %v do not fit a Lua number; tostring(v) makes a key", v.Space())
				}
				return v.Index(), nil
			},
		},
	)
}

// getter declares a method that takes no argument and cannot fail.
func getter[T any](name, summary, returns string, get func(T) any) *decl.Func {
	return &decl.Func{Name: name, Summary: summary, Returns: returns,
		Run: func(c *decl.Call) (any, error) { return get(decl.Self[T](c)), nil }}
}

// inSpace adapts a function whose options p and n name a space.
func inSpace(run func(*decl.Call, field.Space) (any, error)) func(*decl.Call) (any, error) {
	return func(c *decl.Call) (any, error) {
		s, err := convert.Space(c)
		if err != nil {
			return nil, err
		}
		return run(c, s)
	}
}

// atPoint adapts a method whose parameter x is a point of the receiver's space.
func atPoint[T interface{ Space() field.Space }](run func(T, field.Vector) (any, error)) func(*decl.Call) (any, error) {
	return func(c *decl.Call) (any, error) {
		self := decl.Self[T](c)
		x, err := convert.Vector(c, "x", self.Space())
		if err != nil {
			return nil, err
		}
		return run(self, x)
	}
}

// position returns an argument that counts from 1 to n, counted from 0.
func position(c *decl.Call, name string, n int) (int, error) {
	if err := decl.Int(1, int64(n)).Check(c.Value(name)); err != nil {
		return 0, c.Errorf(name, "%w", err)
	}
	return c.Int(name) - 1, nil
}

// pointAt returns the point of s at the argument index.
func pointAt(c *decl.Call, s field.Space) (field.Vector, error) {
	if s.SizeAtMost(c.Int("index")) {
		size, _ := s.Size()
		return field.Vector{}, c.Errorf("index", "want an integer from 0 to %d, got %d", size-1, c.Int("index"))
	}
	return s.At(c.Int("index")), nil
}

func vectorOperator(name, summary string, op func(u, v field.Vector) field.Vector) *decl.Func {
	return &decl.Func{Name: name, Summary: summary, Params: operands(convert.Point, convert.Point), Returns: "gl.Vector",
		Run: func(c *decl.Call) (any, error) {
			known, _ := objectAndOther[field.Vector](c)
			u, err := convert.Vector(c, "left", known.Space())
			if err != nil {
				return nil, err
			}
			v, err := convert.Vector(c, "right", known.Space())
			if err != nil {
				return nil, err
			}
			return op(u, v), nil
		}}
}

func weight(v field.Vector) any {
	count := 0
	for i := range v.Space().N() {
		count += min(v.At(i), 1)
	}
	return count
}

func toWord(c *decl.Call) (any, error) {
	x := c.Value("x")
	n, first := convert.Len(x), c.Int("first")
	width := n - first + 1
	if c.Has("width") {
		width = c.Int("width")
	}
	if width < 1 || first+width-1 > n {
		return nil, fmt.Errorf("coordinate %d was asked for, but the point has %d", first+max(width, 1)-1, n)
	}
	if width > 32 {
		return nil, fmt.Errorf("%d coordinates do not fit a word; give a width of at most 32", width)
	}
	v, isVector := decl.As[field.Vector](x)
	if isVector && v.Space().P() != 2 {
		return nil, c.Errorf("x", "want a point of F_2^n, got one of %v", v.Space())
	}
	word := 0
	for i := range width {
		if isVector {
			word |= v.At(first-1+i) << i
			continue
		}
		entry := host.Index(x.(*lua.LTable), first+i)
		b, ok := entry.(lua.LNumber)
		if !ok || b != 0 && b != 1 {
			return nil, c.Errorf("x", "coordinate %d: want 0 or 1, got %s", first+i, decl.Describe(entry))
		}
		word |= int(b) << i
	}
	return word, nil
}

func fromWords(c *decl.Call) (any, error) {
	words, width := c.List("words"), c.Int("width")
	s, err := field.NewSpace(2, len(words)*width)
	if err != nil {
		return nil, err
	}
	v := s.Zero()
	for j, entry := range words {
		word := uint64(uint32(int64(entry.(lua.LNumber))))
		if word>>width != 0 {
			return nil, c.Errorf("words", "word %d is %#x, which does not fit %d bits", j+1, word, width)
		}
		for i := range width {
			v.Set(j*width+i, int(word>>i&1))
		}
	}
	return v, nil
}
