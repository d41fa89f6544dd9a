package fourier

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
)

// The settings that zero stands for.
const (
	DefaultMaxQueries = 1 << 28
	DefaultConfidence = 0.999
)

const (
	// The radius is at most radiusShare of the threshold, and by default defaultAccuracy.
	radiusShare, defaultAccuracy = 0.125, 0.02
	// Unless an accuracy is asked for, a sparse spectrum that is complete takes no
	// more than refiningQueries to reach that radius.
	refiningQueries = 1 << 15
	// A black box that is cheaper to read than to survey is read at once up to these
	// sizes. A larger one is first tried for a sparse spectrum.
	smallBox, smallFieldBox = 1 << 16, 1 << 20
	// minBound keeps squares within floating point.
	minBound = 1e-100
)

// Settings tunes Spectrum. The zero value is automatic.
type Settings struct {
	Seed uint64
	// MaxQueries is the budget. The default does not apply to reading a table.
	MaxQueries int64
	// Confidence is the least probability that everything the Result says holds.
	Confidence float64
	// Accuracy bounds the error of each sampled coefficient, which is also held to
	// an eighth of the threshold. The default is 0.02, for real values times their
	// bound; but unless it is set, a sparse spectrum may come with any Radius below
	// the threshold, where a finer one would be costly.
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
	Incomplete Status = "budget_exhausted" // the budget ran out; see CompleteAbove and Radius
)

// Result is a list of large Fourier coefficients.
type Result struct {
	// Coefficients are in order of decreasing modulus. They are those that may
	// reach the threshold, given the Radius, or if the result is Incomplete, those
	// of them that were found.
	Coefficients []Coefficient
	// Radius bounds the distance from every listed value to the true one.
	Radius float64
	// CompleteAbove is a modulus from which on every coefficient is listed: the
	// threshold, or for an Incomplete result perhaps something larger, even +Inf.
	CompleteAbove float64
	Confidence    float64
	Queries       int64
	Status        Status
}

// Spectrum returns the Fourier coefficients of f whose modulus is at least the
// threshold, in the units of f. A table is transformed exactly, and so is a black
// box that is cheaper to read whole than to sample; for these the threshold may be 0.
//
// Otherwise a spectrum of K terms and little else costs at most about K·n queries,
// and any other about (n + 200)·16/τ² for a threshold τ, by the Goldreich-Levin
// algorithm. The guarantees hold for every function. Running out of budget is not
// an error: the result then has the largest coefficients that could be found.
func Spectrum(ctx context.Context, f *oracle.Oracle, threshold float64, s Settings) (Result, error) {
	if err := s.check(f, threshold); err != nil {
		return Result{}, err
	}
	budget := cmp.Or(s.MaxQueries, DefaultMaxQueries)
	if f.Table() != nil && s.MaxQueries == 0 && !s.isNoisy() {
		budget = max(budget, int64(f.Table().Len()))
	}
	f = f.Limit(budget)
	solve := sampled
	if s.readsWholeAtOnce(f, threshold) {
		solve = exact
	}
	result, err := solve(ctx, f, threshold, s)
	if err != nil {
		return Result{}, err
	}
	if f.Bound() > 0 && f.Bound() < minBound {
		return Result{}, fmt.Errorf("values no larger than %g underflow when squared: scale the function up", f.Bound())
	}
	slices.SortStableFunc(result.Coefficients, largerFirst)
	result.Queries = f.Queries()
	return result, nil
}

func (s Settings) check(f *oracle.Oracle, threshold float64) error {
	anySize := f.IsReal() || f.Unbounded()
	switch top := max(1, f.Bound()); {
	case anySize && !(threshold >= 0 && threshold <= math.MaxFloat64):
		return fmt.Errorf("the threshold is %v, but must be a number from 0 up", threshold)
	case !anySize && !(threshold >= 0 && threshold <= top):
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
	case s.Failure > 0 && f.Unbounded():
		return errors.New("answers that may fail need a bound on the values")
	case s.bias(f) > 0 && s.bias(f) >= threshold:
		return fmt.Errorf("answers this unreliable can move a coefficient by %.3g, and so hide one of %v: raise the threshold", s.bias(f), threshold)
	}
	return nil
}

// bias bounds the distance from the mean of an answer to the function.
func (s Settings) bias(f *oracle.Oracle) float64 {
	answerBound := f.Bound()
	if !f.IsReal() {
		answerBound = max(1, answerBound)
	}
	return (1-s.Failure)*s.Error + s.Failure*(f.Bound()+answerBound)
}

