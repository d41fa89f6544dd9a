package grow

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

// A key is what a flat sees of a linear form. Its base-p digits are the form's
// values on the flat's basis, and last on its offset. Keys add as forms do.
type key int

// A spectrum is the Fourier transform of a residual on a flat. The entry under
// a form's key is an estimate of the residual's coefficient at that form, so
// one transform serves all the forms of the whole space.
type spectrum struct {
	*Sample
	on        field.Flat // the sample's flat, in the variables of the polynomials
	p         int
	reals     []float32 // in use if the residual is of bits
	complexes []complex64
	// scales[c] turns an entry into the coefficient of a form that is c on the
	// offset, times turn.
	scales []complex64
	mean   float64    // the modulus of the residual's mean
	turn   complex128 // turns that mean onto the positive reals
	last   residual
}

func newSpectrum(s *Sample, on field.Flat) *spectrum {
	return &spectrum{Sample: s, on: on, p: on.Space().P()}
}

// transform makes s the spectrum of f·e(-poly).
func (s *spectrum) transform(poly *field.Poly) (err error) {
	if s.last, err = s.residualOn(s.on, poly, s.last.phases); err != nil {
		return err
	}
	if s.last.bits != nil {
		s.reals = slices.Grow(s.reals[:0], s.size)[:s.size]
		kernel.Signs(s.reals, s.last.bits)
		kernel.WHT32(s.reals)
	} else {
		plan, err := fourier.NewPlan(s.p, s.on.Dim())
		if err != nil {
			return err
		}
		s.complexes = append(s.complexes[:0], s.last.phases...)
		plan.Forward64(s.complexes)
	}
	mean := complex128(s.entry(0)) / complex(float64(s.size), 0)
	s.mean, s.turn, s.scales = cmplx.Abs(mean), direction(mean), s.scales[:0]
	for c := range s.p {
		s.scales = append(s.scales, complex64(field.Root(-c, s.p)*s.turn/complex(float64(s.size), 0)))
	}
	return nil
}

func (s *spectrum) isReal() bool { return s.last.bits != nil }

func (s *spectrum) entry(index int) complex64 {
	if s.isReal() {
		return complex(s.reals[index], 0)
	}
	return s.complexes[index]
}

// bucket returns the entry of the transform that a key falls on.
func (s *spectrum) bucket(k key) int {
	if s.p == 2 {
		return int(k) & (s.size - 1)
	}
	return int(k) % s.size
}

// at returns the residual's coefficient at a form.
func (s *spectrum) at(k key) complex64 {
	if s.isReal() && int(k) < s.size {
		return complex(s.reals[k]*real(s.scales[0]), 0)
	}
	if s.isReal() {
		return complex(s.reals[int(k)-s.size]*real(s.scales[1]), 0)
	}
	return s.complexes[int(k)%s.size] * s.scales[int(k)/s.size]
}

// energy returns the sum of the squared coefficients at k plus each of the
// others. It fails if one of those sums is constant on the flat.
func (s *spectrum) energy(k key, others []key) (energy float64, ok bool) {
	var sum float32
	for _, w := range others {
		bucket := s.bucket(add(k, w, s.p))
		switch {
		case bucket == 0:
			return 0, false
		case s.isReal():
			sum += s.reals[bucket] * s.reals[bucket]
		default:
			sum += squared(s.complexes[bucket])
		}
	}
	return float64(sum) / (float64(s.size) * float64(s.size)), true
}

func squared(z complex64) float32 { return real(z)*real(z) + imag(z)*imag(z) }

// add returns the key of the sum of two forms.
func add(a, b key, p int) key {
	if p == 2 {
		return a ^ b
	}
	return addDigits(a, b, p)
}

func addDigits(a, b key, p int) key {
	sum, x, y := a+b, uint32(a), uint32(b)
	for place := key(p); x > 0 && y > 0; place, x, y = place*key(p), x/uint32(p), y/uint32(p) {
		if x%uint32(p)+y%uint32(p) >= uint32(p) {
			sum -= place
		}
	}
	return sum
}

// times returns the key of c times a form.
func times(c int, a key, p int) (product key) {
	if c == 1 {
		return a
	}
	for place := key(1); a > 0; place, a = place*key(p), a/key(p) {
		product += a % key(p) * key(c) % key(p) * place
	}
	return product
}

// noise returns the energy that an entry has where the residual is random.
func (s *spectrum) noise() float64 {
	return max(s.power-s.mean*s.mean, rounding*s.power) / float64(s.size)
}

// bar returns the energy that noise passes in some entry with about the given probability.
func (s *spectrum) bar(risk float64) float64 {
	evidence := chance.Needed(math.Log(float64(s.size)), risk)
	if s.p == 2 {
		evidence *= 2 // the noise may all lie on one line
	}
	return evidence * s.noise()
}

// A peak is a large entry of a spectrum.
type peak struct {
	bucket int
	energy float64
}

// peaks returns the largest entries that have at least the given energy, at
// most count of them, and the largest first.
func (s *spectrum) peaks(least float64, count int) (found []peak) {
	scale := float64(s.size) * float64(s.size)
	trim := func() {
		slices.SortFunc(found, func(a, b peak) int { return cmp.Or(cmp.Compare(b.energy, a.energy), a.bucket-b.bucket) })
		found = found[:min(count, len(found))]
	}
	for i := 0; ; i++ {
		if s.isReal() {
			i += kernel.FirstAtLeast(s.reals[i:], true, float32(math.Sqrt(least*scale)))
		} else {
			for bar := float32(least * scale); i < s.size && squared(s.complexes[i]) < bar; {
				i++
			}
		}
		if i == s.size {
			trim()
			return found
		}
		if energy := float64(squared(s.entry(i))) / scale; energy > 0 {
			found = append(found, peak{i, energy})
		}
		if len(found) == 2*count {
			trim()
			least = found[count-1].energy * (1 + rounding)
		}
	}
}

// maxCountedPeaks is where Peaks stops counting.
const maxCountedPeaks = 64

// Peaks counts the Fourier coefficients of f·e(-poly) that stand above chance on
// the sample. If that is only the mean, poly cannot be grown.
func (s *Sample) Peaks(poly *field.Poly) (int, error) {
	sp := newSpectrum(s, s.flat)
	if err := sp.transform(poly); err != nil {
		return 0, err
	}
	return len(sp.peaks(sp.bar(chance.ClaimRisk), maxCountedPeaks)), nil
}
