package reedmuller

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// verify fails unless the result is consistent with itself and the table.
func verify(t *testing.T, table *oracle.Table, degree int, got Result) {
	t.Helper()
	var distance int64
	for i, v := range must.Get(got.Poly.Table()) {
		if uint8(v) != table.Value(i) {
			distance++
		}
	}
	if got.Poly.Degree() > degree || !got.Poly.IsClassical() || distance != got.Distance ||
		got.LowerBound < 0 || got.LowerBound > distance || got.Optimal != (got.LowerBound == distance) {
		t.Fatalf("%+v is at distance %d, for degree %d on %v", got, distance, degree, table.Space())
	}
}

func decode(t *testing.T, table *oracle.Table, s Settings) Result {
	t.Helper()
	got, err := Decode(t.Context(), table, s)
	if err != nil {
		t.Fatal(err)
	}
	verify(t, table, s.Degree, got)
	return got
}

func randomTable(p, n int) *oracle.Table { return tabulate(oracle.Random(field.MustSpace(p, n), 1)) }

func TestNoisyCodewords(t *testing.T) {
	for _, c := range []struct {
		p, n, degree int
		rate         float64
		proved       bool
	}{
		{2, 16, 1, 0.45, true}, {2, 12, 2, 0.1, true}, {2, 12, 2, 0.3, false}, {2, 12, 3, 0.04, true},
		{2, 12, 3, 0.15, false}, {2, 12, 4, 0.02, true}, {3, 7, 2, 0.4, false}, {3, 7, 3, 0.08, true},
		{5, 5, 3, 0.15, true}, {11, 3, 2, 0.3, true}, {251, 2, 1, 0.4, true}, {5, 4, 0, 0.5, true},
	} {
		planted := must.Get(field.RandomPoly(field.MustSpace(c.p, c.n), c.degree, rng.New(1)))
		table := tabulate(must.Get(oracle.FromPoly(planted).Noisy(c.rate, 2)))
		if got := decode(t, table, Settings{Degree: c.degree}); !got.Poly.Equal(planted) || got.Optimal != c.proved {
			t.Errorf("%+v: distance %d to %d, planted polynomial found: %t", c, got.LowerBound, got.Distance, got.Poly.Equal(planted))
		}
		if c.p == 2 && c.degree == 2 || c.proved {
			if got := decode(t, table, Settings{Degree: c.degree, Exact: true}); !got.Poly.Equal(planted) || !got.Optimal {
				t.Errorf("%+v, exact: distance %d to %d", c, got.LowerBound, got.Distance)
			}
		}
	}
}

// The table is a codeword with errors on part of a codeword of least weight, 128.
// Past half of that the other is nearer; with an error elsewhere neither is proved.
func TestOptimalEndsAtHalfTheMinimumDistance(t *testing.T) {
	space := field.MustSpace(2, 10)
	for _, c := range []struct {
		inside, outside int
		distance, bound int64
	}{{63, 0, 63, 63}, {64, 0, 64, 64}, {65, 0, 63, 63}, {64, 1, 65, 63}, {60, 30, 90, 38}} {
		values, r := make([]uint8, 1024), rng.New(5)
		for _, x := range r.Perm(128)[:c.inside] {
			values[x] = 1
		}
		for _, x := range r.Perm(1024 - 128)[:c.outside] {
			values[128+x] = 1
		}
		if got := decode(t, must.Get(oracle.NewTable(space, values)), Settings{Degree: 3}); got.Distance != c.distance || got.LowerBound != c.bound {
			t.Errorf("%+v: distance %d to %d", c, got.LowerBound, got.Distance)
		}
	}
}

// The table agrees with A more often than with any B + c, but e(f/7) correlates
// better with B, to which it is near in angle.
func TestDistanceIsNotCorrelation(t *testing.T) {
	space, r := field.MustSpace(7, 4), rng.New(3)
	a, b := must.Get(field.RandomPoly(space, 2, r)), must.Get(field.RandomPoly(space, 2, r))
	values := make([]uint8, 7*7*7*7)
	for i := range values {
		x := space.At(i)
		if values[i] = uint8(a.Eval(x)); r.IntN(10) >= 3 {
			values[i] = uint8(space.Mod(b.Eval(x) + r.IntN(3)))
		}
	}
	if got := decode(t, must.Get(oracle.NewTable(space, values)), Settings{Degree: 2}); !got.Poly.Equal(a) {
		t.Errorf("found %v, want %v", got.Poly, a)
	}
}

