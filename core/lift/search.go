package lift

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/cubicgl/cubicgl/core/internal/grow"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// search is one call of Find, Decode or From. Its sources of candidates are in
// track.go, grower.go, interpolate.go and whole.go; record.go chooses among them.
type search struct {
	Settings
	user *oracle.Oracle // under the budget
	unit float64        // by which the search has divided it
	// f is what is searched: that quotient, or its restriction to the variables
	// that matter, onto which projection then maps.
	f          *oracle.Oracle
	projection *field.Flat
	budget     int64
	r          *rand.Rand
	verifier   *verifier
	untimed    context.Context // the caller's, without the time limit

	table  *seedTable // f on a random flat, which every degree shares
	power  float64    // the mean of |f|² there
	check  *seedTable // f on a second flat, to which nothing is fitted
	grower *grow.Grower
	record record

	seen            float64 // the correlation on the last significant seed, or 0
	refusal         error   // why a seed was too large to lift
	provedAgreement float64 // that no polynomial can beat, or 0
}

var (
	// errLost means that the polynomial known so far does not extend.
	errLost = errors.New("the lift lost the signal")
	// errNoSeed means that the seed reached its largest size.
	errNoSeed = errors.New("no seed")
	// errTimeLimit is the cause of a context that Settings.TimeLimit ended.
	errTimeLimit = errors.New("the time limit was reached")
)

// searchStream keeps a search independent of a polynomial drawn from the same seed.
const searchStream = 0x6c696674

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
	limited, r := f.Limit(budget), rng.New(s.Seed, searchStream)
	return &search{
		Settings: s, user: limited, unit: 1, f: limited, budget: limited.Remaining(), r: r, power: 1, record: record{},
		verifier: &verifier{f: limited, degree: s.Degree, decoding: decoding, confidence: s.Confidence, r: r},
	}, nil
}

// conclude does the work within the time limit, and returns the best answer
// that it verified, however it ended.
func (s *search) conclude(ctx context.Context, work func(context.Context) error) (Result, error) {
	s.untimed = ctx
	limited := ctx
	if s.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeoutCause(ctx, s.TimeLimit, errTimeLimit)
		defer cancel()
		s.verifier.deadline = time.Now().Add(s.TimeLimit)
	}
	err := s.normalise(limited)
	if err == nil {
		err = work(limited)
	}
	r := s.result()
	r.Queries = s.user.Queries()
	cutShort := limited.Err() != nil && errors.Is(err, limited.Err())
	switch {
	case cutShort && context.Cause(limited) == errTimeLimit:
		r.Status, r.Message = TimeLimit, "the time limit ended the search, so more time may give more"
	case cutShort:
		r.Status, r.Message = Interrupted, "the search was interrupted"
		return r, err
	case err != nil && !foundNothing(err):
		return Result{Queries: r.Queries}, err
	case r.Poly != nil && errors.Is(err, oracle.ErrBudget):
		r.Message = fmt.Sprintf("the budget of %d queries ended the search, so a larger one may give more", s.budget)
	case r.Poly != nil:
	case errors.Is(err, oracle.ErrBudget) && s.refusal == nil:
		r.Status, r.Message = BudgetExhausted, fmt.Sprintf(
			"nothing found within the budget of %d queries%s; raise it with --max-queries (max_queries in Lua)", s.budget, s.hint())
	default:
		r.Status, r.Message = NotFound, s.notFoundMessage()
	}
	return r, nil
}

func foundNothing(err error) bool {
	return errors.Is(err, errLost) || errors.Is(err, errNoSeed) || errors.Is(err, oracle.ErrBudget)
}

func (s *search) hint() string {
	if s.seen == 0 {
		return ""
	}
	return fmt.Sprintf(", though a small flat showed correlation %.2g", s.seen*s.unit)
}

func (s *search) notFoundMessage() string {
	switch {
	case s.refusal != nil:
		return fmt.Sprintf("nothing found%s: %v", s.hint(), s.refusal)
	case s.verifier.whole != nil && s.seen == 0:
		return "nothing found: the whole function was read, and no polynomial met beats chance, so a larger --max-queries " +
			"cannot help; raise --effort, or tabulate the function to get the best polynomial regardless"
	}
	return fmt.Sprintf("nothing found on seeds up to the largest size%s; a higher --effort may help, "+
		"and --max-queries (max_queries in Lua) sets the budget, now %d", s.hint(), s.budget)
}

func (s *search) run(ctx context.Context) error {
	if !s.readsWhole() {
		return s.climb(ctx)
	}
	table, err := s.f.Tabulate(ctx)
	if err != nil {
		return err
	}
	return s.solveWhole(ctx, table)
}

// minGivenEvidence is the least that shows a given seed to correlate at all.
const minGivenEvidence = 6

// from lifts a given seed, under one error model after another.
func (s *search) from(ctx context.Context, flat field.Flat, poly *field.Poly) error {
	space, rest := s.f.Space(), field.Span(flat.Basis).Complement()
	mixed := field.RandomBasis(space.WithDim(rest.Rows()), rest.Rows(), s.r).Mul(rest)
	s.table = newSeedTable(s.f, field.Flat{Offset: flat.Offset, Basis: flat.Basis.Stack(mixed)})
	if err := s.table.grow(ctx, flat.Dim()); err != nil {
		return err
	}
	seed, err := s.table.measure(withoutConstant(poly), 1)
	if err != nil {
		return err
	}
	seed.degree, s.power = s.Degree, seed.signal.power // the flat may be too small to show the degree
	if evidence(seed.residual, space.P(), seed.signal.correlation) < minGivenEvidence {
		return errLost
	}
	for model := independent; model <= closeTies; model++ {
		if err = s.liftSeed(ctx, seed, model, s.f.Remaining()); !errors.Is(err, errLost) {
			break
		}
	}
	return err
}
