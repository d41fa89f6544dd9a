package affine

import (
	"context"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/internal/stages/peaks"
	"github.com/cubicgl/cubicgl/field"
)

// untiePrime is the largest p at which a tie is worth a search for a peak,
// whose transforms take p² points or more.
const untiePrime = 31

// untie returns the best map t + l·tie for an affine form l, and whether it
// differs from t. Where f often misses t by multiples of tie, a vote in a coset
// is a near thing, and one wrong vote spoils all later ones. The multiples
// then correlate with l, which is thus a Fourier peak.
func (w *grower) untie(ctx context.Context, t packed.Affine, tie packed.Point) (packed.Affine, bool) {
	g := w.g
	if g.P > untiePrime {
		return t, false
	}
	line := g.Flat(0, []packed.Point{tie})
	multiple := func(ctx context.Context, x packed.Point) int {
		if v := w.f(ctx, x); v.Defined {
			return slices.Index(line, g.Sub(v.Point, g.At(t, x)))
		}
		return -1
	}
	const samples = 128
	var onLine []packed.Point
	for range samples {
		if x := g.Random(&w.coins); multiple(ctx, x) >= 0 {
			onLine = append(onLine, x)
		}
	}
	if len(onLine) < samples/8 {
		return t, false
	}
	phase := peaks.Pointwise(g, func(ctx context.Context, x packed.Point) complex128 {
		if j := multiple(ctx, x); j >= 0 {
			return field.Root(j, g.P)
		}
		return 0
	})
	list := peaks.Find(ctx, g, phase, peaks.Search{Threshold: 0.25 * float64(len(onLine)) / samples, Coins: packed.Toss(w.coins.Next())})
	if list == nil {
		return t, false
	}
	slope := peaks.Top(list).Frequency
	var constant packed.Tally
	for _, x := range onLine {
		constant.Add(line[(multiple(ctx, x)+g.P-g.Dot(slope, x))%g.P])
	}
	return packed.Affine{Linear: g.Combine(t.Linear, 1, g.Outer(tie, slope)), Offset: g.Add(t.Offset, constant.Winner)},
		slope != 0 || constant.Winner != 0
}
