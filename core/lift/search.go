package lift

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// search is one call of Find, Decode or From.
type search struct {
	Settings
	f        *oracle.Oracle // the user's function, under the budget
	budget   int64
	decoding bool // agreement counts, not correlation
	r        *rand.Rand
	seen     float64 // the correlation on the last significant seed, or 0
}

// An errorModel is what a lift assumes of the points where f differs from its
// polynomial. A search goes through them in order until an answer holds up.
type errorModel int

const (
	// independent errors let a lift ask as little as it can.
	independent errorModel = iota
	// ties call for larger seeds, one variable at a time, and strict checks.
	ties
	// closeTies call for the same, on larger seeds still.
	closeTies
)

// errLost means that the polynomial known so far does not extend.
var errLost = errors.New("the lift lost the signal")

// errNoSeed means that the seed reached its largest size and showed nothing.
var errNoSeed = errors.New("no seed")

func newSearch(f *oracle.Oracle, s Settings, decoding bool) (*search, error) {
	s, err := s.check(f.Space())
	if err != nil {
		return nil, err
	}
	s.Classical = s.Classical || decoding || f.Space().P() != 2
	budget := s.MaxQueries
	if budget == 0 {
		budget = DefaultBudget(f.Space(), s.Degree)
		if t := f.Table(); t != nil {
			budget += int64(t.Len())
		}
	}
	limited := f.Limit(budget)
	return &search{Settings: s, f: limited, budget: limited.Remaining(), decoding: decoding, r: rng.New(s.Seed, searchStream)}, nil
}

// searchStream keeps a search independent of a polynomial drawn from the same seed.
const searchStream = 0x6c696674

// finish turns the ways of finding nothing into results, and counts the queries.
func (s *search) finish(r Result, err error) (Result, error) {
	switch {
	case err == nil:
		r.Status, r.Poly = Found, r.Poly.WithNames(s.f.Names())
	case errors.Is(err, oracle.ErrBudget):
		r = Result{Status: BudgetExhausted, Message: fmt.Sprintf(
			"nothing found within the budget of %d queries%s; raise it with --max-queries (max_queries in Lua)", s.budget, s.hint())}
	case errors.Is(err, errLost) || errors.Is(err, errNoSeed):
		r = Result{Status: NotFound, Message: s.notFoundMessage()}
	default:
		return Result{Queries: s.f.Queries()}, err
	}
	r.Queries = s.f.Queries()
	return r, nil
}

func (s *search) hint() string {
	if s.seen == 0 {
		return ""
	}
	return fmt.Sprintf(", though a small flat showed correlation %.2g", s.seen)
}

func (s *search) notFoundMessage() string {
	if s.f.Space().SizeAtMost(int(s.f.Queries())) && s.seen == 0 {
		return "nothing found: the whole function was read, and no polynomial met beats chance, so a larger --max-queries " +
			"cannot help; raise --effort, or tabulate the function to get the best polynomial regardless"
	}
	return fmt.Sprintf("nothing found on seeds up to the largest size%s; a higher --effort may help, "+
		"and --max-queries (max_queries in Lua) sets the budget, now %d", s.hint(), s.budget)
}

// run searches at the full degree and, should that find nothing, at each lower
// one on the same queries: a lower degree shows through much more noise.
func (s *search) run(ctx context.Context) (Result, error) {
	var attempt func(*search) (Result, error)
	if s.readsWhole() {
		table, err := s.f.Tabulate(ctx)
		if err != nil {
			return Result{}, err
		}
		attempt = func(s *search) (Result, error) { return s.solveWhole(ctx, table) }
	} else {
		table := newSeedTable(s.f, field.RandomFlat(s.f.Space(), s.f.Space().N(), s.r))
		attempt = func(s *search) (Result, error) { return s.seedAndLift(ctx, table) }
	}
	result, err := attempt(s)
	if errors.Is(err, oracle.ErrBudget) && s.seen > 0 {
		return result, err
	}
	for lower := *s; lower.Degree > 1 && foundNothing(err); {
		lower.Degree--
		if result, failure := attempt(&lower); !foundNothing(failure) {
			result.Optimal = false
			return result, failure
		}
	}
	return result, err
}

