package lift

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/core/internal/decode/phase"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/phasor"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// seed is a polynomial that correlates with multiplier·f on a seed table.
type seed struct {
	poly       *field.Poly
	degree     int // of the lift: a random flat shows the degree of the whole
	multiplier int
	residual   []complex64 // multiplier·f - poly as phases, on the start of the table
	signal     signal
	structured bool // the errors are not independent
}

// nonClassical reports whether a term other than the constant is non-classical.
func (s seed) nonClassical() bool { return !withoutConstant(s.poly).IsClassical() }

func withoutConstant(poly *field.Poly) *field.Poly {
	return poly.Sub(constant(poly.Space(), poly.Eval(poly.Space().Zero()), poly.Den()))
}

// constant returns the polynomial num/den, for a denominator that s allows.
func constant(s field.Space, num, den int) *field.Poly {
	poly, err := field.NewPoly(s, field.Term{Num: num, Den: den})
	if err != nil {
		panic("lift: " + err.Error())
	}
	return poly
}

const (
	// minSeedEvidence is the least that a seed ever needs.
	minSeedEvidence = 50
	// minSeedPoints is the least size of a seed, and tiedSeedPoints the
	// least at which near ties can be told apart.
	minSeedPoints  = 1 << 8
	tiedSeedPoints = 1 << 14
	// maxPhasePoints is the largest table of bits on which non-classical phases
	// and rivals are sought.
	maxPhasePoints = 1 << 18
)

// findSeed grows the table until a polynomial on it stands far above chance,
// or until it holds the whole function.
func (s *search) findSeed(ctx context.Context, t *seedTable, model errorModel) (seed, error) {
	space := s.f.Space()
	// The seed leaves at least half of the budget to the lift, if there is one.
	affordable := dimAtMost(space, float64(s.budget)/2)
	if space.SizeAtMost(t.len() + int(min(s.f.Remaining(), maxSeedPoints))) {
		affordable = space.N()
	}
	for k := max(t.dim, min(s.firstDim(t, model), affordable, t.maxDim())); ; k++ {
		if k > t.maxDim() {
			return seed{}, errNoSeed
		}
		if k > max(affordable, t.dim) {
			return seed{}, oracle.ErrBudget
		}
		if err := t.grow(ctx, k); err != nil || k == space.N() {
			return seed{}, err
		}
		run.Report(ctx, run.Progress{Stage: fmt.Sprintf("decoding a seed of dimension %d", k)})
		least, last := s.preciseEvidence(), k >= min(affordable, t.maxDim())
		effort := s.Effort
		if last {
			least = minSeedEvidence
		} else if t.len() > 1<<16 || t.isBits() && s.Classical && model == independent {
			effort /= 4 // a long search gains less than one more dimension would
		}
		found, err := s.decodeSeed(ctx, t, phase.Settings{Seed: s.r.Uint64(), Effort: effort, Structured: model >= ties}, least)
		if err != nil {
			return seed{}, err
		}
		floor := s.reachesFloor(t)
		// A lower degree is easier to see, and may hide a better phase of the full one.
		if found.poly != nil && (last || floor || found.degree == s.Degree || 4*float64(t.len()) >= pointsFor(space.P(), s.Degree, found.signal.snr())) {
			if model == independent {
				found.structured, err = s.hasRival(ctx, found)
			}
			return found, err
		}
		if floor {
			return seed{}, errNoSeed
		}
	}
}

// reachesFloor reports whether the table would show a phase of MinCorrelation.
func (s *search) reachesFloor(t *seedTable) bool {
	if s.MinCorrelation == 0 || t.len() < 1<<12 {
		return false
	}
	snr := s.MinCorrelation * s.MinCorrelation / t.power()
	return snr > 2 || float64(t.len()) >= max(2*pointsFor(s.f.Space().P(), s.Degree, snr), 3*s.preciseEvidence()/snr)
}

// preciseEvidence returns the evidence at which a seed's correlation is known
// well enough to reveal one wrong coefficient, which costs less of it the
// higher the degree.
func (s *search) preciseEvidence() float64 {
	return minSeedEvidence * min(math.Pow(4, float64(s.Degree-1)), 32)
}

func (s *search) firstDim(t *seedTable, model errorModel) int {
	space := s.f.Space()
	switch {
	case model >= ties && space.SizeAtMost(2*wholeTablePoints):
		return space.N()
	case model >= ties:
		// Over a large field one more dimension would overshoot by far.
		points := max(tiedSeedPoints, 4*float64(t.len()))
		return max(dimAtLeast(space, tiedSeedPoints/4), dimAtMost(space, 2*points-1), t.dim+int(model-ties))
	case s.SeedDim > 0:
		return min(s.SeedDim, space.N())
	case s.Correlation > 0:
		return dimAtLeast(space, max(minSeedPoints, pointsFor(space.P(), s.Degree, s.Correlation*s.Correlation)/4))
	}
	// On fewer points not even an error-free table would give the evidence.
	return dimAtLeast(space, 2*s.preciseEvidence()/float64(min(space.P()-1, 2)))
}

