package phase

import "slices"

const (
	// confirmationsNeeded, at effort 1, end a search; three times as many where ties are likely.
	confirmationsNeeded = 3
	// stalePasses, at effort 1 and for each degree above 1, end it too; four times as many on a whole table.
	stalePasses = 6
	// muchBetter is the gain on a derivative that overrules the confirmations.
	muchBetter = 1.5
)

// settled reports whether the search can end at once, and sets s.clear: the
// residual has a flat spectrum, and its derivatives promise nothing better.
func (s *multistart) settled() bool {
	if s.err != nil || s.best.score > 1-tolerance {
		s.clear = true
		return true
	}
	if offAxis := s.rotations > 0 && !s.best.aligned(); offAxis || s.Structured || !s.best.significant {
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
func (s *multistart) promises(rest []complex64, factor float64) bool {
	s.breadth = s.breadthFor(0)
	w := oneChannel(s.k, s.randomBasis().push(rest, len(rest)))
	f := &s.frames[s.degree][s.k]
	directions := 2
	if s.small() || factor > 1 {
		directions = 4
	}
	for range directions {
		direction := s.rng.IntN(len(rest) / s.p)
		g := s.solveSlope(f, w, direction, s.degree)
		credible := s.small() || s.beatsChance(f.derivative, s.degree-1, g.share())
		if constant := slices.Min(f.trial) == slices.Max(f.trial); constant || !credible {
			continue
		}
		s.derive(&f.derivative, w, direction, len(f.derivative.channels))
		if g.score > factor*s.solveConstant(f.trial, f.derivative, 0)+tolerance {
			return true
		}
	}
	return false
}

// confirmed reports whether the best score has been reached often enough by
// independent attempts to make a better one unlikely. They can share a wrong
// turn, so the derivatives must not promise much more.
func (s *multistart) confirmed() bool {
	needed := confirmationsNeeded * s.Effort
	if s.Structured || s.Whole || s.small() {
		needed *= 3
	}
	if !s.best.significant || float64(s.confirmations) < needed {
		return false
	}
	return s.preliminary || !s.promises(s.residual(s.best), muchBetter)
}

// worthAnotherPass reports whether to go on after some passes without progress.
func (s *multistart) worthAnotherPass(stale int) bool {
	patience := stalePasses * float64(s.degree-1) * s.Effort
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

// restartsHelp reports whether passes can add anything. On a real table the binary
// decoder has had its turn, and it bears more noise than they do.
func (s *multistart) restartsHelp() bool {
	switch {
	case !s.real, s.small(), s.Structured:
		return true
	case !s.nonClassical: // they may better what it found, but find nothing that it missed
		return s.best.significant
	case !s.Whole: // on a sample the tensor seed is the quicker way to a non-classical phase
		return false
	}
	return s.best.significant || len(s.values) <= mediumTable
}
