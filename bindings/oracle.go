package bindings

import (
	"errors"
	"fmt"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/command"
	"github.com/cubicgl/cubicgl/internal/labels"
	host "github.com/cubicgl/cubicgl/lua"
)

var valuesOption = decl.Param{Name: "values", Type: decl.Enum("field", "real", "complex"), Default: lua.LString("field"),
	Doc: "whether the values lie in F_p, are real and of any size, or lie in the unit disc"}

// seconds is the type of an option that duration reads.
var seconds = decl.Type{Lua: "number", Want: "a number of seconds above 0", Accept: decl.Positive.Accept}

// duration returns an option given in seconds, or 0 if it is absent.
func duration(c *decl.Call, name string) time.Duration {
	if !c.Has(name) {
		return 0
	}
	return max(1, time.Duration(min(c.Float(name), 1e9)*float64(time.Second)))
}

func init() {
	type property = decl.Property[*oracle.Oracle]
	decl.Register(
		&decl.Module{Name: "gl.oracle", Summary: "Functions on F_p^n that can be queried."},
		&decl.Class[*oracle.Oracle]{
			Name:    "Oracle",
			Summary: "A fixed function on F_p^n, with values in F_p, R or C, that counts the points it is asked.",
			Doc:     "A value v in F_p also stands for the phase e(v/p). Methods make new oracles, whose queries count for the old one too.",
			Properties: spaceProperties(
				property{Name: "values", Type: `"field"|"real"|"complex"`, Doc: "where the values lie", Get: func(f *oracle.Oracle) any {
					if f.IsField() {
						return "field"
					}
					if f.IsReal() {
						return "real"
					}
					return "complex"
				}},
				property{Name: "tabulated", Type: "boolean", Doc: "whether it is a table, and no black box",
					Get: func(f *oracle.Oracle) any { return f.Table() != nil }},
				property{Name: "bound", Type: "number", Doc: "a bound on the modulus: 1, unless it is real, scaled or a sum; for a real black box that was given none, the largest seen",
					Get: func(f *oracle.Oracle) any { return f.Bound() }},
			),
			Equal: func(f, g *oracle.Oracle) bool { return f == g },
		},
		&decl.Func{
			Name: "gl.oracle.poly", Summary: "Makes the oracle of a polynomial; that of a non-classical P is the complex function e(P).",
			Params: []decl.Param{{Name: "P", Type: decl.Object("Poly"), Doc: "the polynomial"}}, Returns: "gl.Oracle",
			Run: func(c *decl.Call) (any, error) { return oracle.FromPoly(decl.Get[*field.Poly](c, "P")), nil },
		},
		&decl.Func{
			Name: "gl.oracle.table", Summary: "Makes an oracle from the list of all its values.",
			Example: "assert(gl.oracle.table{0, 0, 0, 1}:query{1, 1} == 1)",
			Params: []decl.Param{{Name: "entries", Type: decl.List(convert.Complex),
				Doc: "p^n integers from 0 to p - 1, or real or complex values; the first is at the origin, and x1 changes fastest"}},
			Options: []decl.Param{convert.P, {Name: "n", Type: convert.N.Type, Doc: "the number of variables, as a check on the length"}, valuesOption},
			Returns: "gl.Oracle", Run: tableOracle,
		},
		&decl.Func{
			Name: "gl.oracle.new", Summary: "Makes an oracle from a Lua function.",
			Doc: "`fn(x)` reads the coordinates `x[1]` to `x[n]`. It returns an integer, which is taken modulo p, or a real value, or\n" +
				"for complex values the real and, optionally, the imaginary part. The table `x` is reused: copy it to keep it.",
			Example: "local f = gl.oracle.new{p = 3, n = 12, fn = function(x) return x[1] * x[2] * x[3] + x[4] end}\n" +
				"assert(f:query(gl.vector.unit(4, {p = 3, n = 12})) == 1)",
			Options: []decl.Param{convert.P, convert.N,
				{Name: "fn", Type: decl.Function, Required: true, Doc: "gives the value at a point"},
				valuesOption, boundOption,
				{Name: "parallel", Type: decl.Bool, Default: lua.LFalse,
					Doc: "even if fn is interpreted, call it on every core, in copies of the Lua state as it is now; what fn writes stays in the copy"},
				{Name: "compile", Type: decl.Bool,
					Doc: "true makes it an error if fn cannot be compiled, and false has it interpreted; if absent, it is compiled where it can be"}},
			Returns: "gl.Oracle", Run: inSpace(newLuaOracle),
		},
		&decl.Func{
			Name: "gl.oracle.exec", Summary: "Starts a program that answers queries, a point a line.",
			Doc:    "The protocol is that of `--exec`. The program runs until `f:close()`, or until glrepl ends.",
			Params: []decl.Param{{Name: "command", Type: decl.String, Doc: "split into words as a shell would, and run without a shell"}},
			Options: []decl.Param{convert.P, convert.N, valuesOption, boundOption,
				{Name: "timeout", Type: seconds, Default: lua.LNumber(oracle.DefaultExecTimeout.Seconds()), Doc: "how many seconds it may stay silent"},
				{Name: "processes", Type: decl.Int(1, command.MaxCopies), Default: lua.LNumber(1), Doc: "how many copies of it share the queries; results do not depend on this"}},
			Returns: "gl.Oracle", Run: inSpace(execOracle),
		},
		&decl.Func{
			Name: "gl.oracle.random", Summary: "Makes a function whose values are independent and uniform in F_p.",
			Options: []decl.Param{convert.P, convert.N, decl.Seed}, Returns: "gl.Oracle",
			Run: inSpace(func(c *decl.Call, s field.Space) (any, error) { return oracle.Random(s, c.Seed()), nil }),
		},
		&decl.Func{
			Name: "Oracle:close", Summary: "Ends the program of an oracle that gl.oracle.exec made. It does nothing to any other.",
			Run: func(c *decl.Call) (any, error) { return nil, sessionOf(c.L).release(decl.Self[*oracle.Oracle](c)) },
		},
		getter("Oracle:queries", "Gives the number of points asked so far, repeats included.", "integer",
			func(f *oracle.Oracle) any { return f.Queries() }),
		queryMethod("Oracle:query"),
		queryMethod("Oracle:__call"),
		&decl.Func{
			Name: "Oracle:phase", Summary: "Gives the real and imaginary part of the phase at a point: e(v/p) for a value v in F_p.",
			Params: []decl.Param{pointParam("x", "the point")}, Returns: "number, number",
			Run: func(c *decl.Call) (any, error) { return queryPoint(c, decl.Self[*oracle.Oracle](c).Complex()) },
		},
		&decl.Func{
			Name: "Oracle:batch", Summary: "Asks many points at once. A complex value comes as a pair {re, im}.",
			Params: []decl.Param{rowsParam("the points")}, Returns: "number[]|number[][]",
			Run: func(c *decl.Call) (any, error) {
				f := decl.Self[*oracle.Oracle](c)
				points, err := convert.Matrix(c, "rows", f.Space())
				if err != nil {
					return nil, err
				}
				return queryBatch(c, f, points)
			},
		},
		&decl.Func{
			Name: "Oracle:tabulate", Summary: "Asks every point once, and gives the same function as a table.",
			Options: []decl.Param{decl.Threads}, Returns: "gl.Oracle",
			Run: func(c *decl.Call) (any, error) {
				f := decl.Self[*oracle.Oracle](c)
				table, err := f.Tabulate(c.Context())
				if err != nil {
					return nil, err
				}
				return labels.With(oracle.FromTable(table).WithNames(f.Names()), labels.Of(f)), nil
			},
		},
		&decl.Func{
			Name: "Oracle:list", Summary: "Lists every value, as gl.oracle.table takes them.", Returns: "number[]|number[][]", Run: listValues,
		},
		&decl.Func{
			Name: "Oracle:poly", Summary: "Asks every point, and gives the polynomial with those values: the algebraic normal form.",
			Returns: "gl.Poly", Run: normalForm,
		},
	)
}

