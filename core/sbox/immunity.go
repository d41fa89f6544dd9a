package sbox

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

// maxMatrixBits bounds the memory of one elimination, whatever the effort.
const maxMatrixBits = 1 << 33

// A pointSet lies in F_2^k. Bit i of variables[v] is coordinate v of its point i.
type pointSet struct {
	size      int
	variables [][]uint64
}

// levelSet returns the points of F_2^n at which a packed truth table has the value.
func levelSet(table []uint64, n int, value uint64) pointSet {
	set := pointSet{variables: make([][]uint64, n)}
	for x := range uint64(1) << n {
		if table[x/64]>>(x%64)&1 != value {
			continue
		}
		for v, words := range set.variables {
			if set.size%64 == 0 {
				words = append(words, 0)
				set.variables[v] = words
			}
			words[set.size/64] |= x >> v & 1 << (set.size % 64)
		}
		set.size++
	}
	return set
}

// monomials returns the number of monomials of at most the degree in k variables over F_2.
func monomials(k, degree int) float64 { return field.MustSpace(2, k).Monomials(degree) }

// annihilators returns the dimension of the polynomials of at most the degree that
// vanish on the set: the number of monomials, less the rank of their values there.
func (s pointSet) annihilators(degree int) int {
	rows, stride := int(monomials(len(s.variables), degree)), (s.size+63)/64
	if s.size == 0 {
		return rows
	}
	words := make([]uint64, stride, rows*stride)
	for i := range s.size {
		words[i/64] |= 1 << (i % 64)
	}
	// multiply appends the multiples of a monomial by later variables.
	var multiply func(monomial []uint64, first, room int)
	multiply = func(monomial []uint64, first, room int) {
		for v := first; v < len(s.variables) && room > 0; v++ {
			for i, w := range monomial {
				words = append(words, w&s.variables[v][i])
			}
			multiply(words[len(words)-stride:], v+1, room-1)
		}
	}
	multiply(words, 0, degree)
	return rows - len(kernel.Echelon(words, rows, s.size, stride, false))
}

// eliminationsTooCostly returns the reason not to look for annihilators of this
// degree on so many sets of so many points in k variables, or "".
func (pr *profiler) eliminationsTooCostly(sets, points float64, k, degree int) string {
	rows := monomials(k, degree)
	reason := pr.tooCostly(sets*points*(2e-9*float64(k)+1e-10*rows+1.5e-13*rows*min(rows, points)), figureSeconds)
	if rows*points > maxMatrixBits {
		reason = "too costly: it would need over a gigabyte"
	}
	if reason == "" || degree == 0 {
		return reason
	}
	return fmt.Sprintf("it is at least %d, and to try that degree is %s", degree, reason)
}

// findAlgebraicImmunity finds the least degree of a non-zero polynomial that
// vanishes where some component is 0, or where it is 1.
func (pr *profiler) findAlgebraicImmunity(ctx context.Context) error {
	if pr.inputs.P() != 2 {
		omit(needsBinary, &pr.AlgebraicImmunity)
		return nil
	}
	n, half := pr.inputs.N(), float64(len(pr.box.Entries)/2)
	for degree := 0; ; degree++ {
		// A component that is not constant annihilates its own complement, and
		// more monomials than points are dependent.
		found := pr.ANF != nil && degree == pr.MinDegree.Value || monomials(n, degree) > half
		if !found && (degree > 0 || pr.ANF == nil) {
			if omit(pr.eliminationsTooCostly(2*(pr.box.masks()-1), half, n, degree), &pr.AlgebraicImmunity) {
				return nil
			}
			visit := func(mask int) (bool, error) { return pr.annihilated(mask, degree) }
			err := scan(ctx, fmt.Sprintf("annihilators of degree %d", degree), int(pr.box.masks()),
				func() func(int) (bool, error) { return visit }, func(_ int, has bool) { found = found || has })
			if err != nil {
				return err
			}
		}
		if found {
			pr.AlgebraicImmunity = Figure{Value: degree}
			return nil
		}
	}
}

// annihilated reports whether a component or its complement has an annihilator of at most the degree.
func (c *coordinates) annihilated(mask, degree int) (bool, error) {
	table, err := c.component(mask)
	if err != nil {
		return false, err
	}
	n, words, weight := c.inputs.N(), table.Bits(), 0
	for _, w := range words {
		weight += bits.OnesCount64(w)
	}
	return monomials(n, degree) > float64(min(weight, table.Len()-weight)) ||
		levelSet(words, n, 0).annihilators(degree) > 0 || levelSet(words, n, 1).annihilators(degree) > 0, nil
}

// findGraphImmunity finds the equations of least degree between inputs and outputs.
func (pr *profiler) findGraphImmunity(ctx context.Context) error {
	switch {
	case pr.box.Outputs == 1:
		return nil
	case pr.inputs.P() != 2:
		omit(needsBinary, &pr.GraphImmunity, &pr.GraphEquations)
		return nil
	}
	graph := levelSet(make([]uint64, len(pr.tables[0].Bits())), pr.inputs.N(), 0)
	for _, output := range pr.tables {
		graph.variables = append(graph.variables, output.Bits())
	}
	for degree := 1; ctx.Err() == nil; degree++ {
		if omit(pr.eliminationsTooCostly(1, float64(graph.size), len(graph.variables), degree), &pr.GraphImmunity) {
			omit("it needs the graph's immunity", &pr.GraphEquations)
			return nil
		}
		if count := graph.annihilators(degree); count > 0 {
			pr.GraphImmunity, pr.GraphEquations = Figure{Value: degree}, Figure{Value: count}
			return nil
		}
	}
	return ctx.Err()
}
