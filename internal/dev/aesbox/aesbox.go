// Package aesbox builds the S-box of AES from its definition, for tests and
// benchmarks.
package aesbox

import "math/bits"

// Entries returns the 256 outputs: inversion in GF(2^8), then an affine map.
func Entries() []uint64 {
	var powers [255]uint8 // of the generator t + 1
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		x := powers[i-1]
		powers[i] = x ^ x<<1 ^ x>>7*0x1b
	}
	entries := make([]uint64, 256)
	entries[0] = 0x63
	for i, x := range powers {
		y := uint8(0x63)
		for turn := range 5 {
			y ^= bits.RotateLeft8(powers[(255-i)%255], turn)
		}
		entries[x] = uint64(y)
	}
	return entries
}
