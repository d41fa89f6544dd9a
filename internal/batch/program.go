package batch

import (
	"sync"

	"github.com/cubicgl/cubicgl/internal/batch/gate"
)

// width is the number of points in a plane, and in the lanes of a register.
const width = gate.Width

// A register holds a node in lanes, a double for each point.
type register struct {
	constant []float64 // one vector of it, if the node is a constant
	place    int       // among a block's lanes
	lastRead int       // by this step
	isResult bool
}

type stepKind uint8

const (
	load       stepKind = iota // one word of each point's row, into planes
	inLanes                    // an operation
	toPlanes                   // from lanes
	fromPlanes                 // to lanes
	fromBytes                  // to lanes, by a table of what up to 8 planes stand for
	finish
)

// A step is a run of gates, and then some work outside the circuit.
type step struct {
	gate.Stage
	kind    stepKind
	node    *Node
	from    []*register
	to      *register
	word    int
	entries *[256]float64
}

// A Program computes the results of a graph. It is safe for concurrent use.
type Program struct {
	steps   []step
	circuit gate.Schedule
	places  int
	bytes   [][2]int // the range of each among the planes that the last step reads
	numbers []*register
	gates   int
	idle    sync.Pool // of blocks
}

// schedule gives the steps their gates, and the registers their places.
func (p *Program) schedule(c *gate.Circuit, steps []step) {
	p.circuit = c.Schedule()
	for i, s := range steps {
		for _, r := range s.from {
			r.lastRead = i
		}
	}
	var free []int
	for i := range steps {
		s := &steps[i]
		s.Stage = p.circuit.Stages[i]
		p.gates += len(s.Gates)
		for _, r := range s.from {
			if r.lastRead == i && r.constant == nil && !r.isResult {
				free, r.lastRead = append(free, r.place), -1
			}
		}
		switch last := len(free) - 1; {
		case s.to == nil:
		case last >= 0:
			s.to.place, free = free[last], free[:last]
		default:
			s.to.place = p.places
			p.places++
		}
	}
	p.steps = steps
}

// Width returns the most points that one run answers.
func (p *Program) Width() int { return width * p.circuit.Planes }

// Cost returns the time that 512 points take, in units of a gate's.
func (p *Program) Cost() int { return p.gates + 2*vectorStepCost*len(p.steps) }

// Bytes returns the memory that a block takes.
func (p *Program) Bytes() int { return (p.circuit.Slots + 64*p.places) * p.Width() / 8 }
