//go:build !purego

package gate

import "github.com/cubicgl/cubicgl/internal/isa"

func run(l isa.Level, memory []Plane, gates []Gate) {
	switch {
	case l == isa.Go || len(gates) == 0:
		runGo(memory, gates)
	case l == isa.AVX2:
		runAVX2(&memory[0][0], &gates[0][0], len(gates))
	default:
		runAVX512(&memory[0][0], &gates[0][0], len(gates))
	}
}
