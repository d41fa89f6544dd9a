package batch

import (
	"math"
	"slices"
)

const (
	allPlaces = 4 * coarsest
	noPlaces  = -allPlaces

	// Rough times, in units of a gate's.
	vectorStepCost = 50  // an operation that has a kernel
	scalarStepCost = 400 // any other in lanes, or a conversion

	maxGates = 1 << 22
)

// A plan says how one node is computed, and holds it once it is.
type plan struct {
	inGates   bool // its binary form comes from a circuit, not from its lanes
	end       int  // of the places that are needed
	needLanes bool
	binary    binary
	lanes     *register // nil until it is computed
}

// plans has one for each node of a graph.
type plans []plan

// bestPlans returns the quickest of a few, or nil if all have too many gates. Products,
// remainders and lookups are slow in gates, but converting to lanes and back is slower
// still unless they come in a run. So it tries several limits on the gates of one.
func bestPlans(g *Graph, bytes, numbers []*Node) (best plans) {
	least, largest := math.MaxInt, 0
	for _, n := range g.nodes {
		if n.isCostly() && hasCircuit(&n.operation, n.bounds) {
			largest = max(largest, gateCount(n))
		}
	}
	for i, limit := range []int{4 * scalarStepCost, scalarStepCost, vectorStepCost} {
		if i > 0 && limit >= largest {
			continue
		}
		p := make(plans, len(g.nodes))
		for _, n := range g.nodes {
			p[n.id] = plan{inGates: p.suitsGates(n, limit), end: noPlaces}
		}
		if gates, steps := p.findNeeds(g, bytes, numbers); gates <= maxGates && gates+steps < least {
			best, least = p, gates+steps
		}
	}
	return best
}

func (o *operation) isCostly() bool {
	return o.op == opMul || o.op == opMod || o.op == opQuotient || o.op == opLookup
}

// suitsGates reports whether n is best computed by a circuit. Arithmetic on values
// that are in lanes stays there.
func (p plans) suitsGates(n *Node, limit int) bool {
	switch {
	case n.a == nil:
		return n.fixed()
	case !hasCircuit(&n.operation, n.bounds) || n.isCostly() && gateCount(n) > limit:
		return false
	case n.op == opAnd, n.op == opOr, n.op == opXor, n.op == opWrap:
		return true
	case n.op == opSelect:
		return p[n.b.id].inGates && p[n.c.id].inGates
	}
	return p[n.a.id].inGates && (n.b == nil || p[n.b.id].inGates)
}

// findNeeds notes what the results need of each node, and estimates the cost of the gates and of the other steps.
func (p plans) findNeeds(g *Graph, bytes, numbers []*Node) (gates, steps int) {
	for _, n := range bytes {
		p[n.id].end = allPlaces
	}
	for _, n := range numbers {
		p[n.id].needLanes = true
	}
	for _, n := range slices.Backward(g.nodes) {
		own := &p[n.id]
		if own.end > noPlaces && !own.inGates {
			own.needLanes = true
			steps += scalarStepCost
		}
		if own.needLanes && n.op != opConst {
			steps += p.findLanes(n)
		}
		if own.end == noPlaces {
			continue
		}
		if own.end = min(own.end, n.end()); own.inGates && n.a != nil {
			gates += gateCount(n) * max(own.end-n.grain, 0) / max(n.width(), 1)
			for i, operand := range n.operands() {
				p[operand.id].end = max(p[operand.id].end, placesNeeded(n, i, own.end), noPlaces+1)
			}
		}
	}
	return gates, steps
}

// findLanes notes what the lanes of n need, and returns their cost.
func (p plans) findLanes(n *Node) int {
	switch {
	case !p.computedInLanes(n):
		p[n.id].end = allPlaces
	case p.indexIsByte(n):
		p[n.a.id].end = allPlaces
	default:
		for _, operand := range n.operands() {
			p[operand.id].needLanes = true
		}
		if n.op >= opAdd && n.op <= opFloor && n.op != opNeg {
			return vectorStepCost
		}
	}
	return scalarStepCost
}

// computedInLanes reports whether the lanes of n come from its operands, not from its own binary form.
func (p plans) computedInLanes(n *Node) bool {
	return n.a != nil && (!p[n.id].inGates || n.negativeZero || n.op == opLookup && n.width() > 8)
}

// indexIsByte reports whether n is a lookup that can take its index straight from the circuit.
func (p plans) indexIsByte(n *Node) bool {
	return n.op == opLookup && p[n.a.id].inGates && n.a.hi <= math.MaxUint8
}
