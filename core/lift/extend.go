package lift

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
)

// lifter extends a polynomial of degree Settings.Degree from the first
// coordinates of a function to all of them. It belongs to one goroutine.
type lifter struct {
	Settings
	signal       signal
	nonClassical bool
	model        errorModel
	top          bool // the function is the user's, not a slice of it
	r            *rand.Rand
}

// extend returns a polynomial that correlates with g, given one on the first
// coordinates of a frame. The result is in g's own coordinates.
func (l lifter) extend(ctx context.Context, g *oracle.Oracle, frame field.Flat, known *field.Poly) (_ *field.Poly, err error) {
	switch {
	case known.Space().N() == frame.Dim():
	case l.Degree == 1 || l.Degree == 2 && !(l.top && l.model == closeTies):
		known, err = l.extendByBlocks(ctx, g, frame, known)
	default:
		known, err = l.extendByGroups(ctx, g, frame, known)
	}
	if err != nil {
		return nil, err
	}
	inverse, _ := frame.Inverse()
	return known.Restrict(ctx, inverse)
}

func (l lifter) extendByGroups(ctx context.Context, g *oracle.Oracle, frame field.Flat, seed *field.Poly) (*field.Poly, error) {
	known, n := layers{seed}, frame.Dim()
	for size := l.groupSize(g.Space()); known.space().N() < n; {
		if l.top {
			run.Report(ctx, run.Progress{Stage: "lifting", Done: int64(known.space().Monomials(l.Degree)), Total: int64(g.Space().Monomials(l.Degree))})
		}
		added, err := l.addGroup(ctx, group{g: g, frame: frame, known: known, size: min(size, n-known.space().N())})
		if errors.Is(err, errLost) && size > 1 {
			size = 1
			continue
		}
		if err == nil {
			known, err = known.add(added)
		}
		if err != nil {
			return nil, err
		}
	}
	return known.sum(), nil
}

// layers is a polynomial kept as a sum of ever smaller ones, so that adding a
// few terms does not copy and compile all the others again.
type layers []*field.Poly

func (k layers) space() field.Space { return k[0].Space() }

// add returns the sum of k and a polynomial in more variables.
func (k layers) add(poly *field.Poly) (layers, error) {
	var longer layers
	for _, layer := range k {
		layer, err := layer.WithDim(poly.Space().N())
		if err != nil {
			return nil, err
		}
		longer = append(longer, layer)
	}
	const smallLayer = 1 << 16
	for last := len(longer) - 1; last >= 0 && longer[last].NumTerms() < max(smallLayer, 4*poly.NumTerms()); last-- {
		poly, longer = longer[last].Add(poly), longer[:last]
	}
	return append(longer, poly), nil
}

func (k layers) sum() *field.Poly {
	if len(k) == 1 {
		return k[0]
	}
	return k[0].Add(k[1:].sum())
}

// groupSize returns how many variables to add at once. Their slices are solved
// in parallel, but could break a tie in ways that do not fit together.
func (l lifter) groupSize(s field.Space) int {
	if l.model >= ties || !l.top {
		return 1
	}
	return max(1, dimAtMost(s.WithDim(4), 16))
}

// attempts returns how often a step is tried before its best outcome is kept.
func (l lifter) attempts() int { return 3 + 2*int(l.model) }

// maxDeadEnds is how often a variable may run into a slice with no signal.
const maxDeadEnds = 30

// addGroup returns the terms that involve a group's new variables. Should the
// new slices correlate less than the old, it tries again and keeps the best.
func (l *lifter) addGroup(ctx context.Context, step group) (*field.Poly, error) {
	var best *group
	var bestCheck check
	for tried, lost := 0, 0; tried < l.attempts() && lost < maxDeadEnds; tried++ {
		grp := step
		grp.lifter = *l
		outcome, err := grp.solve(ctx)
		// The first slice may have broken a tie in a way that the next cannot follow.
		if errors.Is(err, errLost) && l.model >= ties && len(grp.parts) > 1 {
			tried, lost = tried-1, lost+1
			continue
		}
		if err != nil {
			return nil, err
		}
		if !outcome.passed && step.size > 1 {
			return nil, errLost
		}
		if best == nil || outcome.passed || outcome.mean > bestCheck.mean {
			best, bestCheck = &grp, outcome
		}
		if outcome.passed || outcome.final {
			break
		}
	}
	if best == nil || !l.usable(bestCheck) {
		return nil, errLost
	}
	l.learn(bestCheck)
	return best.assemble()
}
