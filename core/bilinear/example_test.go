package bilinear_test

import (
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/core/trilinear"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

// The stages in order, from a function to its cubic part.
func Example() {
	ctx := context.Background()
	f := must.Get(oracle.FromPoly(must.Get(field.ParsePoly("x1^2*x2 + x2*x3*x4", 3, 4))).Noisy(0.05, 1))

	phi := must.Get(bilinear.Phi(ctx, f, stage.PeakSettings{}))
	aTilde := must.Get(bilinear.RowFit(ctx, phi, bilinear.RowSettings{}))
	aPrime := must.Get(bilinear.Select(ctx, must.Get(phi.Restrict(aTilde)), bilinear.SelectSettings{}))
	psi := must.Get(bilinear.Psi(ctx, must.Get(phi.Restrict(aPrime)), bilinear.PsiSettings{}))
	mu := must.Get(bilinear.Box(ctx, aPrime.Indicator(), bilinear.BoxSettings{}))

	cover := must.Get(bilinear.Bogolyubov(ctx, aPrime.Indicator(), bilinear.CoverSettings{}))
	cells := must.Get(bilinear.Decompose(ctx, must.Get(bilinear.BohrForms(ctx, cover, bilinear.FormSettings{})), 0))
	cell := must.Get(bilinear.ChooseCell(ctx, psi, mu, cells, bilinear.CellSettings{}))

	votes := must.Get(bilinear.Vote(ctx, psi, cell, bilinear.VoteSettings{}))
	repaired := must.Get(must.Get(bilinear.NewTester(votes, cell, bilinear.TesterSettings{})).Repair(ctx))
	t := must.Get(bilinear.Extend(ctx, repaired, cell, bilinear.ExtendSettings{}))

	fmt.Println(must.Get(trilinear.Integrate(must.Get(trilinear.SolveSymmetric(ctx, t, trilinear.SolveSettings{})))))
	// Output: x1^2*x2 + x2*x3*x4
}
