package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
)

// transform does the first stages of the Walsh-Hadamard transform across v.
func (s isa) transform(v []reg.VecVirtual, stages int) []reg.VecVirtual {
	for h := 1; h < 1<<stages; h *= 2 {
		for i := range v {
			if i&h == 0 {
				v[i], v[i+h] = s.apply(build.VPADDW, v[i+h], v[i]), s.apply(build.VPSUBW, v[i+h], v[i])
			}
		}
	}
	return v
}

// gather returns the vectors numbered 0 to n-1.
func gather(n int, vector func(i int) reg.VecVirtual) []reg.VecVirtual {
	v := make([]reg.VecVirtual, n)
	for i := range v {
		v[i] = vector(i)
	}
	return v
}

// swap returns v with word j moved to word j^(1<<bit).
func (s isa) swap(v reg.VecVirtual, bit int) reg.VecVirtual {
	if bit == 0 {
		return s.apply(build.VPSHUFB, s.swaps.Offset(rowBytes), v)
	}
	return s.Swap(v, 2<<bit)
}

// transformWithin returns what transforms the words of one vector.
func (s isa) transformWithin() func(reg.VecVirtual) reg.VecVirtual {
	if !s.Wide() {
		return func(v reg.VecVirtual) reg.VecVirtual {
			for bit := range 4 {
				other := s.swap(v, bit)
				build.VPSIGNW(s.signs.Offset(bit*rowBytes), v, v)
				build.VPADDW(other, v, v)
			}
			return v
		}
	}
	var upper []reg.OpmaskVirtual
	for _, mask := range []uint32{0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000} {
		r, k := build.GP32(), build.K()
		build.MOVL(operand.U32(mask), r)
		build.KMOVD(r, k)
		upper = append(upper, k)
	}
	return func(v reg.VecVirtual) reg.VecVirtual {
		for bit, k := range upper {
			other := s.swap(v, bit)
			sum := s.apply(build.VPADDW, v, other)
			build.VPSUBW(v, other, k, sum)
			v = sum
		}
		return v
	}
}

func (s isa) deriveOne() {
	s.text("deriveOne", "func("+pairParams+")")
	p, within := s.pairing(), s.transformWithin()
	loop(p.pos, p.end, 8*s.Bytes, func() {
		products := gather(8, func(i int) reg.VecVirtual {
			a, b := p.pair(i * s.Bytes)
			return within(s.apply(build.VPMULHRSW, a, b))
		})
		for i, v := range s.transform(products, 3) {
			build.VMOVUPS(v, at(p.dst).Offset(i*s.Bytes))
		}
		build.ADDQ(operand.U32(8*s.Bytes), p.dst)
	})
	simd.Return()
}

func (s isa) broadcast(word operand.Mem) reg.VecVirtual {
	v := s.Vector()
	build.VPBROADCASTW(word, v)
	return v
}

func (s isa) deriveAll() {
	s.text("deriveAll", "func("+pairParams+")")
	p := s.pairing()
	loop(p.pos, p.end, rowBytes, func() {
		a, b := p.addresses(0)
		for first := 0; first < 32; first += 8 {
			for part := 0; part < rowBytes; part += s.Bytes {
				partner := s.Load(b.Offset((part ^ 2*first) &^ (s.Bytes - 1)))
				for bit := 3; 2<<bit < s.Bytes; bit++ {
					if first>>bit&1 != 0 {
						partner = s.swap(partner, bit)
					}
				}
				products := gather(8, func(i int) reg.VecVirtual {
					other := partner
					if i > 0 {
						other = s.apply(build.VPSHUFB, s.swaps.Offset(i*rowBytes), partner)
					}
					return s.apply(build.VPMULHRSW, other, s.broadcast(a.Offset(2*(first+i))))
				})
				for i, v := range s.transform(products, 3) {
					build.VMOVUPS(v, at(p.dst).Offset((first+i)*rowBytes+part))
				}
			}
		}
		build.ADDQ(operand.U32(32*rowBytes), p.dst)
	})
	simd.Return()
}

const passParams = "stride, stages int, fraction int16"

// A pass is the state of a kernel for one number of stages, with or without a shift.
type pass struct {
	isa
	stages   int
	fraction reg.VecVirtual   // nil if there is no shift
	strides  [8]reg.GPVirtual // the odd multiples of the stride, in bytes
}

// eachPass writes body, which must return, for every kind of pass.
func (s isa) eachPass(body func(pass)) {
	stages, fraction := param("stages"), param("fraction")
	p := pass{isa: s}
	p.strides[1] = rowsParam("stride")
	for i := 3; i < 8; i += 2 {
		p.strides[i] = build.GP64()
		build.LEAQ(at(p.strides[i-2]).Idx(p.strides[1], 2), p.strides[i])
	}
	for p.stages = 3; p.stages >= 1; p.stages-- {
		simd.Case(stages, p.stages, func() {
			p.fraction = nil
			simd.Case(fraction, 0, func() { body(p) })
			p.fraction = s.splat(fraction)
			body(p)
		})
	}
	build.UD2()
}

// row returns where row i of the column at x lies.
func (p pass) row(x reg.Register, i int) operand.Mem {
	if i == 0 {
		return at(x)
	}
	power := i & -i
	return at(x).Idx(p.strides[i/power], uint8(power))
}

