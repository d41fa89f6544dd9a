package binary

import (
	"context"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/field"
)

// A decoder seeks the best codeword for one word.
type decoder struct {
	*searcher
	word     *word
	degree   int
	entropy  float64 // of the code
	effort   float64
	budget   float64
	spectrum []float32 // memory for examine

	onlySignificant bool

	best     candidate
	finds    int     // the rounds that reached best's score
	repeats  int     // the later ones that gave the very same codeword
	foundAt  float64 // the work spent when the first did
	hasRival bool    // codewords far from each other fit the word
}

// A candidate is a codeword with what is known of it.
type candidate struct {
	codeword     codeword
	score        float64
	evidence     float64 // as package chance measures it
	flatResidual bool    // its residual was examined, and has no peak
}

func newDecoder(ctx context.Context, w *word, degree int, s Settings) *decoder {
	entropy := chance.Polynomials(field.MustSpace(2, w.table.vars()), degree, false)
	effort := s.effort()
	return &decoder{
		searcher: newSearcher(ctx, s.Seed), word: w, degree: degree, entropy: entropy,
		effort: effort, budget: 1e6 * budgets[w.table.vars()] * effort, onlySignificant: s.OnlySignificant,
	}
}

func (d *decoder) rate(c codeword) candidate { return candidate{codeword: c, score: d.word.score(c)} }

// run searches in rounds of growing width, until the answer is certain or the
// budget is spent. It leaves its result in d.best, also after an error.
func (d *decoder) run() error {
	d.best.score = math.Inf(-1)
	width := firstWidth(d.word.table.vars(), d.degree)
	for {
		before := d.spent
		c, err := d.round(d.word.table, width)
		if d.record(c); err != nil || d.proved(d.best) {
			return err
		}
		if d.hasRival || d.certain() {
			if err := d.seekRival(width); err != nil || d.certain() {
				return err
			}
		}
		last, left := d.spent-before, d.budget-d.spent
		const twoRounds = 1.75 // the least that is worth splitting, in units of the next round
		switch {
		case left < last/growth:
			return d.finish(width)
		case left < twoRounds*growth*last: // one round takes it all
			width *= left / last
		default:
			width *= growth
		}
		width = max(1, min(width, maxWidth))
	}
}

// solve is run for a solvable word. It finds the optimum.
func (d *decoder) solve() (err error) {
	y := d.word.table
	if y.vars() < 7 || d.degree > 2 {
		d.best.codeword = fitExactly(y, d.degree)
		return nil
	}
	// A quick search settles most words, and prunes the others.
	if d.best, err = d.round(y, lanes.Width); err != nil || d.proved(d.best) {
		return err
	}
	if c, _ := fitQuadraticAbove(y, y.correlation(d.best.codeword)/int64(len(y))); c != nil {
		d.record(d.rate(c))
	}
	return nil
}

// finish polishes the best codeword of a large word that is near none, which
// the rounds have left alone.
func (d *decoder) finish(width float64) (err error) {
	m := d.word.table.vars()
	if unpolished := !d.significant(d.best) && m > polishVars; unpolished && !d.onlySignificant && m <= finishVars {
		d.best, err = d.polish(d.best, max(leastPolishWidth, width/32), polishHyperplanes, true)
	}
	return err
}

func (d *decoder) record(c candidate) {
	switch {
	case c.codeword == nil:
	case c.score > d.best.score:
		d.best, d.finds, d.repeats, d.foundAt = c, 1, 0, d.spent
	case c.score == d.best.score:
		d.finds++
		if slices.Equal(c.codeword, d.best.codeword) {
			d.repeats++
		}
		d.best.flatResidual = d.best.flatResidual || c.flatResidual
	}
}

// certain reports whether more search is unlikely to beat d.best.
func (d *decoder) certain() bool {
	switch {
	case !d.significant(d.best): // only its coming back speaks for it
		return d.best.flatResidual && d.repeats >= 3 && d.spent > d.budget/16
	case d.best.flatResidual && !d.hasRival:
		return d.finds >= 2 || d.overwhelming(d.best)
	}
	return d.finds >= 3 && d.spent > d.foundAt+d.budget/8 // the word has more structure than one codeword
}

// seekRival searches the word with d.best's share taken out, where any other
// codeword that fits it stands out. It does nothing if the best was costly to
// find, or if it leaves no room for a better one that is far from it.
func (d *decoder) seekRival(width float64) error {
	y := d.word.table
	if d.spent > d.budget/8 && !d.hasRival {
		return nil
	}
	const mostShare = 0.6 // two codewords that are far apart cannot both have more
	share := d.best.score
	if d.word.soft != nil {
		share = float64(y.correlation(d.best.codeword)) / float64(max(1, lanes.Mass(y)))
	}
	if share > mostShare {
		return nil
	}
	memory := borrow(len(y))
	defer memory.release()
	d.spend(1, len(y), scalarCost)
	rival, err := d.round(deflate(memory.cut(len(y)), y, d.best.codeword, share), width)
	if rival.codeword != nil && d.significant(rival) && rival.score != d.best.score {
		d.hasRival = true
		d.record(rival)
	}
	return err
}

// deflate sets dst to a multiple of y - share·|y|·(-1)^c, and returns it.
func deflate(dst, y table, c codeword, share float64) table {
	weights := [2]int32{int32((1 - share) * (1 << 14)), int32((1 + share) * (1 << 14))}
	for i, row := range c {
		for j, v := range &y[i] {
			dst[i][j] = int16((int32(v)*weights[(row>>j^uint32(v)>>31)&1] + 1<<14) >> 15)
		}
	}
	return dst
}

// round runs one search of y. It rates the result on the word, and polishes it
// if it is promising or if the word is small and the search was long.
func (d *decoder) round(y table, width float64) (best candidate, err error) {
	keep := 1
	if d.degree == 2 {
		// This search rescales its root, and its rounding can misorder close answers.
		memory := borrow(len(y))
		defer memory.release()
		y, keep = append(memory.rows[:0], y...), 2
	}
	before := d.spent
	answers, err := d.beam([]table{y}, d.degree, width, keep)
	if err != nil {
		return best, err
	}
	for i, a := range answers {
		if c := d.rate(a.codeword); i == 0 || c.score > best.score {
			best = c
		}
	}
	if d.word.soft != nil {
		d.spend(len(answers)+1, len(y), scalarCost)
	}
	best.evidence = d.word.evidence(best.codeword, best.score)
	polishIsCheap := d.spent-before > polishCost*scalarCost.of(len(y)) && y.vars() <= polishVars
	if d.proved(best) || !polishIsCheap && !d.promising(best) {
		return best, nil
	}
	return d.polish(best, max(leastPolishWidth, width/8), polishHyperplanes, polishIsCheap)
}
