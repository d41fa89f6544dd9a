package peaks

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/fourier"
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
)

// A Function is the function f that a stage examines. On a small space it is
// read once, and each spectrum is one exact transform.
type Function struct {
	G      *packed.Group
	Oracle *oracle.Oracle

	plan *fourier.Plan // nil unless there is a table
	// table holds f, and first holds its derivative along shift.
	table, first, scratch []complex64
	shift                 packed.Point
}

// Load prepares f.
func Load(ctx context.Context, f *oracle.Oracle, sampled bool) *Function {
	g := lazy.Must(packed.NewGroup(f.Space(), sampled))
	if sampled || g.Points == nil {
		return &Function{G: g, Oracle: f}
	}
	values := make([]complex128, len(g.Points))
	lazy.Check(f.FlatPhases(ctx, values, field.Whole(g.Space)))
	return tabulated(g, values)
}

func tabulated(g *packed.Group, values []complex128) *Function {
	f := &Function{G: g, plan: lazy.Must(fourier.NewPlan(g.P, g.N))}
	f.table, f.first, f.scratch = make([]complex64, len(values)), make([]complex64, len(values)), make([]complex64, len(values))
	for i, v := range values {
		f.table[i] = complex64(v)
	}
	f.derive(f.first, f.table, 0)
	return f
}

// Exact reports whether spectra and means are sums over a table.
func (f *Function) Exact() bool { return f.plan != nil }

// Times returns f·e(-q).
func (f *Function) Times(q *field.Poly) *Function {
	if !f.Exact() {
		return &Function{G: f.G, Oracle: lazy.Must(oracle.Product(f.Oracle.Complex(), oracle.FromPoly(q).Conjugate().Complex()))}
	}
	values, roots := make([]complex128, len(f.table)), field.Roots(q.Den())
	for i, numerator := range lazy.Must(q.Table()) {
		values[i] = complex128(f.table[i]) * cmplx.Conj(roots[numerator])
	}
	return tabulated(f.G, values)
}

func (f *Function) derive(dst, src []complex64, a packed.Point) {
	g := f.G
	for i, x := range g.Points {
		u, v := src[g.Index(g.Add(x, a))], src[i]
		dst[i] = complex(real(u)*real(v)+imag(u)*imag(v), imag(u)*real(v)-real(u)*imag(v))
	}
}

// Spectrum returns the peaks of the derivative of f along at most two shifts,
// in table order. Calls with the same first shift share work.
func (f *Function) Spectrum(ctx context.Context, threshold float64, coins packed.Coins, shifts ...packed.Point) []Peak {
	if !f.Exact() {
		return Find(ctx, f.G, f.source(shifts), Search{Threshold: threshold, Coins: coins})
	}
	switch len(shifts) {
	case 0:
		copy(f.scratch, f.table)
	case 1:
		f.derive(f.scratch, f.table, shifts[0])
	default:
		if shifts[0] != f.shift {
			f.shift = shifts[0]
			f.derive(f.first, f.table, f.shift)
		}
		f.derive(f.scratch, f.first, shifts[1])
	}
	f.plan.Forward64(f.scratch)
	size := float64(len(f.scratch))
	least := float32(max(threshold*threshold*size*size*(1-1e-5), 1e-30))
	var found []Peak
	for i, c := range f.scratch {
		if power := real(c)*real(c) + imag(c)*imag(c); power >= least {
			found = append(found, Peak{f.G.Points[i], math.Sqrt(float64(power)) / size})
		}
	}
	return found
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
	// Tables are held in single precision.
	return stage.Phase{Poly: q.Add(constant), Correlation: math.Round(cmplx.Abs(mean)*1e6) / 1e6, Exact: f.Exact()}
}

func (f *Function) mean(ctx context.Context, coins *packed.Coins) complex128 {
	var sum complex128
	if f.Exact() {
		for _, v := range f.table {
			sum += complex128(v)
		}
		return sum / complex(float64(len(f.table)), 0)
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

// A Chooser gives the chosen peak of each derivative of one order.
type Chooser struct {
	stage.PeakSettings
	f *Function
}

// Chooser checks the settings, and sets an automatic threshold from
// derivatives of the given order. It is 0 if none of them has a peak.
func (f *Function) Chooser(ctx context.Context, order int, s stage.PeakSettings) Chooser {
	if s.Pick < stage.Largest || s.Pick > stage.Weighted {
		lazy.Check(fmt.Errorf("unknown rule %d to pick a peak", s.Pick))
	}
	if s.Threshold = lazy.Setting("threshold", s.Threshold, 0, 1); s.Threshold == 0 {
		share := 0.5
		if !f.Exact() { // too low a threshold only lets in junk, but sampling pays for it
			share = 0.7
		}
		s.Threshold = share * f.usualPeak(ctx, order, packed.Toss(packed.Salt(s.Seed, "threshold")))
	}
	return Chooser{s, f}
}

// usualPeak returns the height that a tenth of the derivatives reach.
func (f *Function) usualPeak(ctx context.Context, order int, coins packed.Coins) float64 {
	heights, threshold := make([]float64, 24), 0.4
	if f.Exact() {
		heights, threshold = make([]float64, 200), 0
	}
	for shifts := make([]packed.Point, order); ; threshold /= 2 {
		for i := range heights {
			lazy.Poll(ctx)
			f.drawShifts(shifts, &coins)
			heights[i] = Top(f.Spectrum(ctx, threshold, packed.Toss(coins.Next()), shifts...)).Height
		}
		slices.Sort(heights)
		if usual := heights[len(heights)*9/10]; usual > 0 || threshold < 2*lowestThreshold {
			return min(cmp.Or(usual, heights[len(heights)-1]), 1)
		}
	}
}

// drawShifts draws directions that are independent if the space has room:
// along dependent ones every function has a peak.
func (f *Function) drawShifts(shifts []packed.Point, coins *packed.Coins) {
	span := f.G.Span()
	for i := range shifts {
		for shifts[i] = f.G.NonZero(coins); span.Dim() < f.G.N && !span.Add(shifts[i], 0); {
			shifts[i] = f.G.NonZero(coins)
		}
	}
}

// Choose returns the chosen peak of the derivative along the shifts, if it has one.
func (c Chooser) Choose(ctx context.Context, shifts ...packed.Point) lazy.Value {
	coins := packed.Toss(c.Seed, shifts...)
	list := c.f.Spectrum(ctx, c.Threshold, packed.Toss(coins.Next()), shifts...)
	tie := 0.8 * Top(list).Height // equal, to within the error of sampling
	if c.f.Exact() {
		tie = 0.999 * Top(list).Height
	}
	var chosen lazy.Value
	total := 0.0
	for _, peak := range list {
		weight := peak.Height * peak.Height
		if c.Pick != stage.Weighted && peak.Height < tie {
			continue
		}
		if c.Pick == stage.Largest {
			return lazy.Some(peak.Frequency)
		}
		if total += weight; coins.Float()*total < weight {
			chosen = lazy.Some(peak.Frequency)
		}
	}
	return chosen
}
