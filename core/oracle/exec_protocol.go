package oracle

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/signs"
	"github.com/cubicgl/cubicgl/internal/where"
)

// Answers that run ahead of the queries belong to the wrong points.
var errAhead = errors.New("it wrote more lines than it was sent points")

// exchange sends points to one copy of the program, and reads its answers.
func (e *external) exchange(ctx context.Context, c *process, points field.Points, out answers) error {
	if c.answered && c.hasUnread() {
		return where.Point(points.Row(0), errAhead)
	}
	sent := make(chan struct{})
	c.sending.Go(func() {
		defer close(sent)
		c.outgoing = writePoints(c.stdin, c.outgoing, points)
	})
	silence := time.NewTimer(e.Timeout)
	defer silence.Stop()
	p := e.Space.P()
	for i := range points.Rows() {
		if digit, ok := loneDigit(c.unread); ok && digit < p && e.isField {
			out.values[i], c.unread = uint8(digit), c.unread[2:]
			continue
		}
		line, err := e.nextLine(ctx, c, silence)
		if err == nil {
			err = e.parse(bytes.TrimSpace(line), out, i)
		}
		if err != nil {
			return where.Point(points.Row(i), err)
		}
	}
	last := points.Row(points.Rows() - 1)
	if c.answered = true; c.hasUnread() {
		return where.Point(last, errAhead)
	}
	select {
	case <-sent:
		return nil
	case <-e.closed.Done():
		return errClosed
	case <-ctx.Done():
		return ctx.Err()
	case <-silence.C:
		return where.Point(last, errors.New("it answered without reading its input"))
	}
}

// loneDigit recognises the usual answer: a first line that is one digit.
func loneDigit(text []byte) (digit int, ok bool) {
	if len(text) < 2 {
		return 0, false
	}
	return int(text[0] - '0'), text[0]-'0' <= 9 && text[1] == '\n'
}

// maxAnswerLine bounds the length of one answer.
const maxAnswerLine = 1 << 16

func (e *external) nextLine(ctx context.Context, c *process, silence *time.Timer) ([]byte, error) {
	for waited := false; ; waited = true {
		if line, rest, ok := bytes.Cut(c.unread, []byte{'\n'}); ok {
			c.unread = rest
			return line, nil
		}
		if len(c.unread) > maxAnswerLine {
			return nil, fmt.Errorf("it wrote %d bytes without a newline", len(c.unread))
		}
		if !waited {
			silence.Reset(e.Timeout)
		}
		select {
		case chunk, open := <-c.output:
			if !open {
				return nil, fmt.Errorf("it stopped before answering (%s)", c.fate())
			}
			c.unread = append(c.unread, chunk...)
		case <-silence.C:
			return nil, fmt.Errorf("it gave no answer for %v: did it flush its output after the newline? "+
				"If it is only slow, raise --timeout (timeout in Lua)", e.Timeout)
		case <-e.closed.Done():
			return nil, errClosed
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// writeSize is how much text is written at a time: little enough to stay in the
// cache, and for the program to start on it while more is formatted.
const writeSize = 1 << 16

// writePoints writes a line for each point, and returns the buffer for reuse.
// A failed write shows as missing output, so it is not reported here.
func writePoints(w io.Writer, buffer []byte, points field.Points) []byte {
	buffer = buffer[:0]
	for i := range points.Rows() {
		buffer = append(appendPoint(buffer, points.Row(i)), '\n')
		if len(buffer) >= writeSize || i == points.Rows()-1 {
			if _, err := w.Write(buffer); err != nil {
				break
			}
			buffer = buffer[:0]
		}
	}
	return buffer
}

// bitDigits[b] is the eight digits of b, the lowest first, as a little-endian word.
var bitDigits = func() (table [256]uint64) {
	for b := range table {
		for i := range 8 {
			table[b] |= uint64('0'+b>>i&1) << (8 * i)
		}
	}
	return table
}()

// appendPoint appends what x.String returns. For p < 10 it formats whole words
// of x, eight digits at a time, and cuts off the excess.
func appendPoint(text []byte, x field.Vector) []byte {
	start, n := len(text), x.Space().N()
	switch p := x.Space().P(); {
	case p == 2:
		text = slices.Grow(text, 64*len(x.Words()))
		for i, w := range x.Words() {
			digits := (*[64]byte)(text[start+64*i : start+64*i+64])
			binary.LittleEndian.PutUint64(digits[0:], bitDigits[byte(w)])
			binary.LittleEndian.PutUint64(digits[8:], bitDigits[byte(w>>8)])
			binary.LittleEndian.PutUint64(digits[16:], bitDigits[byte(w>>16)])
			binary.LittleEndian.PutUint64(digits[24:], bitDigits[byte(w>>24)])
			binary.LittleEndian.PutUint64(digits[32:], bitDigits[byte(w>>32)])
			binary.LittleEndian.PutUint64(digits[40:], bitDigits[byte(w>>40)])
			binary.LittleEndian.PutUint64(digits[48:], bitDigits[byte(w>>48)])
			binary.LittleEndian.PutUint64(digits[56:], bitDigits[byte(w>>56)])
		}
		return text[:start+n]
	case p < 10:
		for _, w := range x.Words() {
			text = binary.NativeEndian.AppendUint64(text, w+bitDigits[0])
		}
		return text[:start+n]
	}
	for j := range n {
		if j > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendInt(text, int64(x.At(j)), 10)
	}
	return text
}

// parse reads a line into answer i. A value in F_p is left as signs.Byte gives it.
func (e *external) parse(line []byte, out answers, i int) error {
	if e.isField {
		v, ok := parseInteger(line, e.Space.P())
		if !ok {
			return fmt.Errorf("it answered %.60q, which is not an integer%s", line, realHint(line))
		}
		out.values[i] = signs.Byte(e.Space, v)
		return nil
	}
	z, ok := parseComplex(line)
	if e.isReal && (!ok || imag(z) != 0) {
		return fmt.Errorf("it answered %.60q, which is not a real number", line)
	}
	if !ok {
		return fmt.Errorf("it answered %.60q, which is not a real part and, optionally, an imaginary part", line)
	}
	out.phases[i] = z
	return e.checkValue(z)
}

func realHint(line []byte) string {
	if z, ok := parseComplex(line); ok && imag(z) == 0 {
		return "; for real numbers, say --values real"
	}
	return ""
}

// parseComplex reads a real part and, optionally, an imaginary part.
func parseComplex(line []byte) (complex128, bool) {
	var parts [2]float64
	count := 0
	for word := range bytes.FieldsSeq(line) {
		v, err := strconv.ParseFloat(string(word), 64)
		if err != nil || count == len(parts) {
			return 0, false
		}
		parts[count] = v
		count++
	}
	return complex(parts[0], parts[1]), count > 0
}

// parseInteger reads an integer of any length, which may end in ".0". A large
// one comes back as another large one that is equal to it modulo p.
func parseInteger(text []byte, p int) (int, bool) {
	text, fraction, _ := bytes.Cut(text, []byte{'.'})
	digits, negative := bytes.CutPrefix(text, []byte{'-'})
	if !negative {
		digits = bytes.TrimPrefix(digits, []byte{'+'})
	}
	v := 0
	for _, d := range digits {
		if d < '0' || d > '9' {
			return 0, false
		}
		if v = 10*v + int(d-'0'); v > 1<<24 {
			v = v%p + 2*p
		}
	}
	if negative {
		v = -v
	}
	return v, len(digits) > 0 && len(bytes.Trim(fraction, "0")) == 0
}
