// Package exact finds the polynomial of a given degree that is provably nearest
// to a table over F_p in Hamming distance, by branch and bound.
//
// A table has one byte an entry, and entry i is the value at the point whose
// coordinates are the base-p digits of i, least significant first. There are
// three search trees: quadraticTree for degree 2 over F_2, plotkinTree for the
// other degrees over F_2, and sliceTree for odd p.
package exact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"
)

// A Problem asks for the nearest polynomial of at most the given degree to a
// table of P^N values below the prime P.
type Problem struct {
	P, N   int
	Degree int
	Values []uint8
}

// Settings steer the search.
type Settings struct {
	// Start is the table of a polynomial of the problem's degree, which is
	// returned unless another is strictly nearer. Nil means zero.
	Start []uint8

	// Deadline, unless it is zero, ends the search. The last quarter of the
	// time is spent on the lower bound.
	Deadline time.Time

	// Improve, if not nil, is given a quarter of the time until the deadline
	// once a search of unreachable size has failed. It returns a codeword, which
	// is kept if it is nearer, by the time that its context ends.
	Improve func(context.Context) []uint8
}

// Result is the nearest codeword found. It is proved nearest when LowerBound
// equals Distance.
type Result struct {
	Codeword   []uint8
	Distance   int
	LowerBound int // no codeword is nearer than this
}

// ErrOutOfReach is wrapped by the error for a search that would not end in
// reasonable time and has no deadline, or that would not fit in memory.
var ErrOutOfReach = errors.New("an exact search is out of reach")

const (
	// trial is how long a problem of unreachable size may run without a
	// deadline: a word near a codeword is quick at any size.
	trial = time.Second

	// grace is the time spent on the lower bound after a cancellation.
	grace = 300 * time.Millisecond
)

// Nearest searches on run.Threads(ctx) goroutines. A search that runs to its end
// gives the same codeword on any number of them.
//
// At the deadline it returns the best codeword so far and a proved lower bound.
// It returns these too, beside the error, when ctx is cancelled or the problem
// is out of reach.
func Nearest(ctx context.Context, problem Problem, s Settings) (Result, error) {
	pr := newProof(problem, s.Start)
	if pr.complete() {
		return pr.Result, nil
	}
	graced, cancel := withGrace(ctx)
	defer cancel()
	if err := pr.prepare(graced); err != nil {
		return pr.Result, cmp.Or(ctx.Err(), err)
	}
	switch {
	case !s.Deadline.IsZero():
		pr.searchByDeadline(ctx, s)
	case pr.withinReach():
		pr.search(ctx)
	default:
		pr.searchUntil(ctx, time.Now().Add(trial))
	}
	if pr.complete() {
		return pr.Result, nil
	}
	if ctx.Err() != nil {
		pr.raiseBound(graced, time.Now().Add(grace))
		return pr.Result, ctx.Err()
	}
	if s.Deadline.IsZero() {
		return pr.Result, fmt.Errorf("%w for degree %d on F_%d^%d at distance %d: set a time limit to get the best polynomial found in that time and a proved lower bound",
			ErrOutOfReach, problem.Degree, problem.P, problem.N, pr.Distance)
	}
	return pr.Result, nil
}

// withGrace returns a context that ends a grace period after ctx.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	release := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return later, func() {
		release()
		cancel()
	}
}

func (pr *proof) searchByDeadline(ctx context.Context, s Settings) {
	quarter := time.Until(s.Deadline) / 4
	if s.Improve == nil || pr.withinReach() {
		pr.searchUntil(ctx, s.Deadline.Add(-quarter))
	} else if pr.searchUntil(ctx, s.Deadline.Add(-2*quarter)); !pr.complete() {
		ctx, cancel := context.WithDeadline(ctx, s.Deadline.Add(-quarter))
		defer cancel()
		codeword := s.Improve(ctx)
		if d := distance(codeword, pr.Values); d < pr.Distance {
			pr.Codeword, pr.Distance = codeword, d
		}
	}
	pr.raiseBound(ctx, s.Deadline)
}
