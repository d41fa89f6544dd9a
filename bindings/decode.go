package bindings

import (
	"context"
	"errors"
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/reedmuller"
)

var decodeResult = &decl.Result{Name: "DecodeResult", Summary: "The nearest polynomial that was found.",
	Fields: searchFields(
		decl.Field{Name: "agreement", Type: "number?", Doc: "measured as the correlation is", Scale: "the share of points where f = P"},
		decl.Field{Name: "distance", Type: "integer", Optional: true, Doc: "given if every point was read", Scale: "the number of points where f and P differ"},
		decl.Field{Name: "optimal", Type: "boolean", Optional: true, Doc: "given with the distance", Scale: "whether it is proved that no polynomial is nearer"},
		decl.Field{Name: "lower_bound", Type: "integer", Optional: true, Doc: "given by an exact search", Scale: "a distance that no polynomial can beat, by proof"},
	)}

func init() {
	decl.Register(decodeResult, &decl.Func{
		Name:    "gl.decode",
		Summary: "Finds the classical polynomial that agrees with f most often (Theorem 1.2 of Cubic Goldreich-Levin).",
		Doc: "f has values in F_p. By the engine lift a table always gets its nearest polynomial found; a black box gets one only if it is verified on\n" +
			"fresh points. Stopped by Ctrl-C, it leaves its best result so far in `gl.partial()`.",
		Example: `local P = gl.poly.random{n = 24, degree = 3, seed = 1}
local r = gl.decode(gl.oracle.poly(P):noisy{rate = 0.1, seed = 2}, {degree = 3, seed = 3})
assert(r.found and r.poly == P)`,
		Params: []decl.Param{decodeParam},
		Options: slices.Concat([]decl.Param{
			degreeOption("the highest degree: 1 to 3, or 4 over F_2; to 6 for ratios; any if exact"),
			{Name: "exact", Type: decl.Bool, Default: lua.LFalse, Doc: "read every point, and prove that no polynomial is nearer"},
			timeLimitOption,
		}, engineOptions, liftOptions),
		Returns: "gl.DecodeResult|gl.SoftResult",
		Run:     decode,
	})
}

func decode(c *decl.Call) (any, error) {
	if err := checkEngine(c); err != nil {
		return nil, err
	}
	if c.String("engine") == "paper" {
		return decodeByPaper(c)
	}
	if isSoft(c) {
		return decodeSoft(c)
	}
	f := decl.Get[*oracle.Oracle](c, "f")
	if c.Bool("exact") {
		return decodeExactly(c, f)
	}
	settings, err := liftSettings(c, f)
	if err != nil {
		return nil, err
	}
	r, err := lift.Decode(c.Context(), f, settings)
	if err != nil && r.Status != lift.Interrupted {
		return nil, err
	}
	return decodeResult.New(decodeValues(c, r)), err
}

func decodeValues(c *decl.Call, r lift.Result) decl.Values {
	v := searchValues(c, r)
	if r.Poly != nil {
		v["agreement"] = r.Agreement
		v["distance"], v["optimal"] = orNil(r.Distance, r.Exact), orNil(r.Optimal, r.Exact)
	}
	return v
}

// tableSettings reads the options of a decoder of whole tables.
func tableSettings(c *decl.Call) reedmuller.Settings {
	return reedmuller.Settings{Degree: c.Int("degree"), Seed: c.Seed(), Effort: c.Float("effort"), Exact: c.Bool("exact"), TimeLimit: duration(c, "time_limit")}
}

// decodeExactly returns its best result beside the error of a cancelled context.
func decodeExactly(c *decl.Call, f *oracle.Oracle) (any, error) {
	if !f.IsField() {
		return nil, errors.New("decoding needs values in F_p, but the oracle's are complex: use find")
	}
	if c.Has("max_queries") {
		f = f.Limit(c.MaxQueries())
	}
	settings := tableSettings(c)
	var table *oracle.Table
	err := settings.Check(f.Space())
	if err == nil {
		table, err = f.Tabulate(c.Context())
	}
	if err != nil {
		return nil, fmt.Errorf("an exact search reads every point: %w", err)
	}
	nearest, err := reedmuller.Decode(c.Context(), table, settings)
	if nearest.Poly == nil {
		return nil, err
	}
	r, failure := lift.Correlate(context.WithoutCancel(c.Context()), oracle.FromTable(table), nearest.Poly.WithNames(f.Names()), lift.Settings{})
	if failure != nil {
		return nil, failure
	}
	r.Significant, r.Optimal = true, nearest.Optimal
	if !r.Optimal {
		r.Status, r.Message = endStatus(err, true), "the search was cut short: the least distance lies from lower_bound to distance"
	}
	v := decodeValues(c, r)
	v["lower_bound"], v["significant"] = nearest.LowerBound, nil
	return decodeResult.New(v), err
}
