package fourier

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A search is one run of the Goldreich-Levin algorithm.
//
// It first peels off a sparse spectrum, if f has one. Should the rest be small on
// fresh points, that is all. Otherwise it hashes: restricting f to a random flat
// z + yA gives a function whose coefficient at b is the sum of f^(r)·e(r·z/p) over
// the bucket {r : Ar = b}. The search surveys the buckets, locates the frequency
// that dominates each heavy one, and in the end measures all that it has found.
//
// Only bounding the rest, surveying and measuring carry the guarantee. Peeling
// and locating may fail: that costs queries but not truth.
type search struct {
	f      *oracle.Oracle
	space  field.Space
	random *rand.Rand
	roots  []complex128
	// reserve is the queries that other steps leave for measuring.
	reserve int64

	// peeled are the terms taken out of f for good: the rest is f less these.
	peeled []Coefficient
	// found has the frequencies of peeled, and then those located, with the
	// latest estimate of each coefficient.
	found []Coefficient

	energy        claim // bounds the mean squared modulus of the rest
	completeAbove claim // every coefficient from this modulus on is in found
	radius        claim // bounds the error of every value in found

	delta  float64 // the probability of being wrong at all
	claims int     // how many shares of delta have been taken
}

// A claim is a figure that samples have shown, given a bound on the modulus of f.
// That of an unbounded oracle may grow with any query, so it is supplied last.
type claim func(bound float64) float64

func unknown(float64) float64 { return math.Inf(1) }

const (
	// headroom is the factor by which a plan expects the largest value seen to grow.
	headroom = 1.25
	// levelRatio is that of one threshold of descend to the next.
	levelRatio = 4
	// For a threshold τ and a rest of energy V, a search takes about V/τ² times
	// certifyingCost, plus locatingCost a variable.
	certifyingCost, locatingCost = 1000, 16
)

func newSearch(f *oracle.Oracle, seed uint64, delta float64) *search {
	return &search{
		f: f, space: f.Space(), random: rng.New(seed), roots: field.Roots(f.Space().P()), delta: delta,
		energy: func(bound float64) float64 { return bound * bound }, completeAbove: unknown, radius: unknown,
	}
}

// risk returns the probability with which the next claim may be false. These add
// up to at most delta.
func (s *search) risk() float64 {
	s.claims++
	return s.delta / float64(s.claims*(s.claims+1))
}

// plannedBound returns the bound on f for which to size a sample.
func (s *search) plannedBound() float64 {
	if s.f.Unbounded() {
		return headroom * s.f.Bound()
	}
	return s.f.Bound()
}

// available returns the queries that may be spent on anything but measuring.
func (s *search) available() float64 { return float64(max(0, s.f.Remaining()-s.reserve)) }

func (s *search) isComplete(threshold float64) bool { return s.completeAbove(s.f.Bound()) <= threshold }

// hashAndMeasure completes the list, and brings its values within radius. If the
// budget is too small for that, it makes the best use of it.
func (s *search) hashAndMeasure(ctx context.Context, threshold, radius float64) error {
	budget := s.f.Remaining()
	for {
		s.reserve = int64(min(float64(s.f.Remaining()+3)/4, s.measuringCost(radius, math.MaxInt32)))
		err := s.descend(ctx, threshold)
		exhausted := errors.Is(err, oracle.ErrBudget)
		if exhausted {
			s.reserve = min(s.reserve, s.f.Remaining())
			err = s.findLargest(ctx)
		}
		if err == nil && s.radius(s.f.Bound()) > radius {
			err = s.measure(ctx, radius)
		}
		// A value larger than any before may have undone a claim.
		settled := s.isComplete(threshold) && (len(s.found) == 0 || s.radius(s.f.Bound()) <= radius)
		if err != nil || exhausted || settled || budget == s.f.Remaining() {
			return err
		}
		budget = s.f.Remaining()
	}
}

// descend completes the list above falling thresholds, so that a search cut short
// by its budget is still complete above some. It returns ErrBudget unless it
// reaches the given one.
func (s *search) descend(ctx context.Context, threshold float64) error {
	energy, lowest := s.energy(s.plannedBound()), threshold
	if certifyingCost*energy > s.available()*threshold*threshold {
		// Stop where a quarter of the budget does, and leave the rest to findLargest.
		lowest = math.Sqrt(4 * energy * float64(certifyingCost+locatingCost*s.space.N()) / max(1, s.available()))
	}
	level := lowest
	for level > 0 && math.Pow(levelRatio*level, 2) <= energy {
		level *= levelRatio
	}
	for ; level >= lowest && !s.isComplete(lowest); level /= levelRatio {
		if err := s.complete(ctx, level); err != nil {
			return err
		}
	}
	if lowest > threshold && !s.isComplete(threshold) {
		return oracle.ErrBudget
	}
	return nil
}

// complete adds to the list until clean surveys have shown that it holds every
// coefficient above the threshold.
func (s *search) complete(ctx context.Context, threshold float64) error {
	// Weaker coefficients can add up to a heavy bucket, so a search that is stuck
	// takes those out as well: from the first share of τ² down to the second.
	const firstHeavy, lastHeavy = 0.4, 0.08
	for effort := 1.0; !s.isComplete(threshold); {
		dirty, err := s.certify(ctx, threshold, effort)
		if err != nil {
			return err
		}
		if dirty == nil {
			continue
		}
		candidates, succeeded, err := s.locate(ctx, dirty, threshold*threshold*max(firstHeavy/effort, lastHeavy), effort)
		if err != nil {
			return err
		}
		if err := s.add(ctx, candidates, roughPoints*s.energy(s.plannedBound())/(threshold*threshold)); err != nil {
			return err
		}
		if !succeeded {
			effort *= 2
		}
	}
	return nil
}
