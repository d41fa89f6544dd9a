package stages

import (
	"context"
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/core/trilinear"
	"github.com/cubicgl/cubicgl/field"
	host "github.com/cubicgl/cubicgl/lua"
)

var (
	failureResult = &decl.Result{Name: "StageFailure", Summary: "Why a stage found nothing.", Fields: []decl.Field{
		{Name: "stage", Type: "string", Doc: "its name under gl.stage, or \"budget\" if an oracle's ran out"},
		{Name: "reason", Type: "string", Doc: "what it met"},
		{Name: "tune", Type: "string", Doc: "what may help"},
	}}
	codewordResult = &decl.Result{Name: "StageCodeword", Summary: "A classical polynomial near a word.", Fields: []decl.Field{
		{Name: "poly", Type: "gl.Poly", Doc: "the polynomial"},
		{Name: "agreement", Type: "number", Doc: "where it equals the word", Scale: "a share of the points"},
		{Name: "exact", Type: "boolean", Doc: "whether that counts all points, and not 65536 fresh ones"},
		{Name: "multiplier", Type: "integer", Doc: "the t whose phase e(t f/p) gave it"},
	}}

	// chainStages are those that scripts/glrepl/chain.lua runs.
	chainStages = []string{"phi", "a_tilde", "a_prime", "psi", "box", "bogolyubov", "bohr_forms", "bohr_decomp", "choose_cell",
		"vote", "repair", "bi_affine", "solve_sym", "find_sym", "find_csm", "find_ncsm", "find_cubic"}
	chainOptions = params(
		decl.Param{Name: "tune", Type: decl.Table, Doc: "options for stages, by name: `{vote = {order = 1}}`"},
		decl.Param{Name: "replace", Type: decl.Table, Doc: "functions to call in place of stages, by name, with the same arguments"},
		decl.Param{Name: "log", Type: decl.Function, Doc: "is given a line after each stage"}, decl.Seed)
)

func init() {
	decl.Register(failureResult, codewordResult)
	register(
		function{name: "chain", summary: "Runs all the stages on f, as in the paper's \"Putting everything together\".",
			doc: "The result is that of `find_cubic`; its field `stages` holds each stage's value by name. A replacement may return a\n" +
				"plain function where a set, map, function, distribution or form is due. A stage that fails raises an error: see `gl.stage.try`.",
			example: "local P = gl.poly.random{p = 3, n = 4, degree = 3, seed = 1}\n" +
				"assert(gl.stage.chain(gl.oracle.poly(P), {seed = 2, log = print}).poly == P)",
			params: params(functionParam), options: append(params(flag("classical", "allow only classical polynomials over F_2")), chainOptions...),
			returns: "gl.StagePhase", run: func(c call) any {
				return c.reraise(host.Call(c.Context(), c.L, c.chain(), c.Value("f"), c.chainOptions(c.Bool("classical"))))[0]
			}},
		function{name: "try", summary: "Calls a function, and returns its first result, or nil and the failure of a stage within it.",
			doc: "Any other error passes through.",
			example: "local result, failure = gl.stage.try(function() return gl.stage.chain(gl.oracle.random{n = 7, seed = 1}, {seed = 1}) end)\n" +
				"print(result or failure)",
			params: params(decl.Param{Name: "fn", Type: decl.Function, Doc: "takes no arguments"}), returns: "any, gl.StageFailure?", run: try},
		function{name: "self_correct", summary: "Finds a classical cubic near a word: the paper's self-correction of Reed-Muller codes.",
			doc:    "It runs the classical chain on t·f for t = 1 to (p - 1)/2, or on f over F_2, and takes the best Q/t plus a constant.",
			params: params(param("f", "Oracle", "the word, with values in F_p")), returns: "gl.StageCodeword", run: selfCorrect,
			options: append(params(decl.Param{Name: "find", Type: decl.Function, Doc: "in place of the chain: takes an oracle, and returns a classical Poly"}),
				chainOptions...)},
	)
}

// reraise returns the results of a call into Lua, or raises its error again.
func (c call) reraise(results []lua.LValue, err error) []lua.LValue {
	if raised, ok := errors.AsType[*host.Error](err); ok {
		c.L.Error(raised.Value, 0)
	}
	c.check(err)
	return append(results, lua.LNil)
}

func try(c call) any {
	results, err := host.Call(c.Context(), c.L, c.Value("fn"))
	cause := decl.Cause(c.L, err)
	if errors.Is(cause, oracle.ErrBudget) {
		cause = &stage.Failure{Stage: "budget", Reason: oracle.ErrBudget.Error(), Tune: "raise max_queries"}
	}
	if f, ok := errors.AsType[*stage.Failure](cause); ok {
		return decl.Multi{nil, failureResult.New(decl.Values{"stage": f.Stage, "reason": f.Reason, "tune": f.Tune})}
	}
	return c.reraise(results, err)[0]
}

// chain returns the function in scripts/glrepl/chain.lua.
func (c call) chain() lua.LValue {
	results, err := host.Call(c.Context(), c.L, c.L.GetGlobal("require"), lua.LString("glrepl.chain"))
	if err != nil {
		c.check(fmt.Errorf("the chain is a script, which scripts.Preload must have loaded: %w", err))
	}
	return results[0]
}

// chainOptions checks the options, and returns them for the script.
func (c call) chainOptions(classical bool) lua.LValue {
	options := map[string]any{"classical": classical, "seed": c.Seed(), "log": c.Value("log")}
	for _, name := range []string{"tune", "replace"} {
		table, want := c.Table(name), map[string]decl.Type{"tune": decl.Table, "replace": decl.Function}[name]
		if table == nil {
			table = c.L.NewTable()
		}
		err := decl.CheckKeys(table, "stage", chainStages)
		for _, stage := range chainStages {
			if v := table.RawGetString(stage); err == nil && v != lua.LNil && want.Check(v) != nil {
				err = fmt.Errorf("%s: %w", stage, want.Check(v))
			}
		}
		if options[name] = table; err != nil {
			c.check(c.Errorf(name, "%w", err))
		}
	}
	return decl.ToLua(c.L, options)
}

func selfCorrect(c call) any {
	search, args := c.Value("find"), []lua.LValue{nil}
	if search == lua.LNil {
		search, args = c.chain(), append(args, c.chainOptions(true))
	}
	best := must(trilinear.SelfCorrect(c.Context(), c.oracle("f"), c.Seed(), func(ctx context.Context, f *oracle.Oracle) (*field.Poly, error) {
		args[0] = decl.ToLua(c.L, f)
		results, err := host.Call(ctx, c.L, search, args...)
		if failure, ok := errors.AsType[*stage.Failure](decl.Cause(c.L, err)); ok {
			return nil, failure
		}
		found := c.reraise(results, err)[0]
		if record, ok := found.(*lua.LTable); ok {
			found = record.RawGetString("poly")
		}
		poly, ok := decl.As[*field.Poly](found)
		if !ok {
			return nil, c.Errorf("find", "it returned %s, not a Poly", decl.Describe(found))
		}
		return poly, nil
	}))(c)
	return codewordResult.New(decl.Values{"poly": best.Poly, "agreement": best.Agreement, "exact": best.Exact, "multiplier": best.Multiplier})
}
