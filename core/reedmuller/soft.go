package reedmuller

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/core/internal/decode/soft"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/limit"
)

// ErrContradiction is the error of DecodeSoft for a word whose certain bits no
// polynomial of the degree has.
var ErrContradiction = soft.ErrContradiction

// certainRatio is the magnitude from which a ratio counts as infinite, so that no sum overflows.
const certainRatio = 1e300

// SoftResult is the likeliest polynomial found for a word of log-likelihood ratios.
type SoftResult struct {
	Poly *field.Poly

	// Discrepancy is the sum of the magnitudes of the ratios whose signs Poly
	// contradicts, and Distance their number. The likeliest has the least discrepancy.
	Discrepancy float64
	Distance    int64

	// Correlation is the mean of the ratios times (-1)^Poly, with certain bits counted as 0.
	Correlation float64

	Erasures int64

	// Free is 0 if the points that are not erased determine a polynomial. Otherwise
	// 2^Free polynomials agree with Poly on them all, and Poly is a random one of
	// these. It is -1 if that is not known: the time limit came first, or the code
	// has more than 2^15 coefficients.
	Free int

	// Optimal says that Free is 0, and that no polynomial is likelier, by proof.
	Optimal bool

	// CutShort says that the time limit or the context ended the search.
	CutShort bool
}

// DecodeSoft returns the likeliest polynomial over F_2 that it finds for a word
// of 2^n log-likelihood ratios, in the order of a table. A positive ratio speaks
// for the value 0, a zero is an erasure, and an infinity is a certain bit. A
// common factor does not matter, so the noise level need not be known.
//
// The degree is at most 6, or at least n, and Exact must not be set. If nothing is
// wrong with the word but erasures, the answer agrees with all the rest of it.
// Time limits and cancellation are as in Decode. The word is left alone.
func DecodeSoft(ctx context.Context, ratios []float64, s Settings) (SoftResult, error) {
	word, space, err := softWord(ratios)
	if err == nil {
		err = s.CheckSoft(space)
	}
	if err != nil {
		return SoftResult{}, err
	}
	limited, cancel := limit.Time(ctx, s.TimeLimit)
	defer cancel()
	found, stopped := soft.Decode(limited, word, s.Degree, binary.Settings{Seed: s.Seed, Effort: s.Effort})
	if stopped != nil && !errors.Is(stopped, limited.Err()) {
		return SoftResult{}, stopped
	}
	r := SoftResult{Erasures: int64(found.Erasures), Free: found.Free, CutShort: stopped != nil}
	if found.Codeword != nil {
		r.Discrepancy, r.Distance, r.Correlation = found.Discrepancy, int64(found.Distance), word.Correlation(found.Codeword)
		r.Optimal = found.Optimal && found.Free == 0
		if r.Poly, err = field.InterpolateBits(space, found.Codeword); err != nil {
			return SoftResult{}, err
		}
	}
	if r.CutShort {
		return r, ctx.Err()
	}
	return r, nil
}

// CheckSoft returns the error that DecodeSoft would give at once for a word on space.
func (s Settings) CheckSoft(space field.Space) error {
	switch {
	case space.P() != 2:
		return fmt.Errorf("log-likelihood ratios need p = 2, not %d", space.P())
	case s.Exact:
		return errors.New("an exact search takes values in F_p, not log-likelihood ratios; without it, optimal still says when the answer is proved")
	case s.Degree > binary.MaxDegree && s.Degree < space.N():
		return fmt.Errorf("for log-likelihood ratios the degree can be at most %d, not %d", binary.MaxDegree, s.Degree)
	case !space.SizeAtMost(maxEntries):
		return fmt.Errorf("a word on %v is past the limit of 2^26 entries", space)
	}
	s.Degree = min(s.Degree, 1) // the rest is as for a table
	return s.Check(space)
}

// Discrepancy returns what SoftResult.Discrepancy would be for a polynomial. A
// wrong answer whose discrepancy is below that of the polynomial sent is an error
// that a maximum-likelihood decoder would make too.
func Discrepancy(ratios []float64, poly *field.Poly) (float64, error) {
	word, space, err := softWord(ratios)
	if err != nil {
		return 0, err
	}
	if poly == nil {
		return 0, errors.New("there is no polynomial")
	}
	if poly.Space() != space {
		return 0, fmt.Errorf("the word is on %v, and the polynomial on %v", space, poly.Space())
	}
	codeword, err := poly.Bits()
	if err != nil {
		return 0, err
	}
	return word.Fit(codeword).Discrepancy, nil
}

// softWord checks a word, and copies it if a ratio must be made infinite.
func softWord(ratios []float64) (soft.Word, field.Space, error) {
	if bits.OnesCount(uint(len(ratios))) != 1 {
		return nil, field.Space{}, fmt.Errorf("the word has %d entries, but must have a power of two", len(ratios))
	}
	word, copied := ratios, false
	for x, v := range ratios {
		switch {
		case math.IsNaN(v):
			return nil, field.Space{}, fmt.Errorf("entry %d of the word, counting from 0, is NaN", x)
		case math.Abs(v) >= certainRatio && !math.IsInf(v, 0):
			if !copied {
				word, copied = slices.Clone(ratios), true
			}
			word[x] = v * math.Inf(1)
		}
	}
	return word, field.MustSpace(2, bits.TrailingZeros(uint(len(ratios)))), nil
}
