package gowers

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/par"
)

// The most seconds of one core that an exact norm may take, as booleanSeconds and
// phaseSeconds model them. The choice of method never depends on a clock.
const (
	blackBoxSeconds   = 10
	tableSeconds      = 60
	exhaustiveSeconds = 24 * 3600
)

// exactObstacle returns what stands in the way of an exact norm, if anything.
func exactObstacle(f *oracle.Oracle, k int, method Method) error {
	isBoolean := f.IsField() && f.Space().P() == 2
	limit, allowed := fourier.MaxTransform, float64(blackBoxSeconds)
	if isBoolean {
		limit = fourier.MaxWalsh
	}
	if method == Exhaustive {
		allowed = exhaustiveSeconds
	} else if f.Table() != nil {
		allowed = tableSeconds
	}
	size, _ := f.Space().Size()
	switch {
	case !f.Space().SizeAtMost(limit):
		return fmt.Errorf("it has more than %d points", limit)
	case int64(size) > f.Remaining():
		return fmt.Errorf("it has %d points, and the budget allows %d queries", size, f.Remaining())
	case k <= 2:
		return nil
	}
	seconds := phaseSeconds(f.Space(), k)
	isTableOfSigns := func() bool { return f.Table() != nil && signBits(f.Table()) != nil }
	if isBoolean || seconds > allowed && isTableOfSigns() {
		seconds = booleanSeconds(f.Space().N(), k)
	}
	if seconds > allowed {
		return fmt.Errorf("that would take about %.2g days of one core", seconds/(24*3600))
	}
	return nil
}

func exact(ctx context.Context, f *oracle.Oracle, k int) (Result, error) {
	table, err := f.Tabulate(ctx)
	if err != nil {
		return Result{}, err
	}
	var result Result
	if signs := signBits(table); signs != nil {
		fraction, err := booleanPower(ctx, signs, k)
		if err != nil {
			return Result{}, err
		}
		power, _ := fraction.Float64()
		result = newResult(k, 1, power, power, power)
		result.Fraction = fraction
	} else {
		scale, power, err := phasePower(ctx, table, k)
		if err != nil {
			return Result{}, err
		}
		result = newResult(k, scale, power, power, power)
	}
	result.Confidence, result.Status = 1, Exact
	return result, nil
}

// signBits returns t as a Boolean table, or nil unless it is on F_2^n and every
// value is 1 or -1.
func signBits(t *oracle.Table) *oracle.Table {
	if t.Bits() != nil {
		return t
	}
	if t.Space().P() != 2 {
		return nil
	}
	words := make([]uint64, (t.Len()+63)/64)
	for i, v := range t.Phases() {
		if imag(v) != 0 || math.Abs(real(v)) != 1 {
			return nil
		}
		words[i/64] |= uint64(1-real(v)) / 2 << (i % 64)
	}
	signs, _ := oracle.NewBitTable(t.Space(), words)
	return signs
}

// overDirections splits count directions into ranges that do not depend on the
// number of threads, and returns the result of task for each, in order.
func overDirections[T any](ctx context.Context, count int, task func(ctx context.Context, lo, hi int) (T, error)) ([]T, error) {
	size := 1 + count/512
	results := make([]T, (count+size-1)/size)
	var done atomic.Int64
	err := par.Chunks(ctx, count, size, func(ctx context.Context, lo, hi int) (err error) {
		results[lo/size], err = task(ctx, lo, hi)
		run.Report(ctx, run.Progress{Stage: "counting cubes", Done: done.Add(int64(hi - lo)), Total: int64(count)})
		return err
	})
	return results, err
}
