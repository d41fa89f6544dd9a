package binary

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// The derivatives of a quadratic along b, c and b+c have frequencies u, v and
// u+v. In heavy noise each true peak is lost among hundreds of false ones, but
// few false peaks form such a triangle. So the spectra of a whole subspace of
// directions yield paths of two folds, by a hash join in place of a second level
// of transforms.

// A vertex is a high Fourier coefficient of a derivative. Its frequency is that
// on the whole space, where the derivative repeats along its direction.
type vertex struct {
	dir, freq uint32
	hash      uint32 // a linear function of dir and freq
	height    int16
	minus     bool
}

// A triangle is three vertices whose directions and frequencies sum to zero.
type triangle [3]*vertex

// openTriangles returns the best paths of two folds from the roots, in order.
// There may be none.
func (s *searcher) openTriangles(roots []path, width float64, room int) ([]path, error) {
	var best shortlist[path]
	best.reset(room)
	for i := range roots {
		root := &roots[i]
		m, each := root.table.vars(), width/float64(len(roots))
		vertices, err := s.collect(root.table, s.subspace(m, int(each)))
		if err != nil {
			return nil, err
		}
		triangles, err := s.join(vertices, pairCount(m, each), room)
		if err != nil {
			return nil, err
		}
		energy := float64(lanes.Energy(root.table))
		for j, t := range triangles {
			p := t.path(root, energy, 2*s.peakUnit(m))
			place := best.offer(p.gain, j*len(roots)+i)
			if place == nil {
				break
			}
			*place = p
		}
	}
	return best.drain(), nil
}

// subspace returns up to count directions on m variables: the first points of a
// random subspace.
func (s *searcher) subspace(m, count int) []int {
	count = min(count, 1<<m-1)
	var basis echelon
	var generators []int
	for 1<<len(generators) <= count {
		if b := s.random.IntN(1 << m); basis.insert(b) {
			generators = append(generators, b)
		}
	}
	return slices.DeleteFunc(span(generators)[:count+1], func(x int) bool { return x < lanes.Width })
}

// collect returns the vertices of y in some directions, the highest first.
func (s *searcher) collect(y table, dirs []int) ([]vertex, error) {
	m, rows := y.vars(), scanRows(y.vars())
	pairs, rms := float64(y.size()/2), y.rms()
	each := verticesEach(m, len(dirs))
	floor := rms * rms * math.Sqrt(2*pairs) * math.Erfcinv(each/pairs) / s.peakUnit(m)
	// A lane of so many columns seldom holds two vertices.
	columns := max(1, min(int(pairs/each/64), lanes.MaxColumns))
	s.spend(len(dirs), int(each), vertexCost)
	found := make([][]vertex, s.workersFor(s.spend(len(dirs), rows, scanCost(m)), max(1, len(dirs)), rows))
	err := par.For(s.ctx, len(found), func(ctx context.Context, share int) error {
		memory := borrow(rows)
		defer memory.release()
		spectra := scanner{searcher: s, vars: m, spectra: memory.cut(rows)}
		mine := dirs[len(dirs)*share/len(found) : len(dirs)*(share+1)/len(found)]
		vertices := make([]vertex, 0, int(each*float64(len(mine))))
		for _, dir := range mine {
			if err := ctx.Err(); err != nil {
				return err
			}
			spectra.derive(y, dir)
			spectra.eachPeak(int16(floor), columns, func(top peak) {
				_, derivative := spectra.locate(top, dir)
				vertices = append(vertices, newVertex(dir, derivative, top.height))
			})
		}
		found[share] = vertices
		return nil
	})
	return sortVertices(found), err
}

func newVertex(dir int, derivative affine, height int) vertex {
	freq := lanes.Spread(derivative.freq, dir)
	freq |= parity(freq&dir) << (bits.Len(uint(dir)) - 1)
	v := vertex{dir: uint32(dir), freq: uint32(freq), height: int16(height), minus: derivative.minus}
	for i, key := 0, uint64(dir)<<MaxFaintVars|uint64(freq); key != 0; i, key = i+1, key>>8 {
		v.hash ^= linearHash[i][uint8(key)]
	}
	return v
}

// linearHash is a fixed random linear map, tabulated a byte at a time.
var linearHash = func() (tables [8][256]uint32) {
	for i := range tables {
		for b := 1; b < 256; b++ {
			tables[i][b] = tables[i][b&(b-1)] ^ uint32(rng.Derive(uint64(i), uint64(b&-b)))
		}
	}
	return tables
}()

// sortVertices joins lists of vertices in a stable order, the highest first.
func sortVertices(lists [][]vertex) []vertex {
	var top int16
	for _, list := range lists {
		for _, v := range list {
			top = max(top, v.height)
		}
	}
	starts := make([]int32, int(top)+2)
	for _, list := range lists {
		for _, v := range list {
			starts[int(top-v.height)+1]++
		}
	}
	for i := range starts[1:] {
		starts[i+1] += starts[i]
	}
	sorted := make([]vertex, starts[len(starts)-1])
	for _, list := range lists {
		for _, v := range list {
			sorted[starts[top-v.height]] = v
			starts[top-v.height]++
		}
	}
	return sorted
}

// A vertexSet finds vertices by their hashes.
type vertexSet struct {
	vertices []vertex
	hashes   []uint32
	filter   []uint64 // a bit for the low bits of every hash
	slots    []int32  // open addressing: one more than an index of vertices
}

