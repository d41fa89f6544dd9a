package batch

import (
	"math"

	"github.com/cubicgl/cubicgl/internal/isa"
)

//go:generate go run ./gen -level avx2 -pkg batch -out avx2_amd64.s -stubs avx2_amd64.go
//go:generate go run ./gen -level avx512 -pkg batch -out avx512_amd64.s -stubs avx512_amd64.go

// vectorLanes is the number of doubles in the widest vector. An operand of this length is a constant.
const vectorLanes = 8

// applyInLanes sets the first count lanes of dst, and perhaps a few more, to the result of o.
func applyInLanes(o *operation, dst []float64, operands [3][]float64, count int) {
	if !applyInVectors(isa.Best, o.op, dst, operands, count) {
		applyGo(o, dst[:count], operands)
	}
}

// applyGo is the plain twin of the kernels, and does the operations that they lack.
func applyGo(o *operation, dst []float64, operands [3][]float64) {
	for i := range operands {
		if operands[i] == nil {
			operands[i] = operands[0]
		}
	}
	a, b, c := operands[0], operands[1], operands[2]
	inA, inB, inC := len(a)-1, len(b)-1, len(c)-1 // masks, since the lengths are powers of two
	switch o.op {
	case opAdd:
		for i := range dst {
			dst[i] = a[i&inA] + b[i&inB] + 0
		}
	case opMul:
		for i := range dst {
			dst[i] = float64(a[i&inA]*b[i&inB]) + 0
		}
	case opMod:
		for i := range dst {
			x, y := a[i&inA], b[i&inB]
			dst[i] = x - float64(math.Floor(x/y)*y)
		}
	case opLookup:
		for i := range dst {
			dst[i] = o.table.entries[int(a[i])]
		}
	default:
		for i := range dst {
			dst[i] = o.apply(a[i&inA], b[i&inB], c[i&inC])
		}
	}
}
