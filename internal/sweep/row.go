package sweep

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
)

// maxLine bounds the length of a row.
const maxLine = 1 << 26

// A Field is a named value.
type Field struct {
	Name  string
	Value Value
}

func (f Field) append(b []byte) []byte {
	return append(append(append(b, Scalar(f.Name)...), ':'), f.Value...)
}

// A Row is one line of a results file: a trial's point, number and seed, and then its results.
type Row []Field

// Get returns a field's value, or "" if there is none.
func (r Row) Get(name string) Value {
	for _, f := range r {
		if f.Name == name {
			return f.Value
		}
	}
	return ""
}

// failure returns the message of a trial that failed.
func (r Row) failure() (string, bool) { return r.Get(errorField).Text() }

func (r Row) index(name string) int {
	return slices.IndexFunc(r, func(f Field) bool { return f.Name == name })
}

// reordered reports whether the order, which tells axes from results, was lost.
func (r Row) reordered() bool {
	trial, seed := r.index(trialField), r.index(seedField)
	return min(trial, seed) >= 0 && seed != trial+1
}

// axes returns the names of the fields that stand before the trial's number.
func (r Row) axes() (names []string) {
	for _, f := range r[:max(r.index(trialField), 0)] {
		names = append(names, f.Name)
	}
	return names
}

func (r Row) trial(axes []string) (Trial, error) {
	number, _ := r.Get(trialField).Number()
	seed, hasSeed := r.Get(seedField).Number()
	if number < 1 || number > MaxTrials || number != math.Trunc(number) || !hasSeed {
		return Trial{}, errors.New("a row has no trial number and seed")
	}
	t := Trial{Number: int(number), Seed: uint64(seed)}
	for _, axis := range axes {
		v := r.Get(axis)
		if v == "" {
			return t, fmt.Errorf("its grid has the axes %s, not %s", list(r.axes()), list(axes))
		}
		t.Point = append(t.Point, Field{axis, v.canonical()})
	}
	return t, nil
}

// line returns the row for a trial and its results. A result that has the name
// of one of the trial's own fields, and another value, is renamed.
func (t Trial) line(results []Field) []byte {
	own := slices.Concat(Row(t.Point), Row{{trialField, Scalar(float64(t.Number))}, {seedField, Scalar(float64(t.Seed))}})
	b := own[len(own)-1].append(append(t.head(), ','))
	for _, f := range results {
		if v := own.Get(f.Name); v != "" && v == f.Value.canonical() {
			continue
		} else if v != "" {
			for own.Get(f.Name) != "" || Row(results).Get(f.Name) != "" {
				f.Name = "result_" + f.Name
			}
		}
		b = f.append(append(b, ','))
	}
	return append(b, "}\n"...)
}

// ParseRow reads a JSON object, keeping the order of its fields.
func ParseRow(line []byte) (row Row, ok bool) {
	if line = bytes.TrimSpace(line); !json.Valid(line) || line[0] != '{' {
		return nil, false
	}
	var name string
	text, start, depth, quoted := string(line), 1, 0, false
	part := func(end int) Value { return Value(strings.TrimSpace(text[start:end])) }
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case depth == 0 && c == ':':
			name, _ = part(i).Text()
			start = i + 1
		case depth == 0 && (c == ',' || c == '}') && start > 1:
			row, start = append(row, Field{name, part(i)}), i+1
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
	}
	return row, true
}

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
}

// Open opens a results file.
func Open(path string) (*Reader, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	r := &Reader{path: path, file: f, lines: bufio.NewScanner(f)}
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
	return r, nil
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
		if ok {
			return row, nil
		}
		if len(r.line) > 0 {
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
	r, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	for ctx.Err() == nil {
		row, err := r.Next()
		if err == io.EOF {
			return r, nil
		}
		if err == nil {
			err = visit(r, row)
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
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

// Each calls visit on each row of a file.
func Each(ctx context.Context, path string, visit func(Row) error) error {
	_, err := scan(ctx, path, func(_ *Reader, row Row) error { return visit(row) })
	return err
}
