package table

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/declared"
	"github.com/cubicgl/cubicgl/core/table/internal/guess"
	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/internal/memory"
)

// headSize is how much of a file decides whether it is text.
const headSize = 1 << 16

// parse reads a file of a size, which is 0 if it is not known, in a format that it declares or else by guessing.
func parse(r reading.Request, in io.Reader, size int) ([]*reading.Function, error) {
	stream := &guard{ctx: r.Ctx, in: in}
	buffered := bufio.NewReaderSize(stream, headSize)
	head, err := buffered.Peek(headSize)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case len(head) == 0:
		return nil, reading.ErrEmpty
	}
	all := func() ([]byte, error) { return readAll(buffered, size) }
	if functions, err := declared.Binary(r, head, size, buffered, all); functions != nil || err != nil {
		return functions, err
	}
	stream.count(head)
	stream.counting = true
	stream.limited = len(head) == headSize && !guess.IsPlainRun(r, head) && !bytes.Contains(head, []byte(`"terms"`))
	// A file whose start suggests too many numbers is counted first, so that none of it is kept for nothing.
	if file, ok := in.(io.ReaderAt); ok && stream.limited && stream.numbers*(size/headSize) > reading.MaxCells {
		if _, err := io.Copy(io.Discard, &guard{ctx: r.Ctx, in: io.NewSectionReader(file, 0, int64(size)), counting: true, limited: true}); err != nil {
			return nil, err
		}
	}
	data, err := all()
	if err != nil {
		return nil, err
	}
	raw, err := text.Decode(data)
	switch {
	case err != nil:
		return nil, err
	case len(raw) > reading.MaxBytes:
		return nil, reading.ErrTooLarge
	case strings.TrimSpace(raw) == "":
		return nil, reading.ErrEmpty
	}
	if functions, err := declared.Text(r, raw); functions != nil || err != nil {
		return functions, err
	}
	return guess.Read(r, raw, stream.numbers)
}

// readAll reads a stream of about the given size, while there is memory for it.
func readAll(in io.Reader, size int) ([]byte, error) {
	for data := []byte{}; ; {
		if more := max(size+1, len(data), headSize); len(data) == cap(data) {
			if err := memory.Check("reading the file", int64(len(data)+more)); err != nil {
				return nil, err
			}
			data = append(make([]byte, 0, len(data)+more), data...)
		}
		n, err := in.Read(data[len(data):cap(data)])
		if data = data[:len(data)+n]; errors.Is(err, io.EOF) {
			return data, nil
		} else if err != nil {
			return nil, err
		}
	}
}

// A guard stops a stream as soon as it passes a limit, or when its context ends.
type guard struct {
	ctx               context.Context
	in                io.Reader
	counting, limited bool // whether it counts the numbers of a text, and stops at their limit
	bytes, numbers    int
	previous          uint8
}

// byteClasses has bit 0 set for what can start a number, and bit 1 for what parts two.
var byteClasses = func() (classes [256]uint8) {
	for bit, chars := range []string{"0123456789abcdefABCDEF-+", " \t\n\r,;|[(\""} {
		for _, c := range chars {
			classes[c] = 1 << bit
		}
	}
	return classes
}()

func (g *guard) count(text []byte) {
	count, previous := 0, g.previous
	for _, c := range text {
		count, previous = count+int(previous>>1&byteClasses[c]), byteClasses[c]
	}
	g.numbers, g.previous = g.numbers+count, previous
}

func (g *guard) Read(p []byte) (int, error) {
	n, err := g.in.Read(p[:min(len(p), 1<<22)])
	if g.counting {
		g.count(p[:n])
	}
	switch g.bytes += n; {
	case g.bytes > reading.MaxBytes:
		return 0, reading.ErrTooLarge
	case g.limited && g.numbers > reading.MaxCells:
		return 0, reading.ErrTooManyCells
	}
	return n, cmp.Or(err, g.ctx.Err())
}
