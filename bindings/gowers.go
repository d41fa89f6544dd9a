package bindings

import (
	"fmt"
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/gowers"
	"github.com/cubicgl/cubicgl/core/oracle"
)

var gowersResult = &decl.Result{Name: "GowersResult", Summary: "A Gowers norm, with its evidence.",
	Fields: []decl.Field{
		{Name: "k", Type: "integer", Doc: "the order"},
		{Name: "norm", Type: "number", Doc: "exact, or the best estimate", Scale: "the U^k norm; 1 for a phase of degree below k"},
		{Name: "power", Type: "number", Doc: "exact, or the best estimate", Scale: "norm^(2^k), the mean over cubes"},
		{Name: "fraction", Type: "string", Optional: true, Doc: "given if exact, and every value is 1 or -1", Scale: "the power, exactly"},
		{Name: "exact", Type: "boolean", Doc: "whether every cube was counted"},
		{Name: "interval", Type: "number[]", Doc: "[low, high]", Scale: "bounds on the power"},
		{Name: "norm_interval", Type: "number[]", Optional: true, Doc: "[low, high], unless exact", Scale: "bounds on the norm"},
		confidenceField, decl.QueriesField, decl.SeedField,
		{Name: "status", Type: "string", Doc: "exact, estimated, or upper_bound if the interval reaches 0"},
		messageField,
	}}

func init() {
	decl.Register(gowersResult, &decl.Func{
		Name:    "gl.gowers",
		Summary: "Computes or estimates the Gowers U^k norm.",
		Doc:     "It is exact where that takes about a minute at most, and otherwise estimated from random cubes.",
		Example: `assert(gl.gowers(gl.oracle.poly(gl.poly.parse("x1*x2*x3")), 3).fraction == "11/32")`,
		Params:  []decl.Param{oracleParam, {Name: "k", Type: decl.Int(1, gowers.MaxK), Named: true, Doc: "the order"}},
		Options: []decl.Param{
			{Name: "exact", Type: decl.Bool, Doc: "true counts every cube, however long it takes; false always samples"},
			confidenceOption,
			{Name: "precision", Type: decl.Positive, Default: lua.LNumber(gowers.DefaultPrecision),
				Doc: "stop sampling when the interval lies within this share of the power"},
			decl.Seed, decl.Threads,
			budgetOption(fmt.Sprintf("%d for sampling", gowers.DefaultMaxQueries)),
		},
		Returns: "gl.GowersResult",
		Run:     gowersNorm,
	})
}

func gowersNorm(c *decl.Call) (any, error) {
	f := decl.Get[*oracle.Oracle](c, "f")
	settings := gowers.Settings{Seed: c.Seed(), MaxQueries: c.MaxQueries(), Confidence: c.Float("confidence"), Precision: c.Float("precision")}
	if c.Bool("exact") {
		settings.Method = gowers.Exhaustive
	} else if c.Has("exact") {
		settings.Method = gowers.Sampled
	}
	r, err := gowers.Norm(c.Context(), f, c.Int("k"), settings)
	if err != nil {
		return nil, err
	}
	v := gowersValues(r)
	v["seed"] = c.Seed()
	if r.Status == gowers.Estimated && settings.Method == gowers.Auto && f.Table() != nil {
		v["message"] = "this is an estimate, since counting every cube of the table would take long; --exact (exact = true in Lua) does"
	}
	return gowersResult.New(v), nil
}

// gowersValues gives the fields of gowersResult, but for the seed.
func gowersValues(r gowers.Result) decl.Values {
	exact := r.Status == gowers.Exact
	v := decl.Values{"k": r.K, "norm": r.Norm, "power": r.Power, "exact": exact, "interval": r.Interval, "queries": r.Queries, "status": r.Status,
		"norm_interval": orNil(r.NormInterval, !exact), "confidence": orNil(r.Confidence, !exact)}
	if r.Fraction != nil {
		v["fraction"] = r.Fraction.RatString()
	}
	if r.Status == gowers.BoundOnly {
		v["message"] = fmt.Sprintf("the interval reaches 0, so only an upper bound is known: the U^%d norm is at most %.4g; "+
			"--max-queries (max_queries in Lua) lowers it slowly", r.K, roundedUp(r.NormInterval[1]))
	}
	return v
}

// roundedUp returns a positive x rounded up to four significant digits.
func roundedUp(x float64) float64 {
	if x == 0 {
		return 0
	}
	unit := math.Pow(10, math.Floor(math.Log10(x))-3)
	return math.Ceil(x/unit) * unit
}
