package decompose

import (
	"context"
	"errors"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// A model is a structured part that grows by one method.
type model interface {
	// add takes in a phase. After an error the model is as it was.
	add(ctx context.Context, c column) error
	terms() []Term
	// structured returns the sum of the terms.
	structured(s field.Space) (*oracle.Oracle, error)
	// rest returns the rest on the fitSet, which the caller must not change.
	rest() []complex128
}

var (
	errNothingNew = errors.New("the phase adds nothing to those before it")
	errFull       = errors.New("the level sets are too many")
)

// sumOf returns the oracle for a sum of terms.
func sumOf(s field.Space, terms []Term) (*oracle.Oracle, error) {
	if len(terms) == 0 {
		terms = []Term{{0, field.ZeroPoly(s)}}
	}
	parts := make([]*oracle.Oracle, len(terms))
	for i, t := range terms {
		var err error
		if parts[i], err = oracle.FromPoly(t.Poly).Scale(t.Weight); err != nil {
			return nil, err
		}
	}
	return oracle.Sum(parts...)
}

// withTerm adds t to a list of terms with distinct polynomials.
func withTerm(terms []Term, t Term) []Term {
	i := slices.IndexFunc(terms, func(u Term) bool { return u.Poly.Equal(t.Poly) })
	if i < 0 {
		return append(terms, t)
	}
	terms[i].Weight += t.Weight
	return terms
}
