package phase

import (
	"math/bits"
	"math/cmplx"
	"testing"

	"github.com/cubicgl/cubicgl/field"
)

func TestAWholeTableKeepsItsLowerDegrees(t *testing.T) {
	for _, kind := range []shape{{3, 8, 2, false, 0}, {5, 5, 2, false, 0}, {3, 7, 1, false, 0}} {
		problem, planted := kind.planted(t, 0.75*float64(kind.p-1)/float64(kind.p), 1)
		problem.Degree = 3
		want := cmplx.Abs(naiveMean(t, problem.Values, planted))
		if got := cmplx.Abs(decode(t, problem, Settings{Whole: true, Effort: 0.25}).Mean); got < want-tolerance {
			t.Errorf("%v: degree 3 gives %.4f, below the %.4f of the planted phase", kind, got, want)
		}
	}
}

func TestTheBestSymmetricPhaseIsMatched(t *testing.T) {
	for _, c := range []struct {
		name string
		k    int
		bit  func(weight int) bool
		want float64 // by trying every symmetric cubic
	}{
		{"S_4", 9, func(w int) bool { return w&4 != 0 }, 0.7084},
		{"S_4", 11, func(w int) bool { return w&4 != 0 }, 0.7074},
		{"weight mod 3", 14, func(w int) bool { return w%3 == 0 }, 0.5982},
	} {
		values := make([]complex64, 1<<c.k)
		for x := range values {
			if values[x] = 1; c.bit(bits.OnesCount(uint(x))) {
				values[x] = -1
			}
		}
		problem := Problem{Space: field.MustSpace(2, c.k), Values: values, Degree: 3, NonClassical: true}
		if got := cmplx.Abs(decode(t, problem, Settings{Whole: true, Effort: 0.1}).Mean); got < c.want {
			t.Errorf("%s in %d variables: got %.4f, want %.4f", c.name, c.k, got, c.want)
		}
	}
}
