package kernel

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/cubicgl/cubicgl/internal/isa"
)

// Signs sets dst[i] to 1 if bit i%64 of packed[i/64] is clear and to -1 if it is
// set, for every i of dst.
func Signs[T int32 | float32](dst []T, packed []uint64) { signs(isa.Best, dst, packed) }

func signs[T int32 | float32](l isa.Level, dst []T, packed []uint64) {
	values, done := [2]T{1, -1}, 0
	if l.HasAVX2() && len(dst) >= 64 {
		done = len(dst) &^ 63
		patterns := view[int32](values[:])
		signsVector(l, view[byte](dst), packed[:done/64], uint32(patterns[0]), uint32(patterns[1]))
	}
	for i := done; i < len(dst); i++ {
		dst[i] = values[packed[i/64]>>(i&63)&1]
	}
}

// A Sum is an unsigned integer of 128 bits.
type Sum struct{ high, low uint64 }

// Add adds t to s.
func (s *Sum) Add(t Sum) {
	var carry uint64
	s.low, carry = bits.Add64(s.low, t.low, 0)
	s.high += t.high + carry
}

// AddProduct adds a·b to s.
func (s *Sum) AddProduct(a, b uint64) {
	high, low := bits.Mul64(a, b)
	s.Add(Sum{high, low})
}

// Int returns the value of s.
func (s Sum) Int() *big.Int {
	v := new(big.Int).SetUint64(s.high)
	return v.Lsh(v, 64).Or(v, new(big.Int).SetUint64(s.low))
}

// Moments returns Σ a⁴ + b⁴ and Σ a²b² exactly. Each of a and b must be the
// Walsh-Hadamard transform of a table of signs, of one length up to 2^24.
func Moments(a, b []float32) (fourths, mixed Sum) { return moments(isa.Best, a, b[:len(a)]) }

func moments(l isa.Level, a, b []float32) (fourths, mixed Sum) {
	if l = l.Fitting(4 * len(a)); l.HasAVX2() {
		// By Parseval the squares add up to 2·len², so the fourth powers add up
		// to at most that times the largest square.
		f, m, squares := momentsVector(l, a, b)
		if squares <= math.MaxUint32 && bits.Len64(squares)+2*log2(len(a))+1 <= 64 {
			return Sum{low: f}, Sum{low: m}
		}
	}
	for i := range a {
		u, v := int64(a[i]), int64(b[i])
		uu, vv := uint64(u*u), uint64(v*v)
		fourths.AddProduct(uu, uu)
		fourths.AddProduct(vv, vv)
		mixed.AddProduct(uu, vv)
	}
	return fourths, mixed
}
