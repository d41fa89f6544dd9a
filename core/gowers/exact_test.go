package gowers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// known has the powers of the U^2, U^3 and U^4 norms; bit i of hex is f(i).
var known = []struct {
	name   string
	n      int
	hex    string
	powers [3]string
}{
	{"Tr(x^-1)", 4, "953c", [3]string{"5/32", "11/32", "1"}},
	{"Tr(x^-1)", 5, "37f210ea", [3]string{"1/16", "23/128", "197/512"}},
	{"Tr(x^-1)", 7, "49f9ec811ab2c7d17870369b2355e556", [3]string{"1/64", "1541/32768", "28099/262144"}},
	{"Tr(x^-1)", 8, "fc0fffee0e1be67ccafeca109420aed4cab1fc1148c725459a1cd15790b231e8", [3]string{"65/8192", "3077/131072", "226879/4194304"}},
	{"Tr(x^7)", 8, "d5b9dfbc862629869da4f1c758529194732cbaea462a2a49f7fda7a25492a168", [3]string{"107/8192", "191/8192", "1"}},
	{"Kasami Tr(x^57)", 7, "1ad86fb6cab6d94ebb3d52a96d00e202", [3]string{"1/64", "211/4096", "947/8192"}},
	{"Tr(x^15)", 6, "81b4360c94191a54", [3]string{"23/512", "221/2048", "473/2048"}},
	{"Tr(x^15)", 7, "bf8e091f6cecbc27eda7c83cf4008b02", [3]string{"1/64", "29/512", "3473/32768"}},
	{"Gold Tr(x^3)", 7, "66a5995a5569aa96a566a56696aa96aa", [3]string{"1/64", "1", "1"}},
	{"x1x2x3+x4x5x6", 6, "7f80808080808080", [3]string{"121/1024", "121/1024", "1"}},
	{"x1x2x3x4x5x6", 6, "8000000000000000", [3]string{"14431/16384", "101777/131072", "319223/524288"}},
	{"S_4", 4, "8000", [3]string{"151/256", "197/512", "197/512"}},
	{"S_4", 6, "fee8e880e8808000", [3]string{"79/1024", "631/4096", "1577/8192"}},
	{"S_4", 7, "fffefee8fee8e880fee8e880e8808000", [3]string{"79/1024", "631/4096", "1577/8192"}},
}

func hexTable(n int, hex string) *oracle.Table {
	number, _ := new(big.Int).SetString(hex, 16)
	values := make([]uint8, 1<<n)
	for i := range values {
		values[i] = uint8(number.Bit(i))
	}
	return must.Get(oracle.NewTable(field.MustSpace(2, n), values))
}

func TestKnownNorms(t *testing.T) {
	for _, c := range known {
		for i, want := range c.powers {
			got := must.Get(Norm(t.Context(), oracle.FromTable(hexTable(c.n, c.hex)), i+2, Settings{}))
			if power, _ := got.Fraction.Float64(); got.Fraction.RatString() != want || got.Power != power || got.Status != Exact {
				t.Errorf("%s, n = %d: got %+v, want %s", c.name, c.n, got, want)
			}
		}
	}
}

// byDefinition takes k derivatives in every direction.
func byDefinition(t *oracle.Table, k int) float64 {
	s, size := t.Space(), t.Len()
	sums := make([]int, size*size)
	for i := range sums {
		sums[i] = s.At(i / size).Add(s.At(i % size)).Index()
	}
	var average func(f []complex128, k int) complex128
	average = func(f []complex128, k int) (sum complex128) {
		derived := make([]complex128, size)
		for h := range size {
			for x := range size {
				derived[x] = f[sums[h*size+x]] * cmplx.Conj(f[x])
				if k == 1 {
					sum += scaled(derived[x], 1/float64(size))
				}
			}
			if k > 1 {
				sum += average(derived, k-1)
			}
		}
		return scaled(sum, 1/float64(size))
	}
	return real(average(t.Phases(), k))
}

func randomComplexTable(s field.Space, seed uint64) *oracle.Table {
	size, _ := s.Size()
	r, values := rng.New(seed), make([]complex128, size)
	for i := range values {
		values[i] = cmplx.Rect(0.5+r.Float64()/2, 3*r.Float64())
	}
	return must.Get(oracle.NewComplexTable(s, values))
}

func randomTable(s field.Space, seed uint64) *oracle.Table {
	return must.Get(oracle.Random(s, seed).Tabulate(context.Background()))
}

