package bindings

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
)

var (
	oracleParam      = decl.Param{Name: "f", Type: oracleType, Doc: "the function"}
	confidenceOption = decl.Param{Name: "confidence", Default: lua.LNumber(0.999), Doc: "the least probability that a sampled figure lies within its bounds",
		Type: decl.Type{Lua: "number", Want: "a number between 0 and 1, such as 0.99", Accept: func(v lua.LValue) bool {
			return decl.Positive.Accept(v) && v.(lua.LNumber) < 1
		}}}

	timeLimitOption = decl.Param{Name: "time_limit", Type: seconds, Doc: "the seconds after which the search stops, with its best answer so far"}

	confidenceField = decl.Field{Name: "confidence", Type: "number", Optional: true, Doc: "the least probability that the bounds hold; absent if all is exact"}
	messageField    = decl.Field{Name: "message", Type: "string", Optional: true, Doc: "why nothing was found, or why the answer needs care"}
)

// greatestSearchDegree is the most that the engine lift takes.
const greatestSearchDegree = 4

// correlationScale must hold for real values too, whose correlation is in their own units.
const correlationScale = "|E f(x) e(-P(x))|; for values in F_p, 1 is a perfect match"

// phaseFields describe a polynomial and how well it correlates.
var phaseFields = []decl.Field{
	{Name: "poly", Type: "gl.Poly?", Doc: "the polynomial P"},
	{Name: "correlation", Type: "number?", Doc: "measured on fresh points, or on all", Scale: correlationScale},
	{Name: "interval", Type: "number[]?", Doc: "[low, high]", Scale: "bounds on the correlation"},
}

func byDegreeField(quiet bool) decl.Field {
	return decl.Field{Name: "by_degree", Type: "gl.DegreeBest[]?", Quiet: quiet,
		Doc: "the best that was met of at most each degree; a degree at which nothing was met is left out"}
}

// searchFields lays out the result of a search, with its own fields in the middle.
func searchFields(own ...decl.Field) []decl.Field {
	return slices.Concat(
		[]decl.Field{{Name: "found", Type: "boolean", Doc: "whether there is a polynomial; if not, its figures are nil"}},
		phaseFields, own,
		[]decl.Field{
			byDegreeField(false),
			confidenceField,
			{Name: "significant", Type: "boolean", Optional: true, Doc: "false if a random table would be likely to do as well"},
			decl.QueriesField, decl.SeedField,
			{Name: "status", Type: "string", Doc: "found, not_found, budget_exhausted, time_limit or interrupted; the last two may come with a polynomial"},
			messageField,
			{Name: "stage", Type: "string", Optional: true, Doc: "the stage of the engine paper that failed"},
			{Name: "reason", Type: "string", Optional: true, Quiet: true, Doc: "why it failed, as in the message"},
			{Name: "tune", Type: "string", Optional: true, Quiet: true, Doc: "what may help, as in the message"},
		})
}

var (
	phaseResult  = &decl.Result{Name: "Phase", Summary: "One phase of a list.", Fields: phaseFields}
	degreeResult = &decl.Result{Name: "DegreeBest", Summary: "The best polynomial that a search met of at most some degree.", Fields: []decl.Field{
		{Name: "degree", Type: "integer", Doc: "the most that it may have"},
		{Name: "correlation", Type: "number", Doc: "measured on fresh points, or on all"},
		{Name: "interval", Type: "number[]", Doc: "[low, high]"},
		{Name: "poly", Type: "gl.Poly", Doc: "the polynomial; not in JSON", Quiet: true, Transient: true},
	}}
	findResult = &decl.Result{Name: "FindResult", Summary: "The best-correlated phase that was found.",
		Fields: searchFields(
			decl.Field{Name: "classical", Type: "gl.Phase", Optional: true, Doc: "beside a non-classical answer: the best classical one that was met"},
			decl.Field{Name: "phases", Type: "gl.Phase[]", Optional: true, Doc: "with a threshold: all that were found, best first"})}
)

// liftOptions tune the engine lift. None is needed.
var liftOptions = []decl.Param{
	{Name: "effort", Type: decl.Positive, Doc: "trades time for tolerance of noise; 1 if absent"},
	confidenceOption,
	{Name: "min_correlation", Type: decl.Positive, Doc: "look for nothing weaker, which makes finding nothing much cheaper"},
	{Name: "correlation", Type: decl.Positive, Doc: "the correlation to expect, as a hint"},
	{Name: "rate", Type: decl.Number(0, 1), Doc: "the share of noise to expect: the same hint in other words"},
	{Name: "seed_dim", Type: decl.Int(1, 64), Doc: "the dimension at which the seed flat starts"},
	{Name: "slice_dim", Type: decl.Int(1, 64), Doc: "the dimension at which the seed of each slice starts"},
	{Name: "block_dim", Type: decl.Int(1, 64), Doc: "the most coefficients that one transform decodes"},
	decl.Seed, decl.Threads,
	budgetOption("2^25, and 64 for each coefficient"),
}

// budgetOption is the option max_queries, with its default in words.
func budgetOption(absent string) decl.Param {
	option := decl.MaxQueries
	option.Doc += "; if absent, " + absent
	return option
}

func degreeOption(doc string) decl.Param {
	return decl.Param{Name: "degree", Type: decl.Integer, Default: lua.LNumber(3), Doc: doc}
}

