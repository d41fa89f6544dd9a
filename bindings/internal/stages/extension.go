package stages

import (
	"slices"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/bilinear"
)

var (
	onShapes      = params(param("m", "PairMap", "a map on B''"), cellParam)
	testerOptions = params(
		share("epsilon", "a point needs 1 - 3 epsilon of its triples additive, a line 1 - 2 epsilon of its points (0.2)"),
		count("triples", "how many triples test a point (12 tabulated, 4 sampled)"),
		count("points", "how many points test a line (8 tabulated, 4 sampled)"),
		count("tries", "the most ways to split a point that is repaired (32 tabulated, 8 sampled)"),
		seedOption)
)

func (c call) tester() *bilinear.Tester {
	return must(bilinear.NewTester(get[*bilinear.Map](c, "m"), get[*bilinear.BohrSet](c, "B"), bilinear.TesterSettings{
		Epsilon: c.Float("epsilon"), Triples: c.Int("triples"), Points: c.Int("points"), Tries: c.Int("tries"), Seed: c.seed()}))(c)
}

// lineTests declares the two tests of a column or a row.
func lineTests(line bilinear.Line, name, short string) []function {
	return []function{
		{name: "Tester:additive_in_" + name, params: pair, returns: "boolean",
			summary: "Tells whether most triples through (x, y) in its " + name + " are additive: the paper's many-additive-triples-" + short + ".",
			run: func(c call) any {
				t := self[*bilinear.Tester](c)
				x, y := c.at(t)
				return must(t.Additive(c.Context(), line, x, y))(c)
			}},
		{name: "Tester:" + name + "_good", params: pair[line : line+1], returns: "boolean",
			summary: "Tells whether most points of a " + name + " are additive in it: the paper's is-" + short + "-good.",
			run: func(c call) any {
				t := self[*bilinear.Tester](c)
				return must(t.LineGood(c.Context(), line, c.vector(pair[line].Name, t.Space())))(c)
			}},
	}
}

func init() {
	lazyClass[*bilinear.Tester]("Tester", "Tests of where a map on B'' is additive in each variable.", "tester of additivity")
	class("BiAffine", "The bilinear part T of a bi-affine map G × G → G.", func(*bilinear.BiAffine) string { return "bilinear map G × G → G" },
		decl.Property[object[*bilinear.BiAffine]]{Name: "freedom", Type: "gl.Matrix[]", Doc: "the K for which T + (x·Ky)v fits the data as well",
			Get: func(o object[*bilinear.BiAffine]) any { return o.value.Freedom() }})
	register(lineTests(bilinear.Column, "column", "col")...)
	register(lineTests(bilinear.Row, "row", "row")...)
	register(
		function{name: "vote", summary: "Makes ψ~: on B'', the most popular value of ψ'. It is the paper's query-tilde-psi.",
			params: params(psiParam, cellParam), options: slices.Concat(params(
				decl.Param{Name: "order", Type: decl.Int(1, 2), Doc: "1 polls ψ itself, which withstands more wrong values (2; if sampled or tied, ψ, and where it has no law ψ')"},
				count("lead", "a poll ends when one value is so many votes ahead (4 tabulated, 2 sampled)"),
				count("votes", "the most votes in a poll (256 tabulated, 64 sampled)")), searchOptions),
			returns: "gl.PairMap", run: func(c call) any {
				return made(bilinear.Vote(c.Context(), get[*bilinear.Distribution](c, "psi"), get[*bilinear.BohrSet](c, "B"),
					bilinear.VoteSettings{Order: c.Int("order"), Lead: c.Int("lead"), Votes: c.Int("votes"), PsiSettings: c.psiSettings()}))(c)
			}},
		function{name: "tester", summary: "Prepares the tests of the columns, rows and cells of a map on B''.",
			params: onShapes, options: testerOptions, returns: "gl.Tester", run: func(c call) any { return wrap(c, c.tester()) }},
		function{name: "Tester:cell_good", summary: "Tells whether (x, y) passes all four tests: the paper's is-cell-good.", params: pair, returns: "boolean",
			run: func(c call) any {
				t := self[*bilinear.Tester](c)
				x, y := c.at(t)
				return must(t.CellGood(c.Context(), x, y))(c)
			}},
		function{name: "repair", summary: "Keeps a map on B'' at its good cells, and rebuilds the others from those: the paper's T.",
			params: onShapes, options: testerOptions, returns: "gl.PairMap", run: func(c call) any { return made(c.tester().Repair(c.Context()))(c) }},
		function{name: "bi_affine", summary: "Extends a map on B'' to a bilinear map on G × G.",
			params: onShapes, options: params(
				choice("method", "solve a linear system, or go by 4-arrangements as in the paper", "system", "arrangements"),
				count("tries", "the most solutions, each from other points (20 tabulated, 3 sampled)"),
				share("agreement", "the least share of B'' on which the result must agree (0.5)"), seedOption),
			returns: "gl.BiAffine", run: func(c call) any {
				return made(bilinear.Extend(c.Context(), get[*bilinear.Map](c, "m"), get[*bilinear.BohrSet](c, "B"), bilinear.ExtendSettings{
					Arrangements: c.String("method") == "arrangements", Tries: c.Int("tries"), Agreement: c.Float("agreement"), Seed: c.seed()}))(c)
			}},
		function{name: "BiAffine:__call", summary: "Gives the value at (x, y).", params: pair, returns: "gl.Vector", run: func(c call) any {
			t := self[*bilinear.BiAffine](c)
			return must(t.At(c.at(t)))(c)
		}},
	)
}
