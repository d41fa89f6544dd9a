package stabilizer_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cubicgl/cubicgl/core/stabilizer"
)

// The W state of three qubits is nearest to the uniform state on the points of odd weight.
func ExampleNearest() {
	w := []complex128{0, 1, 1, 0, 1, 0, 0, 0}
	r, err := stabilizer.Nearest(context.Background(), w, stabilizer.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Fidelity, r.Optimal, r.State.Support.Offset, r.State.Support.Dim(), r.State.Poly)
	// Output: 0.75 true 001 2 0
}
