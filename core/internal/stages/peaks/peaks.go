// Package peaks finds the large Fourier coefficients of the many functions
// that a stage looks at: derivatives of f, and rows of a function on G × G.
//
// It is Goldreich-Levin in one pass. A transform on a random subspace sorts
// the frequencies into buckets, and the turn of a bucket's phase from one
// coset to the next gives a further coordinate. Unlike package fourier it
// does not repeat itself to reach a stated confidence: the stages above
// withstand a share of wrong answers, and call it thousands of times.
package peaks

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

const (
	// flatLimit bounds the points of one transform.
	flatLimit = 1 << 21
	// steps is the number of phases that one reading tells apart.
	steps = 5
	// peakRisk is how often a spectrum of pure noise may show a peak.
	peakRisk = 0.1
	// The median power of a Gaussian coefficient, over its variance along one axis.
	realMedian, complexMedian = 0.455, 2 * math.Ln2
)

// A Peak is a frequency r and the modulus of E f(x)·e(-r·x/p).
type Peak struct {
	Frequency packed.Point
	Height    float64
}

// A Source writes a function's values on offset + span(basis), in table order.
type Source func(ctx context.Context, dst []complex128, offset packed.Point, basis []packed.Point)

// Pointwise makes a Source of a function.
func Pointwise(g *packed.Group, f func(ctx context.Context, x packed.Point) complex128) Source {
	return func(ctx context.Context, dst []complex128, offset packed.Point, basis []packed.Point) {
		for i, x := range g.Flat(offset, basis) {
			dst[i] = f(ctx, x)
		}
	}
}

// A Search says what to look for.
type Search struct {
	Threshold float64
	// Centred leaves out the frequency 0.
	Centred bool
	// AboveNoise leaves out, of an exact spectrum, what would be no surprise
	// if all its coefficients were random.
	AboveNoise bool
	Coins      packed.Coins
}

// Find returns the peaks of at least the threshold. It is exact on a
// tabulated group; otherwise it makes O(n·p·log p·E|f|²/threshold²) queries.
func Find(ctx context.Context, g *packed.Group, f Source, s Search) []Peak {
	w := finder{g: g, f: f, Search: s}
	if g.Tabulated {
		return w.exact(ctx)
	}
	w.drawBasis()
	energy := w.energy(ctx)
	if 2*energy < s.Threshold*s.Threshold {
		return nil // by Parseval
	}
	// A phase must be read to within half a step, at four standard deviations.
	turn := max(1, float64(min(g.P, steps))/math.Pi)
	k := w.dimension(max(32, 16*turn*turn*energy/(s.Threshold*s.Threshold)))
	if math.Pow(float64(g.P), float64(g.N-k)) <= float64(g.N-k+3) {
		return w.exact(ctx)
	}
	return w.byCosets(ctx, k)
}

type finder struct {
	Search
	g     *packed.Group
	f     Source
	basis []packed.Point // of G
	dual  *packed.Span   // takes basis to the standard one
}

func (w *finder) drawBasis() {
	for w.dual = w.g.Span(); w.dual.Dim() < w.g.N; {
		if b := w.g.Random(&w.Coins); w.dual.Add(b, w.g.Unit(w.dual.Dim())) {
			w.basis = append(w.basis, b)
		}
	}
}

// dimension returns the least that holds so many points, or n.
func (w *finder) dimension(points float64) int {
	tooSmall, _ := dims.AtMost(w.g.P, w.g.N-1, int(min(math.Ceil(points), math.MaxInt32))-1)
	return tooSmall + 1
}

// spectrum returns the Fourier coefficients of f on a flat.
func (w *finder) spectrum(ctx context.Context, offset packed.Point, basis []packed.Point) []complex128 {
	lazy.Poll(ctx)
	if math.Pow(float64(w.g.P), float64(len(basis))) > flatLimit {
		lazy.Check(fmt.Errorf("the threshold %.3g is too low: it needs transforms of more than %d points", w.Threshold, flatLimit))
	}
	plan := lazy.Must(fourier.NewPlan(w.g.P, len(basis)))
	values := make([]complex128, plan.Len())
	w.f(ctx, values, offset, basis)
	plan.Forward(values)
	scale := complex(1/float64(len(values)), 0)
	for i := range values {
		values[i] *= scale
	}
	if w.Centred {
		values[0] = 0
	}
	return values
}

