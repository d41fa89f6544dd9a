package main

import (
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/internal/dev/simd"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type (
	vector      = reg.VecVirtual
	instruction = func(...operand.Op)
)

// An arithmetic is the instructions for one type of lane.
type arithmetic struct {
	bytes                   int
	one                     uint64 // the bits of 1.0; 0 for integers
	add, sub, mul           instruction
	fma213, fnma213, fma231 instruction
	broadcast               instruction
}

var (
	singles = arithmetic{4, uint64(math.Float32bits(1)), build.VADDPS, build.VSUBPS, build.VMULPS,
		build.VFMADD213PS, build.VFNMADD213PS, build.VFMADD231PS, build.VBROADCASTSS}
	doubles = arithmetic{8, math.Float64bits(1), build.VADDPD, build.VSUBPD, build.VMULPD,
		build.VFMADD213PD, build.VFNMADD213PD, build.VFMADD231PD, build.VBROADCASTSD}
	integers = arithmetic{bytes: 4, add: build.VPADDD, sub: build.VPSUBD}
)

// elements is indexed by the constants of type element in package kernel.
var elements = []struct {
	arithmetic
	size int
}{{singles, 4}, {doubles, 8}, {integers, 4}, {singles, 8}, {doubles, 16}}

// signs returns a vector that is -1 in the lanes whose byte offset has the bit
// distance set, and elsewhere 1 (for integers, 0).
func (a arithmetic) signs(t simd.Target, distance int) vector {
	return t.Constant(func(i int) uint32 {
		lane := a.one
		if 4*i&distance != 0 {
			if a.one == 0 {
				return math.MaxUint32
			}
			lane |= 1 << (8*a.bytes - 1)
		}
		return uint32(lane >> (32 * i % (8 * a.bytes)))
	})
}

// within does the butterflies between lanes of v that are distance bytes apart.
func (a arithmetic) within(t simd.Target, v, signs vector, distance int) {
	swapped := t.Swap(v, distance)
	if a.one != 0 {
		a.fma213(swapped, signs, v)
		return
	}
	build.VXORPS(signs, v, v)
	a.sub(signs, v, v)
	a.add(swapped, v, v)
}

// ones returns what across needs.
func (a arithmetic) ones(t simd.Target) vector {
	if a.one == 0 {
		return nil
	}
	return a.signs(t, 0)
}

// across does all the butterflies between the vectors v. It subtracts floats on
// the multiply-add units, which would otherwise stand idle; the result is the
// same to the last bit.
func (a arithmetic) across(t simd.Target, v []vector, ones vector) {
	for h := 1; h < len(v); h *= 2 {
		for i := range v {
			if i&h != 0 {
				continue
			}
			sum := t.Vector()
			a.add(v[i+h], v[i], sum)
			if ones != nil {
				a.fnma213(v[i], ones, v[i+h])
			} else {
				a.sub(v[i+h], v[i], v[i+h])
			}
			v[i] = sum
		}
	}
}

// eachVariant emits body for each of the first kinds elements and each number
// of levels from lowest to what the registers hold.
func eachVariant(t simd.Target, kinds, lowest int, body func(kind, levels int)) {
	highest := 3
	if t.Wide() {
		highest = 4
	}
	kindArg, levelsArg := simd.Arg("kind"), simd.Arg("levels")
	for kind := range kinds {
		simd.Case(kindArg, kind, func() {
			for levels := highest; levels >= lowest; levels-- {
				simd.Case(levelsArg, levels, func() {
					body(kind, levels)
					simd.Return()
				})
			}
		})
	}
	build.RET()
}

func whtLeaves(t simd.Target) {
	t.Func("whtLeaves", "func(x *byte, bytes, kind, levels int)", "transforms each run of 2^levels vectors.")
	x, bytes := simd.Arg("x"), simd.Arg("bytes")
	eachVariant(t, len(elements), 0, func(kind, levels int) {
		e := elements[kind]
		ones := e.ones(t)
		var signs []vector
		for d := e.size; d < t.Bytes; d *= 2 {
			signs = append(signs, e.signs(t, d))
		}
		simd.Loop(bytes, t.Bytes<<levels, func() {
			v := make([]vector, 1<<levels)
			for i := range v {
				v[i] = t.Load(simd.At(x, i*t.Bytes))
			}
			for j, s := range signs {
				for i := range v {
					e.within(t, v[i], s, e.size<<j)
				}
			}
			e.across(t, v, ones)
			for i := range v {
				build.VMOVUPS(v[i], simd.At(x, i*t.Bytes))
			}
			simd.Advance(t.Bytes<<levels, x)
		})
	})
}

func whtColumns(t simd.Target) {
	t.Func("whtColumns", "func(x *byte, stride, width, kind, levels int)",
		"transforms the columns of 2^levels rows of width bytes, stride bytes apart.")
	x, stride, width := simd.Arg("x"), simd.Arg("stride"), simd.Arg("width")
	const realKinds = 3
	eachVariant(t, realKinds, 1, func(kind, levels int) {
		e := elements[kind]
		ones := e.ones(t)
		rows, pointers := simd.Rows(x, stride, 1<<levels)
		simd.Loop(width, t.Bytes, func() {
			v := make([]vector, len(rows))
			for i, row := range rows {
				v[i] = t.Load(row)
				if levels == 3 {
					build.PREFETCHT0(row.Offset(256))
				}
			}
			e.across(t, v, ones)
			// The rows read last are the likeliest to be still in the cache.
			for i, row := range slices.Backward(rows) {
				build.VMOVUPS(v[i], row)
			}
			simd.Advance(t.Bytes, pointers...)
		})
	})
}
