package stages

import (
	"fmt"
	"slices"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/additive"
	"github.com/cubicgl/cubicgl/core/bilinear"
)

var (
	betaParam     = param("beta", "Forms", "the bi-affine map β")
	muParam       = param("mu", "PairFunction", "the function μ")
	cellsParam    = param("cells", "Cells", "the decomposition")
	surveyOptions = params(count("samples", "how many points of a sampled μ for each cell (16)"), seedOption)
)

func init() {
	type cellsProperty = decl.Property[object[*bilinear.Cells]]
	lazyClass[*bilinear.Cover]("Cover", "Affine maps T_i whose values at h hold the large Fourier coefficients of row h of box f.", "affine cover")
	class("Forms", "A bi-affine map β: G × G → F_p^k, without its constant.",
		func(beta *bilinear.Forms) string {
			return fmt.Sprintf("bi-affine map G × G → F_%d^%d", beta.Space().P(), beta.Len())
		},
		decl.Property[object[*bilinear.Forms]]{Name: "k", Type: "integer", Doc: "the number of forms",
			Get: func(o object[*bilinear.Forms]) any { return o.value.Len() }})
	class("Cells", "A bilinear Bohr decomposition: a cell fixes the forms X0 of x, the forms Y0 of y, and bi-affine forms of high rank.",
		func(*bilinear.Cells) string { return "Bohr decomposition of G × G" },
		cellsProperty{Name: "x0", Type: "gl.Matrix", Doc: "a basis of X0, as rows", Get: func(o object[*bilinear.Cells]) any { return o.value.X0() }},
		cellsProperty{Name: "y0", Type: "gl.Matrix", Doc: "a basis of Y0, as rows", Get: func(o object[*bilinear.Cells]) any { return o.value.Y0() }},
		cellsProperty{Name: "forms", Type: "gl.Forms", Doc: "the bi-affine forms",
			Get: func(o object[*bilinear.Cells]) any { return object[*bilinear.Forms]{o.value.Forms(), o.origin} }})
	class("BohrSet", "One cell B of a bilinear Bohr decomposition.", func(*bilinear.BohrSet) string { return "Bohr set in G × G" },
		decl.Property[object[*bilinear.BohrSet]]{Name: "cells", Type: "gl.Cells", Doc: "the decomposition",
			Get: func(o object[*bilinear.BohrSet]) any { return object[*bilinear.Cells]{o.value.Cells(), o.origin} }})
	registerCover()
	registerCells()
}

func registerCover() {
	register(
		function{name: "bogolyubov", summary: "Covers the large Fourier coefficients of the rows of box f by affine maps: the paper's bogo-aff-map.",
			params: params(weightParam("f")), options: params(
				share("threshold", "the least coefficient that counts, over the mean of box f (0.25)"),
				share("uncovered", "the share ξ of rows that may keep a peak (0.1)"),
				count("max_maps", "the most maps (12)"),
				count("restarts", "the most starts of an affine fit (256 tabulated, 64 sampled)"),
				count("rows", "over how many rows a sampled column is averaged (8)"),
				count("heights", "the most sampled rows that measure the uncovered share (32)"),
				decl.Param{Name: "maps", Type: decl.List(decl.Object("AffineMap")), Doc: "take these maps, and only measure how well they cover"},
				seedOption),
			returns: "gl.Cover", run: bogolyubov},
		function{name: "Cover:maps", summary: "Lists the maps T_i.", returns: "gl.AffineMap[]", run: func(c call) any {
			list := []any{}
			for _, t := range self[*bilinear.Cover](c).Maps() {
				list = append(list, wrap(c, t))
			}
			return list
		}},
		function{name: "Cover:uncovered", summary: "Gives the map σ from a row to a peak that is not covered. Its domain is the paper's Q.",
			returns: "gl.VectorMap", run: func(c call) any { return made(self[*bilinear.Cover](c).Uncovered())(c) }},
		function{name: "Cover:coefficient", summary: "Gives the Fourier coefficient of row y of box f at T_i(y): the paper's mod-bogo-u.",
			params:  params(count("i", "which map"), point("y", "the row")),
			options: params(flag("distinct", "give 0 where an earlier map has the same value, as bogo-u does")), returns: "number",
			run: func(c call) any {
				cover := self[*bilinear.Cover](c)
				return must(cover.Coefficient(c.Context(), c.Int("i")-1, c.vector("y", cover.Space()), c.Bool("distinct")))(c)
			}},
		function{name: "bohr_forms", summary: "Makes a bi-affine β on whose level sets box f is nearly constant: the paper's mod-bohr-aff-map.",
			params: params(param("cover", "Cover", "the cover of f")), options: params(
				flag("original", "take the paper's first version, bohr-aff-map"),
				share("threshold", "the least Fourier coefficient in y that counts, over the mean of box f (0.25)"),
				count("overlap", "the largest rank of T_i - T_j that gets forms of its own (1)"), seedOption),
			returns: "gl.Forms", run: func(c call) any {
				return made(bilinear.BohrForms(c.Context(), get[*bilinear.Cover](c, "cover"),
					bilinear.FormSettings{Original: c.Bool("original"), Threshold: c.Float("threshold"), Overlap: c.Int("overlap")}))(c)
			}},
		function{name: "Forms:__call", summary: "Gives the k values at (x, y).", params: pair, returns: "integer[]", run: func(c call) any {
			beta := self[*bilinear.Forms](c)
			return must(beta.At(c.at(beta)))(c)
		}},
	)
}

