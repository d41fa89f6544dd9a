package binary

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

const (
	// polishPeaks is the number of peaks of the residual that a polish looks at.
	polishPeaks = 24
	// polishHalves is the number of half-spaces that it decodes again.
	polishHalves = 3
	// polishVars is the most variables at which every wide round is polished.
	polishVars = 14
	// finishVars is the most at which a fit to noise is worth its time and memory.
	finishVars = 22
	// leastPolishWidth is the width of the narrowest search that it runs.
	leastPolishWidth = 8
)

// A residue is what the spectrum of word·(-1)^codeword says about the codeword.
// If the truth differs from it by a simple polynomial, that polynomial's
// spectrum shows through.
type residue struct {
	spectrum []float32
	white    bool // no non-zero frequency stands out from noise
}

func (d *decoder) examine(c code) (residue, error) {
	y := d.word.table
	if d.spectrum == nil {
		d.spectrum = make([]float32, y.size())
	}
	residual(d.spectrum, y, c)
	if err := kernel.WHTParallel(d.ctx, d.spectrum); err != nil {
		return residue{}, err
	}
	d.spend(1, len(y), scalarCost)
	highest, _ := kernel.Top2(d.spectrum[1:], true)
	n, sum, top := float64(y.size()), float64(d.spectrum[0]), float64(d.spectrum[1+highest])
	variance := float64(lanes.Energy(y)) - sum*sum/n
	// A false alarm costs a long search. So a peak too low to stem from a wrong
	// term, which leaves one of sum/(2^(degree-1) - 1), must be all but certain.
	margin := 4.0
	if math.Abs(top) < 0.7*math.Ldexp(sum, 1-d.degree) {
		margin = 10
	}
	return residue{d.spectrum, top*top <= variance*2*(math.Log(n)+margin)}, nil
}

// peaks returns the highest non-zero frequencies, in order.
func (r residue) peaks() []int {
	var highest shortlist[int]
	highest.reset(polishPeaks)
	bar := -1.0
	for i, v := range r.spectrum[1:] {
		if height := math.Abs(float64(v)); height > bar {
			*highest.offer(height, i) = i + 1
			bar = highest.bar()
		}
	}
	return highest.drain()
}

// refit returns a good codeword for a table, which it may rescale.
func (d *decoder) refit(y table, degree int, width float64) (code, error) {
	switch {
	case degree == 1:
		spectrum := make([]float32, y.size())
		c := make(code, len(y))
		residual(spectrum, y, c)
		kernel.WHT32(spectrum)
		d.spend(1, len(y), scalarCost)
		return bestAffine(spectrum).tabulate(c), nil
	case y.vars() <= degree+2:
		return fitExactly(y, degree), nil
	}
	answers, err := d.search([]table{y}, degree, width, 1)
	if err != nil {
		return nil, err
	}
	return answers[0].code, nil
}

// refitHalf returns c changed on the worse side of the hyperplane freq·x = 0,
// by a polynomial of one degree less.
func (d *decoder) refitHalf(c code, r residue, freq int, width float64) (code, error) {
	y := d.word.table
	pivot, side := freq&-freq, 0
	if r.spectrum[freq] > 0 {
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

// refitQuotient returns c plus a polynomial in the few linear forms at which
// the residual has its peaks.
func (d *decoder) refitQuotient(c code, r residue, peaks []int, width float64) (code, error) {
	forms := independent(peaks, d.word.table.vars(), min(d.word.table.vars()-1, d.degree+5))
	span, sums := []int{0}, make([]float32, 1<<len(forms))
	for _, u := range forms {
		for _, v := range span {
			span = append(span, u^v)
		}
	}
	for i, u := range span {
		sums[i] = r.spectrum[u]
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
	var echelon []int
	for _, u := range candidates {
		if rest := reduce(u, echelon); rest != 0 && len(forms) < count {
			forms, echelon = append(forms, u), append(echelon, rest)
		}
	}
	return forms
}

// addPullback adds change(forms[0]·x, forms[1]·x, ...) to c, and returns c.
func addPullback(c, change code, forms []int) code {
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
// and they help little. Unless thorough is set, it also stops at a white residual.
func (d *decoder) polish(best candidate, width float64, thorough bool) (candidate, error) {
	for {
		r, err := d.examine(best.code)
		if best.white = r.white; err != nil || r.white && !thorough {
			return best, err
		}
		better, err := d.improve(best, r, width)
		if err != nil || better.score <= best.score {
			return best, err
		}
		slight := better.score < 1.05*best.score
		best = better
		if best.surplus = d.surplus(best); slight && d.spent > 1.1*d.budget {
			return best, nil
		}
	}
}

// improve returns the first refit that beats c, or else one that does not.
func (d *decoder) improve(c candidate, r residue, width float64) (candidate, error) {
	peaks := r.peaks()
	changed, err := d.refitQuotient(c.code, r, peaks, min(width, 256))
	for i := 0; err == nil; i++ {
		if next := d.rate(changed); next.score > c.score || i == polishHalves {
			return next, nil
		}
		changed, err = d.refitHalf(c.code, r, peaks[i], width)
	}
	return c, err
}
