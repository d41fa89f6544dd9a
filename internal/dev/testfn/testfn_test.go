package testfn

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestReferenceHasTheStatedCorrelation(t *testing.T) {
	const samples = 4096
	for p, n := range map[int]int{2: 40, 3: 14, 5: 10} {
		for _, name := range Names(p) {
			f, err := New(name, p, n, 1)
			if err != nil {
				t.Fatal(err)
			}
			points := field.RandomMatrix(f.Oracle.Space(), samples, rng.New(2))
			got, want := make([]complex128, samples), make([]complex128, samples)
			if err := f.Oracle.Phases(t.Context(), got, points); err != nil {
				t.Fatal(err)
			}
			if err := oracle.FromPoly(f.Reference).Phases(t.Context(), want, points); err != nil {
				t.Fatal(err)
			}
			var sum complex128
			for i := range got {
				sum += got[i] * cmplx.Conj(want[i])
			}
			if c := cmplx.Abs(sum) / samples; math.Abs(c-f.Correlation) > 0.04 || f.Reference.Degree() != 3 {
				t.Errorf("%s, p = %d: degree %d, correlation %.3f, want 3 and %.3f", name, p, f.Reference.Degree(), c, f.Correlation)
			}
		}
	}
}

func TestBadRequestsAreErrors(t *testing.T) {
	for _, c := range []struct {
		name string
		p, n int
	}{{"s4", 3, 10}, {"unknown", 2, 10}, {"half", 4, 10}, {"junta", 2, 3}} {
		if _, err := New(c.name, c.p, c.n, 1); err == nil {
			t.Errorf("New(%v) succeeded", c)
		}
	}
}
