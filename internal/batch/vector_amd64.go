//go:build !purego

package batch

import "github.com/cubicgl/cubicgl/internal/isa"

// A kernel does one operation on count lanes. An operand moves on by its step, in bytes, for each vector.
type kernel func(dst, a, b *float64, stepA, stepB, count int)

var kernels = [...][opCall + 1]kernel{
	isa.AVX2: {opAdd: addAVX2, opSub: subAVX2, opMul: mulAVX2, opDiv: divAVX2,
		opMod: modAVX2, opQuotient: quotientAVX2, opFloor: floorAVX2},
	isa.AVX512: {opAdd: addAVX512, opSub: subAVX512, opMul: mulAVX512, opDiv: divAVX512,
		opMod: modAVX512, opQuotient: quotientAVX512, opFloor: floorAVX512},
}

// applyInVectors is applyInLanes, if the level has a kernel for the operation.
func applyInVectors(l isa.Level, op op, dst []float64, operands [3][]float64, count int) bool {
	k := kernels[l][op]
	if k == nil {
		return false
	}
	a, b := operands[0], operands[1]
	if b == nil {
		b = a
	}
	step := func(operand []float64) int { return len(operand) / width * l.VectorBytes() }
	k(&dst[0], &a[0], &b[0], step(a), step(b), count+-count&(vectorLanes-1))
	return true
}