func newVertexSet(vertices []vertex) *vertexSet {
	n := 1 << bits.Len(uint(len(vertices)))
	set := &vertexSet{vertices, make([]uint32, len(vertices)), make([]uint64, n), make([]int32, 2*n)}
	for i, v := range vertices {
		set.hashes[i] = v.hash
		set.filter[v.hash>>6&uint32(n-1)] |= 1 << (v.hash & 63)
		slot := int(v.hash) & (2*n - 1)
		for set.slots[slot] != 0 {
			slot = (slot + 1) & (2*n - 1)
		}
		set.slots[slot] = int32(i + 1)
	}
	return set
}

// third returns the index of the vertex that completes a triangle, or -1.
func (set *vertexSet) third(a, b *vertex) int {
	mask := len(set.slots) - 1
	for slot := int(a.hash^b.hash) & mask; set.slots[slot] != 0; slot = (slot + 1) & mask {
		i := int(set.slots[slot] - 1)
		if c := &set.vertices[i]; c.dir == a.dir^b.dir && c.freq == a.freq^b.freq {
			if c.minus != (a.minus != b.minus != (parity(int(a.dir&b.freq)) == 1)) {
				return -1
			}
			return i
		}
	}
	return -1
}

// nextLikely returns the first index of hashes at which the sum with hash passes
// the filter, or len(hashes).
func nextLikely(hashes []uint32, hash uint32, filter []uint64) int {
	mask := uint32(len(filter) - 1)
	for j, other := range hashes {
		if h := hash ^ other; filter[h>>6&mask]>>(h&63)&1 != 0 {
			return j
		}
	}
	return len(hashes)
}

// partners returns the number of vertices whose height and that of vertex i sum
// to at least bar.
func partners(vertices []vertex, i, bar int) int {
	return sort.Search(len(vertices), func(j int) bool { return int(vertices[i].height)+int(vertices[j].height) < bar })
}

// countPairs returns how many pairs of vertices have heights that sum to at
// least bar, or anything above most if there are more.
func countPairs(vertices []vertex, bar, most int) (pairs int) {
	for i := 0; i < len(vertices) && pairs <= most && 2*int(vertices[i].height) >= bar; i++ {
		pairs += partners(vertices, i, bar) - i - 1
	}
	return pairs
}

// join returns the highest triangles, in order. It tries at most so many pairs
// of vertices, those of the greatest height.
func (s *searcher) join(vertices []vertex, pairs, room int) ([]triangle, error) {
	const stripes = 8 // fixed, so that the threads have no say in ties
	bar := sort.Search(1<<16, func(bar int) bool { return countPairs(vertices, bar, pairs) <= pairs })
	set := newVertexSet(vertices)
	var best [stripes]shortlist[triangle]
	threads := s.workersFor(s.spend(1, countPairs(vertices, bar, pairs), pairCost), stripes, 1)
	err := par.For(par.WithThreads(s.ctx, threads), stripes, func(ctx context.Context, stripe int) error {
		best[stripe].reset(room)
		serial := stripe
		for i := stripe; i < len(vertices) && 2*int(vertices[i].height) >= bar; i += stripes {
			if err := ctx.Err(); err != nil {
				return err
			}
			set.eachTriangle(i, partners(vertices, i, bar), func(t triangle) {
				if place := best[stripe].offer(float64(t.height()), serial); place != nil {
					*place, serial = t, serial+stripes
				}
			})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i := 1; i < stripes; i++ {
		best[0].merge(&best[i])
	}
	return best[0].drain(), nil
}

// eachTriangle visits the triangles whose first vertex is i, and whose second
// comes before end.
func (set *vertexSet) eachTriangle(i, end int, visit func(triangle)) {
	a := &set.vertices[i]
	for j := i + 1; j < end; j++ {
		if j += nextLikely(set.hashes[j:end], a.hash, set.filter); j == end {
			return
		}
		if b := &set.vertices[j]; parity(int((a.dir^b.dir)&(a.freq^b.freq))) == 0 {
			if k := set.third(a, b); k > j {
				visit(triangle{a, b, &set.vertices[k]})
			}
		}
	}
}

func (t triangle) height() int { return int(t[0].height) + int(t[1].height) + int(t[2].height) }

// squeeze returns x without the bit that is the highest of dir.
func squeeze(x, dir uint32) uint32 {
	low := uint32(1)<<(bits.Len32(dir)-1) - 1
	return x&low | x>>1&^low
}

// path returns the two folds of a root of the given energy that t stands for.
// Each unit of a peak adds rise to the energy.
func (t triangle) path(root *path, energy, rise float64) path {
	a, b, m := t[0], t[1], root.table.vars()
	if b.dir^a.dir < b.dir {
		b = t[2]
	}
	first := root.fold(m, extension{
		dir:        int(a.dir),
		derivative: affine{int(squeeze(a.freq, a.dir)), a.minus},
		energy:     energy + float64(rise*float64(a.height+1)),
	})
	dir, factor := squeeze(b.dir, a.dir), first.scaling.Factor()
	return first.fold(m-1, extension{
		dir:        int(dir),
		derivative: affine{int(squeeze(squeeze(b.freq, a.dir), dir)), b.minus},
		energy:     (energy + float64(rise*float64(t.height()+3))) * factor * factor,
		gain:       rise * root.unit * root.unit * float64(t.height()),
	})
}
