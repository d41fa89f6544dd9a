package exact

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

const (
	// polishWork is the number of additions that Polish spends at effort 1.
	polishWork = 1e8
	// leastStepWork is what a step is charged however small the table.
	leastStepWork = 1e5

	// erased stands for a point at which every value is wrong.
	erased = 255
)

// Polish returns a codeword that is no farther from the table than start, by
// local search over odd p. A step draws a product of affine functions, one degree
// short, and adds the multiple of it by an affine function that is best: an
// exact search at degree 1. The first product is 1. Polish runs on one thread,
// and does nothing if one step would take longer than the effort allows. The
// other decoders polish by correlation, which for p > 3 is not distance.
func Polish(ctx context.Context, problem Problem, start []uint8, effort float64, r *rand.Rand) []uint8 {
	p, space := problem.P, field.MustSpace(problem.P, problem.N)
	inverse := make([]int, p)
	for v := range inverse {
		inverse[v] = space.Inv(v)
	}
	word, factor := slices.Clone(start), slices.Repeat([]int{1}, len(start))
	quotient := Problem{P: p, N: problem.N, Degree: 1, Values: make([]uint8, len(start))}
	for steps := effort * polishWork / max(affineWork(p, problem.N), leastStepWork); steps >= 1; steps-- {
		wrong := 0
		for i, m := range factor {
			quotient.Values[i] = uint8((p + int(problem.Values[i]) - int(word[i])) * inverse[m] % p)
			if m == 0 {
				quotient.Values[i] = erased
			}
			if quotient.Values[i] != 0 {
				wrong++
			}
		}
		step := newTraversal(wrong+1, 1)
		if !step.run(ctx, sliceTree{quotient}, 1) {
			break
		}
		for i, v := range step.codeword {
			word[i] = uint8((int(word[i]) + factor[i]*int(v)) % p)
		}
		if problem.Degree < 2 {
			break
		}
		randomProduct(factor, p, problem.Degree-1, r)
	}
	return word
}

// randomProduct writes the table of a product of random affine functions.
func randomProduct(table []int, p, factors int, r *rand.Rand) {
	affine := make([]int, len(table))
	for i := range table {
		table[i] = 1
	}
	for range factors {
		affine[0] = r.IntN(p)
		for size := 1; size < len(affine); size *= p {
			slope := r.IntN(p)
			for i := size; i < size*p; i++ {
				affine[i] = (affine[i-size] + slope) % p
			}
		}
		for i, v := range affine {
			table[i] = table[i] * v % p
		}
	}
}
