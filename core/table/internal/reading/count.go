package reading

import (
	"fmt"
	"math/big"

	"github.com/cubicgl/cubicgl/field"
)

// Logarithm returns n and true if count is p^n for some n >= 1.
func Logarithm(p, count int) (n int, ok bool) {
	for count > 1 && count%p == 0 {
		count, n = count/p, n+1
	}
	return n, count == 1 && n > 0
}

// Power returns p^n, or 2^62 if that is less.
func Power(p, n int) int {
	size := 1
	for range n {
		if size > 1<<62/p {
			return 1 << 62
		}
		size *= p
	}
	return size
}

// width returns how many base-p digits v has: at least one.
func width(p int, v uint64) int {
	digits := 1
	for ; v >= uint64(p); v /= uint64(p) {
		digits++
	}
	return digits
}

// IsPower reports whether count is the size of some table.
func (r *Request) IsPower(count int) bool {
	_, ok := Logarithm(r.Prime, count)
	return ok
}

// Dim returns n for a count that is p^n.
func (r *Request) Dim(count int) int { return width(r.Prime, uint64(count)) - 1 }

// NearestDim returns the n for which p^n is nearest to a count that may have lost or gained a few.
func (r *Request) NearestDim(count int) int {
	n := max(r.Dim(count), 1)
	if count-Power(r.Prime, n) > (Power(r.Prime, n+1)-count)/2 {
		n++
	}
	return n
}

// Fits reports whether count is the size of a table that the options allow.
func (r *Request) Fits(count int) bool {
	n, ok := Logarithm(r.Prime, count)
	return ok && (r.N == 0 || n == r.N)
}

// Space returns the domain of a table of count entries.
func (r *Request) Space(count int) (field.Space, error) {
	if !r.Fits(count) {
		return field.Space{}, r.CountError(count)
	}
	return field.NewSpace(r.Prime, r.Dim(count))
}

// CountError says how many entries there are, and which counts are near.
func (r *Request) CountError(count int) error {
	n := max(r.Dim(count), 1)
	low, high := Power(r.Prime, n), Power(r.Prime, n+1)
	wanted := fmt.Sprintf("a table over F_%d has %d^n: the nearest counts are %d (n = %d) and %d (n = %d)", r.Prime, r.Prime, low, n, high, n+1)
	if r.N > 0 {
		wanted = fmt.Sprintf("--n %d asks for %d^%d", r.N, r.Prime, r.N)
		if size := Power(r.Prime, r.N); size < 1<<62 {
			wanted += fmt.Sprintf(" = %d", size)
		}
	}
	// Any prime is its own first power, which is no sign of a forgotten flag.
	for p := 2; p <= field.MaxPrime; p++ {
		if n, ok := Logarithm(p, count); ok && n > 1 && p != r.Prime && big.NewInt(int64(p)).ProbablyPrime(0) {
			wanted += fmt.Sprintf("; for %d^%d entries give --p %d", p, n, p)
		}
	}
	return fmt.Errorf("found %s, but %s", Plural(count, "entry", "entries"), wanted)
}

// Plural returns a count and its noun.
func Plural(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", count, many)
}

// CheckOutputs refuses a function whose layout gives other outputs than were asked for.
func (r *Request) CheckOutputs(f *Function) error {
	if r.Outputs > 0 && r.Outputs != f.Outputs() {
		return fmt.Errorf("read as %s, the function has %s, not the %d of --outputs",
			f.Format, Plural(f.Outputs(), "output", "outputs"), r.Outputs)
	}
	return nil
}

// MaxOutputs returns the most base-p digits that an entry of 64 bits can have.
func MaxOutputs(p int) int {
	if p == 2 {
		return 64
	}
	return width(p, 1<<64-1) - 1
}

// CheckWidth refuses more outputs than an entry can have.
func (r *Request) CheckWidth(outputs int) error {
	if outputs > MaxOutputs(r.Prime) {
		return fmt.Errorf("%d outputs are past the limit of %d over F_%d", outputs, MaxOutputs(r.Prime), r.Prime)
	}
	return nil
}
