package reedmuller_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/field"
)

// The quartic term changes one value in sixteen, and no quadratic comes nearer.
func ExampleDecode() {
	ctx := context.Background()
	f, err := field.ParsePoly("x1*x2*x3*x4 + x5*x6", 2, 6)
	if err != nil {
		log.Fatal(err)
	}
	table, err := oracle.FromPoly(f).Tabulate(ctx)
	if err != nil {
		log.Fatal(err)
	}
	nearest, err := reedmuller.Decode(ctx, table, reedmuller.Settings{Degree: 2, Exact: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(nearest.Poly, nearest.Distance, nearest.Optimal)
	// Output: x5*x6 4 true
}

// The word is x1 + x3, with one weak wrong sign and one erasure.
func ExampleDecodeSoft() {
	ratios := []float64{1.3, -0.8, 0.9, -1.6, -1.1, 0, 0.2, 1.2}
	likeliest, err := reedmuller.DecodeSoft(context.Background(), ratios, reedmuller.Settings{Degree: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(likeliest.Poly, likeliest.Discrepancy, likeliest.Optimal)
	// Output: x1 + x3 0.2 true
}
