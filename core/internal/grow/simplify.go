package grow

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

const (
	// A simpler polynomial ties with another unless it loses so many standard
	// errors. Losing a variable is allowed more, since it must never stay if f
	// ignores it.
	termSigmas     = 1.5
	variableSigmas = 2.5
	plainSigmas    = 6
	// maxSimplifiedTerms is the length beyond which a polynomial is not worth shortening.
	maxSimplifiedTerms = 2000
)

// simplify drops variables and terms from the polynomial for as long as it ties
// with what it was. A stray term that adds nothing would look like a discovery.
func (c *climber) simplify(ctx context.Context) error {
	if c.poly.NumTerms() > maxSimplifiedTerms {
		return nil
	}
	s := shortening{climber: c, poly: c.poly}
	var err error
	if s.original, err = c.check.residualOn(c.check.on, c.poly, nil); err != nil {
		return err
	}
	s.current = s.original
	for before := (*field.Poly)(nil); s.poly != before; {
		before = s.poly
		for _, pass := range []func(context.Context) error{s.dropTerms, s.dropVariables} {
			err := pass(ctx)
			if s.poly != c.poly {
				err = cmp.Or(c.moveTo(s.poly), err)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// shortening is the state of simplify. The climber's spectra lag behind its
// polynomial, and only suggest what to try.
type shortening struct {
	*climber
	poly              *field.Poly
	original, current residual // on the second sample
}

// try takes a shorter polynomial if it ties with the current one, and if the
// small losses have not added up.
func (s *shortening) try(shorter *field.Poly, sigmas float64) error {
	rest, err := s.check.residualOn(s.check.on, shorter, nil)
	if err != nil {
		return err
	}
	if s.check.Sample.lead(s.current, rest, 0).Sigmas() > sigmas || s.check.Sample.lead(s.original, rest, 0).Sigmas() > sigmas+1 {
		return nil
	}
	// A term may happen to vanish on one flat. The first sample favours what was
	// fitted to it, so it has a say only where the loss is plain.
	fitted, err := s.fit.residualOn(s.fit.on, shorter, nil)
	if err == nil && s.fit.Sample.lead(s.fit.last, fitted, 0).Sigmas() <= plainSigmas {
		s.poly, s.current = shorter, rest
	}
	return err
}

func (s *shortening) dropVariables(ctx context.Context) error {
	for _, v := range nonlinearVariables(s.poly) {
		for value := range min(s.fit.p, 3) {
			shorter, err := fixed(s.poly, v, value)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if shorter.Equal(s.poly) {
				break
			}
			if err := s.try(shorter, variableSigmas); err != nil {
				return err
			}
		}
	}
	return nil
}

// dropTerms tries each term, and each pair of terms that differ in one variable:
// where a linear form l carries no signal, l·m is idle for any monomial m.
func (s *shortening) dropTerms(ctx context.Context) error {
	var idle [][]field.Term
	cofactors := map[string][]field.Term{}
	var order []string
	for term := range s.poly.Terms() {
		idle = append(idle, []field.Term{term})
		for i := range len(term.Vars) + 1 {
			name := fmt.Sprint(slices.Delete(slices.Clone(term.Vars), i, min(i+1, len(term.Vars))))
			if cofactors[name] == nil {
				order = append(order, name)
			}
			cofactors[name] = append(cofactors[name], term)
		}
	}
	const maxSharing = 6 // terms of one cofactor, beyond which its pairs are too many
	for _, name := range order {
		for i, a := range cofactors[name] {
			for _, b := range cofactors[name][:i] {
				if len(cofactors[name]) <= maxSharing {
					idle = append(idle, []field.Term{a, b})
				}
			}
		}
	}
	for _, terms := range idle {
		if err := cmp.Or(s.dropIfIdle(terms), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

func (s *shortening) dropIfIdle(terms []field.Term) error {
	w, local := emptyWindow(), slices.Clone(terms)
	var vars []int
	for i, term := range terms {
		local[i].Vars, local[i].Num = nil, -term.Num
		for _, v := range term.Vars {
			if !slices.Contains(vars, v) {
				vars = append(vars, v)
			}
			local[i].Vars = append(local[i].Vars, slices.Index(vars, v))
		}
	}
	space := s.dict.space.WithDim(len(vars))
	if len(vars) == 0 || !space.SizeAtMost(maxCells) {
		return nil
	}
	for _, v := range vars {
		w = w.with(s.dict.single[v], space.P())
	}
	step, err := field.NewPoly(space, local...)
	if err != nil {
		return err
	}
	if _, check, err := s.leads(w, step); err != nil || check.Sigmas() < -termSigmas {
		return err
	}
	dropped, err := field.NewPoly(s.dict.space, terms...)
	if shorter := s.poly.Sub(dropped); err == nil && shorter.NumTerms() < s.poly.NumTerms() {
		err = s.try(shorter, termSigmas)
	}
	return err
}

// fixed returns poly with one variable held at a value.
func fixed(poly *field.Poly, v, value int) (*field.Poly, error) {
	var terms []field.Term
	for term := range poly.Terms() {
		for _, u := range term.Vars {
			if u == v {
				term.Num *= value
			}
		}
		term.Vars = slices.DeleteFunc(term.Vars, func(u int) bool { return u == v })
		terms = append(terms, term)
	}
	return field.NewPoly(poly.Space(), terms...)
}
