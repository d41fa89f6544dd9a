package parse

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/field"
)

const (
	maxPLAInputs = 28
	maxPLAWork   = 1 << 30 // words that the cubes of a file may touch
)

// isPLA reports whether one of the first lines is ".i" or ".o" and a number.
func (r *reader) isPLA() bool {
	seen := 0
	for line := range r.lines(0) {
		words := strings.Fields(r.src[line.start:min(line.end, line.start+100)])
		if len(words) > 1 && (words[0] == ".i" || words[0] == ".o") && isDigit(words[1][0]) {
			return true
		}
		if len(words) > 0 && words[0][0] != '#' {
			seen++
		}
		if seen > headerLines {
			break
		}
	}
	return false
}

// A pla is the state of reading an Espresso file.
type pla struct {
	*reader
	inputs, outputs int
	kind            string
	inputNames      []column
	outputNames     []column
	promised, cubes int
	work            int
	place           []int // the variable of each input column
	on, off         *Function
	pending         []byte // a cube that goes on in the next line
}

// readPLA reads Espresso's format: cubes are ORed, or XORed under ".type esop".
func (r *reader) readPLA() (*Function, error) {
	if r.p != 2 {
		return nil, fmt.Errorf("a PLA is over F_2, not F_%d", r.p)
	}
	p := &pla{reader: r, kind: "fd", promised: -1}
	for line := range r.lines(0) {
		s, _, _ := strings.Cut(r.text(line), "#")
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
			return nil, r.errorf(line, "%w", err)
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
	named := make([]column, len(args))
	for j, arg := range args {
		named[j].name = arg
	}
	if p.on != nil && name != ".p" {
		return fmt.Errorf("%.40s must stand before the first cube", name)
	}
	switch name {
	case ".i":
		p.inputs, err = count(1, maxPLAInputs)
	case ".o":
		p.outputs, err = count(1, MaxOutputs(2))
	case ".p":
		p.promised, err = count(0, MaxBytes)
	case ".ilb":
		p.inputNames = named
	case ".ob":
		p.outputNames = named
	case ".type":
		if p.kind = strings.ToLower(strings.Join(args, " ")); !slices.Contains([]string{"f", "fd", "fr", "fdr", "esop"}, p.kind) {
			err = fmt.Errorf(".type must be f, fd, fr, fdr or esop, not %.40q", p.kind)
		}
	case ".model", ".name":
	default:
		err = fmt.Errorf("the directive %.40q is not supported", name)
	}
	return err
}

// start makes the table, once the header is complete.
func (p *pla) start() error {
	switch {
	case p.inputs == 0 || p.outputs == 0:
		return errors.New("a PLA needs .i and .o before its cubes")
	case p.outputs<<p.inputs > maxImplied:
		return fmt.Errorf("%d outputs of 2^%d entries are past the limit of %d bits", p.outputs, p.inputs, maxImplied)
	}
	space, err := p.space(1 << p.inputs)
	if err != nil {
		return err
	}
	p.on = newFunction(space, p.outputs)
	p.on.Format, p.on.Named = PLA, true
	if strings.HasSuffix(p.kind, "r") {
		p.off = newFunction(space, p.outputs)
	}
	var numbered bool
	if p.place, p.on.Names, numbered = numbering(p.inputNames, p.inputs); !numbered {
		p.on.Notes = []string{"the first column is x1"}
	}
	return nil
}

// numbering returns the place of each column, by the numbers in names such as
// x2 x1 x0; without such names, the columns keep their order.
func numbering(named []column, count int) (places []int, names field.Names, numbered bool) {
	sorted := slices.Clone(named)
	if len(named) == count && !slices.ContainsFunc(named, func(c column) bool { _, prefix, _ := roleOf(c.name); return prefix == "" }) {
		var err error
		names, err = sortByNumber(sorted)
		numbered = err == nil
	}
	places = make([]int, count)
	for j := range places {
		if places[j] = j; numbered {
			places[j] = slices.IndexFunc(sorted, func(c column) bool { return c.name == named[j].name })
		}
	}
	return places, names, numbered
}

// addText takes a line of a cube. A long cube may go on over several lines.
func (p *pla) addText(s string) error {
	if p.on == nil {
		if err := p.start(); err != nil {
			return err
		}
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
		if p.work += 1 << bits.OnesCount(uint(free>>6)); p.work > maxPLAWork {
			return fmt.Errorf("the cubes are past the limit of %d steps", maxPLAWork)
		}
		paint(plane, ones, free, p.kind == "esop")
	}
	return p.ctx.Err()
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

func (p *pla) finish() (*Function, error) {
	if p.on == nil {
		if err := p.start(); err != nil {
			return nil, err
		}
	}
	switch {
	case len(p.pending) > 0:
		return nil, errors.New("the last cube is cut short")
	case p.promised >= 0 && p.promised != p.cubes:
		return nil, fmt.Errorf("found %d cubes, but .p says %d", p.cubes, p.promised)
	case p.off != nil:
		if err := p.checkCover(); err != nil {
			return nil, err
		}
	}
	f, planes := p.on, slices.Clone(p.on.Bits)
	places, _, _ := numbering(p.outputNames, p.outputs)
	for j, place := range places {
		f.Bits[place] = planes[j]
	}
	if p.Order == MSB {
		slices.Reverse(f.Bits)
	}
	return f, p.checkOutputs(f)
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
