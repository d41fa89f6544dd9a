package bindings

import (
	"context"
	"errors"
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/sbox"
	"github.com/cubicgl/cubicgl/core/table"
	"github.com/cubicgl/cubicgl/field"
)

var componentResult = &decl.Result{Name: "Component", Summary: "A linear combination of an S-box's outputs, and its nearest polynomial.",
	Fields: []decl.Field{
		{Name: "mask", Type: "integer", Doc: "its base-p digits, lowest first, are the weights of the outputs"},
		{Name: "degree", Type: "integer", Doc: "the algebraic degree of the component itself"},
		{Name: "distance", Type: "integer", Doc: "from the component to poly", Scale: "the number of points where the component and poly differ"},
		{Name: "lower_bound", Type: "integer", Doc: "it is proved that no polynomial is nearer than this"},
		{Name: "optimal", Type: "boolean", Doc: "whether lower_bound equals distance"},
		{Name: "poly", Type: "gl.Poly", Doc: "the nearest polynomial found"},
	}}

var sboxResult = &decl.Result{Name: "SBoxResult", Summary: "An S-box's distance from the polynomials of some degree.",
	Fields: []decl.Field{
		{Name: "p", Type: "integer", Doc: "the prime"},
		{Name: "inputs", Type: "integer", Doc: "the number of input digits"},
		{Name: "outputs", Type: "integer", Doc: "the number of output digits"},
		{Name: "bijective", Type: "boolean", Doc: "whether the box is a permutation"},
		{Name: "degree", Type: "integer", Doc: "the greatest among the components", Scale: "the algebraic degree of the box"},
		{Name: "min_degree", Type: "integer", Doc: "the least algebraic degree of a non-zero component"},
		{Name: "distance", Type: "integer?", Doc: "the least among the components listed", Scale: "a number of points; the least of any component"},
		{Name: "lower_bound", Type: "integer", Doc: "it is proved that no component has a smaller distance"},
		{Name: "optimal", Type: "boolean", Doc: "whether the distance of every component is proved"},
		{Name: "components", Type: "gl.Component[]", Doc: "the non-zero components, by increasing mask"},
		{Name: "missing", Type: "integer", Optional: true, Doc: "how many components were not reached before the search was cut short"},
		{Name: "queries", Type: "integer", Doc: "the number of entries of the box"},
		decl.SeedField,
		{Name: "status", Type: `"found"|"time_limit"|"interrupted"`, Doc: "whether the search ran to its end, or what cut it short"},
	}}

// The parameter and options that readBox reads.
var (
	boxParam = decl.Param{Name: "box", Type: decl.OneOf(decl.List(decl.Int(0, decl.MaxExact)), decl.Object("FileFunction"), decl.Object("Oracle")),
		Doc: "the p^n entries from that of the origin on, a function from gl.file.read, or an oracle as a box of one output"}
	boxPrime   = decl.Param{Name: "p", Type: decl.Int(2, field.MaxPrime), Doc: "for a list: the prime; 2 if absent"}
	boxOutputs = decl.Param{Name: "outputs", Type: decl.Int(1, 64), Doc: "for a list: the number of output digits; found from the largest entry if absent"}
)

// maxBoxEntries is the most that package sbox takes for any purpose.
const maxBoxEntries = 1 << 24

func init() {
	decl.Register(componentResult, sboxResult, &decl.Func{
		Name: "gl.sbox", Summary: "Finds the nearest polynomial to every non-zero component of an S-box.",
		Doc: "The box may be non-square, non-bijective, or over an odd prime. It has at most 2^20 entries and 2^16 masks, and\n" +
			"their product is at most 2^32. Stopped by Ctrl-C, it leaves what is done in `gl.partial()`.",
		Example: "local present = {12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2}\n" +
			"assert(gl.sbox(present, {degree = 1}).distance == 4)",
		Params: []decl.Param{boxParam},
		Options: []decl.Param{
			degreeOption("the highest degree of the polynomials: up to 3, or 4 over F_2; any if exact"),
			{Name: "exact", Type: decl.Bool, Default: lua.LFalse, Doc: "prove every distance"},
			{Name: "time_limit", Type: seconds, Doc: "the seconds for the whole box, which its components share"},
			{Name: "effort", Type: decl.Positive, Doc: "scales the time of the heuristic search; 1 if absent"},
			boxPrime, boxOutputs, decl.Seed, decl.Threads, decl.MaxQueries,
		},
		Returns: "gl.SBoxResult", Run: analyzeBox,
	})
}

