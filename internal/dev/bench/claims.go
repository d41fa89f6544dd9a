package main

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/gowers"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/rng"
)

const (
	// The runs of an experiment: a search takes some twenty times as long as the others.
	searchRuns, otherRuns = 5000, 20000
	// Noise is searched at the default confidence. Intervals are taken at a low
	// one, at which too narrow an interval would often miss.
	noiseConfidence, coverageConfidence = 0.999, 0.9
)

func init() {
	register(row{name: "claims", about: "false answers on noise, and intervals that miss, over 100,000 small runs", measure: measureClaims})
}

// An outcome says whether a run made a claim, and whether that was false.
type outcome struct{ claimed, wrong bool }

type experiment func(ctx context.Context, seed uint64) (outcome, error)

type search func(context.Context, *oracle.Oracle, lift.Settings) (lift.Result, error)

func measureClaims(ctx context.Context, t *table) error {
	cases := newKnownCases(ctx)
	for _, e := range []struct {
		work       string
		runs       int
		confidence float64
		run        experiment
	}{
		{"find on noise", searchRuns, noiseConfidence, searchNoise(lift.Find)},
		{"decode on noise", searchRuns, noiseConfidence, searchNoise(lift.Decode)},
		{"spectrum on noise", otherRuns, noiseConfidence, spectrumOfNoise},
		{"gowers on noise", otherRuns, noiseConfidence, normOfNoise},
		{"find's interval", searchRuns, coverageConfidence, cases.search(lift.Find)},
		{"decode's interval", searchRuns, coverageConfidence, cases.search(lift.Decode)},
		{"spectrum's radius and list", otherRuns, coverageConfidence, cases.spectrum},
		{"gowers's interval", otherRuns, coverageConfidence, cases.norm},
	} {
		outcomes := make([]outcome, e.runs)
		err := par.For(ctx, e.runs, func(ctx context.Context, i int) (err error) {
			outcomes[i], err = e.run(ctx, uint64(i))
			return err
		})
		if err != nil {
			return err
		}
		var claimed, wrong float64
		for _, o := range outcomes {
			if o.claimed {
				claimed++
			}
			if o.wrong {
				wrong++
			}
		}
		t.atMost(fmt.Sprintf("%s: false, of %.0f", e.work, claimed), wrong, math.Round(float64(e.runs)*(1-e.confidence)), count)
	}
	return nil
}

// smallRun returns the prime, the degree and the budget of a run.
func smallRun(seed uint64) (p, degree int, budget int64) {
	return []int{2, 2, 3, 5}[seed%4], 1 + int(seed/4%3), 1000 << (seed / 12 % 4)
}

// noiseOver returns a random function, on so many points that it correlates with nothing.
func noiseOver(p int, seed uint64) *oracle.Oracle {
	return oracle.Random(field.MustSpace(p, int(32/math.Log2(float64(p)))), seed)
}

func searchNoise(find search) experiment {
	return func(ctx context.Context, seed uint64) (outcome, error) {
		p, degree, budget := smallRun(seed)
		r, err := find(ctx, noiseOver(p, seed), lift.Settings{Degree: degree, Seed: seed, MaxQueries: budget})
		return outcome{true, r.Status == lift.Found}, err
	}
}

func spectrumOfNoise(ctx context.Context, seed uint64) (outcome, error) {
	p, _, budget := smallRun(seed)
	r, err := fourier.Spectrum(ctx, noiseOver(p, seed), 0.4, fourier.Settings{Seed: seed, MaxQueries: budget})
	return outcome{true, !spectrumHolds(r, nil)}, err
}

func normOfNoise(ctx context.Context, seed uint64) (outcome, error) {
	p, degree, budget := smallRun(seed)
	r, err := gowers.Norm(ctx, noiseOver(p, seed), degree+1, gowers.Settings{Seed: seed, MaxQueries: budget})
	return outcome{true, r.Status == gowers.Estimated}, err
}

// A knownCase is a noisy polynomial on a domain small enough for brute force,
// and larger than any budget.
type knownCase struct {
	table        *oracle.Table
	coefficients map[string]complex128
	power        float64 // of the U^2 norm
}

type knownCases []knownCase

// newKnownCases returns one for each prime and degree of smallRun, at several rates of noise.
func newKnownCases(ctx context.Context) (cases knownCases) {
	for seed := range uint64(60) {
		p, degree, _ := smallRun(seed)
		planted := testfn.Planted{P: p, N: map[int]int{2: 14, 3: 9, 5: 6}[p], Degree: degree, Rate: 0.05 * float64(1+seed/12)}
		c := knownCase{table: must.Get(must.Get(planted.New(seed)).Oracle.Tabulate(ctx)), coefficients: map[string]complex128{}}
		for i, value := range must.Get(fourier.Transform(ctx, c.table)) {
			c.coefficients[c.table.Space().At(i).Key()] = value
			c.power += math.Pow(cmplx.Abs(value), 4)
		}
		cases = append(cases, c)
	}
	return cases
}

// pick returns the case of a run, and its function as a black box.
func (cases knownCases) pick(seed uint64) (knownCase, *oracle.Oracle) {
	c := cases[int(seed%12)+12*rng.New(seed).IntN(len(cases)/12)]
	return c, oracle.FromFunc(c.table.Space(), func(x field.Vector) int { return int(c.table.Value(x.Index())) })
}

func (cases knownCases) search(find search) experiment {
	return func(ctx context.Context, seed uint64) (outcome, error) {
		_, degree, budget := smallRun(seed)
		c, f := cases.pick(seed)
		r, err := find(ctx, f, lift.Settings{Degree: degree, Seed: seed, MaxQueries: budget, Confidence: coverageConfidence})
		if err != nil || r.Status != lift.Found {
			return outcome{}, err
		}
		nums, err := r.Poly.Table()
		roots, sum := field.Roots(r.Poly.Den()), complex128(0)
		for i, num := range nums {
			sum += c.table.Phase(i) * cmplx.Conj(roots[num])
		}
		correlation := cmplx.Abs(sum) / float64(len(nums))
		return outcome{true, correlation < r.Interval[0]-1e-9 || correlation > r.Interval[1]+1e-9}, err
	}
}

func (cases knownCases) spectrum(ctx context.Context, seed uint64) (outcome, error) {
	_, _, budget := smallRun(seed)
	c, f := cases.pick(seed)
	r, err := fourier.Spectrum(ctx, f, 0.5, fourier.Settings{Seed: seed, MaxQueries: budget, Confidence: coverageConfidence})
	return outcome{true, !spectrumHolds(r, c.coefficients)}, err
}

func (cases knownCases) norm(ctx context.Context, seed uint64) (outcome, error) {
	_, _, budget := smallRun(seed)
	c, f := cases.pick(seed)
	r, err := gowers.Norm(ctx, f, 2, gowers.Settings{Seed: seed, MaxQueries: budget, Confidence: coverageConfidence})
	return outcome{true, c.power < r.Interval[0] || c.power > r.Interval[1]}, err
}