func bogolyubov(c call) any {
	s := bilinear.CoverSettings{Threshold: c.Float("threshold"), Uncovered: c.Float("uncovered"), MaxMaps: c.Int("max_maps"),
		Restarts: c.Int("restarts"), Rows: c.Int("rows"), Heights: c.Int("heights"), Seed: c.seed()}
	if !c.Has("maps") {
		return made(bilinear.Bogolyubov(c.Context(), c.weight("f"), s))(c)
	}
	var maps []*additive.Affine
	for _, v := range c.List("maps") {
		t, _ := find[*additive.Affine](c, v)
		maps = append(maps, t)
	}
	return made(bilinear.NewCover(c.Context(), c.weight("f"), maps, s))(c)
}

func registerCells() {
	register(
		function{name: "low_rank", summary: "Gives a non-zero u for which u·β has rank below t, or nil: the paper's linear-translates.",
			params: params(betaParam, count("t", "the rank that is high enough")), returns: "integer[]?", run: func(c call) any {
				u, err := get[*bilinear.Forms](c, "beta").LowRank(c.Context(), c.Int("t"))
				return optional(u, u != nil, err)(c)
			}},
		function{name: "bohr_decomp", summary: "Refines the level sets of β into cells whose bi-affine forms have high rank.",
			params: params(betaParam), options: params(count("rank", "the least rank t of every combination (3)"), seedOption), returns: "gl.Cells",
			run: func(c call) any {
				return made(bilinear.Decompose(c.Context(), get[*bilinear.Forms](c, "beta"), c.Int("rank")))(c)
			}},
		function{name: "Cells:cell", summary: "Gives the cell that holds (x, y).", params: pair, returns: "gl.BohrSet", run: func(c call) any {
			cells := self[*bilinear.Cells](c)
			return made(cells.Cell(c.at(cells)))(c)
		}},
		function{name: "xi", summary: "Makes ξ: at each point, the variance of μ on its cell.",
			params: params(muParam, cellsParam), options: surveyOptions, returns: "gl.PairFunction", run: func(c call) any {
				return made(bilinear.Variance(c.Context(), get[*bilinear.Function](c, "mu"), get[*bilinear.Cells](c, "cells"),
					bilinear.CellSettings{Samples: c.Int("samples"), Seed: c.seed()}))(c)
			}},
		function{name: "choose_cell", summary: "Chooses a cell of large μ by the paper's Tests A, B and C: its high-rk-bohr-set.",
			params: params(psiParam, muParam, cellsParam), options: slices.Concat(params(
				share("eta", "Test A: two draws of ψ' agree with probability 1 - 5 eta (0.05)"),
				share("gamma", "Test C: μ varies at most 1/gamma times as much as on the average cell (0.25)"),
				count("candidates", "how many cells are tested, in order of μ (4 tabulated, 1 sampled)"),
				flag("strict", "fail if none passes, in place of taking the first")), surveyOptions),
			returns: "gl.BohrSet", run: func(c call) any {
				return made(bilinear.ChooseCell(c.Context(), get[*bilinear.Distribution](c, "psi"), get[*bilinear.Function](c, "mu"),
					get[*bilinear.Cells](c, "cells"), bilinear.CellSettings{Eta: c.Float("eta"), Gamma: c.Float("gamma"),
						Candidates: c.Int("candidates"), Strict: c.Bool("strict"), Samples: c.Int("samples"), Seed: c.seed()}))(c)
			}},
		function{name: "BohrSet:set", summary: "Gives the cell as a set, to query or sample.", returns: "gl.PairSet",
			run: func(c call) any { return wrap(c, self[*bilinear.BohrSet](c).Set()) }},
		function{name: "BohrSet:shapes", summary: "Gives the paper's B'': the widths and heights that parallelograms in the cell can have.",
			returns: "gl.PairSet", run: func(c call) any { return wrap(c, self[*bilinear.BohrSet](c).Shapes()) }},
	)
}
