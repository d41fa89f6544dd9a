package field

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/internal/dev/must"
)

// naiveEval returns f(x) as a multiple of 1/(p·2^30), term by term.
func naiveEval(f *Poly, x Vector) int {
	sum, full := 0, f.space.p<<30
	for term := range f.Terms() {
		value := term.Num
		for _, v := range term.Vars {
			value = value * x.At(v) % term.Den
		}
		sum = (sum + value*(full/term.Den)) % full
	}
	return sum
}

func sparsePoly(s Space, count, degree, den int, r *rand.Rand) *Poly {
	list := make([]Term, count)
	for i := range list {
		list[i] = Term{Num: r.IntN(den), Den: den}
		for range r.IntN(degree + 1) {
			list[i].Vars = append(list[i].Vars, r.IntN(s.n))
		}
	}
	return must.Get(NewPoly(s, list...))
}

func samplePolys(r *rand.Rand) []*Poly {
	return []*Poly{
		ZeroPoly(Space{2, 1}), must.Get(RandomPoly(Space{2, 1}, 3, r)), must.Get(RandomPoly(Space{2, 7}, 7, r)),
		must.Get(RandomPoly(Space{2, 30}, 3, r)), must.Get(RandomPoly(Space{2, 70}, 2, r)), must.Get(RandomPoly(Space{2, 14}, 4, r)),
		must.Get(RandomPoly(Space{2, 200}, 1, r)), must.Get(RandomNonClassical(Space{2, 16}, 3, r)), must.Get(RandomNonClassical(Space{2, 6}, 5, r)),
		must.Get(RandomPoly(Space{3, 12}, 3, r)), must.Get(RandomPoly(Space{3, 3}, 6, r)), must.Get(RandomPoly(Space{5, 6}, 5, r)),
		must.Get(RandomPoly(Space{11, 9}, 3, r)), must.Get(RandomPoly(Space{251, 2}, 9, r)), must.Get(RandomPoly(Space{251, 10}, 2, r)),
		sparsePoly(Space{2, 130}, 200, 2, 2, r), sparsePoly(Space{2, 20}, 60, 2, 8, r), sparsePoly(Space{7, 40}, 30, 2, 7, r),
	}
}

func TestEvaluationMatchesTheNaiveTwin(t *testing.T) {
	r := testRand(5)
	wide := []*Poly{sparsePoly(Space{2, 1025}, 300, 6, 2, r), must.Get(RandomPoly(Space{2, 66}, 3, r))}
	for _, f := range append(samplePolys(r), wide...) {
		points, nums := RandomMatrix(f.space, 600, r), make([]uint32, 600)
		f.EvalPoints(nums, points)
		for i := 0; i < len(nums); i += 13 {
			if int(nums[i])*(f.space.p<<30/f.Den()) != naiveEval(f, points.Row(i)) || int(nums[i]) != f.Eval(points.Row(i)) {
				t.Fatalf("%v, degree %d: wrong at point %d", f.space, f.Degree(), i)
			}
		}
	}
}

func TestTablesRoundTrip(t *testing.T) {
	for _, f := range samplePolys(testRand(6)) {
		if !f.space.SizeAtMost(1 << 16) {
			continue
		}
		table := must.Get(f.Table())
		direct := make([]uint32, len(table))
		f.EvalPoints(direct, Whole(f.space).Points())
		if !slices.Equal(table, direct) || !must.Get(Interpolate(f.space, table, f.Den())).Equal(f) {
			t.Errorf("%v, degree %d", f.space, f.Degree())
		}
		if f.Den() == 2 && !must.Get(InterpolateBits(f.space, must.Get(f.Bits()))).Equal(f) {
			t.Errorf("%v: bits", f.space)
		}
	}
}

func TestKnownNormalForms(t *testing.T) {
	if got := must.Get(InterpolateBits(Space{2, 3}, []uint64{0x43})).String(); got != "x1*x2*x3 + x2 + x3 + 1" {
		t.Errorf("got %s", got)
	}
	if got := must.Get(Interpolate(Space{3, 2}, []uint32{1, 2, 0, 0, 2, 1, 1, 1, 1}, 3)).String(); got != "x1*x2 + x2^2 + x1 + x2 + 1" {
		t.Errorf("got %s", got)
	}
}

func TestRestrictionAndDerivativeAgreePointByPoint(t *testing.T) {
	r := testRand(7)
	for _, f := range samplePolys(r) {
		s, full := f.space, f.space.p<<30
		shift := Flat{s.Random(r), Identity(s)}
		for _, flat := range []Flat{RandomFlat(s, min(2, s.n), r), RandomFlat(s, s.n, r), shift, {s.Random(r), NewMatrix(s, 0)}} {
			g := must.Get(f.Restrict(t.Context(), flat))
			for range 8 {
				if y := g.space.Random(r); naiveEval(g, y) != naiveEval(f, flat.Point(y)) || g.Degree() > f.Degree() {
					t.Fatalf("%v, degree %d: wrong on a %v", s, f.Degree(), flat)
				}
			}
		}
		d := must.Get(f.Derivative(shift.Offset))
		for range 8 {
			if x := s.Random(r); (naiveEval(d, x)+naiveEval(f, x))%full != naiveEval(f, x.Add(shift.Offset)) || d.Degree() >= max(f.Degree(), 1) {
				t.Fatalf("%v, degree %d: wrong derivative", s, f.Degree())
			}
		}
	}
}

