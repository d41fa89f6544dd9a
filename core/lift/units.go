package lift

import (
	"context"
	"math"

	"github.com/cubicgl/cubicgl/core/sample"
)

// A search works in single precision, which holds the squares of sums of values
// only within about 2^±maxExponent of 1. Any other function is scaled first.
const (
	maxExponent = 30
	// unitSamples tell the size of a function that has no bound.
	unitSamples = 32
)

// normalise makes the search work on f divided by a power of two, if its values are far from 1.
func (s *search) normalise(ctx context.Context) (err error) {
	f := s.f
	switch {
	case !f.Unbounded():
	case s.readsWhole():
		f, err = tabulated(ctx, f)
	case f.Remaining() >= 4*unitSamples:
		err = f.Phases(ctx, make([]complex128, unitSamples), sample.Points(f.Space(), unitSamples, s.r))
	}
	if err != nil {
		return err
	}
	if _, exponent := math.Frexp(f.Bound()); max(exponent, -exponent) > maxExponent {
		s.unit = math.Ldexp(1, exponent)
		isTable := f.Table() != nil && f.Space().SizeAtMost(int(f.Remaining()))
		if f, err = f.Scale(complex(1/s.unit, 0)); err == nil && isTable {
			f, err = tabulated(ctx, f)
		}
		s.MinCorrelation, s.Correlation = s.MinCorrelation/s.unit, s.Correlation/s.unit
	}
	if err == nil && f != s.f {
		s.f = f.Limit(s.budget)
		s.verifier.f = s.f
	}
	return err
}

// times returns r for a function that is so many times as large.
func (r Result) times(unit float64) Result {
	r.Mean, r.Correlation = r.Mean*complex(unit, 0), r.Correlation*unit
	r.Interval = [2]float64{r.Interval[0] * unit, r.Interval[1] * unit}
	return r
}
