package batch

import (
	byteorder "encoding/binary"
	"math"
	"sync"
	"unsafe"

	"github.com/cubicgl/cubicgl/internal/batch/gate"
	"github.com/cubicgl/cubicgl/internal/sliced"
)

// Width is the most points that one run answers.
const Width = gate.Width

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
	steps         []step
	slots, places int
	bytes         [][2]int // the range of each among the planes that the last step reads
	numbers       []*register
	gates         int
	idle          sync.Pool // of blocks
}

// schedule gives the steps their gates, and the registers their places.
func (p *Program) schedule(c *gate.Circuit, steps []step) {
	var stages []gate.Stage
	stages, p.slots = c.Schedule()
	for i, s := range steps {
		for _, r := range s.from {
			r.lastRead = i
		}
	}
	var free []int
	for i := range steps {
		s := &steps[i]
		s.Stage = stages[i]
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

// Cost returns the time of one run, in units of a gate's.
func (p *Program) Cost() int { return p.gates + gatesPerLaneStep*len(p.steps) }

// Bytes returns the memory that a block takes.
func (p *Program) Bytes() int { return (p.slots + 64*p.places) * Width / 8 }

// A Block is the memory of one run, and holds its results.
type Block struct {
	program *Program
	count   int
	planes  []gate.Plane
	lanes   [][Width]float64
	square  *[64]gate.Plane // a word for each point, or after transposing a plane for each bit
	digits  [Width]uint8
}

// Block returns memory to run in. Release it after use.
func (p *Program) Block() *Block {
	if b, ok := p.idle.Get().(*Block); ok {
		return b
	}
	return &Block{program: p, planes: gate.NewMemory(p.slots), lanes: make([][Width]float64, p.places), square: new([64]gate.Plane)}
}

// Release lets the program use the block again.
func (b *Block) Release() { b.program.idle.Put(b) }

func (b *Block) words() *[Width]uint64 { return (*[Width]uint64)(unsafe.Pointer(b.square)) }

func (b *Block) register(r *register) []float64 {
	if r.constant != nil {
		return r.constant
	}
	return b.lanes[r.place][:]
}

// Run computes the results at count points, at most Width, whose rows have stride words each.
func (b *Block) Run(rows []uint64, stride, count int) {
	b.count = count
	for i := range b.program.steps {
		s := &b.program.steps[i]
		gate.Run(b.planes, s.Gates)
		switch s.kind {
		case load:
			b.load(rows[s.word:], stride)
			b.supply(s.Supplying)
		case inLanes:
			var operands [3][]float64
			for j, r := range s.from {
				operands[j] = b.register(r)
			}
			applyInLanes(&s.node.operation, b.register(s.to), operands, count)
		case toPlanes:
			words, scale := b.words(), power(-s.node.grain)
			for j, x := range b.register(s.from[0])[:count] {
				words[j] = uint64(int64(x * scale))
			}
			b.supply(s.Supplying)
		case fromPlanes:
			b.fromPlanes(b.register(s.to), s.Reads, s.node.bounds)
		case fromBytes:
			b.gatherBytes(s.Reads)
			to := b.register(s.to)[:count]
			for j := range to {
				to[j] = s.entries[b.digits[j]]
			}
		}
	}
}

func (b *Block) load(rows []uint64, stride int) {
	words := b.words()[:b.count]
	if stride == 1 {
		copy(words, rows)
		return
	}
	for i := range words {
		words[i] = rows[i*stride]
	}
}

// supply puts bit i of each point's word in slot i.
func (b *Block) supply(slots []gate.Slot) {
	sliced.Transpose(b.square)
	for i, slot := range slots {
		b.planes[slot] = b.square[i]
	}
}

func (b *Block) fromPlanes(dst []float64, slots []gate.Slot, within bounds) {
	for i, slot := range slots {
		b.square[i] = b.planes[slot]
	}
	sliced.Transpose(b.square)
	spare, scale := uint(64-len(slots))%64, power(within.grain)
	mask := int64(-1)
	if within.lo >= 0 {
		mask = math.MaxInt64 >> (spare - 1)
	}
	for i, w := range b.words()[:b.count] {
		dst[i] = float64(int64(w)<<spare>>spare&mask) * scale
	}
}

// gatherBytes sets each point's digit to the number that up to 8 planes make.
func (b *Block) gatherBytes(slots []gate.Slot) {
	const lowBits = 0x0101010101010101
	var eights [64]uint64 // the digits of 8 points each
	for place, slot := range slots {
		p := &b.planes[slot]
		for shift := 0; shift < 64; shift += 8 {
			var column uint64 // a byte from each word
			for w, word := range p {
				column |= word >> shift & 0xff << (8 * w)
			}
			for i := range 8 {
				eights[(shift+i)%64] |= column >> i & lowBits << (place % 8)
			}
		}
	}
	for i, digits := range &eights {
		byteorder.LittleEndian.PutUint64(b.digits[8*i:], digits)
	}
}

// Byte returns small result i at each point of the last run. The next call overwrites it.
func (b *Block) Byte(i int) []uint8 {
	last, planes := &b.program.steps[len(b.program.steps)-1], b.program.bytes[i]
	b.gatherBytes(last.Reads[planes[0]:planes[1]])
	return b.digits[:b.count]
}

// Number returns numeric result i at a point of the last run.
func (b *Block) Number(i, point int) float64 {
	r := b.register(b.program.numbers[i])
	return r[point&(len(r)-1)]
}
