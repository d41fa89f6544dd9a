package sweep

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
)

// A Reader reads the rows of a results file. It skips a torn last line.
type Reader struct {
	path    string
	file    *os.File
	lines   *bufio.Scanner
	number  int    // of the last line read
	line    []byte // that line
	length  int64  // of the file, without a torn line
	unended bool   // the last row lacks its newline
	torn    []byte
	repeats map[int]bool // the lines to pass over
}

func open(path string) (*Reader, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	r := &Reader{path: path, file: f}
	r.start(f)
	return r, nil
}

// start begins at the first line of text, which is the file's content.
func (r *Reader) start(text io.Reader) {
	*r = Reader{path: r.path, file: r.file, lines: bufio.NewScanner(text)}
	r.lines.Buffer(make([]byte, 1<<16), maxLine+1)
	r.lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		n := bytes.IndexByte(data, '\n') + 1
		if n == 0 && atEOF {
			n = len(data)
		}
		if n == 0 {
			return 0, nil, nil
		}
		return n, data[:n], nil
	})
}

// Close closes the file.
func (r *Reader) Close() error { return r.file.Close() }

// Next returns the next row, or io.EOF.
func (r *Reader) Next() (Row, error) {
	for r.lines.Scan() {
		raw := r.lines.Bytes()
		r.number++
		r.line = bytes.TrimSpace(bytes.TrimPrefix(raw, []byte("\uFEFF")))
		row, ok := ParseRow(r.line)
		ended := raw[len(raw)-1] == '\n'
		if !ok && bytes.IndexByte(r.line, '\r') >= 0 {
			return nil, fmt.Errorf("%s, line %d: carriage returns stand where newlines should; convert its line ends", r.path, r.number)
		}
		if !ok && !ended {
			r.torn = slices.Clone(raw)
			break
		}
		r.length, r.unended = r.length+int64(len(raw)), !ended
		if ok && row.reordered() {
			return nil, fmt.Errorf("%s, line %d: the fields were reordered; the axes come first, then trial and seed", r.path, r.number)
		}
		if ok && !r.repeats[r.number] {
			return row, nil
		}
		if !ok && len(r.line) > 0 {
			return nil, fmt.Errorf("%s is damaged, or holds no sweep: line %d is not a JSON object", r.path, r.number)
		}
	}
	if err := r.lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return nil, fmt.Errorf("%s holds no sweep: line %d is longer than %d bytes", r.path, r.number+1, maxLine)
	} else if err != nil {
		return nil, fileError("read", r.path, err)
	}
	return nil, io.EOF
}

// scan calls visit on each row of a file, and returns the reader, closed, for its account of the end.
func scan(ctx context.Context, path string, visit func(r *Reader, row Row) error) (*Reader, error) {
	r, err := open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return r, r.each(ctx, visit)
}

func (r *Reader) each(ctx context.Context, visit func(r *Reader, row Row) error) error {
	for ctx.Err() == nil {
		row, err := r.Next()
		if err == io.EOF {
			return nil
		}
		if err == nil {
			err = visit(r, row)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (r *Reader) foreign(why error) error {
	return fmt.Errorf("%s is from a different sweep: line %d: %w", r.path, r.number, why)
}

func fileError(action, path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot %s %s: %w", action, path, err)
}

// Each calls visit on each trial of a file, as OpenTrials gives them.
func Each(ctx context.Context, path string, note func(string), visit func(Row) error) error {
	r, err := OpenTrials(ctx, path, note)
	if err != nil {
		return err
	}
	defer r.Close()
	return r.each(ctx, func(_ *Reader, row Row) error { return visit(row) })
}
