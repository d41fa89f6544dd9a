package affine

import (
	"context"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

// mostlyTied reports whether three random values all have ties.
func mostlyTied(ctx context.Context, g *packed.Group, f Func, seed uint64) bool {
	coins := packed.Toss(packed.Salt(seed, "tied"))
	for range 3 {
		if x, _, ok := Sample(ctx, g, f, &coins); !ok || f(ctx, x).Ties == nil {
			return false
		}
	}
	return true
}

// confirmations is the number of values in a row that must add no equation. While
// one is missing, a value has an even chance to give it.
const confirmations = 10

// findThroughCosets returns a map t with t(x) in the coset f(x). Each z that
// is orthogonal to the ties gives a linear equation z·t(x) = z·f(x). A start
// takes about n values, and one wrong value spoils it.
func findThroughCosets(ctx context.Context, g *packed.Group, f Func, s Settings) Fit {
	coins := packed.Toss(s.Seed)
	for range s.Restarts {
		lazy.Poll(ctx)
		if t, ok := solveCosets(ctx, g, f, &coins); ok {
			fit, _ := Score(ctx, g, f, t, max(s.Checks-confirmations, 2), &coins)
			return fit
		}
	}
	return Fit{}
}

// solveCosets makes one start. Word n of its unknowns is the offset.
func solveCosets(ctx context.Context, g *packed.Group, f Func, coins *packed.Coins) (packed.Affine, bool) {
	system := g.NewSystem(g.N + 1)
	for idle := 0; idle < confirmations; idle++ {
		x, y, ok := Sample(ctx, g, f, coins)
		if !ok {
			return packed.Affine{}, false
		}
		rank := system.Rank()
		for _, z := range g.Certain(f(ctx, x).Coset) {
			if !system.Add(append(g.Outer(z, x), z), packed.Point(g.Dot(z, y))) {
				return packed.Affine{}, false
			}
		}
		if system.Rank() > rank {
			idle = -1
		}
	}
	columns := system.SolveNumbers()
	return packed.Affine{Linear: columns[:g.N], Offset: columns[g.N]}, true
}
