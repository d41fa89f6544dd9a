// Gen writes the AVX2 twins of the methods in ../cosets.go.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
)

const vectorBytes = 32

func main() { simd.Generate(join, boundChildren) }

// bytes loads a count of int16 entries as a count of bytes.
func bytes(name string) reg.Register {
	r := simd.Arg(name)
	build.SHLQ(operand.U8(1), r)
	return r
}

func copyOf(r reg.Register) reg.GPVirtual {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}

func at(base, index reg.Register) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 1}
}

// loop runs body with a counter from 0 to below limit, at least once.
func loop(label string, limit reg.Register, step operand.Op, body func(counter reg.Register)) {
	counter := build.GP64()
	build.XORQ(counter, counter)
	build.Label(label)
	body(counter)
	build.ADDQ(step, counter)
	build.CMPQ(counter, limit)
	build.JB(operand.LabelRef(label))
}

// An xorView reads x[i^mask] for 16 consecutive i. The mask's bit 0 swaps the
// entries of a doubleword, bits 1 to 3 permute doublewords, and the rest choose
// the vector.
type xorView struct {
	doublewords, entries reg.VecVirtual
	offset               reg.GPVirtual
}

func newXorView(shuffles, mask reg.Register) xorView {
	v := xorView{build.YMM(), build.YMM(), copyOf(mask)}
	low := copyOf(mask)
	build.ANDQ(operand.U8(15), low)
	build.XORQ(low, v.offset)
	build.ADDQ(v.offset, v.offset)
	build.SHLQ(operand.U8(6), low)
	build.VMOVDQU(at(shuffles, low), v.doublewords)
	build.VMOVDQU(at(shuffles, low).Offset(vectorBytes), v.entries)
	return v
}

func (v xorView) load(base, position reg.Register, displacement int) reg.VecVirtual {
	index, x := build.GP64(), build.YMM()
	build.LEAQ(operand.Mem{Base: position, Disp: displacement}, index)
	build.XORQ(v.offset, index)
	build.VPERMD(at(base, index), v.doublewords, x)
	build.VPSHUFB(v.entries, x, x)
	return x
}

// largest returns the largest of x's entries, which are not negative.
func largest(x reg.VecVirtual) reg.GPVirtual {
	half, ones, r := build.XMM(), build.XMM(), build.GP64()
	build.VEXTRACTI128(operand.U8(1), x, half)
	build.VPMAXSW(x.AsX(), half, half)
	build.VPCMPEQW(ones, ones, ones)
	build.VPXOR(ones, half, half)
	build.VPHMINPOSUW(half, half)
	build.VMOVD(half, r.As32())
	build.NOTL(r.As32())
	build.MOVWQZX(r.As16(), r)
	return r
}

func finish(result reg.Register) {
	build.Store(result, build.ReturnIndex(0))
	simd.Return()
}

// forEachPair runs body until the given number of entries is used up, moving
// each pointer on by two cosets a round.
func forEachPair(size reg.Register, pointers []reg.Register, body func()) {
	left := simd.Arg("entries")
	build.Label("pair")
	body()
	for _, p := range pointers {
		build.LEAQ(operand.Mem{Base: p, Index: size, Scale: 2}, p)
	}
	build.SUBQ(size, left)
	build.JA(operand.LabelRef("pair"))
}

func join(t simd.Target) {
	t.Func("join", "func(walsh, magnitude, src *int16, entries, size, row int, shuffles *[16][64]byte) int",
		"is cosets.joinGo for a size of at least 16.")
	walsh, magnitude, src, size := simd.Arg("walsh"), simd.Arg("magnitude"), simd.Arg("src"), bytes("size")
	view, total := newXorView(simd.Arg("shuffles"), simd.Arg("row")), build.GP64()
	build.ADDQ(size, view.offset)
	build.XORQ(total, total)
	forEachPair(size, []reg.Register{walsh, magnitude, src}, func() {
		peak := t.Zero()
		store := func(x reg.VecVirtual, position reg.Register) {
			build.VMOVDQU(x, at(walsh, position))
			build.VPABSW(x, x)
			build.VMOVDQU(x, at(magnitude, position))
			build.VPMAXSW(x, peak, peak)
		}
		loop("vector", size, operand.U8(vectorBytes), func(low reg.Register) {
			a, b, sum, high := build.YMM(), view.load(src, low, 0), build.YMM(), build.GP64()
			build.VMOVDQU(at(src, low), a)
			build.VPADDW(b, a, sum)
			build.VPSUBW(b, a, a)
			build.LEAQ(at(low, size), high)
			store(sum, low)
			store(a, high)
		})
		build.ADDQ(largest(peak), total)
	})
	finish(total)
}

