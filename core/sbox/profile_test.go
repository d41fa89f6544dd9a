package sbox

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func boxOf(p, n, m int, f func(x field.Vector) int) Box {
	box := Box{Inputs: field.MustSpace(p, n), Outputs: m}
	for _, x := range allOf(box.Inputs) {
		box.Entries = append(box.Entries, uint64(f(x)))
	}
	return box
}

// smallBoxes are of every shape: random, sparse, balanced, linear, and linear but for two inputs.
func smallBoxes() (boxes []Box) {
	r := rng.New(1)
	for _, shape := range [][3]int{
		{2, 1, 1}, {2, 1, 6}, {2, 2, 2}, {2, 2, 7}, {2, 3, 1}, {2, 3, 2}, {2, 3, 3}, {2, 3, 5}, {2, 4, 1}, {2, 4, 2}, {2, 4, 4}, {2, 5, 1}, {2, 5, 2},
		{3, 1, 1}, {3, 1, 4}, {3, 2, 1}, {3, 2, 2}, {3, 3, 2}, {5, 1, 2}, {5, 2, 1}, {5, 2, 2},
	} {
		p, n, m := shape[0], shape[1], shape[2]
		in, out := field.MustSpace(p, n), field.MustSpace(p, m)
		size, _ := in.Size()
		masks, _ := out.Size()
		for range 2 {
			order, linear, noise := r.Perm(size), field.RandomMatrix(in, m, r), field.RandomMatrix(out, p*p, r)
			for _, f := range []func(x field.Vector) int{
				func(field.Vector) int { return r.IntN(masks) },
				func(field.Vector) int { return r.IntN(masks) * (r.IntN(4) / 3) },
				func(x field.Vector) int { return order[x.Index()] % masks },
				func(x field.Vector) int { return linear.MulVec(x).Index() },
				func(x field.Vector) int { return linear.MulVec(x).Add(noise.Row(x.Index() % (p * p))).Index() },
			} {
				boxes = append(boxes, boxOf(p, n, m, f))
			}
		}
	}
	return boxes
}

func TestCriteriaAgainstTheirDefinitions(t *testing.T) {
	for _, box := range smallBoxes() {
		got, d := must.Get(Profile(t.Context(), box, ProfileSettings{})), newNaive(box)
		check := func(name string, figure Figure, applies bool, want func() int) {
			if applies != (figure.Omitted == "") || figure.Omitted == notReached || applies && figure.Value != want() {
				t.Errorf("%v: the %s is %+v", box, name, figure)
			}
		}
		several, binary, bijective := box.Outputs > 1, d.in.P() == 2, d.balanced() && d.in == d.out
		if got.Balanced != d.balanced() || got.Bijective != bijective {
			t.Errorf("%v: balanced %t, bijective %t", box, got.Balanced, got.Bijective)
		}
		differential, linear := d.branchNumbers()
		check("correlation immunity", got.CorrelationImmunity, true, d.correlationImmunity)
		check("algebraic immunity", got.AlgebraicImmunity, binary, d.algebraicImmunity)
		check("graph's immunity", got.GraphImmunity, binary && several, func() int { degree, _ := d.graphEquations(); return degree })
		check("count of equations", got.GraphEquations, binary && several, func() int { _, count := d.graphEquations(); return count })
		check("differential uniformity", got.DifferentialUniformity, several, func() int { return d.uniformity(DDT, d.ys) })
		check("boomerang uniformity", got.BoomerangUniformity, several && bijective, func() int { return d.uniformity(BCT, d.ys[1:]) })
		check("differential branch number", got.DifferentialBranchNumber, several, func() int { return differential })
		check("linear branch number", got.LinearBranchNumber, several, func() int { return linear })

		var degrees []int
		for _, b := range d.ys[1:] {
			component := field.ZeroPoly(d.in)
			for j, weight := range b.Ints() {
				component = component.Add(got.ANF[j].Scale(weight))
			}
			if d.count(func(x field.Vector) bool { return component.Eval(x) != b.Dot(d.s(x)) }) > 0 {
				t.Errorf("%v: the normal form is %v", box, got.ANF)
			}
			degrees = append(degrees, component.Degree())
		}
		check("degree", got.Degree, true, func() int { return slices.Max(degrees) })
		check("least degree", got.MinDegree, true, func() int { return slices.Min(degrees) })
		for i, nl := range got.Nonlinearities {
			if want := d.nonlinearity(i + 1); nl.Order != i+1 || want >= 0 && nl != (Nonlinearity{i + 1, want, want, ""}) {
				t.Errorf("%v: got %+v, want %d", box, nl, want)
			}
		}
	}
}

