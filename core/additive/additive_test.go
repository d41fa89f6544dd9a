package additive_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/cubicgl/cubicgl/core/additive"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

var (
	ctx   = context.Background()
	large = []field.Space{field.MustSpace(2, 32), field.MustSpace(5, 10)}
)

// A planted is an affine map of which a share of the values is random.
type planted struct {
	field.Flat
	junk float64
	seed uint64
}

func plant(space field.Space, junk float64, seed uint64) planted {
	r := rng.New(seed)
	return planted{field.Flat{Offset: space.Random(r), Basis: field.RandomMatrix(space, space.N(), r)}, junk, seed}
}

func (p planted) at(x field.Vector) field.Vector {
	if r := rng.New(p.seed, x.Words()...); r.Float64() < p.junk {
		return x.Space().Random(r)
	}
	return p.Point(x)
}

func (p planted) is(t *additive.Affine) bool {
	return t.Linear().Equal(p.Basis.T()) && t.Offset().Equal(p.Offset)
}

func total(space field.Space, f func(field.Vector) field.Vector) *additive.Map {
	return must.Get(additive.NewMap(space, false, func(_ context.Context, x field.Vector) (field.Vector, bool, error) { return f(x), true, nil }))
}

func TestFindAffineMapWithHalfJunk(t *testing.T) {
	for _, space := range append(large, field.MustSpace(2, 7), field.MustSpace(3, 4)) {
		for seed := range uint64(3) {
			for _, bsg := range []*additive.BSGSettings{nil, {Seed: seed}} {
				p := plant(space, 0.5, seed)
				phi := total(space, p.at)
				fit, err := additive.FindAffineMap(ctx, phi, additive.FitSettings{BSG: bsg, Seed: seed})
				if err != nil || !p.is(fit) || math.Abs(fit.Report().Get("agreement")-0.5) > 0.2 {
					t.Fatalf("%v, seed %d, BSG %v: %v", space, seed, bsg != nil, err)
				}
				if most := int64(100 * space.N()); bsg == nil && phi.Queries() > most {
					t.Errorf("%v: %d queries, want at most %d", space, phi.Queries(), most)
				}
			}
		}
	}
}

func TestFindAffineMapIsBestOfAll(t *testing.T) {
	space := field.MustSpace(2, 4)
	for seed := range uint64(4) {
		p, best := plant(space, 0.45, seed), 0
		var table [16]int
		for i := range table {
			table[i] = p.at(space.At(i)).Index()
		}
		for matrix := range 1 << 16 {
			var offsets [16]int
			for x, y := range table {
				y ^= x&1*matrix ^ x>>1&1*matrix>>4 ^ x>>2&1*matrix>>8 ^ x>>3*matrix>>12
				offsets[y&15]++
				best = max(best, offsets[y&15])
			}
		}
		got := must.Get(additive.FindAffineMap(ctx, total(space, p.at), additive.FitSettings{Seed: seed})).Report().Get("agreement")
		if got != float64(best)/16 {
			t.Errorf("seed %d: agreement %g, but %d of 16 is possible", seed, got, best)
		}
	}
}

func TestFindAffineMapOnStructuredErrors(t *testing.T) {
	space := large[0]
	p, second, marks := plant(space, 0, 1), plant(space, 0, 2), plant(space, 0.3, 3)
	marked := func(x field.Vector) bool { return !marks.at(x).Equal(marks.Point(x)) }
	for name, wrong := range map[string]func(x field.Vector) field.Vector{
		"a second map":     second.at,
		"a constant shift": func(x field.Vector) field.Vector { return p.at(x).Add(space.Unit(5)) },
	} {
		phi := total(space, func(x field.Vector) field.Vector {
			if marked(x) {
				return wrong(x)
			}
			return p.at(x)
		})
		for seed := range uint64(6) {
			if !p.is(must.Get(additive.FindAffineMap(ctx, phi, additive.FitSettings{Seed: seed}))) {
				t.Errorf("seed %d: misled by %s", seed, name)
			}
		}
	}
}

func TestFindAffineMapFailsOnJunk(t *testing.T) {
	for _, bsg := range []*additive.BSGSettings{nil, {}} {
		_, err := additive.FindAffineMap(ctx, total(large[0], plant(large[0], 1, 1).at), additive.FitSettings{BSG: bsg, Restarts: 16})
		if _, ok := errors.AsType[*stage.Failure](err); !ok {
			t.Errorf("got %v, want a failure", err)
		}
	}
}

func TestBSGSeparatesJunk(t *testing.T) {
	for _, space := range large {
		p, r := plant(space, 0.5, 1), rng.New(2)
		good := func(x field.Vector) bool { return p.at(x).Equal(p.Point(x)) }
		test, u := must.Get(additive.NewBSG(ctx, total(space, p.at), additive.BSGSettings{Seed: 3})), space.Random(r)
		for !good(u) {
			u = space.Random(r)
		}
		for range 20 {
			if v := space.Random(r); must.Get(test.Test(ctx, u, v)) != good(v) || must.Get(test.Edge(ctx, u, v)) != good(v) {
				t.Errorf("%v: wrong at %v, which is good: %v", space, v, good(v))
			}
		}
	}
}

