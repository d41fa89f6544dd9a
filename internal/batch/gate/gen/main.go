// Gen writes the assembly of package gate.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
)

func main() { simd.Generate(run) }

// These repeat package gate, which cannot be imported while it is being rewritten.
const (
	planeBytes = 64
	gateWords  = 5
)

func run(t simd.Target) {
	t.Func("run", "func(memory *uint64, gates *uint32, count, planes int)", "is Run, for 1, 2 or 4 planes.")
	memory, gates, count, planes := simd.Arg("memory"), simd.Arg("gates"), simd.Arg("count"), simd.Arg("planes")
	for _, k := range []int{1, 2, 4} {
		simd.Case(planes, k, func() {
			simd.Loop(count, 1, func() {
				gate(t, places(memory, gates), k*planeBytes)
				simd.Advance(4*gateWords, gates)
			})
		})
	}
	simd.Return()
}

// places returns the addresses that a gate names. One load for two leaves more load ports to the vectors.
func places(memory, gate reg.Register) (at [gateWords]operand.Mem) {
	for i := 0; i < gateWords; i += 2 {
		low, high := build.GP64(), build.GP64()
		at[i] = operand.Mem{Base: memory, Index: low, Scale: 1}
		if i+1 == gateWords {
			build.MOVL(simd.At(gate, 4*i), low.As32())
			break
		}
		build.MOVQ(simd.At(gate, 4*i), high)
		build.MOVL(high.As32(), low.As32())
		build.SHRQ(operand.U8(32), high)
		at[i+1] = operand.Mem{Base: memory, Index: high, Scale: 1}
	}
	return at
}

func gate(t simd.Target, places [gateWords]operand.Mem, bytes int) {
	d, a, b, c, e := places[0], places[1], places[2], places[3], places[4]
	var results []reg.VecVirtual
	for at := 0; at < bytes; at += t.Bytes {
		v := t.Load(b.Offset(at))
		if t.Wide() {
			const andOfXor = operand.U8(0x28)
			build.VPTERNLOGQ(andOfXor, e.Offset(at), t.Load(c.Offset(at)), v)
		} else {
			build.VXORPS(c.Offset(at), v, v)
			build.VANDPS(e.Offset(at), v, v)
		}
		build.VXORPS(a.Offset(at), v, v)
		results = append(results, v)
	}
	for i, v := range results {
		build.VMOVUPS(v, d.Offset(i*t.Bytes))
	}
}
