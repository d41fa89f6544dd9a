package trace_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/cubicgl/cubicgl/core/trace"
)

// The degree of Tr(x^d) is the number of ones in d, written in binary.
func ExampleNew() {
	f, err := trace.New(trace.Function{N: 10, Exponent: big.NewInt(7)})
	if err != nil {
		log.Fatal(err)
	}
	poly, err := f.Table().Poly()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f)
	fmt.Println("degree", poly.Degree())
	// Output:
	// oracle on F_2^10 with field values: Tr(x^7) modulo t^10 + t^3 + 1
	// degree 3
}
