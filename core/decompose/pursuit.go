package decompose

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/gowers"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/rng"
)

const (
	// A table of up to wholeTablePoints is fitted on every point, and so is a
	// black box of up to wholeBoxPoints. Others are fitted on fitPoints.
	wholeTablePoints = 1 << 22
	wholeBoxPoints   = 1 << 16
	fitPoints        = 1 << 17
	// On a table of up to tinyPoints, a few phases can make up most of any function.
	tinyPoints = 1 << 8
	// A phase that explains wholeShare of the rest is no accident, however few the points.
	wholeShare = 0.99

	// decomposeStream keeps a decomposition independent of a function drawn
	// from the same seed.
	decomposeStream = 0x6465636f
)

// weakestVisible is, by degree, the correlation with a rest of mean square 1 that a
// search can rule out within seconds.
var weakestVisible = [...]float64{1: 0.02, 2: 0.1, 3: 0.3}

// A pursuit is one call of Decompose: a matching pursuit over the phases.
type pursuit struct {
	Settings
	finder   Finder // nil for lift.Find
	user     *oracle.Oracle
	counted  *oracle.Oracle // user, under the budget
	source   *oracle.Oracle // counted, or its table once that has been read
	budget   int64
	r        *rand.Rand
	fit      *fitSet
	model    model
	spurious int // phases taken in that a random table would match
	evidence
}

// An ending is the reason why a pursuit stopped.
type ending struct {
	status  Status
	message string
}

func newPursuit(f *oracle.Oracle, find Finder, s Settings) *pursuit {
	counted := f.Limit(cmp.Or(s.MaxQueries, 4*lift.DefaultBudget(f.Space(), s.Degree)))
	p := &pursuit{Settings: s, finder: find, user: f, counted: counted, source: counted, budget: counted.Remaining(), r: rng.New(s.Seed, decomposeStream)}
	p.fit = &fitSet{}
	p.model = &greedy{fitSet: p.fit} // no terms, until f has been read
	return p
}

// use starts an empty model on a fitSet.
func (p *pursuit) use(fit *fitSet) {
	p.fit = fit
	switch p.Method {
	case WeakRegularity:
		p.model = newLevels(fit)
	case Truncated:
		p.Bound = cmp.Or(p.Bound, DefaultBound*p.counted.Bound()) // which reading the fitSet may have raised
		p.model = &truncated{fitSet: fit, bound: p.Bound, left: slices.Clone(fit.values)}
	default:
		p.model = &greedy{fitSet: fit, residual: fit.values}
	}
}

func (p *pursuit) decompose(ctx context.Context) (Result, error) {
	end, err := p.pursue(ctx)
	var residual gowers.Result
	if err == nil {
		residual, err = p.measure(ctx)
	}
	if err != nil && ctx.Err() == nil {
		return Result{Queries: p.counted.Queries()}, err
	}
	result, partsErr := p.parts(p.user)
	if partsErr != nil {
		return Result{Queries: p.counted.Queries()}, partsErr
	}
	switch {
	case err != nil:
		end, residual = ending{Interrupted, "interrupted; these are the terms so far"}, p.unmeasured(result.Rest)
	case residual.NormInterval[1] <= p.Epsilon:
		end = ending{status: Certified}
	default:
		end.message += "; " + p.shortfall(residual)
	}
	result.Status, result.Message, result.Residual = end.status, p.caveat(end.message), residual
	result.Exact, result.Queries, result.Terms = p.fit.whole, p.counted.Queries(), p.model.terms()
	slices.SortStableFunc(result.Terms, func(a, b Term) int { return cmp.Compare(cmplx.Abs(b.Weight), cmplx.Abs(a.Weight)) })
	for i, t := range result.Terms {
		result.Terms[i].Poly = t.Poly.WithNames(p.user.Names())
	}
	if t, ok := p.model.(*truncated); ok {
		result.ExcessMean = t.excessMean()
	}
	return result, err
}

// caveat adds to a message what the terms should not be taken for.
func (p *pursuit) caveat(message string) string {
	if p.spurious == 0 {
		return message
	}
	if message != "" {
		message += "; "
	}
	return message + fmt.Sprintf("%d of the phases fit no better than they would fit a random table", p.spurious)
}

// parts returns a result that holds only the oracles of the model's split of f.
func (p *pursuit) parts(f *oracle.Oracle) (r Result, err error) {
	if r.Structured, err = p.model.structured(f.Space()); err != nil {
		return Result{}, err
	}
	r.Structured, r.Rest = r.Structured.WithNames(f.Names()), f
	if len(p.model.terms()) > 0 {
		negated, err := r.Structured.Scale(-1)
		if err != nil {
			return Result{}, err
		}
		if r.Rest, err = oracle.Sum(f, negated); err != nil {
			return Result{}, err
		}
	}
	if p.Method == Truncated {
		if r.Rest, r.Excess, err = split(r.Rest, p.Bound); err != nil {
			return Result{}, err
		}
		r.Rest = r.Rest.WithNames(f.Names())
	}
	return r, nil
}

// read asks f about the points on which weights are fitted.
func (p *pursuit) read(ctx context.Context) error {
	limit := int64(wholeBoxPoints)
	if p.user.Table() != nil {
		limit = wholeTablePoints
	}
	if !p.user.Space().SizeAtMost(int(min(limit, p.budget))) {
		fit, err := drawFitSet(ctx, p.counted, int(min(fitPoints, (p.budget+7)/8)), p.r)
		if err == nil {
			p.use(fit)
		}
		return err
	}
	table, err := p.counted.Tabulate(ctx)
	if err == nil {
		p.source = oracle.FromTable(table)
		p.use(&fitSet{whole: true, values: table.Phases()})
	}
	return err
}

