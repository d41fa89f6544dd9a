package stages

import (
	"slices"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/additive"
	"github.com/cubicgl/cubicgl/core/stage"
)

var (
	picks       = []string{stage.Largest: "largest", stage.Random: "random", stage.Weighted: "weighted", stage.Coset: "coset"}
	peakOptions = params(
		share("threshold", "the least modulus of a peak (half of what a tenth of the derivatives reach; 0.7 of it when sampling)"),
		choice("pick", "which peak: of the largest the first or a random one, any by its squared modulus, or the coset that the largest fill", picks...),
		tabulateOption, seedOption)
	bsgOptions = params(
		share("rho", "the additive energy over |A|^3 (measured)"),
		share("gamma", "a sum is popular from rho/2 + gamma on (0)"),
		share("degree", "the least share of neighbours, η1 and η2 (d/2, where d is the share of pairs that are edges)"),
		share("common", "the share of common neighbours, η3, up to which two points are strangers (d^3/20)"),
		share("strangers", "the greatest share of the centre's neighbours, η4, that are strangers to a member (d/5)"),
		count("samples", "how many points test an edge (128, or all of a small set)"),
		count("witnesses", "how many points measure a neighbourhood (48, or all of a small set)"))
	fitOptions = params(
		choice("method", "grow a subspace by votes in its cosets, or span points that pass the BSG test as in the paper", "cosets", "bsg"),
		count("restarts", "the most starts (256), or centres of the BSG test (32)"),
		count("checks", "how many fresh points measure the agreement (128; in find_quadratic 32)"))
	symmetryOptions = params(
		flag("classical", "allow only classical polynomials over F_2"),
		count("draws", "how many ways to symmetrise a fit over F_2 are tried (16)"))
	quadraticOptions = slices.Concat(symmetryOptions, params(count("attempts", "the most affine fits that are tried (4)")), fitOptions, peakOptions)

	phaseResult = &decl.Result{Name: "StagePhase", Summary: "A polynomial phase that a stage found.", Fields: []decl.Field{
		{Name: "poly", Type: "gl.Poly", Doc: "the polynomial P"},
		{Name: "correlation", Type: "number", Doc: "its correlation with f", Scale: "|E f e(-P)|"},
		{Name: "exact", Type: "boolean", Doc: "whether that is a sum over all points, and not over 4096 fresh ones"},
		{Name: "report", Type: "table<string, number>", Doc: "the stage's diagnostics"},
	}}
)

func (c call) peakSettings() stage.PeakSettings {
	return stage.PeakSettings{Threshold: c.Float("threshold"), Pick: stage.Pick(slices.Index(picks, c.String("pick"))),
		Sampled: !c.Bool("tabulate"), Seed: c.seed()}
}

func (c call) bsgSettings() additive.BSGSettings {
	return additive.BSGSettings{Rho: c.Float("rho"), Gamma: c.Float("gamma"), Degree: c.Float("degree"), Common: c.Float("common"),
		Strangers: c.Float("strangers"), Samples: c.Int("samples"), Witnesses: c.Int("witnesses"), Seed: c.seed()}
}

func (c call) fitSettings() additive.FitSettings {
	s := additive.FitSettings{Restarts: c.Int("restarts"), Checks: c.Int("checks"), Seed: c.seed()}
	if c.String("method") == "bsg" {
		s.BSG = &additive.BSGSettings{Seed: s.Seed}
	}
	return s
}

func (c call) quadraticSettings() additive.QuadraticSettings {
	return additive.QuadraticSettings{PeakSettings: c.peakSettings(), Fit: c.fitSettings(),
		Attempts: c.Int("attempts"), Draws: c.Int("draws"), Classical: c.Bool("classical")}
}

func phase(p stage.Phase) decl.Record {
	return phaseResult.New(decl.Values{"poly": p.Poly, "correlation": p.Correlation, "exact": p.Exact, "report": figures(p.Report)})
}

