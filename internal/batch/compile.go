package batch

import (
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/internal/batch/gate"
)

const (
	allPlaces = 4 * coarsest
	noPlaces  = -allPlaces

	// An operation in lanes, with the conversions there and back, takes about as long as this many gates.
	gatesPerDetour = 1500
	// A circuit larger than this takes too long to build, and keeps only its cheap operations.
	mostGates         = 1 << 21
	gatesPerCheapNode = 64
	// About this many gates take the time of one step in lanes.
	gatesPerLaneStep = 100
)

// A plan says how one node is computed, and holds it once it is.
type plan struct {
	inGates   bool // its binary form comes from a circuit, not from its lanes
	end       int  // of the places that are needed
	needLanes bool
	binary    binary
	lanes     *register // nil until it is computed
}

type compiler struct {
	graph   *Graph
	plans   []plan
	circuit *gate.Circuit
	steps   []step // one for each exchange of the circuit
	words   map[int][]gate.Wire
}

// Compile returns the program that computes some integers from 0 to 255, and some numbers.
// It returns nil if the program would be too large.
func (g *Graph) Compile(bytes, numbers []*Node) *Program {
	c := &compiler{graph: g, circuit: gate.NewCircuit(), words: map[int][]gate.Wire{}}
	if c.plan(bytes, numbers, gatesPerDetour) > mostGates && c.plan(bytes, numbers, gatesPerCheapNode) > 4*mostGates {
		return nil
	}
	for _, n := range g.nodes {
		p := &c.plans[n.id]
		if p.end > noPlaces && p.inGates {
			p.binary = c.build(n, p.end)
		}
		if p.needLanes && c.computedInLanes(n) {
			p.lanes = c.compute(n)
		}
		if p.end > noPlaces && !p.inGates {
			p.binary = c.slice(n, p.end)
		}
	}
	program := new(Program)
	for _, n := range numbers {
		r := c.lanesOf(n)
		r.isResult = true
		program.numbers = append(program.numbers, r)
	}
	var wires []gate.Wire
	for _, n := range bytes {
		first := len(wires)
		wires = append(wires, c.plans[n.id].binary.places(0, byteWidth(n))...)
		program.bytes = append(program.bytes, [2]int{first, len(wires)})
	}
	c.exchange(step{kind: finish}, wires, 0)
	program.schedule(c.circuit, c.steps)
	return program
}

func byteWidth(n *Node) int {
	_, width := math.Frexp(n.hi)
	return width
}

func (b binary) places(first, end int) (wires []gate.Wire) {
	for place := first; place < end; place++ {
		wires = append(wires, b.at(place))
	}
	return wires
}

// plan chooses between gates and lanes, finds what the results need, and estimates the gates.
func (c *compiler) plan(bytes, numbers []*Node, mostPerNode int) (gates int) {
	c.plans = make([]plan, len(c.graph.nodes))
	for _, n := range c.graph.nodes {
		c.plans[n.id] = plan{inGates: c.suitsGates(n, mostPerNode), end: noPlaces}
	}
	for _, n := range bytes {
		c.plans[n.id].end = allPlaces
	}
	for _, n := range numbers {
		c.plans[n.id].needLanes = true
	}
	for _, n := range slices.Backward(c.graph.nodes) {
		p := &c.plans[n.id]
		p.needLanes = p.needLanes || p.end > noPlaces && !p.inGates
		switch {
		case !p.needLanes || n.op == opConst:
		case !c.computedInLanes(n):
			p.end = allPlaces
		case c.indexIsByte(n):
			c.plans[n.a.id].end = allPlaces
		default:
			for _, operand := range n.operands() {
				c.plans[operand.id].needLanes = true
			}
		}
		if p.end == noPlaces {
			continue
		}
		if p.end = min(p.end, n.end()); p.inGates && n.a != nil {
			gates += gateCount(n) * max(p.end-n.grain, 0) / max(n.width(), 1)
			for i, operand := range n.operands() {
				q := &c.plans[operand.id]
				q.end = max(q.end, placesNeeded(n, i, p.end), noPlaces+1)
			}
		}
	}
	return gates
}

