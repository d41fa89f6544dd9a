package main

import (
	"github.com/cubicgl/cubicgl/internal/dev/simd"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// dftColumns is generated for AVX2 alone: rows of p^j entries are seldom
// aligned or long, so wider vectors gain little.
func dftColumns(t simd.Target) {
	if t.Wide() {
		return
	}
	t.Func("dftColumns", "func(x *byte, bytes, stride, p, lane int, roots *byte)",
		"transforms the columns of each group of p rows of stride bytes.")
	p, lane := simd.Arg("p"), simd.Arg("lane")
	for _, a := range []arithmetic{singles, doubles} {
		simd.Case(lane, a.bytes, func() {
			for _, prime := range []int{3, 5, 7, 11, 13} {
				simd.Case(p, prime, func() { dftGroups(a, prime) })
			}
		})
	}
	build.RET()
}

func dftGroups(a arithmetic, p int) {
	x, end, stride, roots := simd.Arg("x"), simd.Arg("bytes"), simd.Arg("stride"), simd.Arg("roots")
	build.ADDQ(x, end)
	skip, left := build.GP64(), build.GP64()
	build.IMUL3Q(operand.U8(p-1), stride, skip)
	rows, pointers := simd.Rows(x, stride, p)
	group := simd.NewLabel("group")
	build.Label(string(group))
	build.MOVQ(stride, left)
	for width := 32; width >= 2*a.bytes; width /= 2 {
		simd.Loop(left, width, func() {
			butterfly{a, width}.emit(rows, roots)
			simd.Advance(width, pointers...)
		})
	}
	for _, pointer := range pointers {
		build.ADDQ(skip, pointer)
	}
	build.CMPQ(x, end)
	build.JCS(group)
	simd.Return()
}

// A butterfly is a transform of prime length on width bytes of each row.
type butterfly struct {
	arithmetic
	width int
}

func (b butterfly) register() vector {
	if b.width == 32 {
		return build.YMM()
	}
	return build.XMM()
}

func (b butterfly) move(from, to operand.Op) {
	if b.width == 8 {
		build.VMOVSD(from, to)
	} else {
		build.VMOVUPS(from, to)
	}
}

func (b butterfly) apply(op instruction, u, v operand.Op) vector {
	w := b.register()
	op(u, v, w)
	return w
}

func (b butterfly) load(m operand.Mem) vector {
	v := b.register()
	b.move(m, v)
	return v
}

// emit pairs row j with row p-j, so that outputs r and p-r share their real
// products. Entry j of roots is a vector of cosines and then one of sines, whose
// signs multiply by i a number whose parts have changed places.
func (b butterfly) emit(rows []operand.Mem, roots reg.Register) {
	p := len(rows)
	swapParts := operand.U8(0xb1)
	if b.bytes == 8 {
		swapParts = 0x4e
	}
	first := b.load(rows[0])
	total := first
	var sums, differences []vector
	for j := 1; j <= p/2; j++ {
		u, v := b.load(rows[j]), b.load(rows[p-j])
		sum := b.apply(b.add, v, u)
		b.sub(v, u, u)
		build.VPERMILPS(swapParts, u, u)
		sums, differences = append(sums, sum), append(differences, u)
		total = b.apply(b.add, sum, total)
	}
	b.move(total, rows[0])
	for r := 1; r <= p/2; r++ {
		even := b.register()
		build.VMOVAPS(first, even)
		b.fma231(simd.At(roots, 64*r), sums[0], even)
		odd := b.apply(b.mul, simd.At(roots, 64*r+32), differences[0])
		for j := 2; j <= p/2; j++ {
			root := simd.At(roots, 64*(r*j%p))
			b.fma231(root, sums[j-1], even)
			b.fma231(root.Offset(32), differences[j-1], odd)
		}
		b.move(b.apply(b.add, odd, even), rows[r])
		b.sub(odd, even, even)
		b.move(even, rows[p-r])
	}
}

// dftProducts is the quadratic part of a butterfly too long for the registers.
func dftProducts(t simd.Target) {
	if t.Wide() {
		return
	}
	t.Func("dftProducts", "func(dst, pairs, cos, sin *byte, p, k, lane int)",
		"sets dst to the sum of the p/2 pairs, the halves of pair j times cos and sin of (j+1)·k.")
	dst, pairs, cos, sin := simd.Arg("dst"), simd.Arg("pairs"), simd.Arg("cos"), simd.Arg("sin")
	p, k, lane := simd.Arg("p"), simd.Arg("k"), simd.Arg("lane")
	root, wrapped, left := build.GP64(), build.GP64(), simd.Arg("p")
	build.MOVQ(k, root)
	sums := []vector{t.Zero(), t.Zero(), t.Zero(), t.Zero()}
	for _, a := range []arithmetic{singles, doubles} {
		simd.Case(lane, a.bytes, func() {
			simd.Loop(left, 2, func() {
				for half, table := range []reg.Register{cos, sin} {
					factor := t.Vector()
					a.broadcast(operand.Mem{Base: table, Index: root, Scale: uint8(a.bytes)}, factor)
					for i := 2 * half; i < 2*half+2; i++ {
						a.fma231(simd.At(pairs, 32*i), factor, sums[i])
					}
				}
				simd.Advance(128, pairs)
				build.ADDQ(k, root)
				build.MOVQ(root, wrapped)
				build.SUBQ(p, wrapped)
				build.CMOVQCC(wrapped, root)
			})
		})
	}
	for i, sum := range sums {
		build.VMOVUPS(sum, simd.At(dst, 32*i))
	}
	simd.Return()
}
