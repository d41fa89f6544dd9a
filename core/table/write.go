package table

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/internal/atomicfile"
)

// A tableWriter writes one format. Its bufio.Writer keeps the first error.
type tableWriter struct {
	write   func(w *bufio.Writer, t *oracle.Table) error
	several bool // a file can hold more than one table
	complex bool // it can hold complex values
	minBits int  // if not 0, it needs p = 2 and at least this many variables
}

var tableWriters = map[string]tableWriter{
	reading.Bits:   {write: writeBits, several: true},
	reading.Hex:    {write: writeHex, several: true, minBits: 2},
	reading.Packed: {write: writePacked, minBits: 3},
	reading.CSV:    {write: writeCSV, complex: true},
	reading.NPY:    {write: writeNPY, complex: true},
}

var tableExtensions = map[string]string{
	".bits": reading.Bits, ".txt": reading.Bits, ".hex": reading.Hex, ".csv": reading.CSV, ".npy": reading.NPY, ".packed": reading.Packed,
}

// SaveTables replaces a file, atomically, by what WriteTables writes. An empty
// format is taken from the extension: .bits or .txt, .hex, .csv, .npy, .packed.
func SaveTables(ctx context.Context, path, format string, tables ...*oracle.Table) error {
	if format = cmp.Or(format, tableExtensions[extension(path)]); format == "" {
		return fmt.Errorf("cannot write %s: give a format, or one of the extensions %s", path, keys(tableExtensions))
	}
	return atomicfile.Write(path, func(w io.Writer) error { return WriteTables(ctx, w, format, tables...) })
}

// WriteTables writes tables in the format "bits", "hex", "csv", "npy" or
// "packed". Only the first two hold several, and only "csv" and "npy" hold
// complex values. Read gives the same tables back, if it is told an odd p.
func WriteTables(ctx context.Context, w io.Writer, format string, tables ...*oracle.Table) error {
	writer, ok := tableWriters[format]
	switch {
	case !ok:
		return fmt.Errorf("a table cannot be written as %q: the formats are %s", format, keys(tableWriters))
	case len(tables) == 0:
		return errors.New("there is no table to write")
	case len(tables) > 1 && !writer.several:
		return fmt.Errorf("the format %s holds one table, not %d: use bits or hex", format, len(tables))
	}
	for _, t := range tables {
		switch s := t.Space(); {
		case !t.IsField() && !writer.complex:
			return fmt.Errorf("the format %s cannot hold complex values: use csv or npy", format)
		case s.P() != tables[0].Space().P() || s.N() == 0:
			return errors.New("the tables of a file must have one p, and at least one variable")
		case writer.minBits > 0 && (s.P() != 2 || s.N() < writer.minBits):
			return fmt.Errorf("the format %s needs p = 2 and n >= %d, and the table is on %v: use bits", format, writer.minBits, s)
		}
	}
	out := bufio.NewWriter(cancellable{ctx, w})
	for _, t := range tables {
		if err := writer.write(out, t); err != nil {
			return err
		}
	}
	return out.Flush()
}

func keys[T any](m map[string]T) string { return strings.Join(slices.Sorted(maps.Keys(m)), ", ") }

// cancellable is a writer that fails once its context has ended.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}

func writeBits(w *bufio.Writer, t *oracle.Table) (err error) {
	spaced := t.Space().P() > 10
	for i := 0; i < t.Len() && err == nil; i++ {
		if !spaced {
			err = w.WriteByte('0' + t.Value(i))
			continue
		}
		if i > 0 {
			w.WriteByte(' ')
		}
		_, err = w.WriteString(strconv.Itoa(int(t.Value(i))))
	}
	return w.WriteByte('\n')
}

func writeHex(w *bufio.Writer, t *oracle.Table) error {
	digits, words := make([]byte, t.Len()/4), t.Bits()
	for k := range digits {
		digits[len(digits)-1-k] = "0123456789abcdef"[words[k/16]>>(k%16*4)&15]
	}
	if sheet.PassesForBits(digits) {
		w.WriteString("0x")
	}
	w.Write(digits)
	return w.WriteByte('\n')
}

func writePacked(w *bufio.Writer, t *oracle.Table) error {
	for _, word := range t.Bits() {
		bytes := binary.LittleEndian.AppendUint64(w.AvailableBuffer(), word)
		if _, err := w.Write(bytes[:min(8, t.Len()/8)]); err != nil {
			return err
		}
	}
	return nil
}

func writeCSV(w *bufio.Writer, t *oracle.Table) error {
	s := t.Space()
	if t.Len() > reading.MaxCells/(s.N()+2) {
		return fmt.Errorf("a table on %v is too large to be read back from CSV: use npy", s)
	}
	for v := range s.N() {
		fmt.Fprintf(w, "x%d,", v+1)
	}
	if t.IsField() {
		w.WriteString("value\n")
	} else {
		w.WriteString("re,im\n")
	}
	var row []byte
	for i := range t.Len() {
		row = row[:0]
		for v, rest := 0, i; v < s.N(); v, rest = v+1, rest/s.P() {
			row = append(strconv.AppendInt(row, int64(rest%s.P()), 10), ',')
		}
		if t.IsField() {
			row = strconv.AppendInt(row, int64(t.Value(i)), 10)
		} else {
			row = append(strconv.AppendFloat(row, real(t.Phase(i)), 'g', -1, 64), ',')
			row = strconv.AppendFloat(row, imag(t.Phase(i)), 'g', -1, 64)
		}
		row = append(row, '\n')
		if _, err := w.Write(row); err != nil {
			return err
		}
	}
	return nil
}

// writeNPY writes a flat array. npyio's writer would take minutes over a large
// table, since it reflects on each item.
func writeNPY(w *bufio.Writer, t *oracle.Table) (err error) {
	const start, alignment = "\x93NUMPY\x01\x00", 64
	kind := "<c16"
	if t.IsField() {
		kind = "|u1"
	}
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%d,), }", kind, t.Len())
	header += strings.Repeat(" ", alignment-1-(len(start)+2+len(header))%alignment) + "\n"
	w.Write(binary.LittleEndian.AppendUint16([]byte(start), uint16(len(header))))
	w.WriteString(header)
	for i := 0; i < t.Len() && err == nil; i++ {
		if t.IsField() {
			err = w.WriteByte(t.Value(i))
			continue
		}
		item := binary.LittleEndian.AppendUint64(w.AvailableBuffer(), math.Float64bits(real(t.Phase(i))))
		_, err = w.Write(binary.LittleEndian.AppendUint64(item, math.Float64bits(imag(t.Phase(i)))))
	}
	return err
}
