package stats

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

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

// missChance returns the exact probability that an interval misses, over the
// number of hits in n trials.
func missChance(n int, rate float64, misses func(hits int) bool) (chance float64) {
	for hits := range n + 1 {
		if weight := (distuv.Binomial{N: float64(n), P: rate}).Prob(float64(hits)); weight > 1e-18 && misses(hits) {
			chance += weight
		}
	}
	return chance
}

// Samples at two opposite ends of the disc are the worst for a radius: equally
// likely ones try its first term, and a rare one its second.
func TestRadiusMissesNoMoreOftenThanDelta(t *testing.T) {
	for _, end := range []complex128{1, cmplx.Rect(40, 0.8)} {
		for _, n := range []int{1, 2, 30, 1000, 20000} {
			for _, rate := range []float64{0.5, 0.1, 0.003, 0.0002} {
				for _, delta := range []float64{0.1, 1e-3, 1e-9} {
					bound := cmplx.Abs(end)
					chance := missChance(n, rate, func(hits int) bool {
						m := Moments{N: n, Sum: complex(float64(2*hits-n), 0) * end, Squares: float64(n) * bound * bound}
						return cmplx.Abs(m.Mean()-complex(2*rate-1, 0)*end) > m.Radius(bound, delta)
					})
					if chance > delta {
						t.Errorf("%d samples of ±%v at the rate %v miss with probability %v, above %v", n, end, rate, chance, delta)
					}
				}
			}
		}
	}
}

func TestBinomialMissesAlmostAsOftenAsDelta(t *testing.T) {
	for _, delta := range []float64{0.1, 1e-4} {
		worst := 0.0
		for _, n := range []int{1, 9, 150} {
			intervals := make([][2]float64, n+1)
			for hits := range intervals {
				intervals[hits][0], intervals[hits][1] = Binomial(hits, n, delta)
			}
			for rate := 0.005; rate < 1; rate += 0.01 {
				worst = max(worst, missChance(n, rate, func(hits int) bool { return rate < intervals[hits][0] || rate > intervals[hits][1] }))
			}
		}
		if worst > delta || worst < delta/2 {
			t.Errorf("at %v, the intervals miss with probability up to %v", delta, worst)
		}
	}
}

func TestMomentsMatchTheirDefinitions(t *testing.T) {
	var m Moments
	for _, z := range []complex128{1, 3i, -4} {
		m.Add(z)
	}
	if m.Mean() != -1+1i || math.Abs(m.Variance()-10) > 1e-12 {
		t.Errorf("mean %v, variance %v", m.Mean(), m.Variance())
	}
}
