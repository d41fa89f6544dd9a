package decompose

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/cubicgl/cubicgl/core/gowers"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
)

const (
	// cubeQueries is the most that is spent on sampling cubes of the rest, and
	// briefCubeQueries the same once its norm is known to be small.
	cubeQueries      = 1 << 20
	briefCubeQueries = 1 << 16
	// modulusQueries is the most that one bound by an L^q norm takes by default.
	modulusQueries    = 1 << 23
	minModulusQueries = 1 << 12
	// ratioDrift allows for the change in evidence.ratio from one rest to the next.
	ratioDrift = 1.02
)

// evidence is what is known of the norm of the rest.
//
// Half of the allowed chance of error goes to the cubes that are sampled at the
// end, and the other half to the bounds by an L^q norm, halving at each attempt.
type evidence struct {
	bound    *gowers.Bound  // on the present rest, if one was taken
	cubes    *gowers.Result // the norm of the present rest of a table, if it was taken
	attempts int
	// ratio is that of the norm of a recent rest to its L^q norm, or 0. Phases
	// that are down to chance hardly change it.
	ratio float64
}

// forget notes that the rest has changed.
func (e *evidence) forget() { e.bound, e.cubes = nil, nil }

// order returns the k of the U^k norm.
func (p *pursuit) order() int { return p.Degree + 1 }

// exponent returns the q for which the L^q norm bounds the U^k norm.
func (p *pursuit) exponent() float64 { return math.Ldexp(1, p.order()) / float64(p.order()+1) }

// modulusNorm returns the L^q norm of the rest on the fitSet.
func (p *pursuit) modulusNorm() float64 { return norm(p.model.rest(), p.exponent()) }

// reserve returns the queries that searches leave for measuring the rest.
func (p *pursuit) reserve() int64 { return min(cubeQueries, p.budget/8) }

// smallByModulus reports whether the L^q norm of the rest is shown to be at
// most Epsilon. The fitSet, to which the weights were fitted, can only suggest
// it: the bound is taken on fresh points.
func (p *pursuit) smallByModulus(ctx context.Context) (bool, error) {
	guess := p.modulusNorm()
	if guess > p.Epsilon {
		return false, nil
	}
	rest, err := p.rest(ctx)
	if err != nil {
		return false, err
	}
	p.attempts++
	settings := gowers.Settings{Seed: p.r.Uint64(), Confidence: p.confidence(1 + p.attempts)}
	if !p.fit.whole {
		// Enough for a Bernstein bound to close the gap between guess and Epsilon.
		goal, gap := math.Pow(p.Epsilon/rest.Bound(), p.exponent()), 1-math.Pow(guess/p.Epsilon, p.exponent())
		wanted := max(minModulusQueries, 8*-math.Log(1-settings.Confidence)/(goal*gap*gap))
		allowed := p.counted.Remaining() - min(p.reserve(), briefCubeQueries)
		if p.MaxQueries == 0 {
			allowed = min(allowed, modulusQueries)
		}
		if allowed <= 0 {
			return false, nil
		}
		settings.MaxQueries = int64(min(wanted, float64(allowed)))
	}
	run.Report(ctx, run.Progress{Stage: "bounding the rest"})
	bound, err := gowers.UpperBound(ctx, rest, p.order(), settings)
	if err != nil {
		return false, err
	}
	p.bound = &bound
	return bound.Norm <= p.Epsilon, nil
}

// confidence returns that of a step that may use 2^-halvings of the chance of error.
func (p *pursuit) confidence(halvings int) float64 {
	return min(1-math.Ldexp(1-p.Confidence, -halvings), math.Nextafter(1, 0))
}

