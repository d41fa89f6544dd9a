package field

import (
	"sync"

	"github.com/cubicgl/cubicgl/internal/sliced"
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
	first   uint32 // the slot of the first of the 8
	program []uint32
}

// cell is outer·middle times the sum of a set of a block's variables.
type cell struct {
	outer, middle uint32
	set           uint8
}

const (
	tableSlot = oneSlot + 1
	varSlot   = tableSlot + 256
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
	blocks := make([][]cell, 8*len(c.words))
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
		if len(prefix) == 1 {
			outer, middle = middle, outer // which fills a tile's outer factors
		}
		cells := &blocks[(c.slot(last)-varSlot)/8]
		if n := len(*cells); n == 0 || (*cells)[n-1].outer != outer || (*cells)[n-1].middle != middle {
			*cells = append(*cells, cell{outer: outer, middle: middle})
		}
		(*cells)[len(*cells)-1].set ^= 1 << (last & 7)
	}
	size := c.products.seal()
	rowOf := make([]int, size)
	for i, cells := range blocks {
		if len(cells) > 0 {
			c.blocks = append(c.blocks, circuitBlock{uint32(varSlot + 8*i), tile(cells, rowOf)})
		}
	}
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

// tile packs cells into a program for sliced.SumOfProducts. rowOf is scratch,
// zero before and after: for each slot, where its row in the open tile starts.
func tile(cells []cell, rowOf []int) (program []uint32) {
	for len(cells) > 0 {
		head := len(program)
		program = append(program, make([]uint32, sliced.TileOuters+1)...)
		for i := 0; i < sliced.TileOuters && len(cells) > 0; i++ {
			for program[head+i] = cells[0].outer; len(cells) > 0 && cells[0].outer == program[head+i]; cells = cells[1:] {
				middle := cells[0].middle
				if rowOf[middle] == 0 {
					rowOf[middle] = len(program)
					row := [sliced.RowWords]uint32{middle}
					program = append(program, row[:]...)
					program[head+sliced.TileOuters]++
				}
				sliced.AddToRow(program[rowOf[middle]:], i, cells[0].set)
			}
		}
		for row := head + sliced.TileOuters + 1; row < len(program); row += sliced.RowWords {
			rowOf[program[row]] = 0
		}
	}
	return program
}

// flip flips the given bit of dst[i] wherever the circuit is 1 at point i.
func (c *circuit) flip(dst []uint32, bit uint32, points Points) {
	held := c.scratch.Get().(*[]sliced.Lane)
	defer c.scratch.Put(held)
	slots, table := *held, (*[256]sliced.Lane)((*held)[tableSlot:])
	for lo := 0; lo < len(dst); lo += sliced.Width {
		hi := min(lo+sliced.Width, len(dst))
		c.load(slots, points.Slice(lo, hi))
		var sum sliced.Lane
		for _, b := range c.blocks {
			sliced.SubsetSums(table, (*[8]sliced.Lane)(slots[b.first:]))
			sliced.SumOfProducts(&sum, slots, table, b.program)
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
