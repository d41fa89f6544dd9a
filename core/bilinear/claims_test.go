package bilinear_test

import (
	"context"
	"math"
	"testing"

	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

// testsPassed returns the report on the cell of largest mu, where the cells are
// those of x·y.
func testsPassed(phi *bilinear.Map, mu func(x, y vector) float64, s bilinear.CellSettings) (a, b, c bool) {
	space := phi.Space()
	function := must.Get(bilinear.NewFunction(space, false, func(_ context.Context, x, y vector) (complex128, error) {
		return complex(mu(x, y), 0), nil
	}))
	s.Candidates = 1
	psi := must.Get(bilinear.Psi(ctx, phi, bilinear.PsiSettings{}))
	report := must.Get(bilinear.ChooseCell(ctx, psi, function, cellAtZero(space, dot).Cells(), s)).Report()
	return report.Get("test_a") == 1, report.Get("test_b") == 1, report.Get("test_c") == 1
}

// Each test must pass just inside its limit, and fail just outside. The limits
// come from enumeration.
func TestCellTestsChangeAtTheirLimits(t *testing.T) {
	space := field.MustSpace(2, 4)
	values := randomTensor(space, 1).noisy(0.02)
	phi, constant := newMap(space, false, everywhere, values), func(_, _ vector) float64 { return 0.5 }

	// Test A, on the cell x·y = 0, where mu is larger.
	psi := certain(space, everywhere, values).box(space)
	for at := range psi {
		if !orthogonal(space.At(at[0]), space.At(at[1])) {
			delete(psi, at)
		}
	}
	agree := psi.box(space).respected()
	for _, slack := range []float64{-0.08, 0.08} {
		mu := func(x, y vector) float64 { return constant(x, y) - 0.1*float64(x.Dot(y)) }
		if passed, _, _ := testsPassed(phi, mu, bilinear.CellSettings{Eta: (1 - agree + slack) / 5}); passed != (slack > 0) {
			t.Errorf("Test A at %g from its limit %g: passed is %v", slack, agree, passed)
		}
	}

	// Test B: the axes hold up [mu]^8, while mu is a small constant off them.
	onAxes := func(elsewhere float64) func(x, y vector) float64 {
		return func(x, y vector) float64 {
			if x.IsZero() || y.IsZero() {
				return 1
			}
			return elsewhere
		}
	}
	limit := 0.0
	for range 3 { // a fixed point, as the limit moves a little with the constant
		limit = bracket(space, onAxes(limit)) / 2
	}
	for _, factor := range []float64{0.95, 1.05} {
		if _, passed, _ := testsPassed(phi, onAxes(factor*limit), bilinear.CellSettings{}); passed != (factor > 1) {
			t.Errorf("Test B at %g times its limit: passed is %v", factor, passed)
		}
	}

	// Test C: mu varies only where x·y = 1, on 120 of the 225 points off the axes.
	varying := func(x, y vector) float64 { return 0.2 + float64(x.Dot(y))*(0.3+0.2*coin(1, x, y)) }
	for _, factor := range []float64{0.95, 1.05} {
		if _, _, passed := testsPassed(phi, varying, bilinear.CellSettings{Gamma: factor * 120 / 225}); passed != (factor < 1) {
			t.Errorf("Test C at %g times its limit: passed is %v", factor, passed)
		}
	}
}

// bracket returns [f]^8 by its definition.
func bracket(space field.Space, f func(x, y vector) float64) (sum float64) {
	all := points(space)
	size := float64(len(all))
	edge := func(x, h vector) (mean float64) {
		for _, y := range all {
			mean += f(x, y) * f(x, y.Add(h)) / size
		}
		return mean
	}
	for w, h := range pairs(space) {
		box := 0.0
		for _, x := range all {
			box += edge(x, h) * edge(x.Add(w), h) / size
		}
		sum += math.Pow(box/size, 2)
	}
	return sum
}

// Each of the four tests must be able to refuse a cell that the others pass.
func TestCellGoodNeedsAllFourTests(t *testing.T) {
	space := field.MustSpace(2, 5)
	truth, alone := randomTensor(space, 1), map[int]int{}
	for _, junk := range []float64{0.15, 0.25, 0.35} {
		tester := must.Get(bilinear.NewTester(newMap(space, false, everywhere, truth.noisy(junk)), cellAtZero(space, noForms), bilinear.TesterSettings{}))
		for w, h := range pairs(space) {
			var failed []int
			for test, passed := range []bool{
				must.Get(tester.LineGood(ctx, bilinear.Column, w)), must.Get(tester.LineGood(ctx, bilinear.Row, h)),
				must.Get(tester.Additive(ctx, bilinear.Column, w, h)), must.Get(tester.Additive(ctx, bilinear.Row, w, h)),
			} {
				if !passed {
					failed = append(failed, test)
				}
			}
			if good := must.Get(tester.CellGood(ctx, w, h)); good != (failed == nil) {
				t.Fatalf("at %v, %v: good is %v, and the tests %v fail", w, h, good, failed)
			}
			if len(failed) == 1 {
				alone[failed[0]]++
			}
		}
	}
	if len(alone) != 4 {
		t.Errorf("the cells that fail one test alone, by test: %v", alone)
	}
}

// A map that is linear in one variable alone fails just the other's tests.
func TestLinesAreToldApart(t *testing.T) {
	space := field.MustSpace(3, 3)
	junk := randomTensor(space, 1).noisy(1)
	for linear, f := range map[bilinear.Line]func(w, h vector) vector{
		bilinear.Row:    func(w, h vector) vector { return junk(h, h).Scale(w.At(0)).Add(w) },
		bilinear.Column: func(w, h vector) vector { return junk(w, w).Scale(h.At(0)).Add(h) },
	} {
		tester := must.Get(bilinear.NewTester(newMap(space, false, everywhere, f), cellAtZero(space, noForms), bilinear.TesterSettings{}))
		for _, line := range []bilinear.Line{bilinear.Row, bilinear.Column} {
			if good := must.Get(tester.LineGood(ctx, line, space.At(7))); good != (line == linear) {
				t.Errorf("linear along %v: the line %v is good: %v", linear, line, good)
			}
		}
	}
}

// The rank that Decompose promises holds of every combination, and no form of
// that rank is given up.
func TestDecomposeKeepsExactlyTheRank(t *testing.T) {
	space := field.MustSpace(2, 6)
	ofRank := func(x, y vector, rank int) (sum int) {
		for i := range rank {
			sum += x.At(i) * y.At(i)
		}
		return sum
	}
	for rank := 1; rank < 6; rank++ {
		beta := newForms(space, func(x, y vector) []int { return []int{x.Dot(y), x.Dot(y) + ofRank(x, y, rank)} })
		least := min(rank, 6-rank)
		for t0, want := range map[int]bool{least: true, least + 1: false} {
			if kept := must.Get(bilinear.Decompose(ctx, beta, t0)).Forms().Len() == 2; kept != want {
				t.Errorf("least rank %d, asked for %d: both forms kept is %v", least, t0, kept)
			}
		}
	}
}

// Extend must refuse a map that agrees with a bilinear one on less than it is told.
func TestExtendKeepsItsAgreement(t *testing.T) {
	space := field.MustSpace(2, 3)
	m := newMap(space, false, everywhere, randomTensor(space, 1).noisy(0.15))
	found := must.Get(bilinear.Extend(ctx, m, cellAtZero(space, noForms), bilinear.ExtendSettings{}))
	agree := 0.0
	for w, h := range pairs(space) {
		if !w.IsZero() && !h.IsZero() && has(m, w, h, must.Get(found.At(w, h))) {
			agree++
		}
	}
	reported := found.Report().Get("agreement")
	near(t, "agreement", reported, agree/49, 0.08)
	if _, err := bilinear.Extend(ctx, m, cellAtZero(space, noForms), bilinear.ExtendSettings{Agreement: reported + 0.01}); err == nil {
		t.Errorf("an agreement above %g was claimed", reported)
	}
}
