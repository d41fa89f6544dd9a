package phase

import (
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

// maxOrders is the number of orders that a thorough consensus tries.
const maxOrders = 40

// A system is a growing list of independent vectors, each 1 at its pivot and 0
// at the pivots before it. As equations, the vectors are to be orthogonal to
// the unknowns followed by a 1. Unlike field's elimination, it takes its rows one
// at a time, and can give them back.
type system struct {
	rows   []field.Vector
	pivots []int
}

// insert adds v, which it overwrites, and reports whether the span grew.
func (e *system) insert(v field.Vector) bool {
	e.reduce(v)
	pivot := v.Leading()
	if pivot < 0 {
		return false
	}
	if c := v.At(pivot); c != 1 {
		v = v.Scale(v.Space().Inv(c))
	}
	e.rows, e.pivots = append(e.rows, v), append(e.pivots, pivot)
	return true
}

// reduce clears v at every pivot.
func (e *system) reduce(v field.Vector) {
	if v.Space().P() != 2 {
		for i, row := range e.rows {
			if c := v.At(e.pivots[i]); c != 0 {
				v.AddScaled(-c, row)
			}
		}
		return
	}
	words := v.Words()
	for i, pivot := range e.pivots {
		mask := -(words[pivot>>6] >> (pivot & 63) & 1) // a branch would be mispredicted half the time
		for j, w := range e.rows[i].Words()[:len(words)] {
			words[j] ^= w & mask
		}
	}
}

// A block is a set of equations from one source: if one is wrong, none is trusted.
type block []field.Vector

// admit adds a block unless it contradicts the system, and returns how many of
// its equations were implied already.
func (e *system) admit(b block) (implied int, ok bool) {
	rank := len(e.rows)
	for _, equation := range b {
		if !e.insert(equation.Clone()) {
			implied++
		} else if e.pivots[len(e.pivots)-1] == equation.Space().N()-1 { // 0 = 1
			e.rows, e.pivots = e.rows[:rank], e.pivots[:rank]
			return 0, false
		}
	}
	return implied, true
}

// solution returns a uniformly random solution in the given space, followed by a 1.
func (e *system) solution(space field.Space, r *rand.Rand) field.Vector {
	x := space.Random(r)
	x.Set(space.N()-1, 1)
	for i, row := range slices.Backward(e.rows) {
		x.Set(e.pivots[i], x.At(e.pivots[i])-row.Dot(x))
	}
	return x
}

// consensus returns a large set of blocks that agree, and their system.
//
// A wrong block that is admitted early contradicts most of those after it, and
// one that comes late is refused. So it tries random orders, and keeps the one
// in which most equations were confirmed by those before them. The first order
// is the given one.
func (s *solver) consensus(blocks []block, orders int) ([]block, *system) {
	var agreeing []block
	var best *system
	most, ties := -1, 0
	for range orders {
		e, confirmed := &system{}, 0
		var admitted []block
		for _, b := range blocks {
			s.spend(float64(len(b)*(len(e.rows)+1)) * float64(2+len(b[0].Words())/4))
			if implied, ok := e.admit(b); ok {
				admitted, confirmed = append(admitted, b), confirmed+implied
			}
		}
		if confirmed > most {
			agreeing, best, most, ties = admitted, e, confirmed, 0
		} else if confirmed == most {
			ties++
		}
		nearlyAll, recurring := 8*len(agreeing) >= 7*len(blocks), ties == 2 && 3*len(agreeing) >= 2*len(blocks)
		if nearlyAll || recurring || s.err != nil {
			break
		}
		s.shuffle(blocks)
	}
	return agreeing, best
}

func (s *solver) shuffle(blocks []block) {
	s.rng.Shuffle(len(blocks), func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] })
}

// smallestFirst sorts blocks by how much they claim: the least are the least
// often wrong.
func smallestFirst(blocks []block) []block {
	slices.SortStableFunc(blocks, func(a, b block) int { return len(a) - len(b) })
	return blocks
}

// corroborated returns the equations of those blocks that follow from the
// blocks before them or from those after them. The others may have settled a
// tie arbitrarily. The blocks must agree.
func corroborated(blocks []block) block {
	kept := &system{}
	for range 2 {
		e := &system{}
		for _, b := range blocks {
			if implied, _ := e.admit(b); implied == len(b) {
				kept.admit(b)
			}
		}
		slices.Reverse(blocks)
	}
	return kept.rows
}
