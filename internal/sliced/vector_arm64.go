//go:build !purego

package sliced

import (
	"math"

	"github.com/cubicgl/cubicgl/internal/isa"
)

func sumOfProducts(l isa.Level, sum *Lane, slots []Lane, table *[256]Lane, program []uint32) {
	if l == isa.Go || len(program) == 0 {
		sumOfProductsGo(sum, slots, table, program)
		return
	}
	for half := 0; half < len(sum); half += len(sum) / 2 {
		sumOfProductsNEON(&sum[half], &slots[0][half], &table[0][half], &program[0], len(program))
	}
}

func subsetSums(l isa.Level, table *[256]Lane, vars *[8]Lane) {
	if l == isa.Go {
		subsetSumsGo(table, vars)
	} else {
		subsetSumsNEON(&table[0][0], &vars[0][0])
	}
}

func transposeStep(l isa.Level, lanes *[64]Lane, half int, mask uint64) {
	if l == isa.Go {
		transposeStepGo(lanes, half, mask)
	} else {
		transposeStepNEON(&lanes[0][0], half, mask)
	}
}

func sumOfForms(l isa.Level, sum *Residues, slots []Residues, program []uint32, p, count int) {
	if l == isa.Go || len(program) == 0 {
		sumOfFormsGo(sum, slots, program, p, count)
		return
	}
	minusP, inverse := math.Float32bits(-float32(p)), math.Float32bits(1/float32(p))
	sumOfFormsNEON(&sum[0], &slots[0][0], &program[0], len(program), uint64(minusP), uint64(inverse))
}
