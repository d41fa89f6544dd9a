package affine

import (
	"context"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

const (
	firstPatience = 6  // cosets without a winner that end the first start
	untieRounds   = 3  // the directions of tie that a fit may mend
	saturated     = 24 // so many points in a row within the span show that it holds the domain
)

// A grower makes the starts of a fit on a sampled group.
type grower struct {
	g        *packed.Group
	f        Func
	coins    packed.Coins
	patience int // cosets in a row that may give no winner
}

func findBySampling(ctx context.Context, g *packed.Group, f Func, s Settings) Fit {
	w := grower{g: g, f: f, coins: packed.Toss(s.Seed)}
	var best Fit
	const wanted = 3 // fits to compare when none covers a clear majority
	for start, fits := 0, 0; start < s.Restarts && fits < wanted; start++ {
		lazy.Poll(ctx)
		x, y, ok := Sample(ctx, g, f, &w.coins)
		if !ok {
			break
		}
		// A long run of bad starts is a sign of a small share.
		w.patience = firstPatience + start
		span := w.grow(ctx, x, y)
		if span.Dim() < min(2, g.N) {
			continue
		}
		fit, tie := Score(ctx, g, f, Through(g, span, x, y), s.Checks, &w.coins)
		for round := 0; tie != 0 && round < untieRounds; round++ {
			t, changed := w.untie(ctx, fit.Map, tie)
			if !changed {
				break
			}
			fit, tie = Score(ctx, g, f, t, s.Checks, &w.coins)
		}
		if fit.Hits < 2 {
			continue
		}
		if fits++; fit.Agreement() > best.Agreement() {
			best = fit
		}
		if fit.Agreement() > 0.5 {
			break
		}
	}
	return best
}

// grow returns the linear part of a fit through (x0, y0), on as large a
// subspace as it can reach.
func (w *grower) grow(ctx context.Context, x0, y0 packed.Point) *packed.Span {
	g, span := w.g, w.g.Span()
	steps := []packed.Point{0} // distinct points of the span
	for misses, inside := 0, 0; span.Dim() < g.N && misses < w.patience && inside < saturated; {
		x, y, ok := Sample(ctx, g, w.f, &w.coins)
		if !ok {
			break
		}
		if span.Contains(g.Sub(x, x0)) {
			inside++
			continue
		}
		inside, misses = 0, misses+1
		if y, ok = w.vote(ctx, span, steps, x, y); ok {
			span.Add(g.Sub(x, x0), g.Sub(y, y0))
			if misses = 0; len(steps) < w.probes() {
				steps = g.Flat(0, span.Basis)
			}
		}
	}
	return span
}

func (w *grower) probes() int { return 16 + w.patience }

// vote returns the value at x that most points of its coset imply.
func (w *grower) vote(ctx context.Context, span *packed.Span, steps []packed.Point, x, y packed.Point) (packed.Point, bool) {
	var tally packed.Tally
	tally.Add(y)
	for _, step := range steps[1:min(len(steps), w.probes())] {
		if v := w.f(ctx, w.g.Add(x, step)); v.Defined {
			_, implied := span.Reduce(step, v.Point)
			if tally.Add(implied); tally.Clear(2) {
				break
			}
		}
	}
	return tally.Winner, len(steps) == 1 || tally.Top >= 2
}
