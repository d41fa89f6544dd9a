package peaks

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

const (
	// The derivatives that a survey reads, of a table and of a sampled function.
	exactProbes, sampledProbes = 200, 24
	// standingRisk is how often a derivative of pure noise may seem to have a peak.
	standingRisk = 0.01
	// leastShare of the derivatives must stand, for their ties to be more than chance.
	leastShare = 5 * standingRisk
)

// A Survey describes the peaks of some random derivatives of one order.
type Survey struct {
	// Usual is the height that a tenth of them reach.
	Usual float64
	// Share is that of the derivatives whose top peak stands above noise. Of
	// those, Height is the median top, and Margin its median ratio to the least
	// that would stand.
	Share, Height, Margin float64

	g        *packed.Group
	standing [][]Peak
	noise    float64 // the median bar for a further peak of those
	strict   float64 // the same, with no allowance for a gap
}

// Survey reads some derivatives. Of a sampled function it takes every peak
// that is found to stand.
func (f *Function) Survey(ctx context.Context, order int, seed uint64) Survey {
	count, threshold := sampledProbes, 0.4
	if f.Exact() {
		count, threshold = exactProbes, 0
	}
	coins := packed.Toss(packed.Salt(seed, "threshold"))
	for ; ; threshold /= 2 {
		if s := f.survey(ctx, order, count, threshold, &coins); s.Usual > 0 || threshold < 2*lowestThreshold {
			s.Usual = cmp.Or(s.Usual, s.Height)
			return s
		}
	}
}

func (f *Function) survey(ctx context.Context, order, count int, threshold float64, coins *packed.Coins) Survey {
	s, shifts := Survey{g: f.G}, make([]packed.Point, order)
	var all, heights, margins, noises, stricts []float64
	for range count {
		lazy.Poll(ctx)
		f.drawShifts(shifts, coins)
		list := f.Spectrum(ctx, threshold, packed.Toss(coins.Next()), shifts...)
		top, stands, noise, strict := Top(list).Height, threshold, threshold, threshold
		if f.Exact() {
			stands, noise, strict = f.bars(order, list)
		}
		if all = append(all, top); top > stands {
			heights, margins = append(heights, top), append(margins, top/stands)
			noises, stricts = append(noises, noise), append(stricts, strict)
			s.standing = append(s.standing, slices.Clone(slices.DeleteFunc(list, func(p Peak) bool { return p.Height < noise })))
		}
	}
	s.Usual, s.Share = quantile(all, 0.9), float64(len(heights))/float64(count)
	s.Height, s.Margin = quantile(heights, 0.5), quantile(margins, 0.5)
	s.noise, s.strict = quantile(noises, 0.5), quantile(stricts, 0.5)
	if heights == nil {
		s.Height, s.strict = quantile(all, 1), math.Inf(1)
	}
	return s
}

// bars returns the heights from which the top of a whole spectrum, and a further
// peak, stand above noise. The noise is taken to have all the energy, which is
// too much where a few peaks hold most of it. A gap below those shows that;
// strict is the further bar without regard to it.
func (f *Function) bars(order int, spectrum []Peak) (top, further, strict float64) {
	const fewestForGap = 64 // among fewer coefficients, noise often has gaps too
	count, axes := f.table.frequencies(order)
	cut := rivalShare * Top(spectrum).Height
	energy, rivals, lowestRival, highestOther := 0.0, 0, math.Inf(1), 0.0
	for _, peak := range spectrum {
		if energy += peak.Height * peak.Height; peak.Height >= cut {
			rivals, lowestRival = rivals+1, min(lowestRival, peak.Height)
		} else {
			highestOther = max(highestOther, peak.Height)
		}
	}
	variance := energy / float64(count*axes)
	top, further = noiseHeight(variance, count, standingRisk), noiseHeight(variance, count, peakRisk)
	if gap := count >= fewestForGap && 4*rivals <= count && 2*highestOther <= lowestRival; gap {
		return min(top, cut), min(further, cut), further
	}
	return top, further, further
}

// Ties returns the dimension that three quarters of the cosets reach, among
// the derivatives with a peak of the threshold that stands above noise, and the
// height from which a peak counts as a tie.
func (s Survey) Ties(threshold float64) (dimension int, bar float64) {
	var dimensions []int
	for _, list := range s.standing {
		if top := Top(list); top.Height >= threshold {
			dimensions = append(dimensions, len(tiesOf(s.g, list, top.Frequency, max(s.noise, threshold))))
		}
	}
	if dimension = quantile(dimensions, 0.25); dimension == 0 || s.Share < leastShare {
		return 0, s.strict
	}
	return dimension, s.noise
}

// quantile sorts the values, and returns the one at a share of the way, or 0.
func quantile[T int | float64](values []T, share float64) T {
	if slices.Sort(values); values == nil {
		return 0
	}
	return values[min(int(share*float64(len(values))), len(values)-1)]
}

// drawShifts draws directions that are independent if the space has room:
// along dependent ones every function has a peak.
func (f *Function) drawShifts(shifts []packed.Point, coins *packed.Coins) {
	span := f.G.Span()
	for i := range shifts {
		for shifts[i] = f.G.NonZero(coins); span.Dim() < f.G.N && !span.Add(shifts[i], 0); {
			shifts[i] = f.G.NonZero(coins)
		}
	}
}
