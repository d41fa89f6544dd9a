package testfn

import (
	"fmt"
	"math"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// Planted describes a dense random polynomial with a share of its values replaced.
type Planted struct {
	P, N, Degree int
	Rate         float64
}

func (c Planted) String() string {
	return fmt.Sprintf("p=%d,n=%d,degree=%d,rate=%g", c.P, c.N, c.Degree, c.Rate)
}

// New returns the instance that the seed picks; its Reference is the polynomial.
func (c Planted) New(seed uint64) (Function, error) {
	s, err := field.NewSpace(c.P, c.N)
	if err != nil {
		return Function{}, err
	}
	poly, err := field.RandomPoly(s, c.Degree, rng.New(seed))
	if err != nil {
		return Function{}, err
	}
	noisy, err := oracle.FromPoly(poly).Noisy(c.Rate, seed)
	return Function{Oracle: noisy, Reference: poly, Correlation: 1 - c.Rate*float64(c.P)/float64(c.P-1)}, err
}

// ShannonLimit returns the number of coefficients over the capacity of the
// channel: the fewest queries that could recover the polynomial.
func (c Planted) ShannonLimit() float64 {
	p := float64(c.P)
	capacity := math.Log(p) + (1-c.Rate)*math.Log(1-c.Rate) + c.Rate*math.Log(c.Rate/(p-1))
	return field.MustSpace(c.P, c.N).Monomials(c.Degree) * math.Log(p) / capacity
}
