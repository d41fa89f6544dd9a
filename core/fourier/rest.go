package fourier

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// probePoints give a first idea of the rest, from which a sample is planned.
	probePoints = 128
	// A sample of the rest takes amplePoints if they improve the radius, and of an
	// unbounded oracle in any case: its claims rest on the largest value seen.
	amplePoints = 1 << 13
)

// weight returns the sum of the moduli of some terms, which bounds their sum.
func weight(terms []Coefficient) (sum float64) {
	for _, c := range terms {
		sum += cmplx.Abs(c.Value)
	}
	return sum
}

// restBatch returns the most points to hold at once.
func (s *search) restBatch() int {
	return max(1, min(smallFlat, waveWords/max(1, len(s.space.Zero().Words()))))
}

// restAt returns the values of f less the peeled terms.
func (s *search) restAt(ctx context.Context, points field.Points) ([]complex128, error) {
	if float64(points.Rows()) > s.available() {
		return nil, oracle.ErrBudget
	}
	values := make([]complex128, points.Rows())
	if err := s.f.Phases(ctx, values, points); err != nil {
		return nil, err
	}
	return values, par.Chunks(ctx, len(values), probePoints, func(_ context.Context, lo, hi int) error {
		for i := lo; i < hi; i++ {
			x := points.Row(i)
			for _, c := range s.peeled {
				values[i] -= c.Value * s.roots[c.Frequency.Dot(x)]
			}
		}
		return nil
	})
}

// A restSample holds the means of the modulus of the rest, and of its square,
// over independent points.
type restSample struct{ count, modulus, energy float64 }

// sampleRest asks so many fresh points, or as many as are available.
func (s *search) sampleRest(ctx context.Context, points float64) (restSample, error) {
	sample := restSample{count: min(math.Ceil(points), s.available())}
	for done := 0; done < int(sample.count); done += s.restBatch() {
		values, err := s.restAt(ctx, field.RandomMatrix(s.space, min(s.restBatch(), int(sample.count)-done), s.random))
		if err != nil {
			return restSample{}, err
		}
		for _, z := range values {
			sample.modulus += cmplx.Abs(z) / sample.count
			sample.energy += phasor.Energy(z) / sample.count
		}
		run.Report(ctx, run.Progress{Stage: "bounding the rest", Done: int64(done + len(values)), Total: int64(sample.count)})
	}
	return sample, nil
}

// ruledOut reports whether so many samples in [0, top], with the given mean, show
// the expectation to be below limit. The tail of a coin bounds that of any such
// variable (Hoeffding, 1963).
func ruledOut(limit, mean, top, count, risk float64) bool {
	return limit > top || chance.Beats(chance.Hits(count*(1-mean/top), count, 1-limit/top), 0, risk)
}

// upperMean returns the least limit that is ruled out, to within rounding.
func upperMean(mean, top, count, risk float64) float64 {
	low, high := mean, top
	for range 64 {
		if middle := (low + high) / 2; ruledOut(middle, mean, top, count, risk) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// samplesToRuleOut returns about the least count for which ruledOut holds, or +Inf.
func samplesToRuleOut(limit, mean, top, risk float64) float64 {
	count := 1.0
	for !ruledOut(limit, mean, top, count, risk) && !math.IsInf(count, 1) {
		count = math.Ceil(1.02 * count)
	}
	return count
}

// boundRest samples the rest, of which probe gives an idea.
//
// No coefficient of a function passes its mean modulus. So if that is below the
// threshold, the peeled terms are the whole list, and it bounds their errors too.
// Otherwise the rest's energy says how large a survey must be.
func (s *search) boundRest(ctx context.Context, probe restSample, threshold, radius float64) error {
	// probeSlack allows for the error of the probe.
	const probeSlack = 1.25
	peeledWeight := weight(s.peeled)
	top, least := s.plannedBound()+peeledWeight, 0.0
	if s.f.Unbounded() {
		least = amplePoints
	}
	isSmall := probe.count > 0 && 2*probe.modulus < threshold
	if !isSmall && len(s.peeled) == 0 && s.f.IsField() {
		return nil // its energy is 1
	}
	risk := s.risk()
	if !isSmall {
		// Enough to come within half of the energy, unless surveys would cost less.
		points := min(samplesToRuleOut(1.5*probe.energy, probe.energy, top*top, risk), top*math.Sqrt(-certifyingCost*math.Log(risk))/threshold)
		sample, err := s.sampleRest(ctx, min(max(points, least), s.available()/4))
		s.energy = func(bound float64) float64 {
			return upperMean(sample.energy, math.Pow(bound+peeledWeight, 2), sample.count, risk)
		}
		return err
	}
	expected := probeSlack * probe.modulus
	points := max(least, samplesToRuleOut(threshold, expected, top, risk))
	if len(s.peeled) > 0 && expected < radius {
		points = max(points, min(amplePoints, samplesToRuleOut(radius, expected, top, risk)))
	}
	s.reserve = 0
	sample, err := s.sampleRest(ctx, points)
	modulus := func(bound float64) float64 { return upperMean(sample.modulus, bound+peeledWeight, sample.count, risk) }
	s.radius = modulus
	s.completeAbove = func(bound float64) float64 { return math.Nextafter(modulus(bound), math.Inf(1)) }
	s.energy = func(bound float64) float64 { return modulus(bound) * (bound + peeledWeight) }
	return err
}
