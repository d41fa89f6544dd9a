// Package decompose writes a function as a sum of polynomial phases plus a rest
// of small Gowers norm: Theorem 1.3 of "Cubic Goldreich-Levin", and its
// counterparts at degrees 1 and 2.
//
// Each method finds a phase that correlates with the rest, takes it in, and
// searches again. The search may miss a phase, so the rest is only called
// uniform when its norm has been bounded: see Status.
package decompose

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/cubicgl/cubicgl/core/gowers"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// Method says how the phases that are found make the structured part.
type Method string

// The methods.
const (
	// Greedy has a term for each phase, and refits all weights by least squares.
	Greedy Method = "greedy"
	// WeakRegularity is the paper's Weak-regularity: the structured part is the
	// mean of f on each level set of the phases. It stays within the range of
	// f, but has a term for each integer combination of the polynomials.
	WeakRegularity Method = "weak"
	// Truncated is the split of Tulsiani and Wolf (Theorem 3.1 of the paper):
	// weights are not refitted, and the rest is cut off at Settings.Bound.
	Truncated Method = "truncated"
)

// The settings that zero stands for, and their limits.
const (
	DefaultMaxPhases = 32
	DefaultBound     = 2

	maxPhases = 1024
	maxBound  = 1e6
)

// Settings describes a decomposition. Apart from Degree and Epsilon, a zero
// means automatic.
type Settings struct {
	// Degree is that of the phases: 1, 2 or 3.
	Degree int
	// Epsilon is the U^(Degree+1) norm that the rest should not pass.
	Epsilon float64
	// Method is Greedy by default.
	Method Method
	// Seed fixes the result, whatever the number of threads.
	Seed uint64
	// MaxQueries is the budget for everything together. The default is four
	// times lift.DefaultBudget, of which one search may use a quarter.
	MaxQueries int64
	// MaxPhases is the most phases to take in.
	MaxPhases int
	// MinCorrelation is the weakest phase to look for. The default is half of
	// Epsilon, or what a search can see in seconds if that is more.
	MinCorrelation float64
	// Bound is the modulus, above 1, at which Truncated cuts off the rest. For
	// real values it is in their units, and by default DefaultBound times f's.
	Bound float64
	// Classical keeps to classical polynomials.
	Classical bool
	// Effort is that of each search, as in lift.Settings.
	Effort float64
	// Confidence is the least probability that Result.Residual's interval, and
	// so a certificate, holds. The default is 0.999.
	Confidence float64
}

// Status says why a decomposition ended. Only Certified says anything about
// the norm of the rest.
type Status string

// The ways in which a decomposition ends.
const (
	// Certified means that the norm of the rest is at most Epsilon.
	Certified Status = "certified"
	// NoFurtherPhase means only that the last search found nothing of use.
	NoFurtherPhase  Status = "no_further_phase"
	PhaseLimit      Status = "phase_limit"
	BudgetExhausted Status = "budget_exhausted"
	Interrupted     Status = "interrupted"
)

// A Term is the function Weight·e(Poly). Poly has no constant term.
type Term struct {
	Weight complex128
	Poly   *field.Poly
}

// Result is a decomposition f = Structured + Rest + Excess, which holds at every
// point whatever the Status.
type Result struct {
	Status Status
	// Message explains any status but Certified, or terms to be read with care.
	Message string
	// Terms have distinct polynomials, and the heaviest comes first.
	Terms []Term
	// Exact says that the weights were fitted on every point, and not on a sample.
	Exact bool
	// Structured is the sum of the terms. Its values, and those of Rest, may lie
	// outside the unit disc. A query to Rest or Excess is one to f.
	Structured, Rest *oracle.Oracle
	// Excess is what Truncated cut off, and nil for the other methods.
	Excess *oracle.Oracle
	// ExcessMean is the mean modulus of Excess on the points that were fitted.
	ExcessMean float64
	// Residual is the U^(Degree+1) norm of Rest.
	Residual gowers.Result
	// Queries is exactly the number of points that f was asked.
	Queries int64
}

// Decompose returns a decomposition of f. If ctx ends, it returns the terms so
// far, with the status Interrupted, beside the context's error.
//
// A table of up to 2^22 entries, or a black box of up to 2^16 points, is read
// once. Otherwise each phase costs one lift.Find.
func Decompose(ctx context.Context, f *oracle.Oracle, s Settings) (Result, error) {
	return With(ctx, f, nil, s)
}

// With is Decompose with the caller's finder, or with lift.Find if that is nil.
func With(ctx context.Context, f *oracle.Oracle, find Finder, s Settings) (Result, error) {
	if err := s.check(f); err != nil {
		return Result{}, err
	}
	s.Method, s.MaxPhases = cmp.Or(s.Method, Greedy), cmp.Or(s.MaxPhases, DefaultMaxPhases)
	s.Confidence = cmp.Or(s.Confidence, gowers.DefaultConfidence)
	if s.Method == Truncated && !f.IsReal() {
		s.Bound = cmp.Or(s.Bound, DefaultBound)
	}
	if err := (lift.Settings{Degree: s.Degree, Effort: s.Effort}).Validate(f.Space()); err != nil {
		return Result{}, err
	}
	return newPursuit(f, find, s).decompose(ctx)
}

func (s Settings) check(f *oracle.Oracle) error {
	switch {
	case s.Degree < 1 || s.Degree > 3:
		return fmt.Errorf("degree %d is out of range: a decomposition has degree 1, 2 or 3", s.Degree)
	case !(s.Epsilon > 0) || math.IsInf(s.Epsilon, 0):
		return fmt.Errorf("epsilon is %v, but must be a positive number", s.Epsilon)
	case s.Method != "" && s.Method != Greedy && s.Method != WeakRegularity && s.Method != Truncated:
		return fmt.Errorf("there is no method %q; there are %s, %s and %s", s.Method, Greedy, WeakRegularity, Truncated)
	case s.MaxQueries < 0:
		return fmt.Errorf("the budget of %d queries is negative", s.MaxQueries)
	case s.MaxPhases < 0 || s.MaxPhases > maxPhases:
		return fmt.Errorf("the number of phases is limited to %d, but must lie between 1 and %d", s.MaxPhases, maxPhases)
	case !(s.MinCorrelation >= 0):
		return fmt.Errorf("the least correlation is %v, but must be positive", s.MinCorrelation)
	case s.Bound != 0 && s.Method != Truncated:
		return fmt.Errorf("a bound applies only to the method %s", Truncated)
	case f.IsReal() && (!(s.Bound >= 0) || math.IsInf(s.Bound, 1)):
		return fmt.Errorf("the bound is %v, but must be a positive number", s.Bound)
	case !f.IsReal() && s.Bound != 0 && !(s.Bound > 1 && s.Bound <= maxBound):
		return fmt.Errorf("the bound is %v, but must be above 1 and at most %g", s.Bound, maxBound)
	case !(s.Confidence >= 0 && s.Confidence < 1):
		return fmt.Errorf("the confidence is %v, but must lie strictly between 0 and 1", s.Confidence)
	}
	return nil
}
