package sliced

import (
	"math"

	"github.com/cubicgl/cubicgl/internal/isa"
)

// ResidueWidth is the number of points in Residues.
const ResidueWidth = 64

// Residues holds an integer for each of ResidueWidth points. Every integer that
// the kernels form stays below 2^24, so the arithmetic is exact.
type Residues [ResidueWidth]float32

// MaxRun is the most pairs in a run of SumOfForms.
const MaxRun = 256

// SumOfForms runs a program on the first count points, and adds its value to
// sum modulo the odd prime p <= 251. A run is two slots a and b, a count k from
// 1 to MaxRun, and k pairs of a slot x and the bits of a float32 c; its value is
// ab times the sum of the products cx. Slots and factors lie in 0..p-1, and sums
// between -p and p.
func SumOfForms(sum *Residues, slots []Residues, program []uint32, p, count int) {
	sumOfForms(isa.Best, sum, slots, program, p, count)
}

// sumOfFormsGo is the plain twin of SumOfForms.
func sumOfFormsGo(sum *Residues, slots []Residues, program []uint32, p, count int) {
	modulus, inverse := float64(p), 1/float64(p)
	for len(program) > 0 {
		a, b, end := &slots[program[0]], &slots[program[1]], 3+2*program[2]
		for at := 0; at < count; at += 8 {
			var s0, s1, s2, s3, s4, s5, s6, s7 float32
			for pairs := program[3:end]; len(pairs) >= 2; pairs = pairs[2:] {
				x, c := (*[8]float32)(slots[pairs[0]][at:]), math.Float32frombits(pairs[1])
				s0, s1, s2, s3 = s0+c*x[0], s1+c*x[1], s2+c*x[2], s3+c*x[3]
				s4, s5, s6, s7 = s4+c*x[4], s5+c*x[5], s6+c*x[6], s7+c*x[7]
			}
			for i, s := range [8]float32{s0, s1, s2, s3, s4, s5, s6, s7} {
				total := float64(sum[at+i]) + float64(s)*float64(a[at+i]*b[at+i])
				sum[at+i] = float32(total - modulus*math.RoundToEven(total*inverse))
			}
		}
		program = program[end:]
	}
}
