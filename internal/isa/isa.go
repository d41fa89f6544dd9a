// Package isa chooses among the versions of a vector kernel at run time.
package isa

// A Level is a set of vector instructions.
type Level int

// The levels that kernels are written for.
const (
	Go     Level = iota // no assembly
	AVX2                // with FMA
	AVX512              // F, DQ, BW and VL
	NEON                // on every arm64; only some kernels have it
)

var levels = [...]struct {
	name        string
	vectorBytes int
	below       Level // the next level that the same processors run
}{Go: {"go", 0, Go}, AVX2: {"avx2", 32, Go}, AVX512: {"avx512", 64, AVX2}, NEON: {"neon", 16, Go}}

// Best is the highest level that this processor and build can run.
var Best = detect()

func (l Level) String() string { return levels[l].name }

// Supported lists the levels up to Best, so that a test can try them all.
func Supported() []Level {
	supported := []Level{Best}
	for supported[0] != Go {
		supported = append([]Level{levels[supported[0]].below}, supported...)
	}
	return supported
}

// AsEachLevel ranges over the supported levels, with Best lowered to each in
// turn. It is for tests and benchmarks; nothing else may be running.
func AsEachLevel(yield func(Level) bool) {
	defer func(best Level) { Best = best }(Best)
	for _, Best = range Supported() {
		if !yield(Best) {
			return
		}
	}
}

// HasAVX2 reports whether l can run the kernels that exist only on amd64.
func (l Level) HasAVX2() bool { return l == AVX2 || l == AVX512 }

// VectorBytes returns the size of a vector register, or 0 for Go.
func (l Level) VectorBytes() int { return levels[l].vectorBytes }

// leastStep is the fewest bytes that a kernel takes at a time: NEON loads vectors in pairs.
const leastStep = 32

// Fitting returns the highest level up to l whose kernels can take as few as
// the given number of bytes.
func (l Level) Fitting(bytes int) Level {
	for l != Go && bytes < max(l.VectorBytes(), leastStep) {
		l = levels[l].below
	}
	return l
}
