package sbox

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

// coordinates holds a checked Box as one table for each output.
type coordinates struct {
	inputs, outputs field.Space
	tables          []*oracle.Table
}

func (b Box) coordinates() (*coordinates, error) {
	c := &coordinates{inputs: b.Inputs, outputs: b.outputs()}
	p, place := uint64(b.Inputs.P()), uint64(1)
	for range b.Outputs {
		values := make([]uint8, len(b.Entries))
		for i, entry := range b.Entries {
			values[i] = uint8(entry / place % p)
		}
		table, err := oracle.NewTable(b.Inputs, values)
		if err != nil {
			return nil, err
		}
		c.tables, place = append(c.tables, table), place*p
	}
	return c, nil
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

// A normalForm is the polynomial of each output.
type normalForm struct {
	polys []*field.Poly

	// byDegree[d] spans the vectors of coefficients of the monomials of degree d.
	byDegree []field.Matrix
}

func (c *coordinates) normalForm(ctx context.Context) (*normalForm, error) {
	p, n := c.inputs.P(), c.inputs.N()
	places := make([]int, n)
	for v := range places {
		places[v] = c.inputs.Unit(v).Index()
	}
	f := &normalForm{byDegree: slices.Repeat([]field.Matrix{field.NewMatrix(c.outputs, 0)}, n*(p-1)+1)}
	coefficients, degrees := field.NewMatrix(c.outputs, c.tables[0].Len()), make([]int, c.tables[0].Len())
	for output, table := range c.tables {
		poly, err := table.Poly()
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		f.polys = append(f.polys, poly)
		for term := range poly.Terms() {
			monomial := 0
			for _, v := range term.Vars {
				monomial += places[v]
			}
			coefficients.Row(monomial).Set(output, term.Num)
			degrees[monomial] = len(term.Vars)
		}
	}
	for monomial, degree := range degrees {
		if row := coefficients.Row(monomial); !row.IsZero() {
			f.byDegree[degree] = f.byDegree[degree].Append(row)
		}
	}
	for degree, rows := range f.byDegree {
		f.byDegree[degree], _ = rows.Echelon()
	}
	return f, nil
}

// degree returns the algebraic degree of the component with these weights; a constant's is 0.
func (f *normalForm) degree(weights field.Vector) int {
	for degree, rows := range slices.Backward(f.byDegree) {
		if !rows.MulVec(weights).IsZero() {
			return degree
		}
	}
	return 0
}

// degreeRange returns the least and greatest degree of a non-zero component. One has
// degree below d just if the coefficients of degree d and above fail to span.
func (f *normalForm) degreeRange() (least, greatest int) {
	above := f.byDegree[0].Slice(0, 0)
	for degree, rows := range slices.Backward(f.byDegree) {
		if rows.Rows() > 0 {
			greatest = max(greatest, degree)
		}
		if above = above.Stack(rows); above.Rank() == len(f.polys) {
			return degree, greatest
		}
	}
	return 0, greatest
}
