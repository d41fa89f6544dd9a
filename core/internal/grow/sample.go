package grow

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// A Sample is a function's values on a flat. The points of a random flat are
// pairwise independent, so a mean over it varies as one over random points does.
type Sample struct {
	flat   field.Flat
	size   int
	bits   []uint64    // of a function to F_2
	phases []complex64 // of any other
	power  float64     // the mean of |f|²
}

// NewSample returns the sample that has one of these on flat: packed bits, which
// it keeps, values in a field of odd order, or phases.
func NewSample(flat field.Flat, packed []uint64, values []uint8, phases []complex128) *Sample {
	s := &Sample{flat: flat, bits: packed, power: 1}
	if s.size, _ = flat.Domain().Size(); packed != nil {
		return s
	}
	s.phases = make([]complex64, s.size)
	roots := field.Roots(flat.Space().P())
	for i, v := range values {
		s.phases[i] = complex64(roots[v])
	}
	if phases != nil {
		s.power = 0
	}
	for i, z := range phases {
		s.phases[i] = complex64(z)
		s.power += phasor.Energy(z) / float64(s.size)
	}
	return s
}

// query asks f for a sample.
func query(ctx context.Context, f *oracle.Oracle, flat field.Flat) (*Sample, error) {
	g, err := f.Restrict(flat)
	if err != nil {
		return nil, err
	}
	table, err := g.Tabulate(ctx)
	if err != nil {
		return nil, err
	}
	switch {
	case table.Bits() != nil:
		return NewSample(flat, table.Bits(), nil, nil), nil
	case table.IsField():
		return NewSample(flat, nil, table.Values(), nil), nil
	}
	return NewSample(flat, nil, nil, table.Phases()), nil
}

// Len returns the number of points.
func (s *Sample) Len() int { return s.size }

// variance returns that of a mean over the sample, which is 0 if it is the whole domain.
func (s *Sample) variance() float64 {
	if s.flat.Dim() == s.flat.Space().N() {
		return 0
	}
	return s.power / float64(s.size)
}

// A residual is f·e(-P) on a sample's flat: as bits if it takes the values 1
// and -1, which is many times faster, and else as phases.
type residual struct {
	bits   []uint64
	phases []complex64
}

// residual returns f·e(-P), given P in the coordinates of the flat. It writes
// phases to scratch, if that is long enough.
func (s *Sample) residual(restricted *field.Poly, scratch []complex64) (r residual, err error) {
	if s.bits != nil && restricted.IsClassical() {
		r.bits, err = restricted.Bits()
		for i := range r.bits {
			r.bits[i] ^= s.bits[i]
		}
		return r, err
	}
	nums, err := restricted.Table()
	r.phases = slices.Grow(scratch[:0], len(nums))[:len(nums)]
	den := uint32(restricted.Den())
	undo := make([]complex64, 2*den)
	for num := range undo {
		undo[num] = complex64(field.Root(-num, int(den)))
	}
	for i, num := range nums {
		if s.bits != nil {
			r.phases[i] = undo[num+uint32(s.bits[i/64]>>(i%64)&1)*den/2]
		} else {
			r.phases[i] = s.phases[i] * undo[num]
		}
	}
	return r, err
}

// residualOn is residual for a polynomial on the space that flat lies in.
func (s *Sample) residualOn(flat field.Flat, poly *field.Poly, scratch []complex64) (residual, error) {
	restricted, err := poly.Restrict(context.Background(), flat)
	if err != nil {
		return residual{}, err
	}
	return s.residual(restricted, scratch)
}

func (r residual) mean(size int) complex128 {
	var sum complex128
	for _, z := range r.phases {
		sum += complex128(z)
	}
	if r.bits != nil {
		sum = complex(float64(size-2*ones(r.bits)), 0)
	}
	return sum / complex(float64(size), 0)
}

func ones(words []uint64) (count int) {
	for _, w := range words {
		count += bits.OnesCount64(w)
	}
	return count
}

