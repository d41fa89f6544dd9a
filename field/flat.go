package field

import (
	"fmt"
	"math/rand/v2"
)

// Flat is the affine map y -> Offset + y·Basis from F_p^k to F_p^n, where Basis
// has k rows. When they are independent it is a flat with coordinates y; only
// Inverse needs that.
type Flat struct {
	Offset Vector
	Basis  Matrix
}

// Whole returns all of s as a flat, in its own coordinates.
func Whole(s Space) Flat { return Flat{s.Zero(), Identity(s)} }

// RandomFlat returns a uniformly random flat of dimension k <= n.
func RandomFlat(s Space, k int, r *rand.Rand) Flat {
	return Flat{s.Random(r), RandomBasis(s, k, r)}
}

// Space returns the space that f lies in.
func (f Flat) Space() Space { return f.Offset.space }

// Dim returns k, the number of rows of Basis.
func (f Flat) Dim() int { return f.Basis.rows }

// Domain returns F_p^k, the space of f's coordinates.
func (f Flat) Domain() Space { return f.Space().WithDim(f.Dim()) }

// Point returns the point with coordinates y.
func (f Flat) Point(y Vector) Vector { return f.Basis.VecMul(y).plus(1, f.Offset) }

// At returns the point whose coordinates are at the given index of a table.
func (f Flat) At(index int) Vector { return f.Point(f.Domain().At(index)) }

// Part returns the flat on the first k rows of Basis on which the remaining
// coordinates are the base-p digits of index. It holds entries index·p^k to
// (index+1)·p^k - 1 of a table on f, and shares f's basis.
func (f Flat) Part(k, index int) Flat {
	return Flat{Flat{f.Offset, f.Basis.Slice(k, f.Dim())}.At(index), f.Basis.Slice(0, k)}
}

// Compose returns the map y -> f(inner(y)): a flat within f, given in f's
// coordinates, as a flat of f's space.
func (f Flat) Compose(inner Flat) Flat {
	return Flat{f.Point(inner.Offset), inner.Basis.Mul(f.Basis)}
}

// Inverse returns the map that undoes f, or false unless Basis is invertible.
func (f Flat) Inverse() (Flat, bool) {
	inverse, ok := f.Basis.Inverse()
	if !ok {
		return Flat{}, false
	}
	return Flat{inverse.VecMul(f.Offset).Scale(-1), inverse}, true
}

// Points returns all p^k points in table order. The caller bounds k.
func (f Flat) Points() Points {
	s := f.Space()
	size, ok := f.Domain().Size()
	if !ok {
		panic("field: too many points")
	}
	points := NewMatrix(s, size)
	points.Row(0).CopyFrom(f.Offset)
	for j, done := 0, 1; j < f.Dim(); j, done = j+1, done*s.p {
		for block := 1; block < s.p; block++ {
			points.Slice(block*done, (block+1)*done).setTranslate(points.Slice((block-1)*done, block*done), f.Basis.Row(j))
		}
	}
	return points
}

// setTranslate overwrites m with the rows of src, each plus v.
func (m Matrix) setTranslate(src Matrix, v Vector) {
	stride := len(v.w)
	switch {
	case stride == 0:
	case m.space.p == 2 && stride == 1:
		for i, w := range src.w {
			m.w[i] = w ^ v.w[0]
		}
	case m.space.p == 2:
		for j, step := range v.w {
			for i := j; i < len(src.w); i += stride {
				m.w[i] = src.w[i] ^ step
			}
		}
	default:
		p, dst, from := uint32(m.space.p), asBytes(m.w), asBytes(src.w)
		for at := 0; at < len(from); at += 8 * stride {
			for j, step := range v.digits() {
				sum := uint32(from[at+j]) + uint32(step)
				dst[at+j] = uint8(min(sum, sum-p))
			}
		}
	}
}

// String describes f by its dimension.
func (f Flat) String() string { return fmt.Sprintf("flat of dimension %d in %v", f.Dim(), f.Space()) }

// Mapper applies one Flat to many batches of coordinates. It is safe for
// concurrent use.
type Mapper struct {
	flat Flat
	// sums holds, over F_2, the 256 sums of each 8 rows of the basis (the method
	// of the Four Russians); it is empty where it would not pay.
	sums   []uint64
	stride int // the words of one sum: 1, or a multiple of 4
}

// A Mapper's sums pay from minSumPoints on, while maxSumWords keeps them in the cache.
const minSumPoints, maxSumWords = 128, 1 << 19

// Mapper returns a Mapper for f, which must not change afterwards.
func (f Flat) Mapper() *Mapper { return newMapper(f, 1<<30) }

func newMapper(f Flat, expectedPoints int) *Mapper {
	f.Space().mustEqual(f.Basis.space)
	m := &Mapper{flat: f}
	groups := (f.Dim() + 7) / 8
	if m.stride = f.Space().words(); m.stride > 1 {
		m.stride = (m.stride + 3) &^ 3
	}
	if f.Space().p != 2 || expectedPoints < minSumPoints || groups*256*m.stride > maxSumWords {
		return m
	}
	m.sums = make([]uint64, groups*256*m.stride)
	for j := range f.Dim() {
		table, half := m.sums[j/8*256*m.stride:], m.stride<<(j%8)
		for w, step := range f.Basis.Row(j).w {
			for i := w; i < half; i += m.stride {
				table[half+i] = table[i] ^ step
			}
		}
	}
	return m
}

// Apply writes to each row of dst the point whose coordinates are that row of src.
func (m *Mapper) Apply(dst, src Points) {
	f := m.flat
	f.Domain().mustEqual(src.space)
	f.Space().mustEqual(dst.space)
	if f.Space().p != 2 {
		sum, stride := newAccumulator(f.Space()), f.Space().words()
		for i := range src.rows {
			sum.add(1, f.Offset.w)
			for j, c := range src.Row(i).digits() {
				if c != 0 {
					sum.add(uint32(c), f.Basis.w[j*stride:][:stride])
				}
			}
			sum.drain(dst.Row(i))
		}
		return
	}
	for i := range src.rows {
		x := dst.Row(i).w
		copy(x, f.Offset.w)
		if len(m.sums) > 0 {
			m.addSums(x, src.Row(i).w)
			continue
		}
		for j := range src.Row(i).nonZero {
			xorWords(x, f.Basis.Row(j).w)
		}
	}
}

// addSums adds to x the basis rows that the bits of y select.
func (m *Mapper) addSums(x, y []uint64) {
	if m.stride == 1 {
		for i, w := range y {
			for group := 8 * i << 8; w != 0; group, w = group+256, w>>8 {
				x[0] ^= m.sums[group|int(w&0xff)]
			}
		}
		return
	}
	for at := 0; at < len(x); at += 4 {
		var s0, s1, s2, s3 uint64
		for i, w := range y {
			for group := 8 * i << 8; w != 0; group, w = group+256, w>>8 {
				sum := (*[4]uint64)(m.sums[(group|int(w&0xff))*m.stride+at:])
				s0, s1, s2, s3 = s0^sum[0], s1^sum[1], s2^sum[2], s3^sum[3]
			}
		}
		sum := [4]uint64{s0, s1, s2, s3}
		xorWords(x[at:], sum[:min(4, len(x)-at)])
	}
}
