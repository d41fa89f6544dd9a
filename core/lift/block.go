package lift

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// block is hi-lo unknown coefficients c. A query with features z answers
// e(c·z/p), up to errors; candidates and features are indexed as in a table.
// It is queried until the best candidate's odds reach the wavefront's lead.
type block struct {
	kind     blockKind
	row      int
	chunk    int
	lo, hi   int
	diagonal bool // the chunk holds the row's own variable

	random      rand.PCG
	start, next int // places in the order of anchors
	wanted      int // queries in the next round; 0 once settled
	limit       int // queries in all
	features    []int32
	values      []complex64

	best   int
	rivals []rival
}

// rival is a candidate, and its odds against the best.
type rival struct {
	index int
	odds  float64
}

const (
	// maxRivals is how many rivals the next queries are aimed at, and aimTries
	// among how many random features each is chosen.
	maxRivals = 12
	aimTries  = 6
	// negligible is how far below the lead, in nats, a candidate is ignored.
	negligible = 3
)

// begin sizes a block's first round by the information that it needs.
func (w *wavefront) begin(b *block) {
	p := float64(w.g.Space().P())
	b.random.Seed(w.r.Uint64(), w.r.Uint64())
	b.rivals = make([]rival, 0, maxRivals)
	b.start = w.r.IntN(len(w.anchors))
	b.next = b.start
	// It asks a little less than that, since a further round is cheaper than a wasted query.
	const firstShare = 0.85
	b.wanted = w.batchFor(w.lead/2) - 3 + int(firstShare*float64(b.hi-b.lo)*math.Log(p)/w.signal.capacity)
	b.limit = 8*b.wanted + 4*w.batchFor(w.lead)
	if b.kind == headBlock {
		// Only the whole anchor tells apart candidates that nearly tie.
		if b.limit = min(b.limit, len(w.anchors)); w.model >= ties {
			b.wanted, b.limit = len(w.anchors), len(w.anchors)
		}
	}
	b.wanted = min(b.wanted, b.limit)
	b.features, b.values = make([]int32, 0, 2*b.wanted), make([]complex64, 0, 2*b.wanted)
}

// blockDecoder is the scratch space of one task.
type blockDecoder struct {
	*wavefront
	support []factor
	scores  []float32
	sums    []complex64
	roots   []complex128
}

// draw writes a block's next points, and for each the phase that cancels the
// known part of the polynomial.
func (d *blockDecoder) draw(b *block, points field.Points, turns []complex128) {
	p, r := d.g.Space().P(), rand.New(&b.random)
	if d.roots == nil {
		for j := range d.poly.den {
			d.roots = append(d.roots, field.Root(-j, d.poly.den)*d.signal.turn)
		}
	}
	size := sizeAt(d.g.Space(), b.hi-b.lo)
	nextAnchor := func() int {
		b.next++
		return int(d.anchors[b.next%len(d.anchors)])
	}
	for i := range turns {
		anchor, own, features := nextAnchor(), 1, 0
		switch {
		case b.kind == chunkBlock:
			features = b.aim(1+r.IntN(size-1), func() int { return 1 + r.IntN(size-1) })
		case b.kind == squareBlock:
			if own = 1 + len(b.features)%(p-1); p > 7 {
				own = 1 + r.IntN(p-1)
			}
			features = own + own*own%p*p
		case !d.constantIsFeature(b):
			features = anchor
		default:
			// Aiming passes over anchors, and most must be left for later rounds.
			if features = anchor | size; b.next-b.start < len(d.anchors)/2 {
				features = b.aim(features, func() int { return nextAnchor() | size })
			}
			anchor = features &^ size
		}
		d.support = appendDigits(d.support[:0], anchor, 0, p)
		if b.kind == chunkBlock {
			d.support = appendDigits(d.support, features, b.lo, p)
		}
		if b.row != noRow {
			d.support = append(d.support, factor{b.row, own})
		}
		x := points.Row(i)
		for _, f := range d.support {
			x.Set(f.v, f.value)
		}
		turns[i] = d.roots[d.poly.eval(d.support)]
		b.features = append(b.features, int32(features))
	}
}

// constantIsFeature reports whether b is a head block whose constant is a sign:
// one more coefficient, whose feature is always 1.
func (w *wavefront) constantIsFeature(b *block) bool { return b.kind == headBlock && w.poly.den == 2 }

