package fourier

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// A survey is clean if no bucket's root mean square reaches this share of
	// the threshold.
	cleanShare = 0.75
	// For a threshold τ and a rest of energy V, a survey has at least
	// surveyBuckets·V/τ² buckets and makes at least surveyQueries·V/τ² queries.
	surveyBuckets, surveyQueries = 8, 192
	// bucketsPerFound keeps the buckets of the frequencies found a small share.
	bucketsPerFound = 32
	// A survey is one flat up to roomyBuckets points, and never has more buckets
	// than maxBuckets, which bounds its memory.
	roomyBuckets, maxBuckets = 1 << 20, 1 << 24
)

// A survey holds the mean energy of each bucket of one hash, over parallel flats.
// The buckets of the frequencies already found count as empty.
type survey struct {
	basis    field.Matrix
	cosets   float64
	energies []float64
}

// noiseCeiling returns about the energy that no bucket would pass if all held only
// noise: a tail bound on χ² (Laurent and Massart, 2000).
func (v *survey) noiseCeiling(p int) float64 {
	buckets := float64(len(v.energies))
	nats := chance.Needed(math.Log(buckets), estimateRisk) * chance.Variance(1, p) / v.cosets
	return floats.Sum(v.energies) / buckets * (1 + 2*math.Sqrt(nats*(1-1/v.cosets)) + 2*nats)
}

// A surveyShape is the number and size of the flats of a survey.
type surveyShape struct {
	dim, buckets int
	cosets       float64
}

// shapeFor returns a shape of at least so many buckets and points. Few large
// flats are best: they have the fewest collisions, and the least noise in a bucket.
func (s *search) shapeFor(buckets, points float64) surveyShape {
	p := s.space.P()
	_, roomy := dims.AtMost(p, math.MaxInt, int(min(points, roomyBuckets)))
	dim, size := dims.AtLeast(p, max(buckets, float64(roomy)), maxBuckets)
	return surveyShape{dim, size, math.Ceil(points / float64(size))}
}

func (s *search) survey(ctx context.Context, shape surveyShape) (*survey, error) {
	v := &survey{basis: field.RandomMatrix(s.space, shape.dim, s.random), cosets: shape.cosets}
	draw := func(int) field.Flat { return field.Flat{Offset: s.space.Random(s.random), Basis: v.basis} }
	known := s.hash(v.basis)
	err := s.read(ctx, "surveying the spectrum", shape.dim, shape.cosets, draw, func(_ int, _ field.Flat, buckets []complex128) {
		if v.energies == nil {
			v.energies = make([]float64, len(buckets))
		}
		for _, b := range known {
			buckets[b] = 0
		}
		for b, value := range buckets {
			v.energies[b] += phasor.Energy(value) / shape.cosets
		}
	})
	return v, err
}

// A certificate is a run of clean surveys of one shape.
type certificate struct {
	surveyShape
	bar   float64 // no bucket's root mean square reached it
	found int     // the number of frequencies whose buckets were left out
	clean int
}

// doubt bounds the probability of so many clean surveys, if the rest has the
// given energy V and a coefficient of τ that has not been found.
//
// There are at most V/τ² of those. One survey hides a given one if it shares a
// bucket with a frequency found, or else if its sample coefficient, which is at
// most the bucket's root mean square, is below the bar. The Q points are pairwise
// independent, so by Chebyshev's inequality that has probability V/(Q·(τ-bar)²).
func (c certificate) doubt(threshold, energy float64) float64 {
	most, gap, buckets := energy/(threshold*threshold), threshold-c.bar, float64(c.buckets)
	if most < 1 {
		return 0
	}
	return most * math.Pow(float64(c.found)/buckets+energy/(c.cosets*buckets*gap*gap), float64(c.clean))
}

// certify makes surveys until enough are clean, and then returns nil, or until
// one is not, and returns that.
func (s *search) certify(ctx context.Context, threshold, effort float64) (dirty *survey, err error) {
	energy := s.energy(s.plannedBound())
	most := effort * energy / (threshold * threshold)
	buckets := max(surveyBuckets*most, bucketsPerFound*float64(len(s.found)))
	c := certificate{surveyShape: s.shapeFor(buckets, surveyQueries*most), bar: cleanShare * threshold, found: len(s.found)}
	if surveyBuckets*most/effort > maxBuckets || 2*c.found > c.buckets {
		return nil, oracle.ErrBudget
	}
	risk := s.risk()
	for ; c.doubt(threshold, energy) > risk; c.clean++ {
		v, err := s.survey(ctx, c.surveyShape)
		if err != nil || slices.Max(v.energies) >= c.bar*c.bar {
			return v, err
		}
	}
	earlier, energyGiven := s.completeAbove, s.energy
	s.completeAbove = func(bound float64) float64 {
		if c.doubt(threshold, energyGiven(bound)) > risk {
			return earlier(bound)
		}
		return min(threshold, earlier(bound))
	}
	return nil, nil
}
