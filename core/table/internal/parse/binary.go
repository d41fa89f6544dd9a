package parse

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"unicode"

	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// sniffSize is how much of a file decides whether it is text.
const sniffSize = 1 << 16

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

// Read returns the functions in a file. ext is its extension, in lower case
// with the dot, and size its length in bytes, or 0 if that is not known.
func Read(ctx context.Context, in io.Reader, ext string, size int64, opts Options) ([]*Function, error) {
	if size > MaxBytes {
		return nil, errTooLarge
	}
	r := newReader(ctx, ext, opts)
	buffered := bufio.NewReaderSize(&guard{ctx: ctx, in: in}, sniffSize)
	head, err := buffered.Peek(sniffSize)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case len(head) == 0:
		return nil, errEmpty
	}
	isNPY := r.Format == NPY || bytes.HasPrefix(head, []byte(npyMagic))
	if !isNPY && r.Format != Bytes {
		packed, err := r.isPacked(head)
		if err != nil {
			return nil, err
		}
		if packed {
			return single(r.readPacked(buffered, int(size)))
		}
	}
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := data.ReadFrom(buffered); err != nil {
		return nil, err
	}
	switch {
	case isNPY:
		return r.readNPY(data.Bytes())
	case r.Format == Bytes:
		return single(r.readBytes(data.Bytes()))
	}
	return r.readText(data.Bytes())
}

// A guard stops a stream at the size limit, or when its context ends.
type guard struct {
	ctx  context.Context
	in   io.Reader
	read int
}

func (g *guard) Read(p []byte) (int, error) {
	n, err := g.in.Read(p[:min(len(p), 1<<22)])
	if g.read += n; g.read > MaxBytes {
		return 0, errTooLarge
	}
	if err == nil {
		err = g.ctx.Err()
	}
	return n, err
}

// isPacked decides from the start of a file whether it is packed bits.
func (r *reader) isPacked(head []byte) (bool, error) {
	if r.Format == Packed || r.Format == Packbits || r.Format == "" && r.ext == ".packed" {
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
	case r.ext == ".npy" && !text.IsText(head):
		return false, errNPY
	case !text.IsText(head):
		return true, nil
	}
	// The packed table of x1 + x2 is all 0x66, which is the hex digit f.
	_, wholeTable := logarithm(2, 8*len(head))
	if (r.ext == ".bin" || r.ext == ".raw") && wholeTable {
		if bytes.ContainsFunc(head, func(c rune) bool { return c > '~' || c < ' ' && !unicode.IsSpace(c) }) {
			return true, nil
		}
		if bytes.ContainsAny(head, "\n") {
			return false, nil
		}
		return false, ambiguous("the bytes", "packed bits (--format packed)", "text (--format bits, hex or list)")
	}
	return false, nil
}

// readPacked reads eight entries from each byte, straight into words. size is
// the number of bytes if that is known.
func (r *reader) readPacked(in io.Reader, size int) (*Function, error) {
	if r.p != 2 {
		return nil, fmt.Errorf("the file is not text, and packed bits are over F_2; for a byte an entry over F_%d give --format bytes", r.p)
	}
	words, total := make([]uint64, 0, (size+7)/8), 0
	chunk := make([]byte, sniffSize)
	for {
		n, err := io.ReadFull(in, chunk)
		clear(chunk[n:min(n+7, len(chunk))])
		for at := 0; at < n; at += 8 {
			word := binary.LittleEndian.Uint64(chunk[at:])
			if r.Format == Packbits {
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

func (r *reader) packedFunction(words []uint64, size int) (*Function, error) {
	count := 8 * size
	if size == 1 && r.N > 0 && r.N < 3 && words[0]>>(1<<r.N) == 0 {
		count = 1 << r.N
	}
	space, err := r.space(count)
	if err != nil {
		return nil, fmt.Errorf("as %d bytes of packed bits, %w; for a byte an entry give --format bytes", size, err)
	}
	if r.Format == "" && r.ext != ".packed" && r.N == 0 && (r.Outputs > 1 || size > 1 && areByteEntries(words, size)) {
		return nil, ambiguous(fmt.Sprintf("%d bytes", size), "packed bits (--format packed)", "a byte for each entry (--format bytes)")
	}
	f := &Function{Format: Packed, Space: space, Bits: [][]uint64{words}}
	if r.Format == Packbits {
		f.Format = Packbits
	}
	return f, r.checkOutputs(f)
}

// areByteEntries reports whether the bytes are all 0 or 1, all signs, or a permutation.
func areByteEntries(words []uint64, size int) bool {
	const lowBits = 0x0101010101010101
	var union uint64
	signs := size >= 8
	for _, word := range words {
		union |= word
		signs = signs && word == lowBits|word>>7&lowBits*0xff
	}
	return union&^lowBits == 0 && union != 0 || signs && slices.Min(words) != 1<<64-1 ||
		size >= 8 && size <= 256 && isPermutation(size, func(i int) (uint64, bool) { return words[i/8] >> (i % 8 * 8) & 0xff, true })
}

// readBytes reads a byte for each entry.
func (r *reader) readBytes(data []byte) (*Function, error) {
	a := &npyArray{kind: 'u', size: 1, count: len(data), data: data}
	if slices.Contains(data, 1) && !slices.ContainsFunc(data, func(b byte) bool { return b != 1 && b != 0xff }) {
		a.kind = 'i'
	}
	f, err := r.tabulate(a.numbers())
	if err != nil {
		return nil, err
	}
	f.Format = Bytes
	return f, r.checkOutputs(f)
}
