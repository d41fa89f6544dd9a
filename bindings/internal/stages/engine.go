package stages

import (
	"context"
	"maps"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
	host "github.com/cubicgl/cubicgl/lua"
)

// A Request is what one search is asked for.
type Request struct {
	Degree    int
	Classical bool
	Seed      uint64
	// MaxQueries is 0 for the finder's own budget.
	MaxQueries int64
}

// options returns the request as options of gl.find.
func (r Request) options() decl.Values {
	options := decl.Values{"degree": r.Degree, "classical": r.Classical, "seed": r.Seed % (1 << 53)} // which a Lua number holds
	if r.MaxQueries > 0 {
		options["max_queries"] = r.MaxQueries
	}
	return options
}

// RunEngine runs the paper's engine, scripts/glrepl/paper.lua, with those of its
// options that the call has. The result has the fields of gl.FindResult.
func RunEngine(ctx context.Context, c *decl.Call, f *oracle.Oracle, r Request) (*lua.LTable, error) {
	engine, err := module(c, "glrepl.paper")
	if err == nil && r.Degree == 3 { // the shorter routes check their own stages
		err = checkStages(c)
	}
	if err != nil {
		return nil, err
	}
	options := decl.Values{}
	for _, name := range []string{"threads", "confidence", "seed_dim", "tune", "replace", "log"} {
		if c.Has(name) {
			options[name] = c.Value(name)
		}
	}
	maps.Copy(options, r.options())
	results, err := host.Call(ctx, c.L, engine, decl.ToLua(c.L, f), decl.ToLua(c.L, options))
	if err != nil {
		// The name of the inner function that raised it helps only a user who has steered the stages.
		if !c.Has("tune") && !c.Has("replace") {
			err = decl.Cause(c.L, err)
		}
		return nil, err
	}
	return results[0].(*lua.LTable), nil
}

// Find asks the call's option find for a phase of f, or without that the
// paper's engine. It tells the former of the request only if told. Finding
// nothing is a stage.Failure, or oracle.ErrBudget.
func Find(ctx context.Context, c *decl.Call, f *oracle.Oracle, r Request, tell bool) (*field.Poly, error) {
	if !c.Has("find") {
		result, err := RunEngine(ctx, c, f, r)
		if err != nil {
			return nil, err
		}
		return polyOf(c, result)
	}
	args := []lua.LValue{decl.ToLua(c.L, f)}
	if tell {
		args = append(args, decl.ToLua(c.L, r.options()))
	}
	results, err := host.Call(ctx, c.L, c.Value("find"), args...)
	if cause := decl.Cause(c.L, err); failureOf(cause) != nil {
		return nil, cause
	}
	if err != nil {
		return nil, err
	}
	return polyOf(c, append(results, lua.LNil)[0])
}

// polyOf reads what a finder returned: a Poly, a result that may hold one, or nil.
func polyOf(c *decl.Call, found lua.LValue) (*field.Poly, error) {
	nothing := &stage.Failure{Stage: "find", Reason: "it found nothing", Tune: "try another finder"}
	if result, ok := found.(*lua.LTable); ok {
		text := func(name string) string { return lua.LVAsString(result.RawGetString(name)) }
		switch found = result.RawGetString("poly"); {
		case found != lua.LNil:
		case result.RawGetString("found") != lua.LFalse:
			return nil, c.Errorf("find", "it returned a table that has neither a poly nor found = false")
		case text("status") == "budget_exhausted":
			return nil, oracle.ErrBudget
		case text("stage") != "":
			nothing = &stage.Failure{Stage: text("stage"), Reason: text("reason"), Tune: text("tune")}
		}
	}
	if !lua.LVAsBool(found) {
		return nil, nothing
	}
	poly, ok := decl.As[*field.Poly](found)
	if !ok {
		return nil, c.Errorf("find", "it returned %s, not a Poly", decl.Describe(found))
	}
	return poly, nil
}
