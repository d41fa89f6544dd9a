package lanes

import (
	"slices"
	"unsafe"

	"github.com/cubicgl/cubicgl/core/internal/decode/swar"
)

// A form on four variables is q + l·x3, where q is one of 8 forms and l one of 8
// linear functions in the other three. Where x3 = 1, adding l only moves the
// spectrum of y·(-1)^q, so 8 spectra serve all 64 forms. Rounding treats y and -y
// a little differently; that part of a term does not depend on its sign, and is
// transformed apart.

// lowForms[k][x] holds (-1)^q(x) for the forms q = 4k to 4k+3, as a sum.
var lowForms = func() (table [2][8]uint64) {
	for k := range table {
		for x := range table[k] {
			var signs [4]int16
			for j := range signs {
				signs[j] = 1 - 2*int16(formTables[4*k+j]>>x&1)
			}
			table[k][x] = swar.ToSum(swar.Of(signs))
		}
	}
	return table
}()

// lowSpectra holds twice the spectra of eight entries under each low form.
type lowSpectra struct {
	signed   [2][8]uint64 // the part that follows the signs, as sums
	rounding [8]uint64    // the rest, biased
}

func (s *lowSpectra) transform(y *[8]int16) {
	for x, v := range y {
		plus, minus := wideMul(v, 1<<15/FitUnit), wideMul(v, -1<<15/FitUnit)
		s.signed[0][x], s.signed[1][x] = uint64(plus-minus)*lowForms[0][x], uint64(plus-minus)*lowForms[1][x]
		s.rounding[x] = uint64(plus+minus) * everyLane
	}
	s.rounding[0] += signBits
	wht8(&s.signed[0])
	wht8(&s.signed[1])
	wht8(&s.rounding)
}

// size returns the magnitudes at frequency u under the forms of quad k, plus l.
func (s *lowSpectra) size(k, l, u int) uint64 {
	return swar.Magnitudes((s.signed[k&1][(u^l)&7]+s.rounding[u&7])^signBits) >> 1
}

func fitFormsGo(dst *[Forms]uint16, y *Row) uint16 {
	var fits [Forms / 4]uint64
	var lower, upper lowSpectra // where x3 is 0, and 1
	for half := 0; half < Width; half += 16 {
		lower.transform((*[8]int16)(y[half:]))
		upper.transform((*[8]int16)(y[half+8:]))
		var tops [Forms / 4]uint64
		for u := range 8 {
			first, second := lower.size(0, 0, u), lower.size(1, 0, u)
			for l := range 8 {
				tops[2*l] = swar.Larger(first+upper.size(0, l, u), tops[2*l])
				tops[2*l+1] = swar.Larger(second+upper.size(1, l, u), tops[2*l+1])
			}
		}
		for i, top := range &tops {
			fits[i] += top
		}
	}
	*dst = *(*[Forms]uint16)(unsafe.Pointer(&fits))
	return slices.Max(dst[:])
}
