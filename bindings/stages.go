package bindings

import (
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/gowers"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
	host "github.com/cubicgl/cubicgl/lua"
)

// The paper's procedures that other parts of gl already serve.
func init() {
	threshold := decl.Param{Name: "tau", Type: decl.Positive, Doc: "the least modulus of a coefficient"}
	epsilon := decl.Param{Name: "epsilon", Type: decl.Positive, Doc: "the bound on the norm"}
	decl.Register(
		underPaperName("goldreich_levin", "Lists the large Fourier coefficients.", "spectrum", "gl.SpectrumResult", nil, threshold, "threshold"),
		underPaperName("noisy_gl", "Lists the large Fourier coefficients of a function whose oracle answers only nearly.",
			"spectrum", "gl.SpectrumResult", decl.Values{"noisy": true}, threshold, "threshold"),
		underPaperName("weak_regularity", "Splits f into its mean on the level sets of some phases, and a rest of small norm.",
			"decompose", "gl.DecomposeResult", decl.Values{"method": "weak"}, epsilon, "epsilon"),
		underPaperName("tulsiani_wolf", "Splits f greedily into phases, a truncation error, and a rest of small norm.",
			"decompose", "gl.DecomposeResult", decl.Values{"method": "truncated"}, epsilon, "epsilon"),
		underPaperName("find_poly", "Finds a phase that correlates with f: the inverse theorem that the decompositions assume.",
			"find", "gl.FindResult", nil, decl.Param{Name: "degree", Type: decl.Integer, Doc: "the highest degree"}, "degree"),
		&decl.Func{
			Name: "gl.stage.uk", Summary: "Tells whether the U^k norm of f is at most epsilon: the paper's Uk.",
			Doc: "The second result says whether that is certain, or holds with confidence 0.999. Otherwise the answer only compares\n" +
				"an estimate of the norm's 2^k-th power with epsilon^(2^k).",
			Params:  []decl.Param{oracleParam, epsilon, {Name: "k", Type: decl.Int(1, gowers.MaxK), Doc: "the order"}},
			Options: []decl.Param{decl.Seed, decl.Threads, decl.MaxQueries}, Returns: "boolean, boolean", Run: normIsSmall,
		},
		&decl.Func{
			Name: "gl.stage.inner_product", Summary: "Gives the mean of f·conj g, and a bound on its error: the paper's approx-iprod.",
			Doc:    "The results are the real part, the imaginary part, and the bound, which is 0 if every point was asked.",
			Params: []decl.Param{oracleParam, {Name: "g", Type: oracleParam.Type, Doc: "another"}},
			Options: []decl.Param{{Name: "samples", Type: decl.Int(1, math.MaxInt32), Doc: "how many points (16384); a space no larger is summed whole"},
				confidenceOption, decl.Seed},
			Returns: "number, number, number", Run: innerProduct,
		},
		&decl.Func{
			Name: "gl.stage.lift", Summary: "Extends a polynomial that correlates with f on a random flat to the whole space, and verifies it.",
			Doc: "It is no stage of the paper. It decodes only polynomials of lower degree.",
			Params: []decl.Param{oracleParam, {Name: "flat", Type: decl.Object("Flat"), Doc: "the flat"},
				{Name: "P", Type: decl.Object("Poly"), Doc: "the polynomial, in the flat's coordinates"}},
			Options: slices.Concat([]decl.Param{degreeOption("the highest degree"),
				{Name: "classical", Type: decl.Bool, Default: lua.LFalse, Doc: "find only classical polynomials"}}, liftOptions),
			Returns: "gl.FindResult", Run: liftSeed,
		})
}

// underPaperName declares gl.stage.name(f, x, options) as gl.target with x as
// the given option, and some options fixed.
func underPaperName(name, summary, target, returns string, fixed decl.Values, x decl.Param, option string) *decl.Func {
	return &decl.Func{
		Name: "gl.stage." + name, Summary: summary, Returns: returns,
		Params: []decl.Param{oracleParam, x, {Name: "options", Type: decl.Table, Optional: true, Doc: "those of `gl." + target + "`"}},
		Run: func(c *decl.Call) (any, error) {
			options := decl.ToLua(c.L, map[string]any(fixed)).(*lua.LTable)
			if given := c.Table("options"); given != nil {
				given.ForEach(options.RawSet)
			}
			options.RawSetString(option, c.Value(x.Name))
			gl := c.L.GetField(c.L.GetField(c.L.G.Registry, "_LOADED"), "gl")
			results, err := host.Call(c.Context(), c.L, c.L.GetField(gl, target), c.Value("f"), options)
			if err != nil {
				return nil, err
			}
			return results[0], nil
		},
	}
}

func normIsSmall(c *decl.Call) (any, error) {
	r, err := gowers.Norm(c.Context(), decl.Get[*oracle.Oracle](c, "f"), c.Int("k"), gowers.Settings{Seed: c.Seed(), MaxQueries: c.MaxQueries()})
	epsilon := c.Float("epsilon")
	return decl.Multi{r.Norm <= epsilon, r.NormInterval[1] <= epsilon || r.NormInterval[0] > epsilon}, err
}

func innerProduct(c *decl.Call) (any, error) {
	mean, radius, err := stage.InnerProduct(c.Context(), decl.Get[*oracle.Oracle](c, "f"), decl.Get[*oracle.Oracle](c, "g"),
		stage.ProductSettings{Samples: c.Int("samples"), Confidence: c.Float("confidence"), Seed: c.Seed()})
	return decl.Multi{real(mean), imag(mean), radius}, err
}

func liftSeed(c *decl.Call) (any, error) {
	f := decl.Get[*oracle.Oracle](c, "f")
	settings, err := liftSettings(c, f)
	if err != nil {
		return nil, err
	}
	settings.Classical = c.Bool("classical")
	r, err := lift.From(c.Context(), f, decl.Get[field.Flat](c, "flat"), decl.Get[*field.Poly](c, "P"), settings)
	if err != nil {
		return nil, err
	}
	return findResult.New(searchValues(c, r)), nil
}
