package table

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math/bits"
	"os"

	"github.com/cubicgl/cubicgl/core/table/internal/ratios"
	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/field"
)

// A Word is what a decoder receives: a log-likelihood ratio for each point of
// F_2^n, in the order of a table. A positive ratio speaks for the value 0, a zero
// is an erasure, and an infinity is a certain bit.
type Word struct {
	Name    string // its line, or what the file calls it
	Reading Reading
	Ratios  []float64

	names field.Names
	labelSlot
}

// Space returns the points that the ratios are for.
func (w *Word) Space() field.Space { return field.MustSpace(2, bits.Len(uint(len(w.Ratios)/2))) }

// Names returns the variable names that the file uses.
func (w *Word) Names() field.Names { return w.names }

// ReadWords returns the words in a file, in order. The path "-" stands for
// standard input. With opts.N, each line of 2^N numbers is a word, in which ? is an
// erasure too; any table of real values that ReadFile reads is a word as well.
//
// A file of values in F_p, or of signs, comes back as functions instead, just as
// from ReadFile. Set opts.Values to "real" to have all numbers read as ratios.
func ReadWords(ctx context.Context, path string, opts Options) (words []Word, functions []*Function, err error) {
	found, err := withFile(path, func(file *os.File, name string) (received, error) {
		return await(ctx, name, opts, func() (received, error) { return readWords(ctx, file, extension(name), opts) })
	})
	return found.words, found.functions, err
}

// received is what a file gives a decoder: one or the other.
type received struct {
	words     []Word
	functions []*Function
}

func readWords(ctx context.Context, file *os.File, ext string, opts Options) (received, error) {
	size, err := sizeOf(file)
	if err != nil {
		return received{}, err
	}
	in := bufio.NewReaderSize(file, ratios.HeadSize)
	head, _ := in.Peek(ratios.HeadSize) // an error comes again with the next read
	isList := (opts.Format == "" || opts.Format == reading.List) && opts.Base == 0 && opts.Outputs == 0
	isReal := opts.Values != reading.Complex && opts.Values != reading.Amplitudes && opts.P <= 2
	if known := (ratios.Options{N: opts.N, Values: opts.Values}); isList && isReal && ratios.Recognise(head, known) {
		data, err := readAll(&guard{ctx: ctx, in: in}, size)
		if err != nil {
			return received{}, err
		}
		lines, err := ratios.Read(ctx, data, known)
		if err != nil {
			return received{}, err
		}
		return received{words: wordsOfLines(lines, cmp.Or(opts.Order, reading.LSB))}, nil
	}
	var again io.Reader = in
	if size > 0 { // the file itself, so that its size can be seen
		if _, err := file.Seek(-int64(in.Buffered()), io.SeekCurrent); err != nil {
			return received{}, err
		}
		again = file
	}
	functions, err := read(ctx, again, ext, opts)
	if words := wordsOfTables(functions); words != nil {
		return received{words: words}, nil
	}
	return received{functions: functions}, err
}

func wordsOfLines(lines *ratios.File, order string) []Word {
	how := Reading{Format: reading.List, P: 2, N: lines.N, Outputs: 1, Order: order, Values: reading.Real, Notes: lines.Notes}
	if lines.Bits {
		how.Values = reading.Field
	}
	words := make([]Word, len(lines.Words))
	for i, word := range lines.Words {
		if order == reading.MSB {
			reverseDigits(word.Ratios, field.MustSpace(2, lines.N))
		}
		if words[i] = (Word{Reading: how, Ratios: word.Ratios}); len(words) > 1 {
			words[i].Name = fmt.Sprint("line ", word.Line)
		}
	}
	return words
}

// wordsOfTables returns the functions as words, or nil unless all are real tables over F_2.
func wordsOfTables(functions []*Function) (words []Word) {
	for _, f := range functions {
		isNumbers := f.Reading.Values == reading.Real || f.Reading.Values == reading.Complex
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
		word := Word{f.Name, f.Reading, values, f.Names(), f.labelSlot}
		word.Reading.Values, word.Reading.Notes = reading.Real, append([]string{ratios.Meaning}, f.Reading.Notes...)
		words = append(words, word)
	}
	return words
}
