package exact

import (
	"math"
	"slices"
)

// sliceTree searches the polynomials over any F_p by writing one as the sum of
// t^j·P_j, where t is its last variable and P_j has j degrees fewer.
//
// It works on cost tables, in which each value at each point has a price. The
// parts are chosen from the highest j down. The price of a value of P_j at a
// point is the least that the line through that point can still cost, so the
// cost of any part is a lower bound on the distance of the whole.
type sliceTree struct{ Problem }

// A sliceNode lists the codewords of one code of the recursion.
//
// A curve is a polynomial in t, numbered by its coefficients as base-p digits,
// the constant lowest. When the degree is below p the part of that degree is a
// constant, the lead: it is tried in a plain loop, and curves leave it out.
type sliceNode struct {
	*sliceWalk
	cost     []int32        // cost[value*points+point], the parent's input
	codeword []uint8        // the codeword, while found runs
	found    func(cost int) // receives the codeword's cost
	depth    int            // of the fork on the lead, or on the value of a single point

	parts  []*sliceNode // P_0, P_1...; none for a single point
	lines  int          // points of a part
	curves []uint8      // curves[curve*p+t] is the value at t
	leads  []uint8      // leads[t] is t^degree; nil without a lead
	shift  []uint8      // the present lead times leads
	prices [][]int32    // prices[j][curve/p^j*lines+line], the least over the lower digits
	chosen [][]int32    // chosen[j][line] is curve/p^j, once P_j is chosen

	choices []choice
}

// sliceWalk is what the nodes of one walker share.
type sliceWalk struct {
	w      *walker
	p      int
	curves map[int][]uint8 // by number of coefficients
}

// sliceTreeBytes returns about the memory of one walker, or some number above
// memoryLimit.
func sliceTreeBytes(p, k, degree int) float64 {
	points := math.Pow(float64(p), float64(k))
	bytes := float64(4*p+5)*points + 512
	if k == 0 {
		return bytes
	}
	parts := min(degree, p)
	bytes += math.Pow(float64(p), float64(parts)) * (6*points/float64(p) + float64(p))
	for j := 0; j < parts && bytes <= memoryLimit; j++ {
		bytes += sliceTreeBytes(p, k-1, min(degree-j, (k-1)*(p-1)))
	}
	return bytes
}

func (t sliceTree) walk(w *walker) {
	s := &sliceWalk{w: w, p: t.P, curves: map[int][]uint8{}}
	root := s.newNode(t.N, t.Degree)
	root.found = func(cost int) { w.offer(cost, root.codeword) }
	for value := range t.P {
		row := root.cost[value*len(t.Values):]
		for i, v := range t.Values {
			if int(v) != value {
				row[i] = 1
			}
		}
	}
	root.list()
}

func (s *sliceWalk) newNode(k, degree int) *sliceNode {
	p, points := s.p, power(s.p, k)
	nd := &sliceNode{sliceWalk: s, cost: make([]int32, p*points), codeword: make([]uint8, points)}
	if degree < p {
		nd.depth = s.w.fork(p, p)
	}
	if k == 0 {
		return nd
	}
	parts := min(degree, p)
	nd.lines, nd.curves, nd.shift = points/p, s.curveValues(parts), make([]uint8, p)
	if degree < p {
		nd.leads = powers(p, degree)
	}
	nd.parts, nd.prices, nd.chosen = make([]*sliceNode, parts), make([][]int32, parts), make([][]int32, parts+1)
	nd.chosen[parts] = make([]int32, nd.lines)
	for j := parts - 1; j >= 0; j-- {
		nd.parts[j] = s.newNode(k-1, min(degree-j, (k-1)*(p-1)))
		nd.parts[j].found = func(cost int) { nd.choose(j, cost) }
		nd.chosen[j] = make([]int32, nd.lines)
		nd.prices[j] = nd.parts[j].cost
		if j < parts-1 {
			nd.prices[j] = make([]int32, power(p, parts-j)*nd.lines)
		}
	}
	return nd
}

// powers returns t^exponent mod p for each t.
func powers(p, exponent int) []uint8 {
	values := slices.Repeat([]uint8{1}, p)
	for range exponent {
		for t, v := range values {
			values[t] = uint8(int(v) * t % p)
		}
	}
	return values
}