func tableOracle(c *decl.Call) (any, error) {
	entries := c.List("entries")
	s, err := tableSpace(c.Int("p"), len(entries))
	if err != nil {
		return nil, err
	}
	if c.Has("n") && c.Int("n") != s.N() {
		return nil, fmt.Errorf("got %d values, which make a table in %d variables, not n = %d", len(entries), s.N(), c.Int("n"))
	}
	read := fieldTable
	switch c.String("values") {
	case "real":
		read = realTable
	case "complex":
		read = complexTable
	}
	table, err := read(s, entries)
	if err != nil {
		return nil, err
	}
	return oracle.FromTable(table), nil
}

func fieldTable(s field.Space, entries []lua.LValue) (*oracle.Table, error) {
	values, residue := make([]uint8, len(entries)), decl.Int(0, int64(s.P()-1))
	for i, v := range entries {
		if err := residue.Check(v); err != nil {
			return nil, fmt.Errorf(`entry %d: %w; say p if it is not %d, or values = "complex" for signs and phases, or "real"`, i+1, err, s.P())
		}
		values[i] = uint8(v.(lua.LNumber))
	}
	return oracle.NewTable(s, values)
}

func complexTable(s field.Space, entries []lua.LValue) (*oracle.Table, error) {
	return oracle.NewComplexTable(s, complexEntries(entries))
}

