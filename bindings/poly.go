package bindings

import (
	"errors"
	"fmt"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/labels"
)

// A result shows a polynomial whole up to wholeTerms terms, and beyond that only
// its first briefTerms.
const (
	wholeTerms = 300
	briefTerms = 8
)

var termResult = &decl.Result{Name: "Term", Summary: "One term of a polynomial: num/den times a product of variables, modulo 1.",
	Fields: []decl.Field{
		{Name: "vars", Type: "integer[]", Doc: "the variables, from 1, each repeated for a power"},
		{Name: "num", Type: "integer", Doc: "the numerator"},
		{Name: "den", Type: "integer", Doc: "p for a classical term; over F_2, any power of 2"},
	}}

func init() {
	type property = decl.Property[*field.Poly]
	decl.Register(
		termResult,
		&decl.Module{Name: "gl.poly", Summary: "Polynomials over F_p, and non-classical ones over F_2."},
		&decl.Class[*field.Poly]{
			Name:    "Poly",
			Summary: "A polynomial function on F_p^n. It never changes, and two are equal when they are the same function.",
			Doc: "`tostring` gives its text and `gl.json` its JSON, both whole. A classical polynomial is written as a function\n" +
				"to F_p. A non-classical one is written modulo 1, as in `x1*x2/4 + x3/2`.",
			Properties: spaceProperties(
				property{Name: "degree", Type: "integer", Doc: "the degree", Get: func(f *field.Poly) any { return f.Degree() }},
				property{Name: "classical", Type: "boolean", Doc: "whether every denominator is p", Get: func(f *field.Poly) any { return f.IsClassical() }},
				property{Name: "size", Type: "integer", Doc: "the number of terms", Get: func(f *field.Poly) any { return f.NumTerms() }},
				property{Name: "terms", Type: "gl.Term[]", Doc: "the terms, as a new list each time", Get: listTerms},
				property{Name: "named", Type: "string?", Doc: "its text in the names that a file gave the variables, if those are more than numbers",
					Get: func(f *field.Poly) any {
						if labels.Of(f) == nil {
							return nil
						}
						return labelledText(f)
					}},
			),
			Brief: briefPoly,
			Equal: (*field.Poly).Equal,
		},
		&decl.Func{
			Name: "gl.poly.parse", Summary: "Reads a polynomial from text.",
			Doc: "Variables are x1, x2, ...; text that mentions x0 counts from zero, and prints so. A term is a value in F_p\n" +
				"unless it is divided: `x1/8` is that fraction of a turn.",
			Example: `print(gl.poly.parse("(x1 + 1)*(x2 - x3)^2", {p = 3, n = 8}))`,
			Params:  []decl.Param{{Name: "text", Type: decl.String, Doc: "such as `x1*x2 + x3`"}},
			Options: []decl.Param{convert.P, {Name: "n", Type: convert.N.Type, Doc: "the number of variables; as many as the text needs if absent"}},
			Returns: "gl.Poly",
			Run: func(c *decl.Call) (any, error) {
				n := -1
				if c.Has("n") {
					n = c.Int("n")
				}
				return decl.Await(c, func() (*field.Poly, error) { return field.ParsePoly(c.String("text"), c.Int("p"), n) })
			},
		},
		&decl.Func{
			Name: "gl.poly.random", Summary: "Draws a dense polynomial: each coefficient is uniformly random.",
			Options: []decl.Param{convert.P, convert.N,
				{Name: "degree", Type: decl.Int(0, field.MaxDim), Required: true, Doc: "the highest degree"},
				{Name: "classical", Type: decl.Bool, Default: lua.LTrue, Doc: "false draws non-classical terms too, over F_2"},
				decl.Seed},
			Returns: "gl.Poly",
			Run: inSpace(func(c *decl.Call, s field.Space) (any, error) {
				draw, r := field.RandomNonClassical, convert.Rand(c)
				if c.Bool("classical") {
					draw = field.RandomPoly
				}
				return decl.Await(c, func() (*field.Poly, error) { return draw(s, c.Int("degree"), r) })
			}),
		},
		&decl.Func{
			Name: "gl.poly.new", Summary: "Makes a polynomial from its terms.",
			Example: `local P = gl.poly.new{n = 3, terms = {{vars = {1, 2}}, {vars = {3}, num = 1, den = 4}}}
assert(P == gl.poly.parse("x1*x2/2 + x3/4"))`,
			Options: []decl.Param{convert.P, convert.N,
				{Name: "terms", Type: decl.List(decl.Table), Doc: "each {vars, num, den}, as in JSON; num is 1 and den is p if absent"}},
			Returns: "gl.Poly", Run: inSpace(polyFromTerms),
		},
		&decl.Func{
			Name: "gl.poly.from_json", Summary: "Reads a polynomial that gl.json or --json wrote.",
			Params: []decl.Param{{Name: "text", Type: decl.String, Doc: "an object with p, n and terms"}}, Returns: "gl.Poly",
			Run: func(c *decl.Call) (any, error) {
				f := new(field.Poly)
				return f, f.UnmarshalJSON([]byte(c.String("text")))
			},
		},
		&decl.Func{
			Name: "gl.poly.interpolate", Summary: "Finds the polynomial that has a table of values: its algebraic normal form.",
			Example: `assert(gl.poly.interpolate{0, 0, 0, 1} == gl.poly.parse("x1*x2"))`,
			Params:  []decl.Param{{Name: "values", Type: decl.List(decl.Integer), Doc: "p^n values; the first is at the origin, and x1 changes fastest"}},
			Options: []decl.Param{convert.P, {Name: "den", Type: denominator, Doc: "over F_2, a value v stands for v/den modulo 1; p if absent"}},
			Returns: "gl.Poly", Run: interpolate,
		},
	)
}

