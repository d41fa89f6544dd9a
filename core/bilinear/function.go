package bilinear

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// A Function is a function from G × G to the unit disc: the paper's approx-f.
type Function struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	g      *packed.Group
	at     func(ctx context.Context, x, y point) complex128
	tables *tables
}

// tables hold a tabulated function and its convolutions.
type tables struct {
	values   [][]complex128 // [x][y]
	vertical [][]complex128 // [h][x]: the mean over y of f(x,y)·conj f(x,y+h)
	box      [][]complex128 // [h][w]
}

func newFunction(from lazy.Base, at func(ctx context.Context, x, y point) complex128) *Function {
	return &Function{Base: lazy.Derive(from), g: lazy.Group(from), at: at}
}

// NewFunction returns the function f, which is asked once about each point.
// With sampled, it is never tabulated.
func NewFunction(space field.Space, sampled bool, f func(ctx context.Context, x, y field.Vector) (complex128, error)) (*Function, error) {
	g, err := packed.NewGroup(space, sampled)
	if err != nil {
		return nil, err
	}
	memo := lazy.NewRecord(g, func(ctx context.Context, x, y point) complex128 {
		u, v := g.Vector(x), g.Vector(y)
		z := lazy.Must(f(ctx, u, v))
		if err := oracle.CheckComplex(z); err != nil {
			lazy.Check(fmt.Errorf("at (%v, %v): %w", u, v, err))
		}
		return z
	})
	return newFunction(lazy.NewBase(g, &memo.Count), memo.At), nil
}

// At returns the value at (x, y).
func (f *Function) At(ctx context.Context, x, y field.Vector) (complex128, error) {
	return ask(ctx, f.g, f.at, x, y)
}

// Mean returns the mean value: exact if f is tabulated, and else over about
// the given number of points (automatic: 1024).
func (f *Function) Mean(ctx context.Context, samples int, seed uint64) (mean complex128, err error) {
	defer lazy.Catch(&err)
	side, count := side(lazy.Setting("samples", samples, 1024, lazy.Most)), 0.0
	for x, y := range newPool(f.g, seed).grid(side, side) {
		mean, count = mean+f.at(ctx, x, y), count+1
	}
	return mean / complex(count, 0), nil
}

// side returns the least whole number whose square is at least count.
func side(count int) int { return int(math.Ceil(math.Sqrt(float64(count)))) }

// tabulate returns the tables of f, making them in O(N² log N) steps for N = p^n.
func (f *Function) tabulate(ctx context.Context) *tables {
	if f.tables != nil {
		return f.tables
	}
	points, plan := f.g.Points, lazy.Must(fourier.NewPlan(f.g.P, f.g.N))
	t := &tables{square(len(points)), square(len(points)), square(len(points))}
	for j, y := range points {
		lazy.Poll(ctx)
		for i, x := range points {
			t.values[i][j] = f.at(ctx, x, y)
		}
	}
	column := make([]complex128, len(points))
	for i := range points {
		correlate(plan, column, t.values[i])
		for h, v := range column {
			t.vertical[h][i] = v
		}
	}
	for h := range points {
		correlate(plan, t.box[h], t.vertical[h])
	}
	f.tables = t
	return t
}

func square(size int) [][]complex128 {
	rows := make([][]complex128, size)
	for i := range rows {
		rows[i] = make([]complex128, size)
	}
	return rows
}

// correlate sets dst(h) to the mean of src(y)·conj src(y+h). What is only
// rounding error becomes 0, so that a support stays exact.
func correlate(plan *fourier.Plan, dst, src []complex128) {
	copy(dst, src)
	plan.Forward(dst)
	scale := 1 / float64(len(dst)*len(dst))
	for i, c := range dst {
		dst[i] = complex(scale*phasor.Energy(c), 0)
	}
	plan.Forward(dst)
	dust := 1e-12 * real(dst[0])
	clean := func(v float64) float64 {
		if math.Abs(v) <= dust {
			return 0
		}
		return v
	}
	for i, c := range dst {
		dst[i] = complex(clean(real(c)), clean(imag(c)))
	}
}

// BoxSettings control an estimate over parallelograms.
type BoxSettings struct {
	// Samples is the number of parallelograms (automatic: 256, or fewer once 32
	// have a product other than 0). Each pair of rows serves 16 of them. A
	// tabulated function is summed exactly.
	Samples int
	Seed    uint64
}

// Box returns the mixed convolution of f: at (w, h), the mean over vertical
// parallelograms of the product of f at the corners, the middle two
// conjugated. Of the indicator of A' it is the paper's μ.
func Box(ctx context.Context, f *Function, s BoxSettings) (box *Function, err error) {
	defer lazy.Catch(&err)
	box = f.box(s.Samples, s.Seed)
	before, mean, count := f.Queries(), 0.0, 0.0
	pool := newPool(f.g, s.Seed)
	for w, h := range pool.across(pool.someHeights(4), 4) {
		mean, count = mean+real(box.at(ctx, w, h)), count+1
	}
	lazy.Note(&box.Base, "box", before, lazy.Figure("mean", mean/count))
	return box, nil
}

func (f *Function) box(samples int, seed uint64) *Function {
	g, pool := f.g, newPool(f.g, seed)
	most, enough := lazy.Setting("samples", samples, 256, lazy.Most), cmp.Or(samples, 32)
	if g.Tabulated {
		return newFunction(f.Base, func(ctx context.Context, w, h point) complex128 {
			return f.tabulate(ctx).box[g.Index(h)][g.Index(w)]
		})
	}
	return newFunction(f.Base, lazy.NewMemo(g, func(ctx context.Context, w, h point) complex128 {
		var sum complex128
		var y, y2 point
		coins := packed.Toss(pool.columns, w, h)
		count := 0
		for hits := 0; count < most && hits < enough; count++ {
			if count%16 == 0 {
				lazy.Poll(ctx)
				y, y2 = pool.pair(1, count/16, 0)
			}
			x := g.Random(&coins)
			if left := f.edge(ctx, x, y, h); left != 0 {
				if product := left * cmplx.Conj(f.edge(ctx, g.Add(x, w), y2, h)); product != 0 {
					sum, hits = sum+product, hits+1
				}
			}
		}
		return sum / complex(float64(count), 0)
	}).At)
}

// edge returns f(x,y)·conj f(x,y+h).
func (f *Function) edge(ctx context.Context, x, y, h point) complex128 {
	foot := f.at(ctx, x, y)
	if foot == 0 {
		return 0
	}
	return foot * cmplx.Conj(f.at(ctx, x, f.g.Add(y, h)))
}

// BoxProduct returns the mean of box f times the conjugate of box g: the
// paper's sq-brac. For g = f it is [f]⁸. If f is sampled, it takes 64 points
// of two independent estimates.
func BoxProduct(ctx context.Context, f, g *Function, s BoxSettings) (product complex128, err error) {
	defer lazy.Catch(&err)
	lazy.Check(f.g.Same(g.Space()))
	pool, count := newPool(f.g, s.Seed), 0.0
	left, right := f.box(s.Samples, s.Seed), g.box(s.Samples, packed.Salt(s.Seed, "second"))
	for w, h := range pool.grid(8, 8) {
		product, count = product+left.at(ctx, w, h)*cmplx.Conj(right.at(ctx, w, h)), count+1
	}
	return product / complex(count, 0), nil
}
