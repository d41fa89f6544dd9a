// Package lanes holds the 16-bit vector kernels of the Reed-Muller decoder.
//
// A table on m ≥ 5 variables is a slice of 2^(m-5) rows. Several kernels pair
// entry x with entry x^dir, where dir ≥ Width, and write one result for each
// pair. The pair has the index of its member that lacks the highest bit of dir,
// with that bit taken out.
//
// Callers scale their tables so that nothing overflows, with a little room. The
// product of a and b is a·b/2^15, rounded. Every processor gives the same bits.
// A wrong length is a fault of the calling code, and panics.
package lanes

//go:generate go run ./gen -level avx2 -pkg lanes -out avx2_amd64.s -stubs avx2_amd64.go
//go:generate go run ./gen -level avx512 -pkg lanes -out avx512_amd64.s -stubs avx512_amd64.go
//go:generate go run ./genneon

import (
	"math"
	"math/bits"
)

const (
	// Vars is the number of variables of a table that fills one row.
	Vars = 5
	// Width is the number of entries in a row.
	Width = 1 << Vars
	// Limit bounds the magnitude of a table's entries.
	Limit = 16368
	// MaxStages is the most butterfly stages that one pass does.
	MaxStages = 3
	// DeriveStages is the number of stages that DeriveOne does.
	DeriveStages = Vars + MaxStages
	// MaxColumns is the most columns that Peaks takes.
	MaxColumns = 1 << 15
)

// A Row is 32 consecutive entries of a table, or one entry of 32 tables.
type Row = [Width]int16

// A Scaling clips a value and then multiplies it by a constant.
type Scaling struct{ clip, whole, fraction int16 }

// NewScaling returns the Scaling that multiplies by about factor > 0, and keeps
// the result within about ±limit, which must be at most Limit.
func NewScaling(factor float64, limit int) Scaling {
	factor = min(factor, float64(limit))
	whole := math.Floor(factor) + 1
	return Scaling{
		clip:     int16(min(float64(limit)/factor, math.MaxInt16/whole)),
		whole:    int16(whole),
		fraction: int16(max(1, factor/whole*(1<<15))),
	}
}

// Factor returns the constant that s multiplies by.
func (s Scaling) Factor() float64 { return float64(s.whole) * float64(s.fraction) / (1 << 15) }

// Rescale applies s to every entry of x.
func Rescale(x []Row, s Scaling) {
	require(len(x) > 0)
	rescale(x, s)
}

// Fold sets dst to y[x] ± y[x^dir], scaled by s. The sign is minus where signs,
// which has a word for each row of dst, has a set bit.
func Fold(dst, y []Row, dir int, signs []uint32, s Scaling) {
	require(paired(dst, y, dir) && len(signs) == len(dst))
	fold(dst, y, dir, signs, s)
}

// MinSum sets dst to the smaller of |y[x]| and |y[x^dir]|, with the sign of
// their product.
func MinSum(dst, y []Row, dir int) {
	require(paired(dst, y, dir))
	minSum(dst, y, dir)
}

// Product sets dst to the product of y[x] and y[x^dir].
func Product(dst, y []Row, dir int) {
	require(paired(dst, y, dir))
	product(dst, y, dir)
}

// Mass returns the sum of the magnitudes of x.
func Mass(x []Row) int64 {
	require(len(x) > 0)
	return mass(x)
}

// Energy returns the sum of the squares of x.
func Energy(x []Row) int64 {
	require(len(x) > 0)
	return energy(x)
}

// DeriveOne writes rows from, from+1, ... of the Product in direction dir to
// dst, and does the first DeriveStages stages of their Walsh-Hadamard
// transform. Both from and len(dst) must be multiples of 8.
func DeriveOne(dst, y []Row, dir, from int) {
	require(isDirection(y, dir) && len(dst) > 0 && (from|len(dst))%8 == 0 && from >= 0 && from+len(dst) <= len(y)/2)
	deriveOne(dst, y, dir, from)
}

// DeriveAll sets lane j of dst to the Product in direction dir+j, one entry a
// row, and does the first MaxStages stages of the 32 transforms. The direction
// must be a multiple of Width.
func DeriveAll(dst, y []Row, dir int) {
	require(isDirection(y, dir) && dir%Width == 0 && len(dst) == len(y)/2*Width)
	deriveAll(dst, y, dir)
}

