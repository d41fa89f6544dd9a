package bindings

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"unicode/utf8"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/interp"
	"github.com/cubicgl/cubicgl/internal/sweep"
	host "github.com/cubicgl/cubicgl/lua"
)

var sweepResult = &decl.Result{Name: "SweepResult", Summary: "What a sweep, or one shard of it, has written.",
	Fields: []decl.Field{
		{Name: "out", Type: "string", Doc: "the file of rows"},
		{Name: "shard", Type: "string", Doc: "`I/N`, if only that part was run", Optional: true},
		{Name: "trials", Type: "integer", Doc: "how many trials the sweep or shard has"},
		{Name: "resumed", Type: "integer", Doc: "how many of them the file already held"},
		{Name: "ran", Type: "integer", Doc: "how many were run now"},
		{Name: "failed", Type: "integer", Doc: "how many raised an error or passed the time limit, now or before"},
		decl.SeedField,
	}}

var mergeResult = &decl.Result{Name: "MergeResult", Summary: "What joining the parts of a sweep found.",
	Fields: []decl.Field{
		{Name: "out", Type: "string", Doc: "the file of rows"},
		{Name: "written", Type: "boolean", Doc: "false if conflicts kept it from being written"},
		{Name: "trials", Type: "integer", Doc: "how many distinct trials were found"},
		{Name: "failed", Type: "integer", Doc: "how many of them failed"},
		{Name: "duplicates", Type: "integer", Doc: "how many rows repeated another, and were left out"},
		{Name: "missing", Type: "integer", Doc: "how many trials no part has"},
		{Name: "conflicts", Type: "integer", Doc: "how many rows give another result for the same trial"},
		{Name: "missing_trials", Type: "string[]", Doc: "the first ten that are missing"},
		{Name: "conflicting_trials", Type: "string[]", Doc: "the first ten conflicts"},
		{Name: "unfinished_shards", Type: "string[]", Doc: "the shards to run again, each as `I/N`"},
		{Name: "unfinished_tasks", Type: "integer[]", Doc: "if a Slurm job array ran the parts, its tasks to submit again"},
	}}

var fileName = decl.Type{Lua: "string", Want: "a file name", Accept: func(v lua.LValue) bool {
	return decl.String.Accept(v) && v != lua.LString("")
}}

func init() {
	decl.Register(sweepResult, mergeResult,
		&decl.Func{
			Name:    "gl.sweep",
			Summary: "Runs trials at every point of a grid, on all cores, and appends a JSON line for each to a file.",
			Doc: "Run it again and it goes on where it stopped. Trials run in copies of the Lua state, " +
				"so they must not rely on what other trials assign. docs/sweeps.md tells more.",
			Example: `local runs = gl.sweep{grid = {bias = {0.2, 0.8}}, trials = 10, seed = 1, out = "coins.jsonl",
  run = function(point) return {heads = math.random() < point.bias} end}
print(gl.summary(runs))`,
			Options: []decl.Param{
				{Name: "grid", Type: decl.Table, Doc: "for each name, a list of numbers, strings or Booleans, or one such value"},
				{Name: "run", Type: decl.Function, Required: true,
					Doc: "takes a point, with the grid's names, `trial` and `seed`, and returns a table of results"},
				{Name: "out", Type: fileName, Required: true, Doc: "the file of rows"},
				{Name: "trials", Type: decl.Int(1, sweep.MaxTrials), Default: lua.LNumber(1), Doc: "how many at each point"},
				{Name: "seed", Type: decl.Seed.Type, Default: lua.LNumber(0), Doc: "fixes every trial's seed"},
				{Name: "name", Type: decl.String, Doc: "tells this sweep from others with the same seed and axes"},
				{Name: "time_limit", Type: decl.Positive, Doc: "the seconds after which a trial is stopped, and recorded as failed"},
				{Name: "retry", Type: decl.Bool, Default: lua.LFalse, Doc: "run again the trials that failed before"},
				decl.Threads,
			},
			Returns: "gl.SweepResult", Run: runSweep,
		},
		&decl.Func{
			Name: "gl.merge", Summary: "Joins the parts of a sharded sweep, and reports missing and conflicting trials.",
			Params: []decl.Param{
				{Name: "out", Type: fileName, Doc: "the file to write; any rows that it has are kept"},
				{Name: "parts", Type: decl.List(fileName), Doc: "the shards' files"},
			},
			Options: []decl.Param{{Name: "keep_first", Type: decl.Bool, Default: lua.LFalse, Doc: "settle a conflict for the part named first"}},
			Returns: "gl.MergeResult", Run: mergeParts,
		},
	)
}

