package packed

import (
	"math/bits"

	"github.com/cubicgl/cubicgl/internal/rng"
)

// Coins is a stream of random numbers that costs nothing to start, so that a
// lazy value can key one by its seed and argument and answer alike every time.
type Coins struct{ state uint64 }

// Toss starts the stream of a seed and some points.
func Toss(seed uint64, at ...Point) Coins {
	for _, x := range at {
		seed = rng.Derive(seed, uint64(x))
	}
	return Coins{rng.Mix(seed)}
}

// Next returns 64 random bits.
func (c *Coins) Next() uint64 {
	c.state += 0x9e3779b97f4a7c15 // SplitMix64
	return rng.Mix(c.state)
}

// Below returns an integer in 0..n-1.
func (c *Coins) Below(n int) int {
	high, _ := bits.Mul64(c.Next(), uint64(n))
	return int(high)
}

// Float returns a number in [0, 1).
func (c *Coins) Float() float64 { return float64(c.Next()>>11) / (1 << 53) }

// Salt separates the streams that different uses draw from one seed.
func Salt(seed uint64, use string) uint64 {
	for _, letter := range []byte(use) {
		seed = rng.Derive(seed, uint64(letter))
	}
	return seed
}
