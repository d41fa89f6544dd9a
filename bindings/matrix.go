package bindings

import (
	"encoding/json"
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/field"
)

func init() {
	matrix := decl.Object("Matrix")
	count := decl.Int(0, field.MaxDim)
	decl.Register(
		&decl.Module{Name: "gl.matrix", Summary: "Matrices over F_p."},
		&decl.Class[field.Matrix]{
			Name:    "Matrix",
			Summary: "A matrix over F_p. It never changes.",
			Properties: []decl.Property[field.Matrix]{
				{Name: "p", Type: "integer", Doc: "the prime", Get: func(m field.Matrix) any { return m.Space().P() }},
				{Name: "rows", Type: "integer", Doc: "the number of rows", Get: func(m field.Matrix) any { return m.Rows() }},
				{Name: "cols", Type: "integer", Doc: "the number of columns", Get: func(m field.Matrix) any { return m.Cols() }},
			},
			Brief: briefMatrix,
			Equal: field.Matrix.Equal,
			JSON:  func(m field.Matrix) ([]byte, error) { return json.Marshal(matrixLists(m)) },
		},
		&decl.Func{
			Name: "gl.matrix.new", Summary: "Makes a matrix from its rows.",
			Example: "local m = gl.matrix.new({{1, 2}, {0, 1}}, {p = 5})\nassert(m * m:inverse() == gl.matrix.identity{p = 5, n = 2})",
			Params:  []decl.Param{rowsParam("the rows")}, Options: rowSpaceOptions, Returns: "gl.Matrix",
			Run: func(c *decl.Call) (any, error) { return rowsArgument(c) },
		},
		&decl.Func{
			Name: "gl.matrix.identity", Summary: "Makes the identity matrix.",
			Options: []decl.Param{convert.P, convert.N}, Returns: "gl.Matrix",
			Run: inSpace(func(_ *decl.Call, s field.Space) (any, error) {
				if err := convert.CheckSize(s.N(), s.N()); err != nil {
					return nil, err
				}
				return field.Identity(s), nil
			}),
		},
		&decl.Func{
			Name: "gl.matrix.random", Summary: "Draws a uniformly random matrix with n columns.",
			Options: []decl.Param{convert.P, convert.N,
				{Name: "rows", Type: count, Doc: "the number of rows; n if absent"},
				{Name: "independent", Type: decl.Bool, Doc: "make the rows independent, so that a square matrix is invertible"},
				decl.Seed},
			Returns: "gl.Matrix", Run: inSpace(randomMatrix),
		},
		&decl.Func{
			Name: "Matrix:__index", Summary: "Gives row i, or nil past either end.",
			Params: []decl.Param{{Name: "i", Type: decl.Integer, Doc: "from 1"}}, Returns: "gl.Vector",
			Run: func(c *decl.Call) (any, error) {
				if m, i := decl.Self[field.Matrix](c), c.Int("i"); i >= 1 && i <= m.Rows() {
					return m.Row(i - 1), nil
				}
				return nil, nil
			},
		},
		getter("Matrix:__len", "Gives the number of rows.", "integer", func(m field.Matrix) any { return m.Rows() }),
		getter("Matrix:list", "Lists the rows, each a list of integers.", "integer[][]", func(m field.Matrix) any { return matrixLists(m) }),
		slowGetter("Matrix:rank", "Gives the rank.", "integer", func(m field.Matrix) any { return m.Rank() }),
		slowGetter("Matrix:echelon", "Gives the rows that are not zero in the reduced row echelon form.", "gl.Matrix",
			func(m field.Matrix) any { return field.Span(m).Basis() }),
		slowGetter("Matrix:inverse", "Gives the inverse, or nil if there is none.", "gl.Matrix?",
			func(m field.Matrix) any { return orNil(m.Inverse()) }),
		&decl.Func{
			Name: "Matrix:transpose", Summary: "Gives the transpose.", Returns: "gl.Matrix",
			Run: func(c *decl.Call) (any, error) {
				m := decl.Self[field.Matrix](c)
				if _, err := columnSpace(m); err != nil {
					return nil, err
				}
				return m.T(), nil
			},
		},
		&decl.Func{
			Name: "Matrix:kernel", Summary: "Gives the subspace of all x with m * x = 0.", Returns: "gl.Subspace",
			Run: squareSized(func(m field.Matrix) any { return m.Kernel() }),
		},
		&decl.Func{
			Name: "Matrix:solve", Summary: "Gives an x with m * x = b, or nil if there is none.",
			Params: []decl.Param{pointParam("b", "the right-hand side")}, Returns: "gl.Vector?", Run: solve,
		},
		matrixSum("Matrix.__add", "Adds two matrices.", 1),
		matrixSum("Matrix.__sub", "Subtracts two matrices.", -1),
		&decl.Func{
			Name: "Matrix.__mul", Summary: "Multiplies by a matrix, a column vector or an integer.",
			Params:  operands(decl.OneOf(matrix, decl.Integer, convert.Point), decl.OneOf(matrix, decl.Integer, convert.Point)),
			Returns: "gl.Matrix|gl.Vector", Run: matrixProduct,
		},
	)
}

