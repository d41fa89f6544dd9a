package soft

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

// Go through the points from the most reliable down, and keep each one whose
// value does not follow from those kept. They are an information set: one
// codeword has the word's signs on all of them. If nothing is wrong but erasures,
// it has every sign; and if some codeword has the certain bits, this one does.

// maxUnknowns is the most coefficients that elimination takes: about 400 MB.
const maxUnknowns = 1 << 15

func canEliminate(k, degree int) bool { return field.MustSpace(2, k).Monomials(degree) <= maxUnknowns }

// eliminate considers the codeword of the most reliable information set, and
// finds how many codewords the erasures hide.
func (d *decoder) eliminate(ctx context.Context) error {
	codeword, free, err := d.interpolate(ctx, d.word.signs())
	if err != nil {
		return err
	}
	if d.best.Free = free; math.IsInf(d.consider(codeword).Discrepancy, 1) {
		return ErrContradiction
	}
	return nil
}

// restoreCertainBits considers the codeword that has the certain bits, and is
// otherwise like the given one on an information set.
func (d *decoder) restoreCertainBits(ctx context.Context, codeword []uint64) error {
	table := slices.Clone(codeword)
	for x := range d.word {
		if math.IsInf(d.word.toward(codeword, x), -1) {
			table[x/64] ^= 1 << (x % 64)
		}
	}
	restored, _, err := d.interpolate(ctx, table)
	if err == nil {
		d.consider(restored)
	}
	return err
}

// byReliability lists the points that are not erased, the largest ratio first.
// Near ties are in random order: in their own, few points would be independent.
func (w Word) byReliability(r *rand.Rand) []uint64 {
	const pointMask, tieMask = 1<<binary.MaxVars - 1, 1<<44 - 1 // leaves the exponent and 8 bits more
	keys := make([]uint64, 0, len(w))
	for x, v := range w {
		if v != 0 {
			keys = append(keys, ^math.Float64bits(math.Abs(v))&^tieMask|r.Uint64()&tieMask&^pointMask|uint64(x))
		}
	}
	slices.Sort(keys)
	for i := range keys {
		keys[i] &= pointMask
	}
	return keys
}

// interpolate returns a codeword that is like the table on a most reliable
// information set, and the dimension of the codewords that vanish outside the
// erasures. Of the codewords that differ by those, it returns a random one.
//
// It takes the points in batches, and stops once they determine the codeword.
// Between batches it keeps the coefficients of one solution, and a basis of the
// polynomials that vanish so far, by which that solution may still be changed.
func (d *decoder) interpolate(ctx context.Context, table []uint64) (codeword []uint64, free int, err error) {
	monomials := monomialsOf(d.k, d.degree)
	unknowns := field.MustSpace(2, len(monomials))
	solution, vanishing := unknowns.Random(d.random), field.Identity(unknowns)
	for batch := range slices.Chunk(d.word.byReliability(d.random), len(monomials)+spareColumns) {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		generator := evaluate(monomials, batch)
		wrong := generator.VecMul(solution)
		for i, x := range batch {
			wrong.Set(i, wrong.At(i)^int(table[x/64]>>(x%64)&1))
		}
		if vanishing.Rows() < len(monomials) {
			generator = vanishing.Mul(generator)
		}
		if vanishing = correct(solution, vanishing, generator, wrong); vanishing.Rows() == 0 {
			break
		}
	}
	codeword = make([]uint64, len(table))
	for i, monomial := range monomials {
		codeword[monomial/64] |= uint64(solution.At(i)) << (monomial % 64)
	}
	kernel.Moebius(codeword, d.k)
	return codeword, vanishing.Rows(), nil
}

// spareColumns makes it likely that one batch of random points has full rank.
const spareColumns = 64

// correct adds to the solution the combination of polys that mends it at the first
// independent points of a batch, and returns the combinations that vanish on the
// batch. Row i of values has the values of row i of polys.
func correct(solution field.Vector, polys, values field.Matrix, wrong field.Vector) field.Matrix {
	left, right := len(wrong.Words()), len(solution.Words())
	both := make([]uint64, 0, polys.Rows()*(left+right))
	for i := range polys.Rows() {
		both = append(append(both, values.Row(i).Words()...), polys.Row(i).Words()...)
	}
	poly := func(i int) []uint64 { return both[i*(left+right)+left:][:right] }
	pivots := kernel.Echelon(both, polys.Rows(), values.Cols(), left+right, true)
	for i, point := range pivots {
		if wrong.At(point) != 0 {
			kernel.Xor(solution.Words(), poly(i))
		}
	}
	rest := polys.Slice(len(pivots), polys.Rows())
	for i := range rest.Rows() {
		copy(rest.Row(i).Words(), poly(len(pivots)+i))
	}
	return rest
}

// monomialsOf lists the monomials of at most a degree in increasing order, each
// as the set of its variables. Over F_2 that is its index in a table, so no ranking is needed.
func monomialsOf(k, degree int) []int {
	monomials := []int{0}
	for v := range k {
		for _, m := range monomials {
			if bits.OnesCount(uint(m)) < degree {
				monomials = append(monomials, m|1<<v)
			}
		}
	}
	return monomials
}

// evaluate returns the values of each monomial, a row, at the points.
func evaluate(monomials []int, points []uint64) field.Matrix {
	space := field.MustSpace(2, len(points))
	values, variables := field.NewMatrix(space, len(monomials)), field.NewMatrix(space, binary.MaxVars)
	ones := values.Row(0).Words()
	for i, x := range points {
		ones[i/64] |= 1 << (i % 64)
		for ; x != 0; x &= x - 1 {
			variables.Words()[bits.TrailingZeros64(x)*len(ones)+i/64] |= 1 << (i % 64)
		}
	}
	for i, monomial := range monomials {
		row := values.Row(i).Words()
		for copy(row, ones); monomial != 0; monomial &= monomial - 1 {
			for j, v := range variables.Row(bits.TrailingZeros(uint(monomial))).Words() {
				row[j] &= v
			}
		}
	}
	return values
}
