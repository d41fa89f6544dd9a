package bindings

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/decompose"
	"github.com/cubicgl/cubicgl/core/oracle"
)

var weightedPhaseResult = &decl.Result{Name: "WeightedPhase", Summary: "One term (re + i·im)·e(P) of a decomposition.",
	Fields: []decl.Field{
		{Name: "re", Type: "number", Doc: "the real part of the weight"},
		{Name: "im", Type: "number", Doc: "its imaginary part"},
		{Name: "poly", Type: "gl.Poly", Doc: "P, which has no constant term"},
	}}

var decomposeResult = &decl.Result{Name: "DecomposeResult", Summary: "A function as a sum of phases and a rest.",
	Fields: []decl.Field{
		{Name: "terms", Type: "gl.WeightedPhase[]", Doc: "heaviest first", Scale: "each is (re + i im) e(poly)"},
		{Name: "residual", Type: "gl.GowersResult", Doc: "the U^(degree+1) norm of the rest"},
		{Name: "certified", Type: "boolean", Doc: "whether that norm is shown to be at most epsilon"},
		{Name: "exact", Type: "boolean", Doc: "whether the weights were fitted on every point"},
		{Name: "method", Type: "string", Doc: "greedy, weak or truncated"},
		{Name: "structured", Type: "gl.Oracle", Transient: true, Doc: "the sum of the terms"},
		{Name: "rest", Type: "gl.Oracle", Transient: true, Doc: "f less the structured part and the excess; its modulus may pass 1"},
		{Name: "excess", Type: "gl.Oracle", Optional: true, Transient: true, Doc: "what the method truncated cut off"},
		{Name: "excess_mean", Type: "number", Optional: true, Doc: "measured on the points that were fitted", Scale: "the L^1 norm of the excess"},
		decl.QueriesField, decl.SeedField,
		{Name: "status", Type: "string", Doc: "certified, no_further_phase, phase_limit, budget_exhausted or interrupted"},
		messageField,
	}}

func init() {
	decl.Register(weightedPhaseResult, decomposeResult, &decl.Func{
		Name:    "gl.decompose",
		Summary: "Writes f as a sum of polynomial phases plus a rest of small Gowers norm (Theorem 1.3 of Cubic Goldreich-Levin).",
		Doc:     "The rest is known to be small only if the result says `certified`. Otherwise `message` says why the search ended.",
		Example: `local f = gl.oracle.poly(gl.poly.parse("x1*x2*x3", {n = 8}))
print(gl.decompose(f, {degree = 2, epsilon = 0.1, seed = 1}))`,
		Params: []decl.Param{oracleParam},
		Options: slices.Concat([]decl.Param{
			degreeOption("the highest degree of a phase: 1 to 3"),
			{Name: "epsilon", Type: decl.Positive, Default: lua.LNumber(0.1), Doc: "the U^(degree+1) norm that the rest should not pass"},
			{Name: "method", Type: decl.Enum(string(decompose.Greedy), string(decompose.WeakRegularity), string(decompose.Truncated)),
				Default: lua.LString(decompose.Greedy), Doc: "least squares, the paper's Weak-regularity, or the split of Tulsiani and Wolf"},
			{Name: "max_phases", Type: decl.Int(1, math.MaxInt32), Default: lua.LNumber(decompose.DefaultMaxPhases), Doc: "the most phases to take in"},
			{Name: "min_correlation", Type: decl.Positive, Doc: "the weakest phase to look for; if absent, epsilon/2 or what a search can see in seconds"},
			{Name: "bound", Type: decl.Positive, Doc: fmt.Sprintf("the modulus at which the method truncated cuts off the rest; %d if absent", decompose.DefaultBound)},
			{Name: "classical", Type: decl.Bool, Default: lua.LFalse, Doc: "use only classical polynomials"},
			{Name: "effort", Type: decl.Positive, Doc: "that of each search, as in gl.find"},
			confidenceOption, decl.Seed, decl.Threads,
			budgetOption("four times that of gl.find"),
			{Name: "find", Type: decl.Function, Doc: "in place of an engine: `find(rest, options)` is called as gl.find is, and returns its result, a Poly, or nil"},
		}, engineOptions),
		Returns: "gl.DecomposeResult",
		Run:     decomposeOracle,
	})
}

func decomposeOracle(c *decl.Call) (any, error) {
	if err := cmp.Or(checkEngine(c, "min_correlation"), checkFinder(c)); err != nil {
		return nil, err
	}
	r, err := decompose.With(c.Context(), decl.Get[*oracle.Oracle](c, "f"), finderOf(c), decompose.Settings{
		Degree: c.Int("degree"), Epsilon: c.Float("epsilon"), Method: decompose.Method(c.String("method")),
		Seed: c.Seed(), MaxQueries: c.MaxQueries(), MaxPhases: c.Int("max_phases"), MinCorrelation: c.Float("min_correlation"),
		Bound: c.Float("bound"), Classical: c.Bool("classical"), Effort: c.Float("effort"), Confidence: c.Float("confidence"),
	})
	if err != nil && r.Status != decompose.Interrupted {
		return nil, err
	}
	terms := make([]decl.Record, len(r.Terms))
	for i, t := range r.Terms {
		terms[i] = weightedPhaseResult.New(decl.Values{"re": real(t.Weight), "im": imag(t.Weight), "poly": t.Poly})
	}
	residual := gowersValues(r.Residual)
	residual["seed"] = c.Seed()
	delete(residual, "message") // its advice is for gl.gowers
	return decomposeResult.New(decl.Values{
		"terms": terms, "residual": gowersResult.New(residual), "certified": r.Status == decompose.Certified,
		"exact": r.Exact, "method": c.String("method"), "structured": r.Structured, "rest": r.Rest,
		"excess": r.Excess, "excess_mean": orNil(r.ExcessMean, r.Excess != nil),
		"queries": r.Queries, "seed": c.Seed(), "status": r.Status, "message": orNil(r.Message, r.Message != ""),
	}), err
}