func complexEntries(entries []lua.LValue) []complex128 {
	phases := make([]complex128, len(entries))
	for i, v := range entries {
		phases[i], _ = convert.ToComplex(v, lua.LNil) // convert.Complex has checked it
	}
	return phases
}

func execOracle(c *decl.Call, s field.Space) (any, error) {
	f, program, err := oracle.Exec(oracle.ExecSettings{Space: s, Command: c.String("command"), Real: c.String("values") == "real", Bound: c.Float("bound"),
		Complex: c.String("values") == "complex", Timeout: duration(c, "timeout"), Processes: c.Int("processes"), Stderr: host.Stderr(c.L)})
	if err != nil {
		return nil, err
	}
	return f, sessionOf(c.L).adopt(f, program)
}

func queryMethod(name string) *decl.Func {
	return &decl.Func{Name: name, Summary: "Gives the value at a point: an integer from 0 to p - 1, a real value, or a real and an imaginary part.",
		Params: []decl.Param{pointParam("x", "the point")}, Returns: "number, number?",
		Run: func(c *decl.Call) (any, error) { return queryPoint(c, decl.Self[*oracle.Oracle](c)) }}
}

func queryPoint(c *decl.Call, f *oracle.Oracle) (any, error) {
	x, err := convert.Vector(c, "x", f.Space())
	if err != nil {
		return nil, err
	}
	points := field.NewMatrix(f.Space(), 0).Append(x)
	if f.IsField() {
		var v [1]uint8
		err := f.Values(c.Context(), v[:], points)
		return v[0], err
	}
	var z [1]complex128
	err = f.Phases(c.Context(), z[:], points)
	if f.IsReal() {
		return real(z[0]), err
	}
	return decl.Multi{real(z[0]), imag(z[0])}, err
}

func queryBatch(c *decl.Call, f *oracle.Oracle, points field.Points) (any, error) {
	if f.IsField() {
		values := make([]uint8, points.Rows())
		return values, f.Values(c.Context(), values, points)
	}
	phases := make([]complex128, points.Rows())
	err := f.Phases(c.Context(), phases, points)
	return listedPhases(f, phases), err
}

func complexPairs(phases []complex128) [][2]float64 {
	pairs := make([][2]float64, len(phases))
	for i, z := range phases {
		pairs[i] = [2]float64{real(z), imag(z)}
	}
	return pairs
}

// listableTable tabulates f, if a Lua list can hold that many entries.
func listableTable(c *decl.Call, f *oracle.Oracle) (*oracle.Table, error) {
	if err := convert.CheckListable(f.Space()); err != nil {
		return nil, err
	}
	return f.Tabulate(c.Context())
}

func listValues(c *decl.Call) (any, error) {
	f := decl.Self[*oracle.Oracle](c)
	table, err := listableTable(c, f)
	if err != nil {
		return nil, err
	}
	if f.IsField() {
		return table.Values(), nil
	}
	return listedPhases(f, table.Phases()), nil
}

func normalForm(c *decl.Call) (any, error) {
	f := decl.Self[*oracle.Oracle](c)
	if !f.IsField() {
		return nil, errors.New("the oracle has real or complex values, not values in F_p; gl.find fits a phase to it")
	}
	table, err := f.Tabulate(c.Context())
	if err != nil {
		return nil, err
	}
	poly, err := table.Poly()
	if err != nil {
		return nil, err
	}
	return variablesOf(f).name(poly), nil
}

// oracleType takes an Oracle, and tells how to make one of what is often given in its place.
var oracleType = func() decl.Type {
	makers := map[string]string{"Poly": "poly", "function": "new", "table": "table", "string": "file"}
	t := decl.Object("Oracle")
	t.Explain = func(v lua.LValue) string {
		if maker := makers[decl.TypeName(v)]; maker != "" {
			return decl.Describe(v) + "; gl.oracle." + maker + " makes one of it"
		}
		return decl.Describe(v)
	}
	return t
}()
