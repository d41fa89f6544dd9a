package phase

import (
	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/field"
)

// binaryDen is the common denominator of all polynomials over F_2 here: a
// non-classical quartic takes values in sixteenths.
const binaryDen = 16

// A code is the family of phases that a search ranges over. Inside the package
// a polynomial is its table of values in Z/den, one byte an entry.
type code struct {
	p            int
	den          int
	nonClassical bool
	undo         []complex64 // undo[v] = e(-v/den)
	multipliers  []int       // the non-zero residues up to sign: 1, 2, 4, ...
	entropies    map[family]float64
}

type family struct {
	k, degree    int
	nonClassical bool
}

func newCode(p int, nonClassical bool) *code {
	c := &code{p: p, den: p, nonClassical: nonClassical && p == 2, entropies: map[family]float64{}}
	if p == 2 {
		c.den = binaryDen
	}
	c.undo = make([]complex64, c.den)
	for v := range c.undo {
		c.undo[v] = complex64(field.Root(-v, c.den))
	}
	// Doubling makes every prefix of the list see a constant at all scales.
	seen := make([]bool, p)
	for start := 1; start < p; start++ {
		for m := start; m != 0 && !seen[m]; m = 2 * m % p {
			seen[m], seen[p-m] = true, true
			c.multipliers = append(c.multipliers, m)
		}
	}
	return c
}

// size returns p^k.
func (c *code) size(k int) int {
	n := 1
	for range k {
		n *= c.p
	}
	return n
}

// add returns a + b in Z/den.
func (c *code) add(a, b uint8) uint8 {
	s := int(a) + int(b) - c.den
	return uint8(s + c.den&(s>>31))
}

// addTable adds the polynomial src to dst.
func (c *code) addTable(dst, src []uint8) {
	for i, v := range src {
		dst[i] = c.add(dst[i], v)
	}
}

// slopeRotations returns the number of values that the constant term can take
// in a derivative of a polynomial of the given degree.
func (c *code) slopeRotations(degree int) int {
	if c.nonClassical {
		return 1 << degree
	}
	return c.p
}

// entropy returns that of the code's polynomials, constants aside.
func (c *code) entropy(k, degree int) float64 {
	key := family{k, degree, c.nonClassical}
	if _, known := c.entropies[key]; !known {
		constants := chance.Polynomials(field.MustSpace(c.p, 0), degree, c.nonClassical)
		c.entropies[key] = chance.Polynomials(field.MustSpace(c.p, k), degree, c.nonClassical) - constants
	}
	return c.entropies[key]
}

// beatsChance reports whether a phase that explains this share of the power of w
// fits better than any would fit Gaussian noise.
func (c *code) beatsChance(w harmonics, degree int, share float64) bool {
	dimensions := 2 * w.entries()
	if c.p == 2 { // the noise may be real, which is easier to fit
		dimensions = w.entries()
	}
	return chance.Beats(chance.Share(share, dimensions), c.entropy(w.k, degree), fitRisk)
}

// untwist sets dst to values·e(-poly).
func (c *code) untwist(dst, values []complex64, poly []uint8) {
	for i, v := range poly {
		dst[i] = mul(values[i], c.undo[v])
	}
}

// correlate returns the mean of values·e(-poly).
func (c *code) correlate(values []complex64, poly []uint8) complex128 {
	sums := make([]complex128, c.den)
	for i, v := range poly {
		sums[v] += complex128(values[i])
	}
	var total complex128
	for v, sum := range sums {
		if sum != 0 {
			total += sum * field.Root(-v, c.den)
		}
	}
	return total / complex(float64(len(poly)), 0)
}
