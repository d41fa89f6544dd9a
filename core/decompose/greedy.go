package decompose

import (
	"context"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// maxCondition is the condition number of a Gram matrix at which its phases
// count as dependent.
const maxCondition = 1e8

// greedy is the projection of f on the span of its phases.
type greedy struct {
	*fitSet
	members  []member
	residual []complex128
}

// A member is a phase of a greedy model.
type member struct {
	column
	overlap []complex128 // its correlation with each member before it
	target  complex128   // f's correlation with it
	weight  complex128
}

func (g *greedy) add(ctx context.Context, c column) error {
	phases := make([]complex128, len(g.values))
	c.addTo(phases, 1)
	m := member{column: c, target: c.correlation(g.values)}
	for _, earlier := range g.members {
		if err := ctx.Err(); err != nil {
			return err
		}
		m.overlap = append(m.overlap, earlier.correlation(phases))
	}
	members := append(slices.Clone(g.members), m)
	residual, err := g.refit(ctx, members)
	if err != nil {
		return err
	}
	// A later phase can leave an earlier one with nothing to explain.
	rms := norm(residual, 2)
	floor := g.negligible(rms * rms / float64(len(residual)))
	if cmplx.Abs(members[len(members)-1].weight) <= floor {
		return errNothingNew
	}
	for i := len(members) - 2; i >= 0; i-- {
		if cmplx.Abs(members[i].weight) <= floor {
			members = without(members, i)
			if residual, err = g.refit(ctx, members); err != nil {
				return err
			}
		}
	}
	g.members, g.residual = members, residual
	return nil
}

// without removes member i, and leaves the storage of the overlaps alone.
func without(members []member, i int) []member {
	for j := i + 1; j < len(members); j++ {
		members[j].overlap = slices.Concat(members[j].overlap[:i], members[j].overlap[i+1:])
	}
	return slices.Delete(members, i, i+1)
}

// refit sets the weights of members by least squares, and returns what they
// leave of f. The Hermitian normal equations are solved as real ones of twice
// the size.
func (g *greedy) refit(ctx context.Context, members []member) ([]complex128, error) {
	gram, targets := mat.NewSymDense(2*len(members), nil), mat.NewVecDense(2*len(members), nil)
	for j, m := range members {
		for i, z := range append(slices.Clone(m.overlap), 1) {
			gram.SetSym(2*i, 2*j, real(z))
			gram.SetSym(2*i+1, 2*j+1, real(z))
			gram.SetSym(2*i, 2*j+1, -imag(z))
			gram.SetSym(2*i+1, 2*j, imag(z))
		}
		targets.SetVec(2*j, real(m.target))
		targets.SetVec(2*j+1, imag(m.target))
	}
	var factor mat.Cholesky
	var weights mat.VecDense
	if !factor.Factorize(gram) || factor.Cond() > maxCondition || factor.SolveVecTo(&weights, targets) != nil {
		return nil, errNothingNew
	}
	residual := slices.Clone(g.values)
	for j := range members {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		members[j].weight = complex(weights.AtVec(2*j), weights.AtVec(2*j+1))
		members[j].addTo(residual, -members[j].weight)
	}
	return residual, nil
}

func (g *greedy) terms() []Term {
	terms := make([]Term, len(g.members))
	for i, m := range g.members {
		terms[i] = Term{m.weight, m.poly}
	}
	return terms
}

func (g *greedy) structured(s field.Space) (*oracle.Oracle, error) { return sumOf(s, g.terms()) }

func (g *greedy) rest() []complex128 { return g.residual }
