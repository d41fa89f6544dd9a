package stages

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/core/trilinear"
	"github.com/cubicgl/cubicgl/field"
)

var (
	sigmaParam = param("sigma", "Trilinear", "a symmetric form")
	cubicParam = param("P", "Poly", "a polynomial of degree at most 3")
)

func (c call) derivative() *trilinear.Form {
	return must(trilinear.Derivative(decl.Get[*field.Poly](c.Call, "P")))(c)
}

func makeIntegrable(classical bool) func(c call) any {
	return func(c call) any {
		return made(trilinear.MakeIntegrable(get[*trilinear.Form](c, "sigma"), classical, c.seed()))(c)
	}
}

func describeForm(tau *trilinear.Form) string {
	switch {
	case tau.IsIntegrable(false):
		return "integrable trilinear form"
	case tau.IsSymmetric():
		return "symmetric trilinear form"
	}
	return "trilinear form"
}

func init() {
	type property = decl.Property[object[*trilinear.Form]]
	class("Trilinear", "A trilinear form on G.", describeForm,
		property{Name: "symmetric", Type: "boolean", Doc: "whether the order of the arguments never matters",
			Get: func(o object[*trilinear.Form]) any { return o.value.IsSymmetric() }},
		property{Name: "integrable", Type: "boolean", Doc: "whether it is the third derivative of a polynomial",
			Get: func(o object[*trilinear.Form]) any { return o.value.IsIntegrable(false) }})
	register(
		function{name: "Trilinear:__call", summary: "Gives the value at (x, y, z).", returns: "integer",
			params: params(point("x", "the first argument"), point("y", "the second"), point("z", "the third")), run: func(c call) any {
				tau := self[*trilinear.Form](c)
				x, y := c.at(tau)
				return must(tau.At(x, y, c.vector("z", tau.Space())))(c)
			}},
		function{name: "derivative", summary: "Gives the form σ for which the third derivative of P is σ/p.",
			params: params(cubicParam), returns: "gl.Trilinear", run: func(c call) any { return wrap(c, c.derivative()) }},
		function{name: "planted", summary: "Makes a φ on which to try the stages: that of a cubic, plus random affine terms and junk.",
			params: params(cubicParam), returns: "gl.PairMap", options: params(
				decl.Param{Name: "junk", Type: decl.Number(0, 1), Default: lua.LNumber(0), Doc: "the share of the values that are random"},
				tabulateOption, decl.Seed),
			run: func(c call) any {
				t := must(c.derivative().BiAffine(c.Context()))(c)
				return made(t.Plant(bilinear.PlantSettings{Junk: c.Float("junk"), Sampled: !c.Bool("tabulate"), Seed: c.seed()}))(c)
			}},
		function{name: "solve_sym", summary: "Spends the freedom of T's extension on making T(x, y)·z integrable, or gives nil if it cannot.",
			params: params(param("T", "BiAffine", "the extension"),
				decl.Param{Name: "psi", Type: psiParam.Type, Optional: true, Named: true, Doc: "ψ, whose values off B'' settle what symmetry leaves open"}),
			options: params(flag("classical", "the integral must be classical"), seedOption),
			returns: "gl.Trilinear?", run: func(c call) any {
				sigma, err := trilinear.SolveSymmetric(c.Context(), get[*bilinear.BiAffine](c, "T"),
					trilinear.SolveSettings{Classical: c.Bool("classical"), Psi: get[*bilinear.Distribution](c, "psi"), Seed: c.seed()})
				return optional(wrap(c, sigma), sigma != nil, err)(c)
			}},
		function{name: "find_sym", summary: "Gives a symmetric form that differs little in rank from τ.",
			params: params(decl.Param{Name: "tau", Type: decl.OneOf(decl.Object("Trilinear"), decl.Object("BiAffine")), Doc: "the form, or T for T(x, y)·z"}),
			options: params(
				choice("method", "keep τ on a subspace where it is symmetric, or for p ≥ 5 average it", "subspace", "average"),
				count("draws", "how many subspaces a step compares (100); about p to the number of wrong terms"),
				count("runs", "how many searches (6)"), seedOption),
			returns: "gl.Trilinear", run: func(c call) any {
				tau, ok := find[*trilinear.Form](c, c.Value("tau"))
				if !ok {
					tau = must(trilinear.FromBiAffine(get[*bilinear.BiAffine](c, "tau")))(c)
				}
				return made(trilinear.FindSymmetric(c.Context(), tau,
					trilinear.SymSettings{Average: c.String("method") == "average", Draws: c.Int("draws"), Runs: c.Int("runs"), Seed: c.seed()}))(c)
			}},
		function{name: "find_csm", summary: "Gives a nearby form that is the third derivative of a classical polynomial: the paper's find-CSM.",
			params: params(sigmaParam), options: params(seedOption), returns: "gl.Trilinear", run: makeIntegrable(true)},
		function{name: "find_ncsm", summary: "Gives a nearby form that is the third derivative of any polynomial: the paper's find-nCSM.",
			doc:    "For odd p it is `find_csm`.",
			params: params(sigmaParam), options: params(seedOption), returns: "gl.Trilinear", run: makeIntegrable(false)},
		function{name: "integrate", summary: "Gives a polynomial whose third derivative is σ/p. Over F_2 it may be non-classical.",
			example: "local P = gl.poly.parse(\"x1*x2*x3/2 + x1*x2/4 + x3/8\")\nassert(gl.stage.integrate(gl.stage.derivative(P)) == P)",
			params:  params(sigmaParam), returns: "gl.Poly",
			run: func(c call) any { return must(trilinear.Integrate(get[*trilinear.Form](c, "sigma")))(c) }},
		function{name: "find_cubic", summary: "Integrates σ to κ, and adds the quadratic that find_quadratic finds for f·e(-κ).",
			params: params(functionParam, sigmaParam), options: quadraticOptions, returns: "gl.StagePhase", run: func(c call) any {
				return phase(must(trilinear.FindCubic(c.Context(), c.oracle("f"), get[*trilinear.Form](c, "sigma"), c.quadraticSettings()))(c))
			}},
	)
}
