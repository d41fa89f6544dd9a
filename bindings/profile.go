package bindings

import (
	"context"
	"errors"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/sbox"
	"github.com/cubicgl/cubicgl/field"
)

var orderResult = &decl.Result{Name: "Nonlinearity", Summary: "The least distance from a non-zero component to the polynomials of some degree.",
	Fields: []decl.Field{
		{Name: "order", Type: "integer", Doc: "the highest degree of the polynomials"},
		{Name: "distance", Type: "integer", Doc: "some polynomial is this near"},
		{Name: "lower_bound", Type: "integer", Doc: "it is proved that none is nearer than this"},
		{Name: "optimal", Type: "boolean", Doc: "whether lower_bound equals distance"},
	}}

var omissionResult = &decl.Result{Name: "Omission", Summary: "A figure that a profile leaves out.",
	Fields: []decl.Field{
		{Name: "figure", Type: "string", Doc: "the name of its field"},
		{Name: "order", Type: "integer", Optional: true, Doc: "of nonlinearities, the first that is missing"},
		{Name: "reason", Type: "string", Doc: "why it does not apply, or what it would cost"},
	}}

var profileResult = &decl.Result{Name: "ProfileResult", Summary: "The standard criteria of a Boolean function or S-box; docs/profile.md defines them.",
	Fields: []decl.Field{
		{Name: "p", Type: "integer", Doc: "the prime"},
		{Name: "inputs", Type: "integer", Doc: "the number of input digits"},
		{Name: "outputs", Type: "integer", Doc: "the number of output digits"},
		{Name: "balanced", Type: "boolean", Doc: "whether every output is taken equally often"},
		{Name: "bijective", Type: "boolean", Doc: "whether the box is a permutation"},
		{Name: "weight", Type: "integer?", Doc: "for one output, the number of values that are not 0"},
		{Name: "degree", Type: "integer?", Doc: "the greatest algebraic degree of a component"},
		{Name: "min_degree", Type: "integer?", Doc: "the least of a non-zero component"},
		{Name: "anf", Type: "gl.Poly[]?", Doc: "the algebraic normal form of each output, lowest first"},
		{Name: "nonlinearity", Type: "integer?", Doc: "the least distance from a non-zero component to an affine function, proved"},
		{Name: "nonlinearities", Type: "gl.Nonlinearity[]", Doc: "that of each order below the degree, from 1 to as far as is quick"},
		{Name: "correlation_immunity", Type: "integer?", Doc: "how many inputs can be fixed without changing the distribution of the output"},
		{Name: "algebraic_immunity", Type: "integer?", Doc: "the least degree of an annihilator of a non-zero component or its complement"},
		{Name: "graph_immunity", Type: "integer?", Doc: "the least degree of an equation between inputs and outputs"},
		{Name: "graph_equations", Type: "integer?", Doc: "the number of independent equations of that degree"},
		{Name: "differential_uniformity", Type: "integer?", Doc: "the greatest entry of the difference table, row 0 aside"},
		{Name: "boomerang_uniformity", Type: "integer?", Doc: "the greatest entry of the boomerang table, row 0 and column 0 aside"},
		{Name: "linear_branch_number", Type: "integer?", Doc: "the least total weight of two masks that correlate, not both 0"},
		{Name: "differential_branch_number", Type: "integer?", Doc: "the least total weight of a non-zero difference and one that it leads to"},
		{Name: "omitted", Type: "gl.Omission[]", Doc: "the criteria that are nil, each with its reason"},
		{Name: "table", Type: "integer[][]", Optional: true, Doc: "the table asked for, unless it was saved: `table[a + 1][b + 1]`"},
		{Name: "queries", Type: "integer", Doc: "the number of entries of the box"},
		decl.SeedField,
		{Name: "status", Type: `"found"|"interrupted"`, Doc: "whether the work ran to its end"},
	}}

func init() {
	decl.Register(orderResult, omissionResult, profileResult, &decl.Func{
		Name: "gl.profile", Summary: "Gives the standard criteria of a Boolean function or S-box.",
		Doc: "The box may be non-square, non-bijective, or over an odd prime. A figure that does not apply, or would cost too much,\n" +
			"is nil, and `omitted` says why. Stopped by Ctrl-C, it leaves what is done in `gl.partial()`.",
		Example: "local r = gl.profile({12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2}, {table = \"ddt\"})\n" +
			"assert(r.nonlinearity == 4 and r.differential_uniformity == 4 and r.table[1][1] == 16)",
		Params: []decl.Param{boxParam},
		Options: []decl.Param{
			{Name: "table", Type: decl.Enum("ddt", "lat", "bct"), Doc: "also make the difference, linear or boomerang table"},
			{Name: "out", Type: fileName, Doc: "a file to replace by that table: `.csv`, or a heat map as `.png`, `.svg` or `.pdf`"},
			{Name: "effort", Type: decl.Positive, Doc: "scales the cost beyond which a figure is left out; 1 if absent"},
			{Name: "fix", Type: decl.String, Doc: `inputs to hold, as in "x3=1,x5..x8=0"; the box is then that of the others, and anf keeps the numbering`},
			boxPrime, boxOutputs, decl.Seed, decl.Threads, decl.MaxQueries,
		},
		Returns: "gl.ProfileResult", Run: profileBox,
	})
}

