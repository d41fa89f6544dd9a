// Gen writes the assembly of package sliced.
package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cubicgl/cubicgl/internal/simd"
)

func main() { simd.Generate(sumOfProducts, subsetSums, transposeStep, sumOfForms) }

const laneBytes = 64

// lane is the one or two vector registers that hold a Lane.
type lane []reg.VecVirtual

func newLane(t simd.Target, part func(offset int) reg.VecVirtual) (l lane) {
	for offset := 0; offset < laneBytes; offset += t.Bytes {
		l = append(l, part(offset))
	}
	return l
}

func loadLane(t simd.Target, m operand.Mem) lane {
	return newLane(t, func(offset int) reg.VecVirtual { return t.Load(m.Offset(offset)) })
}

func zeroLane(t simd.Target) lane {
	return newLane(t, func(int) reg.VecVirtual { return t.Zero() })
}

func (l lane) store(t simd.Target, m operand.Mem) {
	for i, v := range l {
		build.VMOVUPS(v, m.Offset(i*t.Bytes))
	}
}

// addProduct adds a·b to l, and may overwrite a.
func (l lane) addProduct(t simd.Target, a lane, b operand.Mem) {
	const xorOfAnd = operand.U8(0x78)
	for i := range l {
		if t.Wide() {
			build.VPTERNLOGQ(xorOfAnd, b, a[i], l[i])
			continue
		}
		build.VANDPS(b.Offset(i*t.Bytes), a[i], a[i])
		build.VXORPS(a[i], l[i], l[i])
	}
}

func programWord(program reg.Register, i int) reg.GPVirtual {
	r := build.GP64()
	build.MOVL(simd.At(program, 4*i), r.As32())
	return r
}

// slotAt returns the address of a slot of the given size, and overwrites index.
func slotAt(slots reg.Register, index reg.GPVirtual, bytes uint) operand.Mem {
	build.SHLQ(operand.U8(bits.TrailingZeros(bytes/8)), index)
	return operand.Mem{Base: slots, Index: index, Scale: 8}
}

func sumOfProducts(t simd.Target) {
	t.Func("sumOfProducts", "func(sum, slots *uint64, program *uint32, length int)", "is SumOfProducts.")
	out, slots, program, left := simd.Arg("sum"), simd.Arg("slots"), simd.Arg("program"), simd.Arg("length")
	slot := func(i int) operand.Mem { return slotAt(slots, programWord(program, i), laneBytes) }
	sum := loadLane(t, simd.At(out, 0))
	simd.Loop(left, 2, func() {
		outer, pairs := slot(0), programWord(program, 1)
		simd.Advance(8, program)
		build.SUBQ(pairs, left)
		build.SUBQ(pairs, left)
		run := zeroLane(t)
		for _, step := range []int{4, 1} {
			simd.Loop(pairs, step, func() {
				for i := range step {
					run.addProduct(t, loadLane(t, slot(2*i)), slot(2*i+1))
				}
				simd.Advance(8*step, program)
			})
		}
		sum.addProduct(t, run, outer)
	})
	sum.store(t, simd.At(out, 0))
	simd.Return()
}

func subsetSums(t simd.Target) {
	t.Func("subsetSums", "func(table, vars *uint64)", "is SubsetSums.")
	table, vars := simd.Arg("table"), simd.Arg("vars")
	zeroLane(t).store(t, simd.At(table, 0))
	for j := range 8 {
		v, at, count := loadLane(t, simd.At(vars, j*laneBytes)), build.GP64(), build.GP64()
		build.MOVQ(table, at)
		build.MOVQ(operand.U32(1<<j), count)
		simd.Loop(count, 1, func() {
			entry := loadLane(t, simd.At(at, 0))
			for i := range entry {
				build.VXORPS(v[i], entry[i], entry[i])
			}
			entry.store(t, simd.At(at, laneBytes<<j))
			simd.Advance(laneBytes, at)
		})
	}
	simd.Return()
}

func transposeStep(t simd.Target) {
	t.Func("transposeStep", "func(lanes *uint64, half int, mask uint64)",
		"swaps the masked bits of each lane i+half with the bits half places higher in lane i.")
	low, half, mask, shift := simd.Arg("lanes"), simd.Arg("half"), t.Vector(), build.XMM()
	word := build.XMM()
	build.VMOVQ(simd.Arg("mask"), word)
	build.VPBROADCASTQ(word, mask)
	build.VMOVQ(half, shift)
	gap, end, next := build.GP64(), build.GP64(), simd.NewLabel("block")
	build.MOVQ(half, gap)
	build.SHLQ(operand.U8(6), gap)
	build.LEAQ(simd.At(low, 64*laneBytes), end)
	build.Label(string(next))
	count := build.GP64()
	build.MOVQ(gap, count)
	simd.Loop(count, t.Bytes, func() {
		high := operand.Mem{Base: low, Index: gap, Scale: 1}
		a, b, moved := t.Load(simd.At(low, 0)), t.Load(high), t.Vector()
		build.VPSRLQ(shift, a, moved)
		build.VXORPS(b, moved, moved)
		build.VANDPS(mask, moved, moved)
		build.VXORPS(moved, b, b)
		build.VPSLLQ(shift, moved, moved)
		build.VXORPS(moved, a, a)
		build.VMOVUPS(a, simd.At(low, 0))
		build.VMOVUPS(b, high)
		simd.Advance(t.Bytes, low)
	})
	build.ADDQ(gap, low)
	build.CMPQ(low, end)
	build.JCS(next)
	simd.Return()
}
