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
