package bilinear

import (
	"context"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

// leastDecided is the share of B″ that must have a winner.
const leastDecided = 0.2

// VoteSettings control Vote.
type VoteSettings struct {
	// Order 2 polls ψ' as the paper does, and ψ only where the cell has no
	// parallelogram. Order 1 polls ψ alone: each draw takes 4 points in place
	// of 16, so it withstands more wrong values. The automatic order is 2 if ψ
	// is tabulated, with few ties; else ψ is polled first, and ψ' where ψ has no law.
	Order int
	// Lead ends a poll when one value is so many votes ahead (4 or 2).
	Lead int
	// Votes bounds a poll (256 or 64).
	Votes int
	// PsiSettings control ψ', and hold the seed.
	PsiSettings
}

// Vote returns the paper's ψ~: on B″, the most popular value of ψ'. It is 0 on
// the axes, and undefined where no value has the lead, or twice the votes of
// any other. It fails unless a fifth of B″ has a value.
func Vote(ctx context.Context, psi *Distribution, b *BohrSet, s VoteSettings) (m *Map, err error) {
	defer lazy.Catch(&err)
	g, before := psi.g, psi.Queries()
	lazy.Check(g.Same(b.Space()))
	lead, votes := lazy.Setting("lead", s.Lead, lazy.Either(g, 4, 2), lazy.Most), lazy.Setting("votes", s.Votes, lazy.Either(g, 256, 64), 1<<14)
	var voters []*Distribution
	switch prime, order := psi.box(b, s.PsiSettings), lazy.Setting("order", s.Order, 0, 2); {
	case order == 1:
		voters = []*Distribution{psi}
	case order == 2, g.Tabulated && !b.cells.mostlyTied(ctx, g, s.Seed, psi.firstDraw):
		voters = []*Distribution{prime, psi}
	default:
		voters = []*Distribution{psi, prime}
	}
	won, cast := 0, 0
	m = newMap(psi.Base, lazy.NewMemo(g, func(ctx context.Context, w, h point) lazy.Value {
		if !b.hasShape(w, h) || w == 0 || h == 0 {
			return lazy.Value{Defined: b.hasShape(w, h)}
		}
		var tally packed.Tally
		var winner packed.Coset
		for i := 0; i < len(voters) && tally.Total == 0; i++ {
			tally, winner = poll(ctx, voters[i], w, h, lead, votes)
		}
		won, cast = won+tally.Top, cast+tally.Total
		return lazy.Value{Coset: winner, Defined: tally.Clear(lead) || tally.Top >= max(min(2, votes), 2*tally.Second)}
	}).At)
	defined := b.cells.share(g, s.Seed, func(w, h point) bool { return m.at(ctx, w, h).Defined })
	if !(defined >= leastDecided) {
		lazy.FailOn(psi.Base, "vote", "try vote.order = 1, more vote.votes, or a lower phi.threshold", "few points of B'' have a clear winner")
	}
	lazy.Note(&m.Base, "vote", before, lazy.Figure("defined", defined), lazy.Figure("plurality", float64(won)/float64(cast)))
	return m, nil
}

// poll counts draws by their points. The winner has the most ties that any of
// its draws had, and so claims the least.
func poll(ctx context.Context, d *Distribution, w, h point, lead, votes int) (tally packed.Tally, winner packed.Coset) {
	var tied []packed.Coset
	for k := 0; k < votes && !tally.Clear(lead); k++ {
		lazy.Poll(ctx)
		if v := d.draw(ctx, w, h, k); v.Defined {
			if tally.Add(v.Point); v.Ties != nil {
				tied = append(tied, v.Coset)
			}
		} else if k >= 2*tally.Total+1 {
			break
		}
	}
	winner.Point = tally.Winner
	for _, c := range tied {
		if c.Point == winner.Point && len(c.Ties) > len(winner.Ties) {
			winner = c
		}
	}
	return tally, winner
}

// mostlyTied reports whether most of the values at some points of B″ have ties.
func (c *Cells) mostlyTied(ctx context.Context, g *packed.Group, seed uint64, at func(context.Context, point, point) lazy.Value) bool {
	defined := c.share(g, seed, func(w, h point) bool { return at(ctx, w, h).Defined })
	return c.share(g, seed, func(w, h point) bool { v := at(ctx, w, h); return v.Defined && v.Ties != nil }) > defined/2
}

// share returns how often a test holds at some points of B″ off the axes, or
// NaN if it meets none. The values that are tested live on g.
func (c *Cells) share(g *packed.Group, seed uint64, test func(w, h point) bool) float64 {
	pool, coins := newPool(g, packed.Salt(seed, "checks")), packed.Toss(packed.Salt(seed, "check widths"))
	rows, each, heights := lazy.Either(g, 32, 4), 4, c.heights(0)
	passed, count := 0, 0
	for j := 0; count < rows*each && j < 8*rows; j++ {
		h := pool.within(heights, j)
		widths := c.widths(h)
		for range each {
			if w := g.RandomIn(widths, &coins); w != 0 && h != 0 {
				if count++; test(w, h) {
					passed++
				}
			}
		}
	}
	return float64(passed) / float64(count)
}
