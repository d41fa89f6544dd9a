package packed

import (
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

// Integrate returns a polynomial whose derivative of the given order is 1/p
// times an integrable symmetric form. entry gives the form on the basis vectors
// with the given indices, which are in rising order.
func (g *Group) Integrate(order int, entry func(indices []int) int) (*field.Poly, error) {
	var terms []field.Term
	var extend func(indices []int, from int)
	extend = func(indices []int, from int) {
		for i := from; i < g.N && len(indices) < order; i++ {
			extend(append(slices.Clone(indices), i), i)
		}
		if len(indices) < order {
			return
		}
		c, distinct := entry(indices), slices.Compact(slices.Clone(indices))
		switch repeats := order - len(distinct); {
		case g.P > 2:
			terms = append(terms, field.Term{Vars: indices, Num: c * g.Space.Inv(Symmetries(indices)) % g.P})
		case indices[repeats] == indices[0]: // x·y/4 stands for both x²y and xy²: count the first
			terms = append(terms, field.Term{Vars: distinct, Num: c, Den: 2 << repeats})
		}
	}
	extend(nil, 0)
	return field.NewPoly(g.Space, terms...)
}

// Symmetries returns the number of permutations that fix a sorted list.
func Symmetries(indices []int) int {
	count := 1
	for i, index := range indices {
		count *= 1 + i - slices.Index(indices, index)
	}
	return count
}
