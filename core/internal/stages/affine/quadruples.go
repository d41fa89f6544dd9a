package affine

import (
	"context"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

// findByQuadruples fits one of several values at each point, asking at about
// 2n points. It guesses the map's step between two points x0 and x0 + d; then
// at any x, the right value is the one from which that step leads to a value
// at x + d. Every guess uses the same points.
func findByQuadruples(ctx context.Context, g *packed.Group, values func(x packed.Point) []packed.Point, s Settings) (best Fit) {
	coins := packed.Toss(s.Seed)
	x0, d := g.Random(&coins), g.NonZero(&coins)
	from, to := values(x0), values(g.Add(x0, d))
	for guess := range min(len(from)*len(to), s.Restarts) {
		y0 := from[guess/len(to)]
		step, span, stream := g.Sub(to[guess%len(to)], y0), g.Span(), coins
		span.Add(d, step)
		// A wrong guess matches almost nowhere, so it is soon given up.
		for misses := 0; span.Dim() < g.N && misses <= span.Dim(); {
			lazy.Poll(ctx)
			x := g.Random(&stream)
			if span.Contains(g.Sub(x, x0)) {
				continue
			}
			next := values(g.Add(x, d))
			matches := slices.DeleteFunc(slices.Clone(values(x)), func(y packed.Point) bool { return !slices.Contains(next, g.Add(y, step)) })
			if len(matches) == 1 {
				span.Add(g.Sub(x, x0), g.Sub(matches[0], y0))
			} else {
				misses++
			}
		}
		if span.Dim() < g.N {
			continue
		}
		fit := Fit{Map: Through(g, span, x0, y0), Tried: s.Checks}
		for range s.Checks {
			if x := g.Random(&stream); slices.Contains(values(x), g.At(fit.Map, x)) {
				fit.Hits++
			}
		}
		if fit.Hits > best.Hits {
			best = fit
		}
	}
	return best
}
