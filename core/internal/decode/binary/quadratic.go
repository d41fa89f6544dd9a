package binary

import (
	"context"
	"math"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/internal/par"
)

// A path is a root folded along several directions, each time with a guess of
// the quadratic's affine derivative. True guesses concentrate the energy.
type path struct {
	parent     *path
	root       int
	dir        int
	derivative affine
	scaling    lanes.Scaling
	unit       float64 // an entry's worth in entries of the root
	gain       float64 // the energy that the folds have added to the root's
	table      table   // nil if there was no room to store it
}

// An extension is a candidate for a path, one fold on from its parent.
type extension struct {
	parent     int32
	dir        int
	derivative affine
	energy     float64 // of the fold before it is scaled, as its peak foretells
	gain       float64
}

// fold returns the path that e makes of p, which has m variables.
func (p *path) fold(m int, e extension) path {
	scaling := scanScaling(m-1, e.energy)
	return path{parent: p, root: p.root, dir: e.dir, derivative: e.derivative, scaling: scaling, unit: p.unit / scaling.Factor(), gain: e.gain}
}

// quadraticBeam is beam for degree 2: a beam of paths, down to five
// variables, where the best quadratic is found exactly. It rescales the roots.
func (s *searcher) quadraticBeam(roots []table, width float64, keep int) ([]answer, error) {
	m := roots[0].vars()
	paths := make([]path, len(roots))
	s.each(len(roots), len(roots[0]), func(i int) {
		scaling := scanScaling(m, float64(lanes.Energy(roots[i])))
		lanes.Rescale(roots[i], scaling)
		paths[i] = path{root: i, unit: 1 / scaling.Factor(), table: roots[i]}
	})
	s.spend(len(roots), len(roots[0]), foldCost)
	for depth := 0; m > lanes.Vars; {
		var folds int
		var err error
		if paths, folds, width, err = s.advance(paths, m, depth, width, keep); err != nil {
			return nil, err
		}
		m, depth = m-folds, depth+folds
		memory, err := s.store(paths, m)
		defer memory.release()
		if err != nil {
			return nil, err
		}
	}
	return s.complete(paths, len(roots[0]), keep), nil
}

// advance moves a beam on m variables on by one fold or two, and returns the
// width for its next level.
func (s *searcher) advance(paths []path, m, depth int, width float64, keep int) (_ []path, folds int, next float64, err error) {
	if depth == 0 && trianglesPay(m, width/float64(len(paths))) {
		next = width * triangleGrowth
		opened, err := s.openTriangles(paths, width, max(keep, beamSize(m-2, next)))
		if len(opened) > 0 || err != nil {
			return opened, 2, next, err
		}
	}
	next = nextWidth(m, depth, width)
	paths, err = s.extend(paths, m, scansEach(m, width, len(paths)), max(keep, beamSize(m-1, next)))
	return paths, 1, next, err
}

// store computes the tables of as many paths as there is room for, in the
// memory that it returns.
func (s *searcher) store(paths []path, m int) (*slab, error) {
	rows := 1 << (m - lanes.Vars)
	refolded := 0 // the rows of the unstored ancestors, which each path folds anew
	for i := range paths {
		for p, size := paths[i].parent, 2*rows; p.table == nil; p, size = p.parent, 2*size {
			refolded += size
		}
	}
	work := s.spend(1, refolded, refoldCost) + float64(len(paths))*foldCost.of(rows)
	paths = paths[:min(len(paths), max(1, storeRows/rows))]
	memory := borrow(len(paths) * rows)
	shares := s.workersFor(work, len(paths), rows)
	return memory, par.For(s.ctx, shares, func(_ context.Context, share int) error {
		for i := len(paths) * share / shares; i < len(paths)*(share+1)/shares; i++ {
			paths[i].table = s.workers[share].fold(memory.rows[i*rows:][:rows], &paths[i])
		}
		return nil
	})
}

// A worker is the memory that one thread scans with.
type worker struct {
	signs codeword
	best  shortlist[extension]
}

// signsOf tabulates a, in memory that the next call reuses.
func (w *worker) signsOf(a affine, rows int) codeword {
	if len(w.signs) < rows {
		w.signs = make(codeword, rows)
	}
	return a.tabulate(w.signs[:rows])
}

// fold computes the table of p in dst.
func (w *worker) fold(dst table, p *path) table {
	from := p.parent.table
	if from == nil {
		memory := borrow(2 * len(dst))
		defer memory.release()
		from = w.fold(memory.cut(2*len(dst)), p.parent)
	}
	lanes.Fold(dst, from, p.dir, w.signsOf(p.derivative, len(dst)), p.scaling)
	return dst
}

