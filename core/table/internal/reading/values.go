package reading

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/memory"
)

// Numbers is a table's entries, wherever they are stored.
type Numbers struct {
	Count int
	At    func(i int) (text.Number, error)
	Where func(i int) string // names an entry's value and place, for a message
}

// each visits the entries in order.
func (r *Request) each(list Numbers, visit func(i int, v text.Number) error) error {
	for i := range list.Count {
		v, err := list.At(i)
		if err == nil {
			err = visit(i, v)
		}
		if err == nil {
			err = r.Cancelled(i)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A spread sums up a table's entries. Places are -1 when there is no such entry.
type spread struct {
	largest                           uint64 // the greatest size of a whole number
	largestAt, negativeAt, fractionAt int
	least, most                       float64 // of the real parts
	hasZero, imaginary                bool
}

func (r *Request) measure(list Numbers) (spread, error) {
	s := spread{negativeAt: -1, fractionAt: -1}
	err := r.each(list, func(i int, v text.Number) error {
		switch {
		case !v.Whole && s.fractionAt < 0:
			s.fractionAt = i
		case v.Negative && s.negativeAt < 0:
			s.negativeAt = i
		}
		if v.Size > s.largest {
			s.largest, s.largestAt = v.Size, i
		}
		s.least, s.most = min(s.least, real(v.Z)), max(s.most, real(v.Z))
		s.hasZero, s.imaginary = s.hasZero || v.Z == 0, s.imaginary || imag(v.Z) != 0
		return nil
	})
	return s, err
}

// rounding is how far past the unit circle printing four decimals, or NumPy's
// half precision, can put a value.
const rounding = 1e-3

// Tabulate decides what the entries mean (values in F_p, an S-box, signs, real
// or complex values), and stores them.
func (r *Request) Tabulate(list Numbers, format string) (f *Function, err error) {
	space, err := r.Space(list.Count)
	// A faulty entry is the likelier cause of a wrong count.
	s, fault := r.measure(list)
	switch beyondDisc := max(s.most, -s.least) > 1+rounding; {
	case fault != nil:
		return nil, fault
	case err != nil:
	case s.fractionAt >= 0 && r.Values == Field:
		err = fmt.Errorf("%s is not a whole number, as --values field needs", list.Where(s.fractionAt))
	case r.Values == Real, r.Values == "" && s.fractionAt >= 0 && !s.imaginary && beyondDisc:
		f, err = r.storeReals(space, list)
	case s.fractionAt >= 0, r.Values == Complex, r.Values == Amplitudes:
		if f, err = r.storePhases(space, list); err == nil && r.Values == Amplitudes && holdsProbabilities(f.Phases) {
			err = errors.New("each imaginary part is the square of its real part, as a column of probabilities is: remove it, or if it is none, normalise the state")
		}
	case s.negativeAt >= 0:
		f, err = r.storeSigned(space, list, s)
	default:
		f, err = r.storeIntegers(space, list, s)
	}
	if err != nil {
		return nil, err
	}
	f.Format = format
	return f, r.CheckOutputs(f)
}

// holdsProbabilities reports whether values are the real amplitudes of a unit vector, with their squares taken for imaginary parts.
func holdsProbabilities(values []complex128) bool {
	sum := 0.0
	for _, z := range values {
		if sum += imag(z); math.Abs(imag(z)-real(z)*real(z)) > rounding || imag(z) == 1 {
			return false
		}
	}
	return math.Abs(sum-1) < 10*rounding
}

// storeSigned stores integers of which some are negative.
func (r *Request) storeSigned(space field.Space, list Numbers, s spread) (*Function, error) {
	p := uint64(r.Prime)
	fitsByte := p == 2 && s.least >= math.MinInt8 && s.largest <= math.MaxInt8+1
	// Only bytes would come so near to both ends of their range, and not pass either.
	const nearEnd = 96
	spansByte := fitsByte && s.least <= -nearEnd && s.most >= nearEnd
	switch {
	case p == 2 && s.largest == 1 && !s.hasZero:
		f := NewFunction(space, 1)
		f.Signs = true
		return f, r.fill(f, list, func(v text.Number) uint64 { return uint64(1-real(v.Z)) / 2 })
	case p == 2 && s.largest == 1 && r.Values == "":
		return r.storePhases(space, list)
	case s.largest == 1 && r.Values == "":
		return nil, Ambiguous(list.Where(s.negativeAt), fmt.Sprintf("%d in F_%d (--values field)", p-1, p), "a real number (--values complex)")
	case p > 2 && s.largest < p:
		f := NewFunction(space, 1)
		f.Note("negative entries are taken mod %d", p)
		return f, r.fill(f, list, func(v text.Number) uint64 { return residue(v, p) })
	case fitsByte && (r.Outputs == 8 || list.Count == 256 && list.permutes(func(v text.Number) uint64 { return residue(v, 256) })):
		f := NewFunction(space, 8)
		f.Note("negative entries are signed bytes")
		return f, r.fill(f, list, func(v text.Number) uint64 { return residue(v, 256) })
	case r.Values == Field, spansByte, r.SBox:
		remedy := "for real values give --values real"
		if fitsByte {
			remedy = "for signed bytes give --outputs 8, and " + remedy
		}
		return nil, fmt.Errorf("%s is negative, but the entries are not all +1 or -1; %s", list.Where(s.negativeAt), remedy)
	}
	return r.storeReals(space, list)
}

func residue(v text.Number, modulus uint64) uint64 {
	if v.Negative {
		return (modulus - v.Size%modulus) % modulus
	}
	return v.Size % modulus
}

func (list Numbers) permutes(value func(text.Number) uint64) bool {
	return IsPermutation(list.Count, func(i int) (uint64, bool) {
		v, err := list.At(i)
		return value(v), err == nil
	})
}

// IsPermutation reports whether at takes each value from 0 to count-1 once.
func IsPermutation(count int, at func(i int) (uint64, bool)) bool {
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

func (r *Request) storeIntegers(space field.Space, list Numbers, s spread) (*Function, error) {
	outputs := width(r.Prime, s.largest)
	if r.Outputs > 0 && outputs > r.Outputs {
		return nil, fmt.Errorf("%s is too large for %s over F_%d", list.Where(s.largestAt), Plural(r.Outputs, "output", "outputs"), r.Prime)
	}
	outputs = max(outputs, r.Outputs)
	if list.Count > MaxImplied/outputs {
		return nil, fmt.Errorf("%d entries of %d outputs are past the limit of %d digits", list.Count, outputs, MaxImplied)
	}
	f := NewFunction(space, outputs)
	if list.Count > 2 && r.Outputs == 0 && list.permutes(func(v text.Number) uint64 { return v.Size - 1 }) {
		f.Note("the entries run from 1 to %d and are taken as they stand: if they count from 1, subtract 1", list.Count)
	}
	return f, r.fill(f, list, func(v text.Number) uint64 { return v.Size })
}

func (r *Request) fill(f *Function, list Numbers, value func(text.Number) uint64) error {
	return r.each(list, func(i int, v text.Number) error {
		f.Set(i, value(v))
		return nil
	})
}

// checkFloats refuses a table of real or complex values that is past the limit, or the memory.
func checkFloats(count int) error {
	const bytesEach = 16
	if count > oracle.MaxTableBytes/bytesEach {
		return fmt.Errorf("a table of real or complex values is past the limit of %d entries", oracle.MaxTableBytes/bytesEach)
	}
	return memory.Check("the table", 2*bytesEach*int64(count))
}

func (r *Request) storeReals(space field.Space, list Numbers) (*Function, error) {
	if err := checkFloats(list.Count); err != nil {
		return nil, err
	}
	f := &Function{Space: space, Reals: make([]float64, list.Count)}
	return f, r.each(list, func(i int, v text.Number) error {
		err := oracle.CheckReal(real(v.Z))
		if imag(v.Z) != 0 {
			err = errors.New("the value is not real")
		}
		if f.Reals[i] = real(v.Z); err != nil {
			return fmt.Errorf("%s: %w", list.Where(i), err)
		}
		return nil
	})
}

func (r *Request) storePhases(space field.Space, list Numbers) (*Function, error) {
	if err := checkFloats(list.Count); err != nil {
		return nil, err
	}
	f := &Function{Space: space, Phases: make([]complex128, list.Count)}
	return f, r.each(list, func(i int, v text.Number) error {
		if err := oracle.CheckComplex(v.Z); err != nil && r.Values != Amplitudes {
			size := cmplx.Abs(v.Z)
			if !(size <= 1+rounding) {
				return fmt.Errorf("%s: %w", list.Where(i), err)
			}
			v.Z /= complex(size, 0)
			f.Notes = []string{"values that rounding put just outside the unit disc are scaled to modulus 1"}
		}
		f.Phases[i] = v.Z
		return nil
	})
}
