package bindings

import (
	"errors"
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/table"
	"github.com/cubicgl/cubicgl/field"
)

var readingResult = &decl.Result{Name: "Reading", Summary: "How a function was read from its file.",
	Fields: []decl.Field{
		{Name: "format", Type: "string", Doc: "the format"},
		{Name: "p", Type: "integer", Doc: "the prime"},
		{Name: "n", Type: "integer", Doc: "the number of variables"},
		{Name: "outputs", Type: "integer", Doc: "the number of output digits"},
		{Name: "order", Type: `"lsb"|"msb"`, Doc: "which end of an index is x1"},
		{Name: "values", Type: `"field"|"signs"|"real"|"complex"`, Doc: "what the entries stand for"},
		{Name: "component", Type: "integer", Doc: "the mask that was chosen", Optional: true},
		{Name: "notes", Type: "string[]", Doc: "the choices made beyond the format's convention"},
		{Name: "text", Type: "string", Doc: "all of this in one line"},
	}}

var (
	pathToRead = []decl.Param{{Name: "path", Type: decl.String, Doc: "the file, or `-` for standard input"}}
	maskParam  = decl.Param{Name: "component", Type: decl.Int(1, decl.MaxExact), Optional: true,
		Doc: "the sum of the outputs, each times its base-p digit of this mask; needed if there are several"}

	// spaceOptions are left to the file unless they are given.
	spaceOptions = []decl.Param{
		{Name: "p", Type: decl.Int(2, field.MaxPrime), Doc: "the prime; 2 unless the file states another"},
		{Name: "n", Type: decl.Int(1, field.MaxDim), Doc: "the number of variables; found from the file if absent"},
	}
	readOptions = slices.Concat(spaceOptions, []decl.Param{
		{Name: "format", Type: decl.Enum(table.Formats()...), Doc: "found from the content and the extension if absent"},
		{Name: "order", Type: decl.Enum("lsb", "msb"), Doc: "whether x1 is the lowest digit of an index, or the highest"},
		{Name: "base", Type: decl.Int(2, 36), Doc: "the base of entries that do not state one"},
		{Name: "outputs", Type: decl.Int(1, 64), Doc: "the number of output digits; found from the largest entry if absent"},
		{Name: "values", Type: decl.Enum("field", "real", "complex", "amplitudes"),
			Doc: "whether the entries lie in F_p, are real, lie in the unit disc, or are complex of any size"},
		{Name: "name", Type: decl.String, Doc: "read only the table of this name, or at this place from 1"},
		{Name: "modulus", Type: decl.String, Doc: "of GF(2^n), for a univariate polynomial: `x^6+x+1` or `0x43`; the file's or the Conway polynomial if absent"},
	})
	indexOption = decl.Param{Name: "index", Type: decl.OneOf(decl.Int(1, decl.MaxExact), decl.String),
		Doc: "which function, if the file holds several: its place from 1, or its name"}
)

func init() {
	type property = decl.Property[*table.Function]
	decl.Register(
		&decl.Module{Name: "gl.file", Summary: "Truth tables, S-boxes and polynomials in files. docs/formats.md lists the formats."},
		readingResult,
		&decl.Class[*table.Function]{
			Name:    "FileFunction",
			Summary: "One function or S-box of a file. It prints how it was read.",
			Properties: spaceProperties(
				property{Name: "outputs", Type: "integer", Doc: "the number of output digits", Get: func(f *table.Function) any { return f.Outputs() }},
				property{Name: "name", Type: "string?", Doc: "what the file calls it", Get: func(f *table.Function) any {
					if f.Name == "" {
						return nil
					}
					return f.Name
				}},
				property{Name: "polys", Type: "gl.Poly[]", Doc: "the polynomial of each output, lowest first; none if the file held a table",
					Get: func(f *table.Function) any { return append([]*field.Poly{}, f.Polys()...) }},
			),
		},
		&decl.Func{
			Name: "gl.file.read", Summary: "Reads every function or S-box of a file, in order.",
			Doc:    "A file with two plausible readings is an error, which names the flag that settles it: `--format` is the option `format`.",
			Params: pathToRead,
			Options: append(slices.Clip(readOptions),
				decl.Param{Name: "sbox", Type: decl.Bool, Doc: "expect an S-box: hex digits that are a permutation are read as one"}),
			Returns: "gl.FileFunction[]",
			Run:     func(c *decl.Call) (any, error) { return readFile(c) },
		},
		&decl.Func{
			Name: "gl.oracle.file", Summary: "Makes the oracle of the function in a file.",
			Doc:    "The oracle prints how the file was read. A polynomial on more than 2^20 points stays a black box.",
			Params: pathToRead, Options: append(slices.Clip(readOptions), maskParam, indexOption), Returns: "gl.Oracle",
			Run: func(c *decl.Call) (any, error) {
				f, err := readOne(c)
				if err != nil {
					return nil, err
				}
				return f.Component(uint64(c.Int64("component")))
			},
		},
		&decl.Func{
			Name: "gl.poly.load", Summary: "Reads the polynomial in a file, as gl.file.save or --out wrote it or as algebraic normal form.",
			Params: pathToRead, Options: append(slices.Clip(spaceOptions), indexOption), Returns: "gl.Poly", Run: loadPoly,
		},
		&decl.Func{
			Name: "FileFunction:component", Summary: "Makes the oracle of the function, or of one component of an S-box.",
			Params: []decl.Param{maskParam}, Returns: "gl.Oracle",
			Run: func(c *decl.Call) (any, error) {
				return decl.Self[*table.Function](c).Component(uint64(c.Int64("component")))
			},
		},
		&decl.Func{
			Name: "FileFunction:reading", Summary: "States how the function, or one component of it, was read.",
			Params: []decl.Param{maskParam}, Returns: "gl.Reading",
			Run: func(c *decl.Call) (any, error) {
				return readingRecord(decl.Self[*table.Function](c).Reading, c.Int64("component")), nil
			},
		},
		&decl.Func{
			Name: "FileFunction:entries", Summary: "Lists the entries, from that of the origin on; output j is base-p digit j of each.",
			Returns: "integer[]", Run: listEntries,
		},
	)
}