// heavyMask returns a bit for each of the 64 entries from position on, set where
// the entry exceeds cutoff.
func heavyMask(base, position reg.Register, cutoff reg.VecVirtual) reg.GPVirtual {
	var halves [2]reg.GPVirtual
	for h := range halves {
		x := [2]reg.VecVirtual{build.YMM(), build.YMM()}
		for i := range x {
			build.VMOVDQU(operand.Mem{Base: base, Index: position, Scale: 2, Disp: (2*h + i) * vectorBytes}, x[i])
			build.VPCMPGTW(cutoff, x[i], x[i])
		}
		halves[h] = build.GP64()
		build.VPACKSSWB(x[1], x[0], x[0])
		build.VPERMQ(operand.U8(0b11_01_10_00), x[0], x[0])
		build.VPMOVMSKB(x[0], halves[h].As32())
	}
	build.SHLQ(operand.U8(32), halves[1])
	build.ORQ(halves[1], halves[0])
	return halves[0]
}

// forEachHeavy runs body on the index of each entry of a pair that exceeds
// cutoff. A pair has as many entries as a coset has bytes.
func forEachHeavy(pair, size reg.Register, cutoff reg.VecVirtual, body func(i reg.GPVirtual)) {
	loop("group", size, operand.U8(64), func(first reg.Register) {
		mask, i := heavyMask(pair, first, cutoff), build.GP64()
		build.JZ(operand.LabelRef("light"))
		build.Label("heavy")
		build.TZCNTQ(mask, i)
		build.ADDQ(first, i)
		body(i)
		build.BLSRQ(mask, mask)
		build.JNZ(operand.LabelRef("heavy"))
		build.Label("light")
	})
}

func boundChildren(t simd.Target) {
	t.Func("boundChildren", "func(bounds, best, magnitude *int16, entries, size, cutoff int, shuffles *[16][64]byte) int",
		"is cosets.boundChildrenGo for a size of at least 32.")
	bounds, best, pair, size, shuffles := simd.Arg("bounds"), simd.Arg("best"), simd.Arg("magnitude"), bytes("size"), simd.Arg("shuffles")
	cutoff, floor, peak := build.YMM(), build.YMM(), t.Zero()
	build.VMOVQ(simd.Arg("cutoff"), cutoff.AsX())
	build.VPBROADCASTW(cutoff.AsX(), cutoff)
	build.VPADDW(cutoff, cutoff, floor)
	loop("clear", size, operand.U8(vectorBytes), func(position reg.Register) {
		build.VMOVDQU(peak, at(bounds, position))
		build.VMOVDQU(floor, at(best, position))
	})
	forEachPair(size, []reg.Register{pair}, func() {
		forEachHeavy(pair, size, cutoff, func(i reg.GPVirtual) {
			// The view's mask keeps the bit that tells the two cosets apart,
			// flipped, so that it reads the other one.
			heavy, view := build.YMM(), newXorView(shuffles, i)
			build.XORQ(size, view.offset)
			build.VPBROADCASTW(operand.Mem{Base: pair, Index: i, Scale: 2}, heavy)
			loop("rows", size, operand.U8(2*vectorBytes), func(position reg.Register) {
				for _, displacement := range []int{0, vectorBytes} {
					x := view.load(pair, position, displacement)
					build.VPADDW(heavy, x, x)
					build.VPMAXSW(at(best, position).Offset(displacement), x, x)
					build.VMOVDQU(x, at(best, position).Offset(displacement))
				}
			})
		})
		// The sums only grow, so the largest one ever seen is the largest at the end.
		loop("add", size, operand.U8(vectorBytes), func(position reg.Register) {
			x := build.YMM()
			build.VMOVDQU(at(best, position), x)
			build.VMOVDQU(floor, at(best, position))
			build.VPADDW(at(bounds, position), x, x)
			build.VMOVDQU(x, at(bounds, position))
			build.VPMAXSW(x, peak, peak)
		})
	})
	finish(largest(peak))
}
