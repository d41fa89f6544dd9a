package reedmuller

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/core/internal/decode/exact"
	"github.com/cubicgl/cubicgl/core/internal/decode/phase"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/limit"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// maxEntries is the longest table that the heuristic decoders take.
const maxEntries = phase.MaxEntries

func maxGuessDegree(p int) int {
	if p == 2 {
		return 4
	}
	return 3
}

// A codeword is the table of a polynomial, with its distance from the table.
type codeword struct {
	values   []uint8
	distance int
}

// A guesser keeps the nearest of the codewords that the heuristics propose.
type guesser struct {
	Settings
	table  *oracle.Table
	values []uint8
	best   codeword
	clear  bool // nothing in the table hints at a nearer codeword
}

// guess decodes heuristically within the time limit, or within half of it when a
// proof is to follow. After a cancellation it returns its best beside the error.
//
// Unless the answer is clear it goes on down to the lowest degree given, since a
// codeword of lower degree shows through more noise.
func guess(ctx context.Context, table *oracle.Table, s Settings, lowest int) (codeword, error) {
	if s.Exact && s.TimeLimit > 0 {
		s.TimeLimit = max(s.TimeLimit/2, 1)
	}
	limited, cancel := limit.Time(ctx, s.TimeLimit)
	defer cancel()
	p := table.Space().P()
	s.Degree, s.Effort = min(s.Degree, maxGuessDegree(p)), cmp.Or(s.Effort, 1)
	g := guesser{Settings: s, table: table, values: table.Values(), best: codeword{distance: table.Len() + 1}}
	g.consider(make([]uint8, table.Len()))

	fit := g.fitMultiples
	if p == 2 {
		fit = g.fitBinary
	}
	err := fit(limited, s.Degree)
	for degree := s.Degree - 1; degree >= lowest && err == nil && !g.clear && !g.settled(); degree-- {
		err = fit(limited, degree)
	}
	if err != nil && !errors.Is(err, limited.Err()) {
		return codeword{}, err
	}
	return g.best, ctx.Err()
}

// keepGuessing tries new seeds at growing effort, on all threads, until ctx ends,
// and returns the nearest codeword of all.
func keepGuessing(ctx context.Context, table *oracle.Table, s Settings, best codeword) codeword {
	found := make([]codeword, min(run.Threads(ctx), maxEntries/table.Len()))
	s.TimeLimit = 0
	for round := uint64(0); ctx.Err() == nil; round++ {
		s.Effort = 2 * cmp.Or(s.Effort, 1)
		err := par.For(ctx, len(found), func(ctx context.Context, i int) (err error) {
			own := s
			own.Seed = rng.Derive(s.Seed, round, uint64(i))
			found[i], err = guess(ctx, table, own, own.Degree)
			return err
		})
		for _, c := range found {
			if c.values != nil && c.distance < best.distance {
				best = c
			}
		}
		if err != nil {
			break
		}
	}
	return best
}

// consider takes over a codeword, and gives it its best constant term.
func (g *guesser) consider(values []uint8) {
	p := g.table.Space().P()
	counts := make([]int, 2*p)
	for i, v := range values {
		counts[p+int(g.values[i])-int(v)]++
	}
	for c := range p {
		counts[c] += counts[p+c]
	}
	agreement := slices.Max(counts[:p])
	if len(values)-agreement >= g.best.distance {
		return
	}
	if constant := slices.Index(counts, agreement); constant != 0 {
		for i, v := range values {
			values[i] = uint8((int(v) + constant) % p)
		}
	}
	g.best = codeword{values, len(values) - agreement}
}

// settled reports whether the best codeword is within half the minimum distance.
func (g *guesser) settled() bool {
	space := g.table.Space()
	return exact.TriangleBound(space.P(), space.N(), g.Degree, g.best.distance) == g.best.distance
}

func (g *guesser) fitBinary(ctx context.Context, degree int) error {
	space := g.table.Space()
	found, stopped := binary.DecodeBits(ctx, g.table.Bits(), space.N(), degree, binary.Settings{Seed: g.Seed, Effort: g.Effort})
	if found.Codeword == nil {
		return stopped
	}
	table, err := oracle.NewBitTable(space, found.Codeword)
	if err != nil {
		return err
	}
	g.consider(table.Values())
	g.clear = found.Clear
	return stopped
}

// fitMultiples fits a phase to e(t·f/p) for each t up to sign. Agreement is
// the mean of these correlations over t, so a near codeword shows in at least
// one of them, though structured errors can hide it from any given one. The
// fits share the effort.
func (g *guesser) fitMultiples(ctx context.Context, degree int) error {
	space := g.table.Space()
	p, roots := space.P(), field.Roots(space.P())
	if degree < g.Degree && exact.Instant(p, space.N(), degree) {
		return g.solve(ctx, degree)
	}
	problem := phase.Problem{Space: space, Values: make([]complex64, len(g.values)), Degree: degree, Rotations: p}
	effort := g.Effort / float64(p/2)
	for t := 1; 2*t < p && !g.settled(); t++ {
		for i, v := range g.values {
			problem.Values[i] = complex64(roots[t*int(v)%p])
		}
		settings := phase.Settings{Seed: rng.Derive(g.Seed, uint64(t)), Effort: effort, Whole: true, NoRivals: true}
		fit, err := phase.Decode(ctx, problem, settings)
		if err != nil {
			return err
		}
		numerators, err := fit.Poly.Scale(space.Inv(t)).Table()
		if err != nil {
			return err
		}
		values := make([]uint8, len(numerators))
		for i, v := range numerators {
			values[i] = uint8(v)
		}
		g.consider(values)
		g.clear = fit.Clear && (g.clear || t == 1)
	}
	return g.polish(ctx)
}

// solve considers the nearest codeword of a degree at which a proof is instant.
func (g *guesser) solve(ctx context.Context, degree int) error {
	space := g.table.Space()
	problem := exact.Problem{P: space.P(), N: space.N(), Degree: degree, Values: g.values}
	found, err := exact.Nearest(run.WithProgress(ctx, nil), problem, exact.Settings{})
	if err == nil {
		g.consider(found.Codeword)
	}
	return err
}

// polish moves the best codeword by distance rather than by correlation, which
// for p = 3 is the same thing.
func (g *guesser) polish(ctx context.Context) error {
	space := g.table.Space()
	if space.P() > 3 && !g.settled() {
		problem := exact.Problem{P: space.P(), N: space.N(), Degree: g.Degree, Values: g.values}
		g.consider(exact.Polish(run.WithProgress(ctx, nil), problem, g.best.values, g.Effort, rng.New(g.Seed)))
	}
	return ctx.Err()
}
