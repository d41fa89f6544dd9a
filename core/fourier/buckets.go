package fourier

import (
	"context"
	"math/bits"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
	"github.com/cubicgl/cubicgl/internal/par"
)

const (
	// Flats of fewer points than smallFlat are asked together, as one list.
	smallFlat = 1024
	// A wave of flats has about wavePoints points, and coordinates of at most
	// about waveWords words.
	wavePoints, waveWords = 1 << 16, 1 << 21
)

// bucket returns the index of basis·r in a table.
func bucket(basis field.Matrix, r field.Vector) (index int) {
	if r.Space().P() == 2 { // the inner loop of a long list, so it reads the words directly
		rows, words := basis.Words(), r.Words()
		for i := range basis.Rows() {
			var sum uint64
			for j, w := range words {
				sum ^= w & rows[i*len(words)+j]
			}
			index |= bits.OnesCount64(sum) & 1 << i
		}
		return index
	}
	for i := basis.Rows() - 1; i >= 0; i-- {
		index = index*r.Space().P() + basis.Row(i).Dot(r)
	}
	return index
}

// hash returns the bucket of each coefficient found so far.
func (s *search) hash(basis field.Matrix) []int {
	known := make([]int, len(s.found))
	for i, c := range s.found {
		known[i] = bucket(basis, c.Frequency)
	}
	return known
}

// subtract takes the terms found so far out of the buckets of a flat.
func (s *search) subtract(buckets []complex128, known []int, offset field.Vector) {
	for i, c := range s.found {
		buckets[known[i]] -= c.Value * s.roots[c.Frequency.Dot(offset)]
	}
}

// read draws count flats of the given dimension, and visits each with the Fourier
// coefficients of f on it. Both functions are called in order, on one goroutine,
// while the queries and transforms of a wave of flats share the threads. If the
// budget does not cover them all it returns ErrBudget without asking any.
func (s *search) read(ctx context.Context, stage string, dim int, count float64,
	draw func(i int) field.Flat, visit func(i int, flat field.Flat, buckets []complex128)) error {
	plan, err := NewPlan(s.space.P(), dim)
	if err != nil {
		return err
	}
	size := plan.Len()
	if count*float64(size) > s.available() {
		return oracle.ErrBudget
	}
	points := min(wavePoints, waveWords/max(1, len(s.space.Zero().Words())))
	wave := min(int(count), max(points/size, min(par.Threads(ctx), maxBuckets/size)))
	flats, values := make([]field.Flat, wave), make([]complex128, wave*size)
	for done := 0; done < int(count); done += wave {
		flats = flats[:min(wave, int(count)-done)]
		for i := range flats {
			flats[i] = draw(done + i)
		}
		if err := s.ask(ctx, values, flats, size); err != nil {
			return err
		}
		err := par.Chunks(ctx, len(flats), max(1, smallFlat/size), func(ctx context.Context, lo, hi int) error {
			return plan.coefficients(ctx, values[lo*size:hi*size])
		})
		if err != nil {
			return err
		}
		for i, flat := range flats {
			if err := ctx.Err(); err != nil {
				return err
			}
			visit(done+i, flat, values[i*size:][:size])
		}
		run.Report(ctx, run.Progress{Stage: stage, Done: int64(done + len(flats)), Total: int64(count)})
	}
	return nil
}

// ask writes the tables of f on the flats, one after another.
func (s *search) ask(ctx context.Context, dst []complex128, flats []field.Flat, size int) error {
	words := len(s.space.Zero().Words())
	if size >= smallFlat || size*words > waveWords {
		return par.For(s.f.Context(ctx), len(flats), func(ctx context.Context, i int) error {
			return s.f.FlatPhases(ctx, dst[i*size:][:size], flats[i])
		})
	}
	points := field.NewMatrix(s.space, len(flats)*size)
	for i, flat := range flats {
		copy(points.Words()[i*size*words:], flat.Points().Words())
	}
	return s.f.Phases(ctx, dst, points)
}

// coefficients replaces each of several tables by its Fourier coefficients.
func (t *Plan) coefficients(ctx context.Context, x []complex128) (err error) {
	scale := 1 / float64(t.size)
	for i, v := range x {
		x[i] = complex(real(v)*scale, imag(v)*scale)
	}
	for ; len(x) > 0 && err == nil; x = x[t.size:] {
		err = t.parallel(ctx, x[:t.size])
	}
	return err
}

// parallel is Forward on the threads of ctx.
func (t *Plan) parallel(ctx context.Context, x []complex128) error {
	if t.forward == nil {
		return kernel.WHTParallel(ctx, x)
	}
	return t.forward.Parallel(ctx, x)
}
