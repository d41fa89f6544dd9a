package binary

import (
	"math"

	"github.com/cubicgl/cubicgl/core/internal/chance"
)

// A short word from a channel is near one codeword, and barely nearer than noise
// is to many. A wide beam then fills up with variants of one false start, so many
// narrow ones, each polished, find the likeliest codeword several times as fast.
// The numbers were tuned on Gaussian noise, from RM(3,7) to RM(4,10).
const (
	// restartVars is the most variables at which restarts beat ever wider rounds.
	restartVars = 12
	// restartWidth is the width at which the rounds stop growing, or the
	// length of the word if that is less.
	restartWidth = 512
	// restartBudgets is how many budgets a word may take. Few words take any long.
	restartBudgets = 6
	// A codeword that beats chance at a risk of e^-sureNats is believed at once.
	// For each natsPerFind that it lacks, it must be found once more.
	sureNats, natsPerFind = 16, 3
	// lastHyperplanes is how many half-spaces the answer's last polish decodes again.
	lastHyperplanes = 6
)

// restart is run for a short word with independent errors.
func (d *decoder) restart() error {
	d.best.score = math.Inf(-1)
	d.budget *= restartBudgets
	polished, widest := d.best.score, float64(min(d.word.table.size(), restartWidth))
	for width := firstWidth(d.word.table.vars(), d.degree); ; width = min(width*growth, widest) {
		c, err := d.round(d.word.table, width)
		if d.record(c); err != nil || d.proved(d.best) {
			return err
		}
		if d.believed() && d.best.score > polished {
			// A likelier neighbour has as much evidence, so only a search reveals it.
			hyperplanes := int(min(math.Ceil(lastHyperplanes*d.effort), float64(d.word.table.size()-1)))
			if c, err = d.polish(d.best, leastPolishWidth, hyperplanes, true); c.score > d.best.score {
				d.record(c)
			}
			polished = d.best.score
		}
		if err != nil || d.believed() {
			return err
		}
	}
}

// believed reports whether the best codeword has been found as often as its
// evidence demands, or the budget is spent.
func (d *decoder) believed() bool {
	lacking := chance.Needed(d.entropy, math.Exp(-sureNats)) - d.best.evidence
	return float64(d.finds) >= d.effort*lacking/natsPerFind || d.spent >= d.budget
}
