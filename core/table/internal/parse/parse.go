// Package parse recognises and reads the forms in which tables, S-boxes and
// polynomials are stored.
//
// Text is read in three steps. A scanner (rows.go, arrays.go, fields.go) finds
// the cells that hold numbers. A layout rule (layout.go, matrix.go, strings.go,
// columns.go) decides which cells are entries, and in what order. Then
// entries.go settles the base and the meaning of the values from all the
// entries together. Where two readings are plausible a rule returns an error
// that names both; a choice that it does make goes into the notes.
package parse

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
)

// The limits, as docs/formats.md states them.
const (
	MaxBytes     = 1 << 30 // the size of a file
	MaxCells     = 1 << 26 // separate numbers in a text, unless they are one plain run
	maxFunctions = 1 << 18 // functions in a file
	maxNesting   = 64      // depth of brackets
	maxExpansion = 1 << 19 // terms that a file may imply without listing them
	maxImplied   = 1 << 30 // entries that a file may imply without listing them
)

// The names of the forms.
const (
	Bits     = "bits"
	Hex      = "hex"
	VBF      = "vbf"
	Truth    = "truth"
	List     = "list"
	Grid     = "grid"
	Peigen   = "peigen"
	Matrix   = "matrix"
	CSV      = "csv"
	ANF      = "anf"
	JSON     = "json"
	PLA      = "pla"
	NPY      = "npy"
	Packed   = "packed"
	Packbits = "packbits"
	Bytes    = "bytes"
)

// The values of Options.Order and Options.Values.
const (
	LSB        = "lsb"
	MSB        = "msb"
	Field      = "field"
	Complex    = "complex"
	Real       = "real"
	Amplitudes = "amplitudes"
)

// Options are those of package table, already checked.
type Options struct {
	P, N, Outputs, Base   int
	Format, Order, Values string
	SBox                  bool
}

// A Function is one function of a file. Exactly one of Bits, Digits, Phases and
// Polys is set; a slice of several has one for each output, the lowest first.
type Function struct {
	Name   string
	Format string
	Space  field.Space
	Bits   [][]uint64
	Digits [][]uint8
	Phases []complex128
	Reals  []float64
	Polys  []*field.Poly

	Signs bool        // the file had +1 for 0 and -1 for 1
	Named bool        // the file names its variables, so the order of an index plays no part
	Names field.Names // how the file writes them
	Notes []string
}

// Outputs returns the number of output digits.
func (f *Function) Outputs() int { return max(1, len(f.Bits), len(f.Digits), len(f.Polys)) }

// A reader holds the state of reading one file.
type reader struct {
	Options
	ctx     context.Context
	p       int    // Options.P, or 2
	ext     string // the file's extension, in lower case with its dot
	src     string
	skipped []cell // lines taken for titles, which may explain a wrong count
}

func newReader(ctx context.Context, ext string, opts Options) *reader {
	return &reader{Options: opts, ctx: ctx, p: max(opts.P, 2), ext: ext}
}

var (
	errEmpty        = errors.New("the file is empty")
	errTooLarge     = fmt.Errorf("the file is past the limit of %d bytes", MaxBytes)
	errTooManyCells = fmt.Errorf("the file is past the limit of %d separate numbers: store the table as bits, hex, .npy or packed", MaxCells)
	errTooMany      = fmt.Errorf("the file is past the limit of %d functions", maxFunctions)
)

// readText returns the functions that a text file holds.
func (r *reader) readText(data []byte) ([]*Function, error) {
	raw, err := text.Decode(data)
	switch {
	case err != nil:
		return nil, err
	case len(raw) > MaxBytes:
		return nil, errTooLarge
	case strings.TrimSpace(raw) == "":
		return nil, errEmpty
	}
	r.src = raw
	if r.Format == PLA || r.Format == "" && (r.ext == ".pla" || r.isPLA()) {
		return single(r.readPLA())
	}
	if r.src, err = text.StripComments(uncommentHeader(raw)); err != nil {
		return nil, err
	}
	switch {
	case r.Format == JSON || r.Format == "" && r.isPolyJSON():
		return r.readPolyJSON()
	case r.Format == ANF || r.Format == "" && r.isANF(raw):
		return r.readANF(raw)
	}
	r.src = r.signsToDigits(r.src)
	if f, err := r.readRun(); f != nil || err != nil {
		return single(f, err)
	}
	if r.src = text.Simplify(r.src); len(r.src) > 2*MaxBytes {
		return nil, errTooLarge
	}
	return r.readTable()
}

// readTable tries each scanner in turn. One that does not apply returns nothing.
func (r *reader) readTable() ([]*Function, error) {
	switch {
	case r.Format == Bits, r.Format == Hex, r.Format == VBF, r.Format == Truth:
		return r.readLines(r.Format)
	case r.Format == "" && r.ext == ".truth":
		return r.readLines(Truth)
	}
	for _, scan := range []func() ([]*Function, error){r.readPeigen, r.readFields, r.readArrays} {
		if functions, err := scan(); functions != nil || err != nil {
			return functions, err
		}
	}
	return r.readRows()
}

func single(f *Function, err error) ([]*Function, error) {
	if err != nil {
		return nil, err
	}
	return []*Function{f}, nil
}

// errorf returns an error about the line that c stands in.
func (r *reader) errorf(c cell, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", r.line(c), fmt.Errorf(format, args...))
}

// ambiguous returns the error for a file with several plausible readings.
// Each says what the file would be, and which flag chooses it.
func ambiguous(what string, readings ...string) error {
	return fmt.Errorf("ambiguous: %s could be %s", what, strings.Join(readings, ", or "))
}

// with returns notes and one more, leaving the storage of notes alone.
func with(notes []string, note string) []string { return append(slices.Clip(notes), note) }

// cancelled looks at the context once in many values of a loop's counter.
func (r *reader) cancelled(i int) error {
	if i&0xffff != 0xffff {
		return nil
	}
	return r.ctx.Err()
}
