package sbox

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/fourier"
)

// spectrum returns, by input mask, the Walsh values of a component.
//
// For odd p they are complex, and it returns their rounded moduli. Rounding may
// hide one that is not zero, but never all of its Galois conjugates, whose product
// is an integer. Those lie at multiples of the two masks, so of the same weights.
func (c *coordinates) spectrum(ctx context.Context, mask int) ([]int32, error) {
	table, err := c.component(mask)
	if err != nil {
		return nil, err
	}
	if c.inputs.P() == 2 {
		return fourier.Walsh(ctx, table)
	}
	coefficients, err := fourier.Transform(ctx, table)
	moduli := make([]int32, len(coefficients))
	for i, z := range coefficients {
		moduli[i] = int32(math.Round(cmplx.Abs(z) * float64(len(moduli))))
	}
	return moduli, err
}

// spectrumSeconds models the time to make and read one spectrum.
func (b Box) spectrumSeconds() float64 {
	perEntry := 2e-9
	if p := b.Inputs.P(); p > 2 {
		perEntry = 1e-9 * float64(30+5*b.Outputs+p*b.Inputs.N())
	}
	return 1e-6 + perEntry*float64(len(b.Entries))
}

// A correlation sums up the spectrum of one component.
type correlation struct {
	peak     int32 // the greatest modulus
	biased   bool  // the value at the input mask 0 is not zero
	lightest int   // the least weight of another input mask whose value is not zero, or n+1
}

func correlationOf(spectrum []int32, weights []uint8, n int) correlation {
	peak, lightest := max(spectrum[0], -spectrum[0]), uint8(n+1)
	for a := 1; a < len(spectrum); a++ {
		peak = max(peak, spectrum[a], -spectrum[a])
		if weights[a] < lightest && spectrum[a] != 0 {
			lightest = weights[a]
		}
	}
	return correlation{peak, spectrum[0] != 0, int(lightest)}
}

// scanSpectra finds the correlation immunity, the linear branch number and, over
// F_2, the nonlinearity of order 1.
func (pr *profiler) scanSpectra(ctx context.Context) error {
	p, n, size := digits(pr.inputs.P()), pr.inputs.N(), len(pr.box.Entries)
	reason := pr.tooCostly((pr.box.masks()-1)*pr.box.spectrumSeconds(), figureSeconds)
	if omit(reason, &pr.CorrelationImmunity, &pr.LinearBranchNumber) {
		pr.Nonlinearities[0].Omitted = reason
		return nil
	}
	weights := make([]uint8, size)
	for a := range weights {
		weights[a] = uint8(p.weight(uint64(a)))
	}
	visit := func(mask int) (correlation, error) {
		spectrum, err := pr.spectrum(ctx, mask)
		if err != nil {
			return correlation{}, err
		}
		return correlationOf(spectrum, weights, n), nil
	}
	peak, immunity, branch := 0, n, math.MaxInt
	err := scan(ctx, "spectra", int(pr.box.masks()), shared(visit), func(mask int, c correlation) {
		peak, immunity = max(peak, int(c.peak)), min(immunity, c.lightest-1)
		if c.biased {
			c.lightest = 0
		}
		branch = min(branch, c.lightest+p.weight(uint64(mask))) // by Parseval's identity some value is not zero
	})
	if err != nil {
		return err
	}
	pr.CorrelationImmunity = Figure{Value: immunity}
	if pr.box.Outputs > 1 {
		pr.LinearBranchNumber = Figure{Value: branch}
	}
	if distance := (size - peak) / 2; p == 2 {
		pr.Nonlinearities[0] = Nonlinearity{Order: 1, Distance: distance, LowerBound: distance}
	}
	return nil
}
