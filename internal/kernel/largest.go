package kernel

import (
	"math"
	"slices"
)

// Largest returns the indices of the count entries of x[from:] that are largest
// by absolute value, in order. Of equal entries the earlier wins.
func Largest(x []float32, from, count int) []int {
	top := make([]int, 0, count+1)
	size := func(i int) float32 { return masked(x[i], math.MaxInt32) }
	for i, bar := from, float32(-1); i < len(x); i++ {
		if size(i) <= bar {
			continue
		}
		at := len(top)
		for at > 0 && size(top[at-1]) < size(i) {
			at--
		}
		if top = slices.Insert(top, at, i); len(top) > count {
			top, bar = top[:count], size(top[count-1])
		}
	}
	return top
}
