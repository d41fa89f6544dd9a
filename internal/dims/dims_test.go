package dims

import (
	"math"
	"testing"
)

func TestAtMost(t *testing.T) {
	for _, c := range [][5]int{{3, 9, 80, 3, 27}, {3, 9, 81, 4, 81}, {3, 2, 81, 2, 9}, {251, 4, 0, 0, 1}, {2, 100, math.MaxInt, 62, 1 << 62}} {
		if k, size := AtMost(c[0], c[1], c[2]); k != c[3] || size != c[4] {
			t.Errorf("AtMost%v = %d, %d", c[:3], k, size)
		}
	}
}

func TestAtLeast(t *testing.T) {
	for _, c := range [][5]int{{3, 81, 1000, 4, 81}, {3, 82, 1000, 5, 243}, {3, 82, 242, 4, 81}, {251, 0, 9, 0, 1}} {
		if k, size := AtLeast(c[0], float64(c[1]), c[2]); k != c[3] || size != c[4] {
			t.Errorf("AtLeast%v = %d, %d", c[:3], k, size)
		}
	}
}
