package bindings

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

func init() {
	oracles := []decl.Param{{Name: "oracles", Type: decl.List(oracleType), Doc: "on one space"}}
	other := []decl.Param{{Name: "g", Type: oracleType, Doc: "an oracle on the same space"}}
	const how = " pointwise: in F_p if all have values there, and else as complex numbers."
	const mixing = "For field-valued f and g, the sum f + g has the product of their phases. To add the phases, use `f:complex()` or `f:scale(c)`."
	decl.Register(
		&decl.Func{Name: "gl.oracle.sum", Summary: "Adds oracles" + how, Doc: mixing, Params: oracles, Returns: "gl.Oracle", Run: foldList(oracle.Sum)},
		&decl.Func{Name: "gl.oracle.product", Summary: "Multiplies oracles" + how, Params: oracles, Returns: "gl.Oracle", Run: foldList(oracle.Product)},
		&decl.Func{Name: "Oracle:sum", Summary: "Adds g, as gl.oracle.sum does.", Params: other, Returns: "gl.Oracle", Run: foldPair(oracle.Sum)},
		&decl.Func{Name: "Oracle:product", Summary: "Multiplies by g, as gl.oracle.product does.", Params: other, Returns: "gl.Oracle", Run: foldPair(oracle.Product)},
		&decl.Func{
			Name: "Oracle:noisy", Summary: "Replaces a share of the values, each by another value drawn uniformly.",
			Doc:     "The noise is fixed, so a repeated query gets the same answer. A complex value is multiplied by a p-th root of unity other than 1.",
			Options: []decl.Param{{Name: "rate", Type: decl.Number(0, 1), Required: true, Doc: "the share of values that change"}, decl.Seed},
			Returns: "gl.Oracle",
			Run:     func(c *decl.Call) (any, error) { return decl.Self[*oracle.Oracle](c).Noisy(c.Float("rate"), c.Seed()) },
		},
		getter("Oracle:conjugate", "Gives the complex conjugate: for values in F_p, the negative.", "gl.Oracle",
			func(f *oracle.Oracle) any { return f.Conjugate() }),
		getter("Oracle:complex", "Gives the same function with complex values: e(v/p) for v in F_p.", "gl.Oracle",
			func(f *oracle.Oracle) any { return f.Complex() }),
		getter("Oracle:cache", "Gives the same function, which asks this one only about points not seen before.", "gl.Oracle",
			func(f *oracle.Oracle) any { return f.Cache() }),
		&decl.Func{
			Name: "Oracle:scale", Summary: "Multiplies the phases by a complex number.",
			Example: `local f = gl.oracle.poly(gl.poly.parse("x1")):scale{0, 0.5}` + "\nassert(select(2, f:query{1}) == -0.5)",
			Params:  []decl.Param{{Name: "c", Type: convert.Complex, Doc: "a number, or a pair {re, im}"}}, Returns: "gl.Oracle",
			Run: func(c *decl.Call) (any, error) {
				z, _ := convert.ToComplex(c.Value("c"), lua.LNil) // convert.Complex has checked it
				return decl.Self[*oracle.Oracle](c).Scale(z)
			},
		},
		&decl.Func{
			Name: "Oracle:multiple", Summary: "Multiplies values in F_p by an integer.",
			Params: []decl.Param{{Name: "c", Type: decl.Integer, Doc: "taken modulo p"}}, Returns: "gl.Oracle",
			Run: func(c *decl.Call) (any, error) { return decl.Self[*oracle.Oracle](c).Multiple(c.Int("c")) },
		},
		&decl.Func{
			Name: "Oracle:derivative", Summary: "Gives y -> f(y + x) - f(y), or for complex values f(y + x) times the conjugate of f(y).",
			Params: []decl.Param{pointParam("x", "the direction")}, Returns: "gl.Oracle",
			Run: atPoint(func(f *oracle.Oracle, x field.Vector) (any, error) { return f.Derivative(x) }),
		},
		&decl.Func{
			Name: "Oracle:restrict", Summary: "Gives y -> f(flat:point(y)), an oracle in the flat's coordinates.",
			Params: []decl.Param{flatParam}, Returns: "gl.Oracle",
			Run: func(c *decl.Call) (any, error) {
				return decl.Self[*oracle.Oracle](c).Restrict(decl.Get[field.Flat](c, "flat"))
			},
		},
		&decl.Func{
			Name: "Oracle:budget", Summary: "Gives the same function with a count of its own, which refuses to pass a budget.",
			Params: []decl.Param{{Name: "queries", Type: decl.Int(0, decl.MaxExact), Doc: "the most points that it answers"}}, Returns: "gl.Oracle",
			Run: func(c *decl.Call) (any, error) { return decl.Self[*oracle.Oracle](c).Limit(c.Int64("queries")), nil },
		},
	)
}

type oracleFold func(...*oracle.Oracle) (*oracle.Oracle, error)

func foldList(fold oracleFold) func(*decl.Call) (any, error) {
	return func(c *decl.Call) (any, error) {
		var oracles []*oracle.Oracle
		for _, v := range c.List("oracles") {
			f, _ := decl.As[*oracle.Oracle](v)
			oracles = append(oracles, f)
		}
		return fold(oracles...)
	}
}

func foldPair(fold oracleFold) func(*decl.Call) (any, error) {
	return func(c *decl.Call) (any, error) {
		return fold(decl.Self[*oracle.Oracle](c), decl.Get[*oracle.Oracle](c, "g"))
	}
}
