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
)

var errInternal = errors.New("internal error in the reader")

// ReadFile returns the functions in a file, in order. The path "-" stands for
// standard input.
func ReadFile(ctx context.Context, path string, opts Options) ([]*Function, error) {
	if path == "-" {
		return Read(ctx, os.Stdin, "standard input", opts)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	defer file.Close()
	return Read(ctx, file, path, opts)
}

// Read returns the functions that in holds, in order: at least one. The name
// starts each error, and its extension helps to tell the format.
//
// It takes time and memory in proportion to the input, of which it reads at
// most a gigabyte. When ctx ends it returns at once, even if in is blocked; in
// may then still be read from once more.
func Read(ctx context.Context, in io.Reader, name string, opts Options) ([]*Function, error) {
	if err := cmp.Or(opts.check(), ctx.Err()); err != nil {
		return nil, err
	}
	var functions []*Function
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
		functions, err = read(ctx, in, extension(name), opts)
	}()
	select {
	case err := <-done:
		if err != nil {
			return nil, cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", name, err))
		}
		return functions, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

func read(ctx context.Context, in io.Reader, ext string, opts Options) ([]*Function, error) {
	var size int64
	if file, ok := in.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return nil, errors.New("it is a directory")
		} else if err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	if opts.Format == reading.VBF || ext == ".pol" {
		opts.Order = cmp.Or(opts.Order, reading.MSB)
	}
	parsed, err := parse(reading.Request{Options: reading.Options(opts), Ctx: ctx, Prime: max(opts.P, 2), Ext: ext}, in, int(size))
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
		functions[i] = &Function{Name: f.Name, Reading: readingOf(f, cmp.Or(opts.Order, reading.LSB)), stored: f}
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
