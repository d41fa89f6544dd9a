package fourier

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
)

const (
	// locateSignal is the energy, in units of a bucket's noise, that the weakest
	// heavy bucket should have.
	locateSignal = 12
	// locateSpread is the number of buckets to each heavy one, against collisions.
	locateSpread = 32
	// settledMargin is the log likelihood ratio that settles a coordinate.
	settledMargin = 10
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
	steps   []int // the values of t: 1, 2, 4, ..., which part all p values well
	margin  float64
	guesses field.Matrix // one for each heavy bucket
}

// locate returns new frequencies that may account for the buckets of a survey
// whose energy is at least bar.
func (s *search) locate(ctx context.Context, v *survey, bar, effort float64) ([]field.Vector, error) {
	l := s.newLocator(v, bar, effort)
	for lo := 0; lo < s.space.N(); lo += blockCoordinates {
		if err := l.readBlock(ctx, lo, min(lo+blockCoordinates, s.space.N())); err != nil {
			return nil, err
		}
	}
	seen := map[string]bool{}
	for _, c := range s.found {
		seen[c.Frequency.Key()] = true
	}
	var candidates []field.Vector
	for j, b := range l.heavy {
		if r := l.guesses.Row(j); bucket(v.basis, r) == b && !seen[r.Key()] {
			candidates = append(candidates, r.Clone())
		}
	}
	return candidates, nil
}

// newLocator keeps as few rows of the survey's hash as the heavy buckets need:
// strong coefficients are read from small flats.
func (s *search) newLocator(v *survey, bar, effort float64) *locator {
	l := &locator{search: s}
	noise, weakest := 0.0, math.Inf(1)
	for b, e := range v.energies {
		if e >= bar {
			l.heavy, weakest = append(l.heavy, b), min(weakest, e)
		} else {
			noise += e
		}
	}
	need := effort * max(locateSignal*noise/weakest, locateSpread*float64(len(l.heavy)-1))
	dim, size := dims.AtLeast(s.space.P(), max(need, effort), len(v.energies))
	l.basis, l.size = v.basis.Slice(0, dim), size
	l.known = s.hash(l.basis)
	l.margin = settledMargin * noise / float64(size)
	l.guesses = field.NewMatrix(s.space, len(l.heavy))
	for t := 1; 2*t <= s.space.P(); t *= 2 {
		l.steps = append(l.steps, t)
	}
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
	for round := 0; round < maxVotes && len(open) > 0; round++ {
		if err := l.vote(ctx, open); err != nil {
			return err
		}
		open = slices.DeleteFunc(open, func(b ballot) bool { return ctx.Err() != nil || l.count(b) })
	}
	return ctx.Err()
}

// vote adds a vote to each ballot, from a fresh flat and its moved copies.
func (l *locator) vote(ctx context.Context, open []ballot) error {
	origin, steps := l.space.Random(l.random), len(l.steps)
	unmoved := make([]complex128, len(l.heavy))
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
				unmoved[j] = cmplx.Conj(value)
			} else {
				open[(i-1)/steps].votes[j*steps+(i-1)%steps] += value * unmoved[j]
			}
		}
	})
}

// count writes the winners of a ballot into the guesses, and reports whether
// every one of them is settled.
func (l *locator) count(b ballot) (settled bool) {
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
		settled = settled && best-second >= l.margin
	}
	return settled
}
