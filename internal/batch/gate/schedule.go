package gate

import "slices"

// A Slot is the place of a Plane in the memory of a running circuit.
type Slot uint32

// A Gate sets the plane at the first byte offset to a ^ (b^c)&e of those at the others.
type Gate [5]uint32

// A Stage is the gates before one call of [Circuit.Exchange], and the slots of the wires exchanged.
type Stage struct {
	Gates            []Gate
	Reads, Supplying []Slot
}

// unused is the slot that takes supplied wires which nothing reads. It follows those of the constants.
const unused = Slot(firstNode)

// A Schedule is a circuit that is ready to run.
type Schedule struct {
	Stages []Stage // one for each exchange
	Slots  int
	// Planes is how many each slot holds, for as many sets of points. A gate waits
	// long for the one before, unless the processor has the other sets to work on.
	Planes int
}

const (
	maxPlanes  = 4
	cacheBytes = 512 << 10 // more planes are of use only while they stay in the second-level cache
)

// NewMemory returns the planes to run in. Those of a slot s start at s times Planes.
func (s Schedule) NewMemory() []Plane {
	memory := alignedPlanes(s.Slots * s.Planes)
	for p := range s.Planes {
		for w := range len(Plane{}) {
			memory[int(ones)*s.Planes+p][w] = ^uint64(0)
		}
	}
	return memory
}

// Schedule leaves out the gates that no exchange needs, and gives the others their slots. It uses up the circuit.
func (c *Circuit) Schedule() Schedule {
	stages, slots := c.allocate()
	planes := maxPlanes
	for planes > 1 && planes*slots*planeBytes > cacheBytes {
		planes /= 2
	}
	for _, s := range stages {
		for i := range s.Gates {
			for j := range s.Gates[i] {
				s.Gates[i][j] *= uint32(planes * planeBytes)
			}
		}
	}
	return Schedule{stages, slots, planes}
}

// allocate returns the stages, whose gates still name slots, and the number of those.
func (c *Circuit) allocate() (stages []Stage, slots int) {
	uses := c.countUses()
	c.fuse(uses)
	a := allocator{uses: uses, slotOf: make([]Slot, len(c.nodes)), slots: int(unused) + 1}
	a.slotOf[ones] = Slot(ones)
	next := firstNode
	for _, e := range c.exchanges {
		var s Stage
		for ; next < e.first; next++ {
			if uses[next] == 0 {
				continue
			}
			var g Gate
			for i, operand := range c.nodes[next] {
				g[1+i] = uint32(a.read(operand))
			}
			g[0] = uint32(a.write(next))
			s.Gates = append(s.Gates, g)
		}
		for ; next < e.first+node(e.count); next++ {
			s.Supplying = append(s.Supplying, a.write(next))
		}
		for _, n := range e.reads {
			s.Reads = append(s.Reads, a.read(n))
		}
		stages = append(stages, s)
	}
	return stages, a.slots
}

// countUses returns how often each node is read by an exchange or by a gate that is itself used.
func (c *Circuit) countUses() []int32 {
	uses := make([]int32, len(c.nodes))
	for _, e := range c.exchanges {
		for _, n := range e.reads {
			uses[n]++
		}
	}
	for n, g := range slices.Backward(c.nodes[firstNode:]) {
		if uses[firstNode+node(n)] > 0 {
			for _, operand := range g {
				uses[operand]++
			}
		}
	}
	return uses
}

// fuse makes one gate of a sum and a term of it that has no other use, and whose own a is free.
func (c *Circuit) fuse(uses []int32) {
	for n, g := range c.nodes {
		if uses[n] == 0 || !g.isSum() {
			continue
		}
		for _, i := range []int{2, 1} {
			if term := c.nodes[g[i]]; uses[g[i]] == 1 && term[0] == zeros && term != (operands{}) {
				c.nodes[n], uses[g[i]] = operands{g[3-i], term[1], term[2], term[3]}, 0
				break
			}
		}
	}
}

// An allocator hands out slots, the one freed last first, since that is still in the cache.
type allocator struct {
	uses   []int32
	slotOf []Slot
	free   []Slot
	slots  int
}

func (a *allocator) read(n node) Slot {
	if a.uses[n]--; a.uses[n] == 0 && n >= firstNode {
		a.free = append(a.free, a.slotOf[n])
	}
	return a.slotOf[n]
}

func (a *allocator) write(n node) Slot {
	switch last := len(a.free) - 1; {
	case a.uses[n] == 0:
		return unused
	case last >= 0:
		a.slotOf[n], a.free = a.free[last], a.free[:last]
	default:
		a.slotOf[n] = Slot(a.slots)
		a.slots++
	}
	return a.slotOf[n]
}