// A level is one step of the beam: a number of scans of each path.
type level struct {
	paths []path
	vars  int
	scans int
	seed  uint64
}

// extend scans paths on m variables, and returns their best extensions in order.
func (s *searcher) extend(paths []path, m, scans, room int) ([]path, error) {
	l, total := level{paths, m, scans, s.random.Uint64()}, len(paths)*scans
	s.spend(len(paths), 1<<(m-lanes.Vars), pathCost)
	shares := s.workersFor(s.spend(total, scanRows(m), scanCost(m)), total, scanRows(m))
	err := par.For(s.ctx, shares, func(ctx context.Context, i int) error {
		s.workers[i].best.reset(room)
		return s.workers[i].scan(ctx, s, l, total*i/shares, total*(i+1)/shares)
	})
	if err != nil {
		return nil, err
	}
	best := &s.workers[0].best
	for _, w := range s.workers[1:shares] {
		best.merge(&w.best)
	}
	if len(best.heap) == 0 { // every spectrum vanished, so any fold will do
		*best.offer(0, 0) = extension{dir: lanes.Width, energy: 2 * scanEnergy(m), gain: paths[0].gain}
	}
	next := make([]path, len(best.heap))
	for i, e := range best.drain() {
		next[i] = paths[e.parent].fold(m, e)
	}
	return next, nil
}

// scan does the scans of l with numbers from first to last-1.
func (w *worker) scan(ctx context.Context, owner *searcher, l level, first, last int) error {
	memory := borrow(scanRows(l.vars))
	defer memory.release()
	s := scanner{searcher: owner, vars: l.vars, spectra: memory.cut(scanRows(l.vars))}
	for i := first / l.scans; i*l.scans < last; i++ {
		if err := w.scanPath(ctx, &s, l, i, max(first, i*l.scans), min(last, (i+1)*l.scans)); err != nil {
			return err
		}
	}
	return nil
}

// scanPath does the scans of path i with numbers from first to last-1, and
// offers the extensions to the worker's shortlist.
func (w *worker) scanPath(ctx context.Context, s *scanner, l level, i, first, last int) error {
	p, rows := &l.paths[i], 1<<(l.vars-lanes.Vars)
	y := p.table
	if y == nil {
		memory := borrow(rows)
		defer memory.release()
		y = w.fold(memory.cut(rows), p)
	}
	energy, rise := float64(lanes.Energy(y)), 2*s.peakUnit(l.vars)
	worth := rise * p.unit * p.unit
	directions := newTour(l.vars, scanDirections(l.vars), l.seed+uint64(i))
	for j := first; j < last; j++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		dir := directions.at(j)
		s.derive(y, dir)
		floor := max(0, min((w.best.bar()-p.gain)/worth-1, math.MaxInt16))
		s.eachPeak(int16(floor), lanes.MaxColumns, func(top peak) {
			gain := p.gain + float64(worth*float64(top.height))
			serial := (j*(1+len(s.spectra)/lanes.MaxColumns)+top.column/lanes.MaxColumns)*lanes.Width + top.lane
			if next := w.best.offer(gain, serial); next != nil {
				*next = extension{parent: int32(i), energy: energy + float64(rise*float64(top.height+1)), gain: gain}
				next.dir, next.derivative = s.locate(top, dir)
			}
		})
	}
	return nil
}

// complete decodes paths on five variables, and returns up to keep different
// answers of so many rows, the best first.
func (s *searcher) complete(paths []path, rows, keep int) []answer {
	var fits [lanes.Forms]uint16
	var best shortlist[*path]
	best.reset(2 * keep)
	for i := range paths {
		p := &paths[i]
		if place := best.offer(p.unit*float64(lanes.FitForms(&fits, &p.table[0])), i); place != nil {
			*place = p
		}
	}
	s.spend(len(paths), 1, leafCost)
	var answers []answer
	for _, p := range best.drain() {
		if len(answers) == keep {
			break
		}
		row, _ := fitQuadratic(&p.table[0])
		c := append(make(codeword, 0, rows), row)
		for ; p.parent != nil; p = p.parent {
			c = unfold(c, s.workers[0].signsOf(p.derivative, len(c)), p.dir)
		}
		s.spend(1, len(c), answerCost)
		answers = appendNew(answers, answer{p.root, c})
	}
	return answers
}
