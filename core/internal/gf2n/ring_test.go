package gf2n

import "testing"

// The values are the published Conway polynomials.
func TestConway(t *testing.T) {
	for n, want := range map[int]uint64{1: 0x3, 2: 0x7, 4: 0x13, 6: 0x5b, 7: 0x83, 8: 0x11d, 9: 0x211, 10: 0x46f, 12: 0x10eb, 16: 0x1002d} {
		if r := Conway(n); r.low|1<<n != want {
			t.Errorf("degree %d: got %v, want %#x", n, r, want)
		}
	}
}
