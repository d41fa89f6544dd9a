package bilinear

import (
	"context"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

// A probe is a shape, some draws of ψ there, and rows for the far side of a
// parallelogram through the point that is being scored.
type probe struct {
	w, h point
	law  packed.Tally
	rows [8]point
}

// prune scores each point of phi's domain by how likely ψ finds the values of
// parallelograms through it, and returns the points that score well.
func prune(ctx context.Context, phi *Map, drop float64, seed uint64) *Set {
	g, probes := phi.g, drawProbes(ctx, phi, seed)
	score := lazy.NewMemo(g, func(ctx context.Context, x, y point) float32 { return scorePoint(ctx, phi, probes, x, y) })
	var scores []float32
	for x, y := range newPool(g, seed).grid(16, 8) {
		if phi.at(ctx, x, y).Defined {
			scores = append(scores, score.At(ctx, x, y))
		}
	}
	slices.Sort(scores)
	var cut float32
	if last := len(scores) - 1; last >= 0 {
		// Points far below the good ones go at once, however many they are.
		cut = max(scores[int(drop*float64(last))], scores[last*3/4]/4)
	}
	return cheapSet(phi.Base, func(ctx context.Context, x, y point) bool {
		if !phi.at(ctx, x, y).Defined {
			return false
		}
		s := score.At(ctx, x, y)
		return s > 0 && s >= cut
	})
}

func drawProbes(ctx context.Context, phi *Map, seed uint64) []probe {
	psi, pool := phi.psi(PsiSettings{Seed: seed}), newPool(phi.g, seed)
	count := lazy.Either(phi.g, 256, 16)
	next := psi.shapes(ctx, psi, 8, seed)
	var probes []probe
	for i := 0; next != nil && len(probes) < count && i < 8*count; i++ {
		var p probe
		p.w, p.h = next(i)
		for k := 0; k < 48 && p.law.Total == k; k++ {
			if v := psi.draw(ctx, p.w, p.h, k); v.Defined {
				p.law.Add(v.Point)
			}
		}
		for j := range p.rows {
			p.rows[j] = pool.row(i*len(p.rows) + j)
		}
		if p.law.Total > 0 {
			probes = append(probes, p)
		}
	}
	return probes
}

// scorePoint returns the mean ψ-probability of phi(P) over parallelograms P
// with the corner (x, y).
func scorePoint(ctx context.Context, phi *Map, probes []probe, x, y point) float32 {
	const enough = 64
	g, here := phi.g, phi.at(ctx, x, y).Coset
	sum, count := float32(0), 0
	for i := 0; i < len(probes) && count < enough; i++ {
		p := &probes[i]
		above := phi.at(ctx, x, g.Add(y, p.h))
		if !above.Defined {
			continue
		}
		edge, x2, found := g.Minus(here, above.Coset), g.Add(x, p.w), 0
		for _, y2 := range p.rows {
			if foot := phi.at(ctx, x2, y2); foot.Defined && found < 2 {
				if top := phi.at(ctx, x2, g.Add(y2, p.h)); top.Defined {
					// A value drawn once may be there by chance.
					sum += float32(max(p.law.Count(g, g.Plus(edge, g.Minus(top.Coset, foot.Coset)))-1, 0)) / float32(p.law.Total)
					found++
				}
			}
		}
		count += found
	}
	return sum / float32(max(count, 1))
}
