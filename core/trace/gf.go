package trace

import (
	"math/big"
	"math/bits"

	"github.com/cubicgl/cubicgl/internal/kernel"
)

// A linearMap over F_2 holds the image of each value of each byte of a word.
type linearMap [8][256]uint64

// newLinearMap returns the map that takes bit i to images[i].
func newLinearMap(images []uint64) *linearMap {
	m := new(linearMap)
	for i, image := range images {
		table, bit := &m[i/8], 1<<(i%8)
		for lower := range bit {
			table[bit|lower] = table[lower] ^ image
		}
	}
	return m
}

func (m *linearMap) apply(x uint64) (y uint64) {
	for i := 0; x != 0; i, x = i+1, x>>8 {
		y ^= m[i][uint8(x)]
	}
	return y
}

// A ring is F_2[t] modulo a polynomial of degree n. Bit i of an element is the
// coefficient of t^i.
type ring struct {
	n        int
	low      uint64     // the modulus less t^n
	overflow *linearMap // multiplies by t^n
}

func newRing(n int, low uint64) ring {
	r, images := ring{n: n, low: low}, make([]uint64, n)
	for i, x := 0, low; i < n; i, x = i+1, r.timesT(x) {
		images[i] = x
	}
	r.overflow = newLinearMap(images)
	return r
}

// units returns 2^n - 1, which is also the mask of an element's bits.
func (r ring) units() uint64 { return 1<<r.n - 1 }

func (r ring) timesT(x uint64) uint64 { return x<<1&r.units() ^ x>>(r.n-1)*r.low }

func (r ring) mul(a, b uint64) uint64 {
	high, low := carrylessMul(a, b)
	return low&r.units() ^ r.overflow.apply(high<<(64-r.n)|low>>r.n)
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

func (r ring) pow(x, exponent uint64) uint64 {
	result := uint64(1)
	for ; exponent > 0; exponent, x = exponent>>1, r.mul(x, x) {
		if exponent&1 == 1 {
			result = r.mul(result, x)
		}
	}
	return result
}

// conjugates returns images[k][i] = (t^i)^(2^k), for k from 0 to n.
func (r ring) conjugates() (images [][]uint64) {
	images = make([][]uint64, r.n+1)
	for i := range r.n {
		for k, x := 0, uint64(1)<<i; k <= r.n; k, x = k+1, r.mul(x, x) {
			images[k] = append(images[k], x)
		}
	}
	return images
}

// isField reports whether the modulus is irreducible. It is square-free if n
// squarings fix every element; then, by Berlekamp, it has as many factors as
// the elements that one squaring fixes have dimensions.
func (r ring) isField() bool {
	images, moved := r.conjugates(), make([]uint64, r.n)
	for i, x := range images[0] {
		if images[r.n][i] != x {
			return false
		}
		moved[i] = images[1][i] ^ x
	}
	return len(kernel.Echelon(moved, r.n, r.n, 1, false)) == r.n-1
}

// generates reports whether x has the order 2^n - 1, given that number's primes.
func (r ring) generates(x uint64, primes []uint64) bool {
	if r.pow(x, r.units()) != 1 {
		return false
	}
	for _, q := range primes {
		if r.pow(x, r.units()/q) == 1 {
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

// defaultRing returns the field whose modulus is the least primitive polynomial.
func defaultRing(n int) ring {
	primes := primesOfUnits(n)
	for low := uint64(1); ; low += 2 {
		if r := newRing(n, low); r.generates(r.timesT(1), primes) {
			return r
		}
	}
}
