package batch

import (
	"math"
	"math/bits"
)

// bounds hold at every point. Rounding is monotone, and keeps a multiple of a
// power of two such a multiple, so they can be worked out in doubles themselves.
type bounds struct {
	lo, hi       float64 // both infinite, unless the value is always finite
	grain        int     // a finite value is a multiple of 2^grain
	negativeZero bool    // it may be -0, which a circuit would take for 0
}

const (
	precision = 53    // bits of a double
	finest    = -1074 // the grain of every double
	coarsest  = 1024  // the grain of 0
	// Circuits keep to places from -maxPlace to maxPlace, far from underflow and overflow.
	maxPlace = 128
)

var unknown = bounds{math.Inf(-1), math.Inf(1), finest, true}

func power(e int) float64 { return math.Ldexp(1, e) }

func boundsOf(x float64) bounds {
	switch {
	case x == 0:
		return bounds{grain: coarsest, negativeZero: math.Signbit(x)}
	case x-x != 0:
		return unknown
	}
	fraction, exponent := math.Frexp(math.Abs(x))
	return bounds{lo: x, hi: x, grain: exponent - precision + bits.TrailingZeros64(uint64(fraction*(1<<precision)))}
}

// spanning returns bounds from the least of the ends to the greatest.
func spanning(grain int, ends ...float64) bounds {
	b := bounds{lo: ends[0], hi: ends[0], grain: min(max(grain, finest), coarsest)}
	for _, x := range ends[1:] {
		b.lo, b.hi = min(b.lo, x), max(b.hi, x)
	}
	if !b.finite() {
		b.lo, b.hi = unknown.lo, unknown.hi
	}
	return b
}

func (b bounds) finite() bool       { return b.magnitude() <= math.MaxFloat64 }
func (b bounds) magnitude() float64 { return max(-b.lo, b.hi) }
func (b bounds) hasZero() bool      { return b.lo <= 0 && b.hi >= 0 }

// fixed reports whether every multiple of the grain within the bounds is a
// double. If the result of a sum or product is fixed, it was not rounded.
func (b bounds) fixed() bool {
	return b.grain >= -maxPlace && b.magnitude() < power(min(b.grain+precision, maxPlace))
}

// integer reports whether the value is an integer below 2^bits in modulus.
func (b bounds) integer(bits int) bool { return b.grain >= 0 && b.magnitude() < power(bits) }

func (b bounds) isPowerOfTwo() bool { return b.lo == b.hi && b.lo == power(b.grain) }

// tight moves the ends inwards to multiples of the grain.
func (b bounds) tight() bounds {
	if b.fixed() && b.grain < maxPlace {
		step := power(b.grain)
		b.lo, b.hi = math.Ceil(b.lo/step)*step, math.Floor(b.hi/step)*step
	}
	b.negativeZero = b.negativeZero && b.hasZero()
	return b
}

func (b bounds) union(c bounds) bounds {
	return bounds{min(b.lo, c.lo), max(b.hi, c.hi), min(b.grain, c.grain), b.negativeZero || c.negativeZero}
}

// top returns the least t for which a fixed value lies in [-2^t, 2^t).
func (b bounds) top() int {
	t := min(b.grain, maxPlace)
	if b.hi > 0 {
		_, e := math.Frexp(b.hi)
		t = max(t, e)
	}
	if b.lo < 0 {
		fraction, e := math.Frexp(-b.lo)
		if fraction == 0.5 {
			e--
		}
		t = max(t, e)
	}
	return t
}

// end returns the place past the highest bit of a fixed value, its sign included.
func (b bounds) end() int {
	if b.lo < 0 {
		return b.top() + 1
	}
	return b.top()
}

// width returns the number of bits in a fixed value.
func (b bounds) width() int { return max(b.end()-b.grain, 0) }

func sumBounds(a, b bounds) bounds { return spanning(min(a.grain, b.grain), a.lo+b.lo, a.hi+b.hi) }

func (b bounds) negated() bounds { return bounds{-b.hi, -b.lo, b.grain, b.hasZero()} }

func productBounds(a, b bounds) bounds {
	return spanning(a.grain+b.grain, a.lo*b.lo, a.lo*b.hi, a.hi*b.lo, a.hi*b.hi)
}

func ratioBounds(a, b bounds) bounds {
	if b.hasZero() {
		return spanning(finest, unknown.lo)
	}
	return spanning(finest, a.lo/b.lo, a.lo/b.hi, a.hi/b.lo, a.hi/b.hi)
}

// dividesExactly reports whether floor(a/b) in doubles is the true quotient of two integers.
func dividesExactly(a, b bounds) bool {
	return a.integer(precision-1) && b.integer(precision-1) && b.lo > 0
}

func remainderBounds(a, b bounds) bounds {
	grain := min(a.grain, b.grain)
	switch {
	case dividesExactly(a, b) && a.lo >= 0:
		return spanning(grain, 0, min(a.hi, b.hi-1))
	case dividesExactly(a, b):
		return spanning(grain, 0, b.hi-1)
	case !ratioBounds(a, b).finite() || !b.finite():
		return spanning(finest, unknown.lo)
	case b.isPowerOfTwo() && b.fixed() && a.grain >= -maxPlace && b.grain-grain <= precision:
		return spanning(grain, 0, b.hi-power(grain))
	}
	// The roundings of the quotient and the product move the result by a few units in the last place of a.
	most := 2*b.magnitude() + a.magnitude()*power(3-precision)
	if !(4*(a.magnitude()+most) <= math.MaxFloat64) {
		most = math.Inf(1)
	}
	return spanning(grain, -most, most)
}

func bitwiseBounds(op op, a, b bounds) bounds {
	size, grain := power(max(a.top(), b.top())), min(a.grain, b.grain)
	if op == opAnd {
		grain = max(a.grain, b.grain)
	}
	switch {
	case op == opAnd && a.lo >= 0 && b.lo >= 0:
		return spanning(grain, 0, min(a.hi, b.hi))
	case op == opAnd && a.lo >= 0:
		return spanning(grain, 0, a.hi)
	case op == opAnd && b.lo >= 0:
		return spanning(grain, 0, b.hi)
	case a.lo >= 0 && b.lo >= 0:
		return spanning(grain, 0, min(size-1, a.hi+b.hi))
	}
	return spanning(grain, -size, size-1)
}
