// Package relevance finds the variables that a function depends on, so that a
// search can leave the others out.
//
// Change a block of variables at a random point. If f ignores them, its value
// changes only as often as its noise makes it, which for a fixed function with
// no noise is never. That rate is measured on the quietest variable. Blocks that
// change f more often are halved until single variables are left, and a last
// test changes all the others at once.
package relevance

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/oracle"
)

// A Split divides the variables, each part in increasing order.
type Split struct {
	Relevant, Ignored []int
	// Noisy says that the ignored variables do change f, but only as noise does.
	Noisy bool
}

// OfTable returns the exact split of a table's variables.
func OfTable(t *oracle.Table) (split Split) {
	p := t.Space().P()
	for v, step := 0, 1; v < t.Space().N(); v, step = v+1, step*p {
		matters := false
		for i := step; i < t.Len() && !matters; i++ {
			matters = i/step%p > 0 && t.Phase(i) != t.Phase(i-step)
		}
		if matters {
			split.Relevant = append(split.Relevant, v)
		} else {
			split.Ignored = append(split.Ignored, v)
		}
	}
	return split
}

// Probe returns the split that it can tell within a budget of queries. Where it
// can tell none, as for a dense polynomial, it asks far fewer and ignores nothing.
func Probe(ctx context.Context, f *oracle.Oracle, budget int64, r *rand.Rand) (Split, error) {
	p := prober{f: f.Limit(budget), r: r}
	split, err := p.split(ctx, int(budget))
	if errors.Is(err, oracle.ErrBudget) {
		return Split{}, nil
	}
	return split, err
}

const (
	// jointPairs is the least number of pairs in the last test.
	jointPairs = 2048
	// A noisy function is probed with a pair for each pairBudget queries of the
	// budget, from leastPairs up.
	leastPairs = 256
	pairBudget = 2000
)

// A variable in a term of degree 3 takes f half of the way from its noise to
// chance. Where the last test fails, ever less is looked for.
var (
	exactShares = []float64{1. / 2, 1. / 8, 1. / 32}
	noisyShares = []float64{1. / 2, 1. / 2, 1. / 4}
)

func (p *prober) split(ctx context.Context, budget int) (Split, error) {
	rest := p.r.Perm(p.f.Space().N())
	quietest, err := p.quietest(ctx, rest)
	if err != nil {
		return Split{}, err
	}
	pairs := max(leastPairs, budget/pairBudget)
	noise, err := p.rate(ctx, quietest, pairs)
	if err != nil {
		return Split{}, err
	}
	unrelated := p.unrelated.mean()
	if !chance.Beats(chance.Hits((1-noise)*float64(pairs), float64(pairs), 1-unrelated), 0, chance.ClaimRisk) {
		return Split{}, nil
	}
	// The last test tells one relevant variable from noise by six standard errors.
	gap := (unrelated - noise) / 4 / 6
	pairs = max(jointPairs, int(2*noise*(1-noise)/(gap*gap)))
	if noise, err = p.rate(ctx, quietest, pairs); err != nil || noise >= unrelated {
		return Split{}, err
	}
	split, shares := Split{Noisy: noise > 0}, exactShares
	standardError := math.Sqrt(noise * (1 - noise) / float64(pairs))
	if split.Noisy {
		shares = noisyShares
	}
	for round, share := range shares {
		found, err := p.bisect(ctx, rest, noise+standardError, noise+share*(unrelated-noise))
		if err != nil {
			return Split{}, err
		}
		split.Relevant = append(split.Relevant, found...)
		slices.Sort(split.Relevant)
		rest = slices.DeleteFunc(rest, func(v int) bool { _, is := slices.BinarySearch(split.Relevant, v); return is })
		// Among many variables, a few are quiet by accident.
		if len(rest) == 0 || split.Noisy && 3*len(rest) < len(split.Relevant) {
			break
		}
		joint, err := p.rate(ctx, rest, pairs)
		if err != nil {
			return Split{}, err
		}
		tolerance := 3 * math.Sqrt2 * standardError
		if round == len(shares)-1 {
			tolerance = max(tolerance, share/4*(unrelated-noise))
		}
		if joint <= noise+tolerance {
			split.Ignored = slices.Sorted(slices.Values(rest))
			return split, nil
		}
		p.r.Shuffle(len(rest), func(i, j int) { rest[i], rest[j] = rest[j], rest[i] })
	}
	return Split{}, nil
}

// quietest returns a block of the one variable that seems to change f least. In
// each round a quarter of the candidates stay, and get four times the pairs.
func (p *prober) quietest(ctx context.Context, variables []int) ([]int, error) {
	const mostCandidates, firstPairs = 256, 8
	var blocks []block
	for _, v := range variables[:min(len(variables), mostCandidates)] {
		blocks = append(blocks, block{variables: []int{v}})
	}
	for pairs := firstPairs; len(blocks) > 1; pairs *= 4 {
		if err := p.measure(ctx, blocks, pairs); err != nil {
			return nil, err
		}
		slices.SortStableFunc(blocks, func(a, b block) int { return cmp.Compare(a.mean(), b.mean()) })
		blocks = blocks[:max(1, len(blocks)/4)]
	}
	return blocks[0].variables, nil
}

func (p *prober) rate(ctx context.Context, variables []int, pairs int) (float64, error) {
	blocks := []block{{variables: variables}}
	err := p.measure(ctx, blocks, pairs)
	return blocks[0].mean(), err
}

// A block is relevant once the log-likelihood ratio reaches relevantLead, and
// ignored once it falls to -ignoredLead. It is Wald's sequential test.
const (
	relevantLead = 7
	ignoredLead  = 8
	// leastRate stands in for a rate of 0, so that one change decides.
	leastRate = 1e-6
)

// bisect returns the variables that change f at the high rate, not the low one.
func (p *prober) bisect(ctx context.Context, variables []int, low, high float64) (relevant []int, _ error) {
	low = max(low, leastRate)
	for open := []block{{variables: variables}}; len(open) > 0 && low < high; {
		// A step is about a quarter of what it takes to clear a block.
		step := int(min(ignoredLead/chance.Hits(1-low, 1, 1-high)/4, math.MaxInt32)) + 1
		if err := p.measure(ctx, open, step); err != nil {
			return nil, err
		}
		var next []block
		for _, b := range open {
			rate := high
			if len(b.variables) > 1 {
				// A random change of the block may leave the relevant variable alone.
				rate = low + (high-low)*(1-1/float64(p.f.Space().P()))
			}
			half := len(b.variables) / 2
			switch lead := b.changes*math.Log(rate/low) + (b.pairs-b.changes)*math.Log((1-rate)/(1-low)); {
			case lead <= -ignoredLead:
			case lead < relevantLead:
				next = append(next, b)
			case half == 0:
				relevant = append(relevant, b.variables[0])
			default:
				next = append(next, block{variables: b.variables[:half]}, block{variables: b.variables[half:]})
			}
		}
		open = next
	}
	return relevant, nil
}
