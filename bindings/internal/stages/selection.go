package stages

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/bilinear"
)

var (
	phiParam      = param("phi", "PairMap", "the map φ")
	psiParam      = param("psi", "Distribution", "the distribution ψ")
	cellParam     = param("B", "BohrSet", "the cell")
	selections    = []string{bilinear.Best: "best", bilinear.Riesz: "riesz", bilinear.Level: "level", bilinear.Prune: "prune"}
	arrangements  = decl.Param{Name: "order", Type: decl.Int(1, 2), Default: lua.LNumber(1), Doc: "2 takes second-order 4-arrangements, of 32 points"}
	pairsOption   = count("samples", "how many pairs of draws (2000 tabulated; 64 sampled, or 24 that are all equal)")
	boxOptions    = params(count("samples", "how many parallelograms estimate a sampled value (256; fewer once 32 lie in the support)"), seedOption)
	searchOptions = params(
		count("tries", "the most parallelograms tried for one draw from a sampled set (1024)"),
		count("reuse", "how often in a row a corner may miss the set before other rows are tried (16); with 1 the parallelogram is exactly uniform"),
		seedOption)
)

func (c call) psiSettings() bilinear.PsiSettings {
	return bilinear.PsiSettings{Tries: c.Int("tries"), Reuse: c.Int("reuse"), Seed: c.seed()}
}

func (c call) collisionSettings() bilinear.CollisionSettings {
	return bilinear.CollisionSettings{Samples: c.Int("samples"), Seed: c.seed()}
}

func (c call) boxSettings() bilinear.BoxSettings {
	return bilinear.BoxSettings{Samples: c.Int("samples"), Seed: c.seed()}
}

func (c call) respected() float64 {
	return must(bilinear.Respected(c.Context(), c.restricted("phi"), c.Int("order"), c.collisionSettings()))(c)
}

// number returns nil for NaN.
func number(v float64) any {
	if math.IsNaN(v) {
		return nil
	}
	return v
}

// weightParam is a function or a set; call.weight reads it.
func weightParam(name string) decl.Param {
	return decl.Param{Name: name, Type: decl.OneOf(decl.Object("PairFunction"), decl.Object("PairSet")), Doc: "a function, or a set for its indicator"}
}

func (c call) weight(name string) *bilinear.Function {
	if a, ok := find[*bilinear.Set](c, c.Value(name)); ok {
		return a.Indicator()
	}
	return get[*bilinear.Function](c, name)
}

