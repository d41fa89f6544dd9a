package peaks

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// lowestThreshold is where a search that lowers its threshold gives up.
	lowestThreshold = 0.04
	// freshPoints is the size of a sample that measures a correlation.
	freshPoints = 4096
	// TableLimit is the most points of a function that is read whole.
	TableLimit = 1 << 18
)

// A Function is the function f that a stage examines. On a small space it is
// read once, and each spectrum is one exact transform.
type Function struct {
	G      *packed.Group
	Oracle *oracle.Oracle

	table *table // may be nil
}

// Load prepares f. It reads a small space, and a larger one if the budget has
// room for that.
func Load(ctx context.Context, f *oracle.Oracle, sampled bool) *Function {
	g := lazy.Must(packed.NewGroup(f.Space(), sampled))
	if sampled || g.Points == nil && !g.Space.SizeAtMost(int(min(TableLimit, f.Remaining()))) {
		return &Function{G: g, Oracle: f}
	}
	size, _ := g.Space.Size()
	values := make([]complex128, size)
	lazy.Check(f.FlatPhases(ctx, values, field.Whole(g.Space)))
	return &Function{G: g, table: newTable(g, values)}
}

// Exact reports whether spectra and means are sums over a table.
func (f *Function) Exact() bool { return f.table != nil }

// Unit returns about the largest modulus of a table, and else 1.
func (f *Function) Unit() float64 {
	if f.Exact() {
		return f.table.unit
	}
	return 1
}

// Times returns f·e(-q).
func (f *Function) Times(q *field.Poly) *Function {
	if !f.Exact() {
		return &Function{G: f.G, Oracle: lazy.Must(oracle.Product(f.Oracle.Complex(), oracle.FromPoly(q).Conjugate().Complex()))}
	}
	values, roots := make([]complex128, len(f.table.values)), field.Roots(q.Den())
	for i, numerator := range lazy.Must(q.Table()) {
		values[i] = complex128(f.table.values[i]) * complex(f.Unit(), 0) * cmplx.Conj(roots[numerator])
	}
	return &Function{G: f.G, table: newTable(f.G, values)}
}

// Spectrum returns the peaks of the derivative of f along at most two shifts.
func (f *Function) Spectrum(ctx context.Context, threshold float64, coins packed.Coins, shifts ...packed.Point) []Peak {
	if f.Exact() {
		return f.table.peaks(threshold, shifts)
	}
	return Find(ctx, f.G, f.source(shifts), Search{Threshold: threshold, Coins: coins})
}

func (f *Function) source(shifts []packed.Point) Source {
	o := f.Oracle
	for _, a := range shifts {
		o = lazy.Must(o.Derivative(f.G.Vector(a)))
	}
	return func(ctx context.Context, dst []complex128, offset packed.Point, basis []packed.Point) {
		lazy.Check(o.FlatPhases(ctx, dst, field.Flat{Offset: f.G.Vector(offset), Basis: f.G.Rows(basis)}))
	}
}

// Top returns the highest peak of f, unless it is below floor or too low to
// find by sampling.
func (f *Function) Top(ctx context.Context, floor float64, coins *packed.Coins) (Peak, bool) {
	for threshold := 0.5; ; threshold /= 2 {
		last := f.Exact() || threshold <= max(floor, lowestThreshold)
		if f.Exact() {
			threshold = floor
		}
		if list := f.Spectrum(ctx, threshold, packed.Toss(coins.Next())); list != nil {
			return Top(list), Top(list).Height >= floor
		}
		if last {
			return Peak{}, false
		}
	}
}

// Measure returns q with the constant term that brings the mean of f·e(-q)
// nearest to the positive reals, and the modulus of that mean.
func (f *Function) Measure(ctx context.Context, q *field.Poly, coins *packed.Coins) stage.Phase {
	q = q.Sub(lazy.Must(field.NewPoly(q.Space(), field.Term{Num: q.Eval(q.Space().Zero()), Den: q.Den()})))
	mean, den := f.Times(q).mean(ctx, coins), f.G.P
	if !q.IsClassical() {
		den = 1 << q.Degree()
	}
	constant := lazy.Must(field.NewPoly(q.Space(), field.Term{Num: phasor.NearestRoot(mean, den), Den: den}))
	unit := f.Unit() // in which tables are held, in single precision
	return stage.Phase{Poly: q.Add(constant), Correlation: math.Round(cmplx.Abs(mean)/unit*1e6) / 1e6 * unit, Exact: f.Exact()}
}

func (f *Function) mean(ctx context.Context, coins *packed.Coins) complex128 {
	var sum complex128
	if f.Exact() {
		for _, v := range f.table.values {
			sum += complex128(v)
		}
		return sum * complex(f.Unit()/float64(len(f.table.values)), 0)
	}
	points, values := make([]packed.Point, freshPoints), make([]complex128, freshPoints)
	for i := range points {
		points[i] = f.G.Random(coins)
	}
	lazy.Check(f.Oracle.Phases(ctx, values, f.G.Rows(points)))
	for _, v := range values {
		sum += v
	}
	return sum / freshPoints
}
