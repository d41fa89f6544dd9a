package exact

import (
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/internal/kernel"
)

// maxQuadraticVariables keeps every halved Walsh value within an int16.
const maxQuadraticVariables = 15

// quadraticTree searches the Boolean quadratics after Fourquet and Tavernier,
// "An improved list decoding algorithm for the second order Reed-Muller codes
// and its applications".
//
// A node at level k fixes the quadratic terms among the first k variables. On
// each coset of those variables the rest of the polynomial is affine, so the sum
// over the cosets of the largest Walsh value bounds the correlation. A child
// adds x_(k+1) times a linear form in the earlier variables, its row.
//
// All Walsh values are halved, so that a codeword's is 2^(n-1) less its distance.
type quadraticTree struct {
	n      int
	values []uint8
	pinned []int // pinned[k] has the bits that stay zero in the rows of level k
}

func newQuadraticTree(problem Problem, anf []uint8, tableDegree int) quadraticTree {
	t := quadraticTree{n: problem.N, values: problem.Values, pinned: make([]int, problem.N)}
	if tableDegree == 3 {
		t.pinTranslations(anf)
	}
	return t
}

// pinTranslations uses the symmetry of a cubic table f. Moving the origin to b
// shows that q is as near to f as q(x+b) + f(x+b) - f(x), another quadratic. The
// quadratic parts of the derivatives of f thus form a space, of dimension up to
// n, modulo which the search may work: its pivot coefficients can be kept zero.
func (t quadraticTree) pinTranslations(anf []uint8) {
	// Word k of a row holds the coefficients of x_k·x_j for j < k.
	forms := make([]uint64, t.n*t.n)
	for b := range t.n {
		for k := range t.n {
			for j := range k {
				if j != b && k != b {
					forms[b*t.n+k] |= uint64(anf[1<<b|1<<k|1<<j]) << j
				}
			}
		}
	}
	for _, column := range kernel.Echelon(forms, t.n, 64*t.n, t.n, false) {
		t.pinned[column/64] |= 1 << (column % 64)
	}
}

// A quadraticWalk holds the present node of each level.
type quadraticWalk struct {
	quadraticTree
	w       *walker
	levels  []cosets
	bounds  [][]int16
	rows    []int
	scratch []int16
}

func (t quadraticTree) walk(w *walker) {
	q := quadraticWalk{t, w, make([]cosets, t.n+1), make([][]int16, t.n), make([]int, t.n), make([]int16, len(t.values))}
	for k := 1; k <= t.n; k++ {
		q.levels[k] = cosets{1 << k, make([]int16, len(t.values)), make([]int16, len(t.values))}
		if k < t.n {
			q.bounds[k] = make([]int16, 1<<k)
			w.fork(1<<k, 1<<(k-bits.OnesCount(uint(t.pinned[k]))))
		}
	}
	for x := 0; x < len(t.values); x += 2 {
		at := x + int(t.values[x]^t.values[x+1])
		q.levels[1].walsh[at], q.levels[1].magnitude[at] = 1-2*int16(t.values[x]), 1
	}
	q.visit(1)
}

// need returns the least Walsh value of a codeword within the radius.
func (q *quadraticWalk) need() int { return len(q.values)/2 - q.w.radius() }

func (q *quadraticWalk) visit(k int) {
	if k == q.n {
		q.offerBest()
		return
	}
	need := q.need()
	if need > len(q.values)/2 {
		return
	}
	level, bounds, pinned := &q.levels[k], q.bounds[k], q.pinned[k]
	if level.boundChildren(bounds, q.scratch, cutoff(need, len(q.values)>>(k+1))) < need {
		return
	}
	for row, bound := range bounds {
		if int(bound) < need || row&pinned != 0 || !q.w.enter(k-1, row) {
			continue
		}
		if level.join(&q.levels[k+1], row) >= need {
			q.rows[k] = row
			q.visit(k + 1)
		}
		need = q.need()
	}
}

// cutoff returns the magnitude up to which boundChildren may overestimate Walsh
// values. At 7/8 of a coset's even share of need, few more children pass.
func cutoff(need, pairs int) int {
	if pairs == 1 {
		return max(need-1, 0) / 2
	}
	return max(need, 0) * 7 / (16 * pairs)
}

// offerBest completes the quadratic part with its best affine function.
func (q *quadraticWalk) offerBest() {
	top := q.levels[q.n]
	peak := slices.Max(top.magnitude)
	linear := slices.Index(top.magnitude, peak)
	word := make([]uint8, len(q.values))
	if top.walsh[linear] < 0 {
		word[0] = 1
	}
	for k, row := range q.rows {
		high := word[1<<k : 2<<k]
		tabulateAffine(high, row, uint8(linear>>k&1))
		for x := range high {
			high[x] ^= word[x]
		}
	}
	q.w.offer(len(word)/2-int(peak), word)
}
