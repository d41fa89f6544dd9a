//go:build !purego

package sliced

import "github.com/cubicgl/cubicgl/internal/isa"

func sumOfProducts(l isa.Level, sum *Lane, slots []Lane, table *[256]Lane, program []uint32) {
	switch {
	case l == isa.Go || len(program) == 0:
		sumOfProductsGo(sum, slots, table, program)
	case l == isa.AVX2:
		for half := 0; half < len(sum); half += len(sum) / 2 {
			sumOfProductsAVX2(&sum[half], &slots[0][half], &table[0][half], &program[0], len(program))
		}
	default:
		sumOfProductsAVX512(&sum[0], &slots[0][0], &table[0][0], &program[0], len(program))
	}
}

func subsetSums(l isa.Level, table *[256]Lane, vars *[8]Lane) {
	switch l {
	case isa.Go:
		subsetSumsGo(table, vars)
	case isa.AVX2:
		subsetSumsAVX2(&table[0][0], &vars[0][0])
	default:
		subsetSumsAVX512(&table[0][0], &vars[0][0])
	}
}

func transposeStep(l isa.Level, lanes *[64]Lane, half int, mask uint64) {
	switch l {
	case isa.Go:
		transposeStepGo(lanes, half, mask)
	case isa.AVX2:
		transposeStepAVX2(&lanes[0][0], half, mask)
	default:
		transposeStepAVX512(&lanes[0][0], half, mask)
	}
}

func sumOfForms(l isa.Level, sum *Residues, slots []Residues, program []uint32, p, count int) {
	switch {
	case l == isa.Go || len(program) == 0:
		sumOfFormsGo(sum, slots, program, p, count)
	case l == isa.AVX2:
		sumOfFormsAVX2(&sum[0], &slots[0][0], &program[0], len(program), float32(p), 1/float32(p))
	default:
		sumOfFormsAVX512(&sum[0], &slots[0][0], &program[0], len(program), float32(p), 1/float32(p))
	}
}
