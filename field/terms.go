package field

import (
	"cmp"
	"fmt"
	"slices"
)

// MaxTerms bounds the number of terms of a polynomial, and of the intermediate
// results of an operation on polynomials.
const MaxTerms = 1 << 25

// maxFactors bounds the number of variables, summed over all terms.
const maxFactors = 1 << 28

var errTooManyTerms = fmt.Errorf("the polynomial would pass the limit of %d terms", MaxTerms)

// terms is a list of monomials with integer coefficients. A monomial is its
// variables in increasing order, each repeated for a power.
//
// A list is normal when no coefficient is 0, no monomial comes twice, and they
// are ordered longest first and then lexicographically.
type terms struct {
	vars []int32
	ends []int32 // monomial i ends at vars[ends[i]]
	nums []uint32
}

func (t *terms) len() int { return len(t.nums) }

func (t *terms) monomial(i int) []int32 {
	if i == 0 {
		return t.vars[:t.ends[0]]
	}
	return t.vars[t.ends[i-1]:t.ends[i]]
}

// push appends a term, unless its coefficient is 0.
func (t *terms) push(monomial []int32, num uint32) {
	if num != 0 {
		t.vars = append(t.vars, monomial...)
		t.ends = append(t.ends, int32(len(t.vars)))
		t.nums = append(t.nums, num)
	}
}

// pushScaled appends c times each term of o, modulo den.
func (t *terms) pushScaled(o *terms, c, den uint32) {
	for i, num := range o.nums {
		t.push(o.monomial(i), mulMod(num, c, den))
	}
}

func (t *terms) reserve(count, factors int) {
	t.vars = slices.Grow(t.vars, factors)
	t.ends = slices.Grow(t.ends, count)
	t.nums = slices.Grow(t.nums, count)
}

func (t *terms) tooLarge() bool { return t.len() > MaxTerms || len(t.vars) > maxFactors }

func mulMod(a, b, den uint32) uint32 {
	if den&(den-1) == 0 {
		return a * b & (den - 1)
	}
	return uint32(uint64(a) * uint64(b) % uint64(den))
}

func compareMonomials(a, b []int32) int {
	if len(a) != len(b) {
		return cmp.Compare(len(b), len(a))
	}
	return slices.Compare(a, b)
}

// normal returns t in normal form modulo den; every coefficient must be below den.
func (t *terms) normal(den uint32) *terms {
	sorted := true
	for i := 1; i < t.len() && sorted; i++ {
		sorted = compareMonomials(t.monomial(i-1), t.monomial(i)) < 0
	}
	if sorted {
		return t
	}
	order := make([]int32, t.len())
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int { return compareMonomials(t.monomial(int(i)), t.monomial(int(j))) })
	out := new(terms)
	for at := 0; at < len(order); {
		monomial, sum := t.monomial(int(order[at])), uint32(0)
		for ; at < len(order) && slices.Equal(t.monomial(int(order[at])), monomial); at++ {
			sum = (sum + t.nums[order[at]]) % den
		}
		out.push(monomial, sum)
	}
	return out
}

// combine returns ca*a + cb*b modulo den. Normal lists give a normal list.
func combine(a *terms, ca uint32, b *terms, cb uint32, den uint32) *terms {
	out := new(terms)
	out.reserve(a.len()+b.len(), len(a.vars)+len(b.vars))
	i := 0
	for j, num := range b.nums {
		monomial, sum := b.monomial(j), mulMod(num, cb, den)
		for ; i < a.len(); i++ {
			order := compareMonomials(a.monomial(i), monomial)
			if order > 0 {
				break
			}
			if order == 0 {
				sum = (sum + mulMod(a.nums[i], ca, den)) % den
			} else {
				out.push(a.monomial(i), mulMod(a.nums[i], ca, den))
			}
		}
		out.push(monomial, sum)
	}
	for ; i < a.len(); i++ {
		out.push(a.monomial(i), mulMod(a.nums[i], ca, den))
	}
	return out
}

// reducePowers sorts the variables of a product and applies x^p = x, in place.
func reducePowers(vars []int32, p int) []int32 {
	slices.Sort(vars)
	out := vars[:0]
	for at := 0; at < len(vars); {
		v, power := vars[at], 0
		for ; at < len(vars) && vars[at] == v; at++ {
			power++
		}
		for range (power-1)%(p-1) + 1 {
			out = append(out, v)
		}
	}
	return out
}

// multiply returns a*b modulo den as a function on F_p^n, in normal form.
func multiply(a, b *terms, p int, den uint32) (*terms, error) {
	if a.len()*b.len() > MaxTerms || len(a.vars)*b.len()+len(b.vars)*a.len() > maxFactors {
		return nil, errTooManyTerms
	}
	out := new(terms)
	var vars []int32
	for i, left := range a.nums {
		for j, right := range b.nums {
			vars = append(append(vars[:0], a.monomial(i)...), b.monomial(j)...)
			out.push(reducePowers(vars, p), mulMod(left, right, den))
		}
	}
	return out.normal(den), nil
}

// single returns the list with one term.
func single(num uint32, monomial ...int32) *terms {
	t := new(terms)
	t.push(monomial, num)
	return t
}
