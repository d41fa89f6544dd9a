package kernel

import (
	"cmp"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestLargestMatchesAStableSort(t *testing.T) {
	r := rng.New(1)
	for range 200 {
		x, from, count := make([]float32, 1+r.IntN(60)), r.IntN(2), 1+r.IntN(20)
		var want []int
		for i := range x {
			if x[i] = float32(r.IntN(15) - 7); i >= from {
				want = append(want, i)
			}
		}
		slices.SortStableFunc(want, func(i, j int) int { return cmp.Compare(x[j]*x[j], x[i]*x[i]) })
		if got := Largest(x, from, count); !slices.Equal(got, want[:min(count, len(want))]) {
			t.Fatalf("the %d largest of %v from %d: got %v, want the start of %v", count, x, from, got, want)
		}
	}
}
