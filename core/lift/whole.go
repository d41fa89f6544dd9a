package lift

import (
	"cmp"
	"context"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/internal/decode/phase"
	"github.com/cubicgl/cubicgl/core/internal/grow"
	"github.com/cubicgl/cubicgl/core/internal/relevance"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/field"
)

const (
	// A table of up to wholeTablePoints is decoded whole, and so is a black
	// box of up to wholeBoxPoints.
	wholeTablePoints = 1 << 16
	wholeBoxPoints   = 1 << 12
	// A black box of up to tinyPoints counts as a table: few functions on so
	// small a domain could beat chance.
	tinyPoints = 1 << 9
)

// readsWhole reports whether to decode all of f at once, with no seed.
func (s *search) readsWhole() bool {
	space, table := s.f.Space(), s.f.Table()
	switch {
	case !space.SizeAtMost(int(s.f.Remaining())):
		return false
	case table == nil:
		return space.SizeAtMost(wholeBoxPoints)
	case s.Degree == 1:
		return table.Bits() != nil || float64(table.Len()) <= maxPhaseTable(space)
	}
	return table.Len() <= wholeTablePoints
}

// solveWhole decodes a table of all of f.
func (s *search) solveWhole(ctx context.Context, table *oracle.Table) error {
	if s.projection == nil {
		s.verifier.whole = table
	}
	if table.Space().N() > maxSampleDim(s.f) {
		poly, stopped := s.decodeWhole(ctx, table, s.family(s.Degree), 1)
		if poly == nil {
			return stopped
		}
		return cmp.Or(s.offer(s.untimed, poly), stopped)
	}
	if split := relevance.OfTable(table); s.projection == nil && len(split.Ignored) > 0 && len(split.Relevant) > 0 {
		return s.solveNarrowed(ctx, table, split.Relevant)
	}
	s.table = wholeTable(s.f, table)
	s.power = max(s.table.power(), tinyPower)
	return s.solveFamilies(ctx, table)
}

func (s *search) solveNarrowed(ctx context.Context, table *oracle.Table, variables []int) error {
	inner, err := s.on(oracle.FromTable(table), variables)
	if err != nil {
		return err
	}
	if table, err = inner.f.Tabulate(ctx); err == nil {
		err = inner.solveWhole(ctx, table)
	}
	s.adopt(inner)
	return err
}

// solveFamilies decodes a table in the lowest family and the highest. Unless it is
// plainly that polynomial under noise, it decodes the others too, drops the terms
// that add nothing, and grows what can be grown.
func (s *search) solveFamilies(ctx context.Context, table *oracle.Table) error {
	families := s.families()
	decoded := make([]*field.Poly, len(families))
	for _, i := range slices.Compact([]int{0, len(families) - 1}) {
		var stopped error
		if decoded[i], stopped = s.decodeWhole(ctx, table, families[i], 1); decoded[i] == nil {
			return stopped
		}
		if err := cmp.Or(s.offer(s.untimed, decoded[i]), stopped); err != nil {
			return err
		}
	}
	var g growth
	if err := g.survey(s); err != nil || !g.isActive() && s.isClear() {
		return err
	}
	grower, err := s.readyGrower(ctx)
	for i := 0; i < len(families) && err == nil; i++ {
		if effort := s.secondEffort(families[i], table); decoded[i] == nil || effort > 1 {
			decoded[i], err = s.decodeWhole(ctx, table, families[i], effort)
		}
		if err == nil && families[i].Degree > 1 {
			err = s.offerSimplified(ctx, grower, decoded[i])
		}
	}
	switch {
	case err != nil:
		return err
	case g.isActive() && table.Len() > wholeBoxPoints:
		return s.growAll(ctx, nil, families, min(1, 4*float64(table.Len())/explorePoints))
	case g.isActive():
		return s.growAll(ctx, nil, families[:1], 0) // which breaks ties among linear forms
	}
	return nil
}

// secondEffort returns the share of the effort that a family gets on a table that is not clear.
func (s *search) secondEffort(family grow.Family, table *oracle.Table) float64 {
	const mostEffort = 16
	switch {
	case family.Degree < s.Degree:
		return 1. / 4 // the decoders of the full degree have searched the lower ones too
	case family.Classical && s.verifier.whole == nil && s.provedAgreement == 0:
		// The few variables that matter to a black box get the time that all would have had.
		return max(1, min(mostEffort, wholeTablePoints/float64(table.Len())))
	}
	return 1
}

func (s *search) offerSimplified(ctx context.Context, grower *grow.Grower, poly *field.Poly) error {
	shorter, err := grower.Simplify(ctx, poly)
	if err != nil {
		return err
	}
	// Simplifying keeps the correlation, but need not keep the agreement.
	if err = s.offer(ctx, shorter); err != nil || shorter.Equal(poly) {
		return err
	}
	return s.offer(ctx, poly)
}

// isClear reports whether the best answer is classical, and far beyond what the
// best of its degree would be on a random table.
func (s *search) isClear() bool {
	a := s.best()
	if a == nil || !grow.IsClassical(a.poly) {
		return false
	}
	n := float64(s.table.len())
	return s.isPerfect() || beatsChance(chance.Sum(n*a.Correlation, n*s.power), s.table.space(), s.Degree, false)
}

// decodeWhole returns the best polynomial of a family that it finds. If the
// context ends it, the best so far may come beside the error.
func (s *search) decodeWhole(ctx context.Context, table *oracle.Table, family grow.Family, effort float64) (*field.Poly, error) {
	effort *= s.Effort
	if s.verifier.decoding || table.Bits() != nil && (family.Classical || table.Len() > maxPhasePoints) {
		nearest, err := reedmuller.Decode(ctx, table, reedmuller.Settings{Degree: family.Degree, Seed: s.r.Uint64(), Effort: effort})
		if s.verifier.decoding && nearest.Optimal && family.Degree == s.Degree {
			s.provedAgreement = 1 - float64(nearest.Distance)/float64(table.Len())
		}
		return nearest.Poly, err
	}
	problem := phase.Problem{Space: table.Space(), Values: make([]complex64, table.Len()), Degree: family.Degree, NonClassical: !family.Classical}
	for i := range problem.Values {
		problem.Values[i] = complex64(table.Phase(i))
	}
	fit, err := phase.Decode(ctx, problem, phase.Settings{Seed: s.r.Uint64(), Effort: effort, Whole: true})
	return fit.Poly, err
}

// solveWholeSeed is solveWhole for a seed that has grown to hold all of f.
func (s *search) solveWholeSeed(ctx context.Context) error {
	inverse, _ := s.table.frame.Inverse()
	framed, err := s.table.source()
	if err == nil {
		framed, err = framed.Restrict(inverse)
	}
	if err != nil {
		return err
	}
	table, err := framed.Tabulate(ctx)
	if err != nil {
		return err
	}
	return s.solveWhole(ctx, table)
}

// source returns the oracle that reads the table, in the frame's coordinates.
func (t *seedTable) source() (*oracle.Oracle, error) {
	if t.f.IsField() {
		table, err := oracle.NewBitTable(t.space(), t.bits)
		if !t.isBits() {
			table, err = oracle.NewTable(t.space(), t.values)
		}
		if err != nil {
			return nil, err
		}
		return oracle.FromTable(table), nil
	}
	// An oracle's own values lie in the unit disc, so larger ones are scaled twice.
	bound := complex(t.f.Bound(), 0)
	if bound == 0 {
		bound = 1
	}
	return oracle.FromComplexFunc(t.space(), func(y field.Vector) complex128 {
		return t.phases[y.Index()] / bound
	}).Scale(bound)
}
