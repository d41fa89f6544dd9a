package exact

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/par"
)

// A tree has the codewords as its leaves, in an order that depends on the table
// alone.
type tree interface {
	// walk declares the tree's forks to w, then goes through the tree depth
	// first. It leaves out only the subtrees that w does not enter or that
	// hold no codeword within w's radius, and offers w the codewords within it.
	walk(w *walker)
}

// minTasks is the number of subtrees into which the top of a tree is split.
const minTasks = 1024

// A traversal is one search of a tree by several walkers. Each walks the top of the
// tree by itself, and they share out the subtrees below, the tasks, which are
// numbered in order from 1. Of equally near codewords the first in the tree
// wins, whichever is found first, so the winner does not depend on timing.
type traversal struct {
	step    int
	leader  atomic.Int64 // distance<<32 | task of the best codeword; 0 once stopped
	claimed atomic.Int64 // the last task taken

	mu       sync.Mutex // guards the rest, and writes to leader
	distance int
	codeword []uint8
}

// newTraversal returns a traversal for codewords at distances limit-step, limit-2·step...
func newTraversal(limit, step int) *traversal {
	r := &traversal{step: step, distance: limit}
	r.leader.Store(int64(limit) << 32)
	return r
}

// run reports whether the whole tree was searched before ctx ended.
func (r *traversal) run(ctx context.Context, t tree, walkers int) bool {
	var stopped atomic.Bool
	release := context.AfterFunc(ctx, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		stopped.Store(true)
		r.leader.Store(0)
	})
	defer release()
	err := par.For(ctx, walkers, func(ctx context.Context, _ int) error {
		t.walk(&walker{traversal: r, ctx: ctx, tasks: 1, liveTasks: 1, path: []int64{0}})
		return nil
	})
	return err == nil && !stopped.Load()
}

// A walker is one goroutine's place in a traversal.
type walker struct {
	*traversal
	ctx              context.Context
	widths           []int64 // of the forks above the tasks
	tasks, liveTasks int64
	path             []int64 // path[d] numbers the present node among those at depth d
	task             int64
	forks            int
}

// fork declares the next fork on the way from the root to a leaf, of which at
// most live of the width branches are ever entered, and returns its depth.
func (w *walker) fork(width, live int) (depth int) {
	if w.liveTasks < minTasks {
		w.widths, w.path = append(w.widths, int64(width)), append(w.path, 0)
		w.tasks *= int64(width)
		w.liveTasks *= int64(live)
	}
	w.forks++
	return w.forks - 1
}

// radius returns the greatest distance at which a codeword from here on would
// take the lead. It never grows, and is negative once the traversal has stopped.
func (w *walker) radius() int {
	leader := w.leader.Load()
	if w.task < leader&(1<<32-1) {
		return int(leader >> 32)
	}
	return int(leader>>32) - w.step
}

// enter reports whether this walker is to search the given branch of the fork
// at the given depth. The branches of a fork must be tried in increasing order.
func (w *walker) enter(depth, branch int) bool {
	return depth >= len(w.widths) || w.enterTop(depth, branch)
}

func (w *walker) enterTop(depth, branch int) bool {
	w.path[depth+1] = w.path[depth]*w.widths[depth] + int64(branch)
	if depth+1 < len(w.widths) {
		return true
	}
	// Walkers meet the tasks in order, so each task before the last one
	// claimed has been claimed or ruled out.
	w.task = w.path[depth+1] + 1
	for last := w.claimed.Load(); last < w.task; last = w.claimed.Load() {
		if w.claimed.CompareAndSwap(last, w.task) {
			run.Report(w.ctx, run.Progress{Stage: "exact search", Done: w.task - 1, Total: w.tasks})
			return true
		}
	}
	return false
}

// offer keeps a copy of the codeword if it takes the lead.
func (w *walker) offer(distance int, codeword []uint8) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if key := int64(distance)<<32 | w.task; key < w.leader.Load() {
		w.distance, w.codeword = distance, slices.Clone(codeword)
		w.leader.Store(key)
	}
}

// A choice is a branch of a fork, with a lower bound on the distances below it.
// Choices sort by bound, then by label.
type choice uint64

func newChoice(bound, label int) choice { return choice(bound)<<32 | choice(label) }
func (c choice) bound() int             { return int(c >> 32) }
func (c choice) label() int             { return int(uint32(c)) }

// takeBestFirst follows the choices within the radius, the most promising first.
func (w *walker) takeBestFirst(depth int, choices []choice, follow func(choice)) {
	slices.Sort(choices)
	for rank, c := range choices {
		if c.bound() > w.radius() {
			return
		}
		if w.enter(depth, rank) {
			follow(c)
		}
	}
}
