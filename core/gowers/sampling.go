package gowers

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A mean accumulates independent samples of a variable in [-1, 1] whose
// expectation is not negative.
type mean struct{ count, sum, squares float64 }

func (m *mean) add(x float64) { m.merge(mean{1, x, x * x}) }

func (m *mean) merge(o mean) {
	m.count, m.sum, m.squares = m.count+o.count, m.sum+o.sum, m.squares+o.squares
}

func (m mean) times(c float64) mean { return mean{m.count, c * m.sum, c * c * m.squares} }

func (m mean) value() float64 { return m.sum / m.count }

// low and high bound the expectation, each failing with probability at most
// delta, however the number of samples was decided.
func (m mean) low(delta float64) float64  { return min(max(m.value()-m.margin(2, delta), 0), 1) }
func (m mean) high(delta float64) float64 { return min(max(m.value()+m.margin(1, delta), 0), 1) }

// margin returns how far the expectation can lie to one side of the value, if no
// sample lies further than reach to the other side of the expectation.
//
// Let y be the gap from a sample to the expectation, over reach. The product of
// the 1 + λy is a martingale, so by Ville's inequality it is unlikely ever to
// grow large, and log(1 + λy) ≥ λy - ψy² with ψ = -log(1-λ) - λ. That is a
// quadratic in the margin, solved here for several stakes λ. When the samples
// hardly vary it is several times tighter than the empirical Bernstein bound.
func (m mean) margin(reach, delta float64) float64 {
	const stakes, largestStake = 16, 0.9
	spread := max(0, m.squares-m.sum*m.value()) / (reach * reach)
	best := math.Inf(1)
	for i := range stakes {
		stake := math.Ldexp(largestStake, -i)
		psi := -math.Log1p(-stake) - stake
		c := (psi*spread + math.Log(stakes/delta)) / m.count
		if discriminant := stake*stake - 4*psi*c; discriminant >= 0 {
			best = min(best, 2*c/(stake+math.Sqrt(discriminant)))
		}
	}
	return reach * best
}

// evidence is what sampling has shown about f divided by a bound on its modulus.
type evidence struct {
	bound  float64
	cubes  mean // of the power
	moduli mean // of |f|^(2^k/(k+1))
}

// merge takes in more evidence on the U^k norm, under the larger of the two bounds.
func (e *evidence) merge(o evidence, k int) {
	if o.bound > e.bound {
		*e, o = o, *e
	}
	if o.bound < e.bound {
		ratio := o.bound / e.bound
		o.cubes, o.moduli = o.cubes.times(raise(ratio, k)), o.moduli.times(math.Pow(ratio, exponent(k)))
	}
	e.cubes.merge(o.cubes)
	e.moduli.merge(o.moduli)
}

// A sampler asks f in batches of groups of points, each group one sample.
type sampler struct {
	f        *oracle.Oracle
	k, group int
	draw     func(group field.Points, r *rand.Rand)
	// accumulate takes in the values on some groups, divided by the bound of f.
	accumulate func(values []complex128, e *evidence)
}

// A batch has at most about batchPoints points, of batchWords words in all.
// Between two looks at the evidence come at most maxRound batches.
const batchPoints, batchWords, maxRound = 1 << 12, 1 << 20, 256

// run samples until the evidence is enough or the budget is spent. The budget
// must cover a group.
func (s sampler) run(ctx context.Context, settings Settings, enough func(evidence) bool) (evidence, error) {
	points := min(batchPoints, batchWords/max(1, len(s.f.Space().Zero().Words())))
	perBatch, groups := int64(max(1, points/s.group)), settings.MaxQueries/int64(s.group)
	batches := (groups-1)/perBatch + 1
	var total evidence
	for done := int64(0); done < batches && (done == 0 || !enough(total)); {
		round := slices.Repeat([]evidence{{bound: s.f.Bound()}}, int(min(batches-done, 2+done/4, maxRound)))
		err := par.For(s.f.Context(ctx), len(round), func(ctx context.Context, i int) error {
			batch := done + int64(i)
			return s.batch(ctx, int(min(perBatch, groups-batch*perBatch)), rng.New(settings.Seed, uint64(batch)), &round[i])
		})
		if err != nil {
			return evidence{}, err
		}
		for _, e := range round {
			total.merge(e, s.k)
		}
		done += int64(len(round))
		run.Report(ctx, run.Progress{Stage: "sampling", Done: done, Total: batches})
	}
	return total, nil
}

func (s sampler) batch(ctx context.Context, groups int, r *rand.Rand, e *evidence) error {
	points, values := field.NewMatrix(s.f.Space(), groups*s.group), make([]complex128, groups*s.group)
	for i := 0; i < len(values); i += s.group {
		s.draw(points.Slice(i, i+s.group), r)
	}
	if err := s.f.Phases(ctx, values, points); err != nil {
		return err
	}
	if s.f.Unbounded() {
		for _, v := range values {
			e.bound = max(e.bound, cmplx.Abs(v))
		}
	}
	if bound := e.bound; bound > 0 && bound != 1 {
		for i, v := range values {
			values[i] = complex(real(v)/bound, imag(v)/bound)
		}
	}
	s.accumulate(values, e)
	return nil
}
