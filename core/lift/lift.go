// Package lift finds the polynomial of low degree that a function correlates
// with, from a table or from queries alone. It serves the statements of
// Theorems 1.1 and 1.2 of "Cubic Goldreich-Levin".
//
// It reads the function on ever larger random flats, and takes candidates of each
// degree from three sources. It decodes a flat (the seed) and extends that
// polynomial to the other variables (the lift), which finds dense polynomials. It
// grows a polynomial from the Fourier coefficients of what it leaves over, which
// finds those of ciphers. And it interpolates the function near a point. The best
// candidates are measured on fresh points. There is no proof that this succeeds
// on every input, and finding nothing does not show that nothing is there.
package lift

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// Settings describes a search. Apart from Degree, a zero means automatic.
type Settings struct {
	// Degree is 1, 2 or 3, or 4 over F_2.
	Degree int
	// Seed fixes the result, whatever the number of threads.
	Seed uint64
	// MaxQueries is the budget; the default is DefaultBudget.
	MaxQueries int64
	// Effort trades time for tolerance of noise; the default is 1.
	Effort float64
	// Confidence is that of Result.Interval; the default is 0.999.
	Confidence float64
	// Classical keeps Find and List from non-classical polynomials.
	Classical bool
	// MinCorrelation ends the search at the seed size that a phase of this
	// correlation needs, which makes "nothing found" much cheaper.
	MinCorrelation float64
	// TimeLimit, if positive, ends the search with the best answer so far, whose
	// verification may take a little longer. The result then depends on timing.
	TimeLimit time.Duration

	// Correlation is the correlation to expect. The seed then starts at the
	// size that suits it, and still grows if it must.
	Correlation float64
	// SeedDim is the dimension at which the seed flat starts.
	SeedDim int
	// SliceDim is the dimension at which the seed of each slice starts.
	SliceDim int
	// BlockDim is the most coefficients that one Fourier transform decodes.
	BlockDim int
}

// Status says why a search ended.
type Status string

// The ways in which a search ends.
const (
	Found Status = "found"
	// NotFound means that the search ended within its budget, with nothing verified.
	NotFound Status = "not_found"
	// BudgetExhausted means that nothing was verified, and more queries might help.
	BudgetExhausted Status = "budget_exhausted"
	// TimeLimit and Interrupted mean that Settings.TimeLimit or the context ended
	// the search. The result has a polynomial if one had been verified by then.
	TimeLimit   Status = "time_limit"
	Interrupted Status = "interrupted"
)

// Result is a polynomial with its evidence, or the reason why there is none.
type Result struct {
	Status Status
	// Message explains a search that found nothing, or an answer to be read with care.
	Message string
	// Queries is exactly the number of points that the oracle was asked.
	Queries int64

	// Poly is nil if nothing was verified.
	Poly *field.Poly
	// Mean is E f(x) e(-Poly(x)), and Correlation its modulus. Unless Exact,
	// they are measured on fresh points, and Interval bounds Correlation.
	Mean        complex128
	Correlation float64
	Interval    [2]float64
	// Exact says that the figures come from every point of the domain.
	Exact bool
	// Significant is false for the best polynomial of a table that a random
	// table would be likely to match.
	Significant bool

	// Agreement is the share of points where f equals Poly; Decode sets it.
	Agreement float64
	// Distance is the number of points where they differ; Decode sets it if Exact.
	Distance int64
	// Optimal says that no polynomial of the degree is nearer, by proof.
	Optimal bool

	others *others
}

// others are the answers that a search met beside its best.
type others struct {
	byDegree  [maxDegree + 1]Result
	classical Result
}

// AtDegree returns the best answer of at most the given degree that the search
// met. Its Poly is nil if there was none.
func (r Result) AtDegree(degree int) Result {
	if r.others == nil || degree < 1 {
		return Result{}
	}
	return r.others.byDegree[min(degree, maxDegree)]
}

// Classical returns the best classical answer that the search met. Its Poly is
// nil if there was none.
func (r Result) Classical() Result {
	if r.others == nil {
		return Result{}
	}
	return r.others.classical
}

// DefaultBudget returns the queries that a search on s may make unless told
// otherwise: 2^25, plus 64 for each coefficient of the polynomial sought. A
// search on a table may also read it once.
func DefaultBudget(s field.Space, degree int) int64 {
	return 1<<25 + 64*int64(min(s.Monomials(degree), maxCoefficients))
}

// Find returns the phase e(P), with P of at most the given degree, that it
// finds to correlate best with f. Over F_2, P is non-classical if that
// correlates better. Its constant turns Result.Mean towards the positive reals.
// Of polynomials that tie it returns the lowest degree, and then the fewest terms.
//
// If ctx is cancelled, the best answer so far comes beside the context's error.
func Find(ctx context.Context, f *oracle.Oracle, s Settings) (Result, error) {
	search, err := newSearch(f, s, false)
	if err != nil {
		return Result{}, err
	}
	return search.conclude(ctx, search.run)
}

