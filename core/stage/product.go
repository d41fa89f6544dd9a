package stage

import (
	"cmp"
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
	"github.com/cubicgl/cubicgl/internal/stats"
)

// ProductSettings control InnerProduct. A zero is automatic.
type ProductSettings struct {
	// Samples is the number of points (16384). A space no larger is summed whole.
	Samples int
	// Confidence is the least probability that the radius holds (0.999).
	Confidence float64
	Seed       uint64
}

// InnerProduct returns the mean of f·conj g, and a bound on its error that is
// 0 if it is exact: the paper's approx-iprod.
func InnerProduct(ctx context.Context, f, g *oracle.Oracle, s ProductSettings) (mean complex128, radius float64, err error) {
	const batch = 1 << 12
	if s.Samples < 0 || !(s.Confidence >= 0 && s.Confidence < 1) {
		return 0, 0, fmt.Errorf("want a number of samples and a confidence below 1, not %d and %g", s.Samples, s.Confidence)
	}
	product, err := oracle.Product(f.Complex(), g.Complex().Conjugate())
	if err != nil {
		return 0, 0, err
	}
	space, count, r := f.Space(), cmp.Or(s.Samples, 1<<14), rng.New(s.Seed, 0x69707264)
	exact := space.SizeAtMost(count)
	if exact {
		count, _ = space.Size()
	}
	var moments stats.Moments
	for moments.N < count {
		points := field.RandomMatrix(space, min(batch, count-moments.N), r)
		for i := 0; exact && i < points.Rows(); i++ {
			points.Row(i).SetIndex(moments.N + i)
		}
		values := make([]complex128, points.Rows())
		if err := product.Phases(ctx, values, points); err != nil {
			return 0, 0, err
		}
		for _, z := range values {
			moments.Add(z)
		}
	}
	if !exact {
		radius = moments.Radius(product.Bound(), 1-cmp.Or(s.Confidence, 0.999))
	}
	return moments.Mean(), radius, nil
}
