package exact

import (
	"context"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/field"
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

// TriangleBound returns a distance that no codeword beats, given one at this
// distance. It is that distance itself within half the minimum distance.
func TriangleBound(p, n, degree, distance int) int {
	return max(0, min(MinDistance(p, n, degree)-distance, distance))
}

func power(p, k int) int {
	result := 1
	for range k {
		result *= p
	}
	return result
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

// The most work, by affineWork and by logWork, that is done in minutes and in a fraction of a second.
const (
	reachWork, reachLogWork     = 2e11, 39
	instantWork, instantLogWork = 2e8, 31
)

// withinReach reports whether a typical table of this size is done in minutes.
func (pr *proof) withinReach() bool {
	p, n, degree := pr.P, pr.N, pr.Degree
	switch {
	case degree == 1:
		return affineWork(p, n) < reachWork
	case p == 2 && degree == 2:
		return n <= 11 || n == 12 && pr.tableDegree == 3
	case p == 2:
		return n <= 8
	case p == 3:
		return n <= 4 || n <= 6 && degree == 2
	}
	return logWork(p, n, degree) < reachLogWork
}

// Instant reports whether every table of this size is done in a fraction of a second.
func Instant(p, n, degree int) bool {
	switch {
	case degree == 0 || degree >= n*(p-1):
		return true
	case degree == 1:
		return affineWork(p, n) < instantWork
	case p == 2:
		return n <= 7 || n == 8 && degree == 2
	case p == 3:
		return n <= 4 || n == 5 && degree == 2
	case p <= maxSmallPrime:
		return logWork(p, n, degree) < instantLogWork
	}
	return logWork(p, n, degree) < 28
}

// affineWork counts the additions of a search at degree 1 that prunes nothing.
func affineWork(p, n int) float64 { return float64(n) * math.Pow(float64(p), float64(n+2)) }

// logWork is the base-2 logarithm of p steps for each codeword.
func logWork(p, n, degree int) float64 {
	return (field.MustSpace(p, n).Monomials(degree) + 1) * math.Log2(float64(p))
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
