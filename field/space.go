// Package field is linear algebra and polynomials over F_p, for primes up to 251.
//
// Coordinates and variables count from 0 here; text and JSON count from 1.
// Entry i of a table is the value at the point whose coordinate 0 is the least
// significant base-p digit of i.
//
// Functions that build a value from outside data return an error. As in gonum,
// arithmetic on vectors or matrices whose shapes do not match is a mistake in
// the program, and panics.
package field

import (
	"fmt"
	"math/rand/v2"
)

const (
	// MaxPrime is the largest supported characteristic.
	MaxPrime = 251
	// MaxDim is the largest supported number of variables.
	MaxDim = 1 << 20
)

// Space is the vector space F_p^n. Spaces compare with ==.
type Space struct{ p, n int }

// NewSpace returns F_p^n. It needs a prime p <= MaxPrime and 0 <= n <= MaxDim.
func NewSpace(p, n int) (Space, error) {
	if p > MaxPrime {
		return Space{}, fmt.Errorf("p = %d is too large: the largest supported prime is %d", p, MaxPrime)
	}
	if !isPrime(p) {
		return Space{}, fmt.Errorf("p = %d is not prime", p)
	}
	if n < 0 {
		return Space{}, fmt.Errorf("n = %d is negative", n)
	}
	if n > MaxDim {
		return Space{}, fmt.Errorf("n = %d is past the limit of %d variables", n, MaxDim)
	}
	return Space{p, n}, nil
}

// MustSpace is NewSpace for arguments known to be valid; it panics on others.
func MustSpace(p, n int) Space {
	s, err := NewSpace(p, n)
	if err != nil {
		panic("field: " + err.Error())
	}
	return s
}

func isPrime(p int) bool {
	for d := 2; d*d <= p; d++ {
		if p%d == 0 {
			return false
		}
	}
	return p >= 2
}

// P returns the characteristic.
func (s Space) P() int { return s.p }

// N returns the dimension.
func (s Space) N() int { return s.n }

// WithDim returns F_p^n for the same p.
func (s Space) WithDim(n int) Space {
	if n < 0 {
		panic("field: negative dimension")
	}
	return Space{s.p, n}
}

// Size returns p^n, and false if that is 2^62 or more.
func (s Space) Size() (int, bool) {
	size := 1
	for range s.n {
		if size > (1<<62-1)/s.p {
			return 0, false
		}
		size *= s.p
	}
	return size, true
}

// SizeAtMost reports whether p^n <= limit.
func (s Space) SizeAtMost(limit int) bool {
	size, ok := s.Size()
	return ok && size <= limit
}

// String returns a name such as "F_2^64".
func (s Space) String() string { return fmt.Sprintf("F_%d^%d", s.p, s.n) }

// Mod returns a modulo p, in 0..p-1.
func (s Space) Mod(a int) int {
	if a %= s.p; a < 0 {
		a += s.p
	}
	return a
}

// Inv returns the inverse of a in F_p, or 0 when a is 0 there.
func (s Space) Inv(a int) int {
	a = s.Mod(a)
	inverse := min(a, 1)
	for e := s.p - 2; e > 0; e >>= 1 {
		if e&1 == 1 {
			inverse = inverse * a % s.p
		}
		a = a * a % s.p
	}
	return inverse
}

// words returns the number of words in a vector.
func (s Space) words() int {
	if s.p == 2 {
		return (s.n + 63) / 64
	}
	return (s.n + 7) / 8
}

// Zero returns a new zero vector.
func (s Space) Zero() Vector { return Vector{s, make([]uint64, s.words())} }

// Unit returns the i-th standard basis vector.
func (s Space) Unit(i int) Vector {
	v := s.Zero()
	v.Set(i, 1)
	return v
}

// Vector returns the vector with the given coordinates, each taken modulo p.
func (s Space) Vector(coords ...int) (Vector, error) {
	if len(coords) != s.n {
		return Vector{}, fmt.Errorf("a point of %v has %d coordinates, not %d", s, s.n, len(coords))
	}
	v := s.Zero()
	for i, c := range coords {
		v.Set(i, c)
	}
	return v, nil
}

// At returns the point at the given index of a table.
func (s Space) At(index int) Vector {
	v := s.Zero()
	v.SetIndex(index)
	return v
}

// Random returns a uniformly random vector.
func (s Space) Random(r *rand.Rand) Vector {
	v := s.Zero()
	v.Randomize(r)
	return v
}

func (s Space) mustEqual(t Space) {
	if s != t {
		panic(fmt.Sprintf("field: %v does not match %v", t, s))
	}
}