func init() {
	phi := func(c call) *bilinear.Map { return must(bilinear.Phi(c.Context(), c.oracle("f"), c.peakSettings()))(c) }
	onSet := params(phiParam, setParam("the set"))
	register(
		function{name: "phi", summary: "Makes the map φ that takes (a, b) to a large Fourier coefficient of f's second derivative.",
			example: "local f = gl.oracle.poly(gl.poly.parse(\"x1*x2*x3\", {n = 4}))\n" +
				"assert(gl.stage.phi(f)({1, 0, 0, 0}, {0, 1, 0, 0}) == gl.vector.new{0, 0, 1, 0})",
			params: params(functionParam), options: peakOptions, returns: "gl.PairMap", run: func(c call) any { return wrap(c, phi(c)) }},
		function{name: "survey", summary: "Tells whether a space of at most 2^18 points is large enough for `phi`, from 200 second derivatives.",
			doc: "`share` is that of the derivatives whose top peak stands above noise. Of these, `height` is the median top, `margin` its\n" +
				"median ratio to the least that would stand, and `ties` the dimension of the coset that their peaks fill.",
			example: "assert(gl.stage.survey(gl.oracle.poly(gl.poly.parse(\"x1*x2*x3\", {n = 8}))).share == 1)",
			params:  params(functionParam), options: params(seedOption), returns: "{share: number, height: number, margin: number, ties: integer}",
			run: func(c call) any { return figures(must(bilinear.Survey(c.Context(), c.oracle("f"), c.seed()))(c)) }},
		function{name: "member_a", summary: "Makes the set A of the (a, b) along which f's second derivative has a large Fourier coefficient.",
			params: params(functionParam), options: peakOptions, returns: "gl.PairSet", run: func(c call) any { return wrap(c, phi(c).Domain()) }},
		function{name: "a_tilde", summary: "Makes the set Ã on which φ agrees with an affine map fitted to each row.",
			params: params(phiParam), options: params(count("restarts", "the most starts of a row's fit (64 tabulated, 32 sampled)"), seedOption),
			returns: "gl.PairSet", run: func(c call) any {
				return made(bilinear.RowFit(c.Context(), get[*bilinear.Map](c, "phi"), bilinear.RowSettings{Restarts: c.Int("restarts"), Seed: c.seed()}))(c)
			}},
		function{name: "a_prime", summary: "Makes the subset A' of a set on which φ respects most 4-arrangements.",
			doc: "The method \"riesz\" is the paper's dependent random selection. \"level\" keeps the points where s·φ + x·My = 0, which is the same\n" +
				"over F_2. \"prune\" drops the points whose parallelograms take unusual values. \"best\" tries the last two in each round.",
			params: onSet, options: params(choice("method", "how a round thins the set", selections...),
				share("target", "the respected share at which to stop (0.95 tabulated, 0.8 sampled)"),
				count("rounds", "the most rounds (8 tabulated, 1 sampled)"),
				count("draws", "how many random s and M a round compares (12 tabulated, 6 sampled)"),
				share("drop", "the least share of the points that pruning drops in a round (0.15)"),
				share("keep", "the least share that pruning leaves in all (0.25)"), arrangements, pairsOption, seedOption),
			returns: "gl.PairSet", run: func(c call) any {
				return made(bilinear.Select(c.Context(), c.restricted("phi"), bilinear.SelectSettings{
					Method: bilinear.Method(slices.Index(selections, c.String("method"))), Target: c.Float("target"), Rounds: c.Int("rounds"),
					Draws: c.Int("draws"), Drop: c.Float("drop"), Keep: c.Float("keep"),
					Order: c.Int("order"), Samples: c.Int("samples"), Seed: c.seed()}))(c)
			}},
		function{name: "riesz_product", summary: "Gives the probability with which dependent random selection keeps each point.",
			params: params(phiParam), options: params(count("rounds", "the number k of factors (1)"), seedOption), returns: "gl.PairFunction",
			run: func(c call) any {
				return made(bilinear.RieszProduct(get[*bilinear.Map](c, "phi"), c.Int("rounds"), c.seed()))(c)
			}},
		function{name: "respected", summary: "Estimates the share of a set's 4-arrangements that φ respects, or gives nil if there are none.",
			doc:    "Those of width or height 0 are left out.",
			params: onSet, options: params(arrangements, pairsOption, seedOption), returns: "number?",
			run: func(c call) any { return number(c.respected()) }},
		function{name: "certify", summary: "Tells whether φ respects all but a share rho of a set's 4-arrangements: the paper's certifier-A-prime.",
			params: onSet, returns: "boolean, number?",
			options: params(decl.Param{Name: "rho", Type: decl.Number(0, 1), Default: lua.LNumber(0.05), Doc: "the share that may fail"},
				arrangements, pairsOption, seedOption),
			run: func(c call) any {
				respected := c.respected()
				return decl.Multi{respected >= 1-c.Float("rho"), number(respected)}
			}},

		function{name: "box", summary: "Makes the mixed convolution of f: its mean over the vertical parallelograms of each width and height.",
			params: params(weightParam("f")), options: boxOptions, returns: "gl.PairFunction",
			run: func(c call) any { return made(bilinear.Box(c.Context(), c.weight("f"), c.boxSettings()))(c) }},
		function{name: "box_product", summary: "Gives the inner product of box f and box g, as real and imaginary part: the paper's sq-brac.",
			params: params(weightParam("f"), weightParam("g")), options: boxOptions, returns: "number, number",
			run: func(c call) any {
				return parts(must(bilinear.BoxProduct(c.Context(), c.weight("f"), c.weight("g"), c.boxSettings()))(c))
			}},
		function{name: "psi", summary: "Makes ψ: at (w, h), the law of φ(P) over the vertical parallelograms P of that shape in a set.",
			params: onSet, options: searchOptions, returns: "gl.Distribution",
			run: func(c call) any { return made(bilinear.Psi(c.Context(), c.restricted("phi"), c.psiSettings()))(c) }},
		function{name: "psi_prime", summary: "Makes ψ': at (w, h), the law of ψ(P) over the vertical parallelograms P of that shape in a cell.",
			params: params(psiParam, cellParam), options: searchOptions, returns: "gl.Distribution", run: func(c call) any {
				return made(bilinear.PsiPrime(get[*bilinear.Distribution](c, "psi"), get[*bilinear.BohrSet](c, "B"), c.psiSettings()))(c)
			}},
		function{name: "collision", summary: "Estimates how often draws from two distributions at one random point are equal, or gives nil.",
			doc:     "It is the paper's inner-product-dist, and for a distribution with itself its sq-brac-dist, normalised. The axes are left out.",
			params:  params(param("a", "Distribution", "one distribution"), param("b", "Distribution", "another, or the same")),
			options: params(pairsOption, seedOption), returns: "number?", run: func(c call) any {
				a, b := get[*bilinear.Distribution](c, "a"), get[*bilinear.Distribution](c, "b")
				return number(must(bilinear.Collision(c.Context(), a, b, c.collisionSettings()))(c))
			}},
	)
}
