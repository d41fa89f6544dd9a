package decompose_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cubicgl/cubicgl/core/decompose"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// A sum of two linear phases comes apart, and leaves nothing.
func ExampleDecompose() {
	f := oracle.FromComplexFunc(field.MustSpace(2, 8), func(x field.Vector) complex128 {
		return 0.6*field.Root(x.At(0), 2) - 0.3*field.Root(x.At(1)+x.At(7), 2)
	})
	result, err := decompose.Decompose(context.Background(), f, decompose.Settings{Degree: 1, Epsilon: 0.01})
	if err != nil {
		log.Fatal(err)
	}
	for _, term := range result.Terms {
		fmt.Printf("%.2f e((%v)/2)\n", real(term.Weight), term.Poly)
	}
	fmt.Println(result.Status)
	// Output:
	// 0.60 e((x1)/2)
	// -0.30 e((x2 + x8)/2)
	// certified
}