// Decode returns the nearest codeword of the Reed-Muller code that it finds:
// a classical polynomial that agrees with the field-valued f most often.
// It treats ties and cancellation as Find does.
func Decode(ctx context.Context, f *oracle.Oracle, s Settings) (Result, error) {
	if !f.IsField() {
		return Result{}, errors.New("decoding needs values in F_p, but the oracle's are complex: use find")
	}
	search, err := newSearch(f, s, true)
	if err != nil {
		return Result{}, err
	}
	return search.conclude(ctx, search.run)
}

// From is Find with the seed given: a polynomial in the coordinates of a flat,
// on which it correlates with f. The flat should be random, and its basis
// independent. From never decodes a seed of the full degree itself.
func From(ctx context.Context, f *oracle.Oracle, flat field.Flat, seed *field.Poly, s Settings) (Result, error) {
	search, err := newSearch(f, s, false)
	if err != nil {
		return Result{}, err
	}
	switch {
	case flat.Space() != f.Space() || flat.Basis.Space() != f.Space():
		return Result{}, fmt.Errorf("the flat lies in %v, but the oracle is on %v", flat.Space(), f.Space())
	case flat.Basis.Rank() != flat.Dim():
		return Result{}, errors.New("the flat's basis is not independent")
	case seed.Space() != flat.Domain():
		return Result{}, fmt.Errorf("the seed is on %v, but the flat's coordinates are %v", seed.Space(), flat.Domain())
	case seed.Degree() > s.Degree:
		return Result{}, fmt.Errorf("the seed has degree %d, above %d", seed.Degree(), s.Degree)
	case !flat.Domain().SizeAtMost(maxSeedPoints):
		return Result{}, fmt.Errorf("the flat has more than the limit of %d points", maxSeedPoints)
	}
	if err := checkCoefficients(f.Space(), s.Degree); err != nil {
		return Result{}, err
	}
	return search.conclude(ctx, func(ctx context.Context) error { return search.from(ctx, flat, seed) })
}

const (
	maxDegree = 4
	// maxCoefficients bounds a dense polynomial, in the variables that matter.
	maxCoefficients = 1 << 24
	// A search inverts a random basis, which bounds the number of variables.
	maxBinaryDim = 8192
	maxOddDim    = 512
	maxEffort    = 1e6
	// maxBlockEntries bounds the transform of one block.
	maxBlockEntries = 1 << 20
)

func checkCoefficients(s field.Space, degree int) error {
	if count := s.Monomials(degree); count > maxCoefficients {
		return fmt.Errorf("degree %d on %v has %.0f coefficients, past the limit of %d", degree, s, count, maxCoefficients)
	}
	return nil
}

// check returns the settings with their defaults filled in.
func (s Settings) check(space field.Space) (Settings, error) {
	highest, maxDim := maxDegree-1, maxOddDim
	if space.P() == 2 {
		highest, maxDim = maxDegree, maxBinaryDim
	}
	switch {
	case s.Degree < 1 || s.Degree > highest:
		return s, fmt.Errorf("degree %d is out of range: over F_%d it runs from 1 to %d", s.Degree, space.P(), highest)
	case space.N() > maxDim:
		return s, fmt.Errorf("n = %d is past the limit of %d variables for a search over F_%d", space.N(), maxDim, space.P())
	case s.TimeLimit < 0:
		return s, fmt.Errorf("the time limit must be positive, not %v", s.TimeLimit)
	case s.MaxQueries < 0:
		return s, fmt.Errorf("the budget of %d queries is negative", s.MaxQueries)
	case !(s.Effort >= 0 && s.Effort <= maxEffort):
		return s, fmt.Errorf("effort %v is out of range: it is positive, and at most %g", s.Effort, maxEffort)
	case !(s.Confidence >= 0 && s.Confidence < 1):
		return s, fmt.Errorf("confidence %v is out of range: it lies between 0 and 1", s.Confidence)
	case !(s.Correlation >= 0 && s.MinCorrelation >= 0):
		return s, errors.New("a correlation cannot be negative")
	case min(s.SeedDim, s.SliceDim, s.BlockDim) < 0:
		return s, errors.New("the dimension of a seed, slice or block cannot be negative")
	case !space.WithDim(min(space.N(), s.SliceDim)).SizeAtMost(maxSeedPoints):
		return s, fmt.Errorf("a slice's seed of dimension %d has more than the limit of %d points", s.SliceDim, maxSeedPoints)
	case space.P() == 2 && min(space.N(), s.SeedDim) > binary.MaxFaintVars:
		return s, fmt.Errorf("a seed of dimension %d is beyond the limit of %d", s.SeedDim, binary.MaxFaintVars)
	case space.P() != 2 && !space.WithDim(min(space.N(), s.SeedDim)).SizeAtMost(maxSeedPoints):
		return s, fmt.Errorf("a seed of dimension %d has more than the limit of %d points", s.SeedDim, maxSeedPoints)
	case !space.WithDim(s.BlockDim).SizeAtMost(maxBlockEntries):
		return s, fmt.Errorf("a block of dimension %d has more than the limit of %d entries", s.BlockDim, maxBlockEntries)
	}
	s.Effort, s.Confidence = cmp.Or(s.Effort, 1), cmp.Or(s.Confidence, 0.999)
	return s, nil
}
