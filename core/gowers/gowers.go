// Package gowers computes Gowers uniformity norms.
//
// The U^k norm of f is the 2^k-th root of its power, the mean over x and h_1..h_k
// of ∂_h1 ... ∂_hk f(x), where ∂_h f(x) = f(x+h)·conj f(x). A value v in F_p stands
// for the phase e(v/p). Real values keep their units: the norm of c·f is |c|
// times that of f.
package gowers

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/cubicgl/cubicgl/core/oracle"
)

// MaxK is the largest order of a norm.
const MaxK = 16

// The settings that zero stands for.
const (
	DefaultMaxQueries = 1 << 22
	DefaultConfidence = 0.999
	DefaultPrecision  = 0.01
)

// Method says whether to compute or to estimate.
type Method int

// The methods.
const (
	// Auto computes exactly if that takes about a minute of one core for a
	// table, or ten seconds for a black box that the budget lets it read whole.
	Auto Method = iota
	// Exhaustive computes exactly, or fails if that would take over a day.
	Exhaustive
	// Sampled always estimates.
	Sampled
)

// Settings tunes Norm and UpperBound. The zero value is automatic.
type Settings struct {
	Method Method
	Seed   uint64
	// MaxQueries is the budget. The default does not apply to reading a table,
	// or to the method Exhaustive.
	MaxQueries int64
	// Confidence is the least probability that an estimate's interval holds.
	Confidence float64
	// Precision ends the sampling before the budget does, once the interval
	// reaches no further than this share of the estimate to either side.
	Precision float64
}

// Status says how much a Result tells.
type Status string

// The statuses of a norm.
const (
	Exact     Status = "exact"       // every cube was counted
	Estimated Status = "estimated"   // sampled, and the interval excludes 0
	BoundOnly Status = "upper_bound" // sampled, and the interval reaches 0
)

// Result is a Gowers norm with its evidence.
type Result struct {
	K int
	// Norm and Power, which is Norm^(2^K), are exact or the best estimates. With
	// the status BoundOnly they mean little: use NormInterval.
	Norm, Power float64
	// Fraction is the power exactly, if every value is 1 or -1, and else nil.
	Fraction *big.Rat
	// Interval holds the power, and NormInterval the norm.
	Interval, NormInterval [2]float64
	Confidence             float64
	Queries                int64
	Status                 Status
}

// Norm returns the U^k norm of f, for k from 1 to MaxK.
//
// An exact norm takes about p^(n(k-1))·n steps, divided by the symmetries of a
// cube. An estimate is unbiased, and its interval is valid for every function;
// at the default budget it cannot tell from 0 a power below about 0.0004.
func Norm(ctx context.Context, f *oracle.Oracle, k int, s Settings) (Result, error) {
	f, s, err := prepare(f, k, s)
	if err != nil {
		return Result{}, err
	}
	var result Result
	switch obstacle := exactObstacle(f, k, s.Method); {
	case s.Method != Sampled && obstacle == nil:
		result, err = exact(ctx, f, k)
	case s.Method == Exhaustive:
		err = fmt.Errorf("cannot compute the U^%d norm on %v exactly: %w", k, f.Space(), obstacle)
	default:
		result, err = estimate(ctx, f, k, s)
	}
	if err = cmp.Or(err, checkOverflow(f, k)); err != nil { // the queries may have raised the bound
		return Result{}, err
	}
	result.Queries = f.Queries()
	return result, nil
}

// prepare checks the arguments and fills in the settings. The oracle it returns
// has a count of its own, and a limit that lets it be read whole when the
// default budget does not apply.
func prepare(f *oracle.Oracle, k int, s Settings) (*oracle.Oracle, Settings, error) {
	var err error
	switch {
	case k < 1 || k > MaxK:
		err = fmt.Errorf("k is %d, but must lie between 1 and %d", k, MaxK)
	case s.Method < Auto || s.Method > Sampled:
		err = fmt.Errorf("there is no method %d", s.Method)
	case s.MaxQueries < 0:
		err = fmt.Errorf("the query budget is %d, but must be positive", s.MaxQueries)
	case !(s.Confidence >= 0 && s.Confidence < 1):
		err = fmt.Errorf("the confidence is %v, but must lie strictly between 0 and 1", s.Confidence)
	case !(s.Precision >= 0):
		err = fmt.Errorf("the precision is %v, but must be positive", s.Precision)
	default:
		err = checkOverflow(f, k)
	}
	limit := cmp.Or(s.MaxQueries, DefaultMaxQueries)
	if s.MaxQueries == 0 && (f.Table() != nil || s.Method == Exhaustive) {
		limit = math.MaxInt64
	}
	s.MaxQueries = min(cmp.Or(s.MaxQueries, DefaultMaxQueries), f.Remaining())
	s.Confidence = cmp.Or(s.Confidence, DefaultConfidence)
	s.Precision = cmp.Or(s.Precision, DefaultPrecision)
	return f.Limit(limit), s, err
}

func checkOverflow(f *oracle.Oracle, k int) error {
	if math.IsInf(raise(f.Bound(), k), 0) {
		return fmt.Errorf("values as large as %v overflow in the U^%d norm: scale the function down", f.Bound(), k)
	}
	return nil
}

// newResult is for f = scale·g, given the power of g and an interval around it.
// Keeping the scale apart saves the norm when the power underflows.
func newResult(k int, scale, power, low, high float64) Result {
	r := Result{K: k, Norm: scale * root(power, k), Power: raise(scale, k) * power}
	for i, end := range []float64{low, high} {
		r.Interval[i], r.NormInterval[i] = raise(scale, k)*end, scale*root(end, k)
	}
	return r
}

// raise returns x^(2^k).
func raise(x float64, k int) float64 { return math.Pow(x, math.Ldexp(1, k)) }

// root undoes raise.
func root(x float64, k int) float64 { return math.Pow(x, math.Ldexp(1, -k)) }

func scaled(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }
