package binary

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"runtime/debug"
	"sync/atomic"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
)

// A word beyond MaxVars is worth its gigabytes only because a part of it showed
// nothing, so its codeword is faint. It gets the usual beam, but once: wide enough
// for triangles, and without the polishing that would take a transform of the whole.

const (
	// MaxFaintVars is the most variables that DecodeFaint takes.
	MaxFaintVars = 32
	// faintWidth is the width of its beam at effort 1. Beyond wideVars it doubles
	// for every two variables, as a larger spectrum has more false peaks.
	faintWidth = 128
	wideVars   = 28
	// foldedShare is the share of that width for the word once it has been folded.
	foldedShare = 1. / 8
	// faintWorkers bounds the threads that scan it, each in tables of its own.
	faintWorkers = 2
	// faintWork is the whole work of a beam, as a multiple of its first scans.
	faintWork = 1.9
)

// FaintBytes returns about the most memory that DecodeFaint holds on k variables.
func FaintBytes(k, degree int) int64 {
	if degree == 2 {
		return 15 << k / 2
	}
	return 5 << k
}

// DecodeFaint is DecodeBits for a word of more than MaxVars variables, and a degree
// of 2 or more. It may miss a codeword that a part of the word would have shown.
// It calls progress, from any thread, with the share of its work that is done.
func DecodeFaint(ctx context.Context, packed []uint64, k, degree int, s Settings, progress func(share float64)) (Result, error) {
	if k <= MaxVars || k > MaxFaintVars || degree < 2 || len(packed) != 1<<k/64 {
		return Result{}, fmt.Errorf("%d words do not make a faint word of degree %d on %d variables", len(packed), degree, k)
	}
	if err := check(ctx, MaxVars, degree, s); err != nil {
		return Result{}, err
	}
	return decodeFaint(ctx, unpack(packed, k), degree, s, progress)
}

func decodeFaint(ctx context.Context, c codeword, degree int, s Settings, progress func(share float64)) (Result, error) {
	defer dropSlabs()
	k, searcher := bits.Len(uint(len(c)))-1+lanes.Vars, newSearcher(ctx, s.Seed)
	width := math.Ldexp(faintWidth*s.effort(), max(0, (k-wideVars)/2))
	var scanned atomic.Int64
	searcher.onScan = func(rows int) {
		progress(min(1, float64(scanned.Add(int64(rows)))/(faintWork*width*float64(scanRows(k-degree+2)))))
	}
	var best codeword
	var err error
	if degree == 2 {
		best, err = searcher.best(newHardWord(c).table, degree, width)
	} else {
		best, err = searcher.byHalves(c, degree, width)
	}
	if err != nil {
		return Result{}, err
	}
	return (&word{hard: c}).result(best, k), nil
}

// best returns the first answer of a beam on one table.
func (s *searcher) best(y table, degree int, width float64) (codeword, error) {
	answers, err := s.beam([]table{y}, degree, width, 1)
	if err != nil {
		return nil, err
	}
	return answers[0].codeword, nil
}

// byHalves is the first level of a beam, along the last variable. There the
// derivative is the sum of the word's halves, so the word itself can stay in bits.
func (s *searcher) byHalves(c codeword, degree int, width float64) (codeword, error) {
	low, high := c[:len(c)/2], c[len(c)/2:]
	y := make(table, len(low))
	for i := range y {
		setHard(&y[i], low[i]^high[i])
	}
	derivative, err := s.best(y, degree-1, width)
	if err != nil {
		return nil, err
	}
	dropSlabs()
	for i := range y {
		setHard(&y[i], low[i])
		for conflicts := low[i] ^ high[i] ^ derivative[i]; conflicts != 0; conflicts &= conflicts - 1 {
			y[i][bits.TrailingZeros32(conflicts)] = 0
		}
	}
	folded, err := s.best(y, degree, foldedShare*width)
	if err != nil {
		return nil, err
	}
	return unfold(folded, derivative, y.size()), nil
}

// dropSlabs gives the spare memory back, which a pool does at the second collection.
func dropSlabs() {
	debug.FreeOSMemory()
	debug.FreeOSMemory()
}

// faintShift returns how often the transform of a derivative of a table of
// MaxVars or more has halved after so many stages. Halving at every stage allows
// for a peak of any height, but would round such long sums of noise to nothing.
// At two stages in three, a peak may still hold a thirtieth of the whole.
func faintShift(stages int) int { return max(0, stages-lanes.DeriveStages) * 2 / 3 }

// keepsDigits reports whether a table on m variables is transformed with faintShift.
func (s *searcher) keepsDigits(m int) bool { return s.isFaint() && m >= MaxVars }

// firstColumn returns the column from which a spectrum is searched. Halving rounds
// upwards, and under faintShift the later stages pile that bias onto the lowest
// frequencies, where it would outrank every true peak.
func (s *scanner) firstColumn() int {
	const biasedShare = 128
	if s.keepsDigits(s.vars) {
		return s.last.Stride / biasedShare
	}
	return 0
}
