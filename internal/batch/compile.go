package batch

import (
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/internal/batch/gate"
)

type compiler struct {
	plans   plans
	circuit *gate.Circuit
	steps   []step // one for each exchange of the circuit
	words   map[int][]gate.Wire
}

// Compile returns the program that computes some integers from 0 to 255, and some numbers.
// It returns nil if the program would be too large.
func (g *Graph) Compile(bytes, numbers []*Node) *Program {
	c := &compiler{circuit: gate.NewCircuit(), words: map[int][]gate.Wire{}}
	if c.plans = bestPlans(g, bytes, numbers); c.plans == nil {
		return nil
	}
	for _, n := range g.nodes {
		p := &c.plans[n.id]
		if p.end > noPlaces && p.inGates {
			p.binary = c.build(n, p.end)
		}
		if p.needLanes && c.plans.computedInLanes(n) {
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
	if c.plans.indexIsByte(n) {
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
