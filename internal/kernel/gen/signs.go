package main

import (
	"github.com/cubicgl/cubicgl/internal/dev/simd"
	"github.com/mmcloughlin/avo/build"
)

func signs(t simd.Target) {
	t.Func("signs", "func(dst *byte, bits *uint64, words int, plus, minus uint32)",
		"writes plus for each clear bit and minus for each set one.")
	dst, bits, words := simd.Arg("dst"), simd.Arg("bits"), simd.Arg("words")
	plus, minus := t.Broadcast("plus"), t.Broadcast("minus")
	var toSignBit vector
	if !t.Wide() {
		toSignBit = t.Constant(func(i int) uint32 { return uint32(31 - i) })
	}
	simd.Loop(words, 1, func() {
		for i := range 256 / t.Bytes {
			v := t.Vector()
			if t.Wide() {
				k := build.K()
				build.KMOVW(simd.At(bits, 2*i), k)
				build.VBLENDMPS(minus, plus, k, v)
			} else {
				build.VPBROADCASTB(simd.At(bits, i), v)
				build.VPSLLVD(toSignBit, v, v)
				build.VBLENDVPS(v, minus, plus, v)
			}
			build.VMOVUPS(v, simd.At(dst, i*t.Bytes))
		}
		simd.Advance(256, dst)
		simd.Advance(8, bits)
	})
	simd.Return()
}

func moments(t simd.Target) {
	t.Func("moments", "func(a, b *float32, n int) (fourths, mixed, squares uint64)",
		"returns Σ a⁴+b⁴ and Σ a²b² mod 2^64, which need every square to be below 2^32, and the OR of the squares.")
	a, b, n := simd.Arg("a"), simd.Arg("b"), simd.Arg("n")
	fourths, mixed, squares := t.Zero(), t.Zero(), t.Zero()
	addProduct := func(sum, u, v vector) {
		product := t.Vector()
		build.VPMULUDQ(u, v, product)
		build.VPADDQ(product, sum, sum)
	}
	simd.Loop(n, t.Bytes/4, func() {
		u, v := t.Vector(), t.Vector()
		build.VCVTTPS2DQ(simd.At(a, 0), u)
		build.VCVTTPS2DQ(simd.At(b, 0), v)
		for _, pair := range [][2]vector{{u, v}, {t.Swap(u, 4), t.Swap(v, 4)}} {
			for _, w := range pair {
				build.VPMULDQ(w, w, w)
				build.VORPS(w, squares, squares)
				addProduct(fourths, w, w)
			}
			addProduct(mixed, pair[0], pair[1])
		}
		simd.Advance(t.Bytes, a, b)
	})
	for i, v := range []vector{fourths, mixed, squares} {
		combine := []instruction{build.VPADDQ, build.VPADDQ, build.VORPS}[i]
		for d := 8; d < t.Bytes; d *= 2 {
			combine(t.Swap(v, d), v, v)
		}
		word := build.GP64()
		build.VMOVQ(v.AsX(), word)
		build.Store(word, build.ReturnIndex(i))
	}
	simd.Return()
}
