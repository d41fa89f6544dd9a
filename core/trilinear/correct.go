package trilinear

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/internal/decode/exact"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

const (
	// A black box is compared at up to checkedPoints, and a table at all of up to tablePoints.
	checkedPoints, tablePoints = 1 << 16, 1 << 24
	// fewestPoints is the least sample that is worth a comparison.
	fewestPoints = 256
)

// A Codeword is a classical polynomial that agrees with a word.
type Codeword struct {
	Poly *field.Poly
	// Agreement is the share of the points where they are equal: exact up to
	// p^n = 65536, or 2^24 for a table, and else over 65536 fresh points, or as
	// many as the budget has left.
	Agreement float64
	Exact     bool
	// Multiplier is the t whose phase e(t·f/p) gave Poly.
	Multiplier int
	// Hits is the number of points where they are equal, of the Points that were compared.
	Hits, Points int
}

// Optimal reports whether the word is within half the minimum distance of the
// code of the given degree, so that no other codeword is nearer.
func (c Codeword) Optimal(degree int) bool {
	space := c.Poly.Space()
	return c.Exact && 2*(c.Points-c.Hits) <= exact.MinDistance(space.P(), space.N(), degree)
}

// Significant reports whether a random word would be unlikely to come as near:
// to any polynomial of the given degree if Exact, and else to those compared.
func (c Codeword) Significant(degree int) bool {
	space := c.Poly.Space()
	p := float64(space.P())
	entropy := math.Log(p * math.Floor(p/2)) // of the constant and the multiplier
	if c.Exact {
		entropy = chance.Polynomials(space, degree, false)
	}
	return chance.Beats(chance.Hits(float64(c.Hits), float64(c.Points), 1/p), entropy, chance.ClaimRisk)
}

// SelfCorrect returns a polynomial near the field-valued word f: the paper's
// self-correction of Reed-Muller codes. For t = 1, ..., (p-1)/2, or t = 1 over
// F_2, it asks find for a classical phase Q of t·f, and returns the best Q/t
// plus a constant. A stage.Failure from find is returned only if every t fails,
// and oracle.ErrBudget only if no t has succeeded yet.
func SelfCorrect(ctx context.Context, f *oracle.Oracle, seed uint64, find func(context.Context, *oracle.Oracle) (*field.Poly, error)) (best Codeword, err error) {
	defer lazy.Catch(&err)
	if !f.IsField() {
		return best, errors.New("a word must have values in F_p, not complex ones")
	}
	var failure error
	for t := 1; t <= f.Space().P()/2 && !errors.Is(failure, oracle.ErrBudget); t++ {
		next, err := correctMultiple(ctx, f, t, seed, find)
		if _, failed := errors.AsType[*stage.Failure](err); failed || errors.Is(err, oracle.ErrBudget) {
			failure = err
			continue
		}
		if lazy.Check(err); next.Agreement > best.Agreement {
			best = next
		}
	}
	if best.Poly == nil {
		return best, failure
	}
	return best, nil
}

func correctMultiple(ctx context.Context, f *oracle.Oracle, t int, seed uint64, find func(context.Context, *oracle.Oracle) (*field.Poly, error)) (c Codeword, err error) {
	defer lazy.Catch(&err)
	space, multiple := f.Space(), f
	if t > 1 {
		multiple = lazy.Must(f.Multiple(t))
	}
	q := lazy.Must(find(ctx, multiple))
	if q == nil {
		lazy.Fail("self_correct", "try another finder", "the finder found nothing")
	}
	if q.Space() != space || !q.IsClassical() {
		return c, errors.New("the search must return a classical polynomial on the word's space")
	}
	q = q.Scale(space.Inv(t))
	differences, whole := compare(ctx, lazy.Must(oracle.Sum(f, oracle.FromPoly(q).Conjugate())), f.Table() != nil, seed)
	counts := make([]int, space.P())
	for _, d := range differences {
		counts[d]++
	}
	hits := slices.Max(counts)
	constant := lazy.Must(field.NewPoly(space, field.Term{Num: slices.Index(counts, hits)}))
	return Codeword{Poly: q.Add(constant).WithNames(f.Names()), Agreement: float64(hits) / float64(len(differences)), Exact: whole,
		Multiplier: t, Hits: hits, Points: len(differences)}, nil
}

// compare returns the values of a difference at all points, or at random ones.
func compare(ctx context.Context, difference *oracle.Oracle, isTable bool, seed uint64) (values []uint8, whole bool) {
	const stream = 0x636f7272 // keeps the points apart from those that a finder drew from this seed
	space, left, most := difference.Space(), difference.Remaining(), int64(checkedPoints)
	if isTable {
		most = tablePoints
	}
	if space.SizeAtMost(int(min(most, left))) {
		return lazy.Must(difference.Tabulate(ctx)).Values(), true
	}
	values = make([]uint8, max(min(checkedPoints, left), fewestPoints))
	lazy.Check(difference.Values(ctx, values, field.RandomMatrix(space, len(values), rng.New(seed, stream))))
	return values, false
}
