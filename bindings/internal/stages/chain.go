package stages

import (
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	host "github.com/cubicgl/cubicgl/lua"
)

var (
	failureResult = &decl.Result{Name: "StageFailure", Summary: "Why a stage found nothing.", Fields: []decl.Field{
		{Name: "stage", Type: "string", Doc: "its name under gl.stage, or \"budget\" if an oracle's ran out"},
		{Name: "reason", Type: "string", Doc: "what it met"},
		{Name: "tune", Type: "string", Doc: "what may help"},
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
	decl.Register(failureResult)
	register(
		function{name: "chain", summary: "Runs all the stages on f, as in the paper's \"Putting everything together\".",
			doc: "The result is that of `find_cubic`; its field `stages` holds each stage's value by name. A replacement may return a\n" +
				"plain function where a set, map, function, distribution or form is due. A stage that fails raises an error: see `gl.stage.try`.",
			example: "local P = gl.poly.random{p = 3, n = 4, degree = 3, seed = 1}\n" +
				"assert(gl.stage.chain(gl.oracle.poly(P), {seed = 2, log = print}).poly == P)",
			params: params(functionParam), options: append(params(flag("classical", "allow only classical polynomials over F_2")), chainOptions...),
			returns: "gl.StagePhase", run: runChain},
		function{name: "try", summary: "Calls a function, and returns its first result, or nil and the failure of a stage within it.",
			doc: "Any other error passes through.",
			example: "local result, failure = gl.stage.try(function() return gl.stage.chain(gl.oracle.random{n = 7, seed = 1}, {seed = 1}) end)\n" +
				"print(result or failure)",
			params: params(decl.Param{Name: "fn", Type: decl.Function, Doc: "takes no arguments"}), returns: "any, gl.StageFailure?", run: try},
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

// failureOf returns the way of finding nothing that err stands for, or nil.
func failureOf(err error) *stage.Failure {
	if errors.Is(err, oracle.ErrBudget) {
		return &stage.Failure{Stage: "budget", Reason: oracle.ErrBudget.Error(), Tune: "raise max_queries"}
	}
	failure, _ := errors.AsType[*stage.Failure](err)
	return failure
}

func try(c call) any {
	results, err := host.Call(c.Context(), c.L, c.Value("fn"))
	if f := failureOf(decl.Cause(c.L, err)); f != nil {
		return decl.Multi{nil, failureResult.New(decl.Values{"stage": f.Stage, "reason": f.Reason, "tune": f.Tune})}
	}
	return c.reraise(results, err)[0]
}

// module returns what a Lua module among the scripts gives.
func module(c *decl.Call, name string) (lua.LValue, error) {
	results, err := host.Call(c.Context(), c.L, c.L.GetGlobal("require"), lua.LString(name))
	if err != nil {
		return nil, fmt.Errorf("the paper's chain is a script, which scripts.Preload must have loaded: %w", err)
	}
	return results[0], nil
}

// checkStages checks that the options tune and replace name stages of the chain.
func checkStages(c *decl.Call) error {
	for _, option := range []decl.Param{{Name: "tune", Type: decl.Table}, {Name: "replace", Type: decl.Function}} {
		table := c.Table(option.Name)
		if table == nil {
			continue
		}
		if err := decl.CheckKeys(table, "stage", chainStages); err != nil {
			return c.Errorf(option.Name, "%w", err)
		}
		for _, stage := range chainStages {
			if v := table.RawGetString(stage); v != lua.LNil && option.Type.Check(v) != nil {
				return c.Errorf(option.Name, "%s: %w", stage, option.Type.Check(v))
			}
		}
	}
	return nil
}

func runChain(c call) any {
	c.check(checkStages(c.Call))
	options := decl.Values{"classical": c.Bool("classical"), "seed": c.Seed(), "log": c.Value("log"), "tune": c.Value("tune"), "replace": c.Value("replace")}
	return c.reraise(host.Call(c.Context(), c.L, must(module(c.Call, "glrepl.chain"))(c), c.Value("f"), decl.ToLua(c.L, options)))[0]
}
