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
		return nil, c.Errorf("fix", "it goes with a function, not with a word of likelihood ratios")
	}
	subcube, err := parseFix(c.String("fix"), f.Space(), f.Names())
	if err != nil {
		return nil, c.Errorf("fix", "%w", err)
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
	out, stopped := own(c)
	result, ok := decl.ToLua(c.L, out).(*lua.LTable)
	if !ok {
		return nil, stopped
	}
	r := renumbering{L: c.L, subcube: subcube, names: f.Names(), met: map[*lua.LTable]bool{}}
	if err := r.apply(result); err != nil {
		return nil, err
	}
	return result, stopped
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
func parseFix(text string, s field.Space, names field.Names) (field.Flat, error) {
	finder, values := newVariableFinder(names, s.N()), map[int]int{}
	for part := range strings.SplitSeq(text, ",") {
		first, last, value, err := parseHeld(part, s, finder)
		if err != nil {
			return field.Flat{}, fmt.Errorf("in '%s': %w; %s", strings.TrimSpace(part), err, finder.known())
		}
		for v := first; v <= last; v++ {
			if earlier, held := values[v]; held && earlier != value {
				return field.Flat{}, fmt.Errorf("%s is held at both %d and %d", names.Name(v), earlier, value)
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

// A renumbering writes the polynomials and frequencies of a result, which are in
// a subcube's coordinates, in the variables of the whole space.
type renumbering struct {
	L       *lua.LState
	subcube field.Flat
	names   field.Names
	met     map[*lua.LTable]bool
}

func (r renumbering) apply(t *lua.LTable) (err error) {
	r.met[t] = true
	for key, value := t.Next(lua.LNil); key != lua.LNil && err == nil; key, value = t.Next(key) {
		inner, isTable := value.(*lua.LTable)
		switch poly, isPoly := decl.As[*field.Poly](value); {
		case isPoly && poly.Space() == r.subcube.Domain():
			projection := field.Flat{Offset: poly.Space().Zero(), Basis: r.subcube.Basis.T()}
			if poly, err = poly.Restrict(context.Background(), projection); err == nil {
				t.RawSet(key, decl.ToLua(r.L, poly.WithNames(r.names)))
			}
		case isTable && key == lua.LString("frequency"):
			frequency := r.subcube.Domain().Zero()
			for i := range r.subcube.Dim() {
				frequency.Set(i, int(lua.LVAsNumber(inner.RawGetInt(i+1))))
			}
			t.RawSet(key, decl.ToLua(r.L, r.subcube.Basis.VecMul(frequency).Ints()))
		case isTable && !r.met[inner]:
			err = r.apply(inner)
		}
	}
	return err
}
