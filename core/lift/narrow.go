package lift

import (
	"context"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/relevance"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
)

const (
	// probedCoefficients is the size of a dense polynomial from which the probe
	// for the variables that matter costs only a few percent of lifting it.
	probedCoefficients = 2000
	// The probe may take probePerCoefficient queries for each, within these limits.
	probePerCoefficient      = 8
	leastProbe, longestProbe = 1 << 16, 1 << 23
	// noisyPoints is the least domain that a noisy function is narrowed to, so
	// that its noise can still be averaged out.
	noisyPoints = 1 << 24
)

// isWorthProbing reports whether to look for the variables that matter now.
func (c *climb) isWorthProbing() bool {
	isLarge := c.f.Space().Monomials(c.Degree) >= probedCoefficients
	// A narrower search starts anew, so it should have most of the budget.
	return !c.probed && (isLarge || c.hasShownStructure() && c.Degree > 1) && c.f.Remaining() >= max(8*c.f.Queries(), leastProbe/4)
}

// narrow runs the search on the variables that matter, if those are not all. It
// is done unless f is noisy and nothing was found, as that noise may hide something.
func (s *search) narrow(ctx context.Context) (done bool, _ error) {
	space := s.f.Space()
	run.Report(ctx, run.Progress{Stage: "finding the variables that matter"})
	budget := min(max(probePerCoefficient*space.Monomials(s.Degree), leastProbe), longestProbe)
	split, err := relevance.Probe(ctx, s.f, min(int64(budget), s.f.Remaining()/3), s.r)
	if err != nil || len(split.Ignored) == 0 {
		return false, err
	}
	kept := split.Relevant
	if split.Noisy {
		spare := max(0, dimAtLeast(space, noisyPoints)-len(kept))
		kept = slices.Sorted(slices.Values(slices.Concat(kept, split.Ignored[:spare])))
	}
	if len(kept) == space.N() || len(kept) == 0 {
		return false, nil
	}
	inner, err := s.on(s.f, kept)
	if err != nil {
		return false, err
	}
	err = inner.run(ctx)
	if inner.best() == nil && split.Noisy && foundNothing(err) {
		return false, nil
	}
	s.adopt(inner)
	return true, err
}

// on returns a search of f, which is the user's function, on some of its variables.
func (s *search) on(f *oracle.Oracle, variables []int) (*search, error) {
	flat := field.Flat{Offset: f.Space().Random(s.r), Basis: field.NewMatrix(f.Space(), len(variables))}
	for i, v := range variables {
		flat.Offset.Set(v, 0)
		flat.Basis.Row(i).Set(v, 1)
	}
	narrowed, err := f.Restrict(flat)
	projection := field.Flat{Offset: flat.Domain().Zero(), Basis: flat.Basis.T()}
	return &search{
		Settings: s.Settings, user: s.user, f: narrowed, projection: &projection, budget: s.budget, r: s.r,
		verifier: s.verifier, untimed: s.untimed, power: s.power, record: record{},
	}, err
}

// adopt takes over the outcome of a narrower search, to report it.
func (s *search) adopt(inner *search) {
	s.seen, s.refusal, s.provedAgreement = inner.seen, inner.refusal, inner.provedAgreement
	for family, a := range inner.record {
		if own := s.record[family]; own == nil || !s.isSurelyWorse(a, own) {
			s.record[family] = a
		}
	}
}

// widen writes a polynomial of the search's variables in the user's.
func (s *search) widen(poly *field.Poly) (*field.Poly, error) {
	if s.projection == nil {
		return poly, nil
	}
	return poly.Restrict(context.Background(), *s.projection)
}
