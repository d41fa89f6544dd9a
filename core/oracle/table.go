package oracle

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/memory"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// MaxTableBytes bounds the memory of a table that Tabulate makes.
const MaxTableBytes = 1 << 30

// Table holds all p^n values of a function; entry i is the value at
// Space().At(i). A table takes over the slice that it is made from, and its
// methods may return that slice: neither may be changed.
type Table struct {
	space  field.Space
	size   int
	bound  float64
	isReal bool
	bits   []uint64 // values in F_2: entry i is bit i%64 of word i/64
	values []uint8  // values in an odd F_p
	phases []complex128
}

func sizedTable(s field.Space, entries int) (*Table, error) {
	size, ok := s.Size()
	if !ok {
		return nil, fmt.Errorf("%v is too large for a table", s)
	}
	if entries != size {
		return nil, fmt.Errorf("a table on %v has %d entries, not %d", s, size, entries)
	}
	return &Table{space: s, size: size, bound: 1}, nil
}

// NewTable returns the table with the given values, which must lie in 0..p-1.
func NewTable(s field.Space, values []uint8) (*Table, error) {
	t, err := sizedTable(s, len(values))
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(values, func(v uint8) bool { return int(v) >= s.P() }); i >= 0 {
		return nil, fmt.Errorf("entry %d of the table, counting from 0, is %d: not a value in F_%d", i, values[i], s.P())
	}
	if s.P() != 2 {
		t.values = values
		return t, nil
	}
	t.bits = make([]uint64, (t.size+63)/64)
	t.store(0, answers{values: values})
	return t, nil
}

// NewBitTable returns the table over F_2 whose entry i is bit i%64 of word i/64.
func NewBitTable(s field.Space, words []uint64) (*Table, error) {
	if s.P() != 2 {
		return nil, errors.New("a table of bits needs p = 2")
	}
	size, ok := s.Size()
	if !ok || len(words) != (size+63)/64 {
		return nil, fmt.Errorf("%d words do not make a packed table on %v", len(words), s)
	}
	if size < 64 {
		words = []uint64{words[0] & (1<<size - 1)}
	}
	return &Table{space: s, size: size, bound: 1, bits: words}, nil
}

// NewComplexTable returns the table with the given values, which must lie in
// the unit disc.
func NewComplexTable(s field.Space, phases []complex128) (*Table, error) {
	t, err := sizedTable(s, len(phases))
	if err != nil {
		return nil, err
	}
	for i, z := range phases {
		if err := CheckComplex(z); err != nil {
			return nil, fmt.Errorf("entry %d of the table, counting from 0: %w", i, err)
		}
	}
	t.phases = phases
	return t, nil
}

// roundingTolerance is the share by which a value may pass its bound: it allows
// for numbers that were rounded to six decimals.
const roundingTolerance = 1e-5

// CheckComplex returns an error unless z lies in the unit disc, allowing for
// numbers that were rounded to six decimals.
func CheckComplex(z complex128) error {
	switch square := phasor.Energy(z); {
	case math.IsNaN(square):
		return errors.New("the value is NaN")
	case square > 1+2*roundingTolerance:
		return fmt.Errorf("the value has modulus %g, above 1 (only real values may be of any size)", cmplx.Abs(z))
	}
	return nil
}

// Space returns the domain.
func (t *Table) Space() field.Space { return t.space }

// Len returns the number of entries, p^n.
func (t *Table) Len() int { return t.size }

// IsField reports whether the values lie in F_p.
func (t *Table) IsField() bool { return t.phases == nil }

// Value returns entry i of a field-valued table.
func (t *Table) Value(i int) uint8 {
	if t.bits != nil {
		return uint8(t.bits[i>>6] >> (i & 63) & 1)
	}
	return t.values[i]
}

// Phase returns entry i as a complex number.
func (t *Table) Phase(i int) complex128 {
	if t.phases != nil {
		return t.phases[i]
	}
	return rootsOf(t.space.P())[t.Value(i)]
}

// Bits returns the packed entries of a table with values in F_2, and else nil.
func (t *Table) Bits() []uint64 { return t.bits }

// Values returns the entries of a field-valued table, a byte each, and else nil.
func (t *Table) Values() []uint8 {
	if t.bits == nil {
		return t.values
	}
	values := make([]uint8, t.size)
	for i := range values {
		values[i] = t.Value(i)
	}
	return values
}

