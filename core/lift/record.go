package lift

import (
	"context"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/grow"
	"github.com/cubicgl/cubicgl/field"
)

// An answer is a candidate that has been verified.
type answer struct {
	poly    *field.Poly // in the search's variables
	samples int         // that it was measured on
	Result
}

// correlation returns a's, or 0 if there is none.
func (a *answer) correlation() float64 {
	if a == nil {
		return 0
	}
	return a.Correlation
}

// A record holds the best answer of each family so far.
type record map[grow.Family]*answer

// families returns those that the search is for, each after those that it contains.
func (s *search) families() []grow.Family {
	all := []grow.Family{{Degree: 1, Classical: true}}
	for degree := 2; degree <= s.Degree; degree++ {
		if all = append(all, grow.Family{Degree: degree, Classical: true}); !s.Classical {
			all = append(all, grow.Family{Degree: degree})
		}
	}
	return all
}

// family returns the largest family of a degree that the search is for.
func (s *search) family(degree int) grow.Family {
	return grow.Family{Degree: degree, Classical: s.Classical || degree == 1}
}

// best returns the best answer of all, or nil.
func (s *search) best() *answer { return s.record[s.family(s.Degree)] }

// A simpler polynomial ties with another unless it loses by so many standard
// errors. A higher degree needs most, as do twice the terms: it was the best of
// many, and what it adds looks like a discovery.
const (
	degreeSigmas = 3.5
	termSigmas   = 2
	equalSigmas  = 1
)

// margin returns the standard errors by which a must lead b to be preferred. It
// is negative if a is the simpler.
func margin(a, b *field.Poly) float64 {
	rank := func(poly *field.Poly) float64 {
		if grow.IsClassical(poly) {
			return float64(poly.Degree())
		}
		return float64(poly.Degree()) + 0.5
	}
	if more := rank(a) - rank(b); more != 0 {
		return math.Copysign(degreeSigmas, more)
	}
	if doublings := math.Log2(float64(withoutConstant(a).NumTerms()) / float64(withoutConstant(b).NumTerms())); doublings != 0 {
		return math.Copysign(termSigmas+(degreeSigmas-termSigmas)*min(math.Abs(doublings), 1), doublings)
	}
	return equalSigmas
}

// wins returns the families in which poly is better than the record, or ties
// with it and is simpler. They are compared on a sample to which neither was fitted.
func (s *search) wins(ctx context.Context, poly *field.Poly) (won []grow.Family, _ error) {
	beats := map[*answer]bool{nil: true}
	for _, family := range s.families() {
		if !family.Contains(poly) {
			continue
		}
		rival := s.record[family]
		if _, known := beats[rival]; !known && poly.Sub(rival.poly).Degree() > 0 {
			check, err := s.checkSample(ctx, judgeEvidence/s.snr(rival))
			if err != nil {
				return nil, err
			}
			lead, err := check.Lead(poly, rival.poly, s.verifier.decoding)
			if err != nil {
				return nil, err
			}
			beats[rival] = lead.Sigmas() > margin(poly, rival.poly)
		}
		if beats[rival] {
			won = append(won, family)
		}
	}
	return won, nil
}

// judgeEvidence is the points times the snr at which two answers are compared,
// where the search has no larger sample: it tells them apart to a few percent.
const judgeEvidence = 4000

// isPerfect reports whether the best answer matched f at every point that it was measured on.
func (s *search) isPerfect() bool {
	return s.best() != nil && s.f.IsField() && s.best().Correlation > 1-1e-12
}

// checkSample returns the sample on which candidates are compared. It has the
// given points if the first table has, and if half of the budget allows.
func (s *search) checkSample(ctx context.Context, points float64) (*grow.Sample, error) {
	space := s.f.Space()
	if s.table.dim == space.N() && s.table.sample() != nil {
		return s.table.sample(), nil
	}
	most := min(s.table.dim, maxSampleDim(s.f))
	if s.check == nil {
		s.check = newSeedTable(s.f, field.RandomFlat(space, maxSampleDim(s.f), s.r))
	}
	affordable := dimAtMost(space, float64(s.check.len())+float64(s.f.Remaining())/2)
	if err := s.check.grow(ctx, min(dimAtLeast(space, points), most, affordable)); err != nil {
		return nil, err
	}
	return s.check.sample(), nil
}

func (s *search) snr(a *answer) float64 { return a.Correlation * a.Correlation / s.power }

