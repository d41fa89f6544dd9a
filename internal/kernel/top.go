package kernel

import (
	"math"

	"github.com/cubicgl/cubicgl/internal/isa"
)

// scanStep is the number of values that the vector searches take at a time.
const scanStep = 32

// Top2 returns the indices of the largest and second largest entries of x, by
// absolute value if abs is set. Of equal entries the earlier wins. An index is
// -1 when x is too short to have one. The entries must be finite.
func Top2(x []float32, abs bool) (i1, i2 int) { return top2(isa.Best, x, keptBits(abs)) }

// FirstAtLeast returns the index of the first entry of x that is at least bar,
// by absolute value if abs is set, or len(x) if there is none.
func FirstAtLeast(x []float32, abs bool, bar float32) int {
	return firstAtLeast(isa.Best, x, keptBits(abs), bar)
}

// keptBits is the mask that takes a float32 to itself or its absolute value.
func keptBits(abs bool) uint32 {
	if abs {
		return math.MaxInt32
	}
	return math.MaxUint32
}

func masked(v float32, keep uint32) float32 { return math.Float32frombits(math.Float32bits(v) & keep) }

// top2 finds the two values first and their places after, which is cheaper than
// carrying an index in every lane.
func top2(l isa.Level, x []float32, keep uint32) (i1, i2 int) {
	whole := len(x) &^ (scanStep - 1)
	if !l.HasAVX2() || whole == 0 {
		return top2Go(x, keep)
	}
	first, second := twoLargestVector(l, x[:whole], keep)
	for _, v := range x[whole:] {
		v = masked(v, keep)
		first, second = max(first, v), max(second, min(first, v))
	}
	i := firstAtLeast(l, x, keep, second)
	if i < len(x) {
		rest := x[i+1:]
		if masked(x[i], keep) == first {
			i1, i2 = i, i+1+firstAtLeast(l, rest, keep, second)
		} else {
			i1, i2 = i+1+firstAtLeast(l, rest, keep, first), i
		}
		if max(i1, i2) < len(x) {
			return i1, i2
		}
	}
	return top2Go(x, keep) // there is a NaN
}

func top2Go(x []float32, keep uint32) (i1, i2 int) {
	i1, i2 = -1, -1
	first := float32(math.Inf(-1))
	second := first
	for i, v := range x {
		if v = masked(v, keep); v > first {
			i1, first, i2, second = i, v, i1, first
		} else if v > second {
			i2, second = i, v
		}
	}
	return i1, i2
}

func firstAtLeast(l isa.Level, x []float32, keep uint32, bar float32) int {
	if !l.HasAVX2() || len(x) < scanStep {
		for i, v := range x {
			if masked(v, keep) >= bar {
				return i
			}
		}
		return len(x)
	}
	whole, last := len(x)&^(scanStep-1), len(x)-scanStep
	if i := firstAtLeastVector(l, x[:whole], keep, bar); i < whole {
		return i
	}
	return last + firstAtLeastVector(l, x[last:], keep, bar)
}
