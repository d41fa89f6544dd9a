package gowers

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// maxGroupWords bounds the memory of the points of one sample.
const maxGroupWords = 1 << 26

// estimate samples 2^k parallel flats x + ω·a + V at a time, and averages over
// all cubes with one vertex in each. Their directions a_i + v_i are independent
// and uniform, whatever V is, so that no cube is degenerate more often than in
// the definition, and the sample is unbiased.
func estimate(ctx context.Context, f *oracle.Oracle, k int, s Settings) (Result, error) {
	if s.MaxQueries < 1<<k {
		return Result{}, fmt.Errorf("%w: one cube of the U^%d norm takes %d queries, and %d are allowed", oracle.ErrBudget, k, 1<<k, s.MaxQueries)
	}
	shape := chooseCubes(f.Space().P(), k, s.MaxQueries)
	if shape.points() > maxGroupWords/max(1, len(f.Space().Zero().Words())) {
		return Result{}, fmt.Errorf("a cube of the U^%d norm on %v does not fit in memory", k, f.Space())
	}
	interval := func(e evidence) (low, high float64) {
		delta := 1 - s.Confidence
		if f.IsField() {
			return e.cubes.low(delta / 2), e.cubes.high(delta / 2)
		}
		high = min(e.cubes.high(delta/3), math.Pow(e.moduli.high(delta/3), float64(k+1)))
		return min(e.cubes.low(delta/3), high), high
	}
	e, err := sampler{f, k, shape.points(), shape.draw, shape.accumulate}.run(ctx, s, func(e evidence) bool {
		low, high := interval(e)
		return low > 0 && max(high-e.cubes.value(), e.cubes.value()-low) <= s.Precision*e.cubes.value()
	})
	if err != nil {
		return Result{}, err
	}
	low, high := interval(e)
	result := newResult(k, e.bound, min(max(e.cubes.value(), low), high), low, high)
	result.Confidence, result.Status = s.Confidence, Estimated
	if low == 0 {
		result.Status = BoundOnly
	}
	return result, nil
}

// cubes is the shape of a sample: 2^k flats of size points each.
type cubes struct {
	p, k, size int
	sums       []int // the index of x + y on a flat, at x·size + y
}

// chooseCubes picks the flats that give the narrowest interval on a random
// function. Larger flats hold many more cubes for each query, but an interval
// that is valid for every function also needs many samples.
func chooseCubes(p, k int, budget int64) cubes {
	const evidenceNeeded, maxProductsPerQuery, maxFlatPoints = 10, 128, 256
	width := func(size int) float64 {
		perSample := evidenceNeeded * float64(size<<k) / float64(budget)
		return math.Sqrt(2*perSample*math.Pow(float64(size), float64(-k-1))) + 2*perSample
	}
	c := cubes{p: p, k: k, size: 1}
	for next := p; next <= maxFlatPoints && width(next) < width(c.size); next *= p {
		if int64(next<<k) > budget || math.Pow(float64(next)/2, float64(k-1)) > maxProductsPerQuery {
			break
		}
		c.size = next
	}
	c.sums = make([]int, c.size*c.size)
	for i := range c.sums {
		for x, y, unit := i/c.size, i%c.size, 1; unit < c.size; x, y, unit = x/p, y/p, unit*p {
			c.sums[i] += (x + y) % p * unit
		}
	}
	return c
}

func (c cubes) points() int { return c.size << c.k }

// draw fills group with the flats, one after another.
func (c cubes) draw(group field.Points, r *rand.Rand) {
	group.Row(0).Randomize(r)
	direction := group.Space().Zero()
	for done := 1; done < group.Rows(); {
		copies := 2
		if done < c.size {
			copies = c.p
		}
		direction.Randomize(r)
		for i := done; i < copies*done; i++ {
			point := group.Row(i)
			point.CopyFrom(group.Row(i - done))
			point.AddScaled(1, direction)
		}
		done *= copies
	}
}

func (c cubes) accumulate(values []complex128, e *evidence) {
	scratch := make([]complex128, c.points())
	for ; len(values) > 0; values = values[c.points():] {
		e.cubes.add(c.average(values[:c.points()], scratch))
		e.moduli.add(modulusPower(values[0], c.k))
	}
}

// average returns the real part of the mean product over the cubes that have a
// vertex in each flat: the Gowers inner product of their tables.
func (c cubes) average(flats, scratch []complex128) (sum float64) {
	half := len(flats) / 2
	near, far := flats[:half], flats[half:]
	if half == c.size {
		var a, b complex128
		for i, v := range near {
			a, b = a+v, b+far[i]
		}
		return real(b*cmplx.Conj(a)) / float64(c.size*c.size)
	}
	for h := range c.size {
		for x, y := range c.sums[h*c.size:][:c.size] {
			for at := 0; at < half; at += c.size {
				scratch[at+x] = far[at+y] * cmplx.Conj(near[at+x])
			}
		}
		sum += c.average(scratch[:half], scratch[half:])
	}
	return sum / float64(c.size)
}
