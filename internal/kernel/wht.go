package kernel

import "math/bits"

// WHT32 replaces x by its unnormalised Walsh-Hadamard transform,
// x[r] = Σ_i x[i]·(-1)^popcount(r&i). The length must be a power of two.
func WHT32(x []float32) { checkPowerOfTwo(len(x)); whtGo(x, 1) }

// WHT64 is WHT32 in double precision.
func WHT64(x []float64) { checkPowerOfTwo(len(x)); whtGo(x, 1) }

// WHTComplex64 is WHT32 on complex values.
func WHTComplex64(x []complex64) { checkPowerOfTwo(len(x)); whtGo(x, 1) }

// WHTComplex128 is WHT64 on complex values.
func WHTComplex128(x []complex128) { checkPowerOfTwo(len(x)); whtGo(x, 1) }

// WHTInt32 is WHT32 on integers, which wrap on overflow.
func WHTInt32(x []int32) { checkPowerOfTwo(len(x)); whtGo(x, 1) }

func checkPowerOfTwo(n int) {
	if bits.OnesCount(uint(n)) != 1 {
		panic("kernel: length is not a power of two")
	}
}

type number interface {
	int16 | int32 | float32 | float64 | complex64 | complex128
}

// whtGo applies the butterflies of every stride from first to len(x)/2.
func whtGo[T number](x []T, first int) {
	h := first
	for ; 4*h <= len(x); h *= 4 {
		for i := 0; i < len(x); i += 4 * h {
			a, b, c, d := x[i:i+h], x[i+h:][:h], x[i+2*h:][:h], x[i+3*h:][:h]
			for j := range a {
				s, t, u, v := a[j]+b[j], a[j]-b[j], c[j]+d[j], c[j]-d[j]
				a[j], b[j], c[j], d[j] = s+u, t+v, s-u, t-v
			}
		}
	}
	if h < len(x) {
		a, b := x[:h], x[h:][:h]
		for j := range a {
			a[j], b[j] = a[j]+b[j], a[j]-b[j]
		}
	}
}
