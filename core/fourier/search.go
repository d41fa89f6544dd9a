package fourier

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/phasor"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A search is one run of the Goldreich-Levin algorithm.
//
// Restricting f to a random flat z + yA hashes its spectrum: the restriction's
// coefficient at b is the sum of f^(r)·e(r·z/p) over the bucket {r : Ar = b}. The
// search surveys the buckets of f less the terms already found, locates the
// frequency that dominates each heavy bucket, and measures its coefficient.
//
// Only surveying and measuring carry the guarantee. Locating may fail: that
// leaves a heavy bucket for the next survey, and costs queries but not truth.
type search struct {
	f      *oracle.Oracle
	space  field.Space
	random *rand.Rand
	roots  []complex128
	found  []Coefficient
	radius float64 // bounds the error of every value in found
	delta  float64 // the probability of being wrong at all
	claims int     // how many shares of delta have been taken
}

const (
	// A survey is clean if no bucket's root mean square reaches this share of
	// the threshold.
	cleanShare = 0.75
	// For a threshold τ, a survey has at least surveyBuckets/τ² buckets and makes
	// at least surveyQueries/τ² queries.
	surveyBuckets, surveyQueries = 8, 256
	// maxBuckets bounds the memory of a survey.
	maxBuckets = 1 << 24
)

func newSearch(f *oracle.Oracle, seed uint64, delta float64) *search {
	return &search{f: f, space: f.Space(), random: rng.New(seed), roots: field.Roots(f.Space().P()), delta: delta}
}

// typicalQueries is about what a search takes when it has something to find.
func typicalQueries(f *oracle.Oracle, threshold, accuracy float64) float64 {
	radius := radiusFor(threshold, accuracy)
	return f.Bound() * f.Bound() * (float64(8*surveyQueries+16*f.Space().N())/(threshold*threshold) + 36/(radius*radius))
}

// risk returns the probability with which the next claim may be false. These add
// up to at most delta.
func (s *search) risk() float64 {
	s.claims++
	return s.delta / float64(s.claims*(s.claims+1))
}

// descend completes the list above thresholds that fall by a factor of 4, so
// that a search cut short by its budget still has the largest coefficients. It
// returns the last threshold that it completed.
func (s *search) descend(ctx context.Context, threshold, accuracy float64) (reached float64, err error) {
	level := threshold
	for 4*level <= s.f.Bound() {
		level *= 4
	}
	for reached = math.Inf(1); level >= threshold; reached, level = level, level/4 {
		radius := level / 8
		if level == threshold {
			radius = radiusFor(threshold, accuracy)
		}
		err := s.complete(ctx, level, radius)
		if errors.Is(err, oracle.ErrBudget) {
			break
		}
		if err != nil {
			return 0, err
		}
	}
	return reached, nil
}

// complete adds to the list until clean surveys have shown that it holds every
// coefficient above the threshold, and leaves its values within radius.
func (s *search) complete(ctx context.Context, threshold, radius float64) error {
	if threshold > s.f.Bound() {
		return nil
	}
	for effort := 1.0; ; {
		dirty, err := s.certify(ctx, threshold, effort)
		if err != nil {
			return err
		}
		if dirty == nil {
			break
		}
		// Weaker coefficients can add up to a heavy bucket, so a search that
		// is stuck takes those out as well.
		candidates, err := s.locate(ctx, dirty, threshold*threshold*max(0.4/effort, 0.08), effort)
		if err != nil {
			return err
		}
		before := len(s.found)
		if len(candidates) > 0 {
			if err := s.measure(ctx, candidates, radius); err != nil {
				return err
			}
		}
		if gained := len(s.found) - before; 2*gained <= len(candidates) {
			effort *= 2
		}
	}
	if s.radius > radius {
		return s.measure(ctx, nil, radius)
	}
	return nil
}

// A survey holds the mean energy of each bucket of one hash.
type survey struct {
	basis    field.Matrix
	energies []float64
}

