package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/parse"
	"github.com/cubicgl/cubicgl/field"
)

// A form is a format that can be read, and its convention in a few words.
type form struct{ name, convention string }

var forms = []form{
	{parse.Bits, "a digit an entry, f(0) first"},
	{parse.Hex, "bit i of the number is f(i)"},
	{parse.VBF, "hex, f(0) the first bit"},
	{parse.Truth, "a line an output, lowest first; f(0) last"},
	{parse.List, "f(0) first"},
	{parse.Grid, "entries with an index or labels"},
	{parse.Peigen, "two hex digits an entry, f(0) first"},
	{parse.Matrix, "a row an input, highest output first"},
	{parse.CSV, "a row an input"},
	{parse.ANF, "a polynomial an output"},
	{parse.JSON, "a polynomial"},
	{parse.PLA, "Espresso cubes"},
	{parse.NPY, "a NumPy array"},
	{parse.Packed, "f(0) the lowest bit of the first byte"},
	{parse.Packbits, "f(0) the highest bit of the first byte"},
	{parse.Bytes, "a byte an entry"},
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
}

func (o Options) check() error {
	p := cmp.Or(o.P, 2)
	if _, err := field.NewSpace(p, o.N); err != nil {
		return err
	}
	switch {
	case o.Format != "" && !slices.Contains(Formats(), o.Format):
		return fmt.Errorf("unknown format %q: the formats are %s", o.Format, strings.Join(Formats(), ", "))
	case o.Order != "" && o.Order != parse.LSB && o.Order != parse.MSB:
		return fmt.Errorf("the order must be lsb or msb, not %q", o.Order)
	case o.Values != "" && !slices.Contains([]string{parse.Field, parse.Complex, parse.Real, parse.Amplitudes}, o.Values):
		return fmt.Errorf("the values must be field, real, complex or amplitudes, not %q", o.Values)
	case o.Outputs < 0 || o.Outputs > parse.MaxOutputs(p):
		return fmt.Errorf("the outputs must be from 1 to %d over F_%d, not %d", parse.MaxOutputs(p), p, o.Outputs)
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

func readingOf(f *parse.Function, order string) Reading {
	r := Reading{f.Format, f.Space.P(), f.Space.N(), f.Outputs(), order, parse.Field, f.Notes, f.Named}
	switch {
	case f.Signs:
		r.Values = signs
	case f.Reals != nil:
		r.Values = parse.Real
	case f.Phases != nil, slices.ContainsFunc(f.Polys, func(g *field.Poly) bool { return !g.IsClassical() }):
		r.Values = parse.Complex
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
	case parse.Complex, parse.Real:
		s.WriteString("; " + r.Values + " values")
	}
	for _, note := range r.Notes {
		s.WriteString("; " + note)
	}
	return s.String()
}

func (r Reading) orderMeaning() string {
	end := "lowest"
	if r.Order == parse.MSB {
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