func rowsParam(doc string) decl.Param { return decl.Param{Name: "rows", Type: convert.Rows, Doc: doc} }

// rowSpaceOptions name the space of the parameter rows, where the rows do not.
var rowSpaceOptions = []decl.Param{
	{Name: "p", Type: decl.Integer, Doc: "the prime; that of the vectors if absent, or else 2"},
	{Name: "n", Type: convert.N.Type, Doc: "the length of a row, needed only if there are none"},
}

// rowsArgument returns the parameter rows of a function that has rowSpaceOptions.
func rowsArgument(c *decl.Call) (field.Matrix, error) {
	first := c.Value("rows")
	if list := c.List("rows"); len(list) > 0 {
		first = list[0]
	} else if first.Type() == lua.LTTable && !c.Has("n") {
		return field.Matrix{}, errors.New("there are no rows, so the option n must give their length")
	}
	s, err := spaceOf(c, first)
	if err != nil {
		return field.Matrix{}, err
	}
	return convert.Matrix(c, "rows", s)
}

// spaceOf returns the space that the options p and n name, taking what is absent from v.
func spaceOf(c *decl.Call, v lua.LValue) (field.Space, error) {
	p, n := 2, convert.Len(v)
	if object, ok := decl.As[interface{ Space() field.Space }](v); ok {
		p, n = object.Space().P(), object.Space().N()
	}
	if c.Has("p") {
		p = c.Int("p")
	}
	if c.Has("n") {
		n = c.Int("n")
	}
	return field.NewSpace(p, n)
}

// await is decl.Await for work that cannot fail.
func await(c *decl.Call, work func() any) (any, error) {
	return decl.Await(c, func() (any, error) { return work(), nil })
}

// slowGetter is getter for a method that may take long enough for a Ctrl-C.
func slowGetter[T any](name, summary, returns string, get func(T) any) *decl.Func {
	f := getter(name, summary, returns, get)
	f.Run = func(c *decl.Call) (any, error) { return await(c, func() any { return get(decl.Self[T](c)) }) }
	return f
}

func orNil[T any](value T, ok bool) any {
	if !ok {
		return nil
	}
	return value
}

// squareSized adapts a method whose result may hold an n by n matrix.
func squareSized[T interface{ Space() field.Space }](get func(T) any) func(*decl.Call) (any, error) {
	return func(c *decl.Call) (any, error) {
		self := decl.Self[T](c)
		if err := convert.CheckSize(self.Space().N(), self.Space().N()); err != nil {
			return nil, err
		}
		return await(c, func() any { return get(self) })
	}
}

