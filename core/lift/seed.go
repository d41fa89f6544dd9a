package lift

import (
	"context"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/core/internal/decode/phase"
	"github.com/cubicgl/cubicgl/core/internal/grow"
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
}

// nonClassical reports whether a term other than the constant is non-classical.
func (s seed) nonClassical() bool { return !grow.IsClassical(s.poly) }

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

// maxPhasePoints is the largest table of bits on which non-classical phases and
// rivals are sought.
const maxPhasePoints = 1 << 18

// maxMultipliers bounds the multiples of f that decoding tries on each seed.
const maxMultipliers = 6

// multipliers returns the t for which t·f is decoded; -t would add nothing.
func (s *search) multipliers() []int {
	all := []int{1}
	if half := s.f.Space().P() / 2; s.verifier.decoding && half > 1 {
		for _, i := range s.r.Perm(half - 1)[:min(half, maxMultipliers)-1] {
			all = append(all, i+2)
		}
	}
	return all
}

// decodeSeed returns the best significant seed on the table with at least the
// given evidence, or none.
func (s *search) decodeSeed(ctx context.Context, family grow.Family, settings phase.Settings, least float64) (seed, error) {
	t := s.table
	if t.isBits() && (t.len() > maxPhasePoints || family.Degree == 1 || family.Classical && !settings.Structured) {
		return s.decodeBits(ctx, family.Degree, binary.Settings{Seed: settings.Seed, Effort: settings.Effort, OnlySignificant: true}, least)
	}
	var best seed
	var bestMerit float64
	for _, multiplier := range s.multipliers() {
		problem := phase.Problem{Space: t.space(), Values: t.turned(t.dim, multiplier, 1), Degree: family.Degree, NonClassical: !family.Classical}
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
	if !s.verifier.decoding {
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
func (s *search) decodeBits(ctx context.Context, degree int, settings binary.Settings, least float64) (seed, error) {
	t := s.table
	var best binary.Result
	var err error
	if t.dim <= binary.MaxVars {
		best, err = binary.DecodeBits(ctx, t.bits, t.dim, degree, settings)
	} else {
		const steps = 1000
		best, err = binary.DecodeFaint(ctx, t.bits, t.dim, degree, settings, func(share float64) {
			run.Report(ctx, run.Progress{Stage: t.stage(), Done: int64(share * steps), Total: steps})
		})
	}
	e := chance.Sum(best.Score*float64(t.len()), float64(t.len()))
	if err != nil || e < least || !beatsChance(e, t.space(), degree, false) {
		return seed{}, err
	}
	poly, err := field.InterpolateBits(t.space(), best.Codeword)
	if err != nil {
		return seed{}, err
	}
	return t.measure(poly, 1)
}

// A rival is harmless below a share of the seed's correlation, and is believed
// on less evidence than a seed.
const (
	minRivalShare    = 0.15
	minRivalEvidence = 20
)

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
		rivals[i] = err == nil && cmplx.Abs(fit.Mean) > harmless && isSignificant(problem, fit, minRivalEvidence)
		return err
	})
	return slices.Contains(rivals, true), err
}
