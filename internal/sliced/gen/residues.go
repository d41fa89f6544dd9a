package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
)

const residueBytes = 256

func sumOfForms(t simd.Target) {
	t.Func("sumOfForms", "func(sum, slots *float32, program *uint32, length int, p, inverse float32)", "is SumOfForms.")
	out, slots, program, left := simd.Arg("sum"), simd.Arg("slots"), simd.Arg("program"), simd.Arg("length")
	p, inverse := t.Broadcast("p"), t.Broadcast("inverse")
	// Adding this and taking it away again rounds to an integer.
	rounder := t.Constant(func(int) uint32 { return math.Float32bits(3 << 22) })
	reduce := func(v reg.VecVirtual) {
		quotient := t.Vector()
		build.VMOVAPS(rounder, quotient)
		build.VFMADD231PS(inverse, v, quotient)
		build.VSUBPS(rounder, quotient, quotient)
		build.VFNMADD231PS(p, quotient, v)
	}
	slot := func(i int) operand.Mem { return slotAt(slots, programWord(program, i), residueBytes) }
	simd.Loop(left, 3, func() {
		a, b, pairs := slot(0), slot(1), programWord(program, 2)
		simd.Advance(12, program)
		build.SUBQ(pairs, left)
		build.SUBQ(pairs, left)
		form := make([]reg.VecVirtual, residueBytes/t.Bytes)
		for i := range form {
			form[i] = t.Zero()
		}
		simd.Loop(pairs, 1, func() {
			x, c := slot(0), t.Vector()
			build.VBROADCASTSS(simd.At(program, 4), c)
			for i, v := range form {
				build.VFMADD231PS(x.Offset(i*t.Bytes), c, v)
			}
			simd.Advance(8, program)
		})
		for i, v := range form {
			reduce(v)
			build.VMULPS(a.Offset(i*t.Bytes), v, v)
			build.VMULPS(b.Offset(i*t.Bytes), v, v)
			build.VADDPS(simd.At(out, i*t.Bytes), v, v)
			reduce(v)
			build.VMOVUPS(v, simd.At(out, i*t.Bytes))
		}
	})
	simd.Return()
}
