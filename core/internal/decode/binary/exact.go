package binary

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
)

// solvable reports whether fitExactly takes tables on m variables.
func solvable(m, degree int) bool {
	return m <= degree+2 || degree == 2 && m <= 7 || degree == 3 && m <= 6
}

// fitExactly returns the best codeword of a degree of at least 2, where solvable.
// Its time is at most about a millisecond.
func fitExactly(y table, degree int) codeword {
	switch {
	case y.vars() <= degree+2:
		c, _ := fitHighRate(y, degree)
		return c
	case degree == 2:
		c, _ := fitQuadraticAbove(y, -1)
		return c
	}
	return fitCubic6(y)
}

// fitQuadratic returns the best quadratic on five variables, and its correlation.
func fitQuadratic(y *lanes.Row) (row uint32, score int64) {
	var fits [lanes.Forms]uint16
	top := lanes.FitForms(&fits, y)
	form := uint32(lanes.FormTable(slices.Index(fits[:], top)))
	for half := 0; half < lanes.Width; half += 16 {
		var spectrum [16]int32
		for x := range spectrum {
			spectrum[x] = int32(y[half+x]) * (1 - 2*int32(form>>x&1))
		}
		for range 4 {
			var next [16]int32
			for i := range 8 {
				next[i], next[i+8] = spectrum[2*i]+spectrum[2*i+1], spectrum[2*i]-spectrum[2*i+1]
			}
			spectrum = next
		}
		row |= (form ^ bestAffine(spectrum[:]).firstRow()&0xffff) << half
	}
	return row, int64(top) * lanes.FitUnit
}

// bestAffine returns the affine function at the peak of a spectrum.
func bestAffine[T int32 | float32 | float64](spectrum []T) affine {
	var best affine
	var height T
	for u, v := range spectrum {
		if v > height || -v > height {
			best, height = affine{u, v < 0}, max(v, -v)
		}
	}
	return best
}

// fitQuadraticAbove returns the best quadratic and its correlation a row, or
// nil if that does not exceed floor. It tries every derivative along the last
// variable, save those that leave too little mass.
func fitQuadraticAbove(y table, floor int64) (best codeword, score int64) {
	if len(y) == 1 {
		var fits [lanes.Forms]uint16
		if int64(lanes.FitForms(&fits, &y[0]))*lanes.FitUnit <= floor {
			return nil, floor
		}
		row, score := fitQuadratic(&y[0])
		return codeword{row}, score
	}
	memory := borrow(len(y) / 2)
	defer memory.release()
	half := memory.cut(len(y) / 2)
	signs, dir := make(codeword, len(half)), half.size()
	for i := range 2 * dir {
		lanes.Fold(half, y, dir, affine{i / 2, i%2 == 1}.tabulate(signs), halve)
		if lanes.Mass(half) <= floor {
			continue
		}
		if c, score := fitQuadraticAbove(half, floor); c != nil {
			best, floor = unfold(c, signs, dir), score
		}
	}
	return best, floor
}

// fitCubic6 returns the best cubic on six variables. Its halves are quadratics
// plus one cubic form on five variables, and every form is tried.
func fitCubic6(y table) codeword {
	var monomials []uint32
	for i, a := range variables {
		for j, b := range variables[:i] {
			for _, c := range variables[:j] {
				monomials = append(monomials, a&b&c)
			}
		}
	}
	var fits [lanes.Forms]uint16
	best, floor, form, halves := make(codeword, 2), -1, uint32(0), [2]lanes.Row(y)
	for i := range 1 << len(monomials) {
		if i > 0 {
			change := monomials[bits.TrailingZeros(uint(i))]
			for form ^= change; change != 0; change &= change - 1 {
				x := bits.TrailingZeros32(change)
				halves[0][x], halves[1][x] = -halves[0][x], -halves[1][x]
			}
		}
		if score := int(lanes.FitForms(&fits, &halves[0])) + int(lanes.FitForms(&fits, &halves[1])); score > floor {
			floor = score
			for h := range best {
				row, _ := fitQuadratic(&halves[h])
				best[h] = row ^ form
			}
		}
	}
	return best
}

// fitHighRate returns the best codeword on at most degree+2 variables, and its
// correlation. Such a code has no check, a parity check, or the checks of an
// extended Hamming code.
func fitHighRate(y table, degree int) (codeword, int64) {
	m, c, syndrome := y.vars(), make(codeword, len(y)), 0
	mask := 0 // the check of position x is 2x+1, under this mask
	if m > degree {
		mask = 1<<(1+m*(m-degree-1)) - 1
	}
	for x := range y.size() {
		negative := uint16(y.at(x)) >> 15
		c.add(x, uint32(negative))
		syndrome ^= (2*x + 1) & mask & -int(negative)
	}
	score := lanes.Mass(y)
	if syndrome != 0 {
		for _, x := range cheapestFlips(y, mask, syndrome) {
			c.add(x, 1)
			score -= 2 * int64(y.magnitude(x))
		}
	}
	return c, score
}

// cheapestFlips returns the positions of least total magnitude whose checks sum
// to a non-zero syndrome.
func cheapestFlips(y table, mask, syndrome int) []int {
	var flips []int
	bound := int32(math.MaxInt32)
	for x := range y.size() {
		switch rest := syndrome ^ (2*x+1)&mask; {
		case rest == 0 && y.magnitude(x) < bound:
			flips, bound = append(flips[:0], x), y.magnitude(x)
		case rest&1 != 0 && y.magnitude(x)+y.magnitude(rest/2) < bound:
			flips, bound = append(flips[:0], x, rest/2), y.magnitude(x)+y.magnitude(rest/2)
		}
	}
	var weak []int
	for x := range y.size() {
		if y.magnitude(x) < bound {
			weak = append(weak, x)
		}
	}
	if len(weak) < 3 {
		return flips
	}
	// costs[i*states+s] is the least cost of syndrome s from the first i weak positions.
	states := mask + 1
	costs := make([]int32, (len(weak)+1)*states)
	for s := 1; s < states; s++ {
		costs[s] = bound
	}
	for i, x := range weak {
		before, after, check, price := costs[i*states:][:states], costs[(i+1)*states:][:states], (2*x+1)&mask, y.magnitude(x)
		for s := range after {
			after[s] = min(before[s], before[s^check]+price)
		}
	}
	if costs[len(weak)*states+syndrome] == bound {
		return flips
	}
	flips = flips[:0]
	for i, x := range slices.Backward(weak) {
		if costs[(i+1)*states+syndrome] < costs[i*states+syndrome] {
			flips, syndrome = append(flips, x), syndrome^(2*x+1)&mask
		}
	}
	return flips
}
