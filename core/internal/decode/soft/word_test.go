package soft

import (
	"math"
	"slices"
	"testing"
)

// The first eight points of RM(2,5) carry a codeword. Zero is the likeliest just
// while the entries there sum to at least 0.
func TestTheProofEndsWhereANeighbourWins(t *testing.T) {
	zero, neighbour := []uint64{0}, []uint64{0xff}
	for wrong := 1; wrong <= 9; wrong++ {
		for _, excess := range []float64{-0.01, 0.01} {
			word := Word(slices.Repeat([]float64{100}, 32))
			for x := range max(8, wrong) {
				if word[x] = float64(x); x < wrong {
					word[x] = -max(float64(28-wrong*(wrong-1)/2)+excess, 0.01) / float64(wrong)
				}
			}
			fit := word.Fit(zero)
			if got, want := word.proves(zero, fit, 8), fit.Discrepancy <= word.Fit(neighbour).Discrepancy; got != want {
				t.Errorf("%v: proved is %t", word, got)
			}
		}
	}
}

func TestEachGapInTheMagnitudesGivesACeiling(t *testing.T) {
	for _, c := range []struct {
		entries []float64
		want    []float64
	}{
		{[]float64{0, math.Inf(1)}, []float64{1}},
		{[]float64{1, -3, 0.2, 0, math.Inf(-1)}, []float64{16}},
		{[]float64{1, -3, 1000}, []float64{4096, 16}},
	} {
		word := Word(slices.Repeat(c.entries, 16))
		word[0] = c.entries[0] / 1e9 // one small entry is no cluster
		if got := word.sizes().ceilings(len(word)); !slices.Equal(got, c.want) {
			t.Errorf("%v: ceilings %v, want %v", c.entries, got, c.want)
		}
	}
}
