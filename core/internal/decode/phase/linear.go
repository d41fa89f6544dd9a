package phase

import (
	"math"
	"math/cmplx"
)

// rate scores the sums of the channels against a phase. With no
// rotations the score is the sum of their moduli. Otherwise it is the best real
// part over that many constants, and the constant is returned, in Z/den.
func (c *code) rate(sums []complex128, rotations int) (score float64, constant uint8) {
	if rotations == 0 {
		for _, z := range sums {
			score += cmplx.Abs(z)
		}
		return score, 0
	}
	score = math.Inf(-1)
	for v := 0; v < c.den; v += c.den / rotations {
		total := 0.0
		for i, z := range sums {
			u := c.undo[c.multipliers[i]*v%c.den]
			total += real(z)*float64(real(u)) - imag(z)*float64(imag(u))
		}
		if total > score {
			score, constant = total, uint8(v)
		}
	}
	return score, constant
}

// solveConstant is solve at degree 0.
func (s *solver) solveConstant(dst []uint8, w harmonics, rotations int) float64 {
	sums := s.sums[:len(w.channels)]
	for i, channel := range w.channels {
		sums[i] = 0
		for _, z := range channel {
			sums[i] += complex128(z)
		}
	}
	score, constant := s.rate(sums, rotations)
	for i := range dst {
		dst[i] = constant
	}
	return score / float64(w.entries())
}

// transform replaces values, a table on F_p^k, by its unnormalised spectrum.
func (s *solver) transform(k int, values []complex64) {
	if s.spend(float64(len(values)) * s.transformCost(k)) {
		s.plans[k].Forward64(values)
	}
}

// transformCost returns the work of a transform on F_p^k for each entry.
func (c *code) transformCost(k int) float64 {
	if c.p == 2 {
		return 0.05 * float64(k)
	}
	return float64(k) * (0.5 + float64(c.p)/4)
}

// solveLinear is solve at degree 1, where the result is the optimum.
func (s *solver) solveLinear(dst []uint8, w harmonics, rotations int) grade {
	for i, channel := range w.channels {
		s.transform(w.k, channel)
		if i > 0 { // frequency m·r of channel m speaks for r
			s.ahead, s.scratch = resize(s.ahead, len(channel)), resize(s.scratch, len(channel))
			s.affineIndex(s.ahead, s.multipliers[i], 0, 0)
			copy(s.scratch, channel)
			for r, mr := range s.ahead {
				channel[r] = s.scratch[mr]
			}
		}
	}
	s.spend(2 * float64(w.entries()))

	// By Cauchy-Schwarz only a frequency of great enough energy can win.
	energies, total := s.energies(w)
	sums := s.sums[:len(w.channels)]
	var best float64
	var bar float32
	var form int
	var constant uint8
	for r, energy := range energies {
		if energy <= bar {
			continue
		}
		for i, channel := range w.channels {
			sums[i] = complex128(channel[r])
		}
		if score, c := s.rate(sums, rotations); score > best {
			best, form, constant = score, r, c
			bar = float32(best * best / float64(len(sums)))
		}
	}
	s.linearTable(dst, form, constant)
	n := float64(w.entries())
	return grade{score: best / n, power: total / n / float64(w.size())}
}

// energies returns the sum over the channels of |entry|², and its total. The
// slice is valid until the next call.
func (s *solver) energies(w harmonics) ([]float32, float64) {
	s.squares = resize(s.squares, w.size())
	energies := s.squares
	clear(energies)
	total := 0.0
	for _, channel := range w.channels {
		for r, z := range channel[:len(energies)] {
			e := square(z)
			energies[r] += e
			total += float64(e)
		}
	}
	return energies, total
}
