//go:build !purego

package kernel

import "github.com/cubicgl/cubicgl/internal/isa"

// These functions pick the assembly for a level above isa.Go. They call it
// directly, because a slice passed through a function value moves to the heap.

func whtLeavesVector(l isa.Level, x []byte, kind element, levels int) {
	if l == isa.AVX512 {
		whtLeavesAVX512(&x[0], len(x), int(kind), levels)
	} else {
		whtLeavesAVX2(&x[0], len(x), int(kind), levels)
	}
}

func whtColumnsVector(l isa.Level, x []byte, stride, width int, kind element, levels int) {
	_ = x[stride<<levels-stride+width-1]
	if l == isa.AVX512 {
		whtColumnsAVX512(&x[0], stride, width, int(kind), levels)
	} else {
		whtColumnsAVX2(&x[0], stride, width, int(kind), levels)
	}
}

func dftColumnsVector(x []byte, stride, p, lane int, roots []byte) {
	dftColumnsAVX2(&x[0], len(x), stride, p, lane, &roots[0])
}

func dftProductsVector(dst, pairs, cos, sin []byte, p, k, lane int) {
	_, _ = dst[pairBytes-1], pairs[p/2*pairBytes-1]
	dftProductsAVX2(&dst[0], &pairs[0], &cos[0], &sin[0], p, k, lane)
}

func twoLargestVector(l isa.Level, x []float32, keep uint32) (first, second float32) {
	if l == isa.AVX512 {
		return twoLargestAVX512(&x[0], len(x), keep)
	}
	return twoLargestAVX2(&x[0], len(x), keep)
}

func firstAtLeastVector(l isa.Level, x []float32, keep uint32, bar float32) int {
	if l == isa.AVX512 {
		return firstAtLeastAVX512(&x[0], len(x), keep, bar)
	}
	return firstAtLeastAVX2(&x[0], len(x), keep, bar)
}

func signsVector(l isa.Level, dst []byte, bits []uint64, plus, minus uint32) {
	if l == isa.AVX512 {
		signsAVX512(&dst[0], &bits[0], len(bits), plus, minus)
	} else {
		signsAVX2(&dst[0], &bits[0], len(bits), plus, minus)
	}
}

func momentsVector(l isa.Level, a, b []float32) (fourths, mixed, squares uint64) {
	if l == isa.AVX512 {
		return momentsAVX512(&a[0], &b[0], len(a))
	}
	return momentsAVX2(&a[0], &b[0], len(a))
}

func xorVector(l isa.Level, dst, src []uint64) {
	if l == isa.AVX512 {
		xorAVX512(&dst[0], &src[0], len(dst))
	} else {
		xorAVX2(&dst[0], &src[0], len(dst))
	}
}

func addLookupsVector(l isa.Level, dst []uint64, stride int, picks []uint64, sums *subsetSums) {
	_ = dst[(len(picks)-1)*stride+stripWords-1]
	if l == isa.AVX512 {
		addLookupsAVX512(&dst[0], stride, &picks[0], len(picks), sums)
	} else {
		addLookupsAVX2(&dst[0], stride, &picks[0], len(picks), sums)
	}
}
