// Package soft decodes Reed-Muller codes over F_2 from log-likelihood ratios.
//
// The likeliest codeword is the one whose discrepancy is least: the sum of the
// magnitudes of the ratios that it contradicts. Package binary searches for it.
// What a search on 16-bit numbers cannot honour, erasures and certain bits, is
// linear algebra, and is done by elimination (infoset.go).
package soft

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/core/internal/decode/exact"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// ErrContradiction says that no codeword has all of a word's certain bits.
var ErrContradiction = errors.New("no polynomial of the degree has all of the certain bits")

// Unknown is the Free of a word whose code is too large for elimination.
const Unknown = -1

// Result is the likeliest codeword found.
type Result struct {
	Codeword []uint64 // packed as in package binary
	Fit
	Erasures int
	Free     int  // the dimension of the codewords that are zero outside the erasures, or Unknown
	Optimal  bool // it is proved that no codeword is likelier
}

// A decoder keeps the likeliest of the codewords that are proposed for a word.
type decoder struct {
	word      Word
	k, degree int
	random    *rand.Rand
	best      Result
}

// Decode returns the likeliest codeword that it finds for a word of 2^k entries.
// If ctx ends, the error comes with the best so far, or with a nil Codeword.
func Decode(ctx context.Context, word Word, degree int, s binary.Settings) (Result, error) {
	k := bits.Len(uint(len(word))) - 1
	d := decoder{word: word, k: k, degree: min(degree, k), random: rng.New(s.Seed), best: Result{Fit: Fit{Discrepancy: math.Inf(1)}}}
	sizes := word.sizes()
	ceilings := sizes.ceilings(len(word))
	oneScale := len(ceilings) <= 1 && sizes.certain == 0
	if d.best.Erasures = sizes.erased; sizes.erased >= exact.MinDistance(2, k, d.degree) {
		d.best.Free = Unknown
	}
	if d.degree == k { // every table is a codeword
		d.consider(word.signs())
		d.best.Free = sizes.erased
	} else if (sizes.erased > 0 || !oneScale) && canEliminate(k, d.degree) {
		if err := d.eliminate(ctx); err != nil {
			return d.best, err
		}
	}
	s.Channel = true
	for _, ceiling := range ceilings {
		if d.best.Optimal {
			break
		}
		if err := d.search(ctx, ceiling, s); err != nil {
			return d.best, err
		}
	}
	if d.best.Codeword == nil {
		return Result{}, fmt.Errorf("no polynomial was found that has all of the certain bits, and past %d coefficients they cannot be solved for", maxUnknowns)
	}
	// At degree 1 a transform has rated every codeword.
	d.best.Optimal = d.best.Optimal || d.degree <= 1 && oneScale
	return d.best, nil
}

// consider keeps a codeword if it is the likeliest so far, and returns its fit.
func (d *decoder) consider(codeword []uint64) Fit {
	fit := d.word.Fit(codeword)
	if fit.Discrepancy < d.best.Discrepancy {
		d.best.Codeword, d.best.Fit = codeword, fit
		d.best.Optimal = d.word.proves(codeword, fit, exact.MinDistance(2, d.k, d.degree))
	}
	return fit
}

// search hands the word, clipped at a ceiling, to the binary decoder.
func (d *decoder) search(ctx context.Context, ceiling float64, s binary.Settings) error {
	found, err := binary.Decode(ctx, d.word.clipped(ceiling), d.degree, s)
	if found.Codeword == nil {
		return err
	}
	if fit := d.consider(found.Codeword); math.IsInf(fit.Discrepancy, 1) && err == nil && canEliminate(d.k, d.degree) {
		return d.restoreCertainBits(ctx, found.Codeword)
	}
	return err
}
