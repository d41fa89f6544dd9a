// Gen writes the assembly of package batch.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
)

func main() { simd.Generate(kernels) }

func kernels(t simd.Target) {
	floor := func(v reg.VecVirtual) {
		const downQuietly = operand.U8(9)
		if t.Wide() {
			build.VRNDSCALEPD(downQuietly, v, v)
		} else {
			build.VROUNDPD(downQuietly, v, v)
		}
	}
	// Adding 0 turns -0 into 0.
	kernel(t, "add", func(a, b, zero reg.VecVirtual) { build.VADDPD(b, a, a); build.VADDPD(zero, a, a) })
	kernel(t, "sub", func(a, b, zero reg.VecVirtual) { build.VSUBPD(b, a, a); build.VADDPD(zero, a, a) })
	kernel(t, "mul", func(a, b, zero reg.VecVirtual) { build.VMULPD(b, a, a); build.VADDPD(zero, a, a) })
	kernel(t, "div", func(a, b, zero reg.VecVirtual) { build.VDIVPD(b, a, a); build.VADDPD(zero, a, a) })
	kernel(t, "floor", func(a, _, _ reg.VecVirtual) { floor(a) })
	kernel(t, "quotient", func(a, b, zero reg.VecVirtual) {
		build.VDIVPD(b, a, a)
		floor(a)
		build.VADDPD(zero, a, a)
	})
	kernel(t, "mod", func(a, b, _ reg.VecVirtual) {
		multiple := t.Vector()
		build.VDIVPD(b, a, multiple)
		floor(multiple)
		build.VMULPD(b, multiple, multiple)
		build.VSUBPD(multiple, a, a)
	})
}

// kernel writes the loop for an operation that leaves its result in a.
func kernel(t simd.Target, name string, apply func(a, b, zero reg.VecVirtual)) {
	t.Func(name, "func(dst, a, b *float64, stepA, stepB, count int)", "is the kernel of that operation.")
	dst, a, b := simd.Arg("dst"), simd.Arg("a"), simd.Arg("b")
	stepA, stepB, count, zero := simd.Arg("stepA"), simd.Arg("stepB"), simd.Arg("count"), t.Zero()
	simd.Loop(count, t.Bytes/8, func() {
		result := t.Load(simd.At(a, 0))
		apply(result, t.Load(simd.At(b, 0)), zero)
		build.VMOVUPS(result, simd.At(dst, 0))
		build.ADDQ(stepA, a)
		build.ADDQ(stepB, b)
		simd.Advance(t.Bytes, dst)
	})
	simd.Return()
}
