package gowers

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// A Bound is an upper bound on a Gowers norm.
type Bound struct {
	Norm       float64
	Confidence float64 // 1 if nothing was sampled
	Queries    int64
}

// UpperBound bounds the U^k norm of f by its L^q norm for q = 2^k/(k+1), which by
// Young's inequality is never smaller. It certifies a small norm for a function
// of small modulus, such as the rest of a decomposition, where sampling cubes
// cannot: with Q queries it can go down to about Bound()·(11/Q)^(1/q).
//
// A table, or a black box of no more points than the budget, is read whole
// unless the method is Sampled.
func UpperBound(ctx context.Context, f *oracle.Oracle, k int, s Settings) (Bound, error) {
	f, s, err := prepare(f, k, s)
	if err != nil {
		return Bound{}, err
	}
	if f.IsField() || f.Bound() == 0 && !f.Unbounded() {
		return Bound{Norm: f.Bound(), Confidence: 1}, nil
	}
	if s.Method != Sampled && f.Space().SizeAtMost(int(min(fourier.MaxTransform, f.Remaining()))) {
		norm, err := exactBound(ctx, f, k)
		return Bound{norm, 1, f.Queries()}, err
	}
	if s.Method == Exhaustive {
		return Bound{}, fmt.Errorf("%v has too many points to read them all", f.Space())
	}
	if s.MaxQueries == 0 && f.Unbounded() {
		return Bound{}, fmt.Errorf("%w: nothing bounds these values without a query", oracle.ErrBudget)
	}
	if s.MaxQueries == 0 {
		return Bound{Norm: f.Bound(), Confidence: 1}, nil
	}
	draw := func(point field.Points, r *rand.Rand) { point.Row(0).Randomize(r) }
	accumulate := func(values []complex128, e *evidence) {
		for _, v := range values {
			e.moduli.add(modulusPower(v, k))
		}
	}
	e, err := sampler{f, k, 1, draw, accumulate}.run(ctx, s, func(e evidence) bool {
		return e.moduli.high(1-s.Confidence) <= (1+s.Precision)*e.moduli.value()
	})
	if err != nil {
		return Bound{}, err
	}
	return Bound{e.bound * math.Pow(e.moduli.high(1-s.Confidence), 1/exponent(k)), s.Confidence, f.Queries()}, nil
}

func exactBound(ctx context.Context, f *oracle.Oracle, k int) (float64, error) {
	table, err := f.Tabulate(ctx)
	if err != nil {
		return 0, err
	}
	scale, sum := largestModulus(table), 0.0
	if scale == 0 {
		return 0, nil
	}
	for i, v := range table.Phases() {
		if i%(1<<16) == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		sum += modulusPower(scaled(v, 1/scale), k)
	}
	return scale * math.Pow(sum/float64(table.Len()), 1/exponent(k)), nil
}

// exponent returns the q for which the L^q norm bounds the U^k norm.
func exponent(k int) float64 { return math.Ldexp(1, k) / float64(k+1) }

func modulusPower(z complex128, k int) float64 { return math.Pow(phasor.Energy(z), exponent(k)/2) }