// suitsGates reports whether n is best computed by a circuit. Arithmetic on values
// that are in lanes stays there.
func (c *compiler) suitsGates(n *Node, most int) bool {
	switch {
	case n.a == nil:
		return n.fixed()
	case !hasCircuit(&n.operation, n.bounds) || gateCount(n) > most:
		return false
	case n.op == opAnd, n.op == opOr, n.op == opXor, n.op == opWrap:
		return true
	case n.op == opSelect:
		return c.plans[n.b.id].inGates && c.plans[n.c.id].inGates
	}
	return !slices.ContainsFunc(n.operands(), func(operand *Node) bool { return !c.plans[operand.id].inGates })
}

// computedInLanes reports whether the lanes of n come from its operands, not from its own binary form.
func (c *compiler) computedInLanes(n *Node) bool {
	return n.a != nil && (!c.plans[n.id].inGates || n.negativeZero || n.op == opLookup && n.width() > 8)
}

// indexIsByte reports whether n is a lookup that can take its index straight from the circuit.
func (c *compiler) indexIsByte(n *Node) bool {
	return n.op == opLookup && c.plans[n.a.id].inGates && n.a.hi <= math.MaxUint8
}

func (c *compiler) exchange(s step, reads []gate.Wire, count int) []gate.Wire {
	c.steps = append(c.steps, s)
	return c.circuit.Exchange(reads, count)
}

// build returns the places of n below end, from gates.
func (c *compiler) build(n *Node, end int) binary {
	switch n.op {
	case opConst:
		return constantBinary(n)
	case opInput:
		word, first := int(n.k/64), int(n.k%64)
		if c.words[word] == nil {
			c.words[word] = c.exchange(step{kind: load, word: word}, nil, 64)
		}
		return binaryOf(n.bounds, end, func(place int) gate.Wire { return c.words[word][first+place] })
	}
	var operands [3]binary
	for i, operand := range n.operands() {
		operands[i] = c.plans[operand.id].binary
	}
	return circuit(c.circuit, n, end, operands[0], operands[1], operands[2])
}

// slice returns the places of n below end, from its lanes.
func (c *compiler) slice(n *Node, end int) binary {
	wires := c.exchange(step{kind: toPlanes, node: n, from: []*register{c.plans[n.id].lanes}}, nil, max(end-n.grain, 0))
	return binaryOf(n.bounds, end, func(place int) gate.Wire { return wires[place-n.grain] })
}

// compute returns the lanes of n, from its operands.
func (c *compiler) compute(n *Node) *register {
	s := step{kind: inLanes, node: n, to: new(register)}
	var index []gate.Wire
	if c.indexIsByte(n) {
		s.kind, s.entries = fromBytes, new([256]float64)
		copy(s.entries[:], n.table.entries)
		index = c.plans[n.a.id].binary.places(0, byteWidth(n.a))
	} else {
		for _, operand := range n.operands() {
			s.from = append(s.from, c.lanesOf(operand))
		}
	}
	c.exchange(s, index, 0)
	return s.to
}

// lanesOf returns the lanes of n, and converts its binary form if they are not yet there.
func (c *compiler) lanesOf(n *Node) *register {
	p := &c.plans[n.id]
	switch {
	case p.lanes != nil:
	case n.op == opConst:
		p.lanes = &register{constant: slices.Repeat([]float64{n.value()}, vectorLanes)}
	default:
		p.lanes = new(register)
		s := step{kind: fromPlanes, node: n, to: p.lanes}
		if n.width() <= 8 {
			s.kind, s.entries = fromBytes, byteValues(n.bounds)
		}
		c.exchange(s, p.binary.places(n.grain, n.end()), 0)
	}
	return p.lanes
}

// byteValues returns the value of each pattern of the bits of a short number.
func byteValues(b bounds) *[256]float64 {
	values, count := new([256]float64), 1<<b.width()
	for i := range count {
		digits := i
		if b.lo < 0 && i >= count/2 {
			digits -= count
		}
		values[i] = math.Ldexp(float64(digits), b.grain)
	}
	return values
}