func foundNothing(err error) bool {
	return errors.Is(err, errLost) || errors.Is(err, errNoSeed) || errors.Is(err, oracle.ErrBudget)
}

// seedAndLift tries one error model after another until an answer holds up.
func (s *search) seedAndLift(ctx context.Context, table *seedTable) (Result, error) {
	n := s.f.Space().N()
	var best Result
	for model := independent; ; model++ {
		seed, err := s.findSeed(ctx, table, model)
		if err == nil && model == independent && seed.structured {
			continue
		}
		var result Result
		holds := table.dim == n
		if err == nil && holds {
			result, err = s.solveWholeSeed(ctx, table)
		} else if err == nil {
			result, holds, err = s.liftSeed(ctx, table.frame, seed, model)
		}
		if done, err := settle(&best, result, holds, model, err); done {
			return best, err
		}
	}
}

// settle takes in the outcome of one attempt, and says whether the search is
// over. An answer for independent errors that fell short of its seed is likely to have a wrong
// coefficient, so it is never kept.
func settle(best *Result, result Result, holds bool, model errorModel, err error) (done bool, _ error) {
	if err == nil && (holds || model >= ties) && (best.Poly == nil || result.Agreement+result.Correlation > best.Agreement+best.Correlation) {
		*best = result
	}
	again := errors.Is(err, errLost) || err == nil && !holds
	switch {
	case again && model < closeTies:
		return false, nil
	case best.Poly != nil && (again || foundNothing(err)):
		return true, nil
	}
	return true, err
}

// minGivenEvidence is the least that shows a given seed to correlate at all.
const minGivenEvidence = 6

func (s *search) from(ctx context.Context, flat field.Flat, poly *field.Poly) (Result, error) {
	space, rest := s.f.Space(), field.Span(flat.Basis).Complement()
	mixed := field.RandomBasis(space.WithDim(rest.Rows()), rest.Rows(), s.r).Mul(rest)
	table := newSeedTable(s.f, field.Flat{Offset: flat.Offset, Basis: flat.Basis.Stack(mixed)})
	if err := table.grow(ctx, flat.Dim()); err != nil {
		return Result{}, err
	}
	seed, err := table.measure(withoutConstant(poly), 1)
	if err != nil {
		return Result{}, err
	}
	seed.degree = s.Degree // the flat may be too small to show it
	if evidence(seed.residual, space.P(), seed.signal.correlation) < minGivenEvidence {
		return Result{}, errLost
	}
	var best Result
	for model := independent; ; model++ {
		result, holds, err := s.liftSeed(ctx, table.frame, seed, model)
		if done, err := settle(&best, result, holds, model, err); done {
			return best, err
		}
	}
}

// liftSeed extends a seed on the first coordinates of frame to all of them, and
// verifies the result. It holds if it is about as good as the seed.
func (s *search) liftSeed(ctx context.Context, frame field.Flat, seed seed, model errorModel) (result Result, holds bool, err error) {
	s.seen = seed.signal.correlation
	missing := s.f.Space().Monomials(seed.degree) - seed.poly.Space().Monomials(seed.degree)
	if float64(s.f.Remaining()) < missing {
		return Result{}, false, oracle.ErrBudget
	}
	g := s.f
	if seed.multiplier != 1 {
		if g, err = g.Multiple(seed.multiplier); err != nil {
			return Result{}, false, err
		}
	}
	l := lifter{
		Settings: s.Settings, signal: seed.signal, model: model, top: true,
		nonClassical: seed.nonClassical(), r: rng.New(s.r.Uint64()),
	}
	l.Degree = seed.degree
	poly, err := l.extend(ctx, g, frame, seed.poly)
	if err != nil {
		return Result{}, false, err
	}
	run.Report(ctx, run.Progress{Stage: "verifying"})
	if seed.multiplier != 1 {
		poly = poly.Scale(s.f.Space().Inv(seed.multiplier))
	}
	return s.verify(ctx, poly, seed, model)
}

// damage returns the most of its correlation that a polynomial can keep, under
// independent errors, when a polynomial of the given degree is added to it.
func damage(p, degree int) float64 {
	if p == 2 {
		return max(0, 1-math.Pow(2, float64(1-degree)))
	}
	return 1 - math.Pow(1-1/float64(p), float64(max(0, degree-1)))
}
