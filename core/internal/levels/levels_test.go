package levels

import (
	"context"
	"fmt"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/isa"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// received returns a random polynomial on k variables, and its noisy table.
func received(degree, k int, flips float64) (*field.Poly, *oracle.Table) {
	sent := must.Get(field.RandomPoly(field.MustSpace(2, k), degree, rng.New(1)))
	return sent, must.Get(must.Get(oracle.FromPoly(sent).Noisy(flips, 2)).Tabulate(context.Background()))
}

func decode(table *oracle.Table, settings reedmuller.Settings) reedmuller.Result {
	return must.Get(reedmuller.Decode(run.WithThreads(context.Background(), 1), table, settings))
}

// A random word has no codeword that stands out, so the least difference between
// two levels would lead their searches to different ends.
func TestEveryLevelDecodesAlike(t *testing.T) {
	const random = 0.5
	for _, c := range []struct {
		k        int
		flips    float64
		settings reedmuller.Settings
	}{
		{12, 0.24, reedmuller.Settings{Degree: 3}},
		{9, random, reedmuller.Settings{Degree: 3, Effort: 0.2}},
		{11, random, reedmuller.Settings{Degree: 4, Effort: 0.05}},
		{15, random, reedmuller.Settings{Degree: 2, Effort: 0.02}},
		{8, random, reedmuller.Settings{Degree: 2, Exact: true}},
	} {
		t.Run(fmt.Sprintf("RM(%d,%d)", c.settings.Degree, c.k), func(t *testing.T) {
			var want *field.Poly
			for level := range isa.AsEachLevel {
				sent, table := received(c.settings.Degree, c.k, c.flips)
				got := decode(table, c.settings).Poly
				if c.flips != random {
					want = sent
				} else if level == isa.Go {
					want = got
				}
				if !got.Equal(want) {
					t.Errorf("%v decodes to another polynomial", level)
				}
			}
		})
	}
}
