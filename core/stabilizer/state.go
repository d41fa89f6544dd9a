package stabilizer

import (
	"errors"
	"math"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// quarters is the denominator of a stabilizer state's phases.
const quarters = 4

// A State is the uniform superposition over a flat of F_2^n, with the phase e(Poly(x))
// at x. Every stabilizer state has this form, with a Poly of degree at most 2 that
// may be non-classical: quadratic terms in halves, and linear terms in quarters.
type State struct {
	Support field.Flat // with independent rows
	Poly    *field.Poly
}

// Amplitudes returns the 2^n amplitudes of s, where x1 is the lowest bit of an index.
func (s State) Amplitudes() ([]complex128, error) {
	if s.Poly == nil || s.Poly.Space() != s.Support.Space() || s.Poly.Space().P() != 2 || s.Poly.Space().N() > MaxQubits {
		return nil, errors.New("a state needs a flat and a polynomial on one space F_2^n, with n at most 24")
	}
	if s.Support.Basis.Rank() != s.Support.Dim() {
		return nil, errors.New("the basis of a state's support must be independent")
	}
	numerators, err := s.Poly.Table()
	if err != nil {
		return nil, err
	}
	points := indices(s.Support)
	amplitudes, modulus := make([]complex128, len(numerators)), complex(1/math.Sqrt(float64(len(points))), 0)
	for _, x := range points {
		amplitudes[x] = modulus * field.Root(int(numerators[x]), s.Poly.Den())
	}
	return amplitudes, nil
}

// indices returns the index of each point of a flat over F_2, in the order of its coordinates.
func indices(flat field.Flat) []int {
	points := append(make([]int, 0, 1<<flat.Dim()), flat.Offset.Index())
	for i := range flat.Dim() {
		direction := flat.Basis.Row(i).Index()
		for _, x := range points {
			points = append(points, x^direction)
		}
	}
	return points
}

// describe returns the State with these amplitudes, up to a global phase. Its basis
// is in reduced echelon form and its offset is 0 at the pivots, so the coordinates on
// the flat are the variables at the pivots, and the polynomial uses no others.
func describe(amplitudes []complex128) (State, error) {
	space, points := qubitSpace(amplitudes), support(amplitudes)
	directions := field.NewMatrix(space, 0)
	for i := 1; i < len(points); i *= 2 { // in a sorted flat, these differ from the first by a basis
		directions = directions.Append(space.At(points[i] ^ points[0]))
	}
	basis, pivots := directions.Echelon()
	flat := field.Flat{Offset: field.Span(basis).Reduce(space.At(points[0])), Basis: basis}

	points = indices(flat)
	numerators := make([]uint32, len(points))
	for y, x := range points {
		numerators[y] = uint32(phasor.NearestRoot(amplitudes[x]/amplitudes[points[0]], quarters))
	}
	onFlat, err := field.Interpolate(flat.Domain(), numerators, quarters)
	if err != nil {
		return State{}, err
	}
	var terms []field.Term
	for term := range onFlat.Terms() {
		for i, y := range term.Vars {
			term.Vars[i] = pivots[y]
		}
		terms = append(terms, term)
	}
	poly, err := field.NewPoly(space, terms...)
	return State{flat, poly}, err
}
