package sbox

import (
	"testing"

	"github.com/cubicgl/cubicgl/core/reedmuller"
)

// A report claims no more than its weakest component proves, wherever that one stands.
func TestReportClaimsOnlyWhatEveryComponentProves(t *testing.T) {
	// At degree 3 in 8 variables the search proves a zero output, and not one of AES.
	for unproved := range 2 {
		box := Box{aes.Inputs, 2, make([]uint64, len(aes.Entries))}
		for x, entry := range aes.Entries {
			box.Entries[x] = entry & 1 << unproved
		}
		report, err := Analyze(t.Context(), box, reedmuller.Settings{Degree: 3, Effort: 0.1})
		if verify(t, box, 3, report); err != nil || report.Optimal || report.Distance != 0 || !report.Components[1-unproved].Optimal {
			t.Errorf("output %d is unproved: got %+v, %v", unproved, report, err)
		}
	}

	poly := prove(t, present, 1).Components[0].Poly
	for weakest := range 3 {
		all := make([]Component, 3)
		for i := range all {
			all[i].Result = reedmuller.Result{Poly: poly, Distance: 9, LowerBound: 9, Optimal: true}
		}
		all[weakest].Result = reedmuller.Result{Poly: poly, Distance: 12, LowerBound: 5}
		if got := summarize(all); got.Optimal || got.LowerBound != 5 || got.Distance != 9 {
			t.Errorf("component %d is proved only to 5: got %+v", weakest, got)
		}
	}
}
