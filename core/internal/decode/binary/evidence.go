package binary

import (
	"math"

	"github.com/cubicgl/cubicgl/core/internal/chance"
)

// The risks at which a search takes a fit for more than chance. They only steer
// it, and the bound is loose: noise passes the first in one word of a hundred.
const (
	stopRisk  = 1.0 / 16
	clearRisk = 1.0 / (1 << 16)
	// clearEntropy enlarges the code, to cover the answers that are partly right.
	clearEntropy = 1.25
)

// promising reports whether c fits better than the best codeword fits typical noise.
func (d *decoder) promising(c candidate) bool { return chance.Beats(c.evidence, d.entropy, 1) }

func (d *decoder) significant(c candidate) bool { return chance.Beats(c.evidence, d.entropy, stopRisk) }

func (d *decoder) overwhelming(c candidate) bool {
	return chance.Beats(c.evidence, clearEntropy*d.entropy, clearRisk)
}

// proved reports whether c is within half the minimum distance of a hard word.
func (d *decoder) proved(c candidate) bool {
	return d.word.soft == nil && c.score >= 1-math.Ldexp(1, -d.degree)
}

// evidence returns that of c, whose score is given, against random signs.
func (w *word) evidence(c codeword, score float64) (nats float64) {
	if w.soft == nil {
		n := float64(w.table.size())
		return chance.Hits(n*(1+score)/2, n, 0.5)
	}
	// The entries of one class of magnitudes form a binary symmetric channel.
	const (
		classes    = 8            // they divide the range up to four times the rms
		fittedRate = math.Ln2 / 2 // what it costs to choose a class's rate after the fact
	)
	var counts [classes + 1][2]int // zeros first; agreeing, disagreeing
	scale := int32(math.Ceil((1 << 16) / max(1, w.table.rms()*4/classes)))
	for i, row := range c {
		for j, v := range &w.table[i] {
			class := min(classes, (magnitude(v)*scale+1<<16-1)>>16)
			counts[class][(row>>j^uint32(v)>>31)&1]++
		}
	}
	for _, count := range counts[1:] {
		if n := float64(count[0] + count[1]); n > 0 {
			nats += chance.Hits(float64(count[0]), n, 0.5) - fittedRate
		}
	}
	return nats
}
