// Package binary decodes Reed-Muller codes over F_2 heuristically: it seeks the
// polynomial of a given degree that correlates best with a table, and is never
// told the noise rate. docs/reed-muller.md describes the method.
package binary

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

const (
	// MaxVars is the most variables that a word may have.
	MaxVars = 26
	// MaxDegree is the highest degree that is searched.
	MaxDegree = 6
)

// Settings steer the search. The zero value is the default.
type Settings struct {
	Seed   uint64
	Effort float64 // 0 means 1; the longest search grows in proportion
	// OnlySignificant says that a fit no better than noise would give is of no
	// use to the caller, and need not be polished.
	OnlySignificant bool
	// Channel says that the word is a codeword with independent errors, so that
	// the search need not allow for any other structure.
	Channel bool
}

func (s Settings) effort() float64 { return cmp.Or(s.Effort, 1) }

// Result is the best codeword found. If the context ends a search, the error
// comes with the best codeword so far, or with a nil one if there is none yet.
type Result struct {
	Codeword []uint64 // truth table: entry i is bit i%64 of word i/64
	Score    float64  // mean of word * (-1)^codeword
	Clear    bool     // a search found it significant, with no rival, and its residual looks like noise
}

// DecodeBits decodes a hard word of 2^k entries, packed like Result.Codeword.
// Bits beyond the table are ignored.
func DecodeBits(ctx context.Context, packed []uint64, k, degree int, s Settings) (Result, error) {
	if err := check(ctx, k, degree, s); err != nil {
		return Result{}, err
	}
	if want := (1<<k + 63) / 64; len(packed) != want {
		return Result{}, fmt.Errorf("a table on %d variables takes %d words of 64 bits, got %d", k, want, len(packed))
	}
	return decodeHard(ctx, unpack(packed, k), k, degree, s)
}

// unpack returns a packed table on k variables, repeated if need be to fill a row.
func unpack(packed []uint64, k int) codeword {
	c := make(codeword, max(1, 1<<k/lanes.Width))
	for i := range c {
		c[i] = uint32(packed[i/2] >> (i % 2 * lanes.Width))
	}
	for n := 1 << k; n < lanes.Width; n *= 2 {
		c[0] = c[0] & (1<<n - 1) * (1<<n + 1)
	}
	return c
}

// Decode decodes a soft word of 2^k finite entries, of any scale. A positive
// entry speaks for bit 0, and a zero for neither. The word is left alone.
func Decode(ctx context.Context, soft []float32, degree int, s Settings) (Result, error) {
	k := bits.Len(uint(len(soft))) - 1
	if k < 0 || len(soft) != 1<<k {
		return Result{}, fmt.Errorf("the word has %d entries, want a power of two", len(soft))
	}
	if err := check(ctx, k, degree, s); err != nil {
		return Result{}, err
	}
	sizes, err := measure(soft)
	if err != nil {
		return Result{}, err
	}
	if k < lanes.Vars {
		soft = slices.Repeat(soft, lanes.Width>>k)
	}
	if sizes.least == sizes.most {
		r, err := decodeHard(ctx, signsOf(soft), k, degree, s)
		r.Score *= float64(sizes.most)
		return r, err
	}
	w := &word{soft: soft}
	switch {
	case degree <= 1:
		return w.result(fitSoftAffine(soft, degree, sizes.most), k), nil
	case degree >= k:
		return w.result(signsOf(soft), k), nil
	case solvable(max(k, lanes.Vars), degree):
		return newSoftWord(soft, float64(sizes.most)).decode(ctx, k, degree, s)
	}
	return newSoftWord(soft, sizes.ceiling(len(soft))).decode(ctx, k, degree, s)
}

func check(ctx context.Context, k, degree int, s Settings) error {
	switch {
	case k < 0 || k > MaxVars:
		return fmt.Errorf("the word has %d variables, want 0 to %d", k, MaxVars)
	case degree < 0 || degree > MaxDegree && degree < k:
		return fmt.Errorf("the degree is %d, want 0 to %d", degree, MaxDegree)
	case !(s.Effort >= 0) || math.IsInf(s.Effort, 0):
		return fmt.Errorf("the effort is %v, want a positive number", s.Effort)
	}
	return ctx.Err()
}

// decodeHard decodes a word on k variables, repeated if need be to fill a row.
func decodeHard(ctx context.Context, c codeword, k, degree int, s Settings) (Result, error) {
	w := &word{hard: c}
	switch {
	case degree >= k:
		return w.result(c, k), nil
	case degree <= 1:
		spectrum := make([]int32, len(c)*lanes.Width)
		for x := range spectrum {
			spectrum[x] = 1 - 2*int32(c.at(x))
		}
		return w.result(fitAffine(spectrum, degree, kernel.WHTInt32), k), nil
	}
	return newHardWord(c).decode(ctx, k, degree, s)
}

// fitSoftAffine is fitAffine for a soft word whose largest magnitude is most.
func fitSoftAffine(soft []float32, degree int, most float32) codeword {
	_, exponent := math.Frexp(float64(most))
	scale, spectrum := math.Ldexp(1, -exponent), make([]float32, len(soft))
	for x, v := range soft {
		spectrum[x] = float32(float64(v) * scale)
	}
	return fitAffine(spectrum, degree, kernel.WHT32)
}

// fitAffine returns the best codeword of degree 0 or 1 for values, which it overwrites.
func fitAffine[T int32 | float32](values []T, degree int, transform func([]T)) codeword {
	c := make(codeword, len(values)/lanes.Width)
	transform(values)
	if degree == 0 {
		values = values[:1]
	}
	return bestAffine(values).tabulate(c)
}

// decode decodes w to a degree of at least 2, and releases its memory.
func (w *word) decode(ctx context.Context, k, degree int, s Settings) (Result, error) {
	defer w.memory.release()
	d := newDecoder(ctx, w, degree, s)
	solve := d.run
	if solvable(w.table.vars(), degree) {
		solve = d.solve
	} else if s.Channel && k <= restartVars {
		solve = d.restart
	}
	err := solve()
	if d.best.codeword == nil {
		return Result{}, err
	}
	r := w.result(d.best.codeword, k)
	r.Clear = d.significant(d.best) && d.best.flatResidual && !d.hasRival
	return r, err
}

// result packs the first 2^k entries of c. Where w is a shorter word repeated,
// each repeat in the best codeword is a best codeword of the shorter word.
func (w *word) result(c codeword, k int) Result {
	r := Result{Codeword: make([]uint64, (len(c)+1)/2)}
	for n := 1 << k; n < lanes.Width; n *= 2 {
		c[0] = c[0] & (1<<n - 1) * (1<<n + 1)
	}
	r.Score = w.score(c)
	for i, row := range c {
		r.Codeword[i/2] |= uint64(row) << (i % 2 * lanes.Width)
	}
	if k < lanes.Vars {
		r.Codeword[0] &= 1<<(1<<k) - 1
	}
	return r
}
