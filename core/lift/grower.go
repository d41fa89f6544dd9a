package lift

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/grow"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
)

const (
	// growWork is the most that one table spends on growing cubics, in nanoseconds or so.
	growWork = 8e9
	// The shares of that work for the quadratics, and for non-classical polynomials.
	quadraticShare    = 0.1
	nonClassicalShare = 0.15
	// lowerFamilyShare is the most of the queries left that may verify a weak answer
	// before the next family has been grown from it.
	lowerFamilyShare = 0.25
)

// growAll grows the record of each family, from it, from those within it and from
// the starts, with a share of the work.
func (s *search) growAll(ctx context.Context, starts []*field.Poly, families []grow.Family, share float64) error {
	grower, err := s.readyGrower(ctx)
	if err != nil {
		return err
	}
	points := s.table.len()
	for i, family := range families {
		if !family.Classical && points > explorePoints {
			continue
		}
		run.Report(ctx, run.Progress{Stage: fmt.Sprintf("growing degree %d on %d points", family.Degree, points)})
		settings := grow.Settings{Family: family, Work: s.workFor(family, share), Queries: min(s.f.Remaining()/2, int64(points))}
		poly, stopped := grower.Grow(ctx, s.startsFor(family, starts), settings)
		// What the time limit cut short is still worth verifying.
		if poly != nil && s.untimed.Err() == nil {
			queries := float64(s.f.Remaining())
			if i < len(families)-1 {
				queries *= lowerFamilyShare
			}
			err = s.offerWithin(s.untimed, poly, queries)
		}
		if err = cmp.Or(stopped, err); err != nil {
			return err
		}
		if s.isPerfect() {
			break
		}
	}
	return nil
}

// readyGrower returns the grower, on the table and a second one of its size.
func (s *search) readyGrower(ctx context.Context) (*grow.Grower, error) {
	check, err := s.checkSample(ctx, math.Inf(1))
	if err != nil {
		return nil, err
	}
	if s.grower == nil {
		s.grower = grow.New(s.f, s.r.Uint64())
	}
	s.grower.Use(s.table.sample(), check)
	return s.grower, nil
}

func (s *search) workFor(family grow.Family, share float64) float64 {
	work := s.Effort * growWork * share
	if family.Degree == 2 {
		work *= quadraticShare
	}
	if !family.Classical {
		work *= nonClassicalShare
	}
	return work
}

// startsFor returns the records and the given polynomials that lie in a family.
func (s *search) startsFor(family grow.Family, given []*field.Poly) (starts []*field.Poly) {
	all := slices.Clone(given)
	for _, other := range slices.Backward(s.families()) {
		if a := s.record[other]; a != nil && family.Classical && !grow.IsClassical(a.poly) {
			all = append(all, classicalPart(a.poly))
		} else if a != nil {
			all = append(all, a.poly)
		}
	}
	for _, poly := range all {
		if family.Contains(poly) && !slices.Contains(starts, poly) {
			starts = append(starts, poly)
		}
	}
	return starts
}

// classicalPart rounds each coefficient of a polynomial over F_2 to 0 or 1/2.
func classicalPart(poly *field.Poly) *field.Poly {
	var terms []field.Term
	for term := range poly.Terms() {
		terms = append(terms, field.Term{Vars: term.Vars, Num: (4*term.Num + term.Den - 1) / (2 * term.Den)})
	}
	rounded, _ := field.NewPoly(poly.Space(), terms...)
	return rounded
}