func matrixLists(m field.Matrix) [][]int {
	rows := make([][]int, m.Rows())
	for i := range rows {
		rows[i] = m.Row(i).Ints()
	}
	return rows
}

func briefMatrix(m field.Matrix) string {
	if m.Rows() >= 1 && m.Rows() <= 64 && m.Cols() <= 128 {
		return m.String()
	}
	return fmt.Sprintf("a matrix of %d by %d over F_%d (tostring gives it whole)", m.Rows(), m.Cols(), m.Space().P())
}

// columnSpace returns the space that the columns of m lie in.
func columnSpace(m field.Matrix) (field.Space, error) { return field.NewSpace(m.Space().P(), m.Rows()) }

func randomMatrix(c *decl.Call, s field.Space) (any, error) {
	rows := s.N()
	if c.Has("rows") {
		rows = c.Int("rows")
	}
	if err := convert.CheckSize(rows, s.N()); err != nil {
		return nil, err
	}
	if !c.Bool("independent") {
		return field.RandomMatrix(s, rows, convert.Rand(c)), nil
	}
	if rows > s.N() {
		return nil, fmt.Errorf("%v has no %d independent vectors", s, rows)
	}
	r := convert.Rand(c)
	return await(c, func() any { return field.RandomBasis(s, rows, r) })
}

// columnArgument returns a vector with one coordinate for each row of m.
func columnArgument(c *decl.Call, name string, m field.Matrix) (field.Vector, error) {
	s, err := columnSpace(m)
	if err != nil {
		return field.Vector{}, err
	}
	return convert.Vector(c, name, s)
}

func solve(c *decl.Call) (any, error) {
	m := decl.Self[field.Matrix](c)
	b, err := columnArgument(c, "b", m)
	if err != nil {
		return nil, err
	}
	return await(c, func() any { return orNil(m.Solve(b)) })
}

func rowTimesMatrix(c *decl.Call, m field.Matrix) (any, error) {
	v, err := columnArgument(c, "left", m)
	if err != nil {
		return nil, err
	}
	return m.VecMul(v), nil
}

func shapeError(a, b field.Matrix) error {
	return fmt.Errorf("the shapes do not fit: %d by %d over F_%d, and %d by %d over F_%d",
		a.Rows(), a.Cols(), a.Space().P(), b.Rows(), b.Cols(), b.Space().P())
}

func matrixSum(name, summary string, sign int) *decl.Func {
	matrix := decl.Object("Matrix")
	return &decl.Func{Name: name, Summary: summary, Params: operands(matrix, matrix), Returns: "gl.Matrix",
		Run: func(c *decl.Call) (any, error) {
			a, b := decl.Get[field.Matrix](c, "left"), decl.Get[field.Matrix](c, "right")
			if a.Space() != b.Space() || a.Rows() != b.Rows() {
				return nil, shapeError(a, b)
			}
			sum := a.Clone()
			sum.AddScaled(sign, b)
			return sum, nil
		}}
}

func matrixProduct(c *decl.Call) (any, error) {
	m, other := objectAndOther[field.Matrix](c)
	if right, ok := decl.As[field.Matrix](c.Value(other)); ok {
		if m.Space().P() != right.Space().P() || m.Cols() != right.Rows() {
			return nil, shapeError(m, right)
		}
		if err := convert.CheckSize(m.Rows(), right.Cols()); err != nil {
			return nil, err
		}
		return await(c, func() any { return m.Mul(right) })
	}
	if c.Value(other).Type() == lua.LTNumber {
		product := field.NewMatrix(m.Space(), m.Rows())
		product.AddScaled(m.Space().Mod(c.Int(other)), m)
		return product, nil
	}
	if other == "left" {
		return rowTimesMatrix(c, m)
	}
	if _, err := columnSpace(m); err != nil {
		return nil, err
	}
	v, err := convert.Vector(c, other, m.Space())
	if err != nil {
		return nil, err
	}
	return m.MulVec(v), nil
}