func init() {
	x := []decl.Param{pointParam("x", "a point")}
	decl.Register(
		&decl.Func{
			Name: "Poly:__call", Summary: "Gives the value of a classical polynomial at x, from 0 to p - 1.", Params: x, Returns: "integer",
			Run: atPoint(func(f *field.Poly, x field.Vector) (any, error) {
				if !f.IsClassical() {
					return nil, errNonClassical
				}
				return f.Eval(x), nil
			}),
		},
		&decl.Func{
			Name: "Poly:turns", Summary: "Gives the value at x modulo 1: the t in [0, 1) of the phase e(t).", Params: x, Returns: "number",
			Run: atPoint(func(f *field.Poly, x field.Vector) (any, error) { return float64(f.Eval(x)) / float64(f.Den()), nil }),
		},
		&decl.Func{
			Name: "Poly:table", Summary: "Lists the numerator at every point, in the order of a table, and gives the denominator.",
			Returns: "integer[], integer",
			Run: func(c *decl.Call) (any, error) {
				f := decl.Self[*field.Poly](c)
				if err := convert.CheckListable(f.Space()); err != nil {
					return nil, err
				}
				values, err := f.Table()
				return decl.Multi{values, f.Den()}, err
			},
		},
		&decl.Func{
			Name: "Poly:derivative", Summary: "Gives y -> P(y + x) - P(y).", Params: []decl.Param{pointParam("x", "the direction")}, Returns: "gl.Poly",
			Run: func(c *decl.Call) (any, error) {
				return atPoint(func(f *field.Poly, x field.Vector) (any, error) {
					return decl.Await(c, func() (*field.Poly, error) { return f.Derivative(x) })
				})(c)
			},
		},
		&decl.Func{
			Name: "Poly:restrict", Summary: "Gives y -> P(flat:point(y)), a polynomial in the flat's coordinates.",
			Params: []decl.Param{flatParam}, Returns: "gl.Poly",
			Run: func(c *decl.Call) (any, error) {
				f := decl.Self[*field.Poly](c)
				flat, err := flatArgument(c, f.Space())
				if err != nil {
					return nil, err
				}
				return f.Restrict(c.Context(), flat)
			},
		},
		&decl.Func{
			Name: "Poly:change_basis", Summary: "Gives y -> P(y1*rows[1] + ... + yn*rows[n]).",
			Example: `assert(gl.poly.parse("x1*x2"):change_basis{{1, 1}, {0, 1}} == gl.poly.parse("x1*x2 + x1"))`,
			Params:  []decl.Param{rowsParam("the new basis: n independent vectors")}, Returns: "gl.Poly", Run: changeBasis,
		},
		getter("Poly:__unm", "Negates the polynomial.", "gl.Poly", func(f *field.Poly) any { return f.Scale(-1) }),
		polyOperator("Poly.__add", "Adds a polynomial, or an integer as a value in F_p.",
			func(f, g *field.Poly) (*field.Poly, error) { return f.Add(g), nil }),
		polyOperator("Poly.__sub", "Subtracts a polynomial, or an integer as a value in F_p.",
			func(f, g *field.Poly) (*field.Poly, error) { return f.Sub(g), nil }),
		&decl.Func{
			Name: "Poly.__mul", Summary: "Multiplies by an integer, or multiplies two classical polynomials as functions to F_p.",
			Params: polyOperands, Returns: "gl.Poly",
			Run: func(c *decl.Call) (any, error) {
				if f, other := objectAndOther[*field.Poly](c); c.Value(other).Type() == lua.LTNumber {
					return f.Scale(c.Int(other) % f.Den()), nil
				}
				return combinePolys(c, (*field.Poly).Mul)
			},
		},
		&decl.Func{
			Name: "Poly.__pow", Summary: "Raises a classical polynomial to a power.",
			Params: operands(decl.Object("Poly"), decl.Int(0, decl.MaxExact)), Returns: "gl.Poly", Run: polyPower,
		},
	)
}

