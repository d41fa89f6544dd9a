package binary

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A searcher runs beam searches, and counts their work.
type searcher struct {
	ctx     context.Context
	random  *rand.Rand
	workers []*worker
	spent   float64
	onScan  func(rows int) // set for a faint word
}

func (s *searcher) isFaint() bool { return s.onScan != nil }

func newSearcher(ctx context.Context, seed uint64) *searcher {
	return &searcher{ctx: ctx, random: rng.New(seed), workers: []*worker{{}}}
}

// spend counts and returns the work of so many steps on tables of so many rows.
func (s *searcher) spend(steps, rows int, c cost) float64 {
	work := float64(float64(steps) * c.of(rows))
	s.spent += work
	return work
}

// workersFor returns the number of workers that should share some work of so many
// tasks, each needing a few tables of so many rows.
func (s *searcher) workersFor(work float64, tasks, rows int) int {
	if work < 2*leastShare {
		return 1
	}
	room := scratchRows / rows
	if s.isFaint() {
		room = max(room, faintWorkers)
	}
	n := max(1, min(par.Threads(s.ctx), tasks, int(work/leastShare), room))
	for len(s.workers) < n {
		s.workers = append(s.workers, &worker{})
	}
	return n
}

// each runs independent tasks on tables of so many rows, on all threads if
// the tables are large. The next step notices a cancelled context.
func (s *searcher) each(tasks, rows int, task func(i int)) {
	if tasks*rows < minSharedRows {
		for i := range tasks {
			task(i)
		}
		return
	}
	_ = par.For(context.WithoutCancel(s.ctx), tasks, func(_ context.Context, i int) error {
		task(i)
		return nil
	})
}

// minSharedRows is the least number of rows that is worth a second thread.
const minSharedRows = 1 << 14

// An answer is a codeword for one of the roots of a search.
type answer struct {
	root     int
	codeword codeword
}

func appendNew(answers []answer, a answer) []answer {
	if slices.ContainsFunc(answers, func(b answer) bool { return a.root == b.root && slices.Equal(a.codeword, b.codeword) }) {
		return answers
	}
	return append(answers, a)
}

// A branch is a root folded along several directions, each time with a guess of
// the codeword's derivative.
type branch struct {
	parent     *branch
	root       int
	dir        int
	derivative codeword
	table      table
	rms        float64 // of the table
}

// derive sets dst to the soft derivative of b's table. The product is the better
// estimate in heavy noise, which only a large table can bear; it also needs
// entries large enough to leave it some bits.
func (b *branch) derive(dst table, dir, degree int) {
	if bearsHeavyNoise, keepsBits := b.table.vars() >= degree+10, b.rms >= 1024; bearsHeavyNoise && keepsBits {
		lanes.Product(dst, b.table, dir)
	} else {
		lanes.MinSum(dst, b.table, dir)
	}
}

// beam decodes tables of one size to a degree of at least 2, and returns from
// 1 to keep answers, the best first. The roots compete for the work, which is
// about that of width spectra of the smallest derivatives. At degree 2 it
// rescales them.
func (s *searcher) beam(roots []table, degree int, width float64, keep int) ([]answer, error) {
	if degree == 2 {
		return s.quadraticBeam(roots, width, keep)
	}
	branches := make([]branch, len(roots))
	for i, y := range roots {
		branches[i] = branch{root: i, table: y, rms: y.rms()}
	}
	previous := borrow(0)
	defer func() { previous.release() }()
	for m := roots[0].vars(); m > degree+2; m-- {
		next := nextBranchWidth(width)
		guesses, err := s.guess(branches, degree, width, max(keep, branchCount(m-1, degree, next)))
		if err != nil {
			return nil, err
		}
		rows := 1 << (m - 1 - lanes.Vars)
		memory := borrow(len(guesses) * rows)
		branches = s.foldBranches(guesses, memory, rows)
		previous.release()
		previous, width = memory, next
	}
	return s.completeBranches(branches, len(roots[0]), degree, keep), nil
}

