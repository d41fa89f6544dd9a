package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/field"
)

// A form is a format that can be read, and its convention in a few words.
type form struct{ name, convention string }

const rawEntries = "entries with the lowest byte first"

var forms = []form{
	{reading.Bits, "a digit an entry, f(0) first"},
	{reading.Hex, "bit i of the number is f(i)"},
	{reading.VBF, "hex, f(0) the first bit"},
	{reading.Truth, "a line an output, lowest first; f(0) last"},
	{reading.List, "f(0) first"},
	{reading.Grid, "entries with an index or labels"},
	{reading.Peigen, "two hex digits an entry, f(0) first"},
	{reading.Matrix, "a row an input, highest output first"},
	{reading.CSV, "a row an input"},
	{reading.ANF, "a polynomial an output"},
	{reading.Univariate, "bit i of an element is its coefficient of t^i"},
	{reading.Minterms, "a list of inputs"},
	{reading.JSON, "a polynomial"},
	{reading.PLA, "Espresso cubes"},
	{reading.BLIF, "a circuit"},
	{reading.Kets, "a basis state is its index in base 2"},
	{reading.Density, "the matrix of a pure state"},
	{reading.NPY, "a NumPy array"},
	{reading.Packed, "f(0) the lowest bit of the first byte"},
	{reading.Packbits, "f(0) the highest bit of the first byte"},
	{reading.Bytes, "a byte an entry"},
	{"int16", rawEntries},
	{"int32", rawEntries},
	{"int64", rawEntries},
	{"float32", rawEntries},
	{"float64", rawEntries},
}

// Formats returns the names that Options.Format takes.
func Formats() []string {
	names := make([]string, len(forms))
	for i, f := range forms {
		names[i] = f.name
	}
	return names
}

// Options says how to read a file. A zero field is found from the file.
type Options struct {
	// P is the prime. It is 2 unless the file states another.
	P int
	// N is the number of variables. It settles whether lines are one function
	// or several, and restores a hex number's leading zeros.
	N int
	// Outputs is the number of digits in an entry of an S-box.
	Outputs int
	// Base is that of entries which do not state one, from 2 to 36.
	Base int
	// Format is one of Formats.
	Format string
	// Order is "lsb" if x1 is the least significant digit of an index, and
	// "msb" if it is the most. Where a file names its variables, it says
	// instead whether the first output is the lowest digit or the highest. It
	// is "msb" for the format vbf and the extension .pol, and else "lsb".
	Order string
	// Values says what the entries are: "field" for elements of F_p, "complex" for
	// the unit disc, "real" for real numbers of any size, and "amplitudes" for
	// complex numbers of any size, which Function.Amplitudes returns.
	Values string
	// SBox says that an S-box is expected, so that a string of hex digits that
	// is a permutation is read as one.
	SBox bool
	// Name picks one function of a file that has several: by its name, or else
	// by its place from 1. It can pick an array that would not be read unasked.
	Name string
	// Modulus defines GF(2^n) for a univariate polynomial, as in "x^6+x+1" or
	// "0x43". It is the file's, or else the Conway polynomial.
	Modulus string
}

func (o Options) check() error {
	p := cmp.Or(o.P, 2)
	if _, err := field.NewSpace(p, o.N); err != nil {
		return err
	}
	switch {
	case o.Format != "" && !slices.Contains(Formats(), o.Format):
		return fmt.Errorf("unknown format %q: the formats are %s", o.Format, strings.Join(Formats(), ", "))
	case o.Order != "" && o.Order != reading.LSB && o.Order != reading.MSB:
		return fmt.Errorf("the order must be lsb or msb, not %q", o.Order)
	case o.Values != "" && !slices.Contains([]string{reading.Field, reading.Complex, reading.Real, reading.Amplitudes}, o.Values):
		return fmt.Errorf("the values must be field, real, complex or amplitudes, not %q", o.Values)
	case (o.Format == reading.Kets || o.Format == reading.Density) && o.Values != reading.Amplitudes:
		return fmt.Errorf("the format %s is that of a state, whose values are amplitudes", o.Format)
	case o.Outputs < 0 || o.Outputs > reading.MaxOutputs(p):
		return fmt.Errorf("the outputs must be from 1 to %d over F_%d, not %d", reading.MaxOutputs(p), p, o.Outputs)
	case o.Base != 0 && (o.Base < 2 || o.Base > 36):
		return fmt.Errorf("the base must be from 2 to 36, not %d", o.Base)
	}
	return nil
}

// A Reading states how a function was read from its file.
type Reading struct {
	Format     string
	P, N       int
	Outputs    int
	Order      string
	Values     string   // "field", "signs" (+1 for 0, -1 for 1) or "complex"
	Notes      []string // the choices that were made beyond the format's convention
	fileNaming bool     // the file names the variables
}

const signs = "signs"

func readingOf(f *reading.Function, order string) Reading {
	r := Reading{f.Format, f.Space.P(), f.Space.N(), f.Outputs(), order, reading.Field, f.Notes, f.Named}
	switch {
	case f.Signs:
		r.Values = signs
	case f.Reals != nil:
		r.Values = reading.Real
	case f.Phases != nil, slices.ContainsFunc(f.Polys, func(g *field.Poly) bool { return !g.IsClassical() }):
		r.Values = reading.Complex
	}
	return r
}

// String gives the statement in one line.
func (r Reading) String() string {
	var s strings.Builder
	s.WriteString(r.Format)
	if i := slices.IndexFunc(forms, func(f form) bool { return f.name == r.Format }); i >= 0 {
		fmt.Fprintf(&s, " (%s)", forms[i].convention)
	}
	fmt.Fprintf(&s, ", p = %d, n = %d, outputs = %d, order %s (%s)", r.P, r.N, r.Outputs, r.Order, r.orderMeaning())
	switch r.Values {
	case signs:
		s.WriteString("; +1 is 0 and -1 is 1")
	case reading.Complex, reading.Real:
		s.WriteString("; " + r.Values + " values")
	}
	for _, note := range r.Notes {
		s.WriteString("; " + note)
	}
	return s.String()
}

func (r Reading) orderMeaning() string {
	end := "lowest"
	if r.Order == reading.MSB {
		end = "highest"
	}
	switch {
	case !r.fileNaming:
		return "x1 is the " + end + " digit of the index"
	case r.Outputs > 1:
		return "variables as named, the first output the " + end + " digit"
	}
	return "variables as named"
}