func TestArithmeticAgreesPointByPoint(t *testing.T) {
	r := testRand(8)
	for _, s := range []Space{{2, 9}, {3, 4}, {11, 3}} {
		f, g := must.Get(RandomPoly(s, 3, r)), must.Get(RandomPoly(s, 2, r))
		product, mix := must.Get(f.Mul(g)), f.Scale(-4).Add(g).Sub(f)
		for range 50 {
			x := s.Random(r)
			if product.Eval(x) != f.Eval(x)*g.Eval(x)%s.p || mix.Eval(x) != s.Mod(g.Eval(x)-5*f.Eval(x)) {
				t.Fatalf("%v: wrong at %v", s, x)
			}
		}
	}
	eighth := must.Get(ParsePoly("x1/8 + x1*x2", 2, 2))
	if got := eighth.Scale(4); eighth.Degree() != 3 || !got.IsClassical() || got.String() != "x1" {
		t.Errorf("4 times %v is %v", eighth, got)
	}
}

func TestTextAndJSONRoundTrip(t *testing.T) {
	for _, f := range samplePolys(testRand(9)) {
		for _, names := range []Names{{}, {"a_", true}} {
			if !must.Get(ParsePoly(f.WithNames(names).String(), f.space.p, f.space.n)).Equal(f) {
				t.Errorf("%v: text with %v", f.space, names)
			}
		}
		var g Poly
		if err := json.Unmarshal(must.Get(json.Marshal(f)), &g); err != nil || !g.Equal(f) {
			t.Errorf("%v: JSON: %v", f.space, err)
		}
	}
	const want = `{"p":2,"n":3,"degree":3,"terms":[{"vars":[1,2,3],"num":1,"den":2},{"vars":[1],"num":1,"den":8},{"vars":[],"num":1,"den":2}]}`
	if got := must.Get(json.Marshal(must.Get(ParsePoly("1 + x1/8 + x3x2x1", 2, 3)))); string(got) != want {
		t.Errorf("got %s", got)
	}
}

func TestParseForms(t *testing.T) {
	for _, c := range []struct {
		text string
		p    int
		want string
	}{
		{"x1x2 ⊕ x_{3}·x[1] + x2^2", 2, "x1*x2 + x1*x3 + x2"}, {"a0 a1 + a2", 2, "a0*a1 + a2"},
		{"-x1**3 − 2 x2 + 7", 3, "2*x1 + x2 + 1"}, {"(x1 + x2)^2 - x1(x1 - 1)", 5, "2*x1*x2 + x2^2 + x1"},
		{"(x1 + x2)/4 + 3/8*x1", 2, "5*x1/8 + x2/4"}, {"x1 + x1", 2, "0"}, {"x1^1000000000001/3", 3, "x1"},
	} {
		if got, err := ParsePoly(c.text, c.p, -1); err != nil || got.String() != c.want {
			t.Errorf("%q: got %v, %v; want %s", c.text, got, err, c.want)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for text, want := range map[string]string{
		"": "ends", "x1 +": "column 5", "x9": "n = 8", "x0 + x8": "count from 0", "x999999999": "not a variable", "x1 + y2": "named both",
		"x1/3": "power of two", "x1 ^ x2": "exponent", "x1^1": "XOR", "x1 2": "found '2'", "(x1/2)": "inside", "x1 +\n$": "line 2, column 1",
		strings.Repeat("(", 1e6): "nested", "x1/4 ⊕ x2/4": "fractions",
	} {
		if _, err := ParsePoly(text, 2, 8); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", text, err, want)
		}
	}
}

func TestHugeResultsAreRefused(t *testing.T) {
	r, s := testRand(10), Space{2, 64}
	if _, err := RandomPoly(Space{2, 5000}, 3, r); err == nil {
		t.Error("RandomPoly made 2e10 terms")
	}
	all := Term{Num: 1}
	for v := range 40 {
		all.Vars = append(all.Vars, v)
	}
	if _, err := must.Get(NewPoly(s, all)).Restrict(t.Context(), RandomFlat(s, 64, r)); err == nil {
		t.Error("Restrict expanded a product of 40 dense forms")
	}
}

func FuzzParsePoly(f *testing.F) {
	f.Add("x1*x2/4 + 3(x_3 - x[1])^2 + 1", true)
	f.Add("2 a0 a1**2 − a2", false)
	f.Fuzz(func(t *testing.T, text string, binary bool) {
		p := map[bool]int{true: 2, false: 5}[binary]
		if g, err := ParsePoly(text, p, -1); err == nil {
			if back, err := ParsePoly(g.String(), p, g.space.n); err != nil || !back.Equal(g) {
				t.Errorf("%q prints as %q, which reads as %v, %v", text, g, back, err)
			}
		}
	})
}

func FuzzPolyJSON(f *testing.F) {
	f.Add([]byte(`{"p":2,"n":3,"terms":[{"vars":[1,2],"num":3,"den":4}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		var g, back Poly
		if json.Unmarshal(data, &g) == nil && g.terms != nil {
			if err := json.Unmarshal(must.Get(g.MarshalJSON()), &back); err != nil || !back.Equal(&g) {
				t.Errorf("%s does not round-trip: %v", data, err)
			}
		}
	})
}

func BenchmarkEvalPoints(b *testing.B) {
	for _, s := range []Space{{2, 64}, {2, 256}, {3, 40}} {
		b.Run(s.String(), func(b *testing.B) {
			r := testRand(1)
			f, points, nums := must.Get(RandomPoly(s, 3, r)), RandomMatrix(s, 512, r), make([]uint32, 512)
			for b.Loop() {
				f.EvalPoints(nums, points)
			}
		})
	}
}

func TestRestrictRefusesAResultTooLargeToList(t *testing.T) {
	f := must.Get(ParsePoly("x1^50*x2^50*x3^50", 251, 6))
	if _, err := f.Restrict(t.Context(), RandomFlat(f.Space(), 4, rand.New(rand.NewPCG(1, 2)))); !errors.Is(err, errTooManyTerms) {
		t.Errorf("got %v", err)
	}
}
