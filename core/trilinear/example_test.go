package trilinear_test

import (
	"fmt"

	"github.com/cubicgl/cubicgl/core/trilinear"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

// The third derivative keeps the terms of degree 3, and over F_2 x1*x2/4 is one.
func ExampleIntegrate() {
	sigma := must.Get(trilinear.Derivative(must.Get(field.ParsePoly("x1*x2/4 + x3/2", 2, 3))))
	fmt.Println(sigma.IsIntegrable(true), must.Get(trilinear.Integrate(sigma)))
	// Output: false x1*x2/4
}
