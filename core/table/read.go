package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/bits"
	"os"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/labels"
)

var errInternal = errors.New("internal error in the reader")

// ReadFile returns the functions in a file, in order. The path "-" stands for
// standard input.
func ReadFile(ctx context.Context, path string, opts Options) ([]*Function, error) {
	return withFile(path, func(file *os.File, name string) ([]*Function, error) { return Read(ctx, file, name, opts) })
}

// withFile opens a path, or takes standard input, for as long as use runs.
func withFile[T any](path string, use func(file *os.File, name string) (T, error)) (none T, _ error) {
	if path == "-" {
		return use(os.Stdin, "standard input")
	}
	file, err := os.Open(path)
	if err != nil {
		return none, fmt.Errorf("cannot read %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	defer file.Close()
	return use(file, path)
}

// Read returns the functions that in holds, in order: at least one. The name
// starts each error, and its extension helps to tell the format.
//
// It takes time and memory in proportion to the input, of which it reads at
// most a gigabyte. When ctx ends it returns at once, even if in is blocked; in
// may then still be read from once more.
func Read(ctx context.Context, in io.Reader, name string, opts Options) ([]*Function, error) {
	return await(ctx, name, opts, func() ([]*Function, error) { return read(ctx, in, extension(name), opts) })
}

// await checks the options and reads on another goroutine, since a pipe may block and ctx must still end the call.
func await[T any](ctx context.Context, name string, opts Options, read func() (T, error)) (none T, _ error) {
	if err := cmp.Or(opts.check(), ctx.Err()); err != nil {
		return none, err
	}
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		// No caller can recover on this goroutine, and a file must not end a session.
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("%w: %v\n%s", errInternal, fault, debug.Stack())
			}
			done <- err
		}()
		result, err = read()
	}()
	select {
	case err := <-done:
		if err != nil {
			return none, cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", name, err))
		}
		return result, nil
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

// sizeOf returns the size of a regular file, and 0 for any other stream.
func sizeOf(in io.Reader) (int, error) {
	if file, ok := in.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return 0, errors.New("it is a directory")
		} else if err == nil && info.Mode().IsRegular() && info.Size() > reading.MaxBytes {
			return 0, reading.ErrTooLarge
		} else if err == nil && info.Mode().IsRegular() {
			return int(info.Size()), nil
		}
	}
	return 0, nil
}

func read(ctx context.Context, in io.Reader, ext string, opts Options) ([]*Function, error) {
	size, err := sizeOf(in)
	if err != nil {
		return nil, err
	}
	if opts.Format == reading.VBF || ext == ".pol" {
		opts.Order = cmp.Or(opts.Order, reading.MSB)
	}
	parsed, err := parse(reading.Request{Options: reading.Options(opts), Ctx: ctx, Prime: max(opts.P, 2), Ext: ext}, in, size)
	if err == nil && opts.Name != "" {
		parsed, err = pick(parsed, opts.Name)
	}
	if err != nil {
		return nil, err
	}
	functions := make([]*Function, len(parsed))
	for i, f := range parsed {
		if opts.Order == reading.MSB && !f.Named {
			reverseVariables(f)
		}
		functions[i] = &Function{Name: f.Name, Reading: readingOf(f, cmp.Or(opts.Order, reading.LSB)), stored: f, labelSlot: labels.In(f.Labels)}
	}
	return functions, nil
}

// pick returns the function with a name, the rows of the array with that name, or the function at a place.
func pick(all []*reading.Function, name string) (picked []*reading.Function, _ error) {
	var names []string
	for i, f := range all {
		if f.Name == name || strings.HasPrefix(f.Name, name+"[") {
			picked = append(picked, f)
		}
		names = append(names, cmp.Or(f.Name, strconv.Itoa(i+1)))
	}
	if place, _ := strconv.Atoi(name); picked == nil && place >= 1 && place <= len(all) {
		return all[place-1 : place], nil
	} else if picked == nil {
		return nil, fmt.Errorf("no table is named %q: the file has %.400s", name, strings.Join(names, ", "))
	}
	return picked, nil
}

// reverseVariables renames x1..xn as xn..x1, in place.
func reverseVariables(f *reading.Function) {
	n := f.Space.N()
	for _, plane := range f.Bits {
		for i := range uint64(1) << n {
			if j := bits.Reverse64(i) >> (64 - n); i < j {
				differ := (plane[i/64]>>(i%64) ^ plane[j/64]>>(j%64)) & 1
				plane[i/64] ^= differ << (i % 64)
				plane[j/64] ^= differ << (j % 64)
			}
		}
	}
	for _, plane := range f.Digits {
		reverseDigits(plane, f.Space)
	}
	reverseDigits(f.Phases, f.Space)
	reverseDigits(f.Reals, f.Space)
}

func reverseDigits[T any](entries []T, s field.Space) {
	for i := range entries {
		j := 0
		for k, rest := 0, i; k < s.N(); k, rest = k+1, rest/s.P() {
			j = j*s.P() + rest%s.P()
		}
		if i < j {
			entries[i], entries[j] = entries[j], entries[i]
		}
	}
}
