package kernel

import "math"

// Top2 returns the indices of the largest and second largest entries of x, by
// absolute value if abs is set. Of equal entries the earlier wins. An index is
// -1 when x is too short to have one. The entries must be finite.
func Top2(x []float32, abs bool) (i1, i2 int) { return top2Go(x, abs) }

func top2Go(x []float32, abs bool) (i1, i2 int) {
	i1, i2 = -1, -1
	v1 := float32(math.Inf(-1))
	v2 := v1
	keep := keptBits(abs)
	for i, v := range x {
		v = math.Float32frombits(math.Float32bits(v) & keep)
		if v > v1 {
			i1, v1, i2, v2 = i, v, i1, v1
		} else if v > v2 {
			i2, v2 = i, v
		}
	}
	return i1, i2
}

// keptBits is the mask that takes a float32 to itself or its absolute value.
func keptBits(abs bool) uint32 {
	if abs {
		return math.MaxInt32
	}
	return math.MaxUint32
}
