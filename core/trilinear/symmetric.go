package trilinear

import (
	"context"
	"errors"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/stage"
)

// SymSettings control FindSymmetric.
type SymSettings struct {
	// Average takes the mean over the six orders of the arguments, as the
	// paper does for p ≥ 5. It spreads an error that a subspace would avoid.
	Average bool
	// Draws is the number of subspaces that a step compares (automatic: 100).
	// It should grow like p to the number of terms of the error.
	Draws int
	// Runs is the number of searches (6).
	Runs int
	Seed uint64
}

// FindSymmetric returns a symmetric form that differs little in rank from
// tau: the paper's find-sym. It is tau composed with a projection onto a
// subspace where tau is symmetric. That it is symmetric is certain; that the
// codimension is small is a heuristic. It costs O(Runs·Draws·n³) word steps.
func FindSymmetric(ctx context.Context, tau *Form, s SymSettings) (sigma *Form, err error) {
	defer lazy.Catch(&err)
	g := tau.g
	if s.Average {
		return average(tau)
	}
	search := symSearch{g: g, coins: packed.Toss(packed.Salt(s.Seed, "symmetric")), draws: lazy.Setting("draws", s.Draws, 100, lazy.Most),
		defects: [2]defect{
			newDefect(g, func(i, j, k int) int { return tau.entry(i, j, k) - tau.entry(j, i, k) }),
			newDefect(g, func(i, j, k int) int { return tau.entry(i, j, k) - tau.entry(i, k, j) }),
		}}
	var best []packed.Point
	if tau.IsSymmetric() {
		best = g.Identity()
	}
	for run := lazy.Setting("runs", s.Runs, 6, lazy.Most); run > 0 && len(best) < g.N-1; run-- {
		if u := search.enlarge(ctx, search.shrink(ctx)); len(u) > len(best) {
			best = u
		}
	}
	sigma = tau.project(best)
	sigma.report = stage.Report{Stage: "find_sym"}.With("codimension", float64(g.N-len(best)))
	return sigma, nil
}

func average(tau *Form) (*Form, error) {
	g, e := tau.g, tau.entry
	if g.P < 5 {
		return nil, errors.New("averaging divides by 6, so it needs p ≥ 5")
	}
	sixth := g.Space.Inv(6)
	sigma := fromEntries(g, func(i, j, k int) int {
		return sixth * (e(i, j, k) + e(i, k, j) + e(j, i, k) + e(j, k, i) + e(k, i, j) + e(k, j, i))
	})
	sigma.report = stage.Report{Stage: "find_sym"}
	return sigma, nil
}

// A defect is the difference D of τ and a transposition of it. Entry s takes
// the other two arguments of D, in order, to the linear form in argument s.
type defect [3]packed.Bilinear

func newDefect(g *packed.Group, d func(i, j, k int) int) defect {
	return defect{
		fromEntries(g, func(j, k, i int) int { return d(i, j, k) }).t,
		fromEntries(g, func(i, k, j int) int { return d(i, j, k) }).t,
		fromEntries(g, d).t,
	}
}

type symSearch struct {
	g       *packed.Group
	defects [2]defect
	coins   packed.Coins
	draws   int
}

// vanish returns the part of within on which t(x, y) is the zero form, for
// all x in xs and y in ys.
func (s *symSearch) vanish(within []packed.Point, t packed.Bilinear, xs, ys []packed.Point) []packed.Point {
	forms := s.g.Span()
	for _, y := range ys {
		row := s.g.Row(t, y)
		for _, x := range xs {
			forms.Add(s.g.Apply(row, x), 0)
		}
	}
	return s.g.Annihilator(within, forms.Basis...)
}

// shrink returns a subspace on which both defects vanish.
func (s *symSearch) shrink(ctx context.Context) []packed.Point {
	u := []packed.Point(s.g.Identity())
	for _, d := range s.defects {
		var best []packed.Point
		for draw := 0; draw < s.draws && len(best) < len(u); draw++ {
			lazy.Poll(ctx)
			x := []packed.Point{s.g.RandomIn(u, &s.coins)}
			w := s.vanish(s.vanish(u, d[1], x, u), d[2], x, u)
			if len(w) > len(best) {
				if next := s.vanish(w, d[0], w, w); len(next) > len(best) {
					best = next
				}
			}
		}
		u = best
	}
	return u
}

// enlarge adds random vectors to u for as long as both defects still vanish.
func (s *symSearch) enlarge(ctx context.Context, u []packed.Point) []packed.Point {
	for grown := true; grown; {
		room := []packed.Point(s.g.Identity())
		for _, d := range s.defects {
			for _, t := range d {
				room = s.vanish(room, t, u, u)
			}
		}
		grown = false
		for draw := 0; draw < s.draws && len(room) > len(u) && !grown; draw++ {
			lazy.Poll(ctx)
			next := append(slices.Clone(u), s.g.RandomIn(room, &s.coins))
			if s.g.Span(next...).Dim() == len(next) && s.symmetricOn(next) {
				u, grown = next, true
			}
		}
	}
	return u
}

func (s *symSearch) symmetricOn(u []packed.Point) bool {
	return len(s.vanish(u, s.defects[0][0], u, u)) == len(u) && len(s.vanish(u, s.defects[1][0], u, u)) == len(u)
}

// MakeIntegrable returns a symmetric form composed with a projection onto a
// subspace where it is integrable: the paper's find-CSM for p = 3, and its
// find-nCSM for p = 2. With classical, the integral is classical at p = 2 too.
func MakeIntegrable(sigma *Form, classical bool, seed uint64) (*Form, error) {
	if !sigma.IsSymmetric() {
		return nil, errors.New("the form is not symmetric")
	}
	g, coins, codimension := sigma.g, packed.Toss(packed.Salt(seed, "integrable")), 0
	result := sigma.project(g.Identity())
	restrict := func(basis []packed.Point) { result, codimension = result.project(basis), codimension+g.N-len(basis) }
	// Over F_2, σ(x,x,y) is bilinear.
	square := func() packed.Linear {
		diagonals := make(packed.Linear, g.N)
		for i := range diagonals {
			diagonals[i] = result.t[i][i]
		}
		return g.Transpose(diagonals)
	}
	if g.P == 2 {
		restrict(g.Isotropic(g.Combine(square(), 1, g.Transpose(square())), &coins))
	}
	if g.P == 3 || g.P == 2 && classical {
		var cubes packed.Point // σ(x,x,x), which is now linear
		for i := range g.N {
			cubes += packed.Point(result.entry(i, i, i)) * g.Unit(i)
		}
		restrict(g.Annihilator(g.Identity(), cubes))
	}
	if g.P == 2 && classical {
		restrict(g.Isotropic(square(), &coins))
	}
	result.report = stage.Report{Stage: "find_csm"}.With("codimension", float64(codimension))
	if g.P == 2 && !classical {
		result.report.Stage = "find_ncsm"
	}
	return result, nil
}
