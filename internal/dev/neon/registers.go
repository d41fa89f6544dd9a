package neon

import (
	"errors"
	"fmt"
	"slices"
)

// A span is a range of instructions, both ends included.
type span struct{ first, last int }

type register struct {
	vector bool
	low    bool // one of V0 to V15, as a factor taken from a 16-bit lane must be
	life   *span
	number int
}

func (r *register) self() *register { return r }

// An R is a general register, and a V a vector register.
type (
	R struct{ *register }
	V struct{ *register }
)

func (r R) String() string { return fmt.Sprint("R", r.number) }
func (v V) String() string { return fmt.Sprint("V", v.number) }

// asFloat is a V under the name by which Go's assembler loads and stores it.
type asFloat V

func (v asFloat) String() string { return fmt.Sprint("F", v.number) }

func newVector() V { return V{&register{vector: true}} }

// Set makes the last instruction, which must have computed x, write to v instead.
// That is how a vector is carried round a loop.
func (v V) Set(x V) {
	last := current().code[len(current().code)-1]
	if !last.defines || last.registers[0] != x.register {
		panic("neon: Set must follow the instruction that computes its argument")
	}
	last.registers[0] = v.register
}

// generalRegisters leaves out those of the linker, the platform and the runtime.
var generalRegisters = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 24, 25}

// choices lists the numbers that r may have. Most vectors start from the top,
// which leaves the low ones to those that need them.
func (r *register) choices() (numbers []int) {
	if !r.vector {
		return generalRegisters
	}
	for n := range 32 {
		numbers = append(numbers, n)
	}
	if r.low {
		return numbers[:16]
	}
	slices.Reverse(numbers)
	return numbers
}

// lives sets the life of each register, and lists them by its start. One that
// enters a loop lives to the end of the loop.
func (f *function) lives() (registers []*register) {
	for at, i := range f.code {
		for _, r := range i.registers {
			if r.life == nil {
				r.life, registers = &span{first: at}, append(registers, r)
			}
			r.life.last = at
		}
	}
	for _, loop := range f.loops {
		for _, r := range registers {
			if r.life.first < loop.first && r.life.last >= loop.first {
				r.life.last = max(r.life.last, loop.last)
			}
		}
	}
	return registers
}

// allocate numbers the registers by a linear scan. A vector may take the place
// of an operand that is not read again. A general register may not, because a
// load that moves its pointer writes both.
func (f *function) allocate() error {
	var live []*register
	for _, r := range f.lives() {
		now := r.life.first
		live = slices.DeleteFunc(live, func(other *register) bool {
			return other.life.last < now || other.vector && other.life.last == now && other.life.first < now
		})
		choices := r.choices()
		free := slices.IndexFunc(choices, func(n int) bool {
			return !slices.ContainsFunc(live, func(other *register) bool { return other.vector == r.vector && other.number == n })
		})
		if free < 0 {
			return errors.New("too many registers are live at once")
		}
		r.number, live = choices[free], append(live, r)
	}
	return nil
}
