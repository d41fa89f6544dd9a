package binary

import "math"

var examineCost = cost{1000, 50}

// A decoder seeks the best codeword for one word.
type decoder struct {
	*searcher
	word     *word
	degree   int
	spectrum []float32 // memory for examine
}

// A candidate is a codeword with what is known of it.
type candidate struct {
	code  code
	score float64
	white bool // its residual was examined, and looks like noise
}

func (d *decoder) rate(c code) candidate { return candidate{code: c, score: d.word.score(c)} }

// surplus returns the bits by which c fits better than the best codeword would fit noise.
func (d *decoder) surplus(c candidate) float64 {
	return d.word.evidence(c.code, c.score) - dimension(d.word.table.vars(), d.degree)
}

// proved reports whether c is within half the minimum distance of a hard word.
func (d *decoder) proved(c candidate) bool {
	return d.word.soft == nil && c.score >= 1-math.Ldexp(1, -d.degree)
}

// round runs one search and polishes its result.
func (d *decoder) round(width float64) (candidate, error) {
	root := d.word.table
	if d.degree == 2 {
		memory := borrow(len(root))
		defer memory.release()
		root = memory.cut(len(root))
		copy(root, d.word.table)
	}
	before := d.spent
	answers, err := d.search([]table{root}, d.degree, width, 2)
	if err != nil {
		return candidate{}, err
	}
	best := d.rate(answers[0].code)
	for _, a := range answers[1:] {
		if c := d.rate(a.code); c.score > best.score {
			best = c
		}
	}
	cheap := d.spent-before > tune.polish*20*(examineCost.fixed+examineCost.perRow*float64(len(root)))
	if d.proved(best) || !cheap && d.surplus(best) < 0 {
		return best, nil
	}
	return d.polish(best, max(8, width/8), cheap)
}

// run searches in rounds of growing width until the answer is certain or the
// budget is spent.
func (d *decoder) run(effort float64) (code, error) {
	m := d.word.table.vars()
	limit, dim := budget(m, d.degree)*effort, dimension(m, d.degree)
	best, finds, surplus, foundAt := candidate{score: math.Inf(-1)}, 0, 0.0, 0.0
	width := tune.first
	if m-d.degree+2 > batchVars {
		width /= 4
	}
	for {
		before := d.spent
		c, err := d.round(width)
		if err != nil {
			return nil, err
		}
		switch {
		case c.score > best.score:
			best, finds, surplus, foundAt = c, 1, d.surplus(c), d.spent
		case c.score == best.score:
			finds++
			best.white = best.white || c.white
		}
		switch {
		case d.proved(best),
			best.white && surplus > dim/4+16,
			best.white && surplus > 4 && finds >= 2,
			surplus > 4 && finds >= 3 && d.spent > foundAt+limit/8:
			lastSpent = d.spent
			return best.code, nil
		}
		last, left := d.spent-before, limit-d.spent
		if left < last/4 {
			lastSpent = d.spent
			return best.code, nil
		}
		if left < last*tune.growth*2 {
			width *= left / last
		} else {
			width *= tune.growth
		}
		width = max(1, min(width, 1<<18))
		if tune.fix > 0 {
			width = min(width, tune.fix)
		}
	}
}

var lastSpent float64
