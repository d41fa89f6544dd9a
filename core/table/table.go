// Package table reads and writes truth tables, S-boxes and polynomials in the
// forms that other tools and papers use. docs/formats.md describes them.
//
// Entry i of a table is f(x) where x1 is the least significant base-p digit of
// i, and output j of an S-box is digit j of its entries. A wrong guess at
// either keeps every distance and changes every polynomial, so each Function
// says how it was read, and a file with two plausible readings is refused.
package table

import (
	"fmt"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/labels"
)

const (
	// maxTabulated is the largest domain on which a stored polynomial is given as a table.
	maxTabulated = 1 << 20
	// maxEntries bounds what Entries returns.
	maxEntries = 1 << 26
)

// A Function is one function or S-box of a file: a map from F_p^n to one or
// more digits, or to the unit disc. It is safe for concurrent use.
type Function struct {
	// Name is what the file calls it, if anything.
	Name string
	// Reading says how the file was read.
	Reading Reading

	stored *reading.Function
	labelSlot
}

type labelSlot = labels.Slot

// Space returns the domain.
func (f *Function) Space() field.Space { return f.stored.Space }

// Outputs returns the number of output digits; it is 1 for complex values.
func (f *Function) Outputs() int { return f.stored.Outputs() }

// Names returns the variable names that the file uses.
func (f *Function) Names() field.Names { return f.stored.Names }

// Polys returns the polynomial of each output, the lowest first, if the file
// held polynomials; for a table it returns nil.
func (f *Function) Polys() []*field.Poly { return f.stored.Polys }

// coefficients returns the base-p digits of a mask, one for each output.
func (f *Function) coefficients(mask uint64) ([]int, error) {
	if mask == 0 && f.Outputs() > 1 {
		separate, reals := "", ""
		if f.stored.Polys != nil {
			separate = "if each polynomial is a function of its own, give --outputs 1; else "
		} else if slices.Contains([]string{reading.List, reading.Grid, reading.CSV, reading.NPY}, f.Reading.Format) {
			reals = "; if the entries are real numbers, give --values real"
		}
		return nil, fmt.Errorf("the function has %d outputs over F_%d: %schoose a combination of them with --component MASK, or use sbox%s (it was read as %v)",
			f.Outputs(), f.Space().P(), separate, reals, f)
	}
	rest, p := max(mask, 1), uint64(f.Space().P())
	digits := make([]int, f.Outputs())
	for j := range digits {
		digits[j], rest = int(rest%p), rest/p
	}
	if rest != 0 || (f.stored.Phases != nil || f.stored.Reals != nil) && mask > 1 {
		return nil, fmt.Errorf("the component %d is past the outputs of the function, which has %d", mask, f.Outputs())
	}
	return digits, nil
}

// Component returns the sum of the outputs, each times its base-p digit of
// mask. A mask of 0 stands for the only output, and is an error if there are
// several.
//
// The oracle prints how it was read. It has a table, unless the file held a
// polynomial on more than 2^20 points.
func (f *Function) Component(mask uint64) (*oracle.Oracle, error) {
	digits, err := f.coefficients(mask)
	if err != nil {
		return nil, err
	}
	label := "read as " + f.Reading.String()
	if mask > 0 {
		label += fmt.Sprint("; component ", mask)
	}
	var t *oracle.Table
	switch s := f.stored; {
	case s.Polys != nil:
		g := field.ZeroPoly(s.Space)
		for j, c := range digits {
			g = g.Add(s.Polys[j].Scale(c))
		}
		if !s.Space.SizeAtMost(maxTabulated) {
			return oracle.FromPoly(labels.With(g.WithNames(s.Names), s.Labels)).WithLabel(label), nil
		}
		t, err = tabulate(g)
	case s.Reals != nil:
		t, err = oracle.NewRealTable(s.Space, s.Reals)
	case s.Phases != nil:
		t, err = oracle.NewComplexTable(s.Space, s.Phases)
	case s.Bits != nil:
		t, err = oracle.NewBitTable(s.Space, combine(s.Bits, digits, func(sum, v uint64, _ int) uint64 { return sum ^ v }))
	default:
		p := s.Space.P()
		t, err = oracle.NewTable(s.Space, combine(s.Digits, digits, func(sum, v uint8, c int) uint8 { return uint8((int(sum) + c*int(v)) % p) }))
	}
	if err != nil {
		return nil, err
	}
	return labels.With(oracle.FromTable(t).WithNames(f.Names()), f.stored.Labels).WithLabel(label), nil
}

