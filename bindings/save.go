package bindings

import (
	"errors"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/table"
	"github.com/cubicgl/cubicgl/field"
)

func init() {
	one := decl.OneOf(decl.Object("Poly"), decl.Object("Oracle"))
	value := decl.Param{Name: "value", Type: decl.OneOf(one, decl.List(decl.Object("Poly")), decl.List(decl.Object("Oracle"))),
		Doc: "a polynomial, an oracle (which is asked every point), or a list of either"}
	formats := decl.Enum("text", "sage", "latex", "json", "bits", "hex", "csv", "npy", "packed")
	decl.Register(
		&decl.Func{
			Name: "gl.file.save", Summary: "Replaces a file, atomically, by polynomials or tables.",
			Doc: "A polynomial is written as `text`, `sage` (.sage), `latex` (.tex) or `json` (.json, .jsonl); a table as `bits`\n" +
				"(.bits, .txt), `hex`, `csv`, `npy` or `packed`, each also an extension. gl.file.read reads them all.",
			Example: "local path, P = os.tmpname(), gl.poly.parse(\"x1*x2 + x3\", {n = 8})\n" +
				"gl.file.save(path, P)\nassert(gl.poly.load(path) == P)\nos.remove(path)",
			Params:  []decl.Param{{Name: "path", Type: decl.String, Doc: "the file"}, value},
			Options: []decl.Param{{Name: "format", Type: formats, Doc: "taken from the extension if absent"}},
			Run: func(c *decl.Call) (any, error) {
				polys, tables, err := toStore(c)
				switch {
				case err != nil:
					return nil, err
				case polys != nil:
					return nil, table.SavePolys(c.Context(), c.String("path"), c.String("format"), polys...)
				}
				return nil, table.SaveTables(c.Context(), c.String("path"), c.String("format"), tables...)
			},
		},
		&decl.Func{
			Name: "gl.file.text", Summary: "Gives what gl.file.save would write, as a string.",
			Example: "assert(gl.file.text(gl.oracle.table{0, 0, 0, 1, 0, 1, 1, 1}, \"hex\") == \"e8\\n\")",
			Params:  []decl.Param{value, {Name: "format", Type: formats, Doc: "the format"}}, Returns: "string",
			Run: func(c *decl.Call) (any, error) {
				var text strings.Builder
				polys, tables, err := toStore(c)
				if polys != nil {
					err = table.WritePolys(c.Context(), &text, c.String("format"), polys...)
				} else if err == nil {
					err = table.WriteTables(c.Context(), &text, c.String("format"), tables...)
				}
				return text.String(), err
			},
		},
	)
}

// toStore returns the argument value as polynomials, or else as tables.
func toStore(c *decl.Call) (polys []*field.Poly, tables []*oracle.Table, err error) {
	values := []lua.LValue{c.Value("value")}
	if list, ok := values[0].(*lua.LTable); ok {
		values, _ = decl.Entries(list)
	}
	if len(values) == 0 {
		return nil, nil, errors.New("the list is empty: there is nothing to write")
	}
	for _, v := range values {
		if g, ok := decl.As[*field.Poly](v); ok {
			polys = append(polys, g)
			continue
		}
		f, _ := decl.As[*oracle.Oracle](v)
		t, err := f.Tabulate(c.Context())
		if err != nil {
			return nil, nil, err
		}
		tables = append(tables, t)
	}
	return polys, tables, nil
}
