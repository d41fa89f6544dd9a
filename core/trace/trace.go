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

	"github.com/cubicgl/cubicgl/core/internal/gf2n"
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
	gf2n.Ring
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
			return monomial{}, fmt.Errorf("the coefficient %#x is not in GF(2^%d), whose elements are 0 to %#x", f.Coefficient, f.N, r.Units())
		}
		if a = f.Coefficient.Uint64(); a != 1 {
			factor = fmt.Sprintf("%#x*", a)
		}
	}
	m := monomial{Ring: r, label: fmt.Sprintf("Tr(%sx^%v) modulo %s", factor, f.Exponent, r.String())}
	if f.Exponent.Sign() != 0 {
		less := new(big.Int).Sub(f.Exponent, big.NewInt(1))
		m.exponent = less.Mod(less, new(big.Int).SetUint64(r.Units())).Uint64() + 1
	}
	for i := range f.N {
		var trace uint64
		for k, y := 0, r.Mul(a, 1<<i); k < f.N; k, y = k+1, r.Mul(y, y) {
			trace ^= y
		}
		m.mask |= trace << i
	}
	return m, nil
}

func (f Function) ring() (gf2n.Ring, error) {
	if f.N < 1 || f.N > maxDim {
		return gf2n.Ring{}, fmt.Errorf("a trace function needs n from 1 to %d, not %d", maxDim, f.N)
	}
	if f.Modulus == nil {
		return gf2n.LeastPrimitive(f.N), nil
	}
	if f.Modulus.Sign() <= 0 || f.Modulus.BitLen() != f.N+1 {
		return gf2n.Ring{}, fmt.Errorf("the modulus %#x is not a polynomial of degree %d: its highest bit must be bit %[2]d", f.Modulus, f.N)
	}
	r := gf2n.NewRing(f.N, new(big.Int).SetBit(f.Modulus, f.N, 0).Uint64())
	if !r.IsField() {
		return gf2n.Ring{}, fmt.Errorf("the modulus %s is not irreducible", r.String())
	}
	return r, nil
}

// trace returns Tr(a·y).
func (m monomial) trace(y uint64) uint64 { return uint64(bits.OnesCount64(y&m.mask) & 1) }

// tabulate returns the packed truth table, by going through the powers of a
// generator.
func (m monomial) tabulate() []uint64 {
	generator := m.Generator()
	words := make([]uint64, (m.Units()+64)/64)
	words[0] = m.trace(m.Pow(0, m.exponent))
	x, y, ratio := uint64(1), uint64(1), m.Pow(generator, m.exponent)
	for range m.Units() {
		words[x/64] |= m.trace(y) << (x % 64)
		x, y = m.Mul(x, generator), m.Mul(y, ratio)
	}
	return words
}

// evaluator writes x^d as the product of the x^(2^k), each linear in x, over the
// bits k of d.
func (m monomial) evaluator() func(context.Context, []uint8, field.Points) error {
	var factors []*gf2n.LinearMap
	for k, images := range m.Conjugates() {
		if m.exponent>>k&1 == 1 {
			factors = append(factors, gf2n.NewLinearMap(images))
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
					y = factor.Apply(x)
				} else {
					y = m.Mul(y, factor.Apply(x))
				}
			}
			dst[i] = uint8(m.trace(y))
		}
		return nil
	}
}
