package phase

// settled reports whether the search can end at once, and sets s.clear: the
// residual has a flat spectrum, and its derivatives promise nothing better.
func (s *search) settled() bool {
	if s.err != nil || s.best.score > 1-tolerance {
		s.clear = true
		return true
	}
	if s.Structured || !s.best.significant || s.rotations > 0 && !s.best.aligned() {
		return false
	}
	rest := s.residual(s.best)
	_, strong := s.peaks(rest)
	s.clear = strong == 0 && !s.promises(rest, 1)
	return s.clear
}

// promises reports whether a residual shows signs of a better phase.
//
// A phase of correlation c gives the derivatives a correlation of about c² with
// a phase of lower degree. So the sign is a derivative, in one of a few random
// directions, that some phase fits better than a constant by the given factor.
func (s *search) promises(rest []complex64, factor float64) bool {
	s.style = s.styleFor(0)
	w := oneChannel(s.k, s.randomChart().push(rest, len(rest)))
	f := &s.frames[s.degree][s.k]
	directions := 2
	if s.small() || factor > 1 {
		directions = 4
	}
	for range directions {
		direction := s.rng.IntN(len(rest) / s.p)
		g := s.solveSlope(f, w, direction, s.degree)
		if !isConstant(f.trial) && (s.small() || s.convincing(f.derivative, s.degree-1, g)) {
			s.derive(&f.derivative, w, direction, len(f.derivative.channels))
			if g.score > factor*s.solveConstant(f.trial, f.derivative, 0)+tolerance {
				return true
			}
		}
	}
	return false
}

func isConstant(poly []uint8) bool {
	for _, v := range poly {
		if v != poly[0] {
			return false
		}
	}
	return true
}

// confirmed reports whether the best score has been reached often enough by
// independent attempts to make a better one unlikely. They can share a wrong
// turn, so the derivatives must not promise much more.
func (s *search) confirmed() bool {
	needed := 3 * s.Effort
	if s.Structured || s.Whole || s.small() {
		needed *= 3
	}
	return s.best.significant && float64(s.confirmations) >= needed && (s.prelude || !s.promises(s.residual(s.best), 1.5))
}

// worthAnotherPass reports whether to go on after some passes without progress.
func (s *search) worthAnotherPass(stale int) bool {
	patience := 6 * float64(s.degree-1) * s.Effort
	if s.Whole {
		patience *= 4
	}
	switch {
	case s.err != nil:
		return false
	case s.Whole && len(s.values) <= mediumTable && s.spent() < 2*s.budget:
		return true // agreement is no guide to the last gains
	case !s.best.significant:
		return s.spent() <= s.budget
	}
	return !s.confirmed() && float64(stale) < patience && s.spent() <= overtime*s.budget
}

// restartsHelpReal reports whether passes can add anything on a real table,
// where the binary decoder bears more noise and the tensor seed is the quicker
// way to a non-classical phase.
func (s *search) restartsHelpReal() bool {
	if s.small() || s.Structured {
		return true
	}
	return s.best.significant && (s.Whole || !s.nonClassical) || s.Whole && s.nonClassical && len(s.values) <= mediumTable
}