var errNonClassical = errors.New("a non-classical polynomial has no value in F_p; P:turns(x) gives its value modulo 1")

var polyOperands = operands(decl.OneOf(decl.Object("Poly"), decl.Integer), decl.OneOf(decl.Object("Poly"), decl.Integer))

func polyOperator(name, summary string, op func(f, g *field.Poly) (*field.Poly, error)) *decl.Func {
	return &decl.Func{Name: name, Summary: summary, Params: polyOperands, Returns: "gl.Poly",
		Run: func(c *decl.Call) (any, error) { return combinePolys(c, op) }}
}

// combinePolys applies op to the two operands, of which one may be a constant.
func combinePolys(c *decl.Call, op func(f, g *field.Poly) (*field.Poly, error)) (any, error) {
	f, other := objectAndOther[*field.Poly](c)
	g, ok := decl.As[*field.Poly](c.Value(other))
	if !ok {
		g = constantLike(f, c.Int(other))
	}
	if other == "left" {
		f, g = g, f
	}
	if err := convert.SameSpace(f.Space(), g.Space()); err != nil {
		return nil, fmt.Errorf("%w; give both the same p and n", err)
	}
	return decl.Await(c, func() (*field.Poly, error) { return op(f, g) })
}

// constantLike returns a constant in F_p, with the space and names of f.
func constantLike(f *field.Poly, value int) *field.Poly {
	constant, _ := field.NewPoly(f.Space(), field.Term{Num: f.Space().Mod(value)}) // a constant term is always valid
	return variablesOf(f).name(constant)
}

func polyPower(c *decl.Call) (_ any, err error) {
	f, exponent := decl.Get[*field.Poly](c, "left"), c.Int("right")
	if exponent > 0 {
		exponent = (exponent-1)%(f.Space().P()-1) + 1 // f^p = f
	}
	power := constantLike(f, 1)
	for range exponent {
		factor := power
		if power, err = decl.Await(c, func() (*field.Poly, error) { return factor.Mul(f) }); err != nil {
			return nil, err
		}
	}
	return power, nil
}

func listTerms(f *field.Poly) any {
	terms := make([]decl.Record, 0, f.NumTerms())
	for t := range f.Terms() {
		for i := range t.Vars {
			t.Vars[i]++
		}
		terms = append(terms, termResult.New(decl.Values{"vars": t.Vars, "num": t.Num, "den": t.Den}))
	}
	return terms
}

func briefPoly(f *field.Poly) string {
	if f.NumTerms() <= wholeTerms {
		return f.String()
	}
	terms := strings.SplitN(f.String(), " + ", briefTerms+1)
	return fmt.Sprintf("%s + ...\n(abridged: %d terms of degree at most %d; --json prints them all, and so does tostring in Lua)",
		strings.Join(terms[:len(terms)-1], " + "), f.NumTerms(), f.Degree())
}

func polyFromTerms(c *decl.Call, s field.Space) (any, error) {
	list := c.List("terms")
	terms := make([]field.Term, len(list))
	for i, entry := range list {
		var err error
		if terms[i], err = toTerm(entry.(*lua.LTable), s); err != nil {
			return nil, c.Errorf("terms", "term %d: %w", i+1, err)
		}
	}
	return field.NewPoly(s, terms...)
}

func toTerm(t *lua.LTable, s field.Space) (field.Term, error) {
	term := field.Term{Num: 1, Den: s.P()}
	if err := decl.CheckKeys(t, "key", []string{"vars", "num", "den"}); err != nil {
		return term, err
	}
	vars := t.RawGetString("vars")
	if err := decl.List(decl.Int(1, int64(s.N()))).Check(vars); err != nil {
		return term, fmt.Errorf("vars: %w", err)
	}
	entries, _ := decl.Entries(vars.(*lua.LTable))
	for _, v := range entries {
		term.Vars = append(term.Vars, int(v.(lua.LNumber))-1)
	}
	for _, part := range []struct {
		key  string
		kind decl.Type
		into *int
	}{{"num", decl.Integer, &term.Num}, {"den", denominator, &term.Den}} {
		if v := t.RawGetString(part.key); v != lua.LNil {
			if err := part.kind.Check(v); err != nil {
				return term, fmt.Errorf("%s: %w", part.key, err)
			}
			*part.into = int(v.(lua.LNumber))
		}
	}
	return term, nil
}

var denominator = decl.Int(2, field.MaxDen)

// tableSpace returns the space over F_p that has count points.
func tableSpace(p, count int) (field.Space, error) {
	if _, err := field.NewSpace(p, 0); err != nil {
		return field.Space{}, err
	}
	n, size := dims.AtLeast(p, float64(count), math.MaxInt)
	if size != count {
		return field.Space{}, fmt.Errorf("got %d values, but a table over F_%d has a power of %d, such as %d or %d",
			count, p, p, max(size/p, 1), max(size, p))
	}
	return field.NewSpace(p, n)
}

func interpolate(c *decl.Call) (any, error) {
	list := c.List("values")
	s, err := tableSpace(c.Int("p"), len(list))
	if err != nil {
		return nil, err
	}
	den := s.P()
	if c.Has("den") {
		den = c.Int("den")
	}
	values := make([]uint32, len(list))
	for i, v := range list {
		values[i] = uint32((int(v.(lua.LNumber))%den + den) % den)
	}
	return decl.Await(c, func() (*field.Poly, error) { return field.Interpolate(s, values, den) })
}

func changeBasis(c *decl.Call) (any, error) {
	f := decl.Self[*field.Poly](c)
	s := f.Space()
	basis, err := convert.Matrix(c, "rows", s)
	if err != nil {
		return nil, err
	}
	if rank := basis.Rank(); rank != s.N() || basis.Rows() != s.N() {
		return nil, c.Errorf("rows", "want %d independent vectors, got %d of rank %d; P:restrict takes any flat", s.N(), basis.Rows(), rank)
	}
	return f.Restrict(c.Context(), field.Flat{Offset: s.Zero(), Basis: basis})
}
