package reedmuller

import (
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/gowers"
	"github.com/cubicgl/cubicgl/core/internal/decode/exact"
	"github.com/cubicgl/cubicgl/core/oracle"
)

// checkReach refuses a proof on a long table that is far from the code, before
// the heuristic search, which would take many seconds, shows as much.
//
// On such a table only a search within about half the minimum distance of a
// codeword can end. The U^(d+1) norm bounds the correlation with every codeword,
// and a sample shows in a moment that it is too small for one to be so near.
func checkReach(ctx context.Context, table *oracle.Table, degree int, seed uint64) error {
	const (
		longTable = 1 << 19
		cubes     = 1 << 15
		maxDegree = 6
		near      = 0.7 // the share of the minimum distance up to which the search is given its chance
	)
	space := table.Space()
	if table.Len() < longTable || space.P() != 2 || degree < 2 || degree > maxDegree {
		return nil
	}
	norm, err := gowers.Norm(ctx, oracle.FromTable(table), degree+1, gowers.Settings{Method: gowers.Sampled, Seed: seed, MaxQueries: cubes << (degree + 1)})
	if err != nil {
		return err
	}
	// The correlation with a codeword at relative distance δ is 1 - 2δ.
	radius := near * float64(exact.MinDistance(space.P(), space.N(), degree)) / float64(table.Len())
	if norm.NormInterval[1] >= 1-2*radius {
		return nil
	}
	return fmt.Errorf("%w for degree %d on %v, as a sample shows that no polynomial is near: set a time limit to get the best polynomial found in that time and a proved lower bound",
		exact.ErrOutOfReach, degree, space)
}
