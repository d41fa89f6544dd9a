package table

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/cubicgl/cubicgl/core/table/internal/ratios"
	"github.com/cubicgl/cubicgl/field"
)

// A Word is what a decoder receives: a log-likelihood ratio for each point of
// F_2^n, in the order of a table. A positive ratio speaks for the value 0, a zero
// is an erasure, and an infinity is a certain bit.
type Word struct {
	Name    string // its line, or what the file calls it
	Reading Reading
	Ratios  []float64
}

// ReadWords returns the words in a file, in order. The path "-" stands for
// standard input. With opts.N, each line of 2^N numbers is a word, in which ? is an
// erasure too; any table of real values that ReadFile reads is a word as well.
//
// A file of values in F_p, or of signs, comes back as functions instead, just as
// from ReadFile. Set opts.Values to "real" to have all numbers read as ratios.
func ReadWords(ctx context.Context, path string, opts Options) (words []Word, functions []*Function, err error) {
	if err := cmp.Or(opts.check(), ctx.Err()); err != nil {
		return nil, nil, err
	}
	file, name := os.Stdin, "standard input"
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return nil, nil, fmt.Errorf("cannot read %s: %w", path, cmp.Or(errors.Unwrap(err), err))
		}
		defer file.Close()
		name = path
	}
	var lines *ratios.File
	var again io.Reader
	done := make(chan error, 1) // a pipe may block, and ctx must still end the call
	go func() {
		var err error
		lines, again, err = readLines(ctx, file, opts)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, nil, ctx.Err()
	case err = <-done:
	}
	switch {
	case err != nil:
		return nil, nil, cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", name, err))
	case lines != nil:
		return wordsOfLines(lines, cmp.Or(opts.Order, "lsb")), nil, nil
	}
	if functions, err = Read(ctx, again, name, opts); err != nil {
		return nil, nil, err
	}
	if words = wordsOfTables(functions); words != nil {
		return words, nil, nil
	}
	return nil, functions, nil
}

// readLines reads a file of words. If it is another kind of file, the result is
// instead a reader that starts again from its beginning.
func readLines(ctx context.Context, file *os.File, opts Options) (*ratios.File, io.Reader, error) {
	isList := (opts.Format == "" || opts.Format == "list") && opts.Base == 0 && opts.Outputs == 0
	isReal := opts.Values != "complex" && opts.Values != "amplitudes"
	if !isList || !isReal || opts.P > 2 {
		return nil, file, nil
	}
	head, err := io.ReadAll(io.LimitReader(file, ratios.HeadSize))
	if err != nil {
		return nil, nil, cmp.Or(errors.Unwrap(err), err)
	}
	again, known := io.MultiReader(bytes.NewReader(head), file), ratios.Options{N: opts.N, Values: opts.Values}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		known.Size = info.Size()
	}
	switch {
	case ratios.Recognise(head, known):
		lines, err := ratios.Read(ctx, again, known)
		return lines, nil, err
	case known.Size == 0:
		return nil, again, nil
	}
	_, err = file.Seek(-int64(len(head)), io.SeekCurrent) // the file itself, so that its size can be seen
	return nil, file, err
}

func wordsOfLines(lines *ratios.File, order string) []Word {
	reading := Reading{Format: "list", P: 2, N: lines.N, Outputs: 1, Order: order, Values: "real", Notes: lines.Notes}
	if lines.Bits {
		reading.Values = "field"
	}
	words := make([]Word, len(lines.Words))
	for i, word := range lines.Words {
		if order == "msb" {
			reverseDigits(word.Ratios, field.MustSpace(2, lines.N))
		}
		if words[i] = (Word{Reading: reading, Ratios: word.Ratios}); len(words) > 1 {
			words[i].Name = fmt.Sprint("line ", word.Line)
		}
	}
	return words
}

// wordsOfTables returns the functions as words, or nil unless all are real tables over F_2.
func wordsOfTables(functions []*Function) (words []Word) {
	for _, f := range functions {
		isNumbers := f.Reading.Values == "real" || f.Reading.Values == "complex"
		if !isNumbers || f.Space().P() != 2 || f.Polys() != nil {
			return nil
		}
		component, err := f.Component(0)
		if err != nil {
			return nil
		}
		values, isReal := component.Table().Reals()
		if !isReal {
			return nil
		}
		word := Word{f.Name, f.Reading, values}
		word.Reading.Values, word.Reading.Notes = "real", append([]string{ratios.Meaning}, f.Reading.Notes...)
		words = append(words, word)
	}
	return words
}