func readFile(c *decl.Call) ([]*table.Function, error) {
	return table.ReadFile(c.Context(), c.String("path"), fileOptions(c))
}

func fileOptions(c *decl.Call) table.Options {
	opts := table.Options{P: c.Int("p"), N: c.Int("n"), SBox: c.Has("sbox") && c.Bool("sbox")}
	for name, option := range map[string]*string{"format": &opts.Format, "order": &opts.Order, "values": &opts.Values,
		"name": &opts.Name, "modulus": &opts.Modulus} {
		if c.Has(name) {
			*option = c.String(name)
		}
	}
	for name, option := range map[string]*int{"base": &opts.Base, "outputs": &opts.Outputs} {
		if c.Has(name) {
			*option = c.Int(name)
		}
	}
	return opts
}

// readOne returns the function of a file that the option index names, or the only one.
func readOne(c *decl.Call) (*table.Function, error) {
	functions, err := readFile(c)
	if err != nil {
		return nil, err
	}
	path, at := c.String("path"), 0
	switch index := c.Value("index").(type) {
	case lua.LNumber:
		at = int(index) - 1
	case lua.LString:
		at = slices.IndexFunc(functions, func(f *table.Function) bool { return f.Name == string(index) })
	default:
		if len(functions) > 1 {
			return nil, fmt.Errorf("%s holds %d functions: choose one with the option index, or use gl.file.read", path, len(functions))
		}
	}
	if at < 0 || at >= len(functions) {
		return nil, fmt.Errorf("%s has no function %s among its %d", path, c.Value("index"), len(functions))
	}
	return functions[at], nil
}

func loadPoly(c *decl.Call) (any, error) {
	f, err := readOne(c)
	switch {
	case err != nil:
		return nil, err
	case f.Polys() == nil:
		return nil, fmt.Errorf("%s holds a table: gl.oracle.file(path):poly() gives its polynomial", c.String("path"))
	case f.Outputs() > 1:
		return nil, fmt.Errorf("%s holds %d outputs: gl.file.read(path)[1].polys lists them", c.String("path"), f.Outputs())
	}
	return f.Polys()[0], nil
}

func readingRecord(r table.Reading, component int64) decl.Record {
	values := decl.Values{"format": r.Format, "p": r.P, "n": r.N, "outputs": r.Outputs, "order": r.Order, "values": r.Values,
		"notes": append([]string{}, r.Notes...), "text": r.String()}
	if component > 0 {
		values["component"], values["text"] = component, fmt.Sprintf("%v; component %d", r, component)
	}
	return readingResult.New(values)
}

func listEntries(c *decl.Call) (any, error) {
	f := decl.Self[*table.Function](c)
	if err := convert.CheckListable(f.Space()); err != nil {
		return nil, err
	}
	entries, err := f.Entries()
	if err == nil && slices.Max(entries) > decl.MaxExact {
		err = errors.New("an entry is 2^53 or more, which a Lua number cannot hold exactly")
	}
	return entries, err
}
