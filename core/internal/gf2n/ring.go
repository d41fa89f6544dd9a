// Package gf2n is arithmetic in GF(2^n), for n up to 64.
package gf2n

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/internal/kernel"
)

// A LinearMap over F_2 holds the image of each value of each byte of a word.
type LinearMap [8][256]uint64

// NewLinearMap returns the map that takes bit i to images[i].
func NewLinearMap(images []uint64) *LinearMap {
	m := new(LinearMap)
	for i, image := range images {
		table, bit := &m[i/8], 1<<(i%8)
		for lower := range bit {
			table[bit|lower] = table[lower] ^ image
		}
	}
	return m
}

// Apply returns the image of x.
func (m *LinearMap) Apply(x uint64) (y uint64) {
	for i := 0; x != 0; i, x = i+1, x>>8 {
		y ^= m[i][uint8(x)]
	}
	return y
}

// A Ring is F_2[t] modulo a polynomial of degree n. Bit i of an element is the
// coefficient of t^i.
type Ring struct {
	N        int
	low      uint64     // the modulus less t^n
	overflow *LinearMap // multiplies by t^n
}

// NewRing returns F_2[t] modulo t^n + low.
func NewRing(n int, low uint64) Ring {
	r, images := Ring{N: n, low: low}, make([]uint64, n)
	for i, x := 0, low; i < n; i, x = i+1, r.TimesT(x) {
		images[i] = x
	}
	r.overflow = NewLinearMap(images)
	return r
}

// Units returns 2^n - 1, which is also the mask of an element's bits.
func (r Ring) Units() uint64 { return 1<<r.N - 1 }

// TimesT returns x·t.
func (r Ring) TimesT(x uint64) uint64 { return x<<1&r.Units() ^ x>>(r.N-1)*r.low }

// Mul returns a·b.
func (r Ring) Mul(a, b uint64) uint64 {
	high, low := carrylessMul(a, b)
	return low&r.Units() ^ r.overflow.Apply(high<<(64-r.N)|low>>r.N)
}

// carrylessMul multiplies polynomials with integer products of every fifth bit,
// whose carries die out in the four bits between.
func carrylessMul(a, b uint64) (high, low uint64) {
	const fifths = 0x1084210842108421
	masks := [5]uint64{fifths, fifths << 1, fifths << 2, fifths << 3, fifths << 4 & (1<<64 - 1)}
	for i, first := range masks {
		for j, second := range masks {
			h, l := bits.Mul64(a&first, b&second)
			high ^= h & masks[(i+j+1)%5]
			low ^= l & masks[(i+j)%5]
		}
	}
	return high, low
}

// Pow returns x to a power; the power 0 of 0 is 1.
func (r Ring) Pow(x, exponent uint64) uint64 {
	result := uint64(1)
	for ; exponent > 0; exponent, x = exponent>>1, r.Mul(x, x) {
		if exponent&1 == 1 {
			result = r.Mul(result, x)
		}
	}
	return result
}

// Conjugates returns images[k][i] = (t^i)^(2^k), for k from 0 to n.
func (r Ring) Conjugates() (images [][]uint64) {
	images = make([][]uint64, r.N+1)
	for i := range r.N {
		for k, x := 0, uint64(1)<<i; k <= r.N; k, x = k+1, r.Mul(x, x) {
			images[k] = append(images[k], x)
		}
	}
	return images
}

// IsField reports whether the modulus is irreducible. It is square-free if n
// squarings fix every element; then, by Berlekamp, it has as many factors as
// the elements that one squaring fixes have dimensions.
func (r Ring) IsField() bool {
	images, moved := r.Conjugates(), make([]uint64, r.N)
	for i, x := range images[0] {
		if images[r.N][i] != x {
			return false
		}
		moved[i] = images[1][i] ^ x
	}
	return len(kernel.Echelon(moved, r.N, r.N, 1, false)) == r.N-1
}

// generates reports whether x has the order 2^n - 1, given that number's primes.
func (r Ring) generates(x uint64, primes []uint64) bool {
	if r.Pow(x, r.Units()) != 1 {
		return false
	}
	for _, q := range primes {
		if r.Pow(x, r.Units()/q) == 1 {
			return false
		}
	}
	return true
}

// primesOfUnits returns the primes that divide 2^n - 1. One that divides no
// smaller number of that form is 1 modulo n, so few need to be tried.
func primesOfUnits(n int) (primes []uint64) {
	isPrime := func(x uint64) bool { return new(big.Int).SetUint64(x).ProbablyPrime(0) }
	for d := 2; d <= n; d++ {
		if n%d != 0 {
			continue
		}
		rest := uint64(1)<<d - 1
		remove := func(q uint64) {
			for rest%q == 0 {
				rest /= q
			}
		}
		for _, q := range primes {
			remove(q)
		}
		for q := uint64(d + 1); rest > 1; {
			if isPrime(rest) {
				q = rest
			}
			for rest%q != 0 {
				q += uint64(d)
			}
			primes = append(primes, q)
			remove(q)
		}
	}
	return primes
}

// LeastPrimitive returns the field whose modulus is the least primitive polynomial.
func LeastPrimitive(n int) Ring {
	primes := primesOfUnits(n)
	for low := uint64(1); ; low += 2 {
		if r := NewRing(n, low); r.generates(r.TimesT(1), primes) {
			return r
		}
	}
}

// String returns the modulus, as a polynomial in t.
func (r Ring) String() string {
	var terms []string
	for i := r.N; i >= 0; i-- {
		switch {
		case i < r.N && r.low>>i&1 == 0:
		case i > 1:
			terms = append(terms, fmt.Sprintf("t^%d", i))
		default:
			terms = append(terms, []string{"1", "t"}[i])
		}
	}
	return strings.Join(terms, " + ")
}

// Generator returns the least element whose powers are all the units of a field.
func (r Ring) Generator() uint64 {
	generator, primes := uint64(1), primesOfUnits(r.N)
	for !r.generates(generator, primes) {
		generator++
	}
	return generator
}

// Conway returns the field of the Conway polynomial, as Magma, GAP and SageMath
// build it: the least primitive modulus for which the norm of t to each subfield
// is a root of that subfield's Conway polynomial. It is quick up to n = 24.
func Conway(n int) Ring {
	var subfields []Ring
	for d := 2; d < n; d++ {
		if n%d == 0 {
			subfields = append(subfields, Conway(d))
		}
	}
	primes := primesOfUnits(n)
	for low := uint64(1); ; low += 2 {
		r := NewRing(n, low)
		t := r.TimesT(1)
		disagrees := func(sub Ring) bool { return r.modulusAt(sub, r.Pow(t, r.Units()/sub.Units())) != 0 }
		if !slices.ContainsFunc(subfields, disagrees) && r.generates(t, primes) {
			return r
		}
	}
}

// modulusAt returns the value at x of the modulus of another ring.
func (r Ring) modulusAt(other Ring, x uint64) uint64 {
	value := uint64(1)
	for i := other.N - 1; i >= 0; i-- {
		value = r.Mul(value, x) ^ other.low>>i&1
	}
	return value
}
