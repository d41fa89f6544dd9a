package phase

import (
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

// monomials returns the terms of exactly the given degree in k variables, of
// which the code's polynomials of that degree are combinations, up to lower
// terms. Each is scaled so that its derivative along its own variables is 1/p.
// Package field lists only the classical monomials.
func (c *code) monomials(k, degree int) []field.Term {
	var terms []field.Term
	var extend func(vars []int)
	extend = func(vars []int) {
		switch {
		case len(vars) == degree:
			terms = append(terms, field.Term{Vars: slices.Clone(vars), Num: field.MustSpace(c.p, k).Inv(repeats(vars)), Den: c.p})
			return
		case len(vars) > 0 && c.nonClassical:
			terms = append(terms, field.Term{Vars: slices.Clone(vars), Num: 1, Den: 2 << (degree - len(vars))})
		}
		from := 0
		if len(vars) > 0 {
			from = vars[len(vars)-1]
		}
		for v := from; v < k; v++ {
			if next := append(vars, v); repeats(next)%c.p != 0 {
				extend(next)
			}
		}
	}
	extend(make([]int, 0, degree))
	return terms
}

// repeats returns the product of the factorials of the multiplicities in a
// sorted list.
func repeats(vars []int) int {
	product, run := 1, 1
	for i := 1; i < len(vars); i++ {
		run++
		if vars[i] != vars[i-1] {
			run = 1
		}
		product *= run
	}
	return product
}

// tabulate returns the values of a sum of terms in k variables.
func (s *solver) tabulate(k int, terms ...field.Term) []uint8 {
	table := make([]uint8, s.size(k))
	s.spend(float64(len(table) * (k + 2)))
	poly, err := field.NewPoly(field.MustSpace(s.p, k), terms...)
	var values []uint32
	if err == nil {
		values, err = poly.Table()
	}
	if err != nil {
		s.err = err
	}
	for i, v := range values {
		table[i] = uint8(int(v) * (s.den / poly.Den()))
	}
	return table
}
