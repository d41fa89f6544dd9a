package sbox

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

const (
	maxEntries = 1 << 20
	maxMasks   = 1 << 16
	maxWork    = 1 << 32 // entries times masks
)

// A Box is a function from F_p^n to F_p^m. It need not be square or bijective.
type Box struct {
	Inputs  field.Space
	Outputs int

	// Entries has the output at each point, in table order, as a number whose
	// base-p digits, lowest first, are the coordinates.
	Entries []uint64
}

// coordinates holds a checked Box as one table for each output.
type coordinates struct {
	inputs, outputs field.Space
	masks           int // the size of outputs
	tables          []*oracle.Table

	// byDegree[d] spans the vectors of coefficients of the monomials of degree d.
	byDegree []field.Matrix
}

func (b Box) check() error {
	p := b.Inputs.P()
	if _, err := field.NewSpace(p, b.Inputs.N()); err != nil {
		return err
	}
	if !b.Inputs.SizeAtMost(maxEntries) {
		return fmt.Errorf("an S-box on %v is past the limit of %d entries", b.Inputs, maxEntries)
	}
	if size, _ := b.Inputs.Size(); len(b.Entries) != size {
		return fmt.Errorf("an S-box on %v has %d entries, not %d", b.Inputs, size, len(b.Entries))
	}
	if b.Outputs < 1 {
		return fmt.Errorf("an S-box needs at least one output, not %d", b.Outputs)
	}
	limit := min(maxMasks, maxWork/int64(len(b.Entries)))
	if b.Outputs > 64 || !b.Inputs.WithDim(b.Outputs).SizeAtMost(int(limit)) {
		return fmt.Errorf("%d outputs make %d^%d - 1 components, and the limit on %v is %d: decode single components instead",
			b.Outputs, p, b.Outputs, b.Inputs, limit-1)
	}
	masks, _ := b.Inputs.WithDim(b.Outputs).Size()
	if i := slices.IndexFunc(b.Entries, func(e uint64) bool { return e >= uint64(masks) }); i >= 0 {
		return fmt.Errorf("the S-box has the entry %d at input %d, but %d outputs over F_%d end at %d", b.Entries[i], i, b.Outputs, p, masks-1)
	}
	return nil
}

func (b Box) bijective() bool {
	sorted := slices.Sorted(slices.Values(b.Entries))
	return b.Outputs == b.Inputs.N() && len(slices.Compact(sorted)) == len(b.Entries)
}

func (b Box) coordinates(ctx context.Context) (*coordinates, error) {
	c := &coordinates{inputs: b.Inputs, outputs: b.Inputs.WithDim(b.Outputs)}
	c.masks, _ = c.outputs.Size()
	p := uint64(b.Inputs.P())
	for place := uint64(1); place < uint64(c.masks); place *= p {
		values := make([]uint8, len(b.Entries))
		for i, entry := range b.Entries {
			values[i] = uint8(entry / place % p)
		}
		table, err := oracle.NewTable(b.Inputs, values)
		if err != nil {
			return nil, err
		}
		c.tables = append(c.tables, table)
	}
	return c, c.findDegrees(ctx)
}

func (c *coordinates) findDegrees(ctx context.Context) error {
	p, n := c.inputs.P(), c.inputs.N()
	places := make([]int, n)
	for v := range places {
		places[v] = c.inputs.Unit(v).Index()
	}
	coefficients, degrees := field.NewMatrix(c.outputs, c.tables[0].Len()), make([]int, c.tables[0].Len())
	for output, table := range c.tables {
		poly, err := table.Poly()
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		for term := range poly.Terms() {
			monomial := 0
			for _, v := range term.Vars {
				monomial += places[v]
			}
			coefficients.Row(monomial).Set(output, term.Num)
			degrees[monomial] = len(term.Vars)
		}
	}
	c.byDegree = slices.Repeat([]field.Matrix{field.NewMatrix(c.outputs, 0)}, n*(p-1)+1)
	for monomial, degree := range degrees {
		c.byDegree[degree] = c.byDegree[degree].Append(coefficients.Row(monomial))
	}
	for degree, rows := range c.byDegree {
		c.byDegree[degree], _ = rows.Echelon()
	}
	return nil
}

// degree returns the algebraic degree of a component; a constant's is 0.
func (c *coordinates) degree(mask int) int {
	weights := c.outputs.At(mask)
	for degree, rows := range slices.Backward(c.byDegree) {
		if !rows.MulVec(weights).IsZero() {
			return degree
		}
	}
	return 0
}

// component returns the sum of the outputs, weighted by the digits of mask.
func (c *coordinates) component(mask int) (*oracle.Table, error) {
	p := c.inputs.P()
	if p == 2 {
		words := make([]uint64, len(c.tables[0].Bits()))
		for ; mask != 0; mask &= mask - 1 {
			kernel.Xor(words, c.tables[bits.TrailingZeros(uint(mask))].Bits())
		}
		return oracle.NewBitTable(c.inputs, words)
	}
	values := make([]uint8, c.tables[0].Len())
	for output, weight := range c.outputs.At(mask).Ints() {
		for i, v := range c.tables[output].Values() {
			values[i] = uint8((int(values[i]) + weight*int(v)) % p)
		}
	}
	return oracle.NewTable(c.inputs, values)
}
