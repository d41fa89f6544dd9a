// Gen writes the assembly of package sliced.
package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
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

// addProduct adds a·b to sum.
func addProduct(t simd.Target, sum, a reg.VecVirtual, b operand.Mem) {
	if t.Wide() {
		const xorOfAnd = operand.U8(0x78)
		build.VPTERNLOGQ(xorOfAnd, b, a, sum)
		return
	}
	product := t.Vector()
	build.VANDPS(b, a, product)
	build.VXORPS(product, sum, sum)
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

// These repeat package sliced, which cannot be imported while it is being rewritten.
const (
	tileOuters = 8
	rowWords   = 1 + tileOuters/2
)

func sumOfProducts(t simd.Target) {
	t.Func("sumOfProducts", "func(sum, slots, table *uint64, program *uint32, length int)",
		"is SumOfProducts on one vector of each Lane.")
	out, slots, table := simd.Arg("sum"), simd.Arg("slots"), simd.Arg("table")
	program, left := simd.Arg("program"), simd.Arg("length")
	sum := t.Load(simd.At(out, 0))
	simd.Loop(left, tileOuters+1, func() {
		outers, rows := build.GP64(), programWord(program, tileOuters)
		build.MOVQ(program, outers)
		simd.Advance(4*(tileOuters+1), program)
		var inner [tileOuters]reg.VecVirtual
		for i := range inner {
			inner[i] = t.Zero()
		}
		simd.Loop(rows, 1, func() {
			middle := t.Load(slotAt(slots, programWord(program, 0), laneBytes))
			// One load for two offsets leaves more load ports to the vectors.
			for i := 0; i < tileOuters; i += 2 {
				low, high := build.GP64(), programWord(program, 1+i/2)
				build.MOVWLZX(high.As16(), low.As32())
				build.SHRL(operand.U8(16), high.As32())
				addProduct(t, inner[i], middle, operand.Mem{Base: table, Index: low, Scale: 1})
				addProduct(t, inner[i+1], middle, operand.Mem{Base: table, Index: high, Scale: 1})
			}
			simd.Advance(4*rowWords, program)
			build.SUBQ(operand.U8(rowWords), left)
		})
		for i, v := range inner {
			addProduct(t, sum, v, slotAt(slots, programWord(outers, i), laneBytes))
		}
	})
	build.VMOVUPS(sum, simd.At(out, 0))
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
