package testfn

import (
	"context"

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
