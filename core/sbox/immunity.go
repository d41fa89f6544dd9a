package sbox

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

const (
	// maxMatrixBits bounds the memory of one elimination, whatever the effort.
	maxMatrixBits = 1 << 33

	// boundSeconds is spent, at effort 1, on an immunity that is out of reach unless it is small.
	boundSeconds = 2
)

// A pointSet lies in F_2^k. Bit i of variables[v] is coordinate v of its point i.
type pointSet struct {
	size      int
	variables [][]uint64
}

// levelSet returns the points of F_2^n at which a packed truth table has the value.
func levelSet(table []uint64, n int, value uint64) pointSet {
	var points []uint32
	for x := range uint32(1) << n {
		if table[x/64]>>(x%64)&1 == value {
			points = append(points, x)
		}
	}
	set := pointSet{size: len(points), variables: make([][]uint64, n)}
	for v := range set.variables {
		for chunk := range slices.Chunk(points, 64) {
			var word uint64
			for _, x := range slices.Backward(chunk) {
				word = word<<1 | uint64(x>>v&1)
			}
			set.variables[v] = append(set.variables[v], word)
		}
	}
	return set
}

// monomials returns the number of monomials of at most the degree in k variables over F_2.
func monomials(k, degree int) float64 { return field.MustSpace(2, k).Monomials(degree) }

// annihilators returns the dimension of the polynomials of at most the degree that
// vanish on the set: the number of monomials, less the rank of their values there.
// The elimination cannot be stopped, so if ctx ends it is left to finish by itself.
func (s pointSet) annihilators(ctx context.Context, degree int) (int, error) {
	rows := int(monomials(len(s.variables), degree))
	if s.size == 0 {
		return rows, nil
	}
	rank := make(chan int, 1)
	go func() {
		rank <- len(kernel.Echelon(s.monomialValues(rows, degree), rows, s.size, (s.size+63)/64, false))
	}()
	select {
	case r := <-rank:
		return rows - r, nil
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}

// monomialValues returns a packed row for each monomial of at most the degree.
func (s pointSet) monomialValues(rows, degree int) []uint64 {
	stride := (s.size + 63) / 64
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
	return words
}

// eliminationsTooCostly returns the reason not to look for annihilators of this
// degree on so many sets of so many points in k variables, or "".
func (pr *profiler) eliminationsTooCostly(sets, points float64, k, degree int, allowed float64) string {
	rows := monomials(k, degree)
	if rows*points > maxMatrixBits {
		return "too costly: it would need over a gigabyte"
	}
	const perCoordinate, perEntry, perOperation = 2e-9, 1e-10, 2e-13 // seconds
	return pr.tooCostly(sets*points*(perCoordinate*float64(k)+perEntry*rows+perOperation*rows*min(rows, points)), allowed)
}

// immunityCeiling returns a degree at which some annihilator is sure to exist: more
// monomials than points are dependent, and a component annihilates its complement.
func (pr *profiler) immunityCeiling() int {
	ceiling := (pr.inputs.N() + 1) / 2
	if pr.ANF != nil {
		return min(ceiling, pr.MinDegree.Value)
	}
	return ceiling
}

// findAlgebraicImmunity finds the least degree of a non-zero polynomial that
// vanishes where some component is 0, or where it is 1. It tries each component one
// degree below the least so far, so that most take a single pair of eliminations.
// Where the ceiling is out of reach it starts lower, and may prove only a bound.
func (pr *profiler) findAlgebraicImmunity(ctx context.Context) error {
	if pr.inputs.P() != 2 {
		omit(needsBinary, &pr.AlgebraicImmunity)
		return nil
	}
	tooCostly := func(immunity int, allowed float64) string {
		if immunity == 0 {
			return ""
		}
		return pr.eliminationsTooCostly(2*(pr.box.masks()-1), float64(len(pr.box.Entries)/2), pr.inputs.N(), immunity-1, allowed)
	}
	start := pr.immunityCeiling()
	reason := tooCostly(start, figureSeconds)
	for reason != "" && tooCostly(start, boundSeconds) != "" {
		start--
	}
	var least atomic.Int64
	least.Store(int64(start))
	visit := func(mask int) (int64, error) {
		for immunity := least.Load(); immunity > 0; immunity-- {
			if has, err := pr.annihilated(ctx, mask, int(immunity-1)); !has || err != nil {
				return immunity, err
			}
		}
		return 0, nil
	}
	if start > 0 {
		err := scan(ctx, "annihilators", int(pr.box.masks()), shared(visit), func(_ int, immunity int64) { least.Store(min(least.Load(), immunity)) })
		if err != nil {
			return err
		}
	}
	switch immunity := int(least.Load()); {
	case reason == "" || immunity < start:
		pr.AlgebraicImmunity = Figure{Value: immunity}
	case immunity == 0:
		omit(reason, &pr.AlgebraicImmunity)
	default:
		omit(fmt.Sprintf("%s; it is from %d to %d", reason, immunity, pr.immunityCeiling()), &pr.AlgebraicImmunity)
	}
	return nil
}

// annihilated reports whether a component or its complement has an annihilator of at most the degree.
func (c *coordinates) annihilated(ctx context.Context, mask, degree int) (bool, error) {
	table, err := c.component(mask)
	if err != nil {
		return false, err
	}
	n, words, weight := c.inputs.N(), table.Bits(), 0
	for _, w := range words {
		weight += bits.OnesCount64(w)
	}
	if monomials(n, degree) > float64(min(weight, table.Len()-weight)) {
		return true, nil
	}
	for value := range uint64(2) {
		if count, err := levelSet(words, n, value).annihilators(ctx, degree); count > 0 || err != nil {
			return count > 0, err
		}
	}
	return false, nil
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
	for degree := 1; ; degree++ {
		if omit(pr.eliminationsTooCostly(1, float64(graph.size), len(graph.variables), degree, figureSeconds), &pr.GraphImmunity, &pr.GraphEquations) {
			return nil
		}
		count, err := graph.annihilators(ctx, degree)
		if err != nil {
			return err
		}
		if count > 0 {
			pr.GraphImmunity, pr.GraphEquations = Figure{Value: degree}, Figure{Value: count}
			return nil
		}
	}
}
