package gowers

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

// booleanPower returns the power of the U^k norm of a Boolean table.
func booleanPower(ctx context.Context, t *oracle.Table, k int) (*big.Rat, error) {
	n := t.Space().N()
	switch {
	case k > n:
		return big.NewRat(1, 1), nil // k directions are always dependent
	case k == 1:
		sum := int64(t.Len())
		for _, word := range t.Bits() {
			sum -= 2 * int64(bits.OnesCount64(word))
		}
		return over(big.NewInt(sum*sum), 2*n), nil
	case k == 2:
		values, err := fourier.Walsh(ctx, t)
		var sum kernel.Sum
		for i := 0; i < len(values) && err == nil; i += 1 << 20 {
			for _, v := range values[i:min(i+1<<20, len(values))] {
				square := uint64(int64(v) * int64(v))
				sum.AddProduct(square, square)
			}
			err = ctx.Err()
		}
		return over(sum.Int(), 4*n), err
	}
	tallies, err := overDirections(ctx, 1<<(n-1)-1, func(ctx context.Context, lo, hi int) (tally, error) {
		w := newSubspaceWalk(n, k-2)
		err := w.visit(ctx, t.Bits(), n, lo+1, hi+1, 0)
		return w.tally, err
	})
	if err != nil {
		return nil, err
	}
	var total tally
	for _, part := range tallies {
		total.fourths.Add(part.fourths)
		total.mixed.Add(part.mixed)
		total.subspaces += part.subspaces
	}
	return total.power(n, k-1), nil
}

// booleanSeconds models the time of booleanPower for k > 2.
func booleanSeconds(n, k int) float64 {
	if k > n {
		return 0
	}
	subspaces := 1.0
	for i := range k - 2 {
		subspaces *= (math.Ldexp(1, n-1-i) - 1) / (math.Ldexp(1, i+1) - 1)
	}
	return subspaces * (100 + math.Ldexp(0.5, n-k+2)) * 1e-9
}

// over returns num/2^exponent.
func over(num *big.Int, exponent int) *big.Rat {
	return new(big.Rat).SetFrac(num, new(big.Int).Lsh(big.NewInt(1), uint(exponent)))
}

// A subspaceWalk visits each subspace W of one dimension inside the hyperplane H
// on which the last coordinate is 0.
//
// A Boolean function's derivative in several directions depends only on their
// span W, and is constant on its cosets, so each derivative halves the table. The
// walk reaches W once, by its reduced echelon basis, shortest vector first.
type subspaceWalk struct {
	tally
	tables [][]uint64 // the derivative at each depth
	signs  []float32
}

// A tally adds up, over the subspaces W, the moments of the Walsh values a and b
// of the derivative on H and off it.
type tally struct {
	fourths, mixed kernel.Sum // Σ a⁴ + b⁴ and Σ a²b²
	subspaces      int64
}

func newSubspaceWalk(n, dim int) *subspaceWalk {
	w := &subspaceWalk{signs: make([]float32, 1<<(n-dim))}
	for depth := range dim {
		w.tables = append(w.tables, make([]uint64, (1<<(n-1-depth)+63)/64))
	}
	return w
}

// visit extends the basis by each direction from lo to hi, for a table of n
// variables.
func (w *subspaceWalk) visit(ctx context.Context, table []uint64, n, lo, hi, depth int) error {
	derived := w.tables[depth]
	for direction := lo; direction < hi; direction++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		top := bits.Len(uint(direction)) - 1
		derive(derived, table, direction, top)
		if depth == len(w.tables)-1 {
			w.count(derived)
		} else if err := w.visit(ctx, derived, n-1, 1<<top, 1<<(n-2), depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (w *subspaceWalk) count(table []uint64) {
	kernel.Signs(w.signs, table)
	a, b := w.signs[:len(w.signs)/2], w.signs[len(w.signs)/2:]
	kernel.WHT32(a)
	kernel.WHT32(b)
	fourths, mixed := kernel.Moments(a, b)
	w.fourths.Add(fourths)
	w.mixed.Add(mixed)
	w.subspaces++
}

// power returns the power of the U^(d+1) norm: the mean, over d directions, of
// the squared bias of the derivative. That bias is 1 if they are dependent, and
// else depends on their span V = W + <h>.
//
// With halves of 2^m entries, Parseval's identity makes the squared biases add up
// to Σ (a²+b²)²/2^(3m+2) over h in H/W, of which h = 0 gives 1, and to Σ a²b²/2^(3m)
// over the other h. A V inside H comes from 2^d - 1 subspaces W, any other from one.
func (t tally) power(n, d int) *big.Rat {
	m, mixed := n-d, t.mixed.Int()
	sum := over(new(big.Int).Add(t.fourths.Int(), new(big.Int).Lsh(mixed, 1)), 3*m+2)
	sum.Sub(sum, big.NewRat(t.subspaces, 1)).Quo(sum, big.NewRat(1<<d-1, 1))
	sum.Add(sum, over(mixed, 3*m))

	independent := big.NewRat(1, 1)
	for i := range d {
		independent.Mul(independent, big.NewRat(1<<n-1<<i, 1<<n))
		sum.Mul(sum, big.NewRat(1<<d-1<<i, 1<<n)) // the share of tuples that are bases of V
	}
	return sum.Sub(sum, independent).Add(sum, big.NewRat(1, 1))
}

// lowHalves[j] has the bits of a word whose position has bit j clear.
var lowHalves = [6]uint64{
	0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
	0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff,
}

// derive writes f(x) + f(x+direction) for the x whose coordinate top, the highest
// of the direction, is 0.
func derive(dst, f []uint64, direction, top int) {
	if top >= 6 {
		below := 1<<(top-6) - 1
		for i := range dst {
			at := i&below | i&^below<<1
			dst[i] = f[at] ^ translate(f[at^direction>>6], direction&63)
		}
		return
	}
	clear(dst)
	for i, word := range f {
		word = (word ^ translate(word, direction)) & lowHalves[top]
		for j := top; j < 5; j++ {
			word = (word | word>>(1<<j)) & lowHalves[j+1]
		}
		dst[i/2] |= word << (i % 2 * 32)
	}
}

// translate moves bit i of a word to i^by.
func translate(word uint64, by int) uint64 {
	for rest := uint(by); rest != 0; rest &= rest - 1 {
		low, shift := lowHalves[bits.TrailingZeros(rest)], rest&-rest&63
		word = word&low<<shift | word>>shift&low
	}
	return word
}
