// Package trace gives the Boolean functions Tr(a·x^d) on GF(2^n) as oracles.
//
// GF(2^n) is F_2[t] modulo an irreducible polynomial. A polynomial in t is
// written as the integer whose bit i is the coefficient of t^i, and the point
// (x1, ..., xn) is the element x1 + x2·t + ... + xn·t^(n-1). Another modulus
// gives the same function in other coordinates, when a is 1.
package trace

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"strings"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

const (
	maxDim = 64
	// maxTableDim is the largest n at which the oracle is a table.
	maxTableDim = 20
)

// A Function describes Tr(Coefficient·x^Exponent) on GF(2^N).
type Function struct {
	N int // from 1 to 64

	// Exponent is any integer. Zero to the power 0 is 1, and to any other power,
	// a negative one too, is 0.
	Exponent *big.Int

	// Coefficient is an element of the field; nil means 1.
	Coefficient *big.Int

	// Modulus is an irreducible polynomial of degree N, its leading bit included.
	// Nil means the primitive polynomial that is least as an integer.
	Modulus *big.Int
}

// New returns the oracle for f, whose String states the modulus. Up to N = 20
// it reads from a table. Beyond, a query costs one multiplication in the field
// for each bit that is set in the exponent modulo 2^N - 1.
func New(f Function) (*oracle.Oracle, error) {
	m, err := f.monomial()
	if err != nil {
		return nil, err
	}
	space := field.MustSpace(2, f.N)
	if f.N > maxTableDim {
		return oracle.New(oracle.Func{Space: space, Values: m.evaluator(), Concurrent: true, Label: m.label})
	}
	table, err := oracle.NewBitTable(space, m.tabulate())
	if err != nil {
		return nil, err
	}
	return oracle.FromTable(table).WithLabel(m.label), nil
}

// A monomial is a Function that has been checked.
type monomial struct {
	ring
	exponent uint64 // 0 only if the exponent was; else from 1 to 2^n - 1
	mask     uint64 // Tr(a·y) is the parity of y&mask
	label    string
}

func (f Function) monomial() (monomial, error) {
	r, err := f.ring()
	if err != nil {
		return monomial{}, err
	}
	if f.Exponent == nil {
		return monomial{}, errors.New("a trace function needs an exponent")
	}
	a, factor := uint64(1), ""
	if f.Coefficient != nil {
		if f.Coefficient.Sign() < 0 || f.Coefficient.BitLen() > f.N {
			return monomial{}, fmt.Errorf("the coefficient %#x is not in GF(2^%d), whose elements are 0 to %#x", f.Coefficient, f.N, r.units())
		}
		if a = f.Coefficient.Uint64(); a != 1 {
			factor = fmt.Sprintf("%#x*", a)
		}
	}
	m := monomial{ring: r, label: fmt.Sprintf("Tr(%sx^%v) modulo %s", factor, f.Exponent, r.modulusText())}
	if f.Exponent.Sign() != 0 {
		less := new(big.Int).Sub(f.Exponent, big.NewInt(1))
		m.exponent = less.Mod(less, new(big.Int).SetUint64(r.units())).Uint64() + 1
	}
	for i := range f.N {
		var trace uint64
		for k, y := 0, r.mul(a, 1<<i); k < f.N; k, y = k+1, r.mul(y, y) {
			trace ^= y
		}
		m.mask |= trace << i
	}
	return m, nil
}

func (f Function) ring() (ring, error) {
	if f.N < 1 || f.N > maxDim {
		return ring{}, fmt.Errorf("a trace function needs n from 1 to %d, not %d", maxDim, f.N)
	}
	if f.Modulus == nil {
		return defaultRing(f.N), nil
	}
	if f.Modulus.Sign() <= 0 || f.Modulus.BitLen() != f.N+1 {
		return ring{}, fmt.Errorf("the modulus %#x is not a polynomial of degree %d: its highest bit must be bit %[2]d", f.Modulus, f.N)
	}
	r := newRing(f.N, new(big.Int).SetBit(f.Modulus, f.N, 0).Uint64())
	if !r.isField() {
		return ring{}, fmt.Errorf("the modulus %s is not irreducible", r.modulusText())
	}
	return r, nil
}

func (r ring) modulusText() string {
	var terms []string
	for i := r.n; i >= 0; i-- {
		switch {
		case i < r.n && r.low>>i&1 == 0:
		case i > 1:
			terms = append(terms, fmt.Sprintf("t^%d", i))
		default:
			terms = append(terms, []string{"1", "t"}[i])
		}
	}
	return strings.Join(terms, " + ")
}

// trace returns Tr(a·y).
func (m monomial) trace(y uint64) uint64 { return uint64(bits.OnesCount64(y&m.mask) & 1) }

// tabulate returns the packed truth table, by going through the powers of a
// generator.
func (m monomial) tabulate() []uint64 {
	generator, primes := uint64(1), primesOfUnits(m.n)
	for !m.generates(generator, primes) {
		generator++
	}
	words := make([]uint64, (m.units()+64)/64)
	words[0] = m.trace(m.pow(0, m.exponent))
	x, y, ratio := uint64(1), uint64(1), m.pow(generator, m.exponent)
	for range m.units() {
		words[x/64] |= m.trace(y) << (x % 64)
		x, y = m.mul(x, generator), m.mul(y, ratio)
	}
	return words
}

// evaluator writes x^d as the product of the x^(2^k), each linear in x, over the
// bits k of d.
func (m monomial) evaluator() func(context.Context, []uint8, field.Points) error {
	var factors []*linearMap
	for k, images := range m.conjugates() {
		if m.exponent>>k&1 == 1 {
			factors = append(factors, newLinearMap(images))
		}
	}
	return func(ctx context.Context, dst []uint8, points field.Points) error {
		for i, x := range points.Words()[:len(dst)] {
			if i%1024 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			y := uint64(1)
			for j, factor := range factors {
				if j == 0 {
					y = factor.apply(x)
				} else {
					y = m.mul(y, factor.apply(x))
				}
			}
			dst[i] = uint8(m.trace(y))
		}
		return nil
	}
}