func TestSmallestTablesAndHighDegrees(t *testing.T) {
	for _, p := range []int{2, 3, 5} {
		for n := range 3 {
			previous := int64(math.MaxInt64)
			for _, degree := range []int{0, 1, 2, 3, 4, 5, 1 << 30} {
				got := decode(t, randomTable(p, n), Settings{Degree: degree, Exact: true})
				if !got.Optimal || got.Distance > previous || degree >= n*(p-1) && got.Distance != 0 {
					t.Errorf("F_%d^%d, degree %d: %+v after distance %d", p, n, degree, got, previous)
				}
				previous = got.Distance
			}
		}
	}
}

func TestSameResultOnAnyThreads(t *testing.T) {
	for _, table := range []*oracle.Table{randomTable(2, 9), randomTable(3, 4)} {
		s := Settings{Degree: 2, Exact: true, Seed: 4}
		one, many := must.Get(Decode(run.WithThreads(t.Context(), 1), table, s)), must.Get(Decode(run.WithThreads(t.Context(), 5), table, s))
		if !one.Optimal || !one.Poly.Equal(many.Poly) {
			t.Errorf("one thread gives %+v, and five %+v", one, many)
		}
	}
}

func TestCutShort(t *testing.T) {
	table := randomTable(2, 12)
	ctx, cancel := context.WithCancel(run.WithThreads(t.Context(), 1))
	defer cancel()
	got, err := Decode(ctx, table, Settings{Degree: 3, Exact: true, TimeLimit: 200 * time.Millisecond})
	if verify(t, table, 3, got); err != nil || got.Optimal {
		t.Errorf("at the time limit: optimal %t, error %v", got.Optimal, err)
	}

	ctx = run.WithProgress(ctx, func(p run.Progress) {
		if p.Stage == "exact search" {
			cancel()
		}
	})
	got, err = Decode(ctx, table, Settings{Degree: 2, Exact: true, TimeLimit: time.Hour})
	if verify(t, table, 2, got); !errors.Is(err, context.Canceled) || got.Optimal || got.LowerBound < 512 {
		t.Errorf("when cancelled: distance %d to %d, error %v", got.LowerBound, got.Distance, err)
	}
}

func TestRefusals(t *testing.T) {
	complexTable := must.Get(oracle.NewComplexTable(field.MustSpace(2, 1), []complex128{1, 1i}))
	for _, c := range []struct {
		table *oracle.Table
		s     Settings
		want  string
	}{
		{complexTable, Settings{Degree: 1}, "values in F_p"},
		{nil, Settings{Degree: 1}, "values in F_p"},
		{randomTable(2, 4), Settings{Degree: -1}, "negative"},
		{randomTable(3, 4), Settings{Degree: 4}, "at most 3"},
		{randomTable(2, 4), Settings{Effort: math.NaN()}, "effort"},
		{randomTable(2, 4), Settings{TimeLimit: -1}, "time limit"},
		{randomTable(101, 2), Settings{Degree: 5, Exact: true, Effort: 0.01}, "out of reach"},
	} {
		if _, err := Decode(t.Context(), c.table, c.s); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: error %v, want one with %q", c.s, err, c.want)
		}
	}
}

func TestALowerDegreeShowsThroughMoreNoise(t *testing.T) {
	for _, c := range []struct {
		p, n, degree int
		rate         float64
	}{{2, 16, 2, 0.42}, {3, 8, 2, 0.5}, {3, 7, 1, 0.53}, {5, 5, 2, 0.6}} {
		planted := must.Get(field.RandomPoly(field.MustSpace(c.p, c.n), c.degree, rng.New(1)))
		table := tabulate(must.Get(oracle.FromPoly(planted).Noisy(c.rate, 2)))
		if got := decode(t, table, Settings{Degree: 3, Effort: 0.25}); !got.Poly.Equal(planted) {
			t.Errorf("%+v: degree 3 gives distance %d, and misses the planted polynomial", c, got.Distance)
		}
	}
}
