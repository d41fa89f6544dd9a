package stabilizer

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"sync/atomic"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// A tree is a branch and bound search over every basis of stabilizer states.
//
// A node at depth k has chosen a basis for the first k qubits, and keeps the
// computational one on the rest. Its children are itself, and the 2^(k+1) gates whose
// shift has the top bit k. So there are Π(2^k + 1) leaves, which is each basis once.
//
// At depth k the amplitudes fall into blocks of 2^k. A gate of that depth mixes two
// blocks, pair by pair, and gives no amplitude more energy than its pair had. Hence
// the sum over the blocks of their greatest energy never grows on the way down: it
// bounds the fidelity of all the states beneath, and at a leaf it is the best of them.
type tree struct {
	levels []level // by depth, from 0 to n
	path   []gate
	best   candidate
}

// A level is the storage of one depth.
type level struct {
	amplitudes []complex128
	peaks      []float64 // the greatest energy in each block
	bounds     []float64 // of each child
	pair       []float64 // what one pair of blocks adds to bounds
	low, high  []nearPeak
}

// A nearPeak is an amplitude of nearly the greatest energy in its block.
type nearPeak struct {
	at        int
	amplitude complex128
	energy    float64
}

func newTree(state []complex128, best candidate) *tree {
	t := &tree{levels: make([]level, qubitSpace(state).N()+1), best: best}
	t.levels[0].amplitudes = state
	return t
}

// children returns the bound of each child of the node at this depth, or nil if it
// cannot beat the best. Child 2s + i is the gate of shift 2^depth + s, imaginary if
// i is 1, and the last child is the node itself. A bound that cannot beat the best
// may come out too low.
func (t *tree) children(depth int) []float64 {
	l, size := &t.levels[depth], 1<<depth
	if l.bounds == nil {
		l.peaks, l.bounds, l.pair = make([]float64, len(l.amplitudes)/size), make([]float64, 2*size+1), make([]float64, 2*size)
	}
	slack := -t.bar()
	for i := range l.peaks {
		l.peaks[i] = greatestEnergy(l.amplitudes[i*size:][:size])
		slack += l.peaks[i]
	}
	if slack <= 0 {
		return nil
	}
	clear(l.bounds)
	for i := 0; i < len(l.peaks); i += 2 {
		l.joinBlocks(i, size, slack)
		for child, energy := range l.pair {
			l.bounds[child] += energy
		}
		l.bounds[2*size] += max(l.peaks[i], l.peaks[i+1])
	}
	return l.bounds
}

// bar is the fidelity that a state must pass to beat the best.
func (t *tree) bar() float64 { return t.best.fidelity * (1 + tolerance) }

func greatestEnergy(block []complex128) (most float64) {
	for _, z := range block {
		most = greater(most, phasor.Energy(z))
	}
	return most
}

// joinBlocks sets l.pair to the greatest energy that each gate makes from blocks i
// and i+1. It skips two amplitudes that fall so short of their blocks' peaks as to use
// up the slack between the node's bound and the bar. Deep in the tree few are left.
func (l *level) joinBlocks(i, size int, slack float64) {
	l.low = nearPeaks(l.low[:0], l.amplitudes[i*size:][:size], l.peaks[i]-slack)
	l.high = nearPeaks(l.high[:0], l.amplitudes[(i+1)*size:][:size], l.peaks[i+1]-slack)
	clear(l.pair)
	for _, a := range l.low {
		floor := l.peaks[i] + l.peaks[i+1] - slack - a.energy
		for _, b := range l.high {
			if b.energy <= floor {
				continue
			}
			// This is joinedEnergy, which is too large to be inlined.
			mean, cross := (a.energy+b.energy)/2, a.amplitude*cmplx.Conj(b.amplitude)
			child := l.pair[2*(a.at^b.at):][:2]
			child[0], child[1] = greater(child[0], mean+math.Abs(real(cross))), greater(child[1], mean+math.Abs(imag(cross)))
		}
	}
}

