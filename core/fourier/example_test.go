package fourier_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// Goldreich-Levin finds a parity of 40 bits under 20% of flipped values.
func ExampleSpectrum() {
	parity := oracle.FromFunc(field.MustSpace(2, 40), func(x field.Vector) int { return x.At(0) + x.At(39) })
	f, err := parity.Noisy(0.2, 1)
	if err != nil {
		log.Fatal(err)
	}
	result, err := fourier.Spectrum(context.Background(), f, 0.3, fourier.Settings{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range result.Coefficients {
		fmt.Printf("%v %.1f\n", c.Frequency, real(c.Value))
	}
	fmt.Println(result.Status)
	// Output:
	// 1000000000000000000000000000000000000001 0.6
	// complete
}
