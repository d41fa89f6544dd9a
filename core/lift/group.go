package lift

import (
	"context"
	"errors"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/par"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// group is one step of the lift. In new variables t and known ones y, write
// P(y, t) = Σ C(t, α)·P_α(y) over vectors α of powers, where C is the product of
// binomial coefficients. P_α has degree d - |α|, and it is all that is unknown
// on the slice t = α once the P_β below it are known.
type group struct {
	lifter
	g     *oracle.Oracle
	frame field.Flat
	known layers
	size  int
	parts []groupPart
}

type groupPart struct {
	powers []int // α
	poly   *field.Poly
	check  check
}

// cells returns each value of the new variables, in table order.
func (grp *group) cells() [][]int {
	s := grp.g.Space().WithDim(grp.size)
	cells := make([][]int, sizeAt(s, grp.size))
	for i := range cells {
		cells[i] = s.At(i).Ints()
	}
	return cells
}

func weight(powers []int) (sum int) {
	for _, e := range powers {
		sum += e
	}
	return sum
}

// solve finds every P_α, and returns the check on the slices that they predict.
func (grp *group) solve(ctx context.Context) (check, error) {
	cells := grp.cells()
	for w := 1; w <= grp.Degree; w++ {
		level := slices.DeleteFunc(slices.Clone(cells), func(powers []int) bool { return weight(powers) != w })
		if err := grp.solveLevel(ctx, level); err != nil {
			return check{}, err
		}
	}
	if grp.g.Space().P() > 3 {
		return grp.refitConstants(ctx)
	}
	// The last slice depends on every part, so it shows whether they fit together.
	if first, last := grp.parts[0].check, grp.parts[len(grp.parts)-1].check; grp.size == 1 && last.samples > 0 {
		if len(grp.parts) == 1 || last.passed {
			first.final = true
			return first, nil
		}
		return last, nil
	}
	rest, err := grp.slice(cells[len(cells)-1])
	if err != nil {
		return check{}, err
	}
	return grp.check(ctx, rest, grp.Degree-1)
}

// solveLevel finds the P_α of one weight, in parallel. Each has its own share
// of the budget, so that running out does not depend on the threads' timing.
func (grp *group) solveLevel(ctx context.Context, level [][]int) error {
	if len(level) == 0 {
		return nil
	}
	parts, failures := make([]groupPart, len(level)), make([]error, len(level))
	share, stream := grp.g.Remaining()/int64(len(level)), grp.r.Uint64()
	err := par.For(grp.g.Context(ctx), len(level), func(_ context.Context, i int) error {
		rest, err := grp.slice(level[i])
		if err != nil {
			return err
		}
		sub := grp.lifter
		sub.Degree, sub.top, sub.r = grp.Degree-weight(level[i]), false, rng.New(stream, uint64(i))
		parts[i].powers = level[i]
		// Each may use every thread: it then fills those that the others leave idle.
		parts[i].poly, parts[i].check, err = sub.solveSlice(ctx, rest.Limit(share))
		if errors.Is(err, oracle.ErrBudget) || errors.Is(err, errLost) {
			failures[i], err = err, nil
		}
		return err
	})
	if err != nil {
		return err
	}
	grp.parts = append(grp.parts, parts...)
	return errors.Join(failures...)
}

// slice returns g on the slice t = cell, less all that is known of P there.
func (grp *group) slice(cell []int) (*oracle.Oracle, error) {
	s, index := grp.known.space(), 0
	for _, t := range slices.Backward(cell) {
		index = index*s.P() + t
	}
	lower := field.ZeroPoly(s)
	for _, part := range grp.parts {
		if c := binomials(cell, part.powers, s.P()); c != 0 {
			lower = lower.Add(part.poly.Scale(c))
		}
	}
	restricted, err := grp.g.Restrict(grp.frame.Part(s.N(), index))
	if err != nil {
		return nil, err
	}
	return subtract(restricted, append(slices.Clip(grp.known), lower)...)
}

// binomials returns the product of C(t_j, α_j) modulo p.
func binomials(t, powers []int, p int) int {
	product := 1
	for j, e := range powers {
		c := 1
		for i := range e {
			c = c * (t[j] - i) / (i + 1)
		}
		product = product * c % p
	}
	return product
}

// subtract returns g·e(-Σ polys), which stays field-valued if it can.
func subtract(g *oracle.Oracle, polys ...*field.Poly) (*oracle.Oracle, error) {
	factors, isField := []*oracle.Oracle{g}, g.IsField()
	for _, poly := range polys {
		if poly.NumTerms() == 0 {
			continue
		}
		factor := oracle.FromPoly(poly)
		if poly.Den() > 2 {
			factor = factor.Conjugate()
		}
		factors, isField = append(factors, factor), isField && factor.IsField()
	}
	if isField {
		return oracle.Sum(factors...)
	}
	return oracle.Product(factors...)
}

// assemble returns the sum of the parts, in the known variables and the new ones.
func (grp *group) assemble() (*field.Poly, error) {
	m := grp.known.space().N()
	s := grp.g.Space().WithDim(m + grp.size)
	added := field.ZeroPoly(s)
	for _, part := range grp.parts {
		factor, err := newtonFactor(s, m, part.powers)
		if err != nil {
			return nil, err
		}
		list := make([]field.Term, 0, factor.NumTerms()*part.poly.NumTerms())
		vars := make([]int, 0, cap(list)*grp.Degree)
		for t := range factor.Terms() {
			for y := range part.poly.Terms() {
				vars = append(append(vars[len(vars):], y.Vars...), t.Vars...)
				list = append(list, field.Term{Vars: vars, Num: y.Num * t.Num, Den: y.Den})
			}
		}
		product, err := field.NewPoly(s, list...)
		if err != nil {
			return nil, err
		}
		added = added.Add(product)
	}
	return added, nil
}

// newtonFactor returns C(t, α) as a polynomial in the variables from first on.
func newtonFactor(s field.Space, first int, powers []int) (*field.Poly, error) {
	product := constant(s, 1, s.P())
	for j, e := range powers {
		for i := range e {
			inverse := s.Inv(i + 1)
			factor, err := field.NewPoly(s, field.Term{Vars: []int{first + j}, Num: inverse}, field.Term{Num: -i * inverse})
			if err == nil {
				product, err = product.Mul(factor)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return product, nil
}
