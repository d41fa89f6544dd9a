// Package binary decodes Reed-Muller codes over F_2 heuristically: it seeks the
// polynomial of a given degree that correlates best with a table.
package binary

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
)

// Settings steer the search. The zero value is the default.
type Settings struct {
	Seed   uint64
	Effort float64 // 0 means 1; the longest search grows about in proportion
}

// Result is the best codeword found.
type Result struct {
	Codeword []uint64 // truth table: entry i is bit i%64 of word i/64
	Score    float64  // mean of word * (-1)^codeword
}

// DecodeBits decodes a packed hard word of 2^k entries.
func DecodeBits(ctx context.Context, word []uint64, k, degree int, s Settings) (Result, error) {
	if k < 0 || k > 26 || len(word) != (1<<k+63)/64 {
		return Result{}, fmt.Errorf("binary: %d words are not a table on %d variables", len(word), k)
	}
	soft := make([]float32, 1<<k)
	for i := range soft {
		soft[i] = 1 - 2*float32(word[i/64]>>(i%64)&1)
	}
	return Decode(ctx, soft, degree, s)
}

// Decode decodes a soft word, in which a positive entry means bit 0.
func Decode(ctx context.Context, soft []float32, degree int, s Settings) (Result, error) {
	n := len(soft)
	if n == 0 || n&(n-1) != 0 || degree < 0 {
		return Result{}, fmt.Errorf("binary: cannot decode %d entries to degree %d", n, degree)
	}
	r := rand.New(rand.NewPCG(s.Seed, 1))
	best := Result{Score: -1}
	for range max(2, min(16, 1<<18/n)) {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		c := make([]float32, n)
		if score := split(c, soft, degree, r) / float64(n); score > best.Score {
			best = Result{make([]uint64, (n+63)/64), score}
			for i, v := range c {
				if v < 0 {
					best.Codeword[i/64] |= 1 << (i % 64)
				}
			}
		}
	}
	return best, nil
}

func split(c, y []float32, degree int, r *rand.Rand) float64 {
	n := len(y)
	switch {
	case n <= 1<<degree:
		for i, v := range y {
			c[i] = float32(math.Copysign(1, float64(v)))
		}
	case degree <= 1:
		affine(c, y, degree)
	default:
		d, q, bestQ := make([]float32, n/2), make([]float32, n/2), make([]float32, n/2)
		best, dir := -1.0, 1
		for range 3 {
			a := 1 + r.IntN(n-1)
			for i := range d {
				x := spread(i, a)
				d[i] = y[x] * y[x^a]
			}
			if score := split(q, d, degree-1, r); score > best {
				best, dir, q, bestQ = score, a, bestQ, q
			}
		}
		for i := range d {
			x := spread(i, dir)
			d[i] = (y[x] + bestQ[i]*y[x^dir]) / 2
		}
		split(q, d, degree, r)
		for i := range d {
			x := spread(i, dir)
			c[x], c[x^dir] = q[i], q[i]*bestQ[i]
		}
	}
	score := 0.0
	for i, v := range y {
		score += float64(v * c[i])
	}
	return score
}

func spread(i, a int) int {
	low := 1<<(bits.Len(uint(a))-1) - 1
	return i&low | i&^low<<1
}

func affine(c, y []float32, degree int) {
	copy(c, y)
	for h := 1; h < len(c); h *= 2 {
		for i := 0; i < len(c); i += 2 * h {
			for j := i; j < i+h; j++ {
				c[j], c[j+h] = c[j]+c[j+h], c[j]-c[j+h]
			}
		}
	}
	peak := 0
	for i, v := range c {
		if degree == 1 && v*v > c[peak]*c[peak] {
			peak = i
		}
	}
	sign := float32(math.Copysign(1, float64(c[peak])))
	for i := range c {
		c[i] = sign * float32(1-2*(bits.OnesCount(uint(i&peak))&1))
	}
}
