package fourier

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// The settings that zero stands for.
const (
	DefaultMaxQueries = 1 << 28
	DefaultConfidence = 0.999
)

// Settings tunes Spectrum. The zero value is automatic.
type Settings struct {
	Seed uint64
	// MaxQueries is the budget. The default does not apply to reading a table.
	MaxQueries int64
	// Confidence is the least probability that everything the Result says holds.
	Confidence float64
	// Accuracy bounds the error of each sampled coefficient. It is never more
	// than an eighth of the threshold, and by default at most 0.02.
	Accuracy float64

	// Noisy says that the answers are random, and only their mean is the
	// function, so that reading each point once would not be exact.
	Noisy bool
	// Error and Failure say that an answer is within Error of the function,
	// except with probability Failure: ω and η in the Noisy Goldreich-Levin
	// theorem of "Cubic Goldreich-Levin". Either implies Noisy.
	Error, Failure float64
}

// Status says how much a Result guarantees.
type Status string

// The statuses of a spectrum.
const (
	Exact      Status = "exact"            // every point was read
	Complete   Status = "complete"         // sampled, and complete with the stated confidence
	Incomplete Status = "budget_exhausted" // the budget ran out; see CompleteAbove
)

// Result is a list of large Fourier coefficients.
type Result struct {
	// Coefficients are in order of decreasing modulus. They are those that may
	// reach the threshold, given the Radius.
	Coefficients []Coefficient
	// Radius bounds the distance from every listed value to the true one.
	Radius float64
	// CompleteAbove is a modulus from which on every coefficient is listed: the
	// threshold, or for an Incomplete result something larger, perhaps +Inf.
	CompleteAbove float64
	Confidence    float64
	Queries       int64
	Status        Status
}

// Spectrum returns the Fourier coefficients of f whose modulus is at least the
// threshold. A table is transformed exactly, and so is a black box that is
// cheaper to read whole than to sample; for these the threshold may be 0.
//
// Otherwise it is the Goldreich-Levin algorithm, in about (n + 300)·16/τ² queries
// for a threshold τ, and fewer when the coefficients stand well above it. Its
// guarantees hold for every function. Running out of budget is not an error.
func Spectrum(ctx context.Context, f *oracle.Oracle, threshold float64, s Settings) (Result, error) {
	if err := s.check(threshold, f.Bound()); err != nil {
		return Result{}, err
	}
	if f.Unbounded() {
		return Result{}, fmt.Errorf("a spectrum needs a bound on the values of %v", f)
	}
	if f.IsReal() {
		s.Accuracy = cmp.Or(s.Accuracy, 0.02*f.Bound())
	}
	budget := cmp.Or(s.MaxQueries, DefaultMaxQueries)
	if f.Table() != nil && s.MaxQueries == 0 && !s.isNoisy() {
		budget = max(budget, int64(f.Table().Len()))
	}
	f = f.Limit(budget)
	solve := sampled
	if s.readsWhole(f, threshold) {
		solve = exact
	}
	result, err := solve(ctx, f, threshold, s)
	if err != nil {
		return Result{}, err
	}
	slices.SortStableFunc(result.Coefficients, func(a, b Coefficient) int {
		return cmp.Compare(phasor.Energy(b.Value), phasor.Energy(a.Value))
	})
	result.Queries = f.Queries()
	return result, nil
}

func (s Settings) check(threshold, bound float64) error {
	switch top := max(1, bound); {
	case !(threshold >= 0 && threshold <= top):
		return fmt.Errorf("the threshold is %v, but must lie between 0 and %v: a coefficient is a mean, not a sum", threshold, top)
	case s.MaxQueries < 0:
		return fmt.Errorf("the query budget is %d, but must be positive", s.MaxQueries)
	case !(s.Confidence >= 0 && s.Confidence < 1):
		return fmt.Errorf("the confidence is %v, but must lie strictly between 0 and 1", s.Confidence)
	case !(s.Accuracy >= 0):
		return fmt.Errorf("the accuracy is %v, but must be positive", s.Accuracy)
	case !(s.Error >= 0):
		return fmt.Errorf("the error of an answer is %v, but must not be negative", s.Error)
	case !(s.Failure >= 0 && s.Failure < 1):
		return fmt.Errorf("the probability that an answer fails is %v, but must be at least 0 and below 1", s.Failure)
	case s.bias(bound) > 0 && s.bias(bound) >= threshold:
		return fmt.Errorf("answers this unreliable can move a coefficient by %.3g, and so hide one of %v: raise the threshold", s.bias(bound), threshold)
	}
	return nil
}

// bias bounds the distance from the mean of an answer to the function.
func (s Settings) bias(bound float64) float64 {
	return (1-s.Failure)*s.Error + s.Failure*(bound+max(1, bound))
}

func (s Settings) isNoisy() bool { return s.Noisy || s.Error > 0 || s.Failure > 0 }

func (s Settings) readsWhole(f *oracle.Oracle, threshold float64) bool {
	limit := int64(MaxTransform)
	if f.IsField() && f.Space().P() == 2 {
		limit = MaxWalsh
	}
	if s.isNoisy() || !f.Space().SizeAtMost(int(min(limit, f.Remaining()))) {
		return false
	}
	size, _ := f.Space().Size()
	return f.Table() != nil || threshold == 0 || float64(size) <= typicalQueries(f, threshold, s.Accuracy)
}

func exact(ctx context.Context, f *oracle.Oracle, threshold float64, _ Settings) (Result, error) {
	table, err := f.Tabulate(ctx)
	if err != nil {
		return Result{}, err
	}
	list, err := tableSpectrum(ctx, table, threshold)
	return Result{Coefficients: list, CompleteAbove: threshold, Confidence: 1, Status: Exact}, err
}

func sampled(ctx context.Context, f *oracle.Oracle, threshold float64, s Settings) (Result, error) {
	if threshold == 0 {
		return Result{}, fmt.Errorf("a function on %v has to be sampled here, which needs a threshold above 0", f.Space())
	}
	result := Result{CompleteAbove: threshold, Confidence: cmp.Or(s.Confidence, DefaultConfidence), Status: Complete}
	bias := s.bias(f.Bound())
	search := newSearch(f, s.Seed, 1-result.Confidence)
	reached, err := search.descend(ctx, threshold-bias, s.Accuracy)
	if err != nil {
		return Result{}, err
	}
	if reached > threshold-bias {
		result.Status, result.CompleteAbove = Incomplete, reached+bias
	}
	result.Radius = search.radius + bias
	result.Coefficients = slices.DeleteFunc(search.found, func(c Coefficient) bool {
		return cmplx.Abs(c.Value)+result.Radius < threshold
	})
	return result, nil
}

// radiusFor returns the error to allow in the coefficients above a threshold.
func radiusFor(threshold, accuracy float64) float64 {
	return math.Min(threshold/8, cmp.Or(accuracy, 0.02))
}
