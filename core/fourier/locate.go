package fourier

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
)

const (
	// locateSignal is the energy, in units of a bucket's noise, that the weakest
	// heavy bucket should have.
	locateSignal = 12
	// From readableSignal on, reading a bucket may well succeed.
	readableSignal = 4
	// locateSpread is the number of buckets to each heavy one, against collisions.
	locateSpread = 32
	// settledMargin is the log likelihood ratio that settles a coordinate.
	settledMargin = 10
	// Most coordinates are not asked again for the sake of under doubtfulShare of
	// the buckets: one where two frequencies collide never settles.
	doubtfulShare = 0.2
	// maxVotes is how often a coordinate is asked before the best guess stands.
	maxVotes = 8
	// blockCoordinates are voted on together, which bounds the memory.
	blockCoordinates = 256
)

// A locator reads the frequency that dominates each heavy bucket. Moving a flat
// by t along coordinate i turns that bucket by e(t·r_i/p), so one transform gives
// a vote on coordinate i of every bucket.
type locator struct {
	*search
	basis   field.Matrix
	size    int   // the number of buckets
	known   []int // the buckets of the coefficients found before
	heavy   []int
	needed  int          // so many of the heavy buckets, the first, reach the bar
	steps   []int        // the values of t: 1, 2, 4, ..., which part all p values well
	votes   int          // the most for a coordinate
	noise   float64      // the energy that it adds to a bucket
	guesses field.Matrix // one for each heavy bucket
}

// locate returns new frequencies that account for the buckets of a survey, above
// all for those whose energy is at least bar, and whether most of those gave one.
func (s *search) locate(ctx context.Context, v *survey, bar, effort float64) (located []field.Vector, succeeded bool, err error) {
	l := s.newLocator(v, bar, effort)
	if l.votes < 1 {
		return nil, false, oracle.ErrBudget
	}
	for lo := 0; lo < s.space.N() && l.needed > 0; lo += blockCoordinates {
		if err := l.readBlock(ctx, lo, min(lo+blockCoordinates, s.space.N())); err != nil {
			return nil, false, err
		}
	}
	// A guess must hash to its bucket, which also shows that it is new.
	successes := 0
	for j, b := range l.heavy {
		if r := l.guesses.Row(j); l.needed > 0 && bucket(v.basis, r) == b {
			if located = append(located, r.Clone()); j < l.needed {
				successes++
			}
		}
	}
	return located, 2*successes > l.needed, nil
}

// newLocator keeps as few rows of the survey's hash as the heavy buckets need:
// strong coefficients are read from small flats. If the budget allows only
// smaller ones, those still serve for the strongest.
func (s *search) newLocator(v *survey, bar, effort float64) *locator {
	l, p := &locator{search: s}, s.space.P()
	for t := 1; 2*t <= p; t *= 2 {
		l.steps = append(l.steps, t)
	}
	noise, weakest := 0.0, math.Inf(1)
	for b, e := range v.energies {
		if e >= bar && e > 0 {
			l.heavy, weakest = append(l.heavy, b), min(weakest, e)
		} else {
			noise += e
		}
	}
	need := effort * max(1, locateSignal*noise/weakest, locateSpread*float64(len(l.heavy)-1))
	flatsPerVote := float64(s.space.N()*len(l.steps) + s.space.N()/blockCoordinates + 1)
	dim, size := dims.AtLeast(p, need, int(min(float64(len(v.energies)), s.available()/flatsPerVote)))
	l.basis, l.size = v.basis.Slice(0, dim), size
	l.votes = int(min(maxVotes, s.available()/(flatsPerVote*float64(size))))
	l.known = s.hash(l.basis)
	l.noise = noise / float64(size)
	// Lighter buckets cost no query, and each frequency taken out makes the next
	// survey cleaner.
	l.needed = len(l.heavy)
	readable := max(v.noiseCeiling(p), readableSignal*l.noise)
	for b, e := range v.energies {
		if e < bar && e > readable && locateSpread*len(l.heavy) < size {
			l.heavy = append(l.heavy, b)
		}
	}
	l.guesses = field.NewMatrix(s.space, len(l.heavy))
	return l
}

// A ballot holds the votes on one coordinate: for each heavy bucket and step,
// the sum of the moved bucket times the conjugate of the unmoved one.
type ballot struct {
	coordinate int
	votes      []complex128
}

// readBlock votes on coordinates lo to hi, again for those that stay in doubt.
func (l *locator) readBlock(ctx context.Context, lo, hi int) error {
	var open []ballot
	for i := lo; i < hi; i++ {
		open = append(open, ballot{i, make([]complex128, len(l.heavy)*len(l.steps))})
	}
	for round := 0; round < l.votes && len(open) > 0; round++ {
		if err := l.vote(ctx, open); err != nil {
			return err
		}
		mistakes := make([]float64, len(l.heavy))
		open = slices.DeleteFunc(open, func(b ballot) bool { return ctx.Err() != nil || l.count(b, mistakes) })
		doubtful := 0.0
		for _, expected := range mistakes[:l.needed] {
			doubtful += min(1, expected*float64(l.space.N())/float64(hi-lo))
		}
		if isCostly := 2*len(open) > hi-lo; isCostly && doubtful <= doubtfulShare*float64(l.needed) {
			break
		}
	}
	return ctx.Err()
}

// vote adds a vote to each ballot, from a fresh flat and its moved copies.
func (l *locator) vote(ctx context.Context, open []ballot) error {
	origin, steps := l.space.Random(l.random), len(l.steps)
	reference := make([]complex128, len(l.heavy))
	draw := func(i int) field.Flat {
		offset := origin.Clone()
		if i--; i >= 0 {
			c := open[i/steps].coordinate
			offset.Set(c, offset.At(c)+l.steps[i%steps])
		}
		return field.Flat{Offset: offset, Basis: l.basis}
	}
	flats := float64(1 + len(open)*steps)
	return l.read(ctx, "locating frequencies", l.basis.Rows(), flats, draw, func(i int, flat field.Flat, buckets []complex128) {
		l.subtract(buckets, l.known, flat.Offset)
		for j, b := range l.heavy {
			if value := buckets[b%l.size]; i == 0 {
				reference[j] = cmplx.Conj(value)
			} else {
				open[(i-1)/steps].votes[j*steps+(i-1)%steps] += value * reference[j]
			}
		}
	})
}

// count writes the winners of a ballot into the guesses, and reports whether
// every one of them is settled. It adds each one's chance of being wrong to mistakes.
func (l *locator) count(b ballot, mistakes []float64) (settled bool) {
	p := l.space.P()
	settled = true
	for j := range l.heavy {
		winner, best, second := 0, math.Inf(-1), math.Inf(-1)
		for value := range p {
			score := 0.0
			for k, t := range l.steps {
				score += real(b.votes[j*len(l.steps)+k] * cmplx.Conj(l.roots[t*value%p]))
			}
			if score > best {
				winner, best, second = value, score, best
			} else {
				second = max(second, score)
			}
		}
		l.guesses.Row(j).Set(b.coordinate, winner)
		if margin := best - second; margin < settledMargin*l.noise {
			settled = false
			mistakes[j] += math.Exp(-margin / l.noise)
		}
	}
	return settled
}
