package declared

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
)

// A pla is the state of reading an Espresso file.
type pla struct {
	*reader
	inputs, outputs int
	kind            string
	inputNames      []string
	outputNames     []string
	promised, cubes int
	work            int
	place           []int // the variable of each input column
	on, off         *reading.Function
	ignored         []string
	pending         []byte // a cube that goes on in the next line
}

// readPLA reads Espresso's format: cubes are ORed, or XORed under ".type esop".
func (r *reader) readPLA() (*reading.Function, error) {
	p := &pla{reader: r, kind: "fd", promised: -1}
	for line := range r.Lines(0) {
		s, _, _ := strings.Cut(r.At(line), "#")
		var err error
		switch s = strings.TrimSpace(s); {
		case s == "" || strings.HasPrefix(s, "```"):
		case s == ".e" || s == ".end":
			return p.finish()
		case s[0] == '.':
			err = p.directive(strings.Fields(s))
		case p.inputs+p.outputs == 0 && strings.Trim(s, "01- \t") != "": // a title
		default:
			err = p.addText(s)
		}
		if err != nil {
			return nil, r.Errorf(line, "%w", err)
		}
	}
	return p.finish()
}

func (p *pla) directive(words []string) (err error) {
	name, args := words[0], words[1:]
	count := func(least, most int) (int, error) {
		v, err := strconv.Atoi(strings.Join(args, " "))
		if err != nil || v < least || v > most {
			return 0, fmt.Errorf("%s must be a number from %d to the limit of %d, not %.40q", name, least, most, strings.Join(args, " "))
		}
		return v, nil
	}
	if p.on != nil && slices.Contains([]string{".i", ".o", ".ilb", ".type"}, name) {
		return fmt.Errorf("%.40s must stand before the first cube", name)
	}
	switch name {
	case ".i":
		p.inputs, err = count(1, maxCircuitInputs)
	case ".o":
		p.outputs, err = count(1, reading.MaxOutputs(2))
	case ".p":
		p.promised, err = count(0, reading.MaxBytes)
	case ".ilb":
		p.inputNames = args
	case ".ob":
		p.outputNames = args
	case ".type":
		if p.kind = strings.ToLower(strings.Join(args, " ")); !slices.Contains([]string{"f", "fd", "fr", "fdr", "esop"}, p.kind) {
			err = fmt.Errorf(".type must be f, fd, fr, fdr or esop, not %.40q", p.kind)
		}
	case ".model", ".name":
	case ".mv", ".kiss", ".pair", ".symbolic", ".symbolic-output", ".label":
		err = fmt.Errorf("%s is for multiple-valued inputs, which are not supported", name)
	default: // such as .phase, which only tells Espresso how to work
		p.ignored = append(p.ignored, fmt.Sprintf("%.40s", name))
	}
	return err
}

// start makes the table, once the header is complete, unless that has been done.
func (p *pla) start() (err error) {
	if p.on != nil {
		return nil
	} else if p.inputs == 0 || p.outputs == 0 {
		return errors.New("a PLA needs .i and .o before its cubes")
	}
	if p.on, p.place, err = p.startCircuit(reading.PLA, p.inputNames, p.inputs, p.outputs); err == nil && strings.HasSuffix(p.kind, "r") {
		p.off = reading.NewFunction(p.on.Space, p.outputs)
	}
	return err
}

// addText takes a line of a cube. A long cube may go on over several lines.
func (p *pla) addText(s string) error {
	if err := p.start(); err != nil {
		return err
	}
	parts := strings.FieldsFunc(s, func(c rune) bool { return c == ' ' || c == '\t' || c == '|' })
	whole := len(p.pending) == 0 && len(parts) == 2
	p.pending = append(p.pending, strings.Join(parts, "")...)
	size := p.inputs + p.outputs
	if len(p.pending) > size || whole && (len(parts[0]) != p.inputs || len(p.pending) != size) {
		return fmt.Errorf("%.80q is not a cube of %d inputs and %d outputs", s, p.inputs, p.outputs)
	}
	if len(p.pending) < size {
		return nil
	}
	cube := p.pending
	p.pending, p.cubes = p.pending[:0], p.cubes+1
	return p.addCube(cube[:p.inputs], cube[p.inputs:])
}

func (p *pla) addCube(inputs, outputs []byte) error {
	var ones, free int
	for j, c := range inputs {
		switch c {
		case '1':
			ones |= 1 << p.place[j]
		case '-', '2':
			free |= 1 << p.place[j]
		case '0':
		default:
			return fmt.Errorf("%q is not 0, 1 or - in the inputs of a cube", c)
		}
	}
	for j, c := range outputs {
		var plane []uint64
		switch {
		case c == '1' || c == '4':
			plane = p.on.Bits[j]
		case c == '0' && p.off != nil:
			plane = p.off.Bits[j]
		case (c == '-' || c == '2') && strings.Contains(p.kind, "d"):
			return fmt.Errorf("output %d is a don't-care, which leaves the function undefined; .type f takes it as 0", j+1)
		case !strings.ContainsRune("0-2~3", rune(c)):
			return fmt.Errorf("%q is not 0, 1, - or ~ in the outputs of a cube", c)
		default:
			continue
		}
		if p.work += 1 << bits.OnesCount(uint(free>>6)); p.work > maxCircuitWork {
			return fmt.Errorf("the cubes are past the limit of %d steps", maxCircuitWork)
		}
		paint(plane, ones, free, p.kind == "esop")
	}
	return p.Ctx.Err()
}

// paint sets or flips the entries that agree with ones outside the free variables.
func paint(plane []uint64, ones, free int, flip bool) {
	pattern := uint64(1) << (ones & 63)
	for v := range 6 {
		if free>>v&1 == 1 {
			pattern |= pattern << (1 << v)
		}
	}
	for subset, high := 0, free>>6; ; {
		if word := &plane[ones>>6|subset]; flip {
			*word ^= pattern
		} else {
			*word |= pattern
		}
		if subset = (subset - high) & high; subset == 0 {
			return
		}
	}
}

func (p *pla) finish() (*reading.Function, error) {
	switch err := p.start(); {
	case err != nil:
		return nil, err
	case len(p.pending) > 0:
		return nil, errors.New("the last cube is cut short")
	case p.promised >= 0 && p.promised != p.cubes:
		return nil, fmt.Errorf("found %d cubes, but .p says %d", p.cubes, p.promised)
	case p.off != nil:
		if err := p.checkCover(); err != nil {
			return nil, err
		}
	}
	if p.ignored != nil {
		p.on.Note("the cubes are taken as they stand, whatever %s says", strings.Join(slices.Compact(p.ignored), " or "))
	}
	return p.finishCircuit(p.on, p.outputNames)
}

// checkCover refuses a point that is in both or neither of the on-set and the off-set.
func (p *pla) checkCover() error {
	for j, on := range p.on.Bits {
		for w, word := range on {
			i := 64*w + bits.TrailingZeros64(^(word ^ p.off.Bits[j][w]))
			if i < min(64*w+64, 1<<p.inputs) {
				fault := [2]string{"no value", "both values"}[word>>(i%64)&1]
				return fmt.Errorf("under .type %s, output %d has %s at the point %v", p.kind, j+1, fault, p.on.Space.At(i))
			}
		}
	}
	return nil
}
