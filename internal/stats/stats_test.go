package stats

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestBinomialMatchesTabulatedIntervals(t *testing.T) {
	for _, c := range [][4]float64{{5, 10, 0.1871, 0.8129}, {0, 10, 0, 0.3085}, {20, 20, 0.8316, 1}} {
		if low, high := Binomial(int(c[0]), int(c[1]), 0.05); math.Abs(low-c[2]) > 1e-4 || math.Abs(high-c[3]) > 1e-4 {
			t.Errorf("%v of %v: [%v, %v]", c[0], c[1], low, high)
		}
	}
}

func TestRadiusCoversTheMean(t *testing.T) {
	r, misses := rng.New(1), 0
	for range 200 {
		var m Moments
		for range 2000 {
			m.Add([]complex128{1, 1, 1i, -1}[r.IntN(4)])
		}
		radius := m.Radius(1, 0.05)
		if cmplx.Abs(m.Mean()-(0.25+0.25i)) > radius || radius > 0.1 {
			misses++
		}
	}
	if misses > 10 {
		t.Errorf("%d of 200 intervals missed, or were too wide", misses)
	}
}
