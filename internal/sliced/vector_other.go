//go:build (!amd64 && !arm64) || purego

package sliced

import "github.com/cubicgl/cubicgl/internal/isa"

func sumOfProducts(_ isa.Level, sum *Lane, slots []Lane, table *[256]Lane, program []uint32) {
	sumOfProductsGo(sum, slots, table, program)
}

func subsetSums(_ isa.Level, table *[256]Lane, vars *[8]Lane) { subsetSumsGo(table, vars) }

func transposeStep(_ isa.Level, lanes *[64]Lane, half int, mask uint64) {
	transposeStepGo(lanes, half, mask)
}

func sumOfForms(_ isa.Level, sum *Residues, slots []Residues, program []uint32, p, count int) {
	sumOfFormsGo(sum, slots, program, p, count)
}
