// Package isa chooses among the versions of a vector kernel at run time.
package isa

// A Level is a set of vector instructions. Each includes those before it.
type Level int

// The levels that kernels are written for.
const (
	Go     Level = iota // no assembly
	AVX2                // with FMA
	AVX512              // F, DQ, BW and VL
)

// Best is the highest level that this processor and build can run.
var Best = detect()

func (l Level) String() string { return [...]string{"go", "avx2", "avx512"}[l] }

// Supported lists the levels up to Best, so that a test can try them all.
func Supported() []Level { return []Level{Go, AVX2, AVX512}[:Best+1] }

// VectorBytes returns the size of a vector register, or 0 for Go.
func (l Level) VectorBytes() int { return 32 * int(l) }

// Fitting returns the highest level up to l whose vectors hold at most the
// given number of bytes.
func (l Level) Fitting(bytes int) Level { return min(l, Level(bytes/32)) }
