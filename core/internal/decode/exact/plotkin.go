package exact

import "github.com/cubicgl/cubicgl/internal/kernel"

// plotkinTree searches the Boolean polynomials of any degree by writing one as
// u + t·v, where t is its last variable and v has a lower degree.
//
// It works on soft words: a positive entry stands for 0 and a negative one for
// 1, and a codeword pays the magnitude of each entry that it contradicts. Where
// the two halves have the entries a and b, the cost of (u, u+v) is exactly the
// cost of v against sign(a·b)·min(|a|, |b|) plus that of u against a + (-1)^v·b.
// So the search lists each v that the radius allows, and for each one every u.
type plotkinTree struct{ Problem }

// A plotkinNode lists the codewords of one code of the recursion.
type plotkinNode struct {
	w        *walker
	soft     []int32        // the parent's input; a leaf overwrites it
	codeword []uint8        // the codeword, while found runs
	found    func(cost int) // receives the cost spent so far, this codeword's included
	v, u     *plotkinNode   // nil in a leaf, whose code has degree 1

	depth   int // of a leaf's fork
	choices []choice
}

// plotkinTreeBytes returns about the memory of one walker, or some number above
// memoryLimit.
func plotkinTreeBytes(k, degree int) float64 {
	bytes := 5*float64(uint64(1)<<k) + 256
	if degree > 1 && bytes <= memoryLimit {
		bytes += plotkinTreeBytes(k-1, degree-1)
	}
	if degree > 1 && bytes <= memoryLimit {
		bytes += plotkinTreeBytes(k-1, min(degree, k-1))
	}
	return bytes
}

func (t plotkinTree) walk(w *walker) {
	root := newPlotkinNode(w, t.N, t.Degree)
	root.found = func(cost int) { w.offer(cost, root.codeword) }
	for i, v := range t.Values {
		root.soft[i] = 1 - 2*int32(v)
	}
	root.list(0)
}

func newPlotkinNode(w *walker, k, degree int) *plotkinNode {
	nd := &plotkinNode{w: w, soft: make([]int32, 1<<k), codeword: make([]uint8, 1<<k)}
	if degree == 1 {
		nd.depth = w.fork(2<<k, 2<<k)
		return nd
	}
	nd.v = newPlotkinNode(w, k-1, degree-1)
	nd.u = newPlotkinNode(w, k-1, min(degree, k-1))
	nd.v.found, nd.u.found = nd.listU, nd.assemble
	return nd
}

// list visits the codewords whose cost, added to spent, is within the radius.
func (nd *plotkinNode) list(spent int) {
	if nd.v == nil {
		nd.listAffine(spent)
		return
	}
	out := nd.v.soft
	low, high := nd.soft[:len(out)], nd.soft[len(out):][:len(out)]
	for i := range out {
		a, b := low[i], high[i]
		out[i] = max(min(a, b), -max(a, b))
	}
	nd.v.list(spent)
}

func (nd *plotkinNode) listU(spent int) {
	out := nd.u.soft
	low, high, v := nd.soft[:len(out)], nd.soft[len(out):][:len(out)], nd.v.codeword[:len(out)]
	for i := range out {
		flip := -int32(v[i])
		out[i] = low[i] + (high[i] ^ flip) - flip
	}
	nd.u.list(spent)
}

func (nd *plotkinNode) assemble(spent int) {
	u, v := nd.u.codeword, nd.v.codeword
	high := nd.codeword[copy(nd.codeword, u):]
	for i := range high {
		high[i] = u[i] ^ v[i]
	}
	nd.found(spent)
}

// listAffine prices every affine function with one transform. A label is twice
// the linear part, plus the constant.
func (nd *plotkinNode) listAffine(spent int) {
	mass := 0
	for _, y := range nd.soft {
		mass += int(max(y, -y))
	}
	kernel.WHTInt32(nd.soft)
	need := mass - 2*(nd.w.radius()-spent)
	choices := nd.choices[:0]
	for l, walsh := range nd.soft {
		if int(walsh) >= need {
			choices = append(choices, newChoice(spent+(mass-int(walsh))/2, 2*l))
		}
		if -int(walsh) >= need {
			choices = append(choices, newChoice(spent+(mass+int(walsh))/2, 2*l+1))
		}
	}
	nd.choices = choices
	nd.w.takeBestFirst(nd.depth, choices, func(c choice) {
		tabulateAffine(nd.codeword, c.label()>>1, uint8(c.label()&1))
		nd.found(c.bound())
	})
}

// tabulateAffine writes the table of linear·x + constant over F_2.
func tabulateAffine(word []uint8, linear int, constant uint8) {
	word[0] = constant
	for size := 1; size < len(word); size, linear = 2*size, linear>>1 {
		high := word[size : 2*size]
		for i, v := range word[:size] {
			high[i] = v ^ uint8(linear&1)
		}
	}
}
