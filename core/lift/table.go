package lift

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/core/internal/grow"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// maxSeedPoints bounds a seed, and maxComplexPoints one that is not of bits. A
	// seed of bits may go on to binary.MaxFaintVars where a smaller one showed nothing.
	maxSeedPoints    = 1 << binary.MaxVars
	maxComplexPoints = 1 << 24
	// slabPoints bounds a batch, and so the memory that growing a table takes.
	slabPoints = 1 << 20
)

// seedTable holds a function on the first dim coordinates of a frame. Growing
// it reuses every query.
type seedTable struct {
	f     *oracle.Oracle
	frame field.Flat
	dim   int // -1 while it is empty
	size  int
	// It holds bits over F_2, values over another field, and else phases.
	bits   []uint64
	values []uint8
	phases []complex128
	cached *grow.Sample
}

func newSeedTable(f *oracle.Oracle, frame field.Flat) *seedTable {
	return &seedTable{f: f, frame: frame, dim: -1}
}

// wholeTable returns the seed table that holds all of f, in its own coordinates.
func wholeTable(f *oracle.Oracle, table *oracle.Table) *seedTable {
	t := &seedTable{f: f, frame: field.Whole(f.Space()), dim: f.Space().N(), size: table.Len(), bits: table.Bits()}
	if table.IsField() && t.bits == nil {
		t.values = table.Values()
	} else if !table.IsField() {
		t.phases = table.Phases()
	}
	return t
}

// maxSampleDim bounds a table on which candidates are compared and grown, each
// of which takes several transforms of its size.
func maxSampleDim(f *oracle.Oracle) int {
	if f.IsField() && f.Space().P() == 2 {
		return dimAtMost(f.Space(), maxSeedPoints/4)
	}
	return dimAtMost(f.Space(), maxPhaseTable(f.Space())/4)
}

// sample returns the table as a sample, or nil if it is too large.
func (t *seedTable) sample() *grow.Sample {
	if t.dim > maxSampleDim(t.f) {
		return nil
	}
	if t.cached == nil || t.cached.Len() != t.len() {
		t.cached = grow.NewSample(t.frame.Part(t.dim, 0), t.bits, t.values, t.phases)
	}
	return t.cached
}

func (t *seedTable) len() int { return t.size }

// stage names the decoding of the table, for a report of progress.
func (t *seedTable) stage() string { return fmt.Sprintf("decoding a seed of dimension %d", t.dim) }

func (t *seedTable) space() field.Space { return t.f.Space().WithDim(t.dim) }

func (t *seedTable) isBits() bool { return t.f.IsField() && t.f.Space().P() == 2 }

// maxDim returns the largest dimension that the table may have.
func (t *seedTable) maxDim() int {
	if t.isBits() {
		return dimAtMost(t.f.Space(), maxSeedPoints)
	}
	return dimAtMost(t.f.Space(), maxPhaseTable(t.f.Space()))
}

// maxPhaseTable returns the most phases to decode at once. Over a large field
// it is less, since a transform takes p steps an entry and a variable.
func maxPhaseTable(s field.Space) float64 { return float64(min(maxComplexPoints, 1<<27/s.P())) }

// dimAtMost returns the largest k <= n with p^k <= points.
func dimAtMost(s field.Space, points float64) int {
	k, _ := dims.AtMost(s.P(), s.N(), int(min(points, 1<<62)))
	return k
}

// dimAtLeast returns the least k with p^k >= points, or n if that is less.
func dimAtLeast(s field.Space, points float64) int {
	return min(s.N(), dimAtMost(s, math.Ceil(points)-1)+1)
}

// sizeAt returns p^k, which the caller knows to be small.
func sizeAt(s field.Space, k int) int {
	size, _ := s.WithDim(k).Size()
	return size
}

// afford refuses a batch up front unless all of it fits the budget, so that the
// count of queries never depends on which of its pieces ran first.
func afford(f *oracle.Oracle, points int) error {
	if int64(points) > f.Remaining() {
		return oracle.ErrBudget
	}
	return nil
}