// scores returns what each point adds to the correlation or, given p, to the
// agreement of values in F_p, under the best constant.
func (r residual) scores(size, p int) []float32 {
	scores, turn := make([]float32, size), complex64(direction(r.mean(size)))
	for i := range scores {
		if r.bits != nil {
			scores[i] = real(turn) * float32(1-2*int(r.bits[i/64]>>(i%64)&1))
		} else {
			scores[i] = real(r.phases[i] * turn)
		}
	}
	if p <= 2 {
		return scores
	}
	counts := make([]int, p)
	for i, z := range r.phases {
		v := phasor.NearestRoot(complex128(z), p)
		scores[i] = float32(v)
		counts[v]++
	}
	commonest := float32(slices.Index(counts, slices.Max(counts)))
	for i, v := range scores {
		if scores[i] = 0; v == commonest {
			scores[i] = 1
		}
	}
	return scores
}

// direction returns the factor that turns z onto the positive reals.
func direction(z complex128) complex128 {
	if z == 0 {
		return 1
	}
	return cmplx.Conj(z) / complex(cmplx.Abs(z), 0)
}

// A Lead is by how much one polynomial does better than another on the same
// points. Only the points where they differ add to its variance, so it is far
// more sensitive than two confidence intervals.
type Lead struct{ Gain, Variance float64 }

// rounding is the relative error of sums in single precision.
const rounding = 1e-6

// Sigmas returns the gain in standard errors. An exact gain has infinitely many.
func (l Lead) Sigmas() float64 {
	if l.Gain == 0 {
		return 0
	}
	return l.Gain / math.Sqrt(l.Variance)
}

// lead compares two residuals, by agreement if p is given.
func (s *Sample) lead(a, b residual, p int) Lead {
	var sum, squares float64
	if a.bits != nil && b.bits != nil {
		first, second := real(a.mean(s.size)), real(b.mean(s.size))
		differing := 0
		for i, w := range a.bits {
			differing += bits.OnesCount64(w ^ b.bits[i])
		}
		if (first < 0) != (second < 0) {
			differing = s.size - differing
		}
		sum, squares = (math.Abs(first)-math.Abs(second))*float64(s.size), 4*float64(differing)
	} else {
		others := b.scores(s.size, p)
		for i, score := range a.scores(s.size, p) {
			d := float64(score - others[i])
			sum, squares = sum+d, squares+d*d
		}
		if math.Abs(sum) <= rounding*math.Sqrt(s.power)*float64(s.size) && p <= 2 {
			sum = 0
		}
	}
	n := float64(s.size)
	if s.variance() == 0 {
		squares = 0
	}
	return Lead{sum / n, squares / (n * n)}
}

// Correlation returns the modulus of the mean of f·e(-poly) on the sample.
func (s *Sample) Correlation(poly *field.Poly) (float64, error) {
	r, err := s.residualOn(s.flat, poly, nil)
	return cmplx.Abs(r.mean(s.size)), err
}

// Shows reports whether a correlation beats chance, for a polynomial that was not fitted to the sample.
func (s *Sample) Shows(correlation float64) bool {
	return correlation > 0 && (s.variance() == 0 || chance.Beats(chance.Sum(correlation, s.variance()), 0, chance.ClaimRisk))
}

// Lead returns a's lead over b: in agreement if asked, and else in correlation.
func (s *Sample) Lead(a, b *field.Poly, agreement bool) (Lead, error) {
	restricted, err := a.Restrict(context.Background(), s.flat)
	if err != nil {
		return Lead{}, err
	}
	return s.LeadOnFlat(restricted, b, agreement)
}

// LeadOnFlat is Lead for an a that is given in the flat's coordinates.
func (s *Sample) LeadOnFlat(a, b *field.Poly, agreement bool) (Lead, error) {
	first, err := s.residual(a, nil)
	if err != nil {
		return Lead{}, err
	}
	second, err := s.residualOn(s.flat, b, nil)
	if err != nil {
		return Lead{}, err
	}
	if agreement {
		return s.lead(first, second, s.flat.Space().P()), nil
	}
	return s.lead(first, second, 0), nil
}