// pursue takes in phases until there is a reason to stop. Whether the rest is
// certified is decided afterwards, from its measured norm.
func (p *pursuit) pursue(ctx context.Context) (ending, error) {
	if err := p.read(ctx); err != nil {
		return ending{}, err
	}
	for taken := 0; ; taken++ {
		if small, err := p.smallByModulus(ctx); small || err != nil {
			return ending{status: Certified}, err
		}
		if taken == p.MaxPhases {
			return ending{PhaseLimit, fmt.Sprintf("the limit of %d phases was reached; raise it with --max-phases (max_phases in Lua)", taken)}, nil
		}
		run.Report(ctx, run.Progress{Stage: fmt.Sprintf("searching for phase %d", taken+1)})
		found, end, err := p.search(ctx)
		if err == nil && end.status == "" && p.fit.whole {
			end, err = p.weigh(ctx, found, p.MaxPhases-taken)
		}
		if err == nil && end.status == "" {
			end, err = p.take(ctx, found)
		}
		if err != nil || end.status != "" {
			return end, err
		}
	}
}

// search looks for a phase in the rest, and returns it or an ending.
func (p *pursuit) search(ctx context.Context) (lift.Result, ending, error) {
	exhausted := ending{BudgetExhausted, "the last search ran out of queries; raise the budget with --max-queries (max_queries in Lua)"}
	rms := norm(p.model.rest(), 2)
	settings := lift.Settings{
		Degree: p.Degree, Seed: p.r.Uint64(), Effort: p.Effort, Classical: p.Classical,
		MinCorrelation: cmp.Or(p.MinCorrelation, max(min(p.Epsilon, rms)/2, weakestVisible[p.Degree]*rms)),
	}
	nothing := ending{NoFurtherPhase, fmt.Sprintf("no further phase was found, in a search for correlations of %.2g or more", settings.MinCorrelation)}
	affordable := p.counted.Remaining() - p.reserve()
	usual := lift.DefaultBudget(p.user.Space(), p.Degree)
	switch {
	case !p.fit.whole && affordable <= 0:
		return lift.Result{}, exhausted, nil
	case rms <= roundingError*norm(p.fit.values, 2):
		return lift.Result{}, ending{NoFurtherPhase, "the rest is zero, but for rounding, on every point that was fitted"}, nil
	case !p.fit.whole && (p.MaxQueries > 0 || affordable < usual):
		settings.MaxQueries = affordable
	}
	rest, err := p.rest(ctx)
	if err != nil {
		return lift.Result{}, ending{}, err
	}
	found, err := p.find(ctx, rest, settings)
	switch {
	case err != nil:
		return found, ending{}, err
	case found.Status == lift.BudgetExhausted && !p.fit.whole:
		return found, exhausted, nil
	case found.Status != lift.Found && p.finder != nil:
		return found, ending{NoFurtherPhase, "no further phase was found" + found.Message}, nil
	case found.Status != lift.Found || found.Correlation < p.MinCorrelation:
		return found, nothing, nil
	}
	return found, ending{}, nil
}

// rest returns the present rest as an oracle: a table if f has been read whole.
func (p *pursuit) rest(ctx context.Context) (*oracle.Oracle, error) {
	parts, err := p.parts(p.source)
	if err != nil || !p.fit.whole {
		return parts.Rest, err
	}
	table, err := parts.Rest.Tabulate(ctx)
	if err != nil {
		return nil, err
	}
	return oracle.FromTable(table), nil
}

// weigh decides whether the best phase of a table is worth a term. Some phase
// always correlates with a table, so unless the table is tiny, one that is down
// to chance is taken only if the phases left, at its rate, could bring the norm
// down to Epsilon.
func (p *pursuit) weigh(ctx context.Context, found lift.Result, left int) (ending, error) {
	if found.Correlation <= p.Epsilon { // else the norm, which is no less, is too large
		if small, err := p.smallByCubes(ctx); small || err != nil {
			return ending{status: Certified}, err
		}
	}
	if found.Significant {
		p.ratio = 0 // a rest without this phase will be unlike the present one
		return ending{}, nil
	}
	attainableNorm := cmp.Or(p.ratio, 1) * p.modulusNorm() * math.Pow(1-p.share(found), float64(left)/2)
	if len(p.fit.values) > tinyPoints && attainableNorm > p.Epsilon {
		return ending{NoFurtherPhase, fmt.Sprintf("the best phase of the rest, of correlation %.2g, is what a random table would have, "+
			"and %d more like it would not be enough; --max-phases (max_phases in Lua) allows more", found.Correlation, left)}, nil
	}
	return ending{}, nil
}

// share returns the part of the rest's mean square that a phase explains.
func (p *pursuit) share(found lift.Result) float64 {
	return min(1, math.Pow(found.Correlation/norm(p.model.rest(), 2), 2))
}

// take adds a phase to the model.
func (p *pursuit) take(ctx context.Context, found lift.Result) (ending, error) {
	byChance := !found.Significant && p.share(found) < wholeShare
	c, err := p.fit.simplest(ctx, found.Poly, p.model.rest(), p.r)
	if err == nil {
		err = p.model.add(ctx, c)
	}
	switch {
	case errors.Is(err, errNothingNew):
		return ending{NoFurtherPhase, "the best phase of the rest adds nothing to those before it"}, nil
	case errors.Is(err, errFull):
		return ending{PhaseLimit, fmt.Sprintf("one more phase would pass the limit of %d level sets; the method %s needs fewer terms", maxCells, Greedy)}, nil
	case err != nil:
		return ending{}, err
	}
	if byChance {
		p.spurious++
	}
	p.forget()
	return ending{}, nil
}