// curveValues tabulates all curves with this many coefficients.
func (s *sliceWalk) curveValues(coefficients int) []uint8 {
	if s.curves[coefficients] == nil {
		p := s.p
		values := make([]uint8, power(p, coefficients+1))
		for i := p; i < len(values); i++ {
			curve, t := i/p, i%p
			values[i] = uint8((int(values[curve/p*p+t])*t + curve%p) % p)
		}
		s.curves[coefficients] = values
	}
	return s.curves[coefficients]
}

// list visits the codewords whose cost is within the radius.
func (nd *sliceNode) list() {
	switch {
	case nd.parts == nil:
		nd.listPoint()
	case nd.leads == nil:
		nd.listParts()
	default:
		clear(nd.shift)
		for lead := 0; lead < nd.p && nd.w.radius() >= 0; lead++ {
			if nd.w.enter(nd.depth, lead) {
				nd.listParts()
			}
			for t, v := range nd.leads {
				nd.shift[t] = uint8(nd.add(nd.shift[t], v))
			}
		}
	}
}

func (nd *sliceNode) add(a, b uint8) int {
	sum := int(a) + int(b) - nd.p
	return sum + nd.p&(sum>>31)
}

func (nd *sliceNode) listPoint() {
	radius := nd.w.radius()
	nd.choices = nd.choices[:0]
	for value, cost := range nd.cost {
		if int(cost) <= radius {
			nd.choices = append(nd.choices, newChoice(int(cost), value))
		}
	}
	nd.w.takeBestFirst(nd.depth, nd.choices, func(c choice) {
		nd.codeword[0] = uint8(c.label())
		nd.found(c.bound())
	})
}

// listParts prices every curve on every line, and starts on the highest part.
func (nd *sliceNode) listParts() {
	p, lines := nd.p, nd.lines
	for curve := 0; curve*p < len(nd.curves); curve++ {
		if nd.w.radius() < 0 {
			return
		}
		nd.price(nd.prices[0][curve*lines:][:lines], nd.curves[curve*p:][:p])
	}
	for j := 1; j < len(nd.prices); j++ {
		for i := 0; i < len(nd.prices[j]); i += lines {
			leastOfRows(nd.prices[j][i:][:lines], nd.prices[j-1][i*p:][:lines*p])
		}
	}
	nd.listPart(len(nd.parts) - 1)
}

// price writes the cost of one curve, with the lead added, on each line.
func (nd *sliceNode) price(dst []int32, curve []uint8) {
	points, shift := len(nd.codeword), nd.shift[:len(curve)]
	if len(dst) == 1 {
		var sum int32
		for t, v := range curve {
			sum += nd.cost[nd.add(v, shift[t])*points+t]
		}
		dst[0] = sum
		return
	}
	copy(dst, nd.cost[nd.add(curve[0], shift[0])*points:])
	for t := 1; t < len(curve); t++ {
		row := nd.cost[nd.add(curve[t], shift[t])*points+t*len(dst):][:len(dst)]
		for i, c := range row {
			dst[i] += c
		}
	}
}

// leastOfRows writes the least entry of each column of a matrix as wide as dst.
func leastOfRows(dst, rows []int32) {
	for i := range dst {
		least := rows[i]
		for at := i + len(dst); at < len(rows); at += len(dst) {
			least = min(least, rows[at])
		}
		dst[i] = least
	}
}

// listPart lists P_j, given the higher parts.
func (nd *sliceNode) listPart(j int) {
	part, prices, bound := nd.parts[j], nd.prices[j], 0
	for line, higher := range nd.chosen[j+1] {
		from, least := int(higher)*len(part.cost), int32(math.MaxInt32)
		for at := line; at < len(part.cost); at += nd.lines {
			part.cost[at] = prices[from+at]
			least = min(least, prices[from+at])
		}
		bound += int(least)
	}
	if bound <= nd.w.radius() {
		part.list()
	}
}

// choose goes on from a codeword of part j.
func (nd *sliceNode) choose(j, cost int) {
	for line, v := range nd.parts[j].codeword {
		nd.chosen[j][line] = nd.chosen[j+1][line]*int32(nd.p) + int32(v)
	}
	if j > 0 {
		nd.listPart(j - 1)
		return
	}
	for t, shift := range nd.shift {
		for line, curve := range nd.chosen[0] {
			nd.codeword[t*nd.lines+line] = uint8(nd.add(nd.curves[int(curve)*nd.p+t], shift))
		}
	}
	nd.found(cost)
}