func analyzeBox(c *decl.Call) (any, error) {
	box, names, err := readBox(c)
	if err != nil {
		return nil, err
	}
	report, err := sbox.Analyze(c.Context(), box, tableSettings(c))
	if len(report.Components)+report.Missing == 0 {
		return nil, err
	}
	values := boxValues(box, report, names)
	values["seed"], values["status"] = c.Seed(), endStatus(err, report.Missing > 0 || c.Bool("exact") && !report.Optimal)
	return sboxResult.New(values), err
}

// endStatus says whether a search ran to its end, or what cut it short.
func endStatus(err error, timedOut bool) lift.Status {
	switch {
	case errors.Is(err, context.Canceled):
		return lift.Interrupted
	case timedOut:
		return lift.TimeLimit
	}
	return lift.Found
}

// readBox returns the argument box, and the names of its variables.
func readBox(c *decl.Call) (box sbox.Box, names field.Names, err error) {
	source, ok := decl.As[hasVariables](c.Value("box"))
	if !ok {
		if box, err = listBox(c); err == nil {
			err = checkBoxSize(c, box.Inputs)
		}
		return box, names, err
	}
	if c.Has("p") || c.Has("outputs") {
		return box, names, errors.New("p and outputs describe a list; for a file's function, give p and outputs to gl.file.read")
	}
	if err := checkBoxSize(c, source.Space()); err != nil {
		return box, names, err
	}
	switch f := source.(type) {
	case *oracle.Oracle:
		box, err = oracleBox(c, f)
	case *table.Function:
		box = sbox.Box{Inputs: f.Space(), Outputs: f.Outputs()}
		box.Entries, err = f.Entries()
	}
	return box, source.Names(), err
}

func checkBoxSize(c *decl.Call, inputs field.Space) error {
	if !inputs.SizeAtMost(maxBoxEntries) {
		return fmt.Errorf("an S-box on %v is past the limit of 2^24 entries", inputs)
	}
	size, _ := inputs.Size()
	return checkWholeRead(c, size)
}

// checkWholeRead refuses a budget of queries that is too small to read so many entries.
func checkWholeRead(c *decl.Call, size int) error {
	if c.Has("max_queries") && c.MaxQueries() < int64(size) {
		return c.Errorf("max_queries", "all %d entries must be read", size)
	}
	return nil
}

func listBox(c *decl.Call) (box sbox.Box, err error) {
	p := max(c.Int("p"), 2)
	for _, entry := range c.List("box") {
		box.Entries = append(box.Entries, uint64(entry.(lua.LNumber)))
	}
	if box.Inputs, err = tableSpace(p, len(box.Entries)); err != nil {
		return box, err
	}
	if box.Outputs = c.Int("outputs"); box.Outputs == 0 {
		for largest := max(slices.Max(box.Entries), 1); largest > 0; largest /= uint64(p) {
			box.Outputs++
		}
	}
	return box, nil
}

func oracleBox(c *decl.Call, f *oracle.Oracle) (sbox.Box, error) {
	if !f.IsField() {
		return sbox.Box{}, errors.New("an S-box needs values in F_p, but the oracle's are not")
	}
	values, err := f.Tabulate(c.Context())
	if err != nil {
		return sbox.Box{}, err
	}
	box := sbox.Box{Inputs: f.Space(), Outputs: 1, Entries: make([]uint64, values.Len())}
	for i, v := range values.Values() {
		box.Entries[i] = uint64(v)
	}
	return box, nil
}

func boxValues(box sbox.Box, r sbox.Report, names field.Names) decl.Values {
	components := make([]decl.Record, len(r.Components))
	for i, c := range r.Components {
		components[i] = componentResult.New(decl.Values{"mask": c.Mask, "degree": c.Degree, "distance": c.Distance,
			"lower_bound": c.LowerBound, "optimal": c.Optimal, "poly": c.Poly.WithNames(names)})
	}
	return decl.Values{"p": box.Inputs.P(), "inputs": box.Inputs.N(), "outputs": box.Outputs, "bijective": r.Bijective,
		"degree": r.MaxDegree, "min_degree": r.MinDegree, "distance": orNil(r.Distance, len(components) > 0),
		"lower_bound": r.LowerBound, "optimal": r.Optimal, "components": components, "missing": orNil(r.Missing, r.Missing > 0),
		"queries": len(box.Entries)}
}
