package fourier

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// A rough estimate, which only serves to subtract a term, takes roughPoints·V/τ²
// points, on at least roughFlats flats so that a collision does little harm.
const roughPoints, roughFlats = 64, 8

// reestimate sets each value of a list from fresh flats, on which the terms of
// base are taken out of f. Those must be the first frequencies of the list.
func (s *search) reestimate(ctx context.Context, list, base []Coefficient, dim int, flats float64) error {
	draw := func(int) field.Flat {
		return field.Flat{Offset: s.space.Random(s.random), Basis: field.RandomMatrix(s.space, dim, s.random)}
	}
	sums, turns, known := make([]complex128, len(list)), make([]complex128, len(list)), make([]int, len(list))
	err := s.read(ctx, "measuring coefficients", dim, flats, draw, func(_ int, flat field.Flat, buckets []complex128) {
		for i, c := range list {
			known[i], turns[i] = bucket(flat.Basis, c.Frequency), s.roots[c.Frequency.Dot(flat.Offset)]
		}
		for i, c := range base {
			buckets[known[i]] -= c.Value * turns[i]
		}
		for i, turn := range turns {
			sums[i] += buckets[known[i]] * cmplx.Conj(turn)
		}
	})
	if err != nil {
		return err
	}
	for i, sum := range sums {
		if sum = phasor.Divide(sum, flats); i < len(base) {
			sum += base[i].Value
		}
		list[i].Value = tidy(sum)
	}
	return nil
}

// add takes new frequencies into the list, and estimates all its values roughly
// from about so many points, or as many as are available.
func (s *search) add(ctx context.Context, frequencies []field.Vector, points float64) error {
	if len(frequencies) == 0 {
		return nil
	}
	before := len(s.found)
	for _, r := range frequencies {
		s.found = append(s.found, Coefficient{Frequency: r})
	}
	s.radius = unknown
	if points = min(points, s.available()); points < 1 {
		return nil
	}
	dim, size := dims.AtMost(s.space.P(), math.MaxInt, int(min(points/roughFlats, roomyBuckets)))
	return s.reestimate(ctx, s.found, s.found[:before], dim, math.Floor(points/float64(size)))
}

// A measurement estimates coefficients of the rest by their means over fresh flats.
// One transform serves every frequency, and the mean over M pairwise independent
// points has variance at most V/M. The radius is from Bernstein's inequality,
// applied along several directions of the plane.
type measurement struct {
	energy float64 // V
	reach  float64 // how far a sample can lie from the coefficient
	nats   float64 // the logarithm of the number of one-sided bounds, over the risk
	cosine float64 // the least share of an error that shows along some direction
}

func (s *search) measurement(bound float64, count int, risk float64) measurement {
	directions, cosine := 8.0, math.Cos(math.Pi/8)
	if s.space.P() == 2 && (s.f.IsField() || s.f.IsReal()) {
		directions, cosine = 2, 1
	}
	energy := s.energy(bound)
	return measurement{energy, bound + weight(s.peeled) + math.Sqrt(energy), math.Log(directions * float64(max(count, 1)) / risk), cosine}
}

func (m measurement) radius(size int, flats float64) float64 {
	skew := m.reach * m.nats / (3 * flats)
	return (skew + math.Sqrt(skew*skew+2*m.energy*m.nats/(flats*float64(size)))) / m.cosine
}

// shape returns the flats that give a radius: as large as they can be before the
// reach, and not the variance, decides their number.
func (m measurement) shape(p int, radius float64) (dim, size int, flats float64) {
	gap := radius * m.cosine
	dim, size = dims.AtMost(p, math.MaxInt, int(min(m.energy/(m.reach*gap), roomyBuckets)))
	return dim, size, math.Floor(2*(m.energy/float64(size)+m.reach*gap/3)*m.nats/(gap*gap)) + 1
}

// measuringCost returns about the queries that measure takes for so many coefficients.
func (s *search) measuringCost(radius float64, count int) float64 {
	_, size, flats := s.measurement(s.plannedBound(), count, s.delta).shape(s.space.P(), radius)
	return flats * float64(size)
}

// measure brings the values of the list within radius, or as near as the budget allows.
func (s *search) measure(ctx context.Context, radius float64) error {
	s.reserve = 0
	if len(s.found) == 0 || s.available() == 0 {
		return nil
	}
	count, risk := len(s.found), s.risk()
	m := s.measurement(s.plannedBound(), count, risk)
	dim, size, flats := m.shape(s.space.P(), max(radius, m.radius(1, s.available())))
	if flats*float64(size) > s.available() {
		flats = math.Floor(s.available() / float64(size))
	}
	if m.radius(size, flats) >= s.radius(s.f.Bound()) {
		return nil
	}
	if err := s.reestimate(ctx, s.found, s.peeled, dim, flats); err != nil {
		return err
	}
	s.radius = func(bound float64) float64 { return s.measurement(bound, count, risk).radius(size, flats) }
	return nil
}
