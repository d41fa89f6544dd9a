package gate

import (
	"math/rand/v2"
	"testing"

	"github.com/cubicgl/cubicgl/internal/isa"
)

// A random circuit on 6 inputs is checked at every level against its truth table, a word for each wire.
func TestRandomCircuits(t *testing.T) {
	inputs := []uint64{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000}
	for seed := range uint64(300) {
		r, c := rand.New(rand.NewPCG(seed, 0)), NewCircuit()
		wires, tables := append(c.Exchange(nil, len(inputs)), False), append(inputs[:6:6], 0)
		pick := func() (Wire, uint64) {
			i, flip := len(wires)-1-r.IntN(min(len(wires), 12)), r.Uint64N(2)
			return wires[i] ^ Wire(flip), tables[i] ^ -flip
		}
		for range 40 {
			x, a := pick()
			y, b := pick()
			z, d := pick()
			sum, carry := c.Add(x, y, z)
			i := r.IntN(6)
			wires = append(wires, []Wire{c.Xor(x, y), c.And(x, y), c.Or(x, y), c.Select(x, y, z), sum, carry}[i])
			tables = append(tables, []uint64{a ^ b, a & b, a | b, a&b | ^a&d, a ^ b ^ d, a&b | a&d | b&d}[i])
		}
		c.Exchange(wires[len(wires)-4:], 0)
		s := c.Schedule()
		for _, level := range isa.Supported() {
			memory, planes := s.NewMemory(), 1+r.IntN(s.Planes)
			for i, slot := range s.Stages[0].Supplying {
				for p := range planes {
					memory[int(slot)*s.Planes+p][(seed+uint64(p))%8] = inputs[i]
				}
			}
			run(level, memory, s.Stages[1].Gates, planes)
			for i, slot := range s.Stages[1].Reads {
				for p := range planes {
					if got, want := memory[int(slot)*s.Planes+p][(seed+uint64(p))%8], tables[len(tables)-4+i]; got != want {
						t.Fatalf("seed %d, %v, plane %d: got %#x, want %#x", seed, level, p, got, want)
					}
				}
			}
		}
	}
}
