package lift

import (
	"fmt"
	"testing"
	"time"

	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
)

// measureSeeds runs a search on one seed after another, and reports the share
// that succeed, the queries, and the slowest run.
func measureSeeds(b *testing.B, search func(seed uint64) (Result, bool)) {
	b.ReportAllocs()
	var runs, successes, queries, most, slowest float64
	for b.Loop() {
		start := time.Now()
		r, ok := search(uint64(runs))
		if runs++; ok {
			successes++
		}
		queries, most = queries+float64(r.Queries), max(most, float64(r.Queries))
		slowest = max(slowest, time.Since(start).Seconds())
	}
	b.ReportMetric(successes/runs, "success")
	b.ReportMetric(queries/runs, "queries/op")
	b.ReportMetric(most, "max-queries")
	b.ReportMetric(slowest, "max-s")
}

func BenchmarkDecode(b *testing.B) {
	for _, c := range []testfn.Planted{
		planted(2, 64, 3, 0.25), planted(2, 128, 3, 0.2), planted(2, 128, 2, 0.45), planted(2, 1024, 1, 0.48),
		planted(3, 24, 3, 0.3), planted(5, 12, 3, 0.3), planted(11, 8, 3, 0.3), planted(2, 32, 4, 0.1),
	} {
		b.Run(c.String(), func(b *testing.B) {
			measureSeeds(b, func(seed uint64) (Result, bool) {
				f := must.Get(c.New(seed))
				r := must.Get(Decode(b.Context(), f.Oracle, Settings{Degree: c.Degree, Seed: seed}))
				return r, r.Status == Found && r.Poly.Equal(f.Reference)
			})
		})
	}
}

func BenchmarkFindStructured(b *testing.B) {
	for _, c := range []struct {
		family string
		p, n   int
		least  float64
	}{
		{"majority", 2, 40, 0.48}, {"product", 2, 40, 0.48}, {"half", 2, 40, 0.48}, {"half", 3, 16, 0.31}, {"quadric", 2, 40, 0.48},
		{"quadric", 3, 14, 0.31}, {"s4", 2, 40, 0.68}, {"s4-noisy", 2, 40, 0.54}, {"eighth", 2, 40, 0.78},
	} {
		b.Run(fmt.Sprintf("%s,p=%d,n=%d", c.family, c.p, c.n), func(b *testing.B) {
			least := 1.0
			measureSeeds(b, func(seed uint64) (Result, bool) {
				r := must.Get(Find(b.Context(), must.Get(testfn.New(c.family, c.p, c.n, seed)).Oracle, Settings{Degree: 3, Seed: seed}))
				least = min(least, r.Correlation)
				return r, r.Correlation >= c.least
			})
			b.ReportMetric(least, "min-correlation")
		})
	}
}