// A Pass is a few stages of a Walsh-Hadamard transform down the lanes. Column i
// of a pass is the 2^Stages rows i, i+Stride, ...; it is divided by 2^Shift,
// with rounding, and transformed.
type Pass struct {
	Stride int
	Stages int // 1 to MaxStages
	Shift  int
}

func (p Pass) valid() bool {
	return p.Stride > 0 && p.Stages >= 1 && p.Stages <= MaxStages && p.Shift >= 0 && p.Shift < 15
}

// fraction returns the multiplier that does p's shift, or 0 for no shift.
func (p Pass) fraction() int16 { return int16(int32(1<<15) >> p.Shift & math.MaxInt16) }

// Apply transforms x in place, in blocks of Stride·2^Stages rows.
func (p Pass) Apply(x []Row) {
	require(p.valid() && len(x) > 0 && len(x)%(p.Stride<<p.Stages) == 0)
	butterflies(x, p)
}

// Peaks are each lane's largest magnitude, and the first column that has it. A
// lane that stays at or below the floor has the floor for its height.
type Peaks struct{ Height, Column Row }

// Peaks finds the peaks of the transforms of the first columns of x, which it
// leaves alone. It returns the set of lanes whose height exceeds floor ≥ 0.
func (p Pass) Peaks(dst *Peaks, x []Row, columns int, floor int16) uint32 {
	require(p.valid() && floor >= 0 && columns > 0 && columns <= MaxColumns && columns+p.Stride*(1<<p.Stages-1) <= len(x))
	return peaks(dst, x, columns, p, floor)
}

// Locate returns the row at which one lane of a column's transform has its
// largest magnitude, and the value there.
func (p Pass) Locate(x []Row, column, lane int) (row int, value int16) {
	var v [1 << MaxStages]int32
	half := int32(1) << p.Shift >> 1
	for j := range 1 << p.Stages {
		v[j] = (int32(x[column+j*p.Stride][lane]) + half) >> p.Shift
	}
	a, b, c, d := wht4(v[0], v[1], v[2], v[3])
	e, f, g, h := wht4(v[4], v[5], v[6], v[7])
	v = [...]int32{a + e, b + f, c + g, d + h, a - e, b - f, c - g, d - h}
	// A rank holds a magnitude above a place, so that the first of equals wins
	// without a branch. Rows that the pass lacks only repeat earlier ones.
	const last = len(v) - 1
	rank := func(j int) int { return int(max(v[j], -v[j]))<<MaxStages | (last - j) }
	at := last - max(rank(0), rank(1), rank(2), rank(3), rank(4), rank(5), rank(6), rank(7))&last
	return column + at*p.Stride, int16(v[at])
}

// Forms is the number of quadratic forms on four variables.
const Forms = 64

// FormTable returns the truth table of one of the quadratic forms.
func FormTable(form int) uint16 { return formTables[form] }

var formTables, formSigns = tabulateForms()

// FitUnit is what one unit of FitForms's result is worth in entries of y.
const FitUnit = 8

func tabulateForms() (tables [Forms]uint16, signs [16][Forms]int16) {
	for form := range Forms {
		for x := range 16 {
			for i, monomial := range []int{3, 5, 6, 9, 10, 12} {
				if x&monomial == monomial {
					tables[form] ^= uint16(form>>i&1) << x
				}
			}
			signs[x][form] = (1 - 2*int16(tables[form]>>x&1)) * (1 << 15 / FitUnit)
		}
	}
	return tables, signs
}

// FitForms sets dst[f] to the best correlation of y/FitUnit with a quadratic
// whose form in the four lowest variables is f. It returns the largest.
func FitForms(dst *[Forms]uint16, y *Row) uint16 { return fitForms(dst, y) }

func isDirection(y []Row, dir int) bool {
	return len(y)&(len(y)-1) == 0 && dir >= Width && dir < len(y)*Width
}

func paired(dst, y []Row, dir int) bool { return isDirection(y, dir) && len(dst) == len(y)/2 }

// below returns the mask of the bits below the highest bit of dir.
func below(dir int) int { return 1<<(bits.Len(uint(dir))-1) - 1 }

// Spread returns the first member of pair i in direction dir > 0.
func Spread(i, dir int) int { return i + i&^below(dir) }

func require(ok bool) {
	if !ok {
		panic("lanes: the arguments do not fit together")
	}
}
