package parse

import (
	"errors"
	"fmt"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// numbers is a table's entries, wherever they are stored.
type numbers struct {
	count int
	at    func(i int) (number, error)
	where func(i int) string // names an entry's place and value, for a message
}

// A spread sums up a table's entries. Places are -1 when there is no such entry.
type spread struct {
	largest                number
	largestAt              int // the entry of greatest size
	negativeAt, fractionAt int
	zeros                  int
	imaginary              bool
	bound                  float64
}

func (r *reader) measure(list numbers) (spread, error) {
	s := spread{negativeAt: -1, fractionAt: -1}
	for i := range list.count {
		v, err := list.at(i)
		if err == nil {
			err = r.cancelled(i)
		}
		switch {
		case err != nil:
			return s, err
		case !v.whole && s.fractionAt < 0:
			s.fractionAt = i
		case v.negative && s.negativeAt < 0:
			s.negativeAt = i
		case v.whole && v.size == 0:
			s.zeros++
		}
		s.imaginary, s.bound = s.imaginary || imag(v.z) != 0, max(s.bound, real(v.z), -real(v.z))
		if v.size > s.largest.size {
			s.largest, s.largestAt = v, i
		}
	}
	return s, nil
}

// tabulate decides what the entries mean (values in F_p, an S-box, signs or
// complex values), and stores them.
func (r *reader) tabulate(list numbers) (*Function, error) {
	s, err := r.measure(list)
	if err != nil {
		return nil, err
	}
	space, err := r.space(list.count)
	if err != nil {
		return nil, err
	}
	switch {
	case s.fractionAt >= 0 && r.Values == Field:
		return nil, fmt.Errorf("%s is not a whole number, as --values field needs", list.where(s.fractionAt))
	case r.Values == Real, r.Values == "" && s.fractionAt >= 0 && !s.imaginary && s.bound > 1+rounding:
		return r.storeReals(space, list)
	case s.fractionAt >= 0, r.Values == Complex, r.Values == Amplitudes:
		return r.storePhases(space, list)
	case s.negativeAt < 0:
		return r.storeIntegers(space, list, s)
	}
	return r.storeSigned(space, list, s)
}

// storeSigned stores integers of which some are negative.
func (r *reader) storeSigned(space field.Space, list numbers, s spread) (*Function, error) {
	size, p := s.largest.size, uint64(r.p)
	switch {
	case p == 2 && size == 1 && s.zeros == 0:
		f := newFunction(space, 1)
		f.Signs = true
		return f, r.fill(f, list, func(v number) uint64 { return uint64(1-real(v.z)) / 2 })
	case p == 2 && size == 1 && r.Values == "":
		return r.storePhases(space, list)
	case size == 1 && r.Values == "":
		return nil, ambiguous(list.where(s.negativeAt), fmt.Sprintf("%d in F_%d (--values field)", p-1, p), "a real number (--values complex)")
	case p > 2 && size < p:
		f := newFunction(space, 1)
		f.Notes = []string{fmt.Sprintf("negative entries are taken mod %d", p)}
		return f, r.fill(f, list, func(v number) uint64 { return residue(v, p) })
	case p == 2 && size <= 128 && (r.Outputs == 8 || isBytePermutation(list)):
		f := newFunction(space, 8)
		f.Notes = []string{"negative entries are signed bytes"}
		return f, r.fill(f, list, func(v number) uint64 { return residue(v, 256) })
	}
	return nil, fmt.Errorf("%s is negative, but the entries are neither all +1 or -1 nor in the unit disc; for signed bytes give --outputs 8",
		list.where(s.negativeAt))
}

func residue(v number, modulus uint64) uint64 {
	if v.negative {
		return (modulus - v.size%modulus) % modulus
	}
	return v.size % modulus
}

func isBytePermutation(list numbers) bool {
	return list.count == 256 && isPermutation(list.count, func(i int) (uint64, bool) {
		v, err := list.at(i)
		return residue(v, 256), err == nil
	})
}

// isPermutation reports whether at takes each value from 0 to count-1 once.
func isPermutation(count int, at func(i int) (uint64, bool)) bool {
	seen := make([]uint64, (count+63)/64)
	for i := range count {
		v, ok := at(i)
		if !ok || v >= uint64(count) || seen[v/64]>>(v%64)&1 == 1 {
			return false
		}
		seen[v/64] |= 1 << (v % 64)
	}
	return true
}

func (r *reader) storeIntegers(space field.Space, list numbers, s spread) (*Function, error) {
	outputs := width(r.p, s.largest.size)
	if r.Outputs > 0 && outputs > r.Outputs {
		return nil, fmt.Errorf("%s is too large for %s over F_%d", list.where(s.largestAt), plural(r.Outputs, "output", "outputs"), r.p)
	}
	outputs = max(outputs, r.Outputs)
	if list.count > maxImplied/outputs {
		return nil, fmt.Errorf("%d entries of %d outputs are past the limit of %d digits", list.count, outputs, maxImplied)
	}
	f := newFunction(space, outputs)
	if s.zeros == 0 && list.count > 2 && s.largest.size == uint64(list.count) && r.Outputs == 0 && isPermutation(list.count, func(i int) (uint64, bool) {
		v, err := list.at(i)
		return v.size - 1, err == nil
	}) {
		f.Notes = []string{fmt.Sprintf("the entries run from 1 to %d and are taken as they stand: if they count from 1, subtract 1", list.count)}
	}
	return f, r.fill(f, list, func(v number) uint64 { return v.size })
}

func (r *reader) fill(f *Function, list numbers, value func(number) uint64) error {
	for i := range list.count {
		v, err := list.at(i)
		if err == nil {
			err = r.cancelled(i)
		}
		if err != nil {
			return err
		}
		f.set(i, value(v))
	}
	return nil
}

// rounding is how far past the unit circle printing four decimals, or NumPy's
// half precision, can put a value.
const rounding = 1e-3

func (r *reader) storePhases(space field.Space, list numbers) (*Function, error) {
	if list.count > oracle.MaxTableBytes/16 {
		return nil, fmt.Errorf("a table of complex values is past the limit of %d entries", oracle.MaxTableBytes/16)
	}
	f := &Function{Space: space, Phases: make([]complex128, list.count)}
	for i := range f.Phases {
		v, err := list.at(i)
		if err = errors.Join(err, r.cancelled(i)); err != nil {
			return nil, err
		}
		if err := oracle.CheckComplex(v.z); err != nil && r.Values != Amplitudes {
			size := cmplx.Abs(v.z)
			if !(size <= 1+rounding) {
				return nil, fmt.Errorf("%s: %w", list.where(i), err)
			}
			v.z /= complex(size, 0)
			f.Notes = []string{"values that rounding put just outside the unit disc are scaled to modulus 1"}
		}
		f.Phases[i] = v.z
	}
	return f, nil
}

// newFunction returns the zero function with values in F_p^outputs.
func newFunction(space field.Space, outputs int) *Function {
	f := &Function{Space: space}
	size, _ := space.Size()
	for range outputs {
		if space.P() == 2 {
			f.Bits = append(f.Bits, make([]uint64, (size+63)/64))
		} else {
			f.Digits = append(f.Digits, make([]uint8, size))
		}
	}
	return f
}

// set stores entry i, which must still be zero.
func (f *Function) set(i int, v uint64) {
	for j, plane := range f.Bits {
		plane[i/64] |= v >> j & 1 << (i % 64)
	}
	p := uint64(f.Space.P())
	for _, plane := range f.Digits {
		plane[i], v = uint8(v%p), v/p
	}
}

// addOutputs makes the outputs of g the next higher outputs of f.
func (f *Function) addOutputs(g *Function) {
	f.Bits, f.Digits = append(f.Bits, g.Bits...), append(f.Digits, g.Digits...)
}

func (r *reader) storeReals(space field.Space, list numbers) (*Function, error) {
	f := &Function{Space: space, Reals: make([]float64, list.count)}
	for i := range f.Reals {
		v, err := list.at(i)
		if err == nil && imag(v.z) != 0 {
			err = fmt.Errorf("%s is not real", list.where(i))
		}
		if err != nil {
			return nil, err
		}
		f.Reals[i] = real(v.z)
	}
	return f, nil
}
