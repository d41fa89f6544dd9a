// Package reading holds what all the formats share: the request, the functions
// that a file yields, the limits, and the choice among the readings of a file.
package reading

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

// The limits, as docs/formats.md states them.
const (
	MaxBytes     = 1 << 30 // the size of a file
	MaxCells     = 1 << 26 // separate numbers in a text, unless they are one plain run of digits or signs
	MaxFunctions = 1 << 18 // functions in a file
	MaxImplied   = 1 << 30 // digits that a file may imply without listing them
)

// The errors for an empty file, and for one past a limit.
var (
	ErrEmpty        = errors.New("the file is empty")
	ErrTooLarge     = fmt.Errorf("the file is past the limit of %d bytes", MaxBytes)
	ErrTooManyCells = fmt.Errorf("the file is past the limit of %d separate numbers: store the table as bits, hex, .npy or packed", MaxCells)
	ErrTooMany      = fmt.Errorf("the file is past the limit of %d functions", MaxFunctions)
)

// The values of Options.Format, Options.Order and Options.Values.
const (
	Bits, Hex, VBF, Truth           = "bits", "hex", "vbf", "truth"
	List, Grid, Peigen, Matrix, CSV = "list", "grid", "peigen", "matrix", "csv"
	ANF, Univariate, Minterms       = "anf", "univariate", "minterms"
	JSON, PLA, BLIF, NPY            = "json", "pla", "blif", "npy"
	Packed, Packbits, Bytes         = "packed", "packbits", "bytes"
	Kets, Density                   = "kets", "density"

	LSB, MSB = "lsb", "msb"

	Field, Real, Complex, Amplitudes = "field", "real", "complex", "amplitudes"
)

// Options are those of package table, already checked.
type Options struct {
	P, N, Outputs, Base   int
	Format, Order, Values string
	SBox                  bool
	Name, Modulus         string
}

// A Request asks for the functions of one file.
type Request struct {
	Options
	Ctx   context.Context
	Prime int    // Options.P, or 2
	Ext   string // the file's extension, in lower case with its dot
}

// Allows reports whether the options leave one of the formats open.
func (r *Request) Allows(formats ...string) bool {
	return r.Format == "" || slices.Contains(formats, r.Format)
}

// Cancelled looks at the context once in many values of a loop's counter.
func (r *Request) Cancelled(i int) error {
	if i&0xffff != 0xffff {
		return nil
	}
	return r.Ctx.Err()
}

// A Function is one function of a file. Exactly one of Bits, Digits, Phases, Reals
// and Polys is set; a slice of several has one for each output, the lowest first.
type Function struct {
	Name   string
	Format string
	Space  field.Space
	Bits   [][]uint64
	Digits [][]uint8
	Phases []complex128
	Reals  []float64
	Polys  []*field.Poly

	Signs  bool        // the file had +1 for 0 and -1 for 1
	Named  bool        // the file names its variables, so the order of an index plays no part
	Names  field.Names // how the file writes them
	Labels []string    // their own names, if those are more than numbers
	Notes  []string
}

// NewFunction returns the zero function with values in F_p^outputs.
func NewFunction(space field.Space, outputs int) *Function {
	f := &Function{Space: space}
	size, _ := space.Size()
	for range outputs {
		if space.P() == 2 {
			f.Bits = append(f.Bits, make([]uint64, (size+63)/64))
		} else {
			f.Digits = append(f.Digits, make([]uint8, size))
		}
	}
	return f
}

// Outputs returns the number of output digits.
func (f *Function) Outputs() int { return max(1, len(f.Bits), len(f.Digits), len(f.Polys)) }

// Set stores entry i, which must still be zero.
func (f *Function) Set(i int, v uint64) {
	for j, plane := range f.Bits {
		plane[i/64] |= v >> j & 1 << (i % 64)
	}
	for _, plane := range f.Digits {
		p := uint64(f.Space.P())
		plane[i], v = uint8(v%p), v/p
	}
}

// Note records a choice that was made in reading f.
func (f *Function) Note(format string, args ...any) {
	f.Notes = append(slices.Clip(f.Notes), fmt.Sprintf(format, args...))
}

// Single returns a list of one function, or the error.
func Single(f *Function, err error) ([]*Function, error) {
	if err != nil {
		return nil, err
	}
	return []*Function{f}, nil
}

// equal reports whether two functions are the same, though one be a table and the other polynomials.
func (f *Function) equal(g *Function) bool {
	if f.Space != g.Space || f.Outputs() != g.Outputs() {
		return false
	}
	f, g = f.asTable(), g.asTable()
	return slices.EqualFunc(f.Bits, g.Bits, slices.Equal) && slices.EqualFunc(f.Digits, g.Digits, slices.Equal) &&
		slices.Equal(f.Phases, g.Phases) && slices.Equal(f.Reals, g.Reals) && slices.EqualFunc(f.Polys, g.Polys, (*field.Poly).Equal)
}

// asTable returns the table of classical polynomials on a small domain, and any other function as it is.
func (f *Function) asTable() *Function {
	if f.Polys == nil || !f.Space.SizeAtMost(MaxCells) {
		return f
	}
	t := NewFunction(f.Space, len(f.Polys))
	for j, g := range f.Polys {
		values, err := g.Table()
		if err != nil || !g.IsClassical() {
			return f
		}
		for i, v := range values {
			t.SetDigit(j, i, uint8(v))
		}
	}
	return t
}

// SetDigit stores output j at point i, which must still be zero.
func (f *Function) SetDigit(j, i int, v uint8) {
	if f.Bits != nil {
		f.Bits[j][i>>6] |= uint64(v) << (i & 63)
	} else {
		f.Digits[j][i] = v
	}
}
