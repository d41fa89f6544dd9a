package bindings

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/bindings/internal/stages"
	"github.com/cubicgl/cubicgl/core/decompose"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/core/trilinear"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/limit"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// engineOptions choose the engine, and steer the paper's.
var engineOptions = []decl.Param{
	{Name: "engine", Type: decl.Enum("lift", "paper"), Default: lua.LString("lift"), Doc: "seed and lift, or the paper's own chain of stages"},
	{Name: "log", Type: decl.Function, Doc: "is called with a line for each stage of the paper's chain"},
	{Name: "tune", Type: decl.Table, Doc: "for the engine paper: options for its stages by name, as in gl.stage.chain"},
	{Name: "replace", Type: decl.Table, Doc: "for the engine paper: functions in place of its stages, as in gl.stage.chain"},
}

// ownOptions are the options that only one engine has.
var ownOptions = map[string][]string{
	"lift":  {"threshold", "limit", "effort", "min_correlation", "correlation", "rate", "slice_dim", "block_dim"},
	"paper": {"tune", "replace"},
}

// checkEngine refuses an option of the engine that was not chosen, unless the
// function itself uses it.
func checkEngine(c *decl.Call, shared ...string) error {
	for _, engine := range []string{"lift", "paper"} {
		for _, name := range ownOptions[engine] {
			if engine != c.String("engine") && c.Has(name) && !slices.Contains(shared, name) {
				return c.Errorf(name, "it belongs to the engine %s, not to the engine %s", engine, c.String("engine"))
			}
		}
	}
	return nil
}

// nothingFound returns the result for an error that only says so, or else the error.
func nothingFound(c *decl.Call, kind *decl.Result, queries int64, err error) (any, error) {
	v := decl.Values{"found": false, "queries": queries, "seed": c.Seed()}
	failure, failed := errors.AsType[*stage.Failure](err)
	switch {
	case failed:
		v["status"], v["message"] = lift.NotFound, failure.Error()
		v["stage"], v["reason"], v["tune"] = failure.Stage, failure.Reason, failure.Tune
	case errors.Is(err, oracle.ErrBudget):
		v["status"], v["message"] = lift.BudgetExhausted, "the query budget is used up; raise max_queries"
	case errors.Is(err, context.DeadlineExceeded) && c.Context().Err() == nil:
		v["status"], v["message"] = lift.TimeLimit, "the time was up before the chain had an answer"
	case errors.Is(err, context.Canceled):
		v["status"], v["message"] = lift.Interrupted, "the chain was interrupted before it had an answer"
		return kind.New(v), err
	default:
		return nil, err
	}
	return kind.New(v), nil
}

// findByPaper is Theorem 1.1 by the paper's chain.
func findByPaper(c *decl.Call) (any, error) {
	ctx, cancel := limit.Time(c.Context(), duration(c, "time_limit"))
	defer cancel()
	f := decl.Get[*oracle.Oracle](c, "f").Limit(math.MaxInt64) // for a count of its own
	found, err := stages.RunEngine(ctx, c, f, stages.Request{Degree: c.Int("degree"), Classical: c.Bool("classical"), Seed: c.Seed(), MaxQueries: c.MaxQueries()})
	if err != nil {
		return nothingFound(c, findResult, f.Queries(), err)
	}
	result := decl.ToLua(c.L, findResult.New(nil)).(*lua.LTable)
	found.ForEach(result.RawSet)
	result.RawSetString("by_degree", decl.ToLua(c.L, byDegree(c, phaseOf(found))))
	return result, nil
}

// phaseOf reads the polynomial, if any, and its figures from a result of the paper's engine.
func phaseOf(result *lua.LTable) (r lift.Result) {
	r.Poly, _ = decl.As[*field.Poly](result.RawGetString("poly"))
	r.Correlation = float64(lua.LVAsNumber(result.RawGetString("correlation")))
	if interval, ok := result.RawGetString("interval").(*lua.LTable); ok {
		for i := range r.Interval {
			r.Interval[i] = float64(lua.LVAsNumber(interval.RawGetInt(i + 1)))
		}
	}
	return r
}

// decodeByPaper is Theorem 1.2 by the paper's self-correction.
func decodeByPaper(c *decl.Call) (any, error) {
	f, degree := decl.Get[*oracle.Oracle](c, "f"), c.Int("degree")
	switch {
	case c.Bool("exact"):
		return nil, c.Errorf("exact", "the engine paper proves nothing")
	case f == nil || !f.IsField():
		return nil, errors.New("the engine paper decodes only values in F_p: use find, or the engine lift")
	case degree < 1 || degree > 3:
		return nil, c.Errorf("degree", "the engine paper takes degrees 1 to 3, not %d", degree)
	}
	ctx, cancel := limit.Time(c.Context(), duration(c, "time_limit"))
	defer cancel()
	word, err := stages.NewWord(c, degree)
	if err != nil {
		return nil, err
	}
	best, err := word.Correct(ctx)
	if err == nil && !best.Exact && !best.Significant(degree) {
		err = &stage.Failure{Stage: "verify", Reason: fmt.Sprintf("an agreement of %.3g may be chance", best.Agreement), Tune: "raise max_queries or seed_dim"}
	}
	if err != nil {
		return nothingFound(c, decodeResult, word.Queries(), err)
	}
	r, err := correlateCodeword(c, word.Oracle, best)
	if err != nil {
		return nothingFound(c, decodeResult, word.Queries(), err)
	}
	r.Queries, r.Agreement, r.Significant, r.Optimal = word.Queries(), best.Agreement, best.Significant(degree), best.Optimal(degree)
	return decodeResult.New(decodeValues(c, r)), nil
}

// correlateCodeword measures a codeword on every point if its agreement is exact,
// and else on a sample other than the one that chose it.
func correlateCodeword(c *decl.Call, word *oracle.Oracle, best trilinear.Codeword) (lift.Result, error) {
	const samples = 1 << 14
	s := lift.Settings{MaxQueries: samples, Confidence: c.Float("confidence"), Seed: rng.Derive(c.Seed())}
	if best.Exact { // the points are cached, so what is left of the budget does not matter
		table, err := word.Tabulate(c.Context())
		if err != nil {
			return lift.Result{}, err
		}
		word, s.MaxQueries = oracle.FromTable(table), 0
	}
	return lift.Correlate(c.Context(), word, best.Poly, s)
}

// checkFinder refuses what a user's finder would leave unused.
func checkFinder(c *decl.Call) error {
	if c.Has("find") && (c.String("engine") == "paper" || c.Has("effort")) {
		return c.Errorf("find", "it takes the place of an engine, so it goes with neither engine nor effort")
	}
	return nil
}

// finderOf returns the finder that a call of gl.decompose asks for, or nil for lift.Find.
func finderOf(c *decl.Call) decompose.Finder {
	if !c.Has("find") && c.String("engine") != "paper" {
		return nil
	}
	return func(ctx context.Context, rest *oracle.Oracle, s lift.Settings) (*field.Poly, error) {
		return stages.Find(ctx, c, rest, stages.Request{Degree: s.Degree, Classical: s.Classical, Seed: s.Seed, MaxQueries: s.MaxQueries}, true)
	}
}