func init() {
	decl.Register(phaseResult, degreeResult, findResult, &decl.Func{
		Name:    "gl.find",
		Summary: "Finds a polynomial phase e(P) that correlates with f (Theorem 1.1 of Cubic Goldreich-Levin).",
		Doc: "f may have complex values, with any global phase. Over F_2, P is non-classical if that correlates better.\n" +
			"The answer is verified on fresh points; finding nothing does not prove that nothing is there.\n" +
			"Stopped by Ctrl-C, it leaves its best answer so far in `gl.partial()`.",
		Example: `local f = gl.oracle.poly(gl.poly.parse("x1*x2/4 + x3/2", {n = 16})):scale(0.5)
print(gl.find(f, {degree = 3, seed = 1}))`,
		Params: []decl.Param{oracleParam},
		Options: slices.Concat([]decl.Param{
			degreeOption("the highest degree: 1 to 3, or 4 over F_2"),
			{Name: "classical", Type: decl.Bool, Default: lua.LFalse, Doc: "find only classical polynomials"},
			{Name: "threshold", Type: decl.Positive, Doc: "list every phase found whose correlation is at least this"},
			timeLimitOption,
			{Name: "limit", Type: decl.Int(1, 1<<20), Doc: fmt.Sprintf("the most phases to list; %d if absent", lift.DefaultListLimit)},
		}, engineOptions, liftOptions),
		Returns: "gl.FindResult",
		Run:     find,
	})
}

func find(c *decl.Call) (any, error) {
	if err := checkEngine(c); err != nil {
		return nil, err
	}
	if c.String("engine") == "paper" {
		return findByPaper(c)
	}
	f := decl.Get[*oracle.Oracle](c, "f")
	settings, err := liftSettings(c, f)
	if err != nil {
		return nil, err
	}
	settings.Classical = c.Bool("classical")
	if c.Has("threshold") {
		return findList(c, f, settings)
	}
	if c.Has("limit") {
		return nil, c.Errorf("limit", "it needs a threshold")
	}
	r, err := lift.Find(c.Context(), f, settings)
	if err != nil && r.Status != lift.Interrupted {
		return nil, err
	}
	v := searchValues(c, r)
	if classical := r.Classical(); classical.Poly != nil && classical.Poly != r.Poly {
		v["classical"] = phaseResult.New(phaseValues(classical))
	}
	return findResult.New(v), err
}

// liftSettings reads liftOptions and the degree.
func liftSettings(c *decl.Call, f *oracle.Oracle) (lift.Settings, error) {
	s := lift.Settings{
		Degree: c.Int("degree"), Seed: c.Seed(), MaxQueries: c.MaxQueries(), Effort: c.Float("effort"), Confidence: c.Float("confidence"),
		MinCorrelation: c.Float("min_correlation"), Correlation: c.Float("correlation"),
		SeedDim: c.Int("seed_dim"), SliceDim: c.Int("slice_dim"), BlockDim: c.Int("block_dim"), TimeLimit: duration(c, "time_limit"),
	}
	if !c.Has("rate") {
		return s, nil
	}
	if c.Has("correlation") {
		return s, errors.New("give the rate or the correlation, not both")
	}
	p := float64(f.Space().P())
	if s.Correlation = 1 - c.Float("rate")*p/(p-1); s.Correlation <= 0 {
		return s, c.Errorf("rate", "want less than %.4g, at which only noise is left; got %g", (p-1)/p, c.Float("rate"))
	}
	return s, nil
}

func phaseValues(r lift.Result) decl.Values {
	if r.Poly == nil {
		return decl.Values{}
	}
	return decl.Values{"poly": r.Poly, "correlation": r.Correlation, "interval": r.Interval}
}

// searchValues gives what find and decode have in common.
func searchValues(c *decl.Call, r lift.Result) decl.Values {
	v := phaseValues(r)
	v["found"], v["queries"], v["seed"], v["status"] = r.Poly != nil, r.Queries, c.Seed(), r.Status
	if r.Poly != nil {
		v["significant"] = r.Significant
		v["confidence"] = orNil(c.Float("confidence"), !r.Exact)
		if !r.Significant {
			r.Message = cmp.Or(r.Message, "a random table would be likely to come as near to some polynomial")
		}
	}
	v["message"] = orNil(r.Message, r.Message != "")
	v["by_degree"] = byDegree(c, r)
	return v
}

// byDegree lists the best of at most each degree, or is nil if nothing was found.
// A search that does not climb through the degrees has met only its answer.
func byDegree(c *decl.Call, r lift.Result) any {
	if r.Poly == nil {
		return nil
	}
	var list []decl.Record
	space := r.Poly.Space()
	climbed, top := r.AtDegree(c.Int("degree")).Poly != nil, c.Int("degree")
	if !climbed { // an exact search takes any degree, however far beyond the greatest that there is
		top = min(top, max(space.N()*(space.P()-1), r.Poly.Degree(), greatestSearchDegree))
	}
	for degree := min(1, top); degree <= top; degree++ {
		best := r.AtDegree(degree)
		if !climbed && r.Poly.Degree() <= degree {
			best = r
		}
		if v := phaseValues(best); len(v) > 0 {
			v["degree"] = degree
			list = append(list, degreeResult.New(v))
		}
	}
	return list
}

func findList(c *decl.Call, f *oracle.Oracle, settings lift.Settings) (any, error) {
	list, err := lift.List(c.Context(), f, c.Float("threshold"), c.Int("limit"), settings)
	if err != nil && len(list.Phases) == 0 && list.Status != lift.Interrupted {
		return nil, err
	}
	var best lift.Result
	if len(list.Phases) > 0 {
		best = list.Phases[0]
	}
	best.Status, best.Message, best.Queries = list.Status, list.Message, list.Queries
	phases := make([]decl.Record, len(list.Phases))
	for i, r := range list.Phases {
		phases[i] = phaseResult.New(phaseValues(r))
	}
	v := searchValues(c, best)
	v["phases"] = phases
	return findResult.New(v), err
}
