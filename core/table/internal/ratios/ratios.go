// Package ratios reads text that holds words of log-likelihood ratios: a word a
// line, or one word in a column. It takes what no table may hold, which is ? for
// an erasure and infinities for certain bits, and it guesses at no layout.
package ratios

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

const (
	// HeadSize is the number of bytes that Recognise looks at.
	HeadSize = 1 << 16
	// Meaning is the note that says what the numbers stand for.
	Meaning = "log-likelihood ratios: positive speaks for 0, and 0 or ? is an erasure"

	maxEntries, maxVars = 1 << 28, 26
)

// Options say what is known of a file. A zero field says nothing.
type Options struct {
	N      int
	Values string // "real", or "field" for bits with erasures
}

// A File is the words of a file, each of 2^N ratios.
type File struct {
	N     int
	Words []Word
	Bits  bool // the file held bits, which have become +1 and -1
	Notes []string

	notFinite error // names the first erasure or infinity
}

// A Word is the ratios of one word, and the line on which it starts.
type Word struct {
	Line   int
	Ratios []float64
}

// Recognise reports whether a file that starts with head is for Read. It must have
// an erasure or a certain bit, or else lines of 2^N numbers that are no bits or signs.
func Recognise(head []byte, opts Options) bool {
	cut := len(head) == HeadSize
	s, err := text.Decode(head)
	if !text.IsText(head) || err != nil {
		return false
	}
	if cut { // drop what may be half a number
		s = s[:strings.LastIndexAny(s, " \t\n,;")+1]
	}
	var fullLine, negative, notSign, fraction bool
	for l := range linesOf(s) {
		if l.isPattern() {
			return true
		}
		values, err := l.ratios()
		if err != nil || l.numbersColumns() {
			continue
		}
		if slices.ContainsFunc(l.fields, isErasureOrInfinity) {
			return true
		}
		longerThanHead := cut && l.last && len(values) < 1<<min(opts.N, maxVars) && len(values) > HeadSize/64
		fullLine = fullLine || opts.N > 0 && len(values) == 1<<min(opts.N, maxVars) || longerThanHead
		for _, v := range values {
			negative, notSign = negative || v < 0, notSign || math.Abs(v) != 1
			fraction = fraction || v != math.Trunc(v) && !l.decimalCommas // 3,1 may also be a point and its value
		}
	}
	return fullLine && (opts.Values == "real" || opts.Values == "" && (fraction || negative && notSign))
}

// Read returns the words of a file that was recognised.
func Read(ctx context.Context, data []byte, opts Options) (*File, error) {
	if opts.N > maxVars {
		return nil, fmt.Errorf("a word has at most %d variables, not %d", maxVars, opts.N)
	}
	s, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	f := &File{N: opts.N, Bits: opts.Values == "field"}
	for l := range linesOf(s[:min(len(s), HeadSize)]) {
		f.Bits = f.Bits || l.isPattern()
	}
	if f.Notes = []string{Meaning}; f.Bits {
		f.Notes[0] = "bits, and ? is an erasure"
	}
	if err := f.parse(ctx, s); err != nil {
		return nil, err
	}
	if opts.Values == "" && !f.Bits && !slices.ContainsFunc(f.Words, Word.isMoreThanBits) {
		return nil, errors.New("it holds only 0, 1 and ?: give --values field if they are bits, or --values real if they are log-likelihood ratios")
	}
	if err = f.shape(); err != nil && f.notFinite != nil && f.isTruthTable() {
		err = fmt.Errorf("%w, but a table with columns of inputs needs finite values: "+
			"for erasures and certain bits, keep the column of values alone, in the order of the index", f.notFinite)
	}
	return f, err
}

// isTruthTable reports whether the lines are like the rows of a table: an index or the digits of a point, and then a value.
func (f *File) isTruthTable() bool {
	rows, width := len(f.Words), len(f.Words[0].Ratios)
	isNoInput := func(v float64) bool { return v < 0 || v > float64(rows) || v != math.Trunc(v) }
	isNoRow := func(w Word) bool { return len(w.Ratios) != width || slices.ContainsFunc(w.Ratios[:width-1], isNoInput) }
	return rows > 1 && bits.OnesCount(uint(rows)) == 1 && !slices.ContainsFunc(f.Words, isNoRow)
}

func (w Word) isMoreThanBits() bool {
	return slices.ContainsFunc(w.Ratios, func(v float64) bool { return v != 0 && v != 1 })
}

// parse makes a word of each line, after the titles and column headings.
func (f *File) parse(ctx context.Context, s string) error {
	entries := 0
	for l := range linesOf(s) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if f.Words == nil && l.isHeading() {
			f.Notes = append(f.Notes, fmt.Sprintf("line %d is a heading", l.number))
			continue
		}
		read := l.ratios
		if f.Bits {
			read = l.bits
		}
		values, err := read()
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(values, math.IsNaN); i >= 0 {
			return l.errorAt(i, "is NaN; write ? or 0 for an erasure")
		}
		if entries += len(values); entries > maxEntries {
			return fmt.Errorf("line %d: the file has more than 2^28 entries: split it by lines", l.number)
		}
		// Only a zero or an infinity can be spelt so, and those are far quicker to look for.
		if f.notFinite == nil && slices.ContainsFunc(values, func(v float64) bool { return v == 0 || math.IsInf(v, 0) }) {
			if i := slices.IndexFunc(l.fields, isErasureOrInfinity); i >= 0 {
				f.notFinite = l.errorAt(i, fmt.Sprintf("is %.40q", l.fields[i]))
			}
		}
		if l.decimalCommas && !slices.Contains(f.Notes, text.DecimalCommas) {
			f.Notes = append(f.Notes, text.DecimalCommas)
		}
		f.Words = append(f.Words, Word{l.number, values})
	}
	if f.Words == nil {
		return errors.New("it holds no word")
	}
	return nil
}

// shape joins a column into one word, and checks the words' lengths.
func (f *File) shape() error {
	if !slices.ContainsFunc(f.Words, func(w Word) bool { return len(w.Ratios) > 1 }) {
		column := Word{Line: f.Words[0].Line}
		for _, w := range f.Words {
			column.Ratios = append(column.Ratios, w.Ratios...)
		}
		f.Words = []Word{column}
	}
	if first := f.Words[0]; f.N == 0 {
		if len(f.Words) > 1 {
			return fmt.Errorf("it has %d lines, the first of %d entries: give --n N if each is a word of 2^N, or put one word on one line",
				len(f.Words), len(first.Ratios))
		}
		if f.N = bits.Len(uint(len(first.Ratios))) - 1; len(first.Ratios) != 1<<f.N {
			return fmt.Errorf("line %d: the word has %d entries, which is no power of two", first.Line, len(first.Ratios))
		}
	}
	for _, w := range f.Words {
		if len(w.Ratios) != 1<<f.N {
			return fmt.Errorf("line %d: the word has %d entries, but n = %d needs %d", w.Line, len(w.Ratios), f.N, 1<<f.N)
		}
	}
	return nil
}