func warner(c *decl.Call) func(string) {
	return func(message string) { fmt.Fprintf(host.Stderr(c.L), "%s: warning: %s\n", c.Name(), message) }
}

func runSweep(c *decl.Call) (any, error) {
	grid, err := readGrid(c.Table("grid"))
	if err != nil {
		return nil, c.Errorf("grid", "%w", err)
	}
	ctx, fn, warn := c.Context(), c.Function("run"), warner(c)
	plan := sweep.Plan{Name: c.String("name"), Seed: c.Seed(), Grid: grid, Trials: c.Int("trials")}
	settings := sweep.Settings{
		Out: c.String("out"), Retry: c.Bool("retry"), Code: interp.Fingerprint(c.L, fn), Note: warn,
		TimeLimit: duration(c, "time_limit"),
		Progress: func(ran, toRun int) {
			run.Report(ctx, run.Progress{Stage: "sweep", Done: int64(ran), Total: int64(toRun)})
		},
	}
	if settings.Shard, err = sweep.ShardOf(ctx, settings.Out, os.Getenv); err != nil {
		return nil, err
	}
	r, err := sweep.Run(run.WithProgress(ctx, nil), plan, settings, func() sweep.Worker { return luaWorker{host.NewWorker(c.L, workerValue), fn} })
	if exit, ok := errors.AsType[*host.ExitError](err); ok {
		host.Exit(c.L, exit.Code)
	} else if err != nil {
		if done := r.Resumed + r.Ran; done > 0 && errors.Is(err, context.Canceled) {
			warn(fmt.Sprintf("%d of %d trials are in %s; run the sweep again to go on", done, r.Trials, r.Path))
		}
		return nil, err
	}
	if r.Failed > 0 {
		warn(fmt.Sprintf("%d of %d trials failed (retry = true runs them again); the first is %s", r.Failed, r.Trials, r.FirstFailure))
	}
	values := decl.Values{"out": r.Path, "trials": r.Trials, "resumed": r.Resumed, "ran": r.Ran, "failed": r.Failed, "seed": plan.Seed}
	if settings.Shard != nil {
		values["shard"] = settings.Shard.String()
	}
	return sweepResult.New(values), nil
}

func readGrid(t *lua.LTable) (map[string][]sweep.Value, error) {
	grid := map[string][]sweep.Value{}
	if t == nil {
		return grid, nil
	}
	for key, axis := t.Next(lua.LNil); key != lua.LNil; key, axis = t.Next(key) {
		name, ok := key.(lua.LString)
		if !ok || !utf8.ValidString(string(name)) {
			return nil, fmt.Errorf("each axis needs a name, as in {n = {16, 32}}, got the key %s", decl.Describe(key))
		}
		entries := []lua.LValue{axis}
		if list, isTable := axis.(*lua.LTable); isTable {
			if entries, ok = decl.Entries(list); !ok {
				return nil, fmt.Errorf("the axis '%s' is not a list", string(name))
			}
		}
		values := make([]sweep.Value, len(entries))
		for i, v := range entries {
			if values[i], ok = scalarOf(v); !ok {
				return nil, fmt.Errorf("the axis '%s' has %s; want finite numbers, text or Booleans, "+
					"so name anything else and look it up in run", string(name), decl.Describe(v))
			}
		}
		grid[string(name)] = values
	}
	return grid, nil
}

