// Package sbox judges S-boxes, and Boolean functions as boxes of one output.
// [Profile] gives the standard criteria, [Table] the difference, linear and
// boomerang tables, and [Analyze] the nearest polynomial of a given degree to
// each non-zero component.
package sbox

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// The limits of Analyze.
const (
	maxEntries = 1 << 20
	maxMasks   = 1 << 16
	maxWork    = 1 << 32 // entries times masks
)

// A Component is a linear combination of a box's outputs, with its nearest polynomial.
type Component struct {
	Mask   int // its base-p digits, lowest first, are the weights of the outputs
	Degree int // the algebraic degree of the component itself
	reedmuller.Result
}

// A Report describes a box.
type Report struct {
	Bijective bool

	// MinDegree and MaxDegree are the least and greatest algebraic degree of a
	// non-zero component. MaxDegree is the degree of the box.
	MinDegree, MaxDegree int

	// Components has those that were decoded, by increasing mask, and Missing
	// counts the others. Some are missing only if the analysis was cut short.
	Components []Component
	Missing    int

	Distance   int64 // the least among Components
	LowerBound int64 // it is proved that no component has a smaller distance
	Optimal    bool  // the distance of every component is proved
}

// Analyze decodes every non-zero component, on run.Threads(ctx) goroutines. The
// time limit is for the whole box, and the components share it evenly.
//
// A box has at most 2^20 entries and 2^16 masks, and their product is at most
// 2^32. If ctx is cancelled, what is done comes back beside the context's error.
func Analyze(ctx context.Context, box Box, s reedmuller.Settings) (Report, error) {
	if err := box.check(maxEntries); err != nil {
		return Report{}, err
	}
	if limit := min(maxMasks, maxWork/int64(len(box.Entries))); box.masks() > float64(limit) {
		return Report{}, fmt.Errorf("%d outputs make %d^%d - 1 components, and the limit on %v is %d: decode single components instead",
			box.Outputs, box.Inputs.P(), box.Outputs, box.Inputs, limit-1)
	}
	c, err := box.coordinates()
	if err != nil {
		return Report{}, err
	}
	form, err := c.normalForm(ctx)
	if err != nil {
		return Report{}, err
	}
	components, err := c.decodeAll(ctx, s)
	if components == nil {
		return Report{}, err
	}
	for i := range components {
		components[i].Degree = form.degree(c.outputs.At(components[i].Mask))
	}
	report := summarize(components)
	report.Bijective = box.bijective()
	report.MinDegree, report.MaxDegree = form.degreeRange()
	return report, err
}

// decodeAll returns every non-zero component, without its degree. After a
// cancellation they come beside the error, and those not reached have no Poly.
func (c *coordinates) decodeAll(ctx context.Context, s reedmuller.Settings) ([]Component, error) {
	masks, _ := c.outputs.Size()
	a := analysis{coordinates: c, settings: s, deadline: time.Now().Add(s.TimeLimit), threads: run.Threads(ctx),
		components: make([]Component, masks)}
	for mask := 1; mask < masks; mask++ {
		a.components[mask].Mask = mask
		if weights := c.outputs.At(mask); weights.At(weights.Leading()) == 1 {
			a.leaders = append(a.leaders, mask)
		}
	}
	err := par.For(ctx, len(a.leaders), a.decode)
	if err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	return a.components[1:], err
}

// An analysis decodes one component of each set of multiples, its leader.
type analysis struct {
	*coordinates
	settings   reedmuller.Settings
	deadline   time.Time
	leaders    []int
	components []Component // by mask
	done       atomic.Int64
	threads    int
}

// decode fills in the multiples of the i-th leader.
func (a *analysis) decode(ctx context.Context, i int) error {
	mask, s := a.leaders[i], a.settings
	s.Seed = rng.Derive(s.Seed, uint64(mask))
	if s.TimeLimit > 0 {
		rounds := (len(a.leaders) - i + a.threads - 1) / a.threads
		if s.TimeLimit = time.Until(a.deadline) / time.Duration(rounds); s.TimeLimit <= 0 {
			return nil
		}
	}
	table, err := a.component(mask)
	if err != nil {
		return err
	}
	inner := ctx
	if len(a.leaders) > a.threads {
		inner = run.WithProgress(ctx, nil)
		run.Report(ctx, run.Progress{Stage: "components", Done: a.done.Load(), Total: int64(len(a.leaders))})
	}
	result, err := reedmuller.Decode(inner, table, s)
	if result.Poly == nil {
		return fmt.Errorf("component %d: %w", mask, err)
	}
	for c := 1; c < a.inputs.P(); c++ {
		multiple := &a.components[a.outputs.At(mask).Scale(c).Index()]
		multiple.Result = result
		multiple.Poly = result.Poly.Scale(c)
	}
	a.done.Add(1)
	return err
}

func summarize(all []Component) Report {
	r := Report{Optimal: true, LowerBound: all[0].LowerBound}
	for _, c := range all {
		r.Optimal, r.LowerBound = r.Optimal && c.Optimal, min(r.LowerBound, c.LowerBound)
		if c.Poly == nil {
			r.Missing++
			continue
		}
		if len(r.Components) == 0 || c.Distance < r.Distance {
			r.Distance = c.Distance
		}
		r.Components = append(r.Components, c)
	}
	return r
}