// appendDigits appends the non-zero base-p digits of index, as the variables from first on.
func appendDigits(support []factor, index, first, p int) []factor {
	for ; p == 2 && index > 0; index &= index - 1 {
		support = append(support, factor{first + bits.TrailingZeros(uint(index)), 1})
	}
	for v := first; index > 0; v, index = v+1, index/p {
		if index%p != 0 {
			support = append(support, factor{v, index % p})
		}
	}
	return support
}

// aim chooses among a few features over F_2 those on which the candidates that
// differ from the best have about half of the probability, or as much as they
// can. Such a query confirms a leader about twice as fast as a random one.
func (b *block) aim(chosen int, another func() int) int {
	least := math.Inf(1)
	for try := 0; try < aimTries && len(b.rivals) > 0; try++ {
		z := chosen
		if try > 0 {
			z = another()
		}
		imbalance := 1.0
		for _, c := range b.rivals {
			imbalance += c.odds * float64(1-2*(bits.OnesCount(uint((c.index^b.best)&z))&1))
		}
		if imbalance = math.Abs(imbalance); imbalance < least {
			chosen, least = z, imbalance
		}
	}
	return chosen
}

// decode scores every candidate, and decides how many more queries to ask.
func (d *blockDecoder) decode(b *block) error {
	if err := d.score(b); err != nil {
		return err
	}
	b.best, _ = kernel.Top2(d.scores, false)
	top, weight := d.scores[b.best], d.signal.weight
	odds := b.findRivals(d.scores, top-float32((d.lead+negligible)/weight), weight)
	if b.wanted = 0; d.g.Space().P() != 2 {
		b.rivals = b.rivals[:0]
	}
	if missing := d.lead + math.Log(odds); missing > 0 {
		b.wanted = min(b.limit-len(b.values), max(d.batchFor(missing)-2, len(b.values)/24))
	}
	return nil
}

// findRivals lists the strongest other candidates that score at least floor,
// and returns the sum of their odds.
func (b *block) findRivals(scores []float32, floor float32, weight float64) (odds float64) {
	b.rivals = b.rivals[:0]
	for i := 0; ; i++ {
		if i += kernel.FirstAtLeast(scores[i:], false, floor); i == len(scores) {
			break
		}
		if i == b.best {
			continue
		}
		at := min(len(b.rivals), maxRivals-1)
		for b.rivals = append(b.rivals[:at], rival{}); at > 0 && scores[b.rivals[at-1].index] < scores[i]; at-- {
			b.rivals[at] = b.rivals[at-1]
		}
		if b.rivals[at].index = i; len(b.rivals) == maxRivals {
			floor = math.Nextafter32(scores[b.rivals[maxRivals-1].index], math.MaxFloat32)
		}
	}
	for i, c := range b.rivals {
		b.rivals[i].odds = math.Exp(weight * float64(scores[c.index]-scores[b.best]))
		odds += b.rivals[i].odds
	}
	return odds
}

// sum returns the transform at one candidate over F_2.
func (b *block) sum(candidate int) (sum complex128) {
	for i, z := range b.features {
		sum += complex128(b.values[i]) * complex(float64(1-2*(bits.OnesCount(uint(candidate&int(z)))&1)), 0)
	}
	return sum
}

// score sets each candidate's score to the real part of the transform of the
// answers. A head block whose constant is no feature takes the best constant.
func (d *blockDecoder) score(b *block) error {
	p, size := d.g.Space().P(), sizeAt(d.g.Space(), b.hi-b.lo)
	if d.constantIsFeature(b) {
		size *= 2
	}
	d.scores = slices.Grow(d.scores[:0], size)[:size]
	if p == 2 && (b.kind != headBlock || d.constantIsFeature(b)) {
		clear(d.scores)
		for i, z := range b.features {
			d.scores[z] += real(b.values[i])
		}
		kernel.WHT32(d.scores)
		return nil
	}
	plan, err := fourier.NewPlan(p, b.hi-b.lo)
	if err != nil {
		return err
	}
	d.sums = slices.Grow(d.sums[:0], size)[:size]
	clear(d.sums)
	for i, z := range b.features {
		d.sums[z] += b.values[i]
	}
	plan.Forward64(d.sums)
	for i, z := range d.sums {
		switch {
		case b.kind != headBlock:
			d.scores[i] = real(z)
		case p == 2:
			d.scores[i] = max(abs32(real(z)), abs32(imag(z)))
		default:
			d.scores[i] = float32(math.Sqrt(phasor.Energy(complex128(z))))
		}
	}
	return nil
}

func abs32(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