// combine returns a linear combination of planes, without a copy if it is the only one.
func combine[T any](planes [][]T, coefficients []int, add func(sum, v T, c int) T) []T {
	if len(planes) == 1 && coefficients[0] == 1 {
		return planes[0]
	}
	sum := make([]T, len(planes[0]))
	for j, c := range coefficients {
		if c == 0 {
			continue
		}
		for i, v := range planes[j] {
			sum[i] = add(sum[i], v, c)
		}
	}
	return sum
}

func tabulate(g *field.Poly) (*oracle.Table, error) {
	numerators, err := g.Table()
	if err != nil {
		return nil, err
	}
	if !g.IsClassical() {
		phases := make([]complex128, len(numerators))
		for i, v := range numerators {
			phases[i] = field.Root(int(v), g.Den())
		}
		return oracle.NewComplexTable(g.Space(), phases)
	}
	values := make([]uint8, len(numerators))
	for i, v := range numerators {
		values[i] = uint8(v)
	}
	return oracle.NewTable(g.Space(), values)
}

// Entries returns the table of an S-box: digit j of entry i, in base p, is
// output j at point i. It needs values in F_p and at most 2^26 points.
func (f *Function) Entries() ([]uint64, error) {
	s := f.stored
	if f.Reading.Values == reading.Complex || f.Reading.Values == reading.Real {
		return nil, fmt.Errorf("the function has %s values, so it is no S-box", f.Reading.Values)
	}
	if !s.Space.SizeAtMost(maxEntries) {
		return nil, fmt.Errorf("an S-box on %v is past the limit of %d entries", s.Space, maxEntries)
	}
	size, _ := s.Space.Size()
	entries, p := make([]uint64, size), uint64(s.Space.P())
	for j := f.Outputs() - 1; j >= 0; j-- {
		t, err := f.output(j)
		if err != nil {
			return nil, err
		}
		for i := range entries {
			entries[i] = entries[i]*p + uint64(t.Value(i))
		}
	}
	return entries, nil
}

// Amplitudes returns the values as complex numbers, from that of the origin on;
// a value v in F_p is e(v/p). Under Options.Values "amplitudes" they are the
// file's numbers as they stand, of any size. The caller must not change them.
func (f *Function) Amplitudes() ([]complex128, error) {
	if f.stored.Phases != nil {
		return f.stored.Phases, nil
	}
	o, err := f.Component(0)
	if err != nil {
		return nil, err
	}
	if o.Table() == nil || !f.Space().SizeAtMost(maxEntries) {
		return nil, fmt.Errorf("a function on %v has too many values to list", f.Space())
	}
	return o.Table().Phases(), nil
}

// output returns the table of one output, which must have values in F_p.
func (f *Function) output(j int) (*oracle.Table, error) {
	switch s := f.stored; {
	case s.Polys != nil:
		return tabulate(s.Polys[j])
	case s.Bits != nil:
		return oracle.NewBitTable(s.Space, s.Bits[j])
	default:
		return oracle.NewTable(s.Space, s.Digits[j])
	}
}

// String returns the name, if there is one, and how the function was read.
func (f *Function) String() string {
	if f.Name == "" {
		return f.Reading.String()
	}
	return f.Name + ": " + f.Reading.String()
}
