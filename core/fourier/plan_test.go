package fourier

import (
	"math/cmplx"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/phasor"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// byDefinition returns every Fourier coefficient of a table.
func byDefinition(t *oracle.Table) []complex128 {
	s, points := t.Space(), field.Whole(t.Space()).Points()
	roots, all := field.Roots(s.P()), make([]complex128, t.Len())
	for r := range all {
		for x := range all {
			all[r] += t.Phase(x) * cmplx.Conj(roots[points.Row(r).Dot(points.Row(x))])
		}
		all[r] = phasor.Divide(all[r], float64(t.Len()))
	}
	return all
}

func randomComplexTable(s field.Space, seed uint64) *oracle.Table {
	size, _ := s.Size()
	r, values := rng.New(seed), make([]complex128, size)
	for i := range values {
		values[i] = cmplx.Rect(r.Float64(), 7*r.Float64())
	}
	return must.Get(oracle.NewComplexTable(s, values))
}

var smallSpaces = [][2]int{{2, 0}, {2, 1}, {2, 5}, {2, 8}, {3, 0}, {3, 5}, {5, 3}, {11, 2}, {17, 2}, {251, 1}}

func TestPlanMatchesTheDefinitionAndInverts(t *testing.T) {
	for _, pk := range smallSpaces {
		table := randomComplexTable(field.MustSpace(pk[0], pk[1]), 1)
		plan, size := must.Get(NewPlan(pk[0], pk[1])), float64(table.Len())
		double, single := slices.Clone(table.Phases()), make([]complex64, plan.Len())
		for i, v := range double {
			single[i] = complex64(v)
		}
		check := func(want []complex128) {
			for i, w := range want {
				if cmplx.Abs(phasor.Divide(double[i], size)-w) > 1e-13 || cmplx.Abs(phasor.Divide(complex128(single[i]), size)-w) > 1e-5 {
					t.Fatalf("%v: entry %d is %v and %v, want %v times %v", pk, i, double[i], single[i], size, w)
				}
			}
		}
		plan.Forward(double)
		plan.Forward64(single)
		check(byDefinition(table))
		plan.Inverse(double)
		plan.Inverse64(single)
		check(table.Phases())
		if n := testing.AllocsPerRun(2, func() { plan.Forward64(single) }); n != 0 {
			t.Errorf("%v: %v allocations", pk, n)
		}
	}
}

func TestNewPlanRefusesBadSizes(t *testing.T) {
	for _, pk := range [][2]int{{-3, 1}, {0, 1}, {1, 1}, {9, 2}, {257, 1}, {2, -1}, {2, 31}, {251, 1000}} {
		if _, err := NewPlan(pk[0], pk[1]); err == nil {
			t.Errorf("%v was accepted", pk)
		}
	}
}
