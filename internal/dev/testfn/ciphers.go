package testfn

import (
	"context"
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// presentBox is the S-box of the block cipher PRESENT (Bogdanov et al., 2007).
var presentBox = [16]uint64{12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2}

// Present returns one output bit of so many rounds of PRESENT, under independent
// round keys from a seed, as a function of the 64 bits of the plaintext.
func Present(rounds, bit int, seed uint64) *oracle.Oracle {
	// The permutation sends bit i to 16·i modulo 63, and fixes the last.
	var layer [16][16]uint64
	for i := range 64 {
		for in, out := range presentBox {
			layer[i/4][in] |= out >> (i % 4) & 1 << (16*i%63 + i/63*63)
		}
	}
	keys, r := make([]uint64, rounds), rng.New(seed)
	for i := range keys {
		keys[i] = r.Uint64()
	}
	return must.Get(oracle.New(oracle.Func{Space: field.MustSpace(2, 64), Concurrent: true, Label: "PRESENT",
		Values: func(_ context.Context, dst []uint8, points field.Points) error {
			for i, state := range points.Words() {
				for _, key := range keys {
					in := state ^ key
					state = 0
					for j := range layer {
						state |= layer[j][in>>(4*j)&15]
					}
				}
				dst[i] = uint8(state >> bit & 1)
			}
			return nil
		}}))
}

// Simon returns the lowest bit of the left word after so many rounds of Simon32
// (Beaulieu et al., 2013), under independent round keys from a seed. The left
// word of the plaintext is x1 to x16.
func Simon(rounds int, seed uint64) *oracle.Oracle {
	keys, r := make([]uint16, rounds), rng.New(seed)
	for i := range keys {
		keys[i] = uint16(r.Uint32())
	}
	return oracle.FromFunc(field.MustSpace(2, 32), func(x field.Vector) int {
		left, right := uint16(x.Words()[0]), uint16(x.Words()[0]>>16)
		for _, key := range keys {
			left, right = right^key^bits.RotateLeft16(left, 1)&bits.RotateLeft16(left, 8)^bits.RotateLeft16(left, 2), left
		}
		return int(left & 1)
	})
}

// Trivium returns the output of that stream cipher (De Cannière and Preneel,
// 2006) after so many clocks, under a key from a seed, as a function of the 80
// bits of the IV. It runs 64 points at a time, a bit of each in a word.
func Trivium(clocks int, seed uint64) *oracle.Oracle {
	key := field.MustSpace(2, 80).Random(rng.New(seed))
	return must.Get(oracle.New(oracle.Func{Space: key.Space(), Concurrent: true, Label: "Trivium",
		Values: func(_ context.Context, dst []uint8, points field.Points) error {
			for lo := 0; lo < points.Rows(); lo += 64 {
				var s [289]uint64 // the state, from 1
				batch := points.Slice(lo, min(lo+64, points.Rows()))
				for i := range 80 {
					s[1+i] = -uint64(key.At(i))
					for j := range batch.Rows() {
						s[94+i] |= uint64(batch.Row(j).At(i)) << j
					}
				}
				s[286], s[287], s[288] = ^uint64(0), ^uint64(0), ^uint64(0)
				for range clocks {
					a, b, c := s[66]^s[93]^s[91]&s[92]^s[171], s[162]^s[177]^s[175]&s[176]^s[264], s[243]^s[288]^s[286]&s[287]^s[69]
					copy(s[2:], s[1:])
					s[1], s[94], s[178] = c, a, b
				}
				for j := range batch.Rows() {
					dst[lo+j] = uint8((s[66] ^ s[93] ^ s[162] ^ s[177] ^ s[243] ^ s[288]) >> j & 1)
				}
			}
			return nil
		}}))
}

// Majority returns the majority of n bits, for an odd n.
func Majority(n int) *oracle.Oracle {
	return oracle.FromFunc(field.MustSpace(2, n), func(x field.Vector) int {
		ones := 0
		for _, w := range x.Words() {
			ones += bits.OnesCount64(w)
		}
		return 2 * ones / (n + 1)
	})
}

// Junta returns a random function of k variables that a seed picks among n, and
// those variables.
func Junta(p, n, k int, seed uint64) (*oracle.Oracle, []int) {
	variables := rng.New(seed).Perm(n)[:k]
	slices.Sort(variables)
	return oracle.FromFunc(field.MustSpace(p, n), func(x field.Vector) int {
		index := 0
		for _, v := range variables {
			index = index*p + x.At(v)
		}
		return int(rng.Derive(seed, uint64(index)) % uint64(p))
	}), variables
}

// FewTerms returns a sum of random cubic monomials, each in three variables.
func FewTerms(p, n, terms int, seed uint64) *field.Poly {
	list, r := make([]field.Term, terms), rng.New(seed)
	for i := range list {
		list[i] = field.Term{Vars: r.Perm(n)[:3], Num: 1 + r.IntN(p-1)}
	}
	return must.Get(field.NewPoly(field.MustSpace(p, n), list...))
}