// certify makes surveys until enough are clean, and then returns nil, or until
// one is not, and returns that.
//
// A bucket's root mean square is at least the modulus of the sample coefficient,
// over all Q points, of any frequency in it. The points are pairwise independent,
// so by Chebyshev's inequality a clean survey hides a given coefficient of τ with
// probability at most 1/(Q·τ²·(1-cleanShare)²). There are at most 1/τ² of those.
func (s *search) certify(ctx context.Context, threshold, effort float64) (dirty *survey, err error) {
	most := math.Pow(s.f.Bound()/threshold, 2)
	if surveyBuckets*most > maxBuckets {
		return nil, oracle.ErrBudget
	}
	dim, buckets := dims.AtLeast(s.space.P(), surveyBuckets*most*effort, maxBuckets)
	cosets := math.Ceil(surveyQueries * most * effort / float64(buckets))
	miss := most / (cosets * float64(buckets) * (1 - cleanShare) * (1 - cleanShare))
	for doubt, risk := most, s.risk(); doubt > risk; doubt *= miss {
		v, err := s.survey(ctx, dim, cosets)
		if err != nil || slices.Max(v.energies) >= math.Pow(cleanShare*threshold, 2) {
			return v, err
		}
	}
	return nil, nil
}

func (s *search) survey(ctx context.Context, dim int, cosets float64) (*survey, error) {
	v := &survey{basis: field.RandomMatrix(s.space, dim, s.random)}
	known := s.hash(v.basis)
	draw := func(int) field.Flat { return field.Flat{Offset: s.space.Random(s.random), Basis: v.basis} }
	return v, s.read(ctx, "surveying the spectrum", dim, cosets, draw, func(_ int, flat field.Flat, buckets []complex128) {
		if v.energies == nil {
			v.energies = make([]float64, len(buckets))
		}
		s.subtract(buckets, known, flat.Offset)
		for b, value := range buckets {
			v.energies[b] += phasor.Energy(value) / cosets
		}
	})
}

// measure estimates, to within radius, the coefficients already found and those
// at the candidates, and keeps all that exceed their own error: subtracting such
// a term never adds energy.
//
// Each sample is the mean over a fresh flat of M points, so its variance is at
// most 1/M, and one transform serves every frequency. The number of samples is
// from Bernstein's inequality, applied in eight directions of the plane.
func (s *search) measure(ctx context.Context, candidates []field.Vector, radius float64) error {
	list := make([]Coefficient, 0, len(s.found)+len(candidates))
	for _, c := range s.found {
		list = append(list, Coefficient{Frequency: c.Frequency})
	}
	for _, r := range candidates {
		list = append(list, Coefficient{Frequency: r})
	}
	gap := radius * math.Cos(math.Pi/8) / s.f.Bound()
	dim, size := dims.AtLeast(s.space.P(), 0.5/gap/float64(s.space.P()), maxBuckets)
	samples := math.Ceil(2 * (1/float64(size) + 2*gap/3) * math.Log(8*float64(len(list))/s.risk()) / (gap * gap))
	draw := func(int) field.Flat {
		return field.Flat{Offset: s.space.Random(s.random), Basis: field.RandomMatrix(s.space, dim, s.random)}
	}
	err := s.read(ctx, "measuring coefficients", dim, samples, draw, func(_ int, flat field.Flat, buckets []complex128) {
		for i, c := range list {
			list[i].Value += buckets[bucket(flat.Basis, c.Frequency)] * cmplx.Conj(s.roots[c.Frequency.Dot(flat.Offset)])
		}
	})
	if err != nil {
		return err
	}
	for i, c := range list {
		list[i].Value = tidy(divide(c.Value, samples))
	}
	s.found = slices.DeleteFunc(list, func(c Coefficient) bool { return cmplx.Abs(c.Value) < 2*radius })
	s.radius = radius
	if len(s.found) == 0 {
		s.radius = 0
	}
	return nil
}
