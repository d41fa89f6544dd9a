package exact

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cubicgl/cubicgl/core/run"
)

// memoryLimit bounds, in bytes, the working memory of all walkers together.
const memoryLimit = 2 << 30

// maxSmallPrime is the largest p at which a tree prunes well near its root.
const maxSmallPrime = 7

// A proof narrows the interval from LowerBound to Distance.
type proof struct {
	Problem
	Result
	tableDegree int
	step        int // every distance is congruent to Distance modulo step
	tree        tree
	walkers     int
}

// newProof starts from a codeword, with the bounds that need no search.
func newProof(problem Problem, start []uint8) *proof {
	pr := &proof{Problem: problem, step: 1}
	switch {
	case pr.Degree >= pr.N*(pr.P-1):
		start = slices.Clone(pr.Values)
	case pr.Degree == 0:
		start = commonest(pr.P, pr.Values)
	case start == nil:
		start = make([]uint8, len(pr.Values))
	}
	pr.Codeword, pr.Distance = start, distance(start, pr.Values)
	if pr.Degree == 0 {
		pr.LowerBound = pr.Distance
	}
	pr.atLeast(TriangleBound(pr.P, pr.N, pr.Degree, pr.Distance))
	return pr
}

// commonest returns the constant table nearest to values.
func commonest(p int, values []uint8) []uint8 {
	counts := make([]int, p)
	for _, v := range values {
		counts[v]++
	}
	return slices.Repeat([]uint8{uint8(slices.Index(counts, slices.Max(counts)))}, len(values))
}

func (pr *proof) complete() bool { return pr.LowerBound == pr.Distance }

// atLeast records that no codeword but the present one is nearer than bound.
func (pr *proof) atLeast(bound int) {
	steps := max(pr.Distance-max(bound, pr.LowerBound), 0) / pr.step
	pr.LowerBound = pr.Distance - steps*pr.step
}

// prepare analyses the table and chooses the search tree.
func (pr *proof) prepare(ctx context.Context) error {
	var bytes float64
	if pr.P == 2 {
		bytes = plotkinTreeBytes(pr.N, pr.Degree)
	} else {
		bytes = sliceTreeBytes(pr.P, pr.N, pr.Degree)
	}
	if bytes > memoryLimit {
		return fmt.Errorf("%w for degree %d on F_%d^%d at distance %d: it needs more than %d GiB of memory",
			ErrOutOfReach, pr.Degree, pr.P, pr.N, pr.Distance, memoryLimit>>30)
	}
	pr.walkers = min(run.Threads(ctx), int(memoryLimit/bytes))

	coefficients, err := differences(ctx, pr.P, pr.Values)
	if err != nil {
		return err
	}
	pr.tableDegree = degreeOf(pr.P, coefficients)
	if pr.tableDegree <= pr.Degree {
		pr.Result = Result{Codeword: slices.Clone(pr.Values)}
		return nil
	}
	pr.step = distanceStep(pr.P, pr.N, pr.tableDegree)
	pr.atLeast(1)
	switch {
	case pr.P != 2:
		pr.tree = sliceTree{pr.Problem}
	case pr.Degree == 2 && pr.N <= maxQuadraticVariables:
		pr.tree = newQuadraticTree(pr.Problem, coefficients, pr.tableDegree)
	default:
		pr.tree = plotkinTree{pr.Problem}
	}
	return nil
}

// search completes the proof, unless ctx ends first. For small p it begins
// within half the minimum distance, where the tree hardly branches, so that a
// poor start costs nothing there. For large p that would double the work.
func (pr *proof) search(ctx context.Context) {
	if pr.P > maxSmallPrime || pr.searchBelow(ctx, (MinDistance(pr.P, pr.N, pr.Degree)+1)/2) {
		pr.searchBelow(ctx, pr.Distance)
	}
}

func (pr *proof) searchUntil(ctx context.Context, deadline time.Time) {
	ctx, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	pr.search(ctx)
}

// searchBelow looks for the nearest codeword at a distance below limit, and
// reports whether it saw the whole tree.
func (pr *proof) searchBelow(ctx context.Context, limit int) bool {
	limit = pr.Distance - max(pr.Distance-limit, 0)/pr.step*pr.step
	if limit <= pr.LowerBound {
		return true
	}
	r := newTraversal(limit, pr.step)
	finished := r.run(ctx, pr.tree, pr.walkers)
	if r.codeword != nil {
		pr.Codeword, pr.Distance = r.codeword, r.distance
	}
	if finished {
		pr.atLeast(r.distance)
	}
	return finished
}

// raiseBound spends the time until the deadline on the lower bound. The cost of
// a search rises steeply with its radius, so bisection on the radius comes near
// the most that the time allows.
func (pr *proof) raiseBound(ctx context.Context, deadline time.Time) {
	within := func(share time.Duration, work func(context.Context)) {
		ctx, cancel := context.WithTimeout(ctx, time.Until(deadline)/share)
		defer cancel()
		work(ctx)
	}
	if pr.P == 2 && pr.Degree == 2 && pr.N <= maxDerivativeVariables && !pr.complete() {
		within(2, func(ctx context.Context) { pr.atLeast(derivativeBound(ctx, pr.Values)) })
	}
	tooSlow := pr.Distance
	for !pr.complete() && ctx.Err() == nil && time.Now().Before(deadline) {
		limit, share := (pr.LowerBound+tooSlow)/2, time.Duration(4)
		if limit < pr.LowerBound+pr.step {
			limit, share = pr.LowerBound+pr.step, 1
		}
		within(share, func(ctx context.Context) {
			if !pr.searchBelow(ctx, limit) {
				tooSlow = limit
			}
		})
	}
}
