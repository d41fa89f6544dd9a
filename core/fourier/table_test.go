package fourier

import (
	"math/cmplx"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestTablesMatchTheDefinition(t *testing.T) {
	for _, pn := range smallSpaces {
		s := field.MustSpace(pn[0], pn[1])
		for _, table := range []*oracle.Table{randomComplexTable(s, 2), must.Get(oracle.Random(s, 3).Tabulate(t.Context()))} {
			all := byDefinition(table)
			moduli := make([]float64, len(all))
			for i, v := range all {
				moduli[i] = cmplx.Abs(v)
			}
			slices.Sort(moduli)
			// The threshold is one of the values, which must itself be listed.
			threshold := min(1, moduli[len(moduli)/2])
			want := len(moduli) - slices.IndexFunc(moduli, func(m float64) bool { return m > threshold-1e-12 })
			got := must.Get(Spectrum(t.Context(), oracle.FromTable(table), threshold, Settings{}))
			if len(got.Coefficients) != want || got.Status != Exact || got.Queries != int64(len(all)) {
				t.Fatalf("%v: %d coefficients, want %d; %s after %d queries", s, len(got.Coefficients), want, got.Status, got.Queries)
			}
			for i, c := range append(got.Coefficients, must.Get(Largest(t.Context(), table))) {
				rank := len(moduli) - 1 - i%want
				if cmplx.Abs(c.Value-all[c.Frequency.Index()]) > 1e-13 || cmplx.Abs(c.Value) < moduli[rank]-1e-13 {
					t.Fatalf("%v: coefficient %d is %v, want %v of modulus %v", s, i, c, all[c.Frequency.Index()], moduli[rank])
				}
			}
		}
	}
}

func TestWalshValuesOfMajority(t *testing.T) {
	s := field.MustSpace(2, 3)
	got := must.Get(Walsh(t.Context(), must.Get(oracle.NewBitTable(s, []uint64{0xe8}))))
	if want := []int32{0, 4, 4, 0, 4, 0, 0, -4}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := Walsh(t.Context(), randomComplexTable(s, 1)); err == nil {
		t.Error("a complex table was given Walsh values")
	}
}

func BenchmarkLargest28(b *testing.B) {
	r, words := rng.New(1), make([]uint64, 1<<22)
	for i := range words {
		words[i] = r.Uint64()
	}
	table := must.Get(oracle.NewBitTable(field.MustSpace(2, 28), words))
	b.ReportAllocs()
	for b.Loop() {
		must.Get(Largest(b.Context(), table))
	}
}
