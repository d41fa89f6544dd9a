package lift

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// DefaultListLimit is the number of phases at which List stops, unless told otherwise.
const DefaultListLimit = 32

// Listing is the phases that List found.
type Listing struct {
	// Phases are distinct even up to a constant, and the best comes first.
	// Their Queries are not set.
	Phases []Result
	// Status is Found if there is a phase, unless the budget, the time limit or the
	// context ended the search.
	Status Status
	// Message says why the search ended.
	Message string
	Queries int64
}

// List returns the phases that it finds to correlate with f by at least the
// threshold, up to limit of them.
//
// It finds a phase, takes its share out of f, and searches what is left. So of
// a family of overlapping phases, such as P + l·Q for every Q when f lives on
// the hyperplane l = 0, it lists enough to span f, and not every member.
func List(ctx context.Context, f *oracle.Oracle, threshold float64, limit int, settings Settings) (Listing, error) {
	if !(threshold > 0) || limit < 0 {
		return Listing{}, fmt.Errorf("a list needs a positive threshold and limit, not %v and %d", threshold, limit)
	}
	s, err := newSearch(f, settings, false)
	if err != nil {
		return Listing{}, err
	}
	// What is left of a phase is weaker than the phase, if it overlaps one taken out.
	s.MinCorrelation = max(s.MinCorrelation, 0.7*threshold)
	inner := *s
	if s.peelsTables() && s.f.Space().SizeAtMost(int(s.f.Remaining())) {
		// One reading serves every search.
		if inner.f, err = tabulated(ctx, s.f); err != nil {
			return Listing{}, err
		}
		s.verifier.whole = inner.f.Table()
	}
	list, err := inner.peel(ctx, threshold, cmp.Or(limit, DefaultListLimit))
	slices.SortStableFunc(list.Phases, func(a, b Result) int { return cmp.Compare(b.Correlation, a.Correlation) })
	if list.Queries = s.f.Queries(); list.Status == "" {
		list.Status = NotFound
		if len(list.Phases) > 0 {
			list.Status = Found
		}
	}
	return list, err
}

// maxPeeledPoints bounds a table of what is left of f.
const maxPeeledPoints = 1 << 22

// peelsTables reports whether f counts as a table, so that what is left of it
// must too: its phases are listed even if they do not beat chance.
func (s *search) peelsTables() bool {
	return s.f.Space().SizeAtMost(tinyPoints) || s.f.Table() != nil && s.f.Space().SizeAtMost(maxPeeledPoints)
}

func tabulated(ctx context.Context, f *oracle.Oracle) (*oracle.Oracle, error) {
	table, err := f.Tabulate(ctx)
	if err != nil {
		return nil, err
	}
	return oracle.FromTable(table).WithNames(f.Names()), nil
}

func (s *search) peel(ctx context.Context, threshold float64, limit int) (list Listing, err error) {
	parts, met, deadline := []*oracle.Oracle{s.f.Complex()}, []*field.Poly{}, time.Now().Add(s.TimeLimit)
	for rest := s.f; len(list.Phases) < limit && len(met)/4 < limit; {
		inner := s.Settings
		inner.Seed, inner.MaxQueries = s.r.Uint64(), max(1, s.f.Remaining())
		if s.TimeLimit > 0 {
			inner.TimeLimit = max(time.Nanosecond, time.Until(deadline))
		}
		// The next phase must still be measured against f itself.
		if len(met) > 0 && s.verifier.whole == nil {
			inner.MaxQueries = max(1, inner.MaxQueries-min(inner.MaxQueries/8, maxWantedSamples))
		}
		found, stopped := Find(ctx, rest, inner)
		isLarge := found.Poly != nil && found.Correlation >= s.MinCorrelation
		if isLarge && (stopped == nil || len(met) == 0) && !slices.ContainsFunc(met, withoutConstant(found.Poly).Equal) {
			if err := s.listPhase(ctx, &list, found, threshold, len(met) == 0); errors.Is(err, oracle.ErrBudget) {
				found.Status = BudgetExhausted
			} else if err != nil {
				return list, err
			}
		}
		switch {
		case found.Status == TimeLimit || found.Status == Interrupted || stopped != nil:
			list.Status, list.Message = found.Status, found.Message
			return list, stopped
		case found.Status == BudgetExhausted:
			list.Status = BudgetExhausted
			list.Message = fmt.Sprintf("the budget of %d queries ended the search; raise it with --max-queries (max_queries in Lua)", s.budget)
			return list, nil
		case !isLarge:
			list.Message = "no further phase was found"
			return list, nil
		}
		met = append(met, withoutConstant(found.Poly))
		share, err := oracle.FromPoly(found.Poly).Scale(-found.Mean)
		if err != nil {
			return list, err
		}
		parts = append(parts, share)
		if rest, err = oracle.Sum(parts...); err == nil && s.peelsTables() && rest.Space().SizeAtMost(int(rest.Remaining())) {
			rest, err = tabulated(ctx, rest)
			parts = append(parts[:0], rest)
		}
		if err != nil {
			return list, err
		}
	}
	list.Message = fmt.Sprintf("the search stopped at its limit of %d phases", limit)
	return list, nil
}

// listPhase lists a phase of what is left of f, if it correlates enough with f
// itself. The first has been measured against that already.
func (s *search) listPhase(ctx context.Context, list *Listing, phase Result, threshold float64, isFirst bool) (err error) {
	if !isFirst {
		size := s.verifier.sizeFor(max(threshold, phase.Correlation/2), s.f.Bound()*s.f.Bound())
		size.least = firstSamples
		if phase, _, err = s.verifier.measure(ctx, phase.Poly, size.atLeast(tiedSamples)); err != nil {
			return err
		}
	}
	if phase.Correlation >= threshold*(1-1e-12) && (phase.Significant || phase.Exact) {
		phase.Status, phase.Message, phase.Queries = Found, "", 0
		list.Phases = append(list.Phases, phase)
	}
	return nil
}
