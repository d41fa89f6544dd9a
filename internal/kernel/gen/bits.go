package main

import (
	"github.com/cubicgl/cubicgl/internal/dev/simd"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func xor(t simd.Target) {
	t.Func("xor", "func(dst, src *uint64, words int)", "adds src to dst; words is a multiple of 8.")
	dst, src, words := simd.Arg("dst"), simd.Arg("src"), simd.Arg("words")
	simd.Loop(words, 8, func() {
		for at := 0; at < 64; at += t.Bytes {
			v := t.Load(simd.At(src, at))
			build.VXORPS(simd.At(dst, at), v, v)
			build.VMOVUPS(v, simd.At(dst, at))
		}
		simd.Advance(64, dst, src)
	})
	simd.Return()
}

func addLookups(t simd.Target) {
	t.Func("addLookups", "func(dst *uint64, stride int, picks *uint64, rows int, sums *[256][8]uint64)",
		"adds to 8 words of each row the 16 sums that the nibbles of its pick select.")
	dst, stride, picks := simd.Arg("dst"), simd.Arg("stride"), simd.Arg("picks")
	rows, sums := simd.Arg("rows"), simd.Arg("sums")
	build.SHLQ(operand.U8(3), stride)
	nibbles := build.GP64()
	build.MOVQ(operand.U64(0x7878787878787878), nibbles)
	simd.Loop(rows, 1, func() {
		build.PREFETCHT0(operand.Mem{Base: dst, Index: stride, Scale: 8})
		// Each byte of these words is 8 times a nibble.
		even, odd := build.GP64(), build.GP64()
		build.MOVQ(simd.At(picks, 0), even)
		build.MOVQ(even, odd)
		build.SHLQ(operand.U8(3), even)
		build.SHRQ(operand.U8(1), odd)
		build.ANDQ(nibbles, even)
		build.ANDQ(nibbles, odd)
		var row []vector
		for at := 0; at < 64; at += t.Bytes {
			row = append(row, t.Load(simd.At(dst, at)))
		}
		for j := range 16 {
			word, index := even, build.GP64()
			if j%2 == 1 {
				word = odd
			}
			build.MOVBLZX(word.As8(), index.As32())
			build.SHRQ(operand.U8(8), word)
			for i, v := range row {
				build.VXORPS(operand.Mem{Base: sums, Index: index, Scale: 8, Disp: 1024*j + i*t.Bytes}, v, v)
			}
		}
		for i, v := range row {
			build.VMOVUPS(v, simd.At(dst, i*t.Bytes))
		}
		build.ADDQ(stride, dst)
		simd.Advance(8, picks)
	})
	simd.Return()
}
