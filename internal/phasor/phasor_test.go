package phasor

import (
	"math"
	"math/cmplx"
	"testing"
)

func TestPolarFormComesBack(t *testing.T) {
	for _, den := range []int{2, 3, 16, 251} {
		for j := range den {
			for _, off := range []float64{-0.49, 0, 0.49} {
				z := cmplx.Rect(3, 2*math.Pi*(float64(j)+off)/float64(den))
				if got := NearestRoot(z, den); got != j || math.Abs(Energy(z)-9) > 1e-12 {
					t.Fatalf("%v: root %d of %d, want %d; energy %v, want 9", z, got, den, j, Energy(z))
				}
			}
		}
	}
}
