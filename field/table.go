package field

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/internal/kernel"
)

const (
	// maxValues bounds a table of numerators, and maxBits a packed one.
	maxValues = 1 << 28
	maxBits   = 1 << 32
)

func (s Space) tableSize(limit int) (int, error) {
	size, ok := s.Size()
	if !ok || size > limit {
		return 0, fmt.Errorf("a table on %v is past the limit of 2^%d entries", s, bits.Len(uint(limit))-1)
	}
	return size, nil
}

// Table returns the numerator over Den at every point, in O(n·p·p^n) steps.
func (f *Poly) Table() ([]uint32, error) {
	size, err := f.space.tableSize(maxValues)
	if err != nil {
		return nil, err
	}
	places := make([]int, f.space.n)
	for v, place := 0, 1; v < len(places); v, place = v+1, place*f.space.p {
		places[v] = place
	}
	values, longest := make([]uint32, size), 0
	for i, num := range f.terms.nums {
		index := 0
		for _, v := range f.terms.monomial(i) {
			index += places[v]
		}
		values[index], longest = num, max(longest, len(f.terms.monomial(i)))
	}
	if f.space.p == 2 {
		moebius(values, 1, f.den)
	} else {
		transformAxes(values, powerMatrix(f.space.p, min(longest+1, f.space.p)))
	}
	return values, nil
}

// Interpolate returns the polynomial whose value at point i is values[i]/den,
// modulo 1. For a function to F_p, den is p.
func Interpolate(s Space, values []uint32, den int) (*Poly, error) {
	size, err := s.tableSize(maxValues)
	if err != nil {
		return nil, err
	}
	if len(values) != size {
		return nil, fmt.Errorf("a table on %v has %d entries, not %d", s, size, len(values))
	}
	if err := s.checkDen(den); err != nil {
		return nil, err
	}
	coefficients := make([]uint32, size)
	for i, v := range values {
		coefficients[i] = v % uint32(den)
	}
	if s.p == 2 {
		moebius(coefficients, ^uint32(0), uint32(den))
	} else {
		transformAxes(coefficients, coefficientMatrix(s.p))
	}
	t := new(terms)
	for index, num := range coefficients {
		if num != 0 && !t.pushIndexed(index, s.p, num) {
			return nil, errTooManyTerms
		}
	}
	return newPoly(s, t.normal(uint32(den)), uint32(den), naming{}), nil
}

// pushIndexed appends the monomial whose powers are the base-p digits of index,
// and reports whether the list is still within its limits.
func (t *terms) pushIndexed(index, p int, num uint32) bool {
	for v := int32(0); index > 0; v, index = v+1, index/p {
		for range index % p {
			t.vars = append(t.vars, v)
		}
	}
	t.push(nil, num)
	return !t.tooLarge()
}

// Bits returns the truth table of a classical polynomial over F_2: the value at
// point i is bit i%64 of word i/64.
func (f *Poly) Bits() ([]uint64, error) {
	if f.den != 2 {
		return nil, errors.New("only a classical polynomial over F_2 has a truth table of bits")
	}
	size, err := f.space.tableSize(maxBits)
	if err != nil {
		return nil, err
	}
	words := make([]uint64, (size+63)/64)
	for i := range f.terms.nums {
		index := 0
		for _, v := range f.terms.monomial(i) {
			index |= 1 << v
		}
		words[index>>6] |= 1 << (index & 63)
	}
	kernel.Moebius(words, f.space.n)
	return words, nil
}

// InterpolateBits returns the algebraic normal form of a truth table that is
// packed as by Bits.
func InterpolateBits(s Space, words []uint64) (*Poly, error) {
	if s.p != 2 {
		return nil, errors.New("a truth table of bits needs p = 2")
	}
	size, err := s.tableSize(maxBits)
	if err != nil {
		return nil, err
	}
	if len(words) != (size+63)/64 {
		return nil, fmt.Errorf("a packed table on %v has %d words, not %d", s, (size+63)/64, len(words))
	}
	coefficients := Vector{s.WithDim(size), slices.Clone(words)}
	coefficients.trim()
	kernel.Moebius(coefficients.w, s.n)
	t := new(terms)
	for index := range coefficients.nonZero {
		if !t.pushIndexed(index, 2, 1) {
			return nil, errTooManyTerms
		}
	}
	return newPoly(s, t.normal(2), 2, naming{}), nil
}

// moebius sums over subsets modulo a power of two (sign 1), or undoes that (sign -1).
func moebius(values []uint32, sign, den uint32) {
	for half := 1; half < len(values); half *= 2 {
		for at := 0; at < len(values); at += 2 * half {
			upper := values[at+half:][:half]
			for i, v := range values[at : at+half] {
				upper[i] = (upper[i] + sign*v) & (den - 1)
			}
		}
	}
}

// powerMatrix returns x^e modulo p in row x, for e below the given count.
func powerMatrix(p, count int) [][]uint32 {
	rows := make([][]uint32, p)
	for x := range rows {
		rows[x] = make([]uint32, count)
		for e, power := 0, 1; e < count; e, power = e+1, power*x%p {
			rows[x][e] = uint32(power)
		}
	}
	return rows
}

// coefficientMatrix returns the inverse of powerMatrix(p, p): the coefficient
// of t^e in f is f(0) for e = 0, and else minus the sum of f(x)·x^(p-1-e).
func coefficientMatrix(p int) [][]uint32 {
	powers, rows := powerMatrix(p, p), make([][]uint32, p)
	rows[0] = []uint32{1}
	for e := 1; e < p; e++ {
		for x := range p {
			rows[e] = append(rows[e], (uint32(p)-powers[x][p-1-e])%uint32(p))
		}
	}
	return rows
}

// transformAxes applies a matrix of p rows, whose missing entries are 0, along
// each axis of a table.
func transformAxes(values []uint32, rows [][]uint32) {
	p := len(rows)
	m, line := newModulus(p), make([]uint32, p)
	for step := 1; step < len(values); step *= p {
		for block := 0; block < len(values); block += step * p {
			for at := block; at < block+step; at++ {
				var used uint32
				for j := range line {
					line[j] = values[at+j*step]
					used |= line[j]
				}
				for j := 0; j < p && used != 0; j++ {
					var sum uint32
					for e, c := range rows[j] {
						sum += c * line[e]
					}
					values[at+j*step] = m.reduce(sum)
				}
			}
		}
	}
}
