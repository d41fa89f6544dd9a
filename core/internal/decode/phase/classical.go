package phase

import (
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
)

// isClassical reports whether poly is classical apart from its constant.
func (c *code) isClassical(poly []uint8) bool {
	if c.p != 2 {
		return true
	}
	for _, v := range poly {
		if (v^poly[0])%(binaryDen/2) != 0 {
			return false
		}
	}
	return true
}

// realAxis returns a unit u such that all values are real multiples of u, if
// there is one. The values have mean square 1.
func realAxis(values []complex64) (u complex128, ok bool) {
	const rounding = 1e-5 // of float32, with a margin
	var sum complex128
	for _, z := range values {
		sum += complex128(mul(z, z))
	}
	return cmplx.Rect(1, cmplx.Phase(sum)/2), cmplx.Abs(sum) > (1-rounding)*float64(len(values))
}

// searchClassical returns the best classical phase found.
func (s *solver) searchClassical(t task) candidate {
	s.nonClassical = false
	search := s.newMultistart(t)
	if s.p == 2 && t.degree > 1 {
		axis, isReal := realAxis(t.values)
		if t.rotations == 2 {
			axis, isReal = 1, true
		}
		if isReal {
			search.real = true
			search.offer(search.decodeReal(axis))
		}
	}
	return search.run()
}

// decodeReal hands the values' parts along an axis to the binary decoder.
func (s *multistart) decodeReal(axis complex128) candidate {
	soft := make([]float32, len(s.values))
	for i, z := range s.values {
		soft[i] = real(mulConj(z, complex64(axis)))
	}
	poly := make([]uint8, len(soft))
	seed := s.rng.Uint64()
	if s.Whole {
		seed = s.Seed // so that the answer is never worse than the binary decoder's alone
	}
	result, err := binary.Decode(s.ctx, soft, s.degree, binary.Settings{Seed: seed, Effort: s.Effort})
	if err != nil {
		s.err = err
		return s.assess(poly)
	}
	for i := range poly {
		poly[i] = uint8(result.Codeword[i/64]>>(i%64)&1) * binaryDen / 2
	}
	return s.assess(poly)
}

// searchBothKinds returns the best phase found over F_2, classical if that is
// as good.
func (s *solver) searchBothKinds(t task) candidate {
	var classical candidate
	_, isReal := realAxis(t.values)
	if isReal {
		first := t
		first.preliminary = t.degree > 2
		classical = s.searchClassical(first)
		// A non-classical quadratic phase is a mean of two classical ones with
		// weights at right angles, so on a real table it does no better.
		if t.degree == 2 && (t.rotations == 0 || classical.aligned()) {
			return classical
		}
	}
	s.nonClassical = true
	search := s.newMultistart(t)
	if isReal {
		search.real = true
		search.offer(search.assess(classical.poly))
	}
	best := search.run()
	if s.isClassical(best.poly) || s.err != nil {
		return best
	}
	if !isReal {
		if search.clear && len(t.values) > smallTable {
			return best
		}
		t.budget, t.Effort = t.budget/4, t.Effort/8 // a phase that good is easy to find
		classical = s.searchClassical(t)
	}
	if best.score-classical.score <= overfitting(t, best, isReal) {
		return classical
	}
	return best
}

// overfitting returns how much of a non-classical candidate's lead over the
// classical ones can be put down to chance and to its extra coefficients.
func overfitting(t task, c candidate, isReal bool) float64 {
	if t.Whole || len(t.values) <= smallTable || c.score <= 0 {
		return tolerance
	}
	if isReal { // real noise is fitted as well by classical terms
		return tolerance + math.Sqrt(c.variance())
	}
	extra := newCode(2, true).entropy(t.k, t.degree) - newCode(2, false).entropy(t.k, t.degree)
	variance := c.variance()
	return tolerance + max(3*math.Sqrt(variance), extra*variance/(2*c.score))
}
