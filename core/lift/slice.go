package lift

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/internal/decode/phase"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
	"github.com/cubicgl/cubicgl/internal/stats"
)

// rotations returns the denominator of the constant of a slice's polynomial.
// Times a new variable, that constant may be non-classical.
func (l lifter) rotations(p int) int {
	if l.nonClassical {
		return 2 << l.Degree
	}
	return p
}

// solveSlice returns the polynomial that correlates with g as the signal
// predicts, and the check that it did. If none does, it returns the best.
func (l lifter) solveSlice(ctx context.Context, g *oracle.Oracle) (*field.Poly, check, error) {
	if l.Degree == 0 {
		return l.solveConstant(ctx, g)
	}
	var best *field.Poly
	var bestCheck check
	for attempt := range l.attempts() {
		poly, outcome, err := l.trySlice(ctx, g, attempt)
		if errors.Is(err, errLost) {
			if best == nil && attempt > 0 {
				break // two seeds in a row showed nothing
			}
			continue
		}
		if err != nil || outcome.passed {
			return poly, outcome, err
		}
		if best == nil || outcome.mean > bestCheck.mean {
			best, bestCheck = poly, outcome
		}
	}
	if best == nil || !l.usable(bestCheck) {
		return nil, check{}, errLost
	}
	return best, bestCheck, nil
}

// trySlice runs seed and lift on a slice, in fresh random coordinates.
func (l lifter) trySlice(ctx context.Context, g *oracle.Oracle, attempt int) (*field.Poly, check, error) {
	frame := field.RandomFlat(g.Space(), g.Space().N(), l.r)
	poly, err := l.sliceSeed(ctx, newSeedTable(g, frame), attempt)
	if err == nil {
		poly, err = l.extend(ctx, g, frame, poly)
	}
	if err != nil {
		return nil, check{}, err
	}
	rest, err := subtract(g, poly)
	if err != nil {
		return nil, check{}, err
	}
	outcome, err := l.check(ctx, rest, l.Degree)
	return poly, outcome, err
}

const (
	// tiedSlicePoints is the least table on which a slice's near ties can be told apart.
	tiedSlicePoints = 1 << 11
	// maxSliceGrowth bounds a slice's table, as a multiple of the size predicted.
	maxSliceGrowth = 32
)

// sliceSeed grows a slice's table until its polynomial is as good as predicted.
func (l lifter) sliceSeed(ctx context.Context, t *seedTable, attempt int) (*field.Poly, error) {
	s := t.f.Space()
	points := pointsFor(s.P(), l.Degree, l.signal.snr())
	most := maxSliceGrowth * max(points, minSeedPoints)
	if l.model >= ties {
		points = max(4*points, tiedSlicePoints*float64(l.model*l.model))
	}
	points *= 1 + float64(attempt)/2
	first := dimAtLeast(s, points)
	if l.SliceDim > 0 && l.Degree > 1 {
		first = min(s.N(), l.SliceDim+attempt/2)
	}
	last := min(t.maxDim(), max(first+1, dimAtMost(s, most)))
	for k := min(first, last); ; k++ {
		if err := t.grow(ctx, k); err != nil {
			return nil, err
		}
		problem := phase.Problem{
			Space: t.space(), Values: t.turned(k, 1, l.signal.turn), Degree: l.Degree,
			NonClassical: l.nonClassical, Rotations: l.rotations(s.P()),
		}
		// No table is worth decoding until it could show the predicted correlation.
		if k < last && !beatsChance(evidence(problem.Values, s.P(), l.signal.correlation), t.space(), l.Degree, l.nonClassical) {
			continue
		}
		fit, err := phase.Decode(ctx, problem, phase.Settings{Seed: l.r.Uint64(), Effort: l.Effort, Structured: l.model >= ties && attempt > 0})
		if err != nil {
			return nil, err
		}
		// A slice may fall short of the signal by three standard errors, and by what ties cost.
		asPredicted := real(fit.Mean) >= tiedShare*l.signal.correlation-3*math.Sqrt(l.signal.realPower/float64(t.len()))
		switch {
		case k == s.N(), isSignificant(problem, fit, 0) && (asPredicted || k == last):
			return fit.Poly, nil
		case k == last:
			return nil, errLost
		}
	}
}

// solveConstant samples g until one rotation leads the next by enough.
func (l lifter) solveConstant(ctx context.Context, g *oracle.Oracle) (*field.Poly, check, error) {
	den := l.rotations(g.Space().P())
	var m stats.Moments
	for batch := l.batchFor(checkLead); ; {
		if err := l.sample(ctx, g, batch, &m); err != nil {
			return nil, check{}, err
		}
		j := phasor.NearestRoot(m.Sum, den)
		turned := m.Sum * field.Root(-j, den)
		second := max(real(turned*field.Root(1, den)), real(turned*field.Root(-1, den)))
		// Among many rotations this is a first guess, which refitConstants settles.
		if den > 3 || l.signal.weight*(real(turned)-second) >= checkLead || m.N >= 32*batch {
			return constant(g.Space(), j, den), check{passed: true, mean: l.signal.correlation}, nil
		}
	}
}

// batchFor returns the queries that give a lead of so many nats over chance.
func (l lifter) batchFor(lead float64) int {
	return 4 + int(lead/(2*l.signal.weight*l.signal.correlation))
}

// refitConstants corrects the constants of one new variable's parts over a large
// field, where a slice fixes its constant only roughly: what they leave over is
// a phase in that variable alone, which it decodes from the means of all slices.
func (grp *group) refitConstants(ctx context.Context) (check, error) {
	s := grp.g.Space().WithDim(1)
	means := make([]complex64, s.P())
	means[0] = complex64(complex(grp.signal.correlation, 0))
	// The slices share the samples that tell this correlation from a lower one.
	perSlice := int(max(100/grp.signal.snr(), grp.expectedCheck(grp.Degree))/float64(s.P()-1)) + 1 + int(20/grp.signal.snr())
	for t := 1; t < s.P(); t++ {
		rest, err := grp.slice([]int{t})
		if err != nil {
			return check{}, err
		}
		var m stats.Moments
		if err := grp.sample(ctx, rest, perSlice, &m); err != nil {
			return check{}, err
		}
		means[t] = complex64(m.Mean())
	}
	fit, err := phase.Decode(ctx, phase.Problem{Space: s, Values: means, Degree: grp.Degree}, phase.Settings{Seed: grp.r.Uint64()})
	if err != nil {
		return check{}, err
	}
	// Its coefficients in Newton's basis are its differences at 0.
	differences := make([]int, grp.Degree+1)
	for t := range differences {
		differences[t] = fit.Poly.Eval(s.At(t))
	}
	for i := range grp.parts {
		for t := range len(differences) - 1 {
			differences[t] = differences[t+1] - differences[t]
		}
		part := &grp.parts[i]
		part.poly = part.poly.Add(constant(part.poly.Space(), differences[0], s.P()))
	}
	mean := (cmplx.Abs(fit.Mean)*float64(s.P()) - grp.signal.correlation) / float64(s.P()-1)
	return check{passed: mean >= (grp.signal.correlation+grp.damaged(s.P(), grp.Degree))/2, mean: mean, samples: perSlice * (s.P() - 1)}, nil
}
