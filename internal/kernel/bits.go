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