// maxMultipliers bounds the multiples of f that decoding tries on each seed.
const maxMultipliers = 6

// multipliers returns the t for which t·f is decoded; -t would add nothing.
func (s *search) multipliers() []int {
	all := []int{1}
	if half := s.f.Space().P() / 2; s.decoding && half > 1 {
		for _, i := range s.r.Perm(half - 1)[:min(half, maxMultipliers)-1] {
			all = append(all, i+2)
		}
	}
	return all
}

// decodeSeed returns the best significant seed on the table with at least the
// given evidence, or none.
func (s *search) decodeSeed(ctx context.Context, t *seedTable, settings phase.Settings, least float64) (seed, error) {
	if t.isBits() && (t.len() > maxPhasePoints || s.Classical && !settings.Structured) {
		return s.decodeBits(ctx, t, binary.Settings{Seed: settings.Seed, Effort: settings.Effort, OnlySignificant: true}, least)
	}
	var best seed
	var bestMerit float64
	for _, multiplier := range s.multipliers() {
		problem := phase.Problem{Space: t.space(), Values: t.turned(t.dim, multiplier, 1), Degree: s.Degree, NonClassical: !s.Classical}
		fit, err := phase.Decode(ctx, problem, settings)
		if err != nil {
			return seed{}, err
		}
		if !isSignificant(problem, fit, least) {
			continue
		}
		found, err := t.measure(fit.Poly, multiplier)
		if err != nil {
			return seed{}, err
		}
		if merit := s.merit(found); merit > bestMerit {
			best, bestMerit = found, merit
		}
	}
	return best, nil
}

// merit ranks the seeds of different multipliers by agreement, and those that
// agree equally by correlation.
func (s *search) merit(found seed) float64 {
	if !s.decoding {
		return found.signal.correlation
	}
	p := s.f.Space().P()
	counts := make([]int, p)
	for _, z := range found.residual {
		counts[phasor.NearestRoot(complex128(z), p)]++
	}
	return float64(slices.Max(counts)) + found.signal.correlation/2
}

func isSignificant(problem phase.Problem, fit phase.Fit, least float64) bool {
	e := evidence(problem.Values, problem.Space.P(), cmplx.Abs(fit.Mean))
	return e >= least && beatsChance(e, problem.Space, problem.Degree, problem.NonClassical && !fit.Poly.IsClassical())
}

// decodeBits is decodeSeed for a classical polynomial on a table of bits, which
// it never unpacks.
func (s *search) decodeBits(ctx context.Context, t *seedTable, settings binary.Settings, least float64) (seed, error) {
	packed, err := oracle.NewTable(t.space(), t.values)
	if err != nil {
		return seed{}, err
	}
	best, err := binary.DecodeBits(ctx, packed.Bits(), t.dim, s.Degree, settings)
	e := chance.Sum(best.Score*float64(t.len()), float64(t.len()))
	if err != nil || e < least || !beatsChance(e, t.space(), s.Degree, false) {
		return seed{}, err
	}
	poly, err := field.InterpolateBits(t.space(), best.Codeword)
	if err != nil {
		return seed{}, err
	}
	return t.measure(poly, 1)
}

// minRivalShare is the share of the seed's correlation below which a rival is harmless.
const minRivalShare = 0.15

// hasRival reports whether another phase correlates with what the seed leaves
// over. One that differs by a lower degree competes in every slice, and one of
// the full degree may be the better answer.
func (s *search) hasRival(ctx context.Context, found seed) (bool, error) {
	space := s.f.Space().WithDim(dimAtMost(s.f.Space(), float64(min(len(found.residual), maxPhasePoints))))
	rest := slices.Clone(found.residual[:sizeAt(space, space.N())])
	mean := complex64(complex(found.signal.correlation, 0) * cmplx.Conj(found.signal.turn))
	for i := range rest {
		rest[i] -= mean
	}
	harmless := minRivalShare * found.signal.correlation
	if meanSquare(rest) <= harmless*harmless {
		return false, nil
	}
	rivals, stream, nonClassical := make([]bool, found.degree), s.r.Uint64(), found.nonClassical()
	err := par.For(ctx, len(rivals), func(ctx context.Context, i int) error {
		problem := phase.Problem{Space: space, Values: rest, Degree: found.degree - i, NonClassical: nonClassical}
		fit, err := phase.Decode(ctx, problem, phase.Settings{Seed: rng.Derive(stream, uint64(i)), Effort: s.Effort / 4})
		rivals[i] = err == nil && cmplx.Abs(fit.Mean) > harmless && isSignificant(problem, fit, 20)
		return err
	})
	return slices.Contains(rivals, true), err
}
