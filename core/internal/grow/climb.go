package grow

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

// Work is counted, never timed, so that a seed fixes the result. A unit is
// about a nanosecond.
const (
	gatherCost           = 3   // reading one coefficient
	decodeCost           = 600 // decoding one cell
	realTransformCost    = 1.5 // one point of a residual of bits
	complexTransformCost = 15  // one point of any other
	stepCost             = 2e5 // what a transform takes beside its points
)

// A climber improves one polynomial of the features. It belongs to one goroutine.
type climber struct {
	Family
	dict       *dictionary
	fit, check *spectrum
	r          *rand.Rand
	spent      float64
	kickedFrom float64 // the height before the last kick: a climb that undoes it ends there
	widest     int     // the most cells that a window may have

	poly     *field.Poly
	peaks    []form // of the residual, the largest first
	unknown  []peak // those that are no short sum of features
	involved []int  // the features in the peaks, and in poly's nonlinear terms
	matches  map[int][]form
}

const (
	// maxPeaks bounds the peaks that are looked up.
	maxPeaks = 96
	// A peak is looked up thoroughly if noise has peakRisk of making it, and
	// quickly if noise makes about faintPeaks like it.
	peakRisk   = 0.1
	faintPeaks = 200
)

// moveTo makes poly the polynomial, and lists the peaks of its residual.
func (c *climber) moveTo(poly *field.Poly) error {
	c.poly, c.peaks, c.unknown, c.involved = poly, nil, nil, nil
	if err := c.fit.transform(poly); err != nil {
		return err
	}
	if c.check != c.fit {
		if err := c.check.transform(poly); err != nil {
			return err
		}
	}
	perPoint := realTransformCost
	if !c.fit.isReal() {
		perPoint = complexTransformCost
	}
	c.spent += stepCost + perPoint*float64(c.fit.size+c.check.size)
	c.listPeaks()
	for _, a := range c.peaks {
		for _, t := range a.atoms {
			c.involved = append(c.involved, t.feature)
		}
	}
	c.involved = append(c.involved, nonlinearVariables(poly)...)
	slices.Sort(c.involved)
	c.involved = slices.Compact(c.involved)
	return nil
}

// listPeaks tells which forms the residual's peaks stand for. A form that is no
// short sum is often a short sum away from another peak.
func (c *climber) listPeaks() {
	peaks := slices.DeleteFunc(c.fit.peaks(c.fit.bar(faintPeaks), maxPeaks), func(at peak) bool { return at.bucket == 0 })
	named, known := make([]*form, len(peaks)), []form{{}}
	name := func(i int, matches []form) {
		if at := slices.IndexFunc(matches, c.confirms); at >= 0 {
			named[i], known = &matches[at], append(known, matches[at])
		}
	}
	clear := c.fit.bar(peakRisk)
	for i, at := range peaks {
		if _, cached := c.matches[at.bucket]; !cached && at.energy >= clear {
			c.matches[at.bucket] = c.dict.matches(at.bucket, c.dict.probes())
		}
		if name(i, c.matches[at.bucket]); at.energy < clear && named[i] == nil {
			name(i, c.dict.matches(at.bucket, known[:1]))
		}
	}
	for i, at := range peaks {
		if named[i] == nil {
			name(i, c.dict.matches(at.bucket, known[1:]))
		}
		if named[i] != nil {
			c.peaks = append(c.peaks, *named[i])
		} else if at.energy >= clear {
			c.unknown = append(c.unknown, at)
		}
	}
}

// confirms reports whether the second sample shows a form's coefficient as the
// first does. Of the forms that fall on a peak, only the true one passes.
func (c *climber) confirms(a form) bool {
	const leastSigmas = 3
	here, there := complex128(c.fit.at(a.fit))/c.fit.turn, complex128(c.check.at(a.check))/c.check.turn
	along := real(there * direction(here))
	return along >= leastSigmas*math.Sqrt(c.check.variance()) && along >= real(here*direction(here))/2
}

// nonlinearVariables returns the variables of the terms of degree above 1, in order.
func nonlinearVariables(poly *field.Poly) (vars []int) {
	for term := range poly.Terms() {
		if len(term.Vars) > 1 || term.Den > poly.Space().P() {
			vars = append(vars, term.Vars...)
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

const (
	// A step must gain so many standard errors on the sample that it was fitted
	// to, and on the other.
	fitSigmas   = 3
	checkSigmas = 2
	// patience is the number of windows in a row that gain nothing before a climb ends.
	patience = 40
)

// climb takes steps until none gains, or until the work is spent. Of the
// windows that cost as much as the next transform will, it takes the best.
func (c *climber) climb(ctx context.Context, work float64) error {
	work += c.spent
	transformCost := 0.0
	for failures := 0; failures < patience && c.spent < work; {
		var best *field.Poly
		var bestWindow window
		bestGain := 0.0
		for until := c.spent + transformCost; failures < patience && (best == nil || c.spent < until); {
			w := c.chooseWindow()
			step, err := c.decode(ctx, w)
			if failures++; err != nil || step == nil {
				if err = cmp.Or(err, ctx.Err()); err != nil {
					return err
				}
				continue
			}
			fit, check, err := c.leads(w, step)
			if err != nil {
				return err
			}
			if fit.Sigmas() >= fitSigmas && check.Sigmas() >= checkSigmas && check.Gain > bestGain {
				best, bestWindow, bestGain = step, w, check.Gain
			}
		}
		if best == nil {
			return nil
		}
		step, err := c.dict.compose(best, bestWindow.forms)
		if err != nil {
			return err
		}
		before := c.spent
		if err := c.moveTo(c.poly.Add(step)); err != nil {
			return err
		}
		if c.check.mean == c.kickedFrom {
			return nil
		}
		failures, transformCost = 0, c.spent-before
	}
	return nil
}
