package grow

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/core/internal/decode/phase"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
)

// A window is a few independent linear forms. They cut the space into cells,
// and the residual's means on those cells are the inverse transform of its
// coefficients on their span.
type window struct {
	forms      []form
	fit, check []key // of the span, in table order
}

func emptyWindow() window { return window{fit: []key{0}, check: []key{0}} }

// with returns the window that has one more form. It may overwrite the tail of
// an earlier result.
func (w window) with(a form, p int) window {
	for i := range (p - 1) * len(w.fit) {
		w.fit, w.check = append(w.fit, add(w.fit[i], a.fit, p)), append(w.check, add(w.check[i], a.check, p))
	}
	w.forms = append(w.forms, a)
	return w
}

// cells returns the residual's mean on each cell, given the keys of a span.
func (s *spectrum) cells(span []key, dim int) ([]complex64, error) {
	plan, err := fourier.NewPlan(s.p, dim)
	if err != nil {
		return nil, err
	}
	means := make([]complex64, len(span))
	for i, k := range span {
		means[i] = s.at(k)
	}
	plan.Inverse64(means)
	return means, nil
}

// lead returns what adding a polynomial of a window's forms would gain, given
// the phase that it takes out of each cell.
func (s *spectrum) lead(means []complex64, undo []complex128) Lead {
	var sum complex128
	for i, z := range undo {
		sum += complex128(means[i]) * z
	}
	var change float64
	turn, n := direction(sum), float64(len(undo))
	for _, z := range undo {
		change += 2 - 2*real(z*turn)
	}
	gain := cmplx.Abs(sum)/n - s.mean
	if math.Abs(gain) <= rounding*math.Sqrt(s.power) {
		return Lead{}
	}
	return Lead{gain, s.variance() * change / n}
}

// leads returns the gains of a polynomial of a window's forms, on both samples.
func (c *climber) leads(w window, step *field.Poly) (fit, check Lead, err error) {
	nums, err := step.Table()
	if err != nil {
		return fit, check, err
	}
	undo, roots := make([]complex128, len(nums)), field.Roots(step.Den())
	for i, num := range nums {
		undo[i] = cmplx.Conj(roots[num])
	}
	fitted, err := c.fit.cells(w.fit, len(w.forms))
	if err != nil {
		return fit, check, err
	}
	checked, err := c.check.cells(w.check, len(w.forms))
	if err != nil {
		return fit, check, err
	}
	return c.fit.lead(fitted, undo), c.check.lead(checked, undo), nil
}

const (
	// A window has from minCells to maxCells cells.
	minCells = 1 << 3
	maxCells = 1 << 12
	// On a flat, a form outside a window falls on the window's span once in as
	// many times as there are points to a cell. A large coefficient that does so
	// on both samples would pass for a gain.
	pointsPerCell = 1 << 8
	// maxOptions bounds the forms among which a window is chosen.
	maxOptions = 64
)

// chooseWindow spans a window by forms that carry much of the residual's
// energy. It adds one form at a time, at random but favouring those whose coset
// of the span has most energy: the most energetic window need not gain anything.
func (c *climber) chooseWindow() window {
	p := c.fit.p
	least, _ := dims.AtMost(p, c.dict.variables(), minCells)
	cells := c.widest
	if c.check != c.fit {
		cells = min(cells, max(min(c.fit.size, c.check.size)/pointsPerCell, minCells))
	}
	most, _ := dims.AtMost(p, c.fit.on.Dim(), cells)
	dim := max(1, most-c.r.IntN(max(1, most-least+1)))
	options, greed := c.options(), float64(1+c.r.IntN(4))
	w, energies := emptyWindow(), make([]float64, len(options))
	for seen := 0; len(w.forms) < dim; {
		added, kept := w.fit[seen:], 0
		for i, a := range options {
			if energy, independent := c.fit.energy(a.fit, added); independent {
				options[kept], energies[kept] = a, energies[i]+energy-float64(len(added))*c.fit.variance()
				kept++
			}
		}
		c.spent += gatherCost * float64(len(options)*len(added))
		if options, energies, seen = options[:kept], energies[:kept], len(w.fit); kept == 0 {
			break
		}
		w = w.with(options[draw(energies, greed, c.r)], p)
	}
	return w
}

// options returns forms to span a window from: the peaks, and the features in
// them or in the polynomial.
func (c *climber) options() []form {
	options := slices.Clone(c.peaks)
	c.r.Shuffle(len(options), func(i, j int) { options[i], options[j] = options[j], options[i] })
	options = options[:min(len(options), c.r.IntN(maxOptions/2+1))]
	for _, i := range c.r.Perm(len(c.involved)) {
		if len(options) < maxOptions {
			options = append(options, c.dict.single[c.involved[i]])
		}
	}
	for range min(maxOptions-len(options), len(c.dict.single)) {
		options = append(options, c.dict.single[c.r.IntN(len(c.dict.single))])
	}
	return options
}

// draw returns an index, with probability in proportion to a power of its weight.
func draw(weights []float64, power float64, r *rand.Rand) int {
	chosen, total, most := r.IntN(len(weights)), 0.0, slices.Max(weights)
	for i, weight := range weights {
		if weight > 0 {
			share := math.Pow(weight/most, power)
			if total += share; r.Float64()*total < share {
				chosen = i
			}
		}
	}
	return chosen
}

const (
	// windowEffort is the decoders' effort on a window: many windows gain more than one long search.
	windowEffort = 0.02
	// inertia is added to each cell's mean, in standard errors. It keeps the
	// decoder from changing cells in which there is nothing to gain.
	inertia = 0.3
)

// decode returns the polynomial of a window's forms that best fits the means of
// its cells, or nil if there is nothing to gain.
func (c *climber) decode(ctx context.Context, w window) (*field.Poly, error) {
	means, err := c.fit.cells(w.fit, len(w.forms))
	if err != nil {
		return nil, err
	}
	space, noise := c.dict.space.WithDim(len(w.forms)), float32(math.Sqrt(c.fit.variance()*float64(len(means))))
	promising := false
	for i := range means {
		promising = promising || real(means[i]) < -noise || !c.isBinary()
		means[i] += complex(inertia*noise+float32(rounding*c.fit.mean), 0)
	}
	if !promising {
		return nil, nil
	}
	c.spent += decodeCost * float64(len(means))
	if !c.isBinary() {
		problem := phase.Problem{Space: space, Values: means, Degree: c.Degree, NonClassical: !c.Classical}
		fit, err := phase.Decode(ctx, problem, phase.Settings{Seed: c.r.Uint64(), Effort: windowEffort})
		return fit.Poly, err
	}
	soft := make([]float32, len(means))
	for i, z := range means {
		soft[i] = real(z)
	}
	fit, err := binary.Decode(ctx, soft, c.Degree, binary.Settings{Seed: c.r.Uint64(), Effort: windowEffort})
	if err != nil {
		return nil, err
	}
	return field.InterpolateBits(space, fit.Codeword)
}

// isBinary reports whether a step can only change signs.
func (c *climber) isBinary() bool { return c.fit.p == 2 && c.Classical }