// column loads and shifts the column at x.
func (p pass) column(x reg.Register) []reg.VecVirtual {
	return gather(1<<p.stages, func(i int) reg.VecVirtual {
		if p.fraction == nil {
			return p.Load(p.row(x, i))
		}
		return p.apply(build.VPMULHRSW, p.row(x, i), p.fraction)
	})
}

func (s isa) butterflies() {
	s.text("butterflies", "func(x *[32]int16, rows, "+passParams+")")
	x, end := param("x"), rowsParam("rows")
	build.ADDQ(x, end)
	s.eachPass(func(p pass) {
		blocks := simd.NewLabel("blocks")
		build.Label(string(blocks))
		last := clone(x)
		build.ADDQ(p.strides[1], last)
		loop(x, last, s.Bytes, func() {
			for i, v := range s.transform(p.column(x), p.stages) {
				build.VMOVUPS(v, p.row(x, i))
			}
		})
		build.ADDQ(p.strides[1<<p.stages-1], x)
		build.CMPQ(x, end)
		build.JB(blocks)
		simd.Return()
	})
}

// height returns the largest magnitude that the last stage across v would give,
// as the larger of |a+b| and |a-b| is |a|+|b|.
func (s isa) height(v []reg.VecVirtual) (top reg.VecVirtual) {
	for i, a := range v[:len(v)/2] {
		sum := s.apply(build.VPADDW, s.abs(a), s.abs(v[i+len(v)/2]))
		if i > 0 {
			build.VPMAXSW(top, sum, sum)
		}
		top = sum
	}
	return top
}

func (s isa) peaks() {
	s.text("peaks", "func(dst, x *[32]int16, columns, "+passParams+", floor int16) uint32")
	dst := param("dst")
	s.eachPass(func(p pass) {
		for part := 0; part < rowBytes; part += s.Bytes {
			p.peaksOfPart(dst, part)
		}
		floor, above := s.splat(param("floor")), build.GP32()
		if s.Wide() {
			k := build.K()
			build.VPCMPGTW(floor, s.Load(at(dst)), k)
			build.KMOVD(k, above)
		} else {
			halves := gather(2, func(i int) reg.VecVirtual { return s.apply(build.VPCMPGTW, floor, s.Load(at(dst).Offset(32*i))) })
			build.VPMOVMSKB(s.apply(build.VPERMQ, operand.U8(0xd8), s.apply(build.VPACKSSWB, halves[1], halves[0])), above)
		}
		build.Store(above, build.ReturnIndex(0))
		simd.Return()
	})
}

// peaksOfPart finds the peaks of the vector at offset part of every row.
func (p pass) peaksOfPart(dst reg.Register, part int) {
	x, end := param("x"), rowsParam("columns")
	build.ADDQ(operand.U8(part), x)
	build.ADDQ(x, end)
	best, where, index, ones := p.splat(param("floor")), p.Zero(), p.Zero(), p.ones()
	loop(x, end, rowBytes, func() {
		height := p.height(p.transform(p.column(x), p.stages-1))
		if p.Wide() {
			k := build.K()
			build.VPCMPGTW(best, height, k)
			build.VMOVDQU16(index, k, where)
		} else {
			build.VPBLENDVB(p.apply(build.VPCMPGTW, best, height), index, where, where)
		}
		build.VPMAXSW(height, best, best)
		build.VPADDW(ones, index, index)
	})
	build.VMOVUPS(best, at(dst).Offset(part))
	build.VMOVUPS(where, at(dst).Offset(rowBytes+part))
}

func (s isa) fitForms() {
	const formsBytes = 2 * rowBytes
	s.text("fitForms", "func(dst *uint16, y *[32]int16, signs *int16) uint16")
	dst, y, signs, end := param("dst"), param("y"), param("signs"), param("signs")
	build.ADDQ(operand.U32(formsBytes), end)
	spill, best := build.AllocLocal(8*s.Bytes), s.Zero()
	eighth := func(half, first int) []reg.VecVirtual {
		return s.transform(gather(8, func(i int) reg.VecVirtual {
			return s.apply(build.VPMULHRSW, at(signs).Offset((first+i)*formsBytes), s.broadcast(at(y).Offset(32*half+2*(first+i))))
		}), 3)
	}
	loop(signs, end, s.Bytes, func() {
		tops := gather(2, func(half int) reg.VecVirtual {
			for i, v := range eighth(half, 0) {
				build.VMOVUPS(s.abs(v), spill.Offset(i*s.Bytes))
			}
			top := s.Zero()
			for i, v := range eighth(half, 8) {
				build.VPMAXSW(s.apply(build.VPADDW, spill.Offset(i*s.Bytes), s.abs(v)), top, top)
			}
			return top
		})
		sum := s.apply(build.VPADDW, tops[0], tops[1])
		build.VMOVUPS(sum, at(dst))
		build.VPMAXUW(sum, best, best)
		build.ADDQ(operand.U8(s.Bytes), dst)
	})
	top, all, result := s.reduce(build.VPMAXUW, best), build.XMM(), build.GP32()
	build.VPCMPEQW(all, all, all)
	build.VPXOR(all, top, top)
	build.VPHMINPOSUW(top, top)
	build.VMOVD(top, result)
	build.NOTL(result)
	build.Store(result.As16(), build.ReturnIndex(0))
	simd.Return()
}
