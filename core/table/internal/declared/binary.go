package declared

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"
	"unicode"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/internal/memory"
)

// containers are the files that may hold a table, but not one that can be read here.
var containers = []struct{ magic, advice string }{
	{"\x1f\x8b\x08", "compressed with gzip: unpack it first"},
	{"\xfd7zXZ\x00", "compressed with xz: unpack it first"},
	{"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it first"},
	{"PK\x03\x04", "a zip archive, such as .xlsx or .npz: save the table as CSV or .npy"},
	{"\xd0\xcf\x11\xe0", "an Excel or Word document: save the table as CSV"},
	{"%PDF-", "a PDF: paste the table into a text file"},
	{"{\\rtf", "rich text: save it as plain text"},
	{"MATLAB ", "a MAT-file: save the table with writematrix"},
	{"\x89HDF\r\n", "HDF5: save the table as .npy"},
}

// rawTypes are the formats that are nothing but their entries, lowest byte first.
var rawTypes = map[string]npyArray{
	reading.Bytes: {kind: 'u', size: 1}, "int16": {kind: 'i', size: 2}, "int32": {kind: 'i', size: 4}, "int64": {kind: 'i', size: 8},
	"float32": {kind: 'f', size: 4}, "float64": {kind: 'f', size: 8},
}

// Binary reads a file that is not text, and for any other returns nothing. The file starts
// with head, and has so many bytes if that is not 0. in and all are two ways to read it.
func Binary(request reading.Request, head []byte, size int, in io.Reader, all func() ([]byte, error)) ([]*reading.Function, error) {
	r := &reader{Request: request}
	isNPY := r.Format == reading.NPY || bytes.HasPrefix(head, []byte(npyMagic))
	if _, isRaw := rawTypes[r.Format]; !isNPY && !isRaw {
		if packed, err := r.isPacked(head); !packed || err != nil {
			return nil, err
		}
		if err := r.checkNotRaw(head, max(size, len(head))); err != nil {
			return nil, err
		}
		return reading.Single(r.readPacked(in, size))
	}
	data, err := all()
	if err != nil {
		return nil, err
	}
	if isNPY {
		return r.readNPY(data)
	}
	a := rawArray(r.Format, data)
	if len(data)%a.size != 0 {
		return nil, fmt.Errorf("%d bytes do not make entries of %d bytes each", len(data), a.size)
	}
	return reading.Single(r.Tabulate(a.numbers(), r.Format))
}

func rawArray(format string, data []byte) *npyArray {
	a := rawTypes[format]
	a.order, a.count, a.data = binary.LittleEndian, len(data)/a.size, data
	if a.size == 1 && slices.Contains(data, 1) && !slices.ContainsFunc(data, func(b byte) bool { return b != 1 && b != 0xff }) {
		a.kind = 'i' // signs
	}
	return &a
}

// checkNotRaw refuses to take for packed bits, unasked, what starts like an array of numbers.
func (r *reader) checkNotRaw(head []byte, size int) error {
	if r.Format != "" || r.Ext == ".packed" || size < 2 {
		return nil
	}
	for _, format := range []string{"float64", "float32", "int64", "int32", "int16", reading.Bytes} {
		a := rawArray(format, head)
		isExpected := format == reading.Bytes && (r.Outputs > 1 || r.SBox && size >= 8)
		if count := size / a.size; r.Fits(count) && (isExpected || a.isPlausible(count)) {
			return reading.Ambiguous(fmt.Sprintf("%d bytes", size), "packed bits (--format packed)", fmt.Sprintf("%d entries (--format %s)", count, format))
		}
	}
	return nil
}

