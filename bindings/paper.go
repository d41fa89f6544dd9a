package bindings

import (
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	host "github.com/cubicgl/cubicgl/lua"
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

// checkEngine refuses an option of the engine that was not chosen.
func checkEngine(c *decl.Call) error {
	for _, engine := range []string{"lift", "paper"} {
		if i := slices.IndexFunc(ownOptions[engine], c.Has); i >= 0 && engine != c.String("engine") {
			return c.Errorf(ownOptions[engine][i], "it belongs to the engine %s, not to the engine %s", engine, c.String("engine"))
		}
	}
	return nil
}

// findByPaper runs the paper's chain, which is the Lua module glrepl.paper.
func findByPaper(c *decl.Call) (any, error) {
	options := decl.Values{"seed": c.Seed()}
	for _, name := range []string{"degree", "classical", "threads", "max_queries", "confidence", "seed_dim", "tune", "replace", "log"} {
		options[name] = c.Value(name)
	}
	chain, err := host.Call(c.Context(), c.L, c.L.GetGlobal("require"), lua.LString("glrepl.paper"))
	if err != nil {
		return nil, fmt.Errorf("the engine paper needs scripts.Preload: %w", err)
	}
	out, err := host.Call(c.Context(), c.L, chain[0], c.Value("f"), decl.ToLua(c.L, options))
	if err != nil {
		return nil, err
	}
	result := decl.ToLua(c.L, findResult.New(nil)).(*lua.LTable)
	out[0].(*lua.LTable).ForEach(result.RawSet)
	return result, nil
}