func init() {
	type affineProperty = decl.Property[object[*additive.Affine]]
	decl.Register(phaseResult)
	lazyClass[*additive.Map]("VectorMap", "A partial map G → G. It also stands for its graph; a subset of G is the map that is 0 on it.", "map G → G")
	lazyClass[*additive.BSG]("BSG", "The Balog-Szemerédi-Gowers test on the graph A of a map.", "BSG test")
	class("AffineMap", "The map x ↦ linear * x + offset.", func(*additive.Affine) string { return "affine map G → G" },
		affineProperty{Name: "linear", Type: "gl.Matrix", Doc: "the matrix", Get: func(o object[*additive.Affine]) any { return o.value.Linear() }},
		affineProperty{Name: "offset", Type: "gl.Vector", Doc: "the value at 0", Get: func(o object[*additive.Affine]) any { return o.value.Offset() }})
	x, uv := params(point("x", "the point")), params(point("u", "a point of the domain"), point("v", "another"))
	register(
		function{name: "VectorMap:__call", summary: "Gives the value at x, or nil outside the domain.", params: x, returns: "gl.Vector?",
			run: func(c call) any {
				m := self[*additive.Map](c)
				return optional(m.At(c.Context(), c.vector("x", m.Space())))(c)
			}},
		function{name: "VectorMap:sample", summary: "Draws a point of the domain by rejection, or gives nil if it is too sparse.",
			options: drawOption, returns: "gl.Vector?",
			run: func(c call) any { return optional(self[*additive.Map](c).Sample(c.Context(), c.Seed()))(c) }},
		function{name: "AffineMap:__call", summary: "Gives the value at x.", params: x, returns: "gl.Vector", run: func(c call) any {
			t := self[*additive.Affine](c)
			return must(t.At(c.vector("x", t.Space())))(c)
		}},

		function{name: "bsg", summary: "Prepares the Balog-Szemerédi-Gowers test on the graph of a map, or on a set.",
			params: params(param("phi", "VectorMap", "the map or set")), options: append(slices.Clone(bsgOptions), seedOption), returns: "gl.BSG",
			run: func(c call) any {
				return made(additive.NewBSG(c.Context(), get[*additive.Map](c, "phi"), c.bsgSettings()))(c)
			}},
		function{name: "BSG:edge", summary: "Tells whether the points above u and v have a popular sum: the paper's Edge-test.",
			params: uv, returns: "boolean", run: func(c call) any {
				b := self[*additive.BSG](c)
				return must(b.Edge(c.Context(), c.vector("u", b.Space()), c.vector("v", b.Space())))(c)
			}},
		function{name: "BSG:test", summary: "Tells whether v lies in the set of small doubling around u: the paper's BSG-test.",
			params: uv, returns: "boolean", run: func(c call) any {
				b := self[*additive.BSG](c)
				return must(b.Test(c.Context(), c.vector("u", b.Space()), c.vector("v", b.Space())))(c)
			}},
		function{name: "BSG:around", summary: "Gives the map on the set of small doubling around u.", params: uv[:1], returns: "gl.VectorMap",
			run: func(c call) any {
				b := self[*additive.BSG](c)
				return made(b.Around(c.vector("u", b.Space())))(c)
			}},

		function{name: "find_affine_map", summary: "Finds an affine map that agrees with a map on much of its domain.",
			doc: "The options from `rho` to `witnesses` serve the method \"bsg\".",
			example: "local phi = gl.stage.vector_map{n = 32, fn = function(x) return x[1] == 0 and x or gl.vector.random{n = 32} end}\n" +
				"print(gl.stage.find_affine_map(phi, {seed = 1}))",
			params: params(param("phi", "VectorMap", "the map")), options: slices.Concat(fitOptions, bsgOptions, params(seedOption)), returns: "gl.AffineMap",
			run: func(c call) any {
				s := c.fitSettings()
				if s.BSG != nil {
					*s.BSG = c.bsgSettings()
				}
				return made(additive.FindAffineMap(c.Context(), get[*additive.Map](c, "phi"), s))(c)
			}},
		function{name: "derivative_peaks", summary: "Makes the map that takes a to a large Fourier coefficient of f's derivative along a.",
			params: params(functionParam), options: peakOptions, returns: "gl.VectorMap",
			run: func(c call) any {
				return made(additive.DerivativePeaks(c.Context(), c.oracle("f"), c.peakSettings()))(c)
			}},
		function{name: "integrate_affine", summary: "Symmetrises an affine map, integrates it to a quadratic, and adds the best linear term for f.",
			params:  params(functionParam, param("T", "AffineMap", "a fit to the peaks of f's derivatives")),
			options: slices.Concat(symmetryOptions, params(tabulateOption, seedOption)), returns: "gl.StagePhase", run: func(c call) any {
				return phase(must(additive.FindQuadratic(c.Context(), c.oracle("f"), additive.QuadraticSettings{
					PeakSettings: stage.PeakSettings{Sampled: !c.Bool("tabulate"), Seed: c.seed()},
					Map:          get[*additive.Affine](c, "T"), Draws: c.Int("draws"), Classical: c.Bool("classical")}))(c))
			}},
		function{name: "find_quadratic", summary: "Finds a quadratic phase that correlates with f, by the route of Tulsiani and Wolf.",
			doc: "It runs `derivative_peaks`, `find_affine_map` and `integrate_affine`, the last two again while the fit is poor.",
			example: "local Q = gl.poly.random{n = 20, degree = 2, seed = 1}\n" +
				"assert(gl.stage.find_quadratic(gl.oracle.poly(Q):noisy{rate = 0.1, seed = 2}, {seed = 3}).poly == Q)",
			params: params(functionParam), options: quadraticOptions, returns: "gl.StagePhase",
			run: func(c call) any {
				return phase(must(additive.FindQuadratic(c.Context(), c.oracle("f"), c.quadraticSettings()))(c))
			}},
	)
}

var functionParam = param("f", "Oracle", "the function")
