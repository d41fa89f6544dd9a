//go:build !purego

package gate

import (
	"math/bits"

	"github.com/cubicgl/cubicgl/internal/isa"
)

func run(l isa.Level, memory []Plane, gates []Gate, planes int) {
	whole := 1 << bits.Len(uint(planes-1)) // a slot has at least so many
	switch {
	case l == isa.Go || len(gates) == 0:
		runGo(memory, gates, planes)
	case l == isa.AVX2:
		runAVX2(&memory[0][0], &gates[0][0], len(gates), whole)
	default:
		runAVX512(&memory[0][0], &gates[0][0], len(gates), whole)
	}
}