// guess decodes derivatives of the branches, and returns the branches that the
// best results lead to, without their tables.
func (s *searcher) guess(branches []branch, degree int, width float64, keep int) ([]branch, error) {
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	m, rows := branches[0].table.vars(), len(branches[0].table)/2
	count := min(derivativeCount(m, degree, width), len(branches)*(1<<m-lanes.Width))
	memory, seed := borrow(count*rows), s.random.Uint64()
	defer memory.release()
	derivatives, origins := make([]table, count), make([]branch, count)
	for i := range derivatives {
		j := i % len(branches)
		b := &branches[j]
		origins[i] = branch{parent: b, root: b.root, dir: newTour(m, 1, seed+uint64(j)).at(i / len(branches))}
		derivatives[i] = memory.cut(rows)
	}
	s.each(count, rows, func(i int) { origins[i].parent.derive(derivatives[i], origins[i].dir, degree) })
	s.spend(count, rows, foldCost)
	answers, err := s.beam(derivatives, degree-1, width, keep)
	guesses := make([]branch, len(answers))
	for i, a := range answers {
		guesses[i] = origins[a.root]
		guesses[i].derivative = a.codeword
	}
	return guesses, err
}

// foldBranches computes the branches' tables, and ranks them. A table's
// log-likelihood follows its energy in heavy noise and its mass in light noise.
func (s *searcher) foldBranches(branches []branch, memory *slab, rows int) []branch {
	var best shortlist[branch]
	best.reset(len(branches))
	for i := range branches {
		branches[i].table = memory.cut(rows)
	}
	merits := make([]float64, len(branches))
	s.each(len(branches), rows, func(i int) {
		b := &branches[i]
		lanes.Fold(b.table, b.parent.table, b.dir, b.derivative, halve)
		b.rms = b.table.rms()
		merits[i] = b.rms + float64(lanes.Mass(b.table))/float64(b.table.size())
	})
	for i, b := range branches {
		*best.offer(merits[i], i) = b
	}
	s.spend(len(branches), rows, pathCost)
	return best.drain()
}

// completeBranches decodes branches exactly, on at most degree+2 variables, and
// unfolds the best to their roots' number of rows.
func (s *searcher) completeBranches(branches []branch, rows, degree, keep int) []answer {
	var best shortlist[branch]
	best.reset(keep)
	for i, b := range branches {
		c, score := fitHighRate(b.table, degree)
		if place := best.offer(float64(score), i); place != nil {
			*place = branch{parent: &branches[i], derivative: c}
		}
	}
	s.spend(len(branches), len(branches[0].table), highRateCost)
	var answers []answer
	for _, leaf := range best.drain() {
		b, c := leaf.parent, append(make(codeword, 0, rows), leaf.derivative...)
		for ; b.parent != nil; b = b.parent {
			c = unfold(c, b.derivative, b.dir)
		}
		answers = appendNew(answers, answer{b.root, c})
	}
	return answers
}

// A tour visits the directions from lanes.Width up, that are multiples of some
// step, in a random order without repeats.
type tour struct{ step, count, start, stride int }

// tourStrides are primes that divide no tour's count, so each stride is coprime to it.
var tourStrides = [...]uint64{2654435761, 2246822519, 3266489917, 668265263, 374761393, 1000000007, 998244353, 2147483647}

func newTour(m, step int, seed uint64) tour {
	hash, count := rng.Derive(seed), uint64(1<<m-lanes.Width)/uint64(step)
	return tour{step, int(count), int(hash >> 8 % count), int(tourStrides[hash%uint64(len(tourStrides))] % count)}
}

func (t tour) at(i int) int {
	return lanes.Width + t.step*int((int64(t.start)+int64(i)*int64(t.stride))%int64(t.count))
}
