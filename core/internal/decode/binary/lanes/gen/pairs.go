package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
)

const (
	prefetchBytes = 2048
	pairParams    = "dst, y *[32]int16, from, rows, dir, below int"
	scalingParams = "clip, whole, fraction int16"
)

// A pairing walks the pairs x, x^dir of a table. Its offsets are in bytes.
type pairing struct {
	isa
	dst, y   reg.GPVirtual
	pos, end reg.GPVirtual // in the table of pairs
	dir      reg.GPVirtual // the part of the direction that picks a vector
	above    reg.GPVirtual // the mask of the direction's highest bit and beyond

	permute, shuffle reg.VecVirtual // the part of the direction within a vector
}

func (s isa) pairing() pairing {
	p := pairing{isa: s, dst: param("dst"), y: param("y"), pos: rowsParam("from"), end: rowsParam("rows"), dir: param("dir"), above: param("below")}
	build.ADDQ(p.pos, p.end)
	build.NOTQ(p.above)
	build.ADDQ(p.above, p.above)
	low := clone(p.dir)
	build.ADDQ(p.dir, p.dir)
	build.ANDQ(operand.I8(-s.Bytes), p.dir)
	if s.Wide() {
		p.permute = s.apply(s.xor, s.words, s.splat(low))
		return p
	}
	odd := clone(low)
	build.SHRQ(operand.U8(1), low)
	p.permute = s.apply(s.xor, s.dwords, s.splat(low))
	build.ANDQ(operand.U8(1), odd)
	build.IMUL3Q(operand.U32(0x202), odd, odd)
	p.shuffle = s.apply(s.xor, s.swaps, s.splat(odd))
	return p
}

// addresses returns where the two vectors lie that pair up at pos+offset.
func (p pairing) addresses(offset int) (a, b operand.Mem) {
	x := build.GP64()
	build.LEAQ(at(p.pos).Offset(offset), x)
	high := clone(x)
	build.ANDQ(p.above, high)
	build.ADDQ(high, x)
	partner := clone(x)
	build.XORQ(p.dir, partner)
	return at(p.y).Idx(x, 1), at(p.y).Idx(partner, 1)
}

// pair returns y[x] and y[x^dir] for the vector of pairs at pos+offset.
func (p pairing) pair(offset int) (a operand.Mem, b reg.VecVirtual) {
	if offset%rowBytes == 0 {
		// The partners come in an order that the processor cannot foresee.
		a, b := p.addresses(offset + prefetchBytes)
		build.PREFETCHT0(a)
		build.PREFETCHT0(b)
	}
	a, partner := p.addresses(offset)
	if p.Wide() {
		return a, p.apply(build.VPERMW, partner, p.permute)
	}
	return a, p.apply(build.VPSHUFB, p.shuffle, p.apply(build.VPERMD, partner, p.permute))
}

// each stores combine of every vector of pairs.
func (p pairing) each(combine func(a operand.Mem, b reg.VecVirtual) reg.VecVirtual) {
	loop(p.pos, p.end, p.Bytes, func() { build.VMOVUPS(combine(p.pair(0)), at(p.dst).Idx(p.pos, 1)) })
	simd.Return()
}

// scaling loads the parameters of a Scaling, and returns what applies it.
func (s isa) scaling() func(operand.Op) reg.VecVirtual {
	clip, whole, fraction := s.splat(param("clip")), s.splat(param("whole")), s.splat(param("fraction"))
	least := s.apply(build.VPSUBW, clip, s.Zero())
	return func(v operand.Op) reg.VecVirtual {
		v = s.apply(build.VPMAXSW, s.apply(build.VPMINSW, v, clip), least)
		return s.apply(build.VPMULHRSW, s.apply(build.VPMULLW, v, whole), fraction)
	}
}

// negate returns v negated in the words where mask is all ones.
func (s isa) negate(v, mask reg.VecVirtual) reg.VecVirtual {
	return s.apply(build.VPSUBW, mask, s.apply(s.xor, mask, v))
}

func (s isa) abs(v operand.Op) reg.VecVirtual {
	out := s.Vector()
	build.VPABSW(v, out)
	return out
}

// eachVector runs body on the vectors of the parameters x and rows.
func (s isa) eachVector(body func(operand.Mem)) {
	x, end := param("x"), rowsParam("rows")
	build.ADDQ(x, end)
	loop(x, end, s.Bytes, func() { body(at(x)) })
}

func (s isa) rescale() {
	s.text("rescale", "func(x *[32]int16, rows int, "+scalingParams+")")
	scale := s.scaling()
	s.eachVector(func(x operand.Mem) { build.VMOVUPS(scale(x), x) })
	simd.Return()
}

func (s isa) fold() {
	s.text("fold", "func("+pairParams+", signs *uint32, "+scalingParams+")")
	p, signs, scale := s.pairing(), param("signs"), s.scaling()
	p.each(func(a operand.Mem, b reg.VecVirtual) reg.VecVirtual {
		minus := s.Vector()
		if s.Wide() {
			k := build.K()
			build.KMOVD(at(signs), k)
			build.VPMOVM2W(k, minus)
		} else {
			build.VPBROADCASTW(at(signs), minus)
			build.VPAND(s.bits, minus, minus)
			build.VPCMPEQW(s.bits, minus, minus)
		}
		build.ADDQ(operand.U8(s.Bytes/16), signs)
		return scale(s.apply(build.VPADDW, a, s.negate(b, minus)))
	})
}

func (s isa) minSum() {
	s.text("minSum", "func("+pairParams+")")
	s.pairing().each(func(a operand.Mem, b reg.VecVirtual) reg.VecVirtual {
		minus := s.apply(build.VPSRAW, operand.U8(15), s.apply(s.xor, a, b))
		return s.negate(s.apply(build.VPMINSW, s.abs(a), s.abs(b)), minus)
	})
}

func (s isa) product() {
	s.text("product", "func("+pairParams+")")
	s.pairing().each(func(a operand.Mem, b reg.VecVirtual) reg.VecVirtual { return s.apply(build.VPMULHRSW, a, b) })
}

// norm writes mass or energy.
func (s isa) norm(name string) {
	s.text(name, "func(x *[32]int16, rows int) int64")
	sum, ones := s.Zero(), s.ones()
	s.eachVector(func(x operand.Mem) {
		v := s.abs(x)
		if name == "mass" {
			build.VPMADDWD(ones, v, v)
		} else {
			build.VPMADDWD(v, v, v)
		}
		build.VPADDD(s.apply(build.VPSLLQ, operand.U8(32), v), v, v)
		build.VPADDQ(s.apply(build.VPSRLQ, operand.U8(32), v), sum, sum)
	})
	two, low, high := s.reduce(build.VPADDQ, sum), build.GP64(), build.GP64()
	build.VMOVQ(two, low)
	build.VPEXTRQ(operand.U8(1), two, high)
	build.ADDQ(high, low)
	build.Store(low, build.ReturnIndex(0))
	simd.Return()
}
