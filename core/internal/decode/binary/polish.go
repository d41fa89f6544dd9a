package binary

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

// Package phase polishes by the same two moves. It works on complex numbers, and
// this file on 16-bit lanes, which are many times as fast.

const (
	// polishCost is about the number of passes over the word that a polish takes.
	polishCost = 20
	// polishPeaks is the number of peaks of the residual that a polish looks at.
	polishPeaks = 24
	// polishHyperplanes is the number of half-spaces that it decodes again.
	polishHyperplanes = 3
	// polishVars is the most variables at which every wide round is polished.
	polishVars = 14
	// finishVars is the most at which a fit to noise is worth its time and memory.
	finishVars = 22
	// leastPolishWidth is the width of the narrowest search that it runs.
	leastPolishWidth = 8
	// A peak is low below lowPeakShare of the one that a wrong term would leave, which allows for noise.
	lowPeakShare = 0.7
)

// The risks of a false peak in a residual's spectrum, which costs a long search.
var peakRisk, lowPeakRisk = math.Exp(-4), math.Exp(-10)

// examine sets d.spectrum to that of word·(-1)^c, and reports whether no non-zero
// frequency stands out from noise. If the truth differs from c by a simple
// polynomial, that polynomial's spectrum shows through.
func (d *decoder) examine(c codeword) (flat bool, err error) {
	y := d.word.table
	if d.spectrum == nil {
		d.spectrum = make([]float32, y.size())
	}
	residual(d.spectrum, y, c)
	if err := kernel.WHTParallel(d.ctx, d.spectrum); err != nil {
		return false, err
	}
	d.spend(1, len(y), scalarCost)
	highest, _ := kernel.Top2(d.spectrum[1:], true)
	n, sum, top := float64(y.size()), float64(d.spectrum[0]), float64(d.spectrum[1+highest])
	risk := peakRisk
	if ofWrongTerm := math.Ldexp(sum, 1-d.degree); math.Abs(top) < lowPeakShare*ofWrongTerm {
		risk = lowPeakRisk // one wrong term would leave a higher peak
	}
	return !chance.Beats(chance.Sum(top, float64(lanes.Energy(y))-sum*sum/n), math.Log(n), risk), nil
}

// refit returns a good codeword for a table, which it may rescale.
func (d *decoder) refit(y table, degree int, width float64) (codeword, error) {
	switch {
	case degree == 1:
		spectrum := make([]float32, y.size())
		residual(spectrum, y, make(codeword, len(y)))
		d.spend(1, len(y), scalarCost)
		return fitAffine(spectrum, 1, kernel.WHT32), nil
	case y.vars() <= degree+2:
		return fitExactly(y, degree), nil
	}
	answers, err := d.beam([]table{y}, degree, width, 1)
	if err != nil {
		return nil, err
	}
	return answers[0].codeword, nil
}

// refitOffHyperplane returns c changed on the worse side of the hyperplane freq·x = 0,
// by a polynomial of one degree less.
func (d *decoder) refitOffHyperplane(c codeword, freq int, width float64) (codeword, error) {
	y := d.word.table
	pivot, side := freq&-freq, 0
	if d.spectrum[freq] > 0 {
		side = 1
	}
	point := func(i int) int {
		x := i + i&^(pivot-1)
		return x | pivot&-(parity(x&freq)^side)
	}
	memory := borrow(len(y) / 2)
	defer memory.release()
	half := memory.cut(len(y) / 2)
	for i := range half.size() {
		x := point(i)
		half.set(i, y.at(x)*(1-2*int16(c.at(x))))
	}
	d.spend(1, len(y), scalarCost)
	change, err := d.refit(half, d.degree-1, width)
	if err != nil {
		return nil, err
	}
	c = slices.Clone(c)
	for i, row := range change {
		for ; row != 0; row &= row - 1 {
			c.add(point(i<<lanes.Vars|bits.TrailingZeros32(row)), 1)
		}
	}
	return c, nil
}

// refitJunta returns c plus a polynomial in the few linear forms at which
// the residual has its peaks.
func (d *decoder) refitJunta(c codeword, peaks []int, width float64) (codeword, error) {
	forms := independent(peaks, d.word.table.vars(), min(d.word.table.vars()-1, d.degree+5))
	sums := make([]float32, 1<<len(forms))
	for i, u := range span(forms) {
		sums[i] = d.spectrum[u]
	}
	kernel.WHT32(sums)
	small := quantise(make(table, len(sums)/lanes.Width), sums, math.Abs(float64(sums[bestAffine(sums).freq])))
	change, err := d.refit(small, d.degree, width)
	if err != nil {
		return nil, err
	}
	d.spend(1, len(c), scalarCost)
	return addPullback(slices.Clone(c), change, forms), nil
}

// independent returns count independent linear forms on m variables: the first
// such of the candidates, and then coordinates.
func independent(candidates []int, m, count int) (forms []int) {
	candidates = slices.Clone(candidates)
	for i := range m {
		candidates = append(candidates, 1<<i)
	}
	var basis echelon
	for _, u := range candidates {
		if len(forms) < count && basis.insert(u) {
			forms = append(forms, u)
		}
	}
	return forms
}

// addPullback adds change(forms[0]·x, forms[1]·x, ...) to c, and returns c.
func addPullback(c, change codeword, forms []int) codeword {
	image := func(x int) (v int) {
		for i, u := range forms {
			v |= parity(u&x) << i
		}
		return v
	}
	var images [lanes.Width]int
	for j := range images {
		images[j] = image(j)
	}
	for i := range c {
		base := image(i << lanes.Vars)
		for j, v := range &images {
			c[i] ^= change.at(base^v) << j
		}
	}
	return c
}

// polish improves a candidate until no refit helps, or the budget is overdrawn
// and they help little. Unless thorough is set, it also stops at a flat residual.
func (d *decoder) polish(best candidate, width float64, hyperplanes int, thorough bool) (candidate, error) {
	for {
		flat, err := d.examine(best.codeword)
		if best.flatResidual = flat; err != nil || flat && !thorough {
			return best, err
		}
		better, err := d.improve(best, width, hyperplanes)
		if err != nil || better.score <= best.score {
			return best, err
		}
		slightGain, overdrawn := better.score < 1.05*best.score, d.spent > 1.1*d.budget
		best = better
		if best.evidence = d.word.evidence(best.codeword, best.score); slightGain && overdrawn {
			return best, nil
		}
	}
}

// improve returns the first refit that beats c, or else one that does not.
func (d *decoder) improve(c candidate, width float64, hyperplanes int) (candidate, error) {
	peaks := kernel.Largest(d.spectrum, 1, max(polishPeaks, hyperplanes))
	changed, err := d.refitJunta(c.codeword, peaks, min(width, 256))
	for i := 0; err == nil; i++ {
		if next := d.rate(changed); next.score > c.score || i == hyperplanes {
			return next, nil
		}
		changed, err = d.refitOffHyperplane(c.codeword, peaks[i], width)
	}
	return c, err
}
