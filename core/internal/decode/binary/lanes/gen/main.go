// Gen writes the AVX2 and AVX-512 kernels of package lanes.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
)

// rowBytes is the size of a row.
const rowBytes = 64

// An isa is an instruction set, with the constants that its kernels share.
type isa struct {
	simd.Target

	words  operand.Mem // 0, 1, 2, ... as words
	dwords operand.Mem // 0, 1, 2, ... as double words
	bits   operand.Mem // 1, 2, 4, ... as words
	swaps  operand.Mem // row i shuffles word j of each 128 bits to word j^i
	signs  operand.Mem // row i is -1 in the words whose index has bit i, else 1
}

func main() {
	simd.Generate(func(t simd.Target) {
		s := isa{Target: t, swaps: wordRows("swaps", 8, func(i, j int) int { return (j%8^i)*0x202 + 0x100 })}
		if t.Wide() {
			s.words = wordRows("words", 1, func(_, j int) int { return j })
		} else {
			s.dwords = wordRows("dwords", 1, func(_, j int) int { return j / 2 * (1 - j%2) })
			s.bits = wordRows("bits", 1, func(_, j int) int { return 1 << (j % 16) })
			s.signs = wordRows("signs", 4, func(i, j int) int { return 1 - 2*(j>>i&1) })
		}
		s.rescale()
		s.fold()
		s.minSum()
		s.product()
		s.norm("mass")
		s.norm("energy")
		s.deriveOne()
		s.deriveAll()
		s.butterflies()
		s.peaks()
		s.fitForms()
	})
}

// wordRows declares constant rows of 32 words.
func wordRows(name string, rows int, word func(row, j int) int) operand.Mem {
	table := build.GLOBL(name, build.RODATA|build.NOPTR)
	for i := range rows {
		for j := 0; j < rowBytes/2; j += 4 {
			var four uint64
			for k := range 4 {
				four |= uint64(uint16(word(i, j+k))) << (16 * k)
			}
			build.DATA(i*rowBytes+2*j, operand.U64(four))
		}
	}
	return table
}

func (s isa) text(name, signature string) { s.Func(name, signature, "does what "+name+"Go does.") }

// apply returns a new vector that holds op(a, b), in the assembler's order.
func (s isa) apply(op func(...operand.Op), a, b operand.Op) reg.VecVirtual {
	v := s.Vector()
	op(a, b, v)
	return v
}

func (s isa) xor(ops ...operand.Op) {
	if s.Wide() {
		build.VPXORQ(ops...)
	} else {
		build.VPXOR(ops[0], ops[1], ops[2])
	}
}

// splat returns a vector with the low word of r in every word.
func (s isa) splat(r reg.GPVirtual) reg.VecVirtual {
	v := s.Vector()
	build.VMOVD(r.As32(), v.AsX())
	build.VPBROADCASTW(v.AsX(), v)
	return v
}

func (s isa) ones() reg.VecVirtual {
	one := build.GP64()
	build.MOVQ(operand.U32(1), one)
	return s.splat(one)
}

// reduce combines the 128-bit parts of v by op, and returns the lowest.
func (s isa) reduce(op func(...operand.Op), v reg.VecVirtual) reg.Register {
	upper := build.YMM()
	if s.Wide() {
		build.VEXTRACTI64X4(operand.U8(1), v, upper)
		op(upper, v.AsY(), v.AsY())
	}
	build.VEXTRACTI128(operand.U8(1), v.AsY(), upper.AsX())
	op(upper.AsX(), v.AsX(), v.AsX())
	return v.AsX()
}

// param loads a parameter into a register of its own.
func param(name string) reg.GPVirtual {
	r := build.GP64()
	build.Load(build.Param(name), r)
	return r
}

// rowsParam loads a number of rows as a number of bytes.
func rowsParam(name string) reg.GPVirtual {
	r := param(name)
	build.SHLQ(operand.U8(6), r)
	return r
}

func clone(r reg.Register) reg.GPVirtual {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}

func at(base reg.Register) operand.Mem { return operand.Mem{Base: base} }

// loop runs body, and adds step to counter, until counter reaches end.
func loop(counter, end reg.Register, step int, body func()) {
	top := simd.NewLabel("loop")
	build.Label(string(top))
	body()
	simd.Advance(step, counter)
	build.CMPQ(counter, end)
	build.JB(top)
}
