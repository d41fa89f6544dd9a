package fourier

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// findLargest spends one part in surveyParts of its queries on a survey, keeps
	// as much for trying guesses, and locates with the others.
	surveyParts = 8
	// maxGuesses bounds the frequencies of low weight that it tries.
	maxGuesses = 1 << 12
	// estimateRisk is how often it may take noise for a coefficient, which
	// measuring then shows up.
	estimateRisk = 0.1
)

// findLargest spends what is available on the largest coefficients, with no claim
// that it finds them all. It also tries the frequencies of low weight, which need
// no locating, so that even a few queries give some estimate.
func (s *search) findLargest(ctx context.Context) error {
	part := s.available() / surveyParts
	if part < 1 {
		return nil
	}
	dim, size := dims.AtMost(s.space.P(), math.MaxInt, int(min(part, maxBuckets/4)))
	v, err := s.survey(ctx, surveyShape{dim, size, math.Floor(part / float64(size))})
	if err != nil {
		return err
	}
	s.reserve += int64(part)
	located, _, err := s.locate(ctx, v, v.noiseCeiling(s.space.P()), 1)
	s.reserve -= int64(part)
	if err != nil && !errors.Is(err, oracle.ErrBudget) {
		return err
	}
	kept, points := len(s.found)+len(located), min(s.available(), 2*part)
	guesses := s.notFound(lowWeight(s.space), located)
	if err := s.add(ctx, slices.Concat(located, guesses), points); err != nil {
		return err
	}
	tried := s.found[kept:]
	slices.SortStableFunc(tried, largerFirst)
	variance := chance.Variance(points*floats.Sum(v.energies), s.space.P())
	for _, c := range tried {
		if kept > 0 && !chance.Beats(chance.Sum(points*cmplx.Abs(c.Value), variance), math.Log(float64(len(tried))), estimateRisk) {
			break
		}
		kept++
	}
	s.found = s.found[:kept]
	return nil
}

// lowWeight returns the frequencies of weight up to 2, or up to 1 or 0 if those
// would be too many.
func lowWeight(s field.Space) []field.Vector {
	list, units := []field.Vector{s.Zero()}, s.N()*(s.P()-1)
	if units >= maxGuesses {
		return list
	}
	for i := range units {
		list = append(list, s.Unit(i/(s.P()-1)).Scale(1+i%(s.P()-1)))
	}
	if units*(units+1)/2 >= maxGuesses {
		return list
	}
	for _, r := range list[1 : 1+units] {
		for _, earlier := range list[1 : 1+r.Leading()*(s.P()-1)] {
			list = append(list, r.Add(earlier))
		}
	}
	return list
}

func largerFirst(a, b Coefficient) int {
	return cmp.Compare(phasor.Energy(b.Value), phasor.Energy(a.Value))
}

// notFound returns the frequencies that are neither in the list nor among others.
func (s *search) notFound(frequencies, others []field.Vector) []field.Vector {
	seen := map[string]bool{}
	for _, c := range s.found {
		seen[c.Frequency.Key()] = true
	}
	for _, r := range others {
		seen[r.Key()] = true
	}
	return slices.DeleteFunc(frequencies, func(r field.Vector) bool { return seen[r.Key()] })
}
