package parse

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/cubicgl/cubicgl/field"
)

// logarithm returns n and true if count is p^n for some n >= 1.
func logarithm(p, count int) (n int, ok bool) {
	for count > 1 && count%p == 0 {
		count, n = count/p, n+1
	}
	return n, count == 1 && n > 0
}

// power returns p^n, or 2^62 if that is less.
func power(p, n int) int {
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

// isPower reports whether count is the size of some table.
func (r *reader) isPower(count int) bool {
	_, ok := logarithm(r.p, count)
	return ok
}

// dim returns n for a count that is p^n.
func (r *reader) dim(count int) int { return width(r.p, uint64(count)) - 1 }

// fits reports whether count is the size of a table that the options allow.
func (r *reader) fits(count int) bool {
	n, ok := logarithm(r.p, count)
	return ok && (r.N == 0 || n == r.N)
}

// space returns the domain of a table of count entries.
func (r *reader) space(count int) (field.Space, error) {
	if !r.fits(count) {
		return field.Space{}, r.countError(count)
	}
	return field.NewSpace(r.p, r.dim(count))
}

// errCount marks the errors about a wrong number of entries.
var errCount = errors.New("found")

// countError says how many entries there are, and which counts are near.
func (r *reader) countError(count int) error {
	n := max(r.dim(count), 1)
	low, high := power(r.p, n), power(r.p, n+1)
	wanted := fmt.Sprintf("a table over F_%d has %d^n: the nearest counts are %d (n = %d) and %d (n = %d)", r.p, r.p, low, n, high, n+1)
	if r.N > 0 {
		wanted = fmt.Sprintf("--n %d asks for %d^%d", r.N, r.p, r.N)
		if size := power(r.p, r.N); size < 1<<62 {
			wanted += fmt.Sprintf(" = %d", size)
		}
	}
	// Any prime is its own first power, which is no sign of a forgotten flag.
	for p := 2; p <= field.MaxPrime; p++ {
		if n, ok := logarithm(p, count); ok && n > 1 && p != r.p && big.NewInt(int64(p)).ProbablyPrime(0) {
			wanted += fmt.Sprintf("; for %d^%d entries give --p %d", p, n, p)
		}
	}
	return fmt.Errorf("%w %s, but %s", errCount, plural(count, "entry", "entries"), wanted)
}

func plural(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", count, many)
}

// checkOutputs refuses a function whose layout gives other outputs than were asked for.
func (r *reader) checkOutputs(f *Function) error {
	if r.Outputs > 0 && r.Outputs != f.Outputs() {
		return fmt.Errorf("read as %s, the function has %s, not the %d of --outputs",
			f.Format, plural(f.Outputs(), "output", "outputs"), r.Outputs)
	}
	return nil
}
