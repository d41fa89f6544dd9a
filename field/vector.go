package field

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"unsafe"
)

// Vector is a point of F_p^n. Like a slice it refers to its storage, so copies
// share coordinates: use Clone for an independent one.
//
// Over F_2, coordinate i is bit i%64 of word i/64. For odd p, coordinate i is
// byte i of the words' memory. Whatever lies past coordinate n-1 is zero.
type Vector struct {
	space Space
	w     []uint64
}

// Space returns the space that v lies in.
func (v Vector) Space() Space { return v.space }

// Words returns v's storage, in the layout described at Vector.
func (v Vector) Words() []uint64 { return v.w }

func asBytes(w []uint64) []uint8 {
	return unsafe.Slice((*uint8)(unsafe.Pointer(unsafe.SliceData(w))), 8*len(w))
}

// digits returns the coordinates of a vector over an odd prime.
func (v Vector) digits() []uint8 { return asBytes(v.w)[:v.space.n] }

func (v Vector) mustHave(i int) {
	if uint(i) >= uint(v.space.n) {
		panic("field: coordinate out of range")
	}
}

// At returns coordinate i, in 0..p-1.
func (v Vector) At(i int) int {
	v.mustHave(i)
	if v.space.p == 2 {
		return int(v.w[i>>6] >> (i & 63) & 1)
	}
	return int(asBytes(v.w)[i])
}

// Set makes coordinate i equal to c modulo p.
func (v Vector) Set(i, c int) {
	v.mustHave(i)
	if v.space.p == 2 {
		v.w[i>>6] = v.w[i>>6]&^(1<<(i&63)) | uint64(c&1)<<(i&63)
		return
	}
	asBytes(v.w)[i] = uint8(v.space.Mod(c))
}

// Ints returns the coordinates.
func (v Vector) Ints() []int {
	coords := make([]int, v.space.n)
	for i := range coords {
		coords[i] = v.At(i)
	}
	return coords
}

// Index returns the position of v in a table. It needs p^n < 2^62.
func (v Vector) Index() int {
	if v.space.p == 2 && len(v.w) > 0 {
		return int(v.w[0])
	}
	index := 0
	for _, d := range slices.Backward(v.digits()) {
		index = index*v.space.p + int(d)
	}
	return index
}

// SetIndex makes v the point at the given index of a table, 0 <= index < p^n.
func (v Vector) SetIndex(index int) {
	clear(v.w)
	if v.space.p == 2 && len(v.w) > 0 {
		v.w[0] = uint64(index)
		v.trim()
		return
	}
	digits := v.digits()
	for i := 0; index > 0 && i < len(digits); i++ {
		digits[i] = uint8(index % v.space.p)
		index /= v.space.p
	}
}

// trim clears the bits of a binary vector past its last coordinate.
func (v Vector) trim() {
	if used := v.space.n & 63; used != 0 {
		v.w[len(v.w)-1] &= 1<<used - 1
	}
}

// Randomize makes v uniformly random.
func (v Vector) Randomize(r *rand.Rand) {
	if v.space.p == 2 {
		for i := range v.w {
			v.w[i] = r.Uint64()
		}
		v.trim()
		return
	}
	// Three digits use under 24 bits of a draw, so their bias is below 2^-40.
	var fraction, digit uint64
	digits := v.digits()
	for i := range digits {
		if i%3 == 0 {
			fraction = r.Uint64()
		}
		digit, fraction = bits.Mul64(fraction, uint64(v.space.p))
		digits[i] = uint8(digit)
	}
}

// Clone returns a copy of v with its own storage.
func (v Vector) Clone() Vector { return Vector{v.space, slices.Clone(v.w)} }

// CopyFrom overwrites v with u.
func (v Vector) CopyFrom(u Vector) {
	v.space.mustEqual(u.space)
	copy(v.w, u.w)
}

// Equal reports whether v and u are the same point of the same space.
func (v Vector) Equal(u Vector) bool { return v.space == u.space && slices.Equal(v.w, u.w) }

// IsZero reports whether every coordinate is 0.
func (v Vector) IsZero() bool { return v.Leading() < 0 }

// Leading returns the position of the first non-zero coordinate, or -1.
func (v Vector) Leading() int {
	for i := range v.nonZero {
		return i
	}
	return -1
}

// nonZero yields the position and value of each non-zero coordinate, in order.
func (v Vector) nonZero(yield func(i, c int) bool) {
	if v.space.p != 2 {
		for i, d := range v.digits() {
			if d != 0 && !yield(i, int(d)) {
				return
			}
		}
		return
	}
	for i, w := range v.w {
		for ; w != 0; w &= w - 1 {
			if !yield(i<<6|bits.TrailingZeros64(w), 1) {
				return
			}
		}
	}
}

// Key returns a string that identifies v within its space, for use in maps.
func (v Vector) Key() string { return string(asBytes(v.w)) }

// AddScaled adds c*u to v, in place.
func (v Vector) AddScaled(c int, u Vector) {
	v.space.mustEqual(u.space)
	if v.space.p == 2 {
		if c&1 == 1 {
			xorWords(v.w, u.w)
		}
		return
	}
	m, scale := newModulus(v.space.p), uint32(v.space.Mod(c))
	dst := v.digits()
	for i, d := range u.digits() {
		dst[i] = uint8(m.reduce(uint32(dst[i]) + scale*uint32(d)))
	}
}

func xorWords(dst, src []uint64) {
	dst = dst[:len(src)]
	for i, w := range src {
		dst[i] ^= w
	}
}

// Add returns v + u.
func (v Vector) Add(u Vector) Vector { return v.Clone().plus(1, u) }

// Sub returns v - u.
func (v Vector) Sub(u Vector) Vector { return v.Clone().plus(-1, u) }

// Scale returns c*v.
func (v Vector) Scale(c int) Vector { return v.space.Zero().plus(c, v) }

func (v Vector) plus(c int, u Vector) Vector {
	v.AddScaled(c, u)
	return v
}

// Dot returns the inner product of v and u, in 0..p-1.
func (v Vector) Dot(u Vector) int {
	v.space.mustEqual(u.space)
	if v.space.p == 2 {
		var parity uint64
		for i, w := range u.w {
			parity ^= v.w[i] & w
		}
		return bits.OnesCount64(parity) & 1
	}
	sum, left := 0, v.digits()
	for i, d := range u.digits() {
		sum += int(left[i]) * int(d)
	}
	return sum % v.space.p
}

// String writes the coordinates, x1 first: as digits when p < 10, and else as
// numbers separated by spaces.
func (v Vector) String() string {
	var text strings.Builder
	for i := range v.space.n {
		if i > 0 && v.space.p > 10 {
			text.WriteByte(' ')
		}
		text.WriteString(strconv.Itoa(v.At(i)))
	}
	return text.String()
}
