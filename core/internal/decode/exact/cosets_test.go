package exact

import (
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestCosetKernelsMatchTheirTwinsAndBoundEveryChild(t *testing.T) {
	r := rng.New(1)
	for size := 2; size <= 512; size *= 2 {
		for _, entries := range []int{2 * size, 8 * size} {
			blank := func(size int) *cosets { return &cosets{size, make([]int16, entries), make([]int16, entries)} }
			c, spread := blank(size), 1+r.IntN(2000)
			for i := range entries {
				c.walsh[i] = int16(r.IntN(2*spread+1) - spread)
				c.magnitude[i] = max(c.walsh[i], -c.walsh[i])
			}
			joined, got, want := make([]int16, size), blank(2*size), blank(2*size)
			for row := range joined {
				joined[row] = int16(c.joinEntries(want, row))
				for name, join := range map[string]func(*cosets, int) int{"join": c.join, "joinGo": c.joinGo} {
					clear(got.walsh)
					clear(got.magnitude)
					if join(got, row) != int(joined[row]) || !slices.Equal(got.walsh, want.walsh) || !slices.Equal(got.magnitude, want.magnitude) {
						t.Fatalf("size %d, row %d: %s differs from joinEntries", size, row, name)
					}
				}
			}
			for _, cutoff := range []int{0, spread / 2, spread * 9 / 10, spread} {
				bounds, twin, scratch := make([]int16, size), make([]int16, size), make([]int16, size)
				largest := c.boundChildrenByEntries(twin, scratch, cutoff)
				for _, boundChildren := range []func(_, _ []int16, _ int) int{c.boundChildren, c.boundChildrenGo} {
					bounds[0] = -1
					if boundChildren(bounds, scratch, cutoff) != largest || !slices.Equal(bounds, twin) {
						t.Fatalf("size %d, cutoff %d: bounds %v, the twin's %v", size, cutoff, bounds, twin)
					}
				}
				for row, bound := range bounds {
					if bound < joined[row] || cutoff == 0 && bound != joined[row] {
						t.Fatalf("size %d, cutoff %d, row %d: bound %d on %d", size, cutoff, row, bound, joined[row])
					}
				}
			}
		}
	}
}