func TestExactMatchesTheDefinition(t *testing.T) {
	for _, c := range [][3]int{{2, 0, 3}, {2, 1, 4}, {2, 2, 6}, {2, 3, 5}, {2, 4, 4}, {3, 0, 3}, {3, 1, 7}, {3, 2, 5}, {3, 3, 3}, {5, 2, 3}, {7, 1, 5}, {17, 1, 4}} {
		s := field.MustSpace(c[0], c[1])
		for k := 1; k <= c[2]; k++ {
			for _, table := range []*oracle.Table{randomTable(s, uint64(k)), randomComplexTable(s, uint64(k))} {
				got, want := must.Get(Norm(t.Context(), oracle.FromTable(table), k, Settings{})), byDefinition(table, k)
				if math.Abs(got.Power-want) > 1e-11*want+1e-15 || math.Abs(raise(got.Norm, k)-want) > 1e-11 || got.Queries != int64(table.Len()) {
					t.Errorf("%v: got %+v, want %v", s, got, want)
				}
			}
		}
	}
}

// A turned table has the same norms, but goes the way of complex values.
func TestBitsAgreeWithPhases(t *testing.T) {
	for _, c := range [][2]int{{10, 3}, {7, 4}, {6, 5}, {5, 5}, {6, 6}} {
		f := oracle.FromTable(randomTable(field.MustSpace(2, c[0]), 1))
		got := must.Get(Norm(t.Context(), f.Complex(), c[1], Settings{}))
		want := must.Get(Norm(t.Context(), must.Get(f.Scale(1i)), c[1], Settings{}))
		if got.Fraction == nil || want.Fraction != nil || math.Abs(got.Power-want.Power) > 1e-12 {
			t.Errorf("n = %d: %+v, but %+v", c[0], got, want)
		}
	}
}

func TestPolynomialPhasesHaveNormOne(t *testing.T) {
	for _, pn := range [][2]int{{2, 13}, {3, 5}, {5, 3}} {
		f := oracle.FromPoly(must.Get(field.RandomPoly(field.MustSpace(pn[0], pn[1]), 2, rng.New(1))))
		if got := must.Get(Norm(t.Context(), f, 3, Settings{})); got.Norm != 1 || got.Status != Exact {
			t.Errorf("%v: %+v", pn, got)
		}
	}
}

func TestTinyValuesKeepTheirNorm(t *testing.T) {
	f := oracle.FromTable(randomTable(field.MustSpace(3, 2), 1))
	want := must.Get(Norm(t.Context(), f, 4, Settings{})).Norm
	for _, scale := range []float64{0, 1e-40} {
		if got := must.Get(Norm(t.Context(), must.Get(f.Scale(complex(scale, 0))), 4, Settings{})); !(math.Abs(got.Norm-want*scale) <= 1e-12*scale) {
			t.Errorf("got %+v, want %v", got, want*scale)
		}
	}
}

func TestOutOfReach(t *testing.T) {
	f := oracle.FromTable(randomTable(field.MustSpace(2, 16), 1))
	if _, err := Norm(t.Context(), f, 6, Settings{Method: Exhaustive}); err == nil || f.Queries() != 0 {
		t.Errorf("got %v after %d queries", err, f.Queries())
	}
	if got := must.Get(Norm(t.Context(), f, 6, Settings{MaxQueries: 1 << 16})); got.Status == Exact || got.Fraction != nil {
		t.Errorf("got %+v", got)
	}
}

func TestNormStopsWhenCancelled(t *testing.T) {
	s := field.MustSpace(2, 10)
	for _, f := range []*oracle.Oracle{oracle.FromTable(randomTable(s, 1)), oracle.FromTable(randomComplexTable(s, 1)), oracle.Random(s.WithDim(40), 1)} {
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := Norm(run.WithProgress(ctx, func(run.Progress) { cancel() }), f, 3, Settings{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: got %v", f, err)
		}
		cancel()
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	f := oracle.Random(field.MustSpace(2, 40), 1)
	for _, k := range []int{-1, 0, MaxK + 1, math.MaxInt} {
		if _, err := Norm(t.Context(), f, k, Settings{}); err == nil {
			t.Errorf("k = %d was accepted", k)
		}
	}
	for _, s := range []Settings{{MaxQueries: -1}, {MaxQueries: 7}, {Confidence: 1}, {Precision: math.NaN()}, {Method: 9}, {Method: Exhaustive}} {
		if _, err := Norm(t.Context(), f, 3, s); err == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
}

func BenchmarkExact(b *testing.B) {
	for _, c := range []struct {
		p, n, k int
		table   func(field.Space, uint64) *oracle.Table
		values  string
	}{
		{2, 16, 3, randomTable, "field"}, {2, 12, 4, randomTable, "field"}, {2, 10, 5, randomTable, "field"},
		{2, 14, 3, randomComplexTable, "complex"}, {3, 9, 3, randomTable, "field"}, {5, 4, 4, randomTable, "field"},
	} {
		b.Run(fmt.Sprintf("p=%d/n=%d/k=%d/%s", c.p, c.n, c.k, c.values), func(b *testing.B) {
			f := oracle.FromTable(c.table(field.MustSpace(c.p, c.n), 1))
			for b.Loop() {
				must.Get(Norm(b.Context(), f, c.k, Settings{Method: Exhaustive}))
			}
		})
	}
}