func (s Settings) isNoisy() bool { return s.Noisy || s.Error > 0 || s.Failure > 0 }

// canReadWhole returns the number of points of f, and whether reading them all is
// possible and exact.
func (s Settings) canReadWhole(f *oracle.Oracle) (size int, ok bool) {
	limit := int64(MaxTransform)
	if f.IsField() && f.Space().P() == 2 {
		limit = MaxWalsh
	}
	size, _ = f.Space().Size()
	return size, !s.isNoisy() && f.Space().SizeAtMost(int(min(limit, f.Remaining())))
}

func (s Settings) readsWholeAtOnce(f *oracle.Oracle, threshold float64) bool {
	size, ok := s.canReadWhole(f)
	if !ok || f.Table() != nil || threshold == 0 {
		return ok
	}
	isSmall := size <= smallBox || f.IsField() && size <= smallFieldBox
	noRoomToTry := f.Remaining() < 2*int64(size)
	return (isSmall || noRoomToTry) && (f.Unbounded() || s.cheaperToRead(f, threshold, f.Bound()*f.Bound()))
}

// cheaperToRead reports whether f has fewer points than hashing would ask, for a
// rest of the given energy with something to find.
func (s Settings) cheaperToRead(f *oracle.Oracle, threshold, energy float64) bool {
	const measuringCost = 36 // times the energy over the squared radius
	size, ok := s.canReadWhole(f)
	radius := s.radius(f, threshold)
	return ok && float64(size) <= energy*(float64(2*certifyingCost+locatingCost*f.Space().N())/(threshold*threshold)+measuringCost/(radius*radius))
}

// radius returns the error to allow in the coefficients above a threshold.
func (s Settings) radius(f *oracle.Oracle, threshold float64) float64 {
	unit := 1.0
	if f.IsReal() || f.Unbounded() {
		unit = f.Bound()
	}
	return min(radiusShare*threshold, cmp.Or(s.Accuracy, defaultAccuracy*unit, threshold))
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
	confidence, bias := cmp.Or(s.Confidence, DefaultConfidence), s.bias(f)
	search, level := newSearch(f, s.Seed, 1-confidence), threshold-bias
	if level > f.Bound() && !f.Unbounded() {
		return Result{Radius: bias, CompleteAbove: threshold, Confidence: confidence, Status: Complete}, nil
	}
	search.reserve = (f.Remaining() + 7) / 8
	if size, ok := s.canReadWhole(f); ok && 2*int64(size) <= f.Remaining() {
		search.reserve = int64(size)
	}
	probe, err := search.peel(ctx, level)
	if err == nil {
		err = search.boundRest(ctx, probe, level, s.radius(f, level))
	}
	if err != nil {
		return Result{}, err
	}
	radius, isSparse := s.radius(f, level), search.isComplete(level)
	switch {
	case isSparse && s.Accuracy == 0 && search.measuringCost(radius, len(search.found)) > refiningQueries:
		radius = level
	case !isSparse && s.cheaperToRead(f, threshold, search.energy(f.Bound())):
		return exact(ctx, f, threshold, s)
	default:
		if err := search.hashAndMeasure(ctx, level, radius); err != nil {
			return Result{}, err
		}
	}
	result := search.result(threshold, radius, bias)
	result.Confidence = confidence
	return result, nil
}

// result returns what the search has shown of a function from which the mean of
// its answers differs by at most bias.
func (s *search) result(threshold, radius, bias float64) Result {
	r := Result{Radius: bias, CompleteAbove: threshold, Status: Complete}
	if len(s.found) > 0 {
		r.Radius += s.radius(s.f.Bound())
	}
	if r.Radius > radius+bias {
		r.Status = Incomplete
	}
	isUnmeasured, isUnseen := math.IsInf(r.Radius, 1), s.f.Unbounded() && s.f.Queries() == 0
	if isUnmeasured || isUnseen {
		return Result{Radius: bias, CompleteAbove: math.Inf(1), Status: Incomplete}
	}
	if !s.isComplete(threshold - bias) {
		r.Status, r.CompleteAbove = Incomplete, s.completeAbove(s.f.Bound())+bias
		if r.CompleteAbove > s.f.Bound()+bias { // which says nothing
			r.CompleteAbove = math.Inf(1)
		}
	}
	r.Coefficients = slices.DeleteFunc(s.found, func(c Coefficient) bool { return cmplx.Abs(c.Value)+r.Radius < threshold })
	return r
}