// grow queries the points that the table needs to reach dimension k.
func (t *seedTable) grow(ctx context.Context, k int) error {
	s := t.f.Space()
	if k <= t.dim {
		return nil
	}
	total := sizeAt(s, k)
	if err := afford(t.f, total-t.len()); err != nil {
		return err
	}
	switch {
	case t.isBits():
		t.bits = append(make([]uint64, 0, (total+63)/64), t.bits...)
	case t.f.IsField():
		t.values = slices.Grow(t.values, total-t.len())
	default:
		t.phases = slices.Grow(t.phases, total-t.len())
	}
	for t.len() < total {
		slabDim := min(k, dimAtMost(s, slabPoints))
		if t.len() > 0 {
			slabDim = min(slabDim, t.dim)
		}
		size := sizeAt(s, slabDim)
		if err := t.append(ctx, t.frame.Part(slabDim, t.len()/size), size); err != nil {
			return err
		}
		t.size += size
		t.dim = dimAtMost(s, float64(t.len()))
		if total > slabPoints {
			run.Report(ctx, run.Progress{Stage: "querying a seed", Done: int64(t.len()), Total: int64(total)})
		}
	}
	return nil
}

func (t *seedTable) append(ctx context.Context, slab field.Flat, size int) error {
	if t.isBits() {
		values := make([]uint8, size)
		err := t.f.FlatValues(ctx, values, slab)
		packed, failure := oracle.NewTable(slab.Domain(), values)
		if err = cmp.Or(err, failure); err != nil {
			return err
		}
		if filled := t.len() % 64; filled > 0 {
			t.bits[0] |= packed.Bits()[0] << filled // a slab is no longer than the table
		} else {
			t.bits = append(t.bits, packed.Bits()...)
		}
		return nil
	}
	if t.f.IsField() {
		t.values = t.values[:len(t.values)+size]
		return t.f.FlatValues(ctx, t.values[len(t.values)-size:], slab)
	}
	t.phases = t.phases[:len(t.phases)+size]
	return t.f.FlatPhases(ctx, t.phases[len(t.phases)-size:], slab)
}

// turned returns the phases of multiplier·f on the first k coordinates, times turn.
func (t *seedTable) turned(k, multiplier int, turn complex128) []complex64 {
	p, out := t.f.Space().P(), make([]complex64, sizeAt(t.f.Space(), k))
	if !t.f.IsField() {
		for i := range out {
			out[i] = complex64(t.phases[i] * turn)
		}
		return out
	}
	roots := make([]complex64, p)
	for v := range roots {
		roots[v] = complex64(field.Root(v*multiplier, p) * turn)
	}
	for i := range out {
		if t.isBits() {
			out[i] = roots[t.bits[i/64]>>(i%64)&1]
		} else {
			out[i] = roots[t.values[i]]
		}
	}
	return out
}

// power returns the mean of |f|^2 over the table.
func (t *seedTable) power() float64 {
	if t.f.IsField() {
		return 1
	}
	return meanSquare(t.phases)
}

func meanSquare[T complex64 | complex128](values []T) float64 {
	sum := 0.0
	for _, z := range values {
		sum += phasor.Energy(complex128(z))
	}
	return sum / float64(len(values))
}

// leadingValues returns poly's numerators where all but the first k coordinates are 0.
func leadingValues(poly *field.Poly, k int) ([]uint32, int, error) {
	leading, err := poly.Restrict(context.Background(), field.Whole(poly.Space()).Part(k, 0))
	if err != nil {
		return nil, 0, err
	}
	nums, err := leading.Table()
	return nums, leading.Den(), err
}

// measure describes the seed that poly makes with multiplier·f, from as much of
// the table as gives a precise picture.
func (t *seedTable) measure(poly *field.Poly, multiplier int) (seed, error) {
	k := min(t.dim, dimAtLeast(t.f.Space(), slabPoints))
	nums, den, err := leadingValues(poly, k)
	if err != nil {
		return seed{}, err
	}
	residual, roots := t.turned(k, multiplier, 1), field.Roots(den)
	for i, num := range nums {
		residual[i] *= complex64(cmplx.Conj(roots[num]))
	}
	return seed{poly: poly, degree: max(1, poly.Degree()), multiplier: multiplier, residual: residual, signal: newSignal(residual, t.f.Space().P())}, nil
}
