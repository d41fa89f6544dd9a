// Gen writes the assembly of package gate.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
)

func main() { simd.Generate(run) }

// These repeat package gate, which cannot be imported while it is being rewritten.
const (
	planeBytes = 64
	gateWords  = 5
)

func run(t simd.Target) {
	t.Func("run", "func(memory *uint64, gates *uint32, count int)", "is Run.")
	memory, gates, count := simd.Arg("memory"), simd.Arg("gates"), simd.Arg("count")
	simd.Loop(count, 1, func() {
		var planes [gateWords]operand.Mem
		for i := range planes {
			offset := build.GP64()
			build.MOVL(simd.At(gates, 4*i), offset.As32())
			planes[i] = operand.Mem{Base: memory, Index: offset, Scale: 1}
		}
		d, a, b, c, e := planes[0], planes[1], planes[2], planes[3], planes[4]
		for at := 0; at < planeBytes; at += t.Bytes {
			v := t.Load(b.Offset(at))
			build.VXORPS(c.Offset(at), v, v)
			build.VANDPS(e.Offset(at), v, v)
			build.VXORPS(a.Offset(at), v, v)
			build.VMOVUPS(v, d.Offset(at))
		}
		simd.Advance(4*gateWords, gates)
	})
	simd.Return()
}
