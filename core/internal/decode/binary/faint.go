package binary

import (
	"context"
	"fmt"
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
	// faintWidth is the width of its beam at effort 1. Doubling a word gains more
	// than a wider beam, so that grows only from wideVars on, where memory is
	// scarcer than time.
	faintWidth = 128
	wideVars   = 30
	// faintWorkers bounds the threads that scan it, each in tables of its own.
	faintWorkers = 2
	// faintWork is the whole work of a beam, as a multiple of its first scans.
	faintWork = 2.4
)

// FaintBytes returns about the most memory that DecodeFaint holds on k variables.
func FaintBytes(k int) int64 { return 15 << k / 2 }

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
	w, searcher := newHardWord(c), newSearcher(ctx, s.Seed)
	width, root := faintWidth*s.effort(), w.table.vars()-degree+2
	if w.table.vars() >= wideVars {
		width *= growth
	}
	var scanned atomic.Int64
	searcher.onScan = func(rows int) {
		progress(min(1, float64(scanned.Add(int64(rows)))/(faintWork*width*float64(scanRows(root)))))
	}
	answers, err := searcher.beam([]table{w.table}, degree, width, 1)
	if err != nil {
		return Result{}, err
	}
	return w.result(answers[0].codeword, w.table.vars()), nil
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
