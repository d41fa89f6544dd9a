package grow

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
)

// A peak of the fitted sample gives a form's values on that flat's basis. If the
// form is no short sum of features, its values on the other directions take
// queries. As in Goldreich-Levin, moving a small flat by z turns the peak by
// e(form·z/p). So the directions are taken a block at a time: the small flat is
// moved by random sums of them, and a transform of the turns scores every
// possible value of the form on the block. The same queries serve all peaks.

const (
	// blockEntries bounds the transform of one block.
	blockEntries = 1 << 12
	// movesPerBlock is the least for a block: several times the digits that it must give.
	movesPerBlock = 64
	// blockEvidence is the queries of a block times the energy of the weakest
	// peak that they decode: twice the 8 nats of a block, and a safe margin.
	blockEvidence = 45
	// maxLocated bounds the peaks that are located at once.
	maxLocated = 48
	// Locating is left out unless the unknown peaks have leastUnknownShare of the
	// energy of all, and leaves out those below leastEnergyShare of the largest.
	leastUnknownShare = 0.25
	leastEnergyShare  = 1. / 32
)

// locate adds the dense forms among the peaks of the climber's residual to the
// features, in at most the given number of queries. It reports whether it found any.
func (g *Grower) locate(ctx context.Context, c *climber, budget int64) (bool, error) {
	fit, space := g.fit, g.f.Space()
	rest := field.Span(fit.flat.Basis).Complement()
	blockDim, _ := dims.AtMost(space.P(), space.N(), blockEntries)
	blocks := (rest.Rows() + blockDim - 1) / blockDim
	// queriesFor returns those that a block takes to decode a peak.
	queriesFor := func(at peak) float64 { return max(movesPerBlock, blockEvidence*fit.power/at.energy) }
	unknown := slices.DeleteFunc(slices.Clone(c.unknown), func(at peak) bool {
		return float64(blocks)*queriesFor(at)*(1+1./movesPerBlock) > float64(budget) || at.energy < leastEnergyShare*c.unknown[0].energy
	})
	unknown = unknown[:min(len(unknown), maxLocated, g.features.space.N()-g.features.len())]
	if len(unknown) == 0 || c.unknownShare() < leastUnknownShare {
		return false, nil
	}
	queries := int(queriesFor(unknown[len(unknown)-1]))
	dim, size := dims.AtMost(space.P(), fit.flat.Dim(), queries/movesPerBlock)
	values := field.NewMatrix(space, len(unknown)) // of each form, on the flat's basis and then on rest
	for i, at := range unknown {
		values.Row(i).SetIndex(at.bucket)
	}
	for lo := 0; lo < rest.Rows(); lo += blockDim {
		block := rest.Slice(lo, min(lo+blockDim, rest.Rows()))
		decoded, err := g.decodeBlock(ctx, c, unknown, dim, (queries+size-1)/size, block)
		if err != nil {
			return false, err
		}
		for i, digits := range decoded {
			for j, digit := range digits.Ints() {
				values.Row(i).Set(fit.flat.Dim()+lo+j, digit)
			}
		}
	}
	inverse, _ := fit.flat.Basis.Stack(rest).Inverse()
	found := false
	for i := range unknown {
		dense := inverse.MulVec(values.Row(i))
		if c.confirms(form{fit: keyOn(fit.flat, dense), check: keyOn(g.check.flat, dense)}) {
			g.features.forms, found = g.features.forms.Append(dense), true
		}
	}
	return found, nil
}

func (c *climber) unknownShare() float64 {
	var known, unknown float64
	for _, a := range c.peaks {
		known += float64(squared(c.fit.at(a.fit)))
	}
	for _, at := range c.unknown {
		unknown += at.energy
	}
	return unknown / (known + unknown)
}

// keyOn returns the key of a form that is given by its coefficients.
func keyOn(flat field.Flat, coefficients field.Vector) key {
	return key(flat.Basis.Clone().Append(flat.Offset).MulVec(coefficients).Index())
}

// decodeBlock returns each peak's values on some directions, from count moved
// flats of the given dimension.
func (g *Grower) decodeBlock(ctx context.Context, c *climber, peaks []peak, dim, count int, block field.Matrix) ([]field.Vector, error) {
	p, flat := g.f.Space().P(), g.fit.flat
	plan, err := fourier.NewPlan(p, block.Rows())
	if err != nil {
		return nil, err
	}
	turns, moves := make([]complex64, len(peaks)*plan.Len()), g.f.Space().WithDim(block.Rows())
	for range count {
		// A random move within the flat makes the other peaks of a bucket cancel.
		y, z := flat.Domain().Random(g.r), moves.Random(g.r)
		moved := field.Flat{Offset: flat.Point(y).Add(block.VecMul(z)), Basis: flat.Basis.Slice(0, dim)}
		sample, err := query(ctx, g.f, moved)
		if err != nil {
			return nil, err
		}
		there := newSpectrum(sample, g.features.image(moved))
		if err := there.transform(c.poly); err != nil {
			return nil, err
		}
		for i, at := range peaks {
			expected := complex128(c.fit.entry(at.bucket)) * field.Root(flat.Domain().At(at.bucket).Dot(y), p)
			turns[i*plan.Len()+z.Index()] += there.entry(at.bucket%sample.size) * complex64(cmplx.Conj(expected))
		}
	}
	var decoded []field.Vector
	for scores := range slices.Chunk(turns, plan.Len()) {
		plan.Forward64(scores)
		best, top := 0, float32(math.Inf(-1))
		for i, score := range scores {
			if real(score) > top {
				best, top = i, real(score)
			}
		}
		decoded = append(decoded, moves.At(best))
	}
	return decoded, nil
}
