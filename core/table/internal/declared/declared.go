// Package declared reads the formats that a file declares by its first bytes or
// its keywords, or that only an option can name: there is nothing to guess in them.
package declared

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

type reader struct {
	reading.Request
	text.Source
}

var (
	plaKeyword  = text.Lazily(`(?m)^\s*\.[io][ \t]+\d`)
	blifKeyword = text.Lazily(`(?m)^\s*\.(?:inputs|names)[ \t]`)
)

// Text reads PLA, BLIF or stored polynomials. For any other text it returns nothing.
func Text(request reading.Request, raw string) ([]*reading.Function, error) {
	r, head := &reader{request, text.Source(raw)}, raw[:min(len(raw), 1<<14)]
	is := func(format string, recognised bool) bool { return r.Format == format || r.Format == "" && recognised }
	switch {
	case is(reading.PLA, r.Ext == ".pla" || plaKeyword().MatchString(head)):
		return reading.Single(r.readPLA())
	case is(reading.BLIF, r.Ext == ".blif" || blifKeyword().MatchString(head)):
		return reading.Single(r.readBLIF())
	case is(reading.JSON, strings.Contains(head, `{`) && (strings.Contains(raw, `"terms"`) || strings.Contains(raw, `"poly"`))):
		r.Source, _ = text.LanguageOf("", "").Strip(raw)
		if is(reading.JSON, strings.HasPrefix(strings.TrimLeft(string(r.Source), " \t\n["), "{")) {
			return r.readPolyJSON()
		}
	}
	return nil, nil
}

const (
	maxCircuitInputs = 28
	maxCircuitWork   = 1 << 30 // words that the cubes of a file may touch
)

// startCircuit returns the zero function of a PLA or a BLIF model, and the variable of each input.
func (r *reader) startCircuit(format string, names []string, inputs, outputs int) (*reading.Function, []int, error) {
	switch {
	case r.Prime != 2:
		return nil, nil, fmt.Errorf("a circuit is over F_2, not F_%d", r.Prime)
	case inputs > maxCircuitInputs || outputs > reading.MaxOutputs(2) || outputs<<inputs > reading.MaxImplied:
		return nil, nil, fmt.Errorf("%d outputs of %d inputs are past the limit of 64 outputs, %d inputs and %d bits", outputs, inputs, maxCircuitInputs, reading.MaxImplied)
	}
	space, err := r.Space(1 << inputs)
	if err != nil {
		return nil, nil, err
	}
	f := reading.NewFunction(space, outputs)
	if f.Format = format; len(names) != inputs {
		names = make([]string, inputs)
	}
	return f, sheet.NameInputs(f, names), nil
}

// finishCircuit puts the outputs in the order of the numbers in their names.
func (r *reader) finishCircuit(f *reading.Function, names []string) (*reading.Function, error) {
	if places, _, _ := sheet.Numbering(names); len(names) == len(f.Bits) {
		for j, plane := range slices.Clone(f.Bits) {
			f.Bits[places[j]] = plane
		}
	}
	if r.Order == reading.MSB {
		slices.Reverse(f.Bits)
	}
	return f, r.CheckOutputs(f)
}
