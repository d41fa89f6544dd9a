package stage_test

import (
	"math/cmplx"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

// A radius of 0 must mean the exact mean, and any other must hold it.
func TestInnerProductHoldsItsMean(t *testing.T) {
	space := field.MustSpace(3, 5)
	f, g := oracle.Random(space, 1), oracle.Random(space, 2)
	left, right := must.Get(f.Tabulate(t.Context())), must.Get(g.Tabulate(t.Context()))
	var want complex128
	for i := range left.Len() {
		want += left.Phase(i) * cmplx.Conj(right.Phase(i)) / 243
	}
	for samples, exact := range map[int]bool{242: false, 243: true} {
		for seed := range uint64(50) {
			mean, radius, err := stage.InnerProduct(t.Context(), f, g, stage.ProductSettings{Samples: samples, Seed: seed})
			if err != nil || (radius == 0) != exact || cmplx.Abs(mean-want) > radius+1e-12 {
				t.Fatalf("%d samples: got %v within %g, want %v; %v", samples, mean, radius, want, err)
			}
		}
	}
}
