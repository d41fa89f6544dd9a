package peaks

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/stage"
)

// A Chooser gives the chosen peak of each derivative of one order.
type Chooser struct {
	stage.PeakSettings
	// Ties is the usual dimension of a value, if the pick is stage.Coset.
	Ties int

	f     *Function
	noise float64 // no lower peak is a tie
}

// Chooser checks the settings, and sets an automatic threshold from
// derivatives of the given order. It is 0 if none of them has a peak.
func (f *Function) Chooser(ctx context.Context, order int, s stage.PeakSettings) Chooser {
	if s.Pick < stage.Largest || s.Pick > stage.Coset {
		lazy.Check(fmt.Errorf("unknown rule %d to pick a peak", s.Pick))
	}
	s.Threshold = lazy.Setting("threshold", s.Threshold, 0, 1)
	c := Chooser{PeakSettings: s, f: f}
	if s.Threshold > 0 && s.Pick != stage.Coset {
		return c
	}
	survey := f.Survey(ctx, order, s.Seed)
	share := 0.5
	if !f.Exact() { // too low a threshold only lets in junk, but sampling pays for it
		share = 0.7
	}
	c.Threshold = cmp.Or(s.Threshold, share*survey.Usual)
	if s.Pick == stage.Coset {
		c.Ties, c.noise = survey.Ties(c.Threshold)
	}
	// The corners of a parallelogram span 5/2 times the ties of one, or more.
	if order == 2 && 5*c.Ties >= 2*f.G.N {
		c.Pick, c.Ties = stage.Largest, 0
	}
	return c
}

// Choose returns the chosen peak of the derivative along the shifts, if it has one.
func (c Chooser) Choose(ctx context.Context, shifts ...packed.Point) lazy.Value {
	coins := packed.Toss(c.Seed, shifts...)
	list := c.f.Spectrum(ctx, c.Threshold, packed.Toss(coins.Next()), shifts...)
	if list == nil {
		return lazy.Value{}
	}
	slices.SortFunc(list, func(x, y Peak) int { return cmp.Compare(x.Frequency, y.Frequency) })
	chosen := c.pick(list, &coins)
	if c.Pick != stage.Coset {
		return lazy.Some(chosen)
	}
	// A coset that lacks some of its directions would claim more than is true.
	ties := tiesOf(c.f.G, list, chosen, c.noise)
	return lazy.Value{Coset: packed.Coset{Point: chosen, Ties: ties}, Defined: len(ties) >= c.Ties}
}

func (c Chooser) pick(list []Peak, coins *packed.Coins) (chosen packed.Point) {
	equal := 0.8 * Top(list).Height // to within the error of sampling
	if c.f.Exact() {
		equal = 0.999 * Top(list).Height
	}
	total := 0.0
	for _, peak := range list {
		weight := peak.Height * peak.Height
		if c.Pick != stage.Weighted && peak.Height < equal {
			continue
		}
		if c.Pick == stage.Largest || c.Pick == stage.Coset {
			return peak.Frequency
		}
		if total += weight; coins.Float()*total < weight {
			chosen = peak.Frequency
		}
	}
	return chosen
}

const (
	// rivalShare is the share of the top height from which a peak is its rival.
	rivalShare = 0.5
	// mostRivals bounds the work on a flat spectrum, whose coset would say nothing.
	mostRivals = 256
)

// tiesOf returns the directions of the coset around top that its rivals fill.
// A direction counts if they fill all but 1/p of the points that it adds.
func tiesOf(g *packed.Group, list []Peak, top packed.Point, noise float64) []packed.Point {
	var rivals []packed.Point // less top
	least := max(noise, rivalShare*Top(list).Height)
	for _, peak := range list {
		if peak.Height >= least && peak.Frequency != top {
			rivals = append(rivals, g.Sub(peak.Frequency, top))
		}
	}
	var coset packed.Coset
	for i, size, inside := 0, 1, 0; i < len(rivals) && len(rivals) <= mostRivals; i++ {
		if g.Holds(coset, rivals[i]) {
			continue
		}
		larger, count := g.Plus(coset, packed.Coset{Ties: rivals[i : i+1]}), 0
		for _, r := range rivals {
			if g.Holds(larger, r) {
				count++
			}
		}
		if added := (g.P - 1) * size; g.P*(count-inside) >= (g.P-1)*added {
			coset, size, inside = larger, size+added, count
		}
	}
	return coset.Ties
}
