package peaks

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

// A table holds all values of a function, and transforms its derivatives.
type table struct {
	g    *packed.Group
	plan *fourier.Plan
	// unit is a power of 2 near the largest modulus. values are held in it, so
	// that products of four stay within single precision.
	unit   float64
	values []complex64
	reals  []float32 // the same, if p = 2 and they are real

	// first holds the derivative along shift, since a row asks for many with one.
	first, scratch []complex64
	shift          packed.Point
	realScratch    []float32
}

// rounding is the relative error that a transform in single precision may have.
const rounding = 1e-5

func newTable(g *packed.Group, values []complex128) *table {
	t := &table{g: g, plan: lazy.Must(fourier.NewPlan(g.P, g.N)), values: make([]complex64, len(values))}
	largest := 0.0
	for _, v := range values {
		largest = max(largest, math.Abs(real(v)), math.Abs(imag(v)))
	}
	t.unit = math.Exp2(math.Round(math.Log2(cmp.Or(largest, 1))))
	for i, v := range values {
		t.values[i] = complex(float32(real(v)/t.unit), float32(imag(v)/t.unit))
	}
	if g.P == 2 && !slices.ContainsFunc(values, func(v complex128) bool { return math.Abs(imag(v)) > 1e-12*math.Abs(real(v)) }) {
		t.reals, t.realScratch = make([]float32, len(values)), make([]float32, len(values)/4)
		for i, v := range t.values {
			t.reals[i] = real(v)
		}
	}
	return t
}

// frequencies returns how many frequencies a derivative of the given order can
// have, and along how many axes each coefficient varies. Over F_2 a derivative
// has periods, and a coefficient is real or imaginary.
func (t *table) frequencies(order int) (count, axes int) {
	if t.g.P > 2 {
		return len(t.values), 2
	}
	periods := order
	if t.reals == nil {
		periods--
	}
	return max(len(t.values)>>periods, 1), 1
}

// peaks returns the coefficients of a derivative that reach the threshold, in
// no fixed order.
func (t *table) peaks(threshold float64, shifts []packed.Point) []Peak {
	unit := math.Pow(t.unit, float64(int(1)<<len(shifts)))
	found := t.unitPeaks(threshold/unit, shifts)
	for i := range found {
		found[i].Height *= unit
	}
	return found
}

func (t *table) unitPeaks(threshold float64, shifts []packed.Point) []Peak {
	spanPlane := len(shifts) == 2 && shifts[0] != 0 && shifts[1] != 0 && shifts[0] != shifts[1]
	if t.reals != nil && spanPlane {
		return t.realPeaks(threshold, uint(shifts[0]), uint(shifts[1]))
	}
	if t.scratch == nil {
		t.scratch = make([]complex64, len(t.values))
	}
	switch len(shifts) {
	case 0:
		copy(t.scratch, t.values)
	case 1:
		t.derive(t.scratch, t.values, shifts[0])
	default:
		if t.first == nil || shifts[0] != t.shift {
			t.first, t.shift = slices.Grow(t.first[:0], len(t.values))[:len(t.values)], shifts[0]
			t.derive(t.first, t.values, t.shift)
		}
		t.derive(t.scratch, t.first, shifts[1])
	}
	t.plan.Forward64(t.scratch)
	size := float64(len(t.scratch))
	least := float32(max(threshold*threshold*size*size*(1-rounding), 1e-30))
	var found []Peak
	for i, c := range t.scratch {
		if power := real(c)*real(c) + imag(c)*imag(c); power >= least {
			found = append(found, Peak{t.g.PointAt(i), math.Sqrt(float64(power)) / size})
		}
	}
	return found
}

// derive sets dst(x) to src(x+a)·conj src(x). The index of x+a is the sum of
// those of its two halves.
func (t *table) derive(dst, src []complex64, a packed.Point) {
	low := t.moved(a, 0, (t.g.N+1)/2)
	for block, start := range t.moved(a, (t.g.N+1)/2, t.g.N) {
		there, here, out := src[start*len(low):], src[block*len(low):][:len(low)], dst[block*len(low):][:len(low)]
		for i, j := range low {
			u, v := there[j], here[i]
			out[i] = complex(real(u)*real(v)+imag(u)*imag(v), imag(u)*real(v)-real(u)*imag(v))
		}
	}
}

// moved lists the index of x+a for each x, on the coordinates from lo up to hi.
func (t *table) moved(a packed.Point, lo, hi int) []int {
	p, size := t.g.P, int(math.Round(math.Pow(float64(t.g.P), float64(hi-lo))))
	indices := make([]int, size)
	for i, place := lo, 1; i < hi; i, place = i+1, place*p {
		for digit := p - 1; digit >= 0; digit-- {
			step := (digit + t.g.Digit(a, i)) % p * place
			for j, index := range indices[:place] {
				indices[digit*place+j] = index + step
			}
		}
	}
	return indices
}

// realPeaks is unitPeaks for a real function over F_2, and independent a and b.
// The derivative has both as periods, so a quarter of the points serve: those
// that are 0 in two coordinates, where a and b lead.
func (t *table) realPeaks(threshold float64, a, b uint) []Peak {
	b, a = min(a, b, a^b), max(a, b, a^b)
	a = min(a, a^b) // now a is 0 where b leads, and leads higher
	high, low := uint(1)<<(bits.Len(a)-1), uint(1)<<(bits.Len(b)-1)
	spread := func(i uint) uint {
		i += i &^ (low - 1)
		return i + i&^(high-1)
	}
	f, out := t.reals, t.realScratch
	for start := uint(0); start < uint(len(out)); start += low {
		x := spread(start)
		// A run of low points moves to another run, in an order that the shift's low bits give.
		here, byA, byB, byBoth := f[x:][:low], f[(x^a)&^(low-1):][:low], f[(x^b)&^(low-1):][:low], f[(x^a^b)&^(low-1):][:low]
		run, turnA, turnB := out[start:][:low], a&(low-1), b&(low-1)
		for i, v := range here {
			j := uint(i) ^ turnA
			run[i] = v * byA[j] * (byB[uint(i)^turnB] * byBoth[j^turnB])
		}
	}
	kernel.WHT32(out)
	size := float64(len(out))
	least := float32(max(threshold*size*(1-rounding), 1e-15))
	var found []Peak
	for i := kernel.FirstAtLeast(out, true, least); i < len(out); i += 1 + kernel.FirstAtLeast(out[i+1:], true, least) {
		r := spread(uint(i)) // completed so that it is orthogonal to both periods
		r |= low * uint(bits.OnesCount(r&b)&1)
		r |= high * uint(bits.OnesCount(r&a)&1)
		found = append(found, Peak{packed.Point(r), math.Abs(float64(out[i])) / size})
	}
	return found
}
