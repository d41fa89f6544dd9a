// Package reedmuller decodes a whole table over F_p: it finds the polynomial of
// a given degree that differs from the table in the fewest places, and on
// request proves that none is nearer. That distance is the table's nonlinearity
// of that order. Over F_2 it also decodes log-likelihood ratios and erasures.
package reedmuller

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cubicgl/cubicgl/core/internal/decode/exact"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/limit"
	"github.com/cubicgl/cubicgl/internal/memory"
)

// Settings say what to look for, and how hard.
type Settings struct {
	// Degree is the greatest degree of the polynomial. In Decode without Exact it
	// is at most 3, or 4 over F_2.
	Degree int

	// Seed fixes the result, whatever the number of threads, unless the search
	// is cut short.
	Seed uint64

	// Effort scales the time of the heuristic search; 0 means 1.
	Effort float64

	// Exact asks for a proof, by branch and bound from the heuristic answer.
	// Without a TimeLimit, a proof that is out of reach is an error.
	Exact bool

	// TimeLimit, if positive, cuts the search short.
	TimeLimit time.Duration
}

// Result is the nearest polynomial found.
type Result struct {
	Poly       *field.Poly
	Distance   int64 // the number of points at which Poly and the table differ
	LowerBound int64 // it is proved that no polynomial of the degree is nearer than this
	Optimal    bool  // LowerBound equals Distance
}

// Decode returns the nearest polynomial that it finds to a table of values in
// F_p. Even without Exact the answer is proved at degree 1 over F_2, within half
// the code's minimum distance, and where the table is so small that a proof takes
// a fraction of a second.
//
// Reaching the time limit is not an error. If ctx is cancelled, the best result
// so far comes back beside the context's error; its Poly is nil if there is none.
// The exact search runs on run.Threads(ctx) goroutines, and reports its progress.
func Decode(ctx context.Context, table *oracle.Table, s Settings) (Result, error) {
	if table == nil || !table.IsField() {
		return Result{}, errors.New("decoding needs a table of values in F_p")
	}
	if err := s.Check(table.Space()); err != nil {
		return Result{}, err
	}
	p, n := table.Space().P(), table.Space().N()
	s.Degree = min(s.Degree, n*(p-1))
	if p == 2 && s.Degree <= 1 {
		return nearestAffine(ctx, table, s.Degree)
	}
	var deadline time.Time
	if s.TimeLimit > 0 {
		deadline = time.Now().Add(s.TimeLimit)
	}
	if exact.Instant(p, n, s.Degree) {
		return prove(ctx, table, s.Degree, exact.Settings{Deadline: deadline})
	}

	const bytesPerEntry = 12 // the least that the decoders hold
	if err := memory.Check("decoding", bytesPerEntry*int64(table.Len())); err != nil {
		return Result{}, err
	}
	if s.Exact && s.TimeLimit == 0 {
		if err := checkReach(ctx, table, s.Degree, s.Seed); err != nil {
			return Result{}, err
		}
	}
	start, err := guess(ctx, table, s, 1)
	if start.values == nil {
		return Result{}, err
	}
	bound := exact.TriangleBound(p, n, s.Degree, start.distance)
	if s.Exact && bound < start.distance {
		improve := func(ctx context.Context) []uint8 { return keepGuessing(ctx, table, s, start).values }
		return prove(ctx, table, s.Degree, exact.Settings{Start: start.values, Deadline: deadline, Improve: improve})
	}
	return conclude(table.Space(), exact.Result{Codeword: start.values, Distance: start.distance, LowerBound: bound}, err)
}

// Check returns the error that Decode would give at once for a table on space,
// so that a caller need not build the table to learn of it.
func (s Settings) Check(space field.Space) error {
	switch {
	case s.Degree < 0:
		return fmt.Errorf("the degree must not be negative, and is %d", s.Degree)
	case s.Degree > maxGuessDegree(space.P()) && !s.Exact:
		return fmt.Errorf("over F_%d the degree can be at most %d, not %d, unless the search is exact",
			space.P(), maxGuessDegree(space.P()), s.Degree)
	case !space.SizeAtMost(maxEntries) && (space.P() != 2 || s.Degree > 1):
		return fmt.Errorf("a table on %v is past the limit of 2^26 entries, which only degree 1 over F_2 may exceed", space)
	}
	return limit.Check(s.Effort, s.TimeLimit)
}

func prove(ctx context.Context, table *oracle.Table, degree int, s exact.Settings) (Result, error) {
	space := table.Space()
	found, err := exact.Nearest(ctx, exact.Problem{P: space.P(), N: space.N(), Degree: degree, Values: table.Values()}, s)
	if errors.Is(err, exact.ErrOutOfReach) {
		return Result{}, err
	}
	return conclude(space, found, err)
}

// conclude turns a codeword into a polynomial, and passes on the error, if any,
// that stopped the search for it.
func conclude(space field.Space, found exact.Result, stopped error) (Result, error) {
	codeword, err := oracle.NewTable(space, found.Codeword)
	if err != nil {
		return Result{}, err
	}
	poly, err := codeword.Poly()
	if err != nil {
		return Result{}, err
	}
	return Result{poly, int64(found.Distance), int64(found.LowerBound), found.LowerBound == found.Distance}, stopped
}
