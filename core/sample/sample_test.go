package sample

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestOnFlatIsUniformOnIt(t *testing.T) {
	r := rng.New(1)
	flat := field.RandomFlat(field.MustSpace(3, 10), 2, r)
	points, counts := OnFlat(flat, 9000, r), map[string]float64{}
	for i := range points.Rows() {
		counts[points.Row(i).Key()]++
	}
	for i := range 9 {
		if got := counts[flat.At(i).Key()]; math.Abs(got-1000) > 130 || len(counts) != 9 {
			t.Errorf("point %d of %d drawn %v times", i, len(counts), got)
		}
	}
}

func TestCubeKillsLowerDegrees(t *testing.T) {
	s, r := field.MustSpace(5, 6), rng.New(2)
	f, _ := field.RandomPoly(s, 2, r)
	cube, err := Cube(s, 3, r)
	sum := 0
	for i, sign := range []int{1, -1, -1, 1, -1, 1, 1, -1} {
		sum += sign * f.Eval(cube.Row(i))
	}
	if err != nil || sum%5 != 0 || cube.Rank() != 4 {
		t.Errorf("%v; third derivative %d, rank %d", err, sum, cube.Rank())
	}
}

func TestMembersRejectsAndGivesUp(t *testing.T) {
	s := field.MustSpace(5, 20)
	plane := func(_ context.Context, dst []bool, points field.Points) error {
		for i := range dst {
			dst[i] = points.Row(i).At(7) == 2
		}
		return nil
	}
	members, tested, err := Members(t.Context(), s, plane, 1000, 1e6, rng.New(3))
	if err != nil || members.Rows() != 1000 || math.Abs(float64(tested)-5000) > 600 {
		t.Fatalf("%v; %d members in %d tests", err, members.Rows(), tested)
	}
	for i := range members.Rows() {
		if members.Row(i).At(7) != 2 {
			t.Fatalf("%v is no member", members.Row(i))
		}
	}
	if _, tested, err := Members(t.Context(), s, plane, 1000, 50, rng.New(3)); !errors.Is(err, ErrSparse) || tested != 50 {
		t.Errorf("%v after %d tests", err, tested)
	}
}
