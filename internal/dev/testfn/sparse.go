package testfn

import (
	"context"
	"math"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// Sparse describes a sum of characters, each with a coefficient of modulus 1/Terms
// times a random p-th root of unity.
type Sparse struct {
	P, N, Terms int
	// Weight is that of every frequency; with 0 they are uniformly random.
	Weight int
	// Noise is the standard deviation of real noise that is added to each value,
	// as a fixed function of the point. It is uniform on an interval.
	Noise float64
}

// New returns the function, and its coefficients by the Key of their frequency.
func (c Sparse) New(seed uint64) (*oracle.Oracle, map[string]complex128) {
	s, r, roots := field.MustSpace(c.P, c.N), rng.New(seed, 1), field.Roots(c.P)
	frequencies, values, byKey := field.NewMatrix(s, 0), []complex128{}, map[string]complex128{}
	for len(values) < c.Terms {
		frequency := s.Random(r)
		if c.Weight > 0 {
			frequency = s.Zero()
			for _, i := range r.Perm(c.N)[:c.Weight] {
				frequency.Set(i, 1+r.IntN(c.P-1))
			}
		}
		if byKey[frequency.Key()] == 0 {
			value := roots[r.IntN(c.P)] / complex(float64(c.Terms), 0)
			frequencies, values, byKey[frequency.Key()] = frequencies.Append(frequency), append(values, value), value
		}
	}
	key, reach := r.Uint64(), math.Sqrt(3)*c.Noise
	return must.Get(oracle.New(oracle.Func{Space: s, Concurrent: true, Label: "a sparse spectrum", Bound: 1 + reach,
		Phases: func(_ context.Context, dst []complex128, points field.Points) error {
			for i := range dst {
				x := points.Row(i)
				dst[i] = complex(reach*math.Ldexp(float64(int64(rng.Hash(key, x.Words()))), -63), 0)
				for j, value := range values {
					dst[i] += value * roots[frequencies.Row(j).Dot(x)]
				}
			}
			return nil
		}})), byKey
}