func scalarOf(v lua.LValue) (sweep.Value, bool) {
	switch v := v.(type) {
	case lua.LNumber:
		return sweep.Scalar(float64(v)), decl.Real.Accept(v)
	case lua.LString:
		return sweep.Scalar(string(v)), utf8.ValidString(string(v))
	case lua.LBool:
		return sweep.Scalar(bool(v)), true
	}
	return "", false
}

// workerValue gives a worker its own of whatever trials must not share.
func workerValue(value any) any {
	switch v := value.(type) {
	case *oracle.Oracle:
		return v.Limit(math.MaxInt64) // for a count of its own
	case *sampler:
		return &sampler{label: v.label, draw: func(context.Context, *rand.Rand) (any, error) {
			return nil, errors.New("its draws would depend on the order of the trials; make the sampler inside run")
		}}
	case interface{ WorkerCopy() any }:
		return v.WorkerCopy()
	}
	return value
}

// A luaWorker runs trials in a copy of the state that fn belongs to.
type luaWorker struct {
	*host.Worker
	fn *lua.LFunction
}

func (w luaWorker) Close() error { return host.Close(w.State) }

func (w luaWorker) Run(ctx context.Context, t sweep.Trial) ([]sweep.Field, error) {
	L := w.State
	point := rowTable(L, sweep.Row(t.Point))
	point.RawSetString("trial", lua.LNumber(t.Number))
	point.RawSetString("seed", lua.LNumber(t.Seed))
	host.SeedRandom(L, float64(t.Seed))
	programs := newSession(L) // those that the trial starts end with it
	defer programs.Close()
	results, err := host.Call(w.Context(decl.WithSeeds(ctx, t.Seed)), L, w.Copy(w.fn), point)
	if _, exited := errors.AsType[*host.ExitError](err); exited {
		return nil, sweep.Abort{Err: err}
	} else if err != nil {
		return nil, err
	}
	return resultFields(L, append(results, lua.LNil)[0])
}

// resultFields converts what a trial returned. JSON has no NaN or infinity, so
// such a result is null, and one ratio 0/0 does not cost the trial its others.
func resultFields(L *lua.LState, result lua.LValue) ([]sweep.Field, error) {
	got := decl.Describe(result)
	if t, ok := result.(*lua.LTable); ok {
		finite, undefined := L.CreateTable(0, 4), sweep.Row{}
		finite.Metatable = t.Metatable
		for key, v := t.Next(lua.LNil); key != lua.LNil; key, v = t.Next(key) {
			if v.Type() == lua.LTNumber && !decl.Real.Accept(v) && key.Type() == lua.LTString {
				undefined = append(undefined, sweep.Field{Name: key.String(), Value: "null"})
			} else {
				finite.RawSet(key, v)
			}
		}
		text, err := decl.AppendJSON(nil, finite)
		if row, ok := sweep.ParseRow(text); ok || err != nil || string(text) == "[]" {
			return append(row, slices.DeleteFunc(undefined, func(f sweep.Field) bool { return row.Get(f.Name) != "" })...), err
		}
		got = "a list"
	}
	return nil, fmt.Errorf("run returned %s; want a table of named results, as in {success = true}", got)
}

func mergeParts(c *decl.Call) (any, error) {
	m, err := sweep.Merge(c.Context(), c.String("out"), stringList(c, "parts"), c.Bool("keep_first"), warner(c))
	if err != nil {
		return nil, err
	}
	return mergeResult.New(decl.Values{
		"out": c.String("out"), "written": m.Written, "trials": m.Trials, "failed": m.Failed, "duplicates": m.Duplicates,
		"missing": m.Missing, "conflicts": m.Conflicts, "missing_trials": m.MissingTrials,
		"conflicting_trials": m.ConflictingTrials, "unfinished_shards": m.UnfinishedShards, "unfinished_tasks": m.UnfinishedTasks,
	}), nil
}