func TestTablesAgainstTheirDefinitions(t *testing.T) {
	for _, box := range smallBoxes() {
		d := newNaive(box)
		for kind, applies := range map[TableKind]bool{DDT: true, LAT: d.in.P() == 2, BCT: d.balanced() && d.in == d.out, "other": false} {
			rows, err := Table(t.Context(), box, kind)
			if applies != (err == nil) || applies && (len(rows) != len(d.xs) || len(rows[0]) != len(d.ys)) {
				t.Fatalf("%v, %s: %v, %v", box, kind, rows, err)
			}
			for a, row := range rows {
				for b, got := range row {
					if want := d.cell(kind, d.xs[a], d.ys[b]); int(got) != want {
						t.Fatalf("%v: %s[%d][%d] is %d, want %d", box, kind, a, b, got, want)
					}
				}
			}
		}
	}
}

func summary(c Criteria) string {
	show := func(f Figure) string {
		if f.Omitted != "" {
			return "-"
		}
		return fmt.Sprint(f.Value)
	}
	first := Figure{c.Nonlinearities[0].Distance, c.Nonlinearities[0].Omitted}
	return fmt.Sprintf("degree %s nl %s ci %s ai %s graph %s/%s du %s bu %s branch %s/%s", show(c.Degree), show(first),
		show(c.CorrelationImmunity), show(c.AlgebraicImmunity), show(c.GraphImmunity), show(c.GraphEquations), show(c.DifferentialUniformity),
		show(c.BoomerangUniformity), show(c.DifferentialBranchNumber), show(c.LinearBranchNumber))
}

