package gowers_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cubicgl/cubicgl/core/gowers"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// On a small domain every cube is counted.
func ExampleNorm() {
	f := oracle.FromFunc(field.MustSpace(2, 3), func(x field.Vector) int { return x.At(0) * x.At(1) * x.At(2) })
	result, err := gowers.Norm(context.Background(), f, 3, gowers.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: norm %.4f, power %v\n", result.Status, result.Norm, result.Fraction)
	// Output: exact: norm 0.8750, power 11/32
}
