package sbox

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

// A Box is a function from F_p^n to F_p^m. It need not be square or bijective.
type Box struct {
	Inputs  field.Space
	Outputs int

	// Entries has the output at each point, in table order, as a number whose
	// base-p digits, lowest first, are the coordinates.
	Entries []uint64
}

// check refuses a box that is malformed, or has more entries than the limit.
func (b Box) check(limit int) error {
	p := b.Inputs.P()
	if _, err := field.NewSpace(p, b.Inputs.N()); err != nil {
		return err
	}
	if !b.Inputs.SizeAtMost(limit) {
		return fmt.Errorf("an S-box on %v is past the limit of %d entries", b.Inputs, limit)
	}
	if size, _ := b.Inputs.Size(); len(b.Entries) != size {
		return fmt.Errorf("an S-box on %v has %d entries, not %d", b.Inputs, size, len(b.Entries))
	}
	if b.Outputs < 1 {
		return fmt.Errorf("an S-box needs at least one output, not %d", b.Outputs)
	}
	last := uint64(0) // the greatest output
	for range b.Outputs {
		if last > (math.MaxUint64-uint64(p-1))/uint64(p) {
			return fmt.Errorf("%d outputs over F_%d do not fit in an entry of 64 bits", b.Outputs, p)
		}
		last = last*uint64(p) + uint64(p-1)
	}
	if i := slices.IndexFunc(b.Entries, func(e uint64) bool { return e > last }); i >= 0 {
		return fmt.Errorf("the S-box has the entry %d at input %d, but %d outputs over F_%d end at %d", b.Entries[i], i, b.Outputs, p, last)
	}
	return nil
}

func (b Box) outputs() field.Space { return b.Inputs.WithDim(b.Outputs) }

// masks returns p^m, which may be beyond any integer.
func (b Box) masks() float64 { return math.Pow(float64(b.Inputs.P()), float64(b.Outputs)) }

// balanced reports whether every output is taken equally often.
func (b Box) balanced() bool {
	if b.Outputs > b.Inputs.N() {
		return false
	}
	masks, _ := b.outputs().Size()
	counts := make([]int32, masks)
	for _, entry := range b.Entries {
		counts[entry]++
	}
	return slices.Min(counts) == slices.Max(counts)
}

func (b Box) bijective() bool { return b.Outputs == b.Inputs.N() && b.balanced() }

// digits is arithmetic on vectors over F_p that are written as numbers in base p.
type digits uint64

// plus returns x + c·y, for c from 1 to p - 1.
func (p digits) plus(x, c, y uint64) uint64 {
	if p == 2 {
		return x ^ y
	}
	return p.plusOdd(x, c, y)
}

func (p digits) plusOdd(x, c, y uint64) (sum uint64) {
	base := uint64(p)
	for place := uint64(1); x|y != 0; x, y, place = x/base, y/base, place*base {
		sum += (x%base + c*(y%base)) % base * place
	}
	return sum
}

func (p digits) add(x, y uint64) uint64 { return p.plus(x, 1, y) }
func (p digits) sub(x, y uint64) uint64 { return p.plus(x, uint64(p-1), y) }

// weight returns the number of non-zero coordinates.
func (p digits) weight(x uint64) (weight int) {
	if p == 2 {
		return bits.OnesCount64(x)
	}
	for ; x != 0; x /= uint64(p) {
		weight += int(min(x%uint64(p), 1))
	}
	return weight
}
