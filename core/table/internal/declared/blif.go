package declared

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/internal/memory"
)

// maxGates bounds the depth to which evaluation recurses.
const maxGates = 1 << 20

// A gate is a signal that BLIF defines by cubes over other signals.
type gate struct {
	at      text.Span
	inputs  []string
	cubes   []string
	offSet  bool     // the cubes are where the signal is 0
	table   []uint64 // once it is known
	visited bool
}

// A blif is one combinational model.
type blif struct {
	*reader
	inputs, outputs []string
	gates           map[string]*gate
	literals        int
}

// readBLIF reads the Berkeley Logic Interchange Format, by evaluating each gate on all points at once.
func (r *reader) readBLIF() (*reading.Function, error) {
	b := &blif{reader: r, gates: map[string]*gate{}}
	var last *gate
	var words []string
	for line := range r.Lines(0) {
		s, _, _ := strings.Cut(r.At(line), "#")
		s, continued := strings.CutSuffix(strings.TrimSpace(s), `\`)
		if words = append(words, strings.Fields(s)...); continued || s == "" {
			continue
		}
		var err error
		switch name, args := words[0], words[1:]; {
		case name == ".end":
			return b.evaluate()
		case name == ".inputs":
			b.inputs = append(b.inputs, args...)
		case name == ".outputs":
			b.outputs = append(b.outputs, args...)
		case name == ".names" && (len(args) == 0 || b.gates[args[len(args)-1]] != nil):
			err = errors.New(".names must end in a signal that no other defines")
		case name == ".names" && len(b.gates) == maxGates:
			err = fmt.Errorf("the model is past the limit of %d gates", maxGates)
		case name == ".names":
			last = &gate{at: line, inputs: args[:len(args)-1]}
			b.gates[args[len(args)-1]] = last
		case slices.Contains([]string{".latch", ".mlatch", ".subckt", ".gate", ".exdc", ".start_kiss", ".search"}, name):
			err = fmt.Errorf("%s is not supported: write a flat combinational model of .names alone, as ABC's strash and write_blif do", name)
		case name[0] != '.' && last != nil && !strings.HasPrefix(name, "```"):
			err = last.addCube(words)
			b.literals += len(last.inputs) + 1
		}
		if words = nil; err != nil {
			return nil, r.Errorf(line, "%w", err)
		}
	}
	return b.evaluate()
}

func (g *gate) addCube(words []string) error {
	cube, value := strings.Join(words[:len(words)-1], ""), words[len(words)-1]
	switch {
	case len(cube) != len(g.inputs) || strings.Trim(cube, "01-") != "" || value != "0" && value != "1":
		return fmt.Errorf("%.80q is not a cube of %d inputs and its value", strings.Join(words, " "), len(g.inputs))
	case g.cubes != nil && g.offSet != (value == "0"):
		return errors.New("the cubes of one signal have both the values 0 and 1")
	}
	g.cubes, g.offSet = append(g.cubes, cube), value == "0"
	return nil
}

func (b *blif) evaluate() (*reading.Function, error) {
	n := len(b.inputs)
	if n == 0 || len(b.outputs) == 0 {
		return nil, errors.New("a BLIF model needs .inputs and .outputs")
	}
	f, places, err := b.startCircuit(reading.BLIF, b.inputs, n, len(b.outputs))
	if err != nil {
		return nil, err
	}
	words := len(f.Bits[0])
	if b.literals > maxCircuitWork/words {
		return nil, fmt.Errorf("the gates are past the limit of %d steps", maxCircuitWork)
	}
	if err := memory.Check("evaluating the gates", 8*int64(words)*int64(len(b.gates)+n)); err != nil {
		return nil, err
	}
	for j, name := range b.inputs {
		if b.gates[name] != nil {
			return nil, fmt.Errorf("the input %.40q is listed twice, or is also a gate", name)
		}
		b.gates[name] = &gate{table: make([]uint64, words)}
		paint(b.gates[name].table, 1<<places[j], (1<<n-1)&^(1<<places[j]), false)
	}
	for j, name := range b.outputs {
		table, err := b.signal(name)
		if err != nil {
			return nil, err
		}
		for w, word := range table {
			f.Bits[j][w] = word & (1<<min(64, 1<<n) - 1)
		}
	}
	return b.finishCircuit(f, b.outputs)
}

// signal returns the table of a signal.
func (b *blif) signal(name string) ([]uint64, error) {
	g := b.gates[name]
	switch {
	case g == nil:
		return nil, fmt.Errorf("the signal %.40q is neither an input nor defined by .names", name)
	case g.table != nil:
		return g.table, b.Ctx.Err()
	case g.visited:
		return nil, b.Errorf(g.at, "the signal %.40q depends on itself", name)
	}
	g.visited = true
	inputs := make([][]uint64, len(g.inputs))
	for j, input := range g.inputs {
		var err error
		if inputs[j], err = b.signal(input); err != nil {
			return nil, err
		}
	}
	g.table = make([]uint64, len(b.gates[b.inputs[0]].table))
	for w := range g.table {
		for _, cube := range g.cubes {
			covered := ^uint64(0)
			for j, c := range []byte(cube) {
				if c == '1' {
					covered &= inputs[j][w]
				} else if c == '0' {
					covered &^= inputs[j][w]
				}
			}
			g.table[w] |= covered
		}
		if g.offSet {
			g.table[w] = ^g.table[w]
		}
	}
	return g.table, nil
}
