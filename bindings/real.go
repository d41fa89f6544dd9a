package bindings

import (
	"context"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/where"
)

var boundOption = decl.Param{Name: "bound", Type: decl.Positive,
	Doc: "the largest modulus of a real or complex value; if absent, 1 for complex values, and for real ones the largest seen"}

// toReal reads a real value, which may come as a complex one with no imaginary part.
func toReal(z complex128) (float64, error) {
	if imag(z) != 0 {
		return 0, fmt.Errorf(`the value has the imaginary part %g; for such values, say values = "complex"`, imag(z))
	}
	return real(z), oracle.CheckReal(real(z))
}

func realTable(s field.Space, entries []lua.LValue) (*oracle.Table, error) {
	values := make([]float64, len(entries))
	for i, z := range complexEntries(entries) {
		var err error
		if values[i], err = toReal(z); err != nil {
			return nil, fmt.Errorf("entry %d: %w", i+1, err)
		}
	}
	return oracle.NewRealTable(s, values)
}

func (o *luaOracle) reals(ctx context.Context, dst []float64, points field.Points) error {
	phases := make([]complex128, len(dst))
	err := o.phases(ctx, phases, points)
	for i := 0; i < len(dst) && err == nil; i++ {
		if dst[i], err = toReal(phases[i]); err != nil {
			err = where.Point(points.Row(i), err)
		}
	}
	return err
}

// listedPhases returns the phases of f as Lua lists them: numbers if f is real,
// and else pairs.
func listedPhases(f *oracle.Oracle, phases []complex128) any {
	if !f.IsReal() {
		return complexPairs(phases)
	}
	values := make([]float64, len(phases))
	for i, z := range phases {
		values[i] = real(z)
	}
	return values
}