// enter makes a measured polynomial the record of some families, if it counts.
// What chance could match counts only on a table, which always gets an answer.
func (s *search) enter(a *answer, families []grow.Family) {
	if a.Significant || a.Exact && (s.user.Table() != nil || s.user.Space().SizeAtMost(tinyPoints)) {
		for _, family := range families {
			if rival := s.record[family]; rival == nil || !s.isSurelyWorse(a, rival) {
				s.record[family] = a
			}
		}
	}
}

// isSurelyWorse reports whether the verifications show a to be worse than b. They
// have the last word, should a comparison have been misled by its sample.
func (s *search) isSurelyWorse(a, b *answer) bool {
	const rounding = 1e-6
	// The two samples are independent, so their errors add in squares.
	doubt := math.Hypot(a.Interval[1]-a.Correlation, b.Correlation-b.Interval[0])
	return a.Correlation+doubt < b.Correlation*(1-rounding) && a.Agreement <= b.Agreement-rounding*a.Agreement
}

// interimShare is the share of the queries left that a candidate is measured on,
// unless it needs more. A better one may follow, and measureAgain sharpens the last.
const interimShare = 1. / 8

// offer verifies a candidate if it would be a record, and enters it.
func (s *search) offer(ctx context.Context, poly *field.Poly) error {
	return s.offerWithin(ctx, poly, math.Inf(1))
}

// offerWithin is offer, but passes over a candidate that needs more than so many queries.
func (s *search) offerWithin(ctx context.Context, poly *field.Poly, queries float64) error {
	won, err := s.wins(ctx, poly)
	if err != nil || len(won) == 0 {
		return err
	}
	size := sampleSize{least: firstSamples, wanted: tiedSamples}
	if s.verifier.whole == nil {
		check, err := s.checkSample(ctx, tiedSamples)
		if err != nil {
			return err
		}
		correlation, err := check.Correlation(poly)
		if err != nil || !check.Shows(correlation) {
			return err
		}
		if size = s.verifier.sizeFor(correlation, s.power); size.least > queries {
			return nil
		}
		size.doubtful, size.wanted = true, min(size.wanted, max(size.least, firstSamples, interimShare*float64(s.f.Remaining())))
	}
	a, _, err := s.verify(poly, size)
	if err == nil {
		s.enter(a, won)
	}
	return err
}

// verify measures a polynomial of the search's variables. The time limit does not stop it.
func (s *search) verify(poly *field.Poly, size sampleSize) (*answer, *tally, error) {
	full, err := s.widen(poly)
	if err != nil {
		return nil, nil, err
	}
	r, t, err := s.verifier.measure(s.untimed, full, size)
	if err != nil {
		return nil, nil, err
	}
	return &answer{poly, t.moments.N, r}, t, nil
}

// finalShare is the share of a long search's queries that each of its answers is
// measured on in the end, since the first figure was sized only to verify it.
const finalShare = 1. / 24

func (s *search) measureAgain() error {
	earned := min(finalShare*float64(s.user.Queries()), maxWantedSamples)
	for _, family := range slices.Backward(s.families()) {
		a := s.record[family]
		if a == nil || a.Exact {
			continue
		}
		wanted := earned
		if a.Correlation < 1 {
			wanted = max(earned, usualSamples)
		}
		if min(wanted, float64(s.f.Remaining())/2) < 2*float64(a.samples) {
			continue
		}
		again, _, err := s.verify(a.poly, sampleSize{least: firstSamples, wanted: wanted})
		if err != nil {
			return err
		}
		if again.Significant && again.samples > a.samples {
			*a = *again
		}
	}
	return nil
}

// result returns the best answer, with the others beside it.
func (s *search) result() Result {
	if s.best() == nil {
		return Result{}
	}
	of := func(family grow.Family) (r Result) {
		if a := s.record[family]; a != nil {
			r = a.times(s.unit)
			r.Optimal = r.Optimal || r.Exact && s.provedAgreement > 0 && r.Agreement >= s.provedAgreement*(1-1e-12)
		}
		return r
	}
	r := of(s.family(s.Degree))
	r.others = &others{classical: of(grow.Family{Degree: s.Degree, Classical: true})}
	for degree := 1; degree <= maxDegree; degree++ {
		r.others.byDegree[degree] = of(s.family(min(degree, s.Degree)))
	}
	return r
}
