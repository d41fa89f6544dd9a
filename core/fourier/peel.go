package fourier

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// A spectrum counts as sparse if its terms leave at most this share of the energy.
	sparseShare = 0.25
	// maxPasses bounds the passes of peel. A second one mends what the first lost
	// to two frequencies with one label, or to a misread coordinate.
	maxPasses = 4
	// If more than misreadShare of the terms are misread, they cancel on most
	// points, as when the frequencies fill a subspace, and are read from more rows.
	misreadShare = 0.25
	// cancelled is the share of a term that is left when a later pass undoes it.
	cancelled = 1e-9
)

// peel takes the terms of a sparse spectrum out of f, and returns a probe of the
// rest. A pass fits the rest on one flat, which gives each term's value and a
// short label, and then reads the frequencies a coordinate at a time.
func (s *search) peel(ctx context.Context, threshold float64) (restSample, error) {
	probe, err := s.sampleRest(ctx, min(probePoints, s.available()/8))
	for pass := 0; err == nil && pass < maxPasses && probe.energy > math.Pow(threshold/2, 2); pass++ {
		var terms []Coefficient
		if terms, err = s.peelOnce(ctx, threshold, probe.energy); err != nil || len(terms) == 0 {
			break
		}
		s.peeled = merged(s.peeled, terms)
		probe, err = s.sampleRest(ctx, probePoints)
	}
	s.found = slices.Clone(s.peeled)
	if errors.Is(err, oracle.ErrBudget) {
		err = nil
	}
	return probe, err
}

// peelOnce returns terms that explain most of a rest of the given energy, or none.
func (s *search) peelOnce(ctx context.Context, threshold, energy float64) ([]Coefficient, error) {
	// The fit may take a third of the queries, as reading takes more.
	limit := int(min(maxPoints, s.available()/3))
	if limit < firstPoints {
		return nil, nil
	}
	// A few terms are allowed for even if the threshold is too high for them.
	const fewTerms = 16
	fit, err := s.newLabelFit(max(fewTerms, min(energy/(threshold*threshold), float64(limit/8))))
	if err == nil {
		err = fit.grow(ctx, threshold, limit)
	}
	if err != nil {
		return nil, err
	}
	noise, cheap := fit.noise(), float64(max(fewTerms, len(fit.terms)))
	fit.drop(func(t labelledTerm) bool {
		rows := fit.rowsToRead(t, noise)
		return rows > float64(len(fit.values)) || rows > cheap && 2*cmplx.Abs(t.value) < threshold
	})
	if len(fit.terms) == 0 || energyOf(fit.residual) > sparseShare*energyOf(fit.values) {
		return nil, nil
	}
	r := newReader(fit)
	terms, err := r.read(ctx)
	if err == nil && float64(len(fit.terms)-len(terms)) > misreadShare*float64(len(fit.terms)) {
		r.last = min(len(fit.values), 2*r.first+int(coveringPoints(float64(len(fit.terms)))))
		r.first = r.last
		if again, err := r.read(ctx); !errors.Is(err, oracle.ErrBudget) {
			return again, err
		}
	}
	return terms, err
}

// merged returns the sum of two lists of terms.
func merged(old, more []Coefficient) []Coefficient {
	sum := slices.Clone(old)
	for _, c := range more {
		switch i := slices.IndexFunc(sum, func(d Coefficient) bool { return d.Frequency.Equal(c.Frequency) }); {
		case i < 0:
			sum = append(sum, c)
		case phasor.Energy(sum[i].Value+c.Value) < cancelled*cancelled*phasor.Energy(c.Value):
			sum = slices.Delete(sum, i, i+1)
		default:
			sum[i].Value += c.Value
		}
	}
	return sum
}
