package oracle

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
	"regexp"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// agrees checks o against want on a flat, asked whole and as a list.
func agrees(t *testing.T, name string, o *Oracle, k int, want func(field.Vector) complex128) {
	t.Helper()
	flat := field.RandomFlat(o.Space(), k, rng.New(9))
	points, before := flat.Points(), o.Queries()
	whole, listed := make([]complex128, points.Rows()), make([]complex128, points.Rows())
	if err := errors.Join(o.FlatPhases(t.Context(), whole, flat), o.Phases(t.Context(), listed, points)); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	for i := 0; i < len(whole); i += 1 + len(whole)/200 {
		if w := want(points.Row(i)); cmplx.Abs(whole[i]-w) > 1e-12 || whole[i] != listed[i] {
			t.Fatalf("%s on %v, point %d: %v on the flat, %v in a list, want %v", name, o.Space(), i, whole[i], listed[i], w)
		}
	}
	if got := o.Queries() - before; got != int64(2*len(whole)) {
		t.Errorf("%s: counted %d queries of %d", name, got, 2*len(whole))
	}
}

func TestCombinatorsMatchTheirDefinitions(t *testing.T) {
	for _, c := range []struct{ p, n, k int }{{2, 70, 11}, {5, 7, 5}} {
		s, r := field.MustSpace(c.p, c.n), rng.New(1)
		pf, pg := must.Get(field.RandomPoly(s, 2, r)), must.Get(field.RandomPoly(s, 2, r))
		f, g, a, flat := FromPoly(pf), FromPoly(pg), s.Random(r), field.RandomFlat(s, c.k+1, r)
		root := func(v int) complex128 { return field.Root(v, c.p) }
		half := must.Get(f.Scale(0.5i))
		type vec = field.Vector
		for name, twin := range map[string]struct {
			o    *Oracle
			want func(vec) complex128
		}{
			"poly":               {f, pf.Phase},
			"func":               {FromFunc(s, func(x vec) int { return -x.At(3) }), func(x vec) complex128 { return root(-x.At(3)) }},
			"cache":              {g.Cache(), pg.Phase},
			"sum":                {must.Get(Sum(f, g)), func(x vec) complex128 { return root(pf.Eval(x) + pg.Eval(x)) }},
			"product":            {must.Get(Product(f, g)), func(x vec) complex128 { return root(pf.Eval(x) * pg.Eval(x)) }},
			"complex sum":        {must.Get(Sum(half, g)), func(x vec) complex128 { return 0.5i*pf.Phase(x) + pg.Phase(x) }},
			"complex product":    {must.Get(Product(f.Complex(), g)), func(x vec) complex128 { return pf.Phase(x) * pg.Phase(x) }},
			"conjugate":          {f.Conjugate(), func(x vec) complex128 { return root(-pf.Eval(x)) }},
			"complex conjugate":  {half.Conjugate(), func(x vec) complex128 { return -0.5i * root(-pf.Eval(x)) }},
			"multiple":           {must.Get(f.Multiple(3)), func(x vec) complex128 { return root(3 * pf.Eval(x)) }},
			"derivative":         {must.Get(f.Derivative(a)), func(x vec) complex128 { return root(pf.Eval(x.Add(a)) - pf.Eval(x)) }},
			"complex derivative": {must.Get(half.Derivative(a)), func(x vec) complex128 { return root(pf.Eval(x.Add(a))-pf.Eval(x)) / 4 }},
			"restriction":        {must.Get(f.Restrict(flat)), func(y vec) complex128 { return pf.Phase(flat.Point(y)) }},
		} {
			agrees(t, name, twin.o, c.k, twin.want)
		}
	}
	eighths := must.Get(field.RandomNonClassical(field.MustSpace(2, 20), 3, rng.New(2)))
	agrees(t, "non-classical", FromPoly(eighths), 17, eighths.Phase)
}

func TestTabulateRoundTrips(t *testing.T) {
	for _, s := range []field.Space{field.MustSpace(2, 3), field.MustSpace(2, 21), field.MustSpace(3, 5)} {
		f := must.Get(field.RandomPoly(s, 3, rng.New(3)))
		table := must.Get(FromPoly(f).Tabulate(t.Context()))
		if !must.Get(table.Poly()).Equal(f) {
			t.Errorf("%v: the table is of another polynomial", s)
		}
		agrees(t, "table", FromTable(table), 3, f.Phase)
	}
}

func TestNoiseHasItsRateAndIsFixed(t *testing.T) {
	s := field.MustSpace(5, 7)
	noisy := must.Get(FromPoly(field.ZeroPoly(s)).Noisy(0.3, 4))
	table, counts := must.Get(noisy.Tabulate(t.Context())), make([]float64, 5)
	for _, v := range table.Values() {
		counts[v] += 1 / float64(table.Len())
	}
	for v, want := range []float64{0.7, 0.075, 0.075, 0.075, 0.075} {
		if math.Abs(counts[v]-want) > 0.006 {
			t.Errorf("value %d has share %v, want %v", v, counts[v], want)
		}
	}
	agrees(t, "noise", noisy, 4, func(x field.Vector) complex128 { return table.Phase(x.Index()) })
	if _, err := noisy.Noisy(math.NaN(), 1); err == nil {
		t.Error("a rate of NaN was taken")
	}
}

