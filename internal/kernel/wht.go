package kernel

import (
	"context"
	"math/bits"

	"github.com/cubicgl/cubicgl/internal/isa"
	"github.com/cubicgl/cubicgl/internal/par"
)

// WHT32 replaces x by its unnormalised Walsh-Hadamard transform,
// x[r] = Σ_i x[i]·(-1)^popcount(r&i). The length must be a power of two. Every
// version adds in the same order, so the result is the same to the last bit on
// every processor. It is fastest when x starts on a multiple of 64 bytes, as a
// slice of this length from make does.
func WHT32(x []float32) { wht(isa.Best, float32s, x) }

// WHT64 is WHT32 in double precision.
func WHT64(x []float64) { wht(isa.Best, float64s, x) }

// WHTComplex64 is WHT32 on complex values.
func WHTComplex64(x []complex64) { wht(isa.Best, complex64s, x) }

// WHTComplex128 is WHT64 on complex values.
func WHTComplex128(x []complex128) { wht(isa.Best, complex128s, x) }

// WHTInt32 is WHT32 on integers, which wrap on overflow.
func WHTInt32(x []int32) { wht(isa.Best, int32s, x) }

const (
	// smallBlock is a number of bytes that stays in the first cache.
	smallBlock = 16 << 10
	// taskBlock is the number of bytes that a thread takes at a time.
	taskBlock = 1 << 20
	// farLevels is the most levels done in one pass over distant rows. Such
	// rows compete for one set of a cache, which has eight ways.
	farLevels = 3
)

// WHTParallel is the same transform for large tables, on the threads that ctx
// allows. If ctx ends it returns the error and leaves x half done.
func WHTParallel[T Number](ctx context.Context, x []T) error {
	checkPowerOfTwo(len(x))
	kind, block := elementOf[T](), min(len(x), taskBlock/sizeOf[T]())
	err := par.For(ctx, len(x)/block, func(_ context.Context, i int) error {
		wht(isa.Best, kind, x[i*block:][:block])
		return nil
	})
	for stride := block; stride < len(x) && err == nil; stride <<= farLevels {
		levels := min(farLevels, log2(len(x)/stride))
		width := block >> levels
		err = par.For(ctx, len(x)/block, func(_ context.Context, i int) error {
			group, column := i*width/stride, i*width%stride
			whtColumns(isa.Best, kind, x[group*stride<<levels+column:], stride, width, levels)
			return nil
		})
	}
	return err
}

func checkPowerOfTwo(n int) {
	if n <= 0 || n&(n-1) != 0 {
		panic("kernel: length is not a power of two")
	}
}

func log2(n int) int { return bits.TrailingZeros(uint(n)) }

// wht transforms the parts of x, which fit a smaller cache, and then joins them.
func wht[T Number](l isa.Level, kind element, x []T) {
	checkPowerOfTwo(len(x))
	bytes := len(x) * sizeOf[T]()
	if bytes <= smallBlock {
		if l = l.Fitting(bytes); l == isa.Go {
			whtSmallGo(x)
		} else {
			whtSmallVector(l, kind, view[byte](x))
		}
		return
	}
	levels := min(farLevels, log2(bytes/smallBlock))
	part := len(x) >> levels
	for i := 0; i < len(x); i += part {
		wht(l, kind, x[i:i+part])
	}
	whtColumns(l, kind, x, part, part, levels)
}

// whtColumns transforms the first width columns of 2^levels rows, stride apart.
func whtColumns[T Number](l isa.Level, kind element, x []T, stride, width, levels int) {
	if l != isa.Go {
		whtColumnsVector(l, view[byte](x), stride*sizeOf[T](), width*sizeOf[T](), kind.lane(), levels)
		return
	}
	for h := stride; h < stride<<levels; h *= 2 {
		for i := 0; i < stride<<levels; i += 2 * h {
			for row := i; row < i+h; row += stride {
				butterflies(x[row:row+width], x[row+h:])
			}
		}
	}
}

func whtSmallVector(l isa.Level, kind element, x []byte) {
	inRegisters := 3 // the levels of a pass whose vectors all fit the registers
	if l == isa.AVX512 {
		inRegisters = 4
	}
	left := log2(len(x)) - log2(l.VectorBytes())
	levels := min(inRegisters, left)
	whtLeavesVector(l, x, kind, levels)
	for stride := l.VectorBytes() << levels; stride < len(x); stride <<= levels {
		left -= levels
		levels = min(inRegisters, left)
		for i := 0; i < len(x); i += stride << levels {
			whtColumnsVector(l, x[i:], stride, stride, kind.lane(), levels)
		}
	}
}

func whtSmallGo[T Number](x []T) {
	h := 1
	if len(x) >= 4 {
		for rest := x; len(rest) >= 4; rest = rest[4:] {
			rest[0], rest[1], rest[2], rest[3] = wht4(rest[0], rest[1], rest[2], rest[3])
		}
		h = 4
	}
	for ; 4*h <= len(x); h *= 4 {
		for i := 0; i < len(x); i += 4 * h {
			a, b, c, d := x[i:][:h], x[i+h:][:h], x[i+2*h:][:h], x[i+3*h:][:h]
			for j := range a {
				a[j], b[j], c[j], d[j] = wht4(a[j], b[j], c[j], d[j])
			}
		}
	}
	if h < len(x) {
		butterflies(x[:h], x[h:])
	}
}

func wht4[T Number](a, b, c, d T) (_, _, _, _ T) {
	a, b, c, d = a+b, a-b, c+d, c-d
	return a + c, b + d, a - c, b - d
}

func butterflies[T Number](a, b []T) {
	b = b[:len(a)]
	for j := range a {
		a[j], b[j] = a[j]+b[j], a[j]-b[j]
	}
}
