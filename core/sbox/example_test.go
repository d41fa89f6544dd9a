package sbox_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/core/sbox"
	"github.com/cubicgl/cubicgl/field"
)

var present = sbox.Box{Inputs: field.MustSpace(2, 4), Outputs: 4,
	Entries: []uint64{12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2}}

// The lowest output bit of PRESENT's S-box is a quadratic.
func ExampleAnalyze() {
	report, err := sbox.Analyze(context.Background(), present, reedmuller.Settings{Degree: 2, Exact: true})
	if err != nil {
		log.Fatal(err)
	}
	lowest := report.Components[0]
	fmt.Println(lowest.Distance, lowest.Optimal, lowest.Poly)
	// Output: 0 true x2*x3 + x1 + x3 + x4
}

func ExampleProfile() {
	c, err := sbox.Profile(context.Background(), present, sbox.ProfileSettings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Degree.Value, c.Nonlinearities[0].Distance, c.DifferentialUniformity.Value, c.DifferentialBranchNumber.Value)
	// Output: 3 4 4 3
}
