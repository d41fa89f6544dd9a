package lift_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// A cubic in three of 200 variables is recovered through 10% noise.
func ExampleDecode() {
	hidden, err := field.ParsePoly("x7*x80*x151 + x7", 2, 200)
	if err != nil {
		log.Fatal(err)
	}
	f, err := oracle.FromPoly(hidden).Noisy(0.1, 1)
	if err != nil {
		log.Fatal(err)
	}
	r, err := lift.Decode(context.Background(), f, lift.Settings{Degree: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v agrees on %.1f of the points, and %v on %.1f\n", r.Poly, r.Agreement, r.AtDegree(1).Poly, r.AtDegree(1).Agreement)
	// Output: x7*x80*x151 + x7 agrees on 0.9 of the points, and x7 on 0.8
}
