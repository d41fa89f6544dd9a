package exact

import (
	"context"
	"math"
	"slices"
)

// MinDistance returns the least distance between two polynomials of at most the
// given degree on F_p^n.
func MinDistance(p, n, degree int) int {
	whole, rest := degree/(p-1), degree%(p-1)
	if whole >= n {
		return 1
	}
	return (p - rest) * power(p, n-whole-1)
}

func power(p, k int) int {
	result := 1
	for range k {
		result *= p
	}
	return result
}

// dimension counts the monomials of at most the given degree on F_p^n.
func dimension(p, n, degree int) int {
	atMost := slices.Repeat([]int{1}, degree+1)
	for range n {
		for d := degree; d > 0; d-- {
			for e := 1; e < p && e <= d; e++ {
				atMost[d] += atMost[d-e]
			}
		}
	}
	return atMost[degree]
}

// differences returns the coefficients of a table in the basis of products of
// binomials C(x_i, e_i), indexed by the exponents e as a table is by points.
// Over F_2 this is the algebraic normal form. It costs O(n·p·p^n).
func differences(ctx context.Context, p int, values []uint8) ([]uint8, error) {
	c := slices.Clone(values)
	for stride := 1; stride < len(c); stride *= p {
		for order := 1; order < p; order++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for block := 0; block < len(c); block += p * stride {
				for i := block + p*stride - 1; i >= block+order*stride; i-- {
					d := int(c[i]) - int(c[i-stride])
					c[i] = uint8(d + p&(d>>31))
				}
			}
		}
	}
	return c, nil
}

// degreeOf returns the degree of the polynomial with these differences, and -1
// for zero.
func degreeOf(p int, coefficients []uint8) int {
	if len(coefficients) == 1 {
		return min(int(coefficients[0]), 1) - 1
	}
	degree, size := -1, len(coefficients)/p
	for e := range p {
		if d := degreeOf(p, coefficients[e*size:(e+1)*size]); d >= 0 {
			degree = max(degree, d+e)
		}
	}
	return degree
}

// distanceStep returns a number that divides the difference between any two
// distances from a table of degree tableDegree to polynomials of a lower one.
// The theorem of Ax and McEliece gives the power of p; and over F_2 every
// polynomial of degree below n has even weight.
func distanceStep(p, n, tableDegree int) int {
	step := power(p, (n-1)/tableDegree)
	if p == 2 {
		return max(step, 2)
	}
	return step
}

// withinReach reports whether a typical table of this size is done in minutes.
func (pr *proof) withinReach() bool {
	p, n, degree := pr.P, pr.N, pr.Degree
	switch {
	case degree == 1:
		return float64(len(pr.Values))*float64(n*p*p) < 2e11
	case p == 2 && degree == 2:
		return n <= 11 || n == 12 && pr.tableDegree == 3
	case p == 2:
		return n <= 8
	case p == 3:
		return n <= 4 || n <= 6 && degree == 2
	}
	return float64(dimension(p, n, degree))*math.Log2(float64(p)) < 36
}

func distance(a, b []uint8) int {
	d := 0
	for i, v := range a {
		if v != b[i] {
			d++
		}
	}
	return d
}
