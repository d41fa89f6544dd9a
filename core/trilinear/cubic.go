package trilinear

import (
	"context"
	"errors"
	"slices"

	"github.com/cubicgl/cubicgl/core/additive"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// Integrate returns a polynomial whose Derivative is sigma, which must be
// integrable: the paper's integrate-cubic and integrate-nclassCubic, and for
// p ≥ 5 its κ, which is σ(x,x,x)/6.
func Integrate(sigma *Form) (*field.Poly, error) {
	if !sigma.IsIntegrable(false) {
		return nil, errors.New("the form is not integrable: it must be symmetric, with σ(x,x,x) = 0 at p = 3 and σ(x,x,y) = σ(x,y,y) at p = 2")
	}
	return sigma.g.Integrate(3, func(at []int) int { return sigma.entry(at[0], at[1], at[2]) })
}

// FindCubic integrates sigma to κ, and adds the quadratic that FindQuadratic
// finds for f·e(-κ): the paper's find-cubic and find-NCcubic. It sets s.Known.
func FindCubic(ctx context.Context, f *oracle.Oracle, sigma *Form, s additive.QuadraticSettings) (phase stage.Phase, err error) {
	if s.Known, err = Integrate(sigma); err != nil {
		return phase, err
	}
	if s.Classical && !s.Known.IsClassical() {
		return phase, errors.New("the form has no classical integral: σ(x,x,y) is not 0")
	}
	phase, err = additive.FindQuadratic(ctx, f, s)
	phase.Report.Stage = "find_cubic"
	return phase, err
}

// A Codeword is a classical polynomial that agrees with a word.
type Codeword struct {
	Poly *field.Poly
	// Agreement is the share of the points where they are equal: exact up to
	// p^n = 65536, and else over 65536 fresh points.
	Agreement float64
	Exact     bool
	// Multiplier is the t whose phase e(t·f/p) gave Poly.
	Multiplier int
}

// SelfCorrect returns a polynomial near the field-valued word f: the paper's
// self-correction of Reed-Muller codes. For t = 1, ..., (p-1)/2, or t = 1 over
// F_2, it asks find for a classical phase Q of t·f, and returns the best Q/t
// plus a constant. A stage.Failure from find is returned only if every t fails.
func SelfCorrect(ctx context.Context, f *oracle.Oracle, seed uint64, find func(context.Context, *oracle.Oracle) (*field.Poly, error)) (best Codeword, err error) {
	defer lazy.Catch(&err)
	if !f.IsField() {
		return best, errors.New("a word must have values in F_p, not complex ones")
	}
	space := f.Space()
	var failure *stage.Failure
	for t := 1; t <= space.P()/2; t++ {
		q, err := find(ctx, lazy.Must(f.Multiple(t)))
		if errors.As(err, &failure) {
			continue
		}
		if lazy.Check(err); q.Space() != space || !q.IsClassical() {
			return best, errors.New("the search must return a classical polynomial on the word's space")
		}
		if next := bestConstant(ctx, f, q.Scale(space.Inv(t)), seed); next.Agreement > best.Agreement {
			best, best.Multiplier = next, t
		}
	}
	if best.Poly == nil {
		return best, failure
	}
	return best, nil
}

func bestConstant(ctx context.Context, f *oracle.Oracle, q *field.Poly, seed uint64) Codeword {
	const most = 1 << 16
	space := f.Space()
	exact := space.SizeAtMost(most)
	var points field.Points
	if exact {
		points = field.Whole(space).Points()
	} else {
		points = field.RandomMatrix(space, most, rng.New(seed))
	}
	differences, counts := make([]uint8, points.Rows()), make([]int, space.P())
	lazy.Check(lazy.Must(oracle.Sum(f, oracle.FromPoly(q).Conjugate())).Values(ctx, differences, points))
	for _, d := range differences {
		counts[d]++
	}
	top := slices.Max(counts)
	constant := lazy.Must(field.NewPoly(space, field.Term{Num: slices.Index(counts, top)}))
	return Codeword{Poly: q.Add(constant), Agreement: float64(top) / float64(len(differences)), Exact: exact}
}
