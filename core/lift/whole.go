package lift

import (
	"context"

	"github.com/cubicgl/cubicgl/core/internal/decode/phase"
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
func (s *search) solveWhole(ctx context.Context, table *oracle.Table) (Result, error) {
	poly, optimal, err := s.decodeWhole(ctx, table)
	if err != nil {
		return Result{}, err
	}
	t, err := tallyWhole(ctx, oracle.FromTable(table), poly)
	if err != nil {
		return Result{}, err
	}
	r := s.describe(poly, t, true)
	r.Optimal = s.decoding && (r.Optimal || optimal)
	if !r.Significant && s.f.Table() == nil && table.Len() > tinyPoints {
		return Result{}, errNoSeed
	}
	return r, nil
}

func (s *search) decodeWhole(ctx context.Context, table *oracle.Table) (poly *field.Poly, optimal bool, err error) {
	space := table.Space()
	if s.decoding || table.Bits() != nil && (s.Classical || s.Degree == 1 || table.Len() > maxPhasePoints) {
		nearest, err := reedmuller.Decode(ctx, table, reedmuller.Settings{Degree: s.Degree, Seed: s.r.Uint64(), Effort: s.Effort})
		return nearest.Poly, nearest.Optimal, err
	}
	problem := phase.Problem{Space: space, Values: make([]complex64, table.Len()), Degree: s.Degree, NonClassical: !s.Classical}
	for i := range problem.Values {
		problem.Values[i] = complex64(table.Phase(i))
	}
	fit, err := phase.Decode(ctx, problem, phase.Settings{Seed: s.r.Uint64(), Effort: s.Effort, Whole: true})
	return fit.Poly, false, err
}

// solveWholeSeed is solveWhole for a seed that has grown to hold all of f.
func (s *search) solveWholeSeed(ctx context.Context, t *seedTable) (Result, error) {
	inverse, _ := t.frame.Inverse()
	framed, err := t.source()
	if err == nil {
		framed, err = framed.Restrict(inverse)
	}
	if err != nil {
		return Result{}, err
	}
	table, err := framed.Tabulate(ctx)
	if err != nil {
		return Result{}, err
	}
	return s.solveWhole(ctx, table)
}

// source returns the oracle that reads the table, in the frame's coordinates.
func (t *seedTable) source() (*oracle.Oracle, error) {
	if t.f.IsField() {
		table, err := oracle.NewTable(t.space(), t.values)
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