// nearPeaks appends the amplitudes whose energy is above the floor.
func nearPeaks(list []nearPeak, block []complex128, floor float64) []nearPeak {
	for u, z := range block {
		if e := phasor.Energy(z); e > floor {
			list = append(list, nearPeak{u, z, e})
		}
	}
	return list
}

// greater is max for numbers that are not negative, whose bits are in the same order.
// It is quicker, since it neither branches nor minds NaN.
func greater(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// descend sets up a child of the node at this depth, and adds its gate to the path.
func (t *tree) descend(depth, child int) {
	from, to := t.levels[depth].amplitudes, &t.levels[depth+1]
	if to.amplitudes == nil {
		to.amplitudes = make([]complex128, len(from))
	}
	if child == 2<<depth {
		copy(to.amplitudes, from)
		return
	}
	g := gate{1<<depth + child/2, child%2 == 1}
	g.apply(to.amplitudes, from)
	t.path = append(t.path, g)
}

// visit searches beneath the node at this depth.
func (t *tree) visit(ctx context.Context, depth int) error {
	if depth == len(t.levels)-1 {
		leaf := view{t.path, t.levels[depth].amplitudes}
		if c := leaf.candidate(largest(leaf.amplitudes)); c.beats(t.best) {
			t.best = c
		}
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	gates := len(t.path)
	for child, bound := range t.children(depth) {
		if bound > t.bar() {
			t.descend(depth, child)
			if err := t.visit(ctx, depth+1); err != nil {
				return err
			}
			t.path = t.path[:gates]
		}
	}
	return nil
}

// prove returns the nearest stabilizer state, which is start unless another beats
// it. If ctx ends, it returns the best so far beside the error.
//
// Each node at taskDepth is a task. They do not tell each other of better states,
// which are rare, so that the answer does not depend on the threads.
func prove(ctx context.Context, state []complex128, start candidate) (candidate, error) {
	const taskDepth = 4
	depth, tasks := min(qubitSpace(state).N()/2, taskDepth), 1
	for k := range depth {
		tasks *= 2<<k + 1
	}
	ctx = run.WithThreads(ctx, min(run.Threads(ctx), max(batchEntries/(8*len(state)), 1)))
	found := make([]candidate, tasks)
	var done atomic.Int64
	err := par.For(ctx, tasks, func(ctx context.Context, task int) error {
		t := newTree(state, start)
		defer func() {
			found[task] = t.best
			run.Report(ctx, run.Progress{Stage: "proving", Done: done.Add(1), Total: int64(tasks)})
		}()
		for k, rest := 0, task; k < depth; k, rest = k+1, rest/(2<<k+1) {
			child := rest % (2<<k + 1)
			if bounds := t.children(k); bounds == nil || bounds[child] <= t.bar() {
				return nil
			}
			t.descend(k, child)
		}
		return t.visit(ctx, depth)
	})
	for _, c := range found {
		if c.beats(start) {
			start = c
		}
	}
	return start, err
}

// proofSeconds estimates the time of prove on one core, by Knuth's method: along a
// random path, the product of the numbers of live children estimates each depth's
// nodes. It stops at once on passing the limit.
func proofSeconds(ctx context.Context, state []complex128, start candidate, limit float64, r *rand.Rand) (seconds float64) {
	const paths, secondsPerAmplitude = 32, 2e-8
	t := newTree(state, start)
	for range paths {
		t.path = t.path[:0]
		for depth, nodes := 0, 1.0; depth < len(t.levels)-1 && ctx.Err() == nil; depth++ {
			if seconds += nodes * float64(len(state)) * secondsPerAmplitude / paths; seconds > limit {
				return seconds
			}
			var live []int
			for child, bound := range t.children(depth) {
				if bound > t.bar() {
					live = append(live, child)
				}
			}
			if live == nil {
				break
			}
			nodes *= float64(len(live))
			t.descend(depth, live[r.IntN(len(live))])
		}
	}
	return seconds
}
