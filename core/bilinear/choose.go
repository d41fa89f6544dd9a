package bilinear

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/stage"
)

// CellSettings control ChooseCell.
type CellSettings struct {
	// Eta sets Test A: two draws of ψ' agree with probability 1 - 5·Eta
	// (automatic: 0.05).
	Eta float64
	// Gamma sets Test C: μ varies on the cell at most 1/Gamma times as much
	// as on the average cell (0.25).
	Gamma float64
	// Candidates is the number of cells that are tested, in order of their
	// mean μ (4 or 1).
	Candidates int
	// Strict fails if no candidate passes all three tests. Otherwise the
	// first is taken, since the vote often succeeds where Test A does not.
	Strict bool
	// Samples is the number of points of a sampled μ for each cell (16).
	Samples int
	Seed    uint64
}

// A survey holds the moments of μ on one cell.
type survey struct {
	label               label
	count, sum, squares float64
}

func (s *survey) mean() float64     { return s.sum / s.count }
func (s *survey) variance() float64 { return max(0, s.squares/s.count-s.mean()*s.mean()) }

// survey returns the cells that have points off the axes, by falling mean of mu.
func (c *Cells) survey(ctx context.Context, mu *Function, samples int, seed uint64) []*survey {
	lazy.Check(c.g.Same(mu.Space()))
	samples = lazy.Setting("samples", samples, 16, 1<<12)
	pool, byLabel := newPool(mu.g, seed), map[label]*survey{}
	rows := min(4*math.Pow(float64(c.g.P), float64(len(c.y0))), 256)
	each := min(c.count()*float64(samples), 1<<14) / rows
	var list []*survey
	for w, h := range pool.across(pool.someHeights(int(rows)), int(math.Ceil(each))) {
		if w == 0 {
			continue
		}
		l, value := c.label(w, h), real(mu.at(ctx, w, h))
		if byLabel[l] == nil {
			byLabel[l] = &survey{label: l}
			list = append(list, byLabel[l])
		}
		s := byLabel[l]
		s.count, s.sum, s.squares = s.count+1, s.sum+value, s.squares+value*value
	}
	slices.SortStableFunc(list, func(a, b *survey) int { return cmp.Compare(b.mean(), a.mean()) })
	return list
}

// Variance returns the paper's ξ: at each point, the variance of mu on its
// cell, off the axes. Of the settings it reads Samples and Seed.
func Variance(ctx context.Context, mu *Function, c *Cells, s CellSettings) (xi *Function, err error) {
	defer lazy.Catch(&err)
	before, list := mu.Queries(), c.survey(ctx, mu, s.Samples, s.Seed)
	variances := map[label]float64{}
	for _, cell := range list {
		variances[cell.label] = cell.variance()
	}
	xi = newFunction(mu.Base, func(_ context.Context, x, y point) complex128 { return complex(variances[c.label(x, y)], 0) })
	lazy.Note(&xi.Base, "xi", before, lazy.Figure("mean", meanVariance(list)))
	return xi, nil
}

// meanVariance returns the squared distance of μ from its means on the cells.
func meanVariance(list []*survey) float64 {
	sum, count := 0.0, 0.0
	for _, s := range list {
		sum, count = sum+s.count*s.variance(), count+s.count
	}
	return sum / max(count, 1)
}

// ChooseCell returns the paper's high-rk-bohr-set: a cell on which psi is
// nearly a bihomomorphism (Test A), mu is at least [μ]⁸/2 (Test B), and mu is
// nearly constant (Test C). The report says which tests it passed. Test A is left
// out where it could change nothing, and psi is sampled and tied.
func ChooseCell(ctx context.Context, psi *Distribution, mu *Function, c *Cells, s CellSettings) (b *BohrSet, err error) {
	defer lazy.Catch(&err)
	lazy.Check(c.g.Same(psi.Space()))
	eta, gamma := lazy.Setting("eta", s.Eta, 0.05, 1), lazy.Setting("gamma", s.Gamma, 0.25, 1)
	candidates := lazy.Setting("candidates", s.Candidates, lazy.Either(psi.g, 4, 1), lazy.Most)
	before, list := psi.Queries(), c.survey(ctx, mu, s.Samples, s.Seed)
	if len(list) == 0 || list[0].mean() <= 0 {
		lazy.FailOn(psi.Base, "choose_cell", "lower a_prime.target, or raise box.samples", "mu is 0 off the axes")
	}
	bracket := math.Pow(list[0].mean(), 8) // bounds [μ]⁸ if μ is constant on cells
	if mu.Tabulated() {
		bracket = real(lazy.Must(BoxProduct(ctx, mu, mu, BoxSettings{})))
	}
	pairs, skipA := lazy.Either(psi.g, 400, 16), false
	if decides := candidates > 1 || s.Strict; !decides && !psi.Tabulated() {
		// Test A only goes into the report then. It is dear, and ties make it ten times so.
		pairs, skipA = 4, c.mostlyTied(ctx, psi.g, s.Seed, psi.firstDraw)
	}
	for _, cell := range list[:min(candidates, len(list))] {
		next := &BohrSet{lazy.Derive(psi.Base), c, cell.label}
		testB := cell.mean() >= bracket/2
		testC := cell.variance() <= meanVariance(list)/gamma+1e-9*cell.mean()*cell.mean()
		figures, testA := []stage.Figure{lazy.Figure("mu", cell.mean()), lazy.Figure("xi", cell.variance())}, false
		if !skipA {
			prime := psi.box(next, PsiSettings{Seed: s.Seed})
			agree := collision(ctx, prime, prime, CollisionSettings{Samples: pairs, Seed: s.Seed})
			if math.IsNaN(agree) {
				agree = 0
			}
			testA = agree >= 1-5*eta
			figures = append(figures, lazy.Figure("collision", agree), flag("test_a", testA))
		}
		lazy.Note(&next.Base, "choose_cell", before, append(figures, flag("test_b", testB), flag("test_c", testC))...)
		if testA && testB && testC {
			return next, nil
		}
		b = cmp.Or(b, next)
	}
	if s.Strict {
		lazy.FailOn(psi.Base, "choose_cell", "raise choose_cell.eta or choose_cell.candidates, or do without strict", "no cell passes the three tests (the first has %v)", b.Report())
	}
	return b, nil
}

func flag(name string, value bool) stage.Figure {
	if value {
		return lazy.Figure(name, 1)
	}
	return lazy.Figure(name, 0)
}
