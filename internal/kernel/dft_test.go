package kernel

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/internal/isa"
)

// coefficient is entry r of the transform with sign -1, by its definition.
func coefficient(x []complex128, p, r int) (sum complex128) {
	for y, v := range x {
		dot := 0
		for a, b := r, y; a > 0; a, b = a/p, b/p {
			dot += a % p * (b % p)
		}
		sum += v * cmplx.Rect(1, -2*math.Pi*float64(dot%p)/float64(p))
	}
	return sum
}

func TestDFTMatchesItsDefinition(t *testing.T) {
	eachLevel(t, func(t *testing.T, l isa.Level, r *rand.Rand) {
		for _, p := range []int{3, 5, 7, 11, 13, 17, 67, 251} {
			d := NewDFT(p, -1)
			for size := 1; size < 7000; size *= p {
				x := filled(size, func() complex128 { return complex(r.NormFloat64(), r.NormFloat64()) })
				double, single := slices.Clone(x), make([]complex64, size)
				for i, v := range x {
					single[i] = complex64(v)
				}
				d.doubles.transform(l, view[float64](double))
				d.singles.transform(l, view[float32](single))
				scale := math.Sqrt(float64(size))
				for range 20 {
					i := r.IntN(size)
					if want := coefficient(x, p, i); cmplx.Abs(double[i]-want) > 1e-12*scale {
						t.Fatalf("p = %d, entry %d of %d is %v, want %v", p, i, size, double[i], want)
					}
				}
				for i, want := range double {
					if cmplx.Abs(complex128(single[i])-want) > 1e-5*scale {
						t.Fatalf("p = %d, entry %d of %d is %v, want %v", p, i, size, single[i], want)
					}
				}
			}
		}
	})
}

func TestParallelDFTAgreesExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for p, size := range map[int]int{3: 531441, 17: 83521} {
		d := NewDFT(p, 1)
		got := filled(size, func() complex128 { return complex(r.Float64(), r.Float64()) })
		want := slices.Clone(got)
		d.Complex128(want)
		if err := d.Parallel(t.Context(), got); err != nil || !slices.Equal(got, want) {
			t.Errorf("differs at p = %d (%v)", p, err)
		}
	}
}

func BenchmarkDFTComplex64(b *testing.B) {
	for _, size := range [][2]int{{3, 5}, {3, 12}, {5, 3}, {5, 8}, {7, 3}, {7, 7}, {11, 2}, {11, 5}, {17, 3}, {251, 2}} {
		d, x := NewDFT(size[0], -1), make([]complex64, int(math.Pow(float64(size[0]), float64(size[1]))))
		b.Run(fmt.Sprintf("%d^%d", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				d.Complex64(x)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(x)), "ns/entry")
		})
	}
}
