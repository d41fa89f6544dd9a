package kernel

import "github.com/cubicgl/cubicgl/internal/isa"

// Xor sets dst[i] ^= src[i] for every i of dst. src must be at least as long,
// and must not overlap dst unless they start together.
func Xor(dst, src []uint64) { xor(isa.Best, dst, src) }

func xor(l isa.Level, dst, src []uint64) {
	src = src[:len(dst)]
	done := 0
	if l != isa.Go && len(dst) >= 8 {
		done = len(dst) &^ 7
		xorVector(l, dst[:done], src)
	}
	for i := done; i < len(dst); i++ {
		dst[i] ^= src[i]
	}
}

// Transpose64 transposes a 64×64 bit matrix in place: bit j of word i changes
// places with bit i of word j.
func Transpose64(m *[64]uint64) {
	mask := uint64(1)<<32 - 1
	for h := 32; h > 0; h, mask = h/2, mask^mask<<(h/2) {
		for i := 0; i < 64; i = (i + h + 1) &^ h {
			t := (m[i&63]>>h ^ m[(i+h)&63]) & mask
			m[i&63] ^= t << h
			m[(i+h)&63] ^= t
		}
	}
}
