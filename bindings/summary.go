package bindings

import (
	"encoding/json"
	"io"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/internal/atomicfile"
	"github.com/cubicgl/cubicgl/internal/sweep"
)

// sweepSource is the type of a parameter that sweepPath reads.
var sweepSource = decl.Type{Lua: "gl.SweepResult|string", Want: "the result of gl.sweep, or the name of its file",
	Accept: func(v lua.LValue) bool { return sweepPath(v) != "" }}

// sweepPath returns the file of rows that v names, or "".
func sweepPath(v lua.LValue) string {
	if t, ok := v.(*lua.LTable); ok && decl.TypeName(v) == sweepResult.Name {
		v = t.RawGetString("out")
	}
	path, _ := v.(lua.LString)
	return string(path)
}

var (
	fieldNames      = decl.OneOf(decl.String, decl.List(decl.String))
	sweepConfidence = decl.Param{Name: "confidence", Type: decl.Number(0.5, 0.999999), Default: lua.LNumber(0.95), Doc: "of the intervals"}
)

func init() {
	runs := decl.Param{Name: "runs", Type: sweepSource, Doc: "the sweep"}
	decl.Register(
		&decl.Class[*sweep.Table]{
			Name: "Summary", Summary: "Statistics of a sweep, a row for each group of trials.",
			Properties: []decl.Property[*sweep.Table]{
				{Name: "columns", Type: "string[]", Doc: "the names in each row, in order", Get: func(t *sweep.Table) any { return t.Columns }},
			},
		},
		&decl.Func{
			Name: "gl.summary", Summary: "Summarises a sweep's trials by group.",
			Doc: "A Boolean field X gives `X_rate`, in which a failed trial counts as false. A numeric one gives `X_mean`, `X_sd`, " +
				"`X_min`, `X_max` and quantiles such as `X_q50`. Both give `X_count`, and an interval from `X_low` to `X_high`.",
			Params: []decl.Param{runs},
			Options: []decl.Param{
				{Name: "by", Type: fieldNames, Doc: "the fields to group by; the grid's axes if absent"},
				{Name: "fields", Type: fieldNames, Doc: "the fields to summarise; every number and Boolean returned if absent"},
				{Name: "quantiles", Type: decl.List(decl.Number(0, 1)), Doc: "which to give; 0.1, 0.5 and 0.9 if absent"},
				sweepConfidence,
			},
			Returns: "gl.Summary", Run: summarise,
		},
		&decl.Func{
			Name: "Summary:rows", Summary: "Returns a table for each group. A figure that is not defined is nil.", Returns: "table[]",
			Run: func(c *decl.Call) (any, error) {
				var rows []lua.LValue
				for _, row := range decl.Self[*sweep.Table](c).Rows {
					rows = append(rows, rowTable(c.L, row))
				}
				return rows, nil
			},
		},
		&decl.Func{
			Name: "Summary:csv", Summary: "Returns the summary as CSV, and writes it to a file if one is named.",
			Params:  []decl.Param{{Name: "path", Type: fileName, Optional: true, Doc: "the file to replace"}},
			Returns: "string", Run: summaryCSV,
		},
		&decl.Func{
			Name: "gl.trials", Summary: "Returns an iterator over a sweep's rows, one for each trial, for a `for` loop.",
			Params: []decl.Param{runs}, Returns: "fun(): table", Run: iterateTrials,
		},
	)
}

// stringList reads an argument that is a string or a list of them. It is nil only if that is absent.
func stringList(c *decl.Call, name string) []string {
	if !c.Has(name) {
		return nil
	}
	if c.Table(name) == nil {
		return []string{c.String(name)}
	}
	list := []string{}
	for _, v := range c.List(name) {
		list = append(list, v.String())
	}
	return list
}

func summarise(c *decl.Call) (any, error) {
	s := sweep.SummarySettings{By: stringList(c, "by"), Fields: stringList(c, "fields"), Confidence: c.Float("confidence"), Note: warner(c)}
	if !c.Has("quantiles") {
		s.Quantiles = []float64{0.1, 0.5, 0.9}
	}
	for _, q := range c.List("quantiles") {
		s.Quantiles = append(s.Quantiles, float64(q.(lua.LNumber)))
	}
	return sweep.Summarise(c.Context(), sweepPath(c.Value("runs")), s)
}

func summaryCSV(c *decl.Call) (any, error) {
	text := decl.Self[*sweep.Table](c).CSV()
	if !c.Has("path") {
		return text, nil
	}
	return text, atomicfile.Write(c.String("path"), func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func iterateTrials(c *decl.Call) (any, error) {
	rows, err := sweep.OpenTrials(c.Context(), sweepPath(c.Value("runs")), warner(c))
	if err != nil {
		return nil, err
	}
	var mu sync.Mutex // workers share Go functions
	return c.L.NewFunction(func(L *lua.LState) int {
		mu.Lock()
		defer mu.Unlock()
		row, err := rows.Next()
		if err == nil {
			L.Push(rowTable(L, row))
			return 1
		}
		if rows.Close(); err != io.EOF {
			L.RaiseError("gl.trials: %v", err)
		}
		return 0
	}), nil
}

func rowTable(L *lua.LState, row sweep.Row) *lua.LTable {
	t := L.CreateTable(0, len(row)+2)
	for _, f := range row {
		var v any
		_ = json.Unmarshal([]byte(f.Value), &v) // a number too large to hold stays nil
		t.RawSetString(f.Name, decl.ToLua(L, v))
	}
	return t
}
