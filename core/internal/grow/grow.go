// Package grow improves a polynomial that already correlates with a function.
//
// A cipher's best cubic is no dense random polynomial. It depends on few linear
// forms, and it casts a shadow: a linear or quadratic polynomial that correlates
// too. If f is x1·x2·x3 under noise, for example, 0 correlates 3/4 as well, and
// what is missing shows in the Fourier coefficients of the residual f·e(-0).
//
// So a step lists the large coefficients of the residual, takes a window of a few
// of their forms, and averages the residual on each cell of that window. That is
// a small table, to which a table decoder fits a polynomial of the forms. The step
// is kept if it gains on a second sample too. Steps need no new queries.
//
// A climb of such steps ends at a local optimum, so a search makes many: from
// each of f's large coefficients, and from near the best so far (search.go).
package grow

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A Family is the polynomials of at most some degree.
type Family struct {
	Degree    int
	Classical bool
}

// Contains reports whether poly, apart from its constant, is in the family.
func (f Family) Contains(poly *field.Poly) bool {
	return poly.Degree() <= f.Degree && (!f.Classical || IsClassical(poly))
}

// IsClassical reports whether every term but the constant is classical.
func IsClassical(poly *field.Poly) bool {
	if poly.IsClassical() {
		return true
	}
	for term := range poly.Terms() {
		if len(term.Vars) > 0 && term.Den > poly.Space().P() {
			return false
		}
	}
	return true
}

// A Grower keeps what it learns of one function from call to call: its dense
// forms, and the best polynomial of each family.
type Grower struct {
	f          *oracle.Oracle
	r          *rand.Rand
	features   *features
	fit, check *Sample
	dict       *dictionary
	climbers   [climbsAtOnce]*climber
	best       []*field.Poly               // of earlier calls, in terms of the features
	unexpanded map[*field.Poly]*field.Poly // what was returned, in terms of the features
}

// New returns a grower for f, which it queries only to learn dense forms.
func New(f *oracle.Oracle, seed uint64) *Grower {
	return &Grower{f: f, r: rng.New(seed), features: newFeatures(f.Space()), unexpanded: map[*field.Poly]*field.Poly{}}
}

// climbsAtOnce is fixed, so that the number of threads does not change a result.
const climbsAtOnce = 2

// Use sets the samples: steps are fitted to the first and checked on the second,
// which is independent of it. If the first is the whole domain, it is both.
func (g *Grower) Use(fit, check *Sample) {
	g.fit, g.check, g.dict = fit, check, newDictionary(g.features, fit, check)
	for i := range g.climbers {
		c := &climber{dict: g.dict, fit: newSpectrum(fit, g.dict.fit), matches: map[int][]form{}}
		if c.check = c.fit; check != fit {
			c.check = newSpectrum(check, g.dict.check)
		}
		g.climbers[i] = c
	}
}

// Settings bound one call of Grow.
type Settings struct {
	Family
	// Work is about the nanoseconds of processor time to spend at most.
	Work float64
	// Queries is the most that may be asked.
	Queries int64
}

// Grow returns the best polynomial of the family that it reaches from the given
// ones and from f's large Fourier coefficients, with no idle term. If the
// context ends it, the best so far comes beside the error; that may be nil.
func (g *Grower) Grow(ctx context.Context, starts []*field.Poly, s Settings) (*field.Poly, error) {
	run := growth{Grower: g, Settings: s}
	for _, start := range starts {
		if own := g.unexpanded[start]; own != nil {
			start = own
		}
		start, err := start.WithDim(g.features.space.N())
		if err != nil {
			return nil, err
		}
		run.starts = append(run.starts, start)
	}
	for _, earlier := range slices.Backward(g.best) {
		if s.Contains(earlier) && len(run.starts) < len(starts)+2 && !slices.ContainsFunc(run.starts, earlier.Equal) {
			run.starts = append(run.starts, earlier)
		}
	}
	stopped := run.search(ctx)
	if run.leader.poly == nil || stopped != nil && !errors.Is(stopped, ctx.Err()) {
		return nil, stopped
	}
	g.best = append(g.best, run.leader.poly)
	return g.shortest(ctx, append(run.ties, run.leader.poly))
}

// shortest simplifies polynomials of the features that tie, and returns the one
// that comes out shortest, in the variables. If the context ends it, the best so
// far comes beside the error.
func (g *Grower) shortest(ctx context.Context, ties []*field.Poly) (best *field.Poly, _ error) {
	c := g.climbers[0]
	for _, poly := range ties {
		if err := c.moveTo(poly); err != nil {
			return nil, err
		}
		stopped := c.simplify(ctx)
		plain, err := g.features.expand(c.poly)
		if err != nil {
			return nil, err
		}
		if g.unexpanded[plain] = c.poly; best == nil || plain.NumTerms() < best.NumTerms() {
			best = plain
		}
		if stopped != nil {
			return best, stopped
		}
	}
	return best, ctx.Err()
}

// Simplify returns poly without the terms that add nothing on the samples.
func (g *Grower) Simplify(ctx context.Context, poly *field.Poly) (*field.Poly, error) {
	poly, err := poly.WithDim(g.features.space.N())
	if err != nil {
		return nil, err
	}
	return g.shortest(ctx, []*field.Poly{poly})
}