func (w *finder) energy(ctx context.Context) float64 {
	sum := 0.0
	for _, c := range w.spectrum(ctx, w.g.Random(&w.Coins), w.basis[:w.dimension(32)]) {
		sum += phasor.Energy(c)
	}
	return sum
}

func (w *finder) exact(ctx context.Context) []Peak {
	spectrum, points := w.spectrum(ctx, 0, w.g.Identity()), w.g.Points
	if points == nil {
		points = w.g.Flat(0, w.g.Identity())
	}
	if w.AboveNoise {
		w.Threshold = max(w.Threshold, w.noise(spectrum))
	}
	var found []Peak
	for i, c := range spectrum {
		if height := math.Sqrt(phasor.Energy(c)); height >= w.Threshold && height > 0 {
			found = append(found, Peak{points[i], height})
		}
	}
	return found
}

// noise returns the noiseHeight of Gaussian coefficients of the same median.
// They are real over F_2, and else complex.
func (w *finder) noise(spectrum []complex128) float64 {
	powers := make([]float64, len(spectrum))
	for i, c := range spectrum {
		powers[i] = phasor.Energy(c)
	}
	slices.Sort(powers)
	median := powers[(len(powers)-1)/2]
	if w.g.P == 2 {
		return noiseHeight(median/realMedian, len(powers), peakRisk)
	}
	return noiseHeight(median/complexMedian, len(powers), peakRisk)
}

// noiseHeight returns the height that none of so many random coefficients
// passes, but at the given risk. The variance is that along one axis.
func noiseHeight(variance float64, count int, risk float64) float64 {
	return math.Sqrt(2 * variance * chance.Needed(math.Log(float64(count)), risk))
}

// A bucket holds the frequencies that agree on the subspace.
type bucket struct {
	index  int
	digits packed.Point // the products of its heavy frequency with the basis
}

func (w *finder) byCosets(ctx context.Context, k int) []Peak {
	g, inner := w.g, w.basis[:k]
	first, second := g.Random(&w.Coins), g.Random(&w.Coins)
	a, b := w.spectrum(ctx, first, inner), w.spectrum(ctx, second, inner)
	var heavy []bucket
	for i, digits := range g.Flat(0, g.Identity()[:k]) {
		if phasor.Energy(a[i])+phasor.Energy(b[i]) >= w.Threshold*w.Threshold {
			heavy = append(heavy, bucket{i, digits})
		}
	}
	if heavy == nil {
		return nil
	}
	for j := k; j < g.N; j++ {
		// Each longer stride along the direction refines the turn of one step.
		turns := make([]float64, len(heavy))
		for stride := 1; stride == 1 || stride*steps < 4*g.P; stride *= 4 {
			next := w.spectrum(ctx, g.AddScaled(first, stride%g.P, w.basis[j]), inner)
			for i, h := range heavy {
				read := cmplx.Phase(next[h.index]*cmplx.Conj(a[h.index])) / (2 * math.Pi)
				turns[i] += math.Remainder(read-float64(stride)*turns[i], 1) / float64(stride)
			}
		}
		for i, turn := range turns {
			heavy[i].digits += packed.Point((int(math.Round(turn*float64(g.P)))+g.P)%g.P) * g.Unit(j)
		}
	}
	// A misread frequency does not predict the phase on other cosets.
	third := g.Random(&w.Coins)
	c, dual := w.spectrum(ctx, third, inner), w.dual.Linear()
	var found []Peak
	for _, h := range heavy {
		r := g.Dots(dual, h.digits)
		sum := a[h.index]*Conjugate(g, r, first) + b[h.index]*Conjugate(g, r, second) + c[h.index]*Conjugate(g, r, third)
		if height := cmplx.Abs(sum) / 3; height >= w.Threshold {
			found = append(found, Peak{r, height})
		}
	}
	return found
}

// Conjugate returns e(-r·x/p).
func Conjugate(g *packed.Group, r, x packed.Point) complex128 {
	return field.Root((g.P-g.Dot(r, x))%g.P, g.P)
}

// Top returns the first of the highest peaks, or one of height 0.
func Top(list []Peak) (top Peak) {
	for _, peak := range list {
		if peak.Height > top.Height {
			top = peak
		}
	}
	return top
}
