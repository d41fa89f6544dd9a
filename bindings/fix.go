package bindings

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/table"
	"github.com/cubicgl/cubicgl/field"
)

func init() {
	decl.Register(&decl.Extension{
		Funcs: []string{"gl.correlate", "gl.decode", "gl.decompose", "gl.find", "gl.gowers", "gl.spectrum"},
		Option: decl.Param{Name: "fix", Type: decl.String,
			Doc: `variables to hold, as in "x3=1,x9..x16=0"; figures are over the others, and answers keep the numbering`},
		Run: withFixed,
	})
}

// withFixed runs a function on the variables that are not held, and writes its
// answer in the original ones.
func withFixed(c *decl.Call, own func(*decl.Call) (any, error)) (any, error) {
	f := decl.Get[*oracle.Oracle](c, "f")
	if f == nil {
		return withFixedWord(c, own)
	}
	vars := variablesOf(f)
	subcube, err := fixOption(c, vars)
	if err != nil {
		return nil, err
	}
	held, err := restrictKeepingTable(c.Context(), f, subcube)
	if err != nil {
		return nil, err
	}
	if c.Replace("f", held); c.Has("poly") {
		poly, err := polyFor(c, f)
		if err == nil {
			poly, err = poly.Restrict(c.Context(), subcube)
		}
		if err != nil {
			return nil, err
		}
		c.Replace("poly", poly)
	}
	return renumbered(c, own, subcube, vars)
}

// withFixedWord is withFixed for a word of log-likelihood ratios.
func withFixedWord(c *decl.Call, own func(*decl.Call) (any, error)) (any, error) {
	word, err := wordArgument(c, "f")
	if err != nil {
		return nil, err
	}
	vars := variablesOf(word)
	subcube, err := fixOption(c, vars)
	if err != nil {
		return nil, err
	}
	c.Replace("f", &table.Word{Ratios: entriesOn(subcube, word.Ratios)})
	return renumbered(c, own, subcube, vars)
}

// entriesOn returns the entries of a table at the points of a flat.
func entriesOn[T any](flat field.Flat, entries []T) []T {
	size, _ := flat.Domain().Size()
	picked := make([]T, size)
	for i := range picked {
		picked[i] = entries[flat.At(i).Index()]
	}
	return picked
}

// fixOption returns the subcube of the option fix.
func fixOption(c *decl.Call, vars variables) (field.Flat, error) {
	subcube, err := parseFix(c.String("fix"), vars)
	if err != nil {
		return subcube, c.Errorf("fix", "%w", err)
	}
	return subcube, nil
}

// restrictKeepingTable restricts f to a flat. Part of a table is a table, and
// gets the exact answers that one does.
func restrictKeepingTable(ctx context.Context, f *oracle.Oracle, flat field.Flat) (*oracle.Oracle, error) {
	held, err := f.Restrict(flat)
	if err != nil || f.Table() == nil {
		return held, err
	}
	table, err := held.Tabulate(ctx)
	if err != nil {
		return nil, err
	}
	return oracle.FromTable(table), nil
}

// parseFix returns the subcube on which some variables have given values. Its
// coordinates are the other variables, in order.
func parseFix(text string, vars variables) (field.Flat, error) {
	s, finder, values := vars.space, vars.finder(), map[int]int{}
	for part := range strings.SplitSeq(text, ",") {
		first, last, value, err := parseHeld(part, s, finder)
		if err != nil {
			return field.Flat{}, fmt.Errorf("in '%s': %w; %s", strings.TrimSpace(part), err, finder.known())
		}
		for v := first; v <= last; v++ {
			if earlier, held := values[v]; held && earlier != value {
				return field.Flat{}, fmt.Errorf("%s is held at both %d and %d", vars.names.Name(v), earlier, value)
			}
			values[v] = value
		}
	}
	const maxEntries = 1 << 28 // of the subcube's basis
	switch free := s.N() - len(values); {
	case free == 0:
		return field.Flat{}, errors.New("it holds every variable")
	case free*s.N() > maxEntries:
		return field.Flat{}, fmt.Errorf("%d of %d variables are too many to leave free", free, s.N())
	}
	subcube, row := field.Flat{Offset: s.Zero(), Basis: field.NewMatrix(s, s.N()-len(values))}, 0
	for v := range s.N() {
		if value, held := values[v]; held {
			subcube.Offset.Set(v, value)
		} else {
			subcube.Basis.Row(row).Set(v, 1)
			row++
		}
	}
	return subcube, nil
}

// parseHeld reads "x3=1" or "x9..x16=0".
func parseHeld(part string, s field.Space, finder variableFinder) (first, last, value int, _ error) {
	variables, digits, found := strings.Cut(part, "=")
	if !found {
		return 0, 0, 0, errors.New("want VARIABLE=VALUE or FIRST..LAST=VALUE")
	}
	value, err := strconv.Atoi(strings.TrimSpace(digits))
	if err != nil || value < 0 || value >= s.P() {
		return 0, 0, 0, fmt.Errorf("want a value from 0 to %d", s.P()-1)
	}
	from, to, isRange := strings.Cut(variables, "..")
	if !isRange {
		to = from
	}
	var ends [2]int
	for i, name := range []string{strings.TrimSpace(from), strings.TrimSpace(to)} {
		if ends[i], err = finder.find(name); err != nil {
			return 0, 0, 0, err
		}
	}
	return min(ends[0], ends[1]), max(ends[0], ends[1]), value, nil
}

// renumbered runs a function whose answer is in a subcube's coordinates, and writes
// its polynomials and frequencies in the variables of the whole space.
func renumbered(c *decl.Call, run func(*decl.Call) (any, error), subcube field.Flat, vars variables) (any, error) {
	return rewriteAnswer(c, run, func(key, value lua.LValue) (lua.LValue, error) {
		digits, isTable := value.(*lua.LTable)
		switch poly, isPoly := decl.As[*field.Poly](value); {
		case isPoly && poly.Space() == subcube.Domain():
			projection := field.Flat{Offset: poly.Space().Zero(), Basis: subcube.Basis.T()}
			whole, err := poly.Restrict(context.Background(), projection)
			if err != nil {
				return nil, err
			}
			return decl.ToLua(c.L, vars.name(whole)), nil
		case isTable && key == lua.LString("frequency"):
			frequency := subcube.Domain().Zero()
			for i := range subcube.Dim() {
				frequency.Set(i, int(lua.LVAsNumber(digits.RawGetInt(i+1))))
			}
			return decl.ToLua(c.L, subcube.Basis.VecMul(frequency).Ints()), nil
		}
		return value, nil
	})
}
