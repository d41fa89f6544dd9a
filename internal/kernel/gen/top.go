package main

import (
	"math"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// leaders holds the largest and second largest value that each lane has seen.
type leaders struct{ first, second vector }

func (l leaders) offer(t simd.Target, v vector) {
	loser := t.Vector()
	build.VMINPS(v, l.first, loser)
	build.VMAXPS(v, l.first, l.first)
	build.VMAXPS(loser, l.second, l.second)
}

func (l leaders) merge(t simd.Target, other leaders) {
	build.VMAXPS(other.second, l.second, l.second)
	l.offer(t, other.first)
}

func masked(t simd.Target, x reg.Register, i int, keep vector) vector {
	v := t.Vector()
	build.VANDPS(simd.At(x, i*t.Bytes), keep, v)
	return v
}

func twoLargest(t simd.Target) {
	t.Func("twoLargest", "func(x *float32, n int, keep uint32) (first, second float32)",
		"returns the two largest of n masked values; n is a multiple of 32.")
	x, n, keep := simd.Arg("x"), simd.Arg("n"), t.Broadcast("keep")
	lowest := func() vector {
		return t.Constant(func(int) uint32 { return math.Float32bits(float32(math.Inf(-1))) })
	}
	chains := make([]leaders, 128/t.Bytes)
	for i := range chains {
		chains[i] = leaders{lowest(), lowest()}
	}
	simd.Loop(n, 32, func() {
		for i, l := range chains {
			l.offer(t, masked(t, x, i, keep))
		}
		simd.Advance(128, x)
	})
	l := chains[0]
	for _, other := range chains[1:] {
		l.merge(t, other)
	}
	for d := 4; d < t.Bytes; d *= 2 {
		l.merge(t, leaders{t.Swap(l.first, d), t.Swap(l.second, d)})
	}
	build.VZEROUPPER() // the stores below use SSE encodings
	build.Store(l.first.AsX(), build.Return("first"))
	build.Store(l.second.AsX(), build.Return("second"))
	build.RET()
}

func firstAtLeast(t simd.Target) {
	t.Func("firstAtLeast", "func(x *float32, n int, keep uint32, bar float32) int",
		"returns the index of the first masked value that reaches bar, or n; n is a multiple of 32.")
	x, n, keep, bar := simd.Arg("x"), simd.Arg("n"), t.Broadcast("keep"), t.Broadcast("bar")
	const atLeast = operand.U8(0x1d)
	index, hits := build.GP64(), build.GP64()
	build.XORQ(index, index)
	simd.Loop(n, 32, func() {
		build.XORQ(hits, hits)
		for i := range 128 / t.Bytes {
			v, lanes := masked(t, x, i, keep), build.GP64()
			if t.Wide() {
				k := build.K()
				build.VCMPPS(atLeast, bar, v, k)
				build.KMOVW(k, lanes.As32())
			} else {
				build.VCMPPS(atLeast, bar, v, v)
				build.VMOVMSKPS(v, lanes.As32())
			}
			if i > 0 {
				build.SHLQ(operand.U8(i*t.Bytes/4), lanes)
			}
			build.ORQ(lanes, hits)
		}
		build.JNZ(operand.LabelRef("found"))
		simd.Advance(128, x)
		simd.Advance(32, index)
	})
	build.Store(index, build.ReturnIndex(0))
	simd.Return()
	build.Label("found")
	build.BSFQ(hits, hits)
	build.ADDQ(hits, index)
	build.Store(index, build.ReturnIndex(0))
	simd.Return()
}
