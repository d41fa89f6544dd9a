package batch

import (
	byteorder "encoding/binary"
	"math"
	"unsafe"

	"github.com/cubicgl/cubicgl/internal/batch/gate"
	"github.com/cubicgl/cubicgl/internal/sliced"
)

// A Block is the memory of one run, and holds its results.
type Block struct {
	program *Program
	planes  []gate.Plane
	parts   []part // those in use
	digits  []uint8
}

// A part is the share of a block that belongs to 512 of its points.
type part struct {
	count  int
	planes []gate.Plane // its first, and then those of all parts
	stride gate.Slot    // between its planes
	lanes  [][width]float64
	square *[64]gate.Plane // a word for each point, or after transposing a plane for each bit
	digits *[width]uint8
}

// Block returns memory to run in. Release it after use.
func (p *Program) Block() *Block {
	if b, ok := p.idle.Get().(*Block); ok {
		return b
	}
	b := &Block{program: p, planes: p.circuit.NewMemory(), parts: make([]part, p.circuit.Planes), digits: make([]uint8, p.Width())}
	square := new([64]gate.Plane)
	for i := range b.parts {
		b.parts[i] = part{planes: b.planes[i:], stride: gate.Slot(len(b.parts)), lanes: make([][width]float64, p.places),
			square: square, digits: (*[width]uint8)(b.digits[i*width:])}
	}
	return b
}

// Release lets the program use the block again.
func (b *Block) Release() { b.program.idle.Put(b) }

// Run computes the results at count points, from 1 to the program's Width, whose rows have stride words each.
func (b *Block) Run(rows []uint64, stride, count int) {
	b.parts, b.digits = b.parts[:(count+width-1)/width], b.digits[:count]
	for i := range b.parts {
		b.parts[i].count = min(count-i*width, width)
	}
	for i := range b.program.steps {
		s := &b.program.steps[i]
		gate.Run(b.planes, s.Gates, len(b.parts))
		for j := range b.parts {
			b.parts[j].do(s, rows[j*width*stride:], stride)
		}
	}
}

// Byte returns small result i at each point of the last run. The next call overwrites it.
func (b *Block) Byte(i int) []uint8 {
	last, planes := &b.program.steps[len(b.program.steps)-1], b.program.bytes[i]
	for j := range b.parts {
		b.parts[j].gatherBytes(last.Reads[planes[0]:planes[1]])
	}
	return b.digits
}

// Number returns numeric result i at a point of the last run.
func (b *Block) Number(i, point int) float64 {
	r := b.parts[point/width].register(b.program.numbers[i])
	return r[point&(len(r)-1)]
}

func (p *part) plane(s gate.Slot) *gate.Plane { return &p.planes[s*p.stride] }

func (p *part) words() *[width]uint64 { return (*[width]uint64)(unsafe.Pointer(p.square)) }

func (p *part) register(r *register) []float64 {
	if r.constant != nil {
		return r.constant
	}
	return p.lanes[r.place][:]
}

// do does what follows the gates of a step.
func (p *part) do(s *step, rows []uint64, stride int) {
	switch s.kind {
	case load:
		p.load(rows[s.word:], stride)
		p.supply(s.Supplying)
	case inLanes:
		var operands [3][]float64
		for j, r := range s.from {
			operands[j] = p.register(r)
		}
		applyInLanes(&s.node.operation, p.register(s.to), operands, p.count)
	case toPlanes:
		words, scale := p.words(), power(-s.node.grain)
		for j, x := range p.register(s.from[0])[:p.count] {
			words[j] = uint64(int64(x * scale))
		}
		p.supply(s.Supplying)
	case fromPlanes:
		p.fromPlanes(p.register(s.to), s.Reads, s.node.bounds)
	case fromBytes:
		p.gatherBytes(s.Reads)
		to, entries := p.register(s.to), s.entries
		for j, digit := range p.digits[:p.count] {
			to[j] = entries[digit]
		}
	}
}

func (p *part) load(rows []uint64, stride int) {
	words := p.words()[:p.count]
	if stride == 1 {
		copy(words, rows)
		return
	}
	for i := range words {
		words[i] = rows[i*stride]
	}
}

// supply puts bit i of each point's word in slot i.
func (p *part) supply(slots []gate.Slot) {
	sliced.Transpose(p.square)
	for i, slot := range slots {
		*p.plane(slot) = p.square[i]
	}
}

func (p *part) fromPlanes(dst []float64, slots []gate.Slot, within bounds) {
	for i, slot := range slots {
		p.square[i] = *p.plane(slot)
	}
	sliced.Transpose(p.square)
	spare, scale := uint(64-len(slots))%64, power(within.grain)
	mask := int64(-1)
	if within.lo >= 0 {
		mask = math.MaxInt64 >> (spare - 1)
	}
	for i, w := range p.words()[:p.count] {
		dst[i] = float64(int64(w)<<spare>>spare&mask) * scale
	}
}

// gatherBytes sets each point's digit to the number that up to 8 planes make.
func (p *part) gatherBytes(slots []gate.Slot) {
	const lowBits = 0x0101010101010101
	var eights [64]uint64 // the digits of 8 points each
	for place, slot := range slots {
		plane := p.plane(slot)
		for shift := 0; shift < 64; shift += 8 {
			var column uint64 // a byte from each word
			for w, word := range plane {
				column |= word >> shift & 0xff << (8 * w)
			}
			for i := range 8 {
				eights[(shift+i)%64] |= column >> i & lowBits << (place % 8)
			}
		}
	}
	for i, digits := range &eights {
		byteorder.LittleEndian.PutUint64(p.digits[8*i:], digits)
	}
}
