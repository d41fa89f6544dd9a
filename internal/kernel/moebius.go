package kernel

// Moebius turns the packed coefficients of a polynomial in n variables over F_2
// into its truth table, and a truth table into coefficients.
func Moebius(words []uint64, n int) {
	lowHalves := [6]uint64{
		0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
		0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff,
	}
	for i, w := range words {
		for v, mask := range lowHalves[:min(n, 6)] {
			w ^= w & mask << (1 << v)
		}
		words[i] = w
	}
	for half := 1; half < len(words); half *= 2 {
		for at := 0; at < len(words); at += 2 * half {
			Xor(words[at+half:][:half], words[at:])
		}
	}
}
