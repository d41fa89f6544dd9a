package field

import (
	"slices"
	"sync"

	"github.com/cubicgl/cubicgl/field/internal/sliced"
)

// circuit evaluates a classical polynomial over F_2 on 512 points at once.
//
// It works on slots of one bit a point: the constant 1, a table, the variables,
// and products of variables. A term is outer·middle·last, where last is its
// last variable and middle the one before. Terms are grouped by the block of 8
// variables that last lies in, so that one look-up in the table of that block's
// 256 sums serves up to 8 terms (the method of the Four Russians).
type circuit struct {
	words    []int32  // the words of a point that hold a variable in use
	wordSlot []uint32 // the slot of each word's first variable, or 0
	products products
	blocks   []circuitBlock
	scratch  sync.Pool // of *[]sliced.Lane
}

// circuitBlock holds the terms whose last variable is one of 8.
type circuitBlock struct {
	first    uint32 // the slot of the first of the 8
	program  []uint32
	run      int // where the last run of program starts
	useTable bool
}

const (
	tableSlot = oneSlot + 1
	varSlot   = tableSlot + 256
	// minTableProgram is the length of program from which building the table pays.
	minTableProgram = 256
)

// compileCircuit compiles the non-constant terms that have the given bit set in
// their numerator.
func compileCircuit(t *terms, bit uint32, s Space) *circuit {
	c := &circuit{wordSlot: make([]uint32, s.words())}
	for _, v := range t.vars {
		if c.wordSlot[v>>6] == 0 {
			c.wordSlot[v>>6] = uint32(varSlot + 64*len(c.words))
			c.words = append(c.words, v>>6)
		}
	}
	blocks := make([]circuitBlock, 8*len(c.words))
	c.products.first = uint32(varSlot + 64*len(c.words))
	for i, num := range t.nums {
		if num&bit == 0 || len(t.monomial(i)) == 0 {
			continue
		}
		prefix, last := split(t.monomial(i))
		outer, middle := uint32(oneSlot), uint32(oneSlot)
		for _, v := range prefix {
			outer, middle = c.products.of(outer, middle), c.slot(v)
		}
		blocks[(c.slot(last)-varSlot)/8].add(outer, middle, 1<<(last&7))
	}
	for i, b := range blocks {
		if len(b.program) > 0 {
			b.first = uint32(varSlot + 8*i)
			c.blocks = append(c.blocks, b.finish())
		}
	}
	size := c.products.seal()
	c.scratch.New = func() any {
		slots := make([]sliced.Lane, size)
		for i := range slots[oneSlot] {
			slots[oneSlot][i] = ^uint64(0)
		}
		return &slots
	}
	return c
}

func (c *circuit) slot(v int32) uint32 { return c.wordSlot[v>>6] + uint32(v&63) }

// add appends a term. Until finish, the second of each pair is a set of the
// block's variables, not a slot.
func (b *circuitBlock) add(outer, middle, set uint32) {
	switch end := len(b.program); {
	case end == 0 || b.program[b.run] != outer:
		b.run = end
		b.program = append(b.program, outer, 1, middle, set)
	case b.program[end-2] == middle:
		b.program[end-1] ^= set
	default:
		b.program[b.run+1]++
		b.program = append(b.program, middle, set)
	}
}

// finish turns each set into a slot of the table, or into a pair a variable.
func (b circuitBlock) finish() circuitBlock {
	sets := b.program
	b.useTable = len(sets) >= minTableProgram
	b.program = make([]uint32, 0, len(sets))
	for len(sets) > 0 {
		run, end := len(b.program), 2+2*int(sets[1])
		b.program = append(b.program, sets[0], 0)
		for pair := range slices.Chunk(sets[2:end], 2) {
			if b.useTable {
				b.program = append(b.program, pair[0], tableSlot+pair[1])
				continue
			}
			for j := range uint32(8) {
				if pair[1]>>j&1 == 1 {
					b.program = append(b.program, pair[0], b.first+j)
				}
			}
		}
		b.program[run+1] = uint32(len(b.program)-run)/2 - 1
		sets = sets[end:]
	}
	return b
}

// flip flips the given bit of dst[i] wherever the circuit is 1 at point i.
func (c *circuit) flip(dst []uint32, bit uint32, points Points) {
	held := c.scratch.Get().(*[]sliced.Lane)
	defer c.scratch.Put(held)
	slots := *held
	for lo := 0; lo < len(dst); lo += sliced.Width {
		hi := min(lo+sliced.Width, len(dst))
		c.load(slots, points.Slice(lo, hi))
		var sum sliced.Lane
		for _, b := range c.blocks {
			if b.useTable {
				sliced.SubsetSums((*[256]sliced.Lane)(slots[tableSlot:]), (*[8]sliced.Lane)(slots[b.first:]))
			}
			sliced.SumOfProducts(&sum, slots, b.program)
		}
		for i := range hi - lo {
			dst[lo+i] ^= bit * uint32(sum[i>>6]>>(i&63)&1)
		}
	}
}

// load fills the slots of the variables and their products from at most 512 points.
func (c *circuit) load(slots []sliced.Lane, points Points) {
	stride := points.space.words()
	for _, word := range c.words {
		vars := (*[64]sliced.Lane)(slots[c.wordSlot[word]:])
		for i := range points.rows {
			vars[i&63][i>>6&7] = points.w[i*stride+int(word)]
		}
		sliced.Transpose(vars)
	}
	products := slots[c.products.first:]
	for i, factors := range c.products.factors {
		for w := range products[i] {
			products[i][w] = slots[factors[0]][w] & slots[factors[1]][w]
		}
	}
}
