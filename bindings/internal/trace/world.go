package trace

import (
	"slices"

	"github.com/cubicgl/cubicgl/internal/batch"
)

// A world is one way through the function: the points that take it, and the contents of the tables there.
type world struct {
	path *path
	log  *change
}

// A path is a set of points: those of its parent at which a condition holds.
// Points that have been declined may be counted in or not.
type path struct {
	parent    *path
	cond, all *batch.Node
	depth     int
	left      bool // by some of its points, for a path that does not descend from it
}

func (t *tracer) narrowed(p *path, cond *batch.Node) *path {
	return &path{parent: p, cond: cond, all: t.g.And(p.all, cond), depth: p.depth + 1}
}

// within returns a condition that picks p out of an ancestor.
func (p *path) within(ancestor *path) *batch.Node {
	if p.parent == ancestor {
		return p.cond
	}
	return p.all
}

func (p *path) descendsFrom(ancestor *path) bool {
	for p.depth > ancestor.depth {
		p = p.parent
	}
	return p == ancestor
}

// settled returns a condition as a constant, if one of the last few branches was on it.
func (t *tracer) settled(cond *batch.Node) *batch.Node {
	const searched = 16
	if _, isConstant := cond.Constant(); isConstant {
		return cond
	}
	opposite := t.g.Not(cond)
	for p := t.path; p.parent != nil && p.depth > t.path.depth-searched; p = p.parent {
		if p.cond == cond || p.cond == opposite {
			return t.g.Bool(p.cond == cond)
		}
	}
	return cond
}

// A change is a write to a cell, or the making of a table. Tables hold the
// contents of one world at a time, and the tree of changes leads to the others.
type change struct {
	before   *change
	depth    int
	cell     *cell
	old, new value
	made     *table
}

func (c *change) height() int {
	if c == nil {
		return 0
	}
	return c.depth
}

func (t *tracer) record(c change) {
	if t.forks == 0 {
		t.log = nil // there is no other world to go to
		return
	}
	entry := c
	entry.before, entry.depth = t.log, t.log.height()+1
	t.log = &entry
}

func (t *tracer) write(c *cell, v value) {
	t.record(change{cell: c, old: c.value, new: v})
	c.set(v)
}

// diverged returns the changes on each side since the two logs parted, latest first, and the log until then.
func (t *tracer) diverged(a, b *change) (onlyA, onlyB []*change, common *change) {
	for a != b {
		if a.height() > b.height() {
			onlyA, a = append(onlyA, a), a.before
		} else {
			onlyB, b = append(onlyB, b), b.before
		}
	}
	t.spend(len(onlyA) + len(onlyB))
	return onlyA, onlyB, a
}

// enter makes w the present world.
func (t *tracer) enter(w world) {
	undone, redone, _ := t.diverged(t.log, w.log)
	for _, c := range undone {
		if c.cell != nil {
			c.cell.set(c.old)
		}
	}
	for _, c := range slices.Backward(redone) {
		if c.cell != nil {
			c.cell.set(c.new)
		}
	}
	t.world = w
}

// join enters the union of two worlds, and returns a condition that holds in a and not in b.
// The others are the paths that still have to be joined to them.
func (t *tracer) join(a, b world, others []*path) *batch.Node {
	p, q := a.path, b.path
	for p != q {
		if p.depth > q.depth {
			p.left, p = true, p.parent
		} else {
			q.left, q = true, q.parent
		}
		t.spend(1)
	}
	inA, inB := a.path.within(p), b.path.within(p)
	if p.left || slices.ContainsFunc(others, func(other *path) bool { return other.descendsFrom(p) }) {
		p = t.narrowed(p, t.g.Or(inA, inB))
	}
	if a.path.depth > b.path.depth {
		inA = t.g.Not(inB) // the simpler of the two
	}
	t.joinTables(inA, a.log, b.log)
	t.path = p
	return inA
}

// joinTables gives each cell its value after a where inA holds, and that after b elsewhere.
func (t *tracer) joinTables(inA *batch.Node, a, b *change) {
	onlyA, onlyB, common := t.diverged(a, b)
	t.enter(world{t.path, common})
	var cells []*cell
	latest, madeIn := map[*cell][2]value{}, map[*table][2]bool{}
	for side, changes := range [][]*change{onlyA, onlyB} {
		for _, c := range slices.Backward(changes) {
			if c.made != nil {
				sides, known := madeIn[c.made]
				if !known {
					t.record(change{made: c.made})
				}
				sides[side] = true
				madeIn[c.made] = sides
				continue
			}
			values, known := latest[c.cell]
			if !known {
				values, cells = [2]value{c.cell.value, c.cell.value}, append(cells, c.cell)
			}
			values[side] = c.new
			latest[c.cell] = values
		}
	}
	for _, c := range cells {
		// A table that one side made is unseen by the other. Both may have it from an earlier join.
		switch values := latest[c]; madeIn[c.table] {
		case [2]bool{true, false}:
			t.write(c, values[0])
		case [2]bool{false, true}:
			t.write(c, values[1])
		default:
			t.write(c, t.merge(inA, values[0], values[1]))
		}
	}
}

// isMixed reports whether the type or identity of v depends on the point.
func isMixed(v value) bool {
	switch v := v.(type) {
	case *choice, lost:
		return true
	case word:
		return !v.isLarge
	}
	return false
}

// split does something to each option of a mixed value, on a way of its own, and merges the results.
func (t *tracer) split(v value, do func(value) []value) (merged []value) {
	start, at := t.world, t.at
	done, survived := start.log, false
	t.forks++
	for _, o := range t.cases(v) {
		t.enter(start)
		if t.settled(o.when).Is(0) {
			continue
		}
		t.path, t.at = t.narrowed(start.path, o.when), at
		var results []value
		if !t.attempt(func() { results = do(o.value) }) {
			continue
		}
		if survived {
			t.joinTables(o.when, t.log, done)
			results = t.mergeLists(o.when, results, merged)
		}
		done, merged, survived = t.log, results, true
	}
	t.enter(world{start.path, done})
	if t.forks--; !survived {
		t.fail()
	}
	return merged
}

// splitOne is split for a single result.
func (t *tracer) splitOne(v value, do func(value) value) value {
	return t.split(v, func(v value) []value { return []value{do(v)} })[0]
}

func (t *tracer) cases(v value) []option {
	if w, ok := v.(word); ok {
		return t.smallOrLarge(w)
	}
	return t.optionsOf(t.usable(v))
}
