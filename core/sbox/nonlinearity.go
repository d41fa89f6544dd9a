package sbox

import (
	"context"
	"math"
	"time"

	"github.com/cubicgl/cubicgl/core/internal/decode/exact"
	"github.com/cubicgl/cubicgl/core/reedmuller"
)

const (
	// orderSeconds is what each nonlinearity above the first may cost at effort 1.
	orderSeconds = 2

	// overrun is how many times its allowance a proof may take before it is cut
	// short: the time of one depends on the function far more than that of a search.
	overrun = 5
)

// findNonlinearities adds each order that is within reach, and the first that is not.
func (pr *profiler) findNonlinearities(ctx context.Context) error {
	first, last := 1, max(pr.Degree.Value-1, 1)
	if pr.inputs.P() == 2 { // the spectra gave order 1
		first = 2
	}
	for order := first; order <= last; order++ {
		if order > 1 && pr.Nonlinearities[order-2].Omitted != "" {
			break
		}
		pr.Nonlinearities = append(pr.Nonlinearities[:order-1], Nonlinearity{Order: order, Omitted: notReached})
		found, err := pr.nonlinearity(ctx, order)
		if err != nil {
			return err
		}
		if order > 1 { // the polynomials of lower degree count too
			found.Distance = min(found.Distance, pr.Nonlinearities[order-2].Distance)
		}
		pr.Nonlinearities[order-1] = found
	}
	return nil
}

// nonlinearity decodes every component: with a proof if that can be afforded, else without.
func (pr *profiler) nonlinearity(ctx context.Context, order int) (Nonlinearity, error) {
	if pr.ANF != nil && order >= pr.MinDegree.Value {
		return Nonlinearity{Order: order}, nil
	}
	allowed := float64(orderSeconds)
	if order == 1 {
		allowed = figureSeconds
	}
	leaders := (pr.box.masks() - 1) / float64(pr.inputs.P()-1)
	s := reedmuller.Settings{Degree: order, Seed: pr.seed}
	seconds := min(pr.proofSeconds(order), pr.searchSeconds(s))
	if reason := pr.tooCostly(leaders*seconds, allowed); reason != "" {
		if math.IsInf(seconds, 0) {
			reason = "no search is quick at this degree and size"
		}
		return Nonlinearity{Order: order, Omitted: reason}, nil
	}
	s.Exact = pr.tooCostly(leaders*pr.proofSeconds(order), allowed) == ""
	if s.Exact && !exact.Instant(pr.inputs.P(), pr.inputs.N(), order) {
		s.TimeLimit = time.Duration(overrun * allowed * min(pr.effort, 1e6) * float64(time.Second))
	}
	components, err := pr.decodeAll(ctx, s)
	if err != nil {
		return Nonlinearity{}, err
	}
	report := summarize(components)
	if len(report.Components) == 0 {
		return Nonlinearity{Order: order, Omitted: "the search ran out of time"}, nil
	}
	return Nonlinearity{Order: order, Distance: int(report.Distance), LowerBound: int(report.LowerBound)}, nil
}

// proofSeconds models the time to prove the distance of one component, from
// measurements on random tables. It is infinite where no proof is quick.
func (pr *profiler) proofSeconds(order int) float64 {
	p, n, size := pr.inputs.P(), pr.inputs.N(), float64(len(pr.box.Entries))
	switch {
	case exact.Instant(p, n, order) && p == 2:
		return 4e-6 * size
	case exact.Instant(p, n, order) && order == 1:
		return 1e-4 + 2e-8*float64(n*p)*size
	case exact.Instant(p, n, order):
		return 1e-5 * float64(p) * size
	case p == 2 && order == 2 && n <= 11:
		return 0.03 * math.Pow(15, float64(n-9))
	case p == 2 && n == 8:
		return 0.5
	}
	return math.Inf(1)
}

// searchSeconds models the time of the heuristic decoder on one component that is
// far from the code. It is infinite where there is no such decoder.
func (pr *profiler) searchSeconds(s reedmuller.Settings) float64 {
	if s.Check(pr.inputs) != nil {
		return math.Inf(1)
	}
	size := float64(len(pr.box.Entries))
	return max(3e-3*math.Sqrt(size), 1e-6*size) * min(float64(pr.inputs.P()-1), 6)
}
