package reedmuller

import (
	"context"
	"math"
	"math/bits"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// nearestAffine decodes a Boolean table to degree 0 or 1, without unpacking it to bytes.
func nearestAffine(ctx context.Context, table *oracle.Table, degree int) (Result, error) {
	size := float64(table.Len())
	var terms []field.Term
	var walsh float64
	if degree == 0 {
		walsh = size
		for _, word := range table.Bits() {
			walsh -= float64(2 * bits.OnesCount64(word))
		}
	} else {
		peak, err := fourier.Largest(ctx, table)
		if err != nil {
			return Result{}, err
		}
		walsh = real(peak.Value) * size
		for v, coefficient := range peak.Frequency.Ints() {
			terms = append(terms, field.Term{Vars: []int{v}, Num: coefficient})
		}
	}
	if walsh < 0 {
		terms = append(terms, field.Term{Num: 1})
	}
	poly, err := field.NewPoly(table.Space(), terms...)
	distance := int64(size-math.Abs(walsh)) / 2
	return Result{poly, distance, distance, true}, err
}