func TestBudgetsCachesAndCancellation(t *testing.T) {
	s := field.MustSpace(2, 30)
	base := Random(s, 1)
	limited := base.Limit(100)
	twice := must.Get(limited.Derivative(s.Unit(0)))
	points, dst := field.RandomMatrix(s, 40, rng.New(1)), make([]uint8, 40)
	if err := twice.Values(t.Context(), dst, points); err != nil || base.Queries() != 80 || twice.Remaining() != 10 {
		t.Errorf("%v after %d queries, with %d left", err, base.Queries(), twice.Remaining())
	}
	if err := twice.Values(t.Context(), dst, points); !errors.Is(err, ErrBudget) || base.Queries() != 80 || twice.Queries() != 40 {
		t.Errorf("%v after %d and %d queries", err, base.Queries(), twice.Queries())
	}
	cached := base.Cache()
	for range 2 {
		if err := cached.Values(t.Context(), dst, points); err != nil || base.Queries() != 120 {
			t.Errorf("%v; the cache made %d queries, want 40", err, base.Queries()-80)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := base.Values(ctx, dst, points); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestBadValuesNameTheirPlace(t *testing.T) {
	s := field.MustSpace(3, 2)
	big := FromComplexFunc(s, func(x field.Vector) complex128 { return complex(float64(x.At(1)), 0) })
	_, tooBig := big.Tabulate(t.Context())
	_, short := NewTable(s, make([]uint8, 8))
	_, outside := NewTable(s, []uint8{0, 0, 0, 3, 0, 0, 0, 0, 0})
	_, huge := Random(field.MustSpace(2, 60), 1).Tabulate(t.Context())
	for want, err := range map[string]error{"x = 02": tooBig, "9 entries, not 8": short, "entry 3": outside, "limit": huge} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRemainingCountsEveryPathToALimit(t *testing.T) {
	s := field.MustSpace(2, 30)
	limited := Random(s, 1).Limit(100)
	thrice := must.Get(Sum(limited, must.Get(limited.Derivative(s.Unit(0))))).Limit(50)
	if left := thrice.Remaining(); left != 33 {
		t.Fatalf("%d left, want 33", left)
	}
	if err := thrice.Values(t.Context(), make([]uint8, 33), field.NewMatrix(s, 33)); err != nil || thrice.Remaining() != 0 {
		t.Errorf("%v, with %d left", err, thrice.Remaining())
	}
}

func TestCountsDoNotDependOnThreads(t *testing.T) {
	s := field.MustSpace(2, 13)
	points, dst := field.RandomMatrix(s, 8<<12+1, rng.New(1)), make([]uint8, 8<<12+1)
	distinct := map[int]bool{}
	for i := range dst {
		distinct[points.Row(i).Index()] = true
	}
	ctx := run.WithThreads(t.Context(), 16)
	for range 20 {
		base := Random(s, 1)
		if err := base.Cache().Values(ctx, dst, points); err != nil || base.Queries() != int64(len(distinct)) {
			t.Fatalf("%v; the cache asked %d points, want %d", err, base.Queries(), len(distinct))
		}
		// The last piece of this batch, a single point, would fit the budget.
		base = Random(s, 1)
		err := base.Limit(7<<12+1).Conjugate().Values(ctx, dst, points)
		if !errors.Is(err, ErrBudget) || base.Queries() != 7<<12 {
			t.Fatalf("%v after %d queries, want %d", err, base.Queries(), 7<<12)
		}
	}
}

func TestRestrictionOfALargeSpaceAsksInPieces(t *testing.T) {
	s, largest := field.MustSpace(2, 1<<16), 0
	first := must.Get(New(Func{Space: s, Values: func(_ context.Context, dst []uint8, points field.Points) error {
		largest = max(largest, len(dst))
		for i := range dst {
			dst[i] = uint8(points.Row(i).At(0))
		}
		return nil
	}}))
	line := must.Get(first.Restrict(field.Flat{Offset: s.Zero(), Basis: must.Get(field.MatrixOf(s, s.Unit(0)))}))
	points, dst := field.RandomMatrix(line.Space(), 1000, rng.New(1)), make([]uint8, 1000)
	if err := line.Values(t.Context(), dst, points); err != nil || largest > first.pieceSize(1000) {
		t.Errorf("%v, in batches of %d points", err, largest)
	}
	for i, v := range dst {
		if int(v) != points.Row(i).At(0) {
			t.Fatalf("answer %d is wrong", i)
		}
	}
}

func FuzzParseInteger(f *testing.F) {
	for _, text := range []string{"-123456789012345678901234567890", "+7.00", "1.5", "-", "0x1"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, ok := parseInteger([]byte(text), 251)
		if ok != regexp.MustCompile(`^[-+]?\d+(\.0*)?$`).MatchString(text) {
			t.Fatalf("%q: accepted is %v", text, ok)
		}
		whole, _, _ := strings.Cut(text, ".")
		if want, _ := new(big.Int).SetString(whole, 10); ok && (want.Mod(want, big.NewInt(251)).Int64()-int64(got))%251 != 0 {
			t.Errorf("%q: got %d, want %v modulo 251", text, got, want)
		}
	})
}
