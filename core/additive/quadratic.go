package additive

import (
	"context"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/internal/stages/peaks"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
)

const (
	// A quadratic must gain more than rounding, or than two standard errors of sampling.
	exactGain, sampledGain = 1e-5, 0.03
	// No second map can fit as well as one with this agreement.
	convincingAgreement = 0.75
)

// QuadraticSettings control FindQuadratic.
type QuadraticSettings struct {
	// PeakSettings choose the peaks of the derivatives, and hold the seed.
	stage.PeakSettings
	// Fit controls the affine fit to them, apart from its seed.
	Fit FitSettings
	// Map, if not nil, replaces those two steps.
	Map *Affine
	// Attempts bounds the fits that are tried while none is convincing (4).
	Attempts int
	// Draws is the number of ways to symmetrise a fit over F_2 (16).
	Draws int
	// Classical forbids the terms x/4 over F_2. Without it they appear only
	// when they raise the correlation.
	Classical bool
	// Known, if not nil, is a polynomial that the result adds to: the search
	// runs on f·e(-Known).
	Known *field.Poly
}

// FindQuadratic returns a quadratic phase that correlates with f: the paper's
// find-quadratic, by the route of Tulsiani and Wolf. It fits an affine map to
// the peaks of the derivatives, makes it symmetric, integrates it, and takes
// the largest Fourier coefficient of what is left. It makes O(n²) queries.
func FindQuadratic(ctx context.Context, f *oracle.Oracle, s QuadraticSettings) (phase stage.Phase, err error) {
	defer lazy.Catch(&err)
	before := f.Queries()
	whole := peaks.Load(ctx, f, s.Sampled)
	g, known := whole.G, field.ZeroPoly(f.Space())
	if s.Known != nil {
		lazy.Check(g.Same(s.Known.Space()))
		known = s.Known
	}
	q := quadraticSearch{f: whole.Times(known), coins: packed.Toss(packed.Salt(s.Seed, "quadratic")),
		draws: lazy.Setting("draws", s.Draws, 16, lazy.Most), classical: s.Classical}
	report := stage.Report{Stage: "find_quadratic"}
	if s.Map != nil {
		lazy.Check(g.Same(s.Map.Space()))
		q.try(ctx, s.Map.t.Linear)
	} else {
		report = report.With("agreement", q.fitAndTry(ctx, s))
	}
	if q.best == nil {
		lazy.Fail("find_quadratic", "raise its draws or attempts, or change its threshold",
			"the quadratic part that was found leaves no large Fourier coefficient")
	}
	phase = whole.Measure(ctx, known.Add(q.best), &q.coins)
	phase.Poly = phase.Poly.WithNames(f.Names())
	phase.Report = report.With("skew_rank", float64(q.skew)).With("correlation", phase.Correlation).
		With("queries", float64(f.Queries()-before))
	return phase, nil
}

// A quadraticSearch keeps the best of the quadratics that it has tried.
type quadraticSearch struct {
	f         *peaks.Function
	coins     packed.Coins
	draws     int
	classical bool

	best   *field.Poly
	height float64
	skew   int // the rank of M - Mᵀ for the fit M that gave best
}

// fitAndTry tries affine fits to the peaks, and returns their best agreement.
func (q *quadraticSearch) fitAndTry(ctx context.Context, s QuadraticSettings) (agreement float64) {
	phi := derivativePeaks(ctx, q.f, s.PeakSettings)
	s.Fit.Checks = lazy.Setting("checks", s.Fit.Checks, 32, lazy.Most)
	for range lazy.Setting("attempts", s.Attempts, 4, lazy.Most) {
		s.Fit.Seed = q.coins.Next()
		fit := findAffine(ctx, phi, s.Fit)
		before := q.best
		q.try(ctx, fit.Map.Linear)
		agreement = max(agreement, fit.Agreement())
		convincing, gainedNothing := fit.Agreement() > convincingAgreement && q.skew == 0, before != nil && q.best == before
		if convincing || gainedNothing && !q.f.G.Tabulated { // a sampled fit is dear
			break
		}
	}
	return agreement
}

// try integrates symmetric maps near m, and completes each by a linear term.
func (q *quadraticSearch) try(ctx context.Context, m packed.Linear) {
	g := q.f.G
	skew := g.Combine(m, g.P-1, g.Transpose(m))
	for _, symmetric := range q.symmetrise(m, skew) {
		quadratic := lazy.Must(g.Integrate(2, func(at []int) int { return g.Digit(symmetric[at[1]], at[0]) }))
		least := exactGain * q.f.Unit()
		margin := least
		if !q.f.Exact() && q.best != nil {
			margin = sampledGain
		}
		// A classical polynomial wins a tie.
		if q.best != nil && quadratic.IsClassical() && !q.best.IsClassical() {
			margin = -margin
		}
		if peak, ok := q.f.Times(quadratic).Top(ctx, max(q.height+margin, least), &q.coins); ok {
			linear := lazy.Must(g.Integrate(1, func(at []int) int { return g.Digit(peak.Frequency, at[0]) }))
			q.best, q.height, q.skew = quadratic.Add(linear), peak.Height, g.Span(skew...).Dim()
		}
	}
}

// symmetrise returns symmetric maps that differ little in rank from m, whose
// skew part is given. Over F_2 there is no average: m is kept on a subspace
// where it is symmetric, and one choice of that may be much better than another.
func (q *quadraticSearch) symmetrise(m, skew packed.Linear) []packed.Linear {
	g := q.f.G
	if g.P > 2 {
		return []packed.Linear{g.Combine(m, (g.P-1)/2, skew)}
	}
	var list []packed.Linear
	add := func(l packed.Linear) {
		if !slices.ContainsFunc(list, func(other packed.Linear) bool { return slices.Equal(l, other) }) {
			list = append(list, l)
		}
	}
	for range q.draws {
		projection := g.Projection(g.Isotropic(skew, &q.coins))
		symmetric, diagonal := make(packed.Linear, g.N), packed.Point(0)
		for j, column := range projection {
			symmetric[j] = g.Dots(projection, g.Apply(m, column))
			diagonal |= symmetric[j] & g.Unit(j)
		}
		add(g.Combine(symmetric, 1, g.Outer(diagonal, diagonal)))
		if !q.classical {
			add(symmetric)
		}
	}
	return list
}
