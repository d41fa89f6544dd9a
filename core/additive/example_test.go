package additive_test

import (
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/additive"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

func ExampleFindQuadratic() {
	quadratic := must.Get(field.ParsePoly("x1*x2 + x3*x8", 2, 8))
	noisy := must.Get(oracle.FromPoly(quadratic).Noisy(0.1, 1))
	phase := must.Get(additive.FindQuadratic(context.Background(), noisy, additive.QuadraticSettings{}))
	fmt.Println(phase.Poly)
	// Output: x1*x2 + x3*x8
}
