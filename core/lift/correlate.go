package lift

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// DefaultSamples is the number of points that Correlate asks unless told otherwise.
const DefaultSamples = 1 << 20

// correlateStream keeps the points apart from those of a search with the same seed.
const correlateStream = 0x636f7272

// Correlate measures how well a given polynomial fits f: exactly if f is a table
// or MaxQueries covers its domain, and else on MaxQueries random points, by
// default DefaultSamples. Of the settings it reads only that, Seed and Confidence.
//
// The polynomial keeps its constant, so Mean is negative and Agreement low for
// the complement of a good fit. Agreement, and Distance if Exact, are set if f
// has values in F_p and the polynomial is classical. Significant says that the
// correlation is not 0.
func Correlate(ctx context.Context, f *oracle.Oracle, poly *field.Poly, s Settings) (Result, error) {
	space := f.Space()
	if poly.Space() != space {
		return Result{}, fmt.Errorf("the polynomial is on %v, but the function is on %v", poly.Space(), space)
	}
	s, err := Settings{Degree: 1, Seed: s.Seed, MaxQueries: s.MaxQueries, Confidence: s.Confidence}.check(space.WithDim(1))
	if err != nil {
		return Result{}, err
	}
	samples := cmp.Or(s.MaxQueries, DefaultSamples)
	if table := f.Table(); table != nil && s.MaxQueries == 0 {
		samples = int64(table.Len())
	}
	f = f.Limit(samples)
	r := Result{Status: Found, Poly: poly, Exact: space.SizeAtMost(int(f.Remaining()))}
	var t *tally
	if r.Exact {
		t, err = tallyWhole(ctx, f, poly)
	} else if t, err = newTally(f, poly); err == nil {
		err = t.sampleUpTo(ctx, max(1, int(f.Remaining())), rng.New(s.Seed, correlateStream))
	}
	if r.Queries = f.Queries(); err != nil {
		return Result{Queries: r.Queries}, err
	}
	r.Mean, r.Correlation = t.moments.Mean(), t.correlation(f.Bound())
	if r.Interval = [2]float64{r.Correlation, r.Correlation}; !r.Exact {
		r.Interval, _ = t.bounds(f.Bound(), 1-s.Confidence)
	}
	r.Significant = r.Interval[0] > 0
	if slices.Max(t.counts) > 0 {
		r.Agreement = float64(t.counts[0]) / float64(t.moments.N)
		if r.Exact {
			r.Distance = int64(t.moments.N - t.counts[0])
		}
	}
	return r, nil
}
