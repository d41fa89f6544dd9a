package lift

import (
	"cmp"
	"context"
	"math"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// A polynomial of degree 1 or 2 is lifted in blocks: sets of coefficients that
// are the only unknowns on some family of points, and enter linearly there, so
// that one Fourier transform of the answers scores every candidate.
//
// The first variables are the anchor. Every point has a random anchor, which
// makes it fresh, and makes all blocks break a tie the same way. The other
// variables fall into chunks. At degree 1 a block is a chunk's coefficients.
// At degree 2 each new variable u has a row of blocks, on points with x_u = 1.
type blockKind int

const (
	// headBlock is the products of u with the anchor, and over F_2 u itself.
	headBlock blockKind = iota
	// squareBlock is, for odd p, the coefficients of u and of its square.
	squareBlock
	// chunkBlock is the products of u with a chunk, or the part of it before u.
	chunkBlock
)

// noRow is the u of a block at degree 1.
const noRow = -1

// wavefront runs every block whose inputs are known, a round at a time, so that
// the oracle gets large batches.
type wavefront struct {
	lifter
	g        *oracle.Oracle
	poly     *densePoly
	first    int     // the first unknown variable
	anchor   int     // the number of anchor variables
	anchors  []int32 // their values, by table index, in random order
	lead     float64 // the log-odds at which a block is settled
	hasHead  []bool
	waiting  []*block
	decoders []*blockDecoder
	// For each chunk, its first variable whose products within the chunk are
	// not all known, and for each variable whether its own are.
	frontier    []int
	hasDiagonal []bool
}

// The anchor has anchorPoints, or more if a head block that reads them all would
// otherwise have a squared signal-to-noise ratio below anchorEvidence.
const (
	anchorPoints   = 1 << 12
	anchorEvidence = 200
)

func (l lifter) extendByBlocks(ctx context.Context, g *oracle.Oracle, frame field.Flat, known *field.Poly) (*field.Poly, error) {
	g, err := g.Restrict(frame)
	if err != nil {
		return nil, err
	}
	s := g.Space()
	w := &wavefront{lifter: l, g: g, poly: newDensePoly(s, l.Degree, l.nonClassical, known), first: known.Space().N()}
	w.signal.turn *= field.Root(-known.Eval(known.Space().Zero()), known.Den())
	anchors := float64(anchorPoints)
	if l.model == closeTies {
		anchors *= 4
	}
	w.anchor = min(w.first, dimAtLeast(s, max(anchors, anchorEvidence/l.signal.snr())), dimAtMost(s, maxComplexPoints))
	w.anchors = make([]int32, sizeAt(s, w.anchor))
	for i, index := range l.r.Perm(len(w.anchors)) {
		w.anchors[i] = int32(index)
	}
	w.plan()
	if err := w.run(ctx); err != nil {
		return nil, err
	}
	return w.poly.sparse()
}

// blockDim returns the size of a chunk. Each block spends some queries on being
// sure, so larger ones waste fewer; their transforms should still cost no more
// than their queries.
func (w *wavefront) blockDim() int {
	if w.BlockDim > 0 {
		return w.BlockDim
	}
	s, entriesPerQuery := w.g.Space(), 128.0
	if s.P() != 2 {
		entriesPerQuery = 16
	}
	queries := 8 / w.signal.capacity
	return max(1, dimAtMost(s, min(1<<16, max(1<<8, entriesPerQuery*queries))))
}

// plan lists the blocks.
func (w *wavefront) plan() {
	n, start := w.g.Space().N(), w.anchor
	if w.Degree == 1 {
		start = w.first
	}
	chunks := (n - start + w.blockDim() - 1) / w.blockDim()
	edge := func(j int) int { return start + (n-start)*j/chunks }
	w.hasHead, w.hasDiagonal = make([]bool, n), make([]bool, n)
	for v := range w.first {
		w.hasHead[v], w.hasDiagonal[v] = true, true
	}
	for j := range chunks {
		w.frontier, w.hasDiagonal[edge(j)] = append(w.frontier, edge(j)), true
		if w.Degree == 1 {
			w.waiting = append(w.waiting, &block{kind: chunkBlock, row: noRow, lo: edge(j), hi: edge(j + 1)})
		}
	}
	for u := w.first; w.Degree == 2 && u < n; u++ {
		w.waiting = append(w.waiting, &block{kind: headBlock, row: u, hi: w.anchor})
		for j := 0; j < chunks && edge(j) < u; j++ {
			w.waiting = append(w.waiting, &block{kind: chunkBlock, row: u, chunk: j, lo: edge(j), hi: min(edge(j+1), u), diagonal: u < edge(j+1)})
		}
	}
	// A wrong block costs one slice again; at the top it would cost everything.
	w.lead = math.Log(float64(len(w.waiting))) + 2.5
	if w.top || w.model >= ties {
		w.lead += 6
	}
}

func (w *wavefront) ready(b *block) bool {
	if b.kind != chunkBlock || b.row == noRow {
		return true
	}
	v := &w.frontier[b.chunk]
	for *v < b.hi && w.hasHead[*v] && w.hasDiagonal[*v] {
		*v++
	}
	return w.hasHead[b.row] && *v >= b.hi
}

// maxRoundPoints bounds a round, and so the memory of the blocks under way.
const maxRoundPoints = 1 << 17

func (w *wavefront) run(ctx context.Context) error {
	var active []*block
	for total := len(w.waiting); len(active)+len(w.waiting) > 0; {
		if w.top {
			run.Report(ctx, run.Progress{Stage: "lifting", Done: int64(total - len(active) - len(w.waiting)), Total: int64(total)})
		}
		points := 0
		for _, b := range active {
			points += b.wanted
		}
		later := w.waiting[:0]
		for _, b := range w.waiting {
			if points >= maxRoundPoints || !w.ready(b) {
				later = append(later, b)
				continue
			}
			w.begin(b)
			active, points = append(active, b), points+b.wanted
		}
		w.waiting = later
		if err := w.round(ctx, active, points); err != nil {
			return err
		}
		unsettled := active[:0]
		for _, b := range active {
			if b.wanted > 0 {
				unsettled = append(unsettled, b)
			} else {
				w.record(b)
			}
		}
		active = unsettled
	}
	return nil
}

// round asks the points that each block wants, and decodes it again.
func (w *wavefront) round(ctx context.Context, active []*block, count int) error {
	if err := afford(w.g, count); err != nil {
		return err
	}
	points, turns, values := field.NewMatrix(w.g.Space(), count), make([]complex128, count), make([]complex128, count)
	starts := make([]int, len(active)+1)
	for i, b := range active {
		starts[i+1] = starts[i] + b.wanted
	}
	// Tasks take the blocks in turn, each with a decoder of its own.
	tasks := min(par.Threads(ctx), len(active), 1+count/512)
	for len(w.decoders) < tasks {
		w.decoders = append(w.decoders, &blockDecoder{wavefront: w})
	}
	each := func(do func(d *blockDecoder, b *block, lo, hi int) error) error {
		return par.For(ctx, tasks, func(ctx context.Context, task int) error {
			for i := task; i < len(active); i += tasks {
				if err := cmp.Or(do(w.decoders[task], active[i], starts[i], starts[i+1]), ctx.Err()); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := each(func(d *blockDecoder, b *block, lo, hi int) error {
		d.draw(b, points.Slice(lo, hi), turns[lo:hi])
		return nil
	})
	if err == nil {
		err = w.g.Phases(ctx, values, points)
	}
	if err != nil {
		return err
	}
	return each(func(d *blockDecoder, b *block, lo, hi int) error {
		for i := lo; i < hi; i++ {
			b.values = append(b.values, complex64(values[i]*turns[i]))
		}
		return d.decode(b)
	})
}

// record stores a settled block's coefficients.
func (w *wavefront) record(b *block) {
	p, digits := w.g.Space().P(), b.best
	switch {
	case b.kind == squareBlock:
		w.poly.linear[b.row], w.poly.products[b.row][b.row] = uint8(digits%p), uint8(digits/p)
		w.hasHead[b.row] = true
	case b.row == noRow:
		for v := b.lo; v < b.hi; v, digits = v+1, digits/p {
			w.poly.linear[v] = uint8(digits % p)
		}
	default:
		for v := b.lo; v < b.hi; v, digits = v+1, digits/p {
			w.poly.products[b.row][v] = uint8(digits % p)
		}
		w.hasDiagonal[b.row] = w.hasDiagonal[b.row] || b.diagonal
	}
	if b.kind == headBlock && p == 2 {
		w.poly.linear[b.row], w.hasHead[b.row] = uint8(phasor.NearestRoot(b.sum(b.best%len(w.anchors)), w.poly.den)), true
	} else if b.kind == headBlock {
		w.waiting = append(w.waiting, &block{kind: squareBlock, row: b.row, hi: 2})
	}
	*b = block{}
}
