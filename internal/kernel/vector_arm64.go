//go:build !purego

package kernel

import "github.com/cubicgl/cubicgl/internal/isa"

// The only level above isa.Go is isa.NEON.

func whtLeavesVector(_ isa.Level, x []byte, kind element, levels int) {
	whtLeavesNEON(&x[0], len(x), int(kind), levels)
}

func whtColumnsVector(_ isa.Level, x []byte, stride, width int, kind element, levels int) {
	_ = x[stride<<levels-stride+width-1]
	whtColumnsNEON(&x[0], stride, width, int(kind), levels)
}

func xorVector(_ isa.Level, dst, src []uint64) { xorNEON(&dst[0], &src[0], len(dst)) }