func profileBox(c *decl.Call) (any, error) {
	if c.Has("fix") {
		return profileHeld(c)
	}
	box, names, err := readBox(c)
	if err != nil {
		return nil, err
	}
	return profileOf(c, box, names)
}

// profileHeld profiles the box of the inputs that are not held, and writes its normal form in the original ones.
func profileHeld(c *decl.Call) (any, error) {
	box, subcube, vars, err := readHeldBox(c)
	if err != nil {
		return nil, err
	}
	return renumbered(c, func(c *decl.Call) (any, error) { return profileOf(c, box, field.Names{}) }, subcube, vars)
}

// readHeldBox returns the argument box on the subcube of the option fix. An oracle
// is asked only there, so it may have any number of inputs.
func readHeldBox(c *decl.Call) (box sbox.Box, subcube field.Flat, vars variables, err error) {
	if source, ok := decl.As[hasVariables](c.Value("box")); ok {
		vars = variablesOf(source)
	}
	f, isOracle := decl.As[*oracle.Oracle](c.Value("box"))
	if !isOracle {
		if box, _, err = readBox(c); err != nil {
			return box, subcube, vars, err
		}
		vars.space = box.Inputs
	}
	if subcube, err = fixOption(c, vars); err != nil {
		return box, subcube, vars, err
	}
	if !isOracle {
		return sbox.Box{Inputs: subcube.Domain(), Outputs: box.Outputs, Entries: entriesOn(subcube, box.Entries)}, subcube, vars, nil
	}
	if f, err = f.Restrict(subcube); err == nil {
		c.Replace("box", f)
		box, _, err = readBox(c)
	}
	return box, subcube, vars, err
}

// profileOf returns what is done beside the error of a cancelled context.
func profileOf(c *decl.Call, box sbox.Box, names field.Names) (any, error) {
	rows, err := boxTable(c, box)
	if err != nil {
		return nil, err
	}
	criteria, err := sbox.Profile(c.Context(), box, sbox.ProfileSettings{Seed: c.Seed(), Effort: c.Float("effort")})
	if err != nil && !errors.Is(err, context.Canceled) {
		return nil, err
	}
	v := criteriaValues(criteria, names)
	v["p"], v["inputs"], v["outputs"], v["queries"] = box.Inputs.P(), box.Inputs.N(), box.Outputs, len(box.Entries)
	v["weight"], v["table"] = orNil(countNonZero(box.Entries), box.Outputs == 1), orNil(rows, rows != nil)
	v["seed"], v["status"] = c.Seed(), endStatus(err, false)
	return profileResult.New(v), err
}

func countNonZero(entries []uint64) (count uint64) {
	for _, entry := range entries {
		count += min(entry, 1)
	}
	return count
}

func criteriaValues(c sbox.Criteria, names field.Names) decl.Values {
	v := decl.Values{"balanced": c.Balanced, "bijective": c.Bijective}
	var omitted, orders []decl.Record
	add := func(name string, f sbox.Figure) {
		if v[name] = orNil(f.Value, f.Omitted == ""); f.Omitted != "" {
			omitted = append(omitted, omissionResult.New(decl.Values{"figure": name, "reason": f.Omitted}))
		}
	}
	add("degree", c.Degree)
	add("min_degree", c.MinDegree)
	add("anf", sbox.Figure{Omitted: c.Degree.Omitted})
	for i, poly := range c.ANF {
		c.ANF[i] = poly.WithNames(names)
	}
	v["anf"] = orNil(c.ANF, c.ANF != nil)

	first := c.Nonlinearities[0]
	if first.LowerBound < first.Distance {
		first.Omitted = "it is not proved; nonlinearities has its bounds"
	}
	add("nonlinearity", sbox.Figure{Value: first.Distance, Omitted: first.Omitted})
	for _, nl := range c.Nonlinearities {
		if nl.Omitted == "" {
			orders = append(orders, orderResult.New(decl.Values{"order": nl.Order, "distance": nl.Distance,
				"lower_bound": nl.LowerBound, "optimal": nl.LowerBound == nl.Distance}))
		} else {
			omitted = append(omitted, omissionResult.New(decl.Values{"figure": "nonlinearities", "order": nl.Order, "reason": nl.Omitted}))
		}
	}
	add("correlation_immunity", c.CorrelationImmunity)
	add("algebraic_immunity", c.AlgebraicImmunity)
	add("graph_immunity", c.GraphImmunity)
	add("graph_equations", c.GraphEquations)
	add("differential_uniformity", c.DifferentialUniformity)
	add("boomerang_uniformity", c.BoomerangUniformity)
	add("linear_branch_number", c.LinearBranchNumber)
	add("differential_branch_number", c.DifferentialBranchNumber)
	v["nonlinearities"], v["omitted"] = orders, omitted
	return v
}
