// Package simd helps to write avo generators that emit one kernel for both AVX2
// and AVX-512. Only generators import it.
//
// A package with kernels keeps its generator in a folder gen, whose main
// function calls Generate, and runs it once for each level:
//
//	//go:generate go run ./gen -level avx2 -pkg NAME -out avx2_amd64.s -stubs avx2_amd64.go
//	//go:generate go run ./gen -level avx512 -pkg NAME -out avx512_amd64.s -stubs avx512_amd64.go
//
// Each kernel has a twin in plain Go, and package isa picks between them.
package simd

import (
	"flag"
	"fmt"
	"log"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A Target is the instruction set being generated.
type Target struct {
	Suffix string // ends the name of every function
	Bytes  int    // in a vector
}

// Generate calls each kernel's generator for the target that the -level flag
// names, and writes the files that avo's own flags name.
func Generate(kernels ...func(Target)) {
	level := flag.String("level", "", "avx2 or avx512")
	flag.Parse()
	t, ok := map[string]Target{"avx2": {"AVX2", 32}, "avx512": {"AVX512", 64}}[*level]
	if !ok {
		log.Fatalf("-level is %q, want avx2 or avx512", *level)
	}
	build.ConstraintExpr("!purego")
	for _, kernel := range kernels {
		kernel(t)
	}
	build.Generate()
}

// Wide reports whether the target is AVX-512.
func (t Target) Wide() bool { return t.Bytes == 64 }

// Func begins a function whose pointer arguments do not escape.
func (t Target) Func(name, signature, doc string) {
	build.TEXT(name+t.Suffix, build.NOSPLIT, signature)
	build.Pragma("noescape")
	build.Doc(name + t.Suffix + " " + doc)
}

// Vector returns a fresh vector register. Under AVX2 at most 16 may be live.
func (t Target) Vector() reg.VecVirtual {
	if t.Wide() {
		return build.ZMM()
	}
	return build.YMM()
}

// Load returns a fresh vector read from memory, which need not be aligned.
func (t Target) Load(m operand.Mem) reg.VecVirtual {
	v := t.Vector()
	build.VMOVUPS(m, v)
	return v
}

// Zero returns a fresh vector of zeros.
func (t Target) Zero() reg.VecVirtual {
	v := t.Vector()
	build.VXORPS(v, v, v)
	return v
}

// Broadcast returns a fresh vector filled with a 32-bit parameter.
func (t Target) Broadcast(param string) reg.VecVirtual {
	p, err := build.Param(param).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	v := t.Vector()
	build.VBROADCASTSS(p.Addr, v)
	return v
}

// Swap returns a fresh copy of v in which the bytes at i and i^distance have
// changed places, for a distance from 4 to half a vector.
func (t Target) Swap(v reg.VecVirtual, distance int) reg.VecVirtual {
	const neighbours, pairs = operand.U8(0xb1), operand.U8(0x4e)
	w := t.Vector()
	switch {
	case distance == 4:
		build.VPERMILPS(neighbours, v, w)
	case distance == 8:
		build.VPERMILPS(pairs, v, w)
	case !t.Wide():
		build.VPERM2F128(operand.U8(1), v, v, w)
	case distance == 16:
		build.VSHUFF32X4(neighbours, v, v, w)
	default:
		build.VSHUFF32X4(pairs, v, v, w)
	}
	return w
}

var constants = map[string]operand.Mem{}

// Constant returns a fresh vector whose 32-bit word i is word(i).
func (t Target) Constant(word func(i int) uint32) reg.VecVirtual {
	words := make([]uint32, t.Bytes/4)
	for i := range words {
		words[i] = word(i)
	}
	key := fmt.Sprint(words)
	if _, ok := constants[key]; !ok {
		constants[key] = build.GLOBL(fmt.Sprint("constant", len(constants)), build.RODATA|build.NOPTR)
		for i, w := range words {
			build.DATA(4*i, operand.U32(w))
		}
	}
	return t.Load(constants[key])
}

// Arg returns a fresh register that holds an integer or pointer parameter.
func Arg(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// At returns the address offset bytes past base.
func At(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

// Return ends a path through a function that used vectors.
func Return() {
	build.VZEROUPPER()
	build.RET()
}

var labels int

// NewLabel returns a label that has not been used.
func NewLabel(prefix string) operand.LabelRef {
	labels++
	return operand.LabelRef(fmt.Sprint(prefix, labels))
}

// Loop repeats body while count is at least step, taking step off each time.
func Loop(count reg.Register, step int, body func()) {
	top, end := NewLabel("loop"), NewLabel("done")
	build.CMPQ(count, operand.U32(step))
	build.JLT(end)
	build.Label(string(top))
	body()
	build.SUBQ(operand.U32(step), count)
	build.CMPQ(count, operand.U32(step))
	build.JGE(top)
	build.Label(string(end))
}

// Case runs body if selector equals value.
func Case(selector reg.Register, value int, body func()) {
	skip := NewLabel("skip")
	build.CMPQ(selector, operand.U32(value))
	build.JNE(skip)
	body()
	build.Label(string(skip))
}

// Advance adds a number of bytes to each pointer.
func Advance(bytes int, pointers ...reg.Register) {
	for _, p := range pointers {
		build.ADDQ(operand.U32(bytes), p)
	}
}

// Rows returns the addresses base + i·stride for i below n, and the registers
// to Advance in order to move them all along. The first of these is base.
func Rows(base, stride reg.Register, n int) (rows []operand.Mem, pointers []reg.Register) {
	triple := build.GP64()
	if n > 3 {
		build.LEAQ(operand.Mem{Base: stride, Index: stride, Scale: 2}, triple)
	}
	for i := 0; i < n; i += 4 {
		if i > 0 {
			next := build.GP64()
			build.LEAQ(operand.Mem{Base: base, Index: stride, Scale: 4}, next)
			base = next
		}
		pointers = append(pointers, base)
		rows = append(rows, At(base, 0),
			operand.Mem{Base: base, Index: stride, Scale: 1},
			operand.Mem{Base: base, Index: stride, Scale: 2},
			operand.Mem{Base: base, Index: triple, Scale: 1})
	}
	return rows[:n], pointers
}
