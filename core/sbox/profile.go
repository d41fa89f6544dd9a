package sbox

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/limit"
	"github.com/cubicgl/cubicgl/internal/par"
)

const (
	maxProfileEntries = 1 << 24

	// figureSeconds is what a figure may cost at effort 1, in seconds of one core.
	// Costs come from models of each method, never from a clock, so that the same
	// figures are left out on every machine.
	figureSeconds = 10

	// termSeconds is the cost of a normal form, for each entry of each output.
	termSeconds = 1e-6
)

// ProfileSettings steer Profile. The zero value is the default.
type ProfileSettings struct {
	// Seed fixes the nonlinearities that are not proved. No other figure depends on it.
	Seed uint64

	// Effort scales the cost beyond which a figure is left out; 0 means 1, which
	// allows each about ten seconds of one core.
	Effort float64
}

// A Figure is an exact number, or the reason why there is none.
type Figure struct {
	Value   int
	Omitted string // empty if Value holds
}

// A Nonlinearity is the least distance from a non-zero component to the
// polynomials of degree at most Order. It is proved if the two bounds meet.
type Nonlinearity struct {
	Order      int
	Distance   int    // some polynomial is this near
	LowerBound int    // none is nearer than this
	Omitted    string // why there are no bounds, if there are none
}

// Criteria are the standard figures of a box. Those that are defined for a
// Boolean function are, for several outputs, the least of any non-zero component.
// docs/profile.md has the definitions.
type Criteria struct {
	Balanced  bool // every output is taken equally often
	Bijective bool

	ANF               []*field.Poly // of each output, lowest first; nil if Degree is omitted
	Degree, MinDegree Figure        // the greatest and least of a non-zero component

	// Nonlinearities has the orders from 1 to one below the degree, and always the
	// first. It ends early at one that is omitted.
	Nonlinearities []Nonlinearity

	CorrelationImmunity Figure
	AlgebraicImmunity   Figure // over F_2

	// The rest are given for several outputs.

	// GraphImmunity is the least degree of a non-zero polynomial in x and y that
	// vanishes wherever y = S(x), and GraphEquations counts the independent ones. Over F_2.
	GraphImmunity, GraphEquations Figure

	DifferentialUniformity, DifferentialBranchNumber Figure
	LinearBranchNumber                               Figure
	BoomerangUniformity                              Figure // of a bijection
}

// Profile computes the criteria of a box of 2 to 2^24 entries, on run.Threads(ctx)
// goroutines. A figure that does not apply, or would cost too much, is omitted with
// the reason. If ctx is cancelled, what is done comes back beside its error.
func Profile(ctx context.Context, box Box, s ProfileSettings) (Criteria, error) {
	if err := box.checkProfile(); err != nil {
		return Criteria{}, err
	}
	if err := limit.Check(s.Effort, 0); err != nil {
		return Criteria{}, err
	}
	c, err := box.coordinates()
	if err != nil {
		return Criteria{}, err
	}
	pr := profiler{Criteria: unreached(box), box: box, coordinates: c, seed: s.Seed, effort: cmp.Or(s.Effort, 1)}
	for _, step := range []func(context.Context) error{
		pr.findNormalForm, pr.scanSpectra, pr.scanDifferences, pr.scanBoomerangs,
		pr.findAlgebraicImmunity, pr.findGraphImmunity, pr.findNonlinearities,
	} {
		if err := step(ctx); err != nil {
			return pr.Criteria, err
		}
	}
	return pr.Criteria, nil
}

func (b Box) checkProfile() error {
	if err := b.check(maxProfileEntries); err != nil {
		return err
	}
	if b.Inputs.N() == 0 {
		return fmt.Errorf("an S-box needs at least one input, and so %d entries", b.Inputs.P())
	}
	return nil
}

const (
	notReached     = "not reached before the interruption"
	needsOutputs   = "it applies to several outputs"
	needsBijection = "it applies to a bijection"
	needsBinary    = "it applies over F_2"
)

// unreached returns the criteria before any costly work is done.
func unreached(box Box) Criteria {
	pending, ofSeveral := Figure{Omitted: notReached}, Figure{Omitted: notReached}
	if box.Outputs == 1 {
		ofSeveral.Omitted = needsOutputs
	}
	return Criteria{
		Balanced: box.balanced(), Bijective: box.bijective(), Nonlinearities: []Nonlinearity{{Order: 1, Omitted: notReached}},
		Degree: pending, MinDegree: pending, CorrelationImmunity: pending, AlgebraicImmunity: pending,
		GraphImmunity: ofSeveral, GraphEquations: ofSeveral, LinearBranchNumber: ofSeveral,
		DifferentialUniformity: ofSeveral, DifferentialBranchNumber: ofSeveral, BoomerangUniformity: ofSeveral,
	}
}

// A profiler fills in the criteria, a few at each step.
type profiler struct {
	Criteria
	*coordinates
	box    Box
	seed   uint64
	effort float64

	// collisions is the sum of the squares of the difference table, which is the
	// work of the boomerang table. It is 0 until it is known.
	collisions float64
}

// tooCostly returns the reason to leave out work of that many seconds, where
// effort 1 allows so many, or "" if it can be afforded.
func (pr *profiler) tooCostly(seconds, allowed float64) string {
	const hopeless = 1e6 // seconds
	switch {
	case seconds <= min(allowed*pr.effort, hopeless):
		return ""
	case seconds > hopeless:
		return "too costly: it would take weeks or more"
	}
	return fmt.Sprintf("too costly: about %.0f s of one core, which effort %.0f allows", math.Ceil(seconds), math.Ceil(seconds/allowed))
}

// omit gives the figures a reason, if there is one, and reports whether there is.
// A figure that does not apply keeps its own.
func omit(reason string, figures ...*Figure) bool {
	for _, f := range figures {
		if reason != "" && f.Omitted == notReached {
			f.Omitted = reason
		}
	}
	return reason != ""
}

func (pr *profiler) findNormalForm(ctx context.Context) error {
	seconds := termSeconds * float64(len(pr.box.Entries)) * float64(pr.box.Outputs)
	if omit(pr.tooCostly(seconds, figureSeconds), &pr.Degree, &pr.MinDegree) {
		return nil
	}
	form, err := pr.normalForm(ctx)
	if err != nil {
		return err
	}
	least, greatest := form.degreeRange()
	pr.ANF, pr.MinDegree, pr.Degree = form.polys, Figure{Value: least}, Figure{Value: greatest}
	return nil
}

// scan calls visit for each i from 1 to count-1, in parallel, and passes what it
// returns to merge, one call at a time. newVisit makes a visit with its own storage.
func scan[T any](ctx context.Context, stage string, count int, newVisit func() func(i int) (T, error), merge func(i int, result T)) error {
	const tasks = 64
	var lock sync.Mutex
	done := int64(0)
	return par.Chunks(ctx, count-1, 1+count/tasks, func(ctx context.Context, lo, hi int) error {
		visit := newVisit()
		for i := lo + 1; i <= hi; i++ {
			result, err := visit(i)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			lock.Lock()
			merge(i, result)
			done++
			run.Report(ctx, run.Progress{Stage: stage, Done: done, Total: int64(count - 1)})
			lock.Unlock()
		}
		return nil
	})
}

// shared gives scan a visit that needs no storage of its own.
func shared[T any](visit func(i int) (T, error)) func() func(int) (T, error) {
	return func() func(int) (T, error) { return visit }
}
