package lift

import (
	"cmp"
	"context"
	"fmt"
	"slices"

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
	// Status is Found if there is a phase, unless the budget ended the search.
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
	}
	list, err := inner.peel(ctx, threshold, cmp.Or(limit, DefaultListLimit))
	slices.SortStableFunc(list.Phases, func(a, b Result) int { return cmp.Compare(b.Correlation, a.Correlation) })
	if list.Queries = s.f.Queries(); list.Status != BudgetExhausted {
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
	parts, met := []*oracle.Oracle{s.f.Complex()}, []*field.Poly{}
	for rest := s.f; len(list.Phases) < limit && len(met)/4 < limit; {
		inner := s.Settings
		inner.Seed, inner.MaxQueries = s.r.Uint64(), max(1, s.f.Remaining())
		found, err := Find(ctx, rest, inner)
		if err != nil {
			return list, err
		}
		if found.Status == BudgetExhausted || s.f.Remaining() == 0 && found.Status == Found && len(met) > 0 {
			list.Status = BudgetExhausted
			list.Message = fmt.Sprintf("the budget of %d queries ended the search; raise it with --max-queries (max_queries in Lua)", s.budget)
			return list, nil
		}
		if found.Status != Found || found.Correlation < s.MinCorrelation {
			list.Message = "no further phase was found"
			return list, nil
		}
		shape := withoutConstant(found.Poly)
		if !slices.ContainsFunc(met, shape.Equal) {
			own := found // the first was measured against f itself
			if weakest := max(threshold, found.Correlation/2); len(met) > 0 {
				count := max(1<<16, min(400*s.f.Bound()*s.f.Bound()/(weakest*weakest), 1<<22), s.samplesToBound(weakest))
				if own, _, err = s.measure(ctx, found.Poly, min(count, (float64(s.f.Remaining())+1)/2)); err != nil {
					return list, err
				}
			}
			if own.Correlation >= threshold*(1-1e-12) && (own.Significant || own.Exact) {
				own.Status, own.Queries, own.Poly = Found, 0, own.Poly.WithNames(s.f.Names())
				list.Phases = append(list.Phases, own)
			}
		}
		met = append(met, shape)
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
