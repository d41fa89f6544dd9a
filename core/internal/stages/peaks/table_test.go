package peaks

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

// Every path through a table, in any unit, gives the spectrum of the definition.
func TestTableMatchesDefinition(t *testing.T) {
	for _, c := range []struct {
		p, n       int
		unit, turn float64
	}{{2, 2, 1, 0}, {2, 5, 1e-20, 0}, {2, 4, 1e20, 7}, {3, 3, 1, 7}, {5, 1, 0.01, 7}} {
		g, coins := must.Get(packed.NewGroup(field.MustSpace(c.p, c.n), false)), packed.Toss(1)
		values := make([]complex128, len(g.Points))
		for i := range values {
			values[i] = cmplx.Rect(c.unit*(2*coins.Float()-1), c.turn*coins.Float())
		}
		table, f := newTable(g, values), func(x packed.Point) complex128 { return values[g.Index(x)] / complex(c.unit, 0) }
		for range 60 {
			a, b := g.Random(&coins), g.Random(&coins)
			got := map[packed.Point]float64{}
			for _, peak := range table.peaks(0, []packed.Point{a, b}) {
				got[peak.Frequency] = peak.Height / math.Pow(c.unit, 4)
			}
			for _, r := range g.Points {
				var sum complex128
				for _, x := range g.Points {
					sum += f(g.Add(x, g.Add(a, b))) * f(x) * cmplx.Conj(f(g.Add(x, a))*f(g.Add(x, b))) * Conjugate(g, r, x)
				}
				if want := cmplx.Abs(sum) / float64(len(values)); !(math.Abs(got[r]-want) < 1e-6) {
					t.Fatalf("%+v along %v, %v at %v: got %g, want %g", c, a, b, r, got[r], want)
				}
			}
		}
	}
}