// Phases returns the entries as complex numbers, 16 bytes each.
func (t *Table) Phases() []complex128 {
	if t.phases != nil {
		return t.phases
	}
	phases := make([]complex128, t.size)
	for i := range phases {
		phases[i] = t.Phase(i)
	}
	return phases
}

// Poly returns the polynomial that has the values of a field-valued table.
func (t *Table) Poly() (*field.Poly, error) {
	if !t.IsField() {
		return nil, errors.New("a table of real or complex values is not a polynomial")
	}
	if t.bits != nil {
		return field.InterpolateBits(t.space, t.bits)
	}
	values := make([]uint32, t.size)
	for i, v := range t.values {
		values[i] = uint32(v)
	}
	return field.Interpolate(t.space, values, t.space.P())
}

// store writes answers to the entries from at on, which are still zero.
func (t *Table) store(at int, a answers) {
	switch {
	case t.phases != nil:
		copy(t.phases[at:], a.phases)
	case t.values != nil:
		copy(t.values[at:], a.values)
	default:
		values := a.values
		// One multiplication gathers the low bits of eight bytes.
		for ; at%8 == 0 && len(values) >= 8; at, values = at+8, values[8:] {
			t.bits[at>>6] |= binary.LittleEndian.Uint64(values) * 0x0102040810204080 >> 56 << (at & 63)
		}
		for i, v := range values {
			t.bits[(at+i)>>6] |= uint64(v) << ((at + i) & 63)
		}
	}
}

// FromTable returns the oracle that reads t.
func FromTable(t *Table) *Oracle {
	own := traits{space: t.space, isField: t.IsField(), isReal: t.isReal, bound: t.bound, label: "table"}
	o := newOracle(own, func(_ context.Context, q *query, out answers) error {
		points := q.points()
		for i := range out.values {
			out.values[i] = t.Value(points.Row(i).Index())
		}
		for i := range out.phases {
			out.phases[i] = t.phases[points.Row(i).Index()]
		}
		return nil
	})
	o.table = t
	return o
}

// Tabulate asks every point once, and returns the table of answers.
func (o *Oracle) Tabulate(ctx context.Context) (*Table, error) {
	if o.table != nil {
		return o.table, o.chargeViews(o.table.size)
	}
	t, err := o.blankTable()
	if err != nil {
		return nil, err
	}
	if asked := o.Queries(); int64(t.size) > o.limit-asked {
		return nil, o.refusal(asked, t.size)
	}
	k, size := dims.AtMost(o.space.P(), o.space.N(), 1<<20)
	whole, slab := field.Whole(o.space), newAnswers(o.isField, size)
	for i := range t.size / size {
		if err := o.askFlat(ctx, slab, whole.Part(k, i)); err != nil {
			return nil, err
		}
		t.store(i*size, slab)
		run.Report(ctx, run.Progress{Stage: "tabulating", Done: int64((i + 1) * size), Total: int64(t.size)})
	}
	t.bound = o.Bound() // which now covers every value
	return t, nil
}

// chargeViews counts points for a view of a table and for all beneath it, or for none.
func (o *Oracle) chargeViews(count int) error {
	if err := o.charge(count); err != nil || len(o.parts) == 0 {
		return err
	}
	err := o.parts[0].chargeViews(count)
	if err != nil {
		o.asked.Add(-int64(count))
	}
	return err
}

func (o *Oracle) blankTable() (*Table, error) {
	packed, limit := o.isField && o.space.P() == 2, MaxTableBytes
	if packed {
		limit *= 8
	} else if !o.isField {
		limit /= 16
	}
	size, ok := o.space.Size()
	if !ok || size > limit {
		return nil, fmt.Errorf("a table on %v is past the limit of %d entries", o.space, limit)
	}
	if err := memory.Check("the table", int64(size)*MaxTableBytes/int64(limit)); err != nil {
		return nil, err
	}
	t := &Table{space: o.space, size: size, isReal: o.isReal}
	if packed {
		t.bits = make([]uint64, (size+63)/64)
	} else {
		blank := newAnswers(o.isField, size)
		t.values, t.phases = blank.values, blank.phases
	}
	return t, nil
}
