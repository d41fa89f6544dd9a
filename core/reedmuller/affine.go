package reedmuller

import (
	"context"
	"math/bits"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

// nearestAffine decodes a Boolean table to degree 0 or 1, from its largest Walsh value.
func nearestAffine(ctx context.Context, table *oracle.Table, degree int) (Result, error) {
	linear, walsh := 0, int64(table.Len())
	for _, word := range table.Bits() {
		walsh -= 2 * int64(bits.OnesCount64(word))
	}
	if degree == 1 {
		x := make([]int32, table.Len())
		kernel.Signs(x, table.Bits())
		kernel.WHTInt32(x)
		for i, w := range x {
			if int64(max(w, -w)) > max(walsh, -walsh) {
				linear, walsh = i, int64(w)
			}
		}
	}
	var terms []field.Term
	for ; linear != 0; linear &= linear - 1 {
		terms = append(terms, field.Term{Vars: []int{bits.TrailingZeros(uint(linear))}, Num: 1})
	}
	if walsh < 0 {
		terms, walsh = append(terms, field.Term{Num: 1}), -walsh
	}
	poly, err := field.NewPoly(table.Space(), terms...)
	distance := (int64(table.Len()) - walsh) / 2
	return Result{poly, distance, distance, true}, err
}
