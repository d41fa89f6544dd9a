package bindings

import (
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/labels"
)

var correlateResult = &decl.Result{Name: "CorrelateResult", Summary: "How well a given polynomial fits a function.",
	Fields: []decl.Field{
		{Name: "correlation", Type: "number", Doc: "measured on random points, or on all", Scale: correlationScale},
		{Name: "interval", Type: "number[]", Doc: "[low, high]", Scale: "bounds on the correlation"},
		{Name: "exact", Type: "boolean", Doc: "whether every point was read"},
		{Name: "re", Type: "number", Doc: "the real part of the mean, whose sign the correlation lacks", Scale: "with im, E f(x) e(-P(x))"},
		{Name: "im", Type: "number", Doc: "its imaginary part"},
		{Name: "agreement", Type: "number?", Doc: "for values in F_p and a classical P", Scale: "the share of points where f = P"},
		{Name: "distance", Type: "integer", Optional: true, Doc: "given with the agreement, if exact", Scale: "the number of points where f and P differ"},
		confidenceField, decl.QueriesField, decl.SeedField,
		{Name: "status", Type: "string", Doc: "exact or estimated"},
		messageField,
	}}

var polyOrText = decl.Type{Lua: "gl.Poly|string", Want: "a polynomial, or its text", Accept: func(v lua.LValue) bool {
	_, isPoly := decl.As[*field.Poly](v)
	return isPoly || v.Type() == lua.LTString
}}

func init() {
	decl.Register(correlateResult, &decl.Func{
		Name:    "gl.correlate",
		Summary: "Measures how well a given polynomial correlates with f.",
		Doc:     "It is exact on a table, and wherever the budget covers the domain. The polynomial keeps its constant.",
		Example: `local f = gl.oracle.poly(gl.poly.parse("x1*x2*x3 + x4"))
assert(gl.correlate(f, "x4").correlation == 0.75)`,
		Params:  []decl.Param{oracleParam, {Name: "poly", Type: polyOrText, Named: true, Doc: "the polynomial P, in at most f's variables"}},
		Options: []decl.Param{confidenceOption, decl.Seed, decl.Threads, budgetOption(fmt.Sprintf("%d, or all of a table", lift.DefaultSamples))},
		Returns: "gl.CorrelateResult",
		Run:     correlate,
	})
}

// polyFor returns the argument poly on f's domain.
func polyFor(c *decl.Call, f *oracle.Oracle) (poly *field.Poly, err error) {
	poly, s := decl.Get[*field.Poly](c, "poly"), f.Space()
	switch {
	case poly == nil:
		poly, err = parseFor(c.String("poly"), f)
	case poly.Space().P() != s.P():
		err = fmt.Errorf("it is over F_%d, but the function is over F_%d", poly.Space().P(), s.P())
	case labels.Of(f) != nil && !slices.Equal(labels.Of(poly), labels.Of(f)) && (labels.Of(poly) != nil || poly.Names().Prefix != ""):
		// Each file numbers its own variables, so only their names agree.
		poly, err = parseFor(labelledText(poly), f)
	default:
		poly, err = poly.WithDim(s.N())
	}
	if err != nil {
		return nil, c.Errorf("poly", "%w", err)
	}
	return poly, nil
}

// parseFor reads a polynomial in f's variables, by their numbers or their labels.
func parseFor(text string, f *oracle.Oracle) (_ *field.Poly, err error) {
	if labels.Of(f) != nil {
		if text, err = variablesOf(f).finder().withNumbers(text); err != nil {
			return nil, err
		}
	}
	return field.ParsePolyNamed(text, f.Space().P(), f.Space().N(), f.Names())
}

func correlate(c *decl.Call) (any, error) {
	f := decl.Get[*oracle.Oracle](c, "f")
	poly, err := polyFor(c, f)
	if err != nil {
		return nil, err
	}
	r, err := lift.Correlate(c.Context(), f, poly, lift.Settings{Seed: c.Seed(), MaxQueries: c.MaxQueries(), Confidence: c.Float("confidence")})
	if err != nil {
		return nil, err
	}
	status, agrees := "estimated", f.IsField() && poly.IsClassical()
	if r.Exact {
		status = "exact"
	}
	return correlateResult.New(decl.Values{
		"correlation": r.Correlation, "interval": r.Interval, "exact": r.Exact, "re": real(r.Mean), "im": imag(r.Mean),
		"agreement": orNil(r.Agreement, agrees), "distance": orNil(r.Distance, agrees && r.Exact),
		"confidence": orNil(c.Float("confidence"), !r.Exact), "queries": r.Queries, "seed": c.Seed(), "status": status,
		"message": orNil("the interval reaches 0, so there may be no correlation at all; --max-queries (max_queries in Lua) narrows it", !r.Exact && !r.Significant),
	}), nil
}