// smallByCubes reports whether the exact norm of the rest of a table is at most
// Epsilon. That is slow, so it is skipped while earlier rests predict a no.
func (p *pursuit) smallByCubes(ctx context.Context) (bool, error) {
	modulus := p.modulusNorm()
	if p.ratio*modulus > ratioDrift*p.Epsilon {
		return false, nil
	}
	result, err := p.sampleOrCount(ctx, briefCubeQueries)
	if err != nil {
		return false, err
	}
	p.ratio = 1
	if result.Status == gowers.Exact {
		p.cubes, p.ratio = &result, result.Norm/modulus
	}
	return p.cubes != nil && result.Norm <= p.Epsilon, nil
}

// sampleOrCount returns the norm of the rest from its cubes: all of them if that
// takes seconds, and else a sample of at most the given number of queries.
func (p *pursuit) sampleOrCount(ctx context.Context, queries int64) (gowers.Result, error) {
	rest, err := p.rest(ctx)
	if err != nil {
		return gowers.Result{}, err
	}
	settings := gowers.Settings{Seed: p.r.Uint64(), Confidence: p.confidence(1), MaxQueries: min(queries, p.counted.Remaining())}
	if p.fit.whole {
		settings.MaxQueries = max(queries, int64(len(p.fit.values)))
		// As a black box it is counted only if that takes seconds, not a minute.
		if !rest.IsField() {
			if rest, err = rest.Scale(1); err != nil {
				return gowers.Result{}, err
			}
		}
	}
	if settings.MaxQueries < 1<<p.order() {
		return p.unmeasured(rest), nil
	}
	run.Report(ctx, run.Progress{Stage: "measuring the rest"})
	result, err := gowers.Norm(ctx, rest, p.order(), settings)
	if errors.Is(err, oracle.ErrBudget) {
		return p.unmeasured(rest), nil
	}
	return result, err
}

// unmeasured returns what is known of a norm without any query.
func (p *pursuit) unmeasured(rest *oracle.Oracle) gowers.Result {
	high := rest.Bound()
	if rest.Unbounded() {
		high = math.MaxFloat64
	}
	return gowers.Result{
		K: p.order(), Status: gowers.BoundOnly, Confidence: 1,
		NormInterval: [2]float64{0, high}, Interval: [2]float64{0, min(p.power(high), math.MaxFloat64)},
	}
}

func (p *pursuit) power(norm float64) float64 { return math.Pow(norm, math.Ldexp(1, p.order())) }

// measure returns the norm of the final rest, from all the evidence.
func (p *pursuit) measure(ctx context.Context) (result gowers.Result, err error) {
	switch {
	case p.cubes != nil:
		result = *p.cubes
	case p.bound != nil && p.bound.Norm <= p.Epsilon:
		result, err = p.sampleOrCount(ctx, briefCubeQueries)
	default:
		result, err = p.sampleOrCount(ctx, cubeQueries)
	}
	if p.fit.whole {
		result.Queries = 0 // they went to the table that was read at the start
	}
	if err != nil {
		return result, err
	}
	if result.Status != gowers.Exact {
		result.Confidence = p.Confidence
	}
	if p.bound != nil {
		high := p.bound.Norm
		result.Norm, result.Power = min(result.Norm, high), min(result.Power, p.power(high))
		for i := range 2 {
			result.NormInterval[i], result.Interval[i] = min(result.NormInterval[i], high), min(result.Interval[i], p.power(high))
		}
		if !p.fit.whole {
			result.Queries += p.bound.Queries
		}
	}
	return result, nil
}

// shortfall says what is known of a norm that is not shown to be at most Epsilon.
func (p *pursuit) shortfall(r gowers.Result) string {
	switch {
	case r.Status == gowers.Exact:
		return fmt.Sprintf("the U^%d norm of the rest is %.4g, above epsilon", r.K, r.Norm)
	case r.NormInterval[0] > p.Epsilon:
		return fmt.Sprintf("the U^%d norm of the rest is about %.2g, above epsilon", r.K, r.Norm)
	case p.bound != nil:
		return "epsilon is not certified, though the rest is small on the points that were fitted: more queries (--max-queries) may do it"
	}
	return fmt.Sprintf("epsilon is not certified: the U^%d norm of the rest may be small, but sampling cannot show it", r.K)
}
