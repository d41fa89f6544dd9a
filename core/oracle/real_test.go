package oracle

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

// ramp has the value scale·i at entry i of a table.
func ramp(s field.Space, scale, bound float64) (*Oracle, error) {
	return New(Func{Space: s, Bound: bound, Reals: pointwise(func(x field.Vector) float64 { return scale * float64(x.Index()) })})
}

func TestRealTablesKeepTheirUnits(t *testing.T) {
	s := field.MustSpace(2, 2)
	f := FromTable(must.Get(NewRealTable(s, []float64{3, -7e20, 0, 1e-30})))
	if !f.IsReal() || f.IsField() || f.Unbounded() || f.Bound() != 7e20 || f.Table().Phase(3) != 1e-30 {
		t.Errorf("%v has the bound %v", f, f.Bound())
	}
	if !must.Get(Sum(f, must.Get(f.Scale(-2)))).IsReal() || must.Get(f.Scale(1i)).IsReal() || f.Complex().IsReal() {
		t.Error("a combination has the wrong kind of values")
	}
	for bad, want := range map[float64]string{math.NaN(): "NaN", math.Inf(-1): "infinite", 1e101: "limit"} {
		if _, err := NewRealTable(s, []float64{0, 0, bad, 0}); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "entry 2") {
			t.Errorf("%v: %v", bad, err)
		}
	}
}

func TestAnUnboundedOracleRecordsItsLargestValue(t *testing.T) {
	s := field.MustSpace(3, 3)
	f := must.Get(ramp(s, -10, 0))
	if err := f.Phases(t.Context(), make([]complex128, 5), field.Whole(s).Points().Slice(0, 5)); err != nil || !f.Unbounded() || f.Bound() != 40 {
		t.Errorf("the bound is %v: %v", f.Bound(), err)
	}
	if doubled := must.Get(f.Scale(2)); !doubled.Unbounded() || doubled.Bound() != 80 || f.Limit(9).Bound() != 0 {
		t.Errorf("the bounds are %v and %v", doubled.Bound(), f.Limit(9).Bound())
	}
	if whole := FromTable(must.Get(f.Tabulate(t.Context()))); whole.Unbounded() || whole.Bound() != 260 || !whole.IsReal() {
		t.Errorf("%v has the bound %v", whole, whole.Bound())
	}
}

func TestAValueBeyondItsBoundIsNamedWithItsPoint(t *testing.T) {
	s := field.MustSpace(2, 3)
	for _, c := range []struct {
		scale, bound float64
		want         string
	}{{10, 69, "x = 111"}, {1e-200, 69e-201, "x = 111"}, {math.Inf(1), 0, "x = 000"}} {
		if _, err := must.Get(ramp(s, c.scale, c.bound)).Tabulate(t.Context()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
	if _, err := must.Get(ramp(s, 10, 70)).Tabulate(t.Context()); err != nil {
		t.Error(err)
	}
	for _, bound := range []float64{-1, math.NaN(), 1e200} {
		if _, err := ramp(s, 1, bound); err == nil {
			t.Errorf("the bound %v was accepted", bound)
		}
	}
}

func TestSignsAreNotTakenForAConstant(t *testing.T) {
	s := field.MustSpace(2, 8)
	bytes := must.Get(New(Func{Space: s, Values: func(_ context.Context, dst []uint8, points field.Points) error {
		for i := range dst {
			dst[i] = uint8(1 - 2*points.Row(i).At(0))
		}
		return nil
	}}))
	for _, f := range []*Oracle{bytes, FromFunc(s, func(x field.Vector) int { return 1 - 2*x.At(0) })} {
		if _, err := f.Tabulate(t.Context()); err == nil || !strings.Contains(err.Error(), "1 and -1") {
			t.Errorf("got %v", err)
		}
	}
	for _, f := range []*Oracle{
		FromFunc(s, func(x field.Vector) int { return 1 + 254*x.At(0) }),
		FromFunc(s, func(x field.Vector) int { return x.At(1) - x.At(0) }),
		FromFunc(field.MustSpace(3, 5), func(x field.Vector) int { return 1 - 2*(x.At(0)%2) }),
	} {
		if _, err := f.Tabulate(t.Context()); err != nil {
			t.Error(err)
		}
	}
}
