package field_test

import (
	"fmt"
	"log"

	"github.com/cubicgl/cubicgl/field"
)

// The derivative of a cubic is a quadratic.
func Example() {
	cubic, err := field.ParsePoly("x1*x2*x3 + x4", 2, 4)
	if err != nil {
		log.Fatal(err)
	}
	slope, err := cubic.Derivative(cubic.Space().Unit(0))
	if err != nil {
		log.Fatal(err)
	}
	x := cubic.Space().At(0b0110)
	fmt.Println(slope, "is", slope.Eval(x), "at", x)
	// Output: x2*x3 is 1 at 0110
}