func TestKnownCriteria(t *testing.T) {
	ascon := Box{field.MustSpace(2, 5), 5, []uint64{
		4, 11, 31, 20, 26, 21, 9, 2, 27, 5, 8, 18, 29, 3, 6, 28, 30, 19, 7, 14, 0, 13, 17, 24, 16, 12, 1, 25, 22, 10, 15, 23,
	}}
	// The majority of an odd number of bits has the greatest algebraic immunity, and
	// nonlinearity 2^(n-1) - C(n-1, (n-1)/2). A flipped value spoils the immunity.
	majority := boxOf(2, 11, 1, func(x field.Vector) int { return hamming(x) / 6 })
	spoilt := Box{majority.Inputs, 1, slices.Clone(majority.Entries)}
	spoilt.Entries[0], spoilt.Entries[2047] = 1, 1
	for want, box := range map[string]Box{
		"degree 7 nl 112 ci 0 ai 4 graph 2/39 du 4 bu 6 branch 2/2": aes,
		"degree 3 nl 4 ci 0 ai 2 graph 2/21 du 4 bu 16 branch 3/2":  present,
		"degree 2 nl 8 ci 0 ai 2 graph 2/25 du 8 bu 16 branch 3/3":  ascon,
		"degree 8 nl 772 ci 0 ai 6 graph -/- du - bu - branch -/-":  majority,
		"ai 5":       spoilt,
		"branch 1/1": {field.MustSpace(2, 3), 3, []uint64{0, 2, 0, 6, 2, 2, 3, 7}},
	} {
		if got := summary(must.Get(Profile(t.Context(), box, ProfileSettings{Effort: 0.01}))); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// What is not proved must not be called so, and its bounds must hold the true value.
func TestUnprovedNonlinearity(t *testing.T) {
	box := randomBox(2, 8, 1)
	got := must.Get(Profile(t.Context(), box, ProfileSettings{Effort: 0.05})).Nonlinearities
	truth := must.Get(Analyze(t.Context(), box, reedmuller.Settings{Degree: 3, Exact: true})).Distance
	if third := got[2]; third.Omitted != "" || third.LowerBound >= third.Distance || int64(third.Distance) < truth || int64(third.LowerBound) > truth {
		t.Errorf("got %+v, and the distance is %d", third, truth)
	}
	if len(got) != 5 || got[1].LowerBound != got[1].Distance || got[4].Omitted == "" {
		t.Errorf("got %+v", got)
	}
}

func TestCostlyFiguresAreLeftOut(t *testing.T) {
	r := rng.New(1)
	for _, outputs := range []int{32, 64} {
		wide := boxOf(2, 8, outputs, func(field.Vector) int { return 0 })
		for x := range wide.Entries {
			wide.Entries[x] = r.Uint64() >> (64 - outputs)
		}
		c := must.Get(Profile(t.Context(), wide, ProfileSettings{}))
		if got := summary(c); !strings.HasPrefix(got, "degree 8 nl - ci - ai - graph 2/") || !strings.Contains(got, "du 2 bu -") ||
			!strings.Contains(c.LinearBranchNumber.Omitted, "too costly") || !strings.Contains(c.AlgebraicImmunity.Omitted, "too costly") {
			t.Errorf("%d outputs: %s, %+v", outputs, got, c.AlgebraicImmunity)
		}
		if _, err := Table(t.Context(), wide, DDT); err == nil {
			t.Error("the table was made")
		}
	}
	c := must.Get(Profile(t.Context(), aes, ProfileSettings{Effort: 1e-9}))
	if got := summary(c); got != "degree - nl - ci - ai - graph -/- du - bu - branch -/-" || !strings.Contains(c.Degree.Omitted, "which effort 1 allows") {
		t.Errorf("got %s, %+v", got, c.Degree)
	}
}

// At every effort the algebraic immunity is right, or lies within the bounds that its reason gives.
func TestImmunityAtLowEffort(t *testing.T) {
	for want, box := range map[int]Box{
		6: boxOf(2, 12, 1, func(x field.Vector) int { return hamming(x) / 7 }),
		2: boxOf(2, 12, 1, func(x field.Vector) int { return x.At(0)*x.At(1)*(hamming(x)/7) ^ x.At(2) ^ x.At(3)*x.At(0) }),
	} {
		bounded := false
		for effort := 1e-6; effort < 1e-2; effort *= 1.5 {
			got := must.Get(Profile(t.Context(), box, ProfileSettings{Effort: effort})).AlgebraicImmunity
			low, high := got.Value, got.Value
			if _, bounds, ok := strings.Cut(got.Omitted, "; "); ok {
				must.Get(fmt.Sscanf(bounds, "it is from %d to %d", &low, &high))
				bounded = true
			} else if got.Omitted != "" {
				continue
			}
			if want < low || want > high {
				t.Errorf("effort %g: got %+v, want %d", effort, got, want)
			}
		}
		if !bounded {
			t.Errorf("immunity %d: no effort gave bounds", want)
		}
	}
}

func TestInterruptedProfile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	c, err := Profile(run.WithProgress(ctx, func(p run.Progress) {
		if p.Stage == "differences" && p.Done == 10 {
			cancel()
		}
	}), aes, ProfileSettings{})
	if got := summary(c); !errors.Is(err, context.Canceled) || got != "degree 7 nl 112 ci 0 ai - graph -/- du - bu - branch -/2" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestProfileRefusals(t *testing.T) {
	for want, box := range map[string]Box{
		"at least one input":      {field.MustSpace(2, 0), 1, []uint64{1}},
		"past the limit":          {field.MustSpace(2, 25), 1, nil},
		"do not fit":              {troika.Inputs, 41, troika.Entries},
		"the entry 12 at input 0": {present.Inputs, 3, present.Entries},
	} {
		if _, err := Profile(t.Context(), box, ProfileSettings{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
	if _, err := Profile(t.Context(), present, ProfileSettings{Effort: math.NaN()}); err == nil {
		t.Error("an effort of NaN was accepted")
	}
}
