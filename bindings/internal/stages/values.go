package stages

import (
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/field"
)

var (
	pair       = params(point("x", "the first coordinate: a width, or a column"), point("y", "the second: a height, or a row"))
	meanOption = params(count("samples", "how many points of a sampled value (1024)"), seedOption)
	drawOption = params(decl.Seed)
)

// at reads the parameters of pair.
func (c call) at(v value) (x, y field.Vector) {
	return c.vector("x", v.Space()), c.vector("y", v.Space())
}

func parts(z complex128) decl.Multi { return decl.Multi{real(z), imag(z)} }

func init() {
	lazyClass[*bilinear.Map]("PairMap", "A partial map G × G → G, such as the paper's φ. Its values are computed on demand, and remembered.", "map G × G → G")
	lazyClass[*bilinear.Set]("PairSet", "A subset of G × G, such as the paper's A'.", "set in G × G")
	lazyClass[*bilinear.Function]("PairFunction", "A function from G × G to the unit disc, such as the paper's μ.", "function on G × G")
	lazyClass[*bilinear.Distribution]("Distribution", "A law on G at each point of G × G, such as the paper's ψ.", "distribution on G × G")
	register(
		function{name: "PairMap:__call", summary: "Gives the value at (x, y), or nil outside the domain.", params: pair, returns: "gl.Vector?",
			run: func(c call) any {
				m := self[*bilinear.Map](c)
				x, y := c.at(m)
				return optional(m.At(c.Context(), x, y))(c)
			}},
		function{name: "PairMap:ties", summary: "Gives the directions along which the value at (x, y) is open, as rows: see the pick \"coset\" of `phi`.",
			params: pair, returns: "gl.Matrix", run: func(c call) any {
				m := self[*bilinear.Map](c)
				x, y := c.at(m)
				return must(m.Ties(c.Context(), x, y))(c)
			}},
		function{name: "PairMap:domain", summary: "Gives the set on which the map is defined.", returns: "gl.PairSet",
			run: func(c call) any { return wrap(c, self[*bilinear.Map](c).Domain()) }},
		function{name: "PairMap:restrict", summary: "Gives the map on the part of its domain that lies in a set.",
			params: params(setParam("the set")), returns: "gl.PairMap", run: func(c call) any { return wrap(c, c.restricted("self")) }},
		function{name: "PairMap:table", summary: "Lists all values: `t[i][j]` is the one at the points of index i - 1 and j - 1, or false.",
			returns: "(gl.Vector|false)[][]", run: func(c call) any {
				m := self[*bilinear.Map](c)
				return tabulate(c, m, func(x, y field.Vector) any {
					if v := optional(m.At(c.Context(), x, y))(c); v != nil {
						return v
					}
					return false
				})
			}},

		function{name: "PairSet:__call", summary: "Tells whether (x, y) lies in the set.", params: pair, returns: "boolean",
			run: func(c call) any {
				a := self[*bilinear.Set](c)
				x, y := c.at(a)
				return must(a.Contains(c.Context(), x, y))(c)
			}},
		function{name: "PairSet:sample", summary: "Draws a member by rejection, or gives nil if 65536 tries meet none: the paper's sampler.",
			options: drawOption, returns: "gl.Vector?, gl.Vector?", run: func(c call) any {
				x, y, ok, err := self[*bilinear.Set](c).Sample(c.Context(), c.Seed())
				return optional(decl.Multi{x, y}, ok, err)(c)
			}},
		function{name: "PairSet:density", summary: "Gives the share of G × G that lies in the set; it is exact if the set is tabulated.",
			options: meanOption, returns: "number", run: func(c call) any {
				return real(must(self[*bilinear.Set](c).Indicator().Mean(c.Context(), c.Int("samples"), c.seed()))(c))
			}},
		function{name: "PairSet:table", summary: "Lists all memberships: `t[i][j]` is that of the points of index i - 1 and j - 1.",
			returns: "boolean[][]", run: func(c call) any {
				a := self[*bilinear.Set](c)
				return tabulate(c, a, func(x, y field.Vector) any { return must(a.Contains(c.Context(), x, y))(c) })
			}},

		function{name: "PairFunction:__call", summary: "Gives the real and imaginary part of the value at (x, y).", params: pair, returns: "number, number",
			run: func(c call) any {
				f := self[*bilinear.Function](c)
				x, y := c.at(f)
				return parts(must(f.At(c.Context(), x, y))(c))
			}},
		function{name: "PairFunction:mean", summary: "Gives the real and imaginary part of the mean; it is exact if the function is tabulated.",
			options: meanOption, returns: "number, number", run: func(c call) any {
				return parts(must(self[*bilinear.Function](c).Mean(c.Context(), c.Int("samples"), c.seed()))(c))
			}},
		function{name: "PairFunction:table", summary: "Lists all real parts: `t[i][j]` is the one at the points of index i - 1 and j - 1.",
			returns: "number[][]", run: func(c call) any {
				f := self[*bilinear.Function](c)
				return tabulate(c, f, func(x, y field.Vector) any { return real(must(f.At(c.Context(), x, y))(c)) })
			}},

		function{name: "Distribution:__call", summary: "Gives one draw at (x, y), or nil where there is no law: the paper's box-dist.",
			params:  append(slices.Clone(pair), decl.Param{Name: "k", Type: decl.Int(1, 1<<26), Default: lua.LNumber(1), Doc: "which of the fixed, independent draws"}),
			returns: "gl.Vector?", run: func(c call) any {
				d := self[*bilinear.Distribution](c)
				x, y := c.at(d)
				return optional(d.Draw(c.Context(), x, y, c.Int("k")-1))(c)
			}},
		function{name: "Distribution:law", summary: "Lists the values that the first draws at (x, y) take, with their shares, the commonest first.",
			params: pair, options: params(decl.Param{Name: "draws", Type: decl.Int(1, 1<<20), Default: lua.LNumber(256), Doc: "how many"}),
			returns: "{value: gl.Vector, share: number}[]", run: law},
	)
}

func tabulate(c call, v value, at func(x, y field.Vector) any) [][]any {
	space := v.Space()
	if !space.SizeAtMost(1024) {
		c.check(fmt.Errorf("%v is too large to list its pairs; the limit is p^n = 1024", space))
	}
	size, _ := space.Size()
	rows := make([][]any, size)
	for i := range rows {
		for j := range size {
			rows[i] = append(rows[i], at(space.At(i), space.At(j)))
		}
	}
	return rows
}

func law(c call) any {
	d := self[*bilinear.Distribution](c)
	x, y := c.at(d)
	var values []field.Vector
	counts, total := map[string]int{}, 0
	for k := range c.Int("draws") {
		c.check(c.Context().Err())
		if v, ok := optional(d.Draw(c.Context(), x, y, k))(c).(field.Vector); ok {
			if counts[v.Key()] == 0 {
				values = append(values, v)
			}
			counts[v.Key()]++
			total++
		}
	}
	slices.SortStableFunc(values, func(a, b field.Vector) int { return counts[b.Key()] - counts[a.Key()] })
	list := make([]map[string]any, len(values))
	for i, v := range values {
		list[i] = map[string]any{"value": v, "share": float64(counts[v.Key()]) / float64(total)}
	}
	return list
}