// isPlausible reports whether the start of an array of count items is what people
// store: digits, signs, an S-box, or measurements of ordinary size.
func (a *npyArray) isPlausible(count int) bool {
	const ordinary = 1e12
	// An entry is small if chance would hardly leave so many of its bits zero.
	bound := uint64(max(256, min(count, 1<<(4*a.size))))
	if a.size == 1 {
		bound = 2
	}
	distinct, small, signs, moderate := map[complex128]bool{}, true, true, a.kind == 'f'
	for i := range a.count {
		v := a.number(i)
		size := math.Abs(real(v.Z))
		distinct[v.Z], signs = true, signs && v.Size == 1
		small = small && v.Whole && v.Size < bound && (!v.Negative || a.size > 2)
		moderate = moderate && (size == 0 || size > 1/ordinary && size < ordinary)
	}
	if a.count < 4 && a.size > 1 || len(distinct) == 1 && !distinct[1] {
		return false
	}
	permutes := a.count >= 8 && reading.IsPermutation(a.count, func(i int) (uint64, bool) { return a.number(i).Size, a.number(i).Whole })
	// The packed table of a polynomial repeats a few patterns, which as floats may be of ordinary size.
	return small || signs || permutes || moderate && 2*len(distinct) > min(a.count, 64)
}

// isPacked decides from the start of a file whether it is packed bits.
func (r *reader) isPacked(head []byte) (bool, error) {
	if r.Format == reading.Packed || r.Format == reading.Packbits || r.Format == "" && r.Ext == ".packed" {
		return true, nil
	}
	for _, c := range containers {
		if bytes.HasPrefix(head, []byte(c.magic)) {
			return false, errors.New("the file is " + c.advice)
		}
	}
	switch {
	case r.Format != "":
		return false, nil
	case r.Ext == ".npy" && !text.IsText(head):
		return false, errNPY
	case !text.IsText(head):
		return true, nil
	}
	// The packed table of x1 + x2 is all 0x66, which is the hex digit f.
	_, wholeTable := reading.Logarithm(2, 8*len(head))
	if (r.Ext == ".bin" || r.Ext == ".raw") && wholeTable {
		if bytes.ContainsFunc(head, func(c rune) bool { return c > '~' || c < ' ' && !unicode.IsSpace(c) }) {
			return true, nil
		}
		if bytes.ContainsAny(head, "\n") {
			return false, nil
		}
		return false, reading.Ambiguous("the bytes", "packed bits (--format packed)", "text (--format hex, bits or list, as it is)")
	}
	return false, nil
}

// readPacked reads eight entries from each byte, straight into words. size is
// the number of bytes if that is known.
func (r *reader) readPacked(in io.Reader, size int) (*reading.Function, error) {
	if r.Prime != 2 {
		return nil, fmt.Errorf("the file is not text, and packed bits are over F_2; for a byte an entry over F_%d give --format bytes", r.Prime)
	}
	if err := memory.Check("the table", int64(size)); err != nil {
		return nil, err
	}
	words, total := make([]uint64, 0, (size+7)/8), 0
	chunk := make([]byte, 1<<16)
	for {
		n, err := io.ReadFull(in, chunk)
		clear(chunk[n:min(n+7, len(chunk))])
		for at := 0; at < n; at += 8 {
			word := binary.LittleEndian.Uint64(chunk[at:])
			if r.Format == reading.Packbits {
				word = bits.Reverse64(bits.ReverseBytes64(word))
			}
			words = append(words, word)
		}
		if total += n; errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			break
		} else if err != nil {
			return nil, err
		}
	}
	return r.packedFunction(words, total)
}

func (r *reader) packedFunction(words []uint64, size int) (*reading.Function, error) {
	count := 8 * size
	if size == 1 && r.N > 0 && r.N < 3 && words[0]>>(1<<r.N) == 0 {
		count = 1 << r.N
	}
	space, err := r.Space(count)
	if err != nil {
		return nil, fmt.Errorf("as %d bytes of packed bits, %w; for a byte an entry give --format bytes", size, err)
	}
	f := &reading.Function{Format: reading.Packed, Space: space, Bits: [][]uint64{words}}
	if r.Format == reading.Packbits {
		f.Format = reading.Packbits
	}
	return f, r.CheckOutputs(f)
}
