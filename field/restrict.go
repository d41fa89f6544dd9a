package field

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/par"
)

// Derivative returns x -> f(x + a) - f(x).
func (f *Poly) Derivative(a Vector) (*Poly, error) {
	if a.space != f.space {
		return nil, fmt.Errorf("the direction lies in %v, but the polynomial is on %v", a.space, f.space)
	}
	shifted, err := f.substitute(context.Background(), f.space, func(v int32) (*terms, error) {
		return f.affine(a.At(int(v)), single(1, v))
	})
	if err != nil {
		return nil, err
	}
	return shifted.Sub(f).named(f.naming), nil
}

// Restrict returns y -> f(flat.Point(y)), a polynomial in flat.Dim() variables.
// With an invertible basis this is a change of basis.
//
// It substitutes into each term, or interpolates from the values at as many
// points as the result can have terms, whichever is less work.
func (f *Poly) Restrict(ctx context.Context, flat Flat) (*Poly, error) {
	if flat.Space() != f.space || flat.Basis.space != f.space {
		return nil, fmt.Errorf("the flat lies in %v, but the polynomial is on %v", flat.Space(), f.space)
	}
	domain := flat.Domain()
	degree := domain.capDegree(f.Degree())
	// Work is counted in steps of about ten nanoseconds.
	perPoint := 4 + float64(f.terms.len())/400
	if f.space.p == 2 {
		perPoint = 4 + float64(f.terms.len())/20000
	}
	byTable, byNewton := math.Inf(1), math.Inf(1)
	if size, err := domain.tableSize(MaxTerms); err == nil {
		byTable = float64(size) * (perPoint + float64(domain.n*domain.p)/8)
	}
	if fitsNewton(domain, degree) {
		byNewton = rankerSize(domain, degree) * (perPoint + math.Pow(1+float64(degree)/float64(min(degree, domain.n)+1), float64(min(degree, domain.n)+1)))
	}
	columns := flat.Basis.T()
	const perTerm = 20
	switch most := min(byTable/perTerm, byNewton/perTerm, 8*MaxTerms); {
	case f.expansion(columns, most) <= most:
		return f.substitute(ctx, domain, func(v int32) (*terms, error) {
			linear := new(terms)
			for j, c := range columns.Row(int(v)).nonZero {
				linear.push([]int32{int32(j)}, uint32(c))
			}
			return f.affine(flat.Offset.At(int(v)), linear)
		})
	case math.IsInf(min(byTable, byNewton), 1):
		return nil, errTooManyTerms
	case byTable <= byNewton:
		return f.restrictByTable(ctx, flat)
	default:
		return f.restrictByNewton(ctx, flat, degree)
	}
}

// expansion estimates how many terms substitution makes, counting up to just past limit.
func (f *Poly) expansion(columns Matrix, limit float64) float64 {
	weights := make([]float64, columns.rows)
	for v := range weights {
		weights[v] = 1
		for range columns.Row(v).nonZero {
			weights[v]++
		}
		if !f.IsClassical() {
			weights[v] = math.Pow(weights[v], math.Log2(float64(f.den)))
		}
	}
	total := 0.0
	for i := 0; i < f.terms.len() && total <= limit; i++ {
		count := 1.0
		for _, v := range f.terms.monomial(i) {
			count *= weights[v]
		}
		total += count
	}
	return total
}

// affine returns the integer in 0..p-1 that the affine form c + linear takes,
// as a polynomial modulo f's denominator.
func (f *Poly) affine(c int, linear *terms) (*terms, error) {
	sum := single(uint32(c))
	if f.IsClassical() {
		return combine(linear, 1, sum, 1, f.den), nil
	}
	for j := range linear.len() { // s xor y = s + y - 2sy
		y := single(1, linear.monomial(j)...)
		both, err := multiply(sum, y, 2, f.den)
		if err != nil {
			return nil, err
		}
		sum = combine(combine(sum, 1, y, 1, f.den), 1, both, f.den-2, f.den)
	}
	return sum, nil
}

// substitute replaces each variable v of f by image(v), a polynomial on s.
func (f *Poly) substitute(ctx context.Context, s Space, image func(v int32) (*terms, error)) (*Poly, error) {
	images, sum := map[int32]*terms{}, new(terms)
	for i, num := range f.terms.nums {
		product := single(num)
		for _, v := range f.terms.monomial(i) {
			err := ctx.Err()
			if err == nil && images[v] == nil {
				images[v], err = image(v)
			}
			if err == nil {
				product, err = multiply(product, images[v], s.p, f.den)
			}
			if err != nil {
				return nil, err
			}
		}
		if sum.pushScaled(product, 1, f.den); sum.tooLarge() {
			return nil, errTooManyTerms
		}
	}
	return newPoly(s, sum.normal(f.den), f.den, naming{}), nil
}

// restrictBatch is the number of points that one task evaluates.
const restrictBatch = 4096

func (f *Poly) restrictByTable(ctx context.Context, flat Flat) (*Poly, error) {
	size, _ := flat.Domain().Size()
	k, part := dims.AtMost(f.space.p, flat.Dim(), restrictBatch)
	values := make([]uint32, size)
	err := par.For(ctx, size/part, func(_ context.Context, i int) error {
		f.EvalPoints(values[i*part:], flat.Part(k, i).Points())
		return nil
	})
	if err != nil {
		return nil, err
	}
	return Interpolate(flat.Domain(), values, f.Den())
}

func (f *Poly) restrictByNewton(ctx context.Context, flat Flat, degree int) (*Poly, error) {
	return InterpolateNear(ctx, flat, degree, f.Den(), func(nums []uint32, points Points) error {
		f.EvalPoints(nums, points)
		return nil
	})
}

