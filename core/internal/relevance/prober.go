package relevance

import (
	"context"
	"math/cmplx"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/sample"
	"github.com/cubicgl/cubicgl/field"
)

// A prober asks f at pairs of points that differ in a block of variables.
type prober struct {
	f         *oracle.Oracle
	r         *rand.Rand
	unrelated tally   // of pairs of independent points
	largest   float64 // the largest modulus met
}

// A tally sums by how much f differs on pairs, each from 0 to 1.
type tally struct{ changes, pairs float64 }

func (t tally) mean() float64 { return t.changes / max(t.pairs, 1) }

type block struct {
	variables []int
	tally
}

// batchPoints bounds the points that are held at once.
const batchPoints = 1 << 13

// measure adds so many pairs to each block. The blocks share their first points.
func (p *prober) measure(ctx context.Context, blocks []block, pairs int) error {
	if int64(pairs*(len(blocks)+1)) > p.f.Remaining() {
		return oracle.ErrBudget
	}
	for each := max(2, batchPoints/(len(blocks)+1)); pairs > 0; pairs -= each {
		each = min(each, pairs)
		points := field.NewMatrix(p.f.Space(), each*(len(blocks)+1))
		first := sample.Points(p.f.Space(), each, p.r)
		for i := range points.Rows() {
			if points.Row(i).CopyFrom(first.Row(i % each)); i >= each {
				p.change(points.Row(i), blocks[i/each-1].variables)
			}
		}
		values := make([]complex128, points.Rows())
		if err := p.f.Phases(ctx, values, points); err != nil {
			return err
		}
		for _, z := range values {
			p.largest = max(p.largest, cmplx.Abs(z))
		}
		for i, z := range values {
			if i >= each {
				p.count(&blocks[i/each-1].tally, z, values[i%each])
			} else if i > 0 {
				p.count(&p.unrelated, z, values[i-1])
			}
		}
	}
	return nil
}

// change moves x at random in some variables. It always moves, as noise would
// not show otherwise.
func (p *prober) change(x field.Vector, variables []int) {
	for moved := false; !moved; {
		for _, v := range variables {
			step := p.r.IntN(x.Space().P())
			x.Set(v, x.At(v)+step)
			moved = moved || step != 0
		}
	}
}

func (p *prober) count(t *tally, a, b complex128) {
	const rounding = 1e-9
	switch distance := cmplx.Abs(a - b); {
	case distance <= rounding*p.largest:
	case p.f.IsField():
		t.changes++
	default:
		t.changes += distance * distance / (4 * p.largest * p.largest)
	}
	t.pairs++
}
