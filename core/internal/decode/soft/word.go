package soft

import (
	"math"
	"slices"
)

// A Word holds ln(P(0)/P(1)) for each point, up to a common factor. A zero is an
// erasure, and an infinity a certain bit. None is NaN.
type Word []float64

// A Fit says how well a codeword matches a word.
type Fit struct {
	Discrepancy float64 // the sum of the magnitudes of the entries that it contradicts
	Distance    int     // their number
}

// toward returns the ratio at x, turned so that positive speaks for the codeword.
func (w Word) toward(codeword []uint64, x int) float64 {
	return math.Float64frombits(math.Float64bits(w[x]) ^ codeword[x/64]>>(x%64)<<63)
}

// Fit measures a codeword against w.
func (w Word) Fit(codeword []uint64) (fit Fit) {
	for x := range w {
		if v := w.toward(codeword, x); v < 0 {
			fit.Discrepancy -= v
			fit.Distance++
		}
	}
	return fit
}

// Correlation returns the mean of w·(-1)^codeword, with certain bits counted as 0.
func (w Word) Correlation(codeword []uint64) (mean float64) {
	for x := range w {
		if v := w.toward(codeword, x); !math.IsInf(v, 0) {
			mean += v
		}
	}
	return mean / float64(len(w))
}

// proves reports whether no codeword can be likelier than this one. Another
// differs from it in at least minDistance places. At best it mends all that this
// one contradicts, and for the rest contradicts the weakest of the other entries.
func (w Word) proves(codeword []uint64, fit Fit, minDistance int) bool {
	rest := minDistance - fit.Distance
	if rest <= 0 || fit.Distance == 0 {
		return fit.Distance == 0
	}
	weakest, evenShare, belowShare := make([]float64, 0, len(w)), fit.Discrepancy/float64(rest), 0
	for x := range w {
		if v := w.toward(codeword, x); v >= 0 {
			if weakest = append(weakest, v); v < evenShare {
				belowShare++
			}
		}
		if belowShare == rest { // most words end here, unsorted
			return false
		}
	}
	slices.Sort(weakest)
	least := 0.0
	for _, v := range weakest[:rest] {
		least += v
	}
	return least >= fit.Discrepancy
}

// signs returns the table that is 1 where w is negative.
func (w Word) signs() []uint64 {
	table := make([]uint64, (len(w)+63)/64)
	for x, v := range w {
		if v < 0 {
			table[x/64] |= 1 << (x % 64)
		}
	}
	return table
}

// clipped returns w in units of ceiling, and clipped to ±1.
func (w Word) clipped(ceiling float64) []float32 {
	clipped := make([]float32, len(w))
	for x, v := range w {
		clipped[x] = float32(max(-1, min(v/ceiling, 1)))
	}
	return clipped
}

// sizes count the entries of a word by magnitude.
type sizes struct {
	erased, certain int
	octaves         [2047]int32 // the others, by binary exponent
	lowest, highest int         // the range of octaves that holds them
}

func (w Word) sizes() *sizes {
	s := &sizes{lowest: math.MaxInt, highest: -1}
	for _, v := range w {
		switch octave := int(math.Float64bits(v) << 1 >> 53); {
		case v == 0:
			s.erased++
		case octave == len(s.octaves):
			s.certain++
		default:
			s.octaves[octave]++
			s.lowest, s.highest = min(s.lowest, octave), max(s.highest, octave)
		}
	}
	return s
}

// ceilings returns the magnitudes at which a search should clip a word of n
// entries. Most words have one, just above their largest finite entry. But known
// bits are often written as 1000 or 1e30, and beside those the rest would round to
// nothing. So each wide gap in the magnitudes, with enough below it, gives another.
func (s *sizes) ceilings(n int) (ceilings []float64) {
	const (
		gapOctaves  = 4
		headroom    = 2 // octaves from the entries below a gap to those clipped
		maxCeilings = 3
		bias        = 1022 // the entries of an octave are below 2^(octave-bias)
	)
	below, above := n-s.erased-s.certain, math.MaxInt
	for octave := s.highest; octave >= s.lowest && len(ceilings) < maxCeilings; octave-- {
		if s.octaves[octave] == 0 {
			continue
		}
		if above-octave > gapOctaves && (ceilings == nil || below > n/16) {
			ceilings = append(ceilings, math.Ldexp(1, octave+headroom-bias))
		}
		below, above = below-int(s.octaves[octave]), octave
	}
	if ceilings == nil { // there are only erasures and certain bits
		return []float64{1}
	}
	return ceilings
}