// TestBSGMatchesDefinition takes two subspaces and some stray points, so that
// each clause of the test turns some point away.
func TestBSGMatchesDefinition(t *testing.T) {
	space, s := field.MustSpace(2, 8), additive.BSGSettings{Rho: 0.2, Gamma: 0.1, Degree: 0.2, Common: 0.15, Strangers: 0.2}
	in := func(i int) bool { return i < 16 || i%16 == 0 || i%37 == 3 }
	var a []int
	for i := range 256 {
		if in(i) {
			a = append(a, i)
		}
	}
	share := func(of []int, test func(int) bool) float64 {
		count := 0.0
		for _, i := range of {
			if test(i) {
				count++
			}
		}
		return count / float64(len(of))
	}
	var popular [256]bool
	for sum := range popular {
		popular[sum] = share(a, func(i int) bool { return in(sum ^ i) }) >= s.Rho/2+s.Gamma
	}
	common := func(u, v int) float64 { return share(a, func(d int) bool { return popular[u^d] && popular[v^d] }) }
	set := must.Get(additive.NewMap(space, false, func(_ context.Context, x field.Vector) (field.Vector, bool, error) {
		return space.Zero(), in(x.Index()), nil
	}))
	test, outcomes := must.Get(additive.NewBSG(ctx, set, s)), map[[2]bool]int{}
	for _, u := range a {
		var friends []int
		for _, c := range a {
			if popular[u^c] && common(c, c) >= s.Degree {
				friends = append(friends, c)
			}
		}
		for _, v := range a {
			near := popular[u^v] && common(v, v) >= s.Degree
			want := near && share(friends, func(c int) bool { return common(v, c) <= s.Common }) <= s.Strangers
			if must.Get(test.Edge(ctx, space.At(u), space.At(v))) != popular[u^v] || must.Get(test.Test(ctx, space.At(u), space.At(v))) != want {
				t.Fatalf("wrong at %d, %d", u, v)
			}
			outcomes[[2]bool{near, want}]++
		}
	}
	if len(outcomes) != 3 {
		t.Errorf("the input does not reach every clause: %v", outcomes)
	}
}

func TestDerivativePeaksAreTheSecondDerivative(t *testing.T) {
	for _, space := range append(large, field.MustSpace(11, 5), field.MustSpace(61, 4), field.MustSpace(3, 4)) {
		r := rng.New(1)
		q := must.Get(field.RandomPoly(space, 2, r))
		phi := must.Get(additive.DerivativePeaks(ctx, must.Get(oracle.FromPoly(q).Noisy(0.05, 2)), stage.PeakSettings{Seed: 3}))
		for range 5 {
			a, x := space.Random(r), space.Random(r)
			peak, ok, _ := phi.At(ctx, a)
			if want := must.Get(must.Get(q.Derivative(a)).Derivative(x)).Eval(x); !ok || peak.Dot(x) != want {
				t.Errorf("%v: wrong at %v", space, a)
			}
		}
	}
}

func TestFindQuadraticUnderNoise(t *testing.T) {
	for _, space := range append(large, field.MustSpace(2, 8), field.MustSpace(3, 5), field.MustSpace(11, 3)) {
		q := must.Get(field.RandomPoly(space, 2, rng.New(1)))
		found, err := additive.FindQuadratic(ctx, must.Get(oracle.FromPoly(q).Noisy(0.1, 2)), additive.QuadraticSettings{})
		if want := 1 - 0.1*float64(space.P())/float64(space.P()-1); err != nil || !found.Poly.Equal(q) || math.Abs(found.Correlation-want) > 0.1 {
			t.Errorf("%v: correlation %g, %v", space, found.Correlation, err)
		}
	}
}

func TestFindQuadraticNonClassical(t *testing.T) {
	q := must.Get(field.RandomNonClassical(field.MustSpace(2, 20), 2, rng.New(1)))
	if found := must.Get(additive.FindQuadratic(ctx, oracle.FromPoly(q), additive.QuadraticSettings{})); !found.Poly.Equal(q) {
		t.Errorf("got %v", found.Poly)
	}
	found := must.Get(additive.FindQuadratic(ctx, oracle.FromPoly(q), additive.QuadraticSettings{Classical: true}))
	if !found.Poly.IsClassical() || math.Abs(found.Correlation-math.Sqrt(0.5)) > 0.05 {
		t.Errorf("classical: correlation %g", found.Correlation)
	}
}

// On a hyperplane every peak is tied, and a fit to random choices is not symmetric.
func TestFindQuadraticSymmetrises(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 8), field.MustSpace(3, 5), field.MustSpace(2, 11)} {
		q := must.Get(field.RandomPoly(space, 2, rng.New(1)))
		f := oracle.FromComplexFunc(space, func(x field.Vector) complex128 {
			if space.Mod(x.At(0)+x.At(3)) != 1 {
				return 0
			}
			return q.Phase(x)
		})
		found := must.Get(additive.FindQuadratic(ctx, f, additive.QuadraticSettings{PeakSettings: stage.PeakSettings{Pick: stage.Random}}))
		if math.Abs(found.Correlation-1/float64(space.P())) > 0.03 || found.Report.Get("skew_rank") == 0 {
			t.Errorf("%v: %v", space, found.Report)
		}
	}
}

func BenchmarkFindAffineMap(b *testing.B) {
	for _, space := range large {
		for _, bsg := range []*additive.BSGSettings{nil, {}} {
			b.Run(fmt.Sprintf("%v/BSG=%v", space, bsg != nil), func(b *testing.B) {
				var queries, exact, seed int64
				for ; b.Loop(); seed++ {
					p := plant(space, 0.5, uint64(seed))
					phi := total(space, p.at)
					if fit, err := additive.FindAffineMap(ctx, phi, additive.FitSettings{BSG: bsg, Seed: uint64(seed)}); err == nil && p.is(fit) {
						exact++
					}
					queries += phi.Queries()
				}
				b.ReportMetric(float64(queries)/float64(seed), "queries")
				b.ReportMetric(float64(exact)/float64(seed), "success")
			})
		}
	}
}