// InterpolateNear returns the polynomial, in a flat's coordinates, that equals a
// function at the points whose coordinates sum to at most degree. Over F_2 those
// are the terms of the function's normal form that have so few variables.
//
// The function writes numerators over den, and is asked once for each monomial:
// in batches, on as many threads as ctx allows.
func InterpolateNear(ctx context.Context, flat Flat, degree, den int, function func(nums []uint32, points Points) error) (*Poly, error) {
	domain := flat.Domain()
	if err := domain.checkDen(den); err != nil {
		return nil, err
	}
	if degree < 0 {
		return nil, fmt.Errorf("degree %d is negative", degree)
	}
	if degree = domain.capDegree(degree); !fitsNewton(domain, degree) {
		return nil, errTooManyTerms
	}
	all := new(terms)
	count := int(domain.Monomials(degree))
	all.reserve(count, count*degree)
	for monomial := range domain.monomials(degree) {
		if all.push(monomial, 1); all.len()%restrictBatch == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	ranks := newRanker(domain, degree)
	values := make([]uint32, ranks.size())
	err := par.Chunks(ctx, count, restrictBatch, func(_ context.Context, lo, hi int) error {
		points, nums := NewMatrix(flat.Space(), hi-lo), make([]uint32, hi-lo)
		for i := range nums {
			points.Row(i).CopyFrom(flat.Offset)
			for _, v := range all.monomial(lo + i) {
				points.Row(i).AddScaled(1, flat.Basis.Row(int(v)))
			}
		}
		err := function(nums, points)
		for i, num := range nums {
			values[ranks.rank(all.monomial(lo+i))] = num % uint32(den)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	n := newton{ranks, newtonWeights(domain, degree, uint32(den)), uint32(den)}
	if err := n.solve(ctx, all, values); err != nil {
		return nil, err
	}
	t := new(terms)
	for i, num := range all.nums {
		t.push(all.monomial(i), num)
	}
	return newPoly(domain, t, uint32(den), naming{}), nil
}

func fitsNewton(domain Space, degree int) bool {
	size := rankerSize(domain, degree)
	return size <= MaxTerms && size*float64(degree) <= maxFactors
}

// newton turns values at the points of low weight into coefficients.
type newton struct {
	ranks   ranker
	weights [2][][]uint32
	den     uint32
}

// newtonWeights returns two triangles. In the first, entry (a, b) is the weight
// of f(b) in the a-th difference at 0; in the second it is the coefficient of
// t^b in the binomial coefficient C(t, a).
func newtonWeights(s Space, degree int, den uint32) (weights [2][][]uint32) {
	differences, binomials := [][]uint32{{1}}, [][]uint32{{1}}
	for a := 1; a <= min(degree, s.p-1); a++ {
		d, c := make([]uint32, a+1), make([]uint32, a+1)
		inverse := uint32(s.Inv(a))
		for b := range a {
			d[b] = (d[b] + den - differences[a-1][b]) % den
			d[b+1] = differences[a-1][b]
			scaled := mulMod(binomials[a-1][b], inverse, den)
			c[b] = (c[b] + mulMod(scaled, den-uint32(a-1), den)) % den
			c[b+1] = scaled
		}
		differences, binomials = append(differences, d), append(binomials, c)
	}
	return [2][][]uint32{differences, binomials}
}

// cancelStride is how many monomials pass between two looks at the context: one
// of high degree can have a million divisors.
const cancelStride = 32

// solve sets the numerator of each monomial of all, given the values by rank.
func (n newton) solve(ctx context.Context, all *terms, values []uint32) error {
	err := par.Chunks(ctx, all.len(), restrictBatch, func(_ context.Context, lo, hi int) error {
		for i := lo; i < hi; i++ {
			if i%cancelStride == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			var sum uint64
			n.divisors(n.weights[0], all.monomial(i), 0, 0, 1, func(rank int, weight uint32) {
				sum += uint64(mulMod(values[rank], weight, n.den))
			})
			all.nums[i] = uint32(sum % uint64(n.den))
		}
		return nil
	})
	if err != nil || len(n.weights[1]) <= 2 { // C(t, 1) is t already
		return err
	}
	clear(values)
	for i, num := range all.nums {
		if i%cancelStride == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if num != 0 {
			n.divisors(n.weights[1], all.monomial(i), 0, 0, num, func(rank int, weight uint32) {
				values[rank] = (values[rank] + weight) % n.den
			})
		}
	}
	for i := range all.nums {
		all.nums[i] = values[n.ranks.rank(all.monomial(i))]
	}
	return ctx.Err()
}

// divisors visits each divisor of a monomial with its rank, and the product
// over the variables of triangle[power in the monomial][power in the divisor].
// The other arguments describe the part of the divisor chosen so far.
func (n newton) divisors(triangle [][]uint32, rest []int32, length, rank int, weight uint32, visit func(rank int, weight uint32)) {
	if len(rest) == 0 {
		visit(n.ranks.offsets[length]+rank, weight)
		return
	}
	v, power := rest[0], len(rest)
	if next := slices.IndexFunc(rest, func(u int32) bool { return u != v }); next >= 0 {
		power = next
	}
	for taken, w := range triangle[power] {
		if taken > 0 {
			rank += n.ranks.choose[length+taken-1][v]
		}
		if w != 0 {
			n.divisors(triangle, rest[power:], length+taken, rank, mulMod(weight, w, n.den), visit)
		}
	}
}
