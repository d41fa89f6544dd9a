package field

// modulus reduces numbers below 2^24 modulo an odd prime without dividing.
type modulus struct{ p, reciprocal uint32 }

func newModulus(p int) modulus { return modulus{uint32(p), ^uint32(0)/uint32(p) + 1} }

func (m modulus) reduce(a uint32) uint32 {
	return a - m.p*uint32(uint64(a)*uint64(m.reciprocal)>>32)
}

// accumulator sums multiples of vectors over an odd prime. It keeps four
// 16-bit sums a word, and reduces them only when they could overflow.
type accumulator struct {
	m        modulus
	lanes    [][2]uint64 // for each word of a vector, its even and its odd bytes
	capacity int         // additions that fit between two reductions
	room     int
}

const evenBytes = 0x00ff00ff00ff00ff

func newAccumulator(s Space) *accumulator {
	capacity := (1<<16 - s.p) / ((s.p - 1) * (s.p - 1))
	return &accumulator{newModulus(s.p), make([][2]uint64, s.words()), capacity, capacity}
}

// add adds c times the vector with the given words; 0 <= c < p.
func (a *accumulator) add(c uint32, words []uint64) {
	if a.room == 0 {
		a.reduce()
	}
	a.room--
	lanes := a.lanes[:len(words)]
	for i, w := range words {
		lanes[i][0] += uint64(c) * (w & evenBytes)
		lanes[i][1] += uint64(c) * (w >> 8 & evenBytes)
	}
}

func (a *accumulator) reduce() {
	for i, pair := range a.lanes {
		a.lanes[i] = [2]uint64{a.reduceLanes(pair[0]), a.reduceLanes(pair[1])}
	}
	a.room = a.capacity
}

func (a *accumulator) reduceLanes(w uint64) uint64 {
	return uint64(a.m.reduce(uint32(w&0xffff))) |
		uint64(a.m.reduce(uint32(w>>16&0xffff)))<<16 |
		uint64(a.m.reduce(uint32(w>>32&0xffff)))<<32 |
		uint64(a.m.reduce(uint32(w>>48)))<<48
}

// drain writes the sum to dst and starts again from zero.
func (a *accumulator) drain(dst Vector) {
	a.reduce()
	for i, pair := range a.lanes {
		dst.w[i] = pair[0] | pair[1]<<8
	}
	clear(a.lanes)
}
